r"""
The points at which an expression may fail to be analytic along the real line.

Each operation has branch conditions: functions that vanish, or meet the negative axis, at its poles, branch points
and cuts. They are visited from the inside out, so each is analytic between the points that were found before it.
"""

from collections.abc import Iterator
from itertools import combinations

from sage.all import ZZ, Expression, I, cos, cosh, pi, sin, sinh

from sage_radint.analysis.constants.algebraic import roots_of
from sage_radint.analysis.constants.oracle import Oracle
from sage_radint.analysis.intervals import Interval
from sage_radint.analysis.singularities.zeros import crossings, in_order, zeros
from sage_radint.control.clock import checkpoint
from sage_radint.expressions.functions import ANGULAR, RECIPROCAL, row_of
from sage_radint.expressions.functions.row import BranchCondition
from sage_radint.expressions.root_sum import root_sum
from sage_radint.expressions.terms import Key, operation, rational


def branch_conditions(e: Expression, oracle: Oracle) -> list[BranchCondition]:
    r"""
    Return the branch conditions of ``e`` that hold the variable, each after those of its own function.

    EXAMPLES::

        sage: from sage_radint.analysis.constants.oracle import Oracle
        sage: from sage_radint.analysis.singularities.partition import branch_conditions
        sage: [(branch.function, branch.has_cut) for branch in branch_conditions(log(tan(x)), Oracle(x))]
        [(cos(x), False), (tan(x), True)]
    """
    found: dict[tuple[Key, bool, bool], BranchCondition] = {}
    seen: set[Key] = set()

    def visit(part: Expression) -> None:
        if Key(part) in seen or part.operator() is tuple or not part.has(oracle.x):
            return
        seen.add(Key(part))
        operands = part.operands()
        if operation(part) == "root_sum":
            p, body, z = root_sum.operands(part)
            operands = [body.subs({z: oracle.name(root)}) for root in roots_of(p, z, oracle)]
        for operand in operands:
            visit(operand)
        for branch in outer_conditions(part):
            if branch.function.has(oracle.x):
                found.setdefault((Key(branch.function), branch.has_cut, branch.is_continuous), branch)

    visit(e)
    return list(found.values())


def outer_conditions(e: Expression) -> Iterator[BranchCondition]:
    r"""
    Yield the branch conditions of the outermost operation of ``e``.

    EXAMPLES::

        sage: from sage_radint.analysis.singularities.partition import outer_conditions
        sage: [branch.function for branch in outer_conditions(arccosh(sqrt(x)))]
        [sqrt(x) + 1, sqrt(x) - 1]
    """
    name, operands = operation(e), e.operands()
    if name in ("", "+", "*"):
        return
    u = operands[0]
    if name in RECIPROCAL:
        yield BranchCondition(u)
        name, u = RECIPROCAL[name], 1 / u
    if name == "^":
        exponent = rational(operands[1])
        if exponent is None or exponent not in ZZ:
            yield BranchCondition(u, True, is_continuous=exponent is not None and exponent > 0)
        elif exponent < 0:
            yield BranchCondition(u, is_pole=True)
    elif name in ("real_nth_root", "abs", "sgn"):
        yield BranchCondition(u, name == "real_nth_root", is_continuous=name != "sgn", is_step=name == "sgn")
    elif name in ANGULAR:
        angular = ANGULAR[name]
        cosine, sine = (cosh, sinh) if angular.is_hyperbolic else (cos, sin)
        if angular.cosine < 0:
            yield BranchCondition(cosine(u), unless_real=u if angular.is_hyperbolic else None, is_pole=True)
        elif angular.sine < 0:
            yield BranchCondition(sine(u), is_pole=True)
    elif name in ("floor", "ceil", "frac"):
        yield BranchCondition(sin(pi * u))
    elif name in ("heaviside", "unit_step"):
        yield BranchCondition(u)
    elif name in ("max", "min"):
        yield from (BranchCondition(v - w, is_continuous=True) for v, w in combinations(operands, 2))
    elif name in ("arctan", "arcsinh"):
        yield BranchCondition(1 + u * u, True, u, I * u)
    elif name in ("arcsin", "arccos", "arctanh"):
        yield BranchCondition((1 - u) * (1 + u), True, half=u, is_continuous=name != "arctanh")
    elif name == "arccosh":
        yield from (BranchCondition(u + side, True, is_continuous=True) for side in (1, -1))
    elif (row := row_of(e)) and row.branches:
        yield from row.branches(*operands)
    elif row and row.cut:
        ends = [(side, end) for side, end in ((1, row.cut.low), (-1, row.cut.high)) if end is not None]
        yield from (BranchCondition(side * (operands[-1] - end), True) for side, end in ends)


def acting_points(branch: BranchCondition, interval: Interval) -> list[Expression]:
    r"""
    Return the points of ``interval`` at which ``branch`` acts, with the parameters at their sample.

    EXAMPLES::

        sage: from sage_radint.analysis.constants.oracle import Oracle
        sage: from sage_radint.analysis.intervals import Interval
        sage: from sage_radint.analysis.singularities.partition import BranchCondition, acting_points
        sage: acting_points(BranchCondition(I*x - 1, has_cut=True), Interval(Oracle(x), SR(-oo), SR(oo)))
        [0]
    """
    checkpoint()
    if branch.is_idle(interval.is_real, interval.is_positive_constant):
        return []
    if branch.half is not None:
        points = [point for side in (-1, 1) for point in crossings(1 + side * branch.half, interval)]
        return in_order(points, interval.oracle)
    return (crossings if branch.has_cut else zeros)(branch.function, interval)


class Partition:
    r"""
    An interval, cut at the break points that the expressions which were added have at the sample.

    EXAMPLES::

        sage: from sage_radint.analysis.constants.oracle import Oracle
        sage: from sage_radint.analysis.intervals import Interval
        sage: from sage_radint.analysis.singularities.partition import Partition
        sage: Partition(Interval(Oracle(x), SR(-2), SR(5)), arctan(tan(x)) + sqrt(x^2)).points()
        [-1/2*pi, 0, 1/2*pi, 3/2*pi]
    """

    def __init__(self, whole: Interval, *expressions: Expression) -> None:
        self.oracle, self.intervals = whole.oracle, [whole]
        self._done: set[tuple[Key, bool]] = set()
        for e in expressions:
            for branch in branch_conditions(e, self.oracle):
                self.cut(branch)

    def points(self) -> list[Expression]:
        """Return the break points in increasing order."""
        return [interval.low for interval in self.intervals[1:]]

    def cut(self, branch: BranchCondition) -> None:
        """Cut the intervals where ``branch`` acts."""
        key = Key(branch.function)
        if self._done.isdisjoint({(key, True), (key, branch.has_cut)}):
            self._done.add((key, branch.has_cut))
            self.intervals = [part for old in self.intervals for part in old.split(self._points(branch, old))]

    def _points(self, branch: BranchCondition, interval: Interval) -> list[Expression]:
        return acting_points(branch, interval)
