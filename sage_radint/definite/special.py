r"""
The integral over one piece of an integrand that has no elementary antiderivative.
"""

from sage.all import Expression

from sage_radint.analysis.constants.cosecants import with_one_cosecant
from sage_radint.analysis.constants.factoring import with_factored_coefficients
from sage_radint.analysis.intervals import Interval
from sage_radint.families.elliptic.interval.cubics import written_out
from sage_radint.families.gamma.identities import as_in_tables
from sage_radint.families.on_interval import integral_on
from sage_radint.symbolic.integration import Answer


def special_integral(f: Expression, answer: Answer, interval: Interval, units: str = "auto") -> Expression:
    r"""
    Return the integral of ``f`` over ``interval``, inside which it is analytic, or raise ``Undecided``.

    EXAMPLES::

        sage: from sage_radint.analysis.constants.oracle import Oracle
        sage: from sage_radint.definite.special import Interval, special_integral
        sage: from sage_radint.symbolic.integration import integrate_expression
        sage: special_integral(x^x, integrate_expression(x^x, x), Interval(Oracle(x), SR(0), SR(1)))
        Traceback (most recent call last):
        ...
        sage_radint.control.errors.Undecided: No closed form was found.
    """
    return as_in_tables(integral_on(f, answer, interval, units), interval.oracle)


def finished(value: Expression) -> Expression:
    r"""
    Return the form that a user gets of a simplified ``value``: collected by its special functions, which are Sage's.

    EXAMPLES::

        sage: from sage_radint.definite.special import finished
        sage: finished(x^2*erf(x) + 2*x*erf(x) + erf(x))
        (x + 1)^2*erf(x)
    """
    return written_out(with_factored_coefficients(with_one_cosecant(value)))
