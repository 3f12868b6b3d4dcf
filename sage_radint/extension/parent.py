r"""
The field `L = K(y)` with `y^m = q` as a Sage parent: the checks on what defines it, its coercions and its conversions.
"""

from dataclasses import dataclass
from math import lcm
from typing import Any

from sage.all import SR, ZZ, Fields, FunctionFields, Hom, Sets, UniqueRepresentation, latex
from sage.categories.morphism import SetMorphism
from sage.rings.ring import Field
from sage.schemes.generic.scheme import Scheme
from sage.structure.category_object import normalize_names
from sage.structure.element import parent

from sage_radint.control.clock import require_main_thread
from sage_radint.extension.base import as_radicand, flattened, from_space, is_rational_function_field, to_space
from sage_radint.extension.element import ExtensionElement
from sage_radint.extension.expressions import from_expression
from sage_radint.extension.function_fields import field_of_curve, function_field, radical_of
from sage_radint.fields.element import Element as TowerElement
from sage_radint.fields.factored import Factored
from sage_radint.fields.polynomials import Space
from sage_radint.fields.tower import Tower
from sage_radint.parallel.towers.galois import galois_class


@dataclass(frozen=True)
class Definition:
    r"""
    The equation ``name^m = q`` over the field ``base``, and the derivatives ``rates`` of its variables.

    Equal definitions give the same extension. ``function_field`` is the user's own, if they gave one.

    EXAMPLES::

        sage: from sage_radint.extension.parent import define
        sage: define(x^3, 2, None, None).tower().radicals
        [Radical(radicand=x, m=2)]
    """

    base: Any
    q: Any
    m: int
    rates: tuple[Any, ...]
    name: str
    function_field: Any = None

    def tower(self) -> Tower:
        """Return a new tower with this radical, or with none if `m = 1`."""
        tower = Tower(_space(self.base, self.rates))
        tower.derivatives[:] = [tower(to_space(rate, tower.space)) for rate in self.rates if rate]
        if self.m > 1:
            tower.adjoin_radical(tower(to_space(self.q, tower.space)), self.m)
        return tower


def define(q: Any, m: Any, derivation: Any, names: Any) -> Definition:
    r"""
    Return the definition for the arguments of ``RadicalExtension``.

    EXAMPLES::

        sage: from sage_radint.extension.parent import define
        sage: define(x^3/(x - 1)^5, 2, None, None).q
        x/(x - 1)
    """
    q = field_of_curve(q) if isinstance(q, Scheme) else q
    field = q if q in FunctionFields() else None
    if field is not None:
        if m is not None:
            raise TypeError("a function field has its own m, so give no other")
        if not is_rational_function_field(field.base_field()):
            raise ValueError("the function field must be a simple extension of a rational function field")
        q, m = radical_of(field)
        names = names or (field.variable_name() if m > 1 else None)
    q = as_radicand(q)
    if m is None or isinstance(m, bool) or m not in ZZ or m < 1 or not q:
        raise ValueError("q must not be zero, and m must be a positive integer")
    base, rates = q.parent(), _rates(q.parent(), derivation)
    space = _space(base, rates)
    radicand, index = _normalised(to_space(q, space).factored(), int(m), space)
    if field is None:
        q = from_space(radicand, base)
    elif index != m:
        raise ValueError(f"the curve y^{m} = {q} is not irreducible over the algebraic closure of its constants")
    return Definition(base, q, index, rates, _name(names, base), field)


def _space(base: Any, rates: tuple[Any, ...]) -> Space:
    bottom, variables = flattened(base)
    generators = [str(t) for t, rate in zip(variables, rates, strict=False) if rate]
    return Space.over(bottom.fraction_field(), generators, [str(t) for t in variables if str(t) not in generators])


def _rates(base: Any, derivation: Any) -> tuple[Any, ...]:
    variables = base.gens()
    if derivation is None:
        derivation = [1] + [0] * (len(variables) - 1)
    if callable(derivation):
        ring = derivation.domain() if hasattr(derivation, "domain") else base
        derivation = [derivation(ring(t)) for t in variables]
    if not isinstance(derivation, list | tuple):
        raise TypeError(f"the derivation must be one of Sage's, or a list of derivatives, not {derivation!r}")
    if len(derivation) != len(variables) or not any(map(base, derivation)):
        raise ValueError("the derivation must give one derivative for each variable, and not all zero")
    return tuple(map(base, derivation))


def _normalised(q: Factored, m: int, space: Space) -> tuple[Factored, int]:
    """Return the radicand and the index after (N1) and (N2). A prime of the denominator stays there."""
    tower, one = Tower(space), space.ring.one()
    if m == 1:
        return Factored(one), 1
    fractions = dict(galois_class(tower, *tower.adjoin_radical(tower(q), m).terms))
    index = lcm(*(int(e.denominator()) for e in fractions.values()))
    powers = {p: int(fractions[p] * index) - (index if e < 0 else 0) for p, e in q.powers.items() if p in fractions}
    constant = Factored(q.cofactor, {p: e for p, e in q.powers.items() if space.is_constant(p)})
    return Factored(one, powers) * (constant if index == m else 1), index


def _name(names: Any, base: Any) -> str:
    taken = {str(t) for t in flattened(base)[1]}
    if names is None:
        return next(name for name in ("y", "Y", *(f"y{k}" for k in range(len(taken)))) if name not in taken)
    (name,) = normalize_names(1, names)
    if name in taken:
        raise ValueError(f"the radical cannot be called {name}, since a variable is")
    return str(name)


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
