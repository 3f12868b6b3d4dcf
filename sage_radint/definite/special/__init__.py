r"""
The integral over one piece of an integrand that has no elementary antiderivative.
"""

from sage.all import Expression

from sage_radint.control.errors import Undecided
from sage_radint.definite.intervals import Interval
from sage_radint.definite.newton_leibniz import rise
from sage_radint.symbolic.closed_form import closed_form
from sage_radint.symbolic.integration import Answer


def special_integral(f: Expression, answer: Answer, interval: Interval, units: str = "auto") -> Expression:
    r"""
    Return the integral of ``f`` over ``interval``, inside which it is analytic, or raise ``Undecided``.

    ``answer`` is the elementary part of its integral, with the algebra. The value need only be right for parameters
    near the sample of the interval's oracle.

    EXAMPLES::

        sage: from sage_radint.definite.constants.oracle import Oracle
        sage: from sage_radint.definite.special import Interval, special_integral
        sage: from sage_radint.symbolic.integration import integrate_expression
        sage: special_integral(x^x, integrate_expression(x^x, x), Interval(Oracle(x), SR(0), SR(1)))
        Traceback (most recent call last):
        ...
        sage_radint.control.errors.Undecided: No closed form was found.
    """
    form = closed_form(f, interval.oracle.x, answer, units)
    if not form.is_whole:
        raise Undecided("No closed form was found.")
    return rise(form.part, interval)
