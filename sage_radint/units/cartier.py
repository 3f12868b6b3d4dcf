r"""
The Cartier test, a cheap proof that a differential with simple poles is not elementary.

An elementary one is `\sum c_i\,du_i/u_i`, with the `c_i` in the field of its residues. Modulo a good prime `p` the
Cartier operator `C` fixes each `du/u` and takes `p`-th roots of constants. So if the residues reduce into the field
with `p^k` elements, `C^k` fixes the differential. One that is fixed may be elementary or not.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from sage.all import FunctionField, parent, polygen, prod
from sage.rings.fraction_field import FractionField_generic

from sage_radint.control.clock import checkpoint
from sage_radint.fields.curve import Curve
from sage_radint.fields.factored import Factored
from sage_radint.fields.polynomials import Polynomial
from sage_radint.fields.specialisation import Specialisation
from sage_radint.units.primes import good_reductions, is_good, is_well_formed, residue_degree
from sage_radint.units.residues import Pole, poles

#: The largest degree of the polynomials that the test multiplies.
LARGEST_DEGREE = 10**7


@dataclass(frozen=True, eq=False)
class CartierObstruction:
    r"""
    The proof that `r y\,dx` is not elementary on ``curve``.

    Modulo ``prime``, with the generator of the constants at ``root`` and the parameters at ``values``, the Cartier
    operator to the given ``power`` sends it to ``image`` times `y\,dx`, which is another differential.

    EXAMPLES::

        sage: from sage_radint.units.cartier import cartier_tests, poles
        sage: from sage_radint.units.examples import differential
        sage: curve, r = differential("1/(x*(x^3 + 2*x + 1))", "x^3 + 2*x + 1", 2)
        sage: proof = next(filter(None, cartier_tests(curve, r, poles(curve, r))))
        sage: print(proof)
        Let w = (1/(x^4 + 2*x^2 + x)) y dx on the curve y^2 = x^3 + 2*x + 1. Its poles are simple, so an elementary
        integral would be a sum of constants times logarithms.
        The prime 11 is good: modulo 11 the branch points, the poles and the residues stay distinct, and the residues
        lie in the field with 11^1 elements.
        The Cartier operator C fixes the differential of every logarithm, so C^1 would fix w modulo 11.
        But it sends w to (...) y dx. So the integral is not elementary.
    """

    curve: Curve
    r: Factored
    prime: int
    root: int
    values: tuple[int, ...]
    power: int
    image: Polynomial

    @property
    def reason(self) -> str:
        """The proof in one sentence."""
        return (
            "No sum of logarithms has the poles and residues of the integrand, "
            f"as the Cartier operator shows modulo the good prime {self.prime}."
        )

    def __str__(self) -> str:
        curve, p, k = self.curve, self.prime, self.power
        names = [*curve.space.parameters, *(curve.space.base.gens() if curve.space.base.degree() > 1 else ())]
        settings = ", ".join(f"{a} = {v}" for a, v in zip(names, (*self.values, self.root), strict=False))
        lines = [
            f"Let w = ({self.r}) y d{curve.x} on the curve y^{curve.m} = {curve.q}. Its poles are simple, so an "
            "elementary integral would be a sum of constants times logarithms.",
            f"The prime {p} is good: modulo {p}{f', with {settings},' if settings else ''} the branch points, the "
            f"poles and the residues stay distinct, and the residues lie in the field with {p}^{k} elements.",
            f"The Cartier operator C fixes the differential of every logarithm, so C^{k} would fix w modulo {p}.",
            f"But it sends w to ({self.image}) y dx. So the integral is not elementary"
            + (" for generic values of the parameters." if self.values else "."),
        ]
        return "\n".join(lines)

    def check(self) -> bool:
        r"""
        Return whether all of this holds.

        The image is found again in Sage's function field, from the definition `C(f\,dx)^p = -D^{p-1} f\,dx^p`.

        EXAMPLES::

            sage: from dataclasses import replace
            sage: from sage_radint.units.cartier import cartier_tests, poles
            sage: from sage_radint.units.examples import differential
            sage: curve, r = differential("1/(x*(x^3 + a*x + 1))", "x^3 + a*x + 1", 2, ["a"])
            sage: proof = next(filter(None, cartier_tests(curve, r, poles(curve, r))))
            sage: proof.check(), replace(proof, prime=2).check()
            (True, False)
        """
        if not is_well_formed(self.curve, self.r, (self.prime, self.root, self.power), self.values):
            return False
        curve, r = self.curve, self.r.cancelled()
        if (self.prime - 1) % curve.m:
            return False
        reduction, found = Specialisation(curve.space, self.prime, self.root, self.values), poles(curve, r)
        if not is_good(curve, r, found, reduction) or self.power != residue_degree(found, reduction):
            return False
        index = curve.space.generators.index(curve.x)
        q, top, bottom = (reduction.univariate(f, index) for f in (curve.q, r.numerator(), r.denominator()))
        polynomials = [reduction.univariate(pole.residue_polynomial, curve.space.n) for pole in found]
        if not _has_residues(q, curve.m, top / bottom, polynomials):
            return False
        line = FunctionField(q.base_ring(), "x")
        y = line.extension(polygen(line) ** curve.m - line(q), "y").gen()
        f = start = line(top / bottom) * y
        derivation, frobenius = y.parent().derivation(), y**self.prime
        for _ in range(self.power):
            for _ in range(self.prime - 1):
                checkpoint()
                f = derivation(f)
            # The prime is 1 modulo m, so -f is y^p times a function of x^p.
            rational = -f.list()[1] / frobenius.list()[1]
            parts = (q.parent()(g.list()[:: self.prime]) for g in (rational.numerator(), rational.denominator()))
            f = line(next(parts)) / line(next(parts)) * y
        if (
            not isinstance(parent(self.image), FractionField_generic)
            or self.image.parent().characteristic() != self.prime
        ):
            return False
        # A pickle from another release of Sage brings a prime field of its own.
        above, below = (q.parent()(list(map(int, g))) for g in (self.image.numerator(), self.image.denominator()))
        return f != start and f == line(above) / line(below) * y


def _has_residues(q: Polynomial, m: int, r: Any, polynomials: list[Polynomial]) -> bool:
    """Return whether each residue of `r y\\,dx` over a finite field is a root of one of the polynomials."""
    top, bottom = r.numerator(), r.denominator()
    ring = q.parent()
    affine = bottom // bottom.gcd(q)
    powers = []
    if affine.degree() > 0:
        quotient = ring.quotient(affine)
        powers.append((quotient(top) * quotient(bottom.derivative().inverse_mod(affine))) ** m * quotient(q))
    if m * (top.degree() - bottom.degree() + 1) + q.degree() == 0:
        powers.append((-top.leading_coefficient() / bottom.leading_coefficient()) ** m * q.leading_coefficient())
    return not any(prod(ring(f.list()[::m])(power) for f in polynomials) for power in powers)


def cartier_tests(curve: Curve, r: Factored, poles: list[Pole]) -> Iterator[CartierObstruction | None]:
    r"""
    Run the test on `r y\,dx`, which has these poles, at one good prime after another.

    Yield an obstruction, or ``None`` where the differential is fixed.

    EXAMPLES::

        sage: from sage_radint.units.cartier import cartier_tests, poles
        sage: from sage_radint.units.examples import differential
        sage: curve, r = differential("(x + 1)/((x - 2)*(2*x^3 + 2))", "2*x^3 + 2", 2)
        sage: tests = cartier_tests(curve, r, poles(curve, r))
        sage: [next(tests) for _ in range(5)]
        [None, None, None, None, None]
    """
    r = r.cancelled()
    index = curve.space.generators.index(curve.x)
    affine = [pole.field.prime for pole in poles if not pole.at_infinity]
    size = sum(p.degree(curve.x) for p in (curve.Q, *affine))
    patience = 12
    for reduction in good_reductions(curve, r, poles, LARGEST_DEGREE // size):
        power, p = residue_degree(poles, reduction), reduction.prime
        if power > patience:  # A high power of C is slow, and more likely to be the identity.
            patience *= 2
            continue
        q, top, bottom = (reduction.univariate(f, index) for f in (curve.q, r.numerator(), r.denominator()))
        b = prod(reduction.univariate(f, index) for f in (curve.Q, *affine))
        checkpoint(p * size > 10**5)
        # With p = 1 + l m we have y = y^p/q^l, so C(a y/b dx) = (y/b) C(a b^(p-1)/q^l dx).
        multiplier = b ** (p - 1) // q ** ((p - 1) // curve.m)
        a = start = top * b // bottom
        for _ in range(power):
            checkpoint()
            product = a * multiplier
            a = b.parent()([product[i] for i in range(p - 1, product.degree() + 1, p)])
        yield None if a == start else CartierObstruction(curve, r, p, reduction.root, reduction.values, power, a / b)
