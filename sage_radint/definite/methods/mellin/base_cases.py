r"""
The closed forms from which a series or a Mellin-Barnes integral is named, in the order in which they are preferred.

Most are functions of the table, or pairs of them, and get their parameters from their own transforms.
"""

from functools import cache, partial
from typing import NamedTuple

import sage.all as s
from sage.all import QQ, SR, Expression, exp, log, pi, sqrt
from sage.functions.gamma import gamma_inc

from sage_radint.definite.methods.mellin.contiguity import U
from sage_radint.definite.methods.mellin.factors import product_of
from sage_radint.expressions.functions import TABLE
from sage_radint.expressions.functions.elementary import ROOT_PI
from sage_radint.expressions.meijer import MeijerG
from sage_radint.expressions.terms import HALF, as_power, factors, operation
from sage_radint.families.inert import INERT

#: The parameters of a closed form.
NU, MU = SR.symbol("radint_nu"), SR.symbol("radint_mu")
_OF_ORDER = (s.bessel_J, s.bessel_Y, s.bessel_I, s.bessel_K, s.struve_H, s.struve_L)
_series, _QUARTER = MeijerG.series, QQ((1, 4))


class BaseCase(NamedTuple):
    """The ``closed_form`` of the function ``g`` for a positive argument ``U``."""

    closed_form: Expression
    g: MeijerG


def _from_rows(e: Expression) -> BaseCase:
    """Return the case of a function, or of the product of two."""
    functions = [(TABLE[operation(base), base.nops()], base) for base, k in map(as_power, factors(e)) for _ in range(k)]
    first, *others = (row.mellin(*base.operands())[0] for row, base in functions if row.mellin)
    g = product_of(first, others[0], lambda z: QQ(z / U).sign()) if others else first
    assert g is not None
    return BaseCase(e, g)


def _elementary() -> list[BaseCase]:
    half = (1 + sqrt(1 - U)) / 2
    cases = [
        (exp(-U), MeijerG.of(U**2 / 4, [0, HALF], factor=1 / ROOT_PI)),
        ((1 - U) ** -NU, _series([NU], [], U)),
        ((exp(U) - 1) / U, _series([1], [2], U)),
        (log(1 - U), _series([1, 1], [2], U, -U)),
        (s.arcsin(U) / sqrt(1 - U**2), _series([1, 1], [3 * HALF], U**2, U)),
        (s.arcsinh(U) / sqrt(1 + U**2), _series([1, 1], [3 * HALF], -(U**2), U)),
        ((1 + sqrt(1 - U)) ** (-2 * NU), _series([NU, NU + HALF], [2 * NU + 1], U, 2 ** (-2 * NU))),
        ((1 + sqrt(1 - U)) ** (1 - 2 * NU) / sqrt(1 - U), _series([NU, NU + HALF], [2 * NU], U, 2 ** (1 - 2 * NU))),
        (s.cos(2 * NU * s.arcsin(U)), _series([NU, -NU], [HALF], U**2)),
        (s.cosh(2 * NU * s.arcsinh(U)), _series([NU, -NU], [HALF], -(U**2))),
        (log(half), _series([1, 1, 3 * HALF], [2, 2], U, -U / 4)),
        (s.arcsin(U) ** 2, _series([1, 1, 1], [3 * HALF, 2], U**2, U**2)),
        (s.arcsinh(U) ** 2, _series([1, 1, 1], [3 * HALF, 2], -(U**2), U**2)),
    ]
    for odd, function in enumerate((s.cos, s.sin)):
        sign, above, factor = 1 - 2 * odd, [NU + odd, NU + HALF], (2 * NU * U) ** odd
        powers = (1 - U) ** (-2 * NU) + sign * (1 + U) ** (-2 * NU)
        cases.append((powers, _series(above, [odd + HALF], U**2, 2 * factor)))
        cases.append(
            (function(2 * NU * s.arctan(U)) * (1 + U**2) ** -NU, _series(above, [odd + HALF], -(U**2), factor))
        )
    functions = (exp, s.cos, s.sin, s.cosh, s.sinh, s.arctan, s.arctanh, s.arcsin, s.arcsinh)
    return [*(_from_rows(function(U)) for function in functions), *(BaseCase(*case) for case in cases)]


