r"""
The kernels as expressions: like ones are added, and those with opposite arguments are paired into real functions.

Let `M_a` be the function of :mod:`sage_radint.families.gamma.algebra.kernels`, and `u = jv`, where `j` is 1 or `i`.
Then `M_a(\pm u) = \text{even} \pm j \cdot \text{odd}`, up to a locally constant summand if `a = 0`. The two parts are
real if `v` is.
"""

import itertools
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial

from sage.all import (
    QQ,
    SR,
    Ei,
    I,
    cos,
    cos_integral,
    cosh,
    cosh_integral,
    erf,
    erfi,
    exp,
    fresnel_cos,
    fresnel_sin,
    gamma_inc_lower,
    hypergeometric,
    log,
    log_integral,
    pi,
    prod,
    sin,
    sin_integral,
    sinh,
    sinh_integral,
)

from sage_radint.expressions.numerics import check_equal
from sage_radint.expressions.region import unused_symbol
from sage_radint.expressions.root_sum import root_sum
from sage_radint.expressions.signs import Prover, likely_sign
from sage_radint.expressions.terms import HALF, operation, plainest, rational, summands, total, unsigned
from sage_radint.families.gamma.algebra.kernels import ConjugateIntegrals, IncompleteGamma
from sage_radint.fields.constants import nonconstant_factor
from sage_radint.fields.element import Element
from sage_radint.fields.grouping import classes
from sage_radint.fields.roots import imaginary_unit, quadratic_roots
from sage_radint.fields.support import radicals_of
from sage_radint.symbolic.reduced import ReducedIntegral
from sage_radint.symbolic.spelling import Expression, Spelling
from sage_radint.symbolic.writing import Notation, as_product, root, square_root, write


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

        sage: from sage_radint.families.gamma.writing import Notation, single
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

        sage: from sage_radint.families.gamma.writing import Notation, pair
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

        sage: from sage_radint.families.gamma.writing import Notation, is_negative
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


def write_gammas(
    kernels: Sequence[IncompleteGamma | ConjugateIntegrals], spelling: Spelling, reduced: ReducedIntegral
) -> Expression:
    r"""
    Return the sum of ``kernels`` as an expression, for the integral of ``reduced.f`` in ``reduced.x``.

    EXAMPLES::

        sage: from sage_radint.families.gamma.search import candidates
        sage: from sage_radint.families.gamma.writing import write_gammas
        sage: from sage_radint.symbolic.integration import integrate_expression
        sage: reduced = integrate_expression(sin(x)/(x - 1), x).reduced
        sage: (part,) = next(candidates(reduced)).parts
        sage: write_gammas(part.primitive.kernels, reduced.reading.spelling, reduced)
        cos_integral(x - 1)*sin(1) + cos(1)*sin_integral(x - 1)
    """
    z = unused_symbol(reduced.f, reduced.x)
    notation = Notation(replace(spelling, variables=spelling.variables | {spelling.tower.space.z: z}))
    explicit = [_own(notation, kernel) for kernel in kernels if isinstance(kernel, IncompleteGamma)]
    sums = []
    conjugate = [kernel for kernel in kernels if isinstance(kernel, ConjugateIntegrals)]
    for group in classes(conjugate, lambda first, other: first.modulus == other.modulus):
        modulus = [notation.own(c) for c in group[0].modulus]
        if len(modulus) == 3 and not radicals_of(modulus):
            c, b, a = modulus
            zeros = quadratic_roots(c, b, a, partial(_root_of_constant, notation))
            explicit += [kernel.at(zero) for zero in zeros for kernel in group]
        else:
            body = _sum(notation, [kernel.at(notation.tower(notation.space.z)) for kernel in group], reduced)
            sums.append(root_sum(total(write(notation, c) * z**k for k, c in enumerate(modulus)), body, z))
    return _sum(notation, explicit, reduced) + total(sums)


