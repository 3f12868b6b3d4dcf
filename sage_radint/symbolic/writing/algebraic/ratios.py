r"""
The quotient of two elements, as the argument of a function. Its denominator is not rationalised.
"""

from itertools import product as cartesian

from sage.all import SR

from sage_radint.expressions.size import shortest, unsigned
from sage_radint.expressions.terms import power
from sage_radint.fields.element import Element
from sage_radint.symbolic.spelling import Expression
from sage_radint.symbolic.writing.algebraic.content import inverse, scalings, without_content
from sage_radint.symbolic.writing.algebraic.elements import as_product, write, write_sum
from sage_radint.symbolic.writing.algebraic.factoring import is_modest
from sage_radint.symbolic.writing.algebraic.notation import Notation


def write_ratio(notation: Notation, above: Element, below: Element) -> tuple[int, Expression]:
    r"""
    Return a sign and an expression whose product is ``above/below``, with no fraction in its denominator.

    EXAMPLES::

        sage: from sage_radint.symbolic.writing.algebraic.ratios import Notation, write_ratio
        sage: notation = Notation.plain(); x = notation.tower.generator(0); y = notation.tower.adjoin_radical(x + 1, 2)
        sage: write_ratio(notation, -2*x*y, 2*x + 2*x*y)
        (-1, sqrt(x + 1)/(sqrt(x + 1) + 1))
    """
    if not all(is_modest(r) for part in (above, below) for r in part.terms.values()):
        above, below = without_content(notation, [above, below])[1]
        return unsigned(write_sum(notation, above) * power(write_sum(notation, below), -1))
    found = []
    for (upper, b), (lower, a) in cartesian(_splittings(notation, above), _splittings(notation, below)):
        if len(upper.terms) == 1 and (reciprocal := _reciprocal(notation, lower)):
            found.append(as_product(notation, upper * reciprocal, b * power(a, -1)))
    return unsigned(shortest(found or [write(notation, above) * power(write(notation, below), -1)]))


def _reciprocal(notation: Notation, term: Element) -> Element | None:
    """Return the inverse of a single term, unless that would rationalise a radicand that is not constant."""
    if len(term.terms) > 1:
        return None
    is_nested = any(len(notation.tower.radicals[i].radicand.terms) > 1 for i, _ in notation.nonconstant(*term.terms))
    return None if is_nested else inverse(term)


def _splittings(notation: Notation, element: Element) -> list[tuple[Element, Expression]]:
    """Return ways to write ``element`` as a term times an expression."""
    if len(element.terms) == 1:
        return [(element, SR.one())]
    return [(factor, write_sum(notation, rest)) for factor, (rest,) in scalings(notation, [element], most=2)]
