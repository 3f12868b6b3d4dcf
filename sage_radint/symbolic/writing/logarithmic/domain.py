r"""
The real points at which the integrand is real. They choose among forms that are equally right.
"""

from collections.abc import Collection, Iterable, Iterator
from functools import cached_property
from itertools import count, islice, takewhile
from typing import Any

from sage.all import QQ, SR

from sage_radint.expressions.formula import Formula, UnsupportedFunction
from sage_radint.expressions.functions import ANGULAR
from sage_radint.expressions.polynomial_signs import weak_sign
from sage_radint.expressions.region import Region
from sage_radint.expressions.signs import Prover
from sage_radint.expressions.terms import operation, power
from sage_radint.symbolic.spelling import Expression

# Early points lie far apart, so that a sign that changes is soon seen to.
POINTS = [QQ((k, 1024)) for k in (381, 9355, -2693, -423, 1917, 95, -40111, 939, -893, 1283, 3657, -1411, -121, 607)]
POINTS += [QQ((k, 1024)) for k in (70111, -7487, 2539, -5, 11, 731, -651, 1511, 5531, -1777, 5000011, -5000011)]
FROM_THE_RIGHT = [QQ(3) ** 61, *sorted(POINTS[:8], reverse=True), *sorted(POINTS[8:], reverse=True)]
#: How many points a sign must hold at to be taken for the only one, and the precision of a value.
ENOUGH, PRECISION = 6, 256


class Domain:
    r"""
    The values of ``x`` that the assumptions allow, and at which ``integrand`` is real.

    Only the ``prover`` gives proofs. All else is judged for parameters that are positive as far as they may be.
    Those that are ``named`` get values too.

    EXAMPLES::

        sage: from sage_radint.symbolic.writing.logarithmic.domain import Domain
        sage: Domain(x, sqrt(1 - x)).signs(x - 2), Domain(x, x).signs(x - 2) == {-1, 1}
        ({-1}, True)
        sage: Domain(x, sqrt(1 - x)).positive(x - 2), Domain(x, x).positive(2 - x)
        (-x + 2, x - 2)
        sage: Domain(x, x).may_vanish(x^2 + x + 1), Domain(x, x).may_vanish(x^2 + x)
        (False, True)
    """

    def __init__(self, x: Expression, integrand: Expression, named: Collection[str] = ()) -> None:
        self.x, self.integrand = x, SR(integrand)
        self._named = named
        self._is_inside: dict[Any, bool] = {}

    @cached_property
    def prover(self) -> Prover:
        """The prover of signs on the domain, for all real parameters."""
        return Prover.where_real(self.integrand)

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
        return -u if self._leading_sign(u) < 0 else u

    def is_mostly_small(self, w: Expression) -> bool:
        r"""
        Return whether `|w| < 1` at the right end, or everywhere if ``w`` oscillates.

        EXAMPLES::

            sage: from sage_radint.symbolic.writing.logarithmic.domain import Domain
            sage: domain = Domain(x, sqrt(1 - x))
            sage: domain.is_mostly_small(sqrt(1 - x)), domain.is_mostly_small(x/sqrt(x - 1))
            (True, False)
        """
        return self._leading_sign((w + 1) * power(w - 1, -1)) < 0

    def _leading_sign(self, u: Expression) -> int:
        """Return the sign of ``u`` at the right end. If it oscillates, 1 prevails."""
        formula = self._compiled(u)
        if any(s.varies and s.kind in ANGULAR and not ANGULAR[s.kind].is_hyperbolic for s in formula.steps):
            return -1 if self.signs(u, until=1) == {-1} else 1
        # Where a root of its own is imaginary, u is not real, and so the integrand need not be asked.
        has_root = any(s.varies and s.kind == "^" and s.data.denominator() > 1 for s in formula.steps)
        inside = islice(self._inside(FROM_THE_RIGHT), ENOUGH)
        points = self.allowed(FROM_THE_RIGHT, self._sample) if has_root else inside
        return next(self._signs(formula, points), 1)

    def may_vanish(self, e: Expression) -> bool:
        """Return whether ``e`` may change its sign on the real line."""

        def is_nonnegative(quantity: Expression) -> bool:
            return operation(quantity) in ("^", "abs") or not quantity.has(self.x)

        if e.is_polynomial(self.x) and e.degree(self.x) == 1:
            return True
        return bool(e.has(self.x)) and not weak_sign(e, (), lambda _: True, is_nonnegative)

    def _compiled(self, e: Expression) -> Formula:
        try:
            return Formula(self.x, e)
        except UnsupportedFunction:
            return Formula(self.x, SR.one())

    @cached_property
    def _formula(self) -> Formula:
        return self._compiled(self.integrand)

    @cached_property
    def _region(self) -> Region:
        return Region({*self._named, *map(str, (self.x, *self.integrand.variables()))})

    @cached_property
    def _sample(self) -> dict[str, Any] | None:
        return self._region.sample(0)

    def samples(self) -> Iterator[Any]:
        """Yield values of ``x`` and the parameters that the assumptions allow, for as long as any are found."""
        return takewhile(lambda point: point is not None, map(self._region.sample, count()))

    def allowed(self, points: Iterable[Any], sample: dict[str, Any] | None) -> Iterator[dict[str, Any]]:
        """Yield ``sample`` with those of the ``points`` for ``x`` that the assumptions allow, and then as it is."""
        if sample is not None:
            yield from filter(self._region.contains, (sample | {str(self.x): x} for x in points))
            yield sample

    def _inside(self, points: list[Any]) -> Iterator[dict[str, Any]]:
        """Yield the allowed ``points`` at which the integrand is real, or all of them if it is at none."""
        for point in self.allowed(points, self._sample):
            x = point[str(self.x)]
            if x not in self._is_inside:
                self._is_inside[x] = any(self._signs(self._formula, [point]))
            if self._is_inside[x]:
                yield point
        if not any(self._is_inside.values()):
            yield from self.allowed(points, self._sample)

    def _signs(self, formula: Formula, points: Iterable[dict[str, Any]]) -> Iterator[int]:
        """Yield the sign at each point where the value is real and has one."""
        others = Region(formula.parameters.difference(self._region.names)).sample(0)
        if others is None:
            return
        for point in points:
            value = formula.value(others | point, PRECISION)
            real = value.real()
            if real.is_finite() and not real.contains_zero() and value.imag().contains_zero():
                yield 1 if real > 0 else -1
