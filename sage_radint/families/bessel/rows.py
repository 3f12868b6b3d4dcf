r"""
The rows of Bessel's, Struve's and Airy's functions.
"""

from collections.abc import Callable
from functools import partial
from operator import methodcaller
from typing import Any

from sage.all import Expression, bessel_I, bessel_J, bessel_K, bessel_Y, struve_H, struve_L
from sage.functions.airy import airy_ai_prime, airy_ai_simple, airy_bi_prime, airy_bi_simple

from sage_radint.expressions.balls import Ball
from sage_radint.expressions.functions.row import BranchCondition, Cut, Function, System, in_argument
from sage_radint.expressions.terms import HALF, rational
from sage_radint.families.bessel import harmonics
from sage_radint.families.bessel.recurrences import SIGNS, in_lowest_orders, system, with_best_orders
from sage_radint.families.bessel.struve import repair_derivative, struve_ball, struve_K, struve_k_ball


def _of_order(function: Any, value: Callable[[Ball, Ball], Ball], **facts: Any) -> Function:
    """Return the row of a function of an order and an argument."""
    p, q = SIGNS[function]
    is_struve = function in (struve_H, struve_L)

    def slope(w: Ball, nu: Ball, z: Ball) -> Ball:
        twice = q * value(nu - 1, z) + p * value(nu + 1, z)
        if is_struve:
            twice += (z / 2) ** nu * (nu + 3 * HALF).rgamma() / z.parent().pi().sqrt()
        return twice / 2

    def branches(nu: Expression, z: Expression) -> list[BranchCondition]:
        """The function is a power of ``z`` times an entire one, unless it is `Y` or `K`."""
        is_power, exponent = function not in (bessel_Y, bessel_K), nu + 1 if is_struve else nu
        order = rational(exponent)
        if is_power and exponent.is_integer() and (not is_struve or (order is not None and order >= 0)):
            return []
        return [BranchCondition(z, True, is_continuous=is_power and order is not None and order > 0)]

    return Function(
        function.name(),
        2,
        value,
        in_argument(1, slope),
        cut=Cut(0, None, is_reliable=function is not bessel_Y),
        branches=branches,
        rewritten=partial(in_lowest_orders, function),
        system=partial(system, function),
        shortened=with_best_orders,
        **facts,
    )


def _airy(function: Any, derivative: Any) -> list[Function]:
    """Return the rows of one of Airy's functions and of its derivative."""
    name, prime = function.name(), derivative.name()

    def equations(z: Expression) -> System:
        return System(z, [(function(z), derivative(z)), (derivative(z), z * function(z))])

    def row(own: str, slope: Callable[[Ball, Ball], Ball]) -> Function:
        facts = {"system": equations, "harmonics": partial(harmonics.of_airy, own), **_ENTIRE}
        return Function(own, 1, methodcaller(own), in_argument(0, slope), **facts)

    return [row(name, lambda w, z: getattr(z, prime)()), row(prime, lambda w, z: z * getattr(z, name)())]


repair_derivative()

_ENTIRE: dict[str, Any] = {"is_single_valued": True, "keeps_real": True}

ROWS = [
    _of_order(bessel_J, lambda nu, z: z.bessel_J(nu), harmonics=harmonics.of_bessel_j),
    _of_order(bessel_Y, lambda nu, z: z.bessel_Y(nu), harmonics=harmonics.of_bessel_y),
    _of_order(bessel_I, lambda nu, z: z.bessel_I(nu)),
    _of_order(bessel_K, lambda nu, z: z.bessel_K(nu)),
    _of_order(struve_H, partial(struve_ball, sign=-1), harmonics=harmonics.of_struve_h),
    _of_order(struve_L, partial(struve_ball, sign=1)),
    Function(struve_K.name(), 2, struve_k_ball, lambda w, *_: ~w.parent().zero()),
    *_airy(airy_ai_simple, airy_ai_prime),
    *_airy(airy_bi_simple, airy_bi_prime),
]
