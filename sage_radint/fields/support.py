r"""
Which generators and radicals an element of a tower is made of.

A radical is *nested* if a sum with a radical in it stands anywhere under its sign. So `\sqrt{x \sqrt{x + 1}}` is not.
"""

from collections.abc import Iterable

from sage_radint.fields.element import Element, Monomial
from sage_radint.fields.polynomials import Polynomial
from sage_radint.fields.tower import Tower


def radicals_of(elements: Iterable[Element]) -> list[int]:
    r"""
    Return the indices of the radicals in ``elements``, with those under them, in increasing order.

    EXAMPLES::

        sage: from sage_radint.fields.support import Tower, radicals_of
        sage: T = Tower.rational(QQ); x = T.generator(0); y = T.adjoin_radical(x, 2)
        sage: radicals_of([T.adjoin_radical(1 + y, 2)]), radicals_of([x])
        ([0, 1], [])
    """
    found: set[int] = set()
    pending = list(elements)
    while pending:
        element = pending.pop()
        for i in {i for monomial in element.terms for i, _ in monomial} - found:
            found.add(i)
            pending.append(element.tower.radicals[i].radicand)
    return sorted(found)


def generators_of(element: Element) -> list[int]:
    r"""
    Return the indices of the generators of the least differential subfield of the tower that holds ``element``.

    EXAMPLES::

        sage: from sage_radint.fields.support import Tower, generators_of
        sage: from sage_radint.fields.polynomials import Space
        sage: T = Tower(Space.over(QQ, ["x", "s", "t"], [])); x, s, t = map(T.generator, range(3))
        sage: T.derivatives[:] = T(1), s, 1/x
        sage: generators_of(s), generators_of(t)
        ([1], [0, 2])
    """
    tower = element.tower
    found: set[int] = set()
    pending = [element]
    while pending:
        element = pending.pop()
        for i, t in enumerate(tower.space.generators):
            if i not in found and element.involves(t):
                found.add(i)
                pending.append(tower.derivatives[i])
    return sorted(found)


def is_nested(tower: Tower, i: int) -> bool:
    r"""
    Return whether the radical with index ``i`` is nested.

    EXAMPLES::

        sage: from sage_radint.fields.support import Tower, is_nested
        sage: T = Tower.rational(QQ); x = T.generator(0); y = T.adjoin_radical(x + 1, 2)
        sage: _ = T.adjoin_radical(x*y, 2), T.adjoin_radical(x + y, 2)
        sage: [is_nested(T, i) for i in range(3)]
        [False, False, True]
    """
    terms = tower.radicals[i].radicand.terms
    return len(terms) > 1 or any(is_nested(tower, j) for monomial in terms for j, _ in monomial)


def split_monomial(tower: Tower, monomial: Monomial) -> tuple[Monomial, Monomial]:
    r"""
    Return the unnested and the nested part of a product of radicals.

    EXAMPLES::

        sage: from sage_radint.fields.support import Tower, split_monomial
        sage: T = Tower.rational(QQ); y = T.adjoin_radical(T.generator(0), 2); _ = T.adjoin_radical(1 + y, 3)
        sage: split_monomial(T, ((0, 1), (1, 2)))
        (((0, 1),), ((1, 2),))
    """
    nested = tuple(pair for pair in monomial if is_nested(tower, pair[0]))
    return tuple(pair for pair in monomial if pair not in nested), nested


def is_in_one_generator(tower: Tower, f: Polynomial, i: int) -> bool:
    r"""
    Return whether no generator but the one with index ``i`` occurs in the polynomial ``f``.

    EXAMPLES::

        sage: from sage_radint.fields.support import Tower, is_in_one_generator
        sage: from sage_radint.fields.polynomials import Space
        sage: T = Tower(Space.over(QQ, ["x", "t"], [])); x, t = T.space.generators
        sage: is_in_one_generator(T, t + 1, 1), is_in_one_generator(T, t + x, 1)
        (True, False)
    """
    return not any(d for j, d in enumerate(f.degrees()[: tower.space.n]) if j != i)
