r"""
What a family of special functions is given.
"""

from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any, TypeVar

from sage_radint.expressions.tree import descendants
from sage_radint.fields.element import Element
from sage_radint.fields.univariate import slope
from sage_radint.reduction.change import image_in, linear_change
from sage_radint.reduction.integral import Context, Integral, Remainder
from sage_radint.reduction.strategy import integrate_element
from sage_radint.symbolic.answer import Writer
from sage_radint.symbolic.reading.reader import Reading, read
from sage_radint.symbolic.spelling import Expression, Spelling

T = TypeVar("T")


@dataclass(frozen=True, eq=False)
class ReducedIntegral:
    r"""
    The integral of ``f`` in ``x``, as far as it is known: ``integral`` is that of ``element``.

    That is the element of ``reading``, in the user's logarithms. ``writer`` knows the spelling of every tower that is
    read here, and of every change of one. The integrand ``is_fresh`` if no family has yet taken a part of it.
    Otherwise a search looks only at the remainders.

    EXAMPLES::

        sage: from sage_radint.symbolic.integration import integrate_expression
        sage: reduced = integrate_expression(sqrt(x^3 + 1), x).reduced
        sage: [left.term for left in reduced.integral.remainders]
        [3/5/(x^3 + 1)*y]
        sage: reduced.integrate(reduced.read(sin(x), exponential=["circular"]).element).is_elementary
        True
    """

    f: Expression
    x: Expression
    reading: Reading
    element: Element
    integral: Integral
    writer: Writer
    units: str = "auto"
    is_fresh: bool = True
    _found: dict[Any, Any] = field(default_factory=dict, init=False, repr=False)

    def once(self, work: Callable[..., T], *arguments: Any) -> T:
        """Return ``work(self, *arguments)``, which is worked out only the first time."""
        key = work, *arguments
        if key not in self._found:
            self._found[key] = work(self, *arguments)
        return self._found[key]

    def replacing(self, integrate: Callable[[Remainder], Integral | None]) -> Iterator[Integral]:
        """Yield the integral in which each remainder that ``integrate`` can do is replaced, if there is one."""
        integral = self.integral
        for remainder in self.integral.remainders:
            found = integrate(remainder)
            if found:
                integral = integral.without(remainder) + found
        if integral is not self.integral:
            yield integral

    def read(
        self,
        expression: Expression | None = None,
        constants: Sequence[Expression] = (),
        exponential: Collection[str] = (),
        all_relations: bool = False,
    ) -> Reading:
        """Return ``expression``, by default ``f``, in a new tower. The options are those of the reader."""
        tree = self.reading.constants.tree
        node = tree.node(self.f if expression is None else expression)
        reading = read(tree, node, constants, all_relations, exponential)
        self.writer.add(reading.spelling)
        return reading

    def integrate(self, element: Element) -> Integral:
        """Return the elementary part of the integral of an element of any of these towers."""
        return integrate_element(element, Context(self.units))


def in_typed_logarithms(f: Expression, reading: Reading, writer: Writer) -> Element:
    r"""
    Return the element of the ``reading`` of ``f``, with the user's logarithms for the generators that reading brought.

    The reader has `\log(c x^n)` as `n \log x` plus a locally constant parameter, which the change takes away.

    EXAMPLES::

        sage: from sage_radint.symbolic.integration import integrate_expression
        sage: c, n = var("c n"); reduced = integrate_expression(log(c*x^n)^2, x).reduced
        sage: reduced.element, reduced.writer.element(reduced.element)
        (t1^2, log(c*x^n)^2)
    """
    element, tower = reading.element, reading.element.tower
    brought = [g.t for g in reading.generators.known if g.node.kind == "log" and not f.has(g.node.expression)]
    for node in reversed(descendants(reading.constants.tree.node(f))) if brought else ():
        value = reading.generators.read(node) if node.kind == "log" and node.varies else tower(0)
        indices = [j for j, t in enumerate(tower.space.generators) if value.involves(t)]
        if not indices or any(tower.generator(j) not in brought for j in indices):
            continue
        j = indices[-1]
        t, old = tower.space.generators[j], writer.spelling(element.tower)
        if value.rational() is not None and tower.is_constant(slope(value, t).cancelled()):
            brought.remove(tower.generator(j))
            element = linear_change(image_in(value, element.tower), j).image(element)
            writer.add(Spelling(element.tower, old.variables | {t: node.expression}, {}, old.scalar))
    return element
