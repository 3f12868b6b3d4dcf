r"""
A symbolic expression as a tree in which equal subexpressions are one node. It is both read and evaluated in this form.

Comparing two of Sage's expressions can start Maxima, or change one of them. Nodes are compared by identity.
"""

import operator
from dataclasses import dataclass
from itertools import chain
from math import lcm
from operator import attrgetter
from typing import Any

from sage.all import AA, QQ, SR, ZZ, Expression, I, QQbar
from sage.rings.complex_double import ComplexDoubleElement
from sage.rings.complex_mpfr import ComplexNumber
from sage.rings.number_field.number_field_element_base import NumberFieldElement_base
from sage.rings.real_double import RealDoubleElement
from sage.rings.real_mpfr import RealNumber
from sage.symbolic.operators import add_vararg, mul_vararg

from sage_radint.control import limits
from sage_radint.control.clock import checkpoint
from sage_radint.expressions.functions import row_of
from sage_radint.fields.polynomials import RATIONALS

FLOATS = (float, complex, RealNumber, RealDoubleElement, ComplexNumber, ComplexDoubleElement)

#: No limit on nesting is looked at above this depth.
_SHALLOW = 4
#: The greatest degree of a sum that is one node, as its polynomial is dense.
_DENSE = 100
_index, _varies = attrgetter("index"), attrgetter("varies")


@dataclass(eq=False, slots=True)
class Node:
    r"""
    A subexpression, the ``index``-th of its tree. Its ``kind`` is a function with the row ``data``, or one of these.

    ============== ====================================================================================
    ``x``          the variable
    ``number``     the rational number ``data``
    ``float``      a floating-point number
    ``surd``       an algebraic number that is a single object, such as ``I``
    ``foreign``    any other object that stands as a number, such as an infinity
    ``symbol``     another symbol, with the name ``data``
    ``opaque``     any other constant, such as ``pi`` or ``g(a)``, or a locally constant function
    ``unknown``    a function of the variable that has no row
    ``+``, ``*``   a sum or a product
    ``polynomial`` the sum of the `c x^k` over the pairs `(k, c)` of ``data``, with rational `c`
    ``^``          a power with the rational exponent ``data``
    ``power``      any other power
    ``tuple``      the list of parameters of a function
    ``root_sum``   a sum over the roots of the polynomial whose coefficients are the arguments
    ============== ====================================================================================

    EXAMPLES::

        sage: from sage_radint.expressions.tree import Tree
        sage: node = Tree(x).node(sqrt(x + 1)); node.kind, node.data, node.args[0].kind, node.varies
        ('^', 1/2, 'polynomial', True)
    """

    kind: str
    args: tuple["Node", ...]
    data: Any
    expression: Expression
    varies: bool
    index: int
    operands: tuple[int, ...]
    below: list["Node"] | None = None  # Filled in by descendants().


