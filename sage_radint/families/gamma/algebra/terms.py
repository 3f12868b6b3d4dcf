r"""
The integral of one hyperexponential term, brought back from the model into the tower.
"""

from collections.abc import Mapping
from dataclasses import replace
from itertools import islice

from sage_radint.families.gamma.algebra.columns import GammaColumn, kernel_columns
from sage_radint.families.gamma.algebra.exponentials import Exponential
from sage_radint.families.gamma.algebra.kernels import ConjugateIntegrals, IncompleteGamma
from sage_radint.families.gamma.algebra.variables import LOWER, ExponentialTerm, Variable
from sage_radint.fields.element import Element
from sage_radint.parallel.primitive import Kernel, Primitive
from sage_radint.reduction.ranking import monomial_count


def integrate_term(
    term: ExponentialTerm, variable: Variable, exponentials: Mapping[int, Exponential]
) -> Primitive | None:
    r"""
    Return the integral of ``term`` as an element and some kernels, or ``None`` if it needs more than those.

    ``exponentials`` holds what is known of each generator, by its index.

    EXAMPLES:

    The integral of `e^x/x^2` is `\operatorname{Ei}(x) - e^x/x`::

        sage: from sage_radint.fields.tower import Space, Tower
        sage: from sage_radint.families.gamma.algebra.terms import Exponential, Variable, integrate_term
        sage: T = Tower(Space.over(QQ, ["x", "t"], [])); x, t = map(T.generator, (0, 1)); T.derivatives[:] = T(1), t
        sage: variable = Variable(x, 0); (term,), _ = variable.terms(t/x^2)
        sage: primitive = integrate_term(term, variable, {1: Exponential(x, t, T(0))})
        sage: primitive.element, primitive.kernels
        ((-t)/x, (IncompleteGamma(coefficient=1, shift=0, a=0, u=x, exponential=t),))
    """
    whole = term.y.whole_part
    if whole.powers:
        term = replace(term, r=term.r * whole, unit=term.unit / variable.element(whole), y=term.y.times(whole**-1))
    offered = [] if term.y.is_product_of_powers else kernel_columns(term.y, term.r)
    reduction = term.y.reduce(term.r, [column for each in offered for column in each.columns])
    if variable.element(reduction.remainder):
        return None
    exponent, exponential, amplitude = _exponential_and_amplitude(term, variable, exponentials)
    kernels: list[Kernel] = []
    coefficients = iter(reduction.coefficients)
    for each in offered:
        numerator = [(variable.element(c) * amplitude).cancelled() for c in islice(coefficients, len(each.columns))]
        if not any(numerator):
            continue
        if isinstance(each, GammaColumn):
            w, a, u = map(variable.element, (each.w, each.a, each.u))
            kernels.append(IncompleteGamma((numerator[0] * w).cancelled(), exponent - u, a, u, exponential))
        else:
            scale, v, *modulus = map(variable.element, (each.scale, each.v, *each.modulus))
            kernels.append(
                ConjugateIntegrals(tuple(numerator), tuple(modulus), exponent - scale * v, scale, v, exponential)
            )
    return Primitive((variable.element(reduction.v) * term.unit).cancelled(), kernels=tuple(kernels))


def _exponential_and_amplitude(
    term: ExponentialTerm, variable: Variable, exponentials: Mapping[int, Exponential]
) -> tuple[Element, Element, Element]:
    """Return an exponent, its exponential and an amplitude, where the last two multiply to the unit of ``term``."""
    tower = variable.tower
    exponent, exponential, amplitude = tower(0), tower(1), term.unit
    for key, frequency in term.frequencies.items():
        index = variable.index if key == LOWER else key
        if index is None or index not in exponentials:
            continue
        known = exponentials[index]
        if variable.index is not None and variable.in_model(known.argument) is None:
            continue  # This is a power, and its logarithm is no part of the kernel's argument.
        forms = [(power, (amplitude * reciprocal).cancelled()) for power, reciprocal in known.powers(frequency)]
        if forms:
            power, amplitude = min(forms, key=lambda form: _intricacy(form[1]))
            exponent, exponential = exponent + known.argument * frequency, exponential * power
    return exponent, exponential.cancelled(), amplitude


def _intricacy(amplitude: Element) -> tuple[int, int, int]:
    """Return the number of terms, that of the radicals in them, and that of the monomials."""
    return len(amplitude.terms), sum(map(len, amplitude.terms)), monomial_count(amplitude)
