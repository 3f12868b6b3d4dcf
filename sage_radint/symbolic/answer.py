r"""
An integral of a tower's element, written in the user's expressions.
"""

from dataclasses import dataclass
from itertools import islice, takewhile

from sage.all import SR, cos, cosh, exp, sin, sinh, tan, tanh

from sage_radint.expressions.terms import shortest, size
from sage_radint.fields.element import Element
from sage_radint.fields.tower import Tower
from sage_radint.parallel.primitive import Primitive
from sage_radint.reduction.change import Change, preimages
from sage_radint.reduction.integral import Integral, Part
from sage_radint.symbolic.spelling import Expression, Spelling
from sage_radint.symbolic.writing import write_element, write_primitive

#: An algebraic part of at most this size is not taken back through a change of variable.
SHORT = 10

ANGLES = {
    sin: {"cos": cos, "tan": tan, "half": lambda theta: tan(theta / 2)},
    sinh: {"cos": cosh, "tan": tanh, "half": lambda theta: tanh(theta / 2), "exp": exp},
}


@dataclass(frozen=True, eq=False)
class Piece:
    r"""
    A ``part`` of an integral in the tower of ``spelling``, times the constant expression ``scale``.

    EXAMPLES::

        sage: from sage_radint import decide
        sage: piece, = decide(pi*sqrt(x), x).certificate.pieces
        sage: piece.scale, piece.part.primitive.element
        (pi, 2/3*x*y)
    """

    scale: Expression
    part: Part
    spelling: Spelling


class Writer:
    r"""
    Writes what comes from the tower of ``spelling`` or from changes of it, for the integral of ``f`` in ``x``.

    EXAMPLES::

        sage: from sage_radint.reduction.strategy import integrate_element
        sage: from sage_radint.symbolic.answer import Writer
        sage: from sage_radint.symbolic.reading.reader import Tree, read
        sage: tree = Tree(x); reading = read(tree, tree.node(sqrt(x)))
        sage: Writer(reading.spelling, sqrt(x), x).primitive(integrate_element(reading.element))
        2/3*x^(3/2)
    """

    def __init__(self, spelling: Spelling, f: Expression, x: Expression) -> None:
        self.f, self.x = f, x
        self._spellings: dict[Tower, Spelling] = {spelling.tower: spelling}
        self._written: dict[Part, Expression] = {}

    def spelling(self, tower: Tower) -> Spelling:
        r"""
        Return the spelling of the first tower, or of any change of it.

        EXAMPLES::

            sage: from sage_radint.reduction.change import angle_changes
            sage: from sage_radint.symbolic.answer import Writer
            sage: from sage_radint.symbolic.reading.reader import Tree, read
            sage: tree = Tree(x); spelling = read(tree, tree.node(sin(x))).spelling
            sage: writer = Writer(spelling, sin(x), x)
            sage: [list(writer.spelling(T).variables.values()) for T in angle_changes(spelling.tower, 1)]
            [[x, cos(x)], [x, tan(x)], [x, tan(1/2*x)]]
        """
        if not isinstance(tower, Change):
            return self._spellings[tower]
        source = self.spelling(tower.source)
        if tower not in self._spellings:
            t = tower.space.generators[tower.index]
            old = source.variables[t]
            named = ANGLES.get(old.operator(), {}).get(tower.name)
            new = named(*old.operands()) if named else _meaning(tower.meaning, source)
            self._spellings[tower] = Spelling(tower, source.variables | {t: new}, {}, source.scalar)
        radicals = self._spellings[tower].radicals
        radicals |= {j: _meaning(meaning, source) for j, meaning in tower.meanings.items() if j not in radicals}
        return self._spellings[tower]

    def best(self, integral: Integral) -> Integral:
        """Return ``integral``, or its alternative if that is shorter once written."""
        return min(integral, integral.alternative, key=self.size) if integral.alternative else integral

    def add(self, spelling: Spelling) -> None:
        """Take on the tower of one more ``spelling``."""
        self._spellings[spelling.tower] = spelling

    def primitive(self, integral: Integral) -> Expression:
        """Return the elementary part of ``integral``."""
        for part in integral.parts:
            if part not in self._written:
                self._written[part] = self.elementary(part.primitive)
        return sum((self._written[part] for part in integral.parts), SR(0))

    def elementary(self, primitive: Primitive) -> Expression:
        """Return a primitive but for its kernels. The algebraic part may be taken back through changes of variable."""
        element = primitive.element
        if not element or not isinstance(element.tower, Change):
            return self._write(primitive)
        forms = [self._write(Primitive(element))]
        if size(forms[0]) > SHORT:
            earlier = islice(preimages(element), 1, None) if _is_small(element) else ()
            forms += [self._write(Primitive(each)) for each in takewhile(_is_small, earlier)]
        return shortest(forms) + self._write(Primitive(element.tower(0), primitive.logarithms))

    def _write(self, primitive: Primitive) -> Expression:
        if not primitive.element and not primitive.logarithms:
            return SR(0)
        return write_primitive(primitive, self.spelling(primitive.element.tower), self.x, self.f)

    def remainder(self, integral: Integral) -> Expression:
        """Return what is left of the integrand."""
        return sum((self.element(part.remainder) for part in integral.parts if part.remainder), SR(0))

    def element(self, element: Element) -> Expression:
        """Return an element of the first tower, or of any change of it."""
        return write_element(element, self.spelling(element.tower))

    def size(self, integral: Integral) -> int:
        """Return the size of ``integral`` once written."""
        return size(self.primitive(integral)) + size(self.remainder(integral))


def _meaning(element: Element, spelling: Spelling) -> Expression:
    """Return an element as an expression, and a bare radical exactly as the user wrote it."""
    for j, expression in spelling.radicals.items():
        if list(element.terms) == [((j, 1),)] and element == element.tower.monomial(((j, 1),)):
            return expression
    return write_element(element, spelling)


def _is_small(element: Element) -> bool:
    polynomials = [(f, e) for r in element.terms.values() for f, e in ((r.cofactor, 1), *r.powers.items())]
    return sum(f.total_degree() * abs(e) + f.number_of_terms() for f, e in polynomials) < 120
