r"""
Double exponential quadrature: the independent check on every value, and the number where there is no closed form.

Nodes crowd towards the ends of a panel, so singularities there do no harm. The integrand is evaluated in ball
arithmetic at whatever precision a node needs. Sums are balls too, whose exponents cannot overflow.
"""

from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import lru_cache
from itertools import accumulate
from math import ceil, cosh
from typing import Any

from sage.all import QQ, RR, SR, ZZ, Expression, RealBallField

from sage_radint.analysis.constants.identities import substituted
from sage_radint.analysis.constants.oracle import radius
from sage_radint.analysis.intervals import Interval
from sage_radint.control.clock import checkpoint
from sage_radint.control.errors import Undecided
from sage_radint.definite.paths import Path, paths, with_peaks_at_ends
from sage_radint.definite.problem import WeightedInterval
from sage_radint.expressions.balls import Ball, is_finite
from sage_radint.expressions.formula import ball_field

#: The bits to which a value is checked, and the bits below those at which a term is negligible.
CHECKED, GUARD = 34, 12
#: The multiples of the working precision that are tried at a node.
MULTIPLES = (1, 4, 16, 64, 256)
#: The halvings of the step after which a panel is split, at the precision of a check, and the most panels.
LEVELS, MOST_PANELS = 5, 600
_DIVERGES = "Quadrature does not converge."


def agrees(value: Expression, f: Expression, pieces: list[WeightedInterval]) -> bool:
    r"""
    Return whether ``value`` is the integral of ``f`` over the ``pieces``, to nine digits of the integral of `|f|`.

    EXAMPLES::

        sage: from sage_radint.analysis.constants.oracle import Oracle
        sage: from sage_radint.definite.quadrature import Interval, WeightedInterval, agrees
        sage: pieces = [WeightedInterval(SR(1), Interval(Oracle(x), SR(0), SR(oo)))]
        sage: agrees(SR(pi), 1/(sqrt(x)*(1 + x)), pieces), agrees(SR(355/113), 1/(sqrt(x)*(1 + x)), pieces)
        (True, False)
    """
    oracle = pieces[0].interval.oracle

    def is_near(estimate: Ball) -> bool:
        allowed = estimate.real().rad_as_ball()
        for multiple in MULTIPLES:
            ball = oracle.ball(value, 96 * multiple)
            if is_finite(ball) and (radius(ball) <= allowed or allowed.is_zero()):
                return bool(ball.overlaps(estimate.add_error(8 * allowed)))
        return False

    with suppress(Undecided):
        if is_near(quadrature(f, pieces, CHECKED)):
            return True
    return is_near(quadrature(f, with_peaks_at_ends(f, pieces), CHECKED))


def quadrature(f: Expression, pieces: list[WeightedInterval], bits: int) -> Ball:
    r"""
    Return the integral of ``f`` over the ``pieces``, with `2^{-bits}` times that of `|f|` as its estimated radius.

    EXAMPLES::

        sage: from sage_radint.analysis.constants.oracle import Oracle
        sage: from sage_radint.definite.quadrature import Interval, WeightedInterval, quadrature
        sage: quadrature(log(x), [WeightedInterval(SR(1), Interval(Oracle(x), SR(0), SR(1)))], 100).real()
        [-1.00000000000000000000000000000 +/- ...e-31]
    """
    field = ball_field(bits + 62)
    total, mass = field.zero(), field.base().zero()
    for g, weight, interval in _folded(f, pieces):
        count = interval.oracle.ball(weight, field.precision())
        for path in paths(g, interval):
            part, part_mass = _along(path, bits, mass / abs(count))
            total, mass = total + count * part, mass + abs(count) * part_mass
    return total.squash().add_error(mass.above_abs() >> bits)


