r"""
The decision on one irreducible curve: the algebraic part, then the Cartier test, then the logarithms.
"""

from dataclasses import dataclass
from itertools import islice

from sage_radint.control.clock import step
from sage_radint.curves.cartier import Prime
from sage_radint.curves.logands import NoTorsion, RootLogarithms, logarithms
from sage_radint.curves.plane import PlaneCurve
from sage_radint.curves.poles import algebraic_part, residue_polynomial
from sage_radint.fields.polynomials import Polynomial

#: A function, and the logarithms that are added to it.
CurveIntegral = tuple[Polynomial, list[RootLogarithms]]
#: How many primes the Cartier test tries.
PRIMES = 5

MULTIPLE_POLES = "no function on the curve has a derivative that removes the multiple poles"
NO_POLES = "an algebraic part and logarithms can remove all poles, but they leave a differential that is not zero"
NOT_TORSION = "no multiple of a divisor of the residues is the divisor of a function"
NOT_FIXED = "modulo {}, the Cartier operator changes what is left by the algebraic part, though it fixes logarithms"


@dataclass(frozen=True, eq=False)
class CurveProof:
    r"""
    The ``fact`` that keeps `f\,dx` from being elementary on ``curve``. The Cartier test adds ``prime`` and `v`.

    EXAMPLES::

        sage: from sage_radint.curves.integration import PlaneCurve, integrate_on_plane_curve
        sage: K.<x> = FunctionField(QQ); R.<y> = K[]
        sage: proof = integrate_on_plane_curve(PlaneCurve(y^3 + x*y + x^4 + 2), y); proof.check()
        True
        sage: print(proof)
        Take the differential (y) dx on the curve y^3 + x*y + x^4 + 2 = 0.
        By Liouville's theorem, an elementary integral is a function on the curve plus logarithms, whose derivatives ...
        But no function on the curve has a derivative that removes the multiple poles.
    """

    curve: PlaneCurve
    f: Polynomial
    fact: str
    prime: Prime | None = None
    v: Polynomial = None

    @property
    def reason(self) -> str:
        """The argument in one sentence."""
        return f"{self.fact[0].upper()}{self.fact[1:]}."

    def __repr__(self) -> str:
        return (
            f"Take the differential ({self.f}) dx on the curve {self.curve.equation} = 0.\n"
            "By Liouville's theorem, an elementary integral is a function on the curve plus logarithms, whose "
            f"derivatives have simple poles.\nBut {self.fact}."
        )

    def check(self) -> bool:
        """Return whether it is sound: by derivatives for the Cartier test, and else in the coordinate `1/(x - 1)`."""
        curve, x = PlaneCurve(self.curve.equation), self.f.base_ring().gen()
        if self.prime is None:
            move = x.parent().hom(1 + 1 / x)
            moved = PlaneCurve(curve.equation.map_coefficients(move))
            other = integrate_on_plane_curve(moved, -self.f.map_coefficients(move) / x**2, primes=0)
            return isinstance(other, CurveProof) and other.fact == self.fact
        h = self.f - curve.derivative(self.v)
        residues = residue_polynomial(curve, h)
        if residues is None or self.prime not in islice(Prime.good(curve, h, residues), PRIMES):
            return False
        return not self.prime.fixes(curve, h, self.prime.order(residues), by_derivatives=True)


def integrate_on_plane_curve(curve: PlaneCurve, f: Polynomial, primes: int = PRIMES) -> CurveIntegral | CurveProof:
    r"""
    Return the integral of `f\,dx` on an irreducible curve, or the proof that it is not elementary.

    EXAMPLES::

        sage: from sage_radint.curves.integration import PlaneCurve, integrate_on_plane_curve
        sage: K.<x> = FunctionField(QQ); R.<y> = K[]; curve = PlaneCurve(y^3 + y - x)
        sage: integrate_on_plane_curve(curve, curve.derivative(y)*(y^2 + 1)/x % curve.equation)
        (0, [RootLogarithms(roots=z - 1, coefficient=1, argument=[y])])
    """
    v = algebraic_part(curve, f) if f else f
    if v is None:
        return CurveProof(curve, f, MULTIPLE_POLES)
    h = f - curve.derivative(v)
    if not h:
        return v, []
    residues = residue_polynomial(curve, h)
    assert residues is not None, "the algebraic part leaves simple poles"
    if residues == 1:
        return CurveProof(curve, f, NO_POLES)
    step("applying the Cartier operator")
    for prime in islice(Prime.good(curve, h, residues), primes if curve.genus else 0):
        if not prime.fixes(curve, h, prime.order(residues)):
            return CurveProof(curve, f, NOT_FIXED.format(prime.p), prime, v)
    try:
        found = logarithms(curve, h, residues)
    except NoTorsion:
        return CurveProof(curve, f, NOT_TORSION)
    return CurveProof(curve, f, NO_POLES) if found is None else (v, found)
