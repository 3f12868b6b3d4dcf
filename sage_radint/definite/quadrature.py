r"""
Double exponential quadrature, the independent check on every value.

Nodes crowd towards the ends of an interval, so singularities there do no harm. The integrand is evaluated in ball
arithmetic at whatever precision a node needs.
"""

from functools import lru_cache
from typing import Any

from sage.all import QQ, ComplexField, Expression, RealField

from sage_radint.control.clock import checkpoint
from sage_radint.control.errors import Undecided
from sage_radint.definite.intervals import Interval
from sage_radint.definite.singularities.periods import period_of
from sage_radint.expressions.balls import is_finite
from sage_radint.expressions.formula import ball_field

REALS, COMPLEXES = RealField(80), ComplexField(80)
TOLERANCE, NEGLIGIBLE, TINY = REALS(1e-10), REALS(1e-14), REALS(2) ** -5000
HUGE = REALS(2) ** 2**28
PRECISIONS = (96, 384, 1536, 6144, 24576)
LEVELS, FARTHEST, MOST_PANELS = 5, 36, 600


def agrees(value: Expression, f: Expression, intervals: list[Interval]) -> bool:
    r"""
    Return whether ``value`` is the integral of ``f`` over the ``intervals``, to ten digits of the integral of `|f|`.

    EXAMPLES::

        sage: from sage_radint.definite.constants.oracle import Oracle
        sage: from sage_radint.definite.intervals import Interval
        sage: from sage_radint.definite.quadrature import agrees
        sage: intervals = [Interval(Oracle(x), SR(0), SR(oo))]
        sage: agrees(SR(pi), 1/(sqrt(x)*(1 + x)), intervals), agrees(SR(355/113), 1/(sqrt(x)*(1 + x)), intervals)
        (True, False)
    """
    total, mass = quadrature(f, intervals)
    for precision in PRECISIONS:
        ball = intervals[0].oracle.ball(value, precision)
        if is_finite(ball) and ball.rad() <= TOLERANCE * mass + TINY:
            return bool(abs(COMPLEXES(ball.mid()) - total) <= 10 * TOLERANCE * mass + 2 * TINY)
    return False


def quadrature(f: Expression, intervals: list[Interval]) -> tuple[Any, Any]:
    r"""
    Return the integrals of ``f`` and of its modulus over the ``intervals``, or raise ``Undecided``.

    EXAMPLES::

        sage: from sage_radint.definite.constants.oracle import Oracle
        sage: from sage_radint.definite.intervals import Interval
        sage: from sage_radint.definite.quadrature import quadrature
        sage: quadrature(log(x), [Interval(Oracle(x), SR(0), SR(1))])[0].n(30)
        -1.0000000
    """
    total, mass = COMPLEXES(0), REALS(0)
    for whole, repeats in (pair for interval in intervals for pair in _by_periods(f, interval)):
        waiting = [whole] if not (whole.low.is_infinity() and whole.high.is_infinity()) else _halves(whole)
        for _ in range(MOST_PANELS):
            if not waiting:
                break
            panel = waiting.pop(0)
            if (found := _panel(f, panel, mass / repeats)) is None:
                waiting += _halves(panel)
            else:
                total, mass = total + repeats * found[0], mass + repeats * found[1]
        if waiting:
            raise Undecided("Quadrature does not converge.")
    return total, mass


def _by_periods(f: Expression, interval: Interval) -> list[tuple[Interval, int]]:
    """Return intervals, each with the number of times that it counts: one period of ``f`` stands for all whole ones."""
    oracle = interval.oracle
    if not interval.is_bounded or (period := period_of(f, oracle)) is None:
        return [(interval, 1)]
    count = oracle.ball((interval.high - interval.low) / period, PRECISIONS[2]).real().lower().ceil() - 2
    if count < 2:
        return [(interval, 1)]
    start = interval.low + count * period
    return [(Interval(oracle, interval.low, interval.low + period), count), (Interval(oracle, start, interval.high), 1)]


def _halves(interval: Interval) -> list[Interval]:
    if interval.is_bounded or (interval.low.is_infinity() and interval.high.is_infinity()):
        return interval.split([interval.probe])
    side = 1 if interval.high.is_infinity() else -1
    end = interval.end(-side)
    return interval.split([end + side * (abs(interval.oracle.ball(end)).upper().ceil() + 2)])[::side]


@lru_cache(maxsize=4096)
def _node(t: Any, is_bounded: bool) -> tuple[Any, Any]:
    """Return the distance of a node from its end, in units of the length of a bounded interval, and its weight."""
    t, pi = REALS(t), REALS.pi()
    if is_bounded:
        distance = 1 / (1 + (pi * abs(t).sinh()).exp())
        return distance, pi * t.cosh() * distance * (1 - distance)
    distance = (pi / 2 * t.sinh()).exp()
    return distance, pi / 2 * t.cosh() * distance


def _panel(f: Expression, interval: Interval, known_mass: Any) -> tuple[Any, Any] | None:
    """Halve the step until two sums agree, or return ``None``."""
    oracle = interval.oracle

    @lru_cache(maxsize=len(PRECISIONS))
    def ends(precision: int) -> list[Any]:
        return [None if end.is_infinity() else oracle.ball(end, precision) for end in (interval.low, interval.high)]

    def term(t: Any, noise: Any) -> Any:
        for precision in PRECISIONS:
            field, (low, high) = ball_field(precision), ends(precision)
            distance, weight = map(field, _node(t, interval.is_bounded))
            if interval.is_bounded:
                distance, weight = distance * (high - low), weight * (high - low)
            point = high - distance if low is None or (high is not None and t > 0) else low + distance
            value = interval.at(f, point) * weight
            if value.above_abs() < field.base()(max(noise / 100, TINY)):
                return COMPLEXES(0)
            if value.above_abs() < field.base()(HUGE) and value.rad() <= max(noise, NEGLIGIBLE * abs(value.mid())):
                return COMPLEXES(value.mid())
        raise Undecided("The integrand could not be evaluated.")

    terms, reach = [term(QQ(0), known_mass * NEGLIGIBLE)], []
    for side in (-1, 1):
        for k in range(1, 2 * FARTHEST):
            noise = NEGLIGIBLE * (known_mass + sum(map(abs, terms)))
            terms.append(term(QQ((side * k, 2)), noise))
            if k >= 5 and abs(terms[-1]) <= noise:
                break
        else:
            raise Undecided("Quadrature does not converge.")
        reach.append(side * k)
    total, mass = sum(terms) / 2, sum(map(abs, terms)) / 2
    for level in range(1, LEVELS):
        checkpoint()
        noise, count = NEGLIGIBLE * (known_mass + mass), 2**level
        terms = [term(QQ((k, 2 * count)), noise) for k in range(reach[0] * count + 1, reach[1] * count, 2)]
        previous, total = total, (total + sum(terms) / count) / 2
        mass = (mass + sum(map(abs, terms)) / count) / 2
        if level > 1 and abs(total - previous) <= TOLERANCE * (mass + known_mass / 100):
            return total, mass
    return None
