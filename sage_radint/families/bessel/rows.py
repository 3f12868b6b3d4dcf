r"""
The rows of Bessel's, Struve's and Airy's functions.
"""

from collections.abc import Callable
from functools import partial
from typing import Any

from sage_radint.expressions.balls import Ball
from sage_radint.expressions.functions.row import Cut, Function, in_argument
from sage_radint.expressions.terms import HALF
from sage_radint.families.bessel.struve import repair_derivative, struve_ball, struve_K, struve_k_ball

_NEGATIVE_AXIS = Cut(0, None, is_reliable=True)


def _bessel(kind: str, below: int, above: int, **facts: Any) -> Function:
    """Return a row whose derivative is the mean of the next orders, with the signs ``below`` and ``above``."""

    def value(nu: Ball, z: Ball) -> Ball:
        return getattr(z, f"bessel_{kind}")(nu)

    derivative = in_argument(1, lambda w, nu, z: (below * value(nu - 1, z) + above * value(nu + 1, z)) / 2)
    return Function(f"bessel_{kind}", 2, value, derivative, cut=Cut(0, None, is_reliable=kind != "Y"), **facts)


def _struve(name: str, value: Callable[[Ball, Ball], Ball], above: int, **facts: Any) -> Function:
    def slope(w: Ball, nu: Ball, z: Ball) -> Ball:
        power = (z / 2) ** nu * (nu + 3 * HALF).rgamma() / z.parent().pi().sqrt()
        return (value(nu - 1, z) + above * value(nu + 1, z) + power) / 2

    return Function(name, 2, value, in_argument(1, slope), cut=_NEGATIVE_AXIS, **facts)


def _airy(name: str, slope: Callable[[Ball], Ball]) -> Function:
    return Function(
        name,
        1,
        lambda z: getattr(z, name)(),
        in_argument(0, lambda w, z: slope(z)),
        is_single_valued=True,
        keeps_real=True,
    )


repair_derivative()

ROWS = [
    _bessel("J", 1, -1),
    _bessel("Y", 1, -1),
    _bessel("I", 1, 1),
    _bessel("K", -1, -1),
    _struve("struve_H", partial(struve_ball, sign=-1), -1),
    _struve("struve_L", partial(struve_ball, sign=1), 1),
    _struve(struve_K.name(), struve_k_ball, -1),
    _airy("airy_ai", lambda z: z.airy_ai_prime()),
    _airy("airy_bi", lambda z: z.airy_bi_prime()),
    _airy("airy_ai_prime", lambda z: z * z.airy_ai()),
    _airy("airy_bi_prime", lambda z: z * z.airy_bi()),
]
