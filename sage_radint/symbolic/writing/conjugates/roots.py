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
from sage_radint.symbolic.writing.algebraic.notation import Notation
from sage_radint.symbolic.writing.algebraic.surds import (
    NoRadicals,
    complex_square_root,
    imaginary_unit,
    real_and_imaginary,
    root,
)

#: The degrees of binomials whose roots are written out.
DEGREES = (1, 2, 3, 4, 5, 6, 8, 10, 12)


def roots(notation: Notation, f: Polynomial) -> list[Element]:
    r"""
    Return the real roots of the squarefree ``f``, and one of each pair of complex conjugates.

    Raise :class:`~sage_radint.symbolic.writing.algebraic.surds.NoRadicals` if they are not found.

    EXAMPLES::

        sage: from sage_radint.symbolic.writing.algebraic.elements import write
        sage: from sage_radint.symbolic.writing.conjugates.roots import Notation, roots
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
