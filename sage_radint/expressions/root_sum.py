r"""
The symbolic function ``root_sum(p, body, z)``: the sum of ``body`` over the roots ``z`` of ``p``.

The symbol ``z`` is bound, and a root counts as often as its multiplicity. Both ``p`` and ``body`` may hold other
variables. If neither does, the sum is a number. Sage treats an expression as one only if no symbol at all occurs in
it, so ``z`` then gives way to a *placeholder*, which prints as a symbol but is none.
"""

from collections.abc import Callable
from contextlib import suppress
from functools import lru_cache
from itertools import count
from typing import Any

from sage.all import (
    QQ,
    SR,
    ComplexField,
    ComplexIntervalField,
    Integer,
    QQbar,
    elliptic_e,
    elliptic_ec,
    elliptic_f,
    elliptic_kc,
    elliptic_pi,
    fast_callable,
    latex,
    pari,
)
from sage.rings import abc
from sage.structure.element import parent
from sage.symbolic.expression import Expression
from sage.symbolic.expression_conversions import FastCallableConverter
from sage.symbolic.function import BuiltinFunction

from sage_radint.control.errors import Undecided
from sage_radint.expressions.balls import is_finite
from sage_radint.expressions.floats import rounded
from sage_radint.expressions.formula import Formula, UnsupportedFunction, ball_field, polynomial_roots
from sage_radint.expressions.region import unused_symbol
from sage_radint.expressions.terms import operation, subexpressions

_GUARD_BITS = 32


class _Placeholder(BuiltinFunction):
    """The bound variable of a sum that is a number. Its argument tells those of nested sums apart."""

    def __init__(self) -> None:
        super().__init__("root_sum_variable", nargs=1, evalf_params_first=False)

    def _eval_(self, index: Any) -> None:
        if not isinstance(SR(index).pyobject(), (int, Integer)):
            raise TypeError("the bound variable of a root sum has no value")

    def _print_(self, index: Any) -> str:
        return "z" if str(index) == "0" else f"z{index}"

    def _print_latex_(self, index: Any) -> str:
        return "z" if str(index) == "0" else f"z_{{{index}}}"


