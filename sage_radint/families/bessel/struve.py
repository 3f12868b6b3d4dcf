r"""
Struve's functions in ball arithmetic, which Arb lacks.

The power series serves until it has cancelled half the bits. Beyond, `H_\nu` is `Y_\nu` plus the function
`\mathbf K_\nu(z) = \frac{2 (z/2)^\nu}{\sqrt\pi\,\Gamma(\nu + 1/2)} \int_0^\infty e^{-zt} (1 + t^2)^{\nu - 1/2} dt`,
which does not oscillate, and `L_\nu` is `I_\nu` plus a function that is exponentially smaller.
"""

from typing import Any

from sage.all import Expression, gamma, pi, struve_L
from sage.symbolic.function import BuiltinFunction

from sage_radint.expressions.balls import Ball
from sage_radint.expressions.terms import HALF

#: The function `\mathbf K_\nu(z)`. No answer holds it.
struve_K = BuiltinFunction("radint_struve_K", nargs=2)


def struve_ball(nu: Ball, z: Ball, sign: int) -> Ball:
    r"""
    Return `H_\nu(z)` if ``sign`` is -1, and `L_\nu(z)` if it is 1.

    EXAMPLES::

        sage: from sage_radint.families.bessel.struve import struve_ball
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

        sage: from sage_radint.families.bessel.struve import struve_k_ball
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
        raise ValueError("cannot differentiate struve_L in the first parameter")
    return (function(nu - 1, z) + function(nu + 1, z) + (z / 2) ** nu / (pi**HALF * gamma(nu + 3 * HALF))) / 2


# In Sage's own derivative the higher order has the wrong sign.
type(struve_L)._derivative_ = _derivative
