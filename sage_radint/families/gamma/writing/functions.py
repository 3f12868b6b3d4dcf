r"""
The function `M_a(u)` of :mod:`sage_radint.families.gamma.algebra.kernels` in the functions that Sage has.

With `u = jv`, where `j` is 1 or `i`, we have `M_a(\pm u) = \text{even} \pm j \cdot \text{odd}`, up to a locally
constant summand if `a = 0`. The two parts are real if `v` is.
"""

import itertools
from collections.abc import Iterator
from dataclasses import dataclass

from sage.all import (
    QQ,
    SR,
    Ei,
    I,
    cos_integral,
    cosh_integral,
    erf,
    erfi,
    fresnel_cos,
    fresnel_sin,
    gamma_inc_lower,
    hypergeometric,
    log_integral,
    pi,
    sin_integral,
    sinh_integral,
)

from sage_radint.expressions.numerics import check_equal
from sage_radint.expressions.signs import Prover, likely_sign
from sage_radint.expressions.terms import HALF, operation, rational, summands
from sage_radint.fields.constants import nonconstant_factor
from sage_radint.fields.element import Element
from sage_radint.fields.support import radicals_of
from sage_radint.symbolic.spelling import Expression
from sage_radint.symbolic.writing import Notation, as_product, root, write


@dataclass(frozen=True, eq=False)
class MixedProduct:
    r"""The product of an ``element``, which is still to be merged with a coefficient, and an ``expression``."""

    element: Element
    expression: Expression


def single(
    notation: Notation, a: Element, u: Element, radicals: list[int], f: Expression, x: Expression
) -> MixedProduct:
    r"""
    Return `M_a(u)` for an integral of ``f``. The ``radicals`` are those that a square root of `u` may be made of.

    EXAMPLES::

        sage: from sage_radint.families.gamma.writing.functions import Notation, single
        sage: notation = Notation.plain(); T = notation.tower; t = T.generator(0)
        sage: single(notation, T(1/2), -t^2, [], e^(-x^2), x)
        MixedProduct(element=1/x, expression=sqrt(pi)*erf(x))
        sage: single(notation, T(1/3), -t, [], e^-x/x^(2/3), x).expression
        gamma_inc_lower(1/3, x)/x^(1/3)
        sage: single(notation, T(1/3), t, [], e^x/x^(2/3), x)
        MixedProduct(element=3, expression=hypergeometric((1/3,), (4/3,), x))
    """
    one = notation.tower(1)
    if not a:
        argument = as_product(notation, u)
        return MixedProduct(one, log_integral(*argument.operands()) if operation(argument) == "log" else Ei(argument))
    if a == HALF:
        sign, w = _square_root(notation, u, radicals)
        function = (erfi if sign > 0 else erf)(as_product(notation, w.element, w.expression))
        return MixedProduct(1 / w.element, SR(pi).sqrt() * function / w.expression)
    s, z = write(notation, a), as_product(notation, -u)
    series = hypergeometric([s], [write(notation, a + 1)], as_product(notation, u))
    if s.variables() and (2 * s).is_integer():  # Sage raises on gamma_inc_lower of such an s.
        return MixedProduct(1 / a, series)
    if _is_positive_where_real(notation, -u, f):  # Otherwise the gamma function and the power would both be complex.
        whole = sum(n.floor() for n in map(rational, summands(s)) if n is not None)
        quotient = gamma_inc_lower(s, z) / z ** (s - whole)
        if check_equal(quotient, series * z**whole / s, x, thorough=True):  # Sage may have changed the power's branch.
            return MixedProduct((-u) ** -int(whole), quotient)
    return MixedProduct(1 / a, series)


def _is_positive_where_real(notation: Notation, z: Element, f: Expression) -> bool:
    """Return whether ``z`` is proved nonnegative where ``f`` is real, if its constant factor has its likely sign."""
    scale = _constant_factor(z)
    sign = Prover.where_real(f).weak_sign(as_product(notation, z / scale))
    return sign == (-1 if is_negative(notation, scale) else 1) and not write(notation, scale).has(I)


