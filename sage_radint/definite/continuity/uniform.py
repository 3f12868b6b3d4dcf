r"""
Break points that are the same for all values of the parameters, as a formula without conditions needs them.
"""

from collections.abc import Iterable
from itertools import pairwise

from sage.all import Expression, I

from sage_radint.analysis.constants.surds import proper_factors
from sage_radint.analysis.intervals import Interval
from sage_radint.analysis.singularities.partition import BranchCondition, Partition, acting_points
from sage_radint.analysis.singularities.solving import candidates, vanishing_parts
from sage_radint.analysis.singularities.zeros import in_order, zeros
from sage_radint.control.errors import Undecided
from sage_radint.expressions.signs import REAL

_VARIES = "The jumps depend on the parameters."


class UniformPartition(Partition):
    r"""
    An interval, cut where the ``branches`` act. It raises ``Undecided`` if the assumptions do not tell where that is.

    ``is_settled`` is false if a function with a cut is not proved to be real.

    EXAMPLES::

        sage: from sage_radint.analysis.constants.oracle import Oracle
        sage: from sage_radint.definite.continuity.uniform import BranchCondition, UniformPartition
        sage: from sage_radint.analysis.intervals import whole_line
        sage: a = var("a")
        sage: UniformPartition(whole_line(Oracle(x, {"a": 2}, real={"a"})), [BranchCondition(3*x - a)]).points()
        [1/3*a]
    """

    def __init__(self, whole: Interval, branches: Iterable[BranchCondition]) -> None:
        super().__init__(whole)
        self.is_settled = True
        for branch in branches:
            self.cut(branch)

    def _points(self, branch: BranchCondition, interval: Interval) -> list[Expression]:
        g, oracle = branch.function, self.oracle.recording()
        if not oracle.is_symbolic(g) and not interval.is_symbolic:
            return acting_points(branch, interval)
        if branch.is_idle(lambda u: interval.prover.signs(u) is not None, lambda c: interval.prover.sign(c) == 1):
            return []
        if branch.has_cut and interval.prover.signs(g) is None:
            self.is_settled = False
            if not interval.is_real(g):
                g = _imaginary_part(g, interval)
            elif branch.is_idle(interval.is_real, lambda c: interval.prover.sign(c) == 1):
                return []
        points = in_order(_proved_points(g, interval.under(oracle)), oracle)
        if oracle.conditions or not all(oracle.known_sign(q - p) for p, q in pairwise(points)):
            raise Undecided(_VARIES)
        return points


def _imaginary_part(g: Expression, interval: Interval) -> Expression:
    """Return the imaginary part of ``g`` for all values of the parameters. Only at its zeros can ``g`` meet a cut."""
    conjugate = interval.conjugate(g)
    real, imaginary = ((g + conjugate) / 2).expand(), ((g - conjugate) / (2 * I)).expand()
    if interval.prover.signs(real) is None or interval.prover.signs(imaginary) is None:
        raise Undecided(_VARIES)
    if not imaginary.has(interval.oracle.x) and not interval.prover.sign(imaginary):
        raise Undecided(_VARIES)
    return imaginary


def _proved_points(g: Expression, interval: Interval) -> list[Expression]:
    """Return points that include the zeros of ``g`` for all values of the parameters."""
    oracle = interval.oracle
    if not g.has(oracle.x) or interval.prover.sign(g) in (1, -1):
        return []
    if (parts := vanishing_parts(g)) is not None:
        return [point for part in parts for point in _proved_points(part, interval)]
    if not oracle.is_symbolic(g) and not interval.is_symbolic:
        return zeros(g, interval)
    if primes := proper_factors(g):
        return [point for p in primes for point in _proved_points(p, interval)]
    return [point for point in candidates(interval.analytic(g), interval) if _is_proved_inside(point, interval)]


def _is_proved_inside(point: Expression, interval: Interval) -> bool:
    prover = interval.oracle.prover()
    above, below = (
        {1} if end.is_infinity() else prover.signs((side * (end - point)).expand()) or REAL
        for side, end in ((-1, interval.low), (1, interval.high))
    )
    if 1 not in above or 1 not in below:
        return False
    if above != {1} or below != {1} or prover.signs(point) is None:
        raise Undecided(_VARIES)
    return True
