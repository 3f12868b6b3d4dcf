r"""
Good primes, and the test of :mod:`sage_radint.units.cartier` on any curve.

A prime above the number of sheets is good if the marked points stay apart modulo it, and the discriminant keeps its
degree. The cover is then tame, so the curve has good reduction. If the residues stay apart too, they lie in an
unramified extension. Reduction is injective on torsion, so no logarithm needs the prime in its denominator.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from sage.all import GF, Primes, lcm

from sage_radint.control.clock import checkpoint
from sage_radint.curves.plane import PlaneCurve, mapped
from sage_radint.fields.polynomials import Polynomial


@dataclass(frozen=True)
class Prime:
    r"""
    A prime of degree 1 of a number field, which sends the generator to ``root`` modulo ``p``.

    EXAMPLES::

        sage: from sage_radint.curves.cartier import PlaneCurve, Prime
        sage: K.<x> = FunctionField(QQ); R.<y> = K[]; z = polygen(QQ); curve = PlaneCurve(y^2 - x^3 - 2)
        sage: h = y/x/(x^3 + 2); prime = next(Prime.good(curve, h, z^2 - 1/2)); prime, prime.order(z^2 - 1/2)
        (Prime(p=5, root=0), 2)
        sage: prime.fixes(curve, h, 2), prime.fixes(curve, h + y/(x^3 + 2), 2, by_derivatives=True)
        (True, False)
    """

    p: int
    root: int

    @staticmethod
    def good(curve: PlaneCurve, h: Polynomial, residues: Polynomial) -> Iterator["Prime"]:
        """Yield the good primes for the differential of ``h`` with this residue polynomial, in increasing order."""
        modulus, marked = residues.base_ring().polynomial().monic(), curve.marked(h)
        lead = curve.discriminant.numerator().leading_coefficient()
        for p in Primes():
            checkpoint()
            if p <= max(curve.equation.degree(), 2) or modulus.denominator() % p == 0:
                continue
            for root in modulus.change_ring(GF(p)).roots(multiplicities=False):
                prime = Prime(p, root.lift())
                try:
                    prime.function(h), prime.function(curve.equation)
                    are_apart = all(prime.polynomial(f).is_squarefree() for f in (modulus, marked, residues))
                    if are_apart and prime.number(lead):
                        yield prime
                except ZeroDivisionError:  # The prime divides a denominator.
                    continue

    def number(self, a: Any) -> Any:
        """Return the reduction of a number."""
        return sum(GF(self.p)(c) * self.root**k for k, c in enumerate(a.list()))

    def polynomial(self, f: Polynomial) -> Polynomial:
        """Return the reduction of a polynomial in one variable."""
        return GF(self.p)["z"]([self.number(a) for a in f])

    def function(self, f: Polynomial) -> Polynomial:
        """Return the reduction of a function on a curve."""
        return mapped(f, GF(self.p), self.number)

    def order(self, residues: Polynomial) -> int:
        """Return the degree of the finite field that the roots of ``residues`` generate."""
        return lcm([1] + [factor.degree() for factor, _ in self.polynomial(residues).factor()])

    def fixes(self, curve: PlaneCurve, h: Polynomial, k: int, by_derivatives: bool = False) -> bool:
        r"""
        Return whether `C^k` fixes `h\,dx`, where `C(g\,y^{ip}\,dx) = y^i\,C(g\,dx)`.

        With ``by_derivatives``, a step that fails the identity `(Ch)^p = -d^{p-1}h/dx^{p-1}` proves nothing.
        """
        p, reduction = self.p, PlaneCurve(self.function(curve.equation))
        m, first = reduction.equation, self.function(h)
        line, power = m.base_ring(), pow(m.parent().gen(), p, m)
        inverse = ~reduction.coordinates(pow(power, i, m) for i in range(m.degree()))
        image = first
        for _ in range(k):
            checkpoint()
            (coordinates,), earlier = reduction.coordinates([image]) * inverse, image
            halves = ((g.numerator(), g.denominator()) for g in coordinates)
            image = m.parent()([line((a * b ** (p - 1)).list()[p - 1 :: p]) / line(b) for a, b in halves])
            for _ in range(p - 1 if by_derivatives else 0):
                earlier = reduction.derivative(earlier)
            if by_derivatives and pow(image, p, m) != -earlier:
                return True
        return bool(image == first)
