r"""
Conditions as short relations, and what the prover of signs makes of them.
"""

from sage.all import Expression

from sage_radint.analysis.constants.oracle import Oracle
from sage_radint.analysis.constants.surds import content
from sage_radint.expressions.region import SIGNS, Fact
from sage_radint.expressions.signs import REAL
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
