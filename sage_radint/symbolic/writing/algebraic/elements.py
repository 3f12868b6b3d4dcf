r"""
The forms of an element with several terms, and the choice among them.
"""

from collections.abc import Callable, Hashable, Iterator
from math import gcd, lcm, prod

from sage.all import SR, ZZ

from sage_radint.control.clock import checkpoint
from sage_radint.control.errors import ZeroDivisor
from sage_radint.expressions.signs import sign
from sage_radint.expressions.size import plainest
from sage_radint.expressions.terms import power, total
from sage_radint.fields.element import Element, Monomial
from sage_radint.fields.factored import Factored
from sage_radint.fields.polynomials import Polynomial
from sage_radint.fields.univariate import laurent_terms
from sage_radint.reduction.ranking import monomial_count
from sage_radint.symbolic.spelling import Expression
from sage_radint.symbolic.writing.algebraic.angles import TANGENT, Angle
from sage_radint.symbolic.writing.algebraic.content import inverse, scalings
from sage_radint.symbolic.writing.algebraic.factoring import LARGEST_DEGREE, is_modest
from sage_radint.symbolic.writing.algebraic.notation import Notation
from sage_radint.symbolic.writing.algebraic.products import product
from sage_radint.symbolic.writing.algebraic.terms import term_forms

#: How many times a sum is regrouped within a sum.
DEPTH = 3
#: Once the forms of this many elements have been sought in one notation, nothing is regrouped.
SEARCHES = 800


def write(notation: Notation, element: Element, other: Expression = None, depth: int = DEPTH) -> Expression:
    r"""
    Return the best form of ``element``, times the expression ``other``.

    EXAMPLES::

        sage: from sage_radint.symbolic.writing.algebraic.elements import Notation, write
        sage: notation = Notation.plain(); x = notation.tower.generator(0)
        sage: y = notation.tower.adjoin_radical(x^2 + 1, 2)
        sage: write(notation, x/y^3), write(notation, (x + y)/(x - 1)^2)
        (x/(x^2 + 1)^(3/2), (x + sqrt(x^2 + 1))/(x - 1)^2)
    """
    if other is None and len(element.terms) == 1:
        ((monomial, r),) = element.terms.items()
        if r.cofactor.is_constant() and not r.powers and not notation.nonconstant(monomial):
            return product(notation, r, monomial)  # A number has just one form.
    found = forms(notation, element, depth)
    return plainest(found if other is None else (form * other for form in found))


def forms(notation: Notation, element: Element, depth: int = DEPTH) -> Iterator[Expression]:
    r"""
    Yield forms of ``element``, the most natural first.

    EXAMPLES::

        sage: from sage_radint.symbolic.writing.algebraic.elements import Notation, forms
        sage: notation = Notation.plain(); x = notation.tower.generator(0); y = notation.tower.adjoin_radical(x + 1, 2)
        sage: list(forms(notation, (1 + y)/x))
        [sqrt(x + 1)/x + 1/x, (sqrt(x + 1) + 1)/x, 1/(sqrt(x + 1) - 1)]
    """
    checkpoint()
    element = element.cancelled()
    notation.searches += 1
    if notation.searches > SEARCHES:
        depth = -1
    yield from _sums(notation, element, depth)
    if len(element.terms) > 1 and depth >= 0:
        found = list(scalings(notation, [element], most=2 if depth == DEPTH else 0))
        yield from _products(notation, found, depth)
        yield from _quotients(notation, found[0][0], found[0][1][0])


def write_sum(notation: Notation, element: Element, depth: int = DEPTH) -> Expression:
    r"""
    Return the best form of ``element`` in which no common factor is taken out.

    EXAMPLES::

        sage: from sage_radint.symbolic.writing.algebraic.elements import Notation, write_sum
        sage: notation = Notation.plain(); x = notation.tower.generator(0); y = notation.tower.adjoin_radical(x + 1, 2)
        sage: write_sum(notation, x^2 + 2*x + 1 + y)
        (x + 1)^2 + sqrt(x + 1)
    """
    key = id(element), depth
    if key not in notation.sums:
        notation.sums[key] = element, plainest(_sums(notation, element, depth))
    return notation.sums[key][1]


