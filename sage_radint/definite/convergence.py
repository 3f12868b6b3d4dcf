r"""
Convergence with no closed form, from the series of the integrand at each end of its pieces.
"""

from itertools import islice, product

from sage.all import CBF, RBF

from sage_radint.analysis.constants.oracle import Oracle
from sage_radint.analysis.intervals import Interval
from sage_radint.analysis.limits.divergence import comparison, converges, periodic_factor
from sage_radint.analysis.singularities.periods import period_of
from sage_radint.control.errors import Undecided
from sage_radint.definite.conditions.integrand import integral_cell
from sage_radint.definite.integral import SingleIntegral
from sage_radint.definite.problem import DefiniteProblem
from sage_radint.expressions.balls import is_finite
from sage_radint.expressions.terms import ONE


def convergence(problem: DefiniteProblem) -> str:
    r"""
    Return the sentence that proves convergence for all generic parameters that are allowed, or raise ``Undecided``.

    EXAMPLES::

        sage: from sage_radint.definite.convergence import DefiniteProblem, convergence
        sage: convergence(DefiniteProblem(1/sqrt(x^3 + exp(-x)), x, SR(1), SR(oo)))
        'The integral converges: at x = +Infinity the integrand is like x^(-3/2).'
    """
    try:
        return _by_series(problem)
    except Undecided:
        oracle = Oracle(problem.x)
        factor = ONE if problem.parameters else periodic_factor(problem.f, oracle)
        period = period_of(factor, oracle) if factor.has(problem.x) else None
        if period is None:
            raise
        turn = CBF(RBF(0).add_error(abs(oracle.ball(period))))
        if not is_finite(Interval(oracle, -period, period).at(factor, turn)):
            raise
    majorant = DefiniteProblem(abs(problem.f / factor), problem.x, problem.a, problem.b)
    return f"{_by_series(majorant)[:-1]}, apart from its bounded factor {factor}."


def _by_series(problem: DefiniteProblem) -> str:
    integral = SingleIntegral(problem)
    pieces = [piece for sample in islice(integral.samples(), 1) for piece in problem.pieces(problem.oracle(sample))]
    if not pieces:
        raise Undecided("No sample of the parameters was found.")
    cell, clauses = integral_cell(problem, pieces), dict[str, None]()
    cell.keep_constants(problem.f)
    for (_, interval), side in product(pieces, (-1, 1)):
        if interval.may_be_singular(problem.f, side):
            if not converges(problem.f, interval, side):
                raise Undecided("The integral seems to diverge.")
            clauses[f"at {problem.point(interval, side)} {comparison(problem.f, interval, side, problem.name)}"] = None
    if integral.space.pruned(cell.conditions) or not cell.real <= problem.real:
        raise Undecided("Convergence may depend on the parameters.")
    verdict = "The principal value exists" if pieces[0].interval.oracle.poles else "The integral converges"
    return f"{verdict}: {', and '.join(clauses) or 'the integrand is bounded'}."
