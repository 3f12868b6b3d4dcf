r"""
The jump of an antiderivative at one point.
"""

from contextlib import suppress
from typing import Any

from sage.all import Expression

from sage_radint.control.clock import checkpoint
from sage_radint.control.errors import Undecided
from sage_radint.definite.breaks import Partition, Switch
from sage_radint.definite.constants import Constants
from sage_radint.definite.expansion import limit
from sage_radint.definite.pieces import GENERIC, Piece
from sage_radint.definite.quadrature import agrees
from sage_radint.definite.values import Values

Rises = tuple[Expression, Expression]
"""By how much a function rises on reaching a point, and on leaving it."""


def partition_by(switches: list[Switch], piece: Piece) -> Partition:
    r"""
    Return ``piece`` cut where the ``switches`` act, or raise ``Undecided`` if the assumptions do not tell where.

    EXAMPLES::

        sage: from sage_radint.definite.breaks import Switch
        sage: from sage_radint.definite.constants import Constants
        sage: from sage_radint.definite.jumps import partition_by
        sage: from sage_radint.definite.pieces import whole_line
        sage: partition_by([Switch(x^2 - 2)], whole_line(Constants(x))).points()
        [-sqrt(2), sqrt(2)]
    """
    partition = Partition(piece)
    for switch in switches:
        partition.cut(switch)
    if partition.assumed:
        raise Undecided("The jumps depend on the parameters.")
    return partition


def neighbours(point: Expression, e: Expression, constants: Constants) -> tuple[Piece, Piece]:
    r"""
    Return pieces just before and just after ``point``, on which ``e`` is analytic at the sample.

    EXAMPLES::

        sage: from sage_radint.definite.constants import Constants
        sage: from sage_radint.definite.jumps import neighbours
        sage: [(piece.low, piece.high) for piece in neighbours(SR(0), 1/(x - 25*x^3), Constants(x))]
        [(-1/10, 0), (0, 1/10)]
    """
    partition = Partition(Piece(constants, point - GENERIC, point + GENERIC), only_at_sample=True)
    partition.add(e)
    ends = [point - GENERIC, *partition.points(), point + GENERIC]
    low = [end for end in ends if constants.part_sign(end - point) < 0][-1]
    high = next(end for end in ends if constants.part_sign(end - point) > 0)
    return Piece(constants, (low + point) / 2, point), Piece(constants, point, (point + high) / 2)


def jump(F: Expression, before: Piece, after: Piece, share: Any) -> Rises | None:
    r"""
    Return the rises of ``F`` at the point between two pieces, or ``None`` if it has no limit on one side.

    If ``F`` is undefined at the point, the first rise is this ``share`` of the jump.

    EXAMPLES::

        sage: from sage_radint.definite.constants import Constants
        sage: from sage_radint.definite.jumps import jump, neighbours
        sage: pieces = neighbours(SR(0), 1/x, Constants(x))
        sage: jump(floor(x), *pieces, 1/2), jump(arctan(1/x), *pieces, 1/2)
        ((1, 0), (1/2*pi, 1/2*pi))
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


def check_rise(f: Expression, G: Expression, before: Piece, after: Piece) -> None:
    r"""
    Raise ``Undecided`` unless the rise of ``G`` across two pieces is the integral of ``f`` by quadrature.

    EXAMPLES::

        sage: from sage_radint.definite.constants import Constants
        sage: from sage_radint.definite.jumps import check_rise, neighbours
        sage: check_rise(SR(1), x + sgn(x), *neighbours(SR(0), 1/x, Constants(x)))
        Traceback (most recent call last):
        ...
        sage_radint.control.errors.Undecided: The antiderivative differs from quadrature.
    """
    values, x = Values(before.constants), before.constants.x
    if not agrees(values.of(G, {x: after.high}) - values.of(G, {x: before.low}), f, [before, after]):
        raise Undecided("The antiderivative differs from quadrature.")
