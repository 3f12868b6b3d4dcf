r"""
Conditions as short relations, and the sentence that states them.
"""

import operator
from collections.abc import Collection, Sequence

from sage.all import Expression

from sage_radint.analysis.constants.oracle import Oracle
from sage_radint.analysis.constants.surds import content
from sage_radint.expressions.region import SIGNS, Fact
from sage_radint.expressions.signs import REAL
from sage_radint.expressions.size import size
from sage_radint.expressions.terms import coefficient, summands, total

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


def pruned(conditions: Sequence[Fact], oracle: Oracle) -> list[Fact]:
    r"""
    Return the ``conditions`` without those that the others and the facts of ``oracle`` imply, the shortest first.

    EXAMPLES::

        sage: from sage_radint.definite.conditions.relations import Oracle, pruned, relation
        sage: from sage_radint.expressions.region import fact
        sage: a = var("a")
        sage: [relation(c) for c in pruned([fact(a > 0), fact(a > 2)], Oracle(x, {"a": 3}, {"a"}))]
        [a > 2]
    """
    kept = sorted(conditions, key=lambda c: (size(c.expression), str(relation(c))))
    for condition in kept[::-1]:
        others = [other for other in kept if other is not condition]
        if is_implied(condition, oracle.copy(facts=others)):
            kept = others
    return kept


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
    if all(coefficient(term)[0] < 0 for term in varying):
        e, varying, signs = -e, [-term for term in varying], frozenset(-s for s in signs)
    left = total(term for term in varying if coefficient(term)[0] > 0)
    unit = content(left) if len(varying) == 1 else content(e)
    compare = next(comparison for comparison, allowed in SIGNS.items() if allowed == signs)
    return compare(left / unit, (left - e) / unit)


def sentence(conditions: Sequence[Expression], real: Collection[str] = ()) -> str:
    r"""
    Return the sentence that states the ``conditions``. Of the symbols named in ``real`` it says that real would do.

    EXAMPLES::

        sage: from sage_radint.definite.conditions.relations import sentence
        sage: a, b = var("a b")
        sage: sentence([a > 0, b > 0], {"b"})
        "The value holds if a > 0 and b is real: assume(b, 'real') serves as well as b > 0."
    """
    signs = [c for c in conditions if str(c.lhs()) in real and c.operator() is not operator.ne]
    clauses = [str(c) for c in conditions if not any(c is sign for sign in signs)]
    clauses += [f"{sign.lhs()} is real" for sign in signs]
    names = ", ".join(str(sign.lhs()) for sign in signs)
    hint = f": assume({names}, 'real') serves as well as {' and '.join(map(str, signs))}" if signs else ""
    return f"The value holds if {' and '.join(clauses)}{hint}."
