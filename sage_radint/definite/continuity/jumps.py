r"""
The points at which an antiderivative jumps, if they are the same for all values of the parameters, and its jumps.
"""

from collections.abc import Iterable
from contextlib import suppress
from itertools import pairwise
from typing import Any

from sage.all import Expression, I

from sage_radint.analysis.constants.oracle import Oracle
from sage_radint.analysis.constants.surds import proper_factors
from sage_radint.analysis.constants.values import Values
from sage_radint.analysis.intervals import GENERIC, Interval
from sage_radint.analysis.limits.expansion import limit
from sage_radint.analysis.singularities.partition import BranchCondition, Partition, acting_points
from sage_radint.analysis.singularities.solving import candidates, vanishing_parts
from sage_radint.analysis.singularities.zeros import in_order, zeros
from sage_radint.control.clock import checkpoint
from sage_radint.control.errors import Undecided
from sage_radint.definite.problem import WeightedInterval
from sage_radint.definite.quadrature import agrees
from sage_radint.expressions.signs import REAL
from sage_radint.expressions.terms import ONE

_VARIES = "The jumps depend on the parameters."
Rises = tuple[Expression, Expression]
"""By how much a function rises on reaching a point, and on leaving it."""


class UniformPartition(Partition):
    r"""
    An interval, cut where the ``branches`` act. It raises ``Undecided`` if the assumptions do not tell where that is.

    ``is_settled`` is false if a function with a cut is not proved to be real.

    EXAMPLES::

        sage: from sage_radint.analysis.constants.oracle import Oracle
        sage: from sage_radint.definite.continuity.jumps import BranchCondition, UniformPartition
        sage: from sage_radint.analysis.intervals import whole_line
        sage: a = var("a")
        sage: UniformPartition(whole_line(Oracle(x, {"a": 2}, real={"a"})), [BranchCondition(3*x - a)]).points()
        [1/3*a]
    """

    def __init__(self, whole: Interval, branches: Iterable[BranchCondition]) -> None:
        super().__init__(whole)
        self.is_settled = True
        for branch in branches:
            self.cut(branch)

    def _points(self, branch: BranchCondition, interval: Interval) -> list[Expression]:
        g, oracle = branch.function, self.oracle.recording()
        if not oracle.is_symbolic(g) and not interval.is_symbolic:
            return acting_points(branch, interval)
        if branch.is_idle(lambda u: interval.prover.signs(u) is not None, lambda c: interval.prover.sign(c) == 1):
            return []
        if branch.has_cut and interval.prover.signs(g) is None:
            self.is_settled = False
            if not interval.is_real(g):
                g = _imaginary_part(g, interval)
            elif branch.is_idle(interval.is_real, lambda c: interval.prover.sign(c) == 1):
                return []
        points = in_order(_proved_points(g, interval.under(oracle)), oracle)
        if oracle.conditions or not all(oracle.known_sign(q - p) for p, q in pairwise(points)):
            raise Undecided(_VARIES)
        return points


def _imaginary_part(g: Expression, interval: Interval) -> Expression:
    """Return the imaginary part of ``g`` for all values of the parameters. Only at its zeros can ``g`` meet a cut."""
    conjugate = interval.conjugate(g)
    real, imaginary = ((g + conjugate) / 2).expand(), ((g - conjugate) / (2 * I)).expand()
    if interval.prover.signs(real) is None or interval.prover.signs(imaginary) is None:
        raise Undecided(_VARIES)
    if not imaginary.has(interval.oracle.x) and not interval.prover.sign(imaginary):
        raise Undecided(_VARIES)
    return imaginary


def _proved_points(g: Expression, interval: Interval) -> list[Expression]:
    """Return points that include the zeros of ``g`` for all values of the parameters."""
    oracle = interval.oracle
    if not g.has(oracle.x) or interval.prover.sign(g) in (1, -1):
        return []
    if (parts := vanishing_parts(g)) is not None:
        return [point for part in parts for point in _proved_points(part, interval)]
    if not oracle.is_symbolic(g) and not interval.is_symbolic:
        return zeros(g, interval)
    if primes := proper_factors(g):
        return [point for p in primes for point in _proved_points(p, interval)]
    return [point for point in candidates(interval.analytic(g), interval) if _is_proved_inside(point, interval)]


def _is_proved_inside(point: Expression, interval: Interval) -> bool:
    prover = interval.oracle.prover()
    above, below = (
        {1} if end.is_infinity() else prover.signs((side * (end - point)).expand()) or REAL
        for side, end in ((-1, interval.low), (1, interval.high))
    )
    if 1 not in above or 1 not in below:
        return False
    if above != {1} or below != {1} or prover.signs(point) is None:
        raise Undecided(_VARIES)
    return True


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