def _own(notation: Notation, kernel: IncompleteGamma) -> IncompleteGamma:
    fields = kernel.coefficient, kernel.shift, kernel.a, kernel.u, kernel.exponential
    return IncompleteGamma(*map(notation.own, fields))


def _root_of_constant(notation: Notation, constant: Element) -> Element:
    """Return a square root of ``constant``. That of a negative number shows `i`, by which circular pairs are found."""
    value = write(notation, constant)
    if value.variables() or likely_sign(value) != -1:
        return square_root(notation, constant)
    return square_root(notation, -constant) * imaginary_unit(notation.tower)


def _sum(notation: Notation, kernels: list[IncompleteGamma], reduced: ReducedIntegral) -> Expression:
    left, written = _merged(kernels), []
    while left:
        kernel = left.pop(0)
        partner = next((other for other in left if other.a == kernel.a and other.u == -kernel.u), None)
        if partner is None:
            written.append(_single(notation, kernel, reduced))
            continue
        left.remove(partner)
        is_circular = write(notation, kernel.u).has(I)
        forms = []
        if is_circular or kernel.a != HALF:
            forms.append(_paired(notation, kernel, partner, is_circular, reduced.x))
        if not is_circular or forms[0].has(I):
            forms.append(_single(notation, kernel, reduced) + _single(notation, partner, reduced))
        written.append(plainest(forms))
    return total(written)


def _merged(kernels: list[IncompleteGamma]) -> list[IncompleteGamma]:
    groups = classes(kernels, lambda k, l: (k.a, k.u, k.shift) == (l.a, l.u, l.shift))
    merged = (replace(group[0], coefficient=Element.sum([k.coefficient for k in group])) for group in groups)
    return [kernel for kernel in merged if kernel.coefficient]


def _exponential(notation: Notation, exponent: Element, x: Expression) -> Expression:
    """Return the exponential, with a multiple of a logarithm in the exponent as a power."""
    written = write(notation, exponent)
    if not written.has(log(SR.wild())) and not written.has(x):
        return exp(written)
    held = exp(written, hold=True)
    forms = [prod(map(exp, summands(written))), exp(written)]
    # Sage turns such an exponential into a power, and may then move that to another branch.
    return plainest([form for form in forms if check_equal(form, held, x)] or [held])


def _single(notation: Notation, kernel: IncompleteGamma, reduced: ReducedIntegral) -> Expression:
    function = single(notation, kernel.a, kernel.u, radicals_of([kernel.coefficient]), reduced.f, reduced.x)
    other = function.expression * _exponential(notation, kernel.shift, reduced.x)
    return as_product(notation, kernel.coefficient * function.element, other)


def _paired(
    notation: Notation, plus: IncompleteGamma, minus: IncompleteGamma, is_circular: bool, x: Expression
) -> Expression:
    """Return the sum of two kernels with opposite arguments, in the even and the odd part of their function."""
    j = imaginary_unit(notation.tower) if is_circular else notation.tower(1)
    if unsigned(as_product(notation, plus.u / j))[0] < 0:
        plus, minus = minus, plus
    radicals = radicals_of([plus.coefficient, minus.coefficient])
    factor, even, odd = pair(notation, plus.a, (plus.u / j).cancelled(), is_circular, radicals)
    common = _exponential(notation, (plus.shift + minus.shift) / 2, x)
    phase = (plus.shift - minus.shift) / (2 * j)
    sign, angle = unsigned(write(notation, phase))
    c, s = (cos(angle), sign * sin(angle)) if is_circular else (cosh(angle), sign * sinh(angle))
    first = c * even - s * odd if is_circular else c * even + s * odd
    products = (
        (plus.coefficient + minus.coefficient, first),
        ((plus.coefficient - minus.coefficient) * j, s * even + c * odd),
    )
    return total(as_product(notation, k * factor.element, factor.expression * inner * common) for k, inner in products)
