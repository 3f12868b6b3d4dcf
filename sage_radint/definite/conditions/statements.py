r"""
The conditions of a case as a user gets them: relations that ``assume`` accepts, and a sentence.

No relation says only that a symbol is real. So a parameter that has to be, and is in no inequality, gets a sign.
"""

import operator
from collections.abc import Collection, Sequence
from itertools import product
from typing import NamedTuple

from sage.all import SR, Expression

from sage_radint.definite.case import Case
from sage_radint.definite.conditions.relations import NONZERO, relation
from sage_radint.expressions.region import Fact, Region
from sage_radint.expressions.signs import NONNEGATIVE, POSITIVE
from sage_radint.expressions.terms import rational


class Statement(NamedTuple):
    """
    Some ``conditions`` as relations, and the ``reason`` of a result that has them.

    What is really needed is that the ``relations`` hold, and that the symbols in ``real`` are real.
    """

    conditions: list[Expression]
    reason: str
    relations: Sequence[Expression] = ()
    real: Sequence[Expression] = ()


def statements(case: Case, real: Collection[str]) -> list[Statement]:
    r"""
    Return ``case`` for each choice of the signs that stand for being real. The symbols named in ``real`` need none.

    EXAMPLES::

        sage: from sage_radint.definite.conditions.statements import Case, statements
        sage: first, second = statements(Case("value", value=SR(1), real=frozenset("b")), ())
        sage: first.conditions, second.conditions
        ([b > 0], [b <= 0])
        sage: first.reason
        "The value holds if b is real: assume(b, 'real') serves as well as b > 0."
    """
    inequalities = [condition for condition in case.conditions if condition.signs != NONZERO]
    ordered = {str(v) for condition in inequalities for v in condition.expression.variables()}
    names = sorted(name for name in case.real.difference(real, ordered) if name.isidentifier())
    if case.status == "unknown":
        names = []
    relations = [_with_integer_bound(condition) for condition in case.conditions]
    nonzero = {name for name in names if f"{name} != 0" in map(str, relations)}
    kept = [each for each in relations if str(each).removesuffix(" != 0") not in nonzero]
    found = []
    for signs in product(*(_signs(name, name in nonzero) for name in names)):
        reason = case.reason if case.value is None else _sentence(relations, signs)
        found.append(Statement([*kept, *signs], reason, relations, [sign.lhs() for sign in signs]))
    return found


def _with_integer_bound(condition: Fact) -> Expression:
    """Return ``condition`` as a relation. If it bounds an integer by a fraction, the bound is rounded."""
    stated = relation(condition)
    n, bound = stated.lhs(), rational(stated.rhs())
    if condition.signs == NONZERO or bound is None or bound.is_integer() or not (n.is_symbol() and n.is_integer()):
        return stated
    return n >= bound.ceil() if stated.operator() in (operator.gt, operator.ge) else n <= bound.floor()


def _signs(name: str, is_nonzero: bool) -> list[Expression]:
    """Return the two sides of 0 for a real symbol."""
    symbol = SR.symbol(name)
    sides = [Fact(symbol, POSITIVE), Fact(-symbol, POSITIVE if is_nonzero else NONNEGATIVE)]
    return [relation(side) for side in sides if Region([name], extra=[side]).sample(0) is not None]


def _sentence(relations: list[Expression], signs: tuple[Expression, ...]) -> str:
    clauses = list(map(str, relations))
    clauses += [f"{sign.lhs()} is real" for sign in signs]
    if not clauses:
        return "A closed form was found, and quadrature confirms it."
    names = ", ".join(str(sign.lhs()) for sign in signs)
    hint = f": assume({names}, 'real') serves as well as {' and '.join(map(str, signs))}" if signs else ""
    return f"The value holds if {' and '.join(clauses)}{hint}."
