r"""
The closed form of an integral that is not elementary: each family offers its kernels, and the shortest answer that
passes both checks wins.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import groupby, islice

from sage.symbolic.operators import add_vararg

from sage_radint.control.clock import step
from sage_radint.control.errors import LimitExceeded, Undecided
from sage_radint.expressions.numerics import check_antiderivative
from sage_radint.expressions.size import size
from sage_radint.families import FAMILIES
from sage_radint.families.protocol import Search
from sage_radint.reduction.integral import Integral
from sage_radint.symbolic.genericity import is_degenerate
from sage_radint.symbolic.integration import Answer, integrate_expression
from sage_radint.symbolic.reduced import ReducedIntegral
from sage_radint.symbolic.spelling import Expression

#: The most candidates of one search that are checked, and the most families whose kernels are put together.
CANDIDATES, ROUNDS = 6, 3

_SEARCHES = sorted((search for family in FAMILIES for search in family.searches), key=lambda search: search.rank)


@dataclass(frozen=True, eq=False)
class ClosedForm:
    r"""
    The identity ``f = diff(part, x) + remainder``, where ``part`` may hold special functions.

    EXAMPLES::

        sage: from sage_radint.families.closed_form import ClosedForm
        sage: (ClosedForm(x, SR(0)) + ClosedForm(SR(0), x^x)).is_whole
        False
    """

    part: Expression
    remainder: Expression

    @property
    def is_whole(self) -> bool:
        """Whether no remainder is left."""
        return self.remainder.is_trivial_zero()

    def __add__(self, other: "ClosedForm") -> "ClosedForm":
        return ClosedForm(self.part + other.part, self.remainder + other.remainder)


def closed_form(f: Expression, x: Expression, answer: Answer, units: str = "auto") -> ClosedForm:
    r"""
    Return the integral of ``f`` with special functions for as much as can be of what its elementary ``answer`` leaves.

    EXAMPLES::

        sage: from sage_radint.families.closed_form import closed_form, integrate_expression
        sage: f = x + x^x; closed_form(f, x, integrate_expression(f, x))
        ClosedForm(part=1/2*x^2, remainder=x^x)
    """
    best = ClosedForm(answer.part, answer.remainder)
    if best.is_whole:
        return best
    found = answer.reduced.once(with_kernels) if answer.reduced else None
    if found:
        best = ClosedForm(answer.scale * found.part, answer.scale * found.remainder)
    if best.is_whole or f.operator() is not add_vararg:
        return best
    summands = answer.summands or tuple(integrate_expression(g, x, units) for g in f.operands())
    first, *others = (closed_form(g, x, each, units) for g, each in zip(f.operands(), summands, strict=True))
    summed = sum(others, first)
    return summed if summed.is_whole or size(summed.remainder) < size(best.remainder) else best


def written(integral: Integral, reduced: ReducedIntegral) -> Expression:
    r"""
    Return the elementary part and the kernels of a candidate for ``reduced`` as an expression.

    EXAMPLES::

        sage: from sage_radint.families.closed_form import integrate_expression, written
        sage: reduced = integrate_expression(sqrt(x^3 + 1), x).reduced
        sage: written(reduced.integral, reduced)
        2/5*sqrt(x^3 + 1)*x
    """
    total = reduced.writer.primitive(integral)
    for part in integral.parts:
        for family in FAMILIES:
            kernels = [kernel for kernel in part.primitive.kernels if isinstance(kernel, family.kernels)]
            if kernels and family.write:
                total += family.write(kernels, reduced.writer.spelling(part.integrand.tower), reduced)
    return total


def with_kernels(reduced: ReducedIntegral) -> ClosedForm | None:
    r"""
    Return the closed form that leaves the least of ``reduced``, or ``None`` if no family has a kernel for it.

    EXAMPLES::

        sage: from sage_radint.families.closed_form import integrate_expression, with_kernels
        sage: with_kernels(integrate_expression(exp(x)/x, x).reduced)
        ClosedForm(part=Ei(x), remainder=0)
    """
    if reduced.reading.constants.possibly_related and is_degenerate(reduced.f, reduced.x):
        return None
    best = None
    for _ in range(ROUNDS):
        partial = []
        for _, searches in groupby(_SEARCHES, key=lambda search: search.rank):
            found = [pair for search in searches for pair in _confirmed(search, reduced)]
            whole = [form for form, _ in found if form.is_whole]
            if whole:
                return whole[0] if len(whole) == 1 else min(whole, key=lambda form: size(form.part))
            partial += found
        if not partial:
            break
        form, integral = min(partial, key=lambda pair: size(pair[0].remainder))
        if best and size(form.remainder) >= size(best.remainder):
            break
        best, reduced = form, replace(reduced, integral=integral, is_fresh=False)
    return best


def checked(integral: Integral, part: Expression, reduced: ReducedIntegral) -> ClosedForm | None:
    r"""
    Return the candidate ``integral``, which is written as ``part``, if it holds exactly and in ball arithmetic.

    EXAMPLES::

        sage: from sage_radint.families.closed_form import checked, integrate_expression
        sage: reduced = integrate_expression(2*x, x).reduced
        sage: checked(reduced.integral, x^2, reduced), checked(reduced.integral, x^3, reduced)
        (ClosedForm(part=x^2, remainder=0), None)
    """
    step("checking a closed form")
    if not integral.holds():
        return None
    remainder = reduced.writer.remainder(integral)
    if not check_antiderivative(reduced.f - remainder, part, reduced.x):
        return None
    return ClosedForm(part, remainder)


def _confirmed(search: Search, reduced: ReducedIntegral) -> Iterator[tuple[ClosedForm, Integral]]:
    """Yield the candidates of ``search`` that pass their checks, up to the first that is whole."""
    step("looking for a closed form")
    try:
        for integral in islice(search.candidates(reduced), CANDIDATES):
            form = checked(integral, written(integral, reduced), reduced)
            if form:
                yield form, integral
                if form.is_whole:
                    return
    except LimitExceeded as limit:  # Another family's kernels may stay within it.
        step(f"leaving one family. {limit}")
    except Undecided:
        return
