r"""
The cell on which an integral is analytic in the parameters.

On a piece, a branch condition keeps its number of zeros if none comes in at an end and none is born inside. So its
leading coefficients at the ends keep their signs, and so do its values at the zeros of its derivative. Those zeros
are kept in the same way. A complex one vanishes, or meets its cut, only at a zero of its imaginary part. So those zeros
are kept, and the real part keeps its sign at each.

A term `g e^{i \omega \theta}` with an unbounded `\theta` is analytic in `\omega` if `g` decays like some
`e^{-\epsilon \theta}`. Otherwise the path must be turned to the side that the sign of `\omega` gives. So the integral
of `\cos(\omega x)/(1 + x^2)` has a corner at `\omega = 0`.
"""

from collections.abc import Collection
from contextlib import suppress
from functools import cmp_to_key, partial
from typing import NamedTuple

from sage.all import QQ, SR, ZZ, Expression, I, cos, exp, pi, sin

from sage_radint.analysis.constants.oracle import Oracle
from sage_radint.analysis.constants.surds import proper_factors
from sage_radint.analysis.constants.values import Values
from sage_radint.analysis.intervals import Interval
from sage_radint.analysis.limits.divergence import converges, divergence_at
from sage_radint.analysis.limits.expansion import Expansion, leading_term, with_enough_terms
from sage_radint.analysis.limits.monomials import UNIT, Monomial, W, compare, exponential
from sage_radint.analysis.limits.series import TooFewTerms
from sage_radint.analysis.parts import distinct, has_roots, separated
from sage_radint.analysis.singularities.elimination import Elimination
from sage_radint.analysis.singularities.partition import BranchCondition, branch_conditions
from sage_radint.analysis.singularities.periods import period_of
from sage_radint.analysis.singularities.solving import vanishing_parts
from sage_radint.analysis.singularities.zeros import zeros
from sage_radint.control.errors import Undecided
from sage_radint.definite.conditions.cell import Cell
from sage_radint.definite.problem import BadSample, DefiniteProblem, DivergentAtSample, WeightedInterval
from sage_radint.expressions.functions import row_of
from sage_radint.expressions.terms import (
    HALF,
    ZERO,
    as_power,
    cancelled,
    factors,
    fraction,
    operation,
    rational,
    subexpressions,
    summands,
    total,
)

MOST_DERIVATIVES = 6
#: A slower decay than this, in units of the phase, counts as none.
SLOWEST_DECAY = SR(QQ(2) ** -60)
#: The terms that are read of a special function, whose oscillation may follow its limit.
TERMS = 2


