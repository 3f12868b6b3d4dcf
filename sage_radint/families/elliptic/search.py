r"""
The search for Legendre's kernels: each remainder becomes differentials of genus 1, and each of those gets an ordering.
"""

from collections.abc import Iterator
from dataclasses import replace
from math import prod

from sage.symbolic.operators import mul_vararg

from sage_radint.expressions.signs import likely_sign
from sage_radint.families.elliptic.algebra.differential import Differential
from sage_radint.families.elliptic.algebra.involutions import fixed_points
from sage_radint.families.elliptic.algebra.legendre import legendre_primitive
from sage_radint.families.elliptic.algebra.pencil import Ordering
from sage_radint.families.elliptic.algebra.terms import angle_forms, elliptic_terms
from sage_radint.families.elliptic.choice import choices
from sage_radint.families.elliptic.costs import Amplitude
from sage_radint.families.elliptic.kernels import ChosenKernels
from sage_radint.families.elliptic.roots import GeneralCurve
from sage_radint.fields.constants import squarefree_part
from sage_radint.fields.element import Element
from sage_radint.fields.univariate import discriminant
from sage_radint.parallel.primitive import Primitive
from sage_radint.reduction.integral import Integral, Part, Remainder
from sage_radint.symbolic.reduced import ReducedIntegral
from sage_radint.symbolic.spelling import Spelling


def candidates(reduced: ReducedIntegral, with_roots: bool = False, disguised: bool = False) -> Iterator[Integral]:
    r"""
    Yield integrals of ``reduced`` in which Legendre's kernels take the place of remainders.

    Only ``with_roots`` are poles and branch points used that have no short form in radicals. For curves that are
    ``disguised``, see :func:`~sage_radint.families.elliptic.algebra.terms.elliptic_terms`.

    EXAMPLES::

        sage: from sage_radint.families.elliptic.search import candidates
        sage: from sage_radint.symbolic.integration import integrate_expression
        sage: next(candidates(integrate_expression(sqrt(x^3 - x), x).reduced)).is_elementary
        True
    """
    for source in reduced.once(disguised_sources) if disguised else sources(reduced):
        integral = source
        for left in source.remainders:
            found = _integral(left, reduced, with_roots, disguised)
            if found:
                integral = integral.without(left) + found
        if integral is not source:
            yield integral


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


def disguised_sources(reduced: ReducedIntegral) -> list[Integral]:
    r"""
    Return the :func:`sources` that may be elliptic in disguise, and one with the fixed points of an involution added.

    EXAMPLES::

        sage: from sage_radint.families.elliptic.search import disguised_sources
        sage: from sage_radint.symbolic.integration import integrate_expression
        sage: reduced = integrate_expression(1/sqrt(x*(x - 1)*(x - 2)*(x - 3)*(x - 6)), x).reduced
        sage: [source.remainders[0].curve.space.base.degree() for source in disguised_sources(reduced)]
        [1, 2]
    """
    found = [source for source in sources(reduced) if any(map(_may_be_disguised, source.remainders))]
    remainders = [left for source in found for left in source.remainders] if reduced.is_fresh else []
    squares = [reduced.writer.element(d) for left in remainders for d in _discriminants(left)]
    if squares:
        square = max(squares, key=lambda c: likely_sign(c) or 0)
        # A symbol gets a root of its own, so that it stays a polynomial.
        symbols = [c for c in square.operands() if c.is_symbol()] if square.operator() is mul_vararg else []
        roots = [c.sqrt() for c in (*symbols, square / prod(symbols))]
        found.append(reduced.integrate(reduced.read(constants=roots, all_relations=True).element))
    return found


def _discriminants(left: Remainder) -> list[Element]:
    """Return those of the pairs of fixed points, unless the remainder is elliptic without them."""
    curve = left.curve
    primes = [p for p in fixed_points(curve) if p.degree(curve.x) == 2] if curve else []
    if curve is None or not primes or elliptic_terms(left, disguised=True):
        return []
    return [left.term.tower(squarefree_part(discriminant(p, curve.x))) for p in primes]


def _may_be_disguised(left: Remainder) -> bool:
    if left.curve is None:
        return False
    return left.curve.genus > 1 if left.curve.m == 2 else left.curve.genus == 1


def _integral(left: Remainder, reduced: ReducedIntegral, with_roots: bool, disguised: bool) -> Integral | None:
    terms = elliptic_terms(left, disguised)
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
