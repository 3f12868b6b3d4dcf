r"""
The rows of Bessel's, Struve's and Airy's functions, with their Mellin transforms and their series at infinity.

The harmonics are Hankel's functions, written in `K`. They are held, since Sage would rewrite some across their cuts.
The other series of this family follow from the harmonics and the Mellin transforms in its rows.

Arb lacks Struve's functions. Their power series serves until it has cancelled half the bits. Beyond, `H_\nu` is
`Y_\nu` plus the function
`\mathbf K_\nu(z) = \frac{2 (z/2)^\nu}{\sqrt\pi\,\Gamma(\nu + 1/2)} \int_0^\infty e^{-zt} (1 + t^2)^{\nu - 1/2} dt`,
which does not oscillate, and `L_\nu` is `I_\nu` plus a function that is exponentially smaller.
"""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from operator import methodcaller
from typing import Any

from sage.all import (
    QQ,
    SR,
    Expression,
    I,
    bessel_I,
    bessel_J,
    bessel_K,
    bessel_Y,
    cos,
    exp,
    factorial,
    gamma,
    pi,
    struve_H,
    struve_L,
)
from sage.functions.airy import airy_ai_prime, airy_ai_simple, airy_bi_prime, airy_bi_simple
from sage.symbolic.function import BuiltinFunction

from sage_radint.analysis.limits.local import Local, reciprocal_gamma, rising
from sage_radint.analysis.limits.series import Series
from sage_radint.expressions.balls import Ball
from sage_radint.expressions.functions.elementary import ROOT_PI, Transforms
from sage_radint.expressions.functions.row import BranchCondition, Cut, Function, Harmonics, System, in_argument
from sage_radint.expressions.meijer import MeijerG
from sage_radint.expressions.terms import HALF, ONE, ZERO, rational
from sage_radint.families.bessel.recurrences import SIGNS, in_lowest_orders, system, with_best_orders

#: The function `\mathbf K_\nu(z)`. No answer holds it.
struve_K = BuiltinFunction("radint_struve_K", nargs=2)
_THIRD, _THREE = QQ((1, 3)), SR(3)


def struve_ball(nu: Ball, z: Ball, sign: int) -> Ball:
    r"""
    Return `H_\nu(z)` if ``sign`` is -1, and `L_\nu(z)` if it is 1.

    EXAMPLES::

        sage: from sage_radint.families.bessel.rows import struve_ball
        sage: [struve_ball(CBF(1), CBF(z), -1).mid().n(24) for z in (2, -10^6)]
        [0.646764, 0.636289]
    """
    if _is_far(nu, -z):
        return z ** (nu + 1) * (-z) ** (-nu - 1) * struve_ball(nu, -z, sign)
    if _is_far(nu, z) and sign < 0:
        return z.bessel_Y(nu) + struve_k_ball(nu, z)
    if _is_far(nu, z):
        return z.bessel_I(nu).add_error(abs((z / 2) ** nu * (nu + 1).rgamma()) + abs(z ** (nu + 1)))
    lower = nu + 3 * HALF
    if lower.rgamma().is_zero():
        return z.bessel_I(-nu) if sign > 0 else z.bessel_J(-nu) * (nu + HALF).exppii()
    series = (sign * z * z / 4).hypergeometric([1], [3 * HALF, lower])
    return 2 * (z / 2) ** (nu + 1) * series * lower.rgamma() / z.parent().pi().sqrt()


