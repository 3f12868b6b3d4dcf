r"""
Real points at which the integrand is real. They choose among forms that are equally right.
"""

from collections.abc import Iterator
from typing import Any

from sage.all import QQ, SR

from sage_radint.expressions.formula import Formula, UnsupportedFunction
from sage_radint.expressions.region import Region
from sage_radint.symbolic.spelling import Expression

# Early points lie far apart, so that a sign that changes is soon seen to.
POINTS = [QQ((k, 1024)) for k in (381, 9355, -2693, -423, 1917, 95, -40111, 939, -893, 1283, 3657, -1411, -121, 607)]
POINTS += [QQ((k, 1024)) for k in (70111, -7487, 2539, -5, 11, 731, -651, 1511, 5531, -1777, 5000011, -5000011)]
#: How many points a sign must hold at to be taken for the only one.
ENOUGH = 6


class Samples:
    r"""
    Values of ``x`` at which ``integrand`` is real, for parameters that are positive as far as the assumptions allow.

    They are found as they are needed. If the integrand is nowhere real, any real points serve.

    EXAMPLES::

        sage: from sage_radint.symbolic.writing.logarithmic.samples import Samples
        sage: Samples(x, sqrt(1 - x)).signs(x - 2), Samples(x, x).signs(x - 2) == {-1, 1}
        ({-1}, True)
    """

    def __init__(self, x: Expression, integrand: Expression) -> None:
        self.x, self._integrand = x, SR(integrand)
        self._found: list[Any] = []
        self._search = self._real_points()
        self._parameters: dict[frozenset[str], dict[str, Any] | None] = {}

    def _value(self, formula: Formula, x: Any) -> Any:
        """Return the value as a real ball, or ``None`` if it is not real."""
        names = frozenset(formula.parameters)
        if names not in self._parameters:
            self._parameters[names] = Region(names, self.x).sample(0)
        if (point := self._parameters[names]) is None:
            return None
        value = formula.value(point | {formula.variable: x}, 53)
        real, imag = value.real(), value.imag()
        return real if real.is_finite() and not real.contains_zero() and imag.contains_zero() else None

    def _real_points(self) -> Iterator[Any]:
        try:
            formula = Formula(self.x, self._integrand)
        except UnsupportedFunction:
            formula = Formula(self.x, self.x)
        yield from (x for x in POINTS if self._value(formula, x) is not None)
        if not self._found:
            yield from POINTS

    def _points(self) -> Iterator[Any]:
        for k in range(ENOUGH):
            if k == len(self._found):
                if (x := next(self._search, None)) is None:
                    return
                self._found.append(x)
            yield self._found[k]

    def signs(self, expression: Expression, until: int | None = None) -> set[int]:
        r"""
        Return the signs that ``expression`` takes where it is real. The search stops at the sign ``until``.

        EXAMPLES::

            sage: from sage_radint.symbolic.writing.logarithmic.samples import Samples
            sage: Samples(x, x).signs(x - 2, until=-1)
            {-1}
        """
        try:
            formula = Formula(self.x, expression)
        except UnsupportedFunction:
            return set()
        found = set()
        for x in self._points():
            if (value := self._value(formula, x)) is not None:
                found.add(1 if value > 0 else -1)
                if len(found) == 2 or until in found:
                    break
        return found
