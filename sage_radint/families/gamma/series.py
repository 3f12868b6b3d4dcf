r"""
The series at zero and at infinity of the incomplete gamma function and its kin, and at the poles.

At infinity they all come from `\Gamma(a, z) \sim z^{a-1} e^{-z} \sum_k (1 - a)_k (-z)^{-k}`, which holds in every
direction. The exponential integrals are logarithms plus values of the entire function
`\operatorname{Ein} z = E_1(z) + \log z + \gamma`.
"""

from collections.abc import Callable
from typing import Any

import sage.all
from sage.all import QQ, SR, ZZ, Expression, I, bernoulli, euler_gamma, factorial, gamma, log, pi, psi
from sage.functions.exp_integral import Ei, cos_integral, cosh_integral, exp_integral_e1

from sage_radint.analysis.limits.local import Local, nonpositive_integer, rising
from sage_radint.analysis.limits.series import Series
from sage_radint.control import limits
from sage_radint.expressions.functions.elementary import ROOT_PI
from sage_radint.expressions.terms import HALF
from sage_radint.families.gamma.rows import ROWS


def _tail(local: Local, a: Any, z: Expression) -> Series:
    r"""Return `z^{-a} \Gamma(a, z)` for a large ``z``."""
    inverse = local.power(z, -1)
    return local.product(inverse, local.exp(-z), local.power_series(lambda k: (-1) ** k * rising(1 - a, k), inverse))


def _lower_gamma(local: Local, a: Expression, z: Expression) -> Series | None:
    if local.varies(a):
        return local.sum(gamma(a), local.product(-1, gamma(a, z)))
    if local.is_large(z):
        return local.sum(gamma(a), local.product(-1, local.power(z, a), _tail(local, a, z)))
    if local.tends_to(z, 0):
        return local.product(local.power(z, a), local.power_series(lambda k: (-1) ** k / (factorial(k) * (a + k)), z))
    return None


def _erfc(local: Local, u: Expression) -> Series:
    """Return the series for a large ``u``. On the imaginary axis the constant is negligible."""
    side = local.expansion.sign(u)
    return local.sum(1 - side, local.product(1 / ROOT_PI, u, _tail(local, HALF, u * u)))


def _erf(local: Local, u: Expression) -> Series:
    return local.sum(1, local.product(-1, _erfc(local, u)))


def _ein(local: Local, z: Expression) -> Series:
    if local.is_large(z):
        return local.sum(euler_gamma, local.log(z), _tail(local, 0, z))
    return local.power_series(lambda k: QQ((-1) ** (k + 1)) / (k * factorial(k)) if k else 0, z)


def _ei(local: Local, z: Expression) -> Series:
    """On the negative axis the function is real."""
    is_negative = local.interval.is_real(z) and local.expansion.sign(z) < 0
    return local.sum(euler_gamma, local.log(-z if is_negative else z), local.product(-1, _ein(local, -z)))


def _e1(local: Local, z: Expression) -> Series:
    if local.is_large(z):
        return _tail(local, 0, z)
    return local.sum(-euler_gamma, local.product(-1, local.log(z)), _ein(local, z))


def _sine_integral(local: Local, z: Expression, unit: Any) -> Series:
    return local.sum(*(local.product(sign / SR(2 * unit), _ein(local, sign * unit * z)) for sign in (1, -1)))


def _cosine_integral(local: Local, z: Expression, unit: Any) -> Series:
    return local.sum(euler_gamma, local.log(z), *(local.product(-HALF, _ein(local, s * unit * z)) for s in (1, -1)))


def _at_infinity(series: Callable[[Local, Expression], Series]) -> Callable[[Local, Expression], Series | None]:
    return lambda local, z: series(local, z) if local.is_large(z) else None


def _at_both(series: Callable[[Local, Expression], Series]) -> Callable[[Local, Expression], Series | None]:
    return lambda local, z: series(local, z) if local.is_large(z) or local.tends_to(z, 0) else None


