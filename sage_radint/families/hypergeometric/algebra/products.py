r"""
Differentials `\prod p^e\,dg` on the projective line, where the `p` are primes in `g` and the exponents are constants.

A *point* is a prime, or the polynomial 1, which stands for `g = \infty` and counts as linear. The exponent there makes
the sum over all points `-2`. A point is *singular* if its exponent is not 0, and a *branch point* if it is no integer.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

from sage_radint.fields.constants import as_integer
from sage_radint.fields.factored import Factored
from sage_radint.fields.polynomials import Polynomial


@dataclass(frozen=True, eq=False)
class PowerProduct:
    r"""
    The differential `\prod p^e\,dg` with these ``exponents``, none of which is zero.

    EXAMPLES::

        sage: from sage_radint.families.hypergeometric.algebra.products import Factored, PowerProduct
        sage: R.<x, z, m> = QQ[]
        sage: product = PowerProduct(x, {x: Factored(m), x^2 + 1: Factored(R(-1))})
        sage: product.points, product.branch_points, product.count(product.points)
        ({1: -m, x: m, x^2 + 1: -1}, [x, 1], 4)
        sage: product.times(Factored(x^2 + 1).factored()).rate
        m/x
    """

    g: Polynomial
    exponents: dict[Polynomial, Factored]

    @cached_property
    def infinity(self) -> Polynomial:
        """The point at infinity."""
        return self.g.parent().one()

    @cached_property
    def at_infinity(self) -> Factored:
        """The exponent at infinity."""
        terms = [e * -p.degree(self.g) for p, e in self.exponents.items()]
        return Factored.sum([Factored(self.infinity * -2), *terms])

    @cached_property
    def points(self) -> dict[Polynomial, Factored]:
        """The exponent at each singular point."""
        return self.exponents | {self.infinity: self.at_infinity} if self.at_infinity else self.exponents

    @cached_property
    def branch_points(self) -> list[Polynomial]:
        """The branch points, with infinity last."""
        return [p for p, e in self.points.items() if as_integer(e) is None]

    @cached_property
    def rate(self) -> Factored:
        r"""The logarithmic derivative of `\prod p^e`."""
        terms = [e * Factored(p.derivative(self.g), {p: -1}) for p, e in self.exponents.items()]
        return Factored.sum([Factored(self.infinity * 0), *terms])

    def count(self, points: Iterable[Polynomial]) -> int:
        """Return the number of ``points`` over the complex numbers."""
        return sum(max(int(p.degree(self.g)), 1) for p in points)

    def times(self, w: Factored) -> "PowerProduct":
        """Return this differential times ``w``, whose cofactor is constant."""
        exponents = dict(self.exponents)
        for p, k in w.powers.items():
            if p.degree(self.g) > 0:
                exponents[p] = Factored(self.infinity * k) + exponents.get(p, Factored(self.infinity * 0))
        return PowerProduct(self.g, {p: e for p, e in exponents.items() if e})


def power_of(point: Polynomial, k: int) -> Factored:
    r"""
    Return a power of a point as a rational function.

    EXAMPLES::

        sage: from sage_radint.families.hypergeometric.algebra.products import power_of
        sage: R.<x, z> = QQ[]
        sage: power_of(x + 1, -1), power_of(R(1), 5)
        (1/(x + 1), 1)
    """
    return Factored(point.parent().one(), {point: k} if k and not point.is_one() else {})
