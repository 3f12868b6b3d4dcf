r"""
Proofs that an integral diverges at a point.
"""

from collections.abc import Callable
from contextlib import suppress
from itertools import product

from sage.all import Expression

from sage_radint.control.errors import Undecided
from sage_radint.definite.constants.algebraic import algebraic, is_proved_zero
from sage_radint.definite.constants.oracle import Oracle
from sage_radint.definite.intervals import Interval
from sage_radint.definite.limits.expansion import leading_term, limit
from sage_radint.definite.limits.generic import is_generically_nonzero
from sage_radint.definite.limits.monomials import UNIT, W, compare, iterated_logarithm
from sage_radint.definite.singularities.partition import Partition, branch_conditions
from sage_radint.definite.singularities.periods import period_of
from sage_radint.expressions.balls import is_finite
from sage_radint.expressions.terms import ZERO, subexpressions

#: The length of the stretch of an infinite interval that is searched for a pole of a periodic integrand.
WINDOW = 13


def singular_points(f: Expression, whole: Interval) -> Partition:
    r"""
    Return ``whole`` cut at the break points of ``f``. Raise ``ValueError`` if ``f`` itself shows divergence at one.

    If the points cannot all be found, those that can may still prove divergence.

    EXAMPLES::

        sage: from sage_radint.definite.constants.oracle import Oracle
        sage: from sage_radint.definite.limits.divergence import singular_points
        sage: from sage_radint.definite.intervals import Interval
        sage: singular_points(log(x), Interval(Oracle(x), SR(-1), SR(1))).points()
        [0]
        sage: singular_points(x*tan(x), Interval(Oracle(x), SR(0), SR(oo)))
        Traceback (most recent call last):
        ...
        ValueError: the integral is divergent at x = 1/2*pi
    """
    partition, failures = Partition(whole), []
    for branch in branch_conditions(f, whole.oracle):
        try:
            partition.cut(branch)
        except Undecided as failure:
            failures.append(failure)
    if failures and not whole.is_bounded and not whole.is_symbolic:
        start = ZERO if whole.low.is_infinity() else whole.low
        start = start if whole.high.is_infinity() else whole.high - WINDOW
        with suppress(Undecided):
            singular_points(f, Interval(whole.oracle, start, start + WINDOW))
    for interval, side in product(partition.intervals, (-1, 1)):
        end = interval.end(side)
        if end.is_infinity() or not is_finite(interval.at(f, interval.oracle.ball(end))):
            check_convergence(f, None, interval, side)
    if failures:
        raise failures[0]
    return partition


def check_convergence(f: Expression, F: Expression | None, interval: Interval, side: int) -> None:
    r"""
    Raise ``ValueError`` if the integral of ``f`` is proved to diverge at one ``side`` of ``interval``.

    The proof is the leading term of ``f``, or that ``f`` is periodic, or that its antiderivative ``F`` has no limit.
    It may rest on no condition on the parameters, on no zero that was only seen numerically, and on no coefficient
    that may vanish on an open set of parameters.

    EXAMPLES::

        sage: from sage_radint.definite.constants.oracle import Oracle
        sage: from sage_radint.definite.limits.divergence import check_convergence
        sage: from sage_radint.definite.intervals import Interval
        sage: interval = Interval(Oracle(x), SR(1), SR(oo))
        sage: check_convergence(1/(x^2*log(x)), None, interval, 1)
        sage: check_convergence(1/(x^2*log(x)), None, interval, -1)
        Traceback (most recent call last):
        ...
        ValueError: the integral is divergent at x = 1
    """
    oracle = interval.oracle
    claims = [
        lambda: _is_too_large(f, interval, side),
        lambda: interval.end(side).is_infinity() and _recurs(f, interval),
        lambda: F is not None and limit(F, interval, side) is None,
    ]
    if any(_is_proved(claim, oracle) for claim in claims):
        raise ValueError(f"the integral is divergent at {oracle.x} = {_spelled(interval.end(side), oracle)}")


def _is_proved(claim: Callable[[], bool], oracle: Oracle) -> bool:
    saved, oracle.conditions, oracle.guesses, oracle.nonzero = oracle.conditions, [], [], []
    try:
        with suppress(Undecided):
            return (
                claim()
                and not oracle.conditions
                and all(is_generically_nonzero(e, oracle) for e in oracle.nonzero)
                and all(is_proved_zero(e, oracle) for e in oracle.guesses)
            )
        return False
    finally:
        oracle.conditions = saved


def _recurs(f: Expression, interval: Interval) -> bool:
    oracle = interval.oracle
    return period_of(f, oracle) is not None and not interval.vanishes(f) and is_generically_nonzero(f, oracle)


def _is_too_large(f: Expression, interval: Interval, side: int) -> bool:
    """Compare with `dw/(w \\log w \\log\\log w \\cdots)`, whose integral diverges however many logarithms it has."""
    monomial, _ = leading_term(f, interval, side)
    monomial *= W if interval.end(side).is_infinity() else W**-1
    for depth in range(1, 1 + sum(bool(part.operands()) for part in subexpressions(f))):
        monomial *= iterated_logarithm(depth)
    return not monomial.phase and compare(monomial, UNIT, interval.oracle) >= 0


def _spelled(point: Expression, oracle: Oracle) -> str:
    if point.is_infinity() or not any(str(v) in oracle.named for v in point.variables()):
        return str(point)
    number = algebraic(point, oracle)
    return f"{oracle.ball(point).real().mid().n(53)}..." if number is None else str(number.real())
