r"""
Closed forms in Gauss's `{}_2F_1`, and failing that in Appell's `F_1`.
"""

from collections.abc import Iterator
from itertools import tee

from sage_radint.families.hypergeometric.algebra.integral import TermSum, integrate_sums, term_sums
from sage_radint.fields.constants import squarefree_part
from sage_radint.fields.element import Element
from sage_radint.fields.tower import Kind
from sage_radint.reduction.integral import Integral
from sage_radint.symbolic.reduced import ReducedIntegral

_ANGLES = {Kind.SINE: "circular", Kind.HYPERBOLIC_SINE: "hyperbolic"}


def candidates(reduced: ReducedIntegral, appell: bool) -> Iterator[Integral]:
    r"""
    Yield integrals with kernels: of the integrand as it stands, and then of what its elementary part leaves.

    EXAMPLES::

        sage: from sage_radint.families.closed_form import integrate_expression, written
        sage: from sage_radint.families.hypergeometric.search import candidates
        sage: reduced = integrate_expression(sqrt(x^5 + 1), x).reduced
        sage: written(next(candidates(reduced, appell=False)), reduced)
        x*hypergeometric((-1/2, 1/5), (6/5,), -x^5)
    """
    if reduced.is_fresh:
        whole = reduced.once(as_it_stands, appell)
        if whole:
            yield whole
        primitives = [part.primitive for part in reduced.integral.parts]
        if len(reduced.integral.remainders) == 1 and not any(p.element or p.logarithms for p in primitives):
            return
    yield from reduced.replacing(lambda left: integrate_sums(term_sums(left.term), reduced.integrate, appell))


def as_it_stands(reduced: ReducedIntegral, appell: bool) -> Integral | None:
    r"""
    Return the integral of the whole integrand, which is read again if it has no form that will do.

    EXAMPLES::

        sage: from sage_radint.families.hypergeometric.search import as_it_stands
        sage: from sage_radint.symbolic.integration import integrate_expression
        sage: as_it_stands(integrate_expression(sqrt(x^5 + 1), x).reduced, False).is_elementary
        True
    """
    integrals = (integrate_sums(sums, reduced.integrate, appell) for sums in _forms(reduced, appell))
    return next(filter(None, integrals), None)


def _forms(reduced: ReducedIntegral, appell: bool) -> Iterator[Iterator[TermSum]]:
    """Yield the sums as they stand, with exponentials for angles, with a further root, and last with half angles."""
    f = reduced.element
    first, again = tee(term_sums(f))
    yield first
    seen, kinds = list(again), _angles_in_sums(f)
    if kinds and all(term_sum.wanted_roots for term_sum in seen):
        yield term_sums(reduced.read(exponential=kinds).element)
    for term_sum in seen:
        roots = term_sum.wanted_roots or (term_sum.splitting_roots if appell else [])
        if roots:
            radicands = [reduced.writer.element(term_sum.f.tower(squarefree_part(c))) for c in roots]
            yield term_sums(reduced.read(constants=[c.sqrt() for c in radicands]).element)
            break
    if kinds and appell:
        yield term_sums(f, half_angles=True)


def _angles_in_sums(f: Element) -> set[str]:
    """Return the kinds of the angles in ``f``, if their exponentials could be a variable for a hypergeometric term."""
    tower, generators = f.tower, f.tower.space.generators
    angles = [i for i, t in enumerate(generators) if tower.companion(i) and tower.kind(i) in _ANGLES]
    if f.involves(generators[0]) and any(tower.is_constant(tower.rate(i)) for i in angles):
        return set()
    companions = {pair[0] for pair in map(tower.companion, angles) if pair}
    inner = [tower.radicals[j].radicand for monomial in f.terms for j, _ in monomial if j not in companions]
    inner += [tower.derivatives[i] for i, t in enumerate(generators) if i not in angles and f.involves(t)]
    inner += [tower(p) for r in f.terms.values() for p, e in r.powers.items() if e < 0]
    is_inside = any(element.involves(generators[i]) for element in inner for i in angles)
    return {_ANGLES[tower.kind(i)] for i in angles} if is_inside else set()
