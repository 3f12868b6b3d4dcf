r"""
Identities among the circular and hyperbolic functions and their inverses.
"""

from collections.abc import Callable
from typing import Any

import sage.all
from sage.all import Expression, I, pi

from sage_radint.definite.constants.surds import normal
from sage_radint.expressions.size import size
from sage_radint.expressions.terms import ONE, as_power, coefficient, operation, subexpressions

#: Each function as a quotient of two of a cosine, a sine and 1, which have the indices 0, 1 and 2.
CIRCULAR = {"cos": (0, 2), "sin": (1, 2), "tan": (1, 0), "cot": (0, 1), "sec": (2, 0), "csc": (2, 1)}
HYPERBOLIC = {name + "h": indices for name, indices in CIRCULAR.items()}
#: The square of each function is `a + b g^2`, for the entry `(a, b, g)`.
SQUARES = {"sin": (1, -1, "cos"), "cos": (1, -1, "sin"), "sinh": (-1, 1, "cosh"), "cosh": (1, 1, "sinh")}
SQUARES |= {"tan": (-1, 1, "sec"), "sec": (1, 1, "tan"), "tanh": (1, -1, "sech"), "sech": (1, -1, "tanh")}
SQUARES |= {"cot": (-1, 1, "csc"), "csc": (1, 1, "cot"), "coth": (1, 1, "csch"), "csch": (-1, 1, "coth")}

ODD = {"sin", "tan", "cot", "csc", "sinh", "tanh", "coth", "csch", "arcsin", "arctan", "arcsinh", "arctanh"}
INVERSE = {"arcsin": "sin", "arccos": "cos", "arctan": "tan", "arcsinh": "sinh", "arccosh": "cosh", "arctanh": "tanh"}


def logarithmic_form(name: str, u: Any, log: Any, sqrt: Any) -> Any:
    r"""
    Return the inverse function ``name`` of ``u``, built from the given ``log`` and ``sqrt``.

    EXAMPLES::

        sage: from sage_radint.definite.constants.identities import logarithmic_form
        sage: logarithmic_form("arcsinh", x, log, sqrt)
        log(x + sqrt(x^2 + 1))
    """
    if name == "arctanh":
        return (log(1 + u) - log(1 - u)) / 2
    if name == "arctan":
        return (log(1 - I * u) - log(1 + I * u)) * I / 2
    if name == "arcsinh":
        return log(u + sqrt(1 + u * u))
    if name == "arccosh":
        return log(u + sqrt(u + 1) * sqrt(u - 1))
    arcsin = -I * log(I * u + sqrt(1 - u * u))
    return arcsin if name == "arcsin" else pi / 2 - arcsin


def by_parity(name: str, u: Expression, function: Any) -> Expression:
    r"""
    Return the ``function`` called ``name`` of ``u``, without a minus sign inside if it is odd or even.

    EXAMPLES::

        sage: from sage_radint.definite.constants.identities import by_parity
        sage: by_parity("cos", -x, cos), by_parity("tan", -2*x, tan)
        (cos(x), -tan(2*x))
    """
    if coefficient(u)[0] < 0 and (name in ODD or name in CIRCULAR or name in HYPERBOLIC or name == "abs"):
        return -function(-u) if name in ODD else function(-u)
    return function(u)


def in_sines_and_cosines(e: Expression) -> Expression:
    r"""
    Return ``e`` with quotients of sines and cosines for the other functions, outside roots and functions.

    EXAMPLES::

        sage: from sage_radint.definite.constants.identities import in_sines_and_cosines
        sage: in_sines_and_cosines(cos(1)*tan(1) + sech(2))
        1/cosh(2) + sin(1)
    """

    def quotient(base: Expression, exponent: int) -> Expression:
        suffix, u = "h" if operation(base) in HYPERBOLIC else "", base.operands()[0]
        parts = getattr(sage.all, "cos" + suffix)(u), getattr(sage.all, "sin" + suffix)(u), ONE
        top, bottom = (CIRCULAR | HYPERBOLIC)[operation(base)]
        return (parts[top] / parts[bottom]) ** exponent

    return _rewritten(e, quotient)


def pythagorean(e: Expression) -> Expression:
    r"""
    Return the shortest form of ``e`` that is reached by writing the square of one function in its companion.

    EXAMPLES::

        sage: from sage_radint.definite.constants.identities import pythagorean
        sage: pythagorean(cosh(2)^2 - 1), pythagorean(cos(1)^2 + sin(1)^2)
        (sinh(2)^2, 1)
    """

    def without(name: str) -> Expression:
        def reduced(base: Expression, exponent: int) -> Expression:
            if operation(base) != name or exponent < 2:
                return base**exponent
            a, b, other = SQUARES[name]
            return base ** (exponent % 2) * (a + b * getattr(sage.all, other)(base.operands()[0]) ** 2) ** (
                exponent // 2
            )

        return normal(_rewritten(e, reduced))

    names = {operation(as_power(part)[0]) for part in subexpressions(e) if as_power(part)[1] >= 2} & SQUARES.keys()
    return min([e, *map(without, sorted(names))], key=size)


def _rewritten(e: Expression, rule: Callable[[Expression, int], Expression]) -> Expression:
    """Apply ``rule`` to each integer power of a circular or hyperbolic function in the polynomial ``e``."""
    if operation(e) in ("+", "*"):
        return e.operator()(*(_rewritten(operand, rule) for operand in e.operands()))
    base, exponent = as_power(e)
    return rule(base, int(exponent)) if operation(base) in SQUARES and exponent.is_integer() else e
