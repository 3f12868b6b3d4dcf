r"""
Symbolic expressions compiled for evaluation in ball arithmetic.

A :class:`Formula` has one step for each node of a tree. Derivatives are carried along with the
values (forward mode), so they do not depend on Sage's rules for ``diff``. Nothing here starts Maxima.
"""

from collections.abc import Mapping
from functools import lru_cache, reduce
from operator import mul
from typing import Any

from sage.all import QQ, SR, ComplexBallField, ComplexField, ComplexIntervalField, Expression, Integer, RealField

from sage_radint.expressions.balls import Ball, snap
from sage_radint.expressions.tree import FLOATS, Node, Tree

_POLYNOMIALS = QQ["x"]
ball_field = lru_cache(maxsize=32)(ComplexBallField)


class UnsupportedFunction(NotImplementedError):
    """The expression applies a function that is not in the table to the variable."""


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
        self._tree = Tree(x, is_limited=False)
        self.x, self.variable, self.steps = x, self._tree.variable, self._tree.nodes
        self.parameters: set[str] = set()
        self.has_floats = self.is_real_only = False
        self._operations: list[Node] = []
        #: The operations, by their indices, whose values depend on the point.
        self._dependent: dict[int, Node] = {}
        self._literals: list[Node] = []
        self._exponents: dict[Node, Any] = {}
        self._polynomials: dict[Node, tuple[Any, Any]] = {}
        self._bodies: dict[Node, tuple[Formula, str]] = {}
        #: By precision, the values of the steps at some point. Those of the constants serve at every point.
        self._values: dict[int, tuple[Ball, ...]] = {}
        self._roots: dict[Node, tuple[list[Ball], list[Ball]]] = {}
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
        start = len(self.steps)
        index = self._tree.node(expression).index
        for node in self.steps[start:]:
            self._compile(node)
        return index

    def _compile(self, node: Node) -> None:
        kind = node.kind
        if kind in ("number", "surd", "float", "foreign") or (kind == "opaque" and _has_value(node.expression)):
            self.has_floats |= kind == "float"
            self._literals.append(node)
            return
        self._operations.append(node)
        is_free = node.varies or kind in ("symbol", "opaque", "root_sum")
        if is_free or not self._dependent.keys().isdisjoint(node.operands):
            self._dependent[node.index] = node
        if kind in ("+", "*", "x", "tuple"):
            return
        if kind == "polynomial":
            p = _POLYNOMIALS(dict(node.data))
            self._polynomials[node] = p, p.derivative()
        elif kind == "^":
            self._exponents[node] = node.data.numerator() if node.data.denominator() == 1 else node.data
        elif kind == "symbol" or kind == "opaque":
            self.parameters.add(node.data)
        elif kind == "power":
            exponent = node.args[1].data[-1] if node.args[1].kind == "float" else None
            if exponent is not None and not complex(exponent).imag:
                exponent = RealField(53)(complex(exponent).real).simplest_rational()
                self._exponents[node] = exponent.numerator() if exponent.denominator() == 1 else exponent
        elif kind == "root_sum":
            _, body, z = node.expression.operator().operands(node.expression)
            term = Formula(self.x, body)
            self._bodies[node] = term, str(z)
            self.parameters |= term.parameters - {str(z)}
            self.has_floats |= term.has_floats
            self.is_real_only |= term.is_real_only
        elif kind == "unknown":
            raise UnsupportedFunction(f"The function {node.expression.operator()} is not supported.")
        else:
            self.is_real_only |= node.varies and not node.data.is_analytic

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
        self, point: Mapping[str, Any], precision: int, slopes: int = -1, free_values: bool = False
    ) -> tuple[list[Ball], list[Ball]]:
        r"""
        Return the values of all steps at ``point``, and the derivatives of the steps up to the index ``slopes``.

        With ``free_values``, a function of the variable whose row allows it takes an arbitrary value.

        EXAMPLES::

            sage: from sage_radint.expressions.formula import Formula
            sage: values, slopes = Formula(x, x^3).evaluate({"x": 2}, 53, slopes=1)
            sage: values[1], slopes[1]
            (8.000000000000000, 12.00000000000000)
        """
        field = ball_field(precision)
        zero, bits = field.zero(), 20 if self.has_floats else precision // 2
        known = self._values.get(precision, ())
        is_first = len(known) != len(self.steps)
        values, derivatives = self._numbers(precision) if is_first else list(known), [zero] * (slopes + 1)
        value, slope, exponents = values.__getitem__, derivatives.__getitem__, self._exponents
        for node in self._operations if is_first else self._dependent.values():
            kind, index, operands = node.kind, node.index, node.operands
            wanted = index <= slopes and node.varies
            if kind == "*" and not wanted:
                w = reduce(mul, map(value, operands))
            elif kind == "*":
                w, dw = values[operands[0]], derivatives[operands[0]]
                for k in operands[1:]:
                    if dw is not zero:
                        dw = dw * values[k]
                    if derivatives[k] is not zero:
                        dw = dw + w * derivatives[k]
                    w = w * values[k]
            elif kind == "polynomial":
                z, (p, derivative) = values[operands[0]], self._polynomials[node]
                w, dw = p(z), wanted and derivative(z)
            elif kind == "+":
                w = sum(map(value, operands), zero)
                dw = wanted and sum(map(slope, operands), zero)
            elif node in exponents:
                z, n = values[operands[0]], exponents[node]
                if type(n) is Integer:
                    w = z**n
                    dw = wanted and z ** (n - 1) * n * derivatives[operands[0]]
                else:
                    z = snap(z, bits)
                    w = z.sqrt() ** n.numerator() if n.denominator() == 2 else z ** field(n)
                    dw = wanted and w / z * n * derivatives[operands[0]]
            elif kind == "tuple":
                w, dw = list(map(value, operands)), ~zero
            elif not operands:
                w, dw = field(point[node.data]), field.one()
            elif kind == "root_sum":
                w, dw = self._root_sum(node, list(map(value, operands)), point, wanted, free_values)
            else:
                inner = list(map(slope, operands)) if wanted else []
                w, dw = _function(node, list(map(value, operands)), inner, field, bits, free_values)
            values[index] = w
            if wanted:
                derivatives[index] = dw
        if is_first:
            if len(self._values) > 8:
                self._values.clear()
            self._values[precision] = tuple(values)
        return values, derivatives

    def parts(self, values: list[Ball]) -> list[Ball]:
        r"""
        Return the numbers that were met on the way to these ``values`` of the steps, the terms of polynomials included.

        Their sizes tell how much precision it takes for no term to be lost beside another.

        EXAMPLES::

            sage: from sage_radint.expressions.formula import Formula
            sage: formula = Formula(x, 3*x^2 - 1)
            sage: [round(z.real().mid()) for z in formula.parts(formula.evaluate({"x": 2}, 53)[0])]
            [2, 11, -1, -1, 3, 12]
        """
        found = [z for z in values if not isinstance(z, list)]
        for node in self.steps:
            if node.kind == "polynomial":
                z = values[node.operands[0]]
                found += [w for k, c in node.data for w in (z.parent()(c), z**k * c)]
        return found

    def _numbers(self, precision: int) -> list[Ball]:
        values: list[Ball] = [None] * len(self.steps)
        for node in self._literals:
            values[node.index] = _number(node.data if node.kind == "number" else node.expression, precision)
        return values

    def _root_sum(
        self, node: Node, p: list[Ball], point: Mapping[str, Any], wanted: bool, free_values: bool
    ) -> tuple[Ball, Ball]:
        term, name = self._bodies[node]
        field, last = p[0].parent(), term.outputs[0]
        known, roots = self._roots.get(node, ([], []))
        if not known or not all(a.parent() is field and a.identical(b) for a, b in zip(known, p, strict=True)):
            roots = polynomial_roots(p)
            self._roots[node] = p, roots
        w = dw = field.zero()
        for root in roots:
            values, derivatives = term.evaluate(
                {**point, name: root}, field.precision(), last if wanted else -1, free_values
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


def _function(
    node: Node, arguments: list[Any], slopes: list[Ball], field: Any, bits: int, free_values: bool
) -> tuple[Ball, Ball]:
    """Return the value of a function or of a general power, and its derivative if the ``slopes`` are given."""
    row = node.data
    if node.kind == "power":
        z, exponent = snap(arguments[0], bits), arguments[1]
        w = field.zero() if z.is_zero() and exponent.real() > 0 else z**exponent
        return w, w * (exponent * slopes[0] / z + slopes[1] * z.log()) if slopes else None
    if not row.is_single_valued:
        arguments = [z if isinstance(z, list) else snap(z, bits) for z in arguments]
    is_arbitrary = free_values and node.varies and row.has_free_value
    if is_arbitrary(*arguments) if callable(is_arbitrary) else is_arbitrary:
        w = field(QQ((1301 + 97 * node.index, 1009 + 89 * node.index)))
    else:
        w = row.value(*arguments)
    return w, row.derivative(w, arguments, slopes) if slopes else None


def _has_value(expression: Expression) -> bool:
    if expression.variables():
        return False
    try:
        _number(expression, 53)
    except (TypeError, ValueError, NotImplementedError):
        return False
    return True


def _number(number: Any, precision: int) -> Ball:
    field = ball_field(precision)
    if isinstance(number, Expression) and number.is_numeric():
        number = number.pyobject()
    if isinstance(number, FLOATS):
        bits = min(53, getattr(number, "prec", lambda: 53)())
        return field(ComplexField(53)(number)) * field.base()(1).add_error(QQ(2) ** (bits // 6 - bits))
    if isinstance(number, Expression) and (number.is_infinity() or str(number) == "NaN"):
        return ~field.zero()
    try:
        return field(number)
    except (TypeError, ValueError):
        return field(ComplexIntervalField(precision)(number))
