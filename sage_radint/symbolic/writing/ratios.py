r"""
The quotient of two elements, as the argument of a function. Its denominator is not rationalised.
"""

from collections.abc import Iterator
from itertools import product as cartesian

from sage.all import SR

from sage_radint.expressions.size import shortest, unsigned
from sage_radint.fields.element import Element
from sage_radint.symbolic.spelling import Expression
from sage_radint.symbolic.writing.content import inverse, scalings, without_content
from sage_radint.symbolic.writing.elements import merged_surd, write, write_sum
from sage_radint.symbolic.writing.factoring import is_modest
from sage_radint.symbolic.writing.pen import Pen
from sage_radint.symbolic.writing.products import product


def write_ratio(pen: Pen, above: Element, below: Element) -> tuple[int, Expression]:
    r"""
    Return a sign and an expression whose product is ``above/below``, with no fraction in its denominator.

    EXAMPLES::

        sage: from sage_radint.symbolic.writing.ratios import Pen, write_ratio
        sage: pen = Pen.plain(); x = pen.tower.generator(0); y = pen.tower.adjoin_radical(x + 1, 2)
        sage: write_ratio(pen, -2*x*y, 2*x + 2*x*y)
        (-1, sqrt(x + 1)/(sqrt(x + 1) + 1))
    """
    if not all(is_modest(r) for part in (above, below) for r in part.terms.values()):
        above, below = without_content(pen, [above, below])[1]
        return unsigned(write_sum(pen, above) / write_sum(pen, below))
    found = []
    for (upper, b), (lower, a) in cartesian(_splittings(pen, above), _splittings(pen, below)):
        if len(upper.terms) == 1 and (reciprocal := _reciprocal(pen, lower)):
            found.append(_times(pen, upper * reciprocal, b / a))
    if len(above.terms) == 2 and (reciprocal := _reciprocal(pen, below)):
        found += _divided_through(pen, above, below, reciprocal)
    return unsigned(shortest(found or [write(pen, above) / write(pen, below)]))


def _reciprocal(pen: Pen, term: Element) -> Element | None:
    """Return the inverse of a single term, unless that would rationalise a radicand that is not constant."""
    if len(term.terms) > 1:
        return None
    is_nested = any(len(pen.tower.radicals[i].radicand.terms) > 1 for i, _ in pen.moving(*term.terms))
    return None if is_nested else inverse(term)


def _splittings(pen: Pen, element: Element) -> list[tuple[Element, Expression]]:
    """Return ways to write ``element`` as a term times an expression."""
    if len(element.terms) == 1:
        return [(element, SR.one())]
    found = []
    for factor, (rest,) in scalings(pen, [element], most=2):
        found += [(factor, write_sum(pen, rest)), *merged_surd(pen, factor, rest)]
    return found


def _times(pen: Pen, element: Element, other: Expression) -> Expression:
    if len(element.terms) > 1:
        return write(pen, element, other)
    ((monomial, r),) = element.terms.items()
    return product(pen, r.cancelled(), monomial, other)


def _divided_through(pen: Pen, above: Element, below: Element, reciprocal: Element) -> Iterator[Expression]:
    """Yield `c (u/y + v)`, if ``above`` has the radicals `y` of the term ``below`` in one of its terms."""
    radicals = pen.moving(*below.terms)
    if radicals and any(pen.moving(monomial) == radicals for monomial in above.terms):
        y = pen.tower.monomial(radicals)
        factor, (rest,) = next(scalings(pen, [above]))
        if len(factor.terms) == 1:
            yield _times(pen, factor * y * reciprocal, write_sum(pen, (rest / y).cancelled(), 0))
