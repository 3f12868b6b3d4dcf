r"""
Logands over a tower from residues, by linear algebra: the paper's open problem (c).

At a normal, unramified prime `p`, the residue `\rho = f p/Dp` is a function on the places over `p`. If the integral is
elementary it is a root of a polynomial `R` over the constants. For a factor `h` of `R`, the *selector*
`e = (R/h)(\rho)` vanishes at just those places whose residue is no root of `h`. So "`u = \sum u_i w_i` vanishes at the
others" says that `u e = 0` modulo `p`, which is linear in the coefficients of the `u_i`. The lowest solution is the
logand, if its norm has only primes of the integrand. For a quadratic `h` with the discriminant `d`, the unknown is
`u + \sqrt d\, v`, and `\sqrt d = h'(\rho)` at those places.

The places with one residue need not be the zeros of one function, so a failure proves nothing.
"""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from math import prod

from sage_radint.control.clock import checkpoint
from sage_radint.control.errors import ZeroDivisor
from sage_radint.fields.element import Element
from sage_radint.fields.factored import Factored
from sage_radint.fields.linear import Vector, first_relation
from sage_radint.fields.modular import reduce
from sage_radint.fields.polynomials import (
    Polynomial,
    as_polynomial,
    coefficient,
    coefficient_list,
    factor,
    leading_coefficient,
    polynomial_at,
)
from sage_radint.fields.support import is_in_one_generator
from sage_radint.fields.univariate import compose, discriminant
from sage_radint.fields.valuations import branch_primes, poles, valuation
from sage_radint.parallel.bounds import Shape, logand_terms
from sage_radint.parallel.primitive import Arctanh, Logarithm
from sage_radint.parallel.system import vectors
from sage_radint.parallel.towers.hermite import hermite_reduction

#: The most residues at one prime, and the highest order of a logand's zero there.
RESIDUES, ORDER = 6, 3


def residue_logarithms(shape: Shape) -> list[Logarithm | Arctanh]:
    r"""
    Return logarithms that have the residues of ``shape.f`` at the primes where it has several.

    Primes are taken one by one, then together if they have a residue in common, and then with multiple zeros.

    EXAMPLES:

    With `t = e^x`::

        sage: from sage_radint.fields.tower import Space, Tower
        sage: from sage_radint.parallel.residue_logands import Shape, residue_logarithms
        sage: T = Tower(Space.over(QQ, ["x", "t"], [])); x, t = map(T.generator, (0, 1)); T.derivatives[:] = T(1), t
        sage: y = T.adjoin_radical(3*x^2 + 5*x, 3)
        sage: residue_logarithms(Shape(T.logarithmic_derivative(t - x + y)))
        [Logarithm(coefficient=1, argument=-x + t + y)]
    """
    groups: dict[Polynomial, list[_Residue]] = {}
    for residue in _residues(shape):
        if residue.polynomial is None:
            return []
        for h in residue.classes():
            groups.setdefault(h, []).append(residue)
    logarithms = []
    for h, group in groups.items():
        alone = {residue: _logarithms(shape, h, [residue], 1) for residue in group}
        logarithms += [logarithm for found in alone.values() for logarithm in found]
        left = [residue for residue, found in alone.items() if not found]
        orders = range(1 if len(left) > 1 else 2, ORDER + 1) if left else ()
        logarithms += next(filter(None, (_logarithms(shape, h, left, order) for order in orders)), [])
    return logarithms


