r"""
Logarithms, split into their simplest logands and merged again where that is shorter.
"""

from collections.abc import Iterator
from typing import Any

from sage.all import QQ, log

from sage_radint.control.clock import checkpoint
from sage_radint.expressions.terms import factors_with_exponents, size, unsigned, without_constants
from sage_radint.fields.element import Element
from sage_radint.fields.factored import Factored
from sage_radint.fields.grouping import classes
from sage_radint.fields.polynomials import Polynomial, exact_quotient, primitive
from sage_radint.parallel.primitive import Logarithm
from sage_radint.symbolic.spelling import Expression
from sage_radint.symbolic.writing.algebraic.angles import RECIPROCALS
from sage_radint.symbolic.writing.algebraic.content import scalings
from sage_radint.symbolic.writing.algebraic.elements import write_sum
from sage_radint.symbolic.writing.algebraic.factoring import factored, is_modest
from sage_radint.symbolic.writing.algebraic.notation import Notation
from sage_radint.symbolic.writing.algebraic.products import blocks, product
from sage_radint.symbolic.writing.logarithmic.domain import Domain
from sage_radint.symbolic.writing.logarithmic.functions import Arctangent, Written


def atoms(notation: Notation, logarithms: list[Logarithm]) -> list[Logarithm]:
    r"""
    Return the same sum up to a constant, with logands that are distinct primes, or sums without a common factor.

    EXAMPLES::

        sage: from sage_radint.symbolic.writing.logarithmic.logarithms import Logarithm, Notation, atoms
        sage: notation = Notation.plain(); T = notation.tower; x = T.generator(0); y = T.adjoin_radical(x, 2)
        sage: atoms(notation, [Logarithm(T(1), 2*x*(1 + y)), Logarithm(T(1), y)])
        [Logarithm(coefficient=1, argument=1 + y), Logarithm(coefficient=3/2, argument=x)]
    """
    primes: dict[Polynomial, Element] = {}
    sums: list[Logarithm] = []
    waiting = [f for f in logarithms if f.coefficient]
    while waiting:
        checkpoint()
        f = waiting.pop(0)
        c, u = f.coefficient, f.argument
        if notation.tower.is_constant(u):
            continue
        if len(u.terms) > 1:
            found = list(scalings(notation, [u]))
            u, (rest,) = min(found, key=lambda scaling: len(found) > 1 and _scaling_cost(notation, *scaling))
            if not notation.tower.is_constant(rest):
                sums.append(Logarithm(c, rest))
            waiting.append(Logarithm(c, u))
            continue
        ((monomial, r),) = u.terms.items()
        for i, k in notation.nonconstant(monomial):
            waiting.append(Logarithm(c * QQ((k, notation.tower.radicals[i].m)), notation.tower.radicals[i].radicand))
        r = factored(r.extracted(primes))
        for p, e in (*r.powers.items(), (primitive(r.cofactor)[1], 1)):
            if not notation.space.is_constant(p):
                primes[p] = primes[p] + c * e if p in primes else c * e
    groups = classes(sums, lambda f, g: f.argument in (g.argument, -g.argument))
    sums = [Logarithm(Element.sum([f.coefficient for f in group]), group[0].argument) for group in groups]
    sums += [Logarithm(c, notation.tower(Factored(notation.one, {p: 1}))) for p, c in primes.items()]
    return [f for f in sums if f.coefficient]


def _scaling_cost(notation: Notation, factor: Element, rest: list[Element]) -> float:
    """Return the length of a logand, and roughly that of the logarithm of the factor that it lost."""
    return size(write_sum(notation, rest[0])) + (0 if notation.tower.is_constant(factor) else 6)


def _support(u: Element) -> frozenset[Any] | None:
    """Return the terms of ``u`` up to sign, or ``None`` if it is large."""
    if not all(map(is_modest, u.terms.values())):
        return None
    terms = ((key, r.numerator()) for key, r in u.terms.items())
    return frozenset((key, e, c * c) for key, f in terms for e, c in f.iterator_exp_coeff(False))


