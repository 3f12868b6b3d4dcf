r"""
Iterated integrals, whose outer range is cut along the cases of the inner integral, and the number for any integral.
"""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Any, NamedTuple

from sage.all import Expression, RealField

from sage_radint.analysis.constants.algebraic import unnamed
from sage_radint.analysis.constants.oracle import Oracle
from sage_radint.analysis.intervals import Interval
from sage_radint.analysis.limits.divergence import Divergent
from sage_radint.analysis.singularities.partition import BranchCondition, Partition
from sage_radint.control.clock import step
from sage_radint.control.errors import Undecided
from sage_radint.definite.case import DEFAULTS, Case, Settings
from sage_radint.definite.conditions.cell import Cell
from sage_radint.definite.conditions.connectivity import connect
from sage_radint.definite.conditions.decomposition import Point
from sage_radint.definite.conditions.integrand import keep_order, keep_zeros
from sage_radint.definite.conditions.relations import NONZERO, relation
from sage_radint.definite.conditions.space import ParameterSpace, orthant
from sage_radint.definite.integral import SingleIntegral
from sage_radint.definite.methods.symmetry import without_odd_part
from sage_radint.definite.paths import with_peaks_at_ends
from sage_radint.definite.problem import BadSample, DefiniteProblem
from sage_radint.definite.quadrature import quadrature
from sage_radint.definite.regions import ParametricIntegral, widened
from sage_radint.expressions.cuts import off_the_cuts
from sage_radint.expressions.enclosures import with_estimates
from sage_radint.expressions.floats import rounded
from sage_radint.expressions.region import Fact, generic_value
from sage_radint.expressions.signs import POSITIVE
from sage_radint.expressions.terms import ONE, ZERO

#: The bits that may be lost to cancellation, in each of the attempts.
CANCELLED_BITS = (12, 64, 256)
#: The bits that may be lost when the numbers for the parts of a range are added.
SPARE_BITS = 64
#: The most parts into which an outer range is cut, and the samples that are drawn.
MOST_PARTS, SEEDS = 40, 4


def by_quadrature(problem: DefiniteProblem, precision: int) -> Any:
    r"""
    Return the value of ``problem`` as a float with ``precision`` bits, or raise ``Undecided`` or ``Divergent``.

    EXAMPLES::

        sage: from sage_radint.definite.ranges import DefiniteProblem, by_quadrature
        sage: by_quadrature(DefiniteProblem(x^x, x, SR(0), SR(1)), 100)
        0.78343051071213440705926438653
    """
    oracle = problem.oracle({})
    pieces = problem.pieces(oracle)
    f = without_odd_part(problem.f, problem.whole(oracle).interval) if pieces and not oracle.poles else problem.f
    if all(interval.vanishes(f) for _, interval in pieces):
        return RealField(precision).zero()
    step("computing the number by quadrature")
    pieces = with_peaks_at_ends(f, pieces)
    is_real = all(interval.is_real(f) for _, interval in pieces)
    for spare in CANCELLED_BITS:
        ball = quadrature(f, pieces, precision + spare)
        if ball.real().rad_as_ball() << (precision + 2) < ball.below_abs():
            return rounded(ball.parent()(ball.real()) if is_real else ball, precision)
    raise Undecided("The integral cancels to so near 0 that none of its digits are known.")


class Range(NamedTuple):
    """The ``variable`` of an integral, and its limits."""

    variable: Expression
    a: Expression
    b: Expression


def integral_over(
    f: Expression, ranges: Sequence[Range], settings: Settings = DEFAULTS, facts: Sequence[Fact] = ()
) -> ParametricIntegral:
    r"""
    Return the integral of the exact ``f`` over the ``ranges``, the innermost first, where the ``facts`` hold.

    EXAMPLES::

        sage: from sage_radint.definite.ranges import Range, integral_over
        sage: from sage_radint.definite.regions import first_case
        sage: y = var("y")
        sage: first_case(integral_over(sqrt((x - y)^2), [Range(x, SR(0), SR(1)), Range(y, SR(0), SR(1))])).value
        1/3
    """
    if len(ranges) == 1:
        return SingleIntegral(DefiniteProblem(f, *ranges[0], facts, settings))
    return IteratedIntegral(f, ranges, facts, settings)


