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
    failure: str = ""

    def __add__(self, other: "Answer") -> "Answer":
        failure = self.failure or other.failure
        if self.witness and other.witness:
            failure = "Two summands are not elementary, and it is not known whether their sum is."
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
        sage: answer.part, answer.remainder, answer.failure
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
        answer = Answer(SR(0), f, failure=str(reason))
    if not answer.failure or not is_sum:
        return answer
    if summed is not None:
        return summed
    summed = _summed(f, x, units)
    return summed if not summed.failure or answer.part.is_trivial_zero() else answer


def _has_many_generators(node: Node) -> bool:
    return len({part.args for part in descendants(node) if part.varies and part.kind in TRANSCENDENTAL}) > GENERATORS


def _summed(f: Expression, x: Expression, units: str) -> Answer:
    first, *others = (integrate_expression(summand, x, units) for summand in f.operands())
    return sum(others, first)


def _whole(tree: Tree, node: Node, f: Expression, units: str) -> Answer:
    x = tree.x
    scale, node = _without_constant_factor(tree, node)
    roots: list[Expression] = []
    careful = False
    while True:
        reading = read(tree, node, roots, careful)
        wanted: list[Expression] = []
        answer = _checked(_attempt(reading, scale, f, x, units, wanted), reading, f, x)
        if not answer.failure:
            return answer
        limits.ROOT_INDEX.check(reading.largest_index)
        if reading.constants.can_be_more_careful and not careful:
            careful = True
        elif wanted and len(roots) < ADJOINED:
            roots.append(max(wanted, key=lambda c: likely_sign(c) or 0).sqrt())
        else:
            return answer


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


def _attempt(
    reading: Reading, scale: Expression, f: Expression, x: Expression, units: str, wanted: list[Expression]
) -> Answer:
    """Return the unchecked answer, and add to ``wanted`` the constants whose square roots might help."""
    writer = Writer(reading.spelling, f, x)
    context = Context(units, writer.size, reading.sums, reading.independent)
    integral = integrate_element(reading.element, context)
    step("writing the answer")
    tower = reading.element.tower
    wanted += [writer.element(tower(c)) for c in context.wanted_roots]
    part = writer.primitive(integral)
    remainder = f if part.is_trivial_zero() and not integral.is_elementary else scale * writer.remainder(integral)
    pieces = tuple(Piece(scale, each, writer.spelling(each.integrand.tower)) for each in integral.parts)
    answer = Answer(scale * part, remainder, pieces, integral.witness, integral.failure)
    doubtful = reading.constants.doubtful
    if integral.witness and any(each.remainder.involves(a) for each in integral.parts for a in doubtful):
        return replace(answer, witness=None, failure=DOUBT)
    return answer


def _checked(answer: Answer, reading: Reading, f: Expression, x: Expression) -> Answer:
    if answer.remainder is f:
        return answer
    step("checking the answer")
    doubtful, spelling = reading.constants.doubtful, reading.spelling
    critical = [p for piece in answer.pieces if doubtful for p in critical_primes(piece.part)]
    risks = [write_element(spelling.tower(p), spelling) for p in critical if any(p.degree(a) > 0 for a in doubtful)]
    if any(risk.has(x) and not _is_generic(risk, x) for risk in risks):
        return Answer(SR(0), f, failure=VANISHES)
    verdict = check_antiderivative(f - answer.remainder, answer.part, x, thorough=bool(doubtful))
    if verdict is None and all(risk.is_symbol() for risk in risks):
        verdict = all(piece.part.check() for piece in answer.pieces)
    return answer if verdict else Answer(SR(0), f, failure=NOT_GENERIC if risks else FAILED_CHECK)


def _is_generic(local: Expression, x: Expression) -> bool:
    """Return whether a locally constant function moves with some parameter, and so is zero only at special values."""
    symbols = [a for a in local.variables() if not a.is_trivially_equal(x)]
    return any(check_antiderivative(SR(0), local, a) is False for a in symbols)
