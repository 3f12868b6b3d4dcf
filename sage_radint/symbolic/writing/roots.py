r"""
The roots of a polynomial in `z` over the constants, in real radicals and the imaginary unit.

They are found for shifted polynomials in a power of `z` that lead down to binomials, and for quartics whose resolvent
has a rational root.
"""

from math import gcd

from sage.all import QQ

from sage_radint.control.clock import checkpoint
from sage_radint.fields.element import Element
from sage_radint.fields.factored import Factored
from sage_radint.fields.polynomials import Polynomial, coefficient_list, factor
from sage_radint.symbolic.writing.pen import Pen
from sage_radint.symbolic.writing.surds import NoRadicals, complex_square_root, imaginary_unit, real_and_imaginary, root

#: The degrees of binomials whose roots are written out.
DEGREES = (1, 2, 3, 4, 5, 6, 8, 10, 12)


def roots(pen: Pen, f: Polynomial) -> list[Element]:
    r"""
    Return the real roots of the squarefree ``f``, and one of each pair of complex conjugates.

    Raise :class:`~sage_radint.symbolic.writing.surds.NoRadicals` if they are not found.

    EXAMPLES::

        sage: from sage_radint.symbolic.writing.elements import write
        sage: from sage_radint.symbolic.writing.roots import Pen, roots
        sage: pen = Pen.plain("a"); x, z, a = pen.space.ring.gens()
        sage: [write(pen, r) for r in roots(pen, z^4 - a)]
        [a^(1/4), I*a^(1/4), -a^(1/4)]
    """
    return _roots(pen, [Factored(c) for c in coefficient_list(f, pen.space.z)])


def _roots(pen: Pen, coefficients: list[Factored], inner: bool = False) -> list[Element]:
    """Return the roots. If they are ``inner``, roots will be taken of them, which is simpler if they are real."""
    checkpoint()
    *lower, lead = coefficients
    degree = len(lower)
    if degree == 1:
        return [pen.tower((-lower[0] / lead).cancelled())]
    n = gcd(*(k for k, c in enumerate(coefficients) if c))
    if n > 1:
        return [r for power in _roots(pen, coefficients[::n], True) for r in _nth_roots(pen, power, n, inner)]
    if lower[-1]:
        shift = (-lower[-1] / lead * QQ((1, degree))).cancelled()
        return [r + shift for r in _roots(pen, _shifted(coefficients, shift), inner)]
    if degree == 4:
        return _quartic_roots(pen, *(c / lead for c in lower[:3]))
    raise NoRadicals


def _shifted(coefficients: list[Factored], shift: Factored) -> list[Factored]:
    """Return the coefficients of `f(z + s)`, by Horner's rule."""
    result = list(coefficients)
    for low in range(len(result) - 1):
        for k in range(len(result) - 2, low - 1, -1):
            result[k] = result[k] + result[k + 1] * shift
    return result


def _nth_roots(pen: Pen, power: Element, n: int, inner: bool = False) -> list[Element]:
    """Return the roots of a real ``power`` up to conjugation, or all those of a complex one."""
    if real_and_imaginary(pen, power)[1]:
        if n not in (2, 4):
            raise NoRadicals
        r = complex_square_root(pen, power)
        return [r, -r] if n == 2 else _nth_roots(pen, r, 2) + _nth_roots(pen, -r, 2)
    if n not in DEGREES or not power:
        raise NoRadicals
    sign, modulus = root(pen, power, n, positive=inner or n % 4 == 0)
    if n == 2:
        return [modulus, -modulus] if sign == 1 else [modulus * imaginary_unit(pen)]
    if n % 2:
        modulus, sign = modulus * sign, 1
    step = _root_of_unity(pen, n)
    found = [modulus if sign == 1 else modulus * _root_of_unity(pen, 2 * n)]
    while len(found) < n // 2 + (sign == 1):
        found.append(found[-1] * step)
    return found


def _root_of_unity(pen: Pen, n: int) -> Element:
    r"""Return `e^{2 \pi i/n}`."""
    i, half = imaginary_unit(pen), QQ((1, 2))
    if n in (3, 6):
        return root(pen, pen.tower(3), 2)[1] * i * half + (half if n == 6 else -half)
    if n == 4:
        return i
    if n == 5:
        cosine = (root(pen, pen.tower(5), 2)[1] - 1) * QQ((1, 4))
        return cosine + root(pen, 1 - cosine * cosine, 2)[1] * i
    if n == 10:
        return -(_root_of_unity(pen, 5) ** 3)
    if n == 20:
        return -i * _root_of_unity(pen, 10) ** 3
    return complex_square_root(pen, _root_of_unity(pen, n // 2))


def _quartic_roots(pen: Pen, r: Factored, q: Factored, p: Factored) -> list[Element]:
    """Return the roots of `z^4 + p z^2 + q z + r`, as those of two factors `z^2 + s z + u`, by Descartes's method."""
    z = pen.space.z
    resolvent = Factored.sum([Factored(z**3), p * (2 * z * z), (p * p - r * 4) * z, -q * q])
    linear = [coefficient_list(f, z) for f in factor(resolvent.numerator())[1] if f.degree(z) == 1]
    squares = [pen.tower(-Factored(low) / Factored(high)) for low, high in linear]
    if not squares:
        raise NoRadicals
    choices = [(complex_square_root(pen, square), square) for square in squares]
    s, square = min(choices, key=lambda choice: bool(real_and_imaginary(pen, choice[0])[1]))
    is_real, found = not real_and_imaginary(pen, s)[1], []
    for slope in (s, -s) if is_real else (s,):
        discriminant = 2 * slope / square * q - square - 2 * pen.tower(p)
        found += [(d - slope) * QQ((1, 2)) for d in _nth_roots(pen, discriminant.cancelled(), 2)]
    return found
