r"""
The Mellin transforms of Bessel's, Struve's and Airy's functions.
"""

from sage.all import QQ, SR, Expression, gamma, pi

from sage_radint.expressions.functions.mellin import Transforms
from sage_radint.expressions.meijer import MeijerG
from sage_radint.expressions.terms import HALF

_THIRD, _THREE = QQ((1, 3)), SR(3)


def _bessel(nu: Expression, u: Expression, sign: int) -> list[MeijerG]:
    return [MeijerG.of(sign * u**2 / 4, [0], [], [], [nu + 1], factor=(u / 2) ** nu)]


def _struve(nu: Expression, u: Expression, sign: int) -> list[MeijerG]:
    return [MeijerG.of(sign * u**2 / 4, [0], [1], [], [3 * HALF, nu + 3 * HALF], factor=(u / 2) ** (nu + 1))]


def _airy(u: Expression, order: int, is_second: bool) -> list[MeijerG]:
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
    ("airy_ai", 1): lambda u: _airy(u, 0, False),
    ("airy_ai_prime", 1): lambda u: _airy(u, 1, False),
    ("airy_bi", 1): lambda u: _airy(u, 0, True),
    ("airy_bi_prime", 1): lambda u: _airy(u, 1, True),
}
