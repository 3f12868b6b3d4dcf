r"""
A sum of conjugate logarithms, as real logarithms and arctangents or else as a ``root_sum``.

A pair of complex conjugate terms, with coefficient `\alpha + i\beta` and logand `A + iB`, is
`\alpha \log(A^2 + B^2) - 2\beta \arctan(B/A)`. A pair `\pm\gamma` of real roots gives an arctanh.

Roots in real radicals and `i` are found for shifted polynomials in a power of `z` that lead down to binomials.
"""

from math import gcd

from sage.all import QQ, log

from sage_radint.control.clock import checkpoint
from sage_radint.expressions.root_sum import root_sum
from sage_radint.expressions.terms import shortest
from sage_radint.fields.curve import Curve
from sage_radint.fields.element import Element
from sage_radint.fields.factored import Factored
from sage_radint.fields.modular import reduce
from sage_radint.fields.polynomials import Polynomial, coefficient_list, factor, polynomial_at, primitive
from sage_radint.fields.univariate import at_fraction, value_at
from sage_radint.parallel.primitive import Logarithm
from sage_radint.symbolic.spelling import Expression
from sage_radint.symbolic.writing.algebraic.content import scalings
from sage_radint.symbolic.writing.algebraic.elements import write_sum
from sage_radint.symbolic.writing.algebraic.factoring import is_modest
from sage_radint.symbolic.writing.algebraic.notation import Notation
from sage_radint.symbolic.writing.algebraic.products import product
from sage_radint.symbolic.writing.algebraic.surds import (
    NoRadicals,
    complex_square_root,
    imaginary_unit,
    real_and_imaginary,
    root,
)
from sage_radint.symbolic.writing.logarithmic.functions import Arctangent
from sage_radint.units.outcome import LogSum

#: The degrees of binomials whose roots are written out.
DEGREES = (1, 2, 3, 4, 5, 6, 8, 10, 12)


def roots(notation: Notation, f: Polynomial, inner: bool = False) -> list[Element]:
    r"""
    Return the real roots of the squarefree ``f``, and one of each pair of complex conjugates.

    Raise :class:`~sage_radint.symbolic.writing.algebraic.surds.NoRadicals` if they are not found.
    If they are ``inner``, roots will be taken of them, which is simpler if they are real.

    EXAMPLES::

        sage: from sage_radint.symbolic.writing.algebraic.elements import write
        sage: from sage_radint.symbolic.writing.logarithmic.conjugates import Notation, roots
        sage: notation = Notation.plain("a"); x, z, a = notation.space.ring.gens()
        sage: [write(notation, r) for r in roots(notation, z^4 - a)]
        [a^(1/4), I*a^(1/4), -a^(1/4)]
    """
    checkpoint()
    z = notation.space.z
    coefficients, degree = coefficient_list(f, z), f.degree(z)
    n = gcd(*(k for k, c in enumerate(coefficients) if c))
    if n > 1:
        deflated = sum(c * z**k for k, c in enumerate(coefficients[::n]))
        return [r for power in roots(notation, deflated, True) for r in _nth_roots(notation, power, n, inner)]
    mean = (Factored(-coefficients[-2]) / Factored(coefficients[-1]) * QQ((1, degree))).cancelled()
    if degree == 1:
        return [notation.tower(mean)]
    if not mean:
        raise NoRadicals
    shifted = at_fraction(coefficients, Factored(z) + mean).numerator()
    return [r + mean for r in roots(notation, shifted, inner)]


def _nth_roots(notation: Notation, power: Element, n: int, inner: bool = False) -> list[Element]:
    """Return the roots of a real ``power`` up to conjugation, or all those of a complex one."""
    if real_and_imaginary(notation, power)[1]:
        if n not in (2, 4):
            raise NoRadicals
        r = complex_square_root(notation, power)
        return [r, -r] if n == 2 else _nth_roots(notation, r, 2) + _nth_roots(notation, -r, 2)
    if n not in DEGREES or not power:
        raise NoRadicals
    sign, modulus = root(notation, power, n, positive=inner or n % 4 == 0)
    if n % 2:
        modulus, sign = modulus * sign, 1
    step = _root_of_unity(notation, n)
    found = [modulus if sign == 1 else modulus * _root_of_unity(notation, 2 * n)]
    while len(found) < n // 2 + (sign == 1):
        found.append(found[-1] * step)
    return found


