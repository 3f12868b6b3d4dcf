r"""
The real points at which the integrand is real. They choose among forms that are equally right.
"""

from collections.abc import Iterable, Iterator
from functools import cached_property
from itertools import islice
from typing import Any

from sage.all import QQ, SR

from sage_radint.expressions.formula import Formula, UnsupportedFunction
from sage_radint.expressions.functions import ANGULAR
from sage_radint.expressions.polynomial_signs import weak_sign
from sage_radint.expressions.region import Region
from sage_radint.expressions.signs import Prover
from sage_radint.expressions.terms import operation
from sage_radint.symbolic.spelling import Expression

# Early points lie far apart, so that a sign that changes is soon seen to.
POINTS = [QQ((k, 1024)) for k in (381, 9355, -2693, -423, 1917, 95, -40111, 939, -893, 1283, 3657, -1411, -121, 607)]
POINTS += [QQ((k, 1024)) for k in (70111, -7487, 2539, -5, 11, 731, -651, 1511, 5531, -1777, 5000011, -5000011)]
FROM_THE_RIGHT = sorted([*POINTS, QQ(3) ** 61, -(QQ(3) ** 61)], reverse=True)
#: How many points a sign must hold at to be taken for the only one, and the precision of a value.
ENOUGH, PRECISION = 6, 256


class Domain:
    r"""
    The values of ``x`` that the assumptions allow, and at which ``integrand`` is real.

    Only the ``prover`` gives proofs. All else is judged for parameters that are positive as far as they may be.

    EXAMPLES::

        sage: from sage_radint.symbolic.writing.logarithmic.domain import Domain
        sage: Domain(x, sqrt(1 - x)).signs(x - 2), Domain(x, x).signs(x - 2) == {-1, 1}
        ({-1}, True)
        sage: Domain(x, sqrt(1 - x)).positive(x - 2), Domain(x, x).positive(2 - x)
        (-x + 2, x - 2)
        sage: Domain(x, x).may_vanish(x^2 + x + 1), Domain(x, x).may_vanish(x^2 + x)
        (False, True)
    """

    def __init__(self, x: Expression, integrand: Expression) -> None:
        self.x, self._integrand = x, SR(integrand)
        self._is_inside: dict[Any, bool] = {}

    @cached_property
    def prover(self) -> Prover:
        """The prover of signs on the domain, for all real parameters."""
        return Prover.where_real(self._integrand)

    def signs(self, e: Expression, until: int | None = None) -> set[int]:
        """Return the signs that ``e`` takes at some points where it is real. The search stops at the sign ``until``."""
        found = set()
        for sign in self._signs(self._compiled(e), islice(self._inside(POINTS), ENOUGH)):
            found.add(sign)
            if len(found) == 2 or sign == until:
                break
        return found

    def positive(self, u: Expression) -> Expression:
        """Return ``u`` or its negative: the one that is positive at the right end, or anywhere if it oscillates."""
        formula = self._compiled(u)
        if any(s.varies and s.kind in ANGULAR and not ANGULAR[s.kind].is_hyperbolic for s in formula.steps):
            return -u if self.signs(u, until=1) == {-1} else u
        points = islice(self._inside(FROM_THE_RIGHT), ENOUGH)
        return -u if next(self._signs(formula, points), 1) < 0 else u

    def may_vanish(self, e: Expression) -> bool:
        """Return whether ``e`` may change its sign on the real line."""

        def is_nonnegative(quantity: Expression) -> bool:
            return operation(quantity) in ("^", "abs") or not quantity.has(self.x)

        return bool(e.has(self.x)) and not weak_sign(e, (), lambda _: True, is_nonnegative)

    def _compiled(self, e: Expression) -> Formula:
        try:
            return Formula(self.x, e)
        except UnsupportedFunction:
            return Formula(self.x, SR.one())

    @cached_property
    def _formula(self) -> Formula:
        return self._compiled(self._integrand)

    @cached_property
    def _region(self) -> Region:
        return Region({str(self.x), *self._formula.parameters})

    @cached_property
    def _sample(self) -> dict[str, Any] | None:
        return self._region.sample(0)

    def _inside(self, points: list[Any]) -> Iterator[dict[str, Any]]:
        """Yield those ``points`` that lie in the domain, with the parameters. If none does, all allowed ones serve."""
        if self._sample is None:
            return
        name, allowed = str(self.x), []
        for x in (*points, self._sample[name]):
            if self._region.contains(point := self._sample | {name: x}):
                allowed.append(point)
                if x not in self._is_inside:
                    self._is_inside[x] = any(self._signs(self._formula, [point]))
                if self._is_inside[x]:
                    yield point
        if not any(self._is_inside.values()):
            yield from allowed

    def _signs(self, formula: Formula, points: Iterable[dict[str, Any]]) -> Iterator[int]:
        """Yield the sign at each point where the value is real and has one."""
        others = Region(formula.parameters - self._formula.parameters).sample(0)
        if others is None:
            return
        for point in points:
            value = formula.value(others | point, PRECISION)
            real = value.real()
            if real.is_finite() and not real.contains_zero() and value.imag().contains_zero():
                yield 1 if real > 0 else -1
