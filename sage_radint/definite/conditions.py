r"""
The sentence that states when a value with parameters holds.
"""

import operator

from sage.all import SR, Expression

from sage_radint.definite.constants.oracle import Oracle
from sage_radint.definite.constants.surds import content
from sage_radint.definite.intervals import Interval
from sage_radint.definite.singularities.partition import BranchCondition
from sage_radint.expressions.region import Fact, fact
from sage_radint.expressions.size import size
from sage_radint.expressions.terms import operation, subexpressions


def sentence(assumed: list[BranchCondition] | None, oracle: Oracle) -> str | None:
    r"""
    Return the conditions that the ``oracle`` recorded, or ``None`` if there are none.

    Unless ``assumed`` is ``None``, the integrand must be real and continuous, and these branch conditions must not act.

    EXAMPLES::

        sage: from sage_radint.definite.conditions import sentence
        sage: from sage_radint.definite.constants.oracle import Oracle
        sage: sentence([], Oracle(x))
        'The value holds if the limits lie in one interval on which the integrand is real and continuous.'
    """
    signs = [f.expression > 0 if 1 in f.signs else f.expression < 0 for f in oracle.facts]
    clauses = sorted({_clause(condition) for condition in [*signs, *oracle.conditions]})
    if assumed is not None:
        clause = "the limits lie in one interval on which the integrand is real and continuous"
        functions = _distinct([branch.function for branch in assumed if not branch.has_cut], oracle.x)
        if any(branch.has_cut for branch in assumed) or sum(map(size, functions)) > 30:
            clause += ", and its antiderivative has no jump"
        elif functions:
            clause += f", with no zero of {' or '.join(map(str, functions))} between them"
        clauses.append(clause)
    return f"The value holds if {' and '.join(clauses)}." if clauses else None


def new_facts(whole: Interval) -> list[Fact]:
    r"""
    Return facts that hold at the sample and may settle the conditions which were recorded for the interval ``whole``.

    Working again with them gives a simpler value, and a condition that can be read. They are the order of the limits
    and the rational conditions, or else the signs of the parameters that stand under roots or functions.

    EXAMPLES::

        sage: from sage_radint.definite.conditions import new_facts
        sage: from sage_radint.definite.constants.oracle import Oracle
        sage: from sage_radint.definite.intervals import whole_line
        sage: a = var("a")
        sage: oracle = Oracle(x, {"a": 2})
        sage: oracle.sign(a/sqrt(a^2)), new_facts(whole_line(oracle))
        (1, [Fact(expression=a, signs=frozenset({1}))])
    """
    oracle = whole.oracle
    conditions = [c for c in oracle.conditions if operation(c.lhs()) != "imag_part"]
    strict = [c for c in conditions if c.operator() is not operator.eq and _is_rational(c.lhs())]
    if conditions and not whole.is_ordered:
        strict.append(whole.high - whole.low > 0)
    if not strict:
        names = {str(v) for c in conditions for v in c.variables()} & oracle.sample.keys()
        symbols = [v for v in map(SR.symbol, sorted(names)) if not oracle.known_sign(v)]
        strict = [v > 0 if oracle.sample[str(v)] > 0 else v < 0 for v in symbols]
    known = {str(f.expression) for f in oracle.facts}
    return [f for f in map(fact, map(_primitive, strict)) if str(f.expression) not in known]


def _clause(condition: Expression) -> str:
    if operation(condition.lhs()) == "imag_part":
        return f"{_primitive(condition.lhs().operands()[0] > 0).lhs()} is real"
    return str(_primitive(condition))


def _is_rational(e: Expression) -> bool:
    parts = [part for part in subexpressions(e) if part.variables()]
    return all(operation(p) in ("", "+", "*") or (operation(p) == "^" and p.operands()[1].is_integer()) for p in parts)


def _primitive(condition: Expression) -> Expression:
    """Return the same condition on the numerator and denominator, with no rational factor and no leading minus."""
    top, bottom = condition.lhs().numerator_denominator()
    e = top * bottom if bottom.variables() or bottom.is_numeric() else condition.lhs()
    e /= content(e)
    if str(e).startswith("-") and not str(-e).startswith("-"):
        return {operator.gt: operator.lt, operator.lt: operator.gt}.get(condition.operator(), operator.eq)(-e, 0)
    return condition.operator()(e, 0)


def _distinct(functions: list[Expression], x: Expression) -> list[Expression]:
    """Leave out a function that divides a polynomial which is listed before it."""
    kept: list[Expression] = []
    for g in functions:
        top = g.numerator()
        multiples = [h for h in kept if h.is_polynomial(x) and top.is_polynomial(x)]
        if all((h / top).denominator().has(x) for h in multiples) and not any(map(g.is_trivially_equal, kept)):
            kept.append(g)
    return kept
