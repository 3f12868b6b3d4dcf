r"""
The route of a single integral at one sample: a method's value, its cell, a short form, and the check.
"""

from contextlib import suppress
from dataclasses import replace

from sage.all import Expression

from sage_radint.analysis.constants.algebraic import unnamed
from sage_radint.analysis.constants.oracle import Oracle
from sage_radint.analysis.constants.substitution import fragile_powers, with_positive_bases
from sage_radint.analysis.limits.divergence import Divergent
from sage_radint.analysis.singularities.partition import outer_conditions
from sage_radint.control.clock import step
from sage_radint.control.errors import Undecided
from sage_radint.definite.case import Case, Value
from sage_radint.definite.checks import check_value, is_refuted
from sage_radint.definite.conditions.cell import Cell
from sage_radint.definite.conditions.connectivity import connect
from sage_radint.definite.conditions.decomposition import Point
from sage_radint.definite.conditions.integrand import divergent_cell, integral_cell
from sage_radint.definite.conditions.relations import NONZERO
from sage_radint.definite.conditions.space import ParameterSpace, negation, normalised, orthant
from sage_radint.definite.methods import first_value
from sage_radint.definite.problem import NOT_REAL, BadSample, DefiniteProblem, DivergentAtSample, Sampler
from sage_radint.definite.simplifier import simplified, simplified_near_sample
from sage_radint.expressions.cuts import off_the_cuts
from sage_radint.expressions.functions import row_of
from sage_radint.expressions.region import Fact
from sage_radint.expressions.terms import ZERO, subexpressions
from sage_radint.families.elliptic.roots import written_out
from sage_radint.families.polylog.function import with_evaluable_polylogarithms