def struve_k_ball(nu: Ball, z: Ball) -> Ball:
    r"""
    Return `H_\nu(z) - Y_\nu(z)`.

    In its integral, the binomial series errs by less than its first omitted term once the exponent is passed.

    EXAMPLES::

        sage: from sage_radint.families.bessel.rows import struve_k_ball
        sage: struve_k_ball(CBF(0), CBF(1000)).mid().n(30)
        0.00063661914
    """
    if not _is_far(nu, z):
        return struve_ball(nu, z, -1) - z.bessel_Y(nu)
    field = z.parent()
    value, term, widening = field.zero(), field.one(), abs(z) / z.real()
    for k in range(int(min(z.real().lower(), field.precision())) // 2):
        if k > nu.real() and abs(term) * widening ** (2 * k + 1) << field.precision() < 1:
            break
        value, term = value + term, term * (4 * k + 2) * (nu - HALF - k) / (z * z)
    value = value.add_error(abs(term) * widening ** (2 * k + 3))
    if z.imag().is_zero() and nu.imag().is_zero():
        value = field(value.real())
    return value * (z / 2) ** (nu - 1) * (nu + HALF).rgamma() / field.pi().sqrt()


def _is_far(nu: Ball, z: Ball) -> bool:
    precision = z.parent().precision()
    return bool(3 * z.real() > precision and z.real() > 4 * abs(nu) and precision > 4 * abs(nu))


def _derivative(function: Any, nu: Expression, z: Expression, diff_param: int | None = None) -> Expression:
    if diff_param == 0:
        raise ValueError(f"cannot differentiate {function} in the first parameter")
    neighbours = function(nu - 1, z) + SIGNS[function][0] * function(nu + 1, z)
    return (neighbours + (z / 2) ** nu / (pi**HALF * gamma(nu + 3 * HALF))) / 2


# Sage's own derivative of L has a wrong sign, and that of H has floats if the order is negative.
type(struve_L)._derivative_ = type(struve_H)._derivative_ = _derivative


def _bessel(nu: Expression, u: Expression, sign: int) -> list[MeijerG]:
    return [MeijerG.of(sign * u**2 / 4, [0], [], [], [nu + 1], factor=(u / 2) ** nu)]


def _struve(nu: Expression, u: Expression, sign: int) -> list[MeijerG]:
    return [MeijerG.of(sign * u**2 / 4, [0], [1], [], [3 * HALF, nu + 3 * HALF], factor=(u / 2) ** (nu + 1))]


def _airy_transform(u: Expression, order: int, is_second: bool) -> list[MeijerG]:
    """Return Airy's first or second function, or its derivative of ``order`` 1. Only the first one decays."""
    value = _THREE ** (is_second * HALF - 2 * _THIRD) / gamma(2 * _THIRD)
    slope = (2 * is_second - 1) * _THREE ** (is_second * HALF - _THIRD) / gamma(_THIRD)
    terms = [(5, value * u**2 / 2), (1, slope)] if order else [(2, value), (4, slope * u)]
    series = [MeijerG.series([], [k * _THIRD], u**3 / 9, factor, 1 if is_second else -u) for k, factor in terms]
    if is_second:
        return series
    factor = (-1) ** order * _THREE ** ((order - HALF) * _THIRD) / (2 * pi)
    return [MeijerG.of(u**3 / 9, [0, (order + 1) * _THIRD], factor=factor, where=u), *series]


TRANSFORMS: Transforms = {
    ("bessel_J", 2): lambda nu, u: _bessel(nu, u, 1),
    ("bessel_I", 2): lambda nu, u: _bessel(nu, u, -1),
    ("bessel_K", 2): lambda nu, u: [MeijerG.of(u**2 / 4, [nu / 2, -nu / 2], factor=HALF, where=u)],
    ("bessel_Y", 2): lambda n, u: [MeijerG.of(u**2 / 4, [n / 2, -n / 2], [], [-(n + 1) / 2], [(n + 3) / 2], where=u)],
    ("struve_H", 2): lambda nu, u: _struve(nu, u, 1),
    ("struve_L", 2): lambda nu, u: _struve(nu, u, -1),
    ("airy_ai", 1): lambda u: _airy_transform(u, 0, False),
    ("airy_ai_prime", 1): lambda u: _airy_transform(u, 1, False),
    ("airy_bi", 1): lambda u: _airy_transform(u, 0, True),
    ("airy_bi_prime", 1): lambda u: _airy_transform(u, 1, True),
}


def _hankel(nu: Expression, z: Expression, first: Expression, second: Expression) -> Harmonics:
    r"""Return the multiples ``first`` and ``second`` of `(J_\nu \pm i Y_\nu)/2`, at ``z``."""
    terms = {}
    for k, c in ((1, first), (-1, second)):
        terms[k] = -k * I * c / pi * exp(-k * I * pi * nu / 2) * bessel_K(nu, -k * I * z, hold=True)
    return Harmonics(z, terms)


def _j_harmonics(side: int, nu: Expression, z: Expression) -> Harmonics:
    turn = ONE if side > 0 else exp(I * pi * nu)
    return _hankel(nu, side * z, turn, turn)


def _y_harmonics(side: int, nu: Expression, z: Expression) -> Harmonics:
    turn, jump = (ONE, ZERO) if side > 0 else (exp(-I * pi * nu), 2 * I * cos(pi * nu))
    return _hankel(nu, side * z, jump - I * turn, jump + I * turn)


def _h_harmonics(side: int, nu: Expression, z: Expression) -> Harmonics:
    turn = ONE if side > 0 else -exp(I * pi * nu)
    terms = _hankel(nu, side * z, -I * turn, I * turn).terms
    return Harmonics(side * z, terms | {0: turn * struve_K(nu, side * z)})


def _airy_harmonics(function: Any, angle: Expression, side: int, z: Expression) -> Harmonics | None:
    r"""Return the terms `e^{\pm i\,angle} function(e^{\pm 2 \pi i/3} z)`, which oscillate only on the left."""
    terms = {k: exp(k * I * angle) * function(exp(2 * k * I * pi / 3) * z, hold=True) for k in (1, -1)}
    return Harmonics(2 * (-z) ** (3 * HALF) / 3, terms) if side < 0 else None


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


def _airy(function: Any, derivative: Any, angle: Expression) -> list[Function]:
    """Return the rows of one of Airy's functions and of its derivative. ``angle`` is that of its harmonics."""
    name, prime = function.name(), derivative.name()

    def equations(z: Expression) -> System:
        return System(z, [(function(z), derivative(z)), (derivative(z), z * function(z))])

    def row(own: str, slope: Callable[[Ball, Ball], Ball], *rotated: Any) -> Function:
        facts: dict[str, Any] = {"is_single_valued": True, "keeps_real": True, "system": equations}
        harmonics = partial(_airy_harmonics, *rotated)
        return Function(own, 1, methodcaller(own), in_argument(0, slope), harmonics=harmonics, **facts)

    return [
        row(name, lambda w, z: getattr(z, prime)(), airy_ai_simple, angle),
        row(prime, lambda w, z: z * getattr(z, name)(), airy_ai_prime, angle + 2 * pi / 3),
    ]


ROWS = [
    _of_order(bessel_J, lambda nu, z: z.bessel_J(nu), harmonics=_j_harmonics),
    _of_order(bessel_Y, lambda nu, z: z.bessel_Y(nu), harmonics=_y_harmonics),
    _of_order(bessel_I, lambda nu, z: z.bessel_I(nu)),
    _of_order(bessel_K, lambda nu, z: z.bessel_K(nu)),
    _of_order(struve_H, partial(struve_ball, sign=-1), harmonics=_h_harmonics),
    _of_order(struve_L, partial(struve_ball, sign=1)),
    Function(struve_K.name(), 2, struve_k_ball, lambda w, *_: ~w.parent().zero()),
    *_airy(airy_ai_simple, airy_ai_prime, -pi / 3),
    *_airy(airy_bi_simple, airy_bi_prime, pi / 6),
]
ROWS = [replace(row, mellin=TRANSFORMS.get((row.name, row.arity))) for row in ROWS]


def _hankel_series(local: Local, nu: Expression, z: Expression) -> Series:
    r"""Return `e^{-z} \sum_k a_k(\nu) z^{-k}`."""

    def coefficient(k: int) -> Expression:
        return rising(HALF - nu, k) * rising(HALF + nu, k) / (factorial(k) * (-2) ** k)

    return local.product(local.exp(-z), local.power_series(coefficient, local.power(z, -1)))


def _bessel_k(local: Local, nu: Expression, z: Expression) -> Series | None:
    if local.varies(nu) or not local.is_large(z):
        return None
    return local.product(ROOT_PI, local.power(2 * z, -HALF), _hankel_series(local, nu, z))


def _struve_k(local: Local, nu: Expression, z: Expression) -> Series:
    def coefficient(k: int) -> Expression:
        return rising(HALF, k) * reciprocal_gamma(nu + HALF, -k) / ROOT_PI

    return local.product(local.power(z / 2, nu - 1), local.power_series(coefficient, local.power(z / 2, -2)))


def _airy_series(order: int, local: Local, z: Expression) -> Series | None:
    """Return Airy's first function, or its derivative of ``order`` 1."""
    if not local.is_large(z) or local.side(z) < 0:
        return None
    series = _hankel_series(local, (ONE + order) / 3, 2 * z.power(3 * HALF, hold=True) / 3)
    return local.product((HALF - order) / ROOT_PI, local.power(z, (order - HALF) / 2), series)


SINGULAR: dict[tuple[str, int], Callable[..., Series | None]] = {
    ("bessel_K", 2): _bessel_k,
    (struve_K.name(), 2): _struve_k,
    ("airy_ai", 1): partial(_airy_series, 0),
    ("airy_ai_prime", 1): partial(_airy_series, 1),
}
