r"""
Conditions as a user gets them, as short relations that ``assume`` accepts, and what the prover makes of them.

No relation says only that a symbol is real. So a parameter that has to be, and is in no inequality, gets a sign.
"""

import operator
from collections.abc import Collection, Sequence
from itertools import product
from typing import NamedTuple

from sage.all import SR, Expression

from sage_radint.analysis.constants.oracle import Oracle
from sage_radint.analysis.constants.surds import content
from sage_radint.definite.case import Case
from sage_radint.expressions.region import SIGNS, Fact, Region
from sage_radint.expressions.signs import NONNEGATIVE, POSITIVE, REAL
from sage_radint.expressions.terms import coefficient, rational, summands, total

NONZERO = frozenset({-1, 1})


def is_implied(condition: Fact, oracle: Oracle) -> bool:
    r"""
    Return whether the facts of ``oracle`` prove ``condition``.

    EXAMPLES::

        sage: from sage_radint.definite.conditions.relations import Oracle, is_implied
        sage: from sage_radint.expressions.region import fact
        sage: a = var("a")
        sage: oracle = Oracle(x, {"a": 3}, {"a"}, [fact(a > 2)])
        sage: is_implied(fact(a^2 > 1), oracle), is_implied(fact(a > 3), oracle)
        (True, False)
    """
    shadows = [fact for known in oracle.facts for fact in _shadow(known, condition, oracle)]
    prover, e = (oracle.copy(facts=shadows) if shadows else oracle).prover(), condition.expression
    gaps = (known.expression - e for known in oracle.facts if known.signs <= condition.signs)
    if any(not gap.variables() and oracle.known_sign(gap) == 0 for gap in gaps):
        return True
    if (prover.signs(e) or REAL) <= condition.signs:
        return True
    return 0 in condition.signs and prover.weak_sign(e) in condition.signs


def _shadow(known: Fact, condition: Fact, oracle: Oracle) -> list[Fact]:
    """Return what ``known`` says of the one symbol of ``condition``, once negative terms in others are left out."""
    symbols = condition.expression.variables()
    if len(symbols) != 1 or -1 in known.signs or len(known.expression.variables()) < 2:
        return []
    terms = summands(known.expression)
    own = total(term for term in terms if all(v.is_trivially_equal(symbols[0]) for v in term.variables()))
    if not own.variables() or oracle.prover().weak_sign(known.expression - own) != -1:
        return []
    return [Fact(own, known.signs)]


def relation(condition: Fact) -> Expression:
    r"""
    Return ``condition`` as a relation with no minus sign before a symbol, and with a symbol on the left.

    EXAMPLES::

        sage: from sage_radint.definite.conditions.relations import relation
        sage: from sage_radint.expressions.region import fact
        sage: a, b = var("a b")
        sage: [relation(fact(c)) for c in (2*a + 4 > 0, 1 - a >= 0, a^2 - 4*b > 0, 2*a - pi < 0)]
        [a > -2, a <= 1, a^2 > 4*b, a < 1/2*pi]
    """
    e, signs = condition.expression, condition.signs
    varying = [term for term in summands(e) if term.variables()]
    is_reversed = signs == NONZERO and coefficient(min(varying, key=lambda term: str(coefficient(term)[1])))[0] < 0
    if is_reversed or all(coefficient(term)[0] < 0 for term in varying):
        e, varying, signs = -e, [-term for term in varying], frozenset(-s for s in signs)
    left = total(term for term in varying if coefficient(term)[0] > 0)
    unit = content(left) if len(varying) == 1 else content(e)
    compare = next(comparison for comparison, allowed in SIGNS.items() if allowed == signs)
    return compare(left / unit, (left - e) / unit)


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

        sage: from sage_radint.definite.conditions.relations import Case, statements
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
