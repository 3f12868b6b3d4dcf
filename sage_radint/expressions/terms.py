r"""
The parts of a symbolic expression, read off without evaluating anything, and its size, by which a form is chosen.
"""

import operator
import re
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from sage.all import QQ, SR, ZZ, Expression, exp
from sage.symbolic.operators import add_vararg, mul_vararg

from sage_radint.control.errors import ZeroDivisor
from sage_radint.fields.polynomials import RATIONALS

ZERO, ONE, HALF = SR(0), SR(1), QQ((1, 2))
_TOKEN = re.compile(r"[A-Za-z_]\w*|[\d.]{1,3}|[-+*/^]")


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
    if type(number) in RATIONALS:
        return QQ(number)
    return QQ(number) if hasattr(number, "is_rational") and number.is_rational() else None


def integer(e: Any) -> Any:
    r"""
    Return ``e`` as an integer if it is one once multiplied out, and otherwise ``None``.

    EXAMPLES::

        sage: from sage_radint.expressions.terms import integer
        sage: integer(2*(x + 1) - 2*x), integer(1/2)
        (2, None)
    """
    e = SR(e).expand()
    is_fraction = operation(e) == "+" and any(k < 0 for term in e.operands() for _, k in map(as_power, factors(term)))
    number = rational(e.normalize() if is_fraction else e)
    return int(number) if number is not None and number in ZZ else None


def nonpositive_integer(e: Any) -> bool:
    r"""
    Return whether ``e`` is one of `0, -1, -2, \dots`

    EXAMPLES::

        sage: from sage_radint.expressions.terms import nonpositive_integer
        sage: nonpositive_integer(-2), nonpositive_integer(-1/2), nonpositive_integer(x)
        (True, False, False)
    """
    n = integer(e)
    return n is not None and n <= 0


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


def factors_with_exponents(e: Expression) -> list[tuple[Expression, Expression]]:
    r"""
    Return the base and the exponent of each factor of ``e``.

    EXAMPLES::

        sage: from sage_radint.expressions.terms import factors_with_exponents
        sage: factors_with_exponents(3*2^x*sqrt(x))
        [(2, x), (x, 1/2), (3, 1)]
    """
    return [tuple(part.operands()) if part.operator() is operator.pow else (part, ONE) for part in factors(e)]


def as_power(e: Expression) -> tuple[Expression, Any]:
    r"""
    Return a base and a rational exponent whose power is ``e``.

    EXAMPLES::

        sage: from sage_radint.expressions.terms import as_power
        sage: as_power(sqrt(x)), as_power(2^x)
        ((x, 1/2), (2^x, 1))
    """
    if e.operator() is operator.pow:
        base, exponent = e.operands()
        if (number := rational(exponent)) is not None:
            return base, number
    return e, QQ.one()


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


def fraction(e: Expression) -> tuple[Expression, Expression]:
    r"""
    Return a numerator and a denominator of ``e``. Where Pynac's own division fails, the denominator is 1.

    EXAMPLES::

        sage: from sage_radint.expressions.terms import fraction
        sage: fraction(1 + 1/x)
        (x + 1, x)
    """
    try:
        top, bottom = e.numerator_denominator()
    except ValueError:
        return e, ONE
    return top, bottom


def cancelled(e: Expression) -> Expression:
    r"""
    Return ``e`` as one fraction in lowest terms, or as it is where Pynac's own division fails.

    EXAMPLES::

        sage: from sage_radint.expressions.terms import cancelled
        sage: cancelled((x^2 - 1)/(x - 1))
        x + 1
    """
    top, bottom = fraction(e)
    return top / bottom


def subexpressions(e: Expression) -> Iterator[Expression]:
    r"""
    Return the subexpressions of ``e``, each after its operands.

    EXAMPLES::

        sage: from sage_radint.expressions.terms import subexpressions
        sage: list(subexpressions(log(x + 1)))
        [x, 1, x + 1, log(x + 1)]
    """
    found, waiting = [], [e]
    while waiting:
        found.append(waiting.pop())
        waiting += found[-1].operands()
    return reversed(found)


