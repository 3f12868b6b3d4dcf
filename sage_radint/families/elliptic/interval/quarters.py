r"""
A sum of Legendre's integrals over arcs, as a number of quarter periods and as few incomplete integrals as can be.
"""

from itertools import chain

from sage.all import Expression, pi

from sage_radint.analysis.constants.oracle import Oracle
from sage_radint.analysis.parts import rational_multiple
from sage_radint.expressions.size import unsigned
from sage_radint.expressions.terms import HALF, ZERO, Key, rational

Amplitudes = list[tuple[Expression, Expression]]
"""The amplitudes at the start and at the stop of each arc."""


def _less_half_turns(phi: Expression, oracle: Oracle) -> tuple[int, Expression]:
    r"""Return `k` and `\psi` with `\phi = k \pi + \psi`. A number `\psi` is in `(-\pi/2, \pi/2]`."""
    turns = -oracle.floor(HALF - phi / pi)
    if turns and oracle.is_symbolic(phi):
        turns = (rational_multiple(phi, pi) - HALF).ceil()
    return turns, phi - turns * pi


def gathered(
    ratios: list[Expression], amplitudes: Amplitudes, oracle: Oracle
) -> tuple[Expression, list[tuple[Expression, Expression]]]:
    r"""
    Return a weight for the complete integral, and weights with amplitudes, for the sum over the arcs.

    Each of Legendre's integrals is odd, and gains two complete ones with each `\pi`.

    EXAMPLES::

        sage: from sage_radint.families.elliptic.interval.quarters import Oracle, gathered
        sage: gathered([SR(1), SR(-1)], [(SR(-1), pi/2), (pi/2, -2*pi)], Oracle(x))
        (6, [(1, 1)])
    """
    quarters = ZERO
    weights: dict[Key, Expression] = {}
    ends = [((-ratio, start), (ratio, stop)) for ratio, (start, stop) in zip(ratios, amplitudes, strict=True)]
    for weight, phi in chain.from_iterable(ends):
        turns, rest = _less_half_turns(phi, oracle)
        multiple = rational(rest / pi)
        if multiple in (0, HALF):
            turns += multiple
        else:
            sign, rest = unsigned(rest)
            weights[Key(rest)] = weights.get(Key(rest), ZERO) + sign * weight
        quarters += 2 * turns * weight
    incomplete = [(weight, key.expression) for key, weight in weights.items() if not weight.is_trivial_zero()]
    if len(incomplete) == 1:
        ((weight, phi),) = incomplete
        turns = quarters / (2 * weight)
        if rational(turns) in (-1, 1):
            return ZERO, [(turns * weight, pi + turns * phi)]
    return quarters, incomplete
