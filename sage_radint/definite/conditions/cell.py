r"""
A connected set of parameters around the sample, on which given constants keep their signs or stay analytic.
"""

import operator
from contextlib import suppress

from sage.all import SR, Expression, RealIntervalField, lcm, pi

from sage_radint.analysis.constants.identities import CIRCULAR
from sage_radint.analysis.constants.oracle import LocalOracle, Oracle
from sage_radint.analysis.constants.surds import content, neater, proper_factors
from sage_radint.analysis.constants.values import Values
from sage_radint.analysis.intervals import Interval, whole_line
from sage_radint.analysis.parts import arguments_of, has_roots, is_atomic
from sage_radint.analysis.singularities.elimination import Elimination
from sage_radint.analysis.singularities.partition import BranchCondition, Partition, outer_conditions
from sage_radint.analysis.singularities.periods import period_of
from sage_radint.analysis.singularities.solving import vanishing_parts
from sage_radint.control.clock import checkpoint
from sage_radint.control.errors import Undecided
from sage_radint.definite.conditions.relations import is_implied, pruned
from sage_radint.expressions.region import Fact
from sage_radint.expressions.signs import NONNEGATIVE, POSITIVE
from sage_radint.expressions.size import size
from sage_radint.expressions.terms import Key, as_power, factors, operation, summands

#: How far from its sample a parameter is followed, if a function of it has infinitely many zeros.
REACH = 7