def names(expression: Expression) -> set[str]:
    r"""
    Return the names of the symbols in ``expression``.

    EXAMPLES::

        sage: from sage_radint.expressions.terms import names
        sage: names(sin(x) + pi)
        {'x'}
    """
    return {repr(symbol) for symbol in expression.variables()}


def with_operands(e: Expression, old: Sequence[Expression], new: Sequence[Expression]) -> Expression:
    r"""
    Return ``e`` with the ``new`` operands for the ``old``. If none has changed, Sage gets no chance to rewrite it.

    EXAMPLES::

        sage: from sage_radint.expressions.terms import with_operands
        sage: e = log(1, hold=True); old = e.operands()
        sage: with_operands(e, old, old), with_operands(e, old, [SR(2)])
        (log(1), log(2))
    """
    return e if all(u is v for u, v in zip(old, new, strict=True)) else e.operator()(*new)


def total(terms: Iterable[Expression]) -> Expression:
    r"""
    Return the sum of some expressions.

    EXAMPLES::

        sage: from sage_radint.expressions.terms import total
        sage: total([x, x^2]), total([])
        (x^2 + x, 0)
    """
    return ZERO.add(*terms)


def power(base: Expression, n: int) -> Expression:
    r"""
    Return ``base`` to the integer power ``n``, with the same branch.

    Sage turns a power of the exponential of an inverse hyperbolic function into a radical with other cuts.
    Radicals that depend on one another can give a nonzero element the expression 0, which is a zero divisor.

    EXAMPLES::

        sage: from sage_radint.expressions.terms import power
        sage: power(e^arctanh(x), -1), (e^arctanh(x))^-1
        (e^(-arctanh(x)), 1/sqrt(-(x + 1)/(x - 1)))
    """
    if n == 1:
        return base
    if n < 0 and base.is_trivial_zero():
        raise ZeroDivisor("A denominator vanishes on the principal branches of its radicals.")
    result = base ** ZZ(n)
    if n and base.operator() is exp and result.operator() is not exp:
        return exp(base.operands()[0] * ZZ(n), hold=True)
    return result


def without_constants(expression: Expression, x: Expression) -> Expression:
    r"""
    Return ``expression`` less its summands that are free of ``x``.

    EXAMPLES::

        sage: from sage_radint.expressions.terms import without_constants
        sage: without_constants(x^2 + pi + 1, x)
        x^2
    """
    constants = [term for term in summands(expression) if not term.has(x)]
    return expression - constants[0].add(*constants[1:]) if constants else expression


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


def size(expression: Expression) -> int:
    r"""
    Return the count of names, numbers and operators in the printed form. A number counts once for every three digits.

    EXAMPLES::

        sage: from sage_radint.expressions.terms import size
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

        sage: from sage_radint.expressions.terms import shortest
        sage: shortest([(x - 1)*(x + 1), x^2 - 1])
        x^2 - 1
    """
    forms = list(forms)
    return forms[0] if len(forms) == 1 else min(forms, key=_size_then_characters)


def plainest(forms: Iterable[Expression]) -> Expression:
    r"""
    Return a short one of ``forms``, which come most natural first.

    A later one wins only if it shrinks the size by a fifth.

    EXAMPLES::

        sage: from sage_radint.expressions.terms import plainest
        sage: plainest([x^3/3 + x^2/2, (2*x + 3)*x^2/6]), plainest([x^2 + 2*x + 1, (x + 1)^2])
        (1/3*x^3 + 1/2*x^2, (x + 1)^2)
    """
    best, *others = forms
    least = size(best) if others else 0
    for form in others:
        if (other := size(form)) <= 0.8 * least:
            best, least = form, other
    return best


def unsigned(expression: Expression) -> tuple[int, Expression]:
    r"""
    Return the shorter of ``expression`` and its negative, after its sign.

    EXAMPLES::

        sage: from sage_radint.expressions.terms import unsigned
        sage: unsigned(1 - x)
        (-1, x - 1)
    """
    if operation(expression) != "+" and (number := rational(factors(expression)[-1])) is not None:
        return (-1, -expression) if number < 0 else (1, expression)
    if operation(expression) not in ("+", "*", ""):
        return 1, expression
    shorter = shortest([expression, -expression])
    return 1 if shorter is expression else -1, shorter