class SingleIntegral(Sampler):
    r"""
    The :class:`~sage_radint.definite.regions.ParametricIntegral` of ``problem``.

    EXAMPLES::

        sage: from sage_radint.definite.integral import DefiniteProblem, SingleIntegral
        sage: integral = SingleIntegral(DefiniteProblem(exp(-var("a")*x), x, SR(0), SR(oo)))
        sage: case = integral.finished(integral.local_case({"a": 1 + 3^-20})); case.value, case.conditions
        (1/a, [Fact(expression=a, signs=frozenset({1}))])
    """

    def __init__(self, problem: DefiniteProblem) -> None:
        self.real = frozenset(problem.real)
        self.space = ParameterSpace(problem.parameters, problem.x, problem.facts)
        super().__init__(problem, self.space.region)

    def local_case(self, sample: Point) -> Case:
        """Return the value on the cell of ``sample``, or raise ``Undecided`` or ``Divergent``."""
        oracle = self.problem.oracle(sample)
        found = self._value(oracle)
        step("simplifying the value")
        known = oracle if found.real <= oracle.real else oracle.copy(real=oracle.real | found.real)
        if found.is_local:
            given = with_positive_bases(found.value, self.problem.f, oracle)
            value, is_rewritten = simplified_near_sample(given, known)
            is_rewritten = is_rewritten or given is not found.value
        else:
            value, is_rewritten = simplified(found.value, known), False
        step("finding the conditions")
        return self._case(value, found, oracle, is_rewritten)

    def continuation(self, case: Case, sample: Point) -> Case | None:
        """Return the value of the local ``case`` on the cell of ``sample``, if the value found there is the same."""
        assert case.value is not None and case.oracle is not None
        oracle = case.oracle.at(sample)
        if self.oddness(sample) >= NOT_REAL > self.oddness(case.oracle.sample):
            return None
        with suppress(Undecided, Divergent):
            if _is_on_cut(case.value, self.problem.f, oracle):
                return None
            if oracle.is_finite(case.value) and not is_refuted(case.value, self.problem, oracle):
                found = self._value(oracle)
                is_same = (found.value - case.value).expand().is_trivial_zero()
                if is_same or oracle.is_zero(found.value - case.value):
                    found = replace(found, is_local=found.is_local or not is_same)
                    return self._case(case.value, found, oracle, is_rewritten=not is_same)
        return None

    def finished(self, case: Case) -> Case:
        """Return a local ``case`` in the shortest form that its conditions allow, once that has passed the checks."""
        assert case.value is not None and case.oracle is not None
        value, oracle = case.value, case.oracle
        known = oracle.copy(real=self.real | case.real, facts=case.conditions)
        if oracle.is_symbolic(value):
            if case.conditions or not known.real <= oracle.real:  # More is known than when it was simplified.
                step("simplifying the value")
                value = simplified(value, known)
            reliable = off_the_cuts(value, known.prover(), lambda e: not known.is_symbolic(e))
            value = value if reliable is value else simplified(reliable, known)
        value = with_evaluable_polylogarithms(written_out(value), known.prover())
        step("checking the value by quadrature")
        check_value(value, case.conditions, self.problem, oracle)
        return replace(case, value=unnamed(value, oracle), oracle=None)

    def failed_case(self, failure: Undecided, sample: Point) -> Case:
        """Return the divergent or unknown case around a ``sample`` at which there was a ``failure``."""
        if isinstance(failure, DivergentAtSample):
            with suppress(Undecided):
                cell = divergent_cell(self.problem, failure)
                connect(cell)
                return Case("divergent", cell.shortest(), reason=failure.sentence, real=frozenset(cell.real))
        return Case("unknown", self._extent(failure, sample), reason=str(failure))

    def _extent(self, failure: Undecided, sample: Point) -> list[Fact]:
        """Return a set around ``sample`` on which the same ``failure`` is to be expected."""
        wanted = normalised(failure.wanted) if isinstance(failure, BadSample) else []
        missed = [negation(c) for c in wanted if c.signs != NONZERO and not c.holds_at(sample)]
        with suppress(Undecided, Divergent):
            pieces = self.problem.pieces(self.problem.oracle(sample), must_converge=False)
            if pieces:
                cell = integral_cell(self.problem, pieces, must_converge=False)
                cell.keep_constants(self.problem.f)
                return self.space.pruned([*cell.conditions, *missed[:1]])
        return self.space.pruned(missed[:1] or orthant(sample))

    def _value(self, oracle: Oracle) -> Value:
        problem = self.problem
        if problem.pieces(oracle):
            return first_value(problem, oracle)
        record, cell = oracle.recording(), Cell(oracle)
        if not problem.a.is_trivially_equal(problem.b) and not record.is_zero(problem.b - problem.a):
            raise BadSample("The limits could not be compared.")
        cell.keep_recorded(record)
        return Value(ZERO, cell.conditions, frozenset(cell.real), is_local=True)

    def _case(self, value: Expression, found: Value, oracle: Oracle, is_rewritten: bool) -> Case:
        """
        Return the case in which ``value``, which is what was ``found`` near the sample, holds by the identity theorem.

        A constant of the integrand may cross its cuts only if it stands in ``value``, and no identity was used that
        holds just near the sample, which ``is_rewritten`` tells. There ``abs(a - 9) + a`` is 9.
        """
        if not oracle.sample:
            return Case("value", value=value, oracle=oracle)
        cell = Cell(oracle)
        for condition in normalised(found.conditions):
            cell.add(condition)
        if found.is_local:
            cell.keep_constants(self.problem.f, None if is_rewritten else value)
            cell.keep_analytic(value, self.problem.f)
            connect(cell)
        conditions = self.space.pruned(cell.conditions)
        return Case("value", conditions, value, real=frozenset(cell.real | found.real), oracle=oracle)


def _is_on_cut(value: Expression, f: Expression, oracle: Oracle) -> bool:
    """Return whether a special function or a higher root in ``value`` is on its cut, where other forms are better."""
    sides = [power.operands()[0] for power in fragile_powers(value, f)]
    for part in subexpressions(value):
        row = row_of(part)
        if row and row.cut and not row.is_elementary and not f.has(part):
            sides += [branch.function for branch in outer_conditions(part)]
    return any(oracle.is_real(side) and oracle.sampled_sign(side) < 0 for side in sides)
