r"""
The rows of the gamma function and its kin: the error function, the exponential integrals, and Lambert's function.

Each of those with a ``slope`` is the integral of a hyperexponential term, or of a conjugate pair of them.
"""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

from sage.all import (
    QQ,
    SR,
    Expression,
    I,
    cos,
    cosh,
    erfc,
    euler_gamma,
    exp,
    exp_integral_e1,
    factorial,
    gamma_inc_lower,
    log,
    pi,
    sin,
    sinh,
)
from sage.functions.gamma import gamma

from sage_radint.control import limits
from sage_radint.expressions.balls import Ball
from sage_radint.expressions.functions.elementary import ROOT_PI, Transforms
from sage_radint.expressions.functions.row import BranchCondition, Cut, Function, Harmonics, in_argument
from sage_radint.expressions.meijer import MeijerG
from sage_radint.expressions.terms import HALF, integer

_series, _QUARTER = MeijerG.series, QQ((1, 4))
_NEGATIVE_AXIS = Cut(0, None, is_reliable=True)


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


def _fresnel_transform(u: Expression, a: Any, factor: Expression) -> list[MeijerG]:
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
    ("fresnel_sin", 1): lambda u: _fresnel_transform(u, 3 * _QUARTER, pi * u**3 / 6),
    ("fresnel_cos", 1): lambda u: _fresnel_transform(u, _QUARTER, u),
}


def _entire(name: str, value: Callable, partial: Callable, slope: Callable, **facts: Any) -> Function:
    derivative = in_argument(0, lambda w, z: partial(z))
    return Function(name, 1, value, derivative, slope, is_single_valued=True, keeps_real=True, **facts)


def _odd(name: str, value: Callable, partial: Callable, slope: Callable, **facts: Any) -> Function:
    return _entire(name, value, partial, slope, parity=-1, sign="argument", **facts)


def _logarithmic(name: str, value: Callable, partial: Callable, slope: Callable, **facts: Any) -> Function:
    return Function(name, 1, value, in_argument(0, lambda w, z: partial(z)), slope, cut=_NEGATIVE_AXIS, **facts)


def _gaussian(square: Ball) -> Ball:
    return 2 * square.exp() / square.parent().pi().sqrt()


def _gaussian_slope(square: Expression) -> Expression:
    return 2 * exp(square) / SR(pi).sqrt()


def _erfi(z: Ball) -> Ball:
    i = z.parent()(0, 1)
    return -i * (i * z).erf()


def _fresnel(z: Ball, is_sine: bool) -> Ball:
    r"""Return `S(z)` or `C(z)`, from `C \pm i S = \frac{1 \pm i}{2} \operatorname{erf}((1 \mp i) \sqrt\pi z/2)`."""
    field = z.parent()
    plus, minus = (field(1, s) / 2 * (field(1, -s) * field.pi().sqrt() * z / 2).erf() for s in (1, -1))
    value = (plus - minus) / field(0, 2) if is_sine else (plus + minus) / 2
    return field(value.real()) if z.imag().is_zero() else value


def _phase(z: Ball) -> Ball:
    return z.parent().pi() * z * z / 2


def _fresnel_harmonics(weight: Expression) -> Callable[[int, Expression], Harmonics]:
    def harmonics(side: int, z: Expression) -> Harmonics:
        weights = {1: weight, -1: weight.conjugate()}
        terms = {k: -side * c * erfc((1 - k * I) * SR(pi).sqrt() * side * z / 2) for k, c in weights.items()}
        return Harmonics(pi * z * z / 2, terms | {0: SR(side) / 2})

    return harmonics


def _sine_integral_harmonics(side: int, z: Expression) -> Harmonics:
    terms = {k: side * k * I / 2 * exp_integral_e1(-k * I * side * z) for k in (1, -1)}
    return Harmonics(side * z, terms | {0: side * pi / 2})


def _cosine_integral_harmonics(side: int, z: Expression) -> Harmonics:
    terms = {k: -exp_integral_e1(-k * I * side * z) / 2 for k in (1, -1)}
    return Harmonics(side * z, terms | {0: (1 - side) * I * pi / 2})


def _over(numerator: Ball, z: Ball) -> Ball:
    """Return a quotient that tends to 1 at 0."""
    return z.parent().one() if z.is_zero() else numerator / z


_ERROR_FUNCTIONS = [
    _odd("erf", lambda z: z.erf(), lambda z: _gaussian(-z * z), lambda u: _gaussian_slope(-u * u)),
    _odd("erfi", _erfi, lambda z: _gaussian(z * z), lambda u: _gaussian_slope(u * u)),
    _entire(
        "erfc", lambda z: z.erfc(), lambda z: -_gaussian(-z * z), lambda u: -_gaussian_slope(-u * u), sign="positive"
    ),
    _odd(
        "fresnel_sin",
        lambda z: _fresnel(z, True),
        lambda z: _phase(z).sin(),
        lambda u: sin(pi * u * u / 2),
        harmonics=_fresnel_harmonics(SR(1 - I) / 4),
    ),
    _odd(
        "fresnel_cos",
        lambda z: _fresnel(z, False),
        lambda z: _phase(z).cos(),
        lambda u: cos(pi * u * u / 2),
        harmonics=_fresnel_harmonics(SR(1 + I) / 4),
    ),
]


def _through_e1(n: Expression, u: Expression) -> Expression:
    """Return `E_n(u)` in `E_1(u)` if ``n`` is a positive integer, and otherwise in the lower gamma function."""
    order = integer(n)
    if order is None or order <= 0:
        return u ** (n - 1) * _through_lower_gamma(1 - n, u)
    limits.DEGREE.check(order)
    polynomial = sum((factorial(order - k - 2) * (-u) ** k for k in range(order - 1)), SR(0))
    return ((-u) ** (order - 1) * exp_integral_e1(u) + polynomial * exp(-u)) / factorial(order - 1)


