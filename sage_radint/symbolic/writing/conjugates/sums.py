r"""
A sum of conjugate logarithms, as real logarithms and arctangents or else as a ``root_sum``.

A pair of complex conjugate terms, with coefficient `\alpha + i\beta` and logand `A + iB`, is
`\alpha \log(A^2 + B^2) - 2\beta \arctan(B/A)`. A pair `\pm\gamma` of real roots gives an arctanh.
"""

from itertools import accumulate
from operator import mul

from sage.all import log

from sage_radint.control.clock import checkpoint
from sage_radint.expressions.root_sum import root_sum
from sage_radint.expressions.size import shortest
from sage_radint.fields.curve import Curve
from sage_radint.fields.element import Element
from sage_radint.fields.factored import Factored
from sage_radint.fields.modular import reduce
from sage_radint.fields.polynomials import Polynomial, coefficient_list, factor, polynomial_at, primitive
from sage_radint.fields.univariate import value_at
from sage_radint.parallel.primitive import Logarithm
from sage_radint.symbolic.spelling import Expression
from sage_radint.symbolic.writing.algebraic.content import scalings
from sage_radint.symbolic.writing.algebraic.elements import write_sum
from sage_radint.symbolic.writing.algebraic.factoring import is_modest
from sage_radint.symbolic.writing.algebraic.notation import Notation
from sage_radint.symbolic.writing.algebraic.products import product
from sage_radint.symbolic.writing.algebraic.surds import NoRadicals, real_and_imaginary, root
from sage_radint.symbolic.writing.conjugates.presentation import Conjugates
from sage_radint.symbolic.writing.conjugates.roots import roots
from sage_radint.symbolic.writing.logarithmic.functions import Arctangent


def real_terms(notation: Notation, sums: Conjugates, curve: Curve, y: Element) -> list[Logarithm | Arctangent]:
    r"""
    Return ``sums`` on ``curve``, whose radical is ``y``, in real form.

    Raise ``NoRadicals`` if its constants have no simple form in radicals.

    EXAMPLES::

        sage: from sage_radint.symbolic.writing.conjugates.sums import Conjugates, Curve, Factored, Notation, real_terms
        sage: notation = Notation.plain(); x, z = notation.space.ring.gens()
        sage: sums = Conjugates(z^2 + 1, Factored(-z/2), (Factored(x - z),))
        sage: real_terms(notation, sums, Curve.of(notation.space, 1, 1), notation.tower(1))
        [Arctangent(coefficient=1, above=-1, below=x, epsilon=-1)]
    """
    m, terms = curve.m, []
    if m == 2 and sums.h.degree(notation.space.z) == 1:
        return [_of_square_root(notation, sums, y)]
    basis = [y**i * curve.basis_denominator(i) ** -1 for i in range(m)]
    seen: list[Element] = []
    real_logands: list[Element] = []
    for gamma in _constants(notation, sums.h, m):
        checkpoint()
        is_complex = bool(real_and_imaginary(notation, gamma)[1])
        if m % 2 == 0 and not is_complex and any(gamma == -other for other in seen):
            continue
        seen.append(gamma)
        powers = list(accumulate([gamma] * (m - 1), mul, initial=notation.tower(1)))
        z = powers[-1] * gamma
        c = value_at(notation.tower(sums.k), notation.space.z, z) * powers[-1]
        values = (value_at(notation.tower(u), notation.space.z, z) for u in sums.u)
        parts = [(u * basis[i] * powers[i]).cancelled() for i, u in enumerate(values)]
        if is_complex:
            partners = real_logands if m == 3 and sums.h.degree(notation.space.z) == 1 else []
            terms += _complex_pair(notation, c, Element.sum(parts), partners)
        elif m % 2 == 0:
            terms.append(Arctangent(2 * c, Element.sum(parts[1::2]), Element.sum(parts[::2]), 1))
        else:
            real_logands.append(Element.sum(parts))
            terms.append(Logarithm(c, real_logands[-1]))
    return terms


def _of_square_root(notation: Notation, sums: Conjugates, y: Element) -> Arctangent:
    r"""Return the sum over the two square roots `\gamma` of a constant, which is by far the most common one."""
    low, high = coefficient_list(sums.h, notation.space.z)
    z = notation.tower((Factored(-low) / Factored(high)).cancelled())
    sign, r = root(notation, z, 2)
    k, below, above = (value_at(notation.tower(f), notation.space.z, z) for f in (sums.k, *sums.u))
    return Arctangent(k * r * (2 * sign), (above * r * y).cancelled(), below.cancelled(), sign)


