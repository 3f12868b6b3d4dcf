r"""
The shape of the algebraic part `v` of an integral over a tower: its products of radicals, denominator and degrees.

For each product `Y` of radicals, `v` has a term `b\,Y/V_Y` with an unknown polynomial `b`.
"""

from dataclasses import dataclass
from functools import cached_property
from itertools import product
from math import prod
from typing import Any

from sage.all import QQ, IntegerVectors

from sage_radint.control import limits
from sage_radint.fields.element import Element, Monomial
from sage_radint.fields.factored import Factored
from sage_radint.fields.polynomials import Exponents, Polynomial
from sage_radint.fields.support import generators_of, is_nested, radicals_of
from sage_radint.fields.tower import Tower
from sage_radint.fields.valuations import branch_primes, degree, pole_deepening, poles, unnested_exponents, valuation


@dataclass(frozen=True, eq=False)
class Shape:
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
    def generators(self) -> list[int]:
        """The indices of the generators that the integrand needs, and of the first, which is `x` or stands for it."""
        return sorted({*generators_of(self.f), *generators_of(self.f.tower.generator(0))})

    @cached_property
    def derivatives(self) -> list[Element]:
        """The derivatives of those generators."""
        return [self.f.tower.derivatives[i] for i in self.generators if self.f.tower.derivatives[i]]

    @cached_property
    def radicals(self) -> list[int]:
        """The indices of the radicals in the integrand and the derivation."""
        return radicals_of([self.f, *self.derivatives, *self.basis])

    @cached_property
    def monomials(self) -> list[Monomial]:
        """The products of radicals that differentiation can turn into one of the integrand's."""
        tower = self.f.tower
        radicands = [tower.radicals[j].radicand for j in self.radicals]
        steps = {monomial for element in (*self.derivatives, *radicands) for monomial in element.terms}
        found = {monomial for element in (self.f, *self.basis) for monomial in element.terms}
        pending = list(found)
        while pending:
            monomial = pending.pop()
            for other in steps:
                exponents = dict(monomial)
                for j, k in other:
                    exponents[j] = (exponents.get(j, 0) + k) % tower.radicals[j].m
                if (new := tuple(sorted(pair for pair in exponents.items() if pair[1]))) not in found:
                    found.add(new)
                    pending.append(new)
            limits.UNKNOWNS.check(len(found))
        return sorted(found)

    @cached_property
    def primes(self) -> list[Polynomial]:
        """The primes of the denominators of the integrand and the derivation, the branch primes and the specials."""
        tower = self.f.tower
        primes = [p for element in (self.f, *self.derivatives) for p in poles(element)]
        primes += [p for j in self.radicals for p in branch_primes(tower, j)]
        for i in self.generators:
            for r in tower.derivatives[i].terms.values():
                zeros = [p for p in r.factored().powers if not tower.space.is_constant(p)]
                primes += [p for p in zeros if p not in primes and not pole_deepening(tower, p)]
        return list(dict.fromkeys(primes))

    @cached_property
    def least_valuations(self) -> dict[Polynomial, Any]:
        r"""
        The least valuation of `v` at each prime, by the denominator theorem.

        It is a guess at a prime where differentiation need not deepen a pole by 1, and under a nested radical.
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
        Return the bound on the degree of `v` in the generator with index ``i``.

        It is proved if the generator is the only one and has derivative 1, or is a primitive or an exponential on which
        no other depends. Otherwise it is a guess.

        EXAMPLES::

            sage: from sage_radint.fields.tower import Space, Tower
            sage: from sage_radint.parallel.bounds import Shape
            sage: T = Tower(Space.over(QQ, ["x", "t"], [])); x, t = map(T.generator, (0, 1)); T.derivatives[:] = T(1), t
            sage: shape = Shape(x*t^2); shape.growth(0), shape.growth(1)
            (2, 2)
        """
        tower = self.f.tower
        t, rate = tower.space.generators[i], tower.derivatives[i]
        own = degree(self.f, t)
        if len(self.generators) == 1 and rate == 1:
            return max(own + 1, QQ(0))
        is_top = not any(tower.derivatives[j].involves(t) for j in self.generators if j != i)
        if is_top and not rate.involves(t) and i > 0:
            return max(own, QQ(0)) + 1
        if is_top and not (rate / tower.generator(i)).cancelled().involves(t):
            return max(own, QQ(0))
        return max(own, QQ(0)) + 1 + self.raised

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
        Return the guessed bound on the total degree of the polynomial that multiplies one of the :attr:`factors`.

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
        places = {i: k for k, i in enumerate(self.generators)}
        vectors = (v for d in range(self.total_degree(factor) + 1) for v in IntegerVectors(d, len(places)))
        return [tuple(int(v[places[i]]) if i in places else 0 for i in range(self.f.tower.space.n)) for v in vectors]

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
            return int(IntegerVectors(max(self.total_degree(factor), 0), len(self.generators) + 1).cardinality())
        return prod(max(bound + 1, 0) for bound in self.degrees(factor))


def integral_element(tower: Tower, monomial: Monomial) -> tuple[Element, list[Polynomial]]:
    r"""
    Return the element of the integral basis for a product of radicals, and the primes at which it vanishes.

    EXAMPLES::

        sage: from sage_radint.parallel.bounds import Tower, integral_element
        sage: T = Tower.rational(QQ); y = T.adjoin_radical(T.generator(0)^2, 3)
        sage: integral_element(T, ((0, 2),))
        (1/x*y^2, [x])
    """
    exponents = unnested_exponents(tower, monomial)
    powers = _nonzero({p: -int(e.floor()) for p, e in exponents.items()})
    element = Element(tower, {monomial: Factored(tower.space.ring.one(), powers)})
    return element, [p for p, e in exponents.items() if e != e.floor()]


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
