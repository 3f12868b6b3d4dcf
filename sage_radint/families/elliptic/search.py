r"""
The family of Legendre's `F`, `E` and `\Pi`.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import chain

from sage_radint.expressions.size import size
from sage_radint.expressions.terms import total
from sage_radint.families.closed_form import written
from sage_radint.families.elliptic.algebra.differential import Differential
from sage_radint.families.elliptic.algebra.legendre import legendre_primitive
from sage_radint.families.elliptic.algebra.pencil import Ordering
from sage_radint.families.elliptic.algebra.terms import angle_forms, elliptic_terms
from sage_radint.families.elliptic.choice import choices
from sage_radint.families.elliptic.roots import GeneralCurve
from sage_radint.families.elliptic.writing.costs import Amplitude
from sage_radint.families.elliptic.writing.sums import WrittenKernel, written_kernels
from sage_radint.parallel.primitive import Primitive
from sage_radint.reduction.integral import Integral, Part, Remainder
from sage_radint.symbolic.answer import Writer
from sage_radint.symbolic.reduced import Family, ReducedIntegral
from sage_radint.symbolic.spelling import Expression, Spelling

#: An answer with no algebraic part and a size between these bounds is written in this many ways. A later one must
#: shrink it to this share.
SHORT, LONG, RIVALS, SHARE = 20, 160, 3, 0.8
#: Amplitudes that have no jumps, and so no rivals.
CONTINUOUS = (Amplitude.ANGLE, Amplitude.DOUBLE_ARCTAN, Amplitude.SHIFTED_ARCTAN)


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
    for source in chain([reduced.integral], angle_forms(reduced.reading.element, reduced.units)):
        integral = source
        for left in source.remainders:
            if found := _integral(left, reduced, with_roots):
                integral = integral.without(left) + found
        if integral is not source:
            yield integral


def _integral(left: Remainder, reduced: ReducedIntegral, with_roots: bool) -> Integral | None:
    terms = elliptic_terms(left)
    if terms is None:
        return None
    integral, spelling = terms.elementary, reduced.writer.spelling(left.term.tower)
    is_bare = not any(part.primitive.element for part in reduced.integral.parts)
    for differential in terms.differentials:
        if not with_roots and any(p.degree(differential.curve.x) > 2 for p in differential.residues):
            return None
        if found := choices(differential, spelling, reduced.x):
            primitive = _primitive(differential, found[: RIVALS if is_bare else 1], reduced.writer)
            integral += Integral((Part(differential.element, primitive, differential.tower(0)),))
        elif with_roots:
            integral += _on_general_curve(differential, spelling, reduced)
        else:
            return None
    return integral


def _primitive(differential: Differential, rivals: list[tuple[Ordering, Amplitude]], writer: Writer) -> Primitive:
    """Return the integral of ``differential`` by the first of the ``rivals``, unless another is much shorter."""
    rated: list[tuple[float, Primitive]] = []
    for ordering, amplitude in rivals:
        primitive = legendre_primitive(differential, ordering)
        kernels = written_kernels(primitive, amplitude, writer)
        primitive, length = replace(primitive, kernels=kernels), sum(size(kernel.expression) for kernel in kernels)
        is_settled = amplitude in CONTINUOUS or not SHORT < length < LONG
        if not rated and (is_settled or len(rivals) == 1):
            return primitive
        length += size(writer.element(primitive.element)) if primitive.element else 0
        rated.append((length if rated else SHARE * length, primitive))
    return min(rated, key=lambda pair: pair[0])[1]


def _on_general_curve(differential: Differential, spelling: Spelling, reduced: ReducedIntegral) -> Integral:
    general = GeneralCurve.of(differential, spelling)
    writer, element = reduced.writer, general.differential.element
    writer.add(general.spelling)
    zero = element.tower(0)
    best = choices(general.differential, general.sampled_spelling, reduced.x)[:1]
    primitive = _primitive(general.differential, best, writer)
    expression = written(Integral((Part(element, primitive, zero),)), reduced)
    whole = WrittenKernel(primitive, general.specialised(expression))
    return Integral((Part(element, Primitive(zero, (), (whole,)), zero),))


def _write(kernels: Sequence[WrittenKernel], spelling: Spelling, reduced: ReducedIntegral) -> Expression:
    return total(kernel.expression for kernel in kernels)


FAMILIES = (
    Family(candidates, (WrittenKernel,), _write),
    Family(partial(candidates, with_roots=True), (WrittenKernel,), _write, rank=1),
)