def _with_cut(
    series: Callable[[Local, Expression], Series], reflected: Callable[[Expression], Expression], sign: int
) -> Callable[[Local, Expression], Series | None]:
    r"""Off the real axis the function is ``reflected(-z)`` plus ``sign`` times `\log z - \log(-z)`, which jumps."""

    def at_each_point(local: Local, z: Expression) -> Series | None:
        if local.is_large(z) or local.tends_to(z, 0):
            return series(local, z)
        if local.interval.is_real(z) or not local.is_towards_negative_axis(z):
            return None
        return local.sum(reflected(-z), local.product(sign, local.log(z)), local.product(-sign, local.log(-z)))

    return at_each_point


def _rewritten(name: str) -> Callable[..., Series | None]:
    """Sage cannot differentiate the function ``name``, so it is expanded as the reader rewrites it."""
    rewrite: Any = next(row.rewritten for row in ROWS if (row.name, row.arity) == (name, 2))

    def series(local: Local, a: Expression, z: Expression) -> Series | None:
        if not local.varies(a):
            return local.series(rewrite(a, z))
        is_entire = not local.varies(z) and local.oracle.known_sign(z) == 1
        return local.first_term(getattr(sage.all, name)(a, z), a) if is_entire else None

    return series


def _distance_to_pole(local: Local, z: Expression) -> int | None:
    """Return `n` if ``z`` tends to the pole `-n` of the gamma function."""
    c = local.limit(z)
    if c is None or not nonpositive_integer(c):
        return None
    limits.DEGREE.check(-ZZ(c.expand()))
    return -ZZ(c.expand())


def _stirling(z: Expression, count: int) -> Expression:
    return sum(bernoulli(2 * k) / (2 * k * (2 * k - 1)) * z ** (1 - 2 * k) for k in range(1, count + 1))


def _gamma(local: Local, z: Expression) -> Series | None:
    if local.is_large(z) and local.side(z) > 0:
        exponent = (z - HALF) * log(z, hold=True) - z + _stirling(z, local.ring.length)
        error = local.sum(1, local.order_of(z ** (-2 * local.ring.length)))
        return local.product((2 * SR(pi)).sqrt(), local.exp(exponent), error)
    n = _distance_to_pole(local, z)
    return None if n is None else local.product(gamma(z + n + 1), rising(z + n + 1, -n - 1))


def _polygamma(local: Local, m: Expression, z: Expression) -> Series | None:
    if local.is_large(z) and local.side(z) > 0 and nonpositive_integer(-m):
        w = SR.symbol("radint_large")
        terms = ((w - HALF) * log(w) - w + _stirling(w, local.ring.length)).diff(w, ZZ(m) + 1)
        return local.sum(terms.subs({w: z}), local.order_of(z ** (-2 * local.ring.length - m)))
    n = _distance_to_pole(local, z)
    if n is None or not nonpositive_integer(-m):
        return None
    return local.sum(psi(m, z + n + 1), *(factorial(m) / (-z - j) ** (m + 1) for j in range(n + 1)))


SINGULAR: dict[tuple[str, int], Callable[..., Series | None]] = {
    ("gamma", 1): _gamma,
    ("psi", 1): lambda local, z: _polygamma(local, SR(0), z),
    ("psi", 2): _polygamma,
    ("beta", 2): lambda local, a, b: local.series(gamma(a) * gamma(b) / gamma(a + b)),
    ("gamma_inc_lower", 2): _lower_gamma,
    ("gamma", 2): _rewritten("gamma"),
    ("exp_integral_e", 2): _rewritten("exp_integral_e"),
    ("erf", 1): _at_infinity(_erf),
    ("erfc", 1): _at_infinity(_erfc),
    ("erfi", 1): _at_infinity(lambda local, u: local.product(-I, _erf(local, I * u))),
    ("Ei", 1): _with_cut(_ei, lambda w: -exp_integral_e1(w), 1),
    ("log_integral", 1): lambda local, u: _at_both(_ei)(local, log(u, hold=True)),
    ("exp_integral_e1", 1): _with_cut(_e1, lambda w: -Ei(w), -1),
    ("sin_integral", 1): _at_both(lambda local, z: _sine_integral(local, z, I)),
    ("sinh_integral", 1): _at_both(lambda local, z: _sine_integral(local, z, 1)),
    ("cos_integral", 1): _with_cut(lambda local, z: _cosine_integral(local, z, I), cos_integral, 1),
    ("cosh_integral", 1): _with_cut(lambda local, z: _cosine_integral(local, z, 1), cosh_integral, 1),
}
