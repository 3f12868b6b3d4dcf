r"""
The bounds on the poles and degrees of an unknown. The docstring of each starts with "Proved" or "Guessed".

A system that is inconsistent within proved bounds can be a proof. One that rests on a guess never is.
Over a tower, the algebraic part `v` has a term `b\,Y/V_Y` with an unknown polynomial `b` for each product `Y` of
radicals. On a curve, the notation is that of :mod:`~sage_radint.parallel.algebraic`. The bounds for a
hyperexponential term stand with their argument, in :mod:`~sage_radint.parallel.hyperexponential`.
"""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations_with_replacement, product
from math import comb, floor, prod
from typing import Any

from sage.all import QQ

from sage_radint.control import limits
from sage_radint.fields.curve import Curve
from sage_radint.fields.element import Element, Monomial
from sage_radint.fields.factored import Factored
from sage_radint.fields.polynomials import Exponents, Polynomial, power_product
from sage_radint.fields.support import generators_of, is_nested
from sage_radint.fields.tower import Kind
from sage_radint.fields.univariate import pole_orders
from sage_radint.fields.valuations import (
    branch_primes,
    degree,
    integral_element,
    integral_terms,
    pole_deepening,
    poles,
    unnested_exponents,
    valuation,
)
from sage_radint.parallel.subtower import Subtower

#: The most terms in the ansatz for one logand.
LOGAND_TERMS = 150


