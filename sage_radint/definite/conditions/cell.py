r"""
A set of parameters around the sample, on which given constants keep their signs or stay analytic.
"""

import operator
from contextlib import suppress
from functools import cached_property

from sage.all import SR, Expression, RealIntervalField, lcm, oo

from sage_radint.analysis.constants.identities import CIRCULAR
from sage_radint.analysis.constants.oracle import LocalOracle, Oracle, RecordingOracle
from sage_radint.analysis.constants.surds import content, neater, proper_factors
from sage_radint.analysis.constants.values import Values
from sage_radint.analysis.intervals import Interval
from sage_radint.analysis.parts import arguments_of, distinct, has_roots, is_atomic, is_linear
from sage_radint.analysis.singularities.elimination import Elimination
from sage_radint.analysis.singularities.partition import BranchCondition, Partition, outer_conditions
from sage_radint.analysis.singularities.periods import period_of
from sage_radint.analysis.singularities.solving import vanishing_parts
from sage_radint.analysis.singularities.zeros import in_order
from sage_radint.control.clock import checkpoint
from sage_radint.control.errors import Undecided
from sage_radint.definite.conditions.relations import NONZERO
from sage_radint.definite.conditions.space import ParameterSpace, positive_parts
from sage_radint.expressions.balls import is_finite
from sage_radint.expressions.region import Fact
from sage_radint.expressions.signs import NONNEGATIVE, POSITIVE
from sage_radint.expressions.terms import (
    Key,
    as_power,
    factors,
    fraction,
    operation,
    size,
    subexpressions,
    summands,
    with_operands,
)

#: How far from its sample a parameter is followed, if a function of it has infinitely many zeros.
REACH = 7
_STEPS = ("abs", "sgn", "heaviside", "unit_step", "floor", "ceil", "frac", "max", "min")
_LINE = SR.symbol("radint_parameter")


