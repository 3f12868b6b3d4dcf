r"""
The size of an expression, by which one form is chosen among several.
"""

import re
from collections.abc import Iterable

from sage.all import Expression

from sage_radint.expressions.terms import factors, operation, rational

_TOKEN = re.compile(r"[A-Za-z_]\w*|[\d.]{1,3}|[-+*/^]")


def size(expression: Expression) -> int:
    r"""
    Return the count of names, numbers and operators in the printed form. A number counts once for every three digits.

    EXAMPLES::

        sage: from sage_radint.expressions.size import size
        sage: size(sqrt(x^2 + 1)), size(sqrt(x^2 + 1000))
        (6, 7)
    """
    return len(_TOKEN.findall(repr(expression)))


def _size_then_characters(expression: Expression) -> tuple[int, int]:
    text = repr(expression)
    return len(_TOKEN.findall(text)), len(text)


def shortest(forms: Iterable[Expression]) -> Expression:
    r"""
    Return the one of ``forms`` with the least size, and of several such the one with the fewest characters.

    EXAMPLES::

        sage: from sage_radint.expressions.size import shortest
        sage: shortest([(x - 1)*(x + 1), x^2 - 1])
        x^2 - 1
    """
    forms = list(forms)
    return forms[0] if len(forms) == 1 else min(forms, key=_size_then_characters)


def plainest(forms: Iterable[Expression], share: float = 0.8) -> Expression:
    r"""
    Return a short one of ``forms``, which come most natural first.

    A later one wins only if it shrinks the size to this ``share``.

    EXAMPLES::

        sage: from sage_radint.expressions.size import plainest
        sage: plainest([x^3/3 + x^2/2, (2*x + 3)*x^2/6]), plainest([x^2 + 2*x + 1, (x + 1)^2])
        (1/3*x^3 + 1/2*x^2, (x + 1)^2)
    """
    best, *others = forms
    least = size(best) if others else 0
    for form in others:
        if (other := size(form)) <= share * least:
            best, least = form, other
    return best


def unsigned(expression: Expression) -> tuple[int, Expression]:
    r"""
    Return the shorter of ``expression`` and its negative, after its sign.

    EXAMPLES::

        sage: from sage_radint.expressions.size import unsigned
        sage: unsigned(1 - x)
        (-1, x - 1)
    """
    if operation(expression) != "+" and (number := rational(factors(expression)[-1])) is not None:
        return (-1, -expression) if number < 0 else (1, expression)
    if operation(expression) not in ("+", "*", ""):
        return 1, expression
    shorter = shortest([expression, -expression])
    return 1 if shorter is expression else -1, shorter
