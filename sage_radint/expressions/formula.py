r"""
Symbolic expressions compiled for evaluation in ball arithmetic.

A :class:`Formula` is a list of steps, one for each distinct subexpression. Derivatives are carried along with the
values (forward mode), so they do not depend on Sage's rules for ``diff``. Nothing here starts Maxima.
"""

import operator
from collections.abc import Mapping
from functools import lru_cache
from typing import Any, NamedTuple

from sage.all import QQ, SR, ZZ, ComplexBallField, ComplexIntervalField, Expression, Integer, Rational, RealField
from sage.rings.complex_double import ComplexDoubleElement
from sage.rings.complex_mpfr import ComplexNumber
from sage.rings.real_double import RealDoubleElement
from sage.rings.real_mpfr import RealNumber
from sage.symbolic.operators import add_vararg, mul_vararg

from sage_radint.expressions.balls import Ball, rational_power, snap
from sage_radint.expressions.functions import TABLE, Function, row_of

FLOATS = (float, complex, RealNumber, RealDoubleElement, ComplexNumber, ComplexDoubleElement)
FUNCTIONS = {function.name for function in TABLE.values() if function.is_elementary}

ball_field = lru_cache(maxsize=32)(ComplexBallField)


class UnsupportedFunction(NotImplementedError):
    """The expression applies a function that is not in the table to the variable."""


class Step(NamedTuple):
    """One operation, on the results of the earlier steps ``operands``."""

    kind: str
    operands: tuple[int, ...]
    data: Any
    varies: bool
    expression: Expression