class Tree:
    r"""
    The ``nodes`` of the expressions in the variable ``x`` that were met so far, each after those under it.

    ``indices`` holds for each base the least common denominator of its exponents. If ``is_limited``, the limits on
    nesting apply.

    EXAMPLES::

        sage: from sage_radint.expressions.tree import Tree
        sage: tree = Tree(x); _ = tree.node(x^(1/2) + x^(1/3))
        sage: tree.indices[tree.node(x)]
        6
    """

    def __init__(self, x: Expression | None, is_limited: bool = True) -> None:
        self.x: Expression = x
        self.variable, self.is_limited = "" if x is None else repr(x), is_limited
        self.indices: dict[Node, int] = {}
        self.nodes: list[Node] = []
        self._known: dict[Any, Node] = {}

    def node(self, expression: Expression, depth: int = 0, nesting: int = 0) -> Node:
        r"""
        Return the node of an expression that stands under ``depth`` operations, ``nesting`` of them roots or functions.

        EXAMPLES::

            sage: from sage_radint.expressions.tree import Tree
            sage: tree = Tree(x)
            sage: tree.node(sqrt(x + 1)).args[0] is tree.node(1 + x)
            True
        """
        operation = expression.operator()
        if operation is None:
            if not expression.is_numeric():
                name = repr(expression)
                return (expression.is_symbol() and self._known.get(name)) or self._named(expression, name)
            if type(value := expression.pyobject()) in RATIONALS:
                return self._known.get(value) or self._leaf("number", QQ(value), expression)
            return self._number(expression, value)
        if depth > _SHALLOW and self.is_limited:
            limits.DEPTH.check(depth)
            limits.NESTING.check(nesting)
        if operation is mul_vararg:
            args = tuple([self.node(operand, depth + 1, nesting) for operand in expression.operands()])
            return self._intern("*", args, None, expression)
        if operation is add_vararg:
            checkpoint()
            terms = expression.operands()
            if self.x is not None and (polynomial := _polynomial(terms, self.x)) is not None:
                variable = self._known.get(self.variable) or self.node(self.x)
                return self._intern("polynomial", (variable,), polynomial, expression)
            args = tuple([self.node(term, depth + 1, nesting) for term in terms])
            return self._intern("+", args, None, expression)
        if operation is operator.pow:
            return self._power(expression, depth, nesting)
        function = row_of(expression)
        if function or operation is tuple:
            args = tuple([self.node(SR(operand), depth + 1, nesting + 1) for operand in expression.operands()])
            return self._intern(function.name if function else "tuple", args, function, expression)
        varies = self.x is not None and expression.has(self.x)
        if str(operation) == "root_sum":
            p, _, z = operation.operands(expression)
            args = tuple([self.node(SR(c), depth + 1, nesting + 1) for c in p.expand().list(z)])
            return self._intern("root_sum", args, str(expression), expression, varies)
        return self._intern("unknown", (), str(expression), expression, True) if varies else self.opaque(expression)

    def opaque(self, expression: Expression) -> Node:
        r"""
        Return a node that stands for ``expression`` as a constant with no inner structure.

        EXAMPLES::

            sage: from sage_radint.expressions.tree import Tree
            sage: Tree(x).opaque(log(x^2) - 2*log(x)).varies
            False
        """
        return self._intern("opaque", (), str(expression), expression)

    def _power(self, expression: Expression, depth: int, nesting: int) -> Node:
        base, exponent = expression.operands()
        value = exponent.pyobject() if exponent.is_numeric() else None
        if type(value) not in RATIONALS:
            args = self.node(base, depth + 1, nesting + 1), self.node(exponent, depth + 1, nesting)
            return self._intern("power", args, None, expression)
        value = QQ(value)
        index = int(value.denominator())
        inner = self.node(base, depth + 1, nesting + (index > 1))
        if index > 1:
            self.indices[inner] = lcm(self.indices.get(inner, 1), index)
        return self._intern("^", (inner,), value, expression)

    def _named(self, expression: Expression, name: str) -> Node:
        if expression.is_symbol():
            return self._leaf("x" if name == self.variable else "symbol", name, expression)
        is_foreign = expression.is_infinity() or name == "NaN"
        kind = "foreign" if is_foreign else "surd" if name == "golden_ratio" else "opaque"
        return self._intern(kind, (), name, expression)

    def _leaf(self, kind: str, data: Any, expression: Expression) -> Node:
        """Return the new node of a symbol or a rational number, which is known by its ``data`` alone."""
        node = self._known[data] = Node(kind, (), data, expression, kind == "x", len(self.nodes), ())
        self.nodes.append(node)
        return node

    def _number(self, expression: Expression, value: Any) -> Node:
        if isinstance(value, FLOATS):
            return self._intern("float", (), (type(value), getattr(value, "prec", int)(), value), expression)
        if isinstance(value, NumberFieldElement_base) and value.parent() is I.parent():
            return self._gaussian(expression, *value.list())
        is_embedded = isinstance(value, NumberFieldElement_base) and value.parent().coerce_embedding() is not None
        if is_embedded or getattr(value, "parent", lambda: None)() in (AA, QQbar):
            return self._intern("surd", (), str(expression.n(200)), expression)
        return self._intern("foreign", (), (type(value), repr(value)), expression)

    def _gaussian(self, expression: Expression, real: Any, imaginary: Any) -> Node:
        if not imaginary:
            return self.node(SR(real))
        unit = self._intern("surd", (), "I", SR(I))
        product = self._intern("*", (self.node(SR(imaginary)), unit), None, SR(imaginary * I))
        return self._intern("+", (self.node(SR(real)), product), None, expression) if real else product

    def _intern(
        self, kind: str, args: tuple[Node, ...], data: Any, expression: Expression, varies: bool = False
    ) -> Node:
        key = (kind, args, data)
        node = self._known.get(key)
        if node is None:
            varies, operands = varies or any(map(_varies, args)), tuple(map(_index, args))
            node = self._known[key] = Node(kind, args, data, expression, varies, len(self.nodes), operands)
            self.nodes.append(node)
        return node


def _polynomial(terms: list[Expression], x: Expression) -> tuple[tuple[int, Any], ...] | None:
    """Return the exponents and coefficients of the ``terms``, if each is a rational times a power of ``x``."""
    coefficients = {}
    for term in terms:
        k: Any = 1
        c, operation = 1, term.operator()
        if term.is_numeric():
            c, k = term.pyobject(), 0
        elif operation is mul_vararg:
            if term.nops() != 2:
                return None
            term, number = term.operands()
            if not number.is_numeric():
                return None
            c, operation = number.pyobject(), term.operator()
        if operation is operator.pow:
            term, number = term.operands()
            k = number.pyobject() if number.is_numeric() else None
            if type(k) not in RATIONALS or k not in ZZ or not 0 < k <= _DENSE:
                return None
        is_monomial = k == 0 or (term.is_symbol() and x.is_trivially_equal(term))
        if not is_monomial or type(c) not in RATIONALS or k in coefficients:  # A held sum may repeat a power.
            return None
        coefficients[int(k)] = QQ(c)
    return tuple(sorted(coefficients.items()))


def descendants(node: Node) -> list[Node]:
    r"""
    Return ``node`` and all the nodes under it, each once and after those under it.

    EXAMPLES::

        sage: from sage_radint.expressions.tree import Tree, descendants
        sage: [node.kind for node in descendants(Tree(x).node(sin(x)^2))]
        ['x', 'sin', '^']
    """
    if node.below is None:
        node.below = list(dict.fromkeys(chain(*map(descendants, node.args))))
    return [*node.below, node]
