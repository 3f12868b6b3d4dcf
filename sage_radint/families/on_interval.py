r"""
The integral over one interval of an integrand that has no elementary antiderivative.
"""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

from sage.all import Expression

from sage_radint.analysis.intervals import Interval
from sage_radint.analysis.newton_leibniz import NoLimit, rise
from sage_radint.control.errors import Undecided
from sage_radint.expressions.terms import total
from sage_radint.families import FAMILIES
from sage_radint.families.closed_form import checked, closed_form, with_kernels, written
from sage_radint.families.protocol import Choice
from sage_radint.parallel.primitive import Primitive
from sage_radint.reduction.integral import Integral, Part
from sage_radint.symbolic.integration import Answer
from sage_radint.symbolic.reduced import ReducedIntegral


def integral_on(f: Expression, answer: Answer, interval: Interval, units: str = "auto") -> Expression:
    r"""
    Return the integral of ``f`` over ``interval``, inside which it is analytic, or raise ``Undecided``.

    ``answer`` is the elementary part of its integral. A family's choice for the interval comes before the closed form
    of the antiderivative. The value need only be right for parameters near the sample of the interval's oracle.

    EXAMPLES::

        sage: from sage_radint.analysis.constants.oracle import Oracle
        sage: from sage_radint.families.on_interval import Interval, integral_on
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
        raise Undecided("No closed form was found.")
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
