r"""
A sum of kernels as an expression: like ones are added, and those with opposite arguments are paired.
"""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from sage.all import SR, I, cos, cosh, exp, log, prod, sin, sinh

from sage_radint.expressions.numerics import check_equal
from sage_radint.expressions.region import unused_symbol
from sage_radint.expressions.root_sum import root_sum
from sage_radint.expressions.signs import likely_sign
from sage_radint.expressions.size import plainest, shortest, unsigned
from sage_radint.expressions.terms import HALF, ONE, summands, total
from sage_radint.families.gamma.algebra.kernels import ConjugateIntegrals, IncompleteGamma
from sage_radint.families.gamma.writing.functions import MixedProduct, pair, single
from sage_radint.fields.element import Element
from sage_radint.fields.factored import Factored
from sage_radint.fields.grouping import classes
from sage_radint.fields.roots import imaginary_unit, quadratic_roots
from sage_radint.fields.support import radicals_of
from sage_radint.symbolic.reduced import ReducedIntegral
from sage_radint.symbolic.spelling import Expression, Spelling
from sage_radint.symbolic.writing import Notation, as_product, square_root, write
from sage_radint.symbolic.writing.collecting import sum_of_products


def write_gammas(
    kernels: Sequence[IncompleteGamma | ConjugateIntegrals], spelling: Spelling, reduced: ReducedIntegral
) -> Expression:
    r"""
    Return the sum of ``kernels`` as an expression, for the integral of ``reduced.f`` in ``reduced.x``.

    EXAMPLES::

        sage: from sage_radint.families.gamma.search import candidates
        sage: from sage_radint.families.gamma.writing.sums import write_gammas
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
            zeros = quadratic_roots(c, b, a, partial(_square_root, notation))
            explicit += [kernel.at(zero) for zero in zeros for kernel in group]
        else:
            body = _sum(notation, [kernel.at(notation.tower(notation.space.z)) for kernel in group], reduced)
            sums.append(root_sum(total(write(notation, c) * z**k for k, c in enumerate(modulus)), body, z))
    return _sum(notation, explicit, reduced) + total(sums)


def _own(notation: Notation, kernel: IncompleteGamma) -> IncompleteGamma:
    fields = kernel.coefficient, kernel.shift, kernel.a, kernel.u, kernel.exponential
    return IncompleteGamma(*map(notation.own, fields))


def _square_root(notation: Notation, constant: Element) -> Element:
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
    return sum_of_products([(term, ONE) for term in summands(total(written))])


def _merged(kernels: list[IncompleteGamma]) -> list[IncompleteGamma]:
    groups = classes(kernels, lambda k, l: (k.a, k.u, k.shift) == (l.a, l.u, l.shift))
    merged = (replace(group[0], coefficient=Element.sum([k.coefficient for k in group])) for group in groups)
    return [kernel for kernel in merged if kernel.coefficient]


def _short(notation: Notation, element: Element) -> Expression:
    r"""Return an exponent or a phase, with its polynomial part apart if that is shorter, as in `a - b^2/(4c)`."""
    whole, r = write(notation, element), element.cancelled().rational()
    if r is None or r.denominator().is_constant():
        return whole
    quotient, rest = r.numerator().quo_rem(r.denominator())
    fraction = Factored(rest, {p: e for p, e in r.powers.items() if e < 0})
    return shortest([whole, notation.expanded(quotient) + as_product(notation, notation.tower(fraction))])


def _exponential(notation: Notation, exponent: Element, x: Expression) -> Expression:
    """Return the exponential, with a multiple of a logarithm in the exponent as a power."""
    if not exponent:
        return SR(1)
    written = _short(notation, exponent)
    if not written.has(log(SR.wild())) and not written.has(x):
        return exp(written)
    held = exp(written, hold=True)
    forms = [prod(map(exp, summands(written))), exp(written)]
    # Sage turns such an exponential into a power, and may then move that to another branch.
    return plainest([form for form in forms if check_equal(form, held, x)] or [held])


def _times(notation: Notation, coefficient: Element, function: MixedProduct, other: Expression) -> Expression:
    return as_product(notation, coefficient * function.element, function.expression * other)


def _single(notation: Notation, kernel: IncompleteGamma, reduced: ReducedIntegral) -> Expression:
    function = single(notation, kernel.a, kernel.u, radicals_of([kernel.coefficient]), reduced.f, reduced.x)
    return _times(notation, kernel.coefficient, function, _exponential(notation, kernel.shift, reduced.x))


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
    sign, angle = unsigned(_short(notation, phase)) if phase else (1, SR(0))
    c, s = (cos(angle), sign * sin(angle)) if is_circular else (cosh(angle), sign * sinh(angle))
    first = c * even - s * odd if is_circular else c * even + s * odd
    products = (
        (plus.coefficient + minus.coefficient, first),
        ((plus.coefficient - minus.coefficient) * j, s * even + c * odd),
    )
    return total(_times(notation, coefficient, factor, inner * common) for coefficient, inner in products)
