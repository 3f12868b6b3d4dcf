r"""
The series of the functions that are not elementary.

A row gives the series at a singular point, or else its harmonics or its Mellin transform do at zero and at infinity.
Elsewhere a function has its Taylor series.
"""

from sage.all import QQ, Expression

from sage_radint.analysis.intervals import Interval
from sage_radint.analysis.limits.local import Expansion, Local
from sage_radint.analysis.limits.residues import BarnesIntegral, at_infinity
from sage_radint.analysis.limits.series import Series
from sage_radint.control.errors import Undecided
from sage_radint.expressions.balls import is_finite
from sage_radint.expressions.functions import Function, row_of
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
    if row and varying == [len(operands) - 1] and (series := _at_ends(row, local, operands)) is not None:
        return series
    if len(varying) == 1 and operands[varying[0]].operator() is not tuple:
        (k,) = varying
        large, c, h = expansion.ring.split(expansion.of(operands[k]))
        function = e.operator()(*operands[:k], x, *operands[k + 1 :])
        if not large and _is_regular(function, c, local.interval.is_real(operands[k]), local.interval):
            return expansion.taylor(function, c, h)
    raise Undecided(f"No series of {operation(e)} is known at {expansion.interval.end(expansion.side)}.")


def _at_ends(row: Function, local: Local, operands: list[Expression]) -> Series | None:
    """Return the series from the harmonics or the Mellin transform, where the last argument is large or small."""
    is_large = local.is_large(operands[-1])
    harmonics = row.harmonics(local.side(operands[-1]), *operands) if row.harmonics and is_large else None
    if harmonics:
        return local.sum(*harmonics.terms.values())
    if not row.mellin or not (is_large or (row.cut and local.tends_to(operands[-1], 0))):
        return None
    parts = []
    for g in (g for g in row.mellin(*operands) if local.expansion.sign(g.where) > 0):
        if not any(g.lists):
            series = local.series(1)
        elif local.tends_to(g.z, 0):
            series = BarnesIntegral(*g.lists).series(local, g.z, 1)
        elif g.is_series:
            series = at_infinity(local, g.right, g.under_right, g.y)
        else:
            return None
        parts.append(local.product(g.factor, series))
    return local.sum(*parts) if parts else None


def _is_regular(function: Expression, c: Expression, is_real: bool, interval: Interval) -> bool:
    """Return whether ``function`` and its slope are bounded and continuous around ``c``, along the axis if real."""
    centre, radius = interval.oracle.ball(c, 192), QQ(2) ** -80
    disc = centre.parent()(centre.real().add_error(radius)) if is_real else centre.add_error(radius)
    value, slope = interval.with_slope(function, disc)
    return is_finite(value) and is_finite(slope) and bool(value.rad() < 2**-30 * (1 + abs(value.mid())))
