r"""
Paths along which quadrature converges quickly.

An interval is cut where the integrand may have a narrow peak. A tail that oscillates is a sum of terms
`g e^{i\theta}`, and beyond the singular points of `g` each is taken along a ray on which it decays exponentially.
"""

from collections.abc import Callable, Iterator
from contextlib import suppress
from itertools import product
from typing import NamedTuple

from sage.all import QQ, SR, Expression, I, exp, oo

from sage_radint.analysis.constants.identities import CIRCULAR
from sage_radint.analysis.intervals import Interval
from sage_radint.analysis.parts import arguments_of, distinct
from sage_radint.analysis.singularities.elimination import Elimination
from sage_radint.analysis.singularities.partition import branch_conditions
from sage_radint.analysis.singularities.zeros import in_order, zeros
from sage_radint.control.errors import Undecided
from sage_radint.definite.problem import WeightedInterval
from sage_radint.expressions.balls import Ball
from sage_radint.expressions.terms import ZERO, Key, as_power, operation, subexpressions, summands, total

#: The change of an angle beyond which a bounded interval is taken for the difference of two tails.
LONGEST_ANGLE = 1000
#: The least exponent with which a power makes a narrow peak, as in `x^{1000} e^{-x}`.
STEEP = 20


class Path(NamedTuple):
    """A ``function`` of a real ball, to be integrated over ``interval``. Its numbers have up to ``height`` bits."""

    function: Callable[[Ball], Ball]
    interval: Interval
    height: int


def with_peaks_at_ends(f: Expression, pieces: list[WeightedInterval]) -> list[WeightedInterval]:
    r"""
    Return the ``pieces``, cut at the critical points of the bases and arguments in ``f`` that can be found.

    EXAMPLES::

        sage: from sage_radint.analysis.constants.oracle import Oracle
        sage: from sage_radint.definite.paths import Interval, WeightedInterval, with_peaks_at_ends
        sage: pieces = [WeightedInterval(SR(1), Interval(Oracle(x), SR(0), SR(oo)))]
        sage: [piece.interval.high for piece in with_peaks_at_ends(exp(-(x - 1000)^2), pieces)]
        [1000, +Infinity]
    """
    found = []
    for weight, interval in pieces:
        points = []
        with suppress(Undecided):
            for g in distinct(_peak_conditions(interval.analytic(f), interval.oracle.x)):
                with suppress(Undecided):
                    points += zeros(g, interval)
        found += [WeightedInterval(weight, part) for part in interval.split(in_order(points, interval.oracle))]
    return found


def _peak_conditions(f: Expression, x: Expression) -> Iterator[Expression]:
    """Yield functions that vanish at the narrow peaks and steep slopes of ``f``."""
    for part in subexpressions(f):
        name = operation(part)
        if name in ("", "+", "*") or name in CIRCULAR or part.operator() is tuple or not part.has(x):
            continue
        if name != "^" or not 0 < as_power(part)[1] < STEEP or as_power(part)[1] == 1:
            for u in (u for u in part.operands() if u.operator() is not tuple and u.has(x)):
                yield u.diff(x)
                if name not in ("^", "log"):
                    yield u
    if operation(f) == "*" and any(abs(as_power(part)[1]) >= STEEP for part in subexpressions(f)):
        yield total(k * base.diff(x) / base for base, k in map(as_power, f.operands()))


def paths(f: Expression, interval: Interval) -> list[Path]:
    r"""
    Return paths whose integrals add up to that of ``f`` over ``interval``.

    EXAMPLES::

        sage: from sage_radint.analysis.constants.oracle import Oracle
        sage: from sage_radint.definite.paths import Interval, paths
        sage: [len(paths(f, Interval(Oracle(x), SR(1), SR(oo)))) for f in (sin(x)*exp(-x), sin(x)/x, sin(x)^2/x^2)]
        [1, 3, 4]
    """
    oracle = interval.oracle
    ends = [end for end in (interval.low, interval.high) if not end.is_infinity()]
    for side in (side for side in (-1, 1) if _oscillates_at(f, interval, side)):
        near, rest = interval.split([interval.probe])[::-side]
        inverted = interval.analytic(f).subs({oracle.x: interval.end(side) - side / oracle.x}) / oracle.x**2
        return paths(inverted, Interval(oracle, 1 / (near.high - near.low), SR(oo))) + paths(f, rest)
    height = min(max(oracle.height(e, is_exponential=False) for e in (f, *ends)), 4000)

    def along(g: Expression, part: Interval) -> Path:
        return Path(lambda point: interval.at(g, point), part, height)

    waves = _waves(f, interval) if not interval.is_bounded or _is_long(f, interval) else {}
    sides = [side for side in (-1, 1) if interval.is_bounded or interval.end(side).is_infinity()]
    sides = [side for side in sides if _is_slow(waves, interval, side)]
    if not sides:
        return [along(f, interval)]
    radius, degree = _singular_radius(list(waves.values()), interval), _degree(f, oracle.x)
    starts = {side: start for side in sides if (start := _start_of_tail(interval, side, radius)) is not None}
    low, high = (starts.get(side, interval.end(side)) for side in (-1, 1))
    found = [along(f, Interval(oracle, low, high))] if low is not high else []
    for (side, start), (key, amplitude) in product(starts.items(), waves.items()):
        phase, end = key.expression, interval.end(side)
        term = amplitude * exp(I * phase)
        if not phase.has(oracle.x):
            found.append(along(term, Interval(oracle, *[start, end][::side])))
            continue
        slope = interval.near(phase.diff(oracle.x), _far(start, side, 40), lambda z: z.real())
        turn = QQ((side if slope > 0 else -side, 2 * max(degree, 2)))
        for g, origin in [(term, start)] + ([] if end.is_infinity() else [(-term, end)]):
            found.append(Path(_on_ray(g, interval, origin, side, turn), Interval(oracle, ZERO, SR(oo)), height))
    return found


