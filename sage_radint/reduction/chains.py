r"""
The way up and down a chain of changes of variable, and the linear change.
"""

from collections.abc import Iterator

from sage_radint.fields.element import Element
from sage_radint.fields.tower import Tower
from sage_radint.fields.univariate import coefficients
from sage_radint.reduction.change import Change


def changes_to(tower: Tower, first: Tower | None = None) -> list[Change]:
    r"""
    Return the changes that lead to ``tower`` from the tower ``first``, or else from one that is no change.

    EXAMPLES::

        sage: from sage_radint.reduction.chains import Tower, changes_to, linear_change
        sage: first = linear_change(2*Tower.rational(QQ).generator(0), 0)
        sage: second = linear_change(first.generator(0) + 1, 0)
        sage: [change.meaning for change in changes_to(second)], changes_to(second, first) == [second]
        ([2*x, x + 1], True)
    """
    return [*changes_to(tower.source, first), tower] if tower is not first and isinstance(tower, Change) else []


def image_in(element: Element, tower: Tower) -> Element:
    r"""
    Return the image of ``element`` in ``tower``, which comes from its own by changes of variable.

    EXAMPLES::

        sage: from sage_radint.reduction.chains import Tower, image_in, linear_change
        sage: x = Tower.rational(QQ).generator(0)
        sage: image_in(x, linear_change(linear_change(2*x, 0).generator(0) + 1, 0))
        1/2*x - 1/2
    """
    for change in changes_to(tower, element.tower):
        element = change.image(element)
    return element


def preimages(element: Element) -> Iterator[Element]:
    r"""
    Yield ``element`` in its own tower, and in each that this was changed from that holds it.

    EXAMPLES::

        sage: from sage_radint.reduction.chains import Tower, linear_change, preimages
        sage: list(preimages(linear_change(2*Tower.rational(QQ).generator(0), 0).generator(0)))
        [x, 2*x]
    """
    yield element
    if isinstance(element.tower, Change) and (earlier := element.tower.preimage(element)) is not None:
        yield from preimages(earlier)


def linear_change(meaning: Element, j: int) -> Change:
    r"""
    Return the change of the generator with the index ``j`` to ``meaning``, which is linear in it and has no radical.

    EXAMPLES::

        sage: from sage_radint.reduction.chains import Tower, linear_change
        sage: x = Tower.rational(QQ).generator(0)
        sage: linear_change(2*x + 1, 0).image(x)
        1/2*x - 1/2
    """
    shift, slope = (c.rational() for c in coefficients(meaning, meaning.tower.space.generators[j]))
    change = Change(meaning.tower, j, meaning)
    return change.define((change.generator(j) - shift) / slope, {})
