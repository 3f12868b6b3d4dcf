r"""
The sum of the integrals over the pieces, for parameters near their sample.
"""

from contextlib import suppress

from sage.all import Expression

from sage_radint.analysis.intervals import Interval
from sage_radint.analysis.limits.divergence import converges
from sage_radint.analysis.newton_leibniz import NoLimit, rise
from sage_radint.analysis.singularities.partition import Partition
from sage_radint.control.errors import BadSample, Undecided
from sage_radint.definite.problem import DefiniteProblem, WeightedInterval
from sage_radint.definite.special import special_integral
from sage_radint.definite.symmetry import without_odd_part
from sage_radint.expressions.terms import ZERO, Key, coefficient
from sage_radint.symbolic.integration import Answer, integrate_expression


class PieceIntegrator:
    r"""
    Integrates the pieces of ``problem``, with special functions if ``special``. It keeps each antiderivative.

    EXAMPLES::

        sage: from sage_radint.definite.pieces import PieceIntegrator, DefiniteProblem
        sage: problem = DefiniteProblem(x*floor(x), x, SR(0), SR(4))
        sage: integrator = PieceIntegrator(problem)
        sage: integrator.total(problem.pieces(problem.oracle({}))), len(integrator.answers)
        (17, 1)
    """

    def __init__(self, problem: DefiniteProblem, units: str = "auto", special: bool = True) -> None:
        self.problem, self.units, self.special = problem, units, special
        self.answers: dict[Key, Answer] = {}

    def answer(self, f: Expression) -> Answer:
        """Return the elementary part of the integral of ``f``."""
        if Key(f) not in self.answers:
            self.answers[Key(f)] = integrate_expression(f, self.problem.x, self.units)
        return self.answers[Key(f)]

    def total(self, pieces: list[WeightedInterval]) -> Expression:
        """Return the integral."""
        f = without_odd_part(self.problem.f, self.problem.whole(pieces[0].interval.oracle).interval)
        total = ZERO
        for weight, interval in pieces:
            form = interval.analytic(f)
            if not form.is_trivial_zero() and not interval.vanishes(form):
                scale, rest = coefficient(form)
                total += weight * scale * self._over(rest, interval)
        return total

    def _over(self, f: Expression, interval: Interval) -> Expression:
        answer = self.answer(f)
        if any(part.vanishes(g) for g in answer.divisors for part in Partition(interval, g).intervals):
            raise Undecided("The antiderivative that was found divides by a function that vanishes on the interval.")
        if answer.remainder.is_trivial_zero():
            try:
                return rise(answer.part, interval)
            except NoLimit as missing:
                # The form that the integrand takes on a piece may hold only near the sample.
                if not self.problem.parameters or (self.problem.f / f).is_numeric():
                    self.problem.check_convergence(missing.interval, missing.side, missing.antiderivative)
                raise BadSample(str(missing)) from None
        for side in (-1, 1):
            if interval.may_be_singular(f, side) and _seems_to_diverge(f, interval, side):
                raise BadSample(f"The integral seems to diverge at {interval.end(side)}.")
        cause = str(answer.failure) if answer.failure else "The antiderivative is not elementary."
        if not self.special:
            raise Undecided(cause)
        try:
            return special_integral(f, answer, interval, self.units)
        except Undecided as failure:
            reason = str(failure)
            raise Undecided(f"{cause[:-1]}, and {reason[:1].lower()}{reason[1:]}") from None


def _seems_to_diverge(f: Expression, interval: Interval, side: int) -> bool:
    """Where no series is known, it is left to quadrature to show convergence."""
    with suppress(Undecided):
        return not converges(f, interval, side)
    return False
