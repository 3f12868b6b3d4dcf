r"""
An indefinite integral under the user's options: floats, the time limit, continuity, and the verdict.
"""

from contextlib import suppress
from dataclasses import replace
from time import monotonic
from warnings import warn

from sage.all import SR, Expression

from sage_radint.arguments import Options
from sage_radint.certificates import Elementary, NonElementary
from sage_radint.control.clock import TimeLimit, run_limited, seconds
from sage_radint.control.errors import LimitExceeded, Undecided
from sage_radint.definite import continuous_antiderivative
from sage_radint.expressions.floats import Floats
from sage_radint.expressions.numerics import check_antiderivative
from sage_radint.expressions.terms import summands
from sage_radint.families.closed_form import ClosedForm, closed_form
from sage_radint.result import Result
from sage_radint.symbolic.conditions import has_endless_exceptions
from sage_radint.symbolic.integration import Answer, integrate_expression
from sage_radint.symbolic.writing import under_assumptions

_JUMPS = "The antiderivative is elementary, but no form of it was found that is sure to be continuous."

#: The share of the time that the search for a closed form may use up. The rest is for handing back what is known.
_SHARE = 0.95


class _Unfaithful(Undecided):
    """The exact form of an integrand with floats is another function."""


def verdict(f: Expression, x: Expression, options: Options) -> Result:
    r"""
    Return whether the integral of ``f`` is elementary, as :func:`~sage_radint.api.decide` does.

    EXAMPLES::

        sage: from sage_radint.indefinite import Options, verdict
        sage: verdict(sqrt(x), x, Options(60, "auto", False, False))
        elementary: 2/3*x^(3/2)
    """
    try:
        result, caveat = run_limited(lambda: _verdict(f, x, options), options.timeout, bool(options.verbose))
    except TimeLimit as limit:
        result, caveat = Result("unknown", f, x, SR(0), f, limit.sentence(options.timeout), _options=options), ""
    except LimitExceeded as limit:
        result, caveat = Result("unknown", f, x, SR(0), f, str(limit), _options=options), ""
    if caveat:
        warn(caveat, stacklevel=3)
    return result


def antiderivative(f: Expression, x: Expression, options: Options) -> ClosedForm:
    r"""
    Return as much of the integral of ``f`` as is found in time, with special functions if the options allow them.

    EXAMPLES::

        sage: from sage_radint.indefinite import Options, antiderivative
        sage: antiderivative(sqrt(x), x, Options(60, "auto", False, False))
        ClosedForm(part=2/3*x^(3/2), remainder=0)
    """
    try:
        form, caveat = run_limited(lambda: _antiderivative(f, x, options), options.timeout, bool(options.verbose))
    except (TimeLimit, LimitExceeded):
        return ClosedForm(SR(0), f)
    if caveat:
        warn(caveat, stacklevel=3)
    return form


def elementary_answer(floats: Floats, x: Expression, units: str) -> Answer:
    r"""
    Return the elementary part of the integral of the exact form of an integrand.

    EXAMPLES::

        sage: from sage_radint.indefinite import Floats, elementary_answer
        sage: elementary_answer(Floats(0.5*x), x, "auto").part
        1/4*x^2
    """
    if not floats.is_faithful(x):
        failure = _Unfaithful("The integrand changes branch when its floats are made exact.")
        return Answer(SR(0), floats.exact, failure=failure)
    return integrate_expression(floats.exact, x, units)


def _continuous(answer: Answer, f: Expression, x: Expression, options: Options) -> tuple[Answer, str]:
    """Return the answer without its jumps if that is asked for, and what the user must be warned of."""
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
    function = next((term for term in summands(divisors[0]) if f.has(term) and term.operator()), None)
    if (
        len(divisors) == 1
        and function is not None
        and not (other := f.subs({function: function - divisors[0]})).has(function)
    ):
        answer = integrate_expression(other, x, options.units)
        if answer.remainder.is_trivial_zero() and not answer.divisors:
            return f"{sentence}; where that vanishes, an antiderivative is {answer.part}."
    return sentence + "."


def _presented(form: ClosedForm, floats: Floats, x: Expression) -> ClosedForm:
    """Return an exact identity as the user gets it: in its short form on the assumed range, and with floats."""
    shorter = under_assumptions(form.part, x)
    if shorter is not form.part and check_antiderivative(floats.exact - form.remainder, shorter, x, thorough=True):
        form = ClosedForm(shorter, form.remainder)
    if floats.exact is floats.typed:
        return form
    remainder = floats.typed if form.remainder is floats.exact else floats.restore(form.remainder)
    return ClosedForm(floats.restore(form.part), remainder)


def _verdict(f: Expression, x: Expression, options: Options) -> tuple[Result, str]:
    floats = Floats(f)
    answer, caveat = _continuous(elementary_answer(floats, x, options.units), floats.exact, x, options)
    status, reason, certificate = _evidence(answer, floats.exact, x)
    form = _presented(ClosedForm(answer.part, answer.remainder), floats, x)
    result = Result(status, f, x, form.part, form.remainder, caveat or reason, certificate, answer.pieces, options)
    return result, caveat


def _antiderivative(f: Expression, x: Expression, options: Options) -> tuple[ClosedForm, str]:
    start, floats = monotonic(), Floats(f)
    answer, caveat = _continuous(elementary_answer(floats, x, options.units), floats.exact, x, options)
    form = ClosedForm(answer.part, answer.remainder)
    if options.special and not form.is_whole and not isinstance(answer.failure, _Unfaithful):
        left = _SHARE * seconds(options.timeout) - (monotonic() - start)
        with suppress(TimeLimit, LimitExceeded):
            form = run_limited(lambda: closed_form(floats.exact, x, answer, options.units), left)
    return _presented(form, floats, x), caveat


def _evidence(answer: Answer, f: Expression, x: Expression) -> tuple[str, str, Elementary | NonElementary | None]:
    """Return the status, the reason and the certificate."""
    if answer.failure:
        return "unknown", str(answer.failure), None
    if answer.witness is None:
        reason = "An antiderivative was found, and its derivative was checked."
        if answer.special:
            field = f"over the integrand's own field, which holds {', '.join(answer.special)}"
            reason = f"An antiderivative was found that is elementary {field}, and its derivative was checked."
        return "elementary", reason, Elementary(f, x, answer.part, answer.pieces)
    reason = answer.witness.proof.reason
    if len(f.variables()) > 1:
        reason = f"For generic values of the parameters, {reason[0].lower()}{reason[1:]}"
        if has_endless_exceptions(answer.witness, answer.pieces):
            reason = reason.removesuffix(".") + "; the exceptional values may be infinitely many."
    return "nonelementary", reason, NonElementary(f, x, answer.part, answer.remainder, answer.pieces, answer.witness)