class Formula:
    r"""
    Expressions in the variable ``x``, compiled together.

    Every other symbol is a parameter. So is every subexpression free of ``x`` that has no numerical value, under
    its printed form. A float stands for a ball that is a few digits wider than its last place.

    EXAMPLES::

        sage: from sage_radint.expressions.formula import Formula
        sage: a, g = var("a"), function("g")
        sage: formula = Formula(x, g(a) * sqrt(x))
        sage: sorted(formula.parameters)
        ['g(a)']
        sage: formula.value({"x": -4, "g(a)": 3}, 53)
        6.000000000000000*I
    """

    def __init__(self, x: Expression | None, *expressions: Expression) -> None:
        self.x, self.variable = x, "" if x is None else str(x)
        self.steps: list[Step] = []
        self.parameters: set[str] = set()
        self.has_floats = self.is_real_only = False
        self._seen: dict[int, int] = {}
        self._numbers: dict[int, list[Ball]] = {}
        self._roots: dict[int, tuple[list[Ball], list[Ball]]] = {}
        self.outputs = [self.add(SR(expression)) for expression in expressions]

    def add(self, expression: Expression) -> int:
        r"""
        Compile one more expression, and return the index of its step.

        EXAMPLES::

            sage: from sage_radint.expressions.formula import Formula
            sage: formula = Formula(x, log(sin(x)))
            sage: formula.add(sin(x)), len(formula.steps)
            (1, 3)
        """
        key = hash(expression)
        index = self._seen.get(key)
        if index is not None and self.steps[index].expression.is_trivially_equal(expression):
            return index
        kind, parts, data = self._parse(expression)
        operands = tuple([self.add(part) for part in parts])
        steps = self.steps
        varies = kind == "x" or any(steps[k].varies for k in operands)
        if kind == "root_sum":
            varies = data[0].steps[-1].varies
        elif varies and isinstance(data, Function) and not data.is_analytic:
            self.is_real_only = True
        self._seen[key] = len(steps)
        steps.append(Step(kind, operands, data, varies, expression))
        return len(steps) - 1

    def _parse(self, expression: Expression) -> tuple[str, list[Expression], Any]:
        op = expression.operator()
        if op is None:
            if expression.is_symbol():
                name = str(expression)
                return ("x", [], name) if name == self.variable else self._parameter(name)
            number = expression.pyobject() if expression.is_numeric() else expression
            self.has_floats |= isinstance(number, FLOATS)
            return "number", [], number
        parts = expression.operands()
        if op is tuple:
            return "tuple", [SR(part) for part in parts], None
        if op is mul_vararg or op is add_vararg:
            return "*" if op is mul_vararg else "+", parts, None
        if op is operator.pow:
            exponent = parts[1].pyobject() if parts[1].is_numeric() else None
            if isinstance(exponent, (float, RealNumber, RealDoubleElement)):
                self.has_floats, exponent = True, RealField(53)(exponent).simplest_rational()
            if not isinstance(exponent, (int, Integer, Rational)):
                return "^", parts, None
            return ("^n", parts[:1], ZZ(exponent)) if exponent in ZZ else ("^r", parts[:1], exponent)
        name = str(op)
        if function := row_of(expression):
            return name, parts, function
        if name == "root_sum":
            return self._parse_root_sum(*parts)
        if self.x is not None and expression.has(self.x):
            raise UnsupportedFunction(name)
        if not expression.variables() and _has_value(expression):
            return "number", [], expression
        return self._parameter(str(expression))

    def _parameter(self, name: str) -> tuple[str, list[Expression], str]:
        self.parameters.add(name)
        return "parameter", [], name

    def _parse_root_sum(self, p: Expression, body: Expression, z: Expression) -> tuple[str, list[Expression], Any]:
        term = Formula(self.x, body)
        self.parameters |= term.parameters - {str(z)}
        self.has_floats |= term.has_floats
        self.is_real_only |= term.is_real_only
        return "root_sum", [SR(c) for c in p.expand().list(z)], (term, str(z))

    def value(self, point: Mapping[str, Any], precision: int) -> Ball:
        r"""
        Return the value of the first expression at ``point``, which maps names to numbers.

        EXAMPLES::

            sage: from sage_radint.expressions.formula import Formula
            sage: Formula(x, 1/x).value({"x": 0}, 53)
            nan
        """
        return self.evaluate(point, precision)[0][self.outputs[0]]

    def evaluate(
        self, point: Mapping[str, Any], precision: int, slopes: int = -1, stand_ins: bool = False
    ) -> tuple[list[Ball], list[Ball]]:
        r"""
        Return the values of all steps at ``point``, and the derivatives of the steps up to the index ``slopes``.

        With ``stand_ins``, a function of the variable whose row allows it takes an arbitrary value.

        EXAMPLES::

            sage: from sage_radint.expressions.formula import Formula
            sage: values, slopes = Formula(x, x^3).evaluate({"x": 2}, 53, slopes=1)
            sage: values[1], slopes[1]
            (8.000000000000000, 12.00000000000000)
        """
        field = ball_field(precision)
        zero, bits = field.zero(), 20 if self.has_floats else precision // 2
        values, derivatives = self._constants(precision), [zero] * (slopes + 1)
        for index, (kind, operands, data, varies, _) in enumerate(self.steps):
            if kind == "number":
                continue
            wanted = varies and index <= slopes
            if kind == "*":
                w, dw = values[operands[0]], derivatives[operands[0]] if wanted else zero
                for k in operands[1:]:
                    if wanted:
                        if dw is not zero:
                            dw = dw * values[k]
                        if derivatives[k] is not zero:
                            dw = dw + w * derivatives[k]
                    w = w * values[k]
            elif kind == "+":
                w = sum([values[k] for k in operands], zero)
                dw = sum([derivatives[k] for k in operands], zero) if wanted else zero
            elif kind == "^n":
                z = values[operands[0]]
                w = z**data
                dw = z ** (data - 1) * derivatives[operands[0]] * data if wanted else zero
            elif kind == "tuple":
                w, dw = [values[k] for k in operands], ~zero
            elif not operands:
                w, dw = field(point[data]), field.one()
            elif kind == "root_sum":
                w, dw = self._root_sum(index, [values[k] for k in operands], point, wanted, stand_ins)
            else:
                arguments = [values[k] for k in operands]
                inner = [derivatives[k] for k in operands] if wanted else []
                if kind[0] == "^":
                    w, dw = _power(kind, data, arguments, inner, bits)
                else:
                    if not data.is_single_valued:
                        arguments = [z if isinstance(z, list) else snap(z, bits) for z in arguments]
                    is_arbitrary = stand_ins and varies and data.has_stand_in
                    w = field(QQ((1301 + 97 * index, 1009 + 89 * index))) if is_arbitrary else data.value(*arguments)
                    dw = data.derivative(w, arguments, inner) if wanted else zero
            values[index] = w
            if wanted:
                derivatives[index] = dw
        return values, derivatives

    def _constants(self, precision: int) -> list[Ball]:
        known = self._numbers.get(precision)
        if known is None or len(known) != len(self.steps):
            known = [_number(step.data, precision) if step.kind == "number" else None for step in self.steps]
            if len(self._numbers) > 8:
                self._numbers.clear()
            self._numbers[precision] = known
        return known.copy()

    def _root_sum(
        self, index: int, p: list[Ball], point: Mapping[str, Any], wanted: bool, stand_ins: bool
    ) -> tuple[Ball, Ball]:
        term, name = self.steps[index].data
        field, last = p[0].parent(), term.outputs[0]
        known, roots = self._roots.get(index, ([], []))
        if not known or not all(a.parent() is field and a.identical(b) for a, b in zip(known, p, strict=True)):
            roots = polynomial_roots(p)
            self._roots[index] = p, roots
        w = dw = field.zero()
        for root in roots:
            values, derivatives = term.evaluate(
                {**point, name: root}, field.precision(), last if wanted else -1, stand_ins
            )
            w += values[last]
            if wanted:
                dw += derivatives[last]
        return w, dw