@dataclass(frozen=True, eq=False)
class _Residue:
    """The function ``top/bottom`` on the places over ``prime``, of which ``count`` lie over each of its points."""

    prime: Polynomial
    top: Element
    bottom: Element
    count: int

    @cached_property
    def variable(self) -> Polynomial:
        """The generator in which it is cheapest to divide by the prime."""
        p = self.prime
        present = [t for t in self.top.tower.space.generators if p.degree(t) > 0]
        return min(present, key=lambda t: (leading_coefficient(p, t).number_of_terms(), p.degree(t)))

    def reduced(self, element: Element, order: int = 1, point: dict | None = None) -> Element:
        """Return the remainder by a power of the prime, with the other generators at the ``point`` if it is given."""
        p, terms = self.prime**order, element.terms
        for t, value in (point or {}).items():
            p = polynomial_at(p, t, value)
            terms = {monomial: compose(r, t, Factored(value)) for monomial, r in terms.items()}
        remainders = {monomial: reduce(r, p, self.variable) for monomial, r in terms.items()}
        return Element(element.tower, {monomial: r for monomial, r in remainders.items() if r})

    @cached_property
    def polynomial(self) -> Polynomial | None:
        """The polynomial in `z` whose roots are the residues, or ``None`` if two fibres show them to vary."""
        space = self.top.tower.space
        others = [t for t in space.generators if t != self.variable]
        points = ({t: as_polynomial(space.ring, n + 6 * k * k) for k, t in enumerate(others)} for n in (17, 29))
        found = set(map(self._polynomial_at, points if others else [{}]))
        return found.pop() if len(found) == 1 else None

    def _polynomial_at(self, point: dict) -> Polynomial | None:
        tower = self.top.tower
        space, powers = tower.space, [tower(1)]
        try:
            top, bottom = (self.reduced(f, point=point) for f in (self.top, self.bottom))
            for _ in range(min(RESIDUES, self.count * self.prime.degree(self.variable))):
                products = [*(f * bottom for f in powers), powers[-1] * top]
                powers = [self.reduced(f, point=point) for f in products]
                if relation := first_relation(space, vectors(space, powers)):
                    return Factored.sum([c * space.z**k for k, c in relation.items()]).numerator()
        except ZeroDivisionError:  # The point lies on a denominator.
            pass
        return None

    def classes(self) -> list[Polynomial]:
        """Return the factors of the polynomial whose logarithms can be written, and are not just that of the prime."""
        z = self.top.tower.space.z
        factors = sorted((h for h in factor(self.polynomial)[1] if h.degree(z) > 0), key=lambda h: h.degree(z))
        if z not in factors and all(h.degree(z) == 1 for h in factors):
            factors = factors[:-1]  # The product of the logands of all the residues is the prime itself.
        return [h for h in factors if h != z and h.degree(z) <= 2]

    def value(self, g: Polynomial, degree: int) -> Element:
        """Return a polynomial in `z` at the residue, times a power of ``bottom``."""
        coefficients = enumerate(coefficient_list(g, self.top.tower.space.z))
        return Element.sum([self.top**k * self.bottom ** (degree - k) * c for k, c in coefficients])

    def conditions(self, h: Polynomial, terms: list[Element], order: int) -> list[Element]:
        """
        Return what must sum to zero for each term, and for its product with the root of the discriminant.

        The places are those at which the residue is a root of ``h``.
        """
        z = self.top.tower.space.z
        others = self.polynomial // h
        selector = self.reduced(self.value(others, others.degree(z)))
        selectors = [self.reduced(selector**order, order)]
        if h.degree(z) == 2:
            multipliers = self.bottom, self.value(h.derivative(z), 1)
            selectors = [self.reduced(selectors[0] * multiplier) for multiplier in multipliers]
        return [self.reduced(term * selector, order) for term in terms for selector in selectors]


