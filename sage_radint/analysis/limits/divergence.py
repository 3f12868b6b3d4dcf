r"""
Whether an integral converges at a point, and proofs that it does not.
"""

from collections.abc import Callable

from sage.all import Expression

from sage_radint.analysis.constants.algebraic import is_proved_zero
from sage_radint.analysis.intervals import Interval
from sage_radint.analysis.limits.expansion import Expansion, limit, with_enough_terms
from sage_radint.analysis.limits.generic import is_generically_nonzero
from sage_radint.analysis.limits.monomials import UNIT, Monomial, W, compare, iterated_logarithm
from sage_radint.analysis.limits.series import TooFewTerms
from sage_radint.analysis.singularities.periods import period_of
from sage_radint.control.errors import Undecided
from sage_radint.expressions.terms import subexpressions


class Divergent(ValueError):
    """The integral is proved to diverge, at the point that the message names."""


def converges(f: Expression, interval: Interval, side: int) -> bool:
    r"""
    Return whether the integral of ``f`` converges at one ``side`` of ``interval``, term by term of its series.

    The oracle records the conditions on the parameters that this rests on.

    EXAMPLES::

        sage: from sage_radint.analysis.constants.oracle import Oracle
        sage: from sage_radint.analysis.limits.divergence import Interval, converges
        sage: tail = Interval(Oracle(x), SR(1), SR(oo))
        sage: [converges(f, tail, 1) for f in (sin(x)/sqrt(x), sin(x)^2/x, cos(x^2), x*cos(x))]
        [True, False, True, False]
    """
    oracle, measure = interval.oracle, _measure(f, interval, side)

    def is_integrable(monomial: Monomial) -> bool:
        return compare(monomial * measure, UNIT, oracle) < 0

    def term_converges(monomial: Monomial) -> bool:
        if (wave := monomial.fastest_phase(oracle)) is None:
            return is_integrable(monomial)
        phase, frequency = wave
        if not oracle.known_sign(frequency) and compare(monomial * measure, UNIT, oracle.copy()) < 0:
            return is_integrable(monomial)
        oracle.sign(frequency)
        # By parts, the integral has the size of the term over the derivative of its phase.
        return compare(monomial * _jacobian(interval, side) * phase**-1, UNIT, oracle) < 0

    def read(expansion: Expansion) -> bool:
        series = expansion.of(f)
        if not all(term_converges(monomial) for monomial, _ in series.terms):
            return False
        if series.error is not None and not is_integrable(series.error):
            raise TooFewTerms
        return True

    return with_enough_terms(read, interval, side)


def is_proved_divergent(f: Expression, F: Expression | None, interval: Interval, side: int) -> bool:
    r"""
    Return whether the integral of ``f`` is proved to diverge at one ``side`` of ``interval``.

    The proof is the series of ``f``, or that ``f`` is periodic, or that its antiderivative ``F`` has no limit. It may
    rest on no condition on the parameters, on no zero that was only seen numerically, and on no coefficient that may
    vanish on an open set of parameters.

    EXAMPLES::

        sage: from sage_radint.analysis.constants.oracle import Oracle
        sage: from sage_radint.analysis.limits.divergence import Interval, is_proved_divergent
        sage: [is_proved_divergent(1/(x^2*log(x)), None, Interval(Oracle(x), SR(1), SR(oo)), side) for side in (-1, 1)]
        [True, False]
    """
    claims = [
        lambda near: not converges(f, near, side),
        lambda near: near.end(side).is_infinity() and _recurs(f, near),
        lambda near: F is not None and limit(F, near, side) is None,
    ]
    return any(_is_proved(claim, interval) for claim in claims)


def _is_proved(claim: Callable[[Interval], bool], interval: Interval) -> bool:
    oracle = interval.oracle.copy()
    try:
        return (
            claim(interval.under(oracle))
            and not oracle.conditions
            and all(is_generically_nonzero(e, oracle) for e in list(oracle.nonzero))
            and all(is_proved_zero(e, oracle) for e in list(oracle.guesses))
        )
    except Undecided:
        return False


def _recurs(f: Expression, interval: Interval) -> bool:
    oracle = interval.oracle
    return period_of(f, oracle) is not None and not interval.vanishes(f) and is_generically_nonzero(f, oracle)


def _jacobian(interval: Interval, side: int) -> Monomial:
    """Return the size of `dx` in units of `dw/w`."""
    return W if interval.end(side).is_infinity() else W**-1


def _measure(f: Expression, interval: Interval, side: int) -> Monomial:
    r"""Return `dx` in units of `dw/(w \log w \log\log w \cdots)`, which diverges however many logarithms it has."""
    measure = _jacobian(interval, side)
    for depth in range(1, 1 + min(sum(bool(part.operands()) for part in subexpressions(f)), 21)):
        measure *= iterated_logarithm(depth)
    return measure
