r"""
Hypergeometric series that a theorem sums: those with rational terms, and those of Gauss, Kummer, Dixon and their kin.
"""

from collections.abc import Iterator
from itertools import permutations, product

from sage.all import SR, Expression, factorial, gamma, prod

from sage_radint.analysis.constants.oracle import Oracle
from sage_radint.analysis.limits.local import reciprocal_gamma, rising
from sage_radint.analysis.parts import with_rule
from sage_radint.analysis.rules.rule import Rule
from sage_radint.expressions.terms import HALF, ONE, ZERO, Key, integer, nonpositive_integer, rational, total
from sage_radint.families.polylog.rows import lerch

#: The most linear factors in a rational term.
MOST_FACTORS = 24
_STEP = SR.symbol("radint_index")


def summed(above: list[Expression], below: list[Expression], y: Expression) -> Expression | None:
    r"""
    Return the sum of the series in ``y``, or ``None``.

    EXAMPLES::

        sage: from sage_radint.families.hypergeometric.identities import summed
        sage: summed([SR(1/2), SR(1/2)], [SR(2)], SR(1)), summed([SR(1)]*3, [SR(2)]*2, SR(-1))
        (4/pi, 1/12*pi^2)
    """
    if len(above) != len(below) + 1:
        return None
    point = rational(y)
    for top, bottom in _theorems(above, below, point) if point in (1, -1, HALF) else ():
        if not any(map(nonpositive_integer, top)):
            return prod(gamma(SR(p)) for p in top) * prod(reciprocal_gamma(SR(p), 0) for p in bottom)
    return _with_rational_terms(above, below, y) if point in (1, -1) or len(above) > 2 else None


def with_summed_series(value: Expression, oracle: Oracle) -> Expression:
    r"""
    Return ``value`` with the sum for each of its series at `\pm 1` that a theorem sums.

    EXAMPLES::

        sage: from sage_radint.families.hypergeometric.identities import Oracle, with_summed_series
        sage: with_summed_series(hypergeometric([1, 1], [2], -1), Oracle(x))
        log(2)
    """

    def rule(above: Expression, below: Expression, y: Expression) -> Expression | None:
        return summed(above.operands(), below.operands(), y) if integer(y) in (1, -1) else None

    return with_rule(value, "hypergeometric", rule)


def _vanish(*expressions: Expression) -> bool:
    return all(integer(e) == 0 for e in expressions)


def _theorems(above: list[Expression], below: list[Expression], y: object) -> Iterator[tuple[list, list]]:
    """Yield the arguments of the gamma functions in the numerator and the denominator of the sum."""
    if len(above) == 1 and y == 1:
        yield [], [0]
    elif len(above) == 2:
        (c,) = below
        for a, b in permutations(above):
            if y == 1:  # Gauss
                yield [c, c - a - b], [c - a, c - b]
            elif y == -1 and _vanish(1 + a - b - c):  # Kummer
                yield [c, 1 + a / 2], [1 + a, c - a / 2]
            elif y == HALF and _vanish(a + b + 1 - 2 * c):  # Gauss's second
                yield [HALF, c], [(a + 1) / 2, (b + 1) / 2]
            elif y == HALF and _vanish(a + b - 1):  # Bailey
                yield [c / 2, (c + 1) / 2], [(c + a) / 2, (c + b) / 2]
    elif len(above) == 3 and y == 1:
        for (a, b, c), (d, e) in product(permutations(above), permutations(below)):
            if _vanish(1 + a - b - d, 1 + a - c - e):  # Dixon
                yield [1 + a / 2, d, e, d - a / 2 - c], [1 + a, d - a / 2, e - a / 2, d - c]
            elif _vanish(a + b + 1 - 2 * d, 2 * c - e):  # Watson
                yield [HALF, c + HALF, d, c - d + 1], [(a + 1) / 2, (b + 1) / 2, c + (1 - a) / 2, c + (1 - b) / 2]


def _with_rational_terms(above: list[Expression], below: list[Expression], y: Expression) -> Expression | None:
    """Sum the partial fractions of the term, if its parameters pair off at whole distances."""
    numerator, others, poles = ONE, [*below, ONE], []
    for a in above:
        near = [(abs(n), k, n) for k, b in enumerate(others) if (n := integer(b - a)) is not None]
        if not near or min(near)[0] > MOST_FACTORS:
            return None
        _, k, n = min(near)
        del others[k]
        numerator *= rising(a, n) / rising(a + _STEP, min(n, 0))
        poles += [(a + j).expand() for j in range(n)]
    if integer(total(below) + 1 - total(above)) <= (integer(y) == 1):
        return None
    value = ZERO
    for key in dict.fromkeys(map(Key, poles)):
        multiplicity = sum(Key(pole) == key for pole in poles)
        regular = numerator / prod(pole + _STEP for pole in poles if Key(pole) != key)
        for k in range(multiplicity):
            part = lerch(y, SR(multiplicity - k), key.expression)
            if part is None:
                return None
            value += regular.diff(_STEP, k).subs({_STEP: -key.expression}) / factorial(k) * part
    return value


IDENTITIES = (Rule(with_summed_series, ["hypergeometric"]),)
