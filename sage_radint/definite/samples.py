r"""
Values of the parameters at which an integral is worked out and checked.
"""

from collections.abc import Iterator

from sage.all import QQ, SR, Expression

from sage_radint.control.clock import checkpoint
from sage_radint.definite.constants.oracle import Oracle
from sage_radint.definite.singularities.partition import branch_conditions, separate_factors
from sage_radint.expressions.balls import is_finite, snap
from sage_radint.expressions.formula import Formula
from sage_radint.expressions.region import Region

SEEDS = 120


def samples(f: Expression, F: Expression | None, x: Expression, a: Expression, b: Expression) -> Iterator[Oracle]:
    r"""
    Yield the constants at samples that obey the assumptions, first those that make ``f`` look real and continuous.

    Symbols in the limits ``a`` and ``b`` are real, and so are all if a function such as ``abs`` is applied to ``x``.

    EXAMPLES::

        sage: from sage_radint.definite.samples import samples
        sage: c = var("c")
        sage: 0 < next(samples(sqrt(1/4 - x^2), None, x, -c, c)).sample["c"] < 1/2
        True
    """
    real = Formula(x, *(end for end in (a, b) if not end.is_infinity())).parameters
    formula = Formula(x, f, SR(0) if F is None else F)
    names = formula.parameters | real
    real = names if formula.is_real_only else real
    if not names:
        yield Oracle(x)
        return
    region = Region(names, x)
    spares: list[tuple[int, Oracle]] = []
    for seed in range(SEEDS):
        checkpoint()
        # Positive values are preferred, so signs are mixed only once they have failed a few times.
        has_failed = seed > SEEDS // 2 or seed - len(spares) > 3
        point = region.sample(seed, mixed=has_failed, spread=min(seed, 3))
        if point is None:
            continue
        oracle = Oracle(x, point, real)
        if faults := _faults(f, a, b, oracle):
            spares.append((faults, oracle))
        else:
            yield oracle
    yield from (oracle for _, oracle in sorted(spares, key=lambda spare: spare[0]))


def _faults(f: Expression, a: Expression, b: Expression, oracle: Oracle) -> int:
    """Look at some points between the limits: return 2 if a symbolic branch condition changes sign, 1 if ``f`` is not real."""
    is_symbolic = any(oracle.is_symbolic(end) for end in (a, b) if not end.is_infinity())
    functions = [g for s in branch_conditions(f, oracle) for g in separate_factors(s.function, oracle) or [s.function]]
    functions = [g for g in functions if is_symbolic or oracle.is_symbolic(g)]
    formula, signs, is_real = Formula(oracle.x, f, *functions), set(), True
    far = 100 + sum(abs(oracle.ball(end)) for end in (a, b) if not end.is_infinity())
    low, high = (far if e.is_positive_infinity() else -far if e.is_infinity() else oracle.ball(e) for e in (a, b))
    for k in (1, 67, 131, 263, 401, 523, 641, 769, 881, 947, 1008):
        point = oracle.values(formula, 96) | {formula.variable: low + (high - low) * QQ((k, 1009))}
        values = formula.evaluate(point, 96)[0]
        value, *others = (snap(values[index], 40) for index in formula.outputs)
        is_real = is_real and is_finite(value) and value.imag().contains_zero()
        signs.add(tuple(bool(z.real() > 0) for z in others))
        if len(signs) > 1:
            return 2
    return 0 if is_real else 1
