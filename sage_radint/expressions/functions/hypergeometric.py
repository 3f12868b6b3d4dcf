r"""
The rows of the hypergeometric functions `{}_pF_q` and of Appell's `F_1`.

As kernels they are integrals, so each satisfies an equation of the first order, which gives its derivative from its
value. With other parameters the derivative is a contiguous function.
"""

from collections.abc import Sequence
from math import prod
from typing import Any

from sage_radint.expressions.balls import Ball, is_finite
from sage_radint.expressions.euler_integral import appell_ball
from sage_radint.expressions.functions.row import Function


def _hypergeometric(above: list[Ball], below: list[Ball], z: Ball) -> Ball:
    value = z.hypergeometric(above, below)
    if is_finite(value) or (len(above), len(below)) != (2, 1):
        return value
    zero = z.parent().zero()  # Arb cannot see a whole difference of inexact parameters, and Euler's integral need not.
    return appell_ball(above[0], above[1], zero, below[0], z, zero)


def _agree(a: Ball, b: Ball) -> bool:
    return bool((a - b).contains_zero())


def _hypergeometric_slope(value: Ball, above: list[Ball], below: list[Ball], z: Ball) -> Ball:
    one = z.parent().one()
    if len(below) == 1 and len(above) in (1, 2) and not z.contains_zero():
        (c,) = below
        for k, a in enumerate(above):
            b = above[1 - k] if len(above) == 2 else None
            if _agree(c, a + 1):
                return a * ((z.exp() if b is None else (1 - z) ** -b) - value) / z
        for k, a in enumerate(above):
            b = above[1 - k] if len(above) == 2 else None
            if _agree(a, one):
                return ((c - 1) * (1 - value) + value * z * (1 if b is None else b)) / (z if b is None else z - z * z)
    shifted = _hypergeometric([a + 1 for a in above], [b + 1 for b in below], z)
    return shifted * prod(above, start=one) / prod(below, start=one)


def _hypergeometric_derivative(value: Ball, arguments: Sequence[Any], slopes: Sequence[Ball]) -> Ball:
    if not all(slope.is_zero() for slope in slopes[:2]):
        return ~value.parent().zero()
    return _hypergeometric_slope(value, *arguments) * slopes[2]


def _appell_derivative(value: Ball, arguments: Sequence[Ball], slopes: Sequence[Ball]) -> Ball:
    a, b1, b2, c, u, v = arguments
    *fixed, du, dv = slopes
    if not all(slope.is_zero() for slope in fixed):
        return ~value.parent().zero()
    if _agree(c, a + 1) and _agree(du * v, dv * u) and not u.contains_zero():
        return a * ((1 - u) ** -b1 * (1 - v) ** -b2 - value) * du / u
    in_u, in_v = appell_ball(a + 1, b1 + 1, b2, c + 1, u, v), appell_ball(a + 1, b1, b2 + 1, c + 1, u, v)
    return (b1 * in_u * du + b2 * in_v * dv) * a / c


ROWS = [
    Function("hypergeometric", 3, _hypergeometric, _hypergeometric_derivative, has_stand_in=True),
    Function("appell_f1", 6, appell_ball, _appell_derivative, has_stand_in=True),
]
