r"""
The sign of a linear form under linear inequalities, by Fourier and Motzkin's elimination.

Coefficients are rational, and constant terms are any real numbers.
"""

from collections.abc import Sequence
from itertools import product
from typing import Any, NamedTuple

from sage.all import Expression

from sage_radint.expressions.region import Fact
from sage_radint.expressions.signs import sign
from sage_radint.expressions.terms import coefficient, summands, total

MOST_INEQUALITIES = 200


class _Inequality(NamedTuple):
    """That ``constant`` plus the symbols times their ``slopes`` is positive, or also zero unless ``is_strict``."""

    slopes: dict[str, Any]
    constant: Expression
    is_strict: bool


def linear_signs(e: Expression, facts: Sequence[Fact]) -> frozenset[int]:
    r"""
    Return the signs that the real ``e`` may have, as far as it and the ``facts`` are linear.

    EXAMPLES::

        sage: from sage_radint.analysis.constants.linear import linear_signs
        sage: from sage_radint.expressions.region import fact
        sage: a, b = var("a b")
        sage: [sorted(linear_signs(e, [fact(a >= 0), fact(a < b), fact(b < pi)])) for e in (a, b, a + b - 7, a - 1)]
        [[0, 1], [1], [-1], [-1, 0, 1]]
    """
    signs = {-1, 0, 1}
    if _inequality(e, False) is None:
        return frozenset(signs)
    known = [_inequality(sum(f.signs) * f.expression, 0 not in f.signs) for f in facts if sum(f.signs)]
    for side, is_strict in product((-1, 1), (False, True)):
        if side in signs and _is_empty([each for each in (*known, _inequality(side * e, is_strict)) if each]):
            signs -= {side} if is_strict else {side, 0}
    return frozenset(signs)


def _inequality(e: Expression, is_strict: bool) -> _Inequality | None:
    terms = [coefficient(term) for term in summands(e) if term.variables()]
    if not all(atom.is_symbol() for _, atom in terms):
        return None
    constant = total(term for term in summands(e) if not term.variables())
    return _Inequality({str(atom): slope for slope, atom in terms}, constant, is_strict)


def _is_empty(system: list[_Inequality]) -> bool:
    """Return whether the ``system`` is proved to have no solution."""
    for name in sorted({name for each in system for name in each.slopes}):
        lower, upper = ([each for each in system if side * each.slopes.get(name, 0) > 0] for side in (1, -1))
        if len(lower) * len(upper) > MOST_INEQUALITIES:
            return False
        system = [each for each in system if name not in each.slopes]
        system += [_without(name, first, second) for first, second in product(lower, upper)]
    return any(sign(each.constant) in ((-1, 0) if each.is_strict else (-1,)) for each in system)


def _without(name: str, lower: _Inequality, upper: _Inequality) -> _Inequality:
    ratio = -lower.slopes[name] / upper.slopes[name]
    slopes = {v: lower.slopes.get(v, 0) + ratio * upper.slopes.get(v, 0) for v in lower.slopes | upper.slopes}
    constant = lower.constant + ratio * upper.constant
    return _Inequality({v: slope for v, slope in slopes.items() if slope}, constant, lower.is_strict or upper.is_strict)
