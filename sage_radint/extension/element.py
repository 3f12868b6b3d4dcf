r"""
The elements of a radical extension: Sage's face on the elements of :mod:`sage_radint.fields.element`.
"""

from typing import Any, NoReturn

from sage.all import QQ, SR, ZZ, Expression, latex, lcm, matrix
from sage.structure.element import FieldElement
from sage.structure.richcmp import op_EQ, op_NE

from sage_radint.extension.base import from_space, rational_expression
from sage_radint.fields.element import Element
from sage_radint.fields.factored import Factored
from sage_radint.fields.tower import Tower


class ExtensionElement(FieldElement):
    r"""
    An element `\sum r_i y^i` of a :class:`~sage_radint.extension.field.RadicalExtension`.

    ``value`` is the same element in the extension's tower, whose attributes this one shares.

    EXAMPLES::

        sage: from sage_radint.extension import RadicalExtension
        sage: R.<x> = QQ[]
        sage: L = RadicalExtension(x^2 + 1, 2)
        sage: f = x/L.y + 1; f
        1 + x/(x^2 + 1)*y
        sage: f.list(), f.norm(), f.trace()
        ([1, x/(x^2 + 1)], 1/(x^2 + 1), 2)
        sage: SR(x + L.y), latex(x/2 + L.y)
        (x + sqrt(x^2 + 1), \frac{1}{2} \, x + y)

    Elements of different extensions do not mix::

        sage: other = RadicalExtension(x^3 + 1, 2).y
        sage: L.y == other
        False
        sage: L.y * other
        Traceback (most recent call last):
        ...
        TypeError: unsupported operand parent(s) for *: 'Radical extension y^2 = x^2 + 1 with Dx = 1' and 'Radical
        extension y^2 = x^3 + 1 with Dx = 1'
    """

    def __init__(self, parent: Any, value: Element) -> None:
        super().__init__(parent)
        self.value = value

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_") or not hasattr(Element, name):
            advice = "for the methods of Sage's function fields, convert it to L.function_field()"
            raise AttributeError(f"an element of a radical extension L has no attribute {name!r}; {advice}")
        return getattr(self.value, name)

    def _in_tower_(self, tower: Tower) -> Element:
        if tower is not self.value.tower:
            raise TypeError(f"{self} belongs to another tower")
        return self.value

    def __reduce__(self) -> tuple[Any, ...]:
        return _load, (self.parent(), self.value.terms)

    def _like(self, value: Element) -> "ExtensionElement":
        return type(self)(self.parent(), value)

    def _add_(self, other: "ExtensionElement") -> "ExtensionElement":
        return self._like(self.value + other.value)

    def _neg_(self) -> "ExtensionElement":
        return self._like(-self.value)

    def _mul_(self, other: "ExtensionElement") -> "ExtensionElement":
        return self._like((self.value * other.value).cancelled())

    def _div_(self, other: "ExtensionElement") -> "ExtensionElement":
        return self._like((self.value / other.value).cancelled())

    def __pow__(self, n: Any, modulus: None = None) -> "ExtensionElement":
        if n not in ZZ:
            raise ValueError(f"the exponent must be an integer, not {n}")
        return self._like((self.value ** int(n)).cancelled())

    def __bool__(self) -> bool:
        return bool(self.value)

    def _richcmp_(self, other: "ExtensionElement", op: int) -> Any:
        return (self.value == other.value) == (op == op_EQ) if op in (op_EQ, op_NE) else NotImplemented

    def __hash__(self) -> int:
        first, *others = self.list()
        return hash((first, *others) if any(others) else first)

    def _coefficients(self) -> dict[int, Factored]:
        return dict(sorted((monomial[0][1] if monomial else 0, r) for monomial, r in self.value.terms.items()))

    def _repr_(self) -> str:
        name = self.parent().variable_name()
        terms = [name.join(repr(term).rsplit("y", 1)) if any(term.terms) else repr(term) for term in self.value.split()]
        return " + ".join(terms).replace("+ -", "- ") or "0"

    def _latex_(self) -> str:
        return str(latex(self.expression(SR.symbol(self.parent().variable_name()))))

    def _symbolic_(self, ring: Any) -> Expression:
        return ring(self.expression())

    def _in_base_field(self) -> Any:
        first, *others = self.list()
        if any(others):
            raise TypeError(f"{self} involves the radical")
        return first

    def _polynomial_(self, ring: Any) -> Any:
        return ring(self._in_base_field())

    def _rational_(self) -> Any:
        return QQ(self._in_base_field())

    def subs(self, *arguments: Any, **keywords: Any) -> NoReturn:
        """Refuse, since the radical has several values. Sage's own method would return this element unchanged."""
        raise TypeError("the radical has several values; substitute in SR(f), which takes the principal one")

    def expression(self, y: Expression | None = None) -> Expression:
        r"""
        Return this element as a symbolic expression, with ``y`` for the radical: by default, the principal root.

        Every variable becomes a plain symbol, whatever its derivative. ``SR(f)`` is ``f.expression()``.
        """
        field = self.parent()
        root = rational_expression(field.q) ** QQ((1, field.m)) if y is None else y
        return sum((rational_expression(r.fraction()) * root**i for i, r in self._coefficients().items()), SR(0))

    def list(self) -> list[Any]:
        r"""Return the coefficients `r_i`, in the base field."""
        base, coefficients = self.parent().base_field(), self._coefficients()
        return [from_space(coefficients[i], base) if i in coefficients else base.zero() for i in range(self.parent().m)]

    def denominator(self) -> Any:
        """Return the least common denominator of the `r_i`."""
        return lcm([r.denominator() for r in self.list()])

    def numerator(self) -> "ExtensionElement":
        """Return this element times its :meth:`denominator`."""
        return self * self.denominator()

    def matrix(self) -> Any:
        """Return the matrix over the base field whose rows are the products with the powers of `y`."""
        field = self.parent()
        return matrix(field.base_field(), [(self * field.y**i).list() for i in range(field.m)])

    def norm(self) -> Any:
        """Return the product of the `m` conjugates, in the base field."""
        return self.matrix().determinant()

    def trace(self) -> Any:
        """Return the sum of the `m` conjugates, in the base field."""
        return self.parent().m * self.list()[0]

    def derivative(self, x: Any = None) -> "ExtensionElement":
        """Return the image under the derivation of the extension. ``x`` may name the variable, if that is `d/dx`."""
        tower = self.value.tower
        if x is not None and (tower.derivatives != [1] or self.parent()(x).value != tower.generator(0)):
            raise ValueError(f"the derivation of {self.parent()} is not d/d{x}; call derivative() with no variable")
        return self._like(tower.derivative(self.value).cancelled())


def _load(parent: Any, terms: Any) -> ExtensionElement:
    return parent(Element(parent.tower, terms))
