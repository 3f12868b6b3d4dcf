r"""
The integral over an interval of an integrand whose remainders are elliptic differentials.
"""

from contextlib import suppress
from itertools import chain

from sage.all import Expression

from sage_radint.analysis.intervals import Interval
from sage_radint.control.clock import step
from sage_radint.control.errors import Undecided
from sage_radint.expressions.terms import total
from sage_radint.families.closed_form import closed_form
from sage_radint.families.elliptic.algebra.terms import angle_forms, elliptic_terms
from sage_radint.families.elliptic.interval.legendre import EllipticIntegral
from sage_radint.families.hypergeometric.interval import special_rise
from sage_radint.reduction.integral import Integral
from sage_radint.symbolic.integration import integrate_expression
from sage_radint.symbolic.reduced import ReducedIntegral


def elliptic_integral(reduced: ReducedIntegral, interval: Interval) -> Expression | None:
    r"""
    Return the integral of ``reduced`` over ``interval``, or ``None`` if no real form of Legendre's is found for it.

    EXAMPLES::

        sage: from sage_radint.analysis.constants.oracle import Oracle
        sage: from sage_radint.families.elliptic.interval.integral import Interval, elliptic_integral
        sage: from sage_radint.symbolic.integration import integrate_expression
        sage: reduced = integrate_expression(sqrt(1 - sin(x)^2/3), x).reduced
        sage: elliptic_integral(reduced, Interval(Oracle(x), SR(0), pi + 1))
        radint_elliptic_e(pi + 1, 1/3)
    """
    for source in chain([reduced.integral], angle_forms(reduced.reading.element, reduced.units)):
        step("reducing to Legendre's integrals")
        with suppress(Undecided):  # Another generator of the angle may still do.
            if (value := _from_source(source, reduced, interval)) is not None:
                return value
    return None


def _from_source(source: Integral, reduced: ReducedIntegral, interval: Interval) -> Expression | None:
    rest, writer, x = source, reduced.writer, reduced.x
    constants, functions = [], []
    for left in source.remainders:
        if terms := elliptic_terms(left):
            rest = rest.without(left) + terms.elementary
            for differential in terms.differentials:
                constant, function = EllipticIntegral.of(differential, writer, interval).integral()
                constants.append(constant)
                functions.append(function)
    if not constants:
        return None
    if not rest.is_elementary:
        other = writer.remainder(rest)
        form = closed_form(other, x, integrate_expression(other, x, reduced.units), reduced.units)
        if not form.is_whole:
            return None
        functions.append(form.part)
    return total(constants) + special_rise(writer.primitive(rest) + total(functions), interval)