def _constants(notation: Notation, h: Polynomial, m: int) -> list[Element]:
    r"""Return the roots `\gamma` of `h(\gamma^m)` up to conjugation, if it is a binomial or has only small factors."""
    z = notation.space.z
    f = polynomial_at(h, z, z**m)

    def is_simple(p: Polynomial) -> bool:
        return p.degree(z) <= 4 or sum(map(bool, coefficient_list(p, z))) == 2

    primes = [f]
    if not is_simple(f) and m > 1 and is_modest(Factored(f)):
        primes = [p for p in factor(f)[1] if p.degree(z) > 0]
    if not all(map(is_simple, primes)):
        raise NoRadicals
    return [gamma for p in primes for gamma in roots(notation, p)]


def _complex_pair(
    notation: Notation, c: Element, logand: Element, partners: list[Element]
) -> list[Logarithm | Arctangent]:
    """Return ``c*log(logand)`` plus its conjugate. Times a partner, `A^2 + B^2` is a norm, which has no radical."""
    (alpha, beta), (a, b) = real_and_imaginary(notation, c), real_and_imaginary(notation, logand)
    terms: list[Logarithm | Arctangent] = [Arctangent(-2 * beta, b, a, -1)] if beta else []
    if alpha and partners:
        terms += [Logarithm(alpha, (a * a + b * b) * partners[0]), Logarithm(-alpha, partners[0])]
    elif alpha:
        terms.append(Logarithm(alpha, a * a + b * b))
    return terms


def as_root_sum(notation: Notation, sums: Conjugates, curve: Curve, y: Element) -> Expression:
    r"""
    Return ``sums`` on ``curve``, whose radical is ``y``, as a sum over `\gamma`. The notation's value for `z` names it.

    EXAMPLES::

        sage: from sage_radint.symbolic.writing.conjugates.sums import Conjugates, Curve, Factored, Notation
        sage: from sage_radint.symbolic.writing.conjugates.sums import as_root_sum
        sage: notation = Notation.plain(); x, z = notation.space.ring.gens(); notation.values[1] = SR.var("z")
        sage: sums = Conjugates(z^3 + z + 1, Factored(z), (Factored(x - z),))
        sage: as_root_sum(notation, sums, Curve.of(notation.space, 1, 1), notation.tower(1))
        root_sum(z^3 + z + 1, z*log(x - z), z)
    """
    z, m = notation.space.z, curve.m

    def in_gamma(f: Factored, i: int) -> Factored:
        powers = Factored(notation.one, {p: e for p, e in f.powers.items() if p.degree(z) <= 0})
        inner = f / powers
        above, below = (Factored(polynomial_at(half, z, z**m)) for half in (inner.numerator(), inner.denominator()))
        return above / below * powers * Factored(z) ** i

    coefficients = {i: (u, i) for i, u in enumerate(sums.u) if u}
    if m > 2 and sums.h.degree(z) == 1 and set(coefficients) == {0, m - 1}:  # Times gamma, the logand is linear in it.
        coefficients = {0: (sums.u[0], 1), m - 1: (reduce(sums.u[m - 1] * z, sums.h, z), 0)}
    basis = [y**i * curve.basis_denominator(i) ** -1 for i in range(m)]
    logand = Element.sum([basis[i] * in_gamma(*coefficient) for i, coefficient in coefficients.items()]).cancelled()
    common, (rest,) = next(scalings(notation, [logand]))
    logand = rest if notation.tower.is_constant(common) or (m > 1 and not common.involves(z)) else logand
    value = shortest(log(write_sum(notation, logand * sign)) for sign in (1, -1))
    body = shortest(product(notation, in_gamma(k, m - 1), (), value) for k in _coefficient_forms(sums, z))
    return root_sum(
        notation.polynomial(primitive(polynomial_at(sums.h, z, z**m))[1]), body, notation.values[notation.space.n]
    )


def _coefficient_forms(sums: Conjugates, z: Polynomial) -> list[Factored]:
    """Return rational functions that agree with the coefficient at the roots of `h`."""
    h, k = sums.h, sums.k
    slope = Factored(h.derivative(z))
    denominators = [Factored(z), slope, slope * z]
    return [k, *(reduce(k * d, h, z) / d for d in denominators)]
