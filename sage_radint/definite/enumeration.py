r"""
The cases of an integral as a whole: the first, and all the others within a time limit.

Cells are open sets with some of their boundary. On an equation that they leave out, the integral is another one, with
a parameter fewer.
"""

import operator
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial
from time import monotonic

from sage.all import Expression, assumptions

from sage_radint.control.clock import TimeLimit, checkpoint, run_limited
from sage_radint.control.errors import LimitExceeded, Undecided
from sage_radint.definite.case import Case, Settings
from sage_radint.definite.conditions.relations import NONZERO
from sage_radint.definite.ranges import Range, integral_over
from sage_radint.definite.regions import (
    MOST_CELLS,
    Cover,
    ParametricIntegral,
    first_case,
    tidied,
    widened,
    without_shared_boundaries,
)
from sage_radint.expressions.formula import UnsupportedFunction
from sage_radint.expressions.region import Fact, assuming_only
from sage_radint.expressions.terms import rational

Images = dict[Expression, Expression]

#: The shares of the time limit by which the cells and the merging must end, and of what is left that one cell may take.
CELLS, MERGING, ONE_CELL = 0.85, 0.95, 0.5
#: What Sage's ``subs`` raises at a pole, or for 0 times infinity. A formula may have either on an equation.
_NO_VALUE = (ArithmeticError, RuntimeError, ValueError)


class Enumeration:
    r"""
    The search for the cases of the integral of ``f`` over the ``ranges``, which has ``timeout`` seconds from now.

    EXAMPLES::

        sage: from sage_radint.definite.enumeration import Enumeration, Range, Settings
        sage: enumeration = Enumeration(x^var("p"), [Range(x, SR(0), SR(1))], Settings(), 600)
        sage: [(case.status, case.value) for case in enumeration.cases(enumeration.first())]
        [('value', 1/(p + 1)), ('divergent', None)]
    """

    def __init__(self, f: Expression, ranges: Sequence[Range], settings: Settings, timeout: float) -> None:
        self.f, self.ranges, self.settings = f, ranges, settings
        self.integral = integral_over(f, ranges, settings)
        self.start, self.timeout = monotonic(), timeout

    def first(self) -> Case:
        """Return the case of the value, or raise ``Divergent`` or ``Undecided``."""
        try:
            case = first_case(self.integral)
        except Undecided:
            without_assumptions = self._without_inequalities()
            if without_assumptions is None:
                raise
            case = without_assumptions
        for excluded in [condition for condition in case.conditions if condition.signs == NONZERO]:
            wider = replace(case, conditions=[c for c in case.conditions if c is not excluded])
            if self._holds_on_equation(wider, excluded.expression):
                case = wider
        return case

    def cases(self, first: Case | None) -> list[Case]:
        """Return the cases, from ``first`` on if there is one. What the time does not reach is unknown."""
        with suppress(TimeLimit):
            return run_limited(partial(self._with_integers, first), self.timeout)
        return self._cover(self.integral, first)

    def _without_inequalities(self) -> Case | None:
        """Work at the same sample with no inequality assumed. One can make a cell too hard to describe."""
        space, sample = self.integral.space, next(self.integral.samples(), None)
        if sample is None or not space.assumed:
            return None
        kept = [each for each in assumptions() if not isinstance(each, Expression) or each.operator() is operator.eq]
        try:
            with assuming_only(kept):
                free = integral_over(self.f, self.ranges, self.settings)
                case = free.finished(widened(free.local_case(sample), free))
        except Undecided:
            return None
        return replace(case, conditions=space.pruned(case.conditions))

    def _restricted(self, images: Images, facts: Sequence[Fact]) -> ParametricIntegral:
        """Return the integral with the ``images`` for some parameters, where the assumptions and ``facts`` hold."""
        ranges = [Range(x, a.subs(images), b.subs(images)) for x, a, b in self.ranges]
        there = [Fact(c.expression.subs(images), c.signs) for c in [*self.integral.space.assumed, *facts]]
        if not all(statement.expression.variables() or statement.holds_at({}) for statement in there):
            raise Undecided("The assumptions rule these values out.")
        return integral_over(self.f.subs(images), ranges, self.settings, there)

    def _holds_on_equation(self, case: Case, e: Expression) -> bool:
        """Return whether the formula of ``case`` is the one that is found for the parameters at which ``e`` is 0."""
        assert case.value is not None
        images = next(self._solutions(e), None)
        if images is None:
            return False
        with suppress(Undecided, LimitExceeded, *_NO_VALUE):
            value = case.value.subs(images)
            if not value.is_infinity():
                other = first_case(self._restricted(images, case.conditions))
                return not other.conditions and other.real <= case.real and other.is_like(replace(case, value=value))
        return False

    def _solutions(self, e: Expression) -> Iterator[Images]:
        """Yield a parameter in terms of the others, if ``e`` is linear in it, and if an integer stays one."""
        bound = {str(each.variable) for each in self.ranges}
        if bound.isdisjoint(map(str, e.variables())):
            for v in sorted(e.variables(), key=str, reverse=True):
                if e.is_polynomial(v) and rational(e.diff(v)):
                    image = (v - e / e.diff(v)).expand()
                    if image.is_integer() or not v.is_integer():
                        yield {v: image}

    def _with_integers(self, first: Case | None) -> list[Case]:
        """Return the cells, and then the cases for the integers that they all leave out, which are no rarity."""
        checkpoint(heavy=True)
        space, cells = self.integral.space, self._cover(self.integral, first)
        cases, earlier = list(cells), list[Fact]()
        for excluded in (condition for condition in cells[0].conditions if condition.signs == NONZERO):
            e = excluded.expression
            images = next(self._solutions(e), None) if all(v.is_integer() for v in e.variables()) else None
            if images is None or not all(space.implies(cell.conditions, excluded) for cell in cells):
                continue
            conditions = [Fact(e, frozenset({0})), *(c for c in earlier if c.expression.subs(images).variables())]
            with suppress(Undecided, *_NO_VALUE):
                found = self._cover(self._restricted(images, earlier), None)
                cases += [replace(case, conditions=[*conditions, *case.conditions]) for case in found]
                earlier.append(excluded)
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
        except (Undecided, LimitExceeded, UnsupportedFunction) as failure:
            return cover.abandoned(str(failure))
