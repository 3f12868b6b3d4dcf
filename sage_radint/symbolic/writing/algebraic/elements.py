r"""
The forms of an element, and the choice among them: as it is, as a quotient, or up to a constant.

A single term may be a product, a sum of monomials, or a sum of partial fractions.
"""

from collections.abc import Iterator
from itertools import islice
from itertools import product as cartesian

from sage.all import SR, I

from sage_radint.analysis.parts import with_rule
from sage_radint.analysis.rules.rule import contents
from sage_radint.control.clock import checkpoint
from sage_radint.expressions.terms import ONE, plainest, power, shortest, size, total, unsigned, without_constants
from sage_radint.fields.element import Element, Monomial
from sage_radint.fields.factored import Factored
from sage_radint.fields.modular import digits, partial_fractions, reduce
from sage_radint.fields.polynomials import Polynomial, exact_quotient, gcd
from sage_radint.fields.support import radicals_of
from sage_radint.fields.univariate import laurent_terms, pole_orders, polynomial_part
from sage_radint.symbolic.spelling import Expression
from sage_radint.symbolic.writing.algebraic.angles import TANGENT
from sage_radint.symbolic.writing.algebraic.content import inverse, scalings, without_content
from sage_radint.symbolic.writing.algebraic.factoring import (
    LARGEST_DEGREE,
    MOST_DIVIDED,
    MOST_TERMS,
    factored,
    is_modest,
)
from sage_radint.symbolic.writing.algebraic.notation import Notation
from sage_radint.symbolic.writing.algebraic.products import blocks, product

#: A product of at most this size, beside twice its radicals, is not worth splitting.
SHORT_PRODUCT = 10
#: How many times a sum is regrouped within a sum.
DEPTH = 3
#: Once the forms of this many elements have been sought in one notation, nothing is regrouped.
SEARCHES = 800
#: An answer of at most this size is left as it is.
SHORT = 9
#: The size of the longest polynomial in sines and cosines that is also tried in multiple angles.
LONGEST_IN_HARMONICS = 80
#: Repeated factors are sought in polynomials of one variable up to this degree.
LARGEST_REPEATED = 1200


