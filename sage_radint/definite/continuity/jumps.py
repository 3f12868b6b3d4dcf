r"""
The jump of an antiderivative at one point.
"""

from contextlib import suppress
from typing import Any

from sage.all import Expression

from sage_radint.analysis.constants.oracle import Oracle
from sage_radint.analysis.constants.values import Values
from sage_radint.analysis.intervals import GENERIC, Interval
from sage_radint.analysis.limits.expansion import limit
from sage_radint.analysis.singularities.partition import Partition
from sage_radint.control.clock import checkpoint
from sage_radint.control.errors import Undecided
from sage_radint.definite.problem import WeightedInterval
from sage_radint.definite.quadrature import agrees
from sage_radint.expressions.terms import ONE

Rises = tuple[Expression, Expression]
"""By how much a function rises on reaching a point, and on leaving it."""


def neighbours(point: Expression, e: Expression, oracle: Oracle) -> tuple[Interval, Interval]:
    r"""
    Return intervals just before and just after ``point``, on which ``e`` is analytic at the sample.

    EXAMPLES::

        sage: from sage_radint.analysis.constants.oracle import Oracle
        sage: from sage_radint.definite.continuity.jumps import neighbours
        sage: [(interval.low, interval.high) for interval in neighbours(SR(0), 1/(x - 25*x^3), Oracle(x))]
        [(-1/10, 0), (0, 1/10)]
    """
    partition = Partition(Interval(oracle.copy(), point - GENERIC, point + GENERIC), e)
    ends = [point - GENERIC, *partition.points(), point + GENERIC]
    low = [end for end in ends if oracle.sampled_sign(end - point) < 0][-1]
    high = next(end for end in ends if oracle.sampled_sign(end - point) > 0)
    return Interval(oracle, (low + point) / 2, point), Interval(oracle, point, (point + high) / 2)


def jump(F: Expression, before: Interval, after: Interval, share: Any) -> Rises | None:
    r"""
    Return the rises of ``F`` at the point between two intervals, or ``None`` if it has no limit on one side.

    If ``F`` is undefined at the point, the first rise is this ``share`` of the jump.

    EXAMPLES::

        sage: from sage_radint.analysis.constants.oracle import Oracle
        sage: from sage_radint.definite.continuity.jumps import jump, neighbours
        sage: intervals = neighbours(SR(0), 1/x, Oracle(x))
        sage: jump(floor(x), *intervals, 1/2), jump(arctan(1/x), *intervals, 1/2)
        ((1, 0), (1/2*pi, 1/2*pi))
    """
    checkpoint()
    oracle, point = before.oracle, before.high
    left, right = limit(F, before, 1), limit(F, after, -1)
    if left is None or right is None:
        return None
    middle = None
    with suppress(Undecided, ValueError, ZeroDivisionError):  # Sage's ways to say that F is undefined at the point.
        middle = Values(oracle).of(F, {oracle.x: point})
    if middle is None or middle.is_infinity() or not oracle.is_finite(middle):
        middle = left + share * (right - left)
    return middle - left, right - middle


def check_rise(f: Expression, G: Expression, before: Interval, after: Interval) -> None:
    r"""
    Raise ``Undecided`` unless the rise of ``G`` across two intervals is the integral of ``f`` by quadrature.

    EXAMPLES::

        sage: from sage_radint.analysis.constants.oracle import Oracle
        sage: from sage_radint.definite.continuity.jumps import check_rise, neighbours
        sage: check_rise(SR(1), x + sgn(x), *neighbours(SR(0), 1/x, Oracle(x)))
        Traceback (most recent call last):
        ...
        sage_radint.control.errors.Undecided: The antiderivative differs from quadrature.
    """
    values, x = Values(before.oracle), before.oracle.x
    rise = values.of(G, {x: after.high}) - values.of(G, {x: before.low})
    if not agrees(rise, f, [WeightedInterval(ONE, before), WeightedInterval(ONE, after)]):
        raise Undecided("The antiderivative differs from quadrature.")
