r"""
The indefinite integral of an expression: read it, integrate it, write the answer, and check that.
"""

from dataclasses import dataclass, replace

from sage.all import SR
from sage.symbolic.operators import add_vararg, mul_vararg

from sage_radint.control import limits
from sage_radint.control.clock import step
from sage_radint.control.errors import LimitExceeded, Undecided
from sage_radint.expressions.functions import Function, row_of
from sage_radint.expressions.numerics import check_antiderivative
from sage_radint.expressions.signs import likely_sign
from sage_radint.expressions.terms import subexpressions
from sage_radint.expressions.tree import Node, Tree, descendants
from sage_radint.reduction.hyperexponential import RELATED
from sage_radint.reduction.integral import Context, Integral, Witness
from sage_radint.reduction.strategy import integrate_element
from sage_radint.symbolic.answer import Piece, Writer
from sage_radint.symbolic.conditions import (
    is_sure,
    uncertain_divisors,
    vanishes,
    vanishing_factors,
    varies_with_a_parameter,
)
from sage_radint.symbolic.reading.independence import TRANSCENDENTAL, is_nonzero, is_rational_function
from sage_radint.symbolic.reading.reader import Reading, check_readable, read
from sage_radint.symbolic.reduced import ReducedIntegral, in_typed_logarithms
from sage_radint.symbolic.spelling import Expression

NOT_GENERIC = "An answer was found for generic constants, but it could not be confirmed for the given ones."
FAILED_CHECK = "An answer was found, but its derivative could not be confirmed on every branch."
SPECIAL = "No integral was found in the integrand's own field, and with special functions in it that proves nothing."

#: The most square roots that are adjoined to the constants in order to parametrise conics.
ADJOINED = 2

#: A sum whose functions have more different arguments than this is first tried summand by summand.
GENERATORS = 3


@dataclass(frozen=True, eq=False)
class Answer:
    r"""
    The identity ``f = diff(part, x) + remainder``, which the ``pieces`` give as algebra.

    If the integral is not elementary, ``witness`` proves it. If that is not known either way, ``failure`` says why.
    ``special`` names the functions in ``f`` that are not elementary.
    The identity holds only where none of the locally constant ``divisors`` vanishes.
    If there is a ``reduced``, then ``f`` is ``scale`` times its integrand. If the terms of ``f`` were integrated one by
    one, they have the answers ``summands``. For a user, ``f`` is ``integrand``: theirs, or its form on the real line.

    EXAMPLES::

        sage: from sage_radint.symbolic.integration import integrate_expression
        sage: answer = integrate_expression(sqrt(x^3 + 1), x)
        sage: answer.part, answer.remainder
        (2/5*sqrt(x^3 + 1)*x, 3/5/sqrt(x^3 + 1))
    """

    part: Expression
    remainder: Expression
    pieces: tuple[Piece, ...] = ()
    witness: Witness | None = None
    failure: Undecided | LimitExceeded | None = None
    reduced: ReducedIntegral | None = None
    scale: Expression = 1
    summands: tuple["Answer", ...] = ()
    divisors: tuple[Expression, ...] = ()
    special: tuple[str, ...] = ()
    integrand: Expression = None

    def __add__(self, other: "Answer") -> "Answer":
        failure = self.failure or other.failure
        if self.witness and other.witness:
            failure = Undecided("Two summands are not elementary, and it is not known whether their sum is.")
        witness = None if failure else self.witness or other.witness
        part, remainder, pieces = self.part + other.part, self.remainder + other.remainder, self.pieces + other.pieces
        return Answer(part, remainder, pieces, witness, failure, divisors=self.divisors + other.divisors)


def integrate_expression(f: Expression, x: Expression, units: str = "auto") -> Answer:
    r"""
    Return the integral of ``f``, which has no floats, checked in ball arithmetic.

    If the whole fails, its summands are tried one by one.

    EXAMPLES::

        sage: from sage_radint.symbolic.integration import integrate_expression
        sage: answer = integrate_expression(x + zeta(x), x)
        sage: answer.part, answer.remainder, str(answer.failure)
        (1/2*x^2, zeta(x), 'The function zeta is not supported.')
    """
    step("reading the integrand")
    tree = Tree(x)
    try:
        node = tree.node(f)
    except (Undecided, LimitExceeded) as reason:
        return Answer(SR(0), f, failure=reason)
    answer = _whole_or_summed(tree, node, f, units)
    if not (special := special_functions(node)):
        return answer
    failure = Undecided(SPECIAL) if answer.witness else answer.failure
    return replace(answer, witness=None, failure=failure, special=special)


def special_functions(node: Node) -> tuple[str, ...]:
    r"""
    Return the names of the functions of the variable under ``node`` that are not elementary.

    EXAMPLES::

        sage: from sage_radint.symbolic.integration import Tree, special_functions
        sage: special_functions(Tree(x).node(erf(1)*log(x) + Ei(x)))
        ('Ei',)
    """
    rows = [part.data for part in descendants(node) if part.varies and isinstance(part.data, Function)]
    return tuple(sorted({row.name for row in rows if not row.is_elementary}))