def _root_of_unity(notation: Notation, n: int) -> Element:
    r"""Return `e^{2 \pi i/n}`."""
    i, half = imaginary_unit(notation), QQ((1, 2))
    if n in (3, 6):
        return root(notation, notation.tower(3), 2)[1] * i * half + (half if n == 6 else -half)
    if n in (2, 4):
        return i ** (4 // n)
    if n == 5:
        cosine = (root(notation, notation.tower(5), 2)[1] - 1) * QQ((1, 4))
        return cosine + root(notation, 1 - cosine * cosine, 2)[1] * i
    if n == 10:
        return -(_root_of_unity(notation, 5) ** 3)
    if n == 20:
        return -i * _root_of_unity(notation, 10) ** 3
    return complex_square_root(notation, _root_of_unity(notation, n // 2))


def real_terms(notation: Notation, sums: LogSum, curve: Curve, y: Element) -> list[Logarithm | Arctangent]:
    r"""
    Return ``sums`` on ``curve``, whose radical is ``y``, in real form.

    Raise ``NoRadicals`` if its constants have no simple form in radicals.

    EXAMPLES::

        sage: from sage_radint.symbolic.writing.logarithmic.conjugates import Curve, Factored, LogSum, Notation
        sage: from sage_radint.symbolic.writing.logarithmic.conjugates import real_terms
        sage: notation = Notation.plain(); x, z = notation.space.ring.gens()
        sage: sums = LogSum(z^2 + 1, Factored(z^0/2), (x - z,))
        sage: real_terms(notation, sums, Curve.of(notation.space, 1, 1), notation.tower(1))
        [Arctangent(coefficient=1, above=-1, below=x, epsilon=-1)]
    """
    z, m, terms = notation.space.z, curve.m, []
    basis = [y**i * curve.basis_denominator(i) ** -1 for i in range(m)]
    seen: list[Element] = []
    real_logands: list[Element] = []
    for gamma in _constants(notation, sums.h, m):
        checkpoint()
        is_complex = bool(real_and_imaginary(notation, gamma)[1])
        if m % 2 == 0 and not is_complex and any(gamma == -other for other in seen):
            continue
        seen.append(gamma)
        power = gamma**m
        c = value_at(notation.tower(_over_z(sums, z)), z, power) * gamma ** (m - 1)
        values = (value_at(notation.tower(u), z, power) for u in sums.u)
        parts = [(u * basis[i] * gamma**i).cancelled() for i, u in enumerate(values)]
        if is_complex:
            partners = real_logands if m == 3 and sums.h.degree(z) == 1 else []
            terms += _complex_pair(notation, c, Element.sum(parts), partners)
        elif m % 2 == 0:
            terms.append(Arctangent(2 * c, Element.sum(parts[1::2]), Element.sum(parts[::2]), 1))
        else:
            real_logands.append(Element.sum(parts))
            terms.append(Logarithm(c, real_logands[-1]))
    return terms


def _over_z(sums: LogSum, z: Polynomial) -> Factored:
    return reduce(sums.kappa * Factored(z) ** -1, sums.h, z)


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


def as_root_sum(notation: Notation, sums: LogSum, curve: Curve, y: Element) -> Expression:
    r"""
    Return ``sums`` on ``curve``, whose radical is ``y``, as a sum over `\gamma`. The notation's value for `z` names it.

    EXAMPLES::

        sage: from sage_radint.symbolic.writing.logarithmic.conjugates import Curve, Factored, LogSum, Notation
        sage: from sage_radint.symbolic.writing.logarithmic.conjugates import as_root_sum
        sage: notation = Notation.plain(); x, z = notation.space.ring.gens(); notation.values[1] = SR.var("z")
        sage: sums = LogSum(z^3 + z + 1, Factored(z^2), (x - z,))
        sage: as_root_sum(notation, sums, Curve.of(notation.space, 1, 1), notation.tower(1))
        root_sum(z^3 + z + 1, z*log(x - z), z)
    """
    z, m = notation.space.z, curve.m

    def in_gamma(f: Factored, i: int) -> Factored:
        powers = Factored(notation.one, {p: e for p, e in f.powers.items() if p.degree(z) <= 0})
        inner = f / powers
        above, below = (Factored(polynomial_at(half, z, z**m)) for half in (inner.numerator(), inner.denominator()))
        return above / below * powers * Factored(z) ** i

    coefficients = {i: (Factored(u), i) for i, u in enumerate(sums.u) if u}
    if m > 2 and sums.h.degree(z) == 1 and set(coefficients) == {0, m - 1}:  # Times gamma, the logand is linear in it.
        coefficients = {0: (Factored(sums.u[0]), 1), m - 1: (reduce(Factored(sums.u[m - 1] * z), sums.h, z), 0)}
    basis = [y**i * curve.basis_denominator(i) ** -1 for i in range(m)]
    logand = Element.sum([basis[i] * in_gamma(*coefficient) for i, coefficient in coefficients.items()]).cancelled()
    common, (rest,) = next(scalings(notation, [logand]))
    logand = rest if notation.tower.is_constant(common) or (m > 1 and not common.involves(z)) else logand
    value = shortest(log(write_sum(notation, logand * sign)) for sign in (1, -1))
    body = shortest(product(notation, in_gamma(k, m - 1), (), value) for k in _coefficient_forms(sums, z))
    polynomial = primitive(polynomial_at(sums.h, z, z**m))[1]
    return root_sum(notation.polynomial(polynomial), body, notation.values[notation.space.n])


def _coefficient_forms(sums: LogSum, z: Polynomial) -> list[Factored]:
    """Return rational functions that agree with the coefficient at the roots of `h`."""
    h, k = sums.h, _over_z(sums, z)
    slope = Factored(h.derivative(z))
    denominators = [Factored(z), slope, slope * z]
    return [k, *(reduce(k * d, h, z) / d for d in denominators)]
