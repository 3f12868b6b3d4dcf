r"""
Periods of expressions in circular functions.
"""

from sage.all import SR, Expression, I, exp, floor, gcd, pi, sin

from sage_radint.analysis.constants.identities import CIRCULAR
from sage_radint.analysis.constants.oracle import Oracle
from sage_radint.analysis.parts import arguments_of
from sage_radint.expressions.terms import operation, rational


def period_of(e: Expression, oracle: Oracle) -> Expression | None:
    r"""
    Return a period of ``e``, if the variable occurs in it only through circular functions and fractional parts.

    An exponential with an imaginary rate counts as a circular function.

    EXAMPLES::

        sage: from sage_radint.analysis.constants.oracle import Oracle
        sage: from sage_radint.analysis.singularities.periods import period_of
        sage: period_of(sin(2*x) + cos(3*x + 1), Oracle(x)), period_of(x + sin(x), Oracle(x))
        (2*pi, None)
    """
    x = oracle.x
    if steps := [u for u in arguments_of(e, ("floor",)) if u.has(x) and not u.diff(x).has(x)]:
        # A fractional part has the period of a sine.
        e = e.subs({floor(u, hold=True): u - sin(2 * pi * u) for u in steps})
    rates = [(u, u.diff(x) / I) for u in arguments_of(e, ("exp",))]
    for k, (u, rate) in enumerate(rates):
        if not rate.has(x) and oracle.known_sign(rate):  # The symbol keeps two of them from cancelling.
            e = e.subs({exp(u, hold=True): SR.symbol(f"radint_turn_{k}") * sin(rate * x)})
    angles = linear_angles(e, x)
    if not angles or e.subs({angle: SR.symbol(f"radint_angle_{k}") for k, angle in enumerate(angles)}).has(x):
        return None
    return common_period(angles, oracle)


def linear_angles(e: Expression, x: Expression) -> list[Expression]:
    r"""
    Return the outermost circular functions in ``e`` whose arguments are linear in ``x``.

    EXAMPLES::

        sage: from sage_radint.analysis.singularities.periods import linear_angles
        sage: linear_angles(log(sin(2*x)) + cos(x^2), x)
        [sin(2*x)]
    """
    if operation(e) in CIRCULAR and e.has(x) and not e.operands()[0].diff(x).has(x):
        return [e]
    return [angle for operand in e.operands() for angle in linear_angles(operand, x)]


def common_period(angles: list[Expression], oracle: Oracle) -> Expression | None:
    r"""
    Return a common period of the circular functions ``angles``, or ``None`` if none is known.

    EXAMPLES::

        sage: from sage_radint.analysis.constants.oracle import Oracle
        sage: from sage_radint.analysis.singularities.periods import common_period
        sage: common_period([sin(4*x), cos(6*x)], Oracle(x))
        pi
    """
    slopes = [angle.operands()[0].diff(oracle.x) for angle in angles]
    ratios = [rational(slope / slopes[0]) for slope in slopes]
    if None in ratios or not (sign := oracle.known_sign(slopes[0])):
        return None
    return 2 * pi / (sign * slopes[0] * gcd(ratios))