def integral_cell(problem: DefiniteProblem, pieces: list[WeightedInterval], must_converge: bool = True) -> Cell:
    r"""
    Return a cell on which the integral converges, and the ``pieces`` keep their order and their singular points.

    Unless it ``must_converge``, the integral only keeps behaving as it does at the sample, as far as that can be told.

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
    keep_order(problem, cell, is_strict=False)
    branches = [branch for e in (problem.f, *problem.guards) for branch in branch_conditions(e, oracle)]
    for _, piece in pieces:
        f = piece.analytic(problem.f)
        singular = [side for side in (-1, 1) if _may_be_unbounded(branches, piece, side)]
        for branch in branches:
            keep_zeros(branch, piece, cell, singular)
        if piece.is_bounded:
            cell.keep_sign(piece.high - piece.low, is_strict=bool(oracle.poles))
        for side in singular if oracle.is_symbolic(problem.f) else ():
            record = oracle.recording()
            with suppress(*() if must_converge else (Undecided,)):
                if not converges(problem.f if piece.is_principal(side) else f, piece.under(record), side):
                    raise BadSample(f"The integral seems to diverge at {piece.end(side)}.")
                for frequency in undamped_frequencies(f, piece, side):
                    cell.keep_sign(frequency, is_strict=False)
            cell.keep_recorded(record)
    return cell


def divergent_cell(problem: DefiniteProblem, failure: DivergentAtSample) -> Cell:
    r"""
    Return a cell on which the point of the ``failure`` stays between the limits, and the proof of divergence holds.

    EXAMPLES::

        sage: from sage_radint.definite.conditions.integrand import DefiniteProblem, DivergentAtSample, divergent_cell
        sage: from sage_radint.definite.conditions.relations import relation
        sage: problem = DefiniteProblem(1/(x^2 - var("a")), x, SR(0), SR(2))
        sage: try:
        ....:     problem.pieces(problem.oracle({"a": 3}))
        ....: except DivergentAtSample as failure:
        ....:     [relation(c) for c in divergent_cell(problem, failure).shortest()]
        [a > 0, a < 4]
    """
    cell, point = Cell(failure.interval.oracle), failure.interval.end(failure.side)
    if any(str(v) in cell.base.named for v in point.variables()):
        raise Undecided("The point of divergence has no closed form.")
    keep_order(problem, cell, is_strict=True)
    if not point.is_infinity():
        cell.keep_analytic(point, may_have_poles=False)
        cell.real |= cell.base.parameters(point)
        for end in problem.finite_limits():
            cell.keep_sign(point - end)
    divergence = divergence_at(problem.f, failure.antiderivative, failure.interval.under(cell.oracle), failure.side)
    if divergence is None:
        raise Undecided(str(failure))
    cell.real |= cell.base.parameters(separated(problem.f, problem.x)[1])
    cell.keep_recorded(divergence.record, is_strict=True)
    for e in divergence.record.nonzero:
        cell.keep_analytic(e)
    cell.keep_constants(problem.f)
    cell.keep_sign(divergence.coefficient)
    return cell


def keep_order(problem: DefiniteProblem, cell: Cell, is_strict: bool) -> None:
    r"""
    Keep the limits of ``problem`` real and in their order, and also apart if ``is_strict``.

    EXAMPLES::

        sage: from sage_radint.definite.conditions.integrand import Cell, DefiniteProblem, keep_order
        sage: from sage_radint.definite.conditions.relations import relation
        sage: problem = DefiniteProblem(x, x, SR(1), sqrt(var("t")))
        sage: cell = Cell(problem.oracle({"t": 1/2})); keep_order(problem, cell, is_strict=True)
        sage: [relation(c) for c in cell.shortest()]
        [t >= 0, t < 1]
    """
    for end in problem.finite_limits():
        cell.keep_analytic(end, may_have_poles=False)
    if len(problem.finite_limits()) == 2:
        cell.keep_sign(problem.b - problem.a, is_strict)


def keep_zeros(branch: BranchCondition, interval: Interval, cell: Cell, singular: Collection[int] = ()) -> None:
    r"""
    Keep the points at which ``branch`` acts from entering ``interval``, or being born in it.

    They may reach an end if the operation is bounded there, unless the integrand is ``singular`` at that side.

    EXAMPLES::

        sage: from sage_radint.definite.conditions.integrand import BranchCondition, Cell, Interval, Oracle, keep_zeros
        sage: from sage_radint.definite.conditions.relations import relation
        sage: a = var("a")
        sage: cell = Cell(Oracle(x, {"a": 1/2}))
        sage: keep_zeros(BranchCondition(exp(I*x) - a), Interval(cell.base, SR(0), 2*pi), cell)
        sage: [relation(c) for c in cell.shortest()]
        [a > -1, a < 1]
    """
    interval = interval.under(cell.base)
    oracle, g = interval.oracle, interval.analytic(branch.function)
    cell.real |= oracle.parameters(g)
    cell.keep_analytic(g)
    if branch.is_idle(interval.is_real, interval.is_positive_constant):
        return
    # A step that only slides along changes the integral continuously.
    is_bounded = branch.is_continuous or (branch.is_step and bool(rational(g.diff(oracle.x))))
    keeper = _Keeper(cell, is_strict=not is_bounded, singular=singular if branch.is_continuous else ())
    has_complex_cut = branch.has_cut and not interval.is_real(g)
    for part in _sources_of_zeros(g, oracle.x):
        if not part.has(oracle.x):
            if not branch.is_pole:
                cell.keep_sign(part, not branch.is_continuous or bool(singular))
        elif not has_complex_cut:
            keeper.keep_zeros(part, interval)
    if has_complex_cut:
        _Keeper(cell, is_strict=True).keep_complex(g, interval, has_cut=True)


def _may_be_unbounded(branches: list[BranchCondition], interval: Interval, side: int) -> bool:
    """Return whether an end is infinite, or an operation that has no limit at its branch point may have one there."""
    bases = [branch.function for branch in branches if not branch.is_continuous and not branch.is_step]
    return interval.end(side).is_infinity() or any(interval.may_be_singular(1 / base, side) for base in bases)


def _sources_of_zeros(g: Expression, x: Expression) -> list[Expression]:
    """Return functions and constants, one of which vanishes wherever ``g`` does."""
    if not g.has(x):
        return [g]
    parts = vanishing_parts(g)
    if parts is None and operation(g) == "+":
        top, bottom = fraction(g)
        return proper_factors(top.expand()) or [top if bottom.has(x) else g]
    return [g] if parts is None else [factor for part in parts for factor in _sources_of_zeros(part, x)]


class _Keeper(NamedTuple):
    """
    Keeps the number of zeros of functions in ``cell``, and also on its boundary if ``is_strict``.

    The ends at the sides in ``singular`` are always treated strictly. ``order`` counts the derivatives that were taken.
    """

    cell: Cell
    is_strict: bool
    singular: Collection[int] = ()
    order: int = 0

    def keep_zeros(self, g: Expression, interval: Interval) -> None:
        """Keep the number of zeros of ``g`` on the closed interval. A constant keeps its sign."""
        oracle, cell = interval.oracle, self.cell
        if not g.has(oracle.x):
            cell.keep_sign(g, self.is_strict)
            return
        if not (oracle.is_symbolic(g) or interval.is_symbolic) or interval.vanishes(g):
            return
        if self.order > MOST_DERIVATIVES:
            raise Undecided("It could not be told for which parameters the integrand has a singular point.")
        if not interval.is_real(g):
            self._replace(is_strict=True).keep_complex(g, interval, has_cut=False)
            return
        interval = _period_without_zeros(g, interval) or interval
        if operation(g) in ("sin", "cos") and g.operands()[0].diff(oracle.x).has(oracle.x) and not zeros(g, interval):
            self._keep_half_turn(g, interval)
            return
        if self.order and not zeros(g, interval) and _is_signed(g, interval, cell):
            return
        self._keep_ends(g, interval)
        if not oracle.is_symbolic(g) or _is_signed(g, interval, cell) or _is_harmonic(g, oracle.x):
            return
        norm = _norm_factors(g, oracle)
        if norm is None:
            self._keep_extrema(g, interval)
        for p in norm or ():
            self.keep_zeros(p, interval)

    def keep_complex(self, g: Expression, interval: Interval, has_cut: bool) -> None:
        """Keep the number of zeros of a ``g`` that is not real, and of its negative values if it ``has_cut``."""
        oracle, conjugate = interval.oracle, interval.conjugate(g)
        real, imag = (_in_real_form(part) for part in ((g + conjugate) / 2, (g - conjugate) / (2 * I)))
        self._keep_ends(g, interval)
        is_off_axis = not interval.vanishes(real) and not (has_cut and interval.is_negative(real))
        if is_off_axis and _is_signed(real, interval, self.cell):
            return
        if is_off_axis and oracle.is_symbolic(imag) and not zeros(real, interval):
            self.keep_zeros(real, interval)
            return
        for part in _sources_of_zeros(imag, oracle.x):
            self.keep_zeros(part, interval)
        for point in zeros(imag, interval):
            self.cell.keep_sign(Values(self.cell.oracle).of(real, {oracle.x: point}))

    def _keep_half_turn(self, g: Expression, interval: Interval) -> None:
        """Keep the angle of a sine or cosine between the two zeros that it lies between."""
        turns = g.operands()[0] / pi + (HALF if operation(g) == "cos" else 0)
        below = interval.oracle.floor(turns.subs({interval.oracle.x: interval.probe}))
        for k in (below, below + 1):
            self.keep_zeros((turns - k).expand(), interval)

    def _keep_ends(self, g: Expression, interval: Interval) -> None:
        oracle = interval.oracle
        for side in (-1, 1):
            end = interval.end(side)
            if oracle.is_symbolic(g) or (not end.is_infinity() and oracle.is_symbolic(end)):
                record = oracle.recording()
                _, coefficient = leading_term(g, interval.under(record), side)
                self.cell.keep_sign(coefficient, self.is_strict or side in self.singular)
                self.cell.keep_recorded(record)

    def _keep_extrema(self, g: Expression, interval: Interval) -> None:
        x = interval.oracle.x
        slope = g.diff(x)
        for part in _sources_of_zeros(slope, x):
            if part.has(x):
                _Keeper(self.cell, is_strict=False, order=self.order + 1).keep_zeros(part, interval)
        for point in zeros(slope, interval):
            self.cell.keep_sign(Values(self.cell.oracle).of(g, {x: point}), self.is_strict)


def _in_real_form(e: Expression) -> Expression:
    """Return the real function ``e`` with sines and cosines for its exponentials of imaginary multiples."""
    images = {}
    for part in subexpressions(e):
        if operation(part) == "exp":
            u = part.operands()[0].expand()
            angle = total(term / I for term in summands(u) if rational(factors(term)[-1] / I) is not None)
            images[part] = exp((u - I * angle).expand()) * (cos(angle) + I * sin(angle))
    return e.subs(images).expand()


def _period_without_zeros(g: Expression, interval: Interval) -> Interval | None:
    """Return a period of the entire function ``g`` if it has no zero there. Then moving limits meet none either."""
    oracle = interval.oracle
    period = period_of(g, oracle) if interval.is_symbolic or not interval.is_bounded else None
    if period is None or branch_conditions(g, oracle):
        return None
    whole = Interval(oracle, ZERO, period)
    has_zero = whole.near(g, ZERO, lambda z: z).contains_zero() or zeros(g, whole)
    return None if has_zero else whole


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
    return not g.is_polynomial(x) and not cancelled(g.diff(x, 2) / g).has(x)


def _is_signed(g: Expression, interval: Interval, cell: Cell) -> bool:
    """Return whether the conditions so far prove that ``g`` has no zero inside ``interval``."""
    return bool(interval.under(cell.oracle).prover.sign(g))


def undamped_frequencies(f: Expression, interval: Interval, side: int) -> list[Expression]:
    r"""
    Return the frequencies with which terms of ``f`` oscillate at one ``side`` of ``interval``, and decay too slowly.

    EXAMPLES::

        sage: from sage_radint.analysis.constants.oracle import Oracle
        sage: from sage_radint.definite.conditions.integrand import Interval, undamped_frequencies
        sage: a = var("a"); tail = Interval(Oracle(x, {"a": 1/3}, {"a"}), SR(1), SR(oo))
        sage: undamped_frequencies(1/x^2 + exp(I*x)*exp(I*a*x)/x^9 + exp(-x)*cos(2*a*x), tail, 1)
        [a + 1]
    """
    oracle, found = interval.oracle, []
    order = cmp_to_key(partial(compare, oracle=oracle))
    jacobian = W if interval.end(side).is_infinity() else W**-1
    for monomial in with_enough_terms(partial(_monomials, f), interval, side):
        if monomial.phase:
            angle, frequency = max(Monomial(monomial.phase).logarithm(), key=lambda term: order(term[0]))
            if compare(monomial * jacobian * exponential(angle, SLOWEST_DECAY, ZERO), UNIT, oracle) >= 0:
                found.append(frequency)
    return distinct(found)


def _monomials(e: Expression, expansion: Expansion) -> set[Monomial]:
    """Return the leading monomials of the terms of ``e``, of which its series would hide the smaller ones."""
    if not e.has(expansion.oracle.x):
        return {UNIT}
    if operation(e) == "+":
        return {monomial for term in e.operands() for monomial in _monomials(term, expansion)}
    base, exponent = as_power(e)
    if operation(e) == "*" or (exponent in ZZ and exponent > 1):
        found = {UNIT}
        for factor in e.operands() if operation(e) == "*" else [base] * int(exponent):
            monomials = _monomials(factor, expansion)
            found = {first * second for first in found for second in monomials}
        return found
    row = row_of(e)
    if row and not row.is_elementary and expansion.ring.length < TERMS:
        raise TooFewTerms
    series = expansion.of(e)
    return {monomial for monomial, _ in series.terms} or {series.error or UNIT}
