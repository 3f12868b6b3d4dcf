r"""
Homomorphisms from the constants to a prime field, for learning the shape of an answer cheaply.

The choices come from a private source with a fixed seed, so the same input always takes the same path.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache
from itertools import count
from random import Random
from typing import Any

from sage.all import GF, QQ, ZZ, PolynomialRing

from sage_radint.control.clock import checkpoint
from sage_radint.fields.polynomials import Polynomial, Scalar, Space


@dataclass(frozen=True)
class Specialisation:
    r"""
    A map that sends the generator of `k` to ``root`` and the parameters to ``values``, modulo ``prime``.

    A method raises ``ZeroDivisionError`` if the prime divides a denominator.

    EXAMPLES::

        sage: from sage_radint.fields.specialisation import Space, Specialisation
        sage: S = Space.over(QQ, ["x"], ["a"]); x, z, a = S.ring.gens()
        sage: Specialisation(S, 7, 0, (3,)).univariate(a^2*x + 1/2, 0)
        2*x + 4
    """

    space: Space
    prime: int
    root: int
    values: tuple[int, ...]

    def scalar(self, c: Scalar) -> int:
        r"""
        Return the image of an element of `k`, or of a polynomial in the parameters.

        EXAMPLES::

            sage: from sage_radint.fields.specialisation import Space, Specialisation
            sage: Specialisation(Space.over(QQ, ["x"], []), 7, 0, ()).scalar(2/3)
            3
        """
        parent = c.parent()
        if parent is QQ:
            return int(c % self.prime)
        if parent is self.space.ring:
            return sum(self._term(exponents, a) for exponents, a in c.iterator_exp_coeff(False)) % self.prime
        return sum(int(a % self.prime) * pow(self.root, k, self.prime) for k, a in enumerate(c.list())) % self.prime

    def _term(self, exponents: tuple[int, ...], c: Scalar) -> int:
        value = self.scalar(c)
        for a, e in zip(self.values, exponents[self.space.n + 1 :], strict=True):
            if e:
                value = value * pow(a, e, self.prime) % self.prime
        return value

    def univariate(self, f: Polynomial, variable: int) -> Polynomial:
        r"""
        Return the image of ``f``, a polynomial over `K` in the variable with this index.

        EXAMPLES::

            sage: from sage_radint.fields.specialisation import Space, Specialisation
            sage: S = Space.over(QQ, ["x"], [])
            sage: Specialisation(S, 7, 0, ()).univariate(S.z^2 + 8, 1)
            x^2 + 1
        """
        coefficients = [0] * (f.degrees()[variable] + 1 if f else 0)
        for exponents, c in f.iterator_exp_coeff(False):
            coefficients[exponents[variable]] += self._term(exponents, c)
        return polynomials_modulo(self.prime)(coefficients)


@lru_cache(maxsize=256)
def polynomials_modulo(prime: int) -> Any:
    r"""
    Return the ring of polynomials in `x` modulo ``prime``.

    EXAMPLES::

        sage: from sage_radint.fields.specialisation import polynomials_modulo
        sage: polynomials_modulo(7)
        Univariate Polynomial Ring in x over Finite Field of size 7
    """
    return PolynomialRing(GF(prime), "x")


@lru_cache(maxsize=1024)
def _prime(index: int) -> int:
    return int(ZZ(2**30 + 1000 * index).next_prime())


def specialisations(space: Space) -> Iterator[Specialisation]:
    r"""
    Yield specialisations of the constants of ``space`` without end, each at a new prime.

    EXAMPLES::

        sage: from sage_radint.fields.specialisation import Space, specialisations
        sage: K = QuadraticField(-1, "i")
        sage: s = next(specialisations(Space.over(K, ["x"], [])))
        sage: (s.root^2 + 1) % s.prime
        0
    """
    for index in count():
        checkpoint()
        prime, root = _prime(index), 0
        if space.base is not QQ:
            roots = polynomials_modulo(prime)(space.base.polynomial()).roots(multiplicities=False)
            if not roots:
                continue
            root = min(map(int, roots))
        values: tuple[int, ...] = ()
        if space.parameters:
            source = Random(index)
            values = tuple(source.randrange(2, prime) for _ in space.parameters)
        yield Specialisation(space, prime, root, values)
