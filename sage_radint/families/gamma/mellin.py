r"""
The Mellin transforms of the incomplete gamma functions and their kin.
"""

from typing import Any

from sage.all import QQ, Expression, euler_gamma, log, pi

from sage_radint.expressions.functions.mellin import ROOT_PI, Transforms
from sage_radint.expressions.meijer import MeijerG
from sage_radint.expressions.terms import HALF

_series, _QUARTER = MeijerG.series, QQ((1, 4))


def _upper(a: Any, z: Expression, factor: Any = 1, where: Any = None) -> MeijerG:
    r"""Return ``factor`` times `\Gamma(a, z)`."""
    return MeijerG.of(z, [0, a], [], [1], factor=factor, where=z if where is None else where)


def _erf(u: Expression, sign: int = -1, factor: int = 1, where: Any = 1) -> MeijerG:
    return _series([HALF], [3 * HALF], sign * u**2, 2 * factor * u / ROOT_PI, where)


def _erfc(u: Expression) -> list[MeijerG]:
    return [_upper(HALF, u**2, 1 / ROOT_PI, u), MeijerG.of(1, where=-u), _erf(u, factor=-1, where=-u)]


def _ei(u: Expression) -> list[MeijerG]:
    return [_upper(0, -u, -1), MeijerG.of(1, factor=euler_gamma + log(u), where=u), _series([1, 1], [2, 2], u, u, u)]


def _cosh_integral(u: Expression) -> list[MeijerG]:
    return [MeijerG.of(1, factor=euler_gamma + log(u)), _series([1, 1], [2, 2, 3 * HALF], u**2 / 4, u**2 / 4)]


def _fresnel(u: Expression, a: Any, factor: Expression) -> list[MeijerG]:
    return [_series([a], [2 * a, a + 1], -(pi**2) * u**4 / 16, factor)]


TRANSFORMS: Transforms = {
    ("erf", 1): lambda u: [_erf(u)],
    ("erfi", 1): lambda u: [_erf(u, 1)],
    ("erfc", 1): _erfc,
    ("gamma", 2): lambda a, u: [_upper(a, u)],
    ("gamma_inc_lower", 2): lambda a, u: [_series([a], [a + 1], -u, u**a / a)],
    ("exp_integral_e", 2): lambda n, u: [MeijerG.of(u, [0, n - 1], [], [n], where=u)],
    ("exp_integral_e1", 1): lambda u: [_upper(0, u)],
    ("Ei", 1): _ei,
    ("sin_integral", 1): lambda u: [_series([HALF], [3 * HALF, 3 * HALF], -(u**2) / 4, u)],
    ("sinh_integral", 1): lambda u: [_series([HALF], [3 * HALF, 3 * HALF], u**2 / 4, u)],
    ("cos_integral", 1): lambda u: [MeijerG.of(u**2 / 4, [0, 0], [], [1], [HALF], factor=-ROOT_PI / 2, where=u)],
    ("cosh_integral", 1): _cosh_integral,
    ("fresnel_sin", 1): lambda u: _fresnel(u, 3 * _QUARTER, pi * u**3 / 6),
    ("fresnel_cos", 1): lambda u: _fresnel(u, _QUARTER, u),
}
