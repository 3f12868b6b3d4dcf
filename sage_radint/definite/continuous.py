r"""
Antiderivatives without jumps.

A single jump is taken out with ``sgn``. A jump that recurs with a period is a function of the period's number `k`,
and its sum over `k` is taken out with ``floor``.
"""

from contextlib import suppress
from itertools import pairwise
from typing import Any

from sage.all import SR, Expression, bernoulli_polynomial, ceil, exp, floor, gcd, pi, sgn

from sage_radint.control.clock import checkpoint, step
from sage_radint.control.errors import Undecided
from sage_radint.symbolic.floats import Floats
from sage_radint.symbolic.formula import Formula, UnsupportedFunction
from sage_radint.symbolic.region import Region

from .breaks import Partition, Switch, switches
from .constants import Constants
from .expansion import limit
from .identities import CIRCULAR
from .pieces import GENERIC, Piece, whole_line
from .quadrature import agrees
from .terms import HALF, ONE, ZERO, as_power, factors, head, rational, subexpressions, summands
from .tidy import tidy
from .values import Values


def continuous_antiderivative(f: Expression, F: Expression, x: Expression) -> Expression | None:
    r"""
    Return the antiderivative ``F`` of ``f``, less its jumps along the real line.

    Return ``None`` if they could not all be found, or depend on signs that the assumptions leave open.

    EXAMPLES::

        sage: from sage_radint.definite import continuous_antiderivative
        sage: continuous_antiderivative(1/(x^2 + 1), -arctan(1/x), x)
        1/2*pi*sgn(x) - arctan(1/x)
        sage: continuous_antiderivative(abs(sin(x)), -cos(x)*sgn(sin(x)), x)
        -cos(x)*sgn(sin(x)) + ceil(x/pi) + floor(x/pi)
    """
    f, F = Floats(SR(f)).exact, Floats(SR(F)).exact
    with suppress(Undecided, UnsupportedFunction):
        sample = Region(Formula(x, f, F).parameters, x).sample(0)
        if sample is not None:
            constants = Constants(x, sample)
            G, _ = without_jumps(f, F, constants)
            return None if constants.conditions else G
    return None


def without_jumps(f: Expression, F: Expression, constants: Constants) -> tuple[Expression, bool]:
    r"""
    Return ``F`` less its jumps, and whether that is continuous on the whole line. Raise ``Undecided`` on failure.

    EXAMPLES::

        sage: from sage_radint.definite.constants import Constants
        sage: from sage_radint.definite.continuous import without_jumps
        sage: without_jumps(1/x^2, -1/x, Constants(x))
        (-1/x, False)
    """
    step("finding the jumps of the antiderivative")
    x, found = constants.x, switches(F, constants)
    periodic = [switch for switch in found if _period(switch.function, constants) is not None]
    G, is_continuous = F, True
    if periodic:
        G, is_continuous = _without_periodic_jumps(f, F, periodic, constants)
    points = _partition(whole_line(constants), [switch for switch in found if switch not in periodic]).points()
    for point in points:
        before, after = _neighbours(point, f + G, constants)
        if (jump := _jump(G, before, after, HALF)) is None:
            is_continuous = False
        elif not constants.is_zero(total := jump[0] + jump[1]) or not constants.is_zero(jump[0]):
            s = sgn(x - tidy(point, constants))
            G += tidy((jump[1] - jump[0]) / 2, constants) * (1 - s**2) - tidy(total / 2, constants) * s
            _check(f, G, before, after)
    return G, is_continuous


def _partition(piece: Piece, found: list[Switch]) -> Partition:
    partition = Partition(piece)
    for switch in found:
        partition.cut(switch)
    if partition.assumed:
        raise Undecided("The jumps depend on the parameters.")
    return partition


def _neighbours(point: Expression, e: Expression, constants: Constants) -> tuple[Piece, Piece]:
    """Return pieces just before and just after ``point``, on which ``e`` is analytic at the sample."""
    partition = Partition(Piece(constants, point - GENERIC, point + GENERIC), only_at_sample=True)
    partition.add(e)
    ends = [point - GENERIC, *partition.points(), point + GENERIC]
    low = [end for end in ends if constants.part_sign(end - point) < 0][-1]
    high = next(end for end in ends if constants.part_sign(end - point) > 0)
    return Piece(constants, (low + point) / 2, point), Piece(constants, point, (point + high) / 2)


def _jump(F: Expression, before: Piece, after: Piece, share: Any) -> tuple[Expression, Expression] | None:
    """
    Return by how much ``F`` rises on reaching a point and on leaving it, or ``None`` if it has no limit there.

    If ``F`` is undefined at the point, the first is this ``share`` of the jump.
    """
    checkpoint()
    constants, point = before.constants, before.high
    left, right = limit(F, before, 1), limit(F, after, -1)
    if left is None or right is None:
        return None
    middle = None
    with suppress(Undecided, ValueError, ZeroDivisionError):  # Sage's ways to say that F is undefined at the point.
        middle = Values(constants).of(F, {constants.x: point})
    if middle is None or middle.is_infinity() or not constants.is_finite(middle):
        middle = left + share * (right - left)
    return middle - left, right - middle


