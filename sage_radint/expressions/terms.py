r"""
The parts of a symbolic expression, read off without evaluating anything.
"""

import operator
import re
from collections.abc import Iterator
from typing import Any

from sage.all import QQ, SR, Expression, Integer, Rational
from sage.symbolic.operators import add_vararg, mul_vararg

ZERO, ONE, HALF = SR(0), SR(1), QQ((1, 2))


def operation(e: Expression) -> str:
    r"""
    Return the name of the outermost operation of ``e``, which is empty for a number or a symbol.

    EXAMPLES::

        sage: from sage_radint.expressions.terms import operation
        sage: [operation(e) for e in (x, x + 1, 2*x, sqrt(x), log(x))]
        ['', '+', '*', '^', 'log']
    """
    op = e.operator()
    if op is None:
        return ""
    return "+" if op is add_vararg else "*" if op is mul_vararg else "^" if op is operator.pow else str(op)


def rational(e: Expression) -> Any:
    r"""
    Return ``e`` as a rational number if it is written as one, and otherwise ``None``.

    EXAMPLES::

        sage: from sage_radint.expressions.terms import rational
        sage: rational(SR(2/3)), rational(sqrt(2))
        (2/3, None)
    """
    if not e.is_numeric():
        return None
    number = e.pyobject()
    if isinstance(number, (int, Integer, Rational)):
        return QQ(number)
    return QQ(number) if hasattr(number, "is_rational") and number.is_rational() else None


def summands(e: Expression) -> list[Expression]:
    r"""
    Return the terms of ``e``.

    EXAMPLES::

        sage: from sage_radint.expressions.terms import summands
        sage: summands(x + 1), summands(2*x), summands(SR(0))
        ([x, 1], [2*x], [])
    """
    return e.operands() if e.operator() is add_vararg else [] if e.is_trivial_zero() else [e]


def factors(e: Expression) -> list[Expression]:
    r"""
    Return the factors of ``e``.

    EXAMPLES::

        sage: from sage_radint.expressions.terms import factors
        sage: factors(2*x), factors(x + 1)
        ([x, 2], [x + 1])
    """
    return e.operands() if e.operator() is mul_vararg else [e]


def as_power(e: Expression) -> tuple[Expression, Any]:
    r"""
    Return a base and a rational exponent whose power is ``e``.

    EXAMPLES::

        sage: from sage_radint.expressions.terms import as_power
        sage: as_power(sqrt(x)), as_power(2^x)
        ((x, 1/2), (2^x, 1))
    """
    if e.operator() is operator.pow and (exponent := rational(e.operands()[1])) is not None:
        return e.operands()[0], exponent
    return e, QQ(1)


def coefficient(e: Expression) -> tuple[Any, Expression]:
    r"""
    Return the rational factor of ``e``, and the rest.

    EXAMPLES::

        sage: from sage_radint.expressions.terms import coefficient
        sage: coefficient(-pi/2)
        (-1/2, pi)
    """
    number = rational(factors(e)[-1])
    return (number, e / number) if number else (QQ(1), e)


def subexpressions(e: Expression) -> Iterator[Expression]:
    r"""
    Yield the subexpressions of ``e``, each after its operands.

    EXAMPLES::

        sage: from sage_radint.expressions.terms import subexpressions
        sage: list(subexpressions(log(x + 1)))
        [x, 1, x + 1, log(x + 1)]
    """
    for operand in e.operands():
        yield from subexpressions(operand)
    yield e


def size(e: Expression) -> float:
    r"""
    Return the count of names, numbers and operators in ``e``. A long number counts for more than one.

    EXAMPLES::

        sage: from sage_radint.expressions.terms import size
        sage: size(2*x) < size(64*x) < size(2*x + 1)
        True
    """
    return sum(1 + token.isdigit() * len(token) / 3 for token in re.findall(r"[A-Za-z_]\w*|\d+|[-+*/^]", str(e)))


class Key:
    r"""
    An expression as the key of a dictionary. Comparing bare expressions would start Maxima.

    EXAMPLES::

        sage: from sage_radint.expressions.terms import Key
        sage: {Key(x + 1): "found"}[Key(1 + x)]
        'found'
    """

    __slots__ = ("expression",)

    def __init__(self, expression: Expression) -> None:
        self.expression = expression

    def __hash__(self) -> int:
        return hash(self.expression)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Key) and self.expression.is_trivially_equal(other.expression)
