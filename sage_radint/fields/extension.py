r"""
Polynomials in `x` over a field `K' = K[z]/(h)` that is never constructed, since `K` may have parameters.

They are polynomials in `x`, `z` and the parameters, reduced modulo the monic `h`. Inverses come from Faddeev and
LeVerrier's recurrence, which divides by integers only.
"""

from functools import cached_property
from itertools import accumulate, count

from sage.all import QQ

from sage_radint.control.clock import checkpoint
from sage_radint.fields.linear import without_common_factor
from sage_radint.fields.modular import Modulus
from sage_radint.fields.polynomials import (
    Polynomial,
    Space,
    coefficient,
    coefficient_list,
    factor,
    leading_coefficient,
    polynomial_at,
    times,
)
from sage_radint.fields.residue_field import ResidueField


class Extension(ResidueField):
    r"""
    The polynomials in ``x`` over `K[z]/(h)`.

    EXAMPLES::

        sage: from sage_radint.fields.extension import Extension, Space
        sage: S = Space.over(QQ, ["x"], ["a"]); x, z, a = S.ring.gens()
        sage: Extension(S, x, z^2 - a).degree
        2
    """

    def __init__(self, space: Space, x: Polynomial, h: Polynomial) -> None:
        super().__init__(space, h, space.z)
        self.x, self.z, self.h = x, space.z, h

    @cached_property
    def _power_sums(self) -> list[Polynomial]:
        """The traces of the powers of `z`, by Newton's identities."""
        ring = self.h.parent()
        lower = [(k, c) for k, c in enumerate(reversed(coefficient_list(self.h, self.z))) if k and c]
        sums = [ring(self.degree)]
        for n in range(1, self.degree):
            sums.append(-sum((c * (sums[n - k] if k < n else n) for k, c in lower if k <= n), ring.zero()))
        return sums

    def trace(self, f: Polynomial, weight: Polynomial | None = None) -> Polynomial:
        r"""
        Return the sum of the conjugates over `K` of ``f``, or of its product with the constant ``weight``.

        EXAMPLES::

            sage: from sage_radint.fields.extension import Extension, Space
            sage: S = Space.over(QQ, ["x"], ["a"]); x, z, a = S.ring.gens()
            sage: F = Extension(S, x, z^2 - a*z + 1)
            sage: F.trace(x + z), F.trace(x + z, z)
            (2*x + a, x*a + a^2 - 2)
        """
        if self.degree == 1:
            return f if weight is None else times(f, weight)
        sums = self._power_sums
        if weight is not None:
            multiples = accumulate(range(1, self.degree), lambda g, _: self.reduced(g * self.z), initial=weight)
            sums = [self.trace(g) for g in multiples]
        return sum((times(s, coefficient(f, self.z, k)) for k, s in enumerate(sums) if s), f.parent().zero())

    def adjugate(self, f: Polynomial) -> tuple[Polynomial, Polynomial]:
        r"""
        Return a multiplier, and its product with ``f``, which is free of `z`.

        If `z` occurs in ``f``, the product is its norm, up to the sign.

        EXAMPLES::

            sage: from sage_radint.fields.extension import Extension, Space
            sage: S = Space.over(QQ, ["x"], ["a"]); x, z, a = S.ring.gens()
            sage: Extension(S, x, z^2 - a).adjugate(x - z)
            (-x - z, -x^2 + a)
        """
        adjugate, norm = f.parent().one(), f
        for k in range(1, self.degree if f.degree(self.z) > 0 else 0):
            adjugate = norm - self.trace(norm) * QQ((1, k))
            norm = self.times(adjugate, f)
        return adjugate, norm

    def monic(self, f: Polynomial, *others: Polynomial) -> list[Polynomial]:
        r"""
        Return small multiples of the polynomials by one constant, so that the first is *monic* up to a factor in `K`.

        EXAMPLES::

            sage: from sage_radint.fields.extension import Extension, Space
            sage: S = Space.over(QQ, ["x"], ["a"]); x, z, a = S.ring.gens()
            sage: Extension(S, x, z^2 - a).monic(z*x + a, z*a)
            [x + z, a]
        """
        adjugate = without_common_factor(list(self.adjugate(leading_coefficient(f, self.x))))[0]
        parts = [coefficient_list(self.times(g, adjugate), self.x) for g in (f, *others)]
        small = iter(without_common_factor([c for part in parts for c in part]))
        return [sum((next(small) * self.x**k for k in range(len(part))), f.parent().zero()) for part in parts]

    def modulo(self, polynomials: list[Polynomial], g: Polynomial) -> list[Polynomial]:
        r"""
        Return the remainders modulo ``g``, which is :meth:`monic`, all times one power of its leading coefficient.

        EXAMPLES::

            sage: from sage_radint.fields.extension import Extension, Space
            sage: S = Space.over(QQ, ["x"], ["a"]); x, z, a = S.ring.gens()
            sage: Extension(S, x, z^2 - a).modulo([x^2, x], a*x - z)
            [a, z*a]
        """
        modulus = Modulus(g, self.x)
        scale = modulus.lead ** modulus.exponent(polynomials)
        checkpoint(max(f.number_of_terms() for f in (g, *polynomials)) > 300)
        # The leading terms of g and h are coprime, so the two are a Groebner basis.
        return [times(f, scale).reduce([g, self.h]) for f in polynomials]

    def gcd(self, f: Polynomial, g: Polynomial) -> Polynomial:
        r"""
        Return a :meth:`monic` greatest common divisor. The polynomial ``g`` is not zero.

        EXAMPLES::

            sage: from sage_radint.fields.extension import Extension, Space
            sage: S = Space.over(QQ, ["x"], ["a"]); x, z, a = S.ring.gens()
            sage: Extension(S, x, z^2 - a).gcd(x^2 - a, x^3 - z*a)
            x - z
        """
        while g:
            (g,) = self.monic(g)
            f, g = g, self.modulo([f], g)[0]
        return f

    def factors(self, f: Polynomial) -> list[Polynomial]:
        r"""
        Return the :meth:`monic` irreducible factors of a squarefree polynomial, by Trager's method.

        EXAMPLES::

            sage: from sage_radint.fields.extension import Extension, Space
            sage: S = Space.over(QQ, ["x"], ["a"]); x, z, a = S.ring.gens()
            sage: sorted(g.degree(x) for g in Extension(S, x, z^2 - a).factors(x^4 - a^2))
            [1, 1, 2]
        """
        x, z = self.x, self.z
        (f,) = self.monic(f)
        if f.degree(x) == 1:
            return [f]
        for shift in count():
            checkpoint()
            norm = self.adjugate(self.reduced(polynomial_at(f, x, x + shift * z)))[1]
            if norm.degree(x) < self.degree * f.degree(x):
                continue
            primes = {p: e for p, e in factor(norm)[1].items() if p.degree(x) > 0}
            if max(primes.values()) == 1:
                break
        if len(primes) == 1:
            return [f]
        return [self.gcd(self.reduced(polynomial_at(p, x, x - shift * z)), f) for p in primes]
