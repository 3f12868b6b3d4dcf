r"""
What a rule of the simplifier is, and the search for a shorter form that most rules share.
"""

from collections.abc import Callable, Collection, Iterable
from typing import Any, NamedTuple

from sage.all import Expression

from sage_radint.analysis.constants.oracle import Oracle
from sage_radint.control.clock import checkpoint
from sage_radint.expressions.terms import operation, rational, size, subexpressions

#: The size of the longest value in which shorter forms are searched for.
LONGEST = 1500


class Rule(NamedTuple):
    r"""
    A function that takes a value and an oracle, and returns an equal value, or the same object if it has no better.

    The two are equal wherever all that the oracle knows is true. The rule is applied to a value whose
    :func:`contents` hold one of the ``names``, or to every value if there are none. If it ``uses_sample``, and the
    caller is content with a form that holds near the sample, its oracle is a ``LocalOracle``, to which all is a number.

    EXAMPLES::

        sage: from sage_radint.analysis.rules.rule import Oracle, Rule
        sage: rule = Rule(lambda value, oracle: value.subs({sinh(x): cosh(x) - exp(-x)}), ["sinh"])
        sage: rule.apply(cosh(x) - sinh(x), Oracle(x))
        e^(-x)
    """

    apply: Callable[[Expression, Oracle], Expression]
    names: Collection[str] = ()
    uses_sample: bool = False


def contents(value: Expression) -> set[str]:
    r"""
    Return the names of the operations in ``value``, with ``"I"`` for a complex number and ``"symbol"`` for a symbol.

    A power is ``"^"`` if its exponent is an integer, a ``"root"`` if that is rational, and otherwise a ``"power"``.

    EXAMPLES::

        sage: from sage_radint.analysis.rules.rule import contents
        sage: sorted(contents(I*log(2) + sqrt(x)))
        ['*', '+', 'I', 'log', 'root', 'symbol']
    """
    return {_content(part) for part in subexpressions(value)} - {""}


def _content(e: Expression) -> str:
    name = operation(e)
    if name == "^":
        exponent = rational(e.operands()[1])
        if exponent is None:
            return "power"
        return "^" if exponent.denominator() == 1 else "root"
    if e.is_numeric():
        return "I" if rational(e) is None else ""
    return "symbol" if e.is_symbol() else name


def descent(
    start: Expression,
    neighbours: Callable[[Expression], Iterable[Expression]],
    cost: Callable[[Expression], Any] = size,
) -> Expression:
    r"""
    Return the form that is reached from ``start`` by moving to the best of the ``neighbours`` while the ``cost`` falls.

    EXAMPLES::

        sage: from sage_radint.analysis.rules.rule import descent
        sage: descent((x + 1)^2 - x^2, lambda e: [e.expand()])
        2*x + 1
    """
    best, least = start, cost(start)
    while size(best) <= LONGEST:
        checkpoint()
        form = min(neighbours(best), key=cost, default=None)
        if form is None or cost(form) >= least:
            break
        best, least = form, cost(form)
    return best