def _whole_or_summed(tree: Tree, node: Node, f: Expression, units: str) -> Answer:
    x, is_sum, summed = tree.x, f.operator() is add_vararg, None
    try:
        check_readable(node)
        if is_sum and _has_many_generators(node):
            summed = _summed(f, x, units)
            if not summed.failure:
                return summed
        answer = _whole(tree, node, f, units)
    except (Undecided, LimitExceeded) as reason:
        answer = Answer(SR(0), f, failure=reason)
    if not answer.failure or not is_sum:
        return answer
    if summed is not None:
        return summed
    summed = _summed(f, x, units)
    if not summed.failure or answer.part.is_trivial_zero():
        return summed
    return replace(answer, summands=summed.summands)


def _has_many_generators(node: Node) -> bool:
    return len({part.args for part in descendants(node) if part.varies and part.kind in TRANSCENDENTAL}) > GENERATORS


def _summed(f: Expression, x: Expression, units: str) -> Answer:
    first, *others = summands = tuple(integrate_expression(summand, x, units) for summand in f.operands())
    return replace(sum(others, first), summands=summands)


def _whole(tree: Tree, node: Node, f: Expression, units: str) -> Answer:
    x = tree.x
    scale, node = _without_constant_factor(tree, node)
    roots: list[Expression] = []
    all_relations = False
    first = None
    while True:
        reading = read(tree, node, roots, all_relations)
        reduced = _reduced(reading, node, x, units)
        answer = replace(_checked(reduced, scale, f), reduced=reduced, scale=scale)
        if not answer.failure:
            return answer
        first = first or answer
        try:
            limits.ROOT_INDEX.check(reading.generators.largest_index)
        except LimitExceeded as limit:  # The root was only a generator, which is why nothing was decided.
            return replace(answer, failure=limit)
        if reading.constants.has_unused_relations and not all_relations:
            all_relations = True
        elif reduced.integral.wanted_roots and len(roots) < ADJOINED:
            wanted = [reduced.writer.element(reading.element.tower(c)) for c in reduced.integral.wanted_roots]
            roots.append(max(wanted, key=lambda c: likely_sign(c) or 0).sqrt())
        else:
            return first if answer.part.is_trivial_zero() else replace(answer, reduced=first.reduced)


def _without_constant_factor(tree: Tree, node: Node) -> tuple[Expression, Node]:
    """Split off the nonzero factors that would only enlarge the field of constants."""
    factors = node.args if node.kind == "*" else (node,)
    outside = [
        factor for factor in factors if not (factor.varies or is_rational_function(factor)) and is_nonzero(factor)
    ]
    if not outside:
        return SR(1), node
    inside = mul_vararg(SR(1), *(factor.expression for factor in factors if factor not in outside))
    return mul_vararg(SR(1), *(factor.expression for factor in outside)), tree.node(inside)


def _reduced(reading: Reading, node: Node, x: Expression, units: str) -> ReducedIntegral:
    context = Context(units, reading.sums, reading.independent, elementary=not special_functions(node))
    writer = Writer(reading.spelling, node.expression, x)
    element = in_typed_logarithms(node.expression, reading, writer)
    return ReducedIntegral(node.expression, x, reading, element, integrate_element(element, context), writer, units)


def _checked(reduced: ReducedIntegral, scale: Expression, f: Expression) -> Answer:
    """Return the answer for ``f``, which is ``scale`` times the integrand of ``reduced``, once it has been checked."""
    reading, x = reduced.reading, reduced.x
    related = reading.constants.possibly_related
    divisors = uncertain_divisors(reduced.integral, reading) if related else []
    if any(vanishes(c, x) for c in divisors if not c.has(x)):
        return Answer(SR(0), f, failure=Undecided(NOT_GENERIC))
    step("writing the answer")
    answer = _written(reduced, scale, f)
    if answer.witness and not is_sure(reduced.integral, reading):
        answer = replace(answer, witness=None, failure=Undecided(RELATED))
    if answer.remainder is f:
        return answer
    step("checking the answer")
    factors = [g for c in divisors if c.has(x) for g in vanishing_factors(c, x)]
    local = tuple(g for g in factors if g.has(x) and not varies_with_a_parameter(g, x))
    integrated = f - answer.remainder
    verdict = check_antiderivative(integrated, answer.part, x, thorough=bool(related), may_be_undefined=bool(local))
    if verdict is None and all(c.is_symbol() or c.has(x) for c in divisors):
        verdict = Integral(tuple(piece.part for piece in answer.pieces)).holds()
    if not verdict or (local and (answer.witness or answer.failure)):
        return Answer(SR(0), f, failure=Undecided(NOT_GENERIC if divisors else FAILED_CHECK))
    return replace(answer, divisors=local) if local else answer


def _written(reduced: ReducedIntegral, scale: Expression, f: Expression) -> Answer:
    writer = reduced.writer
    integral = writer.best(reduced.integral)
    part = writer.primitive(integral)
    rows = filter(None, map(row_of, subexpressions(reduced.f)))
    for shortened in {row.shortened for row in rows if row.shortened}:
        part = shortened(part)
    remainder = f if part.is_trivial_zero() and not integral.is_elementary else scale * writer.remainder(integral)
    pieces = tuple(Piece(scale, each, writer.spelling(each.integrand.tower)) for each in integral.parts)
    return Answer(scale * part, remainder, pieces, integral.witness, integral.failure)