@dataclass(frozen=True, eq=False)
class Shape(Subtower):
    r"""
    The ansatz for the algebraic part of the integral of the nonzero ``f``, with every guess ``raised`` by so much.

    It uses the products of radicals that can matter, and those of ``basis`` too.

    EXAMPLES::

        sage: from sage_radint.fields.tower import Tower
        sage: from sage_radint.parallel.bounds import Shape
        sage: T = Tower.rational(QQ); x = T.generator(0); y = T.adjoin_radical(x^2 + 1, 2)
        sage: shape = Shape(x/y + 1/(x^2*y) + 1/x)
        sage: shape.factors, [shape.degrees(factor) for factor in shape.factors]
        ([1/x, 1/x*y], [(2,), (1,)])
    """

    f: Element
    raised: int = 0
    basis: tuple[Element, ...] = ()

    @cached_property
    def least_valuations(self) -> dict[Polynomial, Any]:
        r"""
        Proved, by the denominator theorem: the least valuation of `v` at each prime.

        Guessed at a prime where differentiation need not deepen a pole by 1, and under a nested radical.
        """
        tower = self.f.tower
        nested = {p for j in self.radicals if is_nested(tower, j) for p in branch_primes(tower, j)}
        irregular = {p for derivative in self.derivatives for p in poles(derivative)}
        least = {}
        for p in self.primes:
            deepening = pole_deepening(tower, p)
            least[p] = min(valuation(self.f, p) + deepening - (p in nested), QQ(0))
            if deepening < 1 or p in nested or (p in irregular and self.raised > 1):
                least[p] -= self.raised
        return least

    @cached_property
    def factors(self) -> list[Element]:
        """The elements `Y/V_Y`."""
        tower = self.f.tower
        factors = []
        for monomial in self.monomials:
            own = unnested_exponents(tower, monomial)
            powers = {p: int((least - own.get(p, 0)).ceil()) for p, least in self.least_valuations.items()}
            factors.append(Element(tower, {monomial: Factored(tower.space.ring.one(), _nonzero(powers))}))
        return factors

    def growth(self, i: int) -> Any:
        r"""
        Proved for a top generator, and guessed for any other: the degree of `v` in the generator with index ``i``.

        A *top* generator is the variable when it is the only one, or a primitive or an exponential on which no other
        depends.

        EXAMPLES::

            sage: from sage_radint.fields.tower import Space, Tower
            sage: from sage_radint.parallel.bounds import Shape
            sage: T = Tower(Space.over(QQ, ["x", "t"], [])); x, t = map(T.generator, (0, 1)); T.derivatives[:] = T(1), t
            sage: shape = Shape(x*t^2); shape.growth(0), shape.growth(1)
            (2, 2)
        """
        coupled = self._coupled(i)
        if len(coupled) > 1:  # A linear system mixes its solutions, and keeps their total degree.
            return max(sum(max(degree(self.f, t), 0) for t in coupled), QQ(1)) + self.raised // 2
        own, kind = degree(self.f, self.f.tower.space.generators[i]), self._top_kinds.get(i, Kind.OTHER)
        if kind is Kind.VARIABLE:
            return max(own + 1, QQ(0))
        return max(own, QQ(0)) + {Kind.PRIMITIVE: 1, Kind.EXPONENTIAL: 0}.get(kind, 1 + self.raised)

    def _coupled(self, i: int) -> list[Polynomial]:
        """Return the generators that the one with index ``i`` depends on, and that depend on it."""
        tower = self.f.tower
        if not any(map(tower.derivatives[i].involves, tower.space.generators[1:])):
            return []
        below = generators_of(tower.generator(i))
        return [tower.space.generators[j] for j in below if i in generators_of(tower.generator(j))]

    @cached_property
    def _top_kinds(self) -> dict[int, Kind]:
        tower = self.f.tower
        if len(self.generators) == 1 and tower.derivatives[self.generators[0]] == 1:
            return {self.generators[0]: Kind.VARIABLE}
        kinds: dict[int, Kind] = {}
        for i in self.generators:
            if not any(tower.derivatives[j].involves(tower.space.generators[i]) for j in self.generators if j != i):
                kind = tower.kind(i)
                if kind is Kind.EXPONENTIAL or (kind is Kind.PRIMITIVE and i > 0):
                    kinds[i] = kind
        return kinds

    @property
    def guesses(self) -> list[str]:
        """What the ansatz of this shape guesses, in words."""
        tower = self.f.tower
        is_nest = any(is_nested(tower, j) for j in self.radicals)
        applicable = {
            "the degree bounds, raised twice": len(self._top_kinds) < len(self.generators),
            "the order of the poles at special primes": any(pole_deepening(tower, p) < 1 for p in self.primes),
            "the order of the poles under a nested radical": is_nest,
            "that each residue has a logand of low degree": self.radicals and poles(self.f),
            "that each logand without a residue has a small norm": self.radicals,
        }
        return [guess for guess, applies in applicable.items() if applies] or ["the logands that were offered"]

    @cached_property
    def _growths(self) -> dict[int, Any]:
        return {i: self.growth(i) for i in self.generators}

    def degrees(self, factor: Element) -> tuple[int, ...]:
        r"""
        Return the bounds on the degrees of the polynomial that multiplies one of the :attr:`factors`.

        EXAMPLES::

            sage: from sage_radint.fields.tower import Tower
            sage: from sage_radint.parallel.bounds import Shape
            sage: T = Tower.rational(QQ); y = T.adjoin_radical(T.generator(0)^3 + 1, 2)
            sage: Shape(y).degrees(y)
            (1,)
        """
        variables = enumerate(self.f.tower.space.generators)
        return tuple(
            int((self._growths[i] - degree(factor, t)).floor()) if i in self._growths else 0 for i, t in variables
        )

    def total_degree(self, factor: Element) -> int:
        r"""
        Guessed: the total degree of the polynomial that multiplies one of the :attr:`factors`.

        It is the greatest total degree in the integrand's numerator, plus the most that the derivation can lower one.

        EXAMPLES::

            sage: from sage_radint.fields.tower import Space, Tower
            sage: from sage_radint.parallel.bounds import Shape
            sage: T = Tower(Space.over(QQ, ["x", "t"], [])); x, t = map(T.generator, (0, 1))
            sage: T.derivatives[:] = T(1), 1/x
            sage: Shape(x*t^2).total_degree(T(1))
            5
        """
        lowering = max(0, *(-_total_degree(rate, min) for rate in self.derivatives))
        return int((max(_total_degree(self.f, max), QQ(0)) + 1 + lowering - _total_degree(factor, max)).floor())

    def exponents(self, factor: Element, total: bool = False) -> list[Exponents]:
        r"""
        Return the exponents of the unknown polynomial, within the :meth:`degrees` or the :meth:`total_degree`.

        EXAMPLES::

            sage: from sage_radint.fields.tower import Tower
            sage: from sage_radint.parallel.bounds import Shape
            sage: T = Tower.rational(QQ)
            sage: Shape(T.generator(0)).exponents(T(1))
            [(0,), (1,), (2,)]
        """
        limits.UNKNOWNS.check(self.count(factor, total))
        if not total:
            return sorted(product(*(range(bound + 1) for bound in self.degrees(factor))), key=sum)
        return [e for d in range(self.total_degree(factor) + 1) for e in self._of_total_degree(d)]

    def _of_total_degree(self, d: int) -> list[Exponents]:
        choices = combinations_with_replacement(self.generators, d) if d >= 0 else ()
        return [tuple(map(choice.count, range(self.f.tower.space.n))) for choice in choices]

    def count(self, factor: Element, total: bool = False) -> int:
        r"""
        Return the number of :meth:`exponents`, without listing them.

        EXAMPLES::

            sage: from sage_radint.fields.tower import Tower
            sage: from sage_radint.parallel.bounds import Shape
            sage: T = Tower.rational(QQ)
            sage: Shape(T.generator(0)).count(T(1))
            3
        """
        if total:
            return comb(max(self.total_degree(factor), 0) + len(self.generators), len(self.generators))
        return prod(max(bound + 1, 0) for bound in self.degrees(factor))


