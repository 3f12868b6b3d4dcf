r"""
Sums of sines at the divisions of the circle, as the one cosecant or cotangent of Euler's reflection formula.

Partial fractions give an Eulerian integral with rational exponents as such a sum, with a term for each pole.
"""

from sage.all import SR, Expression, cos, lcm, pi, sin

from sage_radint.analysis.constants.algebraic import is_proved_zero, nearby_rational
from sage_radint.analysis.constants.oracle import Oracle
from sage_radint.analysis.parts import atoms_of
from sage_radint.expressions.size import shortest
from sage_radint.expressions.terms import rational

#: The finest division of a half turn that is tried, and the largest denominator of the rational factor.
FINEST, LARGEST_DENOMINATOR = 120, 10**6


def with_one_cosecant(value: Expression) -> Expression:
    r"""
    Return the number ``value`` as a rational multiple of `\pi` times a cosecant, secant or cotangent, if it is one.

    EXAMPLES::

        sage: from sage_radint.analysis.constants.cosecants import with_one_cosecant
        sage: with_one_cosecant(4*pi*(2*sin(pi/7) + 3*sin(2*pi/7) - sin(3*pi/7))/7)
        pi/sin(2/7*pi)
    """
    turns = [rational(angle / pi) for name in ("sin", "cos") for (angle,) in atoms_of(value, name)]
    if value.variables() or len(turns) < 2 or None in turns:
        return value
    n = lcm([turn.denominator() for turn in turns])
    oracle, quotient = Oracle(SR.symbol()), (value / pi).expand()
    ball = oracle.ball(quotient, 192)
    for angle in (k * pi / n for k in range(1, (n + 1) // 2) if n <= FINEST):
        for unit in (1 / sin(angle), cos(angle) / sin(angle), 1 / cos(angle)):
            c = nearby_rational(ball / oracle.ball(unit, 192), LARGEST_DENOMINATOR)
            if c and is_proved_zero(quotient - c * unit, oracle):
                return shortest([value, c * pi * unit])
    return value
