r"""
Any backend's answer in mpmath's floating point, with its derivative.

Other systems answer with far more functions than this package knows in ball arithmetic, and with some that Sage cannot
evaluate or differentiate. Derivatives are carried along with the values, so they do not depend on Sage's ``diff``.
Functions are listed by the names that Sage prints. One that is not listed is evaluated by Sage, if it can be.
"""

import operator
from collections.abc import Callable, Collection, Mapping, Sequence
from functools import cache
from random import Random
from typing import Any, TypeAlias

from mpmath import mp
from mpmath.libmp import NoConvergence
from sage.all import QQ, SR, ComplexBallField, ComplexField, Expression
from sage.symbolic.operators import FDerivativeOperator

from sage_radint.expressions.terms import operation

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
#: A value and its derivative. Both are lists for a tuple of arguments.
Dual: TypeAlias = tuple[Any, Any]
Compiled: TypeAlias = Callable[[Mapping[str, Dual]], Dual]

#: How mpmath and Sage say that a function has no value at a point. A complex number in ``<`` gives a ``TypeError``.
NO_VALUE = (ArithmeticError, ValueError, NoConvergence, TypeError, NotImplementedError)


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

        sage: from sage_radint.comparison.evaluation import is_formal
        sage: is_formal(function("g")), is_formal(erf)
        (True, False)
    """
    return type(function).__name__ == "NewSymbolicFunction"


class UnknownFunction(Exception):
    """The expression holds a function to which no value can be given."""


class Evaluator:
    r"""
    An expression, compiled. A point maps each name to a value and a derivative, at mpmath's working precision.

    Each function named in ``formal`` stands for one generic analytic function. If the expression is an antiderivative
    in ``x``, a function that is known by its derivative gets an arbitrary value, on which a right answer's derivative
    does not depend.

    EXAMPLES::

        sage: from sage_radint.comparison.evaluation import Evaluator, number
        sage: value, slope = Evaluator(erf(x) + x*exp_polar(2*I*pi))({"x": (number(SR(0)), 1r)})
        sage: float(value), round(float(slope), 4)
        (0.0, 2.1284)
    """

    def __init__(self, expression: Expression, formal: Collection[str] = (), x: Expression | None = None) -> None:
        self.formal, self.x, self.is_analytic, self.has_floats = formal, x, True, False
        self._evaluate = self._compiled(expression)

    def __call__(self, point: Mapping[str, Dual]) -> Dual:
        return self._evaluate(point)

    def _compiled(self, e: Expression) -> Compiled:
        op, name = e.operator(), operation(e)
        if e.is_symbol():
            return operator.itemgetter(str(e))
        if op is None or name == "complex_root_of":
            self.has_floats |= e.is_numeric() and not e.is_exact()
            return _constant(e)
        if name == "cases":
            return self._cases(e.operands()[0].operands())
        if name == "root_sum":
            return self._root_sum(*e.operands())
        self.is_analytic &= name not in NOT_ANALYTIC
        operands = e.operands()
        if name == "weierstrassZeta":
            if operation(operands[2]) != "weierstrassPInverse" or str(operands[2].operands()[:2]) != str(operands[:2]):
                raise UnknownFunction(name)
            operands = operands[2].operands()
        parts, rule = [self._compiled(operand) for operand in operands], self._rule(e, name)

        def evaluate(point: Mapping[str, Dual]) -> Dual:
            duals = [part(point) for part in parts]
            value, slope = rule([u for u, _ in duals], [du for _, du in duals])
            return _tidy(value), _tidy(slope)

        return evaluate

    def _rule(self, e: Expression, name: str) -> Callable[[list[Any], list[Any]], Dual]:
        op = e.operator()
        if name in _ARITHMETIC:
            return _ARITHMETIC[name]
        if name in SLOPES and self._varies_only_in(SLOPES[name][0], e):
            varying, slope = SLOPES[name]
            return lambda values, slopes: (mp.mpf(1301) / 1009, slope(*values) * slopes[varying])
        if name in ("dilog", "polylog"):
            return _by_differences(_polylog)
        if name in FUNCTIONS:
            return _by_differences(FUNCTIONS[name])
        if isinstance(op, FDerivativeOperator) and str(op.function()) in self.formal:
            return _by_differences(_generic(str(op.function()), op.parameter_set()))
        if name in self.formal:
            return _by_differences(_generic(name, ()))
        if is_formal(op) or isinstance(op, FDerivativeOperator) or not callable(op):
            raise UnknownFunction(name)
        return _by_differences(lambda *values: number(SR(op(*map(_in_sage, values)))))

    def _varies_only_in(self, varying: int, e: Expression) -> bool:
        return self.x is not None and [k for k, operand in enumerate(e.operands()) if operand.has(self.x)] == [varying]

    def _cases(self, pairs: Sequence[Expression]) -> Compiled:
        branches = [(self._condition(pair.operands()[0]), self._compiled(pair.operands()[1])) for pair in pairs]

        def evaluate(point: Mapping[str, Dual]) -> Dual:
            return next((body(point) for holds, body in branches if holds(point)), (mp.nan, mp.nan))

        return evaluate

    def _condition(self, relation: Expression) -> Callable[[Mapping[str, Dual]], bool]:
        if not relation.is_relational():
            return lambda point: not relation.is_trivial_zero()
        left, right, compare = self._compiled(relation.lhs()), self._compiled(relation.rhs()), relation.operator()
        return lambda point: bool(compare(left(point)[0], right(point)[0]))

    def _root_sum(self, p: Expression, body: Expression, z: Expression) -> Compiled:
        coefficients, term = [self._compiled(SR(c)) for c in p.expand().list(z)], self._compiled(body)

        def evaluate(point: Mapping[str, Dual]) -> Dual:
            polynomial = ComplexField(mp.prec)["z"]([_in_sage(c(point)[0]) for c in coefficients])
            roots = [number(SR(root)) for root, count in polynomial.roots() for _ in range(count)]
            duals = [term({**point, str(z): (root, 0)}) for root in roots]
            return _tidy(mp.fsum(u for u, _ in duals)), _tidy(mp.fsum(du for _, du in duals))

        return evaluate


def number(e: Expression) -> Any:
    r"""
    Return a constant expression at mpmath's working precision.

    EXAMPLES::

        sage: from sage_radint.comparison.evaluation import number
        sage: float(number(SR(1/4))), float(number(-SR(oo)))
        (0.25, -inf)
    """
    if e.is_infinity():
        return mp.inf if e.is_positive_infinity() else -mp.inf if e.is_negative_infinity() else mp.nan
    if e.is_numeric() and e.pyobject() in QQ and e.is_exact():
        rational = QQ(e.pyobject())
        return mp.mpf(int(rational.numerator())) / int(rational.denominator())
    z = ComplexField(mp.prec)(e.pyobject() if e.is_numeric() else e.n(mp.prec))
    return mp.nan if z.is_NaN() or z.is_infinity() else _tidy(mp.mpc(z.real().str(), z.imag().str()))


def _in_sage(z: Any) -> Any:
    return ComplexField(mp.prec)(str(mp.re(z)), str(mp.im(z)))


def _polylog(*arguments: Any) -> Any:
    """Arb's takes milliseconds where mpmath's takes seconds."""
    s, z = (ComplexBallField(2 * mp.prec)(_in_sage(u)) for u in (2, *arguments)[-2:])
    return number(SR(z.polylog(s).mid()))


def _constant(e: Expression) -> Compiled:
    at_precision = cache(lambda precision: (number(e), 0))
    return lambda point: at_precision(mp.prec)


def _tidy(z: Any) -> Any:
    """Drop rounding noise, which would otherwise pick a side of a cut."""
    if not isinstance(z, mp.mpc):
        return z
    noise = mp.ldexp(1, -3 * mp.prec // 4)
    if abs(z.imag) <= noise * abs(z.real):
        return z.real
    return mp.mpc(0, z.imag) if abs(z.real) <= noise * abs(z.imag) else z


def _product(values: list[Any], slopes: list[Any]) -> Dual:
    value, slope = values[0], slopes[0]
    for u, du in zip(values[1:], slopes[1:], strict=True):
        value, slope = value * u, slope * u + value * du
    return value, slope


def _power(values: list[Any], slopes: list[Any]) -> Dual:
    (u, n), (du, dn) = values, slopes
    value = mp.power(u, n)
    return value, value * ((n * du / u if du else 0) + (dn * mp.log(u) if dn else 0))


_ARITHMETIC: dict[str, Callable[[list[Any], list[Any]], Dual]] = {
    "+": lambda values, slopes: (mp.fsum(values), mp.fsum(slopes)),
    "*": _product,
    "^": _power,
    str(tuple): lambda values, slopes: (values, slopes),
}


def _by_differences(function: Callable[..., Any]) -> Callable[[list[Any], list[Any]], Dual]:
    """Differentiate along the path of the arguments, so that an argument on a cut stays on it."""

    def rule(values: list[Any], slopes: list[Any]) -> Dual:
        pairs = list(zip(values, slopes, strict=True))
        if any(isinstance(du, list) and any(du) for du in slopes):
            raise NotImplementedError("a tuple of arguments varies")
        scales = [min(abs(u), 1) / abs(du) for u, du in pairs if du and not isinstance(du, list)]
        if not scales:
            return function(*values), 0
        step = mp.ldexp(min(scales) or 1, -mp.prec // 3)
        right, left = (function(*(u if isinstance(u, list) else u + h * du for u, du in pairs)) for h in (step, -step))
        return function(*values), (right - left) / (2 * step)

    return rule


def _generic(name: str, orders: Sequence[int]) -> Callable[..., Any]:
    """
    Return a sum of exponentials to stand for a formal function, differentiated once in each argument of ``orders``.

    The name ``D_f`` is the derivative of ``f`` whose order is the first argument.
    """
    has_order = name.startswith("D_")

    def function(*values: Any) -> Any:
        order, arguments = (values[0], values[1:]) if has_order else (0, values)
        rng, total = Random(name.removeprefix("D_")), 0
        for _ in range(3):
            rates = [mp.mpf(rng.randint(100, 900)) / 1009 for _ in arguments]
            scale = rates[0] ** order * mp.fprod(rates[k - has_order] for k in orders)
            total += scale * mp.exp(mp.fdot(rates, arguments))
        return total

    return function
