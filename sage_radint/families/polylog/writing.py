r"""
Polylogarithms as expressions: short arguments, and one coefficient for the functions that share it.
"""

from collections.abc import Iterator, Sequence

from sage.all import dilog, log

from sage_radint.expressions.terms import plainest, shortest, total
from sage_radint.families.polylog.algebra.kernels import Dilogarithms, Polylogarithms, ScaledRatio
from sage_radint.families.polylog.function import evaluable_polylog
from sage_radint.fields.element import Element
from sage_radint.fields.grouping import classes
from sage_radint.reduction.change import preimages
from sage_radint.reduction.ranking import monomial_count
from sage_radint.symbolic.reduced import ReducedIntegral
from sage_radint.symbolic.spelling import Expression, Spelling
from sage_radint.symbolic.writing.logarithmic.domain import Domain

#: The most towers in which one element is written.
TOWERS = 2


class Arguments:
    r"""
    Writes the arguments and coefficients of the polylogarithms for ``reduced``.

    EXAMPLES::

        sage: from sage_radint.symbolic.integration import integrate_expression
        sage: from sage_radint.families.polylog.writing import Arguments, ScaledRatio
        sage: reduced = integrate_expression(log(x)/(x + 1), x).reduced; arguments = Arguments(reduced)
        sage: T = reduced.reading.element.tower; ratios = [ScaledRatio(T(c), T.generator(0), T(1)) for c in (1, -1)]
        sage: [(arguments.ratio(z), arguments.complement(z)) for z in ratios]
        [(x, -x + 1), (-x, x + 1)]
        sage: arguments.element(T.generator(1)), arguments.polylog(2, ratios[1])
        (log(x), dilog(-x))
    """

    def __init__(self, reduced: ReducedIntegral) -> None:
        self.writer, self.domain = reduced.writer, Domain(reduced.x, reduced.f)
        self._ratios: dict[ScaledRatio, Expression] = {}

    def element(self, element: Element) -> Expression:
        """Return the shortest form of an element, in its own tower or in one that this was changed from."""
        return shortest(map(self.writer.element, sorted(preimages(element), key=monomial_count)[:TOWERS]))

    def ratio(self, z: ScaledRatio) -> Expression:
        """Return the shortest form of ``z``."""
        if z not in self._ratios:
            self._ratios[z] = shortest(self._forms(z))
        return self._ratios[z]

    def complement(self, z: ScaledRatio) -> Expression:
        """Return the shortest form of `1 - z`."""
        forms = [1 - self.ratio(z)]
        if len(z.scale.terms) == 1:
            forms.append(self.element((1 - z.value()).cancelled()))
        return plainest(forms)

    def logarithm(self, kernel: Dilogarithms) -> Expression:
        """Return the shortest function with the derivative of the logarithm of the `w` of ``kernel``."""
        forms = [log(self.domain.positive(self.ratio(kernel.w)))]
        forms.append(-log(self.domain.positive(self.ratio(kernel.w.inverse()))))
        return shortest(forms)

    def polylog(self, order: int, z: ScaledRatio) -> Expression:
        """Return the polylogarithm of ``z``: Sage's own ``dilog`` if that is not seen to meet its cut."""
        argument = self.ratio(z)
        if order == 2 and 1 not in self.domain.signs(argument - 1, until=1):
            return dilog(argument)
        return evaluable_polylog(order, argument)

    def _forms(self, z: ScaledRatio) -> Iterator[Expression]:
        yield self.writer.element(z.scale) * (self.writer.element(z.above) / self.writer.element(z.below))
        yield self.element(z.scale) * self.element((z.above / z.below).cancelled())
        if len(z.scale.terms) == 1:
            yield self.element(z.value())


def write_polylogarithms(
    kernels: Sequence[Polylogarithms | Dilogarithms], spelling: Spelling, reduced: ReducedIntegral
) -> Expression:
    r"""
    Return the sum of ``kernels``, which lie in the tower of ``spelling``.

    EXAMPLES::

        sage: from sage_radint import radint
        sage: radint(log(x)^2/(x + 1))
        log(x + 1)*log(x)^2 + 2*dilog(-x)*log(x) - 2*polylog(3, -x)
    """
    arguments = Arguments(reduced)
    terms = [term for kernel in kernels for term in _terms(kernel, arguments)]
    products = []
    for group in classes(terms, lambda first, other: first[0] in (other[0], -other[0])):
        common = group[0][0]
        products.append(arguments.element(common) * total(f if c == common else -f for c, f in group))
    return total(products)


def _terms(kernel: Polylogarithms | Dilogarithms, arguments: Arguments) -> Iterator[tuple[Element, Expression]]:
    if isinstance(kernel, Polylogarithms):
        yield kernel.coefficient, log(arguments.complement(kernel.z))
        for order, coefficient in enumerate(kernel.higher_coefficients, 2):
            yield coefficient, arguments.polylog(order, kernel.z)
    else:
        logarithm = arguments.logarithm(kernel)
        yield kernel.coefficient, logarithm
        yield kernel.square_coefficient, logarithm**2
        for (n, z), coefficient in zip(kernel.terms, kernel.dilogarithm_coefficients, strict=True):
            yield -n, log(arguments.complement(z)) * logarithm
            yield coefficient, arguments.polylog(2, z)