def _through_lower_gamma(a: Expression, u: Expression) -> Expression:
    """Return the upper gamma function in functions that Sage can differentiate."""
    order = integer(a)
    if order is not None and order <= 0:
        return u**order * _through_e1(1 - a, u)
    return gamma(a) - gamma_inc_lower(a, u)


_EXPONENTIAL_INTEGRALS = [
    # On the negative axis Ei is real: it is the mean of its values on the two sides.
    _logarithmic("Ei", lambda z: z.Ei(), lambda z: z.exp() / z, lambda u: exp(u) / u, keeps_real=True),
    _logarithmic("log_integral", lambda z: z.li(), lambda z: ~z.log(), lambda u: 1 / log(u)),
    _logarithmic("exp_integral_e1", lambda z: z.exp_integral_e(1), lambda z: -(-z).exp() / z, lambda u: -exp(-u) / u),
    _logarithmic(
        "cos_integral",
        lambda z: z.Ci(),
        lambda z: z.cos() / z,
        lambda u: cos(u) / u,
        harmonics=_cosine_integral_harmonics,
    ),
    _logarithmic("cosh_integral", lambda z: z.Chi(), lambda z: z.cosh() / z, lambda u: cosh(u) / u),
    _odd(
        "sin_integral",
        lambda z: z.Si(),
        lambda z: _over(z.sin(), z),
        lambda u: sin(u) / u,
        harmonics=_sine_integral_harmonics,
    ),
    _odd("sinh_integral", lambda z: z.Shi(), lambda z: _over(z.sinh(), z), lambda u: sinh(u) / u),
    Function(
        "exp_integral_e",
        2,
        lambda n, z: z.exp_integral_e(n),
        in_argument(1, lambda w, n, z: -z.exp_integral_e(n - 1)),
        rewritten=_through_e1,
        cut=_NEGATIVE_AXIS,
    ),
]


def _lower_gamma(a: Ball, z: Ball) -> Ball:
    if z.is_zero() and a.real() > 0:
        return z
    return z**a / a * (-z).hypergeometric([a], [a + 1])


def _beta_derivative(w: Ball, arguments: Sequence[Ball], slopes: Sequence[Ball]) -> Ball:
    (a, b), (da, db) = arguments, slopes
    return w * (a.psi() * da + b.psi() * db - (a + b).psi() * (da + db))


def _lambert_w(branch: Ball, z: Ball) -> Ball:
    if not (branch.is_exact() and branch.contains_integer()):
        return ~z.parent().zero()
    return z.lambert_w(branch.real().mid().round())


def _poles(*arguments: Expression) -> list[BranchCondition]:
    """Return where one of the ``arguments`` meets the negative axis, and where it is an integer on that axis."""
    found = [BranchCondition(u, True, is_pole=True) for u in arguments]
    for u in arguments:
        found.append(BranchCondition(sin(pi * u), unless_real=u.real_part(hold=True).sqrt(hold=True), is_pole=True))
    return found


def _logarithmic_poles(z: Expression) -> list[BranchCondition]:
    return [replace(branch, is_pole=False) for branch in _poles(z)]


def _lambert_branches(branch: Expression, z: Expression) -> list[BranchCondition]:
    point = BranchCondition(1 + exp(1) * z, True, is_continuous=True)
    return [point] if branch.is_trivial_zero() else [BranchCondition(z, True), point]


_MEROMORPHIC: dict[str, Any] = {"is_single_valued": True, "keeps_real": True, "branches": _poles}

_GAMMA_FUNCTIONS = [
    Function("gamma", 1, lambda z: z.gamma(), in_argument(0, lambda w, z: w * z.psi()), **_MEROMORPHIC),
    Function("beta", 2, lambda a, b: a.gamma() * b.gamma() * (a + b).rgamma(), _beta_derivative, **_MEROMORPHIC),
    Function(
        "log_gamma",
        1,
        lambda z: z.log_gamma(),
        in_argument(0, lambda w, z: z.psi()),
        cut=_NEGATIVE_AXIS,
        branches=_logarithmic_poles,
    ),
    Function("psi", 1, lambda z: z.psi(), in_argument(0, lambda w, z: z.psi(1)), **_MEROMORPHIC),
    Function(
        "psi",
        2,
        lambda n, z: z.psi(n),
        in_argument(1, lambda w, n, z: z.psi(n + 1)),
        is_single_valued=True,
        branches=lambda n, z: _poles(z),
    ),
    Function(
        "gamma",
        2,
        lambda a, z: a.gamma(z),
        in_argument(1, lambda w, a, z: -(z ** (a - 1)) * (-z).exp()),
        rewritten=_through_lower_gamma,
        cut=_NEGATIVE_AXIS,
    ),
    Function(
        "gamma_inc_lower",
        2,
        _lower_gamma,
        in_argument(1, lambda w, a, z: z ** (a - 1) * (-z).exp()),
        lambda a, u: u ** (a - 1) * exp(-u),
        cut=_NEGATIVE_AXIS,
    ),
    Function(
        "lambert_w",
        2,
        _lambert_w,
        in_argument(1, lambda w, branch, z: (-w).exp() / (1 + w)),
        branches=_lambert_branches,
    ),
]

ROWS = [*_ERROR_FUNCTIONS, *_EXPONENTIAL_INTEGRALS, *_GAMMA_FUNCTIONS]
ROWS = [replace(row, mellin=TRANSFORMS.get((row.name, row.arity))) for row in ROWS]
