r"""
The method of Newton and Leibniz: on each piece, the rise of an antiderivative between its one-sided limits.
"""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from typing import Any

from sage.all import SR, Expression

from sage_radint.analysis.constants.oracle import Oracle
from sage_radint.analysis.constants.substitution import fragile_powers
from sage_radint.analysis.constants.values import Values
from sage_radint.analysis.intervals import Interval
from sage_radint.analysis.limits.expansion import limit
from sage_radint.analysis.newton_leibniz import NoLimit, rise
from sage_radint.analysis.parts import distinct
from sage_radint.analysis.singularities.partition import Partition
from sage_radint.analysis.singularities.periods import linear_angles
from sage_radint.control.clock import step
from sage_radint.control.errors import LimitExceeded, Undecided
from sage_radint.definite.case import Value
from sage_radint.definite.conditions.cell import Cell
from sage_radint.definite.conditions.integrand import integral_cell
from sage_radint.definite.conditions.relations import NONZERO
from sage_radint.definite.continuity.antiderivative import where_zero, without_jumps
from sage_radint.definite.problem import BadSample, DefiniteProblem
from sage_radint.expressions.region import Fact
from sage_radint.expressions.terms import ZERO, coefficient
from sage_radint.families.closed_form import integral_on
from sage_radint.symbolic.conditions import conditions as exceptions
from sage_radint.symbolic.reading.independence import restricted_symbols


def by_antiderivative(problem: DefiniteProblem, oracle: Oracle, f: Expression | None = None) -> Value:
    r"""
    Return the value near the sample, with the cell on which the integral is analytic.

    If a limit may pass a jump of the antiderivative, the form is that of an antiderivative without jumps.
    A function ``f`` with the same integral may be given, to be integrated in the place of the integrand.

    EXAMPLES::

        sage: from sage_radint.definite.methods.antiderivative import DefiniteProblem, by_antiderivative
        sage: problem = DefiniteProblem(x*floor(x), x, SR(0), SR(4))
        sage: by_antiderivative(problem, problem.oracle({})).value, len(problem.answers)
        (17, 1)
    """
    pieces = list(_pieces(problem.f if f is None else f, problem, oracle))
    total = sum((weight * value for weight, *_, value in pieces), ZERO)
    step("finding the conditions")
    cell = integral_cell(problem, problem.pieces(oracle))
    found = Value(total, cell.conditions, frozenset(cell.real), is_local=True, pieces=pieces)
    if oracle.sample and not oracle.poles:
        found = _without_jumps(problem, oracle, found) or found
    return replace(found, conditions=[*found.conditions, *_special_integers(problem, oracle)])


def _pieces(f: Expression, problem: DefiniteProblem, oracle: Oracle) -> Iterator[tuple[Any, Any, Interval, Any]]:
    for weight, interval in problem.pieces(oracle):
        form = interval.analytic(f)
        if not form.is_trivial_zero() and not interval.vanishes(form):
            scale, rest = coefficient(form)
            yield weight * scale, rest, interval, _over_piece(rest, interval, problem)


def _over_piece(f: Expression, interval: Interval, problem: DefiniteProblem) -> Expression:
    answer = problem.answer(f)
    for divisor in answer.divisors:
        parts = Partition(interval, divisor).intervals
        if any(part.vanishes(divisor) for part in parts):
            other = where_zero(f, divisor, problem.x)
            if other is None:
                raise Undecided("The antiderivative divides by a function that vanishes on the interval.")
            return sum(_over_piece(other if part.vanishes(divisor) else f, part, problem) for part in parts)
    if answer.remainder.is_trivial_zero():
        try:
            return rise(answer.part, interval)
        except NoLimit as missing:
            # The form that the integrand takes on a piece may hold only near the sample.
            if not problem.parameters or (problem.f / f).is_numeric():
                problem.check_convergence(missing.interval, missing.side, missing.antiderivative)
            raise BadSample(str(missing)) from None
    cause = str(answer.failure) if answer.failure else "The antiderivative is not elementary."
    if not problem.settings.special:
        raise Undecided(cause)
    try:
        return integral_on(f, answer, interval, problem.settings.units)
    except Undecided as failure:
        raise Undecided(f"{cause} {failure}") from None


def _without_jumps(problem: DefiniteProblem, oracle: Oracle, plain: Value) -> Value | None:
    """Return the value by an antiderivative without jumps, if it needs fewer conditions than the ``plain`` one."""
    if not any(map(oracle.is_symbolic, problem.finite_limits())) and not oracle.formula(problem.f).is_real_only:
        return None
    choices: list[list[Fact]] = [[]]
    in_integrand = [c for c in plain.conditions if all(map(problem.f.has, c.expression.variables()))]
    if in_integrand and linear_angles(problem.f, problem.x):
        choices.append(in_integrand)  # Jumps that recur would make infinitely many cells.
    for facts in choices:
        with suppress(Undecided, LimitExceeded):
            known = oracle.copy(facts=facts)
            value, is_continuous = _continuous_rise(problem, known)
            count = _count_conditions(plain, problem, oracle)
            bases = [power.operands()[0] for power in fragile_powers(value, problem.f)]
            if count and is_continuous and all(known.prover().weak_sign(base) == 1 for base in bases):
                return Value(value, facts, frozenset(oracle.real))
            other = replace(plain, value=value)
            return other if count and _count_conditions(other, problem, oracle) < count else None
    return None


def _count_conditions(found: Value, problem: DefiniteProblem, oracle: Oracle) -> int:
    cell = Cell(oracle)
    for condition in found.conditions:
        cell.add(condition)
    cell.keep_analytic(found.value, problem.f)
    return len(cell.shortest())


def _continuous_rise(problem: DefiniteProblem, oracle: Oracle) -> tuple[Expression, bool]:
    """Return the rise of an antiderivative without jumps, wherever the facts hold, and whether that has no pole."""
    answer, record = problem.answer(problem.f), oracle.recording()
    if not answer.remainder.is_trivial_zero() or answer.divisors:
        raise Undecided("There is no elementary antiderivative for the whole line.")
    G, is_continuous = without_jumps(problem.f, answer.part, record)
    orientation, whole = problem.whole(record)
    ends = []
    for side in (-1, 1):
        end = whole.end(side)
        is_moving = not end.is_infinity() and oracle.is_symbolic(end)
        ends.append(Values(record).of(G, {oracle.x: end}) if is_moving else limit(G, whole, side))
    low, high = ends
    if low is None or high is None or record.conditions or not oracle.is_finite(high - low):
        raise Undecided("The antiderivative without jumps has no limit for all parameters.")
    return orientation * (high - low), is_continuous


def _special_integers(problem: DefiniteProblem, oracle: Oracle) -> list[Fact]:
    """Return the exceptions of the antiderivatives in integers: they are no rarity, and may leave no trace."""
    integers = restricted_symbols()[1] & oracle.sample.keys() if oracle.sample else set()
    answers = problem.answers.values() if integers else ()
    found = distinct(SR(c) for answer in answers for c in exceptions([answer.part], answer.pieces, oracle.x))
    facts = [Fact(c, NONZERO) for c in found if c.variables() and set(map(str, c.variables())) <= integers]
    for statement in facts:
        if oracle.vanishes(statement.expression):
            raise BadSample("The antiderivative has no value at these integers.")
    return facts
