r"""
The rows of the hypergeometric functions `{}_pF_q`, of Kummer's `M` and Tricomi's `U`, and of Appell's `F_1`.

As kernels they are integrals, so each satisfies an equation of the first order, which gives its derivative from its
value. With other parameters the derivative is a contiguous function.

If `a + 1` stands below `a`, then `z^a\,{}_pF_q(z)` has the derivative `a z^{a - 1}` times the series without those two.
That is an exponential for `{}_1F_1`, and a cosine or a sine for `{}_1F_2` with `1/2` or `3/2` below.
"""

from collections.abc import Sequence
from itertools import product
from math import prod

from sage.all import SR, Expression, cos, cosh, exp, factorial, gamma, hypergeometric, hypergeometric_U, sin, sinh

from sage_radint.analysis.limits.local import Local, nonpositive_integer, rising
from sage_radint.analysis.limits.series import Series
from sage_radint.control.errors import Undecided
from sage_radint.expressions.balls import Ball, is_finite
from sage_radint.expressions.enclosures import estimate
from sage_radint.expressions.functions.row import BranchCondition, Cut, Function, System, in_argument
from sage_radint.expressions.meijer import MeijerG
from sage_radint.expressions.terms import HALF, ONE, ZERO, coefficient, factors_with_exponents, rational, total
from sage_radint.families.hypergeometric.appell import appell_ball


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


def as_integral(series: Expression) -> tuple[Expression, Expression] | None:
    r"""
    Return `a` and `g` such that `z^a` times the ``series`` in `z` has the derivative `a z^{a - 1} g`, or ``None``.

    EXAMPLES::

        sage: from sage_radint.families.hypergeometric.rows import as_integral
        sage: as_integral(hypergeometric([1/3], [4/3], -x)), as_integral(hypergeometric([1/3], [3/2, 4/3], -x^2/4))
        ((1/3, e^(-x)), (1/3, sin(x)/x))
        sage: as_integral(hypergeometric([1/3], [1/2], x)) is None
        True
    """
    *lists, z = series.operands()
    above, below = ([SR(c) for c in each.operands()] for each in lists)
    if len(above) != 1:
        return None
    (a,) = above
    others = [c for c in below if not (c - a - 1).normalize().is_trivial_zero()]
    if len(others) != len(below) - 1:
        return None
    if not others:
        return a, exp(z)
    c = rational(others[0])
    if len(others) > 1 or c not in (HALF, 3 * HALF):
        return None
    number, rest = coefficient(4 * z)
    w = SR(abs(number)).sqrt() * prod(base ** (e / 2) for base, e in factors_with_exponents(rest))  # Any root will do.
    cosine, sine = (cos, sin) if number < 0 else (cosh, sinh)
    return a, cosine(w) if c == HALF else sine(w) / w


def _tricomi_system(a: Expression, b: Expression, z: Expression) -> System:
    own, shifted = hypergeometric_U(a, b, z), hypergeometric_U(a + 1, b + 1, z)
    return System(z, [(own, -a * shifted), (shifted, ((z - b) * shifted - own) / z)])


def _tricomi_transform(a: Expression, b: Expression, z: Expression) -> list[MeijerG]:
    if nonpositive_integer(a) or nonpositive_integer(a - b + 1):
        return [MeijerG.series([a, a - b + 1], [], -1 / z, z**-a)]
    return [MeijerG.of(z, [0, 1 - b], [a], factor=1 / (gamma(a) * gamma(a - b + 1)), where=z)]


def _tricomi_series(local: Local, a: Expression, b: Expression, z: Expression) -> Series | None:
    def coefficient(k: int) -> Expression:
        return (-1) ** k * rising(a, k) * rising(a - b + 1, k) / factorial(k)

    if local.varies(a) or local.varies(b) or not local.is_large(z):
        return None
    return local.product(local.power(z, -a), local.power_series(coefficient, local.power(z, -1)))


ROWS = [
    Function(
        "hypergeometric",
        3,
        _hypergeometric,
        in_argument(2, _hypergeometric_slope),
        has_free_value=_has_first_order,
        branches=_hypergeometric_branches,
        system=_system,
        mellin=lambda above, below, z: [MeijerG.series(above.operands(), below.operands(), z)],
    ),
    Function("appell_f1", 6, appell_ball, _appell_derivative, has_free_value=_is_integral, branches=_appell_branches),
    Function(
        "hypergeometric_M",
        3,
        lambda a, b, z: z.hypergeometric([a], [b]),
        in_argument(2, lambda w, a, b, z: a / b * z.hypergeometric([a + 1], [b + 1])),
        is_single_valued=True,
        keeps_real=True,
        rewritten=lambda a, b, z: hypergeometric([a], [b], z),
        mellin=lambda a, b, z: [MeijerG.series([a], [b], z)],
    ),
    Function(
        "hypergeometric_U",
        3,
        lambda a, b, z: z.hypergeometric_U(a, b),
        in_argument(2, lambda w, a, b, z: -a * z.hypergeometric_U(a + 1, b + 1)),
        cut=Cut(0, None, is_reliable=True),
        system=_tricomi_system,
        mellin=_tricomi_transform,
    ),
]

SINGULAR = {("hypergeometric_U", 3): _tricomi_series}
