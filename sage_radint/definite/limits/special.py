r"""
The series of the functions that are not elementary.
"""

from typing import TYPE_CHECKING

from sage.all import SR, Expression

from sage_radint.control.errors import Undecided
from sage_radint.definite.limits.series import Series
from sage_radint.expressions.balls import is_finite
from sage_radint.expressions.terms import operation

if TYPE_CHECKING:
    from sage_radint.definite.limits.expansion import Expansion


def special_series(e: Expression, expansion: "Expansion") -> Series:
    r"""
    Return the Taylor series of the special function ``e``, if one argument varies and tends to a regular point.

    EXAMPLES::

        sage: from sage_radint.definite.constants.oracle import Oracle
        sage: from sage_radint.definite.limits.expansion import Expansion, Interval
        sage: from sage_radint.definite.limits.special import special_series
        sage: special_series(erf(2*x), Expansion(Interval(Oracle(x), SR(0), SR(1)), -1, 1)).terms[0][1]
        4/sqrt(pi)
    """
    oracle, operands = expansion.oracle, e.operands()
    varying = [k for k, u in enumerate(operands) if u.operator() is not tuple and u.has(oracle.x)]
    if len(varying) == 1:
        (k,) = varying
        large, c, h = expansion.ring.split(expansion.of(operands[k]))
        function = e.operator()(*operands[:k], oracle.x, *operands[k + 1 :])
        if not large and _is_regular(function, c, expansion):
            return expansion.taylor(function, c, h)
    raise Undecided(f"No series of {operation(e)} is known at {expansion.interval.end(expansion.side)}.")


def _is_regular(function: Expression, c: Expression, expansion: "Expansion") -> bool:
    """Return whether ``function`` and its slope are bounded and continuous around ``c``."""
    oracle = expansion.oracle
    formula, disc = oracle.formula(function), oracle.ball(c).add_error(SR(2**-40).n())
    values, slopes = formula.evaluate(oracle.values(formula, 96) | {formula.variable: disc}, 96, formula.outputs[0])
    value, slope = values[formula.outputs[0]], slopes[formula.outputs[0]]
    return is_finite(value) and is_finite(slope) and bool(value.rad() < 2**-20 * (1 + abs(value.mid())))