def _constant_factor(u: Element) -> Element:
    tower = u.tower
    if len(u.terms) > 1:
        return tower(1)
    r = next(iter(u.terms.values())).factored()
    return tower(r / nonconstant_factor(tower.space, r))


def pair(
    notation: Notation, a: Element, v: Element, is_circular: bool, radicals: list[int]
) -> tuple[MixedProduct, Expression, Expression]:
    r"""
    Return the even and the odd part of `M_a(v)`, or of `M_a(iv)` if ``is_circular``, after their common factor.

    EXAMPLES::

        sage: from sage_radint.families.gamma.writing.functions import Notation, pair
        sage: notation = Notation.plain(); T = notation.tower; t = T.generator(0)
        sage: pair(notation, T(0), t, False, [])[1:]
        (cosh_integral(x), sinh_integral(x))
        sage: pair(notation, T(1/2), t^2/2, True, [])[1:]
        (fresnel_cos(x/sqrt(pi)), fresnel_sin(x/sqrt(pi)))
    """
    if not a:
        argument = as_product(notation, v)
        cosine, sine = (cos_integral, sin_integral) if is_circular else (cosh_integral, sinh_integral)
        return MixedProduct(notation.tower(1), SR(1)), cosine(argument), sine(argument)
    if a == HALF and is_circular:
        sign, w = _square_root(notation, 2 * v, radicals)
        scale = w.expression / SR(pi).sqrt()
        argument = as_product(notation, w.element, scale)
        return MixedProduct(2 / w.element, 1 / scale), fresnel_cos(argument), sign * fresnel_sin(argument)
    z = as_product(notation, v * v * QQ((-1 if is_circular else 1, 4)))
    even, odd = (
        hypergeometric([write(notation, b / 2)], [c, write(notation, b / 2 + 1)], z)
        for b, c in ((a, HALF), (a + 1, 3 * HALF))
    )
    return MixedProduct(1 / a, SR(1)), even, as_product(notation, v * a / (a + 1), odd)


def is_negative(notation: Notation, u: Element) -> bool:
    r"""
    Return whether the leading coefficient of ``u`` is negative, and so ``u`` is for large generators.

    EXAMPLES::

        sage: from sage_radint.families.gamma.writing.functions import Notation, is_negative
        sage: notation = Notation.plain(); t = notation.tower.generator(0)
        sage: is_negative(notation, 1 - t), is_negative(notation, t - 1)
        (True, False)
    """
    tower = u.tower
    monomial = max(u.terms, key=lambda monomial: not tower.is_constant(Element(tower, {monomial: u.terms[monomial]})))
    return likely_sign(notation.scalar(u.terms[monomial].cofactor.lc())) == -1


def _square_root(notation: Notation, u: Element, radicals: list[int]) -> tuple[int, MixedProduct]:
    """Return a sign, and a square root of that times ``u``. Any root will do, as the functions that use it are even."""
    tower = notation.tower
    for w in _roots_in_tower(notation, u, radicals):
        scale = (u / (w * w)).cancelled()
        if tower.is_constant(scale):
            sign, constant = root(notation, scale, 2)
            return sign, MixedProduct(constant * w, SR(1))
    scale = _constant_factor(u)
    sign, constant = root(notation, scale, 2)
    return sign, MixedProduct(constant, write(notation, u / scale).sqrt())


def _roots_in_tower(notation: Notation, u: Element, radicals: list[int]) -> Iterator[Element]:
    """Yield single terms whose square may be a constant multiple of ``u``."""
    tower = notation.tower
    first = next(iter(u.terms))
    indices = [i for i in sorted({*radicals, *radicals_of([u])}) if not notation.is_constant(i)]
    choices = [
        [(i, k) for k in range(tower.radicals[i].m) if (2 * k - dict(first).get(i, 0)) % tower.radicals[i].m == 0]
        for i in indices
    ]
    for choice in itertools.product(*choices):
        y = tower.monomial(tuple((i, k) for i, k in choice if k))
        r = next(iter((u / (y * y)).cancelled().terms.values()))
        half = nonconstant_factor(tower.space, r).square_root()
        if half is not None:
            yield y * half