def _folded(f: Expression, pieces: list[WeightedInterval]) -> Iterator[tuple[Expression, Expression, Interval]]:
    """Yield integrands with their pieces. At the pole of a principal value, the right side is folded onto the left."""
    oracle = pieces[0].interval.oracle
    if not oracle.poles:
        yield from ((f, *piece) for piece in pieces)
        return
    ends = [oracle.ball(end).real().mid() for _, p in pieces for end in (p.low, p.high) if not end.is_infinity()]
    gap = min([1, *(abs(b - a) for a, b in zip(ends, ends[1:], strict=False) if abs(b - a) > 2**-60)])
    near, far = QQ(2) ** (RR(gap).log2().floor() - 2), ZZ(RR(max(map(abs, [1, *ends]))).ceil() + 2)
    for weight, interval in pieces:
        inner = [interval.low, interval.high]
        for k, side in enumerate((-1, 1)):
            if interval.is_principal(side):
                inner[k] = SR(side * far) if inner[k].is_infinity() else inner[k] - side * near
        yield f, weight, Interval(oracle, *inner)
        if interval.is_principal(1):
            image = -oracle.x if interval.high.is_infinity() else 2 * interval.high - oracle.x
            if not (fold := f + substituted(f, oracle.x, image)).is_trivial_zero():
                yield fold, weight, Interval(oracle, inner[1], interval.high)


def _along(path: Path, bits: int, known_mass: Any) -> tuple[Ball, Any]:
    """Return the integrals of the function and of its modulus along ``path``, splitting panels as needed."""
    whole, total, mass = path.interval, 0, 0
    is_line = whole.low.is_infinity() and whole.high.is_infinity()
    waiting = whole.split([whole.probe]) if is_line else [whole]
    for _ in range(MOST_PANELS):
        panel = _Panel(path, waiting.pop(0), bits, known_mass + mass)
        if panel.converges():
            total, mass = total + panel.total, mass + panel.mass
        else:
            waiting += panel.parts()
        if not waiting:
            return total, mass
    raise Undecided(_DIVERGES)


@lru_cache(maxsize=16384)
def _node(position: float, is_bounded: bool, precision: int) -> tuple[Any, Any]:
    """Return the distance of a node from its end, in units of the length of a bounded panel, and its weight."""
    field = RealBallField(precision + 2 * ceil(abs(position)))
    t, pi = field(position), field.pi()
    if is_bounded:
        distance = 1 / (1 + (pi * abs(t).sinh()).exp())
        return distance.squash(), (pi * t.cosh() * distance * (1 - distance)).squash()
    distance = (pi / 2 * t.sinh()).exp()
    return distance.squash(), (pi / 2 * t.cosh() * distance).squash()


@lru_cache(maxsize=16384)
def _complex_node(t: float, is_bounded: bool, precision: int, working: int) -> tuple[Ball, ...]:
    return tuple(map(ball_field(working), _node(t, is_bounded, precision)))


