r"""
Roots of constants, as elements of the notation's tower.

Every prime, be it an integer or a polynomial in the parameters, gets one radical of a high index, and its roots are
powers of that. So `\sqrt 2 \sqrt 3` and `\sqrt 6` are the same element. The imaginary unit is one more radical.

A root is real when the parameters are positive. That is for its looks: what is built on it uses only its equation.
"""

from math import prod
from typing import Any

from sage.all import QQ, SR, ZZ, I

from sage_radint.analysis.constants.surds import prime_powers
from sage_radint.expressions.balls import real_sign
from sage_radint.expressions.formula import Formula
from sage_radint.expressions.region import Region
from sage_radint.expressions.signs import likely_sign
from sage_radint.fields.element import Element
from sage_radint.fields.factored import Factored
from sage_radint.fields.roots import constant_root, formal_radical
from sage_radint.symbolic.spelling import Expression
from sage_radint.symbolic.writing.algebraic.content import over_monomial
from sage_radint.symbolic.writing.algebraic.elements import write_sum
from sage_radint.symbolic.writing.algebraic.notation import Notation

#: Every root index that is used divides this one.
INDEX = 480


class NoRadicals(Exception):
    r"""
    No form in real radicals was found.

    EXAMPLES::

        sage: from sage_radint.symbolic.writing.logarithmic.conjugates import Notation, roots
        sage: notation = Notation.plain(); z = notation.space.z
        sage: roots(notation, z^3 + z + 1)
        Traceback (most recent call last):
        ...
        sage_radint.symbolic.writing.algebraic.surds.NoRadicals
    """


def imaginary_unit(notation: Notation) -> Element:
    r"""
    Return the radical `\sqrt{-1}`.

    EXAMPLES::

        sage: from sage_radint.symbolic.writing.algebraic.surds import Notation, imaginary_unit
        sage: imaginary_unit(Notation.plain())^2
        -1
    """
    if "i" not in notation.surds:
        notation.surds["i"] = notation.adjoin(notation.tower(-1), 2, SR(I))
    return notation.tower.monomial(((notation.surds["i"], 1),))


def real_and_imaginary(notation: Notation, element: Element) -> tuple[Element, Element]:
    r"""
    Return `a` and `b`, free of :func:`imaginary_unit`, such that ``element`` is `a + b\sqrt{-1}`.

    EXAMPLES::

        sage: from sage_radint.symbolic.writing.algebraic.surds import Notation, imaginary_unit, real_and_imaginary
        sage: notation = Notation.plain()
        sage: real_and_imaginary(notation, (imaginary_unit(notation) + 2)^2)
        (3, 4)
    """
    unit = (notation.surds.get("i"), 1)
    real = {monomial: r for monomial, r in element.terms.items() if unit not in monomial}
    imaginary = {tuple(y for y in key if y != unit): r for key, r in element.terms.items() if unit in key}
    return Element(notation.tower, real), Element(notation.tower, imaginary)