class RootSum(BuiltinFunction):
    r"""
    The sum of ``body`` over the roots ``z`` of the polynomial ``p``, written ``root_sum(p, body, z)``.

    EXAMPLES::

        sage: from sage_radint import root_sum
        sage: x, z = var("x z")
        sage: F = root_sum(z^3 + z + 1, z*log(x - z), z); F
        root_sum(z^3 + z + 1, z*log(x - z), z)
        sage: F.diff(x)
        root_sum(z^3 + z + 1, z/(x - z), z)
        sage: F.diff(x)(x=1).n(digits=30)
        -1.66666666666666666666666666667
        sage: latex(F)
        \left(\sum_{z \,:\, z^{3} + z + 1 = 0} z \log\left(x - z\right)\right)
        sage: F._sympy_()
        RootSum(z**3 + z + 1, Lambda(z, z*log(x - z)))
        sage: plot(F, (x, 0, 2))
        Graphics object consisting of 1 graphics primitive

    Substitution leaves the bound variable alone::

        sage: F(x=z)
        root_sum(z1^3 + z1 + 1, z1*log(z - z1), z1)

    A sum with no free variable is a number like any other::

        sage: v = F(x=1); v.variables(), bool(v > 2), floor(100*v), RBF(v)
        ((), True, 229, [2.29288297312188 +/- ...])
    """

    def __init__(self) -> None:
        super().__init__("root_sum", nargs=3, evalf_params_first=False)

    # Sage makes a ball of a function's value by calling the function on balls of its ``_method_arguments``.

    def _method_arguments(self, *operands: Any) -> list[Any]:
        return [_Number(*operands)]

    def __call__(self, *arguments: Any, **options: Any) -> Any:
        if len(arguments) == 1 and isinstance(parent(arguments[0]), abc.ComplexBallField):
            return arguments[0]
        return super().__call__(*arguments, **options)

    def operands(self, total: Expression) -> tuple[Expression, Expression, Expression]:
        r"""
        Return ``p``, ``body`` and ``z`` of the root sum ``total``, with a symbol for ``z`` even if the sum is a number.

        EXAMPLES::

            sage: from sage_radint import root_sum
            sage: p, body, z = root_sum.operands(root_sum(x^3 + x + 1, exp(x), x))
            sage: p.diff(z)
            3*z^2 + 1
        """
        return _with_symbol(*total.operands())

    def expand(self, expression: Expression) -> Expression:
        r"""
        Return ``expression`` with each root sum in it written out term by term.

        Roots are written in radicals where Sage finds such a form, and otherwise as elements of ``QQbar``.
        If ``p`` has parameters and no solution in radicals is found, this raises ``ValueError``.

        EXAMPLES::

            sage: from sage_radint import root_sum
            sage: x, z = var("x z")
            sage: root_sum.expand(x + root_sum(z^2 - 2, z*log(x - z), z))
            -sqrt(2)*log(x + sqrt(2)) + sqrt(2)*log(x - sqrt(2)) + x
        """
        expression = SR(expression)
        if not expression.has(_ANY_ROOT_SUM):
            return expression
        operands = [self.expand(operand) for operand in expression.operands()]
        if not isinstance(expression.operator(), RootSum):
            return expression.operator()(*operands)
        p, body, z = _with_symbol(*operands)
        return SR(sum(multiplicity * body.subs({z: root}) for root, multiplicity in _exact_roots(p, z)))

    def _eval_(self, p: Any, body: Any, z: Any) -> Expression | None:
        p, body = SR(p), SR(body)
        if body.is_trivial_zero():
            return SR.zero()
        if _is_placeholder(z):
            return self(*_with_symbol(p, body, z)) if p.variables() or body.variables() else None
        if not (isinstance(z, Expression) and z.is_symbol()):
            raise TypeError(f"the third argument of root_sum must be a variable, not {z}")
        if not p.is_polynomial(z):
            raise ValueError(f"the first argument of root_sum must be a polynomial in {z}, not {p}")
        return None if _free_variables(p, body, z) else _with_placeholder(p, body, z)

    def _subs_(self, substitution: Any, options: int, p: Expression, body: Expression, z: Expression) -> Expression:
        p, body, z = _with_symbol(p, body, z)
        with SR.temp_var() as hidden:
            hiding = {z: hidden}
            p, body = (_held(SR(part), lambda e: substitution.apply_to(e.subs(hiding), options)) for part in (p, body))
            if p.has(z) or body.has(z):
                z = unused_symbol(p, body, stem=str(z))
            return self(_held_subs(p, hidden, z), _held_subs(body, hidden, z), z)

    def _tderivative_(self, p: Expression, body: Expression, z: Expression, diff_param: Expression) -> Expression:
        if diff_param.is_trivially_equal(z):
            return SR.zero()
        p, body = SR(p), SR(body)
        derivative = body.diff(diff_param)
        if p.has(diff_param):  # The roots move too.
            derivative -= body.diff(z) * p.diff(diff_param) / p.diff(z)
        return self(p, derivative, z)

    def _evalf_(self, p: Any, body: Any, z: Expression, parent: Any = None, algorithm: Any = None) -> Any:
        p, body, z = _with_symbol(p, body, z)
        if _free_variables(p, body, z):  # The quadrature of a held integral is to see only its own variable.
            return _with_placeholder(p, body, z)
        bits = parent.precision() if hasattr(parent, "precision") else 53
        if isinstance(parent, (abc.RealIntervalField, abc.ComplexIntervalField)):
            enclosure = _Number(p, body, z)._complex_mpfi_(ComplexIntervalField(bits))
            return enclosure.real() if enclosure.imag().is_zero() else enclosure
        value = _value(p, body, z, bits)
        if parent in (float, complex):
            return complex(value) if value.imag() else parent(value.real())
        if value.imag() or parent is None:
            return ComplexField(bits)(value)
        return parent(value.real())

    def _print_latex_(self, p: Expression, body: Expression, z: Expression) -> str:
        term = latex(body)
        if getattr(SR(body).operator(), "__name__", "") == "add_vararg":
            term = rf"\left({term}\right)"
        return rf"\left(\sum_{{{latex(z)} \,:\, {latex(p)} = 0}} {term}\right)"

    def _sympy_(self, p: Expression, body: Expression, z: Expression) -> Any:
        import sympy

        from sage_radint.expressions import root_sum_sympy

        p, body, z = (part._sympy_() for part in _with_symbol(p, body, z))
        return root_sum_sympy.SympyRootSum(p, sympy.Lambda(z, body), z, auto=False)


