r"""
The odd part of an integrand, which drops out on an interval that is symmetric about 0.
"""

from contextlib import suppress
from itertools import product

from sage.all import Expression, prod

from sage_radint.control.errors import Undecided
from sage_radint.definite.constants.identities import by_parity
from sage_radint.definite.intervals import Interval
from sage_radint.definite.limits.divergence import converges
from sage_radint.definite.singularities.partition import Partition
from sage_radint.expressions.size import size
from sage_radint.expressions.terms import ONE, ZERO, factors, operation, summands

#: The largest number of terms that an integrand is multiplied out to.
MOST_TERMS = 40


def without_odd_part(f: Expression, whole: Interval) -> Expression:
    r"""
    Return ``f``, less odd functions whose integrals over ``whole`` converge, if that is symmetric about 0.

    EXAMPLES::

        sage: from sage_radint.definite.constants.oracle import Oracle
        sage: from sage_radint.definite.symmetry import Interval, without_odd_part
        sage: whole = Interval(Oracle(x), SR(-2), SR(2))
        sage: without_odd_part((x^3*cos(x) + 1)*sqrt(4 - x^2), whole), without_odd_part(cos(x)/(1 + e^x), whole)
        (sqrt(-x^2 + 4), 1/2*cos(x))
        sage: without_odd_part(1/x + 1, whole)
        1/x + 1
    """
    oracle, ends = whole.oracle, (whole.low, whole.high)
    if not all(end.is_infinity() for end in ends) and not (whole.is_bounded and sum(ends).expand().is_trivial_zero()):
        return f
    terms = _terms(f)
    kept = [term for term in terms if not _drops_out(term, whole)]
    rest = f if len(kept) == len(terms) else sum(kept, ZERO)
    mirrored = _mirrored(rest, oracle.x)
    if mirrored.is_trivially_equal(rest) or size(rest) > 4 * MOST_TERMS:
        return rest
    top, bottom = (half.expand() for half in (rest + mirrored).numerator_denominator())
    even = (top / bottom).normalize() / 2
    return even if size(even) < size(rest) and _drops_out(rest - even, whole) else rest


def _terms(f: Expression) -> list[Expression]:
    """Return the terms of ``f``, with its outer products multiplied out."""
    if operation(f) == "+":
        return [part for term in summands(f) for part in _terms(term)]
    lists = [_terms(factor) for factor in factors(f)] if operation(f) == "*" else [[f]]
    return [prod(parts, ONE) for parts in product(*lists)] if prod(map(len, lists)) <= MOST_TERMS else [f]


def _mirrored(e: Expression, x: Expression) -> Expression:
    """Return ``e`` at ``-x``, with the signs taken out of odd and even functions."""
    if e.operator() is tuple or not e.has(x):
        return e
    if e.is_symbol():
        return -e
    operands = [_mirrored(operand, x) for operand in e.operands()]
    return by_parity(operation(e), operands[0], e.operator()) if len(operands) == 1 else e.operator()(*operands)


def _drops_out(g: Expression, whole: Interval) -> bool:
    with suppress(Undecided):
        half, mirrored = Interval(whole.oracle, ZERO, whole.high), _mirrored(g, whole.oracle.x)
        if half.vanishes(g + mirrored):
            parts = Partition(half, g, mirrored).intervals
            ends = [(part, side) for part in parts for side in (-1, 1) if part.may_be_singular(g, side)]
            return all(part.vanishes(g + mirrored) for part in parts) and all(converges(g, *end) for end in ends)
    return False
