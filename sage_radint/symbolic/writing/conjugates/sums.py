r"""
A sum of conjugate logarithms, as real logarithms and arctangents or else as a ``root_sum``.

A pair of complex conjugate terms, with coefficient `\alpha + i\beta` and logand `A + iB`, is
`\alpha \log(A^2 + B^2) - 2\beta \arctan(B/A)`. A pair `\pm\gamma` of real roots gives an arctanh.

The roots are `\gamma = \rho e^{i\theta}`, for a radical `\rho` and rational multiples `\theta` of `\pi`. A polynomial
`\sum f_j \gamma^j` has the real part `\sum f_j \rho^j \cos j\theta`, and conjugate terms are paired as elsewhere.

Roots in real radicals and `i` are found for shifted polynomials in a power of `z` that lead down to binomials, and for
quartics whose resolvent has a rational root.
"""

from itertools import accumulate, combinations_with_replacement
from math import gcd
from operator import mul
from typing import TypeAlias

from sage.all import QQ, SR, I, arctan, cos, log, pi, sin

from sage_radint.control.clock import checkpoint
from sage_radint.expressions.numerics import evaluate
from sage_radint.expressions.root_sum import root_sum
from sage_radint.expressions.signs import likely_sign
from sage_radint.expressions.terms import shortest, size
from sage_radint.fields.curve import Curve
from sage_radint.fields.element import Element
from sage_radint.fields.factored import Factored
from sage_radint.fields.modular import reduce
from sage_radint.fields.polynomials import Polynomial, coefficient_list, factor, polynomial_at, primitive
from sage_radint.fields.univariate import coefficients, value_at
from sage_radint.parallel.primitive import Logarithm
from sage_radint.symbolic.spelling import Expression
from sage_radint.symbolic.writing.algebraic.content import scalings
from sage_radint.symbolic.writing.algebraic.elements import write, write_sum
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
from sage_radint.symbolic.writing.conjugates.presentation import Conjugates
from sage_radint.symbolic.writing.logarithmic.functions import Arctangent

#: The degrees of binomials whose roots are written out.
DEGREES = (1, 2, 3, 4, 5, 6, 8, 10, 12)
#: Past this degree, or this many terms in a logand, a ``root_sum`` is easier to read.
LARGEST_DEGREE, MOST_TERMS = 24, 4

InGamma: TypeAlias = dict[int, Element]


def roots(notation: Notation, f: Polynomial) -> list[Element]:
    r"""
    Return the real roots of the squarefree ``f``, and one of each pair of complex conjugates.

    Raise :class:`~sage_radint.symbolic.writing.algebraic.surds.NoRadicals` if they are not found.

    EXAMPLES::

        sage: from sage_radint.symbolic.writing.algebraic.elements import write
        sage: from sage_radint.symbolic.writing.conjugates.sums import Notation, roots
        sage: notation = Notation.plain("a"); x, z, a = notation.space.ring.gens()
        sage: [write(notation, r) for r in roots(notation, z^4 - a)]
        [a^(1/4), I*a^(1/4), -a^(1/4)]
    """
    return _roots(notation, [Factored(c) for c in coefficient_list(f, notation.space.z)])


def _roots(notation: Notation, coefficients: list[Factored], inner: bool = False) -> list[Element]:
    """Return the roots. If they are ``inner``, roots will be taken of them, which is simpler if they are real."""
    checkpoint()
    *lower, lead = coefficients
    degree = len(lower)
    if degree == 1:
        return [notation.tower((-lower[0] / lead).cancelled())]
    n = gcd(*(k for k, c in enumerate(coefficients) if c))
    if n > 1:
        return [r for power in _roots(notation, coefficients[::n], True) for r in _nth_roots(notation, power, n, inner)]
    if lower[-1]:
        shift = (-lower[-1] / lead * QQ((1, degree))).cancelled()
        return [r + shift for r in _roots(notation, _shifted(coefficients, shift), inner)]
    if degree == 4:
        return _quartic_roots(notation, *(c / lead for c in lower[:3]))
    raise NoRadicals