class _Panel:
    """The trapezoidal sums on one ``interval`` of a ``path``. Errors are measured against ``known_mass`` too."""

    def __init__(self, path: Path, interval: Interval, bits: int, known_mass: Any) -> None:
        self.path, self.interval, self.bits, self.precision = path, interval, bits, bits + 62
        self.known_mass = RealBallField(self.precision)(known_mass)
        self._farthest_scale = 0.0
        self.terms: dict[float, Ball] = {}
        self.total, self.mass = ball_field(self.precision).zero(), self.known_mass * 0
        self._ends: Callable[[int], list[Any]] = lru_cache(maxsize=len(MULTIPLES))(self._end_balls)

    def converges(self) -> bool:
        """Halve the step until two sums agree."""
        self._add(0.0, 1)
        first, last = self._reach(-1), self._reach(1)
        # Far out, neighbouring nodes differ by many orders of magnitude, and two coarse sums may both miss a peak.
        least = max(2, int(cosh(self._farthest_scale) / 5).bit_length())
        for level in range(1, max(least + 2, LEVELS + 2 * ((self.bits - 1) // CHECKED).bit_length())):
            checkpoint()
            previous, count = self.total, 2**level
            self.total, self.mass = self.total / 2, self.mass / 2
            for k in range(first * count + 1, last * count, 2):
                self._add(k / (2 * count), level + 1)
            error = abs((self.total - previous).squash())
            if level >= least and (error.is_zero() or error << self.bits < self.mass + self.known_mass / 100):
                return True
        return False

    def parts(self) -> list[Interval]:
        """Return the two halves, and cut also where the median of the mass is if that is near an end."""
        interval, nodes = self.interval, sorted(self.terms)
        masses = accumulate(abs(self.terms[t]) for t in nodes)
        half = sum(map(abs, self.terms.values())) / 2
        median = next((t for t, mass in zip(nodes, masses, strict=True) if not mass < half), 0.0)
        distance = _node(median, interval.is_bounded, self.precision)[0]
        is_lopsided = 1 < abs(median) < 7
        gap = QQ(2) ** distance.log(2).mid().round() if is_lopsided else None
        if interval.is_bounded:
            length = interval.high - interval.low
            extra = [] if gap is None else [interval.low + gap * length if median < 0 else interval.high - gap * length]
            return interval.split([*extra, interval.probe] if median < 0 else [interval.probe, *extra])
        side = 1 if interval.high.is_infinity() else -1
        end = interval.end(-side)
        gaps = {abs(interval.oracle.ball(end)).upper().ceil() + 2, *([] if gap is None else [gap])}
        return interval.split([end + side * SR(g) for g in sorted(gaps)][::side])[::side]

    def _end_balls(self, precision: int) -> list[Any]:
        """Return the two ends and the length, each unless it is infinite."""
        ends = (self.interval.low, self.interval.high)
        low, high = (None if end.is_infinity() else self.interval.oracle.ball(end, precision) for end in ends)
        return [low, high, None if low is None or high is None else high - low]

    def _noise(self) -> Any:
        return (self.known_mass + self.mass).squash() >> (self.bits + GUARD)

    def _reach(self, side: int) -> int:
        """
        Walk out in half steps, and return how many of them matter.

        The walk passes every scale that the numbers in the integral suggest. Up to there, what lies between two nodes
        matters if the larger value times the larger distance does.
        """
        reach, depth = 4, 2 * self.path.height + 16
        for k in range(1, 2 * self.bits + 8):
            t, before = side * k / 2, side * (k - 1) / 2
            self._add(t, 1)
            distance, previous = (_node(s, self.interval.is_bounded, self.precision)[0] for s in (t, before))
            is_within = bool(abs(previous.log(2)) < depth)
            bound = abs(self.terms[t])
            if is_within and distance > previous:
                bound = abs(self.terms[before]) * distance / previous
            elif is_within:
                bound *= previous / distance
            if bound > self._noise() or abs(self.terms[t]) > self._noise():
                reach = max(k, reach)
                self._farthest_scale = max(self._farthest_scale, k / 2 if is_within else 0)
            elif k > 4 and not is_within:
                return side * min(reach + 1, k)
        raise Undecided(_DIVERGES)

    def _add(self, t: float, level: int) -> None:
        """Add the term at the node ``t``, where the step is `2^{-level}`."""
        self.terms[t] = term = self._term(t)
        self.total, self.mass = self.total + (term >> level), self.mass + (abs(term) >> level)

    def _term(self, t: float) -> Ball:
        for multiple in MULTIPLES:
            precision = multiple * self.precision
            (low, high, length), is_bounded = self._ends(precision), self.interval.is_bounded
            distance, weight = _complex_node(t, is_bounded, self.precision, precision)
            if is_bounded:
                distance, weight = distance * length, weight * length
            point = high - distance if low is None or (high is not None and t > 0) else low + distance
            value = self.path.function(point) * weight
            if is_finite(value) and (value.accuracy() > self.bits + GUARD or radius(value) < self._noise()):
                return ball_field(self.precision)(value).squash()
            if multiple > 4 and value.contains_zero() and radius(value) << (precision // 2) < 1:
                return ball_field(self.precision).zero()
        raise Undecided("The integrand could not be evaluated for quadrature.")
