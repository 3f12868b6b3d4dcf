r"""
The checks that the proofs over a curve in one generator `g` share: of the bounds, and of linear independence.

Let `F\,dg` be `dv`, or `dv + v\,du` for an algebraic `u`. Since `du` has no simple pole, nothing cancels, and a pole of
`v` is at least one order lower than that of `F`. At infinity `\deg v \leq \max(\deg F + 1, 0)`.
"""

import random
from collections.abc import Collection, Sequence

from sage.all import matrix

from sage_radint.fields.element import Element, Monomial
from sage_radint.fields.factored import Factored
from sage_radint.fields.support import is_in_one_generator, is_nested, radicals_of
from sage_radint.fields.valuations import degree, poles, unnested_exponents, valuation
from sage_radint.parallel.bounds import Multiples
from sage_radint.parallel.towers.galois import other_generators

#: The size of the coordinates at which independence is tested.
HEIGHT = 10**4


def is_on_curve(f: Element, i: int) -> bool:
    r"""
    Return whether ``f`` is a function of the generator with index ``i`` and of unnested radicals in it.

    EXAMPLES::

        sage: from sage_radint.fields.tower import Space, Tower
        sage: from sage_radint.parallel.towers.curves import is_on_curve
        sage: T = Tower(Space.over(QQ, ["x", "t"], [])); x, t = map(T.generator, (0, 1))
        sage: is_on_curve(T.adjoin_radical(x, 2), 0), is_on_curve(x*t, 0)
        (True, False)
    """
    return not any(is_nested(f.tower, j) for j in radicals_of([f])) and not other_generators(f, i)


def are_bounds(bounds: Sequence[Multiples], coefficient: Element, i: int, monomials: Collection[Monomial]) -> bool:
    r"""
    Return whether every multiple of the ``monomials`` outside the ``bounds`` has a pole that ``coefficient`` forbids.

    EXAMPLES::

        sage: from sage_radint.fields.tower import Tower
        sage: from sage_radint.parallel.towers.curves import Multiples, are_bounds
        sage: x = Tower.rational(QQ).generator(0)
        sage: [are_bounds([Multiples(1/x, k)], x + 1/x^2, 0, [()]) for k in (2, 3)]
        [False, True]
    """
    tower = coefficient.tower
    g = tower.space.generators[i]
    if sorted(list(each.factor.terms) for each in bounds) != sorted([monomial] for monomial in monomials):
        return False
    for each in bounds:
        ((monomial, r),) = each.factor.terms.items()
        primes = {*poles(coefficient), *r.factored().powers}
        primes |= {p for m in (monomial, *coefficient.terms) for p in unnested_exponents(tower, m)}
        for p in primes:
            if p.degree(g) == 0:
                continue
            beyond = valuation(each.factor, p) - 1
            if not is_in_one_generator(tower, p, i) or beyond >= min(valuation(coefficient, p) + 1, 0):
                return False
        if degree(each.factor, g) + each.degree + 1 <= max(degree(coefficient, g) + 1, 0):
            return False
    return True


def are_independent(elements: Sequence[Element]) -> bool:
    r"""
    Return whether values at random points show ``elements`` to be linearly independent over the constants.

    EXAMPLES::

        sage: from sage_radint.fields.tower import Tower
        sage: from sage_radint.parallel.towers.curves import are_independent
        sage: x = Tower.rational(QQ).generator(0)
        sage: are_independent([1/x, 1/(x + 1)]), are_independent([1/x, 1/(x + 1), 1/(x^2 + x)])
        (True, False)
    """
    space, source = elements[0].tower.space, random.Random(0)
    monomials = sorted({monomial for element in elements for monomial in element.terms})
    constants = [space.base(source.randint(2, HEIGHT)) for _ in range(space.ring.ngens() - space.n)]

    def value(r: Factored | None, point: list) -> object:
        total = space.base(0 if r is None else r.cofactor(*point))
        for p, e in r.powers.items() if r else ():
            total *= space.base(p(*point)) ** e
        return total

    rows = []
    for _ in range(len(elements) + 3):
        point = [space.base(source.randint(2, HEIGHT)) for _ in range(space.n)] + constants
        try:
            rows += [[value(element.terms.get(monomial), point) for element in elements] for monomial in monomials]
        except ZeroDivisionError:
            continue
    return bool(rows) and matrix(space.base, rows).rank() == len(elements)
