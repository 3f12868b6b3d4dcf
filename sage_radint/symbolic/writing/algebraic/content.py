r"""
Common factors of the terms of an element.
"""

from collections.abc import Iterator
from functools import reduce

from sage_radint.control.errors import ZeroDivisor
from sage_radint.fields.element import Element, Monomial
from sage_radint.fields.factored import Factored
from sage_radint.fields.polynomials import as_polynomial, content, exact_quotient, gcd, rational_gcd, scaled
from sage_radint.symbolic.writing.algebraic.factoring import is_modest
from sage_radint.symbolic.writing.algebraic.notation import Notation


def without_content(notation: Notation, elements: list[Element]) -> tuple[Factored, list[Element]]:
    r"""
    Return the greatest rational function that divides all terms of ``elements``, and the quotients by it.

    If they are too large for that, only the primes that are known come out.

    EXAMPLES::

        sage: from sage_radint.symbolic.writing.algebraic.content import Notation, without_content
        sage: notation = Notation.plain(); x = notation.tower.generator(0); y = notation.tower.adjoin_radical(x, 2)
        sage: without_content(notation, [(x^2 - 1)/2 + (x + 1)*y/x])
        ((1/2*x + 1/2)/x, [x^2 - x + 2*y])
    """
    terms = [r for element in elements for r in element.terms.values()]
    primes = list({p: None for r in terms for p in r.powers})
    terms = [r.extracted(primes) for r in terms]
    least = {p: e for p in primes if (e := min(r.powers.get(p, 0) for r in terms))}
    cofactors = [r.cofactor for r in terms]
    is_cheap = all(not f.is_constant() and is_modest(Factored(f)) for f in cofactors)
    common = reduce(gcd, cofactors) if is_cheap else notation.one
    if not common.is_one():
        cofactors = [exact_quotient(f, common) for f in cofactors]
    unit = rational_gcd([content(f) for f in cofactors])
    inverse = Factored(as_polynomial(notation.space.ring, ~unit), {p: -e for p, e in least.items()})
    quotients = iter([Factored(f, r.powers) * inverse for f, r in zip(cofactors, terms, strict=True)])
    parts = [Element(notation.tower, {monomial: next(quotients) for monomial in element.terms}) for element in elements]
    return Factored(scaled(common, unit), least), parts


def common_monomial(notation: Notation, elements: list[Element]) -> Monomial:
    r"""
    Return the greatest product of radicals that divides every term of ``elements``.

    A parameter counts as a power of its own root.

    EXAMPLES::

        sage: from sage_radint.symbolic.writing.algebraic.content import Notation, common_monomial
        sage: notation = Notation.plain("a"); T = notation.tower; x, z, a = notation.space.ring.gens()
        sage: y, r = T.adjoin_radical(T(x), 4), T.adjoin_radical(T(a), 3)
        sage: common_monomial(notation, [a*y^2 + r*y^3])
        ((0, 2), (1, 1))
    """
    terms = [(dict(monomial), r) for element in elements for monomial, r in element.terms.items()]
    common = []
    for i in sorted({i for exponents, _ in terms for i in exponents}):
        y = notation.tower.radicals[i]
        q = y.radicand.rational() if notation.is_constant(i) else None
        if q is not None and list(q.powers.values()) == [1]:
            least = min(exponents.get(i, 0) + y.m * r.valuation(*q.powers) for exponents, r in terms) % y.m
        else:
            least = min(exponents.get(i, 0) for exponents, _ in terms)
        if least:
            common.append((i, least))
    return tuple(common)


def over_monomial(notation: Notation, elements: list[Element], monomial: Monomial) -> tuple[Element, list[Element]]:
    r"""
    Return a single term with these radicals, and the quotients of ``elements`` by it, which have no content.

    EXAMPLES::

        sage: from sage_radint.symbolic.writing.algebraic.content import Notation, over_monomial
        sage: notation = Notation.plain(); x = notation.tower.generator(0); y = notation.tower.adjoin_radical(x, 2)
        sage: over_monomial(notation, [2*x + 2*y], ((0, 1),))
        (2*y, [1 + y])
    """
    common, parts = without_content(notation, [_divided(element, monomial) for element in elements])
    return notation.tower.monomial(monomial) * common, parts


def _divided(element: Element, monomial: Monomial) -> Element:
    """Divide by one radical at a time, inverting a radicand only for the terms that need it."""
    tower = element.tower
    for i, k in reversed(monomial):
        whole: dict[Monomial, Factored] = {}
        lacking: dict[Monomial, Factored] = {}
        for key, r in element.terms.items():
            exponents = dict(key)
            exponents[i] = exponents.get(i, 0) - k
            target = whole if exponents[i] >= 0 else lacking
            exponents[i] %= tower.radicals[i].m
            target[tuple(sorted(pair for pair in exponents.items() if pair[1]))] = r
        element = Element(tower, whole)
        if lacking:
            element += Element(tower, lacking) / tower.radicals[i].radicand
    return element


def inverse(element: Element) -> Element | None:
    r"""
    Return the inverse of ``element``, or ``None`` if it is a zero divisor, as radicals that depend on others allow.

    EXAMPLES::

        sage: from sage_radint.symbolic.writing.algebraic.content import Notation, inverse
        sage: T = Notation.plain().tower; x = T.generator(0); y = T.adjoin_radical(x^2, 2)
        sage: inverse(y), inverse(x + y)
        (1/x^2*y, None)
    """
    try:
        return element**-1
    except ZeroDivisor:
        return None


def scalings(notation: Notation, elements: list[Element], most: int = 4) -> Iterator[tuple[Element, list[Element]]]:
    r"""
    Yield ways to take one term out of all ``elements``: with their common radicals, then with those of some term.

    EXAMPLES::

        sage: from sage_radint.symbolic.writing.algebraic.content import Notation, scalings
        sage: notation = Notation.plain(); x = notation.tower.generator(0); y = notation.tower.adjoin_radical(x, 2)
        sage: list(scalings(notation, [x + y]))
        [(1, [x + y]), (y, [1 + y])]
    """
    common = common_monomial(notation, elements)
    first = over_monomial(notation, elements, common)
    yield first
    simple = {i for i, y in enumerate(notation.tower.radicals) if len(y.radicand.terms) == 1}
    monomials = {tuple(pair for pair in key if pair[0] in simple) for part in first[1] for key in part.terms}
    for monomial in sorted(filter(None, monomials), key=lambda key: (-len(key), key))[:most]:
        factor, parts = over_monomial(notation, first[1], monomial)
        yield first[0] * factor, parts