def iterated_number(f: Expression, ranges: Sequence[Range], precision: int, settings: Settings = DEFAULTS) -> Any:
    r"""
    Return the integral of ``f`` as a float: in closed form over the inner ``ranges``, and by quadrature over the last.

    EXAMPLES::

        sage: from sage_radint.definite.ranges import Range, iterated_number
        sage: y = var("y")
        sage: iterated_number(y^y*x, [Range(x, SR(0), SR(1)), Range(y, SR(0), SR(1))], 30)
        0.39171526
    """
    f = with_estimates(f)
    if len(ranges) == 1:
        return by_quadrature(DefiniteProblem(f, *ranges[0], (), settings), precision)
    integral = IteratedIntegral(f, ranges)
    try:
        problems = integral.outer_problems(Cell(Oracle(integral.variable)))
    except _NoValue as missing:
        failure = Divergent.from_sentence if missing.case.status == "divergent" else Undecided
        raise failure(str(missing)) from None
    if len(problems) == 1:
        return by_quadrature(problems[0], precision)
    numbers = [by_quadrature(problem, precision + SPARE_BITS) for problem in problems]
    if abs(sum(numbers)) << (SPARE_BITS - 4) < max(map(abs, numbers)):
        raise Undecided("The integral cancels to so near 0 that its digits are not known.")
    return sum(numbers).n(precision)


class _NoValue(BadSample):
    """A part of an iterated integral has no value. The divergent or unknown ``case`` says why, and where."""

    def __init__(self, case: Case) -> None:
        super().__init__(case.reason)
        self.case = case


