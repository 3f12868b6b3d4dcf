r"""
The search for Legendre's kernels: each remainder becomes differentials of genus 1, and each of those gets an ordering.
"""

from collections.abc import Iterator
from dataclasses import replace

from sage.all import SR, prod

from sage_radint.expressions.signs import likely_sign
from sage_radint.expressions.terms import as_power, factors
from sage_radint.families.elliptic.algebra.differential import Differential
from sage_radint.families.elliptic.algebra.genus_one import double_cover
from sage_radint.families.elliptic.algebra.legendre import legendre_primitive
from sage_radint.families.elliptic.algebra.pencil import Ordering, discriminants
from sage_radint.families.elliptic.algebra.terms import EllipticTerms, angle_forms, elliptic_terms, fixed_points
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
        in_source = replace(reduced, integral=source)
        yield from in_source.replacing(lambda left: _in_kernels(elliptic_terms(left), reduced, with_roots))


def sources(reduced: ReducedIntegral) -> Iterator[Integral]:
    r"""
    Yield the integral as far as it is known, and then in the other generators of an angle, or over more constants.

    EXAMPLES::

        sage: from sage_radint.families.elliptic.search import sources
        sage: from sage_radint.symbolic.integration import integrate_expression
        sage: len(list(sources(integrate_expression(sqrt(cos(x)), x).reduced)))
        3
    """
    yield reduced.integral
    if reduced.is_fresh:
        yield from angle_forms(reduced.reading.element, reduced.units)
        yield from reduced.once(_with_fixed_points)


def _with_fixed_points(reduced: ReducedIntegral) -> list[Integral]:
    """Return the integral over constants that hold the fixed points of an involution, if it needs one to split."""
    for left in reduced.integral.remainders:
        if left.curve and left.curve.m == 2 and left.curve.genus in (2, 3) and not elliptic_terms(left):
            letter, tower = left.curve.x, left.term.tower
            pairs = [tower(p) for p in fixed_points(left.curve) if p.degree(letter) == 2]
            squares = [reduced.writer.element(d).factor() for d in discriminants(pairs, letter)]
            for square in sorted(squares, key=lambda c: -(likely_sign(c) or 0))[:1]:
                odd = [base for base, k in map(as_power, factors(square)) if k % 2]
                # A symbol gets a root of its own, so that it stays a polynomial.
                symbols = [c for c in odd if c.is_symbol()]
                roots = [c.sqrt() for c in (*symbols, prod(odd) / SR(prod(symbols)))]
                return [reduced.integrate(reduced.read(constants=roots, all_relations=True).element)]
    return []


def on_double_covers(reduced: ReducedIntegral) -> Iterator[Integral]:
    r"""
    Yield the integral in which Legendre's kernels replace the remainders of genus 1 that are no square roots.

    EXAMPLES::

        sage: from sage_radint import radint
        sage: "elliptic_f" in str(radint((x^3 + x + 1)^(-2/3), x))
        True
    """

    def integral(left: Remainder) -> Integral | None:
        if (cover := double_cover(left)) is None:
            return None
        rational, differential = cover
        v, standard = differential.reduced()
        exact = Integral.reduced((differential.element - standard.element).cancelled(), v, v.tower(0))
        terms = EllipticTerms((standard,) if standard.r else (), exact + reduced.integrate(rational))
        return _in_kernels(terms, reduced, with_roots=True)

    return reduced.replacing(integral)


def _in_kernels(terms: EllipticTerms | None, reduced: ReducedIntegral, with_roots: bool) -> Integral | None:
    if terms is None:
        return None
    integral = terms.elementary
    for differential in terms.differentials:
        spelling = reduced.writer.spelling(differential.tower)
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
