r"""
A definite integral in a variable that is free of assumptions, the samples of its parameters, and its pieces at one.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import pairwise, product
from typing import Any, NamedTuple

from sage.all import QQ, SR, ZZ, Expression, exp, prod

from sage_radint.analysis.constants.algebraic import algebraic
from sage_radint.analysis.constants.identities import substituted
from sage_radint.analysis.constants.oracle import LocalOracle, Oracle
from sage_radint.analysis.constants.surds import polynomial_factors
from sage_radint.analysis.intervals import Interval
from sage_radint.analysis.limits.divergence import Divergent, comparison, converges, divergence_at
from sage_radint.analysis.singularities.partition import Partition, branch_conditions
from sage_radint.analysis.singularities.periods import period_of
from sage_radint.control.clock import checkpoint, step
from sage_radint.control.errors import BadSample, Undecided
from sage_radint.definite.case import DEFAULTS, Settings
from sage_radint.definite.piecewise import in_signs
from sage_radint.expressions.balls import Ball, is_finite, snap
from sage_radint.expressions.formula import Formula
from sage_radint.expressions.region import REAL_DOMAINS, Fact, Region, facts_in_force, is_assumed
from sage_radint.expressions.signs import NONNEGATIVE, REAL
from sage_radint.expressions.terms import ONE, ZERO, Key, factors, operation, rational, summands
from sage_radint.symbolic.integration import Answer, integrate_expression

#: The length of the stretch of an infinite interval that is searched for a pole of a periodic integrand.
WINDOW = 13
#: The samples that are drawn, and how many of them with the same signs, sizes and oddness are tried.
SEEDS, ALIKE = 60, 2
#: What is odd about a sample: the limits are in falling order, a branch condition changes sign, or the integrand is
#: not real.
REVERSED, BROKEN, NOT_REAL = 1, 2, 3


class DivergentAtSample(BadSample):
    """The integral diverges at one ``side`` of ``interval``, as ``sentence`` says, for parameters near the sample."""

    def __init__(self, point: str, interval: Interval, side: int, antiderivative: Expression | None) -> None:
        super().__init__(f"The integral seems to diverge at {point}.")
        self.sentence = f"The integral is divergent at {point}."
        self.interval, self.side, self.antiderivative = interval, side, antiderivative


class WeightedInterval(NamedTuple):
    """An ``interval`` on which the integrand is analytic. It counts ``weight`` times, which may be negative."""

    weight: Expression
    interval: Interval


class DefiniteProblem:
    r"""
    The integral of the exact ``f`` from ``a`` to ``b``, where the ``facts`` hold beside the assumptions in force.

    The variable is renamed if it has assumptions or occurs in a limit. ``real`` names the parameters that are real
    from the start: by declaration, in a limit or in an inequality, and all if a function such as ``abs`` takes ``x``.
    ``answers`` keeps each antiderivative for the next sample.

    EXAMPLES::

        sage: from sage_radint.definite.problem import DefiniteProblem
        sage: problem = DefiniteProblem(abs(sin(x)), x, 2000*pi, SR(0))
        sage: [(weight, piece.low, piece.high) for weight, piece in problem.pieces(problem.oracle({}))]
        [(-2000, 0, pi)]
        sage: problem = DefiniteProblem(x*tan(x), x, SR(0), SR(oo))
        sage: problem.pieces(problem.oracle({}))
        Traceback (most recent call last):
        ...
        sage_radint.analysis.limits.divergence.Divergent: the integral is divergent at x = 1/2*pi, where ...
    """

    def __init__(
        self,
        f: Expression,
        x: Expression,
        a: Expression,
        b: Expression,
        facts: Sequence[Fact] = (),
        settings: Settings = DEFAULTS,
    ) -> None:
        self.settings = settings
        self.answers: dict[Key, Answer] = {}
        self._pieces: tuple[Oracle | None, list[WeightedInterval]] = None, []
        self.name, self.a, self.b, self.facts = str(x), a, b, list(facts)
        self.x = free_variable(x, a, b, *(statement.expression for statement in facts))
        self.guards: list[Expression] = []
        self.f = in_signs(f, x, self.guards)
        if self.x is not x:
            self.f, *self.guards = (e.subs({x: self.x}) for e in (self.f, *self.guards))
        formula, in_limits = Formula(self.x, self.f), Formula(self.x, *self.finite_limits()).parameters
        self.parameters = formula.parameters | in_limits
        assumed, domains = facts_in_force()
        ordered = [each.expression for each in [*assumed, *facts] if _makes_real(each)]
        self.real = in_limits | {str(v) for e in ordered for v in e.variables()}
        self.real |= self.parameters if formula.is_real_only else set()
        self.real |= {name for name in self.parameters if domains.get(name, set()) & REAL_DOMAINS}

    def finite_limits(self) -> list[Expression]:
        """Return the limits that are not infinite."""
        return [end for end in (self.a, self.b) if not end.is_infinity()]

    def answer(self, f: Expression) -> Answer:
        """Return the elementary part of the integral of ``f``."""
        if Key(f) not in self.answers:
            self.answers[Key(f)] = integrate_expression(f, self.x, self.settings.units)
        return self.answers[Key(f)]

    def oracle(self, sample: dict) -> Oracle:
        """Return the oracle at ``sample``. It takes the parameters in the branch conditions for real as well."""
        oracle = Oracle(self.x, sample, self.real, self.facts)
        functions = [branch.function for branch in branch_conditions(self.f, oracle)] if sample else []
        return oracle.copy(real=self.real | (Formula(self.x, *functions).parameters & sample.keys()))

    def whole(self, oracle: Oracle) -> WeightedInterval:
        """Return the interval between the limits, with the sign of ``b - a`` as its weight."""
        a, b = self.a, self.b
        for end in (a, b):
            is_real = end.is_positive_infinity() or end.is_negative_infinity()
            if not is_real and (end.is_infinity() or not oracle.is_real(end)):
                raise BadSample("A limit is not real.")
        if a.is_trivially_equal(b):
            orientation = 0
        elif a.is_infinity() or b.is_infinity():
            orientation = 1 if a.is_negative_infinity() or b.is_positive_infinity() else -1
        else:
            orientation = oracle.sampled_sign(b - a)
        return WeightedInterval(SR(orientation), Interval(oracle, *((a, b) if orientation > 0 else (b, a))))

    def pieces(self, oracle: Oracle, must_converge: bool = True) -> list[WeightedInterval]:
        """Return the pieces. If they ``must_converge``, it raises as :meth:`check_convergence` does at their ends."""
        if self._pieces[0] is oracle:
            return self._pieces[1]
        step("finding the singular points")
        orientation, whole = self.whole(oracle)
        pieces = []
        stretches = [] if orientation.is_trivial_zero() else [WeightedInterval(ONE, whole)]
        for n, stretch in _by_periods(self.f, whole) if stretches and not self.settings.principal_value else stretches:
            pieces += [WeightedInterval(orientation * n, part) for part in self._cut(stretch, must_converge)]
        if must_converge:
            self._pieces = oracle, pieces
        return pieces

    def check_convergence(self, interval: Interval, side: int, F: Expression | None = None) -> None:
        """
        Raise ``Divergent`` if that is proved at one ``side`` of ``interval``, for all generic parameters.

        If the proof holds only near the sample, raise ``DivergentAtSample``. ``F`` is an antiderivative.
        """
        oracle, end = interval.oracle.copy(real=self.real), interval.end(side)
        divergence = divergence_at(self.f, F, interval.under(oracle), side)
        if divergence is None:
            return
        point = f"{self.point(interval, side)}, where {comparison(self.f, interval, side, self.name, True)}"
        if divergence.is_generic() and self._is_always_met(end, side, F, oracle):
            raise Divergent(f"the integral is divergent at {point}")
        raise DivergentAtSample(point, interval, side, F)

    def point(self, interval: Interval, side: int) -> str:
        """Return the equation of one end of ``interval``."""
        return f"{self.name} = {_spelled(interval.end(side), interval.oracle)}"

    def _is_always_met(self, point: Expression, side: int, F: Expression | None, oracle: Oracle) -> bool:
        """Return whether a ``point`` of divergence, at one ``side`` of a piece, is in the range for all parameters."""
        is_limit = any(point.is_trivially_equal(limit) for limit in self.finite_limits())
        if is_limit and len(self.finite_limits()) == 2 and oracle.known_sign(self.b - self.a) is None:
            # The other limit may lie on the other side of this one.
            divergence = divergence_at(self.f, F, Interval.beside(oracle, point, -side), -side)
            return divergence is not None and divergence.is_generic()
        return is_limit or point.is_infinity() or self._is_between(point, oracle)

    def _is_between(self, point: Expression, oracle: Oracle) -> bool:
        """Return whether ``point`` is proved to lie between the limits."""
        if not any(map(oracle.is_symbolic, [point, *self.finite_limits()])):
            return True
        gaps = ONE
        for side, end in ((-1, self.a), (1, self.b)):
            gaps *= side * ((1 if end.is_positive_infinity() else -1) if end.is_infinity() else end - point)
        return oracle.is_known_real(point) and (oracle.prover().signs(gaps) or REAL) <= NONNEGATIVE

    def _cut(self, whole: Interval, must_converge: bool = True) -> list[Interval]:
        """Cut at the break points. If they cannot all be found, those that can may still prove divergence."""
        oracle, partition, failures = whole.oracle, Partition(whole), []
        for branch in (branch for e in (self.f, *self.guards) for branch in branch_conditions(e, oracle)):
            try:
                partition.cut(branch)
            except Undecided as failure:
                failures.append(failure)
        if failures and must_converge and not whole.is_bounded and not whole.is_symbolic:
            start = ZERO if whole.low.is_infinity() else whole.low
            start = start if whole.high.is_infinity() else whole.high - WINDOW
            with suppress(Undecided):
                self._cut(Interval(oracle, start, start + WINDOW))
        if not all(interval.is_real(guard) for interval in partition.intervals for guard in self.guards):
            raise BadSample("The integrand is not defined on the whole interval.")
        if self.settings.principal_value:
            self._mark_poles(partition.intervals)
        if must_converge:
            self._check_ends(partition.intervals)
        if failures:
            raise failures[0]
        return partition.intervals

    def _mark_poles(self, intervals: list[Interval]) -> None:
        """Give the oracle the points with two sides, infinity among them, at which the integral does not converge."""
        is_line = intervals[0].low.is_infinity() and intervals[-1].high.is_infinity()
        for left, right in pairwise([*intervals, *intervals[:is_line]]):
            ends = [(part, side) for part, side in ((left, 1), (right, -1)) if part.may_be_singular(self.f, side)]
            if not all(converges(self.f, *end) for end in ends):
                left.oracle.poles.update([Key(left.high), Key(right.low)])

    def _is_step(self, interval: Interval, side: int) -> bool:
        """Return whether the form that the integrand has on ``interval`` is bounded at one ``side``."""
        with suppress(Undecided):
            return not interval.may_be_singular(interval.analytic(self.f), side)
        return False

    def _check_ends(self, intervals: list[Interval]) -> None:
        """Raise for the first point of divergence, unless a later one is so for all parameters."""
        failures = []
        for interval, side in product(intervals, (-1, 1)):
            try:
                if interval.may_be_singular(self.f, side) and not self._is_step(interval, side):
                    self.check_convergence(interval, side)
            except BadSample as failure:
                failures.append(failure)
        if failures:
            raise max(failures, key=lambda failure: isinstance(failure, DivergentAtSample))


def _makes_real(statement: Fact) -> bool:
    """Return whether ``statement`` is an inequality, or gives one symbol a rational value."""
    e = statement.expression
    is_value = len(e.variables()) == 1 and all(rational(u) is not None or u.is_symbol() for u in summands(e))
    return bool(sum(statement.signs)) or (statement.signs == {0} and is_value)


def _by_periods(f: Expression, whole: Interval) -> list[WeightedInterval]:
    """Return stretches that make up ``whole``, in which one period of ``f`` stands for all the whole ones."""
    oracle, uncounted = whole.oracle, [WeightedInterval(ONE, whole)]
    if not whole.is_bounded:
        return _geometric_series(f, whole) or uncounted
    period = period_of(f, LocalOracle(oracle))  # Its sign is kept, as the length of a piece.
    if period is None:
        return uncounted
    if substituted(f, oracle.x, oracle.x + period / 2).is_trivially_equal(f):
        period /= 2
    low, high = ((end / period).expand() for end in (whole.low, whole.high))
    count = (high - low).expand()
    if oracle.is_symbolic(low) or oracle.is_symbolic(high):
        is_whole = count.is_integer() or rational(count) in ZZ
        return [WeightedInterval(count, Interval(oracle, ZERO, period))] if is_whole else uncounted
    first, last = -oracle.floor(-low), oracle.floor(high)
    if last - first < 2:
        return uncounted
    if rational(count) in ZZ:
        return [WeightedInterval(count, Interval(oracle, first * period, (first + 1) * period))]
    stretches = [(1, whole.low, first * period), (last - first, first * period, (first + 1) * period)]
    stretches.append((1, last * period, whole.high))
    return [WeightedInterval(SR(n), Interval(oracle, p, q)) for n, p, q in stretches if oracle.sampled_sign(q - p)]


def _geometric_series(f: Expression, whole: Interval) -> list[WeightedInterval]:
    """Return the first period of a half-line, if ``f`` has break points that recur and decays by a fixed ratio."""
    oracle, side = whole.oracle, 1 if whole.high.is_infinity() else -1
    decay = prod((factor for factor in factors(f) if operation(factor) == "exp"), ONE)
    rate, start = decay.diff(oracle.x) / decay, whole.end(-side)
    if start.is_infinity() or rate.has(oracle.x) or oracle.known_sign(rate) != -side:
        return []
    if (period := period_of(f / decay, oracle)) is None or not branch_conditions(f, oracle):
        return []
    first = Interval(oracle, *[start, start + side * period][::side])
    return [WeightedInterval(1 / (1 - exp(side * rate * period)), first)]


def _spelled(point: Expression, oracle: Oracle) -> str:
    if point.is_infinity() or not any(str(v) in oracle.named for v in point.variables()):
        return str(point)
    number = algebraic(point, oracle)
    return f"{oracle.ball(point).real().mid().n(53)}..." if number is None else str(number.real())


def free_variable(x: Expression, *constants: Expression) -> Expression:
    r"""
    Return ``x``, or a new symbol if ``x`` has assumptions or occurs in one of the ``constants``.

    EXAMPLES::

        sage: from sage_radint.definite.problem import free_variable
        sage: free_variable(x, SR(1)), free_variable(x, 2*x)
        (x, radint_variable_x)
    """
    is_taken = x.is_real() or is_assumed(x) or any(c.has(x) for c in constants)
    return SR.symbol(f"radint_variable_{x}") if is_taken else x


class Sampler:
    r"""
    Samples of the parameters of ``problem`` in the ``region`` that the assumptions allow.

    EXAMPLES::

        sage: from sage_radint.definite.problem import DefiniteProblem, Region, Sampler
        sage: c = var("c")
        sage: 0 < next(Sampler(DefiniteProblem(sqrt(1/4 - x^2), x, -c, c), Region({"c"})).samples())["c"] < 1/2
        True
    """

    def __init__(self, problem: DefiniteProblem, region: Region) -> None:
        self.problem, self.region = problem, region
        self._formula: Formula | None = None
        self._oddness: dict[tuple[Any, ...], int] = {}

    def samples(self) -> Iterator[dict[str, Any]]:
        """Yield samples, first those at which the integrand looks real and continuous."""
        if not self.problem.parameters:
            yield {}
            return
        spares, tried = [], 0
        seen: Counter[tuple[int, ...]] = Counter()
        for seed in range(SEEDS):
            checkpoint()
            # Positive values are preferred, so signs are mixed only once they have failed a few times.
            has_failed = seed > SEEDS // 2 or tried >= ALIKE
            point = self.region.sample(seed, mixed=has_failed, spread=min(seed, 3))
            if point is None:
                continue
            oddness = self.oddness(point)
            kind = (oddness, *(point[name].sign() * (1 + (abs(point[name]) > 1)) for name in sorted(point)))
            seen[kind] += 1
            if oddness and seen[kind] == 1:
                spares.append(point)
            elif not oddness and seen[kind] <= ALIKE and tried < 4 * ALIKE:
                tried += 1
                yield point
        yield from sorted(spares, key=self.oddness)

    def oddness(self, point: dict[str, Any]) -> int:
        """Return what is odd between the limits at ``point``, or 0."""
        key = tuple(sorted(point.items()))
        if key not in self._oddness:
            oracle = Oracle(self.problem.x, point)
            self._formula = self._formula or _with_branch_conditions(self.problem, oracle)
            found = _oddness(self.problem, self._formula, oracle)
            is_wanted = self.problem.settings.principal_value and found in (0, BROKEN)  # A pole is the point of it.
            self._oddness[key] = BROKEN - found if is_wanted else found
        return self._oddness[key]


def _with_branch_conditions(problem: DefiniteProblem, oracle: Oracle) -> Formula:
    """Compile the integrand, and the factors of its branch conditions whose zeros the parameters can move out."""
    whole = [branch.function for branch in branch_conditions(problem.f, oracle)]
    functions = [p for g in whole for p, _ in polynomial_factors(g) or [(g, 1)] if p.has(problem.x)]
    is_symbolic = any(map(oracle.is_symbolic, problem.finite_limits()))
    return Formula(problem.x, problem.f, *(g for g in functions if is_symbolic or oracle.is_symbolic(g)))


def _between(problem: DefiniteProblem, low: Ball | None, high: Ball | None, share: Any) -> Any:
    """Return the point at a ``share`` of the way between the limits, whose balls are ``None`` if they are infinite."""
    if low is not None and high is not None:
        return low + (high - low) * share
    start, stop = (-1 if end.is_negative_infinity() else 1 for end in (problem.a, problem.b))
    odds = share / (1 - share)
    return (start / odds if low is None else low) + (stop * odds if high is None else high)


def _oddness(problem: DefiniteProblem, formula: Formula, oracle: Oracle) -> int:
    low, high = (None if end.is_infinity() else oracle.ball(end) for end in (problem.a, problem.b))
    signs = set()
    for k in (1, 67, 131, 263, 401, 523, 641, 769, 881, 947, 1008):
        point = oracle.point(formula, 96, _between(problem, low, high, QQ((k, 1009))))
        values = formula.evaluate(point, 96)[0]
        value, *others = (snap(values[index], 40) for index in formula.outputs)
        if not is_finite(value) or not value.imag().contains_zero():
            return NOT_REAL
        signs.add(tuple(bool(z.real() > 0) for z in others))
    if len(signs) > 1:
        return BROKEN
    if low is None or high is None or not (high - low).real() < 0:
        return 0
    is_known = oracle.copy(real=problem.real, facts=problem.facts).known_sign(problem.b - problem.a) is not None
    return 0 if is_known else REVERSED
