r"""
A curve `Y^m = q` over any field, with the integral basis `w_i = Y^i/E_i` of :mod:`~sage_radint.fields.curve`.
"""

from dataclasses import dataclass
from functools import cached_property
from itertools import combinations
from math import gcd
from typing import TypeAlias

from sage.all import prod
from sage.arith.misc import power_mod

from sage_radint.fields.polynomials import Polynomial

#: Orders of vanishing at branch places: the index of a prime of the radicand, with `m` times the order in it.
Branches: TypeAlias = tuple[tuple[int, int], ...]

_MOST_BRANCH_CHOICES = 16


@dataclass(frozen=True, eq=False)
class Model:
    r"""
    The curve ``Y^m = constant * prod(p^j for p, j in primes)``, whose polynomials are univariate over a field.

    EXAMPLES::

        sage: from sage_radint.units.geometry.model import Model
        sage: R.<x> = GF(7)[]
        sage: Model(2, R(3), ((x, 1), (x + 2, 1))).reversed.q
        6*x + 3
    """

    m: int
    constant: Polynomial
    primes: tuple[tuple[Polynomial, int], ...]

    @cached_property
    def q(self) -> Polynomial:
        """The radicand."""
        return prod((p**j for p, j in self.primes), self.constant)

    @cached_property
    def reversed(self) -> "Model":
        """The curve in `1/x`, when infinity is not a branch point."""
        return Model(self.m, self.constant, tuple((p.reverse(), j) for p, j in self.primes))

    @cached_property
    def weights(self) -> list[int]:
        """The degrees of the `w_i`, times `m`."""
        degrees = [(int(p.degree()), j) for p, j in self.primes]
        return [sum(i * j % self.m * degree for degree, j in degrees) for i in range(self.m)]

    @cached_property
    def shortest(self) -> int:
        """The index of the `w_i` of least degree that generates the function field."""
        return min((i for i in range(self.m) if gcd(i, self.m) == 1), key=self.weights.__getitem__)

    @cached_property
    def branch_choices(self) -> list[Branches]:
        """The zeros at branch places that are worth a try: those of a short `w_i` at one or two primes, or none."""
        m, count = self.m, len(self.primes)
        indices = sorted({1, m - 1, self.shortest})
        subsets = [subset for size in range(3 if count < 8 else 2) for subset in combinations(range(count), size)]
        choices = {tuple((k, i * self.primes[k][1] % m) for k in subset) for i in indices for subset in subsets}
        weighed = sorted((sum(self.primes[k][0].degree() * n for k, n in choice), choice) for choice in choices)
        # For m = 2, a choice and its complement give the same logarithms.
        return [choice for weight, choice in weighed if m > 2 or 2 * weight <= self.weights[1]][:_MOST_BRANCH_CHOICES]

    def branch_factor(self, i: int, branches: Branches) -> Polynomial:
        r"""
        Return the least multiplier of `w_i` that gives it at least these orders at branch places.

        EXAMPLES::

            sage: from sage_radint.units.geometry.model import Model
            sage: R.<x> = QQ[]
            sage: [Model(3, R(1), ((x, 2),)).branch_factor(i, ((0, 2),)) for i in range(3)]
            [x, 1, x]
        """
        lacking = (self.primes[k][0] for k, order in branches if i * self.primes[k][1] % self.m < order)
        return prod(lacking, self.constant.parent().one())

    def basis_multiplier(self, i: int, top: int, modulus: Polynomial) -> Polynomial:
        r"""
        Return `E_{top}/E_i` modulo a polynomial. Times `Y^i` it is `w_i`, up to a factor that is free of `i`.

        EXAMPLES::

            sage: from sage_radint.units.geometry.model import Model
            sage: R.<x> = QQ[]
            sage: Model(3, R(1), ((x, 2),)).basis_multiplier(1, 2, x - 5)
            5
        """
        result = modulus.parent().one()
        for p, j in self.primes:
            if e := top * j // self.m - i * j // self.m:
                result = result * power_mod(p, e, modulus) % modulus
        return result
