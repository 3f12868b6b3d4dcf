r"""
The parts and the size of an expression, by which one form is chosen among several.
"""

import operator
import re
from collections.abc import Iterable

from sage.all import SR, ZZ, Expression, exp
from sage.symbolic.operators import add_vararg, mul_vararg

_TOKEN = re.compile(r"[A-Za-z_]\w*|[\d.]+|[-+*/^]")


def size(expression: Expression) -> int:
    r"""
    Return the count of names, numbers and operators in the printed form.

    EXAMPLES::

        sage: from sage_radint.expressions.size import size
        sage: size(sqrt(x^2 + 1))
        6
    """
    return len(_TOKEN.findall(repr(expression)))


def length(expression: Expression) -> float:
    r"""
    Return the size, plus a little for each character, so that long numbers count for more than short ones.

    EXAMPLES::

        sage: from sage_radint.expressions.size import length
        sage: length(x + 1) < length(x + 100) < length(2*x + 1)
        True
    """
    text = repr(expression)
    return len(_TOKEN.findall(text)) + len(text) / 16


def shortest(forms: Iterable[Expression]) -> Expression:
    r"""
    Return the first of the shortest ``forms``.

    EXAMPLES::

        sage: from sage_radint.expressions.size import shortest
        sage: shortest([(x - 1)*(x + 1), x^2 - 1])
        x^2 - 1
    """
    forms = list(forms)
    return forms[0] if len(forms) == 1 else min(forms, key=length)


def plainest(forms: Iterable[Expression], share: float = 0.8) -> Expression:
    r"""
    Return a short one of ``forms``, which come most natural first.

    A later one wins only if it shrinks the length to this ``share``.

    EXAMPLES::

        sage: from sage_radint.expressions.size import plainest
        sage: plainest([x^3/3 + x^2/2, (2*x + 3)*x^2/6]), plainest([x^2 + 2*x + 1, (x + 1)^2])
        (1/3*x^3 + 1/2*x^2, (x + 1)^2)
    """
    best, *others = forms
    least = length(best) if others else 0
    for form in others:
        if (other := length(form)) <= share * least:
            best, least = form, other
    return best


def total(terms: Iterable[Expression]) -> Expression:
    r"""
    Return the sum of some expressions.

    EXAMPLES::

        sage: from sage_radint.expressions.size import total
        sage: total([x, x^2]), total([])
        (x^2 + x, 0)
    """
    return sum(terms, SR.zero())


def unsigned(expression: Expression) -> tuple[int, Expression]:
    r"""
    Return the shorter of ``expression`` and its negative, after its sign.

    EXAMPLES::

        sage: from sage_radint.expressions.size import unsigned
        sage: unsigned(1 - x)
        (-1, x - 1)
    """
    return (-1, -expression) if length(-expression) < length(expression) else (1, expression)


def power(base: Expression, n: int) -> Expression:
    r"""
    Return ``base`` to the integer power ``n``, with the same branch.

    Sage turns a power of the exponential of an inverse hyperbolic function into a radical with other cuts.

    EXAMPLES::

        sage: from sage_radint.expressions.size import power
        sage: power(e^arctanh(x), -1), (e^arctanh(x))^-1
        (e^(-arctanh(x)), 1/sqrt(-(x + 1)/(x - 1)))
    """
    if n == 1:
        return base
    result = base ** ZZ(n)
    if n and base.operator() is exp and result.operator() is not exp:
        return exp(base.operands()[0] * ZZ(n), hold=True)
    return result


def summands(expression: Expression) -> list[Expression]:
    r"""
    Return the terms of a sum, or else the expression alone.

    EXAMPLES::

        sage: from sage_radint.expressions.size import summands
        sage: summands(x + 1), summands(2*x)
        ([x, 1], [2*x])
    """
    return expression.operands() if expression.operator() is add_vararg else [expression]


def factors(expression: Expression) -> list[tuple[Expression, Expression | None]]:
    r"""
    Return the base and the exponent of each factor. The exponent is ``None`` where the factor is no power.

    EXAMPLES::

        sage: from sage_radint.expressions.size import factors
        sage: factors(3*sqrt(x))
        [(x, 1/2), (3, None)]
    """
    parts = expression.operands() if expression.operator() is mul_vararg else [expression]
    return [tuple(part.operands()) if part.operator() is operator.pow else (part, None) for part in parts]


def without_constants(expression: Expression, x: Expression) -> Expression:
    r"""
    Return ``expression`` less its summands that are free of ``x``.

    EXAMPLES::

        sage: from sage_radint.expressions.size import without_constants
        sage: without_constants(x^2 + pi + 1, x)
        x^2
    """
    constants = [term for term in summands(expression) if not term.has(x)]
    return expression - constants[0].add(*constants[1:]) if constants else expression
