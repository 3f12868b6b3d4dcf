r"""
The integral over one piece of an integrand that has no elementary antiderivative.
"""

from contextlib import suppress

from sage.all import Expression

from sage_radint.analysis.constants.cosecants import with_one_cosecant
from sage_radint.analysis.constants.factoring import with_factored_coefficients
from sage_radint.analysis.intervals import Interval
from sage_radint.analysis.parts import atoms_of
from sage_radint.control.errors import Undecided
from sage_radint.expressions.functions import row_of
from sage_radint.expressions.terms import subexpressions, total
from sage_radint.families.closed_form import closed_form
from sage_radint.families.elliptic.interval.cubics import written_out
from sage_radint.families.elliptic.interval.integral import elliptic_integral
from sage_radint.families.gamma.identities import as_in_tables
from sage_radint.families.hypergeometric.interval import special_rise
from sage_radint.families.hypergeometric.search import FAMILIES
from sage_radint.symbolic.integration import Answer


def special_integral(f: Expression, answer: Answer, interval: Interval, units: str = "auto") -> Expression:
    r"""
    Return the integral of ``f`` over ``interval``, inside which it is analytic, or raise ``Undecided``.

    ``answer`` is the elementary part of its integral, with the algebra. The value need only be right for parameters
    near the sample of the interval's oracle.

    EXAMPLES::

        sage: from sage_radint.analysis.constants.oracle import Oracle
        sage: from sage_radint.definite.special import Interval, special_integral
        sage: from sage_radint.symbolic.integration import integrate_expression
        sage: special_integral(x^x, integrate_expression(x^x, x), Interval(Oracle(x), SR(0), SR(1)))
        Traceback (most recent call last):
        ...
        sage_radint.control.errors.Undecided: No closed form was found.
    """
    value = None
    if answer.reduced is not None:
        value = elliptic_integral(answer.reduced, interval)
        if value is not None:
            value = _as_beta_value(f, answer, interval, units, answer.scale * value)
    elif answer.summands:
        with suppress(Undecided):
            pairs = zip(f.operands(), answer.summands, strict=True)
            value = total(special_integral(g, each, interval, units) for g, each in pairs)
    if value is None:
        form = closed_form(f, interval.oracle.x, answer, units)
        if not form.is_whole:
            raise Undecided("No closed form was found.")
        value = special_rise(form.part, interval)
    return as_in_tables(value, interval.oracle)


def finished(value: Expression) -> Expression:
    r"""
    Return the form that a user gets of a simplified ``value``: collected by its special functions, which are Sage's.

    EXAMPLES::

        sage: from sage_radint.definite.special import finished
        sage: finished(x^2*erf(x) + 2*x*erf(x) + erf(x))
        (x + 1)^2*erf(x)
    """
    return written_out(with_factored_coefficients(with_one_cosecant(value)))


def _as_beta_value(f: Expression, answer: Answer, interval: Interval, units: str, value: Expression) -> Expression:
    """Return the elliptic integral ``value`` of ``f`` as a beta value, if it is one."""
    with suppress(Undecided):
        form = closed_form(f, interval.oracle.x, answer, units, FAMILIES[:1])
        if form.is_whole and _is_eulerian(eulerian := special_rise(form.part, interval), interval):
            return eulerian
    return value


def _is_eulerian(value: Expression, interval: Interval) -> bool:
    """Return whether ``value`` has one beta value at most, and no other special function."""
    rows = filter(None, map(row_of, subexpressions(value)))
    is_complete = all(row.is_elementary or row.name == "beta" for row in rows)
    return is_complete and len(atoms_of(as_in_tables(value, interval.oracle), "beta")) <= 1
