r"""
The constant of integration that makes the rational part of an answer shortest.
"""

from collections.abc import Iterator

from sage_radint.expressions.size import plainest, shortest, size
from sage_radint.expressions.terms import without_constants
from sage_radint.fields.element import Element
from sage_radint.fields.factored import Factored
from sage_radint.fields.modular import divide, reduce
from sage_radint.fields.polynomials import Polynomial, exact_quotient, gcd
from sage_radint.symbolic.spelling import Expression
from sage_radint.symbolic.writing.algebraic.elements import forms, write
from sage_radint.symbolic.writing.algebraic.factoring import MOST_TERMS, factored, is_modest
from sage_radint.symbolic.writing.algebraic.notation import Notation
from sage_radint.symbolic.writing.algebraic.products import product

#: An answer of at most this size is left as it is.
SHORT = 9
#: Repeated factors are sought in polynomials of one variable up to this degree.
LARGEST_DEGREE = 1200


def write_up_to_constant(notation: Notation, element: Element, x: Expression) -> Expression:
    r"""
    Return the best form of ``element`` plus a constant.

    EXAMPLES::

        sage: from sage_radint.symbolic.writing.algebraic.shifts import Notation, write_up_to_constant
        sage: notation = Notation.plain(); t, = notation.space.generators
        sage: write_up_to_constant(notation, notation.tower((t^2 + 1)^50 - 1), x)
        (x^2 + 1)^50
    """
    best = plainest(without_constants(form, x) for form in forms(notation, element))
    if () not in element.terms or size(best) <= SHORT:
        return best
    shifted = [product(notation, r) for r in _shifts(notation, element.terms[()].cancelled()) if r]
    if not shifted:
        return best
    rest = write(notation, Element(notation.tower, {monomial: r for monomial, r in element.terms.items() if monomial}))
    return plainest([best, shortest(shifted) + without_constants(rest, x)])


def _shifts(notation: Notation, r: Factored) -> Iterator[Factored]:
    """Yield ``r`` plus constants that make it vanish at infinity or to a high order."""
    present = [t for t in notation.space.generators if r.involves(t)]
    if len(present) != 1:
        return
    (t,) = present
    poles = Factored(notation.one, {p: e for p, e in r.powers.items() if e < 0 and p.degree(t) > 0})
    if not is_modest(Factored(notation.one, r.powers)):
        return
    if poles.powers and r.degree(t) == 0:
        yield r - divide(r / poles, poles.denominator(), t)[0]
    for p in _stationary(notation, r, t) if r.cofactor.number_of_terms() > 1 or len(r.powers) > 1 else ():
        value = reduce(r, p, t)
        if value and not value.involves(t):
            yield (r - value).extracted([p])


def _stationary(notation: Notation, r: Factored, t: Polynomial) -> list[Polynomial]:
    """Return the primes that divide the derivative of ``r`` most often."""
    slope = r.derivative(t)
    f = slope.cofactor
    if not is_modest(Factored(f)):
        if f.nvariables() > 3 or f.degree(t) > LARGEST_DEGREE or f.number_of_terms() > 10 * MOST_TERMS:
            return []
        repeated = gcd(f, f.derivative(t))
        simple = Factored(exact_quotient(repeated, gcd(repeated, repeated.derivative(t))))
        slope = slope.extracted(factored(simple).powers)
    else:
        slope = factored(slope)
    primes = [p for p, e in slope.powers.items() if e > 0 and p.degree(t) > 0 and r.powers.get(p, 0) == 0]
    primes.sort(key=lambda p: -slope.powers[p] * p.degree(t))
    return [p for p in primes if slope.powers[p] > 1 or p == t][:2]
