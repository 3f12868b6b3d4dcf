r"""
Values of the parameters at which an integral is worked out and checked.
"""

from collections import Counter
from collections.abc import Iterator
from typing import Any

from sage.all import QQ

from sage_radint.analysis.constants.oracle import Oracle
from sage_radint.analysis.constants.surds import polynomial_factors
from sage_radint.analysis.singularities.partition import branch_conditions
from sage_radint.control.clock import checkpoint
from sage_radint.definite.problem import DefiniteProblem
from sage_radint.expressions.balls import Ball, is_finite, snap
from sage_radint.expressions.formula import Formula
from sage_radint.expressions.region import Region

#: The samples that are drawn, and how many of them with the same signs, sizes and oddness are tried.
SEEDS, ALIKE = 60, 2
#: What is odd about a sample: the limits are in falling order, a branch condition changes sign, or the integrand is
#: not real.
REVERSED, BROKEN, NOT_REAL = 1, 2, 3


class Sampler:
    r"""
    Samples of the parameters of ``problem`` in the ``region`` that the assumptions allow.

    EXAMPLES::

        sage: from sage_radint.definite.samples import DefiniteProblem, Region, Sampler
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
            self._oddness[key] = _oddness(self.problem, self._formula, oracle)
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
