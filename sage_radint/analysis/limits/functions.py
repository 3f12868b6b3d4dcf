r"""
The series of the functions that are not elementary.

Each family knows its functions at their singular points. One that oscillates at infinity is the sum of its harmonics.
Elsewhere a function has its Taylor series.
"""

from sage.all import QQ, Expression

from sage_radint.analysis.intervals import Interval
from sage_radint.analysis.limits.local import Expansion, Local
from sage_radint.analysis.limits.series import Series
from sage_radint.control.errors import Undecided
from sage_radint.expressions.balls import is_finite
from sage_radint.expressions.functions import row_of
from sage_radint.expressions.terms import operation


def special_series(e: Expression, expansion: Expansion) -> Series:
    r"""
    Return the series of the special function ``e``.

    EXAMPLES::

        sage: from sage_radint.analysis.constants.oracle import Oracle
        sage: from sage_radint.analysis.limits.expansion import Expansion, Interval
        sage: from sage_radint.analysis.limits.functions import special_series
        sage: line = Interval(Oracle(x), SR(0), SR(oo))
        sage: special_series(erf(2*x), Expansion(line, -1, 1)).terms[0][1]
        4/sqrt(pi)
        sage: special_series(sin_integral(x), Expansion(line, 1, 4)).terms[0][1]
        1/2*pi
    """
    local, operands = Local(expansion), e.operands()
    row = row_of(e)
    if row and row.series and (series := row.series(local, *operands)) is not None:
        return series
    x = expansion.oracle.x
    varying = [k for k, u in enumerate(operands) if local.varies(u)]
    if row and row.harmonics and varying == [len(operands) - 1] and local.is_large(operands[-1]):
        harmonics = row.harmonics(local.side(operands[-1]), *operands)
        if harmonics:
            return local.sum(*harmonics.terms.values())
    if len(varying) == 1 and operands[varying[0]].operator() is not tuple:
        (k,) = varying
        large, c, h = expansion.ring.split(expansion.of(operands[k]))
        function = e.operator()(*operands[:k], x, *operands[k + 1 :])
        if not large and _is_regular(function, c, local.interval.is_real(operands[k]), local.interval):
            return expansion.taylor(function, c, h)
    raise Undecided(f"No series of {operation(e)} is known at {expansion.interval.end(expansion.side)}.")


def _is_regular(function: Expression, c: Expression, is_real: bool, interval: Interval) -> bool:
    """Return whether ``function`` and its slope are bounded and continuous around ``c``, along the axis if real."""
    centre, radius = interval.oracle.ball(c, 192), QQ(2) ** -80
    disc = centre.parent()(centre.real().add_error(radius)) if is_real else centre.add_error(radius)
    value, slope = interval.with_slope(function, disc)
    return is_finite(value) and is_finite(slope) and bool(value.rad() < 2**-30 * (1 + abs(value.mid())))
