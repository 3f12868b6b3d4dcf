r"""
The frequencies at whose zeros an integral is not analytic, although it converges absolutely.

A term `g e^{i \omega \theta}` with an unbounded `\theta` is analytic in `\omega` if `g` decays like some
`e^{-\epsilon \theta}`. Otherwise the path must be turned to the side that the sign of `\omega` gives. So the integral
of `\cos(\omega x)/(1 + x^2)` has a corner at `\omega = 0`.
"""

from functools import cmp_to_key, partial

from sage.all import QQ, SR, ZZ, Expression

from sage_radint.analysis.intervals import Interval
from sage_radint.analysis.limits.expansion import Expansion, with_enough_terms
from sage_radint.analysis.limits.monomials import UNIT, Monomial, W, compare, exponential
from sage_radint.analysis.limits.series import TooFewTerms
from sage_radint.analysis.parts import distinct
from sage_radint.expressions.functions import row_of
from sage_radint.expressions.terms import ZERO, as_power, operation

#: A slower decay than this, in units of the phase, counts as none.
SLOWEST_DECAY = SR(QQ(2) ** -60)
#: The terms that are read of a special function, whose oscillation may follow its limit.
TERMS = 2


def undamped_frequencies(f: Expression, interval: Interval, side: int) -> list[Expression]:
    r"""
    Return the frequencies with which terms of ``f`` oscillate at one ``side`` of ``interval``, and decay too slowly.

    EXAMPLES::

        sage: from sage_radint.analysis.constants.oracle import Oracle
        sage: from sage_radint.definite.conditions.frequencies import Interval, undamped_frequencies
        sage: a = var("a"); tail = Interval(Oracle(x, {"a": 1/3}, {"a"}), SR(1), SR(oo))
        sage: undamped_frequencies(1/x^2 + exp(I*x)*exp(I*a*x)/x^9 + exp(-x)*cos(2*a*x), tail, 1)
        [a + 1]
    """
    oracle, found = interval.oracle, []
    order = cmp_to_key(partial(compare, oracle=oracle))
    jacobian = W if interval.end(side).is_infinity() else W**-1
    for monomial in with_enough_terms(partial(_monomials, f), interval, side):
        if monomial.phase:
            angle, frequency = max(Monomial(monomial.phase).logarithm(), key=lambda term: order(term[0]))
            if compare(monomial * jacobian * exponential(angle, SLOWEST_DECAY, ZERO), UNIT, oracle) >= 0:
                found.append(frequency)
    return distinct(found)


def _monomials(e: Expression, expansion: Expansion) -> set[Monomial]:
    """Return the leading monomials of the terms of ``e``, of which its series would hide the smaller ones."""
    if not e.has(expansion.oracle.x):
        return {UNIT}
    if operation(e) == "+":
        return {monomial for term in e.operands() for monomial in _monomials(term, expansion)}
    base, exponent = as_power(e)
    if operation(e) == "*" or (exponent in ZZ and exponent > 1):
        found = {UNIT}
        for factor in e.operands() if operation(e) == "*" else [base] * int(exponent):
            monomials = _monomials(factor, expansion)
            found = {first * second for first in found for second in monomials}
        return found
    row = row_of(e)
    if row and not row.is_elementary and expansion.ring.length < TERMS:
        raise TooFewTerms
    series = expansion.of(e)
    return {monomial for monomial, _ in series.terms} or {series.error or UNIT}
