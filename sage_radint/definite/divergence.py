r"""
Proofs that an integral diverges at a point.
"""

from collections.abc import Callable
from contextlib import suppress
from itertools import product

from sage.all import Expression

from sage_radint.control.errors import Undecided
from sage_radint.definite.algebraic import algebraic, is_proved_zero
from sage_radint.definite.breaks import Partition, switches
from sage_radint.definite.constants import Constants
from sage_radint.definite.expansion import leading_term, limit
from sage_radint.definite.generic import is_generically_nonzero
from sage_radint.definite.monomials import UNIT, W, compare, iterated_logarithm
from sage_radint.definite.periods import period_of
from sage_radint.definite.pieces import Piece
from sage_radint.expressions.balls import is_finite
from sage_radint.expressions.terms import ZERO, subexpressions

#: The length of the stretch of an infinite interval that is searched for a pole of a periodic integrand.
WINDOW = 13


def singular_points(f: Expression, whole: Piece) -> Partition:
    r"""
    Return ``whole`` cut at the break points of ``f``. Raise ``ValueError`` if ``f`` itself shows divergence at one.

    If the points cannot all be found, those that can may still prove divergence.

    EXAMPLES::

        sage: from sage_radint.definite.constants import Constants
        sage: from sage_radint.definite.divergence import singular_points
        sage: from sage_radint.definite.pieces import Piece
        sage: singular_points(log(x), Piece(Constants(x), SR(-1), SR(1))).points()
        [0]
        sage: singular_points(x*tan(x), Piece(Constants(x), SR(0), SR(oo)))
        Traceback (most recent call last):
        ...
        ValueError: the integral is divergent at x = 1/2*pi
    """
    partition, failures = Partition(whole), []
    for switch in switches(f, whole.constants):
        try:
            partition.cut(switch)
        except Undecided as failure:
            failures.append(failure)
    if failures and not whole.is_bounded and not whole.is_symbolic:
        start = ZERO if whole.low.is_infinity() else whole.low
        start = start if whole.high.is_infinity() else whole.high - WINDOW
        with suppress(Undecided):
            singular_points(f, Piece(whole.constants, start, start + WINDOW))
    for piece, side in product(partition.pieces, (-1, 1)):
        end = piece.end(side)
        if end.is_infinity() or not is_finite(piece.at(f, piece.constants.ball(end))):
            check_convergence(f, None, piece, side)
    if failures:
        raise failures[0]
    return partition


def check_convergence(f: Expression, F: Expression | None, piece: Piece, side: int) -> None:
    r"""
    Raise ``ValueError`` if the integral of ``f`` is proved to diverge at one ``side`` of ``piece``.

    The proof is the leading term of ``f``, or that ``f`` is periodic, or that its antiderivative ``F`` has no limit.
    It may rest on no condition on the parameters, on no zero that was only seen numerically, and on no coefficient
    that may vanish on an open set of parameters.

    EXAMPLES::

        sage: from sage_radint.definite.constants import Constants
        sage: from sage_radint.definite.divergence import check_convergence
        sage: from sage_radint.definite.pieces import Piece
        sage: piece = Piece(Constants(x), SR(1), SR(oo))
        sage: check_convergence(1/(x^2*log(x)), None, piece, 1)
        sage: check_convergence(1/(x^2*log(x)), None, piece, -1)
        Traceback (most recent call last):
        ...
        ValueError: the integral is divergent at x = 1
    """
    constants = piece.constants
    claims = [
        lambda: _is_too_large(f, piece, side),
        lambda: piece.end(side).is_infinity() and _recurs(f, piece),
        lambda: F is not None and limit(F, piece, side) is None,
    ]
    if any(_is_proved(claim, constants) for claim in claims):
        raise ValueError(f"the integral is divergent at {constants.x} = {_spelled(piece.end(side), constants)}")


def _is_proved(claim: Callable[[], bool], constants: Constants) -> bool:
    saved, constants.conditions, constants.guesses, constants.nonzero = constants.conditions, [], [], []
    try:
        with suppress(Undecided):
            return (
                claim()
                and not constants.conditions
                and all(is_generically_nonzero(e, constants) for e in constants.nonzero)
                and all(is_proved_zero(e, constants) for e in constants.guesses)
            )
        return False
    finally:
        constants.conditions = saved


def _recurs(f: Expression, piece: Piece) -> bool:
    constants = piece.constants
    return period_of(f, constants) is not None and not piece.vanishes(f) and is_generically_nonzero(f, constants)


def _is_too_large(f: Expression, piece: Piece, side: int) -> bool:
    """Compare with `dw/(w \\log w \\log\\log w \\cdots)`, whose integral diverges however many logarithms it has."""
    monomial, _ = leading_term(f, piece, side)
    monomial *= W if piece.end(side).is_infinity() else W**-1
    for depth in range(1, 1 + sum(bool(part.operands()) for part in subexpressions(f))):
        monomial *= iterated_logarithm(depth)
    return not monomial.phase and compare(monomial, UNIT, piece.constants) >= 0


def _spelled(point: Expression, constants: Constants) -> str:
    if point.is_infinity() or not any(str(v) in constants.named for v in point.variables()):
        return str(point)
    number = algebraic(point, constants)
    return f"{constants.ball(point).real().mid().n(53)}..." if number is None else str(number.real())
