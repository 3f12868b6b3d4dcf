r"""
The names of functions and constants that the parser knows: Sage's, Maxima's, Mathematica's, and those of Rubi's files.
"""

from collections.abc import Callable
from typing import Any, NamedTuple

import sage.all
from sage.all import QQ, I, e, euler_gamma, golden_ratio, pi
from sage.symbolic.function_factory import function
from sage.symbolic.operators import FDerivativeOperator

from sage_radint.comparison.functions import CIRCULAR
from sage_radint.families.hypergeometric.appell import appell_f1


class Word(NamedTuple):
    """A function, and the numbers of arguments that it takes."""

    apply: Callable[..., Any]
    arities: tuple[int, ...] = (1,)


def _words(*entries: tuple[str, Word]) -> dict[str, Word]:
    return {name: word for names, word in entries for name in names.split()}


def _sage(name: str, *arities: int) -> Word:
    return Word(getattr(sage.all, name), arities or (1,))


#: The functions whose names are never symbols, in lower case.
FUNCTIONS = _words(
    *((name, _sage(name)) for name in (*CIRCULAR, "exp", "sqrt", "erf", "erfc", "erfi", "dilog")),
    *((f"arc{name} a{name} ar{name}", _sage("arc" + name)) for name in CIRCULAR),
    ("sgn sign signum", _sage("sgn")),
    ("log", _sage("log", 1, 2)),
    ("ln", _sage("log")),
    ("log10", Word(lambda u: sage.all.log(u, 10))),
    ("log2", Word(lambda u: sage.all.log(u, 2))),
    ("abs", Word(abs)),
    ("cbrt", Word(lambda u: u ** QQ((1, 3)))),
    ("real_nth_root", _sage("real_nth_root", 2)),
    ("lambert_w lambertw productlog", _sage("lambert_w", 1, 2)),
)


def _exponential_integral(*arguments: Any) -> Any:
    return sage.all.Ei(*arguments) if len(arguments) == 1 else sage.all.exp_integral_e(*arguments)


def _gamma(*arguments: Any) -> Any:
    """Sage would turn ``gamma(0, z)`` into ``-Ei(-z)``, which differs from it off the positive axis."""
    if len(arguments) == 2 and arguments[0].is_trivial_zero():
        return sage.all.exp_integral_e1(arguments[1])
    return sage.all.gamma(*arguments)


def _zeta(*arguments: Any) -> Any:
    return sage.all.zeta(*arguments) if len(arguments) == 1 else sage.all.hurwitz_zeta(*arguments)


def _polygamma(*arguments: Any) -> Any:
    """Sage's ``psi`` takes orders below `-1` for poles, and `-1` for ``log(gamma(z))``, which has other cuts."""
    if len(arguments) == 2 and arguments[0].is_trivially_equal(-1):
        return sage.all.log_gamma(arguments[1])
    if len(arguments) == 2 and arguments[0].is_numeric() and arguments[0] < -1:
        return sage.all.psi(*arguments, hold=True)
    return sage.all.psi(*arguments)


def _elliptic_e(*arguments: Any) -> Any:
    return sage.all.elliptic_ec(*arguments) if len(arguments) == 1 else sage.all.elliptic_e(*arguments)


def _elliptic_pi(n: Any, *arguments: Any) -> Any:
    return sage.all.elliptic_pi(n, pi / 2, *arguments) if len(arguments) == 1 else sage.all.elliptic_pi(n, *arguments)


