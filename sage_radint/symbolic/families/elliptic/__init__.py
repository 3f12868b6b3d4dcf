r"""
The family of Legendre's `F`, `E` and `\Pi`.
"""

from collections.abc import Iterator, Sequence
from itertools import chain

from sage_radint.expressions.size import size
from sage_radint.expressions.terms import total
from sage_radint.parallel.primitive import Primitive
from sage_radint.reduction.elliptic import angle_forms, elliptic_terms
from sage_radint.reduction.integral import Integral, Remainder
from sage_radint.special.elliptic.differential import Differential
from sage_radint.special.elliptic.legendre import legendre_primitive
from sage_radint.symbolic.families.elliptic.choice import choices
from sage_radint.symbolic.integration import integrate_expression
from sage_radint.symbolic.reduced import Family, ReducedIntegral
from sage_radint.symbolic.spelling import Expression, Spelling
from sage_radint.symbolic.writing.special.elliptic.costs import Amplitude
from sage_radint.symbolic.writing.special.elliptic.sums import WrittenKernel, with_written_kernels

#: An answer with no algebraic part and a size between these bounds is written in this many ways. A later one must
#: shrink it to this share.
SHORT, LONG, RIVALS, SHARE = 20, 160, 3, 0.8


def candidates(reduced: ReducedIntegral) -> Iterator[Integral]:
    r"""
    Yield integrals of ``reduced`` in which Legendre's kernels take the place of remainders.

    EXAMPLES::

        sage: from sage_radint.symbolic.families.elliptic import candidates, integrate_expression
        sage: next(candidates(integrate_expression(sqrt(x^3 - x), x).reduced)).is_elementary
        True
    """
    for source in chain([reduced.integral], angle_forms(reduced.reading.element, reduced.units)):
        integral = source
        for left in source.remainders:
            if found := _integral(left, reduced):
                integral = integral.without(left) + found
        if integral is not source:
            yield integral


def _integral(left: Remainder, reduced: ReducedIntegral) -> Integral | None:
    terms = elliptic_terms(left)
    if terms is None:
        return None
    primitives = []
    for differential in terms.differentials:
        if any(p.degree(differential.curve.x) > 2 for p in differential.residues):
            return None
        if (primitive := _primitive(differential, reduced)) is None:
            return None
        primitives.append(primitive)
    return terms.integral(primitives)


def _primitive(differential: Differential, reduced: ReducedIntegral) -> Primitive | None:
    """Return the integral of ``differential``. Where the estimates matter, the best few are written and measured."""
    found = choices(differential, reduced.writer.spelling(differential.tower), reduced.x)
    if not found:
        return None
    is_bare = not any(part.primitive.element for part in reduced.integral.parts)
    best: tuple[int, Primitive] | None = None
    for ordering, amplitude in found[: RIVALS if is_bare else 1]:
        primitive = with_written_kernels(legendre_primitive(differential, ordering), amplitude, reduced)
        length = sum(size(kernel.expression) for kernel in primitive.kernels)
        if not is_bare or (best is None and (amplitude is Amplitude.ANGLE or not SHORT < length < LONG)):
            return primitive
        length += size(reduced.writer.element(primitive.element)) if primitive.element else 0
        if best is None or length < SHARE * best[0]:
            best = length, primitive
    return best and best[1]


def _write(kernels: Sequence[WrittenKernel], spelling: Spelling, reduced: ReducedIntegral) -> Expression:
    return total(kernel.expression for kernel in kernels)


def example(f: Expression, x: Expression) -> tuple[Differential, Spelling]:
    r"""
    Return the one standard differential that is left of the integral of ``f``, with the spelling of its tower.

    EXAMPLES::

        sage: from sage_radint.symbolic.families.elliptic import example
        sage: example(sqrt(x^3 + 1), x)[0].r
        3/5
    """
    reduced = integrate_expression(f, x).reduced
    if reduced is None or (terms := elliptic_terms(reduced.integral.remainders[0])) is None:
        raise ValueError("the integral is not elliptic")
    (differential,) = terms.differentials
    return differential, reduced.writer.spelling(differential.tower)


FAMILIES = (Family(candidates, (WrittenKernel,), _write),)
