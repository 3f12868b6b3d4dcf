r"""
Arithmetic in a field `K[v]/(p)` that is never constructed, since extensions of a fraction field are slow.

An element is a *ratio*: a numerator and a denominator, both polynomials in `v` and the parameters.
"""

from collections.abc import Sequence
from functools import cached_property, lru_cache
from typing import Any, TypeAlias

from sage.all import QQ, ZZ

from sage_radint.control.clock import checkpoint
from sage_radint.fields.factored import Factored
from sage_radint.fields.linear import solve, without_common_factor
from sage_radint.fields.modular import Modulus, divided
from sage_radint.fields.polynomials import Polynomial, Space, scaled, times
from sage_radint.fields.specialisation import specialisations

Ratio: TypeAlias = tuple[Polynomial, Polynomial]


@lru_cache(maxsize=16)
def _polynomials(base: Any) -> Any:
    return base["t"]


class ResidueField(Modulus):
    r"""
    The field `K[v]/(p)`, for a polynomial ``prime`` that is irreducible in the ``variable`` `v`.

    EXAMPLES::

        sage: from sage_radint.fields.residue_field import ResidueField, Space
        sage: S = Space.over(QQ, ["x"], ["a"]); x, z, a = S.ring.gens()
        sage: ResidueField(S, a*x^2 - 1, x).degree
        2
    """

    def __init__(self, space: Space, prime: Polynomial, variable: Polynomial) -> None:
        super().__init__(prime, variable)
        self.space, self.prime = space, prime

    def proportional(self, polynomials: Sequence[Polynomial]) -> list[Polynomial]:
        r"""
        Return small polynomials that have the same proportions in this field as the given ones.

        EXAMPLES::

            sage: from sage_radint.fields.residue_field import ResidueField, Space
            sage: S = Space.over(QQ, ["x"], ["a"]); x, z, a = S.ring.gens()
            sage: ResidueField(S, a*x^2 - 1, x).proportional([x^3, x])
            [1, a]
        """
        remainders = self.remainders(polynomials)
        return without_common_factor(remainders) if self.space.parameters else remainders

    def ratio(self, numerator: Polynomial, denominator: Polynomial) -> Ratio:
        r"""
        Return the quotient as a small ratio. Without parameters its denominator is 1.

        EXAMPLES::

            sage: from sage_radint.fields.residue_field import ResidueField, Space
            sage: S = Space.over(QQ, ["x"], []); x, z = S.ring.gens()
            sage: ResidueField(S, x^2 - 2, x).ratio(x^2, x + 1)
            (2*x - 2, 1)
        """
        top, bottom = self.proportional([numerator, denominator])
        if self.space.parameters:
            return top, bottom
        if bottom.is_constant():
            return scaled(top, ~bottom.lc()), self.space.ring.one()
        checkpoint(self.degree * self.space.base.degree() > 60)
        value = divided(self._univariate(top), self._univariate(bottom), self._modulus)
        terms = (self.variable**k * c for k, c in enumerate(value.list()) if c)
        return sum(terms, self.space.ring.zero()), self.space.ring.one()

    @cached_property
    def _modulus(self) -> Polynomial:
        return self.prime.univariate_polynomial(_polynomials(self.space.base))

    def _univariate(self, f: Polynomial) -> Polynomial:
        return f.univariate_polynomial(self._modulus.parent())

    def ratio_power(self, element: Ratio, n: int) -> Ratio:
        r"""
        Return a positive power.

        EXAMPLES::

            sage: from sage_radint.fields.residue_field import ResidueField, Space
            sage: S = Space.over(QQ, ["x"], []); x, z = S.ring.gens()
            sage: ResidueField(S, x^2 - 2, x).ratio_power((x, x^0), 5)
            (4*x, 1)
        """
        if n == 1:
            return element
        half = self.ratio_power(element, n // 2)
        parts = [times(a, a) * b if n % 2 else times(a, a) for a, b in zip(half, element, strict=True)]
        top, bottom = self.proportional(parts)
        return top, bottom

    def powers(self, element: Ratio, count: int) -> list[Polynomial]:
        r"""
        Return polynomials proportional to the first ``count`` powers of the element, from the zeroth up.

        EXAMPLES::

            sage: from sage_radint.fields.residue_field import ResidueField, Space
            sage: S = Space.over(QQ, ["x"], ["a"]); x, z, a = S.ring.gens()
            sage: ResidueField(S, x^2 - 2, x).powers((x, a), 3)
            [a^2, x*a, 2]
        """
        top, bottom = element
        result = [self.space.ring.one()]
        for _ in range(count - 1):
            if bottom.is_one() and self.lead.is_constant():
                result.append(self.times(result[-1], top))
            else:
                result = self.proportional([*(times(f, bottom) for f in result), times(result[-1], top)])
        return result

    def coordinates(self, element: Ratio, powers: list[Polynomial]) -> list[Factored] | None:
        r"""
        Return the constants that write the element as a polynomial in another, given by its :meth:`powers`.

        EXAMPLES::

            sage: from sage_radint.fields.residue_field import ResidueField, Space
            sage: S = Space.over(QQ, ["x"], ["a"]); x, z, a = S.ring.gens()
            sage: ResidueField(S, x^2 - a, x).coordinates((x^0, x + 1), [x^0, x])
            [(-1)/(a - 1), 1/(a - 1)]
        """
        if self.degree == len(powers) == 1:
            return [self._constant(element)]
        top, bottom = element
        return self._combination(self.proportional([*(times(f, bottom) for f in powers), times(powers[0], top)]))

    def _constant(self, element: Ratio) -> Factored:
        """Return an element of a field of degree 1."""
        top, bottom = self.ratio(*element)
        return Factored(top) if bottom.is_one() else (Factored(top) / Factored(bottom)).cancelled()

    def _combination(self, polynomials: list[Polynomial]) -> list[Factored] | None:
        """Write the last polynomial as a combination of the others."""
        *columns, target = map(self.space.coefficients, polynomials)
        solution = solve(self.space, columns, target)
        zero = Factored(self.space.ring.zero())
        return None if solution is None else [solution.get(k, zero) for k in range(len(columns))]

    def minimal_polynomial(self, element: Ratio, proper: bool = False) -> list[Factored] | None:
        r"""
        Return the coefficients of the minimal polynomial over `K`, from the constant one up to the leading 1.

        With ``proper``, return ``None`` for an element that generates the field, which saves the longest step.

        EXAMPLES::

            sage: from sage_radint.fields.residue_field import ResidueField, Space
            sage: S = Space.over(QQ, ["x"], ["a"]); x, z, a = S.ring.gens()
            sage: ResidueField(S, x^4 - a, x).minimal_polynomial((x^0, x^2))
            [(-1)/a, 0, 1]
        """
        ring = self.space.ring
        if self.degree == 1:
            return None if proper else [-self._constant(element), Factored(ring.one())]
        if proper and self.degree > 2 and self.least_degree([(element[0], 1), (element[1], -1)]) == self.degree:
            return None
        if self.space.base is QQ and not self.space.parameters and self.degree > 2 and not element[0].is_constant():
            checkpoint(self.degree > 40)
            value = self._univariate(self.ratio(*element)[0]).__pari__().Mod(self._modulus)
            multiple = [QQ(c) for c in value.minpoly().Vecrev()]
            found = [Factored(ring(c / multiple[-1])) for c in multiple]
            return None if proper and len(found) > self.degree else found
        for degree in ZZ(self.degree).divisors()[: -1 if proper else None]:
            if (lower := self._combination(self.powers(element, degree + 1))) is not None:
                return [*(-c for c in lower), Factored(ring.one())]
        return None

    def least_degree(self, factors: Sequence[tuple[Polynomial, int]]) -> int:
        r"""
        Return a lower bound on the degree over `K` of a product of powers, which is almost always the degree itself.

        It is the number of different conjugates modulo a large prime.

        EXAMPLES::

            sage: from sage_radint.fields.residue_field import ResidueField, Space
            sage: S = Space.over(QQ, ["x"], ["a"]); x, z, a = S.ring.gens()
            sage: [ResidueField(S, x^4 - a, x).least_degree([(x, k), (a, 1)]) for k in (1, -2, 4)]
            [4, 2, 1]
        """
        specialisation = next(specialisations(self.space))
        index = self.space.ring.gens().index(self.variable)
        try:
            prime = specialisation.univariate(self.prime, index)
            top = bottom = prime.parent().one()
            for f, e in factors:
                image = pow(specialisation.univariate(f, index), abs(e), prime)
                top, bottom = (top * image, bottom) if e > 0 else (top, bottom * image)
            value = divided(top, bottom, prime)
        except ZeroDivisionError:
            return 1
        if prime.degree() < self.degree or value.degree() < 1:
            return 1
        characteristic = value.__pari__().Mod(prime).charpoly()
        return self.degree - int(characteristic.gcd(characteristic.deriv()).poldegree())


def combined(coefficients: list[Factored], monomials: list[Polynomial]) -> Factored:
    r"""
    Return the sum of the products of constants and polynomials.

    EXAMPLES::

        sage: from sage_radint.fields.residue_field import Factored, combined
        sage: R.<x, a> = QQ[]
        sage: combined([Factored(a)^-1, Factored(a)], [x, R(1)])
        (a^2 + x)/a
    """
    return Factored.sum([c * monomial for c, monomial in zip(coefficients, monomials, strict=True)])