def _check(f: Expression, G: Expression, before: Piece, after: Piece) -> None:
    """Compare the rise of ``G`` across a point with quadrature."""
    values, x = Values(before.constants), before.constants.x
    if not agrees(values.of(G, {x: after.high}) - values.of(G, {x: before.low}), f, [before, after]):
        raise Undecided("The antiderivative differs from quadrature.")


def _angles(e: Expression, x: Expression) -> list[Expression]:
    """Return the outermost circular functions in ``e`` whose arguments are linear in ``x``."""
    if head(e) in CIRCULAR and e.has(x) and not e.operands()[0].diff(x).has(x):
        return [e]
    return [angle for operand in e.operands() for angle in _angles(operand, x)]


def _period(e: Expression, constants: Constants) -> Expression | None:
    """Return a period of ``e``, if the variable occurs in it only through circular functions that have one."""
    x = constants.x
    angles = _angles(e, x)
    if not angles or e.subs({angle: SR.symbol(f"radint_angle_{k}") for k, angle in enumerate(angles)}).has(x):
        return None
    slopes = [angle.operands()[0].diff(x) for angle in angles]
    ratios = [rational(slope / slopes[0]) for slope in slopes]
    if None in ratios or not (sign := constants.known_sign(slopes[0])):
        return None
    return 2 * pi / (sign * slopes[0] * gcd(ratios))


def _without_periodic_jumps(
    f: Expression, F: Expression, periodic: list[Switch], constants: Constants
) -> tuple[Expression, bool]:
    x, k = constants.x, SR.symbol("radint_period")
    angles = [angle for switch in periodic for angle in _angles(switch.function, x)]
    period = _period(sum((angle * SR.symbol(f"radint_weight_{n}") for n, angle in enumerate(angles)), ZERO), constants)
    if period is None:
        raise Undecided("The jumps have no common period.")
    start = -period * GENERIC / 1000
    pieces = _partition(Piece(constants, start, start + period), periodic).pieces
    indexed = Constants(x, constants.sample | {str(k): 3 + GENERIC}, {*constants.real, str(k)}, constants.facts)
    indexed.named, indexed.conditions = constants.named, constants.conditions
    shifted = _shifted(F, k * period, period, x)
    jumps = []
    for before, after in pairwise(pieces):
        first, second = (Piece(indexed, piece.low, piece.high) for piece in (before, after))
        jumps.append((before.high, _jump(shifted, first, second, 1)))
    G = F
    steps = [(point, jump) for point, jump in jumps if jump and not all(map(indexed.is_zero, jump))]
    steps, period = _folded(steps, period, k, indexed)
    for point, (reaching, leaving) in steps:
        u = ((x - tidy(point, constants)) / period).expand()
        reached, left = (_antidifference(tidy(rise, indexed), k) for rise in (reaching, leaving))
        G -= _with_steps(reached, k, floor(u) + 1) + _with_steps(left, k, ceil(u))
    for point, _ in steps:
        for turns in (-2, 1):
            _check(f, G, *_neighbours(point + turns * period, f + F, constants))
    return G, all(jump for _, jump in jumps)


def _shifted(e: Expression, shift: Expression, period: Expression, x: Expression) -> Expression:
    """Return ``e`` at ``x + shift``, for a ``shift`` that is a multiple of ``period``."""
    if not e.has(x):
        return e
    if head(e) in CIRCULAR and (turns := rational(e.operands()[0].diff(x) * period / (2 * pi))) and turns.is_integer():
        return e
    return x + shift if e.is_symbol() else e.operator()(*(_shifted(part, shift, period, x) for part in e.operands()))


Steps = list[tuple[Expression, tuple[Expression, Expression]]]


def _folded(steps: Steps, period: Expression, k: Expression, constants: Constants) -> tuple[Steps, Expression]:
    """Return the same steps with the least period."""
    for parts in range(len(steps), 1, -1):
        count, rest = divmod(len(steps), parts)
        differences = [
            difference
            for (p, first), (q, second) in zip(steps, steps[count:], strict=False)
            for difference in (
                q - p - period / parts,
                *(v - u.subs({k: k + ONE / parts}) for u, v in zip(first, second, strict=True)),
            )
        ]
        if not rest and not any(constants.part_sign(d) or constants.part_sign(d, "imag") for d in differences):
            return [
                (p, (u.subs({k: k / parts}), v.subs({k: k / parts}))) for p, (u, v) in steps[:count]
            ], period / parts
    return steps, period


def _antidifference(rise: Expression, k: Expression) -> Expression:
    """Return `S` with `S(k + 1) - S(k)` equal to ``rise``, a sum of powers of ``k`` times exponentials in it."""
    total, rate = ZERO, SR.symbol("radint_rate")
    for term in summands(rise.exponentialize().expand() if _has_hyperbolic(rise, k) else rise.expand()):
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


def _has_hyperbolic(e: Expression, k: Expression) -> bool:
    return any(head(part) in ("sinh", "cosh") and part.has(k) for part in subexpressions(e))


def _with_steps(total: Expression, k: Expression, count: Expression) -> Expression:
    """Return ``total`` at ``k = count``, without a constant term."""
    steps = SR.symbol("radint_steps")
    offset = sum((term for term in summands(count) if term.is_numeric()), ZERO)
    terms = summands(total.subs({k: steps + offset}).expand())
    return sum((term for term in terms if term.has(steps)), ZERO).subs({steps: count - offset})
