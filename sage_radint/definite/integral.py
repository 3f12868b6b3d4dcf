r"""
A definite integral as the sum of the differences of one-sided limits of an antiderivative.
"""

from contextlib import suppress
from dataclasses import dataclass
from itertools import islice
from math import inf, isinf

from sage.all import SR, Expression, oo

from sage_radint.control.clock import checkpoint, step
from sage_radint.control.errors import Undecided
from sage_radint.definite.conditions import new_facts, sentence
from sage_radint.definite.constants.cuts import check_substitution, off_the_cuts
from sage_radint.definite.constants.naming import unnamed, with_real_names
from sage_radint.definite.constants.oracle import Oracle
from sage_radint.definite.constants.tidy import tidy
from sage_radint.definite.constants.values import Values
from sage_radint.definite.continuity.antiderivative import without_jumps
from sage_radint.definite.float_limits import on_break_point
from sage_radint.definite.intervals import Interval
from sage_radint.definite.limits.divergence import check_convergence, singular_points
from sage_radint.definite.limits.expansion import limit
from sage_radint.definite.quadrature import agrees
from sage_radint.definite.samples import samples
from sage_radint.definite.singularities.partition import BadSample, BranchCondition, Partition
from sage_radint.definite.variable import free_variable
from sage_radint.expressions.floats import Floats
from sage_radint.expressions.formula import FLOATS, UnsupportedFunction
from sage_radint.expressions.region import Region
from sage_radint.expressions.terms import ZERO

MOST_SAMPLES = 8

Total = tuple[Expression, list[BranchCondition] | None]
"""An integral, and the branch conditions that it assumes not to act, or ``None`` if the assumptions settle everything."""


@dataclass(frozen=True)
class Value:
    r"""
    The ``value`` of a definite integral, and the sentence that states its ``condition`` if it has one.

    EXAMPLES::

        sage: from sage_radint.definite import Value
        sage: Value(pi/2)
        Value(value=1/2*pi, condition=None)
    """

    value: Expression
    condition: str | None = None


def definite_integral(f: Expression, F: Expression | None, x: Expression, a: Expression, b: Expression) -> Value | None:
    r"""
    Return the integral of ``f`` from ``a`` to ``b``, or ``None`` if it could not be established.

    ``F`` is an antiderivative on principal branches, which may have jumps, or ``None`` if none is known. An integral
    that is proved to diverge raises ``ValueError``.

    EXAMPLES::

        sage: from sage_radint.definite import definite_integral
        sage: definite_integral(sqrt(2 - 2*cos(x)), -2*sqrt(2 - 2*cos(x))*cot(x/2), x, 0, 6*pi).value
        24
        sage: definite_integral(1/x^2, -1/x, x, -1, 1)
        Traceback (most recent call last):
        ...
        ValueError: the integral is divergent at x = 0
        sage: a = var("a")
        sage: definite_integral(exp(-a*x), -exp(-a*x)/a, x, 0, oo)
        Value(value=1/a, condition='The value holds if a > 0.')
    """
    given = [Floats(e) for e in (SR(f), _limit_of_integration(SR(a)), _limit_of_integration(SR(b)))]
    f, a, b = (floats.exact for floats in given)
    if a.is_trivially_equal(b):
        return Value(ZERO)
    a, b = (on_break_point(f, x, *pair) for pair in ((given[1], b), (given[2], a)))
    F = None if F is None else Floats(SR(F)).exact
    t = free_variable(x, a, b)
    found = _integral(f, F, x, a, b) if t is x else _renamed(f, F, x, t, a, b)
    coarsest = min(given, key=lambda floats: floats.precision or inf)
    return found and Value(coarsest.restore(found.value), found.condition)


def _renamed(
    f: Expression, F: Expression | None, x: Expression, t: Expression, a: Expression, b: Expression
) -> Value | None:
    """Integrate in the variable ``t``, but speak of ``x``."""
    try:
        found = _integral(f.subs({x: t}), None if F is None else F.subs({x: t}), t, a, b)
    except ValueError as divergence:
        divergence.args = (str(divergence).replace(str(t), str(x)),)
        raise
    return found and Value(found.value, found.condition and found.condition.replace(str(t), str(x)))


def _limit_of_integration(e: Expression) -> Expression:
    """Return Sage's infinity for an infinite float."""
    is_infinite = e.is_numeric() and isinstance(e.pyobject(), FLOATS) and isinf(complex(e).real)
    return SR(oo if complex(e).real > 0 else -oo) if is_infinite else e


def _integral(f: Expression, F: Expression | None, x: Expression, a: Expression, b: Expression) -> Value | None:
    first = None
    with suppress(UnsupportedFunction, Undecided):
        for oracle in islice(samples(f, F, x, a, b), MOST_SAMPLES):
            first = first or oracle
            with suppress(BadSample):
                return _at_sample(f, F, a, b, oracle)
        if F is not None and first is not None and first.sample:
            return _across_jumps(f, F, a, b, Oracle(x, first.sample, first.real))
    return None


def _across_jumps(f: Expression, F: Expression, a: Expression, b: Expression, oracle: Oracle) -> Value:
    """Integrate between limits that have break points between them at every sample."""
    a, b = (end if end.is_infinity() else Values(oracle).of(end) for end in (a, b))
    whole, orientation = _interval(a, b, oracle)
    total, assumed = _by_continuous_antiderivative(f, F, whole)
    if assumed is not None or oracle.conditions:
        raise Undecided("The integral may diverge.")
    partition = Partition(whole, only_at_sample=True)
    partition.add(f)
    return _checked(orientation * total, None, f, (a, b), partition.intervals)


