r"""
The regions of the parameters in which an integral has different values, or none.

Each is found as the cell around a sample, and the next sample is taken outside the cells so far. Two cells become one
only if they have the same formula and their union is again given by a list of conditions.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import chain, combinations
from typing import NamedTuple, Protocol

from sage_radint.analysis.limits.divergence import Divergent
from sage_radint.analysis.parts import distinct
from sage_radint.control.clock import step
from sage_radint.control.errors import Undecided
from sage_radint.definite.case import Case
from sage_radint.definite.conditions.decomposition import Point
from sage_radint.definite.conditions.relations import NONZERO
from sage_radint.definite.conditions.space import ParameterSpace, are_complements, negation
from sage_radint.definite.problem import NOT_REAL, BadSample
from sage_radint.expressions.region import Fact
from sage_radint.expressions.signs import NONNEGATIVE, POSITIVE

#: The most cells that are searched for a first value, that are tried beside its cell, and that are worked out in all.
MOST_SEARCHED, MOST_NEIGHBOURS, MOST_CELLS = 16, 12, 100
#: The most parallel boundaries that are crossed, as those of the periods are.
MOST_PARALLELS = 10
_NO_SAMPLE = "No values of the parameters were found that obey the assumptions."


class ParametricIntegral(Protocol):
    r"""
    A single or an iterated integral over the parameters of ``space``. Those named in ``real`` are known to be.

    EXAMPLES::

        sage: from sage_radint.definite.ranges import Range, integral_over
        sage: integral = integral_over(sqrt(var("a")^2 - x^2), [Range(x, SR(0), a)])
        sage: integral.finished(integral.local_case({"a": 22/7})).value
        1/4*pi*a^2
    """

    space: ParameterSpace
    real: frozenset[str]

    def samples(self) -> Iterator[Point]:
        """Yield samples, first those at which a user would expect the value."""

    def oddness(self, sample: Point) -> int:
        """Return 0 for a sample at which a user would expect the value, and more for others."""

    def local_case(self, sample: Point) -> Case:
        """Return the value on the cell of ``sample``, or raise ``Undecided`` or ``Divergent``."""

    def continuation(self, case: Case, sample: Point) -> Case | None:
        """Return the value of the local ``case`` on the cell of ``sample``, if it holds there too."""

    def finished(self, case: Case) -> Case:
        """Return a local ``case`` in its final form, or raise ``Undecided`` if a check fails."""

    def failed_case(self, failure: Undecided, sample: Point) -> Case:
        """Return the divergent or unknown case around a ``sample`` at which there was a ``failure``."""


class Gap(NamedTuple):
    """A set that no case covers, with a ``sample`` in it if one was found, and the ``oddness`` of that."""

    conditions: list[Fact]
    sample: Point | None
    oddness: int


@dataclass(frozen=True)
class Cover:
    r"""
    Some ``cases`` with disjoint interiors, and the ``gaps`` that they leave.

    EXAMPLES::

        sage: from sage_radint.definite.integral import DefiniteProblem, SingleIntegral
        sage: from sage_radint.definite.regions import Cover
        sage: integral, cover = SingleIntegral(DefiniteProblem(1/(x^2 + var("a")^2), x, SR(0), SR(oo))), Cover()
        sage: while not cover.is_complete():
        ....:     cover = cover.extended(integral)
        sage: [case.value for case in cover.cases]
        [1/2*pi/a, -1/2*pi/a]
    """

    cases: tuple[Case, ...] = ()
    gaps: tuple[Gap, ...] = (Gap([], None, 0),)

    def is_complete(self) -> bool:
        """Return whether no more cells are to be worked out."""
        return bool(self.cases) and (len(self.cases) >= MOST_CELLS or all(gap.sample is None for gap in self.gaps))

    def extended(self, integral: ParametricIntegral) -> "Cover":
        """Return the cover with one more cell."""
        sample = self.gaps[0].sample if self.cases else next(integral.samples(), None)
        if sample is None:
            return self.abandoned(_NO_SAMPLE)
        if any(self._count_parallels(condition) > MOST_PARALLELS for condition in self.gaps[0].conditions):
            return self.abandoned("The regions seem to go on without end.")
        try:
            case = integral.finished(integral.local_case(sample))
        except Undecided as failure:
            case = integral.failed_case(failure, sample)
        except Divergent as divergence:
            case = Case("divergent", reason=divergence.sentence())
        return self.with_case(case, sample, integral)

    def _count_parallels(self, condition: Fact) -> int:
        """Return how many boundaries of the cases differ from that of ``condition`` by a number."""
        gaps = ((c.expression - condition.expression).expand() for case in self.cases for c in _inequalities(case))
        return len(distinct(gap for gap in gaps if not gap.variables()))

    def abandoned(self, reason: str) -> "Cover":
        """Return the cover with an unknown case for its first gap."""
        return Cover((*self.cases, Case("unknown", self.gaps[0].conditions, reason=reason)), self.gaps[1:])

    def with_case(self, case: Case, sample: Point, integral: ParametricIntegral) -> "Cover":
        """Return the cover with as much of ``case``, around its ``sample``, as lies outside the others."""
        step("looking for another region of the parameters")
        space, conditions = integral.space, list(case.conditions)
        for other in self.cases:
            if not space.is_empty([*conditions, *other.conditions]):
                conditions += [negation(c) for c in _inequalities(other) if not c.holds_at(sample)][:1]
        if len(conditions) > len(case.conditions):
            case = replace(case, conditions=space.pruned(conditions))
        old, new = [], []
        for gap in self.gaps:
            parts = space.difference(gap.conditions, case.conditions)
            if len(parts) == 1 and len(parts[0]) == len(gap.conditions):
                old.append(gap)
            else:
                new += [_gap(part, integral) for part in parts]
        gaps = sorted(old + new, key=lambda gap: (gap.sample is None, gap.oddness >= NOT_REAL))
        return Cover((*self.cases, case), tuple(gaps))

    def with_gaps_unknown(self, space: ParameterSpace, reason: str) -> list[Case]:
        """Return the cases, and an unknown one for each gap. A gap between integers that has no sample is empty."""
        gaps = [gap for gap in self.gaps if gap.sample is not None or not space.integers]
        return [*self.cases, *(Case("unknown", gap.conditions, reason=reason) for gap in gaps)]


def first_case(integral: ParametricIntegral) -> Case:
    r"""
    Return a value, with conditions as wide as merging makes them. Otherwise raise ``Divergent`` or ``Undecided``.

    EXAMPLES::

        sage: from sage_radint.definite.conditions.relations import relation
        sage: from sage_radint.definite.integral import DefiniteProblem, SingleIntegral
        sage: from sage_radint.definite.regions import first_case
        sage: case = first_case(SingleIntegral(DefiniteProblem(exp(var("a")*x), x, SR(0), SR(oo))))
        sage: case.value, [relation(condition) for condition in case.conditions]
        (-1/a, [a < 0])
    """
    cover, preferred = Cover(), integral.samples()
    sample = next(preferred, None)
    spare: list[Point] = []
    while sample is not None and len(cover.cases) < MOST_SEARCHED:
        try:
            return integral.finished(widened(integral.local_case(sample), integral))
        except BadSample as failure:
            cover = cover.with_case(integral.failed_case(failure, sample), sample, integral)
        divergent = [case for case in cover.cases if case.status == "divergent"]
        spare = [point for point in chain(spare, preferred) if point is not sample and not _covers(divergent, point)]
        candidates = [*(gap.sample for gap in cover.gaps if gap.sample), *spare]
        sample = min(candidates, key=lambda point: _rank(point, integral), default=None)
    raise _failure(cover, integral)


def _failure(cover: Cover, integral: ParametricIntegral) -> Exception:
    """Return what is raised for an integral that has no value in any of the cells of ``cover``."""
    if not cover.cases:
        return Undecided(_NO_SAMPLE)
    reason = cover.cases[0].reason
    if all(case.status == "divergent" and case.real <= integral.real for case in cover.cases) and not cover.gaps:
        if all(case.reason == reason for case in cover.cases):
            return Divergent.from_sentence(reason)
        return Divergent("the integral is divergent in every region of the parameters")
    if not integral.space.region.names:
        return Undecided(reason)
    return Undecided(f"{reason[:-1]}, for the values of the parameters that were tried.")


def widened(case: Case, integral: ParametricIntegral) -> Case:
    r"""
    Return the local ``case``, merged with the neighbouring cells on which its formula is the value too.

    EXAMPLES::

        sage: from sage_radint.definite.conditions.relations import relation
        sage: from sage_radint.definite.integral import DefiniteProblem, SingleIntegral
        sage: from sage_radint.definite.regions import widened
        sage: integral = SingleIntegral(DefiniteProblem(1/x, x, SR(1), var("t")))
        sage: case = integral.local_case({"t": 3/2 + 3^-20})
        sage: [relation(c) for c in case.conditions], [relation(c) for c in widened(case, integral).conditions]
        ([t >= 1], [t > 0])
    """
    space, cells, trials = integral.space, [case], 0
    for cell in cells:
        assert cell.oracle is not None
        for condition in _inequalities(cell):
            sample = space.sample_beyond(cell.conditions, condition, cell.oracle.sample)
            if sample is not None and not _covers(cells, sample) and trials < MOST_NEIGHBOURS:
                step("weakening the conditions")
                trials += 1
                cells += filter(None, [integral.continuation(case, sample)])
    return _merged(cells, space)[0]


def tidied(cases: Sequence[Case], space: ParameterSpace) -> list[Case]:
    r"""
    Return the ``cases`` with like ones merged and with short conditions, the values first.

    EXAMPLES::

        sage: from sage_radint.definite.regions import Case, ParameterSpace, tidied
        sage: from sage_radint.expressions.region import fact
        sage: a = var("a")
        sage: cases = [Case("value", [fact(side*a >= 0)], a^2) for side in (1, -1)]
        sage: [case.conditions for case in tidied(cases, ParameterSpace({"a"}, x))]
        [[]]
    """
    step("merging the regions")
    short = [replace(case, conditions=space.pruned(case.conditions)) for case in cases]
    return sorted(_merged(short, space), key=lambda case: ("value", "divergent", "unknown").index(case.status))


def without_shared_boundaries(cases: Sequence[Case]) -> list[Case]:
    r"""
    Return ``cases`` with disjoint interiors, each less the part of its boundary that an earlier one may hold.

    EXAMPLES::

        sage: from sage_radint.definite.conditions.relations import relation
        sage: from sage_radint.definite.regions import Case, without_shared_boundaries
        sage: from sage_radint.expressions.region import fact
        sage: cases = without_shared_boundaries([Case("unknown", [fact(side*x >= 0)]) for side in (1, -1)])
        sage: [relation(case.conditions[0]) for case in cases]
        [x >= 0, x < 0]
    """
    found: list[Case] = []
    for case in cases:
        conditions = list(case.conditions)
        for earlier in found:
            conditions = _apart_from(earlier, conditions)
        found.append(replace(case, conditions=conditions))
    return found


def _apart_from(earlier: Case, conditions: list[Fact]) -> list[Fact]:
    """Return the ``conditions``, strict where ``earlier`` borders on them, or everywhere if that is not seen."""
    bounds = [Fact(c.expression, NONNEGATIVE) for c in _inequalities(earlier)]
    for k, condition in enumerate(conditions):
        strict = Fact(condition.expression, POSITIVE)
        for bound, stated in zip(bounds, _inequalities(earlier), strict=True):
            if condition.signs != NONZERO and are_complements(strict, bound):
                is_shared = stated.signs == NONNEGATIVE
                return [*conditions[:k], strict, *conditions[k + 1 :]] if is_shared else conditions
    return [Fact(c.expression, c.signs - {0}) for c in conditions]


def _merged(cases: Sequence[Case], space: ParameterSpace) -> list[Case]:
    """Return the ``cases`` with like ones united while they can be. A union takes the place of its first part."""
    cases = list(cases)
    apart: set[tuple[Case, Case]] = set()
    while True:
        for first, second in combinations(cases, 2):
            if (first, second) in apart:
                continue
            union = space.union(first.conditions, second.conditions) if first.is_like(second) else None
            if union is not None:
                cases[cases.index(first)] = _united(first, second, union)
                cases.remove(second)
                break
            apart.add((first, second))
        else:
            return cases


def _united(first: Case, second: Case, conditions: list[Fact]) -> Case:
    reason = first.reason
    if first.status == "divergent" and second.reason != reason:
        reason = "The integral is divergent."
    return replace(first, conditions=conditions, reason=reason, real=first.real | second.real)


def _inequalities(case: Case) -> list[Fact]:
    return [condition for condition in case.conditions if condition.signs != NONZERO]


def _covers(cases: Sequence[Case], point: Point) -> bool:
    return any(all(condition.holds_at(point) for condition in _inequalities(case)) for case in cases)


def _gap(conditions: list[Fact], integral: ParametricIntegral) -> Gap:
    sample = next(integral.space.samples(conditions), None)
    return Gap(conditions, sample, 0 if sample is None else integral.oddness(sample))


def _rank(sample: Point, integral: ParametricIntegral) -> tuple[int, int]:
    return integral.oddness(sample), sum(value < 0 for value in sample.values())
