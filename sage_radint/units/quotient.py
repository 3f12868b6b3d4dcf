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
from sage_radint.fields.polynomials import Polynomial, Space, leading_coefficient, times
from sage_radint.fields.specialisation import specialisations

Ratio: TypeAlias = tuple[Polynomial, Polynomial]


@lru_cache(maxsize=16)
def _polynomials(base: Any) -> Any:
    return base["t"]


def divided(top: Polynomial, bottom: Polynomial, modulus: Polynomial) -> Polynomial:
    r"""
    Return the quotient of two univariate polynomials modulo a third, faster than ``inverse_mod`` does.

    EXAMPLES::

        sage: from sage_radint.units.quotient import divided
        sage: R.<x> = QQ[]
        sage: divided(R(1), x, x^2 - 2)
        1/2*x
    """
    common, inverse, _ = bottom.xgcd(modulus)
    if common.degree() != 0:
        raise ZeroDivisionError("the denominator is not a unit")
    return top * inverse // common % modulus


class Quotient:
    r"""
    The field `K[v]/(p)`, for a polynomial ``prime`` that is irreducible in the ``variable`` `v`.

    EXAMPLES::

        sage: from sage_radint.units.quotient import Quotient, Space
        sage: S = Space.over(QQ, ["x"], ["a"]); x, z, a = S.ring.gens()
        sage: Quotient(S, a*x^2 - 1, x).degree
        2
    """

    def __init__(self, space: Space, prime: Polynomial, variable: Polynomial) -> None:
        self.space, self.prime, self.variable = space, prime, variable
        self.degree = int(prime.degree(variable))
        self._lead = leading_coefficient(prime, variable) if space.parameters else space.ring.one()

    def reduced(self, polynomials: Sequence[Polynomial]) -> list[Polynomial]:
        r"""
        Return the remainders of the polynomials, all times one nonzero constant.

        EXAMPLES::

            sage: from sage_radint.units.quotient import Quotient, Space
            sage: S = Space.over(QQ, ["x"], ["a"]); x, z, a = S.ring.gens()
            sage: Quotient(S, a*x^2 - 1, x).reduced([x^2, x])
            [1, x*a]
        """
        excesses = [f.degree(self.variable) - self.degree + 1 for f in polynomials]
        most = max(excesses)
        if most <= 0:
            return list(polynomials)
        checkpoint(most > 500)
        if not self._lead.is_constant():
            scale = self._lead**most
            polynomials = [times(f, scale) for f in polynomials]
        return [f.reduce([self.prime]) if excess > 0 else f for f, excess in zip(polynomials, excesses, strict=True)]

    def proportional(self, polynomials: Sequence[Polynomial]) -> list[Polynomial]:
        r"""
        Return small polynomials that have the same proportions in this field as the given ones.

        EXAMPLES::

            sage: from sage_radint.units.quotient import Quotient, Space
            sage: S = Space.over(QQ, ["x"], ["a"]); x, z, a = S.ring.gens()
            sage: Quotient(S, a*x^2 - 1, x).proportional([x^3, x])
            [1, a]
        """
        remainders = self.reduced(polynomials)
        return without_common_factor(remainders) if self.space.parameters else remainders

    def ratio(self, numerator: Polynomial, denominator: Polynomial) -> Ratio:
        r"""
        Return the quotient as a small ratio. Without parameters its denominator is 1.

        EXAMPLES::

            sage: from sage_radint.units.quotient import Quotient, Space
            sage: S = Space.over(QQ, ["x"], []); x, z = S.ring.gens()
            sage: Quotient(S, x^2 - 2, x).ratio(x^2, x + 1)
            (2*x - 2, 1)
        """
        top, bottom = self.proportional([numerator, denominator])
        if self.space.parameters:
            return top, bottom
        if bottom.is_constant():
            return top * ~bottom.lc(), self.space.ring.one()
        checkpoint(self.degree * self.space.base.degree() > 60)
        value = divided(self._univariate(top), self._univariate(bottom), self._modulus)
        terms = (self.variable**k * c for k, c in enumerate(value.list()) if c)
        return sum(terms, self.space.ring.zero()), self.space.ring.one()

    @cached_property
    def _modulus(self) -> Polynomial:
        return self.prime.univariate_polynomial(_polynomials(self.space.base))

    def _univariate(self, f: Polynomial) -> Polynomial:
        return f.univariate_polynomial(self._modulus.parent())

    def power(self, element: Ratio, n: int) -> Ratio:
        r"""
        Return a positive power.

        EXAMPLES::

            sage: from sage_radint.units.quotient import Quotient, Space
            sage: S = Space.over(QQ, ["x"], []); x, z = S.ring.gens()
            sage: Quotient(S, x^2 - 2, x).power((x, x^0), 5)
            (4*x, 1)
        """
        if n == 1:
            return element
        half = self.power(element, n // 2)
        parts = [times(a, a) * b if n % 2 else times(a, a) for a, b in zip(half, element, strict=True)]
        top, bottom = self.proportional(parts)
        return top, bottom

    def powers(self, element: Ratio, count: int) -> list[Polynomial]:
        r"""
        Return polynomials proportional to the first ``count`` powers of the element, from the zeroth up.

        EXAMPLES::

            sage: from sage_radint.units.quotient import Quotient, Space
            sage: S = Space.over(QQ, ["x"], ["a"]); x, z, a = S.ring.gens()
            sage: Quotient(S, x^2 - 2, x).powers((x, a), 3)
            [a^2, x*a, 2]
        """
        top, bottom = element
        result = [self.space.ring.one()]
        for _ in range(count - 1):
            if bottom.is_one() and self._lead.is_constant():
                result += self.reduced([times(result[-1], top)])
            else:
                result = self.proportional([*(times(f, bottom) for f in result), times(result[-1], top)])
        return result

    def coordinates(self, element: Ratio, powers: list[Polynomial]) -> list[Factored] | None:
        r"""
        Return the constants that write the element as a polynomial in another, given by its :meth:`powers`.

        EXAMPLES::

            sage: from sage_radint.units.quotient import Quotient, Space
            sage: S = Space.over(QQ, ["x"], ["a"]); x, z, a = S.ring.gens()
            sage: Quotient(S, x^2 - a, x).coordinates((x^0, x + 1), [x^0, x])
            [(-1)/(a - 1), 1/(a - 1)]
        """
        top, bottom = element
        return self._combination(self.proportional([*(times(f, bottom) for f in powers), times(powers[0], top)]))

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

            sage: from sage_radint.units.quotient import Quotient, Space
            sage: S = Space.over(QQ, ["x"], ["a"]); x, z, a = S.ring.gens()
            sage: Quotient(S, x^4 - a, x).minimal_polynomial((x^0, x^2))
            [(-1)/a, 0, 1]
        """
        ring = self.space.ring
        if proper and self.degree > 2 and self._generates_modulo_prime(element):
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

    def _generates_modulo_prime(self, element: Ratio) -> bool:
        """Return ``True`` only if the element generates the field, as its conjugates differ modulo a prime."""
        specialisation = next(specialisations(self.space))
        index = self.space.ring.gens().index(self.variable)
        try:
            prime, top, bottom = (specialisation.univariate(f, index) for f in (self.prime, *element))
        except ZeroDivisionError:
            return False
        if prime.degree() < self.degree or not prime.gcd(bottom).is_one():
            return False
        value = divided(top, bottom, prime)
        return value.degree() > 0 and bool(value.__pari__().Mod(prime).charpoly().issquarefree())


def combined(coefficients: list[Factored], monomials: list[Polynomial]) -> Factored:
    r"""
    Return the sum of the products of constants and polynomials.

    EXAMPLES::

        sage: from sage_radint.units.quotient import Factored, combined
        sage: R.<x, a> = QQ[]
        sage: combined([Factored(a)^-1, Factored(a)], [x, R(1)])
        (a^2 + x)/a
    """
    return Factored.sum([c * monomial for c, monomial in zip(coefficients, monomials, strict=True)])
