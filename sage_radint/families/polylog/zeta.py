r"""
The rows of the zeta functions, and Lerch's sums `\Phi(z, s, a) = \sum z^n/(n + a)^s` in them or in polylogarithms.
"""

from collections.abc import Callable
from typing import Any

from sage.all import SR, ZZ, Expression, euler_gamma, factorial, hurwitz_zeta, log, polylog, psi, zeta

from sage_radint.analysis.limits.local import Local, nonpositive_integer
from sage_radint.analysis.limits.series import Series
from sage_radint.expressions.balls import Ball
from sage_radint.expressions.functions.row import BranchCondition, Cut, Function, in_argument
from sage_radint.expressions.terms import HALF, ONE, integer, rational, total

#: The most terms that are added or taken off.
MOST_TERMS = 50


def _derivative(n: Ball, s: Ball) -> Ball:
    if not (n.is_exact() and n.contains_integer() and n.real() >= 0):
        return ~s.parent().zero()
    return s.zetaderiv(n.real().mid().round())


def _riemann_series(local: Local, order: Expression, s: Expression) -> Series | None:
    """Return the first terms at the pole of the derivative of this ``order``."""
    if not nonpositive_integer(-order) or not local.tends_to(s, 1):
        return None
    rest = local.order_of(1) if ZZ(order) else local.sum(euler_gamma, local.order_of(s - 1))
    return local.sum(-factorial(order) / (1 - s) ** (order + 1), rest)


def _pole(*arguments: Expression) -> list[BranchCondition]:
    return [BranchCondition(arguments[-1] - 1, is_pole=True)]


_MEROMORPHIC: dict[str, Any] = {"is_single_valued": True, "keeps_real": True, "branches": _pole}

ROWS = [
    Function("zeta", 1, lambda s: s.zeta(), in_argument(0, lambda w, s: s.zetaderiv(1)), **_MEROMORPHIC),
    Function("zetaderiv", 2, _derivative, in_argument(1, lambda w, n, s: _derivative(n + 1, s)), **_MEROMORPHIC),
    Function(
        "hurwitz_zeta",
        2,
        lambda s, a: s.zeta(a),
        in_argument(1, lambda w, s, a: -s * (s + 1).zeta(a)),
        cut=Cut(0, None, is_reliable=False),
        branches=lambda s, a: [*_pole(s), BranchCondition(a, True)],
    ),
]

SINGULAR: dict[tuple[str, int], Callable[..., Series | None]] = {
    ("zeta", 1): lambda local, s: _riemann_series(local, SR(0), s),
    ("zetaderiv", 2): _riemann_series,
}


def lerch(z: Expression, s: Expression, a: Expression) -> Expression | None:
    r"""
    Return `\Phi(z, s, a)`, or ``None``. If ``z`` and ``s`` are 1, it is the constant term in ``s``.

    EXAMPLES::

        sage: from sage_radint.families.polylog.zeta import lerch
        sage: s = var("s")
        sage: lerch(SR(1), s, SR(2)), lerch(SR(-1), SR(1), SR(1)), lerch(x, SR(3), SR(1))
        (zeta(s) - 1, log(2), polylog(3, x)/x)
    """
    number = rational(a)
    steps = 0 if number is None or abs(number) > MOST_TERMS else number.ceil() - 1
    if steps > 0:
        rest = lerch(z, s, a - steps)
        head = total(z**k * (a - steps + k) ** -s for k in range(steps))
        return None if rest is None else (rest - head) / z**steps
    if integer(z) == 1:
        return _hurwitz(s, a)
    if integer(z) == -1 and number == 1:
        return log(SR(2)) if integer(s) == 1 else (1 - 2 ** (1 - s)) * zeta(s)
    if integer(z) == -1:
        return 2**-s * (_hurwitz(s, a / 2) - _hurwitz(s, ((a + 1) / 2).expand()))
    return polylog(s, z) / z if number == 1 else None


def _hurwitz(s: Expression, a: Expression) -> Expression:
    n = integer(s)
    if n == 1:
        return -psi(a)
    if rational(a) in (1, HALF):
        return (ONE if rational(a) == 1 else 2**s - 1) * zeta(s)
    if n is not None and n > 1:
        return (-1) ** n * psi(n - 1, a) / factorial(n - 1)
    return hurwitz_zeta(s, a)
