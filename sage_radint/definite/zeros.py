r"""
All zeros of a function on an interval where it is analytic.

Ball arithmetic shows most functions to have none. The others are solved in closed form if they can be. What is left
is cut at the zeros of its derivative into monotone stretches, each of which holds at most one zero.
"""

from functools import cmp_to_key
from typing import Any

from sage.all import QQ, SR, Expression, I, pi

from sage_radint.control.clock import checkpoint
from sage_radint.control.errors import Undecided
from sage_radint.definite.algebraic import is_proved_zero, nearby_rational
from sage_radint.definite.constants import Constants, Named
from sage_radint.definite.expansion import leading_term
from sage_radint.definite.pieces import Piece
from sage_radint.definite.solving import candidates, vanishing_parts
from sage_radint.expressions.balls import Ball
from sage_radint.expressions.formula import ball_field
from sage_radint.expressions.terms import size

#: The number of balls that are tried when there is no closed form.
THOROUGH = 1500
MOST_DERIVATIVES = 4


def zeros(g: Expression, piece: Piece, order: int = 0) -> list[Expression]:
    r"""
    Return the zeros of ``g`` inside ``piece`` in increasing order, or none if it vanishes identically.

    Parameters are at their sample. ``order`` counts the derivatives that were taken to reach ``g``.

    EXAMPLES::

        sage: from sage_radint.definite.constants import Constants
        sage: from sage_radint.definite.pieces import Piece
        sage: from sage_radint.definite.zeros import zeros
        sage: piece = Piece(Constants(x), SR(-1), SR(8))
        sage: zeros(1 - 2*cos(x), piece), zeros(x - sin(x), piece)
        ([1/3*pi, 5/3*pi, 7/3*pi], [0])
        sage: [piece.constants.ball(point).mid().n(20) for point in zeros(x + exp(x), piece)]
        [-0.56714]
    """
    constants = piece.constants
    if not g.has(constants.x) or piece.vanishes(g) or not piece.suspects(g, _is_nonzero, _budget(g)):
        return []
    g = piece.analytic(g)
    if (parts := vanishing_parts(g)) is not None:
        points = [point for part in parts for point in zeros(part, piece, order)]
    else:
        try:
            points = candidates(g, piece)
        except Undecided:
            points = _by_monotonicity(g, piece, order)
    points = in_order([point for point in points if _is_inside(point, piece)], constants)
    return [point for point in points if piece.near(g, point, lambda z: z).contains_zero()]


def crossings(g: Expression, piece: Piece) -> list[Expression]:
    r"""
    Return the points of ``piece`` at which ``g`` vanishes, or meets the negative axis without lying on it.

    EXAMPLES::

        sage: from sage_radint.definite.constants import Constants
        sage: from sage_radint.definite.pieces import Piece
        sage: from sage_radint.definite.zeros import crossings
        sage: crossings((x + I)^4, Piece(Constants(x), SR(-5), SR(5)))
        [-1, 1]
    """
    if piece.is_real(g):
        return zeros(g, piece)
    found = []
    for stretch in piece.suspects(g, lambda z: bool(z.real() > 0) or not z.imag().contains_zero(), _budget(g)):
        found += zeros(g if piece.is_real(I * g) else _imaginary_part(g, piece), stretch)
    return [point for point in found if not piece.near(g, point, lambda z: z.real()) > 0]


def in_order(points: list[Expression], constants: Constants) -> list[Expression]:
    r"""
    Return the real ``points`` in increasing order at the sample, each once and in its shortest form.

    EXAMPLES::

        sage: from sage_radint.definite.constants import Constants
        sage: from sage_radint.definite.zeros import in_order
        sage: in_order([SR(pi), sqrt(3 + 2*sqrt(2)), 1 + sqrt(2)], Constants(x))
        [sqrt(2) + 1, pi]
    """

    def compare(p: Expression, q: Expression) -> int:
        return constants.part_sign(p - q)

    ordered: list[Expression] = []
    for point in sorted(points, key=cmp_to_key(compare)):
        if ordered and not compare(point, ordered[-1]):
            point = min(point, ordered.pop(), key=lambda p: (len(p.variables()), size(p)))
        ordered.append(point)
    return ordered


