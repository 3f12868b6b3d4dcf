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

#: The samples that are drawn, and how many of them with the same signs, sizes and faults are tried.
SEEDS, ALIKE = 60, 2


def samples(problem: DefiniteProblem) -> Iterator[Oracle]:
    r"""
    Yield oracles at samples that obey the assumptions, first those at which the integrand looks real and continuous.

    EXAMPLES::

        sage: from sage_radint.definite.samples import DefiniteProblem, samples
        sage: c = var("c")
        sage: 0 < next(samples(DefiniteProblem(sqrt(1/4 - x^2), x, -c, c))).sample["c"] < 1/2
        True
    """
    if not problem.parameters:
        yield problem.oracle({})
        return
    region, formula, tried = Region(problem.parameters, problem.x, problem.facts), None, 0
    spares: list[tuple[int, Oracle]] = []
    seen: Counter[tuple[int, ...]] = Counter()
    for seed in range(SEEDS):
        checkpoint()
        # Positive values are preferred, so signs are mixed only once they have failed a few times.
        has_failed = seed > SEEDS // 2 or tried >= ALIKE
        point = region.sample(seed, mixed=has_failed, spread=min(seed, 3))
        if point is None:
            continue
        oracle = Oracle(problem.x, point)
        formula = formula or _with_branch_conditions(problem, oracle)
        faults = _faults(problem, formula, oracle)
        kind = (faults, *(point[name].sign() * (1 + (abs(point[name]) > 1)) for name in sorted(point)))
        seen[kind] += 1
        if faults and seen[kind] == 1:
            spares.append((faults, oracle))
        elif not faults and seen[kind] <= ALIKE and tried < 4 * ALIKE:
            tried += 1
            yield problem.oracle(point)
    yield from (problem.oracle(oracle.sample) for _, oracle in sorted(spares, key=lambda spare: spare[0]))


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


def _faults(problem: DefiniteProblem, formula: Formula, oracle: Oracle) -> int:
    """Look between the limits: 3 if a branch condition changes sign, 2 if the integrand is not real, 1 if `b < a`."""
    low, high = (None if end.is_infinity() else oracle.ball(end) for end in (problem.a, problem.b))
    signs, is_real = set(), True
    for k in (1, 67, 131, 263, 401, 523, 641, 769, 881, 947, 1008):
        point = oracle.point(formula, 96, _between(problem, low, high, QQ((k, 1009))))
        values = formula.evaluate(point, 96)[0]
        value, *others = (snap(values[index], 40) for index in formula.outputs)
        is_real = is_real and is_finite(value) and value.imag().contains_zero()
        signs.add(tuple(bool(z.real() > 0) for z in others))
        if len(signs) > 1:
            return 3
    if not is_real:
        return 2
    if low is None or high is None or not (high - low).real() < 0:
        return 0
    return int(oracle.copy(real=problem.real, facts=problem.facts).known_sign(problem.b - problem.a) is None)
