r"""
All the cases of an integral, within a time limit. One slow cell costs only itself.
"""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial
from time import monotonic

from sage.all import Expression

from sage_radint.control.clock import TimeLimit, checkpoint, run_limited
from sage_radint.control.errors import LimitExceeded, Undecided
from sage_radint.definite.case import Case
from sage_radint.definite.conditions.relations import NONZERO
from sage_radint.definite.conditions.space import ParameterSpace
from sage_radint.definite.ranges import Range, integral_over
from sage_radint.definite.regions import MOST_CELLS, Cover, ParametricIntegral, tidied, without_shared_boundaries
from sage_radint.expressions.formula import UnsupportedFunction
from sage_radint.expressions.region import Fact
from sage_radint.expressions.terms import rational

Images = dict[Expression, Expression]

#: The shares of the time limit by which the cells and the merging must end, and of what is left that one cell may take.
CELLS, MERGING, ONE_CELL = 0.85, 0.95, 0.5


class Enumeration:
    r"""
    The search for the cases of the integral of ``f`` over the ``ranges``, which has ``timeout`` seconds from now.

    EXAMPLES::

        sage: from sage_radint.definite.enumeration import Enumeration, Range
        sage: enumeration = Enumeration(x^var("p"), [Range(x, SR(0), SR(1))], "auto", True, 600)
        sage: [(case.status, case.value) for case in enumeration.cases(None)]
        [('value', 1/(p + 1)), ('divergent', None)]
    """

    def __init__(self, f: Expression, ranges: Sequence[Range], units: str, special: bool, timeout: float) -> None:
        self.f, self.ranges, self.units, self.special = f, ranges, units, special
        self.integral = integral_over(f, ranges, units, special)
        self.start, self.timeout = monotonic(), timeout

    def cases(self, first: Case | None) -> list[Case]:
        """Return the cases, from ``first`` on if there is one. What the time does not reach is unknown."""
        with suppress(TimeLimit):
            return run_limited(partial(self._with_exceptions, first), self.timeout)
        return self._cover(self.integral, first)

    def _with_exceptions(self, first: Case | None) -> list[Case]:
        checkpoint(heavy=True)
        space, cases = self.integral.space, self._cover(self.integral, first)
        for images, conditions in list(_exceptions_in_integers(space, cases)):
            with suppress(ArithmeticError, ValueError):  # The integrand itself may have no value there.
                ranges = [Range(x, a.subs(images), b.subs(images)) for x, a, b in self.ranges]
                facts = _substituted([*space.assumed, *conditions[1:]], images)
                exception = integral_over(self.f.subs(images), ranges, self.units, self.special, facts)
                cases += [replace(c, conditions=[*conditions, *c.conditions]) for c in self._cover(exception, None)]
        return cases

    def _left(self, share: float) -> float:
        return self.start + share * self.timeout - monotonic()

    def _cover(self, integral: ParametricIntegral, first: Case | None) -> list[Case]:
        cover = Cover() if first is None else Cover().with_case(first, {}, integral)
        while not cover.is_complete() and self._left(CELLS - 0.01) > 0:
            cover = self._extended(cover, integral)
        reason = TimeLimit("working out the other regions").sentence(self.timeout)
        if cover.is_complete():
            reason = f"No sample was found here, or there are more than {MOST_CELLS} regions."
        cases, kept = cover.with_gaps_unknown(integral.space, reason), int(first is not None)
        with suppress(TimeLimit):
            cases[kept:] = run_limited(partial(tidied, cases[kept:], integral.space), max(self._left(MERGING), 0))
        return [*cases[:kept], *without_shared_boundaries(cases)[kept:]]

    def _extended(self, cover: Cover, integral: ParametricIntegral) -> Cover:
        try:
            return run_limited(partial(cover.extended, integral), ONE_CELL * self._left(CELLS))
        except TimeLimit as limit:
            return cover.abandoned(limit.sentence(self.timeout))
        except (Undecided, LimitExceeded) as failure:
            return cover.abandoned(str(failure))
        except UnsupportedFunction as failure:
            return cover.abandoned(f"The function {failure} is not supported.")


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
