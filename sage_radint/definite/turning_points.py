r"""
Limits that miss a singular point of the integrand only by the rounding of floats.
"""

from contextlib import suppress

from sage.all import QQ, SR, Expression

from sage_radint.analysis.constants.oracle import Oracle
from sage_radint.analysis.intervals import Interval
from sage_radint.analysis.singularities.partition import acting_points, branch_conditions
from sage_radint.control.errors import Undecided
from sage_radint.expressions.floats import Floats
from sage_radint.expressions.formula import Formula, UnsupportedFunction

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
        if not (sign := oracle.known_sign(end)):
            return end
        radius = sign * end * QQ(2) ** -(precision // 2)
        is_number = not other.is_infinity() and not other.variables()
        if is_number and not abs(oracle.ball(other - end) / oracle.ball(radius)) > 2:
            radius = oracle.sampled_sign(other - end) * (other - end) / 2
        if radius.is_trivial_zero() or not _may_be_singular(f, x, limit):
            return end
        window = Interval(oracle, end - radius, end + radius)
        for branch in branch_conditions(f.exact, oracle):
            if not branch.is_pole and not oracle.formula(branch.function).parameters:
                points = acting_points(branch, window)
                if points:
                    point = min(points, key=lambda point: abs(oracle.ball(point - end)).mid())
                    if not point.variables():
                        return point
                    return SR(oracle.ball(point, BITS_OF_A_ROOT).real().mid().exact_rational())
    return end


def _may_be_singular(f: Floats, x: Expression, limit: Floats) -> bool:
    """Return whether a branch condition of ``f`` may vanish at ``limit``, with each float taken as a ball."""
    point = f.uncertainties() | {str(x): Formula(None, limit.shape).value(limit.uncertainties(), 256)}
    branches = (branch for branch in branch_conditions(f.shape, Oracle(x)) if not branch.is_pole)
    formulas = (Formula(x, branch.function) for branch in branches)
    return any(g.parameters <= point.keys() and g.value(point, 256).contains_zero() for g in formulas)