class Cell:
    r"""
    The parameters that obey the assumptions and the ``conditions``, which grow and hold at the sample of ``oracle``.

    All parameters are real in it, and ``real`` names those for which that matters.

    EXAMPLES::

        sage: from sage_radint.definite.conditions.cell import Cell, Oracle
        sage: from sage_radint.definite.conditions.relations import relation
        sage: a, t = var("a t")
        sage: cell = Cell(Oracle(x, {"a": 1, "t": 1}))
        sage: cell.keep_analytic(log(4 - a^2)/a + arctan(tan(t/2)))
        sage: [relation(condition) for condition in cell.shortest()]
        [a > -2, t < pi, t > -pi, a < 2]
    """

    def __init__(self, oracle: Oracle) -> None:
        self.base = self.oracle = oracle.copy(real={*oracle.real, *oracle.sample})
        self.conditions: list[Fact] = []
        self.real: set[str] = set()
        self._done: set[tuple[Key, str, bool]] = set()

    def copy(self) -> "Cell":
        """Return the same cell, to be narrowed apart from this one."""
        other = Cell(self.base)
        other.oracle, other.conditions = self.oracle, list(self.conditions)
        other.real, other._done = set(self.real), set(self._done)
        return other

    def shortest(self) -> list[Fact]:
        """Return the conditions, less those that the others imply."""
        return pruned(self.conditions, self.base)

    def keep_recorded(self, oracle: Oracle) -> None:
        """Keep the conditions that ``oracle`` has recorded."""
        for relation in oracle.conditions:
            e = relation.lhs() - relation.rhs()
            if operation(e) == "imag_part":
                self.real |= self.base.parameters(e)
                self.keep_analytic(e.operands()[0])
            elif relation.operator() is not operator.eq:
                self.keep_sign(e, relation.operator() not in (operator.ge, operator.le))
            else:  # What vanishes at a generic sample does so wherever it is analytic.
                self.keep_analytic(e)

    def keep_analytic(self, e: Expression, given: Expression | None = None, may_have_poles: bool = True) -> None:
        """Keep ``e`` analytic in the parameters, but for the constants in it that stand in ``given`` too."""
        if is_atomic(e) or not self.base.is_symbolic(e):
            return
        if not self._is_new(e, "analytic", may_have_poles) or str(e) in self.base.sample:
            return
        branches = list(outer_conditions(e))
        is_meromorphic = all(branch.is_pole for branch in branches)
        if given is not None and may_have_poles and not is_meromorphic and given.has(e):
            return
        for operand in e.operands():
            self.keep_analytic(operand, given, may_have_poles and is_meromorphic)
        for branch in branches:
            if not branch.function.has(self.base.x) and not (branch.is_pole and may_have_poles):
                self._keep_off(branch)

    def keep_constants(self, f: Expression, given: Expression | None = None) -> None:
        """Keep the constants of the function ``f`` analytic, but for those that stand in ``given`` too."""
        if not f.has(self.base.x):
            self.keep_analytic(f, given)
        elif not is_atomic(f):
            for operand in f.operands():
                self.keep_constants(operand, given)

    def keep_sign(self, e: Expression, is_strict: bool = True) -> None:
        """Keep the constant ``e`` from vanishing inside the cell, and also on its boundary if ``is_strict``."""
        if not self.base.is_symbolic(e) or not self._is_new(e, "sign", is_strict):
            return
        checkpoint()
        self.real |= self.base.parameters(e)
        self.keep_analytic(e, may_have_poles=False)
        if self.oracle.known_sign(e) or self.oracle.is_zero(e):
            return
        if (parts := self._vanishing_parts(e)) is not None:
            for part in parts:
                self.keep_sign(part, is_strict)
        elif not self.oracle.is_real(e):
            real, imag = self._parts(e)
            self.keep_sign(real if self.oracle.known_sign(real) else imag, is_strict)
        elif (norm := self._norm_factors(e)) is not None:
            for p in norm:
                self.keep_sign(p, is_strict)
        else:
            self._keep_irreducible(self.oracle.sampled_sign(e) * e / content(e), POSITIVE if is_strict else NONNEGATIVE)

    def _is_new(self, e: Expression, task: str, option: bool) -> bool:
        is_new = (key := (Key(e), task, option)) not in self._done
        self._done.add(key)
        return is_new

    def _add(self, condition: Fact) -> None:
        if any(str(v) in self.base.named for v in condition.expression.variables()):
            raise Undecided("The conditions on the parameters depend on a point that has no closed form.")
        if not is_implied(condition, self.oracle):
            self.conditions.append(condition)
            self.oracle = self.oracle.copy(facts=[condition])

    def _parts(self, e: Expression) -> tuple[Expression, Expression]:
        values = Values(LocalOracle(self.oracle))
        if (pair := values.parts(values.of(e))) is None:
            raise Undecided("It could not be told where a complex constant in the value meets a cut.")
        return pair

    def _keep_off(self, branch: BranchCondition) -> None:
        """Keep the constant of ``branch`` from its zeros, and from crossing its cut."""
        g, oracle = branch.function, self.oracle
        self.real |= self.base.parameters(g)
        if branch.unless_real is not None and oracle.is_real(branch.unless_real):
            return
        if branch.has_cut and not oracle.is_real(g):
            real, imag = self._parts(g)
            self.keep_sign(real if oracle.known_sign(real) == 1 else imag)
        else:
            self.keep_sign(g, not branch.is_continuous)

    def _vanishing_parts(self, e: Expression) -> list[Expression] | None:
        """Return simpler constants, one of which vanishes wherever ``e`` does."""
        name = operation(e)
        if name in ("abs", "sgn", "sinh", "tanh", "real_nth_root"):
            return [e.operands()[0]]
        if name != "+":
            return vanishing_parts(e)
        top, bottom = e.numerator_denominator()
        if self.base.is_symbolic(bottom):
            return [top]
        if primes := proper_factors(e.expand()):
            return primes
        terms = summands(e)
        varying = [factor for term in terms for factor in factors(term) if self.base.is_symbolic(factor)]
        index = lcm([as_power(factor)[1].denominator() for factor in varying])
        if len(terms) == 2 and index > 1 and all(map(self.oracle.is_real, terms)):
            if self.oracle.sampled_sign(terms[0] * terms[1]) > 0:
                return terms[:1] if not any(map(self.oracle.known_sign, terms)) else []
            return [terms[0] ** index - (-terms[1]) ** index]
        return None

    def _norm_factors(self, e: Expression) -> list[Expression] | None:
        """Return the factors of the norm of ``e`` that may vanish, if ``e`` has radicals and they are shorter."""
        if not has_roots(e, self.base.is_symbolic):
            return None
        with suppress(Undecided):
            elimination = Elimination(e, self.oracle)
            norm = [p for p in map(elimination.expression, elimination.norm_factors()) if not self.oracle.known_sign(p)]
            if sum(map(size, norm)) < size(e):
                return norm
        return None

    def _keep_irreducible(self, e: Expression, signs: frozenset[int]) -> None:
        """Keep the positive ``e`` so, with what it takes for the cell to stay connected."""
        symbols = [v for v in e.variables() if str(v) in self.base.sample]
        if len(e.variables()) == len(symbols) == 1 and not (slope := e.diff(symbols[0])).variables():
            e = self.oracle.sampled_sign(slope) * (symbols[0] + neater(e.subs({symbols[0]: 0}) / slope))
        elif all(map(e.is_polynomial, symbols)):
            e = e.expand()
        condition = Fact(e, signs)
        if is_implied(condition, self.oracle) and not _angles(e):
            return
        if not any(e.diff(v).variables() for v in symbols) or len(symbols) != len(self.base.parameters(e)):
            self._add(condition)
        elif len(symbols) == 1 == len(e.variables()):
            self._keep_between_zeros(condition, symbols[0])
        else:
            for angle in _angles(e):
                quarters = self.oracle.floor(2 * angle / pi)
                self.keep_sign(angle - quarters * pi / 2, is_strict=False)
                self.keep_sign((quarters + 1) * pi / 2 - angle, is_strict=False)
            for v in symbols:
                if not e.is_polynomial(v) or e.diff(v).variables():
                    self.keep_sign(v, is_strict=False)
            self._add(condition)

    def _keep_between_zeros(self, condition: Fact, v: Expression) -> None:
        """Bound the only parameter ``v`` of ``condition`` by the nearest zeros."""
        line = Oracle(SR.symbol("radint_parameter"))
        g, centre = condition.expression.subs({v: line.x}), self.base.sample[str(v)]
        period = period_of(g, line)
        reach = SR(REACH) if period is None else period
        window = Interval(line, centre.floor() - reach, centre.ceil() + reach) if _angles(g) else whole_line(line)
        partition = Partition(window, g)
        partition.cut(BranchCondition(g))
        if period is not None and not partition.points():
            return
        points = [end for end in (window.low, *partition.points(), window.high) if not end.is_infinity()]
        for side in (-1, 1):
            beyond = [point for point in points[::side] if line.sampled_sign(point - centre) == side]
            if beyond and beyond[0].variables():
                # A zero with no closed form is stated by the function itself, and kept apart from the next.
                self._add(condition)
                beyond = [_rational_between(beyond[0], beyond[1], line)] if len(beyond) > 1 else []
            if beyond:
                self._add(Fact(side * (beyond[0] - v), condition.signs))


def _angles(e: Expression) -> list[Expression]:
    return [angle for angle in arguments_of(e, CIRCULAR) if angle.variables()]


def _rational_between(p: Expression, q: Expression, oracle: Oracle) -> Expression:
    ends = [RealIntervalField(96)(oracle.ball((3 * u + v) / 4).real()) for u, v in ((p, q), (q, p))]
    return SR(ends[0].union(ends[1]).simplest_rational())
