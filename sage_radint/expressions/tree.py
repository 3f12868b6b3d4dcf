r"""
A symbolic expression as a tree in which equal subexpressions are one node.

Comparing two of Sage's expressions can start Maxima. Nodes are compared by identity.
"""

import operator
from dataclasses import dataclass
from math import lcm
from typing import Any

from sage.all import AA, QQ, SR, Expression, I, Integer, QQbar, Rational
from sage.rings.number_field.number_field_element_base import NumberFieldElement_base
from sage.symbolic.operators import add_vararg, mul_vararg

from sage_radint.control import limits
from sage_radint.control.clock import checkpoint
from sage_radint.control.errors import Undecided


@dataclass(frozen=True, eq=False, slots=True)
class Node:
    r"""
    A subexpression. Its ``kind`` is the name of a function, or one of these.

    ============ =============================================================
    ``x``        the variable
    ``number``   the rational number ``data``
    ``symbol``   another symbol
    ``surd``     an algebraic number that is a single object, such as ``I``
    ``opaque``   any other constant, such as ``pi``, or a locally constant symbol
    ``+``, ``*`` a sum or a product
    ``^``        a power with the rational exponent ``data``
    ``power``    any other power
    ============ =============================================================

    EXAMPLES::

        sage: from sage_radint.expressions.tree import Tree
        sage: node = Tree(x).node(sqrt(x + 1)); node.kind, node.data, node.args[0].kind, node.varies
        ('^', 1/2, '+', True)
    """

    kind: str
    args: tuple["Node", ...]
    data: Any
    expression: Expression
    varies: bool


class Tree:
    r"""
    The nodes of the expressions in the variable ``x`` that were met so far.

    ``indices`` holds for each base the least common denominator of its exponents.

    EXAMPLES::

        sage: from sage_radint.expressions.tree import Tree
        sage: tree = Tree(x); _ = tree.node(x^(1/2) + x^(1/3))
        sage: tree.indices[tree.node(x)]
        6
    """

    def __init__(self, x: Expression) -> None:
        self.x = x
        self.indices: dict[Node, int] = {}
        self.nodes: dict[Any, Node] = {}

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
            return self._leaf(expression)
        limits.DEPTH.check(depth)
        checkpoint()
        if operation is add_vararg or operation is mul_vararg:
            args = tuple(self.node(operand, depth + 1, nesting) for operand in expression.operands())
            return self._intern("+" if operation is add_vararg else "*", args, None, expression)
        if operation is operator.pow:
            return self._power(expression, depth, nesting)
        name = operation.name() if hasattr(operation, "name") else getattr(operation, "__name__", str(operation))
        is_known = type(operation).__name__ != "NewSymbolicFunction" and hasattr(operation, "name")
        if not is_known or name in ("integrate", "sum", "product", "root_sum", "piecewise", "cases"):
            if expression.has(self.x):
                raise Undecided(f"The function {name} is not supported.")
            return self.opaque(expression)
        limits.NESTING.check(nesting + 1)
        args = tuple(self.node(operand, depth + 1, nesting + 1) for operand in expression.operands())
        return self._intern(name, args, None, expression)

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
        power = self.node(exponent, depth + 1, nesting)
        nesting += power.kind != "number" or power.data.denominator() > 1
        limits.NESTING.check(nesting)
        inner = self.node(base, depth + 1, nesting)
        if power.kind != "number":
            return self._intern("power", (inner, power), None, expression)
        self.indices[inner] = lcm(self.indices.get(inner, 1), int(power.data.denominator()))
        return self._intern("^", (inner,), power.data, expression)

    def _leaf(self, expression: Expression) -> Node:
        if expression.is_symbol():
            is_variable = expression.is_trivially_equal(self.x)
            return self._intern("x" if is_variable else "symbol", (), repr(expression), expression)
        if not expression.is_numeric():
            if expression.is_infinity() or repr(expression) == "NaN":
                raise ValueError(f"the integrand holds {expression}, which is not a number")
            kind = "surd" if repr(expression) == "golden_ratio" else "opaque"
            return self._intern(kind, (), repr(expression), expression)
        value = expression.pyobject()
        if isinstance(value, (Integer, Rational, int)):
            return self._intern("number", (), QQ(value), expression)
        if isinstance(value, NumberFieldElement_base) and value.parent() is I.parent():
            return self._gaussian(expression, *value.list())
        if isinstance(value, NumberFieldElement_base) and value.parent().coerce_embedding() is None:
            raise Undecided(f"The number {value} lies in a field with no embedding, so it has no complex value.")
        if isinstance(value, NumberFieldElement_base) or getattr(value, "parent", lambda: None)() in (AA, QQbar):
            return self._intern("surd", (), str(expression.n(200)), expression)
        raise Undecided(f"The constant {value} is of a kind that is not supported.")

    def _gaussian(self, expression: Expression, real: Any, imaginary: Any) -> Node:
        unit = self._intern("surd", (), "I", SR(I))
        product = self._intern("*", (self.node(SR(imaginary)), unit), None, SR(imaginary * I))
        return self._intern("+", (self.node(SR(real)), product), None, expression) if real else product

    def _intern(self, kind: str, args: tuple[Node, ...], data: Any, expression: Expression) -> Node:
        key = (kind, args, data)
        if key not in self.nodes:
            self.nodes[key] = Node(kind, args, data, expression, kind == "x" or any(arg.varies for arg in args))
        return self.nodes[key]


def descendants(node: Node) -> list[Node]:
    r"""
    Return ``node`` and all the nodes under it, each once and after those under it.

    EXAMPLES::

        sage: from sage_radint.expressions.tree import Tree, descendants
        sage: [node.kind for node in descendants(Tree(x).node(sin(x)^2))]
        ['x', 'sin', '^']
    """
    found: dict[Node, None] = {}

    def visit(current: Node) -> None:
        if current not in found:
            for arg in current.args:
                visit(arg)
            found[current] = None

    visit(node)
    return list(found)