def _at_sample(f: Expression, F: Expression | None, a: Expression, b: Expression, oracle: Oracle) -> Value:
    a, b = (end if end.is_infinity() else Values(oracle).of(end) for end in (a, b))
    whole, orientation = _interval(a, b, oracle)
    if not orientation:
        return Value(ZERO)
    step("finding the singular points")
    partition = singular_points(f, whole)
    intervals = partition.intervals
    if F is None:
        raise Undecided("No antiderivative is known.")
    total, assumed = _total(f, F, whole, partition)
    if facts := new_facts(whole):
        known = Oracle(oracle.x, oracle.sample, oracle.real, [*oracle.facts, *facts])
        return _at_sample(f, F, a, b, known)
    return _checked(orientation * total, sentence(assumed, oracle), f, (a, b), intervals)


def _checked(
    total: Expression,
    condition: str | None,
    f: Expression,
    limits: tuple[Expression, Expression],
    intervals: list[Interval],
) -> Value:
    """Return the tidy value, or raise ``Undecided`` unless quadrature over the ``intervals`` confirms it."""
    oracle, (a, b) = intervals[0].oracle, limits
    step("simplifying the value")
    value = tidy(with_real_names(off_the_cuts(total, oracle), oracle), oracle)
    step("checking the value by quadrature")
    if not agrees(_interval(a, b, oracle)[1] * value, f, intervals):
        raise Undecided("The value differs from quadrature.")
    check_substitution(value, oracle.sample)
    if condition is None and not oracle.named:
        _check_other_signs(value, f, a, b, oracle)
    return Value(unnamed(value, oracle), condition)


def _check_other_signs(value: Expression, f: Expression, a: Expression, b: Expression, oracle: Oracle) -> None:
    """Compare a value that has no condition with quadrature at samples of mixed signs, where that converges."""
    region = Region(oracle.sample, oracle.x)
    for point in filter(None, (region.sample(seed, mixed=True) for seed in (0, 1))):
        is_right = True
        with suppress(Undecided):
            whole, orientation = _interval(a, b, Oracle(oracle.x, point, oracle.real))
            partition = Partition(whole, only_at_sample=True)
            partition.add(f)
            is_right = agrees(orientation * value, f, partition.intervals)
        if not is_right:
            raise Undecided("The value differs from quadrature.")
        check_substitution(value, point)


def _interval(a: Expression, b: Expression, oracle: Oracle) -> tuple[Interval, int]:
    """Return the interval between the limits, and the sign of ``b - a``."""
    for end in (a, b):
        is_real = end.is_positive_infinity() or end.is_negative_infinity()
        if not is_real and (end.is_infinity() or oracle.part_sign(end, "imag")):
            raise BadSample("A limit is not real.")
    if a.is_infinity() or b.is_infinity():
        orientation, is_ordered = 1 if a.is_negative_infinity() or b.is_positive_infinity() else -1, True
    else:
        orientation, is_ordered = oracle.part_sign(b - a), oracle.known_sign(b - a) is not None
    low, high = (a, b) if orientation > 0 else (b, a)
    return Interval(oracle, low, high, is_ordered), orientation


def _total(f: Expression, F: Expression, whole: Interval, partition: Partition) -> Total:
    step("finding the jumps of the antiderivative")
    partition.add(F)
    if not partition.is_settled:
        with suppress(Undecided):
            return _by_continuous_antiderivative(f, F, whole)
        whole.oracle.conditions.clear()
    step("taking one-sided limits")
    return _sum_of_limits(f, F, partition.intervals), None if partition.is_settled else partition.assumed


def _sum_of_limits(f: Expression, F: Expression, intervals: list[Interval]) -> Expression:
    oracle = intervals[0].oracle
    limits = [_limit(f, F, interval, side) for interval in intervals for side in (-1, 1)]
    jumps = [after - before for before, after in zip(limits[1:-1:2], limits[2::2], strict=True)]
    return limits[-1] - limits[0] - sum((jump for jump in jumps if not oracle.is_zero(jump)), ZERO)


def _limit(f: Expression, F: Expression, interval: Interval, side: int) -> Expression:
    checkpoint()
    oracle, end = interval.oracle, interval.end(side)
    value = limit(F, interval, side)
    if value is None:
        check_convergence(f, F, interval, side)
        raise BadSample("The integral may diverge.")
    if not interval.is_ordered and not oracle.is_symbolic(end):
        # The other limit may lie on the other side of this one.
        other = None
        with suppress(Undecided):
            other = limit(F, Interval(oracle, *[end, end + side * SR(2) ** -40][::side]), -side)
        if other is None or not oracle.is_zero(other - value):
            oracle.sign(interval.high - interval.low)
    return value


def _by_continuous_antiderivative(f: Expression, F: Expression, whole: Interval) -> Total:
    """Work with an antiderivative that has no jumps, wherever the limits lie."""
    oracle = whole.oracle
    G, is_continuous_everywhere = without_jumps(f, F, oracle)
    if oracle.conditions:
        raise Undecided("The jumps depend on the parameters.")
    low, high = (
        Values(oracle).of(G, {oracle.x: end})
        if not end.is_infinity() and oracle.is_symbolic(end)
        else _limit(f, G, whole, side)
        for side, end in ((-1, whole.low), (1, whole.high))
    )
    if not oracle.is_finite(high - low):
        raise Undecided("The antiderivative is undefined at a limit.")
    return high - low, None if is_continuous_everywhere else []
