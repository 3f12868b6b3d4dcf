r"""
The field `L = K(y)` with `y^m = q` as a Sage parent: its construction, coercions and conversions.
"""

from typing import Any

from sage.all import SR, Fields, FunctionFields, Hom, Sets, UniqueRepresentation, latex
from sage.categories.morphism import SetMorphism
from sage.rings.ring import Field
from sage.structure.element import parent

from sage_radint.control.clock import require_main_thread
from sage_radint.extension.base import flattened, from_space, is_rational_function_field, to_space
from sage_radint.extension.definition import Definition, define
from sage_radint.extension.element import ExtensionElement
from sage_radint.extension.expressions import from_expression
from sage_radint.extension.function_fields import function_field
from sage_radint.fields.element import Element as TowerElement
from sage_radint.fields.factored import Factored


class ExtensionParent(UniqueRepresentation, Field):
    r"""
    What Sage asks of a field. :class:`~sage_radint.extension.field.RadicalExtension` adds the paper's objects.

    EXAMPLES::

        sage: from sage_radint.extension import RadicalExtension
        sage: R.<x> = QQ[]
        sage: L.<y> = RadicalExtension(x^2 + 1, 2)
        sage: L.degree(), L.gens(), (x/y).parent() is L, L.base_field()(y^2/x), R(y^2)
        (2, (y,), True, (x^2 + 1)/x, x^2 + 1)
    """

    Element = ExtensionElement

    @staticmethod
    def __classcall__(cls: Any, q: Any, m: Any = None, derivation: Any = None, names: Any = None) -> Any:
        require_main_thread()
        return super().__classcall__(cls, q if isinstance(q, Definition) else define(q, m, derivation, names))

    def __init__(self, definition: Definition) -> None:
        self._definition, self.tower, self.m = definition, definition.tower(), definition.m
        space, radicals = self.tower.space, self.tower.radicals
        Field.__init__(self, space.base, names=(definition.name,), normalize=False, category=Fields().Infinite())
        self._radicand = to_space(definition.q, space)
        self.q = self._radicand.numerator() if self._radicand.denominator().is_one() else self._radicand.fraction()
        self.y = self.element_class(self, self.tower.monomial(((0, 1),) if radicals else ()))
        self._function_field = definition.function_field
        if space.n == 1:
            if self._function_field is None:
                self._function_field = function_field(space, definition.base, self._radicand, self.m, definition.name)
            conversion = SetMorphism(Hom(self, self._function_field, Sets()), self._in_function_field)
            self._function_field.register_conversion(conversion)

    def __setstate__(self, state: dict[str, Any]) -> None:
        """Open a pickle of the first release, which held the tower itself."""
        base, space = state["_ring"].fraction_field(), state["tower"].space
        rates = dict(zip(map(str, space.generators), state["tower"].derivatives, strict=True))
        derivation = [from_space(rates[t].rational(), base) if t in rates else 0 for t in base.variable_names()]
        ExtensionParent.__init__(self, define(from_space(Factored(state["q"]), base), state["m"], derivation, None))

    def _repr_(self) -> str:
        pairs = zip(self.tower.space.generators, self.tower.derivatives, strict=True)
        rates = ", ".join(f"D{t} = {rate}" for t, rate in pairs)
        return f"Radical extension {self.variable_name()}^{self.m} = {self.q} with {rates}"

    def _latex_(self) -> str:
        pairs = zip(self.tower.space.generators, self.tower.derivatives, strict=True)
        rates = (rf"D {latex(t)} = {latex(self(rate))}" for t, rate in pairs)
        return r",\quad ".join([f"{latex(SR.symbol(self.variable_name()))}^{{{self.m}}} = {latex(self.q)}", *rates])

    def _coerce_map_from_(self, other: Any) -> bool:
        # The symbolic x is the one at hand in a fresh session, so it must combine with y too.
        if other is SR or other is TowerElement or other is self._function_field:
            return True
        if self._function_field is not None and other is self._function_field.base_field():
            return True
        bottom, variables = flattened(other)
        names = {str(t) for t in flattened(self.base_field())[1]}
        is_known = other in (self.tower.space.ring, self.tower.space.ring.fraction_field())
        return is_known or (self.base().has_coerce_map_from(bottom) and set(map(str, variables)) <= names)

    def _element_constructor_(self, f: Any) -> ExtensionElement:
        ring = parent(f)
        if ring is SR:
            return from_expression(f, self)
        if isinstance(f, TowerElement) and f.tower is self.tower:
            return self.element_class(self, f)
        if ring is self._function_field and not is_rational_function_field(ring):
            return sum(self(c) * self.y**i for i, c in enumerate(f.list()))
        is_algebraic = ring in FunctionFields() and not is_rational_function_field(ring)
        if is_algebraic or isinstance(f, ExtensionElement | TowerElement):
            raise TypeError(f"{f} belongs to another extension than {self}")
        if isinstance(f, str | float):
            raise TypeError(f"{f!r} is not a function with exact coefficients")
        return self.element_class(self, self.tower(f if isinstance(f, Factored) else to_space(f, self.tower.space)))

    def _in_function_field(self, f: ExtensionElement) -> Any:
        field = self._function_field
        coefficients = [from_space(to_space(c, self.tower.space), field.base_field()) for c in f.list()]
        return sum((c * field.gen() ** i for i, c in enumerate(coefficients)), field.zero())

    def _an_element_(self) -> ExtensionElement:
        return self.y + self.tower.generator(0)

    def gen(self, n: int = 0) -> ExtensionElement:
        """Return `y`."""
        if n != 0:
            raise IndexError("the only generator is the radical")
        return self.y

    def gens(self) -> tuple[ExtensionElement]:
        """Return `y` in a tuple."""
        return (self.y,)

    def ngens(self) -> int:
        """Return 1."""
        return 1

    def characteristic(self) -> Any:
        """Return 0."""
        return self.base().characteristic()

    def degree(self) -> int:
        """Return `m`."""
        return self.m

    def base_field(self) -> Any:
        """Return `K`."""
        return self._definition.base
