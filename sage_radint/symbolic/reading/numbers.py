r"""
The number field of the algebraic constants in an integrand, and its elements in the user's spelling.
"""

from dataclasses import dataclass, field
from functools import lru_cache
from math import prod
from typing import Any

from sage.all import QQ, SR, I, NumberField, QQbar, euler_phi, matrix, pi, seed, vector
from sage.rings.qqbar import number_field_elements_from_algebraics

from sage_radint.control.clock import checkpoint
from sage_radint.expressions.functions import ANGULAR
from sage_radint.expressions.tree import Node
from sage_radint.fields.polynomials import Scalar
from sage_radint.symbolic.spelling import Expression


def is_algebraic(node: Node) -> bool:
    r"""
    Return whether the form of ``node`` shows it to be an algebraic number.

    EXAMPLES::

        sage: from sage_radint.symbolic.reading.numbers import is_algebraic
        sage: from sage_radint.expressions.tree import Tree
        sage: [is_algebraic(Tree(x).node(c)) for c in (sqrt(1 + sqrt(3)), cos(pi/7), cos(1))]
        [True, True, False]
    """
    if node.kind in ("+", "*", "^", "abs"):
        return all(map(is_algebraic, node.args))
    return node.kind in ("number", "surd") or _turn(node) is not None


def _turn(node: Node) -> Any:
    """Return `r` if the node is a circular function of `r \\pi`, or the exponential of `r \\pi i`."""
    is_circular = node.kind in ANGULAR and not ANGULAR[node.kind].is_hyperbolic
    if node.varies or not (is_circular or node.kind == "exp"):
        return None
    ratio = node.args[0].expression / (pi * I if node.kind == "exp" else pi)
    return QQ(ratio.pyobject()) if ratio.is_numeric() and ratio.is_exact() and ratio.pyobject() in QQ else None


def degree_bound(atoms: list[Node]) -> int:
    r"""
    Return a bound on the degree of the field that these algebraic numbers generate over those inside them.

    EXAMPLES::

        sage: from sage_radint.symbolic.reading.numbers import degree_bound
        sage: from sage_radint.expressions.tree import Tree
        sage: tree = Tree(x)
        sage: degree_bound([tree.node(c) for c in (2^(1/3), 2^(2/3), sqrt(3))])
        6
    """
    degrees: dict[Any, Any] = {}
    for atom in atoms:
        if atom.kind == "^":
            degrees[atom.args] = atom.data.denominator().lcm(degrees.get(atom.args, 1))
        elif (turn := _turn(atom)) is not None:
            order = 2 * turn.denominator()
            degrees[order] = euler_phi(order) if order < 10**6 else order
        else:
            degrees[atom] = QQbar(atom.expression).degree() if atom.kind == "surd" else 2
    return prod(map(int, degrees.values()))


@dataclass(frozen=True, eq=False)
class Numbers:
    r"""
    A number ``field``, the ``values`` in it of some algebraic numbers, and a ``basis`` of products of their powers.

    Calling it writes an element in that basis.

    EXAMPLES::

        sage: from sage_radint.symbolic.reading.numbers import numbers_of
        sage: numbers = numbers_of([sqrt(2), sqrt(3), sqrt(6)]); a, b, c = numbers.values
        sage: numbers.field.degree(), a*b == c, numbers(1/(a + b))
        (4, True, sqrt(3) - sqrt(2))
    """

    field: Any
    values: tuple[Scalar, ...]
    basis: tuple[Expression, ...]
    inverse: Any

    def __call__(self, c: Scalar) -> Expression:
        if self.field is QQ or c.parent() is QQ or c.is_rational():
            return SR(QQ(c))
        return sum((b * a for a, b in zip(vector(c.list()) * self.inverse, self.basis, strict=True) if a), SR(0))


@dataclass(frozen=True)
class _Key:
    spellings: tuple[str, ...]
    expressions: list[Expression] = field(compare=False)


def numbers_of(expressions: list[Expression]) -> Numbers:
    r"""
    Return the field of these algebraic numbers. The earlier ones are preferred in its basis.

    EXAMPLES::

        sage: from sage_radint.symbolic.reading.numbers import numbers_of
        sage: numbers = numbers_of([golden_ratio, sqrt(5)]); numbers(numbers.values[1])
        2*golden_ratio - 1
    """
    if not expressions:
        return Numbers(QQ, (), (), None)
    spellings = (str(e) + (str(e.n(200)) if "?" in str(e) or e.is_numeric() else "") for e in expressions)
    return _numbers(_Key(tuple(spellings), [SR(e) for e in expressions]))


@lru_cache(maxsize=32)
def _numbers(key: _Key) -> Numbers:
    with seed(0):
        checkpoint(len(key.expressions) > 3)
        number_field, values, _ = number_field_elements_from_algebraics(
            [QQbar(e) for e in key.expressions], minimal=True
        )
    if number_field is QQ or number_field.degree() == 1:
        return Numbers(QQ, tuple(map(QQ, values)), (), None)
    named = NumberField(number_field.polynomial(), "alpha", check=False)
    values = [named(number_field(value).list()) for value in values]
    basis = [(named.one(), SR(1))]
    for value, expression in zip(values, key.expressions, strict=True):
        layer = list(basis)
        while len(basis) < named.degree():
            layer = [(b * value, spelling * expression) for b, spelling in layer]
            if matrix(QQ, [b.list() for b, _ in basis + layer]).rank() < len(basis) + len(layer):
                break
            basis += layer
    inverse = ~matrix(QQ, [b.list() for b, _ in basis])
    return Numbers(named, tuple(values), tuple(spelling for _, spelling in basis), inverse)
