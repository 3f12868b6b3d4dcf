r"""
The real functions that an answer is made of, before and after they are written, and Rioboo's form of an arctangent.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from sage_radint.expressions.terms import HALF
from sage_radint.fields.element import Element
from sage_radint.fields.factored import Factored
from sage_radint.fields.modular import divide, reduce
from sage_radint.reduction.ranking import monomial_count
from sage_radint.symbolic.spelling import Expression
from sage_radint.symbolic.writing.algebraic.content import without_content
from sage_radint.symbolic.writing.algebraic.notation import Notation

#: Past this degree the form is always too long.
LARGEST_DEGREE = 6


@dataclass(frozen=True, eq=False)
class Arctangent:
    r"""
    The ``coefficient`` times the arctanh of ``above/below`` if ``epsilon`` is 1, or the arctan if it is `-1`.

    Either way its derivative is `c\,(A B' - A' B)/(A^2 - \epsilon B^2)`, where `B` is above and `A` is below.

    EXAMPLES::

        sage: from sage_radint.fields.tower import Tower
        sage: from sage_radint.symbolic.writing.logarithmic.functions import Arctangent
        sage: T = Tower.rational(QQ)
        sage: Arctangent(T(1), T.generator(0), T(1), -1).norm
        x^2 + 1
    """

    coefficient: Element
    above: Element
    below: Element
    epsilon: int

    @cached_property
    def norm(self) -> Element:
        r"""`A^2 - \epsilon B^2`."""
        square = self.above * self.above
        return self.below * self.below + (-square if self.epsilon > 0 else square)

    @property
    def monomial_count(self) -> int:
        """A rough count of the monomials in `A` and `B`."""
        return monomial_count(self.above) + monomial_count(self.below)

    def doubled(self) -> "Arctangent":
        """Return the same function, as half of the one with twice the angle."""
        below = self.below * self.below + self.above * self.above * self.epsilon
        return Arctangent(self.coefficient * HALF, self.above * self.below * 2, below, self.epsilon)


class Written(NamedTuple):
    """The ``coefficient`` times the expression ``function``, with a ``penalty`` in tokens for jumps and poles."""

    coefficient: Element
    function: Expression
    penalty: float = 0


def continuous(notation: Notation, f: Arctangent) -> list[Arctangent] | None:
    r"""
    Return arctangents of polynomials with the sum ``f``, or ``None`` if it is one already, or is not of this kind.

    If `BD - AC = 1`, then `\arctan(\rho B/A) = \arctan(\rho/(AD + \rho^2 BC)) + \arctan(\rho C/D)`.

    EXAMPLES::

        sage: from sage_radint.symbolic.writing.logarithmic.functions import Arctangent, Notation, continuous
        sage: notation = Notation.plain(); T = notation.tower; x = T.generator(0)
        sage: [(f.above, f.below) for f in continuous(notation, Arctangent(T(1), x, 1 - x^2, -1))]
        [(1, -x^3), (-1, x)]
    """
    if f.epsilon > 0 or len(f.above.terms) != 1 or len(f.below.terms) != 1:
        return None
    if notation.nonconstant(*f.above.terms) or notation.nonconstant(*f.below.terms):
        return None
    ((upper, b),), ((lower, a),) = (part.terms.items() for part in without_content(notation, [f.above, f.below])[1])
    present = [t for t in notation.space.generators if a.involves(t) or b.involves(t)]
    if len(present) != 1:
        return None
    (t,), rho = present, notation.tower.monomial(upper) / notation.tower.monomial(lower)
    square = (rho * rho).rational()
    if square is None or not 0 < min(a.degree(t), b.degree(t)) <= max(a.degree(t), b.degree(t)) <= LARGEST_DEGREE:
        return None
    pieces: list[tuple[Element, Factored]] = []
    while a.degree(t) > 0 and b.degree(t) > 0:
        modulus = Factored(b.cofactor, {p: e for p, e in b.powers.items() if p.degree(t) > 0})
        c = -reduce(a**-1, modulus.numerator(), t)
        d = divide(a * c + Factored(notation.one), modulus.numerator(), t)[0] / (b / modulus).cancelled()
        pieces.append((rho, a * d + square * b * c))
        a, b = d, c
    return [Arctangent(f.coefficient, above, notation.tower(below), -1) for above, below in [*pieces, (rho * b, a)]]
