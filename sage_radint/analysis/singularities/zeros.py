r"""
All zeros of a function on an interval where it is analytic.

Ball arithmetic shows most functions to have none. The others are solved in closed form if they can be. What is left
is cut at the zeros of its derivative into monotone stretches, each of which holds at most one zero.
"""

from functools import cmp_to_key
from typing import Any

from sage.all import QQ, SR, Expression, I, pi

from sage_radint.analysis.constants.algebraic import is_proved_zero, nearby_rational
from sage_radint.analysis.constants.oracle import Named, Oracle
from sage_radint.analysis.intervals import Interval
from sage_radint.analysis.limits.expansion import leading_term
from sage_radint.analysis.singularities.solving import candidates, vanishing_parts
from sage_radint.control.clock import checkpoint
from sage_radint.control.errors import Undecided
from sage_radint.expressions.balls import Ball
from sage_radint.expressions.formula import ball_field
from sage_radint.expressions.terms import ZERO, size

#: The number of balls that are tried when there is no closed form.
THOROUGH = 1500
MOST_DERIVATIVES = 4


def zeros(g: Expression, interval: Interval, order: int = 0) -> list[Expression]:
    r"""
    Return the zeros of ``g`` inside ``interval`` in increasing order, or none if it vanishes identically.

    Parameters are at their sample. ``order`` counts the derivatives that were taken to reach ``g``.

    EXAMPLES::

        sage: from sage_radint.analysis.constants.oracle import Oracle
        sage: from sage_radint.analysis.intervals import Interval
        sage: from sage_radint.analysis.singularities.zeros import zeros
        sage: interval = Interval(Oracle(x), SR(-1), SR(8))
        sage: zeros(1 - 2*cos(x), interval), zeros(x - sin(x), interval)
        ([1/3*pi, 5/3*pi, 7/3*pi], [0])
        sage: [interval.oracle.ball(point).mid().n(20) for point in zeros(x + exp(x), interval)]
        [-0.56714]
    """
    oracle = interval.oracle
    if not g.has(oracle.x) or interval.vanishes(g) or not interval.suspects(g, _is_nonzero, _budget(g)):
        return []
    g = interval.analytic(g)
    if not interval.is_bounded and not oracle.is_symbolic(g) and _is_signed(g, interval):
        return []
    if (parts := vanishing_parts(g)) is not None:
        points = [point for part in parts for point in zeros(part, interval, order)]
    else:
        try:
            points = candidates(g, interval)
        except Undecided:
            points = _by_monotonicity(g, interval, order)
    points = in_order(list(filter(interval.contains, points)), oracle)
    return [point for point in points if interval.near(g, point, lambda z: z).contains_zero()]


def crossings(g: Expression, interval: Interval) -> list[Expression]:
    r"""
    Return the points of ``interval`` at which ``g`` vanishes, or meets the negative axis without lying on it.

    EXAMPLES::

        sage: from sage_radint.analysis.constants.oracle import Oracle
        sage: from sage_radint.analysis.intervals import Interval
        sage: from sage_radint.analysis.singularities.zeros import crossings
        sage: crossings((x + I)^4, Interval(Oracle(x), SR(-5), SR(5)))
        [-1, 1]
    """
    if interval.is_real(g):
        return zeros(g, interval)
    found = []
    for stretch in interval.suspects(g, lambda z: bool(z.real() > 0) or not z.imag().contains_zero(), _budget(g)):
        found += zeros(g if interval.is_real(I * g) else interval.analytic_form("imag_part", g), stretch)
    return [point for point in found if not interval.near(g, point, lambda z: z.real()) > 0]


def in_order(points: list[Expression], oracle: Oracle) -> list[Expression]:
    r"""
    Return the real ``points`` in increasing order at the sample, each once and in its shortest form.

    EXAMPLES::

        sage: from sage_radint.analysis.constants.oracle import Oracle
        sage: from sage_radint.analysis.singularities.zeros import in_order
        sage: in_order([SR(pi), sqrt(3 + 2*sqrt(2)), 1 + sqrt(2)], Oracle(x))
        [sqrt(2) + 1, pi]
    """

    def compare(p: Expression, q: Expression) -> int:
        return oracle.sampled_sign(p - q)

    ordered: list[Expression] = []
    for point in sorted(points, key=cmp_to_key(compare)):
        if ordered and not compare(point, ordered[-1]):
            point = min(point, ordered.pop(), key=lambda p: (len(p.variables()), size(p)))
        ordered.append(point)
    return ordered


