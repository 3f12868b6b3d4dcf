r"""
Paths along which quadrature converges quickly.

An interval is cut where the integrand may have a narrow peak. A tail that oscillates is a sum of terms
`g e^{i\theta}`, and beyond the singular points of `g` each is taken along a ray on which it decays exponentially. The
row of a special function that oscillates gives it as such a sum.
"""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from typing import Any, NamedTuple

from sage.all import QQ, SR, Expression, I, exp, log, oo

from sage_radint.analysis.constants.identities import CIRCULAR
from sage_radint.analysis.intervals import Interval
from sage_radint.analysis.parts import distinct
from sage_radint.analysis.singularities.elimination import Elimination
from sage_radint.analysis.singularities.partition import branch_conditions
from sage_radint.analysis.singularities.zeros import in_order, zeros
from sage_radint.control.errors import Undecided
from sage_radint.definite.problem import WeightedInterval
from sage_radint.expressions.balls import Ball, is_finite
from sage_radint.expressions.functions import row_of
from sage_radint.expressions.functions.row import Harmonics
from sage_radint.expressions.terms import HALF, ZERO, Key, as_power, operation, subexpressions, summands, total

#: The change of an angle beyond which a bounded interval is taken for the difference of two tails.
LONGEST_ANGLE = 1000
#: The least exponent with which a power makes a narrow peak, as in `x^{1000} e^{-x}`.
STEEP = 20
#: A function that grows with a power of the variable outside these is taken for a logarithm, or an exponential.
SLOWEST, FASTEST = QQ((1, 18)), 200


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
        [1, 1, 2]
    """
    oracle, x = interval.oracle, interval.oracle.x
    angles = [part.operands()[-1] for part in _oscillators(f, x) if operation(part) != "exp"]
    for side in (-1, 1):
        image = _change_at_end(f, angles, interval, side)
        if image is not None:
            rest = interval.split([interval.probe])[::-side][1]
            changed = interval.analytic(f).subs({x: image}) * side * image.diff(x)
            return paths(changed, Interval(oracle, SR(1), SR(oo))) + paths(f, rest)
    ends = [end for end in (interval.low, interval.high) if not end.is_infinity()]
    height = min(max(oracle.height(e, is_exponential=False) for e in (f, *ends)), 4000)
    found, middle = [], {-1: interval.low, 1: interval.high}
    for side in (-1, 1):
        if interval.end(side).is_infinity() or (interval.is_bounded and _is_long(angles, interval)):
            middle[side], tail = _tail(f, interval, side, height)
            found += tail
    if middle[-1] is middle[1]:
        return found
    return [_along(f, Interval(oracle, middle[-1], middle[1]), height), *found]


def _along(f: Expression, interval: Interval, height: int) -> Path:
    formula = interval.oracle.formula(f)

    def function(point: Ball) -> Ball:
        precision = point.parent().precision()
        return formula.value(interval.oracle.point(formula, precision, point), precision)

    return Path(function, interval, height)


def _oscillators(f: Expression, x: Expression) -> list[Expression]:
    """Return the functions of ``x`` in ``f`` that may oscillate."""
    rows = ((part, row_of(part)) for part in subexpressions(f))
    return distinct(e for e, row in rows if row and (row.harmonics or row.name in ("sin", "cos", "exp")) and e.has(x))


def _change_at_end(f: Expression, angles: list[Expression], interval: Interval, side: int) -> Expression | None:
    """
    Return a function that takes the line beyond 1 to the part of ``interval`` beyond its probe, if that end needs one.

    It does if an angle grows faster than a power of the variable, or if ``f`` converges only by a logarithm or so.
    """
    x, end, probe = interval.oracle.x, interval.end(side), interval.probe
    if end.is_infinity():
        if any(_growth(u, interval, side, (10, 20)) > FASTEST for u in angles):
            return probe + side * log(x)
        is_slow = -SLOWEST < _growth(x * f, interval, side) < 0 and not _harmonics(f, interval, side)
        return probe + side * (exp(x) - exp(1)) if is_slow else None
    if any(interval.may_be_singular(u, side) and _growth(u, interval, side, to_end=True) > SLOWEST for u in angles):
        return end + (probe - end) / x
    if not interval.may_be_singular(f, side) or not -SLOWEST < _growth((x - end) * f, interval, side, to_end=True) < 0:
        return None
    image = end + (probe - end) * exp(1 - x)
    # Unless the end cancels from the formula, no precision would tell such points from it.
    return image if is_finite(interval.at(f.subs({x: image}), interval.oracle.ball(SR(2**20)))) else None


def _is_long(angles: list[Expression], interval: Interval) -> bool:
    """Return whether one of the ``angles`` makes many turns on the bounded ``interval``."""
    low, high = (interval.oracle.ball(end) for end in (interval.low, interval.high))
    return any(abs(interval.at(angle, high) - interval.at(angle, low)) > LONGEST_ANGLE for angle in angles)


def _tail(f: Expression, interval: Interval, side: int, height: int) -> tuple[Expression, list[Path]]:
    """Return the point at which a slowly decaying, oscillating tail starts, and its paths. Else return the end."""
    oracle, end = interval.oracle, interval.end(side)
    harmonics = _harmonics(f, interval, side)
    amplitudes = _amplitudes(interval.analytic(f), harmonics) if harmonics else {}
    if not _is_slow(amplitudes, interval, side):
        return end, []
    radius = _singular_radius(list(amplitudes.values()), interval)
    while any(_terms_cancel(key.expression, interval, side * radius) for key in harmonics):
        radius *= 2
    start = _start_of_tail(interval, side, radius)
    if start is None:
        return end, []
    growth = max(float(_growth(each.angle, interval, side).mid()) for each in harmonics.values())
    sector = max(2 * _degree(f, oracle.x), 4, round(4 * growth))
    found, rays = [], {-1: ZERO, 1: ZERO}
    for key, amplitude in amplitudes.items():
        phase = key.expression
        term = amplitude * exp(I * phase)
        if phase.has(oracle.x):
            slope = interval.near(phase.diff(oracle.x), _far(start, side, 40), lambda z: z.real())
            rays[side if slope > 0 else -side] += term
        else:
            found.append(_along(term, Interval(oracle, *[start, end][::side]), height))
    is_real = Interval(oracle, *[start, end][::side]).is_real(f)
    for turn in (1,) if is_real else (1, -1):
        for sign, origin in [(1, start)] + ([] if end.is_infinity() else [(-1, end)]):
            function = _on_ray(sign * rays[turn], interval, origin, side, QQ((turn, sector)), is_real)
            found.append(Path(function, Interval(oracle, ZERO, SR(oo)), height))
    return start, found


def _terms_cancel(function: Expression, interval: Interval, point: int) -> bool:
    """Return whether ``function`` does not yet oscillate at ``point``: its argument is below 1 plus its order."""
    *orders, argument = (abs(interval.at(u, interval.oracle.ball(SR(point)))) for u in function.operands())
    return bool(argument < 1 + sum(orders))


def _start_of_tail(interval: Interval, side: int, radius: int) -> Expression | None:
    """Return the point of ``interval`` from which it lies beyond ``radius`` towards ``side``, if it gets there."""
    inner, outer, start = interval.end(-side), interval.end(side), SR(side * radius)
    if not outer.is_infinity() and interval.oracle.sampled_sign(outer - start) != side:
        return None
    return inner if not inner.is_infinity() and interval.oracle.sampled_sign(inner - start) != -side else start


def _on_ray(
    g: Expression, interval: Interval, start: Expression, side: int, turn: Any, is_real: bool
) -> Callable[[Ball], Ball]:
    r"""
    Return ``g`` along the ray from ``start`` that is turned by `\pi` times ``turn`` from the direction ``side``.

    If the integrand ``is_real``, the conjugate is added, which stands for the opposite phases on the mirrored ray.
    """

    def function(distance: Ball) -> Ball:
        direction = distance.parent()(turn).exppii()
        origin = interval.oracle.ball(start, distance.parent().precision())
        value = interval.at(g, origin + side * direction * distance) * direction
        return value + value.conjugate() if is_real else value

    return function


def _harmonics(f: Expression, interval: Interval, side: int) -> dict[Key, Harmonics]:
    """Return those of each function in ``f`` whose angle is real and unbounded towards ``side``."""
    x, found = interval.oracle.x, {}
    far = _far(interval.end(-side), side, 40)
    for part in _oscillators(interval.analytic(f), x) if _oscillators(f, x) else ():
        *others, u = part.operands()
        row, harmonics = row_of(part), None
        if operation(part) == "exp":
            harmonics = Harmonics(u / I, {1: part})
        elif operation(part) in ("sin", "cos"):
            weight = HALF if operation(part) == "cos" else -I * HALF
            harmonics = Harmonics(u, {1: weight * exp(I * u), -1: weight.conjugate() * exp(-I * u)})
        elif row and row.harmonics and not any(order.has(x) for order in others):
            harmonics = row.harmonics(1 if interval.near(u, far, lambda z: z.real()) > 0 else -1, *others, u)
        if harmonics and _growth(harmonics.angle, interval, side) > SLOWEST:
            rate = interval.at(harmonics.angle.diff(x), interval.oracle.ball(far, 256))
            if rate.imag().contains_zero():
                found[Key(part)] = harmonics
    return found


def _amplitudes(f: Expression, harmonics: dict[Key, Harmonics]) -> dict[Key, Expression]:
    """Return the amplitude of each phase, if ``f`` is a polynomial in the functions that have these ``harmonics``."""
    images = {}
    angles: dict[Expression, Expression] = {}
    for key, each in harmonics.items():
        w = SR.symbol(f"radint_harmonic_{len(angles)}")
        images[key.expression] = total(term * exp(-k * I * each.angle) * w**k for k, term in each.terms.items())
        angles[w] = each.angle
    amplitudes: dict[Key, Expression] = {}
    for term in summands(f.subs(images).expand()):
        exponents = {w: (w * term.diff(w) / term) for w in angles}
        if not all(k.is_numeric() and k.is_integer() for k in exponents.values()):
            return {}
        phase = Key(total(k * angles[w] for w, k in exponents.items()).expand())
        amplitudes[phase] = amplitudes.get(phase, ZERO) + term.subs(dict.fromkeys(angles, 1))
    return amplitudes


def _far(start: Expression, side: int, bits: int) -> Expression:
    return side * SR(2) ** bits + (0 if start.is_infinity() else start)


def _growth(g: Expression, interval: Interval, side: int, bits: Sequence[int] = (40, 400), to_end: bool = False) -> Any:
    """Return the power with which ``g`` grows towards ``side``, or ``to_end`` there, between two distances."""
    if to_end:
        points = [interval.oracle.ball(interval.end(side) - side * QQ(2) ** -k, 512) for k in bits]
    else:
        points = [interval.oracle.ball(_far(interval.end(-side), side, k)) for k in bits]
    near, far = (interval.at(g, point) for point in points)
    return abs(far / near).log(2) / (bits[1] - bits[0])


def _is_slow(amplitudes: dict[Key, Expression], interval: Interval, side: int) -> bool:
    """Return whether an amplitude decays like a power at most."""
    point = interval.oracle.ball(_far(interval.end(-side), side, 40))
    return any(not interval.at(amplitude, point).above_abs() << 4000 < 1 for amplitude in amplitudes.values())


def _degree(f: Expression, x: Expression) -> int:
    """Return the largest degree of a polynomial under a root or a function: its argument must stay off the cuts."""
    inner = [e for e in subexpressions(f) if operation(e) not in ("", "+", "*") and e.operator() is not tuple]
    inner = [part for part in inner if as_power(part)[1] == 1 or not as_power(part)[1].is_integer()]
    arguments = [u for part in inner for u in part.operands() if u.operator() is not tuple]
    polynomials = [u for argument in arguments for u in subexpressions(argument) if u.is_polynomial(x)]
    return max((int(u.expand().degree(x)) for u in polynomials), default=1)


def _singular_radius(amplitudes: list[Expression], interval: Interval) -> int:
    """Return an integer beyond the complex algebraic singular points, by Fujiwara's bound."""
    oracle, x = interval.oracle, interval.oracle.x
    if all(not e.has(x) or not (x * e.diff(x) / e).has(x) for e in amplitudes):
        return 1  # Powers are singular only at 0, and a steep angle makes many turns on the way to 2.
    bounds = []
    for g in distinct(branch.function for e in amplitudes for branch in branch_conditions(e, oracle)):
        for coefficients in Elimination(g, oracle).polynomials_in_variable():
            *lower, leading = (abs(oracle.ball(c)) for c in coefficients)
            bounds += [2 * (c / leading).above_abs() ** QQ((1, len(lower) - k)) for k, c in enumerate(lower) if c > 0]
    if not all(bound.is_finite() for bound in bounds):
        raise Undecided("The singular points of an oscillating tail could not be bounded.")
    return 2 + int(max((bound.upper().ceil() for bound in bounds), default=0))
