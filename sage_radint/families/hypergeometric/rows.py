r"""
The rows of the hypergeometric functions `{}_pF_q` and of Appell's `F_1`.

As kernels they are integrals, so each satisfies an equation of the first order, which gives its derivative from its
value. With other parameters the derivative is a contiguous function.
"""

from collections.abc import Sequence
from itertools import product
from math import prod
from typing import Any

from sage.all import Expression, hypergeometric

from sage_radint.control.errors import Undecided
from sage_radint.expressions.balls import Ball, is_finite
from sage_radint.expressions.estimates import estimate
from sage_radint.expressions.functions.row import BranchCondition, Function, System
from sage_radint.expressions.meijer import MeijerG
from sage_radint.expressions.terms import ONE, ZERO, total
from sage_radint.families.hypergeometric.euler_integral import appell_ball
from sage_radint.families.hypergeometric.integrals import as_integral


def _hypergeometric(above: list[Ball], below: list[Ball], z: Ball) -> Ball:
    if len(above) == 1 and not below:
        return (1 - z) ** -above[0]
    if _is_beyond_arb(len(above), len(below), z):
        count = len(above)
        return estimate(lambda w, *c: hypergeometric(c[:count], c[count:], w), [z, *above, *below])
    value = z.hypergeometric(above, below)
    if is_finite(value) or (len(above), len(below)) != (2, 1):
        return value
    zero = z.parent().zero()  # Arb cannot see a whole difference of inexact parameters, and Euler's integral need not.
    return appell_ball(above[0], above[1], zero, below[0], z, zero)


def _is_beyond_arb(p: int, q: int, z: Ball) -> bool:
    """Return whether Arb would only sum a series that diverges, converges slowly, or cancels."""
    if p == q + 1:
        return p > 2 and bool(64 * abs(z) > 63)
    return (p, q) in ((1, 2), (2, 2), (2, 3)) and bool(abs(z) > z.parent().precision() ** (q - p + 1))


def _system(above: Expression, below: Expression, z: Expression) -> System:
    r"""Return the function and those with raised parameters, which are its derivatives below its equation's order."""
    a, b = above.operands(), below.operands()
    order = max(len(a), len(b) + 1)
    functions = [hypergeometric([c + k for c in a], [c + k for c in b], z, hold=True) for k in range(order)]
    integral = as_integral(functions[0])
    if integral:
        power, g = integral
        return System(z, [(z**power * functions[0], power * z**power * g / z)], z**power)
    ratios = [prod((c + k for c in a), start=ONE) / prod((c + k for c in b), start=ONE) for k in range(order)]
    slopes = [ratio * following for ratio, following in zip(ratios, functions[1:], strict=False)]
    # The equation is `\theta \prod (\theta + b - 1) F = z \prod (\theta + a) F`, where `\theta` is `z d/dz`.
    left, right = _in_derivatives([ZERO, *(c - 1 for c in b)], order), _in_derivatives(a, order)
    terms = [(left[k] - z * right[k]) * z**k * prod(ratios[:k], start=ONE) for k in range(order + 1)]
    if terms[-1].is_trivial_zero():
        raise Undecided("A hypergeometric function that is a polynomial is not supported.")
    last = -ratios[-1] * total(c * g for c, g in zip(terms, functions, strict=False)) / terms[-1]
    return System(z, list(zip(functions, [*slopes, last], strict=True)))


def _in_derivatives(shifts: list[Expression], order: int) -> list[Expression]:
    r"""Return the coefficients of `z^k (d/dz)^k`, up to ``order``, in the product of the `\theta + shift`."""
    coefficients = [ONE] + [ZERO] * order
    for shift in shifts:
        coefficients = [(k + shift) * c + (coefficients[k - 1] if k else 0) for k, c in enumerate(coefficients)]
    return coefficients


def _agree(a: Ball, b: Ball) -> bool:
    return bool((a - b).contains_zero())


def _without(parameters: list[Ball], k: int) -> list[Ball]:
    return parameters[:k] + parameters[k + 1 :]


def _first_order_slope(value: Ball, above: list[Ball], below: list[Ball], z: Ball) -> Ball | None:
    r"""Return the derivative from the value, if some `a + 1` is below an `a`, or for `{}_{1 + p}F_1` with a 1 above."""
    if z.contains_zero():
        return None
    for (j, a), (k, c) in product(enumerate(above), enumerate(below)):
        if _agree(c, a + 1):
            return a * (_hypergeometric(_without(above, j), _without(below, k), z) - value) / z
    for j, a in enumerate(above if len(below) == 1 and len(above) <= 2 else []):
        if _agree(a, z.parent().one()):
            others = _without(above, j)
            return ((below[0] - 1) * (1 - value) + prod(others, start=value * z)) / (z - z * z if others else z)
    return None


def _has_first_order(above: list[Ball], below: list[Ball], z: Ball) -> bool:
    has_one = len(below) == 1 and len(above) <= 2 and any(_agree(a, z.parent().one()) for a in above)
    return has_one or any(_agree(c, a + 1) for a, c in product(above, below))


def _hypergeometric_slope(value: Ball, above: list[Ball], below: list[Ball], z: Ball) -> Ball:
    if (slope := _first_order_slope(value, above, below, z)) is not None:
        return slope
    shifted = _hypergeometric([a + 1 for a in above], [b + 1 for b in below], z)
    return prod(above, start=shifted) / prod(below, start=z.parent().one())


def _hypergeometric_derivative(value: Ball, arguments: Sequence[Any], slopes: Sequence[Ball]) -> Ball:
    if not all(slope.is_zero() for slope in slopes[:2]):
        return ~value.parent().zero()
    return _hypergeometric_slope(value, *arguments) * slopes[2]


def _hypergeometric_branches(above: Expression, below: Expression, z: Expression) -> list[BranchCondition]:
    excess = len(above.operands()) - len(below.operands())
    return [] if excess < 1 else [BranchCondition(1 - z if excess == 1 else -z, True)]


def _appell_branches(*arguments: Expression) -> list[BranchCondition]:
    return [BranchCondition(1 - u, True) for u in arguments[-2:]]


def _is_integral(a: Ball, b1: Ball, b2: Ball, c: Ball, u: Ball, v: Ball) -> bool:
    return _agree(c, a + 1)


def _appell_derivative(value: Ball, arguments: Sequence[Ball], slopes: Sequence[Ball]) -> Ball:
    a, b1, b2, c, u, v = arguments
    *fixed, du, dv = slopes
    if not all(slope.is_zero() for slope in fixed):
        return ~value.parent().zero()
    if _is_integral(*arguments) and _agree(du * v, dv * u) and not u.contains_zero():
        return a * ((1 - u) ** -b1 * (1 - v) ** -b2 - value) * du / u
    in_u, in_v = appell_ball(a + 1, b1 + 1, b2, c + 1, u, v), appell_ball(a + 1, b1, b2 + 1, c + 1, u, v)
    return (b1 * in_u * du + b2 * in_v * dv) * a / c


ROWS = [
    Function(
        "hypergeometric",
        3,
        _hypergeometric,
        _hypergeometric_derivative,
        has_free_value=_has_first_order,
        branches=_hypergeometric_branches,
        system=_system,
        mellin=lambda above, below, z: [MeijerG.series(above.operands(), below.operands(), z)],
    ),
    Function("appell_f1", 6, appell_ball, _appell_derivative, has_free_value=_is_integral, branches=_appell_branches),
]
