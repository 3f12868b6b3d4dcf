r"""
The functions that backends answer with, in mpmath, by the names that Sage prints.

A function that is not listed here is evaluated by Sage, if it can be.
"""

from collections.abc import Callable
from typing import Any

from mpmath import mp

#: The names of the circular and hyperbolic functions.
CIRCULAR = [stem + h for stem in ("sin", "cos", "tan", "cot", "sec", "csc") for h in ("", "h")]
_OWN_NAMES = [*CIRCULAR, "exp", "log", "floor", "ceil", "erf", "erfc", "erfi", "beta", "zeta", "lerchphi"]

_ON_THE_REAL_LINE: dict[str, Callable[..., Any]] = {
    "abs": abs,
    "sgn": mp.sign,
    "arg": mp.arg,
    "real_part": mp.re,
    "imag_part": mp.im,
    "conjugate": mp.conj,
    "max": max,
    "min": min,
    "heaviside": lambda u: mp.mpf(int(u > 0)),
    "unit_step": lambda u: mp.mpf(int(u >= 0)),
    "real_nth_root": lambda u, n: mp.sign(u) * abs(u) ** (1 / n) if u > 0 or n % 2 else mp.nan,
}

#: The functions that have a derivative only along the real line.
NOT_ANALYTIC = {*_ON_THE_REAL_LINE, "floor", "ceil", "frac", "arctan2", "dirac_delta"}


def _polygamma(order: Any, z: Any) -> Any:
    r"""
    Return `\psi^{(n)}(z)` for any order `n`, such that its derivative is the function of order `n + 1`.

    mpmath would round the order. This is the balanced polygamma function, shifted so that order `-1` is ``log_gamma``.
    """
    if mp.isint(order) and order >= 0:
        return mp.psi(int(order), z)
    s = order + 1
    balanced = (mp.zeta(s, z, 1) + (mp.euler + mp.digamma(-order)) * mp.zeta(s, z)) * mp.rgamma(-order)
    return balanced + mp.log(2 * mp.pi) / 2 * z**-s * mp.rgamma(-order) if mp.isint(order) else balanced


#: The value of each function.
FUNCTIONS: dict[str, Callable[..., Any]] = {
    **{name: getattr(mp, name) for name in _OWN_NAMES},
    **{"arc" + name: getattr(mp, "a" + name) for name in CIRCULAR},
    **_ON_THE_REAL_LINE,
    "arctan2": lambda y, x: -1j * mp.log((x + 1j * y) / mp.sqrt(x * x + y * y)),
    "exp_polar": mp.exp,  # Sage has no Riemann surface of the logarithm.
    "Ei": mp.ei,
    "exp_integral_e": mp.expint,
    "exp_integral_e1": mp.e1,
    "log_integral": mp.li,
    "sin_integral": mp.si,
    "cos_integral": mp.ci,
    "sinh_integral": mp.shi,
    "cosh_integral": mp.chi,
    "fresnel_sin": mp.fresnels,
    "fresnel_cos": mp.fresnelc,
    "gamma": lambda a, z=None: mp.gamma(a) if z is None else z**a * mp.expint(1 - a, z),
    "gamma_inc_lower": lambda a, z: z**a / a * mp.hyp1f1(a, a + 1, -z),  # mpmath's own recurses for Re z < 0.
    "log_gamma": mp.loggamma,
    "psi": lambda *arguments: _polygamma(*(0, *arguments)[-2:]),
    "hurwitz_zeta": mp.zeta,
    "lambert_w": lambda k, z: mp.lambertw(z, int(k)),
    "hypergeometric": mp.hyper,
    "hypergeometricF": mp.hyper,
    "elliptic_f": mp.ellipf,
    "elliptic_e": mp.ellipe,
    "elliptic_pi": mp.ellippi,
    "elliptic_kc": mp.ellipk,
    "elliptic_ec": mp.ellipe,
    "appell_f1": mp.appellf1,
}


def _delta(phi: Any, m: Any) -> Any:
    square = 1 - m * mp.sin(phi) ** 2
    return mp.sqrt(mp.chop(square, abs(square) * mp.ldexp(1, -3 * mp.prec // 4)))


#: For functions that are slow or missing in mpmath: the argument that may vary, and the derivative in it.
#: FriCAS applies ``weierstrassZeta`` to `\wp^{-1}(z)` only, and its last argument here is that `z`.
SLOPES: dict[str, tuple[int, Callable[..., Any]]] = {
    "elliptic_f": (0, lambda phi, m: 1 / _delta(phi, m)),
    "elliptic_e": (0, _delta),
    "elliptic_pi": (1, lambda n, phi, m: 1 / ((1 - n * mp.sin(phi) ** 2) * _delta(phi, m))),
    "ellipticPi": (0, lambda z, n, m: 1 / ((1 - n * z * z) * mp.sqrt(1 - z * z) * mp.sqrt(1 - m * z * z))),
    "weierstrassPInverse": (2, lambda g2, g3, z: 1 / mp.sqrt(4 * z**3 - g2 * z - g3)),
    "weierstrassZeta": (2, lambda g2, g3, z: -z / mp.sqrt(4 * z**3 - g2 * z - g3)),
}


def is_formal(function: Any) -> bool:
    r"""
    Return whether ``function`` is only a name to Sage.

    EXAMPLES::

        sage: from sage_radint.comparison.functions import is_formal
        sage: is_formal(function("g")), is_formal(erf)
        (True, False)
    """
    return type(function).__name__ == "NewSymbolicFunction"
