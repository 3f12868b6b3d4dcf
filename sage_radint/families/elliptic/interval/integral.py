r"""
The integral over an interval of an integrand whose remainders are elliptic differentials.
"""

from collections.abc import Iterator

from sage_radint.analysis.intervals import Interval
from sage_radint.control.clock import step
from sage_radint.control.errors import Undecided
from sage_radint.expressions.terms import total
from sage_radint.families.elliptic.algebra.terms import elliptic_terms
from sage_radint.families.elliptic.interval.legendre import EllipticIntegral
from sage_radint.families.elliptic.search import sources
from sage_radint.families.protocol import Choice
from sage_radint.reduction.integral import Integral
from sage_radint.symbolic.answer import Writer
from sage_radint.symbolic.reduced import ReducedIntegral


def legendre_choices(reduced: ReducedIntegral, interval: Interval) -> Iterator[Choice]:
    r"""
    Yield the integral of ``reduced`` over ``interval`` with a real form of Legendre's for each elliptic remainder.

    EXAMPLES::

        sage: from sage_radint.analysis.constants.oracle import Oracle
        sage: from sage_radint.families.elliptic.interval.integral import Interval, legendre_choices
        sage: from sage_radint.symbolic.integration import integrate_expression
        sage: reduced = integrate_expression(sqrt(1 - sin(x)^2/3), x).reduced
        sage: next(legendre_choices(reduced, Interval(Oracle(x), SR(0), pi + 1))).value
        radint_elliptic_e(pi + 1, 1/3)
    """
    for source in sources(reduced):
        step("reducing to Legendre's integrals")
        try:
            choice = _from_source(source, reduced.writer, interval)
        except Undecided:  # Another generator of the angle may still do.
            continue
        if choice:
            yield choice


def _from_source(source: Integral, writer: Writer, interval: Interval) -> Choice | None:
    rest, values, functions = source, [], []
    for left in source.remainders:
        terms = elliptic_terms(left)
        if terms is None:
            continue
        rest = rest.without(left) + terms.elementary
        for differential in terms.differentials:
            value, function = EllipticIntegral.of(differential, writer, interval).integral()
            values.append(value)
            functions.append(function)
    return Choice(rest, total(values), total(functions)) if values else None