class _Number:
    """A root sum, as Sage's intervals and balls can convert it."""

    def __init__(self, *operands: Any) -> None:
        self.operands = operands

    def _complex_mpfi_(self, field: Any) -> Any:
        """Return an enclosure. An imaginary part that is still 0 at twice the precision is taken for 0."""
        formula, bits = Formula(None, root_sum(*self.operands, hold=True)), field.precision()
        if formula.parameters:
            raise TypeError("cannot evaluate a root sum with free variables numerically")
        for factor in (2, 4, 8):
            ball = formula.value({}, factor * (bits + _GUARD_BITS))
            if ball.accuracy() >= 2 * bits:
                break
        is_real = ball.imag().contains_zero() and ball.imag().rad() < QQ(2) ** (-2 * bits) * max(1, ball.abs().mid())
        return field(ball.real() if is_real else ball)


def _is_placeholder(z: Any) -> bool:
    return isinstance(z, Expression) and isinstance(z.operator(), _Placeholder)


def _with_placeholder(p: Expression, body: Expression, z: Expression) -> Expression:
    placeholder = next(u for u in map(_placeholder, count()) if not p.has(u) and not body.has(u))
    return root_sum(p.subs({z: placeholder}), _held_subs(body, z, placeholder), placeholder, hold=True)


_ELLIPTIC = (elliptic_f, elliptic_e, elliptic_pi, elliptic_kc, elliptic_ec)


def _held_subs(body: Expression, z: Expression, image: Expression) -> Expression:
    return _held(body, lambda e: e.subs({z: image}))


def _held(body: Expression, substitute: Callable[[Expression], Expression]) -> Expression:
    """Substitute without building an elliptic integral anew, which would ask Maxima if an argument is zero."""
    if operation(body) == "root_sum" or not any(part.operator() in _ELLIPTIC for part in subexpressions(body)):
        return substitute(body)
    function, operands = body.operator(), [_held(operand, substitute) for operand in body.operands()]
    return function(*operands, hold=True) if isinstance(function, BuiltinFunction) else function(*operands)


def _with_symbol(p: Any, body: Any, z: Expression) -> tuple[Expression, Expression, Expression]:
    """Return the operands of a sum, with a symbol in place of a placeholder."""
    p, body = SR(p), SR(body)
    if not _is_placeholder(z):
        return p, body, z
    symbol = unused_symbol(p, body, stem=str(z))
    return p.subs({z: symbol}), _held_subs(body, z, symbol), symbol


def _free_variables(p: Expression, body: Expression, z: Expression) -> list[Expression]:
    """The variables that neither this sum nor one inside it binds."""
    bound = {str(z)} | {str(inner.operands()[2]) for inner in body.find(_ANY_ROOT_SUM)}
    variables = {str(v): v for part in (p, body) for v in part.variables()}
    return [variables[name] for name in sorted(variables.keys() - bound)]


def _coefficients(p: Expression, z: Expression) -> list[Expression]:
    return [SR(c) for c in p.expand().list(z)]


@lru_cache(maxsize=64)
def _numerical_roots(coefficients: tuple[Any, ...], bits: int) -> list[Any]:
    """Real roots get no imaginary part, so that noise picks no side of a cut."""
    # PARI is kept for multiple roots, since older releases crash if it runs inside Sage's quadrature.
    balls = polynomial_roots([ball_field(bits)(c) for c in coefficients])
    if all(map(is_finite, balls)):
        return [ComplexField(bits)(ball.mid()) for ball in balls]
    polynomial = pari([c if c.imag() else c.real() for c in coefficients]).Polrev()
    return [ComplexField(bits)(root) for root in polynomial.polroots(precision=bits)]