class Cell:
    r"""
    The parameters that obey the assumptions and the ``conditions``, which grow and hold at the sample of ``oracle``.

    All parameters are real in it, and ``real`` names those for which that matters. What is kept is kept only on the
    component of the sample, so :func:`~sage_radint.definite.conditions.connectivity.connect` has the last word.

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

    @cached_property
    def space(self) -> ParameterSpace:
        """The parameters that obey the assumptions."""
        return ParameterSpace(self.base.sample, self.base.x, self.base.facts)

    @property
    def has_kept_signs(self) -> bool:
        """Whether the cell has to be connected."""
        return bool(self._done)

    def shortest(self) -> list[Fact]:
        """Return the conditions, less those that the others imply."""
        return self.space.pruned(self.conditions)

    def add(self, condition: Fact) -> None:
        """Add ``condition`` as it stands."""
        e = condition.expression
        if any(str(v) in self.base.named for v in e.variables()):
            raise Undecided("The conditions on the parameters depend on a point that has no closed form.")
        if condition.signs != NONZERO:
            self.real |= self.base.parameters(e)
        # A function that only touches zero may still part the cell in two. A prime polynomial cannot.
        may_part = condition.signs == NONNEGATIVE and not all(map(e.is_polynomial, e.variables()))
        if not self.space.implies(self.conditions, Fact(e, POSITIVE) if may_part else condition):
            self.conditions.append(condition)
            self.oracle = self.oracle.copy(facts=[condition])

    def keep_recorded(self, record: RecordingOracle, is_strict: bool = False) -> None:
        """Keep the conditions in ``record``. If ``is_strict``, those that allow an equality no longer do."""
        for relation in record.conditions:
            e = relation.lhs() - relation.rhs()
            if operation(e) == "imag_part":
                self.real |= self.base.parameters(e)
                self.keep_analytic(e.operands()[0])
            elif relation.operator() is not operator.eq:
                self.keep_sign(e, is_strict or relation.operator() not in (operator.ge, operator.le))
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

    def keep_sign(self, e: Expression, is_strict: bool = True, waiting: tuple[Key, ...] = ()) -> None:
        """
        Keep the constant ``e`` from vanishing inside the cell, and also on its boundary if ``is_strict``.

        The ``waiting`` constants were reduced to this one, so it may not be reduced to them.
        """
        if not self.base.is_symbolic(e) or not self._is_new(e, "sign", is_strict):
            return
        checkpoint()
        waiting = (*waiting, Key(e))
        self.real |= self.base.parameters(e)
        self.keep_analytic(e, may_have_poles=False)
        e = _without_steps(e, self.base)
        if operation(e) == "+" and all(map(e.is_polynomial, e.variables())):
            e = e.expand()
        if arguments_of(e, CIRCULAR) and not _angles(e):
            e = Values(self.oracle).of(e)  # The sine of an inverse function is algebraic.
        if not self.base.is_symbolic(e) or self.base.is_zero(e):
            return
        if not all(map(e.is_polynomial, e.variables())) and self.oracle.known_sign(e):
            return
        parts = self._vanishing_parts(e)
        if parts is None:
            parts = self._norm_factors(e) if self.oracle.is_real(e) else [self._nonzero_part(e)]
        if parts is None or any(Key(part) in waiting for part in parts):
            self._keep_irreducible(self.oracle.sampled_sign(e) * e / content(e), POSITIVE if is_strict else NONNEGATIVE)
            return
        for part in parts:
            self.keep_sign(part, is_strict, waiting)

    def _is_new(self, e: Expression, task: str, option: bool) -> bool:
        is_new = (key := (Key(e), task, option)) not in self._done
        self._done.add(key)
        return is_new

    def _nonzero_part(self, e: Expression) -> Expression:
        """Return the real or the imaginary part of ``e``, which is not real. It does not vanish at the sample."""
        real, imag = self._parts(e)
        return real if self.oracle.known_sign(real) else imag

    def _parts(self, e: Expression) -> tuple[Expression, Expression]:
        values = Values(LocalOracle(self.oracle))
        if (pair := values.parts(values.of(e))) is None:
            raise Undecided("It could not be told where a complex constant in the value meets a cut.")
        return pair

    def _keep_off(self, branch: BranchCondition) -> None:
        """Keep the constant of ``branch`` from its zeros, and from crossing its cut."""
        g, oracle = branch.function, self.oracle
        self.real |= self.base.parameters(g)
        if branch.is_idle(oracle.is_real, lambda c: oracle.is_real(c) and oracle.sampled_sign(c) > 0):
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
        top, bottom = fraction(e)
        if self.base.is_symbolic(bottom):
            return [top]
        primes = proper_factors(e.expand())
        if primes:
            return primes
        terms = summands(e)
        varying = [factor for term in terms for factor in factors(term) if self.base.is_symbolic(factor)]
        index = lcm([as_power(factor)[1].denominator() for factor in varying])
        if len(terms) == 2 and index > 1 and all(map(self.oracle.is_real, terms)):
            keeps_signs = all(map(self.oracle.prover().weak_sign, terms))
            if keeps_signs and self.oracle.sampled_sign(terms[0] * terms[1]) > 0:
                return terms[:1] if not any(map(self.oracle.known_sign, terms)) else []
            return [terms[0] ** index - (-terms[1]) ** index]
        return None

    def _norm_factors(self, e: Expression) -> list[Expression] | None:
        """Return the factors of the norm of ``e`` that may vanish, if ``e`` has radicals and they serve better."""
        if not has_roots(e, self.base.is_symbolic):
            return None
        with suppress(Undecided):
            elimination = Elimination(e, self.oracle)
            norm = [p for p in map(elimination.expression, elimination.norm_factors()) if not self.oracle.known_sign(p)]
            if len(e.variables()) > 1 or sum(map(size, norm)) < size(e):
                return norm
        return None

    def _keep_irreducible(self, e: Expression, signs: frozenset[int]) -> None:
        """Keep the positive ``e`` so. If it is a function of one quantity, that stays between two of its zeros."""
        symbols = [v for v in e.variables() if str(v) in self.base.sample]
        is_explicit = len(symbols) == len(e.variables()) == len(self.base.parameters(e))
        inner = symbols if len(symbols) == 1 else _arguments(e)
        u = next((u for u in inner if is_explicit and _as_function_of(e, u) is not None), None)
        if u is None:
            self.add(Fact(e, signs))
        elif u.is_symbol() and e.is_polynomial(u) and is_linear(e):
            slope, offset = e.diff(u), e.subs({u: 0})
            self.add(Fact(self.oracle.sampled_sign(slope) * (u + neater(offset / slope)), signs))
        else:
            self.keep_between_zeros(Fact(e, signs), u)

    def keep_between_zeros(self, condition: Fact, u: Expression) -> list[Expression]:
        """
        Bound ``u`` by the nearest zeros of the function of it that ``condition`` keeps positive.

        Return what is positive between the bounds, with a rational just inside one that has no closed form.
        """
        line, g = Oracle(_LINE), _as_function_of(condition.expression, u)
        assert g is not None
        centre = self.base.ball(u).real().mid().exact_rational()
        period = period_of(g, line)
        known = [self._bound(u, side, line) for side in (-1, 1)]
        low, high = known
        if _angles(g):
            reach = SR(REACH) if period is None else period
            low = in_order([end for end in (low, centre.floor() - reach) if not end.is_infinity()], line)[-1]
            high = in_order([end for end in (high, centre.ceil() + reach) if not end.is_infinity()], line)[0]
        partition = Partition(Interval(line, low, high), g)
        partition.cut(BranchCondition(g))
        if period is not None and not partition.points() and low is not known[0] and high is not known[1]:
            return []
        points = [end for end in (low, *partition.points(), high) if not end.is_infinity()]
        gaps = []
        for side in (-1, 1):
            beyond = [point for point in points[::side] if line.sampled_sign(point - centre) == side]
            if beyond and beyond[0].variables():
                # A zero with no closed form is stated by the function itself, and kept apart from the next.
                self.add(condition)
                inner = line.ball(beyond[0] - (beyond[0] - centre) / 2**40).real().mid().exact_rational()
                gaps.append(side * (inner - u))
                beyond = [_rational_between(beyond[0], beyond[1], line)] if len(beyond) > 1 else []
            if beyond:
                gaps.append(side * (beyond[0] - u))
                is_clear = any(beyond[0] is end for end in known) and _is_nonzero_at(g, beyond[0], line)
                self.keep_sign(gaps[-1], is_strict=condition.signs == POSITIVE and not is_clear)
        return gaps

    def _bound(self, u: Expression, side: int, line: Oracle) -> Expression:
        """Return the nearest number by which the conditions bound ``u`` on one ``side``, or an infinity."""
        ends = ((side * e + u).expand() for e in positive_parts([*self.space.assumed, *self.conditions]))
        numbers = in_order([end for end in ends if not end.variables()], line)
        return numbers[::side][0] if numbers else SR(side * oo)


def _is_nonzero_at(g: Expression, point: Expression, line: Oracle) -> bool:
    value = Interval(line, point, point).around_end(g, 1)
    return is_finite(value) and not value.contains_zero()


def _without_steps(e: Expression, oracle: Oracle) -> Expression:
    """Return the form that ``e`` has near the sample, with no function that is defined piece by piece."""
    if is_atomic(e) or not oracle.is_symbolic(e):
        return e
    name, old = operation(e), e.operands()
    new = [_without_steps(operand, oracle) for operand in old]
    if name not in _STEPS or not all(map(oracle.is_real, new)):
        return with_operands(e, old, new)
    if name in ("max", "min"):
        ordered = in_order(new, oracle)
        return ordered[-1] if name == "max" else ordered[0]
    if name == "abs":
        return oracle.sampled_sign(new[0]) * new[0]
    return new[0] - oracle.floor(new[0]) if name == "frac" else SR(oracle.floor(e))


def _arguments(e: Expression) -> list[Expression]:
    """Return the arguments with several symbols that functions have in ``e``."""
    functions = [part for part in subexpressions(e) if operation(part) not in ("", "+", "*", "^")]
    return distinct(u for part in functions for u in part.operands() if len(u.variables()) > 1)


def _as_function_of(e: Expression, u: Expression) -> Expression | None:
    """Return ``e`` with a symbol for ``u``, which is linear in one of its own, unless it depends on more than ``u``."""
    for v in u.variables():
        if u.is_polynomial(v) and not u.diff(v).has(v):
            with suppress(ValueError, ZeroDivisionError):
                g = e.subs({v: (_LINE - u.subs({v: 0})) / u.diff(v)})
                if list(map(str, g.variables())) == [str(_LINE)]:
                    return g
    return None


def _angles(e: Expression) -> list[Expression]:
    """Return the angles in ``e`` that may grow without bound."""
    bounded = {part: 1 for part in subexpressions(e) if operation(part) in ("arctan", "arcsin", "arccos")}
    return [angle for angle in arguments_of(e, CIRCULAR) if angle.subs(bounded).variables()]


def _rational_between(p: Expression, q: Expression, oracle: Oracle) -> Expression:
    ends = [RealIntervalField(96)(oracle.ball((3 * u + v) / 4).real()) for u, v in ((p, q), (q, p))]
    return SR(ends[0].union(ends[1]).simplest_rational())
