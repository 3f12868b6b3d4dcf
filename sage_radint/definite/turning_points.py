r"""
Limits that miss a singular point of the integrand only by the rounding of floats.
"""

from collections.abc import Iterator
from contextlib import suppress

from sage.all import QQ, SR, Expression

from sage_radint.analysis.constants.oracle import Oracle
from sage_radint.analysis.intervals import Interval
from sage_radint.analysis.singularities.partition import BranchCondition, acting_points, branch_conditions
from sage_radint.control.errors import Undecided
from sage_radint.expressions.balls import is_finite
from sage_radint.expressions.floats import Floats
from sage_radint.expressions.formula import Formula, UnsupportedFunction
from sage_radint.expressions.region import Region
from sage_radint.expressions.terms import ONE

#: The precision of a rational that stands for a point with no closed form.
BITS_OF_A_ROOT = 512


def on_turning_point(f: Floats, x: Expression, limit: Floats, other: Expression) -> Expression:
    r"""
    Return the exact ``limit``, or the branch point of ``f`` that it misses only by the rounding errors of both.

    The point lies nearer to this limit than to the ``other``.

    EXAMPLES::

        sage: from sage_radint.definite.turning_points import Floats, on_turning_point
        sage: [on_turning_point(Floats(1/sqrt(c - x^2)), x, Floats(SR(sqrt(1.*c))), SR(0)) for c in (2, 3)]
        [sqrt(2), sqrt(3)]
    """
    end, oracle = limit.exact, Oracle(x)
    precision = min((floats.precision for floats in (f, limit) if floats.precision), default=0)
    if not precision or end.is_infinity() or end.variables():
        return end
    with suppress(Undecided, UnsupportedFunction):
        for branch in _vanishing_branches(f, x, limit):
            points = acting_points(branch, _window(end, other, precision, oracle))
            if points:
                point = min(points, key=lambda point: abs(oracle.ball(point - end)).mid())
                if not point.variables():
                    return point
                return SR(oracle.ball(point, BITS_OF_A_ROOT).real().mid().exact_rational())
    return end


def _window(end: Expression, other: Expression, precision: int, oracle: Oracle) -> Interval:
    """Return the interval around ``end`` in which rounding may have put a root, even an ill-conditioned one."""
    sign = oracle.known_sign(end)
    if sign is None:
        raise Undecided("A limit is not real.")
    radius = (sign * end if sign else ONE) * QQ(2) ** -(precision // 4)
    is_number = not other.is_infinity() and not other.variables()
    if is_number and not abs(oracle.ball(other - end) / oracle.ball(radius)) > 2:
        radius = oracle.sampled_sign(other - end) * (other - end) / 2
    if radius.is_trivial_zero():
        raise Undecided("The limits are equal.")
    return Interval(oracle, end - radius, end + radius)


def _branch_points(f: Expression, oracle: Oracle) -> list[BranchCondition]:
    """Return the branch conditions of ``f`` but for its own poles. A pole of a radicand is a branch point."""
    found = [branch for branch in branch_conditions(f, oracle) if not branch.is_pole]
    inner = [each for branch in found if branch.has_cut for each in branch_conditions(branch.function, oracle)]
    return [branch for branch in inner if branch.is_pole] + found


def _vanishing_branches(f: Floats, x: Expression, limit: Floats) -> Iterator[BranchCondition]:
    """
    Yield the branch conditions of ``f`` that may vanish at ``limit``, with each float taken as a ball.

    One with parameters must do so at two samples of them, and comes at the first.
    """
    point = f.uncertainties() | {str(x): Formula(None, limit.shape).value(limit.uncertainties(), 256)}
    for branch in _branch_points(f.shape, Oracle(x)):
        formula = Formula(x, branch.function)
        region = Region(formula.parameters - point.keys(), x)
        first, second = region.sample(0), region.sample(1)
        if first is None or second is None or not all(map(str.isidentifier, first)):
            continue
        values = [formula.value(point | sample, 256) for sample in (first, second)]
        if all(is_finite(value) and value.contains_zero() for value in values):
            numbers = {SR.symbol(name): value for name, value in (first | f.meant()).items()}
            yield BranchCondition(branch.function.subs(numbers), branch.has_cut)
