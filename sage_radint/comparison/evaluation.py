r"""
Any backend's answer in mpmath's floating point, with its derivative.

Other systems answer with far more functions than this package knows in ball arithmetic, and with some that Sage cannot
evaluate or differentiate. Derivatives are carried along with the values, so they do not depend on Sage's ``diff``.
"""

import operator
from collections.abc import Callable, Collection, Mapping, Sequence
from random import Random
from typing import Any, TypeAlias

from mpmath import mp
from mpmath.libmp import NoConvergence
from sage.all import QQ, SR, ComplexBallField, ComplexField, Expression
from sage.symbolic.operators import FDerivativeOperator

from sage_radint.comparison.functions import FUNCTIONS, NOT_ANALYTIC, SLOPES, is_formal
from sage_radint.expressions.terms import operation

#: A value and its derivative. Both are lists for a tuple of arguments.
Dual: TypeAlias = tuple[Any, Any]
Compiled: TypeAlias = Callable[[Mapping[str, Dual]], Dual]

#: How mpmath and Sage say that a function has no value at a point. A complex number in ``<`` gives a ``TypeError``.
NO_VALUE = (ArithmeticError, ValueError, NoConvergence, TypeError, NotImplementedError)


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
        op, name = e.operator(), _name(e)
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
            if _name(operands[2]) != "weierstrassPInverse" or str(operands[2].operands()[:2]) != str(operands[:2]):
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
            return _by_slope(*SLOPES[name])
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


def _name(e: Expression) -> str:
    return "tuple" if e.operator() is tuple else operation(e)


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
    values: dict[int, Dual] = {}

    def evaluate(point: Mapping[str, Dual]) -> Dual:
        if mp.prec not in values:
            values[mp.prec] = number(e), 0
        return values[mp.prec]

    return evaluate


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
    "tuple": lambda values, slopes: (values, slopes),
}


def _by_slope(varying: int, slope: Callable[..., Any]) -> Callable[[list[Any], list[Any]], Dual]:
    return lambda values, slopes: (mp.mpf(1301) / 1009, slope(*values) * slopes[varying])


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
