r"""
The forms of a single term: a product, a sum of monomials, or a sum of partial fractions.
"""

from collections.abc import Iterator
from itertools import islice

from sage_radint.expressions.size import size
from sage_radint.expressions.terms import total
from sage_radint.fields.element import Monomial
from sage_radint.fields.factored import Factored
from sage_radint.fields.modular import digits, partial_fractions
from sage_radint.fields.polynomials import Polynomial, exact_quotient
from sage_radint.fields.univariate import laurent_terms, pole_orders
from sage_radint.symbolic.spelling import Expression
from sage_radint.symbolic.writing.algebraic.factoring import LARGEST_DEGREE, MOST_DIVIDED, is_modest
from sage_radint.symbolic.writing.algebraic.notation import Notation
from sage_radint.symbolic.writing.algebraic.products import blocks, product

#: A product of at most this size, beside twice its radicals, is not worth splitting.
SHORT = 10


def term_forms(notation: Notation, r: Factored, monomial: Monomial) -> Iterator[Expression]:
    r"""
    Yield forms of ``r`` times the radicals of ``monomial``, the most natural first.

    EXAMPLES::

        sage: from sage_radint.symbolic.writing.algebraic.terms import Factored, Notation, term_forms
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
    has_radicals = any(i not in notation.angles for i, _ in notation.nonconstant(monomial))
    is_trigonometric = bool(bases) and not has_radicals
    absorbing = bases
    if notation.has_symbolic_powers and not bases:
        bases = [Factored(notation.one, {p: 1}) for p in notation.bases if p.degree(t) > 0]
    # Over numbers, a fraction saves less than its copy of the radicals costs.
    if has_radicals and not notation.space.parameters and not all(any(p in q.powers for q in bases) for p in poles):
        yield whole
        return
    radicals, room = _radical_size(notation, monomial), size(whole)
    is_roomy = not radicals or room > 2 * radicals + SHORT  # A sum repeats the radicals.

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
    return (
        r.cofactor.number_of_terms() <= MOST_DIVIDED
        and r.cofactor.degree(t) + abs(r.powers.get(t, 0)) <= LARGEST_DEGREE
    )


def _radical_size(notation: Notation, monomial: Monomial) -> int:
    return sum(size(notation.radical(i)) + 1 for i, _ in notation.nonconstant(monomial) if i not in notation.angles)


def _monomials(r: Factored, t: Polynomial) -> list[Factored]:
    """Return the terms in ``t`` of ``r``, whose only pole is 0."""
    return [term.cancelled() for term in laurent_terms(r, t).values()]


def _poles(notation: Notation, r: Factored, t: Polynomial) -> list[Factored]:
    """Return the denominator's primes, multiplied together as they would be written."""
    orders: dict[int, list[Polynomial]] = {}
    for p, e in r.powers.items():
        if e < 0 and p.degree(t) > 0:
            orders.setdefault(0 if p == t else e, []).append(p)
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
