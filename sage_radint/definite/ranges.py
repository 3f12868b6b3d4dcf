r"""
Iterated integrals. The outer ranges are facts for the inner ones.
"""

from collections.abc import Sequence
from typing import Any, NamedTuple

from sage.all import SR, Expression

from sage_radint.analysis.constants.oracle import Oracle
from sage_radint.control.errors import Undecided
from sage_radint.definite.conditions.relations import NONZERO, is_implied, pruned, relation
from sage_radint.definite.integral import Value, definite_integral
from sage_radint.definite.numerical import by_quadrature
from sage_radint.definite.problem import DefiniteProblem
from sage_radint.definite.variable import free_variable
from sage_radint.expressions.formula import UnsupportedFunction
from sage_radint.expressions.region import Fact
from sage_radint.expressions.signs import NONNEGATIVE, POSITIVE

#: The bits that may be lost when the numbers for two parts of a range are added.
SPARE_BITS = 64


class Range(NamedTuple):
    """The ``variable`` of an integral, and its limits."""

    variable: Expression
    a: Expression
    b: Expression


def iterated_integral(f: Expression, ranges: Sequence[Range], units: str = "auto", special: bool = True) -> Value:
    r"""
    Return the integral of the exact ``f`` over the ``ranges``, the innermost first.

    It raises as :func:`~sage_radint.definite.integral.definite_integral` does.

    EXAMPLES::

        sage: from sage_radint.definite.ranges import Range, iterated_integral
        sage: y = var("y")
        sage: iterated_integral(sqrt((x - y)^2), [Range(x, SR(0), SR(1)), Range(y, SR(0), SR(1))]).value
        1/3
    """
    return _Iteration(units, special).whole(f, ranges)


def iterated_number(f: Expression, ranges: Sequence[Range], precision: int) -> Any:
    r"""
    Return the integral of ``f`` as a float: in closed form over the inner ``ranges``, and by quadrature over the last.

    EXAMPLES::

        sage: from sage_radint.definite.ranges import Range, iterated_number
        sage: y = var("y")
        sage: iterated_number(y^y*x, [Range(x, SR(0), SR(1)), Range(y, SR(0), SR(1))], 30)
        0.39171526
    """
    return _Iteration("auto", True).whole(f, ranges, precision).value.pyobject()


def with_free_variables(f: Expression, ranges: Sequence[Range]) -> tuple[Expression, list[Range]]:
    r"""
    Return ``f`` and the ``ranges``, with new names for the outer variables that have assumptions or another meaning.

    EXAMPLES::

        sage: from sage_radint.definite.ranges import Range, with_free_variables
        sage: y = var("y")
        sage: with_free_variables(x*y, [Range(x, SR(0), y), Range(y, SR(0), y)])[0]
        radint_variable_y*x
    """
    ranges = list(ranges)
    for k in range(1, len(ranges)):
        y = ranges[k].variable
        if (new := free_variable(y, *(end for outer in ranges[k:] for end in outer[1:]))) is not y:
            f = f.subs({y: new})
            ranges[:k] = [Range(*(e.subs({y: new}) for e in inner)) for inner in ranges[:k]]
            ranges[k] = ranges[k]._replace(variable=new)
    return f, ranges