class IteratedIntegral:
    r"""
    The :class:`~sage_radint.definite.regions.ParametricIntegral` of ``f`` over two or more ``ranges``.

    The ``facts`` hold beside the assumptions in force. The outermost ``variable`` is renamed if it has
    assumptions or another meaning.

    EXAMPLES::

        sage: from sage_radint.definite.conditions.relations import relation
        sage: from sage_radint.definite.ranges import IteratedIntegral, Range
        sage: y, t = var("y t")
        sage: integral = IteratedIntegral(SR(1), [Range(x, SR(0), abs(y)), Range(y, SR(0), t)])
        sage: case = integral.local_case({"t": 1 + 3^-20}); case.value, [relation(c) for c in case.conditions]
        (1/2*t*abs(t), [])
    """

    def __init__(
        self, f: Expression, ranges: Sequence[Range], facts: Sequence[Fact] = (), settings: Settings = DEFAULTS
    ) -> None:
        self._outer = DefiniteProblem(ONE, *ranges[-1], facts, settings)
        self.variable = y = self._outer.x
        inner, given = ranges[:-1], ranges[-1].variable
        if y is not given:
            f, inner = f.subs({given: y}), [Range(*(e.subs({given: y}) for e in each)) for each in inner]
        self._inner = integral_over(f, inner, settings, [*facts, *self._between_limits()])
        self.real = (self._inner.real | self._outer.real) - {str(y)}
        names = {*self._inner.space.region.names, *self._outer.parameters} - {str(y)}
        self.space = ParameterSpace(names, y, facts)

    def samples(self) -> Iterator[Point]:
        """Yield samples that are positive where they may be."""
        points = (self.space.region.sample(seed) for seed in range(SEEDS))
        return (point for point in points if point is not None)

    def oddness(self, sample: Point) -> int:
        """Return 0, since no sample is preferred."""
        return 0

    def local_case(self, sample: Point) -> Case:
        """Return the value on the cell of ``sample``, or raise ``Undecided`` or ``Divergent``."""
        cell, value = Cell(Oracle(self.variable, sample, self.real, self._outer.facts)), ZERO
        for problem in self.outer_problems(cell):
            case = _case_at(SingleIntegral(problem), sample)
            self._narrow(cell, case)
            value += case.value
        return replace(self._case(cell, "value"), value=value, oracle=cell.base)

    def outer_problems(self, cell: Cell) -> list[DefiniteProblem]:
        """Return the integrals that add up to the outermost, and narrow ``cell`` to where they do."""
        outer = self._outer
        orientation, whole = outer.whole(cell.base)
        problems: list[DefiniteProblem] = []
        waiting = [] if orientation.is_trivial_zero() else [whole]
        while waiting:
            if len(problems) > MOST_PARTS:
                raise Undecided("The inner integral has too many cases.")
            interval = waiting.pop(0)
            case = _case_at(self._inner, self._point_in(interval))
            bounds = [c for c in case.conditions if c.expression.has(self.variable) and c.signs != NONZERO]
            inside, outside = self._cut(interval, bounds, cell)
            if bounds or case.value is None:
                keep_order(outer, cell, is_strict=case.value is None)
            self._narrow(cell, case)
            facts = [*outer.facts, *(c for c in cell.conditions if c.signs != NONZERO)]
            for part in inside:
                a, b = [unnamed(end, cell.base) for end in (part.low, part.high)][:: int(orientation)]
                problems.append(DefiniteProblem(case.value, self.variable, a, b, facts, outer.settings))
            waiting += outside
        return problems

    def continuation(self, case: Case, sample: Point) -> Case | None:
        """Return the case of ``sample``, if it has the formula of ``case``."""
        with suppress(Undecided, Divergent):
            other = self.local_case(sample)
            if other.is_like(case):
                return other
        return None

    def finished(self, case: Case) -> Case:
        """Return a local ``case``, whose parts were checked, in a form that Sage evaluates under its conditions."""
        assert case.value is not None and case.oracle is not None
        known = case.oracle.copy(facts=case.conditions)
        value = off_the_cuts(case.value, known.prover(), lambda e: not known.is_symbolic(e))
        return replace(case, value=value, oracle=None)

    def failed_case(self, failure: Undecided, sample: Point) -> Case:
        """Return the divergent or unknown case around a ``sample`` at which there was a ``failure``."""
        if isinstance(failure, _NoValue):
            return failure.case
        return Case("unknown", self.space.pruned(orthant(sample)), reason=str(failure))

    def _between_limits(self) -> list[Fact]:
        """Return the bounds for the outer variable, if the order of its limits is known."""
        outer = self._outer
        if len(outer.finite_limits()) < 2:
            order = 1 if outer.a.is_negative_infinity() or outer.b.is_positive_infinity() else -1
        else:
            prover = Oracle(self.variable, real=outer.real, facts=outer.facts).prover()
            order = prover.sign(outer.b - outer.a) or prover.weak_sign(outer.b - outer.a) or 0
        ends = [(side, end) for side, end in ((order, outer.a), (-order, outer.b)) if side and not end.is_infinity()]
        return [Fact(side * (self.variable - end), POSITIVE) for side, end in ends]

    def _point_in(self, interval: Interval) -> Point:
        point = interval.point_at(generic_value(str(self.variable), 0) / 3)
        value = interval.oracle.ball(point).real().mid().exact_rational()
        return interval.oracle.sample | {str(self.variable): value}

    def _cut(self, interval: Interval, bounds: list[Fact], cell: Cell) -> tuple[list[Interval], list[Interval]]:
        """Return the parts of ``interval`` on which the ``bounds`` hold, as they do in ``cell``, and the others."""
        partition = Partition(interval, *(bound.expression for bound in bounds))
        for bound in bounds:
            partition.cut(BranchCondition(bound.expression))
        inside: list[Interval] = []
        outside: list[Interval] = []
        for part in partition.intervals:
            is_inside = all(bound.holds_at(self._point_in(part)) for bound in bounds)
            (inside if is_inside else outside).append(part)
        if not inside:
            raise Undecided(f"The inner integral was found only for {relation(bounds[0])}.")
        for part in inside:
            for bound in bounds:
                keep_zeros(BranchCondition(bound.expression, is_continuous=True), part, cell)
            if bounds and part.is_bounded:
                cell.keep_sign(part.high - part.low, is_strict=False)
        return inside, outside

    def _narrow(self, cell: Cell, case: Case) -> None:
        """Keep ``cell`` to the conditions of the ``case`` of a part, and raise ``_NoValue`` if that has no value."""
        cell.real |= case.real - {str(self.variable)}
        for condition in case.conditions:
            if not condition.expression.has(self.variable):
                cell.add(condition)
        if case.value is None:
            raise _NoValue(replace(self._case(cell, case.status), reason=case.reason))

    def _case(self, cell: Cell, status: str) -> Case:
        if cell.has_kept_signs:
            connect(cell)
        return Case(status, self.space.pruned(cell.conditions), real=frozenset(cell.real))


def _case_at(integral: ParametricIntegral, point: Point) -> Case:
    """Return the finished case of ``integral`` that holds ``point``, which may have more coordinates than it needs."""
    sample = integral.space.region.generic_point(0)
    sample |= {name: point[name] for name in sample if name in point}
    try:
        return integral.finished(widened(integral.local_case(sample), integral))
    except BadSample as failure:
        return integral.failed_case(failure, sample)