def _sums(notation: Notation, element: Element, depth: int) -> Iterator[Expression]:
    """Yield forms of ``element`` as a sum of simpler elements, or of a single term."""
    for t in _collectable(notation, element) if depth > 0 else ():
        if len(groups := _collected(element, t)) > 1:
            yield total(write(notation, group, None, depth - 1) for group in groups)
    if len(element.terms) == 1:
        ((monomial, r),) = element.terms.items()
        yield from term_forms(notation, r, monomial)
    else:
        groups = _grouped(element, notation.nonconstant)
        yield total(
            write(notation, group, None, depth - 1) for group in (groups if len(groups) > 1 else element.split())
        )
    for i, angle in notation.angles.items() if depth > 0 else ():
        yield from _harmonics(notation, element, i, angle, depth - 1)


def _grouped(element: Element, key: Callable[[Monomial], Hashable]) -> list[Element]:
    groups: dict[Hashable, dict[Monomial, Factored]] = {}
    for monomial, r in element.terms.items():
        groups.setdefault(key(monomial), {})[monomial] = r
    return [Element(element.tower, terms) for terms in groups.values()]


def _is_laurent(element: Element, t: Polynomial) -> bool:
    return all(
        is_modest(Factored(t.parent().one(), r.powers))
        and all(e > 0 or p == t or p.degree(t) <= 0 for p, e in r.powers.items())
        for r in element.terms.values()
    )


def _collectable(notation: Notation, element: Element) -> list[Polynomial]:
    """Return generators in whose powers ``element`` can be collected, where its terms alone would not show that."""
    terms = element.terms
    if len(terms) < 2 or (notation.space.n == 1 and len({notation.nonconstant(monomial) for monomial in terms}) > 1):
        return []
    present = [t for t in reversed(notation.space.generators) if any(r.involves(t) for r in terms.values())]
    if len({notation.nonconstant(monomial) for monomial in terms}) > 1 and len(present) < 2:
        return []
    found = [t for t in present if _is_laurent(element, t)]
    return found[: 2 if notation.angles else 1]


def _collected(element: Element, t: Polynomial) -> list[Element]:
    """Return the terms of a Laurent polynomial in ``t``."""
    groups: dict[int, dict[Monomial, Factored]] = {}
    for monomial, r in element.terms.items():
        for k, term in laurent_terms(r, t).items():
            groups.setdefault(k, {})[monomial] = term
    return [Element(element.tower, terms) for terms in groups.values()]


def _harmonics(notation: Notation, element: Element, i: int, angle: Angle, depth: int) -> Iterator[Expression]:
    """Yield ``element`` in multiple angles, if it is a polynomial in the sine and cosine of degree 2 or more."""
    t = angle.t
    if angle.role == TANGENT or not _is_laurent(element, t):
        return
    degrees = [r.degree(t) + dict(monomial).get(i, 0) for monomial, r in element.terms.items()]
    if not 1 < max(degrees, default=0) <= LARGEST_DEGREE or any(r.powers.get(t, 0) < 0 for r in element.terms.values()):
        return
    groups: dict[int, dict[Monomial, list[Factored]]] = {}
    for monomial, r in element.terms.items():
        inner, rest = r.split(t)
        others = tuple(pair for pair in monomial if pair[0] != i)
        for n, c in angle.harmonics(inner, len(monomial) - len(others)).items():
            groups.setdefault(n, {}).setdefault(others, []).append(Factored(c, rest.powers))
    coefficients = {
        n: {key: s for key, parts in group.items() if (s := Factored.sum(parts))} for n, group in groups.items()
    }
    yield total(
        write(notation, Element(notation.tower, terms), angle.harmonic(n), depth)
        for n, terms in coefficients.items()
        if terms
    )


def _products(notation: Notation, found: list[tuple[Element, list[Element]]], depth: int) -> Iterator[Expression]:
    """Yield the product of each common factor that was ``found`` and of what it leaves."""
    for factor, (rest,) in found:
        if len(factor.terms) == 1:
            ((monomial, r),) = factor.terms.items()
            if monomial or r.powers or not r.cofactor.is_one():
                yield product(notation, r, monomial, write_sum(notation, rest, depth - 1))
                yield from _absorptions(notation, r, monomial, rest)
                yield from (write(notation, term, surd, 0) for term, surd in merged_surd(notation, factor, rest))