def conjugate_pairs(logarithms: list[Logarithm]) -> Iterator[tuple[int, int, Logarithm, Arctangent]]:
    r"""
    Yield the positions of logands `A + B` and `A - B` that differ in signs alone, and their sum in other terms.

    Those are a logarithm of `A^2 - B^2` and an arctanh of `B/A`.

    EXAMPLES::

        sage: from sage_radint.symbolic.writing.logarithmic.logarithms import Logarithm, Notation, conjugate_pairs
        sage: T = Notation.plain().tower; x = T.generator(0)
        sage: next(conjugate_pairs([Logarithm(T(3), x + 1), Logarithm(T(1), x - 1)]))
        (0, 1, Logarithm(coefficient=2, argument=x^2 - 1), Arctangent(coefficient=2, above=2, below=2*x, epsilon=1))
    """
    supports = [_support(f.argument) for f in logarithms] if len(logarithms) > 1 else []
    pairs = [(j, k) for k, support in enumerate(supports) for j in range(k) if support and supports[j] == support]
    for j, k in sorted(pairs, key=lambda pair: logarithms[pair[0]].coefficient != -logarithms[pair[1]].coefficient):
        (c, u), (d, v) = ((f.coefficient, f.argument) for f in (logarithms[j], logarithms[k]))
        mean = (c + d) * QQ((1, 2))
        yield j, k, Logarithm(mean, u * v if mean else u), Arctangent(c - d, u - v, u + v, 1)


def write_logarithms(notation: Notation, domain: Domain, logarithms: list[Logarithm]) -> list[Written]:
    r"""
    Return the :func:`atoms` written out. Primes with one coefficient are multiplied together where that is shorter.

    EXAMPLES::

        sage: from sage_radint.symbolic.writing.logarithmic.logarithms import Logarithm, Notation, Domain
        sage: from sage_radint.symbolic.writing.logarithmic.logarithms import write_logarithms
        sage: notation = Notation.plain(); T = notation.tower; t = T.generator(0)
        sage: write_logarithms(notation, Domain(x, sqrt(1 - x^2)), [Logarithm(T(1), t - 1), Logarithm(T(1), t + 1)])
        [Written(coefficient=1, function=log(-x^2 + 1), penalty=0)]
    """
    written: list[Written] = []
    rational = []
    for f in logarithms:
        if (r := f.argument.rational()) is None:
            written += _split(domain, f.coefficient, unsigned(write_sum(notation, f.argument))[1])
        else:
            rational.append((f.coefficient, r.numerator()))
    for group in classes(rational, lambda first, other: first[0] == other[0]):
        c, primes = group[0][0], [p for _, p in group]
        for block in blocks(notation, primes):
            parts = {p: 1 for p in primes if p == block or exact_quotient(block, p) is not None}
            u = product(notation, Factored(notation.one, parts))
            written += _split(domain, c, u)
    return written


def _split(domain: Domain, c: Element, u: Expression) -> Iterator[Written]:
    """Yield ``c*log(u)`` by the factors of ``u``, which the letters of the tower may have hidden."""
    x = domain.x
    for base, exponent in factors_with_exponents(u):
        name = str(base.operator())
        if not base.has(x) and not exponent.has(x):
            continue
        if name in RECIPROCALS:
            base, exponent = RECIPROCALS[name](*base.operands()), -exponent
        is_rational = exponent.is_numeric() and exponent.pyobject() in QQ
        if is_rational and not exponent.is_trivially_equal(1):
            yield from _split(domain, c * QQ(exponent.pyobject()), base)
        elif name == "exp":
            yield Written(c, without_constants(base.operands()[0] * exponent, x))
        elif not base.has(x):
            yield Written(c, without_constants(exponent, x) * log(base))
        else:
            yield Written(c, log(domain.positive(base)) * exponent)
