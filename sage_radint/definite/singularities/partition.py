r"""
The points at which an expression may fail to be analytic along the real line.

Each operation has branch conditions: functions that vanish, or meet the negative axis, at its poles, branch points and cuts.
They are visited from the inside out, so each is analytic between the points that were found before it.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

from sage.all import ZZ, Expression, I, cos, cosh, pi, sin, sinh

from sage_radint.control.clock import checkpoint
from sage_radint.control.errors import Undecided
from sage_radint.definite.constants.oracle import Oracle
from sage_radint.definite.constants.root_sums import roots_of
from sage_radint.definite.constants.surds import polynomial_factors
from sage_radint.definite.intervals import Interval, whole_line
from sage_radint.definite.singularities.solving import candidates, vanishing_parts
from sage_radint.definite.singularities.zeros import crossings, in_order, zeros
from sage_radint.expressions.terms import Key, operation, rational
from sage_radint.symbolic.reading.functions import RECIPROCAL

DENOMINATORS = {"tan": cos, "sec": cos, "cot": sin, "csc": sin, "tanh": cosh, "sech": cosh, "coth": sinh, "csch": sinh}


class BadSample(Undecided):
    """At this sample of the parameters the interval holds a point that was assumed not to be there."""


@dataclass(frozen=True, eq=False)
class BranchCondition:
    """
    A ``function`` whose zeros matter, and its negative values too if it ``has_cut``.

    It does not act where ``unless_real`` is real. If it is `1 - v^2`, then ``half`` is `v`: it acts where `1 - v`
    or `1 + v` does, and they have half its degree.
    """

    function: Expression
    has_cut: bool = False
    unless_real: Expression | None = None
    half: Expression | None = None


def branch_conditions(e: Expression, oracle: Oracle) -> list[BranchCondition]:
    r"""
    Return the branch conditions of ``e``, each after those of its own function.

    EXAMPLES::

        sage: from sage_radint.definite.singularities.partition import branch_conditions
        sage: from sage_radint.definite.constants.oracle import Oracle
        sage: [(branch.function, branch.has_cut) for branch in branch_conditions(log(tan(x)), Oracle(x))]
        [(cos(x), False), (tan(x), True)]
    """
    found: dict[tuple[Key, bool], BranchCondition] = {}
    seen: set[Key] = set()

    def visit(part: Expression) -> None:
        if Key(part) in seen or not part.has(oracle.x):
            return
        seen.add(Key(part))
        operands = part.operands()
        if operation(part) == "root_sum":
            p, body, z = operands
            operands = [body.subs({z: oracle.name(root)}) for root in roots_of(p, z, oracle)]
        for operand in operands:
            visit(operand)
        for branch in _own_branch_conditions(operation(part), operands):
            if branch.function.has(oracle.x):
                found.setdefault((Key(branch.function), branch.has_cut), branch)

    visit(e)
    return list(found.values())


def _own_branch_conditions(name: str, operands: list[Expression]) -> Iterator[BranchCondition]:
    if not operands:
        return
    u = operands[0]
    if name in RECIPROCAL:
        yield BranchCondition(u)
        name, u = RECIPROCAL[name], 1 / u
    if name == "^":
        exponent = rational(operands[1])
        if exponent is None or exponent not in ZZ or exponent < 0:
            yield BranchCondition(u, exponent is None or exponent not in ZZ)
    elif name in ("log", "real_nth_root", "abs", "sgn"):
        yield BranchCondition(u, name in ("log", "real_nth_root"))
    elif name in DENOMINATORS:
        yield BranchCondition(DENOMINATORS[name](u), unless_real=u if DENOMINATORS[name] is cosh else None)
    elif name in ("floor", "ceil"):
        yield BranchCondition(sin(pi * u))
    elif name in ("arctan", "arcsinh"):
        yield BranchCondition(1 + u * u, True, u, I * u)
    elif name in ("arcsin", "arccos", "arctanh"):
        yield BranchCondition((1 - u) * (1 + u), True, half=u)
    elif name == "arccosh":
        yield from (BranchCondition(u + 1, True), BranchCondition(u - 1, True))


def separate_factors(g: Expression, oracle: Oracle) -> list[Expression]:
    r"""
    Return the factors of a polynomial ``g`` if one is repeated or free of parameters, and otherwise nothing.

    EXAMPLES::

        sage: from sage_radint.definite.singularities.partition import separate_factors
        sage: from sage_radint.definite.constants.oracle import Oracle
        sage: a = var("a")
        sage: separate_factors(x^2 + a*x, Oracle(x, {"a": 1})), separate_factors(x^2 - a^2, Oracle(x, {"a": 1}))
        ([x, a + x], [])
    """
    powers = [(p, k) for p, k in polynomial_factors(g) if p.has(oracle.x)] if oracle.is_symbolic(g) else []
    return [p for p, _ in powers] if any(k > 1 or not oracle.is_symbolic(p) for p, k in powers) else []


class Partition:
    r"""
    An interval of the line, cut at the break points of the expressions that were added.

    With parameters, the assumptions may not tell where a branch condition acts. It is then assumed to act nowhere, and is
    listed in ``assumed``. ``is_settled`` is false after that, and after a branch condition was only seen to be real at the
    sample. With ``only_at_sample`` nothing is proved or assumed, and the points are those at the sample.

    EXAMPLES::

        sage: from sage_radint.definite.singularities.partition import Partition
        sage: from sage_radint.definite.constants.oracle import Oracle
        sage: from sage_radint.definite.intervals import Interval
        sage: partition = Partition(Interval(Oracle(x), SR(-2), SR(5)))
        sage: partition.add(arctan(tan(x)) + sqrt(x^2))
        sage: partition.points()
        [-1/2*pi, 0, 1/2*pi, 3/2*pi]
    """

    def __init__(self, whole: Interval, only_at_sample: bool = False) -> None:
        self.oracle, self.intervals, self.only_at_sample = whole.oracle, [whole], only_at_sample
        self.assumed: list[BranchCondition] = []
        self.is_settled = True
        self._done: set[tuple[Key, bool]] = set()

    def points(self) -> list[Expression]:
        """Return the break points in increasing order."""
        return [interval.low for interval in self.intervals[1:]]

    def add(self, e: Expression) -> None:
        """Cut the intervals so that ``e`` is analytic on each."""
        for branch in branch_conditions(e, self.oracle):
            self.cut(branch)

    def cut(self, branch: BranchCondition) -> None:
        """Cut the intervals where ``branch`` acts."""
        key = Key(branch.function)
        if self._done.isdisjoint({(key, True), (key, branch.has_cut)}):
            self._done.add((key, branch.has_cut))
            self.intervals = [
                part for interval in self.intervals for part in interval.split(self._points(branch, interval))
            ]

    def _points(self, branch: BranchCondition, interval: Interval) -> list[Expression]:
        checkpoint()
        g, oracle = branch.function, self.oracle
        if self.only_at_sample or (not oracle.is_symbolic(g) and not interval.is_symbolic):
            return _at_sample(branch, interval)
        if branch.unless_real is not None and interval.prover.signs(branch.unless_real) is not None:
            return []
        if branch.has_cut and interval.prover.signs(g) is None:
            self.is_settled = False
            if not interval.is_real(g):
                return self._assume(branch, interval)
            if branch.unless_real is not None and interval.is_real(branch.unless_real):
                return []
        points = in_order(self._proved_points(g, interval), oracle)
        if all(oracle.known_sign(q - p) for p, q in pairwise(points)):
            return points
        return self._assume(branch, interval)

    def _proved_points(self, g: Expression, interval: Interval) -> list[Expression]:
        """Return points that include the zeros of ``g`` for all values of the parameters."""
        oracle = self.oracle
        if not g.has(oracle.x) or interval.prover.sign(g) in (1, -1):
            return []
        if (parts := vanishing_parts(g)) is not None or (parts := separate_factors(g, oracle)):
            return [point for part in parts for point in self._proved_points(part, interval)]
        try:
            if not oracle.is_symbolic(g) and not interval.is_symbolic:
                return zeros(g, interval)
            if not oracle.is_symbolic(g) and not branch_conditions(g, oracle):
                points = zeros(g, whole_line(oracle))
            else:
                points = candidates(interval.analytic(g), interval)
        except Undecided:
            return self._assume(BranchCondition(g), interval)
        places = [_place(point, interval) for point in points]
        if None in places:
            return self._assume(BranchCondition(g), interval)
        return [point for point, is_inside in zip(points, places, strict=True) if is_inside]

    def _assume(self, branch: BranchCondition, interval: Interval) -> list[Expression]:
        if _at_sample(branch, interval):
            raise BadSample
        self.assumed.append(branch)
        self.is_settled = False
        return []


def _place(point: Expression, interval: Interval) -> bool | None:
    """Return whether ``point`` is inside ``interval``, or ``None`` if the assumptions do not tell."""
    prover = interval.oracle.prover()
    above, below = (
        {1} if end.is_infinity() else prover.signs((side * (end - point)).expand()) or {-1, 0, 1}
        for side, end in ((-1, interval.low), (1, interval.high))
    )
    if not interval.is_ordered:
        is_outside = {0} in (above, below) or any(s not in above and -s not in below for s in (1, -1))
        return False if is_outside else None
    return False if 1 not in above or 1 not in below else True if above == below == {1} else None


def _at_sample(branch: BranchCondition, interval: Interval) -> list[Expression]:
    if branch.unless_real is not None and interval.is_real(branch.unless_real):
        return []
    if branch.half is not None:
        return in_order([*crossings(1 - branch.half, interval), *crossings(1 + branch.half, interval)], interval.oracle)
    return (crossings if branch.has_cut else zeros)(branch.function, interval)
