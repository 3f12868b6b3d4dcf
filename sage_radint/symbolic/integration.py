r"""
The indefinite integral of an expression: read it, integrate it, write the answer, and check that.
"""

from dataclasses import dataclass, replace

from sage.all import SR
from sage.symbolic.operators import add_vararg, mul_vararg

from sage_radint.control import limits
from sage_radint.control.clock import step
from sage_radint.control.errors import Undecided
from sage_radint.expressions.numerics import check_antiderivative
from sage_radint.expressions.signs import likely_sign
from sage_radint.expressions.tree import Node, Tree, descendants
from sage_radint.reduction.integral import Context, Witness
from sage_radint.reduction.strategy import integrate_element
from sage_radint.symbolic.answer import Piece, Writer
from sage_radint.symbolic.conditions import critical_primes
from sage_radint.symbolic.reading.independence import TRANSCENDENTAL, is_nonzero, is_rational_function
from sage_radint.symbolic.reading.reader import Reading, read
from sage_radint.symbolic.reduced import ReducedIntegral
from sage_radint.symbolic.spelling import Expression
from sage_radint.symbolic.writing import write_element

DOUBT = "The integral is not elementary if its constants are independent, but some of them may be related."
VANISHES = "An answer was found, but it divides by a locally constant function that may vanish on some regions."
NOT_GENERIC = "An answer was found for generic constants, but it could not be confirmed for the given ones."
FAILED_CHECK = "An answer was found, but its derivative could not be confirmed on every branch."

#: The most square roots that are adjoined to the constants in order to parametrise conics.
ADJOINED = 2

#: A sum whose functions have more different arguments than this is first tried summand by summand.
GENERATORS = 3


@dataclass(frozen=True, eq=False)
class Answer:
    r"""
    The identity ``f = diff(part, x) + remainder``, which the ``pieces`` give as algebra.

    If the integral is not elementary, ``witness`` proves it. If that is not known either way, ``failure`` says why.
    Either ``f`` is ``scale`` times the integrand of ``reduced``, or its terms have the answers ``summands``.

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
    failure: Undecided | None = None
    reduced: ReducedIntegral | None = None
    scale: Expression = 1
    summands: tuple["Answer", ...] = ()

    def __add__(self, other: "Answer") -> "Answer":
        failure = self.failure or other.failure
        if self.witness and other.witness:
            failure = Undecided("Two summands are not elementary, and it is not known whether their sum is.")
        witness = None if failure else self.witness or other.witness
        return Answer(
            self.part + other.part, self.remainder + other.remainder, self.pieces + other.pieces, witness, failure
        )


def integrate_expression(f: Expression, x: Expression, units: str = "auto") -> Answer:
    r"""
    Return the integral of ``f``, which has no floats, checked in ball arithmetic.

    If the whole fails, its summands are tried one by one.

    EXAMPLES::

        sage: from sage_radint.symbolic.integration import integrate_expression
        sage: answer = integrate_expression(x + erf(x), x)
        sage: answer.part, answer.remainder, str(answer.failure)
        (1/2*x^2, erf(x), 'The function erf is not supported.')
    """
    step("reading the integrand")
    tree, is_sum, summed = Tree(x), f.operator() is add_vararg, None
    try:
        node = tree.node(f)
        if is_sum and _has_many_generators(node):
            summed = _summed(f, x, units)
            if not summed.failure:
                return summed
        answer = _whole(tree, node, f, units)
    except Undecided as reason:
        answer = Answer(SR(0), f, failure=reason)
    if not answer.failure or not is_sum:
        return answer
    if summed is not None:
        return summed
    summed = _summed(f, x, units)
    return summed if not summed.failure or answer.part.is_trivial_zero() else answer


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
        reduced = _reduced(reading, node.expression, x, units)
        answer = replace(_checked(_written(reduced, scale, f), reading, f, x), reduced=reduced, scale=scale)
        if not answer.failure:
            return answer
        limits.ROOT_INDEX.check(reading.largest_index)
        if reading.constants.has_unused_relations and not all_relations:
            all_relations = True
        elif reduced.integral.wanted_roots and len(roots) < ADJOINED:
            wanted = [reduced.writer.element(reading.element.tower(c)) for c in reduced.integral.wanted_roots]
            roots.append(max(wanted, key=lambda c: likely_sign(c) or 0).sqrt())
        else:
            return replace(answer, reduced=first.reduced) if first else answer
        first = first or answer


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


def _reduced(reading: Reading, f: Expression, x: Expression, units: str) -> ReducedIntegral:
    writer = Writer(reading.spelling, f, x)
    integral = integrate_element(reading.element, Context(units, writer.size, reading.sums, reading.independent))
    step("writing the answer")
    return ReducedIntegral(f, x, reading, writer.best(integral), writer, units)


def _written(reduced: ReducedIntegral, scale: Expression, f: Expression) -> Answer:
    """Return the unchecked answer for ``f``, which is ``scale`` times the integrand of ``reduced``."""
    reading, integral, writer = reduced.reading, reduced.integral, reduced.writer
    part = writer.primitive(integral)
    remainder = f if part.is_trivial_zero() and not integral.is_elementary else scale * writer.remainder(integral)
    pieces = tuple(Piece(scale, each, writer.spelling(each.integrand.tower)) for each in integral.parts)
    answer = Answer(scale * part, remainder, pieces, integral.witness, integral.failure)
    possibly_related = reading.constants.possibly_related
    if integral.witness and any(each.remainder.involves(a) for each in integral.parts for a in possibly_related):
        return replace(answer, witness=None, failure=Undecided(DOUBT))
    return answer


def _checked(answer: Answer, reading: Reading, f: Expression, x: Expression) -> Answer:
    if answer.remainder is f:
        return answer
    step("checking the answer")
    possibly_related, spelling = reading.constants.possibly_related, reading.spelling
    critical = [p for piece in answer.pieces if possibly_related for p in critical_primes(piece.part)]
    risks = [
        write_element(spelling.tower(p), spelling) for p in critical if any(p.degree(a) > 0 for a in possibly_related)
    ]
    if any(risk.has(x) and not _is_generic(risk, x) for risk in risks):
        return Answer(SR(0), f, failure=Undecided(VANISHES))
    verdict = check_antiderivative(f - answer.remainder, answer.part, x, thorough=bool(possibly_related))
    if verdict is None and all(risk.is_symbol() for risk in risks):
        verdict = all(piece.part.check() for piece in answer.pieces)
    return answer if verdict else Answer(SR(0), f, failure=Undecided(NOT_GENERIC if risks else FAILED_CHECK))


def _is_generic(local: Expression, x: Expression) -> bool:
    """Return whether a locally constant function moves with some parameter, and so is zero only at special values."""
    symbols = [a for a in local.variables() if not a.is_trivially_equal(x)]
    return any(check_antiderivative(SR(0), local, a) is False for a in symbols)
