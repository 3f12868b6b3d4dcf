r"""
The cell on which an integral is analytic in the parameters.

On a piece, a branch condition keeps its number of zeros if none comes in at an end and none is born inside. So its
leading coefficients at the ends keep their signs, and so do its values at the zeros of its derivative. Those zeros
are kept in the same way.
"""

from contextlib import suppress

from sage.all import Expression, I, pi

from sage_radint.analysis.constants.oracle import Oracle
from sage_radint.analysis.constants.surds import proper_factors
from sage_radint.analysis.constants.values import Values
from sage_radint.analysis.intervals import Interval
from sage_radint.analysis.limits.divergence import converges
from sage_radint.analysis.limits.expansion import leading_term
from sage_radint.analysis.parts import has_roots
from sage_radint.analysis.singularities.elimination import Elimination
from sage_radint.analysis.singularities.partition import BranchCondition, branch_conditions
from sage_radint.analysis.singularities.solving import vanishing_parts
from sage_radint.analysis.singularities.zeros import zeros
from sage_radint.control.errors import BadSample, Undecided
from sage_radint.definite.conditions.cell import Cell
from sage_radint.definite.problem import DefiniteProblem, WeightedInterval
from sage_radint.expressions.terms import HALF, operation

MOST_DERIVATIVES = 6


def integral_cell(problem: DefiniteProblem, pieces: list[WeightedInterval]) -> Cell:
    r"""
    Return a cell on which the integral converges, and the ``pieces`` keep their order and their singular points.

    EXAMPLES::

        sage: from sage_radint.definite.conditions.integrand import DefiniteProblem, integral_cell
        sage: from sage_radint.definite.conditions.relations import relation
        sage: a, p = var("a p")
        sage: problem = DefiniteProblem(x^p/sqrt(a - x^2), x, SR(0), SR(1))
        sage: [relation(c) for c in integral_cell(problem, problem.pieces(problem.oracle({"a": 2, "p": 3}))).shortest()]
        [a > 1, p > -1]
    """
    oracle = pieces[0].interval.oracle
    cell = Cell(oracle)
    if not oracle.sample:
        return cell
    for end in problem.finite_limits():
        cell.keep_analytic(end, may_have_poles=False)
    if len(problem.finite_limits()) == 2:
        cell.keep_sign(problem.b - problem.a, is_strict=False)
    branches = [branch for e in (problem.f, *problem.guards) for branch in branch_conditions(e, oracle)]
    for _, piece in pieces:
        interval = piece.under(cell.base.copy())
        for branch in branches:
            _keep_branch(branch, interval, cell)
        if interval.is_bounded:
            cell.keep_sign(interval.high - interval.low, is_strict=False)
        for side in (-1, 1):
            _keep_convergent(problem.f, piece.under(oracle.copy()), side, cell)
    return cell


def _keep_convergent(f: Expression, interval: Interval, side: int, cell: Cell) -> None:
    oracle = interval.oracle
    if not oracle.is_symbolic(f):
        return
    # A power of a vanishing base may be bounded at the sample, and not for other exponents.
    bases = [branch.function for branch in branch_conditions(f, oracle) if not branch.is_continuous]
    if any(interval.may_be_singular(g, side) for g in (f, *(1 / base for base in bases))):
        if not converges(f, interval, side):
            raise BadSample(f"The integral seems to diverge at {interval.end(side)}.")
        cell.keep_recorded(oracle)


def _keep_branch(branch: BranchCondition, interval: Interval, cell: Cell) -> None:
    oracle, g = interval.oracle, interval.analytic(branch.function)
    cell.real |= oracle.parameters(g)
    cell.keep_analytic(g)
    if branch.unless_real is not None and interval.is_real(branch.unless_real):
        return
    for part in _sources_of_zeros(g, oracle.x):
        if not part.has(oracle.x):
            if not branch.is_pole:
                cell.keep_sign(part, not branch.is_continuous)
        elif not branch.has_cut or interval.is_real(g):
            _keep_zeros(part, interval, cell, not branch.is_continuous, 0)
    if branch.has_cut and not interval.is_real(g):
        _keep_zeros(g, interval, cell, True, 0)


