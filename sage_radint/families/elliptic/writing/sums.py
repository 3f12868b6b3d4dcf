r"""
Legendre's kernels as expressions: one `F`, one `E` and one `\Pi` for each pole, with a common factor.
"""

from collections.abc import Sequence

from sage.all import SR, elliptic_e, elliptic_f, elliptic_pi, log

from sage_radint.expressions.region import unused_symbol
from sage_radint.expressions.root_sum import root_sum
from sage_radint.expressions.terms import total
from sage_radint.families.elliptic.algebra.kernel import ArctanhSum, Legendre
from sage_radint.families.elliptic.costs import Amplitude
from sage_radint.families.elliptic.kernels import ChosenKernels
from sage_radint.families.elliptic.writing.amplitudes import amplitude_and_factor
from sage_radint.families.elliptic.writing.products import Product
from sage_radint.fields.element import Element
from sage_radint.fields.polynomials import Polynomial
from sage_radint.fields.univariate import slope
from sage_radint.symbolic.answer import Writer
from sage_radint.symbolic.reduced import ReducedIntegral
from sage_radint.symbolic.spelling import Expression, Spelling
from sage_radint.symbolic.writing import Notation, write
from sage_radint.symbolic.writing.algebraic.content import scalings


def write_legendre(kernels: Sequence[ChosenKernels], spelling: Spelling, reduced: ReducedIntegral) -> Expression:
    r"""
    Return the sum of ``kernels``, which lie in the tower of ``spelling``.

    EXAMPLES::

        sage: from sage_radint import radint
        sage: m = var("m"); radint(sin(x)^2/sqrt(1 - m*sin(x)^2), x)  # indirect doctest
        -(elliptic_e(x, m) - elliptic_f(x, m))/m
    """
    return total(_written(chosen, spelling, reduced.writer) for chosen in kernels)


def _written(chosen: ChosenKernels, spelling: Spelling, writer: Writer) -> Expression:
    notation, terms = Notation(spelling), []
    notation.values[notation.space.n] = unused_symbol(*spelling.variables.values())
    for kernel in chosen.primitive.kernels:
        if isinstance(kernel, Legendre):
            terms.append(_legendre(kernel, chosen.amplitude, notation, writer))
        elif isinstance(kernel, ArctanhSum):
            terms.append(_arctanh_sum(kernel, notation))
    if chosen.general is None:
        return total(terms)
    return chosen.general.specialised(writer.elementary(chosen.primitive) + total(terms))


def _legendre(kernel: Legendre, amplitude: Amplitude, notation: Notation, writer: Writer) -> Expression:
    phi, factor = amplitude_and_factor(kernel, amplitude, notation, writer.spelling)
    m = write(notation, notation.own(kernel.ordering.m))
    terms = [
        (c, function(phi, m, hold=True), None)
        for c, function in ((kernel.first, elliptic_f), (kernel.second, elliptic_e))
        if c
    ]
    for term in kernel.third:
        terms.append(
            (term.coefficient, elliptic_pi(write(notation, notation.own(term.n)), phi, m, hold=True), term.roots)
        )
    if not terms:
        return _algebraic(kernel, notation)
    constant, local = factor.separated()
    common, constants = _common_factor(notation, [(notation.own(c) * constant).cancelled() for c, _, _ in terms])
    summands = [
        _summed(notation, write(notation, c) * function, roots)
        for c, (_, function, roots) in zip(constants, terms, strict=True)
    ]
    return (local * Product.of(notation, common, total(summands))).written() + _algebraic(kernel, notation)


def _common_factor(notation: Notation, constants: list[Element]) -> tuple[Element, list[Element]]:
    """Return a factor of all ``constants`` that is free of the bound variable, and what it leaves of each."""
    common, rest = next(scalings(notation, constants, most=0))
    if common.involves(notation.space.z):
        return notation.tower(1), constants
    return common, rest


def _algebraic(kernel: Legendre, notation: Notation) -> Expression:
    r"""Return the multiple of `y P'/P`, whose denominator keeps its radicals."""
    if not kernel.algebraic:
        return SR(0)
    differential, pencil = kernel.differential, kernel.ordering.pencil
    member = pencil.members[kernel.ordering.pole]
    form = member.factors[0] if member.is_square else member.form
    above, below = (Product.of(notation, differential.at_t(f)) for f in (slope(form, pencil.variable), form))
    scale = Product.of(notation, kernel.algebraic * (2 if member.is_square else 1))
    return (scale * Product.of(notation, differential.unit) * above / below).written()


def _arctanh_sum(kernel: ArctanhSum, notation: Notation) -> Expression:
    """Return the sum with logarithms, which Sage evaluates on their cuts too."""
    coefficient, w, d = (write(notation, notation.own(e)) for e in (kernel.coefficient, kernel.argument, kernel.d))
    root = d.sqrt()
    return _summed(notation, coefficient * (log(1 + root * w) - log(1 - root * w)) / (2 * root), kernel.roots)


def _summed(notation: Notation, term: Expression, roots: Polynomial | None) -> Expression:
    return term if roots is None else root_sum(notation.polynomial(roots), term, notation.values[notation.space.n])
