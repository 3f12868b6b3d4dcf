r"""
The series of a Mellin-Barnes integral as a sum of residues, and so those of `{}_pF_q(a; b; z)` at 1 and at infinity.

The integrand is `u^s \prod \Gamma(b - s) \prod \Gamma(a + s) / \prod \Gamma(d - s) \prod \Gamma(c + s)`, and the path
has the poles of the first product on its right. Where some `b` differ by integers the poles are multiple, and the
series has logarithms. So one formula serves a function for all values of its parameters.

At infinity the residues of its Mellin-Barnes integral give powers of `z`. If `\kappa = q - p + 1` is positive there
are exponentials of `t = \kappa z^{1/\kappa}` too, whose series follow from the differential equation.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from itertools import combinations
from typing import Any

from sage.all import SR, ZZ, Expression, factorial, gamma, harmonic_number, hypergeometric, pi, prod, psi

from sage_radint.analysis.limits.local import Local, nonpositive_integer, reciprocal_gamma
from sage_radint.analysis.limits.series import Series
from sage_radint.control.errors import Undecided
from sage_radint.expressions.terms import HALF, ONE, ZERO, total

Parameters = Sequence[Expression]


@dataclass(frozen=True)
class BarnesIntegral:
    r"""
    The integral over `2 \pi i` with the parameters ``b``, ``a``, ``d`` and ``c``.

    EXAMPLES:

    `2 K_0(2x)` starts with `-2 \log x - 2 \gamma`::

        sage: from sage_radint.analysis.constants.oracle import Oracle
        sage: from sage_radint.analysis.limits.expansion import Expansion, Interval
        sage: from sage_radint.analysis.limits.residues import BarnesIntegral, Local
        sage: local = Local(Expansion(Interval(Oracle(x), SR(0), SR(1)), -1, 2))
        sage: [c for _, c in BarnesIntegral([SR(0), SR(0)]).series(local, x, 2).terms]
        [2, -2*euler_gamma]
    """

    b: Sequence[Expression]
    a: Sequence[Expression] = ()
    d: Sequence[Expression] = ()
    c: Sequence[Expression] = ()

    def series(self, local: Local, base: Expression, exponent: int) -> Series:
        r"""Return the series where `u^s` is ``base`` to the power ``exponent * s``, and `u` tends to 0."""
        if any(nonpositive_integer(a + b) for a in self.a for b in self.b):
            raise Undecided("No series is known for these parameters.")
        for p, q in combinations(self.b, 2):
            gap = (p - q).expand()
            if gap.is_integer() and not gap.is_numeric():
                return self._leading_term(local, base, exponent)
        starts: list[Expression] = []
        for b in self.b:
            starts = [start for start in starts if not nonpositive_integer(b - start)]
            if not any(nonpositive_integer(start - b) for start in starts):
                starts.append(b)
        return local.sum(*(self._from(start, local, base, exponent) for start in starts))

    def _leading_term(self, local: Local, base: Expression, exponent: int) -> Series:
        """Return the first residue, if it is not known where the poles begin to be multiple."""
        first = self.b[0]
        for b in self.b[1:]:
            first = b if local.oracle.sign(b - first) < 0 else first
        gaps = [(b - first).expand() for b in self.b if b is not first]
        if not all(local.oracle.sign(2 * gap - 1) > 0 for gap in gaps):
            raise Undecided("No series is known for these parameters.")
        rest = local.order_of(local.power(base, SR(exponent) / 2))
        return local.product(local.power(base, exponent * first), local.sum(self.residue(first, 0)[0], rest))

    def _from(self, start: Expression, local: Local, base: Expression, exponent: int) -> Series:
        """Return the sum of the residues at ``start`` and at the points that exceed it by integers."""
        multiplicity = sum(nonpositive_integer(start - b) for b in self.b)
        multiplicity -= sum(nonpositive_integer(d - start) for d in self.d)
        residue = cache(lambda k: self.residue(start, k))
        u, factor, parts = local.power(base, exponent), local.power(base, exponent * start), []
        for j in range(multiplicity):

            def coefficient(k: int, j: int = j) -> Expression:
                return residue(k)[j] if j < len(residue(k)) else ZERO

            if j:
                factor = local.product(factor, SR(exponent) / j, local.log(base))
            parts.append(local.product(factor, local.power_series(coefficient, u)))
        return local.sum(*parts)

    def residue(self, start: Expression, k: int) -> list[Expression]:
        r"""Return minus the residue at `s` = ``start + k``, as the coefficients of `u^s (\log u)^j/j!`."""
        groups = ((self.b, -1, 1), (self.a, 1, 1), (self.d, -1, -1), (self.c, 1, -1))
        gammas = [((p + sign * start).expand(), sign, power) for group, sign, power in groups for p in group]
        order = sum(power for p, sign, power in gammas if nonpositive_integer(p + sign * k))
        if order < 1:
            return []
        scale, logarithm = -ONE, [ZERO] * order
        for p, sign, power in gammas:
            scale *= _leading_coefficient(p, sign, k) ** power
            for j in range(1, order):
                logarithm[j] += power * sign**j * _logarithmic_coefficient(p + sign * k, j)
        series = [scale]
        for n in range(1, order):  # The exponential of a power series.
            series.append(total(j * logarithm[j] * series[n - j] for j in range(1, n + 1)) / n)
        return series[::-1]


def _leading_coefficient(p: Expression, sign: int, k: int) -> Any:
    r"""Return that of `\Gamma(p + \sigma (k + t))` in `t`, where `\sigma` is ``sign``."""
    if nonpositive_integer(p + sign * k):
        n = -ZZ(p + sign * k)
        return SR(sign * (-1) ** n / factorial(n))
    return 1 / reciprocal_gamma(p, sign * k)


def _logarithmic_coefficient(p: Expression, j: int) -> Expression:
    r"""Return the coefficient of `t^j` in `\log \Gamma(p + t)`, less the logarithm of `t` at a pole."""
    if nonpositive_integer(p):
        return psi(j - 1, 1) / factorial(j) + harmonic_number(-ZZ(p), j) / ZZ(j)
    return psi(j - 1, p) / factorial(j)


def at_infinity(local: Local, a: Parameters, b: Parameters, z: Expression) -> Series:
    r"""
    Return the series for a large ``z``, of the function times `\prod \Gamma(a)/\prod \Gamma(b)`.

    EXAMPLES::

        sage: from sage_radint.analysis.constants.oracle import Oracle
        sage: from sage_radint.analysis.limits.expansion import Expansion, Interval
        sage: from sage_radint.analysis.limits.residues import Local, at_infinity
        sage: local = Local(Expansion(Interval(Oracle(x), SR(0), SR(oo)), 1, 2))
        sage: [c for _, c in at_infinity(local, [SR(1)], [SR(3)], -x).terms]
        [1, -1]
    """
    kappa = len(b) - len(a) + 1
    if kappa not in (0, 1, 2):
        raise Undecided("No series of this hypergeometric function is known at infinity.")
    parts = [BarnesIntegral(a, [ZERO], b).series(local, -z, -1)]
    if kappa == 1:
        parts.append(_exponential_part(local, a, b, z))
    if kappa == 2:
        parts += [_exponential_part(local, a, b, sign * z.power(HALF, hold=True)) for sign in (1, -1)]
    return local.sum(*parts)


def _scale(a: Parameters, b: Parameters) -> Expression:
    return prod(map(gamma, b), ONE) / prod(map(gamma, a), ONE)


def _exponential_part(local: Local, a: Parameters, b: Parameters, root: Expression) -> Series:
    r"""Return the formal solution `e^t t^\nu \sum c_k t^{-k}`, where `t/\kappa` is ``root``."""
    kappa = len(b) - len(a) + 1
    nu = total(a) - total(b) + HALF * (kappa - 1)

    def applied(shifts: Parameters, m: int) -> list[Expression]:
        r"""The product of the `\kappa (z\,d/dz + shift)`, on `e^t t^{\nu - m}`, by rising powers of `t`."""
        image = [ONE]
        for shift in shifts:
            same = [c * (nu - m + j + kappa * shift) for j, c in enumerate(image)]
            image = [(c + d).expand() for c, d in zip([*same, ZERO], [ZERO, *image], strict=True)]
        return image

    @cache
    def equation(m: int) -> list[Expression]:
        """The image of that term under the differential operator, by falling powers of `t`."""
        left, right = applied([ZERO, *(c - 1 for c in b)], m), [ZERO] * kappa + applied(a, m)
        return [c - d for c, d in zip(left, right, strict=True)][-2::-1]

    @cache
    def coefficient(k: int) -> Expression:
        earlier = total(coefficient(m) * equation(m)[k - m] for m in range(max(k - len(b), 0), k))
        return (-earlier / equation(k)[0]).expand() if k else ONE

    scale = (2 * SR(pi)) ** (HALF * (1 - kappa)) / SR(kappa).sqrt()
    series = local.power_series(coefficient, local.power(kappa * root, -1))
    return local.product(scale, local.exp(kappa * root), local.power(root, nu), series)


def at_one(local: Local, a: Parameters, b: Parameters, z: Expression) -> Series:
    r"""
    Return the series of Gauss's function where ``z`` tends to 1, and the first term of a higher one.

    EXAMPLES::

        sage: from sage_radint.analysis.constants.oracle import Oracle
        sage: from sage_radint.analysis.limits.expansion import Expansion, Interval
        sage: from sage_radint.analysis.limits.residues import Local, at_one
        sage: local = Local(Expansion(Interval(Oracle(x), SR(0), SR(1)), 1, 2))
        sage: at_one(local, [SR(-1/2), SR(1/2)], [SR(1)], x).terms[0][1]
        2/pi
    """
    excess = (total(b) - total(a)).expand()
    if len(a) == 1:
        return local.power(1 - z, excess)
    if len(a) == 2:
        others = [b[0] - c for c in a]
        if any(map(nonpositive_integer, others)):  # Euler's transformation gives a polynomial.
            return local.product(local.power(1 - z, excess), hypergeometric(others, b, z))
        return local.product(_scale([*a, *others], b), BarnesIntegral([ZERO, excess], a).series(local, 1 - z, 1))
    sign = local.oracle.sign(excess)
    if sign == 0:
        return local.sum(local.product(-_scale(a, b), local.log(1 - z)), local.order_of(1))
    # The next term is smaller by the power 1 or the excess, perhaps with a logarithm. This power is below both.
    rest = local.order_of(local.power(1 - z, excess / (excess + sign)))
    if sign > 0:
        return local.sum(hypergeometric(a, b, 1), rest)
    return local.product(local.power(1 - z, excess), local.sum(_scale(a, b) * gamma(-excess), rest))
