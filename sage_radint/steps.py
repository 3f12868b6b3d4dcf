r"""
How an answer was reached, in a calculus book's words.

The integrator keeps its changes of variable, parts and pieces as it works. When steps are asked for, it runs again
under the assumptions of the call, and they are written out.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from itertools import chain

from sage.all import SR, latex
from sage.symbolic.expression import Expression
from sage.symbolic.integration.integral import definite_integral, indefinite_integral

from sage_radint.analysis.constants.algebraic import unnamed
from sage_radint.analysis.newton_leibniz import end_values
from sage_radint.certificates import displayed
from sage_radint.definite.integral import SingleIntegral
from sage_radint.definite.methods import METHODS, first_value
from sage_radint.definite.problem import DefiniteProblem
from sage_radint.definite.simplifier import simplified
from sage_radint.expressions.numerics import check_equal
from sage_radint.expressions.terms import Key
from sage_radint.families.closed_form import closed_form
from sage_radint.families.elliptic.roots import written_out
from sage_radint.fields.element import Element
from sage_radint.fields.support import generators_of, radicals_of
from sage_radint.parallel.primitive import Primitive
from sage_radint.reduction.change import Change, preimages
from sage_radint.reduction.one_generator import is_algebraic_in
from sage_radint.symbolic.answer import Writer
from sage_radint.symbolic.integration import Answer
from sage_radint.symbolic.writing.primitives import write_element


@dataclass(frozen=True, eq=False)
class Step:
    r"""
    The identity ``left = right`` with its ``text``. The letters of a change of variable stand for what is in ``where``.

    EXAMPLES::

        sage: from sage_radint import decide
        sage: step = decide(1/(1 + sqrt(x)), x).steps[0]; step.right, step.where
        (integrate(2*u/(u + 1), u), {u: sqrt(x)})
    """

    text: str
    left: Expression
    right: Expression
    where: dict[Expression, Expression] = field(default_factory=dict)

    def __repr__(self) -> str:
        return f"{self.text}\n   {self.left} = {self.right}"

    def _latex_(self) -> str:
        return displayed([rf"{latex(self.text)} \\ \displaystyle \quad {latex(self.left)} = {latex(self.right)}"], [])


class Steps(tuple[Step, ...]):
    r"""
    A sequence of steps, which prints with their numbers.

    EXAMPLES::

        sage: from sage_radint import decide
        sage: decide(x/sqrt(x^2 + 1), x).steps
        1. Find the algebraic part, by comparing coefficients.
           integrate(x/sqrt(x^2 + 1), x) = sqrt(x^2 + 1)
    """

    def __repr__(self) -> str:
        return (
            "\n".join(f"{k}. {step}" for k, step in enumerate(self, 1))
            or "There are no steps, since no part of a closed form was found."
        )

    def _latex_(self) -> str:
        return displayed([latex(step) for step in self], [])


def _held(f: Expression, x: Expression, *limits: Expression) -> Expression:
    integral = definite_integral if limits else indefinite_integral
    return SR(0) if f.is_trivial_zero() else integral(f, x, *limits, hold=True)


def antiderivative_steps(f: Expression, x: Expression, answer: Answer, special: bool) -> Iterator[Step]:
    r"""
    Yield the steps behind the ``answer`` for ``f``, and then those of its closed form.

    EXAMPLES::

        sage: from sage_radint import decide
        sage: decide(sin(x)/x, x).steps[-1].right
        sin_integral(x)
    """
    if answer.reduced is None and answer.summands:
        yield Step("Integrate term by term.", _held(f, x), sum(_held(g, x) for g in f.operands()))
        for g, each in zip(f.operands(), answer.summands, strict=True):
            yield from antiderivative_steps(g, x, each, special=False)
    elif answer.reduced and answer.pieces:
        writer, parts = answer.reduced.writer, [part for part in answer.reduced.integral.parts if part.integrand]
        terms = [answer.reduced.f] if len(parts) == 1 else [writer.element(part.integrand) for part in parts]
        if len(parts) > 1 or not SR(answer.scale - 1).is_trivial_zero():
            whole = answer.scale * sum(_held(g, x) for g in terms)
            yield Step("Take constant factors out, and integrate term by term.", _held(f, x), whole)
        for g, part in zip(terms, parts, strict=False):
            left, (v, logarithms) = _held(g, x), (part.primitive.element, part.primitive.logarithms)
            first, *later = (list(_substitution(e, left, writer)) for e in reversed(list(preimages(part.integrand))))
            yield from (step for step in first if not later or len(step.where) == 1)  # A better angle may follow.
            yield from chain(*later)
            back = f", and return to {x}" * isinstance(v.tower, Change)
            if v:
                rest = _held(writer.element((part.integrand - v.tower.derivative(v)).cancelled()), x)
                right = writer.elementary(Primitive(v)) + rest
                yield Step(f"Find the algebraic part, by comparing coefficients{back}.", left, right)
                left = rest
            if logarithms:
                right = writer.elementary(Primitive(0 * v, logarithms)) + _held(writer.element(part.remainder), x)
                yield Step(f"Find the logarithms or inverse functions that the poles give{back}.", left, right)
    if special and not (form := closed_form(f, x, answer)).remainder.is_trivially_equal(answer.remainder):
        text = "Reduce what is left to the integrals that define special functions, and add up."
        yield Step(text, _held(f, x), form.part + _held(form.remainder, x))


def _substitution(f: Element, left: Expression, writer: Writer) -> Iterator[Step]:
    """A radical that is not the principal root of its radicand gets a letter of its own."""
    change, x = f.tower, writer.x
    i = change.index if isinstance(change, Change) else max(generators_of(f), default=0)
    if not isinstance(change, Change) and not (i and is_algebraic_in(f, i)):
        return
    spelling, t, g = writer.spelling(change), change.space.generators[i], f / change.derivatives[i]
    taken = {str(v) for e in (left, *spelling.variables.values()) for v in e.variables()}
    letters = (SR.symbol(name) for name in (*"uwvst", *(f"u{k}" for k in range(99))) if name not in taken)
    u, meaning = next(letters), spelling.variables[t]
    where, new = {u: meaning}, replace(spelling, variables=spelling.variables | {t: u}, radicals={})
    for j in sorted(radicals_of([g])):
        root = change.monomial(((j, 1),))
        if not check_equal(new(root).subs(where), spelling(root), x, thorough=True):
            new.radicals[j] = next(letters)
            where[new.radicals[j]] = spelling(root)
    text = f"Substitute {', '.join(f'{letter} = {e}' for letter, e in where.items())}."
    yield Step(text, left, _held(write_element(g.cancelled(), new), u), where)


def value_steps(problem: DefiniteProblem, value: Expression) -> Iterator[Step]:
    r"""
    Yield the steps that lead to the ``value`` of ``problem``. With parameters, they are those near one sample.

    EXAMPLES::

        sage: from sage_radint import decide
        sage: decide(1/sqrt(x), (x, 0, 4)).steps[1]
        Take the limits of 2*sqrt(x): it is 0 at 0, 4 at 4.
           integrate(1/sqrt(x), x, 0, 4) = 4
    """
    x, oracle = problem.x, problem.oracle(next(SingleIntegral(problem).samples()))
    whole = _held(problem.f, x, problem.a, problem.b)

    def shown(e: Expression) -> Expression:
        return e if e.is_infinity() else unnamed(written_out(simplified(e, oracle)), oracle)

    found = first_value(problem, oracle) if problem.pieces(oracle) else None
    pieces = found.pieces if found else ()
    if oracle.poles and pieces:  # The pieces diverge, so only their sum has a value.
        for key in dict.fromkeys(Key(g) for _, g, *_ in pieces):
            yield from antiderivative_steps(key.expression, x, problem.answer(key.expression), special=False)
        yield Step("Take the principal value: what grows on one side of a pole cancels on the other.", whole, value)
        return
    held = [_held(g, x, shown(interval.low), shown(interval.high)) for _, g, interval, _ in pieces]
    total = SR(sum(weight * integral for (weight, *_), integral in zip(pieces, held, strict=True)))
    is_cut = bool(pieces) and not total.is_trivially_equal(whole)
    if found and (is_cut or not pieces):
        yield Step(METHODS[found.method], whole, total if is_cut else shown(found.value))
    done: set[Key] = set()
    for (_, g, interval, rise), integral in zip(pieces, held, strict=True):
        answer, text = problem.answer(g), "Reduce what is left to special functions, in a form that suits the interval."
        yield from () if Key(g) in done else antiderivative_steps(g, x, answer, special=False)
        done.add(Key(g))
        if answer.remainder.is_trivial_zero() and not answer.divisors:
            ends = ", ".join(f"{shown(c)} at {shown(point)}" for point, c in end_values(answer.part, interval))
            text = f"Take the limits of {answer.part}: it is {ends}."
        yield Step(text, integral, shown(rise))
    if is_cut or not found or not shown(found.value).is_trivially_equal(value):
        yield Step("Add up and simplify.", whole, value)
