r"""
The series of a Mellin-Barnes integral whose variable is small: the sum of the residues to the right of its path.

The integrand is `u^s \prod \Gamma(b - s) \prod \Gamma(a + s) / \prod \Gamma(d - s) \prod \Gamma(c + s)`, and the path
has the poles of the first product on its right. Where some `b` differ by integers the poles are multiple, and the
series has logarithms. So one formula serves a function for all values of its parameters.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from itertools import combinations
from typing import Any

from sage.all import SR, ZZ, Expression, factorial, harmonic_number, psi

from sage_radint.analysis.limits.local import Local, nonpositive_integer, reciprocal_gamma
from sage_radint.analysis.limits.series import Series
from sage_radint.control.errors import Undecided
from sage_radint.expressions.terms import ONE, ZERO, total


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