def polynomial_roots(coefficients: list[Ball]) -> list[Ball]:
    r"""
    Return the roots of a polynomial with these ``coefficients``, or one unbounded ball if they cannot be isolated.

    EXAMPLES::

        sage: from sage_radint.expressions.formula import polynomial_roots
        sage: sorted(round(z.real().mid()) for z in polynomial_roots([CBF(-4), CBF(0), CBF(1)]))
        [-2, 2]
    """
    field = coefficients[0].parent()
    try:
        roots = field["z"](coefficients).roots(multiplicities=False)
    except ValueError:
        return [~field.zero()]
    return [snap(root, 20) for root in roots]


def _power(kind: str, exponent: Any, arguments: list[Ball], slopes: list[Ball], bits: int) -> tuple[Ball, Ball]:
    """Return the value of a power, and its derivative if the arguments' ``slopes`` are given."""
    z = snap(arguments[0], bits)
    if kind == "^r":
        w = rational_power(z, exponent)
        return w, w * slopes[0] / z * exponent if slopes else None
    w = z.parent().zero() if z.is_zero() and arguments[1].real() > 0 else z ** arguments[1]
    return w, w * (arguments[1] * slopes[0] / z + slopes[1] * z.log()) if slopes else None


def _has_value(expression: Expression) -> bool:
    try:
        _number(expression, 53)
    except (TypeError, ValueError, NotImplementedError):
        return False
    return True


def _number(number: Any, precision: int) -> Ball:
    field = ball_field(precision)
    if isinstance(number, (int, Integer, Rational)):
        return field(number)
    if isinstance(number, FLOATS):
        z = complex(number) if isinstance(number, (float, complex)) else number
        parts = (z.real, z.imag) if isinstance(z, complex) else (z.real(), z.imag())
        bits = min(53, getattr(number, "prec", lambda: 53)())
        real, imag = (field.base()(RealField(53)(part)) for part in parts)
        return field(real, imag) * field.base()(1).add_error(QQ(2) ** (bits // 6 - bits))
    if isinstance(number, Expression) and (number.is_infinity() or str(number) == "NaN"):
        return ~field.zero()
    try:
        return field(number)
    except (TypeError, ValueError):
        return field(ComplexIntervalField(precision)(number))
