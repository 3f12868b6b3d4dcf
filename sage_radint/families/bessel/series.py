r"""
The series at infinity of the functions that decay, from `K_\nu(z) \sim \sqrt{\pi/2z}\,e^{-z} \sum_k a_k(\nu) z^{-k}`.

The other series of this family follow from the harmonics and the Mellin transforms in its rows.
"""

from collections.abc import Callable
from functools import partial

from sage.all import SR, Expression, factorial, pi

from sage_radint.analysis.limits.local import Local, reciprocal_gamma, rising
from sage_radint.analysis.limits.series import Series
from sage_radint.expressions.terms import HALF, ONE
from sage_radint.families.bessel.struve import struve_K

_ROOT_PI = SR(pi).sqrt()


def _hankel_series(local: Local, nu: Expression, z: Expression) -> Series:
    r"""Return `e^{-z} \sum_k a_k(\nu) z^{-k}`."""

    def coefficient(k: int) -> Expression:
        return rising(HALF - nu, k) * rising(HALF + nu, k) / (factorial(k) * (-2) ** k)

    return local.product(local.exp(-z), local.power_series(coefficient, local.power(z, -1)))


def _bessel_k(local: Local, nu: Expression, z: Expression) -> Series | None:
    if local.varies(nu) or not local.is_large(z):
        return None
    return local.product(_ROOT_PI, local.power(2 * z, -HALF), _hankel_series(local, nu, z))


def _struve_k(local: Local, nu: Expression, z: Expression) -> Series:
    def coefficient(k: int) -> Expression:
        return rising(HALF, k) * reciprocal_gamma(nu + HALF, -k) / _ROOT_PI

    return local.product(local.power(z / 2, nu - 1), local.power_series(coefficient, local.power(z / 2, -2)))


def _airy(order: int, local: Local, z: Expression) -> Series | None:
    """Return Airy's first function, or its derivative of ``order`` 1."""
    if not local.is_large(z) or local.side(z) < 0:
        return None
    series = _hankel_series(local, (ONE + order) / 3, 2 * z.power(3 * HALF, hold=True) / 3)
    return local.product((HALF - order) / _ROOT_PI, local.power(z, (order - HALF) / 2), series)


SINGULAR: dict[tuple[str, int], Callable[..., Series | None]] = {
    ("bessel_K", 2): _bessel_k,
    (struve_K.name(), 2): _struve_k,
    ("airy_ai", 1): partial(_airy, 0),
    ("airy_ai_prime", 1): partial(_airy, 1),
}
