r"""
The series of Bessel's and Struve's functions at zero and at infinity, and of Airy's at infinity.

At infinity `K_\nu(z) \sim \sqrt{\pi/2z}\,e^{-z} \sum_k a_k(\nu) z^{-k}` in every direction. The functions that
oscillate get their series from their harmonics.
"""

from collections.abc import Callable
from functools import partial
from typing import Any

from sage.all import QQ, SR, Expression, I, exp, factorial, pi

from sage_radint.analysis.limits.local import Local, reciprocal_gamma, rising
from sage_radint.analysis.limits.residues import BarnesIntegral
from sage_radint.analysis.limits.series import Series
from sage_radint.control.errors import Undecided
from sage_radint.expressions.terms import HALF, ONE
from sage_radint.families.bessel.struve import struve_K

_ROOT_PI = SR(pi).sqrt()

LocalSeries = Callable[[Local, Expression, Expression], Series]


def _power_series(sign: int, shift: Any, local: Local, nu: Expression, z: Expression) -> Series:
    r"""Return the sum of `\sigma^k (z/2)^{\nu + 2j}/j!\,(\nu + j)!` over `j = k` + ``shift``; `\sigma` is ``sign``."""

    def coefficient(k: int) -> Expression:
        return sign**k * reciprocal_gamma(ONE + shift, k) * reciprocal_gamma(nu + 1 + shift, k)

    if not nu.is_numeric() and nu.is_integer() and local.oracle.sign(nu + HALF) < 0:
        raise Undecided("No series is known for a negative order that is some integer.")
    return local.product(local.power(z / 2, nu + 2 * shift), local.power_series(coefficient, z * z / 4))


def _k_at_zero(local: Local, nu: Expression, z: Expression) -> Series:
    return local.product(HALF, BarnesIntegral([nu / 2, -nu / 2]).series(local, z / 2, 2))


def _y_at_zero(local: Local, nu: Expression, z: Expression) -> Series:
    return BarnesIntegral([nu / 2, -nu / 2], d=[-(nu + 1) / 2], c=[(nu + 3) / 2]).series(local, z / 2, 2)


def _hankel_series(local: Local, nu: Any, z: Expression) -> Series:
    r"""Return `e^{-z} \sum_k a_k(\nu) z^{-k}`."""

    def coefficient(k: int) -> Expression:
        return rising(HALF - nu, k) * rising(HALF + nu, k) / (factorial(k) * (-2) ** k)

    return local.product(local.exp(-z), local.power_series(coefficient, local.power(z, -1)))


def _k_at_infinity(local: Local, nu: Expression, z: Expression) -> Series:
    return local.product(_ROOT_PI, local.power(2 * z, -HALF), _hankel_series(local, nu, z))


def _growing(shift: int, local: Local, nu: Expression, z: Expression) -> Series:
    r"""Return `I_\nu` or `L_\nu`, which have one series. Each is `z` to the power ``nu + shift`` times an even one."""
    side = local.side(z)
    turn = ONE if side > 0 else exp(I * pi * (nu + shift))
    return local.product(turn / _ROOT_PI, local.power(2 * side * z, -HALF), _hankel_series(local, nu, -side * z))


def _struve_k(local: Local, nu: Expression, z: Expression) -> Series:
    def coefficient(k: int) -> Expression:
        return rising(HALF, k) * reciprocal_gamma(nu + HALF, -k) / _ROOT_PI

    return local.product(local.power(z / 2, nu - 1), local.power_series(coefficient, local.power(z / 2, -2)))


def _at_both_ends(at_zero: LocalSeries | None, at_infinity: LocalSeries | None = None) -> Callable[..., Series | None]:
    def series(local: Local, nu: Expression, z: Expression) -> Series | None:
        if local.varies(nu):
            return None
        if local.is_large(z):
            return at_infinity(local, nu, z) if at_infinity else None
        return at_zero(local, nu, z) if at_zero and local.tends_to(z, 0) else None

    return series


def _airy(rate: int, is_derivative: bool, local: Local, z: Expression) -> Series | None:
    r"""Return `\operatorname{Ai}` or `\operatorname{Bi}`, which on the right have the ``rate`` -1 or 1 of growth."""
    if not local.is_large(z) or local.side(z) < 0:
        return None
    if rate > 0 and not local.interval.is_real(z):
        raise Undecided("No asymptotic series is known in this direction.")
    series = _hankel_series(local, QQ((1 + is_derivative, 3)), -2 * rate * z.power(3 * HALF, hold=True) / 3)
    scale = (ONE if rate > 0 else HALF) / _ROOT_PI
    if is_derivative:
        return local.product(rate * scale, local.power(z, HALF / 2), series)
    return local.product(scale, local.power(z, -HALF / 2), series)


SINGULAR: dict[tuple[str, int], Callable[..., Series | None]] = {
    ("bessel_J", 2): _at_both_ends(partial(_power_series, -1, 0)),
    ("bessel_Y", 2): _at_both_ends(_y_at_zero),
    ("bessel_I", 2): _at_both_ends(partial(_power_series, 1, 0), partial(_growing, 0)),
    ("bessel_K", 2): _at_both_ends(_k_at_zero, _k_at_infinity),
    ("struve_H", 2): _at_both_ends(partial(_power_series, -1, HALF)),
    ("struve_L", 2): _at_both_ends(partial(_power_series, 1, HALF), partial(_growing, 1)),
    (struve_K.name(), 2): _at_both_ends(None, _struve_k),
    ("airy_ai", 1): partial(_airy, -1, False),
    ("airy_ai_prime", 1): partial(_airy, -1, True),
    ("airy_bi", 1): partial(_airy, 1, False),
    ("airy_bi_prime", 1): partial(_airy, 1, True),
}
