r"""
The functions of Sage that are short formulas in those of the table. An integrand is read with the formulas.
"""

from collections.abc import Callable

from sage.all import SR, Expression, I, bessel_J, bessel_Y, gamma, hypergeometric, log_integral, pi
from sage.symbolic.function import BuiltinFunction

from sage_radint.expressions.terms import HALF, operation


def _hankel(sign: int) -> Callable[[Expression, Expression], Expression]:
    return lambda nu, z: bessel_J(nu, z, hold=True) + sign * I * bessel_Y(nu, z, hold=True)


def _spherical(function: Callable[..., Expression]) -> Callable[[Expression, Expression], Expression]:
    return lambda n, z: pi**HALF / SR(2) ** HALF * z**-HALF * function(n + HALF, z)


_DEFINITIONS: dict[str, Callable[..., Expression]] = {
    "factorial": lambda z: gamma(z + 1),
    "binomial": lambda n, k: gamma(n + 1) / (gamma(k + 1) * gamma(n - k + 1)),
    "log_integral_offset": lambda z: log_integral(z) - log_integral(2),
    "arg": lambda z: z.log(hold=True).imag_part(hold=True),
    "arctan2": lambda y, x: (x + I * y).log(hold=True).imag_part(hold=True),
    "hankel1": _hankel(1),
    "hankel2": _hankel(-1),
    "spherical_bessel_J": _spherical(lambda nu, z: bessel_J(nu, z, hold=True)),
    "spherical_bessel_Y": _spherical(lambda nu, z: bessel_Y(nu, z, hold=True)),
    "spherical_hankel1": _spherical(_hankel(1)),
    "spherical_hankel2": _spherical(_hankel(-1)),
    "legendre_P": lambda n, z: hypergeometric([-n, n + 1], [1], (1 - z) / 2),
    "laguerre": lambda n, z: hypergeometric([-n], [1], z),
}


def definition_of(e: Expression) -> Expression | None:
    r"""
    Return the formula for the outermost function of ``e``, or ``None``.

    EXAMPLES::

        sage: from sage_radint.expressions.functions.definitions import definition_of
        sage: definition_of(factorial(x)), definition_of(gamma(x))
        (gamma(x + 1), None)
    """
    formula = _DEFINITIONS.get(operation(e))
    return formula(*e.operands()) if formula and isinstance(e.operator(), BuiltinFunction) else None