def _is_long(f: Expression, interval: Interval) -> bool:
    """Return whether an angle in ``f`` makes many turns on the bounded ``interval``."""
    angles = arguments_of(f, ("sin", "cos"))
    low, high = (interval.oracle.ball(end) for end in (interval.low, interval.high))
    return any(abs(interval.at(angle, high) - interval.at(angle, low)) > LONGEST_ANGLE for angle in angles)


def _start_of_tail(interval: Interval, side: int, radius: int) -> Expression | None:
    """Return the point of ``interval`` from which it lies beyond ``radius`` towards ``side``, if it gets there."""
    inner, outer, start = interval.end(-side), interval.end(side), SR(side * radius)
    if not outer.is_infinity() and interval.oracle.sampled_sign(outer - start) != side:
        return None
    return inner if not inner.is_infinity() and interval.oracle.sampled_sign(inner - start) != -side else start


def _oscillates_at(f: Expression, interval: Interval, side: int) -> bool:
    """Return whether an angle in ``f`` grows like a power at a finite end, which is then sent to infinity."""
    end, oracle = interval.end(side), interval.oracle
    for angle in [] if end.is_infinity() else arguments_of(f, ("sin", "cos")):
        if interval.may_be_singular(angle, side):
            near, far = (interval.at(angle, oracle.ball(end - side * QQ(2) ** -bits, 1536)) for bits in (40, 400))
            if abs(far) > 2**20 * abs(near):
                return True
    return False


def _on_ray(g: Expression, interval: Interval, start: Expression, side: int, turn: object) -> Callable[[Ball], Ball]:
    r"""Return ``g`` along the ray from ``start`` that is turned by `\pi` times ``turn`` from the direction ``side``."""

    def function(distance: Ball) -> Ball:
        direction = distance.parent()(turn).exppii()
        origin = interval.oracle.ball(start, distance.parent().precision())
        return interval.at(g, origin + side * direction * distance) * direction

    return function


def _waves(f: Expression, interval: Interval) -> dict[Key, Expression]:
    """Return the amplitude of each real phase, if ``f`` is a polynomial in sines, cosines and their like."""
    x = interval.oracle.x
    if not arguments_of(f, ("sin", "cos", "exp")):
        return {}
    form, images = interval.analytic(f), {}
    angles: dict[Expression, Expression] = {}
    for part in distinct(part for part in subexpressions(form) if operation(part) in ("sin", "cos", "exp")):
        angle = part.operands()[0] / (I if operation(part) == "exp" else 1)
        if angle.has(x) and interval.is_real(angle.diff(x)) and _is_unbounded(angle, interval):
            w = SR.symbol(f"radint_wave_{len(angles)}")
            images[part] = {"sin": (w - 1 / w) / (2 * I), "cos": (w + 1 / w) / 2, "exp": w}[operation(part)]
            angles[w] = angle
    waves: dict[Key, Expression] = {}
    for term in summands(form.subs(images).expand()) if images else ():
        exponents = {w: (w * term.diff(w) / term) for w in angles}
        if not all(k.is_numeric() and k.is_integer() for k in exponents.values()):
            return {}
        phase = total(k * angles[w] for w, k in exponents.items()).expand()
        waves[Key(phase)] = waves.get(Key(phase), ZERO) + term.subs(dict.fromkeys(angles, 1))
    return waves


def _far(start: Expression, side: int, bits: int) -> Expression:
    return side * SR(2) ** bits + (0 if start.is_infinity() else start)


def _is_unbounded(angle: Expression, interval: Interval) -> bool:
    """Return whether ``angle`` grows like a power, as far as two distant points show."""
    side = 1 if interval.high.is_infinity() or interval.is_bounded else -1
    near, far = (interval.at(angle, interval.oracle.ball(_far(interval.end(-side), side, bits))) for bits in (40, 400))
    return bool(abs(far) > 2**20 * abs(near))


def _is_slow(waves: dict[Key, Expression], interval: Interval, side: int) -> bool:
    """Return whether an amplitude decays like a power at most."""
    point = interval.oracle.ball(_far(interval.end(-side), side, 40))
    return any(not interval.at(amplitude, point).above_abs() << 4000 < 1 for amplitude in waves.values())


def _degree(f: Expression, x: Expression) -> int:
    """Return the largest degree of a polynomial under a root or a function: its argument must stay off the cuts."""
    inner = [e for e in subexpressions(f) if operation(e) not in ("", "+", "*") and e.operator() is not tuple]
    arguments = [part.operands()[0] for part in inner if as_power(part)[1] == 1 or not as_power(part)[1].is_integer()]
    polynomials = [u for argument in arguments for u in subexpressions(argument) if u.is_polynomial(x)]
    return max((int(u.expand().degree(x)) for u in polynomials), default=1)


def _singular_radius(amplitudes: list[Expression], interval: Interval) -> int:
    """Return an integer beyond the complex algebraic singular points, by Fujiwara's bound."""
    oracle = interval.oracle
    bounds = []
    for g in distinct(branch.function for e in amplitudes for branch in branch_conditions(e, oracle)):
        for coefficients in Elimination(g, oracle).polynomials_in_variable():
            *lower, leading = (abs(oracle.ball(c)) for c in coefficients)
            bounds += [2 * (c / leading).above_abs() ** QQ((1, len(lower) - k)) for k, c in enumerate(lower) if c > 0]
    if not all(bound.is_finite() for bound in bounds):
        raise Undecided("The singular points of an oscillating tail could not be bounded.")
    return 2 + int(max((bound.upper().ceil() for bound in bounds), default=0))
