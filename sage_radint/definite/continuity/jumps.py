r"""
The points at which an antiderivative jumps, if they are the same for all values of the parameters, and its jumps.

A jump that recurs is a function of the period's number `k`, and its sum over `k` is taken out with ``floor``.
"""

from collections.abc import Iterable
from contextlib import suppress
from itertools import pairwise
from typing import Any

from sage.all import SR, Expression, I, bernoulli_polynomial, ceil, exp, floor, pi, sin

from sage_radint.analysis.constants.identities import CIRCULAR
from sage_radint.analysis.constants.oracle import Oracle
from sage_radint.analysis.constants.surds import proper_factors
from sage_radint.analysis.constants.values import Values
from sage_radint.analysis.intervals import GENERIC, Interval
from sage_radint.analysis.limits.expansion import limit
from sage_radint.analysis.parts import arguments_of, rational_multiple
from sage_radint.analysis.singularities.partition import BranchCondition, Partition, acting_points
from sage_radint.analysis.singularities.periods import common_period, period_of
from sage_radint.analysis.singularities.solving import candidates, vanishing_parts
from sage_radint.analysis.singularities.zeros import in_order, zeros
from sage_radint.control.clock import checkpoint
from sage_radint.control.errors import Undecided
from sage_radint.definite.problem import WeightedInterval
from sage_radint.definite.quadrature import agrees
from sage_radint.definite.simplifier import simplified
from sage_radint.expressions.signs import REAL
from sage_radint.expressions.terms import (
    ONE,
    ZERO,
    as_power,
    factors,
    operation,
    rational,
    summands,
    total,
    without_constants,
)

_VARIES = "The jumps depend on the parameters."
Rises = tuple[Expression, Expression]
"""By how much a function rises on reaching a point, and on leaving it."""
Steps = list[tuple[Expression, Rises]]
"""The points of one period at which there is a jump, each with its rises `k` periods later."""


