r"""
Open intervals of the real line, and what can be told about a function that is analytic on one.

Such a function is real, or zero, throughout the interval if it is so at one generic point.
"""

from collections.abc import Callable, Iterator
from functools import cached_property
from itertools import pairwise
from typing import Any

from sage.all import QQ, SR, ZZ, Expression, I, RealBallField, exp, log, pi

from sage_radint.analysis.constants.identities import INVERSE
from sage_radint.analysis.constants.oracle import PRECISIONS, Oracle, sharpened
from sage_radint.analysis.constants.values import Values
from sage_radint.analysis.parts import is_atomic
from sage_radint.control.clock import checkpoint
from sage_radint.control.errors import Undecided
from sage_radint.expressions.balls import Ball, is_finite
from sage_radint.expressions.formula import ball_field
from sage_radint.expressions.functions import ANGULAR, INVERSIONS, RECIPROCAL
from sage_radint.expressions.region import Fact
from sage_radint.expressions.signs import POSITIVE, Prover
from sage_radint.expressions.terms import HALF, Key, operation, with_operands

GENERIC = QQ((480618523471, 2**40))
NOT_ANALYTIC = {"abs", "sgn", "floor", "ceil", "real_part", "imag_part", "conjugate"}


class Interval:
    r"""
    The interval from ``low`` to ``high``, which may be infinite.

    Its ends are in this order at the sample of the ``oracle``.

    EXAMPLES::

        sage: from sage_radint.analysis.constants.oracle import Oracle
        sage: from sage_radint.analysis.intervals import Interval
        sage: interval = Interval(Oracle(x), SR(-oo), SR(0))
        sage: interval.is_real(sqrt(x)), interval.vanishes(x + abs(x)), interval.analytic(abs(x) + sgn(x))
        (False, True, -x - 1)
        sage: interval.conjugate(log(x))
        -I*pi + log(-x)
    """

    def __init__(self, oracle: Oracle, low: Expression, high: Expression) -> None:
        self.oracle, self.low, self.high = oracle, low, high
        self.is_bounded = not low.is_infinity() and not high.is_infinity()

    def end(self, side: int) -> Expression:
        """Return the lower end if ``side`` is -1, and the upper end if it is 1."""
        return self.low if side < 0 else self.high

    @staticmethod
    def beside(oracle: Oracle, point: Expression, side: int) -> "Interval":
        """Return a short interval, or a far one, that has ``point`` for its end at that ``side``."""
        other = SR(side * 2**40) if point.is_infinity() else point - side * QQ(2) ** -40
        return Interval(oracle, *[other, point][::side])

    def mirrored(self, side: int) -> "Interval":
        """Return an interval on the other side of one end. The two infinities count as one point."""
        end = self.end(side)
        return Interval.beside(self.oracle, -end if end.is_infinity() else end, -side)

    def is_principal(self, side: int) -> bool:
        """Return whether an integral is a principal value at one end."""
        return bool(self.oracle.poles) and Key(self.end(side)) in self.oracle.poles

    def under(self, oracle: Oracle) -> "Interval":
        """Return the same interval with another ``oracle``."""
        return Interval(oracle, self.low, self.high)

    def contains(self, point: Expression) -> bool:
        """Return whether the real ``point`` lies inside, at the sample."""
        ends = ((-1, self.low), (1, self.high))
        return all(end.is_infinity() or self.oracle.sampled_sign(end - point) == side for side, end in ends)

    def split(self, points: list[Expression]) -> list["Interval"]:
        """Return the intervals between the increasing ``points``."""
        ends = [self.low, *points, self.high]
        return [Interval(self.oracle, *pair) for pair in pairwise(ends)] if points else [self]

    @cached_property
    def probe(self) -> Expression:
        """A generic point of the interval."""
        return self.point_at(GENERIC)

    def point_at(self, share: Any) -> Expression:
        """Return the point at a ``share`` of the way along, or at that distance from the only finite end."""
        if self.is_bounded:
            return self.low + (self.high - self.low) * share
        if self.low.is_infinity():
            return SR(share) if self.high.is_infinity() else self.high - share
        return self.low + share

    @cached_property
    def is_symbolic(self) -> bool:
        """Whether an end holds a parameter."""
        return any(self.oracle.is_symbolic(end) for end in (self.low, self.high) if not end.is_infinity())

    @cached_property
    def prover(self) -> Prover:
        """A prover that knows the variable to lie in the interval."""
        sides = [side for side in (-1, 1) if not self.end(side).is_infinity()]
        return self.oracle.prover([Fact(side * (self.end(side) - self.oracle.x), POSITIVE) for side in sides])

    def at(self, e: Expression, point: Ball) -> Ball:
        """Return the value of ``e`` on the ball ``point``."""
        formula, precision = self.oracle.formula(e), point.parent().precision()
        return formula.value(self.oracle.point(formula, precision, point), precision)

    def with_slope(self, e: Expression, point: Ball) -> tuple[Ball, Ball]:
        """Return the values of ``e`` and of its derivative on the ball ``point``."""
        formula, precision = self.oracle.formula(e), point.parent().precision()
        (output,) = formula.outputs
        values, slopes = formula.evaluate(self.oracle.point(formula, precision, point), precision, output)
        return values[output], slopes[output]

    def around_end(self, e: Expression, side: int) -> Ball:
        """Return the value of ``e`` on a small disc around the finite end at ``side``."""
        return self.at(e, self.oracle.ball(self.end(side)).add_error(QQ(2) ** -80))

    def near(self, e: Expression, point: Expression, part: Callable[[Ball], Any]) -> Any:
        """Return ``part`` of the value of ``e`` at ``point``, precise enough to tell it from zero."""
        oracle = self.oracle

        def height() -> int:
            return max(oracle.height(point), oracle.height(e, oracle.ball(point)))

        return sharpened(lambda precision: part(self.at(e, oracle.ball(point, precision))), height)

    def may_be_singular(self, e: Expression, side: int) -> bool:
        """Return whether the end at ``side`` is infinite, or ``e`` is not seen to be bounded around it."""
        return self.end(side).is_infinity() or not is_finite(self.around_end(e, side))

    def is_real(self, e: Expression) -> bool:
        """Return whether ``e`` is real on the interval, at the sample."""
        return bool(self.near(e, self.probe, lambda z: z.imag()).contains_zero())

    def vanishes(self, e: Expression) -> bool:
        """Return whether ``e`` is zero on the interval, at the sample."""
        return bool(self.near(e, self.probe, lambda z: z).contains_zero())

    def is_negative(self, e: Expression) -> bool:
        """Return whether ``e``, which has no zero, is negative on the interval."""
        return self.is_real(e) and bool(self.near(e, self.probe, lambda z: z.real()) < 0)

    def is_positive_constant(self, e: Expression) -> bool:
        """Return whether ``e`` is free of the variable, and positive at the sample."""
        return not e.has(self.oracle.x) and self.oracle.is_real(e) and self.oracle.sampled_sign(e) > 0

    def hull(self) -> tuple[Any, Any]:
        """Return rationals just below and just above a bounded interval."""
        low, high = (self.oracle.ball(end).real() for end in (self.low, self.high))
        return low.lower().exact_rational(), high.upper().exact_rational()

    def suspects(self, e: Expression, is_clear: Callable[[Ball], bool], budget: int) -> list["Interval"]:
        """Return intervals outside which ``is_clear`` holds for ``e``, by bisecting into ``budget`` balls at most."""
        if not self.is_bounded:
            return [self]
        start, stop = self.hull()
        boxes = [(start, stop)]
        for _ in range(min(budget // 4 + 2, 48)):
            checkpoint()
            budget -= len(boxes)
            enclosures = (self._enclosures(e, a, b, start < a and b < stop) for a, b in boxes)
            boxes = [box for box, balls in zip(boxes, enclosures, strict=True) if not any(map(is_clear, balls))]
            if not boxes or 2 * len(boxes) > budget:
                break
            boxes = [half for a, b in boxes for cut in [a + (b - a) * GENERIC] for half in ((a, cut), (cut, b))]
        runs: list[list[Any]] = []
        for a, b in boxes:
            if runs and runs[-1][1] == a:
                runs[-1][1] = b
            else:
                runs.append([a, b])
        ends = {start: self.low, stop: self.high}
        return [Interval(self.oracle, ends.get(a, SR(a)), ends.get(b, SR(b))) for a, b in runs]

    def _enclosures(self, e: Expression, low: Any, high: Any, is_inner: bool) -> Iterator[Ball]:
        """Yield a plain enclosure of ``e`` between two rationals, and then one by the mean value theorem."""
        box = real_ball(low, high)
        value, slope = self.with_slope(e, box)
        yield value
        if is_inner:
            middle = box.parent()((low + high) / 2)
            yield self.at(e, middle) + slope * (box - middle)

    def analytic(self, e: Expression) -> Expression:
        """Return ``e`` on this interval, without functions such as ``abs`` that have no complex derivative."""
        form = self._analytic(e)
        if not form.is_trivially_equal(e) and not self.vanishes(form - e):
            raise Undecided("Sage rewrote an expression across a cut.")
        return form

    def analytic_form(self, name: str, u: Expression) -> Expression:
        """Return the function ``name`` of ``u`` on this interval, for the functions that are not analytic."""
        if name not in NOT_ANALYTIC:
            raise Undecided(f"The function {name} is not supported.")
        if name in ("floor", "ceil"):
            side, value = 1 if name == "floor" else -1, u.subs({self.oracle.x: self.probe})
            return SR(side * self.oracle.floor(side * value))
        if name in ("abs", "sgn") and self.is_real(u):
            sign = 0 if self.vanishes(u) else -1 if self.is_negative(u) else 1
            return sign * u if name == "abs" else SR(sign)
        v = self.conjugate(u)
        if name in ("abs", "sgn"):
            return (u * v) ** HALF if name == "abs" else u * (u * v) ** -HALF
        return v if name == "conjugate" else (u + v) / 2 if name == "real_part" else (u - v) / (2 * I)

    def conjugate(self, e: Expression) -> Expression:
        """Return the complex conjugate of ``e`` on this interval, as an analytic function."""
        form = self._conjugate(self._analytic(e))
        if not self.is_real(form + e) or not self.is_real(I * (form - e)):
            raise Undecided("Sage rewrote an expression across a cut.")
        return form

    def _analytic(self, e: Expression) -> Expression:
        name = operation(e)
        if is_atomic(e) or not e.has(self.oracle.x):
            return e
        given = e.operands()
        operands = [self._analytic(operand) for operand in given]
        if name in NOT_ANALYTIC:
            return self.analytic_form(name, operands[0])
        if name in RECIPROCAL:
            return getattr(1 / operands[0], RECIPROCAL[name])()
        if name == "real_nth_root":
            sign = -1 if ZZ(operands[1]) % 2 and self.is_negative(operands[0]) else 1
            return sign * (sign * operands[0]) ** (1 / operands[1])
        return with_operands(e, given, operands)

    def _conjugate(self, e: Expression) -> Expression:
        name, operands = operation(e), e.operands()
        if self.is_real(e):
            return e
        if e.is_numeric():
            return e.conjugate()
        if name == "^":
            base, exponent = operands[0], self._conjugate(operands[1])
            if not exponent.is_integer() and self.is_negative(base):
                phase = -2 * I * pi * exponent
                turn = exp(phase) if phase.has(self.oracle.x) else Values(self.oracle).apply("exp", phase)
                return base**exponent * turn
            return self._conjugate(base) ** exponent
        if name == "log" and self.is_negative(operands[0]):
            return log(-operands[0]) - I * pi
        if name in INVERSE:
            return self._conjugate(INVERSIONS[name].logarithmic(operands[0], log, lambda u: u**HALF))
        if name in ("+", "*", "exp", "log", *ANGULAR):
            return e.operator()(*map(self._conjugate, operands))
        if e.has(self.oracle.x):
            raise Undecided(f"The function {name} is not supported here.")
        return self.oracle.conjugate(e)


def real_ball(low: Any, high: Any) -> Ball:
    r"""
    Return a real ball that holds the interval between two rationals.

    EXAMPLES::

        sage: from sage_radint.analysis.intervals import real_ball
        sage: real_ball(1, 2).contains_zero(), real_ball(-1, 2).contains_zero()
        (False, True)
    """
    field = RealBallField(PRECISIONS[0])
    return ball_field(PRECISIONS[0])(field(low).union(field(high)))