def _shifted(coefficients: list[Factored], shift: Factored) -> list[Factored]:
    """Return the coefficients of `f(z + s)`, by Horner's rule."""
    result = list(coefficients)
    for low in range(len(result) - 1):
        for k in range(len(result) - 2, low - 1, -1):
            result[k] = result[k] + result[k + 1] * shift
    return result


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
    if n == 2:
        return [modulus, -modulus] if sign == 1 else [modulus * imaginary_unit(notation)]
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
    if n == 4:
        return i
    if n == 5:
        cosine = (root(notation, notation.tower(5), 2)[1] - 1) * QQ((1, 4))
        return cosine + root(notation, 1 - cosine * cosine, 2)[1] * i
    if n == 10:
        return -(_root_of_unity(notation, 5) ** 3)
    if n == 20:
        return -i * _root_of_unity(notation, 10) ** 3
    return complex_square_root(notation, _root_of_unity(notation, n // 2))


def _quartic_roots(notation: Notation, r: Factored, q: Factored, p: Factored) -> list[Element]:
    """Return the roots of `z^4 + p z^2 + q z + r`, as those of two factors `z^2 + s z + u`, by Descartes's method."""
    z = notation.space.z
    resolvent = Factored.sum([Factored(z**3), p * (2 * z * z), (p * p - r * 4) * z, -q * q])
    linear = [coefficient_list(f, z) for f in factor(resolvent.numerator())[1] if f.degree(z) == 1]
    squares = [notation.tower(-Factored(low) / Factored(high)) for low, high in linear]
    if not squares:
        raise NoRadicals
    choices = [(complex_square_root(notation, square), square) for square in squares]
    s, square = min(choices, key=lambda choice: bool(real_and_imaginary(notation, choice[0])[1]))
    is_real, found = not real_and_imaginary(notation, s)[1], []
    for slope in (s, -s) if is_real else (s,):
        discriminant = 2 * slope / square * q - square - 2 * notation.tower(p)
        found += [(d - slope) * QQ((1, 2)) for d in _nth_roots(notation, discriminant.cancelled(), 2)]
    return found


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


def over_binomial(notation: Notation, sums: Conjugates, curve: Curve, y: Element) -> Expression | None:
    r"""
    Return ``sums`` on ``curve``, whose radical is ``y``, in real form, or ``None`` if `h` divides no small binomial.

    EXAMPLES::

        sage: from sage_radint.symbolic.writing.conjugates.sums import Conjugates, Curve, Factored, Notation
        sage: from sage_radint.symbolic.writing.conjugates.sums import over_binomial
        sage: notation = Notation.plain(); t, z = notation.space.ring.gens()
        sage: sums = Conjugates(z^7 - 2, Factored(z), (Factored(t - z),))
        sage: F = over_binomial(notation, sums, Curve.of(notation.space, 1, 1), notation.tower(1))
        sage: F.has(cos(2*pi/7)), F.diff(x)(x=0).n(30)
        (True, -7.0000000)
    """
    m, binomial = curve.m, _binomial(sums.h, notation.space.z, LARGEST_DEGREE // curve.m)
    if binomial is None:
        return None
    n = m * binomial[0]
    basis = [y**i * curve.basis_denominator(i) ** -1 for i in range(m)]
    logand = {j: f * basis[i] for i, u in enumerate(sums.u) for j, f in _in_gamma(notation, u, m, i).items()}
    if len(logand) > MOST_TERMS or (binomial[0] > sums.h.degree(notation.space.z) and (m > 1 or len(logand) > 2)):
        return None
    power = write(notation, notation.tower(binomial[1]))
    is_negative = likely_sign(power) == -1
    rho = _root(-power if is_negative else power, n)
    coefficient = _written(notation, _in_gamma(notation, sums.k, m, m - 1), rho)
    norm = {(j, k): (f * g).cancelled() for (j, f), (k, g) in combinations_with_replacement(sorted(logand.items()), 2)}
    squares = [(k - j, write(notation, f * (2 if j < k else 1)) * rho ** (j + k)) for (j, k), f in norm.items()]
    u, total = _written(notation, logand, rho), SR(0)
    for k in range(is_negative, n + 1, 2):
        checkpoint()
        theta = pi * QQ((k, n))
        if binomial[0] > sums.h.degree(notation.space.z) and not _is_root(sums.h, notation.space.z, rho**m, theta * m):
            continue
        (alpha, beta), (a, b) = _parts(coefficient, theta), _parts(u, theta)
        if k in (0, n):
            total += alpha * shortest([log(a), log(-a)])
        else:
            total += alpha * log(_parts(squares, theta)[0])
            if not b.is_trivial_zero():
                ratio = a / b
                total += 2 * beta * (arctan(ratio) if size(ratio) <= size(-ratio) else -arctan(-ratio))
    return total


def _binomial(h: Polynomial, z: Polynomial, most: int) -> tuple[int, Factored] | None:
    """Return the least `d` for which `h` divides some `z^d - c`, and `c`. A proper divisor must be rational."""
    constant, *middle, lead = coefficient_list(h, z)
    if not any(middle):
        return (len(middle) + 1, (-Factored(constant) / Factored(lead)).cancelled()) if len(middle) < most else None
    if h.base_ring() is not QQ or h.nvariables() > 1:
        return None
    remainders = ((d, (z**d).reduce([h])) for d in range(h.degree(z), most + 1))
    return next(((d, Factored(c)) for d, c in remainders if c.is_constant()), None)


def _root(c: Expression, n: int) -> Expression:
    """Return an ``n``-th root, with each prime of a rational number under a root of its own."""
    if c.is_numeric() and c.pyobject() in QQ and QQ(c.pyobject()).height() < 10**30:
        return SR.one().mul(*(SR(p) ** QQ((e, n)) for p, e in QQ(c.pyobject()).factor()))
    return c ** QQ((1, n))


def _is_root(h: Polynomial, z: Polynomial, modulus: Expression, theta: Expression) -> bool:
    """Return whether `h` vanishes at a root of its binomial. At the others it is far from 0, at this precision."""
    value = evaluate(modulus * (cos(theta) + I * sin(theta)), precision=512)
    return bool(sum(c.constant_coefficient() * value**j for j, c in enumerate(coefficient_list(h, z))).contains_zero())


def _in_gamma(notation: Notation, f: Factored, m: int, shift: int) -> InGamma:
    r"""Return the coefficients of `\gamma^{shift} f(\gamma^m)`."""
    return {m * j + shift: c for j, c in enumerate(coefficients(notation.tower(f), notation.space.z)) if c}


def _written(notation: Notation, f: InGamma, rho: Expression) -> list[tuple[int, Expression]]:
    return [(j, write(notation, c) * rho**j) for j, c in f.items()]


def _parts(terms: list[tuple[int, Expression]], theta: Expression) -> tuple[Expression, Expression]:
    real, imaginary = (sum((c * function(theta * j) for j, c in terms), SR(0)) for function in (cos, sin))
    return real, imaginary
