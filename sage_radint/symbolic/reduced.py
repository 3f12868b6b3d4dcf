r"""
What a family of special functions is given, and what it gives.
"""

from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from sage_radint.fields.element import Element
from sage_radint.reduction.integral import Context, Integral
from sage_radint.reduction.strategy import integrate_element
from sage_radint.symbolic.answer import Writer
from sage_radint.symbolic.reading.reader import Reading, read
from sage_radint.symbolic.spelling import Expression, Spelling


@dataclass(frozen=True, eq=False)
class ReducedIntegral:
    r"""
    The integral of ``f`` in ``x``, as far as it is known: ``integral`` is that of the element of ``reading``.

    ``writer`` knows the spelling of every tower that is read here, and of every change of one.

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
    integral: Integral
    writer: Writer
    units: str = "auto"

    def read(
        self,
        expression: Expression | None = None,
        constants: Sequence[Expression] = (),
        exponential: Collection[str] = (),
        all_relations: bool = False,
    ) -> Reading:
        """Return ``expression``, by default ``f``, in a new tower. The options are those of the reader."""
        tree = self.reading.constants.tree
        reading = read(
            tree, tree.node(self.f if expression is None else expression), constants, all_relations, exponential
        )
        self.writer.add(reading.spelling)
        return reading

    def integrate(self, element: Element) -> Integral:
        """Return the elementary part of the integral of an element of any of these towers."""
        return integrate_element(element, Context(self.units))


@dataclass(frozen=True)
class Family:
    r"""
    Some special functions.

    - ``candidates(reduced)`` yields integrals of the whole of ``reduced.f`` with kernels in them, the best first. One
      may leave remainders. To replace a remainder, add its integral to ``reduced.integral.without(remainder)``.
    - ``write(kernels, spelling, reduced)`` returns the sum of some kernels of the types ``kernels``, in one tower.
    - Families of a higher ``rank`` are asked only if those of a lower one leave a remainder.
    """

    candidates: Callable[[ReducedIntegral], Iterator[Integral]]
    kernels: tuple[type, ...]
    write: Callable[[Sequence[Any], Spelling, ReducedIntegral], Expression]
    rank: int = 0