class UniformPartition(Partition):
    r"""
    An interval, cut where the ``branches`` act. It raises ``Undecided`` if the assumptions do not tell where that is.

    ``is_settled`` is false if a function with a cut is not proved to be real.

    EXAMPLES::

        sage: from sage_radint.analysis.constants.oracle import Oracle
        sage: from sage_radint.definite.continuity.jumps import BranchCondition, UniformPartition
        sage: from sage_radint.analysis.intervals import Interval
        sage: a = var("a")
        sage: line = Interval(Oracle(x, {"a": 2}, real={"a"}), SR(-oo), SR(oo))
        sage: UniformPartition(line, [BranchCondition(3*x - a)]).points()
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


def without_periodic_jumps(
    f: Expression, F: Expression, periodic: list[BranchCondition], oracle: Oracle
) -> tuple[Expression, bool]:
    r"""
    Return ``F`` less its jumps at the ``periodic`` branch conditions, and whether it has limits at all of them.

    EXAMPLES::

        sage: from sage_radint.analysis.singularities.partition import BranchCondition
        sage: from sage_radint.analysis.constants.oracle import Oracle
        sage: from sage_radint.definite.continuity.jumps import without_periodic_jumps
        sage: without_periodic_jumps(SR(1), arctan(tan(x)), [BranchCondition(cos(x))], Oracle(x))
        (pi*floor(x/pi + 1/2) + arctan(tan(x)), True)
    """
    x, k = oracle.x, SR.symbol("radint_period")
    period = common_period([sin(2 * pi * x / period_of(branch.function, oracle)) for branch in periodic], oracle)
    if period is None:
        raise Undecided("The jumps have no common period.")
    end = period * GENERIC / 1000
    partition = UniformPartition(Interval(oracle, end - period, end), periodic)
    indexed, shifted = oracle.with_parameter(k, 3 + GENERIC), _shifted(F, k * period, period, x)
    intervals = [interval.under(indexed) for interval in partition.intervals]
    jumps = [(before.high, jump(shifted, before, after, 1)) for before, after in pairwise(intervals)]
    steps = [(point, rises) for point, rises in jumps if rises and not all(map(indexed.is_zero, rises))]
    steps, least = _folded(steps, period, k, indexed)
    gaps = _gaps(f, steps, partition.intervals, least, indexed)
    G = F
    for point, (reaching, leaving) in steps + gaps:
        u = ((x - simplified(point, oracle)) / least).expand()
        sizes = (simplified(rise, indexed) for rise in (reaching, leaving))
        reached, left = (_antidifference(size, k) for size in sizes)
        G -= _with_steps(reached, k, floor(u) + 1) + _with_steps(left, k, ceil(u))
    for point, _ in steps:
        if all(oracle.sampled_sign(point - gap) for gap, _ in gaps):
            for turns in (-1, 2):
                check_rise(f, G, *neighbours(point + turns * least, f + F, oracle))
    return G, partition.is_settled and not gaps and all(rises for _, rises in jumps)


def _shifted(e: Expression, shift: Expression, period: Expression, x: Expression) -> Expression:
    """Return ``e`` at ``x + shift``, for a ``shift`` that is a multiple of ``period``."""
    if not e.has(x):
        return e
    if operation(e) in CIRCULAR or operation(e) == "exp":
        turn = 2 * pi * I if operation(e) == "exp" else 2 * pi
        turns = rational(e.operands()[0].diff(x) * period / turn)
        if turns and turns.is_integer():
            return e
    return x + shift if e.is_symbol() else e.operator()(*(_shifted(part, shift, period, x) for part in e.operands()))


def _folded(steps: Steps, period: Expression, k: Expression, oracle: Oracle) -> tuple[Steps, Expression]:
    """Return the same steps with their least period."""
    for parts in (n for n in range(len(steps), 1, -1) if len(steps) % n == 0):
        count, differences = len(steps) // parts, []
        for (p, first), (q, second) in zip(steps, steps[count:], strict=False):
            differences.append(q - p - period / parts)
            differences += [v - u.subs({k: k + ONE / parts}) for u, v in zip(first, second, strict=True)]
        if all(map(oracle.vanishes, differences)):
            at = {k: k / parts}
            return [(p, (u.subs(at), v.subs(at))) for p, (u, v) in steps[-count:]], period / parts
    return steps, period


def _gaps(f: Expression, steps: Steps, intervals: list[Interval], least: Expression, oracle: Oracle) -> Steps:
    """Return a step at a pole of ``f`` that keeps the imaginary parts of the ``steps`` from adding up for ever."""
    parts = Values(oracle).parts(total(sum(rises) for _, rises in steps))
    if parts is None or not oracle.is_number(parts[1]) or oracle.is_zero(parts[1]):
        return []
    poles = [interval.high for interval in intervals[:-1] if limit(f, interval, 1) is None]
    period = intervals[-1].high - intervals[0].low
    images = [poles[-1] - n * least for n in range(rational(period / least))] if poles else []
    if not images or any(all(oracle.sampled_sign(image - pole) for pole in poles) for image in images):
        return []
    return [(poles[-1], (-I * parts[1], ZERO))]


def _antidifference(rise: Expression, k: Expression) -> Expression:
    """Return `S` with `S(k + 1) - S(k)` equal to ``rise``, a sum of powers of ``k`` times exponentials in it."""
    total, rate = ZERO, SR.symbol("radint_rate")
    if any(u.has(k) for u in arguments_of(rise, ("sinh", "cosh"))):
        rise = rise.exponentialize()
    for term in summands(rise.expand()):
        degree, growth = 0, ZERO
        for factor in factors(term):
            base, exponent = as_power(factor)
            if base.is_trivially_equal(k) and exponent > 0 and exponent.is_integer():
                degree += int(exponent)
            elif factor.has(k):
                growth += (factor.diff(k) / factor).normalize()
        if growth.has(k):
            raise Undecided("The sum of the jumps has no closed form.")
        c = (term / k**degree).subs({k: 0})
        if growth.is_trivial_zero():
            total += c * bernoulli_polynomial(k, degree + 1) / (degree + 1)
        else:
            total += c * (exp(rate * k) / (exp(rate) - 1)).diff(rate, degree).subs({rate: growth})
    return total


def _with_steps(S: Expression, k: Expression, count: Expression) -> Expression:
    """Return ``S`` at ``k = count``, without a constant term."""
    steps, offset = SR.symbol("radint_steps"), rational_multiple(count)
    return without_constants(S.subs({k: steps + offset}).expand(), steps).subs({steps: count - offset})
