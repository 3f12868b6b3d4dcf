r"""
What the search hands to the writer.
"""

from dataclasses import dataclass

from sage_radint.families.elliptic.costs import Amplitude
from sage_radint.families.elliptic.roots import GeneralCurve
from sage_radint.fields.element import Element
from sage_radint.parallel.primitive import Primitive


@dataclass(frozen=True, eq=False)
class ChosenKernels:
    r"""
    A ``primitive`` in Legendre's kernels, and the kind of ``amplitude`` in which they are to be written.

    If it lies on a ``general`` curve, it has its elementary terms too, since the new letters occur in them.

    EXAMPLES::

        sage: from sage_radint.families.elliptic.search import candidates
        sage: from sage_radint.symbolic.integration import integrate_expression
        sage: (part,) = next(candidates(integrate_expression(1/sqrt(1 - x^4), x).reduced)).parts
        sage: (chosen,) = part.primitive.kernels; chosen.amplitude.value, chosen.derivative()
        ('arcsin', (-1)/(x^4 - 1)*y)
    """

    primitive: Primitive
    amplitude: Amplitude
    general: GeneralCurve | None = None

    def derivative(self) -> Element:
        """Return the derivative."""
        return self.primitive.derivative()
