r"""
The relations between neighbouring orders of Bessel's and Struve's functions.

With two signs `p` and `q`, each has `f_\nu' = \nu f_\nu/z + p f_{\nu + 1} + P_\nu = q f_{\nu - 1} - \nu f_\nu/z`. The
power `P_\nu` is `(z/2)^\nu/(\sqrt\pi\,\Gamma(\nu + 3/2))` for Struve's functions, and 0 for the others. So two orders
give all that differ from them by integers, and their derivatives.
"""

from typing import Any

from sage.all import SR, ZZ, Expression, bessel_I, bessel_J, bessel_K, bessel_Y, exp, pi, struve_H, struve_L

from sage_radint.analysis.limits.local import reciprocal_gamma
from sage_radint.analysis.parts import collected, distinct, rational_multiple
from sage_radint.control.limits import Limit
from sage_radint.expressions.functions.row import System
from sage_radint.expressions.terms import HALF, ZERO, rational, shortest, subexpressions, total

#: The signs `p` and `q` of each function.
SIGNS = dict.fromkeys([bessel_J, bessel_Y, struve_H], (-1, 1)) | {
    bessel_I: (1, 1),
    struve_L: (1, 1),
    bessel_K: (-1, -1),
}

#: The orders -1/2 and 1/2, over `\sqrt{2/\pi z}`. Sage's own forms have the wrong sign for a negative `z`.
_ELEMENTARY = {
    bessel_J: lambda z: (z.cos(), z.sin()),
    bessel_Y: lambda z: (z.sin(), -z.cos()),
    bessel_I: lambda z: (z.cosh(), z.sinh()),
    bessel_K: lambda z: (pi / 2 * exp(-z), pi / 2 * exp(-z)),
    struve_H: lambda z: (z.sin(), 1 - z.cos()),
    struve_L: lambda z: (z.sinh(), z.cosh() - 1),
}

ORDER = Limit("order of a Bessel or Struve function", 200)
#: How far the best pair of orders is looked for, beyond those in an expression.
REACH = 3


def _power(function: Any, nu: Expression, z: Expression) -> Expression:
    if function not in (struve_H, struve_L):
        return ZERO
    whole = rational_multiple(nu).floor()
    return (z / 2) ** (nu - whole) * (z / 2) ** whole * reciprocal_gamma(nu - whole + 3 * HALF, whole) / pi**HALF


def _lowest(nu: Expression) -> Expression:
    """Return the order that stands for all those which differ from ``nu`` by integers."""
    nu = nu.expand()
    base = nu - rational_multiple(nu).floor()
    return -base if rational(base) == HALF else base


def in_orders(function: Any, nu: Expression, z: Expression, base: Expression) -> Expression:
    r"""
    Return the ``function`` of order ``nu`` in those of the orders ``base`` and ``base + 1``.

    EXAMPLES::

        sage: from sage_radint.families.bessel.recurrences import in_orders
        sage: in_orders(bessel_K, SR(2), x, SR(0))
        2*bessel_K(1, x)/x + bessel_K(0, x)
    """
    steps = ZZ((nu - base).expand())
    ORDER.check(abs(steps))
    p, q = SIGNS[function]
    first, second, t = (SR.symbol(f"radint_recurrence_{k}") for k in range(3))
    low, high = first, second
    for k in range(1, steps + 1):
        low, high = high, p * (q * low - 2 * (base + k) * high / t - _power(function, base + k, t)).expand()
    for k in range(0, steps, -1):
        low, high = q * (p * high + 2 * (base + k) * low / t + _power(function, base + k, t)).expand(), low
    if rational(base) == -HALF:
        pair = [SR(2) ** HALF / pi**HALF * z**-HALF * g for g in _ELEMENTARY[function](z)]
    else:
        pair = [function(base + k, z, hold=True) for k in (0, 1)]  # Sage would ask Maxima whether the order is 1/2.
    return low.subs({first: pair[0], second: pair[1], t: z})


def in_lowest_orders(function: Any, nu: Expression, z: Expression) -> Expression | None:
    r"""
    Return the ``function`` in the two orders that stand for ``nu``, or ``None`` if that is one of them.

    EXAMPLES::

        sage: from sage_radint.families.bessel.recurrences import in_lowest_orders
        sage: [in_lowest_orders(bessel_J, SR(nu), x) for nu in (-1, 1)]
        [-bessel_J(1, x), None]
    """
    base = _lowest(nu)
    if rational(base) != -HALF and any(nu.is_trivially_equal(base + k) for k in (0, 1)):
        return None
    return in_orders(function, nu, z, base)


def system(function: Any, nu: Expression, z: Expression) -> System:
    r"""
    Return the two orders that stand for ``nu``, with their derivatives.

    EXAMPLES::

        sage: from sage_radint.families.bessel.recurrences import system
        sage: system(bessel_J, SR(1), x).equations[0]
        (bessel_J(0, x), -bessel_J(1, x))
    """
    (p, q), base = SIGNS[function], _lowest(nu)
    low, high = function(base, z), function(base + 1, z)
    slope = base * low / z + p * high + _power(function, base, z)
    return System(z, [(low, slope), (high, q * low - (base + 1) * high / z)])


def with_best_orders(e: Expression) -> Expression:
    r"""
    Return the shortest form of ``e`` that has two neighbouring orders for those which differ by integers.

    EXAMPLES::

        sage: from sage_radint.families.bessel.recurrences import with_best_orders
        sage: with_best_orders(2*x*bessel_J(1, x) - x^2*bessel_J(0, x))
        x^2*bessel_J(2, x)
    """
    for lowest in distinct(_lowest(nu) for _, nu, _ in _calls(e)):
        kin = [call for call in _calls(e) if _lowest(call[1]).is_trivially_equal(lowest)]
        steps = [int((nu - lowest).expand()) for _, nu, _ in kin]
        if not steps or max(map(abs, steps)) > 10 * REACH:
            continue
        shifts = [0] if rational(lowest) == -HALF else range(min(steps) - REACH, max(steps) + REACH)
        forms = [e]
        for k in sorted(shifts, key=abs):
            images = {g(nu, z, hold=True): in_orders(g, nu, z, lowest + k) for g, nu, z in kin}
            forms.append(_collected(e.subs(images)))
        e = shortest(forms)
    return e


def _calls(e: Expression) -> list[tuple[Any, Expression, Expression]]:
    """Return the function, the order and the argument of each value in ``e`` of the functions here."""
    return [(g.operator(), *g.operands()) for g in distinct(g for g in subexpressions(e) if g.operator() in SIGNS)]


def _collected(e: Expression) -> Expression:
    return total(g * c.normalize() for g, c in collected(e.expand(), lambda factor: bool(_calls(factor))))