def merged_surd(notation: Notation, factor: Element, rest: Element) -> Iterator[tuple[Element, Expression]]:
    r"""
    Yield the product as a term times one square root, if ``factor`` has a nested one and ``rest`` is a real number.

    EXAMPLES::

        sage: from sage_radint.symbolic.writing.algebraic.elements import Notation, merged_surd
        sage: notation = Notation.plain(); T = notation.tower; r = T.adjoin_radical(T(2), 2)
        sage: list(merged_surd(notation, T.generator(0) * T.adjoin_radical(2 + r, 2), 1 - r))
        [(-x, sqrt(-sqrt(2) + 2))]
    """
    if len(factor.terms) > 1 or not notation.tower.is_constant(rest) or not _is_small(rest):
        return
    ((monomial, r),) = factor.terms.items()
    for i, k in monomial:
        y = notation.tower.radicals[i]
        if 2 * k == y.m and len(y.radicand.terms) > 1 and notation.is_constant(i):
            value = notation.radical(i) ** ZZ(k) * write_sum(notation, rest, 0)
            if not value.variables() and (s := sign(value)):
                square = write_sum(notation, (rest * rest * y.radicand).cancelled(), 0)
                yield Element(notation.tower, {tuple(pair for pair in monomial if pair[0] != i): r * s}), square.sqrt()


def _absorptions(notation: Notation, r: Factored, monomial: Monomial, rest: Element) -> Iterator[Expression]:
    """Yield the product of a term and ``rest``, with a nested radicand moved from one to the other."""
    for i, k in monomial:
        y = notation.tower.radicals[i]
        if len(y.radicand.terms) == 1 or not _is_small(rest) or not _adjugate(y.radicand):
            continue
        others = Element(notation.tower, {tuple(pair for pair in monomial if pair[0] != i): r})
        if any(len(notation.tower.radicals[j].radicand.terms) > 1 for key in rest.terms for j, _ in key):
            continue
        for step in (1, -1):
            current, exponent = rest, k
            for _ in range(4):
                previous, current = current, (current * y.radicand**-step).cancelled()
                exponent += step * y.m
                if monomial_count(current) >= monomial_count(previous) + (step < 0):
                    break
                yield _beside(notation, others * current, power(notation.radical(i), exponent))


def _beside(notation: Notation, element: Element, other: Expression) -> Expression:
    factor, (rest,) = next(scalings(notation, [element]))
    if len(element.terms) == 1 or len(factor.terms) > 1:
        return write(notation, element, other, 0)
    ((monomial, r),) = factor.terms.items()
    return product(notation, r, monomial, write_sum(notation, rest, 1) * other)


def _is_small(element: Element) -> bool:
    return len(element.terms) <= 4 and monomial_count(element) <= 40 and all(map(is_modest, element.terms.values()))


def _adjugate(element: Element) -> tuple[Element, Factored] | None:
    """Return the adjugate and the norm of ``element``, if that is cheap and it is no zero divisor."""
    radicals = element.tower.radicals
    orders: dict[int, int] = {}
    for i, k in (pair for monomial in element.terms for pair in monomial):
        orders[i] = lcm(orders.get(i, 1), radicals[i].m // gcd(radicals[i].m, k))
    if prod(orders.values()) > 4 or not _is_small(element):
        return None
    try:
        return element.adjugate()
    except ZeroDivisor:
        return None


def _primes(element: Element) -> list[Polynomial]:
    return list(next(iter(element.terms.values())).powers) if len(element.terms) == 1 else []


def _quotients(notation: Notation, factor: Element, rest: Element) -> Iterator[Expression]:
    """Yield the product with the conjugate of ``rest`` in its denominator, if rationalising has brought a pole."""
    if len(factor.terms) > 1:
        return
    branches = {p for monomial in rest.terms for i, _ in monomial for p in _primes(notation.tower.radicals[i].radicand)}
    poles = [p for r in factor.terms.values() for p, e in r.powers.items() if e < 0 and p not in branches]
    if not poles or not (found := _adjugate(rest)):
        return
    adjugate, norm = found
    if not is_modest(norm) or not any(norm.valuation(p) > 0 for p in poles):
        return
    for common, (below,) in scalings(notation, [adjugate], most=2):
        above = (factor * norm * (inverse(common) or notation.tower(0))).cancelled()
        if len(above.terms) == 1 and not (denominator := write_sum(notation, below, 1)).is_trivial_zero():
            ((monomial, r),) = above.terms.items()
            yield product(notation, r, monomial, ~denominator)


def as_product(notation: Notation, element: Element, other: Expression = None) -> Expression:
    r"""
    Return ``element`` times ``other``, as one product if it is a single term.

    EXAMPLES::

        sage: from sage_radint.symbolic.writing import Notation, as_product
        sage: notation = Notation.plain(); t = notation.tower.generator(0)
        sage: as_product(notation, 1 + 1/t, log(x))
        (x + 1)*log(x)/x
    """
    element = element.cancelled()
    if len(element.terms) != 1:
        return write(notation, element, other) if element else SR(0)
    ((monomial, r),) = element.terms.items()
    return product(notation, r, monomial, other)
