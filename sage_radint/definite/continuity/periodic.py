r"""
Jumps that recur with a period.

Such a jump is a function of the period's number `k`, and its sum over `k` is taken out with ``floor`` and ``ceil``.
"""

from itertools import pairwise

from sage.all import SR, Expression, I, bernoulli_polynomial, ceil, exp, floor, pi, sin

from sage_radint.analysis.constants.identities import CIRCULAR
from sage_radint.analysis.constants.oracle import Oracle
from sage_radint.analysis.constants.values import Values
from sage_radint.analysis.intervals import GENERIC, Interval
from sage_radint.analysis.limits.expansion import limit
from sage_radint.analysis.parts import arguments_of, rational_multiple
from sage_radint.analysis.singularities.partition import BranchCondition
from sage_radint.analysis.singularities.periods import common_period, period_of
from sage_radint.control.errors import Undecided
from sage_radint.definite.continuity.jumps import Rises, UniformPartition, check_rise, jump, neighbours
from sage_radint.definite.simplifier import simplified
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

Steps = list[tuple[Expression, Rises]]
"""The points of one period at which there is a jump, each with its rises `k` periods later."""


def without_periodic_jumps(
    f: Expression, F: Expression, periodic: list[BranchCondition], oracle: Oracle
) -> tuple[Expression, bool]:
    r"""
    Return ``F`` less its jumps at the ``periodic`` branch conditions, and whether it has limits at all of them.

    EXAMPLES::

        sage: from sage_radint.analysis.singularities.partition import BranchCondition
        sage: from sage_radint.analysis.constants.oracle import Oracle
        sage: from sage_radint.definite.continuity.periodic import without_periodic_jumps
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
