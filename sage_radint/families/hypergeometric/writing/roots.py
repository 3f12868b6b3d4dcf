r"""
The two roots of a quadratic over the constants, which the algebra keeps together and an answer shows apart.
"""

from collections.abc import Sequence
from dataclasses import dataclass

from sage_radint.expressions.size import shortest
from sage_radint.fields.element import Element
from sage_radint.fields.factored import Factored
from sage_radint.fields.polynomials import Polynomial, coefficient_list
from sage_radint.fields.roots import constant_root, formal_radical
from sage_radint.fields.univariate import discriminant
from sage_radint.symbolic.spelling import Expression
from sage_radint.symbolic.writing import Notation, write_ratio


@dataclass(frozen=True, eq=False)
class Root:
    r"""
    The value ``above/below`` of ``g``. Called on a linear polynomial, it returns ``below`` times the value of that.

    EXAMPLES::

        sage: from sage_radint.families.hypergeometric.writing.roots import Notation, Root
        sage: T = Notation.plain().tower; t, = T.space.generators
        sage: Root(t, T(3), T(2))(t + 1)
        5
    """

    g: Polynomial
    above: Element
    below: Element

    def __call__(self, p: Polynomial) -> Element:
        return self.below * p.coefficient({self.g: 0}) + self.above * p.coefficient({self.g: 1})


class QuadraticRoots:
    r"""
    Square roots adjoined to ``notation``. If the integrand ``is_real``, then `ib` is written `\sqrt{-b^2}`.

    Either square root will do, since the answer is symmetric in the two roots of each quadratic.

    EXAMPLES::

        sage: from sage_radint.families.hypergeometric.writing.roots import Notation, QuadraticRoots
        sage: notation = Notation.plain("a"); t, z, a = notation.space.ring.gens()
        sage: roots = QuadraticRoots(notation, True); one = notation.tower(1).rational()
        sage: [roots.quotient(root.above, root.below, one) for root in roots.of(t^2 - 2*t + a, t)]
        [sqrt(-a + 1) + 1, -sqrt(-a + 1) + 1]
    """

    def __init__(self, notation: Notation, is_real: bool) -> None:
        self.notation, self.is_real = notation, is_real

    def of(self, q: Polynomial, g: Polynomial, scales: Sequence[Polynomial] = ()) -> list[Root]:
        """Return the roots of ``q``, which will stand beside the constants ``scales``."""
        _, b, a = coefficient_list(q, g)
        tower = self.notation.tower
        scale = next((c for c in scales if self.is_real and not c.is_constant()), None)
        outside = (-discriminant(q, g)).square_root()
        if scale is None or outside is None:
            root = constant_root(tower(discriminant(q, g)), 2)
        else:
            root = formal_radical(tower(-(scale**2)), 2) * outside / scale
        return [Root(g, root * sign - b, tower(2 * a)) for sign in (1, -1)]

    def quotient(self, above: Element, below: Element, r: Factored) -> Expression:
        """Return ``r`` times the quotient of two constants, whose denominator is rationalised if that is shorter."""
        pairs = (above, below), ((above / below).cancelled(), self.notation.tower(1))
        ratios = (write_ratio(self.notation, top * r, bottom) for top, bottom in pairs)
        return shortest(sign * ratio for sign, ratio in ratios)