def _sources_of_zeros(g: Expression, x: Expression) -> list[Expression]:
    """Return functions and constants, one of which vanishes wherever ``g`` does."""
    if not g.has(x):
        return [g]
    parts = vanishing_parts(g)
    if parts is None and operation(g) == "+":
        top, bottom = g.numerator_denominator()
        return proper_factors(top.expand()) or [top if bottom.has(x) else g]
    return [g] if parts is None else [factor for part in parts for factor in _sources_of_zeros(part, x)]


def _keep_zeros(g: Expression, interval: Interval, cell: Cell, is_strict: bool, order: int) -> None:
    """Keep the number of zeros of ``g`` on the closed interval. ``order`` counts the derivatives that were taken."""
    oracle = interval.oracle
    if not (oracle.is_symbolic(g) or interval.is_symbolic) or interval.vanishes(g):
        return
    if order > MOST_DERIVATIVES:
        raise Undecided("It could not be told for which parameters the integrand has a singular point.")
    if not interval.is_real(g):
        conjugate = interval.conjugate(g)
        real, imag = ((g + conjugate) / 2).expand(), ((g - conjugate) / (2 * I)).expand()
        g = real if interval.prover.sign(real) == 1 else imag
    if operation(g) in ("sin", "cos") and g.operands()[0].diff(oracle.x).has(oracle.x) and not zeros(g, interval):
        turns = g.operands()[0] / pi + (HALF if operation(g) == "cos" else 0)
        below = oracle.floor(turns.subs({oracle.x: interval.probe}))
        for k in (below, below + 1):
            _keep_zeros((turns - k).expand(), interval, cell, is_strict, order)
        return
    if order and not zeros(g, interval) and _is_signed(g, interval, cell):
        return
    for side in (-1, 1):
        if oracle.is_symbolic(g) or (not interval.end(side).is_infinity() and oracle.is_symbolic(interval.end(side))):
            near = interval.under(oracle.copy())
            cell.keep_sign(leading_term(g, near, side)[1], is_strict)
            cell.keep_recorded(near.oracle)
    if not oracle.is_symbolic(g) or _is_signed(g, interval, cell) or _is_harmonic(g, oracle.x):
        return
    if (norm := _norm_factors(g, oracle)) is not None:
        for p in norm:
            if p.has(oracle.x):
                _keep_zeros(p, interval, cell, is_strict, order)
            else:
                cell.keep_sign(p, is_strict)
        return
    slope = g.diff(oracle.x)
    for part in _sources_of_zeros(slope, oracle.x):
        if part.has(oracle.x):
            _keep_zeros(part, interval, cell, False, order + 1)
    for point in zeros(slope, interval):
        cell.keep_sign(Values(cell.oracle).of(g, {oracle.x: point}), is_strict)


def _norm_factors(g: Expression, oracle: Oracle) -> list[Expression] | None:
    """Return polynomials whose zeros include those of ``g``, if that is an algebraic function with radicals."""
    if not has_roots(g, lambda root: root.has(oracle.x)):
        return None
    with suppress(Undecided):
        elimination = Elimination(g, oracle)
        if all(each.kind == "plain" and each.argument.is_symbol() for each in elimination.generators.values()):
            return [elimination.expression(p) for p in elimination.norm_factors()]
    return None


def _is_harmonic(g: Expression, x: Expression) -> bool:
    """Return whether `g''` is a constant times `g`. Then `g` has no double zero, so none is born."""
    return not g.is_polynomial(x) and not (g.diff(x, 2) / g).normalize().has(x)


def _is_signed(g: Expression, interval: Interval, cell: Cell) -> bool:
    """Return whether the conditions so far prove that ``g`` has no zero inside ``interval``."""
    return bool(interval.under(cell.oracle).prover.sign(g))
