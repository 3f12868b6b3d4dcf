r"""
A polynomial in primitives `\theta_j` over a curve, and the proof that its terms of highest degree have no integral.

The differential is `\sum F_\alpha \theta^\alpha\,dg`, where the `F_\alpha` and the `d\theta_j/dg` are algebraic
functions of the generator `g`. If it is elementary and has the degree `N > 0`, its integral is a polynomial of degree
`N + 1` whose terms `C(\theta)` of that degree have constant coefficients, plus logarithms on the curve. So the terms of
degree `N` are `dC + \sum \theta^\alpha\,dv_\alpha`. Over `g = e^x` or `g = \sin x`, the variable is such a primitive.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from math import prod

from sage.all import IntegerVectors

from sage_radint.fields.element import Element, Monomial
from sage_radint.fields.polynomials import Exponents
from sage_radint.fields.support import generators_of, is_nested, radicals_of
from sage_radint.fields.univariate import coefficients, pole_orders
from sage_radint.fields.valuations import degree, integral_element, integral_terms
from sage_radint.parallel.bounds import Multiples, pole_bounds
from sage_radint.parallel.towers.curves import are_bounds, are_independent, is_on_curve
from sage_radint.parallel.towers.galois import (
    are_of_distinct_classes,
    derivation_radicals,
    galois_class,
    other_generators,
    products,
)


@dataclass(frozen=True, eq=False)
class PolynomialInPrimitives:
    r"""
    The differential with these ``coefficients`` `F_\alpha` over the curve in the generator with the index ``base``.

    ``rates`` holds each `d\theta_j/dg` under the index of `\theta_j`, and the exponents `\alpha` follow its order.

    EXAMPLES::

        sage: from sage_radint.fields.tower import Space, Tower
        sage: from sage_radint.parallel.towers.primitives import PolynomialInPrimitives
        sage: T = Tower(Space.over(QQ, ["x", "t"], [])); x, t = map(T.generator, (0, 1)); T.derivatives[:] = T(1), t
        sage: polynomial = PolynomialInPrimitives.of(x^2/(t + 1)); polynomial
        PolynomialInPrimitives(base=1, rates={0: 1/t}, coefficients={(2,): 1/(t^2 + t)})
        sage: polynomial.degree, polynomial.power((3,)), polynomial.element()
        (2, x^3, x^2/(t + 1))
    """

    base: int
    rates: dict[int, Element]
    coefficients: dict[Exponents, Element]

    @staticmethod
    def of(f: Element, base: int | None = None) -> "PolynomialInPrimitives | None":
        """Return ``f`` in this form with at least one primitive, over the given generator or any, or ``None``."""
        tower = f.tower
        for i in generators_of(f) if base is None else [base]:
            if tower.derivatives[i] and (found := _over(f, i)):
                return found
        return None

    @cached_property
    def slope(self) -> Element:
        """The derivative of `g`."""
        return next(iter(self.rates.values())).tower.derivatives[self.base]

    @property
    def degree(self) -> int:
        """The total degree in the primitives."""
        return max(map(sum, self.coefficients), default=-1)

    def power(self, exponents: Exponents) -> Element:
        r"""Return `\theta^\alpha`."""
        tower = self.slope.tower
        return prod((tower.generator(j) ** k for j, k in zip(self.rates, exponents, strict=True)), start=tower(1))

    def exponents(self, total: int) -> Iterator[Exponents]:
        r"""Yield each `\alpha` of this ``total`` degree."""
        return (tuple(map(int, vector)) for vector in IntegerVectors(total, len(self.rates)))

    def element(self, total: int | None = None) -> Element:
        """Return the integrand, or its terms of this ``total`` degree."""
        terms = [c * self.power(alpha) for alpha, c in self.coefficients.items() if total in (None, sum(alpha))]
        return (Element.sum([self.slope.tower(0), *terms]) * self.slope).cancelled()

    def monomials(self, total: int) -> list[Monomial]:
        """Return the products of radicals that the terms of this degree and the derivation bring in."""
        own = {m for alpha, c in self.coefficients.items() if sum(alpha) == total for m in c.terms}
        return products(self.slope.tower, own, {m for rate in self.rates.values() for m in rate.terms})

    def local_constants(self, total: int) -> list[Element]:
        """Return the locally constant elements that go with those of the :meth:`monomials` that are not ramified."""
        tower = self.slope.tower
        return [integral_element(tower, m)[0] for m in self.monomials(total) if not galois_class(tower, m)]


def _over(f: Element, i: int) -> PolynomialInPrimitives | None:
    tower = f.tower
    variables, slope = tower.space.generators, tower.derivatives[i]
    if any(is_nested(tower, j) for j in radicals_of([f, slope])):
        return None
    whole = (f / slope).cancelled()
    others = other_generators(whole, i)
    rates = {j: (tower.derivatives[j] / slope).cancelled() for j in others}
    if not rates or not all(rate and is_on_curve(rate, i) for rate in rates.values()):
        return None
    found: dict[Exponents, Element] = {}
    for unit, r in integral_terms(whole):
        if any(pole_orders(r, variables[j]) for j in others) or not is_on_curve(unit, i):
            return None
        terms: list[tuple[Exponents, Element]] = [((), tower(r))]
        for j in others:
            terms = [((*alpha, k), c) for alpha, g in terms for k, c in enumerate(coefficients(g, variables[j])) if c]
        for alpha, c in terms:
            found[alpha] = found.get(alpha, tower(0)) + unit * c
    return PolynomialInPrimitives(i, rates, found)


@dataclass(frozen=True, eq=False)
class LeadingTerms:
    r"""
    The fact that the terms of highest degree of ``f`` are not `dC + \sum \theta^\alpha\,dv_\alpha`.

    The curve is in the generator with the index ``base``, and the `v_\alpha` would lie within the ``bounds``. The
    search reduces each coefficient to simple poles. The check shows the whole ansatz to be independent of the terms.

    EXAMPLES::

        sage: from sage_radint.fields.tower import Space, Tower
        sage: from sage_radint.parallel.towers.primitives import LeadingTerms
        sage: T = Tower(Space.over(QQ, ["x", "t"], [])); x, t = map(T.generator, (0, 1)); T.derivatives[:] = T(1), 1/x
        sage: proof = LeadingTerms.of(t/(x + 1), 0); print(proof)
        Take the function t/(x + 1), a polynomial of degree 1 in the primitive t over a curve in x.
        If it were elementary, each coefficient of degree 1 would be the derivative of a function on the curve,
        up to the derivative of a polynomial of degree 2 with constant coefficients.
        The poles leave 1 unknown for each such function, and the linear system is inconsistent.
        sage: proof.check(), LeadingTerms.of(t/x, 0).check()
        (True, False)
    """

    f: Element
    base: int
    bounds: tuple[Multiples, ...]

    reason = (
        "What remains is a polynomial in logarithms or angles, "
        "and integration by parts fails at its leading coefficient."
    )

    @staticmethod
    def of(f: Element, base: int) -> "LeadingTerms | None":
        """Return the proof for an ``f`` whose leading terms do not reduce, unless dependent radicals forbid it."""
        polynomial = PolynomialInPrimitives.of(f, base)
        if polynomial is None or derivation_radicals(f) is None:
            return None
        monomials = polynomial.monomials(polynomial.degree)
        leading = [c for alpha, c in polynomial.coefficients.items() if sum(alpha) == polynomial.degree]
        is_field = are_of_distinct_classes(f.tower, monomials)
        return LeadingTerms(f, base, pole_bounds(leading, base, monomials)) if is_field else None

    def __str__(self) -> str:
        polynomial, variables = PolynomialInPrimitives.of(self.f, self.base), self.f.tower.space.generators
        assert polynomial is not None
        names = ", ".join(str(variables[j]) for j in polynomial.rates)
        n, count = polynomial.degree, sum(each.degree + 1 for each in self.bounds)
        return (
            f"Take the function {self.f}, a polynomial of degree {n} in the primitive"
            f"{'s' * (len(polynomial.rates) > 1)} {names} over a curve in {variables[self.base]}.\n"
            f"If it were elementary, each coefficient of degree {n} would be the derivative of a function on the curve,"
            f"\nup to the derivative of a polynomial of degree {n + 1} with constant coefficients.\n"
            f"The poles leave {count} unknown{'s' * (count != 1)} for each such function, "
            "and the linear system is inconsistent."
        )

    def check(self) -> bool:
        """Return whether the bounds hold, and no combination of the derivatives within them gives the leading terms."""
        tower, i = self.f.tower, self.base
        polynomial = PolynomialInPrimitives.of(self.f, i) if self.f and derivation_radicals(self.f) else None
        if polynomial is None:
            return False
        n, g = polynomial.degree, tower.space.generators[i]
        monomials, leading = polynomial.monomials(n), polynomial.element(n)
        if not are_of_distinct_classes(tower, monomials) or not all(is_on_curve(b.factor, i) for b in self.bounds):
            return False
        if not are_bounds(self.bounds, (leading / polynomial.slope).cancelled(), i, monomials):
            return False
        functions, constants = [], polynomial.local_constants(n)
        for each in self.bounds:
            is_rational = not galois_class(tower, *each.factor.terms)
            # The function of degree 0 is a constant plus the others, and a constant has no derivative.
            functions += [b for b in each.basis(i) if not is_rational or degree(b, g)]
        columns = [
            tower.derivative(b) * polynomial.power(alpha) for b in functions for alpha in polynomial.exponents(n)
        ]
        powers = map(polynomial.power, polynomial.exponents(n + 1))
        columns += [c * tower.derivative(power) for power in powers for c in constants]
        return are_independent([*columns, leading])
