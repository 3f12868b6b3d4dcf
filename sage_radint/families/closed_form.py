r"""
The closed form of an integral that is not elementary: each family offers its kernels, and the shortest answer that
passes both checks wins.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cache
from itertools import groupby, islice

from sage.all import SR
from sage.symbolic.operators import add_vararg

from sage_radint.control.clock import step
from sage_radint.control.errors import Undecided
from sage_radint.expressions.numerics import check_antiderivative
from sage_radint.expressions.size import size
from sage_radint.reduction.integral import Integral
from sage_radint.symbolic.integration import Answer, integrate_expression
from sage_radint.symbolic.reduced import Family, ReducedIntegral
from sage_radint.symbolic.spelling import Expression

#: The most candidates of one family that are checked, and the most families whose kernels are put together.
CANDIDATES, ROUNDS = 6, 3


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


def closed_form(
    f: Expression, x: Expression, answer: Answer, units: str = "auto", families: Sequence[Family] = ()
) -> ClosedForm:
    r"""
    Return the integral of ``f`` with special functions for as much as can be of what its elementary ``answer`` leaves.

    All the families are asked, unless some are named.

    EXAMPLES::

        sage: from sage_radint.families.closed_form import closed_form, integrate_expression
        sage: f = x + x^x; closed_form(f, x, integrate_expression(f, x))
        ClosedForm(part=1/2*x^2, remainder=x^x)
    """
    best = ClosedForm(answer.part, answer.remainder)
    if best.is_whole:
        return best
    if answer.reduced and (found := _with_kernels(answer.reduced, families or _families())):
        best = ClosedForm(answer.scale * found.part, answer.scale * found.remainder)
    if best.is_whole or f.operator() is not add_vararg:
        return best
    summands = answer.summands or tuple(integrate_expression(g, x, units) for g in f.operands())
    first, *others = (closed_form(g, x, each, units, families) for g, each in zip(f.operands(), summands, strict=True))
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
        kernels = list(part.primitive.kernels)
        for family in _families():
            if own := [kernel for kernel in kernels if isinstance(kernel, family.kernels)]:
                total += family.write(own, reduced.writer.spelling(part.integrand.tower), reduced)
                kernels = [kernel for kernel in kernels if not isinstance(kernel, family.kernels)]
    return total


@cache
def _families() -> list[Family]:
    """Return the families by rank. They are loaded only when a closed form is first wanted."""
    from sage_radint.families.elliptic import search as elliptic
    from sage_radint.families.gamma import search as gamma
    from sage_radint.families.hypergeometric import search as hypergeometric
    from sage_radint.families.polylog import search as polylog

    found = (*elliptic.FAMILIES, *gamma.FAMILIES, *hypergeometric.FAMILIES, *polylog.FAMILIES)
    return sorted(found, key=lambda family: family.rank)


def _with_kernels(reduced: ReducedIntegral, families: Sequence[Family]) -> ClosedForm | None:
    best = None
    for _ in range(ROUNDS):
        partial = []
        for _, rivals in groupby(families, key=lambda family: family.rank):
            found = [pair for family in rivals for pair in _confirmed(family, reduced)]
            if whole := [form for form, _ in found if form.is_whole]:
                return whole[0] if len(whole) == 1 else min(whole, key=lambda form: size(form.part))
            partial += found
        form, integral = min(partial, key=lambda pair: size(pair[0].remainder), default=(None, None))
        if form is None or integral is None or (best and size(form.remainder) >= size(best.remainder)):
            break
        best, reduced = form, replace(reduced, integral=integral)
    return best


def _confirmed(family: Family, reduced: ReducedIntegral) -> Iterator[tuple[ClosedForm, Integral]]:
    """Yield the candidates of ``family`` that hold exactly and in ball arithmetic, up to the first that is whole."""
    step("looking for a closed form")
    try:
        for integral in islice(family.candidates(reduced), CANDIDATES):
            step("checking a closed form")
            if not all(part.check() for part in integral.parts):
                continue
            remainder = SR(0) if integral.is_elementary else reduced.writer.remainder(integral)
            form = ClosedForm(written(integral, reduced), remainder)
            if check_antiderivative(reduced.f - remainder, form.part, reduced.x):
                yield form, integral
                if form.is_whole:
                    return
    except Undecided:  # A limit on size or a zero divisor ends this family's search, and no other's.
        return
