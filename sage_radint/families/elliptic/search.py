r"""
The search for Legendre's kernels: each remainder becomes differentials of genus 1, and each of those gets an ordering.
"""

from collections.abc import Iterator
from dataclasses import replace

from sage_radint.families.elliptic.algebra.differential import Differential
from sage_radint.families.elliptic.algebra.legendre import legendre_primitive
from sage_radint.families.elliptic.algebra.pencil import Ordering
from sage_radint.families.elliptic.algebra.terms import angle_forms, elliptic_terms
from sage_radint.families.elliptic.choice import ChosenKernels, choices
from sage_radint.families.elliptic.costs import Amplitude
from sage_radint.families.elliptic.roots import GeneralCurve
from sage_radint.parallel.primitive import Primitive
from sage_radint.reduction.integral import Integral, Part, Remainder
from sage_radint.symbolic.reduced import ReducedIntegral
from sage_radint.symbolic.spelling import Spelling


def candidates(reduced: ReducedIntegral, with_roots: bool = False) -> Iterator[Integral]:
    r"""
    Yield integrals of ``reduced`` in which Legendre's kernels take the place of remainders.

    Only ``with_roots`` are poles and branch points used that have no short form in radicals.

    EXAMPLES::

        sage: from sage_radint.families.elliptic.search import candidates
        sage: from sage_radint.symbolic.integration import integrate_expression
        sage: next(candidates(integrate_expression(sqrt(x^3 - x), x).reduced)).is_elementary
        True
    """
    for source in sources(reduced):
        yield from replace(reduced, integral=source).replacing(lambda left: _integral(left, reduced, with_roots))


def sources(reduced: ReducedIntegral) -> Iterator[Integral]:
    r"""
    Yield the integral as far as it is known, and then the same in the other generators of an angle.

    EXAMPLES::

        sage: from sage_radint.families.elliptic.search import sources
        sage: from sage_radint.symbolic.integration import integrate_expression
        sage: len(list(sources(integrate_expression(sqrt(cos(x)), x).reduced)))
        3
    """
    yield reduced.integral
    if reduced.is_fresh:
        yield from angle_forms(reduced.reading.element, reduced.units)


def _integral(left: Remainder, reduced: ReducedIntegral, with_roots: bool) -> Integral | None:
    terms = elliptic_terms(left)
    if terms is None:
        return None
    integral, spelling = terms.elementary, reduced.writer.spelling(left.term.tower)
    for differential in terms.differentials:
        if not with_roots and any(p.degree(differential.curve.x) > 2 for p in differential.residues):
            return None
        ranked = choices(differential, spelling, reduced.x)
        if ranked:
            integral += _in_ordering(differential, *ranked[0])
        elif with_roots:
            integral += _on_general_curve(differential, spelling, reduced)
        else:
            return None
    return integral


def _in_ordering(differential: Differential, ordering: Ordering, amplitude: Amplitude) -> Integral:
    primitive, zero = legendre_primitive(differential, ordering), differential.tower(0)
    chosen = ChosenKernels(Primitive(zero, kernels=primitive.kernels), amplitude)
    return Integral((Part(differential.element, replace(primitive, kernels=(chosen,)), zero),))


def _on_general_curve(differential: Differential, spelling: Spelling, reduced: ReducedIntegral) -> Integral:
    general = GeneralCurve.of(differential, spelling)
    reduced.writer.add(general.spelling)
    ordering, amplitude = choices(general.differential, general.sampled_spelling, reduced.x)[0]
    chosen = ChosenKernels(legendre_primitive(general.differential, ordering), amplitude, general)
    zero = general.differential.tower(0)
    return Integral((Part(general.differential.element, Primitive(zero, kernels=(chosen,)), zero),))
