r"""
An antiderivative under the user's options: floats, the time limit, continuity and special functions.
"""

from contextlib import suppress
from dataclasses import replace
from time import monotonic
from warnings import warn

from sage.all import SR, Expression

from sage_radint.arguments import Options
from sage_radint.control.clock import TimeLimit, run_limited, seconds
from sage_radint.control.errors import LimitExceeded, Undecided
from sage_radint.definite import continuous_antiderivative
from sage_radint.expressions.floats import Floats
from sage_radint.expressions.numerics import check_antiderivative
from sage_radint.expressions.terms import summands
from sage_radint.families.closed_form import ClosedForm, closed_form
from sage_radint.symbolic.integration import Answer, integrate_expression
from sage_radint.symbolic.writing import under_assumptions

_JUMPS = "The antiderivative is elementary, but no form of it was found that is sure to be continuous."

#: The share of the time that the search for a closed form may use up. The rest is for handing back what is known.
_SHARE = 0.95


class _Unfaithful(Undecided):
    """The exact form of an integrand with floats is another function."""


def antiderivative(f: Expression, x: Expression, options: Options, answer: Answer | None = None) -> ClosedForm:
    r"""
    Return as much of the integral of ``f`` as is found in time, with special functions if the options allow them.

    The :func:`elementary_answer` is worked out unless it is given as ``answer``.

    EXAMPLES::

        sage: from sage_radint.indefinite import Options, antiderivative
        sage: antiderivative(sqrt(x), x, Options(60, "auto", False, False))
        ClosedForm(part=2/3*x^(3/2), remainder=0)
    """
    try:
        form, caveat = run_limited(
            lambda: _antiderivative(f, x, options, answer), options.timeout, bool(options.verbose)
        )
    except (TimeLimit, LimitExceeded):
        return ClosedForm(SR(0), f)
    if caveat:
        warn(caveat, stacklevel=3)
    return form


def elementary_answer(floats: Floats, x: Expression, options: Options) -> tuple[Answer, str]:
    r"""
    Return the elementary part of the integral of the exact form of an integrand, and what the user must be warned of.

    EXAMPLES::

        sage: from sage_radint.indefinite import Floats, Options, elementary_answer
        sage: elementary_answer(Floats(0.5*x), x, Options(60, "auto", False, False))[0].part
        1/4*x^2
    """
    f = floats.exact
    if not floats.is_faithful(x):
        failure = _Unfaithful("The integrand changes branch when its floats are made exact.")
        return Answer(SR(0), f, failure=failure), ""
    answer = integrate_expression(f, x, options.units)
    if answer.divisors:
        return answer, _proviso(answer.divisors, f, x, options)
    if not options.continuous or answer.part.is_trivial_zero():
        return answer, ""
    part = continuous_antiderivative(f - answer.remainder, answer.part, x)
    if part is None:
        return answer, _JUMPS if answer.remainder.is_trivial_zero() else ""
    return replace(answer, part=part), ""


def _proviso(divisors: tuple[Expression, ...], f: Expression, x: Expression, options: Options) -> str:
    """Return the sentence on the locally constant functions that an answer divides by."""
    sentence = "The antiderivative holds only where " + " and ".join(f"{c} != 0" for c in divisors)
    functions = [term for term in summands(divisors[0]) if f.has(term) and term.operator()]
    if len(divisors) > 1 or not functions:
        return sentence + "."
    other = f.subs({functions[0]: functions[0] - divisors[0]})
    if not other.has(functions[0]):
        answer = integrate_expression(other, x, options.units)
        if answer.remainder.is_trivial_zero() and not answer.divisors:
            return f"{sentence}; where that vanishes, an antiderivative is {answer.part}."
    return sentence + "."


def presented(form: ClosedForm, floats: Floats, x: Expression) -> ClosedForm:
    r"""
    Return an exact identity as the user gets it: in its short form on the assumed range, and with floats.

    EXAMPLES::

        sage: from sage_radint.indefinite import ClosedForm, Floats, presented
        sage: presented(ClosedForm(x^2/4, SR(0)), Floats(0.5*x), x).part
        0.250000000000000*x^2
    """
    shorter = under_assumptions(form.part, x)
    if shorter is not form.part and check_antiderivative(floats.exact - form.remainder, shorter, x, thorough=True):
        form = ClosedForm(shorter, form.remainder)
    if floats.exact is floats.typed:
        return form
    remainder = floats.typed if form.remainder is floats.exact else floats.restore(form.remainder)
    return ClosedForm(floats.restore(form.part), remainder)


def _antiderivative(f: Expression, x: Expression, options: Options, answer: Answer | None) -> tuple[ClosedForm, str]:
    start, floats = monotonic(), Floats(f)
    caveat = ""
    if answer is None:
        answer, caveat = elementary_answer(floats, x, options)
    form = ClosedForm(answer.part, answer.remainder)
    if options.special and not form.is_whole and not isinstance(answer.failure, _Unfaithful):
        left = _SHARE * seconds(options.timeout) - (monotonic() - start)
        with suppress(TimeLimit, LimitExceeded):
            form = run_limited(lambda: closed_form(floats.exact, x, answer, options.units), left)
    return presented(form, floats, x), caveat
