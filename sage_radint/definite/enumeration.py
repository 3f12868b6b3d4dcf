r"""
All the cases of an integral, within a time limit. One slow cell costs only itself.
"""

from contextlib import suppress
from functools import partial
from time import monotonic

from sage_radint.control.clock import TimeLimit, run_limited
from sage_radint.control.errors import LimitExceeded
from sage_radint.definite.case import Case
from sage_radint.definite.regions import MOST_CELLS, Cover, Integral, tidied, without_shared_boundaries
from sage_radint.expressions.formula import UnsupportedFunction

#: The share of the time that is kept for merging, and the share of what is left that one cell may take.
MERGING, ONE_CELL = 0.1, 0.5


def other_cases(integral: Integral, first: Case | None, timeout: float) -> list[Case]:
    r"""
    Return the cases of ``integral`` beside the ``first``, if there is one. What the time does not reach is unknown.

    EXAMPLES::

        sage: from sage_radint.definite.enumeration import other_cases
        sage: from sage_radint.definite.integral import DefiniteProblem, SingleIntegral
        sage: integral = SingleIntegral(DefiniteProblem(x^var("p"), x, SR(0), SR(1)))
        sage: [(case.status, case.value) for case in other_cases(integral, None, 600)]
        [('value', 1/(p + 1)), ('divergent', None)]
    """
    deadline, kept = monotonic() + (1 - MERGING) * timeout, int(first is not None)
    cover, reason = Cover(), f"There are more than {MOST_CELLS} regions."
    if first is not None:
        cover = cover.with_case(first, {}, integral)
    while not cover.is_complete():
        left = deadline - monotonic()
        if left < min(timeout / 100, 1):
            reason = TimeLimit("working out the other regions").sentence(timeout)
            break
        try:
            cover = run_limited(partial(cover.extended, integral), ONE_CELL * left)
        except TimeLimit as limit:
            cover = cover.abandoned(limit.sentence(timeout))
        except LimitExceeded as failure:
            cover = cover.abandoned(str(failure))
        except UnsupportedFunction as failure:
            cover = cover.abandoned(f"The function {failure} is not supported.")
    cases = cover.with_gaps_unknown(integral.space, reason)
    with suppress(TimeLimit):
        left = max(deadline - monotonic(), 0) + MERGING * timeout
        cases[kept:] = run_limited(partial(tidied, cases[kept:], integral.space), left)
    return without_shared_boundaries(cases)[kept:]