def _special() -> list[BaseCase]:
    J, Y, In, K, H, L = (partial(f, hold=True) for f in _OF_ORDER)  # Sage would ask Maxima whether U is 0.
    lower, upper, kc = INERT[s.gamma_inc_lower], INERT[gamma_inc], INERT[s.elliptic_kc]
    tricomi = s.hypergeometric_U(NU, MU, U)
    products = [s.erf(U), s.erfi(U), exp(U**2) * s.erf(U), exp(-(U**2)) * s.erfi(U), s.erfc(U), exp(U**2) * s.erfc(U)]
    products += [s.exp_integral_e1(U), exp(U) * s.exp_integral_e1(U), s.sin_integral(U), s.sinh_integral(U)]
    products += [s.cos_integral(U), s.fresnel_sin(U), s.fresnel_cos(U), kc(U), INERT[s.elliptic_ec](U)]
    products += [function(NU, U) for function in (J, In, K, Y, H, L)]
    products += [exp(sign * U) * function(NU, U) for function in (In, K) for sign in (-1, 1)]
    products += [lower(NU, U), exp(U) * lower(NU, U), upper(NU, U), exp(U) * upper(NU, U), tricomi, exp(-U) * tricomi]
    products += [f(NU, U) * f(order, U) for f in (J, In) for order in (NU, -NU, MU)]
    products += [f(NU, U) * g(order, U) for f, g in ((In, K), (K, K)) for order in (NU, MU)] + [J(NU, U) * Y(NU, U)]
    constant, cosine, modulus = s.euler_gamma + log(U), s.cos(pi * NU), (1 - sqrt(1 - U)) / 2
    h = NU / 2
    cases = [
        (constant + s.exp_integral_e1(U), _series([1, 1], [2, 2], -U, U)),
        (s.Ei(U) - constant, _series([1, 1], [2, 2], U, U)),
        (constant - s.cos_integral(U), _series([1, 1], [2, 2, 3 * HALF], -(U**2) / 4, U**2 / 4)),
        (s.cosh_integral(U) - constant, _series([1, 1], [2, 2, 3 * HALF], U**2 / 4, U**2 / 4)),
        (kc(2 * U / (1 + U)) / sqrt(1 + U), _series([_QUARTER, 3 * _QUARTER], [1], U**2, pi / 2)),
        (kc(modulus), _series([_QUARTER, _QUARTER], [1], U, pi / 2)),
        (kc(modulus) / sqrt(1 - U), _series([3 * _QUARTER, 3 * _QUARTER], [1], U, pi / 2)),
        (kc(modulus) ** 2, _series([HALF] * 3, [1, 1], U, pi**2 / 4)),
        (H(NU, U) - Y(NU, U), MeijerG.of(U**2 / 4, [h + HALF, h, -h], [HALF - h], factor=cosine / pi**2)),
        (J(NU, U) ** 2 + Y(NU, U) ** 2, MeijerG.of(U**2, [0, NU, -NU], [HALF], factor=2 * cosine / ROOT_PI**5)),
    ]
    phase = pi * U**2 / 2
    fresnel = s.fresnel_cos(U) * s.cos(phase) + s.fresnel_sin(U) * s.sin(phase)
    auxiliary = s.cos_integral(U) * s.sin(U) + (pi / 2 - s.sin_integral(U)) * s.cos(U)
    cases.append((fresnel, _series([1], [3 * _QUARTER, 5 * _QUARTER], -(phase**2) / 4, U)))
    cases.append((auxiliary, MeijerG.of(U**2 / 4, [HALF, HALF, 0], [HALF], factor=1 / (2 * ROOT_PI))))
    for odd in (0, 1):
        factor = 2 * (U / 2) ** (NU + 2 * odd) / s.gamma(NU + 1 + odd)
        below = [odd + HALF, NU / 2 + 1, (NU + 1) / 2 + odd]
        cases.append((In(NU, U) + (-1) ** odd * J(NU, U), _series([], below, U**4 / 256, factor)))
    return [*map(_from_rows, products), *(BaseCase(*case) for case in cases)]


@cache
def base_cases() -> list[BaseCase]:
    r"""
    Return all the cases.

    EXAMPLES::

        sage: from sage_radint.definite.methods.mellin.base_cases import base_cases
        sage: [case.closed_form for case in base_cases() if case.g.shape == (2, 0, 0, 0)]
        [e^(-radint_u), bessel_K(radint_nu, radint_u)]
    """
    return [*_elementary(), *_special()]
