r"""
The rows of Riemann's zeta function, whose values are those of the polylogarithms at 1, and of Hurwitz's.
"""

from collections.abc import Callable
from typing import Any

from sage.all import SR, ZZ, Expression, euler_gamma, factorial

from sage_radint.analysis.limits.local import Local, nonpositive_integer
from sage_radint.analysis.limits.series import Series
from sage_radint.expressions.balls import Ball
from sage_radint.expressions.functions.row import BranchCondition, Cut, Function, in_argument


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
