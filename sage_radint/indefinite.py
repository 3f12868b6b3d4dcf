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
from sage_radint.control.errors import LimitExceeded
from sage_radint.definite.continuity.antiderivative import continuous_antiderivative, vanishes_where_real, where_zero
from sage_radint.expressions.floats import Floats, Unfaithful
from sage_radint.expressions.numerics import check_antiderivative
from sage_radint.families.closed_form import ClosedForm, closed_form
from sage_radint.symbolic.integration import Answer, integrate_expression
from sage_radint.symbolic.writing import under_assumptions

_JUMPS = "No form of the antiderivative was found that is sure to be continuous."

#: The share of the time that the search for a closed form may use up. The rest is for handing back what is known.
_SHARE = 0.95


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
        return Answer(SR(0), f, failure=Unfaithful(), integrand=f), ""
    answer = replace(integrate_expression(f, x, options.units), integrand=f)
    caveat = ""
    if answer.divisors:
        answer, caveat = _with_proviso(answer, f, x, options)
    if not options.continuous or answer.divisors or answer.part.is_trivial_zero():
        return answer, caveat
    part = None
    with suppress(LimitExceeded):
        part = continuous_antiderivative(answer.integrand - answer.remainder, answer.part, x)
    if part is None:
        return answer, caveat or (_JUMPS if answer.remainder.is_trivial_zero() else "")
    return replace(answer, part=part), caveat


def _with_proviso(answer: Answer, f: Expression, x: Expression, options: Options) -> tuple[Answer, str]:
    """Return the answer that has values on the real line, and the sentence on where it holds."""
    general = " and ".join(f"{c} != 0" for c in answer.divisors)
    sentence = f"The antiderivative holds only where {general}"
    zeros: list[Expression] = []
    other, found = f, answer
    while found.divisors:
        real = [c for c in found.divisors if vanishes_where_real(c, f)]
        if zeros and not real:
            break
        divisor = (real or found.divisors)[0]
        zeros.append(divisor)
        other = where_zero(other, divisor, x)
        if other is None:
            return answer, sentence + "."
        found = integrate_expression(other, x, options.units)
    equations = " and ".join(f"{c} == 0" for c in zeros)
    if not vanishes_where_real(zeros[0], f):
        is_known = found.remainder.is_trivial_zero() and not found.divisors
        return answer, sentence + (f"; where {equations}, it is {found.part}." if is_known else ".")
    equations += "".join(f" and {c} != 0" for c in found.divisors)
    caveat = f"The antiderivative holds only where {equations}, as on the real line"
    if answer.remainder.is_trivial_zero():
        caveat += f"; where {general}, it is {answer.part}"
    return replace(found, integrand=other), caveat + "."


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
    end = monotonic() + _SHARE * seconds(options.timeout)
    floats = Floats(f)
    caveat = ""
    if answer is None:
        answer, caveat = elementary_answer(floats, x, options)
    form = ClosedForm(answer.part, answer.remainder)
    if options.special and not form.is_whole and not isinstance(answer.failure, Unfaithful):
        with suppress(TimeLimit, LimitExceeded):
            form = run_limited(lambda: closed_form(answer.integrand, x, answer, options.units), end - monotonic())
        if options.continuous and not form.part.is_trivial_zero():
            form, jumps = _without_jumps(form, answer.integrand, x, end - monotonic())
            caveat = caveat or jumps
    return presented(form, floats, x), caveat


def _without_jumps(form: ClosedForm, f: Expression, x: Expression, timeout: float) -> tuple[ClosedForm, str]:
    """Return a closed form less its jumps, or else as it is, with a warning."""
    part = None
    with suppress(TimeLimit, LimitExceeded):
        part = run_limited(lambda: continuous_antiderivative(f - form.remainder, form.part, x), timeout)
    return (form, _JUMPS) if part is None else (ClosedForm(part, form.remainder), "")
