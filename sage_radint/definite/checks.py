r"""
The checks that can refute a value: quadrature, and Sage's own ``subs`` and ``n``. Neither proves one.
"""

from collections.abc import Iterator, Sequence
from contextlib import suppress

from sage.all import Expression

from sage_radint.analysis.constants.algebraic import unnamed
from sage_radint.analysis.constants.oracle import Oracle
from sage_radint.analysis.constants.substitution import check_substitution
from sage_radint.analysis.limits.divergence import Divergent
from sage_radint.control.errors import Undecided
from sage_radint.definite.conditions.decomposition import Point
from sage_radint.definite.problem import DefiniteProblem, DivergentAtSample
from sage_radint.definite.quadrature import agrees
from sage_radint.expressions.region import Fact, Region

#: The further samples at which a value is checked, and the most that are tried until quadrature converges at one.
FURTHER, MOST_FURTHER = 2, 8
DIFFERS = "A value was found, but quadrature does not confirm it."


def check_value(value: Expression, conditions: Sequence[Fact], problem: DefiniteProblem, oracle: Oracle) -> None:
    r"""
    Raise ``Undecided`` unless quadrature confirms ``value`` at a sample that obeys the ``conditions``, and nothing
    refutes it at the sample of ``oracle`` or at some others.

    EXAMPLES::

        sage: from sage_radint.definite.checks import DefiniteProblem, check_value
        sage: a = var("a")
        sage: problem = DefiniteProblem(abs(a)*x, x, SR(0), SR(2))
        sage: check_value(2*a, [], problem, problem.oracle({"a": 1/3}))
        Traceback (most recent call last):
        ...
        sage_radint.control.errors.Undecided: A value was found, but quadrature does not confirm it.
    """
    failure = _inconclusive(value, problem, oracle)
    check_substitution(value, oracle.sample)
    if problem.parameters:
        value = unnamed(value, oracle)
        region = Region(problem.parameters, problem.x, [*problem.facts, *conditions])
        for point, is_spare in _further_samples(region, oracle):
            if is_spare and failure is None:
                break
            there = problem.oracle(point)
            if there.is_finite(value) and _inconclusive(value, problem, there) is None:
                failure = None
                check_substitution(value, point)
    if failure is not None:
        raise failure


def is_refuted(value: Expression, problem: DefiniteProblem, oracle: Oracle) -> bool:
    r"""
    Return whether the integral diverges at the sample of ``oracle``, or quadrature gives another ``value``.

    It raises ``Undecided`` if quadrature fails.

    EXAMPLES::

        sage: from sage_radint.definite.checks import DefiniteProblem, is_refuted
        sage: a = var("a")
        sage: problem = DefiniteProblem(x^a, x, SR(0), SR(1))
        sage: [is_refuted(1/(a + 1), problem, problem.oracle({"a": k/3})) for k in (-1, -4)]
        [False, True]
    """
    with suppress(Divergent, DivergentAtSample):
        pieces = problem.pieces(oracle)
        return bool(pieces) and not agrees(value, problem.f, pieces)
    return True


def _inconclusive(value: Expression, problem: DefiniteProblem, oracle: Oracle) -> Undecided | None:
    """Raise ``Undecided`` if ``value`` is refuted, and return the failure of quadrature if there is one."""
    try:
        is_wrong = is_refuted(value, problem, oracle)
    except Undecided as failure:
        return failure
    if is_wrong:
        raise Undecided(DIFFERS)
    return None


def _further_samples(region: Region, oracle: Oracle) -> Iterator[tuple[Point, bool]]:
    """Yield samples, each with whether it is needed only if quadrature has converged at none before it."""
    for point in oracle.neighbours():
        if region.contains(point):
            yield point, False
    for seed in range(MOST_FURTHER):
        is_spare = seed >= FURTHER
        drawn = region.sample(seed, mixed=True, spread=3 if is_spare else 1)
        if drawn is not None:
            yield drawn, is_spare