def _evaluator(p: Expression, body: Expression, z: Expression, free: list[Expression], bits: int) -> Callable[..., Any]:
    """Compile the sum into a function of the variables ``free``, in floating point of ``bits`` bits."""
    field = ComplexField(bits)
    coefficients = [fast_callable(c, vars=[z, *free], domain=field) for c in _coefficients(p, z)]
    term = fast_callable(body, vars=[z, *free], domain=field)

    def evaluate(*values: Any) -> Any:
        point = [field(value) for value in values]
        roots = _numerical_roots(tuple(field(c(0, *point)) for c in coefficients), bits)
        terms = [field(term(root, *point)) for root in roots]
        total = field(sum(terms))
        noise = field(sum(map(abs, terms))).real() >> (bits - _GUARD_BITS // 2)
        return field(*(part if abs(part) > noise else 0 for part in total))

    return evaluate


def _value(p: Expression, body: Expression, z: Expression, bits: int) -> Any:
    """Return the sum to so many ``bits``. Balls come first, since mpmath takes seconds for some elliptic integrals."""
    working = bits + _GUARD_BITS
    with suppress(Undecided, UnsupportedFunction):
        ball = Formula(None, root_sum(p, body, z, hold=True)).value({}, working)
        if ball.accuracy() >= bits:
            return ComplexField(working)(rounded(ball, working))
    value = _evaluator(p, body, z, [], working)()
    for _ in range(4):  # Cancellation shows as a disagreement between two precisions.
        working *= 2
        previous, value = value, _evaluator(p, body, z, [], working)()
        if abs(value - previous) <= abs(value) >> bits:
            break
    return value


def _exact_roots(p: Expression, z: Expression) -> list[tuple[Expression, int]]:
    coefficients = _coefficients(p, z)
    roots = []
    if len(p.variables()) > 1 or len(coefficients) <= 5:
        with suppress(RuntimeError):  # "no explicit roots found"
            roots = p.roots(z)
    if sum(multiplicity for _, multiplicity in roots) == len(coefficients) - 1:
        return roots
    try:
        polynomial = QQbar["z"]([QQ(c) if c.is_numeric() and not c.is_exact() else c for c in coefficients])
    except (TypeError, ValueError, NotImplementedError):
        raise ValueError(f"found no closed form for the roots {z} of {p}") from None
    return [(SR(root.radical_expression()), multiplicity) for root, multiplicity in polynomial.roots()]


def _extend_fast_callable() -> None:
    """
    Let ``fast_callable``, and with it ``plot``, compile a root sum, or a single root of a polynomial.

    Sage offers a function no way to bind a variable there, so its converter is wrapped. Every other function is
    compiled as before.
    """
    compile_other = FastCallableConverter.composition

    def composition(converter: Any, expression: Expression, function: Any) -> Any:
        if str(function) == "complex_root_of" and len(expression.variables()) == 1:
            return converter.etb.constant(expression)
        if not isinstance(function, RootSum):
            return compile_other(converter, expression, function)
        p, body, z = function.operands(expression)
        free = _free_variables(p, body, z)
        evaluator = lru_cache(maxsize=4)(lambda bits: _evaluator(p, body, z, free, bits + _GUARD_BITS))

        def value(*point: Any) -> Any:
            if not point or isinstance(point[0], Expression):
                return expression.subs(dict(zip(free, point, strict=True)))
            total = evaluator(point[0].prec() if hasattr(point[0], "prec") else 53)(*point)
            return total if total.imag() else total.real()

        return converter.etb.call(value, *free) if free else converter.etb.constant(expression)

    FastCallableConverter.composition = composition


_placeholder, root_sum = _Placeholder(), RootSum()
_ANY_ROOT_SUM = root_sum(SR.wild(0), SR.wild(1), SR.wild(2), hold=True)
_extend_fast_callable()
