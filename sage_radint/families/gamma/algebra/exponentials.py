r"""
The exponentials that a tower holds, each with its exact argument.

A derivation shows an argument only up to a constant, and that constant is the phase of a kernel.
"""

from collections.abc import Callable
from dataclasses import dataclass

from sage_radint.fields.constants import as_rational
from sage_radint.fields.element import Element
from sage_radint.fields.roots import imaginary_unit


@dataclass(frozen=True, eq=False)
class Exponential:
    r"""
    The identity `e^U` = ``even + odd``, or `e^{iU}` = ``even + i * odd`` if ``is_circular``, for the ``argument`` `U`.

    ``odd`` is zero unless the two are the cosine and the sine of `U`, circular or hyperbolic. Then ``halves()`` may
    give the same identity for `U/2` in several ways, each with a radical of its own.

    EXAMPLES::

        sage: from sage_radint.fields.tower import Space, Tower
        sage: from sage_radint.families.gamma.algebra.exponentials import Exponential
        sage: T = Tower(Space.over(QQ, ["x", "t"], [])); x, t = map(T.generator, (0, 1))
        sage: log = Exponential(t, x, T(0))
        sage: log.powers(T(-2)), log.powers(T(1/2)), log.mapped(lambda element: element^2).even
        ([(1/x^2, x^2)], [], x^2)
    """

    argument: Element
    even: Element
    odd: Element
    is_circular: bool = False
    halves: Callable[[], list["Exponential"]] = list

    def powers(self, frequency: Element) -> list[tuple[Element, Element]]:
        """Return the forms of the exponential of the constant ``frequency`` times `U`, each with its reciprocal."""
        tower = self.argument.tower
        unit = imaginary_unit(tower) if self.is_circular else tower(1)
        n = as_rational((frequency / unit).rational())
        if n is None or n.denominator() > 2:
            return []
        if n.denominator() == 2:
            return [pair for half in self.halves() for pair in half.powers(frequency * 2)]
        if not self.odd:
            return [(self.even ** int(n), self.even ** int(-n))]
        odd = self.odd * unit * n.sign()
        return [((self.even + odd) ** int(abs(n)), (self.even - odd) ** int(abs(n)))]

    def mapped(self, image: Callable[[Element], Element]) -> "Exponential":
        """Return the same identity after a change of variable."""
        fields = image(self.argument), image(self.even), image(self.odd), self.is_circular
        return Exponential(*fields, lambda: [half.mapped(image) for half in self.halves()])
