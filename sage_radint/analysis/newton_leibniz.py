r"""
The integral over an interval from an antiderivative that may have jumps: a sum of differences of one-sided limits.
"""

from sage.all import Expression

from sage_radint.analysis.intervals import Interval
from sage_radint.analysis.limits.expansion import limit, with_enough_terms
from sage_radint.analysis.singularities.partition import Partition
from sage_radint.control.clock import checkpoint, step
from sage_radint.control.errors import BadSample
from sage_radint.expressions.terms import total


class NoLimit(BadSample):
    """The ``antiderivative`` has no limit at one ``side`` of ``interval``."""

    def __init__(self, antiderivative: Expression, interval: Interval, side: int) -> None:
        super().__init__(f"The integral seems to diverge at {interval.end(side)}.")
        self.antiderivative, self.interval, self.side = antiderivative, interval, side


def rise(F: Expression, interval: Interval) -> Expression:
    r"""
    Return the integral of the derivative of ``F`` over ``interval``, for parameters near their sample.

    EXAMPLES::

        sage: from sage_radint.analysis.constants.oracle import Oracle
        sage: from sage_radint.analysis.newton_leibniz import Interval, rise
        sage: rise(-arctan(1/x), Interval(Oracle(x), SR(-1), SR(oo)))
        3/4*pi
    """
    limits = [value for _, value in end_values(F, interval)]
    jumps = [after - before for before, after in zip(limits[1:-1:2], limits[2::2], strict=True)]
    return limits[-1] - limits[0] - total(jump for jump in jumps if not interval.oracle.is_zero(jump))


def end_values(F: Expression, interval: Interval) -> list[tuple[Expression, Expression]]:
    r"""
    Return the points and the limits that :func:`rise` adds up: at the ends, and on both sides of each break.

    EXAMPLES::

        sage: from sage_radint.analysis.constants.oracle import Oracle
        sage: from sage_radint.analysis.newton_leibniz import Interval, end_values
        sage: end_values(arctan(1/x), Interval(Oracle(x), SR(-1), SR(oo)))
        [(-1, -1/4*pi), (0, -1/2*pi), (0, 1/2*pi), (+Infinity, 0)]
    """
    step("finding the jumps of the antiderivative")
    parts = Partition(interval, F).intervals
    step("taking one-sided limits")
    return [(part.end(side), _limit(F, part, side)) for part in parts for side in (-1, 1)]


def _limit(F: Expression, interval: Interval, side: int) -> Expression:
    checkpoint()
    if interval.is_principal(side):  # The terms with no limit cancel those on the other side.
        return with_enough_terms(lambda expansion: expansion.ring.split(expansion.of(F))[1], interval, side)
    if (value := limit(F, interval, side)) is None:
        raise NoLimit(F, interval, side)
    return value