def root(notation: Notation, constant: Element, n: int, positive: bool = False) -> tuple[int, Element]:
    r"""
    Return the likely sign `s` of the nonzero ``constant``, and an ``n``-th root of `s` times it.

    Where parameters leave the sign open, ``positive`` makes it 1.

    EXAMPLES::

        sage: from sage_radint.symbolic.writing.algebraic.elements import write
        sage: from sage_radint.symbolic.writing.algebraic.surds import Notation, root
        sage: notation = Notation.plain("a"); a = notation.tower(notation.space.parameters[0])
        sage: s, r = root(notation, -8*a^3, 2); s, write(notation, r)
        (-1, 2*sqrt(2)*a^(3/2))
        sage: write(notation, root(notation, 5 + 2*root(notation, notation.tower(6), 2)[1], 2)[1])
        sqrt(2*sqrt(6) + 5)
    """
    if len(constant.terms) == 1:
        return _root_of_term(notation, constant, n, positive)
    factor, (rest,) = over_monomial(notation, [constant], ())
    sign, outer = _root_of_term(notation, factor, n, False)
    value = write_sum(notation, rest)
    if _sign_where_real(value) == -1:
        sign, rest, value = -sign, -rest, -value
    return sign, outer * _radical(notation, repr(value), rest, value) ** (INDEX // n)


def _sign_where_real(value: Expression) -> int | None:
    """Return the likely sign of a constant, at other positive parameters if the first ones do not make it real."""
    sign = likely_sign(value)
    if sign is not None or not value.variables():
        return sign
    formula = Formula(None, value)
    region = Region(formula.parameters)
    points = filter(None, map(region.sample, range(1, 32)))
    return next(filter(None, (real_sign(formula.value(point, 53)) for point in points)), None)


def _radical(notation: Notation, key: Any, radicand: Element, value: Expression) -> Element:
    if key not in notation.surds:
        notation.surds[key] = notation.adjoin(radicand, INDEX, value ** QQ((1, INDEX)))
    return notation.tower.monomial(((notation.surds[key], 1),))


def _root_of_term(notation: Notation, term: Element, n: int, positive: bool) -> tuple[int, Element]:
    ((monomial, r),) = term.terms.items()
    r = r.factored()
    sign, result = _root_of_scalar(notation, r.cofactor.constant_coefficient(), n)
    signs = {p: notation.sign(p) or 1 for p, e in r.powers.items() if e % n}
    odd = [p for p in signs if r.powers[p] % 2]
    sign *= prod(signs[p] for p in odd)
    free = [p for p in odd if notation.sign(p) is None]
    if sign < 0 and positive and free:
        sign, signs[free[0]] = 1, -signs[free[0]]
    for p, e in r.powers.items():
        if s := signs.get(p):
            radicand = notation.tower(Factored(notation.one * s, {p: 1}))
            result *= _radical(notation, (s, p), radicand, notation.prime(p) * ZZ(s)) ** (e * INDEX // n)
        else:
            result *= Factored(notation.one, {p: e // n})
    for i, k in monomial:
        y = notation.tower.monomial(((i, 1),))
        if k % n == 0:
            result *= y ** (k // n)
        else:
            s = -1 if likely_sign(notation.radical(i)) == -1 else 1
            radical = _radical(notation, f"radical {i}", y * s, notation.radical(i) * ZZ(s))
            sign, result = sign * s ** (k % 2), result * radical ** (k * INDEX // n)
    return sign, result


def _root_of_scalar(notation: Notation, c: Any, n: int) -> tuple[int, Element]:
    if c not in QQ:
        sign = -1 if likely_sign(notation.scalar(c)) == -1 else 1
        c *= sign
        if n % 2 == 0 and c.is_square():
            half = c.sqrt()
            half *= -1 if likely_sign(notation.scalar(half)) == -1 else 1
            inner_sign, inner = _root_of_scalar(notation, half, n // 2) if n > 2 else (1, notation.tower(half))
            if inner_sign == 1:
                return sign, inner
        unit = QQ(0).content(c.list())
        radical = _radical(notation, repr(c / unit), notation.tower(c / unit), notation.scalar(c / unit))
        return sign, _root_of_scalar(notation, unit, n)[1] * radical ** (INDEX // n)
    c, result = QQ(c), notation.tower(1)
    for p, e in prime_powers(abs(c)):
        whole, rest = divmod(e, int(n))
        result *= p**whole
        if rest:
            result *= _radical(notation, int(p), notation.tower(p), SR(p)) ** (rest * INDEX // n)
            notation.integers[notation.surds[int(p)]] = p
    return int(c.sign()), result


def complex_square_root(notation: Notation, constant: Element) -> Element:
    r"""
    Return a square root of the nonzero ``constant``, with its real and imaginary parts apart.

    EXAMPLES::

        sage: from sage_radint.symbolic.writing.algebraic.elements import write
        sage: from sage_radint.symbolic.writing.algebraic.surds import Notation, complex_square_root, imaginary_unit
        sage: notation = Notation.plain()
        sage: write(notation, complex_square_root(notation, 3 + 4*imaginary_unit(notation)))
        I + 2
    """
    a, b = real_and_imaginary(notation, constant)
    if not b:
        sign, r = root(notation, a, 2)
        return r if sign == 1 else r * imaginary_unit(notation)
    modulus = _positive_root(notation, a * a + b * b)
    real = _positive_root(notation, (modulus + a) * QQ((1, 2)))
    return real + real * (modulus - a) / b * imaginary_unit(notation)


def _positive_root(notation: Notation, constant: Element) -> Element:
    """Return a square root of a constant that is positive unless the number field is not real."""
    sign, r = root(notation, constant, 2) if constant else (0, constant)
    if sign != 1:
        raise NoRadicals
    return r


def square_root(notation: Notation, constant: Element) -> Element:
    r"""
    Return a square root of the nonzero ``constant``. A minus stays under the radical, for parameters may undo it.

    EXAMPLES::

        sage: from sage_radint.symbolic.writing import Notation, square_root, write
        sage: notation = Notation.plain("a"); (a,) = notation.space.parameters
        sage: [write(notation, square_root(notation, notation.tower(c))) for c in (8*a, -4*a)]
        [2*sqrt(2)*sqrt(a), 2*sqrt(-a)]
    """
    sign, found = root(notation, constant.cancelled(), 2, positive=True)
    if sign == 1:
        return found
    if any(map(constant.involves, notation.space.parameters)):
        return constant_root(constant, 2)
    return formal_radical(constant.cancelled(), 2)
