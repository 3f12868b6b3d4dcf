r"""
Which constants are known to be algebraically independent, or known not to vanish.
"""

from sage.all import SR

from sage_radint.expressions.functions import ANGULAR, INVERSIONS
from sage_radint.expressions.numerics import check_equal
from sage_radint.expressions.region import INTEGRAL_DOMAINS, Fact, Region, facts_in_force
from sage_radint.expressions.terms import names, rational, subexpressions
from sage_radint.expressions.tree import Node, descendants
from sage_radint.symbolic.spelling import Expression

TRANSCENDENTAL = {"exp", "power", *ANGULAR, *INVERSIONS}
ZERO_AT_ONE = {"log", "power", "arccos", "arccosh", "arcsec", "arcsech"}


def unknowns(expression: Expression) -> set[str]:
    r"""
    Return the names of all in ``expression`` that an assumption can tie: symbols, and values of the user's functions.

    EXAMPLES::

        sage: from sage_radint.symbolic.reading.independence import unknowns
        sage: sorted(unknowns(sin(x) + function("g")(1)))
        ['g(1)', 'x']
    """
    return names(expression) | {repr(part) for part in subexpressions(expression) if _is_formal(part)}


def _is_formal(e: Expression) -> bool:
    return type(e.operator()).__name__ in ("NewSymbolicFunction", "FDerivativeOperator")


def restricted_symbols() -> tuple[set[str], set[str]]:
    r"""
    Return the :func:`unknowns` that the assumptions tie, and of those that are assumed rational.

    A symbol is tied unless it is seen to range over an open set, or over infinitely many integers.

    EXAMPLES::

        sage: from sage_radint.symbolic.reading.independence import restricted_symbols
        sage: k, n = var("k n")
        sage: with assuming(k == 1, n, "integer"):
        ....:     restricted_symbols()
        ({'k'}, {'n'})
        sage: with assuming(k >= 2, k <= 2, n >= 0):
        ....:     restricted_symbols()
        ({'k'}, set())
    """
    facts, domains = facts_in_force()
    tied = {name for fact in facts if fact.signs == {0} for name in unknowns(fact.expression)}
    strict = [Fact(fact.expression, fact.signs - {0}) for fact in facts if len(fact.signs) == 2 and 0 in fact.signs]
    for name in {name for fact in strict for name in unknowns(fact.expression)} - tied:
        if Region([name], extra=strict).sample(0) is None:
            tied.add(name)
    integers = {name for name, kinds in domains.items() if kinds & INTEGRAL_DOMAINS}
    for name in integers:
        bounds = [fact for fact in facts if name in names(fact.expression) and fact.signs != {-1, 1}]
        if not _have_one_side(bounds):
            tied |= {other for fact in bounds for other in unknowns(fact.expression)}
    return tied, integers | {name for name, kinds in domains.items() if "rational" in kinds}


def _have_one_side(bounds: list[Fact]) -> bool:
    """Return whether these facts on one symbol are all lower bounds, or all upper bounds."""
    sides = set()
    for fact in bounds:
        symbol, *others = fact.expression.variables()
        slope = rational(fact.expression.diff(symbol))
        if others or not slope:
            return False
        sides.add(slope.sign() * sum(fact.signs))
    return len(sides) < 2


def is_abstract(node: Node) -> bool:
    r"""
    Return whether ``node`` is a value of one of the user's own functions, about which nothing is known.

    Its arguments must be rational functions, since any other could be the argument of another value in disguise.

    EXAMPLES::

        sage: from sage_radint.symbolic.reading.independence import is_abstract
        sage: from sage_radint.expressions.tree import Tree
        sage: [is_abstract(Tree(x).node(c)) for c in (function("g")(1), zeta(3))]
        [True, False]
    """
    return _is_formal(node.expression) and all(u.is_rational_expression() for u in node.expression.operands())


def is_rational_function(node: Node) -> bool:
    r"""
    Return whether ``node`` is made of rational numbers and symbols by arithmetic alone.

    EXAMPLES::

        sage: from sage_radint.symbolic.reading.independence import is_rational_function
        sage: from sage_radint.expressions.tree import Tree
        sage: a = var("a"); [is_rational_function(Tree(x).node(c)) for c in (1/(a + 2), sqrt(a))]
        [True, False]
    """
    parts = descendants(node)
    return all(p.kind in ("number", "symbol", "+", "*") or (p.kind == "^" and p.data.is_integer()) for p in parts)


def is_transcendental(kind: str, arguments: list[Node]) -> bool:
    r"""
    Return whether a function of this ``kind`` is transcendental over the symbols, at these ``arguments``.

    That holds at a rational function that is not constant, and by Lindemann's theorem at all but one rational number.
    An argument must be a sum of monomials, since any other could be that one number in disguise.

    EXAMPLES::

        sage: from sage_radint.symbolic.reading.independence import is_transcendental
        sage: from sage_radint.expressions.tree import Tree
        sage: a = var("a"); [is_transcendental("log", [Tree(x).node(c)]) for c in (a + 1, (a + 1)^2 - a^2 - 2*a)]
        [True, False]
    """
    for argument in arguments:
        is_trivial = argument.kind == "number" and (argument.data == 0 or (argument.data == 1 and kind in ZERO_AT_ONE))
        has_inner_sum = any(part.kind == "+" for part in descendants(argument)[:-1])
        if is_trivial or has_inner_sum or not is_rational_function(argument):
            return False
    return kind in TRANSCENDENTAL


def is_nonzero(node: Node) -> bool:
    r"""
    Return whether a constant is sure not to vanish, for generic values of its symbols and for either sign of them.

    EXAMPLES::

        sage: from sage_radint.symbolic.reading.independence import is_nonzero
        sage: from sage_radint.expressions.tree import Tree
        sage: a = var("a"); [is_nonzero(Tree(x).node(c)) for c in (pi - e, sqrt(a), sqrt(a^2) - a)]
        [True, True, False]
    """
    if node.kind in ("*", "^"):
        return all(map(is_nonzero, node.args))
    if node.kind == "number":
        return bool(node.data)
    if symbols := unknowns(node.expression):
        is_plain = is_rational_function(node) or is_abstract(node) or is_transcendental(node.kind, list(node.args))
        if not is_plain or any(symbols & restricted for restricted in restricted_symbols()):
            return False
    return check_equal(node.expression, SR(0), SR.var("x_")) is False