def _budget(g: Expression) -> int:
    """Return how many balls to try before a closed form, which is dearer for a long expression."""
    return min(2 * size(g), THOROUGH // 3)


def _is_signed(g: Expression, interval: Interval) -> bool:
    """Return whether the signs of the parts of ``g``, on each side of 0, show that it has no zero."""
    if g.is_polynomial(interval.oracle.x) or interval.is_symbolic:
        return False
    if not interval.contains(ZERO):
        return bool(interval.prover.sign(g))
    is_signed_at_zero = not interval.near(g, ZERO, lambda z: z).contains_zero()
    return is_signed_at_zero and all(half.prover.sign(g) for half in interval.split([ZERO]))


def _is_nonzero(z: Ball) -> bool:
    return not z.contains_zero()


def _by_monotonicity(g: Expression, interval: Interval, order: int) -> list[Expression]:
    if order >= MOST_DERIVATIVES:
        raise Undecided("The zeros of a function could not be isolated.")
    stretches = interval.suspects(g, _is_nonzero, THOROUGH)
    if stretches and not interval.is_real(g):
        g = interval.analytic_form("imag_part", g)
    found = []
    for stretch in stretches:
        turning = [] if _is_narrow_end(stretch, interval) else zeros(g.diff(interval.oracle.x), stretch, order + 1)
        found += turning
        for monotone in stretch.split(turning):
            signs = [_sign_at_end(g, monotone, side) for side in (-1, 1)]
            if signs[0] != signs[1]:
                found.append(_only_zero(signs[1] * g, monotone))
    return found


def _is_narrow_end(stretch: Interval, interval: Interval) -> bool:
    """
    Return whether ``stretch`` is so thin, and at an end of ``interval``, that the leading term there is trusted on it.

    Balls say nothing at a singular end. A pair of zeros that this hides would show in the check by quadrature.
    """
    if not interval.is_bounded or (stretch.low is not interval.low and stretch.high is not interval.high):
        return False
    return interval.oracle.sampled_sign(interval.high - interval.low - 2**30 * (stretch.high - stretch.low)) > 0


def _sign_at_end(g: Expression, interval: Interval, side: int) -> int:
    if not interval.end(side).is_infinity():
        value = interval.around_end(g, side).real()
        if not value.contains_zero():
            return 1 if value > 0 else -1
    return interval.oracle.sampled_sign(leading_term(g, interval, side)[1])


def _only_zero(g: Expression, interval: Interval) -> Expression:
    """Return the zero of ``g``, which rises through it."""
    oracle, derivative = interval.oracle, g.diff(interval.oracle.x)
    bracket = [_point_with_sign(g, interval, side) for side in (-1, 1)]

    def enclosure(precision: int) -> Ball:
        field = ball_field(2 * precision + 64)
        for _ in range(4 * precision):
            checkpoint()
            low, high = bracket
            box = field(field.base()(low).union(high))
            if (high - low) * 2**precision <= max(abs(low), abs(high), 1):
                return ball_field(precision)(box)
            middle = (low + high) / 2
            value = interval.at(g, field(middle)).real()
            newton = middle - value / interval.at(derivative, box).real()
            low, high = (low, middle) if value > 0 else (middle, high) if value < 0 else (low, high)
            if newton.is_finite():
                low, high = max(low, newton.lower().exact_rational()), min(high, newton.upper().exact_rational())
            bracket[:] = low, high
        raise Undecided("A zero could not be refined.")

    for unit in (SR(1), SR(pi)):
        multiple = nearby_rational((enclosure(96) / oracle.ball(unit)).add_error(QQ(2) ** -80), 1000)
        if multiple is not None and is_proved_zero(g.subs({oracle.x: multiple * unit}), oracle):
            return multiple * unit
    return oracle.name(Named(enclosure))


def _point_with_sign(g: Expression, interval: Interval, side: int) -> Any:
    """Return a rational point, towards one ``side`` of the interval, at which ``g`` has the sign ``side``."""
    end = interval.end(side)
    for k in range(200):
        point = interval.probe + side * (2**k - 1) if end.is_infinity() else end + (interval.probe - end) / 2**k
        number = interval.oracle.ball(point, 96 + k).real().mid().exact_rational()
        if side * interval.near(g, SR(number), lambda z: z.real()) > 0:
            return number
    raise Undecided("A zero could not be isolated.")
