r"""
Rewriting by the identities of the circular and hyperbolic functions, which the table of functions holds.
"""

from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

import sage.all
from sage.all import ZZ, Expression, pi

from sage_radint.analysis.constants.surds import normal
from sage_radint.analysis.parts import rational_multiple
from sage_radint.expressions.functions import ANGULAR, INVERSIONS, RECIPROCAL, lookup
from sage_radint.expressions.terms import as_power, coefficient, operation, subexpressions, with_operands

CIRCULAR = {name for name, angular in ANGULAR.items() if not angular.is_hyperbolic}
HYPERBOLIC = ANGULAR.keys() - CIRCULAR
#: The circular functions that a half turn negates. It leaves the others as they are.
ANTIPERIODIC = {name for name in CIRCULAR if (ANGULAR[name].sine + ANGULAR[name].cosine) % 2}
#: The six inverse functions that are no function of a reciprocal, each with the function that it inverts.
INVERSE = {name: inversion.of for name, inversion in INVERSIONS.items() if name != "log" and name not in RECIPROCAL}


def parity(name: str) -> int:
    r"""
    Return 1 if the function ``name`` is even, -1 if it is odd, and otherwise 0.

    EXAMPLES::

        sage: from sage_radint.analysis.constants.identities import parity
        sage: parity("cos"), parity("arctan"), parity("exp"), parity("g")
        (1, -1, 0, 0)
    """
    row = lookup(name)
    return row.parity if row else 0


def by_parity(name: str, u: Expression, function: Any) -> Expression:
    r"""
    Return the ``function`` called ``name`` of ``u``, without a minus sign inside if it is odd or even.

    EXAMPLES::

        sage: from sage_radint.analysis.constants.identities import by_parity
        sage: by_parity("cos", -x, cos), by_parity("tan", -2*x, tan)
        (cos(x), -tan(2*x))
    """
    leading = u.operands()[0] if operation(u) == "+" else u
    if parity(name) and coefficient(leading)[0] < 0:
        return parity(name) * function(-u)
    return function(u)


def substituted(e: Expression, x: Expression, image: Expression) -> Expression:
    r"""
    Return ``e`` with ``image`` for ``x``, and with signs and quarter turns taken out of the functions.

    EXAMPLES::

        sage: from sage_radint.analysis.constants.identities import substituted
        sage: substituted(abs(cos(x))*tan(x), x, pi - x), substituted(sin(x), x, pi/2 - x)
        (-abs(cos(x))*tan(x), cos(x))
    """
    if e.operator() is tuple or not e.has(x):
        return e
    if e.is_symbol():
        return image
    name, operands = operation(e), [substituted(operand, x, image) for operand in e.operands()]
    if len(operands) > 1:
        return e.operator()(*operands)
    u = operands[0].expand() if name in CIRCULAR else operands[0]
    quarters = 2 * rational_multiple(u, pi) if name in CIRCULAR else 0
    if not quarters or quarters not in ZZ:
        return by_parity(name, u, e.operator())
    u -= quarters * pi / 2
    if quarters % 2 == 0:
        return (-1 if quarters % 4 and name in ANTIPERIODIC else 1) * by_parity(name, u, e.operator())
    cosine, sine = by_parity("cos", u, sage.all.cos), by_parity("sin", u, sage.all.sin)
    return quotient(name, *((-sine, cosine) if quarters % 4 == 1 else (sine, -cosine)))


def quotient(name: str, cosine: Any, sine: Any) -> Any:
    r"""
    Return the circular or hyperbolic function ``name`` from the ``cosine`` and the ``sine`` of its argument.

    EXAMPLES::

        sage: from sage_radint.analysis.constants.identities import quotient
        sage: quotient("cot", 3/5, 4/5)
        3/4
    """
    return cosine ** ANGULAR[name].cosine * sine ** ANGULAR[name].sine


def in_sines_and_cosines(e: Expression) -> Expression:
    r"""
    Return ``e`` with quotients of sines and cosines for the other functions, outside roots and functions.

    EXAMPLES::

        sage: from sage_radint.analysis.constants.identities import in_sines_and_cosines
        sage: in_sines_and_cosines(cos(1)*tan(1) + sech(2))
        1/cosh(2) + sin(1)
    """

    def rule(base: Expression, exponent: int) -> Expression:
        suffix, u = "h" if operation(base) in HYPERBOLIC else "", base.operands()[0]
        cosine, sine = (getattr(sage.all, name + suffix)(u) for name in ("cos", "sin"))
        return quotient(operation(base), cosine, sine) ** exponent

    return _rewritten(e, rule)


def pythagorean_forms(e: Expression) -> Iterator[Expression]:
    r"""
    Yield the forms of ``e`` that are reached by writing the square of one function in its companion.

    EXAMPLES::

        sage: from sage_radint.analysis.constants.identities import pythagorean_forms
        sage: list(pythagorean_forms(cosh(2)^2 - 1)), list(pythagorean_forms(cos(1)^2 + sin(1)^2))
        ([sinh(2)^2], [1, 1])
    """

    def rule(name: str, base: Expression, exponent: int) -> Expression:
        if operation(base) != name or exponent < 2:
            return base**exponent
        a, b, other = ANGULAR[name].square
        square = a + b * getattr(sage.all, other)(base.operands()[0]) ** 2
        return base ** (exponent % 2) * square ** (exponent // 2)

    squared = {operation(base) for base, exponent in map(as_power, subexpressions(e)) if exponent >= 2}
    for name in sorted(squared & ANGULAR.keys()):
        yield normal(_rewritten(e, partial(rule, name)))


def _rewritten(e: Expression, rule: Callable[[Expression, int], Expression]) -> Expression:
    """Apply ``rule`` to each integer power of a circular or hyperbolic function in the polynomial ``e``."""
    old = e.operands()
    if operation(e) in ("+", "*"):
        return with_operands(e, old, [_rewritten(operand, rule) for operand in old])
    base, exponent = as_power(e)
    if not exponent.is_integer():
        return e
    if operation(base) in ANGULAR:
        return rule(base, int(exponent))
    return e if base is e else with_operands(e, old, [_rewritten(old[0], rule), old[1]])
