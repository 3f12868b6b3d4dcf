r"""
Hypergeometric series that a theorem sums: those with rational terms, and those of Gauss, Kummer, Dixon and their kin.
"""

from collections.abc import Callable, Iterator
from itertools import combinations, permutations, product

from sage.all import SR, Expression, gamma, prod

from sage_radint.analysis.limits.local import rising
from sage_radint.definite.methods.mellin.laurent import laurent_coefficient
from sage_radint.expressions.terms import HALF, ONE, ZERO, Key, integer, nonpositive_integer, rational, total
from sage_radint.families.polylog.lerch import lerch

#: The most linear factors in a rational term.
MOST_FACTORS = 24
_STEP = SR.symbol("radint_index")
Series = Callable[[list[Expression], list[Expression]], Expression]


def summed(above: list[Expression], below: list[Expression], y: Expression, series: Series) -> Expression | None:
    r"""
    Return the sum of the series in ``y``, or ``None``. ``series`` gives others in ``y`` from their parameters.

    EXAMPLES::

        sage: from sage_radint.definite.methods.mellin.sums import summed
        sage: summed([SR(1/2), SR(1/2)], [SR(2)], SR(1), None), summed([SR(1)]*3, [SR(2)]*2, SR(-1), None)
        (4/pi, 1/12*pi^2)
    """
    if len(above) != len(below) + 1:
        return None
    point = rational(y)
    for top, bottom in _theorems(above, below, point) if point in (1, -1, HALF) else ():
        if not any(map(nonpositive_integer, top)):
            return ZERO if any(map(nonpositive_integer, bottom)) else _gammas(top) / _gammas(bottom)
    if point in (1, -1) or len(above) > 2:
        value = _with_rational_terms(above, below, y)
        if value is not None:
            return value
    pairs = [(j, k, integer(a - b)) for (j, a), (k, b) in product(enumerate(above), enumerate(below))]
    for j, _, gap in pairs if point in (1, -1) else ():
        if gap in range(1, 5) and integer(above[j]) != 1:  # The term has the factor a - 1 + n.
            lowered = [*above[:j], above[j] - 1, *above[j + 1 :]]
            slope = y * prod(lowered) / prod(below) * series([p + 1 for p in lowered], [q + 1 for q in below])
            return series(lowered, below) + slope / lowered[j]
    for (j, k, _), (i, m, _) in combinations([pair for pair in pairs if pair[2] == -1], 2) if point == 1 else ():
        a, b = above[j], above[i]
        if k != m and integer(a - b) != 0:  # The term has the factor 1/((a + n)(b + n)).
            first, second = (
                series(above[:p] + above[p + 1 :], below[:q] + below[q + 1 :]) for p, q in ((i, m), (j, k))
            )
            return (b * first - a * second) / (b - a)
    return None


def _gammas(arguments: list[Expression]) -> Expression:
    return prod((gamma(SR(p).expand()) for p in arguments), ONE)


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
            elif _vanish(a + b - 1, d + e - 2 * c - 1):  # Whipple
                yield [d / 2, (d + 1) / 2, e / 2, (e + 1) / 2], [(p + q) / 2 for p in (a, b) for q in (d, e)]


def _with_rational_terms(above: list[Expression], below: list[Expression], y: Expression) -> Expression | None:
    """Sum the partial fractions of the term, if its parameters pair off at whole distances."""
    term, others, poles = ONE, [*below, ONE], []
    for a in above:
        near = [(abs(n), k, n) for k, b in enumerate(others) if (n := integer(b - a)) is not None]
        if not near or min(near)[0] > MOST_FACTORS:
            return None
        _, k, n = min(near)
        del others[k]
        term *= rising(a, n) / rising(a + _STEP, n)
        poles += [(a + j).expand() for j in range(n)]
    if integer(total(below) + 1 - total(above)) <= (integer(y) == 1):
        return None
    value = ZERO
    for key in dict.fromkeys(map(Key, poles)):
        near_pole = term.subs({_STEP: _STEP - key.expression})
        for order in range(1, 1 + sum(Key(pole) == key for pole in poles)):
            part = lerch(y, SR(order), key.expression)
            if part is None:
                return None
            value += laurent_coefficient(near_pole, _STEP, -order) * part
    return value
