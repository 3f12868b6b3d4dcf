r"""
The odd part of an integrand, about the midpoint of the interval, which drops out.
"""

from contextlib import suppress
from itertools import product

from sage.all import Expression, pi, prod

from sage_radint.analysis.constants.identities import substituted
from sage_radint.analysis.intervals import Interval
from sage_radint.analysis.limits.divergence import converges
from sage_radint.analysis.parts import separated
from sage_radint.analysis.singularities.partition import Partition
from sage_radint.analysis.singularities.periods import linear_angles
from sage_radint.control.errors import Undecided
from sage_radint.expressions.size import size
from sage_radint.expressions.terms import ONE, ZERO, factors, operation, rational, summands, total

#: The largest number of terms that an integrand is multiplied out to.
MOST_TERMS = 40


def without_odd_part(f: Expression, whole: Interval) -> Expression:
    r"""
    Return ``f``, less functions that are odd about the midpoint of ``whole`` and whose integrals converge.

    EXAMPLES::

        sage: from sage_radint.analysis.constants.oracle import Oracle
        sage: from sage_radint.definite.symmetry import Interval, without_odd_part
        sage: whole = Interval(Oracle(x), SR(-2), SR(2))
        sage: without_odd_part((x^3*cos(x) + 1)*sqrt(4 - x^2), whole), without_odd_part(cos(x)/(1 + e^x), whole)
        (sqrt(-x^2 + 4), 1/2*cos(x))
        sage: without_odd_part(1/x + 1, whole)
        1/x + 1
        sage: without_odd_part(x*sqrt(sin(x)), Interval(Oracle(x), SR(0), SR(pi)))
        1/2*pi*sqrt(sin(x))
    """
    centre, x = _centre(f, whole), whole.oracle.x
    if centre is None or any(v.is_integer() for v in f.variables()):  # One sample does not show the parity of x^n.
        return f
    half = Interval(whole.oracle, centre, whole.high)
    terms = _terms(f)
    kept = [term for term in terms if not _drops_out(term, half)]
    rest = f if len(kept) == len(terms) else total(kept)
    mirrored = substituted(rest, x, 2 * centre - x)
    if mirrored.is_trivially_equal(rest) or size(rest) > 4 * MOST_TERMS:
        return rest
    top, bottom = (part.expand() for part in (rest + mirrored).numerator_denominator())
    even = (top / bottom).normalize() / 2
    is_shorter = size(separated(even, x)[1]) < size(separated(rest, x)[1])
    return even if is_shorter and _drops_out(rest - even, half) else rest


def _terms(f: Expression) -> list[Expression]:
    """Return the terms of ``f``, with its outer products multiplied out."""
    if operation(f) == "+":
        return [part for term in summands(f) for part in _terms(term)]
    lists = [_terms(factor) for factor in factors(f)] if operation(f) == "*" else [[f]]
    return [prod(parts, ONE) for parts in product(*lists)] if prod(map(len, lists)) <= MOST_TERMS else [f]


def _centre(f: Expression, whole: Interval) -> Expression | None:
    """Return the midpoint if it is 0, or if ``f`` has circular functions that a reflection in it may preserve."""
    if not whole.is_bounded:
        return ZERO if whole.low.is_infinity() and whole.high.is_infinity() else None
    centre = ((whole.low + whole.high) / 2).expand()
    is_angle = rational(centre / pi) is not None and bool(linear_angles(f, whole.oracle.x))
    return centre if centre.is_trivial_zero() or is_angle else None


def _drops_out(g: Expression, half: Interval) -> bool:
    """Return whether ``g`` is odd about the lower end of ``half``, and its integral over that converges."""
    x = half.oracle.x
    with suppress(Undecided):
        mirrored = substituted(g, x, 2 * half.low - x)
        if half.vanishes(g + mirrored):
            parts = Partition(half, g, mirrored).intervals
            ends = [(part, side) for part in parts for side in (-1, 1) if part.may_be_singular(g, side)]
            return all(part.vanishes(g + mirrored) for part in parts) and all(converges(g, *end) for end in ends)
    return False