def reduction_bounds(curve: Curve, r: Factored) -> tuple[Factored, int, int]:
    r"""
    Proved, by Hermite's reduction: `1/\gcd(d, d')`, `\deg b` and `\deg B` in the reduction of `r y\,dx`.

    EXAMPLES::

        sage: from sage_radint.fields.tower import Tower
        sage: from sage_radint.parallel.bounds import Curve, Factored, reduction_bounds
        sage: S = Tower.rational(QQ).space; x, = S.generators
        sage: reduction_bounds(Curve.of(S, x + 1, 2), Factored(x)^-2)
        (1/x, 0, 0)
    """
    x = curve.x
    hermite = Factored(curve.space.ring.one(), {p: 1 - k for p, k in pole_orders(r, x).items() if k > 1})
    size = -curve.simple_poles(r).degree(x)
    return hermite, max(r.degree(x) + 1, -1) - hermite.degree(x), size - (2 if curve.m > 1 else 1)


def liouville_bounds(curve: Curve, r: Factored, residue_free: bool) -> tuple[int, int]:
    r"""
    Proved, at infinity: `\deg b` and `\deg B` if `r y` has simple affine poles and is `D(b y) + B y/(P Q)`.

    Here the second term has only simple poles, and is zero if the differential is ``residue_free``.

    EXAMPLES::

        sage: from sage_radint.fields.tower import Tower
        sage: from sage_radint.parallel.bounds import Curve, Factored, liouville_bounds
        sage: S = Tower.rational(QQ).space; x, = S.generators
        sage: liouville_bounds(Curve.of(S, x^3 + 1, 2), Factored(x^3 + 1)^-1, False)
        (-2, 0)
    """
    height = QQ((curve.degree, curve.m))
    size = -curve.simple_poles(r).degree(curve.x)
    return max(r.degree(curve.x) + 1, floor(-height)), -1 if residue_free else floor(size - 1 - height)


@dataclass(frozen=True, eq=False)
class Multiples:
    r"""
    The products of ``factor`` with the polynomials in the generator `g` that have at most this ``degree``.

    EXAMPLES::

        sage: from sage_radint.fields.tower import Tower
        sage: from sage_radint.parallel.bounds import Multiples
        sage: Multiples(1/Tower.rational(QQ).generator(0), 2).basis(0)
        [1/x, 1, x]
    """

    factor: Element
    degree: int

    def basis(self, i: int) -> list[Element]:
        """Return the products with the powers of the generator that has the index ``i``."""
        return [self.factor * self.factor.tower.generator(i) ** k for k in range(self.degree + 1)]


