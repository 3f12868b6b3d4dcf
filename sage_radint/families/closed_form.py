r"""
The closed form of an integral that is not elementary: each family offers its kernels, and the shortest answer that
passes both checks wins. Over one interval, a family may choose a form that suits it.
"""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import groupby, islice

from sage.all import Expression
from sage.symbolic.operators import add_vararg

from sage_radint.analysis.intervals import Interval
from sage_radint.analysis.newton_leibniz import NoLimit, rise
from sage_radint.control.clock import step
from sage_radint.control.errors import LimitExceeded, Undecided
from sage_radint.expressions.numerics import check_antiderivative
from sage_radint.expressions.terms import size, total
from sage_radint.families import FAMILIES
from sage_radint.families.protocol import Choice, Search
from sage_radint.parallel.primitive import Primitive
from sage_radint.reduction.integral import Integral, Part
from sage_radint.symbolic.conditions import is_degenerate
from sage_radint.symbolic.integration import Answer, integrate_expression
from sage_radint.symbolic.reduced import ReducedIntegral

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


def integral_on(f: Expression, answer: Answer, interval: Interval, units: str = "auto") -> Expression:
    r"""
    Return the integral of ``f`` over ``interval``, inside which it is analytic, or raise ``Undecided``.

    ``answer`` is the elementary part of its integral. A family's choice for the interval comes before the closed form
    of the antiderivative. The value need only be right for parameters near the sample of the interval's oracle.

    EXAMPLES::

        sage: from sage_radint.analysis.constants.oracle import Oracle
        sage: from sage_radint.families.closed_form import Interval, integral_on
        sage: from sage_radint.symbolic.integration import integrate_expression
        sage: f = 1/sqrt(1 - x^4); integral_on(f, integrate_expression(f, x), Interval(Oracle(x), SR(0), SR(1)))
        1/4*beta(1/4, 1/2)
    """
    if answer.reduced is not None:
        for value in _chosen_values(answer.reduced, interval):
            return answer.scale * value
    elif answer.summands:
        with suppress(Undecided):
            pairs = zip(f.operands(), answer.summands, strict=True)
            return total(integral_on(g, each, interval, units) for g, each in pairs)
    form = closed_form(f, interval.oracle.x, answer, units)
    if not form.is_whole:
        raise Undecided("No special function was found for it.")
    return _rise(form.part, interval)


def _chosen_values(reduced: ReducedIntegral, interval: Interval) -> Iterator[Expression]:
    ranked = sorted(FAMILIES, key=lambda family: family.choice_rank)
    for choices in filter(None, (family.choices for family in ranked)):
        with suppress(Undecided):  # The next family may still have a choice.
            for choice in choices(reduced, interval):
                with suppress(Undecided):
                    yield choice.value + _rise(choice.function + _antiderivative(choice, reduced), interval)


def _antiderivative(choice: Choice, reduced: ReducedIntegral) -> Expression:
    """Return the closed form of what ``choice`` has not evaluated."""
    integral = choice.integral
    part = written(integral, reduced)
    if any(each.primitive.kernels for each in integral.parts) and not checked(integral, part, reduced):
        raise Undecided("A closed form could not be confirmed.")
    if integral.is_elementary:
        return part
    left = [each for each in integral.parts if each.remainder]
    rest = Integral(tuple(Part(p.remainder, Primitive(p.remainder.tower(0)), p.remainder, p.classes) for p in left))
    form = with_kernels(replace(reduced, f=reduced.writer.remainder(rest), integral=rest, is_fresh=False))
    if form is None or not form.is_whole:
        raise Undecided("No closed form was found.")
    return part + form.part


def _rise(F: Expression, interval: Interval) -> Expression:
    """Return the integral of the derivative of the closed form ``F``, which each family keeps off its cuts."""
    parts = [(F, interval)]
    for continued in filter(None, (family.continued for family in FAMILIES)):
        parts = [finer for part in parts for finer in continued(*part)]
    try:
        return total(rise(*part) for part in parts)
    except NoLimit as missing:
        raise Undecided(f"Its closed form has no limit at {missing.interval.end(missing.side)}.") from None
