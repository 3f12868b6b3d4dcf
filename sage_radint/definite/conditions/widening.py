r"""
Conditions that a value does without: it is compared with quadrature on the other side of each.
"""

from collections.abc import Sequence
from contextlib import suppress
from typing import Any

from sage.all import QQ, Expression

from sage_radint.analysis.constants.oracle import Oracle
from sage_radint.analysis.limits.divergence import Divergent
from sage_radint.control.clock import step
from sage_radint.control.errors import Undecided
from sage_radint.definite.conditions.integrand import integral_cell
from sage_radint.definite.conditions.relations import NONZERO, is_implied, pruned
from sage_radint.definite.problem import DefiniteProblem
from sage_radint.definite.quadrature import agrees
from sage_radint.expressions.region import Fact, Region
from sage_radint.expressions.signs import NONNEGATIVE, POSITIVE
from sage_radint.expressions.terms import Key, rational

MOST_TRIALS = 10


def widened(
    value: Expression, conditions: list[Fact], problem: DefiniteProblem, oracle: Oracle, only: Sequence[Fact] = ()
) -> list[Fact]:
    r"""
    Return weaker ``conditions`` for ``value``, by joining the neighbouring cells on which it holds too.

    ``oracle`` takes all parameters for real, and its sample obeys the conditions. If ``only`` lists some of
    them, no others are tried.

    EXAMPLES::

        sage: from sage_radint.definite.conditions.relations import relation
        sage: from sage_radint.definite.conditions.widening import Oracle, DefiniteProblem, widened
        sage: from sage_radint.expressions.region import fact
        sage: t = var("t")
        sage: problem, oracle = DefiniteProblem(1/x, x, SR(1), t), Oracle(x, {"t": 3/2}, {"t"})
        sage: [relation(condition) for condition in widened(log(t), [fact(t >= 1)], problem, oracle)]
        [t > 0]
    """
    tried: set[Key] = set()
    for _ in range(MOST_TRIALS):
        inequalities = (c for c in only or conditions[::-1] if 1 in c.signs and c.signs != NONZERO)
        condition = next((c for c in inequalities if Key(c.expression) not in tried), None)
        if condition is None:
            break
        step("weakening the conditions")
        tried.add(Key(condition.expression))
        with suppress(Undecided, Divergent):
            conditions = _joined(value, condition, conditions, problem, oracle, is_nested=bool(only))
    return conditions


def _joined(
    value: Expression, side: Fact, conditions: list[Fact], problem: DefiniteProblem, oracle: Oracle, is_nested: bool
) -> list[Fact]:
    """Return the conditions of the union with the cell beyond ``side``, or raise ``Undecided``."""
    others, opposite = [c for c in conditions if c is not side], Fact(-side.expression, POSITIVE)
    sample = _sample_beyond(opposite, others, problem, oracle)
    pieces = problem.pieces(problem.oracle(sample))
    if not all(interval.is_real(problem.f) for _, interval in pieces) and _is_real(problem, oracle):
        raise Undecided("The integrand is not real there.")
    if not pieces or not pieces[0].interval.oracle.is_finite(value) or not agrees(value, problem.f, pieces):
        raise Undecided("The value does not hold there.")
    cell = integral_cell(problem, pieces)
    cell.keep_constants(problem.f, value)
    cell.keep_analytic(value, problem.f)
    inside = oracle.copy(facts=conditions)
    beyond = oracle.copy(facts=[*others, opposite])
    found = cell.shortest()
    narrow = [c for c in found if not is_implied(c, beyond) and not is_implied(c, inside)]
    if narrow and not is_nested and all(c.expression.is_symbol() or (-c.expression).is_symbol() for c in narrow):
        # The sign of a parameter may be there only to keep the cell connected.
        found = widened(value, found, problem, cell.base, narrow)
    needed = [c for c in found if not is_implied(c, beyond)]
    if not all(is_implied(c, inside) for c in needed):
        raise Undecided("The cell beyond is narrower.")
    joined = [*others, *needed]
    closed = oracle.copy(facts=[*joined, Fact(opposite.expression, NONNEGATIVE)])
    is_closed = 0 in side.signs or all(is_implied(c, closed) for c in cell.conditions)
    if not is_closed and not _holds_on_boundary(value, side.expression, joined, problem, oracle):
        joined.append(Fact(side.expression, NONZERO))
    return pruned(joined, oracle)


def _is_real(problem: DefiniteProblem, oracle: Oracle) -> bool:
    return problem.whole(oracle).interval.is_real(problem.f)


def _sample_beyond(opposite: Fact, others: Sequence[Fact], problem: DefiniteProblem, oracle: Oracle) -> dict[str, Any]:
    """Return a sample that obeys ``opposite`` and the ``others``, not far from where ``opposite`` begins to hold."""
    region = Region(problem.parameters, problem.x, [*problem.facts, *others, opposite])
    far = region.sample(1) or region.sample(2, mixed=True)
    if far is None:
        raise Undecided("There is no cell beyond.")
    if any(v.is_integer() for v in opposite.expression.variables()) or far.keys() != oracle.sample.keys():
        return far
    is_fixed = {name: all(c.denominator() == 1 for c in (far[name], oracle.sample[name])) for name in far}
    for k in range(1, 8):
        share = QQ((k, 8))
        point = {n: far[n] if is_fixed[n] else share * far[n] + (1 - share) * oracle.sample[n] for n in far}
        if region.contains(point):
            return point
    return far


def _holds_on_boundary(
    value: Expression, e: Expression, facts: list[Fact], problem: DefiniteProblem, oracle: Oracle
) -> bool:
    """Return whether ``value`` holds at a point where ``e`` vanishes, if one with rational coordinates is at hand."""
    region = Region(problem.parameters, problem.x, [*problem.facts, *facts])
    for v in e.variables():
        line = e.subs({w: oracle.sample[str(w)] for w in e.variables() if str(w) != str(v)})
        slope, offset = (rational(line.diff(v)), rational(line.subs({v: 0}))) if line.is_polynomial(v) else (0, 0)
        if slope and offset is not None and region.contains(point := oracle.sample | {str(v): -offset / slope}):
            with suppress(Undecided, Divergent):
                there = problem.oracle(point)
                if there.is_finite(value):
                    pieces = problem.pieces(there)
                    return agrees(value, problem.f, pieces) if pieces else there.is_zero(value)
    return False