def pole_bounds(coefficients: Sequence[Element], i: int, monomials: Collection[Monomial]) -> tuple[Multiples, ...]:
    r"""
    Proved: for each of the ``monomials``, its multiples that `v` may have if `F` is made of these ``coefficients``.

    Here `F\,dg` is `dv`, or `dv + v\,du` for an algebraic `u`, on a curve over the generator `g` with index ``i``. As
    `du` has no simple pole, a pole of `v` is at least one order lower than that of `F`, at infinity too.

    EXAMPLES::

        sage: from sage_radint.fields.tower import Tower
        sage: from sage_radint.parallel.bounds import pole_bounds
        sage: T = Tower.rational(QQ); x = T.generator(0); y = T.adjoin_radical(x, 2)
        sage: pole_bounds([y + y/x^2], 0, [((0, 1),)])
        (Multiples(factor=1/x*y, degree=2),)
    """
    tower = coefficients[0].tower
    g = tower.space.generators[i]
    primes = dict.fromkeys(p for f in coefficients for _, r in integral_terms(f) for p in pole_orders(r, g))
    least = {p: min(0, *(valuation(f, p) + 1 for f in coefficients)) for p in primes}
    growth = max(0, *(degree(f, g) + 1 for f in coefficients))
    bounds = []
    for monomial in monomials:
        unit = integral_element(tower, monomial)[0]
        powers = {p: int(QQ(order - valuation(unit, p)).ceil()) for p, order in least.items()}
        factor = unit * Factored(tower.space.ring.one(), _nonzero(powers))
        top = int(QQ(growth - degree(factor, g)).floor())
        limits.DEGREE.check(top)
        bounds.append(Multiples(factor, max(top, -1)))
    return tuple(bounds)


def remainder_bound(simple: Factored, nested: Element, t: Polynomial) -> int:
    r"""
    Guessed: the degree of the numerator of a free remainder in ``t``, with the poles of ``simple``.

    It leaves room for a simple pole at infinity, and for the ``nested`` radicals that multiply it.

    EXAMPLES::

        sage: from sage_radint.fields.tower import Tower
        sage: from sage_radint.parallel.bounds import Factored, remainder_bound
        sage: T = Tower.rational(QQ); x, = T.space.generators
        sage: remainder_bound(Factored(x^2 + 1)^-1, T(1), x)
        1
    """
    return -simple.degree(t) - 1 + int(degree(nested, t).ceil())


def logand_terms(shape: Shape, norm: Polynomial) -> Iterator[list[Element]]:
    r"""
    Guessed: the terms of a logand that divides ``norm``, in lists of rising total degree.

    That degree is at most that of ``norm``, or 1 more than that of a product of radicals.

    EXAMPLES::

        sage: from sage_radint.fields.tower import Tower
        sage: from sage_radint.parallel.bounds import Shape, logand_terms
        sage: T = Tower.rational(QQ); x = T.generator(0); y = T.adjoin_radical(x^3 + 1, 2)
        sage: list(logand_terms(Shape(y), T.space.generators[0]))
        [[1], [x], [y, x^2], [x*y, x^3]]
    """
    tower = shape.f.tower
    basis = [integral_element(tower, monomial)[0] for monomial in shape.products]
    weighed = [(max(_total_degree(w, max), QQ(0)), w) for w in basis]
    weighed.sort(key=lambda pair: (pair[0] - pair[0].ceil(), -pair[0]))
    top = max(_total_degree(tower(norm), max), *(weight + 1 for weight, _ in weighed))
    count = 0
    for d in range(top.ceil() + 1):
        pairs = [(w, e) for weight, w in weighed for e in shape._of_total_degree(d - weight.ceil())]
        count += len(pairs)
        if count > LOGAND_TERMS:
            return
        yield [w * power_product(tower.space.ring, e) for w, e in pairs]


def _nonzero(powers: dict[Polynomial, int]) -> dict[Polynomial, int]:
    return {p: e for p, e in powers.items() if e}


def _total_degree(element: Element, choose: Any) -> Any:
    tower, n = element.tower, element.tower.space.n

    def of(f: Polynomial) -> int:
        return max(sum(e[:n]) for e in f.exponents(as_ETuples=False))

    return choose(
        QQ(of(r.cofactor) + sum(e * of(p) for p, e in r.powers.items()))
        + sum(_total_degree(tower.radicals[j].radicand, max) * k / tower.radicals[j].m for j, k in monomial)
        for monomial, r in element.terms.items()
    )
