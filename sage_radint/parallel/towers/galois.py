r"""
What dependent radicals allow a proof over a tower to say.

On each region the radicals of a tower take the values of one field, and a proof must hold in all of them. The *class*
of a product of unnested radicals is the set of its fractional valuations. Two products of one class differ by a
rational function and a locally constant factor, and products of different classes are independent on every region.
"""

from collections import Counter
from collections.abc import Callable, Collection, Iterable
from typing import Any, TypeAlias

from sage_radint.control.clock import checkpoint
from sage_radint.fields.element import Element, Monomial
from sage_radint.fields.polynomials import Polynomial
from sage_radint.fields.support import generators_of, is_nested, radicals_of
from sage_radint.fields.tower import Tower
from sage_radint.fields.valuations import integral_terms, unnested_exponents

GaloisClass: TypeAlias = frozenset[tuple[Polynomial, Any]]
Derivation: TypeAlias = Callable[[Element], Element]

#: The most products of radicals that the derivation may bring in.
PRODUCTS = 256

DEPENDENT = (
    "Dependent radicals multiply a logarithm or an exponential, so whether it has an integral may depend on the region."
)


def galois_class(tower: Tower, monomial: Monomial) -> GaloisClass:
    r"""
    Return the primes at which a product of unnested radicals is ramified, each with its valuation modulo 1.

    EXAMPLES::

        sage: from sage_radint.parallel.towers.galois import Tower, galois_class
        sage: T = Tower.rational(QQ); x = T.generator(0); _ = T.adjoin_radical(x^3*(x + 1)^2, 2)
        sage: galois_class(T, ((0, 1),))
        frozenset({(x, 1/2)})
    """
    return frozenset((p, e - e.floor()) for p, e in unnested_exponents(tower, monomial).items() if e != e.floor())


def other_generators(f: Element, i: int) -> list[int]:
    r"""
    Return the indices, but for ``i``, of the generators that occur in ``f`` other than in a locally constant factor.

    EXAMPLES::

        sage: from sage_radint.fields.tower import Space, Tower
        sage: from sage_radint.parallel.towers.galois import other_generators
        sage: T = Tower(Space.over(QQ, ["x", "t"], [])); x, t = map(T.generator, (0, 1)); y = T.adjoin_radical(t^2, 2)
        sage: other_generators(x*y, 0), other_generators(x*y/t, 0)
        ([1], [])
    """

    def varies_with(t: Polynomial) -> bool:
        is_ramified = any(p.degree(t) > 0 for monomial in f.terms for p, _ in galois_class(f.tower, monomial))
        return is_ramified or any(r.involves(t) for _, r in integral_terms(f))

    return [j for j, t in enumerate(f.tower.space.generators) if j != i and f.involves(t) and varies_with(t)]


def products(
    tower: Tower, monomials: Iterable[Monomial], factors: Collection[Monomial], most: int = PRODUCTS
) -> list[Monomial]:
    r"""
    Return the products of radicals that ``monomials`` give when they are multiplied by ``factors`` again and again.

    The search stops once it has more than ``most``.

    EXAMPLES::

        sage: from sage_radint.parallel.towers.galois import Tower, products
        sage: T = Tower.rational(QQ); _ = T.adjoin_radical(T.generator(0), 4)
        sage: products(T, [((0, 1),)], [((0, 2),)])
        [((0, 1),), ((0, 3),)]
    """
    found = set(monomials)
    pending = list(found)
    while pending and len(found) <= most:
        checkpoint()
        element = tower.monomial(pending.pop())
        new = {monomial for factor in factors for monomial in (element * tower.monomial(factor)).terms} - found
        found |= new
        pending += new
    return sorted(found)


def are_of_distinct_classes(tower: Tower, monomials: Collection[Monomial]) -> bool:
    r"""
    Return whether these products of radicals are few enough to list, and independent on every region.

    EXAMPLES::

        sage: from sage_radint.parallel.towers.galois import Tower, are_of_distinct_classes
        sage: T = Tower.rational(QQ); _ = T.adjoin_radical(T.generator(0)^2, 2)
        sage: are_of_distinct_classes(T, [(), ((0, 1),)])
        False
    """
    return len({galois_class(tower, monomial) for monomial in monomials}) == len(monomials) <= PRODUCTS


def derivation_radicals(f: Element) -> list[Monomial] | None:
    r"""
    Return the products of radicals that the derivatives of the generators of ``f`` are made of.

    Return ``None`` if a radical is nested, or one of these products is locally constant. The generators could then be
    related on a region, as `e^x` and `e^{\sqrt{x^2}}` are, and nothing is proved.

    EXAMPLES::

        sage: from sage_radint.fields.tower import Space, Tower
        sage: from sage_radint.parallel.towers.galois import derivation_radicals
        sage: T = Tower(Space.over(QQ, ["x", "s", "t"], [])); x, s, t = map(T.generator, range(3))
        sage: T.derivatives[:] = T(1), 1/T.adjoin_radical(1 - x^2, 2), t*T.adjoin_radical(x^2, 2)/x
        sage: derivation_radicals(s), derivation_radicals(t)
        ([(), ((0, 1),)], None)
    """
    tower = f.tower
    generators = generators_of(f)
    if any(is_nested(tower, j) for j in radicals_of([f, *(tower.derivatives[i] for i in generators)])):
        return None
    factors: set[Monomial] = set()
    for i in generators:
        for monomial in tower.derivatives[i].terms:
            own = [(pair,) for pair in monomial if tower.monomial((pair,)).involves(tower.space.generators[i])]
            factors |= {monomial, *own}  # A cosine counts apart from the derivative of its angle.
    group = products(tower, [()], factors)
    return group if are_of_distinct_classes(tower, group) else None


def vanishes_nowhere(f: Element) -> bool:
    r"""
    Return whether ``f`` has a term that is alone in its class, so that there is no region on which it is zero.

    EXAMPLES::

        sage: from sage_radint.parallel.towers.galois import Tower, vanishes_nowhere
        sage: T = Tower.rational(QQ); x = T.generator(0); y = T.adjoin_radical(x^2, 2)
        sage: vanishes_nowhere(y), vanishes_nowhere(x + y)
        (True, False)
    """
    return 1 in Counter(galois_class(f.tower, monomial) for monomial in f.terms).values()


def derivation(tower: Tower, images: dict[int, Element]) -> Derivation:
    r"""
    Return the derivation of ``tower`` that has these ``images`` of some generators, and is zero on the others.

    EXAMPLES::

        sage: from sage_radint.parallel.towers.galois import Tower, derivation
        sage: T = Tower.rational(QQ); x = T.generator(0)
        sage: derivation(T, {0: x})(T.adjoin_radical(x, 3))
        1/3*y
    """
    other = Tower(tower.space)
    other.radicals = tower.radicals
    for i, image in images.items():
        other.derivatives[i] = image
    return lambda element: Element(tower, other.derivative(element).terms).cancelled()
