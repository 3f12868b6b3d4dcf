r"""
Limits that are floats, and have been rounded past a branch point.
"""

from contextlib import suppress

from sage.all import QQ, Expression

from sage_radint.control.errors import Undecided
from sage_radint.definite.constants.oracle import Oracle
from sage_radint.definite.intervals import Interval
from sage_radint.definite.singularities.partition import Partition
from sage_radint.expressions.floats import Floats
from sage_radint.expressions.formula import UnsupportedFunction


def on_break_point(f: Expression, x: Expression, limit: Floats, other: Expression) -> Expression:
    r"""
    Return the exact ``limit``, or a break point of ``f`` that lies within its rounding error, towards the ``other``.

    EXAMPLES::

        sage: from sage_radint.definite.float_limits import on_break_point
        sage: from sage_radint.expressions.floats import Floats
        sage: on_break_point(sqrt(2 - x^2), x, Floats(SR(sqrt(2.))), SR(0))
        sqrt(2)
    """
    end, oracle = limit.exact, Oracle(x)
    if limit.precision is None or end.variables() or other.variables() or end.is_trivial_zero():
        return end
    with suppress(Undecided, UnsupportedFunction):
        if oracle.formula(f).parameters or not (sign := oracle.known_sign(end)):
            return end
        side = (1 if other.is_positive_infinity() else -1) if other.is_infinity() else oracle.part_sign(other - end)
        inner = end + side * sign * end * QQ(2) ** (2 - limit.precision)
        if side and (other.is_infinity() or oracle.part_sign(other - inner) == side):
            partition = Partition(Interval(oracle, *[end, inner][::side]))
            partition.add(f)
            return next((point for point in partition.points() if not point.variables()), end)
    return end