class _Iteration(NamedTuple):
    """The options. Where a method is given ``bits``, its last integral is a float with that precision."""

    units: str
    special: bool

    def whole(self, f: Expression, ranges: Sequence[Range], bits: int = 0) -> Value:
        """Return the integral under the assumptions in force alone."""
        try:
            return self.integral(*with_free_variables(f, ranges), [], bits)
        except UnsupportedFunction as failure:
            raise Undecided(f"The function {failure} is not supported.") from None

    def integral(self, f: Expression, ranges: list[Range], facts: list[Fact], bits: int = 0) -> Value:
        """Return the integral where the ``facts`` hold. A limit of the last range may come either side of the other."""
        *inner, (y, a, b) = ranges
        if not inner and bits:
            return Value(SR(by_quadrature(DefiniteProblem(f, y, a, b), bits)))
        if not inner:
            return definite_integral(DefiniteProblem(f, y, a, b, facts), self.units, self.special)
        oracle = Oracle(SR.symbol("radint_variable"), real=_names(ranges), facts=facts)
        order, assumed = _orientation(a, b, oracle), []
        if not order:
            found = self.integral(f, inner, facts)
            if not any(condition.expression.has(y) for condition in found.conditions):
                return self._outer(found, ranges[-1], facts, oracle, bits)
            order, assumed = 1, [Fact(b - a, POSITIVE)]
        ends = zip((order, -order), (a, b), strict=True)
        inside = [Fact(side * (y - end), POSITIVE) for side, end in ends if not end.is_infinity()]
        found = self.integral(f, inner, [*facts, *assumed, *inside])
        within = oracle.copy(facts=[*assumed, *inside])
        crossed = [c for c in found.conditions if c.expression.has(y) and not _fails_on_null_set(c, within)]
        if crossed:
            point = _crossing(crossed[0], ranges[-1], order, oracle.copy(facts=assumed))
            halves = (Range(y, a, point), Range(y, point, b))
            parts = [
                self.integral(f, [*inner, half], [*facts, *assumed], bits and bits + SPARE_BITS) for half in halves
            ]
            total = _merged(_sum(parts[0].value, parts[1].value, bits), parts, oracle)
        else:
            total = self._outer(found, ranges[-1], [*facts, *assumed], oracle, bits)
        return _merged(total.value, [total, Value(total.value, assumed)], oracle)

    def _outer(self, inner: Value, outer: Range, facts: list[Fact], oracle: Oracle, bits: int) -> Value:
        """Integrate the value ``inner`` over the range ``outer``."""
        kept = [condition for condition in inner.conditions if not condition.expression.has(outer.variable)]
        found = self.integral(inner.value, [outer], [*facts, *(c for c in kept if c.signs != NONZERO)], bits)
        return _merged(found.value, [found, Value(inner.value, kept, inner.real - {str(outer.variable)})], oracle)


def _names(ranges: list[Range]) -> set[str]:
    return {str(v) for each in ranges for e in each for v in e.variables()}


def _orientation(a: Expression, b: Expression, oracle: Oracle) -> int | None:
    if a.is_infinity() or b.is_infinity():
        return 1 if a.is_negative_infinity() or b.is_positive_infinity() else -1
    return oracle.prover().sign(b - a) or oracle.prover().weak_sign(b - a)


def _fails_on_null_set(condition: Fact, oracle: Oracle) -> bool:
    return condition.signs == NONZERO or is_implied(Fact(condition.expression, NONNEGATIVE), oracle)


def _crossing(condition: Fact, outer: Range, order: int, oracle: Oracle) -> Expression:
    """Return the point inside the range ``outer`` at which ``condition`` ceases to hold."""
    y, e = outer.variable, condition.expression
    if e.is_polynomial(y) and e.degree(y) == 1:
        point = -e.subs({y: 0}) / e.diff(y)
        ends = zip((order, -order), outer[1:], strict=True)
        if all(end.is_infinity() or oracle.prover().sign(point - end) == side for side, end in ends):
            return point
    raise Undecided(f"The inner integral was found only for {relation(condition)}.")


def _sum(first: Expression, second: Expression, bits: int) -> Expression:
    """Return the sum of two values. If ``bits`` are asked for, they are floats with some bits to spare."""
    if not bits:
        return first + second
    number = first.pyobject() + second.pyobject()
    if abs(number) << (SPARE_BITS - 4) < abs(first.pyobject()):
        raise Undecided("The integral cancels to so near 0 that its digits are not known.")
    return SR(number.n(bits))


def _merged(value: Expression, parts: list[Value], oracle: Oracle) -> Value:
    conditions = [condition for part in parts for condition in part.conditions]
    real = {*oracle.real, *(str(v) for condition in conditions for v in condition.expression.variables())}
    return Value(value, pruned(conditions, oracle.copy(real=real)), frozenset().union(*(part.real for part in parts)))
