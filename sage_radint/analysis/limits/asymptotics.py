r"""
The series of `{}_pF_q(a; b; z)` at 1 and at infinity, for any parameters with which it is no polynomial.

At infinity the residues of its Mellin-Barnes integral give powers of `z`. If `\kappa = q - p + 1` is positive there
are exponentials of `t = \kappa z^{1/\kappa}` too, whose series follow from the differential equation.
"""

from collections.abc import Sequence
from functools import cache

from sage.all import SR, Expression, gamma, hypergeometric, pi, prod

from sage_radint.analysis.limits.local import Local, nonpositive_integer
from sage_radint.analysis.limits.residues import BarnesIntegral
from sage_radint.analysis.limits.series import Series
from sage_radint.control.errors import Undecided
from sage_radint.expressions.terms import HALF, ONE, ZERO, total

Parameters = Sequence[Expression]


def at_infinity(local: Local, a: Parameters, b: Parameters, z: Expression) -> Series:
    r"""
    Return the series for a large ``z``, of the function times `\prod \Gamma(a)/\prod \Gamma(b)`.

    EXAMPLES::

        sage: from sage_radint.analysis.constants.oracle import Oracle
        sage: from sage_radint.analysis.limits.expansion import Expansion, Interval
        sage: from sage_radint.analysis.limits.asymptotics import Local, at_infinity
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
        sage: from sage_radint.analysis.limits.asymptotics import Local, at_one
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
