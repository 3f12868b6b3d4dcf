r"""
The first approximant on a conic, which needs no search: a horizontal line for `\deg q = 1`, and else the tangent.
"""

from sage.all import QQ

from sage_radint.fields.curve import Curve
from sage_radint.fields.factored import Factored
from sage_radint.fields.polynomials import coefficient_list
from sage_radint.units.outcome import LogSum
from sage_radint.units.residues import Pole
from sage_radint.units.tidy import primitive_logand


def conic_logarithms(curve: Curve, pole: Pole) -> LogSum | None:
    r"""
    Return the logarithms of a pole of degree 1 on an irreducible conic, and ``None`` for any other.

    If the radicand has two primes, a logand that vanishes at one of them may be shorter, so that is left to the search.

    EXAMPLES::

        sage: from sage_radint.units.examples import differential
        sage: from sage_radint.units.pade.conics import conic_logarithms
        sage: from sage_radint.units.residues import poles
        sage: curve, r = differential("1/(a*x^2 + b)", "a*x^2 + b", 2, ["a", "b"])
        sage: conic_logarithms(curve, *poles(curve, r))
        LogSum(h=z - a, kappa=1/2, u=(x*a, 1))
    """
    if curve.m != 2 or curve.degree > 2 or len(curve.multiplicities) > 1 or pole.field.degree > 1:
        return None
    x, field = curve.x, pole.field
    line = ordinate = Factored(pole.ordinate[0]) / Factored(pole.ordinate[1])
    if curve.degree == 2:
        z = curve.space.z - pole.h
        slope = field.remainder(Factored(z * pole.chart.q.derivative(x))) / ordinate * QQ((1, 2))
        if pole.at_infinity:
            line = ordinate * x + slope
        else:
            line += slope * field.prime / Factored(coefficient_list(field.prime, x)[1])
    u = primitive_logand(curve.space, [line.cancelled(), Factored(-(x**0))])
    return LogSum(pole.h, pole.kappa * QQ((1, curve.degree)), u)
