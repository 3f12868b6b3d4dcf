r"""
The rows of the polylogarithms.
"""

from sage.all import SR, ZZ, Expression, dilog, log, polylog

from sage_radint.control import limits
from sage_radint.control.errors import Undecided
from sage_radint.expressions.functions.row import Cut, Function, in_argument
from sage_radint.expressions.meijer import MeijerG
from sage_radint.expressions.terms import integer
from sage_radint.families.polylog.function import polylog_ball


def _order(n: Expression) -> int:
    if not (n.is_numeric() and n.pyobject() in ZZ):
        raise Undecided("The function polylog is supported only with an integer for its order.")
    limits.NESTING.check(abs(int(n)))
    return int(n)


def _rewritten(n: Expression, u: Expression) -> Expression | None:
    """Return a polylogarithm of order 2 as ``dilog``, and one of order at most 0 as the rational function it is."""
    order = _order(n)
    if order > 0:
        return dilog(u) if order == 2 else None
    t = ZZ["t"].gen()
    value = t / (1 - t)
    for _ in range(-order):
        value = t * value.derivative()
    return SR(value(u))


def _transform(order: Expression, u: Expression) -> list[MeijerG]:
    n = integer(order)
    return [MeijerG.series([1] * (n + 1), [2] * n, u, u)] if n in range(1, 8) else []


_BEYOND_ONE = Cut(None, 1, is_reliable=False)

ROWS = [
    Function(
        "dilog",
        1,
        lambda z: polylog_ball(2, z),
        in_argument(0, lambda w, z: polylog_ball(1, z) / z),
        slope=lambda u: -log(1 - u) / u,
        cut=_BEYOND_ONE,
        mellin=lambda u: _transform(2, u),
    ),
    Function(
        "polylog",
        2,
        polylog_ball,
        in_argument(1, lambda w, s, z: polylog_ball(s - 1, z) / z),
        slope=lambda n, u: polylog(_order(n) - 1, u) / u,
        rewritten=_rewritten,
        cut=_BEYOND_ONE,
        mellin=_transform,
    ),
]