#: The functions that are known when a bracket follows, in lower case. Some of these names are symbols otherwise.
SPECIAL = _words(
    ("ei expintegralei expintegral_ei", Word(_exponential_integral, (1, 2))),
    ("exp_integral_e expintegrale expintegral_e", _sage("exp_integral_e", 2)),
    ("exp_integral_e1 expintegral_e1", _sage("exp_integral_e1")),
    ("li log_integral logintegral expintegral_li", _sage("log_integral")),
    ("si sin_integral sinintegral expintegral_si", _sage("sin_integral")),
    ("ci cos_integral cosintegral expintegral_ci", _sage("cos_integral")),
    ("shi sinh_integral sinhintegral expintegral_shi", _sage("sinh_integral")),
    ("chi cosh_integral coshintegral expintegral_chi", _sage("cosh_integral")),
    ("fresnels fresnel_s fresnel_sin", _sage("fresnel_sin")),
    ("fresnelc fresnel_c fresnel_cos", _sage("fresnel_cos")),
    ("gamma gamma_inc gamma_incomplete", Word(_gamma, (1, 2))),
    ("gamma_inc_lower gamma_incomplete_lower", _sage("gamma_inc_lower", 2)),
    ("lngamma loggamma log_gamma", _sage("log_gamma")),
    ("factorial", _sage("factorial")),
    ("beta", _sage("beta", 2)),
    ("psi polygamma", Word(_polygamma, (1, 2))),
    ("zeta hurwitz_zeta hurwitzzeta", Word(_zeta, (1, 2))),
    ("polylog", _sage("polylog", 2)),
    ("elliptic_f ellipticf", _sage("elliptic_f", 2)),
    ("elliptic_e elliptice", Word(_elliptic_e, (1, 2))),
    ("elliptic_pi ellipticpi", Word(_elliptic_pi, (2, 3))),
    ("elliptic_kc elliptick", _sage("elliptic_kc")),
    ("elliptic_ec", _sage("elliptic_ec")),
    ("hypergeometric hypergeometricpfq", _sage("hypergeometric", 3)),
    ("hypergeometric2f1", Word(lambda a, b, c, z: sage.all.hypergeometric([a, b], [c], z), (4,))),
    ("hypergeometric1f1", Word(lambda a, b, z: sage.all.hypergeometric([a], [b], z), (3,))),
    ("appell_f1 appellf1", Word(appell_f1, (6,))),
    *((f"bessel_{kind} bessel{kind}", _sage(f"bessel_{kind.upper()}", 2)) for kind in "jyik"),
    *((f"airy_{kind} airy{kind}", _sage(f"airy_{kind}")) for kind in ("ai", "bi")),
    ("atan2 arctan2", _sage("arctan2", 2)),
    ("floor", _sage("floor")),
    ("ceil ceiling", _sage("ceil")),
    ("max", _sage("max_symbolic", 2)),
    ("min", _sage("min_symbolic", 2)),
    ("heaviside", _sage("heaviside")),
    ("unit_step", _sage("unit_step")),
    ("expand", Word(lambda u: u)),
)

CONSTANTS = {"%e": e, "%pi": pi, "%i": I, "pi": pi, "Pi": pi, "golden_ratio": golden_ratio, "%phi": golden_ratio}
CONSTANTS |= dict.fromkeys(["%gamma", "euler_gamma", "EulerGamma"], euler_gamma)

#: The constants that are parameters in Maxima's syntax.
LETTER_CONSTANTS = {"e": e, "E": e, "i": I, "I": I}


def formal_derivative(name: str, order: Any, argument: Any) -> Any:
    r"""
    Return a derivative of the formal function ``name``, at ``argument``.

    Sage has none of negative or symbolic order, so those are one more formal function, ``D_name(order, argument)``.

    EXAMPLES::

        sage: from sage_radint.comparison.vocabulary import formal_derivative
        sage: formal_derivative("f", SR(2), x^2), formal_derivative("f", SR(-1), x)
        (D[0, 0](f)(x^2), D_f(-1, x))
    """
    if not (order.is_numeric() and order.is_integer() and 0 <= order.pyobject() <= 100):
        return function(f"D_{name}")(order, argument)
    if order.is_trivial_zero():
        return function(name)(argument)
    return FDerivativeOperator(function(name), [0] * int(order))(argument)
