r"""
All the cases of an integral, within a time limit. One slow cell costs only itself.
"""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial
from time import monotonic

from sage.all import Expression

from sage_radint.control.clock import TimeLimit, run_limited
from sage_radint.control.errors import LimitExceeded
from sage_radint.definite.case import Case
from sage_radint.definite.conditions.relations import NONZERO
from sage_radint.definite.conditions.space import ParameterSpace
from sage_radint.definite.ranges import Range, integral_over
from sage_radint.definite.regions import MOST_CELLS, Cover, Integral, tidied, without_shared_boundaries
from sage_radint.expressions.formula import UnsupportedFunction
from sage_radint.expressions.region import Fact
from sage_radint.expressions.terms import rational

Images = dict[Expression, Expression]

#: The share of the time that is kept for merging, and the share of what is left that one cell may take.
MERGING, ONE_CELL = 0.1, 0.5


def all_cases(
    f: Expression, ranges: Sequence[Range], first: Case | None, units: str, special: bool, timeout: float
) -> tuple[frozenset[str], list[Case]]:
    r"""
    Return the parameters that are known to be real, and the cases of the integral of ``f`` over the ``ranges``.

    They start with ``first``, if there is one. What the time does not reach is unknown.

    EXAMPLES::

        sage: from sage_radint.definite.enumeration import Range, all_cases
        sage: _, cases = all_cases(x^var("p"), [Range(x, SR(0), SR(1))], None, "auto", True, 600)
        sage: [(case.status, case.value) for case in cases]
        [('value', 1/(p + 1)), ('divergent', None)]
    """
    deadline, integral = monotonic() + timeout, integral_over(f, ranges, units, special)
    cases = _cases(integral, first, timeout, deadline)
    for images, conditions in list(_exceptions_in_integers(integral.space, cases)):
        with suppress(ArithmeticError, ValueError):  # The integrand itself may have no value there.
            narrower = [Range(x, a.subs(images), b.subs(images)) for x, a, b in ranges]
            facts = _substituted([*integral.space.assumed, *conditions[1:]], images)
            exception = integral_over(f.subs(images), narrower, units, special, facts)
            for case in _cases(exception, None, timeout, deadline):
                cases.append(replace(case, conditions=[*conditions, *case.conditions]))
    return integral.real, cases


def _exceptions_in_integers(space: ParameterSpace, cases: Sequence[Case]) -> Iterator[tuple[Images, list[Fact]]]:
    """Yield values of an integer parameter that all the ``cases`` leave out, each with the conditions for it."""
    earlier: list[Fact] = []
    for excluded in (condition for condition in cases[0].conditions if condition.signs == NONZERO):
        images = _integer_solution(excluded.expression)
        if images is None or not all(space.implies(case.conditions, excluded) for case in cases):
            continue
        there = _substituted([*space.assumed, *earlier], images)
        if all(statement.expression.variables() or statement.holds_at({}) for statement in there):
            overlapping = [c for c in earlier if c.expression.subs(images).variables()]
            yield images, [Fact(excluded.expression, frozenset({0})), *overlapping]
            earlier.append(excluded)


def _substituted(facts: Sequence[Fact], images: Images) -> list[Fact]:
    return [Fact(statement.expression.subs(images), statement.signs) for statement in facts]


def _integer_solution(e: Expression) -> Images | None:
    """Return an integer symbol in terms of the others, if the linear equation ``e = 0`` gives one."""
    for v in sorted(e.variables(), key=str, reverse=True):
        if v.is_integer() and rational(e.diff(v)):
            image = (v - e / e.diff(v)).expand()
            if image.is_integer():
                return {v: image}
    return None


def _cases(integral: Integral, first: Case | None, timeout: float, deadline: float) -> list[Case]:
    kept, reserve = int(first is not None), min(MERGING * timeout, 60)
    cover, reason = Cover(), f"There are more than {MOST_CELLS} regions."
    if first is not None:
        cover = cover.with_case(first, {}, integral)
    while not cover.is_complete():
        left = deadline - reserve - monotonic()
        if left < min(timeout / 100, 1):
            reason = TimeLimit("working out the other regions").sentence(timeout)
            break
        try:
            cover = run_limited(partial(cover.extended, integral), ONE_CELL * left)
        except TimeLimit as limit:
            cover = cover.abandoned(limit.sentence(timeout))
        except LimitExceeded as failure:
            cover = cover.abandoned(str(failure))
        except UnsupportedFunction as failure:
            cover = cover.abandoned(f"The function {failure} is not supported.")
    cases = cover.with_gaps_unknown(integral.space, reason)
    with suppress(TimeLimit):
        left = max(deadline - monotonic(), reserve)
        cases[kept:] = run_limited(partial(tidied, cases[kept:], integral.space), left)
    return [*cases[:kept], *without_shared_boundaries(cases)[kept:]]