def _residues(shape: Shape) -> Iterator[_Residue]:
    """Yield the residues at the regular poles, but for those that a free remainder in one generator covers."""
    f, tower = shape.f, shape.f.tower
    irregular = {p for j in shape.radicals for p in branch_primes(tower, j)}
    irregular |= {p for derivative in shape.derivatives for p in poles(derivative)}
    for p in poles(f):
        checkpoint()
        if p in irregular or any(_is_covered(shape, p, i) for i in shape.generators):
            continue
        slope = tower.derivative(tower(p))
        if not slope or valuation(slope, p) != 0:
            continue
        rest = f
        with suppress(ZeroDivisor):
            if valuation(f, p) < -1 and valuation(slope**-1, p) == 0:
                rest = hermite_reduction(f, p, 1)[1]
        if rest and valuation(rest, p) == -1:
            top, bottom = _without_denominators(rest * Factored(p**0, {p: 1}), slope)
            residue = _Residue(p, top, bottom, len(shape.products))
            yield _Residue(p, residue.reduced(top), residue.reduced(bottom), residue.count)


def _is_covered(shape: Shape, p: Polynomial, i: int) -> bool:
    """Return whether the prime and the radicals are those of a curve in the generator with index ``i``."""
    tower = shape.f.tower
    own, others = tower.space.generators[i], [t for k, t in enumerate(tower.space.generators) if k != i]
    radicands = [tower.radicals[j].radicand for j in shape.radicals]
    is_mixed = any(len(q.terms) > 1 or (q.involves(own) and any(map(q.involves, others))) for q in radicands)
    return not is_mixed and is_in_one_generator(tower, p, i)


def _without_denominators(*elements: Element) -> list[Element]:
    """Return elements with the same ratios whose coefficients are polynomials."""
    elements = tuple(element.cancelled() for element in elements)
    numerators = iter(Factored.common_factor([r for element in elements for r in element.terms.values()])[1])
    return [Element(each.tower, {monomial: Factored(next(numerators)) for monomial in each.terms}) for each in elements]


def _logarithms(shape: Shape, h: Polynomial, group: list[_Residue], order: int) -> list[Logarithm | Arctanh]:
    """Return the logarithms of the lowest function with zeros of this order at the places, if it has no new prime."""
    tower, space = shape.f.tower, shape.f.tower.space
    size = int(h.degree(space.z))
    if size > 1 and order > 1:  # The residue gives the root of the discriminant only modulo the prime.
        return []
    terms: list[Element] = []
    conditions: list[list[Element]] = [[] for _ in group]
    primes = [residue.prime for residue in group]
    for more in logand_terms(shape, prod(primes) ** order):
        terms += more
        for known, residue in zip(conditions, group, strict=True):
            known += residue.conditions(h, more, order)
        columns: list[Vector] = [{} for _ in range(size * len(terms))]
        for k, known in enumerate(conditions):
            for column, vector in zip(columns, vectors(space, known), strict=True):
                column.update({(k, key): c for key, c in vector.items()})
        if relation := first_relation(space, columns):
            parts = [tower(0)] * size
            for j, c in relation.items():
                parts[j % size] += terms[j // size] * c
            parts = _without_denominators(*parts)
            is_multiple = any(all(not part or valuation(part, p) > 0 for part in parts) for p in primes)
            return [] if is_multiple else _with_known_primes(shape, h, parts)
    return []


def _with_known_primes(shape: Shape, h: Polynomial, parts: list[Element]) -> list[Logarithm | Arctanh]:
    """Return the logarithms of `u`, or of `u + \\sqrt d\\, v` and its conjugate, unless they have a new pole."""
    one, z = shape.f.tower(1), shape.f.tower.space.z
    try:
        if len(parts) == 1:
            logarithms: list[Logarithm | Arctanh] = [Logarithm(one, parts[0])]
        else:
            (u, v), d = parts, discriminant(h, z)
            if not u or not v:
                return []
            logarithms = [Arctanh(one, (v / u).cancelled(), d)]
            if coefficient(h, z, 1):  # The two residues do not add up to zero.
                logarithms.append(Logarithm(one, u * u - v * v * d))
        primes = {p for logarithm in logarithms for p in poles(logarithm.derivative())}
    except (ZeroDivisor, ZeroDivisionError):  # With dependent radicals, a conjugate of the logand may vanish.
        return []
    return logarithms if primes <= set(shape.primes) else []
