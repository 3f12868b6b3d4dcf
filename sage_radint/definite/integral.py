r"""
The route of a definite integral: pieces, their sum at a sample, the conditions, a short form, and the check.
"""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from itertools import islice

from sage.all import SR, Expression

from sage_radint.analysis.constants.naming import unnamed, with_real_names
from sage_radint.analysis.constants.oracle import Oracle
from sage_radint.analysis.constants.substitution import check_substitution
from sage_radint.analysis.constants.tidy import tidy
from sage_radint.analysis.constants.values import Values
from sage_radint.analysis.limits.divergence import Divergent
from sage_radint.analysis.limits.expansion import limit
from sage_radint.analysis.parts import distinct
from sage_radint.analysis.simplification import near_sample
from sage_radint.control.clock import step
from sage_radint.control.errors import BadSample, Undecided
from sage_radint.definite.conditions.cell import Cell
from sage_radint.definite.conditions.integrand import integral_cell
from sage_radint.definite.conditions.relations import NONZERO, is_implied
from sage_radint.definite.conditions.widening import widened
from sage_radint.definite.continuity.antiderivative import without_jumps
from sage_radint.definite.pieces import PieceIntegrator
from sage_radint.definite.problem import DefiniteProblem, WeightedInterval
from sage_radint.definite.quadrature import agrees
from sage_radint.definite.samples import samples
from sage_radint.definite.special import finished
from sage_radint.expressions.cuts import off_the_cuts
from sage_radint.expressions.region import Fact, Region
from sage_radint.expressions.terms import ZERO, as_power, subexpressions
from sage_radint.symbolic.conditions import conditions as exceptions
from sage_radint.symbolic.reading.independence import restricted_symbols

MOST_SAMPLES = 14
_DIFFERS = "A value was found, but quadrature does not confirm it."


@dataclass(frozen=True)
class Value:
    """The ``value`` of an integral, if the ``conditions`` hold and the parameters named in ``real`` are real."""

    value: Expression
    conditions: Sequence[Fact] = ()
    real: frozenset[str] = frozenset()


def definite_integral(problem: DefiniteProblem, units: str = "auto", special: bool = True) -> Value:
    r"""
    Return the value of ``problem``. Raise ``Divergent`` if it is proved to have none, and ``Undecided`` on failure.

    EXAMPLES::

        sage: from sage_radint.definite.integral import DefiniteProblem, definite_integral
        sage: definite_integral(DefiniteProblem(sqrt(2 - 2*cos(x)), x, SR(0), 6*pi)).value
        24
        sage: a = var("a")
        sage: found = definite_integral(DefiniteProblem(exp(-a*x), x, SR(0), SR(oo))); found.value, found.conditions
        (1/a, [Fact(expression=a, signs=frozenset({1}))])
    """
    integrator, failures = PieceIntegrator(problem, units, special), []
    for oracle in islice(samples(problem), MOST_SAMPLES):
        try:
            return _at_sample(integrator, oracle)
        except BadSample as failure:
            failures.append(failure)
    if not failures:
        raise Undecided("No values of the parameters were found that obey the assumptions.")
    reason = str(failures[0])
    raise Undecided(
        f"{reason[:-1]}, for the values of the parameters that were tried." if problem.parameters else reason
    )


def _at_sample(integrator: PieceIntegrator, oracle: Oracle) -> Value:
    problem = integrator.problem
    pieces = problem.pieces(oracle)
    if not pieces:
        return _empty(problem, oracle)
    total = integrator.total(pieces)
    step("finding the conditions")
    short = near_sample(total, oracle)
    is_local = short is not total and not (short - total).expand().is_trivial_zero()
    value, cell = _with_cell(_tidy(short, oracle), integrator, pieces, is_local)
    conditions = widened(value, cell.shortest(), problem, cell.base)
    known = oracle.copy(real=problem.real | cell.real, facts=conditions)
    if oracle.is_symbolic(value):
        step("simplifying the value")
        value = off_the_cuts(Values(known).of(value), known.prover(), lambda e: not known.is_symbolic(e))
        value = _tidy(value, known)
    value = finished(value)
    step("checking the value by quadrature")
    if not agrees(value, problem.f, pieces):
        raise Undecided(_DIFFERS)
    check_substitution(value, oracle.sample)
    value = unnamed(value, oracle)
    _check_elsewhere(value, conditions, problem, oracle)
    conditions += _special_integers(integrator, known)
    return Value(value, conditions, frozenset(cell.real - problem.real))


