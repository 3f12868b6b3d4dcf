r"""
HiddenUnits: the logarithms that account for the residues of a differential, or a proof that there are none.
"""

from sage_radint.control.clock import step
from sage_radint.fields.curve import Curve
from sage_radint.fields.factored import Factored
from sage_radint.units.contact import logarithms_of_shape
from sage_radint.units.derivative import derivative
from sage_radint.units.outcome import LogarithmicPart
from sage_radint.units.rational import rational_logarithms
from sage_radint.units.residues import is_holomorphic, poles
from sage_radint.units.shapes import Cap, Search, families
from sage_radint.units.tidy import tidied

__all__ = ["TIERS", "derivative", "hidden_units"]

TIERS = ("auto", "approximants", "norm", "exact")


def hidden_units(curve: Curve, r: Factored, units: str = "auto") -> LogarithmicPart:
    r"""
    Return the logarithmic part of the differential `r y\,dx`, which has only simple poles.
    """
    step("finding residues")
    found = poles(curve, r)
    if curve.m == 1:
        sums = rational_logarithms(curve, found)
    else:
        shapes = [shape for family in families(found) for shape in Search(curve, family).shapes(Cap(16, 64))]
        sums = [tidied(curve.space, curve.x, s) for shape in shapes if (s := logarithms_of_shape(curve, shape))]
    primes = [pole.field.prime for pole in found]
    remainder = Factored.sum([r, *(-derivative(curve, s, primes) for s in sums)])
    if is_holomorphic(curve, remainder):
        return LogarithmicPart(tuple(sums), remainder, residue_free=bool(remainder))
    return LogarithmicPart(tuple(sums), remainder, failure="No logand of small order was found.")
