r"""
The first approximant on a conic, which needs no search.

It is the line that joins the pole to a rational branch point, which may be at infinity, or else the tangent.
"""

from sage.all import QQ

from sage_radint.fields.curve import Curve
from sage_radint.fields.factored import Factored
from sage_radint.fields.polynomials import coefficient
from sage_radint.units.outcome import LogSum
from sage_radint.units.residues import Pole
from sage_radint.units.tidy import primitive_logand


def conic_logarithms(curve: Curve, pole: Pole) -> LogSum | None:
    r"""
    Return the logarithms of a pole of degree 1 on a conic, and ``None`` for any other.

    EXAMPLES::

        sage: from sage_radint.units.examples import differential
        sage: from sage_radint.units.pade.conics import conic_logarithms
        sage: from sage_radint.units.residues import poles
        sage: curve, r = differential("1/(a*x^2 + b)", "a*x^2 + b", 2, ["a", "b"])
        sage: conic_logarithms(curve, *poles(curve, r))
        LogSum(h=z - a, kappa=1/2, u=(x*a, 1))
    """
    if curve.m != 2 or curve.degree > 2 or pole.field.degree > 1:
        return None
    x, field, kappa = curve.x, pole.field, pole.kappa
    top, bottom = pole.ordinate
    line = Factored(top) if bottom.is_one() else Factored(top) / Factored(bottom)
    if len(curve.multiplicities) == 2:
        p = next(iter(curve.multiplicities))
        line *= Factored(p) / (Factored(coefficient(p, x, 1)) if pole.at_infinity else field.remainder(Factored(p)))
    elif curve.degree == 2:
        z, kappa = curve.space.z - pole.h, kappa * QQ((1, 2))
        slope = field.remainder(Factored(z * pole.curve.q.derivative(x))) / line * QQ((1, 2))
        if pole.at_infinity:
            line = line * x + slope
        else:
            line += slope * field.prime / Factored(coefficient(field.prime, x, 1))
    return LogSum(pole.h, kappa, primitive_logand(curve.space, [line.cancelled(), Factored(-(x**0))]))