def term_forms(notation: Notation, r: Factored, monomial: Monomial) -> Iterator[Expression]:
    r"""
    Yield forms of ``r`` times the radicals of ``monomial``, the most natural first.

    EXAMPLES::

        sage: from sage_radint.symbolic.writing.algebraic.elements import Factored, Notation, term_forms
        sage: notation = Notation.plain(); x, = notation.space.generators
        sage: y = notation.tower.adjoin_radical(notation.tower(x), 2)
        sage: list(term_forms(notation, Factored(x^2 + x), ((0, 1),)))
        [x^(5/2) + x^(3/2), (x + 1)*x^(3/2)]
    """
    r = r.extracted(notation.space.generators) if notation.has_symbolic_powers else r
    sums = [p for p in (r.cofactor, *(p for p, e in r.powers.items() if e > 0)) if p.number_of_terms() > 1]
    t = next((t for t in reversed(notation.space.generators) if any(p.degree(t) > 0 for p in sums)), None)
    whole = product(notation, r, monomial)
    if t is None or not is_modest(Factored(notation.one, r.powers)):
        yield whole
        return
    bases = _bases(notation, monomial, t)
    poles = [p for p in pole_orders(r, t) if p != t]
    radicals = sum(size(notation.radical(i)) + 1 for i, _ in notation.nonconstant(monomial) if i not in notation.angles)
    is_trigonometric = bool(bases) and not radicals
    absorbing = bases
    if notation.has_symbolic_powers and not bases:
        bases = [Factored(notation.one, {p: 1}) for p in notation.bases if p.degree(t) > 0]
    # Over numbers, a fraction saves less than its copy of the radicals costs.
    if radicals and not notation.space.parameters and not all(any(p in q.powers for q in bases) for p in poles):
        yield whole
        return
    room = size(whole)
    is_roomy = not radicals or room > 2 * radicals + SHORT_PRODUCT  # A sum repeats the radicals.

    def guess(pieces: list[Factored]) -> int:
        """Return a guess on the low side of the size of their sum."""
        return sum(radicals + 1 + 3 * piece.cofactor.number_of_terms() for piece in pieces)

    if not poles and (is_roomy or not absorbing):
        pieces = _monomials(r, t)
        if guess(pieces) < 1.25 * room or not absorbing:
            yield total(product(notation, piece, monomial) for piece in pieces)
    if not is_trigonometric:
        yield whole
    if is_roomy and (bases or poles) and _is_divisible(r, t):
        most = room * (0.8 if radicals else 1)
        for pieces in _expansions(r, _poles(notation, r, t), bases, t, int(most // (radicals + 4)) + 1):
            if guess(pieces) < most:
                yield total(product(notation, piece, monomial) for piece in pieces)
    if is_trigonometric:
        yield whole


def _is_divisible(r: Factored, t: Polynomial) -> bool:
    """Return whether long division of the numerator is cheap."""
    degree = r.cofactor.degree(t) + abs(r.powers.get(t, 0))
    return r.cofactor.number_of_terms() <= MOST_DIVIDED and degree <= LARGEST_DEGREE


def _monomials(r: Factored, t: Polynomial) -> list[Factored]:
    """Return the terms in ``t`` of ``r``, whose only pole is 0."""
    return [term.cancelled() for term in laurent_terms(r, t).values()]


def _poles(notation: Notation, r: Factored, t: Polynomial) -> list[Factored]:
    """Return the denominator's primes, multiplied together as they would be written."""
    orders: dict[int, list[Polynomial]] = {}
    for p, order in pole_orders(r, t).items():
        orders.setdefault(0 if p == t else order, []).append(p)
    return [
        Factored(notation.one, {p: 1 for p in primes if exact_quotient(block, p) is not None})
        for primes in orders.values()
        for block in blocks(notation, primes)
    ]


def _bases(notation: Notation, monomial: Monomial, t: Polynomial) -> list[Factored]:
    """Return the polynomials in ``t`` whose powers a radical would absorb."""
    bases = []
    for i in dict.fromkeys([*(i for i, _ in monomial), *notation.angles]):
        q = notation.tower.radicals[i].radicand.rational()
        powers = {p: 1 for p in q.powers if p.degree(t) > 0 and p != t} if q else {}
        if powers:
            bases.append(Factored(notation.one, powers))
    return bases


def _expansions(
    r: Factored, poles: list[Factored], bases: list[Factored], t: Polynomial, too_many: int
) -> Iterator[list[Factored]]:
    """Yield partial fractions, with the polynomial part whole, in powers of ``t``, and in few powers of each base."""
    polynomial, fractions = partial_fractions(r, poles, t)
    if any(pole.numerator() != t for pole in poles):
        yield _monomials(polynomial, t) + fractions if polynomial else fractions
        if polynomial.involves(t):
            yield [polynomial, *fractions]
    for base in bases[:2]:
        if polynomial and polynomial.degree(t) >= base.degree(t):
            nonzero = (pair for pair in enumerate(digits(polynomial, base.numerator(), t)) if pair[1])
            if len(expansion := list(islice(nonzero, too_many))) < too_many:
                yield [digit * base**k for k, digit in expansion] + fractions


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
        [sqrt(x + 1)/x + 1/x, (sqrt(x + 1) + 1)/x, (x + sqrt(x + 1) + 1)/(sqrt(x + 1)*x)]
    """
    checkpoint()
    element = element.cancelled()
    notation.searches += 1
    if notation.searches > SEARCHES:
        depth = -1
    yield from _sums(notation, element, depth)
    if len(element.terms) > 1 and depth >= 0:
        for factor, (rest,) in scalings(notation, [element], most=2 if depth == DEPTH else 0):
            if len(factor.terms) == 1:
                ((monomial, r),) = factor.terms.items()
                if monomial or r.powers or not r.cofactor.is_one():
                    yield product(notation, r, monomial, write_sum(notation, rest, depth - 1))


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
    if len(element.terms) == 1:
        ((monomial, r),) = element.terms.items()
        yield from term_forms(notation, r, monomial)
    else:
        groups: dict[Monomial, dict[Monomial, Factored]] = {}
        for monomial, r in element.terms.items():
            groups.setdefault(notation.nonconstant(monomial), {})[monomial] = r
        parts = [Element(element.tower, terms) for terms in groups.values()] if len(groups) > 1 else element.split()
        yield total(write(notation, part, None, depth - 1) for part in parts)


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


def write_ratio(notation: Notation, above: Element, below: Element) -> tuple[int, Expression]:
    r"""
    Return a sign and an expression whose product is ``above/below``, with no fraction in its denominator.

    EXAMPLES::

        sage: from sage_radint.symbolic.writing.algebraic.elements import Notation, write_ratio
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


def write_up_to_constant(notation: Notation, element: Element, x: Expression) -> Expression:
    r"""
    Return the best form of ``element`` plus a constant.

    EXAMPLES::

        sage: from sage_radint.symbolic.writing.algebraic.elements import Notation, write_up_to_constant
        sage: notation = Notation.plain(); t, = notation.space.generators
        sage: write_up_to_constant(notation, notation.tower((t^2 + 1)^50 - 1), x)
        (x^2 + 1)^50
    """
    best = plainest(without_constants(form, x) for form in forms(notation, element))
    if notation.angles and SHORT < size(best) <= LONGEST_IN_HARMONICS and _is_harmonic(notation, element):
        harmonics = with_rule(best.exponentialize().expand(), "exp", _by_euler).expand()
        best = plainest([best, without_constants(harmonics, x)])
    if () not in element.terms or size(best) <= SHORT:
        return best
    shifted = [product(notation, r) for r in _shifts(notation, element.terms[()].cancelled()) if r]
    if not shifted:
        return best
    rest = write(notation, Element(notation.tower, {monomial: r for monomial, r in element.terms.items() if monomial}))
    return plainest([best, shortest(shifted) + without_constants(rest, x)])


def _by_euler(u: Expression) -> Expression:
    unit = I if "I" in contents(u) else ONE
    sign, angle = unsigned((u / unit).expand())
    return angle.cos() + sign * I * angle.sin() if unit is I else angle.cosh() + sign * angle.sinh()


def _is_harmonic(notation: Notation, element: Element) -> bool:
    """Return whether ``element`` is a polynomial in the sines and cosines, over the constants and a plain variable."""
    sines = {i: angle.t for i, angle in notation.angles.items() if angle.role != TANGENT}
    poles = (p for r in element.terms.values() for p, e in r.powers.items() if e < 0)
    values = zip(notation.space.generators, notation.values, strict=False)
    is_plain = all(t in sines.values() or value is None or value.is_symbol() for t, value in values)
    return is_plain and all(map(notation.space.is_constant, poles)) and set(radicals_of([element])) <= sines.keys()


def _shifts(notation: Notation, r: Factored) -> Iterator[Factored]:
    """Yield ``r`` plus constants that make it vanish at infinity or to a high order."""
    present = [t for t in notation.space.generators if r.involves(t)]
    if len(present) != 1 or not is_modest(Factored(notation.one, r.powers)):
        return
    (t,) = present
    if pole_orders(r, t) and r.degree(t) == 0:
        yield r - polynomial_part(r, t)
    for p in _stationary(notation, r, t) if r.cofactor.number_of_terms() > 1 or len(r.powers) > 1 else ():
        value = reduce(r, p, t)
        if value and not value.involves(t):
            yield (r - value).extracted([p])


def _stationary(notation: Notation, r: Factored, t: Polynomial) -> list[Polynomial]:
    """Return the primes that divide the derivative of ``r`` most often."""
    slope = r.derivative(t)
    f = slope.cofactor
    if not is_modest(Factored(f)):
        if f.nvariables() > 3 or f.degree(t) > LARGEST_REPEATED or f.number_of_terms() > 10 * MOST_TERMS:
            return []
        repeated = gcd(f, f.derivative(t))
        simple = Factored(exact_quotient(repeated, gcd(repeated, repeated.derivative(t))))
        slope = slope.extracted(factored(simple).powers)
    else:
        slope = factored(slope)
    primes = [p for p, e in slope.powers.items() if e > 0 and p.degree(t) > 0 and r.powers.get(p, 0) == 0]
    primes.sort(key=lambda p: -slope.powers[p] * p.degree(t))
    return [p for p in primes if slope.powers[p] > 1 or p == t][:2]
