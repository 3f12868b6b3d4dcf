r"""
The real functions that an answer is made of, before and after they are written.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from sage_radint.fields.element import Element
from sage_radint.reduction.ranking import monomial_count
from sage_radint.symbolic.spelling import Expression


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

    def plus(self, other: "Arctangent", sign: int) -> "Arctangent":
        """Return the sum with ``other``, whose coefficient is taken to be ``sign`` times this one."""
        above = self.above * other.below + self.below * other.above * sign
        below = self.below * other.below + self.above * other.above * (sign * self.epsilon)
        return Arctangent(self.coefficient, above, below, self.epsilon)


class Written(NamedTuple):
    """The ``coefficient`` times the expression ``function``, with a ``penalty`` in tokens for jumps and poles."""

    coefficient: Element
    function: Expression
    penalty: float = 0