def _budget(g: Expression) -> int:
    """Return how many balls to try before a closed form, which is dearer for a long expression."""
    return min(int(2 * size(g)), THOROUGH // 3)


def _is_nonzero(z: Ball) -> bool:
    return not z.contains_zero()


def _is_inside(point: Expression, piece: Piece) -> bool:
    ends = [(side, piece.end(side)) for side in (-1, 1)]
    return all(end.is_infinity() or piece.constants.part_sign(end - point) == side for side, end in ends)


def _imaginary_part(g: Expression, piece: Piece) -> Expression:
    return (g - piece.conjugate(g)) / (2 * I)


def _by_monotonicity(g: Expression, piece: Piece, order: int) -> list[Expression]:
    if order >= MOST_DERIVATIVES:
        raise Undecided("The zeros of a function could not be isolated.")
    stretches = piece.suspects(g, _is_nonzero, THOROUGH)
    if stretches and not piece.is_real(g):
        g = _imaginary_part(g, piece)
    found = []
    for stretch in stretches:
        turning = [] if _is_sliver(stretch, piece) else zeros(g.diff(piece.constants.x), stretch, order + 1)
        found += turning
        for monotone in stretch.split(turning):
            signs = [_sign_at_end(g, monotone, side) for side in (-1, 1)]
            if signs[0] != signs[1]:
                found.append(_only_zero(signs[1] * g, monotone))
    return found


def _is_sliver(stretch: Piece, piece: Piece) -> bool:
    """
    Return whether ``stretch`` is so thin, and at an end of ``piece``, that the leading term there is trusted on it.

    Balls say nothing at a singular end. A pair of zeros that this hides would show in the check by quadrature.
    """
    if not piece.is_bounded or (stretch.low is not piece.low and stretch.high is not piece.high):
        return False
    return piece.constants.part_sign(piece.high - piece.low - 2**30 * (stretch.high - stretch.low)) > 0


def _sign_at_end(g: Expression, piece: Piece, side: int) -> int:
    if not piece.end(side).is_infinity():
        value = piece.at(g, piece.constants.ball(piece.end(side)).add_error(QQ(2) ** -80)).real()
        if not value.contains_zero():
            return 1 if value > 0 else -1
    return piece.constants.part_sign(leading_term(g, piece, side)[1])


def _only_zero(g: Expression, piece: Piece) -> Expression:
    """Return the zero of ``g``, which rises through it."""
    constants, derivative = piece.constants, g.diff(piece.constants.x)
    bracket = [_point_with_sign(g, piece, side) for side in (-1, 1)]

    def enclosure(precision: int) -> Ball:
        field = ball_field(2 * precision + 64)
        for _ in range(4 * precision):
            checkpoint()
            low, high = bracket
            box = field(field.base()(low).union(high))
            if (high - low) * 2**precision <= max(abs(low), abs(high), 1):
                return ball_field(precision)(box)
            middle = (low + high) / 2
            value = piece.at(g, field(middle)).real()
            newton = middle - value / piece.at(derivative, box).real()
            low, high = (low, middle) if value > 0 else (middle, high) if value < 0 else (low, high)
            if newton.is_finite():
                low, high = max(low, newton.lower().exact_rational()), min(high, newton.upper().exact_rational())
            bracket[:] = low, high
        raise Undecided("A zero could not be refined.")

    for unit in (SR(1), SR(pi)):
        multiple = nearby_rational((enclosure(96) / constants.ball(unit)).add_error(QQ(2) ** -80), 1000)
        if multiple is not None and is_proved_zero(g.subs({constants.x: multiple * unit}), constants):
            return multiple * unit
    return constants.name(Named(enclosure))


def _point_with_sign(g: Expression, piece: Piece, side: int) -> Any:
    """Return a rational point, towards one ``side`` of the piece, at which ``g`` has the sign ``side``."""
    end = piece.end(side)
    for k in range(200):
        point = piece.probe + side * (2**k - 1) if end.is_infinity() else end + (piece.probe - end) / 2**k
        number = piece.constants.ball(point, 96 + k).real().mid().exact_rational()
        if side * piece.near(g, SR(number), lambda z: z.real()) > 0:
            return number
    raise Undecided("A zero could not be isolated.")