def _empty(problem: DefiniteProblem, oracle: Oracle) -> Value:
    """Return the integral between limits that are equal at the sample."""
    cell = Cell(oracle)
    if not problem.a.is_trivially_equal(problem.b) and not oracle.is_zero(problem.b - problem.a):
        raise Undecided("The limits could not be compared.")
    cell.keep_recorded(oracle)
    return Value(ZERO, cell.shortest())


def _tidy(value: Expression, oracle: Oracle) -> Expression:
    step("simplifying the value")
    return tidy(with_real_names(value, oracle), oracle)


def _with_cell(
    value: Expression, integrator: PieceIntegrator, pieces: list[WeightedInterval], is_local: bool
) -> tuple[Expression, Cell]:
    """
    Return a form of ``value`` and the cell on which it holds.

    A constant of the integrand may cross its cuts only if it stands in ``value``, and no identity was used that holds
    just near the sample, which ``is_local`` tells. There ``abs(a - 9) + a`` is 9.

    If a limit may pass a jump of the antiderivative, the form is that of an antiderivative without jumps.
    """
    problem, oracle = integrator.problem, pieces[0].interval.oracle
    around = integral_cell(problem, pieces)
    cell = around.copy()
    cell.keep_constants(problem.f, None if is_local else value)
    cell.keep_analytic(value, problem.f)
    if cell.shortest() and (found := _by_continuous_antiderivative(integrator, oracle.copy())):
        other, is_continuous = found
        if is_continuous and not _may_lose_phase(other, oracle):
            unbounded = Cell(oracle)
            unbounded.real = oracle.real
            return other, unbounded
        with suppress(Undecided):
            around.keep_analytic(other, problem.f)
            if len(around.shortest()) < len(cell.shortest()):
                return other, around
    return value, cell


def _may_lose_phase(value: Expression, oracle: Oracle) -> bool:
    """Return whether ``value`` has a higher root of what may be negative, which Sage's ``subs`` can get wrong."""
    powers = (as_power(part) for part in subexpressions(value))
    return any(k.denominator() > 2 and oracle.prover().weak_sign(base) != 1 for base, k in powers)


def _by_continuous_antiderivative(integrator: PieceIntegrator, oracle: Oracle) -> tuple[Expression, bool] | None:
    """Return the difference of an antiderivative without jumps, and whether that has no pole on the whole line."""
    problem = integrator.problem
    if not any(map(oracle.is_symbolic, problem.finite_limits())) and not oracle.formula(problem.f).is_real_only:
        return None
    with suppress(Undecided):
        answer = integrator.answer(problem.f)
        if answer.remainder.is_trivial_zero() and not answer.divisors:
            G, is_continuous = without_jumps(problem.f, answer.part, oracle)
            orientation, whole = problem.whole(oracle)
            low, high = (
                limit(G, whole, side)
                if end.is_infinity() or not oracle.is_symbolic(end)
                else Values(oracle).of(G, {oracle.x: end})
                for side, end in ((-1, whole.low), (1, whole.high))
            )
            if low is not None and high is not None and not oracle.conditions and oracle.is_finite(high - low):
                return orientation * (high - low), is_continuous
    return None


def _check_elsewhere(value: Expression, conditions: Sequence[Fact], problem: DefiniteProblem, oracle: Oracle) -> None:
    """Compare ``value`` with quadrature at more samples that obey the conditions, where that converges."""
    if not problem.parameters:
        return
    region = Region(problem.parameters, problem.x, [*problem.facts, *conditions])
    points = [region.sample(seed, mixed=True, spread=1) for seed in (0, 1)]
    points += [point for point in oracle.neighbours() if region.contains(point)]
    for point in filter(None, points):
        is_right = True
        try:
            pieces = problem.pieces(problem.oracle(point))
            if pieces and pieces[0].interval.oracle.is_finite(value):
                is_right = agrees(value, problem.f, pieces)
        except Divergent:
            is_right = False
        except Undecided:
            continue
        if not is_right:
            raise Undecided(_DIFFERS)
        check_substitution(value, point)


def _special_integers(integrator: PieceIntegrator, oracle: Oracle) -> list[Fact]:
    """Return the exceptions of the antiderivatives in integers: they are no rarity, and may leave no trace."""
    integers = restricted_symbols()[1] & oracle.sample.keys() if oracle.sample else set()
    answers = integrator.answers.values() if integers else ()
    found = distinct(SR(c) for answer in answers for c in exceptions([answer.part], answer.pieces, oracle.x))
    facts = [Fact(c, NONZERO) for c in found if integers & {str(v) for v in c.variables()}]
    return [statement for statement in facts if not is_implied(statement, oracle)]
