r"""
The paper's objects, for a researcher: one radical `y^m = q` over a tower with any derivation.

Elements are those of :mod:`sage_radint.fields.element`, and each method is a view of the code that integrates.
"""

from collections.abc import Sequence
from math import gcd
from typing import Any

from sage.all import QQ, ZZ, NumberFields, PolynomialRing
from sage.rings.polynomial.multi_polynomial_ring_base import MPolynomialRing_base
from sage.rings.polynomial.polynomial_ring import PolynomialRing_generic

from sage_radint.fields import valuations
from sage_radint.fields.curve import Curve
from sage_radint.fields.element import Element
from sage_radint.fields.factored import Factored
from sage_radint.fields.polynomials import Polynomial, Space
from sage_radint.fields.tower import Tower
from sage_radint.parallel.ansatz import solve_ansatz
from sage_radint.parallel.bounds import Shape, integral_element
from sage_radint.parallel.primitive import Logarithm, Primitive
from sage_radint.reduction.integral import Context, Integral
from sage_radint.reduction.strategy import integrate_element


class RadicalExtension:
    r"""
    The field `K(y)` with ``y^m = q``, where `K` is the fraction field of the ring of ``q``.

    INPUT:

    - ``q`` -- a nonzero polynomial over `\QQ` or a number field
    - ``m`` -- a positive integer; 1 gives `K` itself
    - ``derivation`` -- a derivation of the ring or of `K`, or the list of the derivatives of the variables; by default
      `d/dx` for the first variable `x`. Variables with derivative zero are parameters.

    The radical is normalised: `m`-th powers leave `q` (N1), and `m` is made coprime to the gcd of its multiplicities
    (N2). This changes `y` by a rational function and a locally constant factor.

    EXAMPLES::

        sage: from sage_radint.extension import RadicalExtension
        sage: R.<x> = QQ[]
        sage: RadicalExtension(x^2*(x + 1)^4, 4)
        Radical extension y^2 = x with Dx = 1

    Lambert's function `w = W(x)` has `Dw = w/(x (1 + w))`, and `\int W\,dx = x (w^2 - w + 1)/w`::

        sage: R.<x, w> = QQ[]
        sage: L = RadicalExtension(R(1), 1, [1, w/(x*(1 + w))])
        sage: L.integrate(w).parts[0].primitive.element
        (x*w^2 - x*w + x)/w
    """

    def __init__(self, q: Any, m: int, derivation: Any = None) -> None:
        ring = q.parent() if hasattr(q, "parent") else None
        if not isinstance(ring, (PolynomialRing_generic, MPolynomialRing_base)):
            raise TypeError("q must be a polynomial")
        base = ring.base_ring().fraction_field()
        if base not in NumberFields() or not base.is_absolute():
            raise TypeError(f"the coefficients of q must lie in QQ or an absolute number field, not in {base}")
        if m not in ZZ or m < 1 or not q:
            raise ValueError("q must not be zero, and m must be a positive integer")
        self._ring = PolynomialRing(base, ring.variable_names(), ring.ngens())
        rates = _rates(ring, derivation)
        names = [[str(t) for t in rates if bool(rates[t]) is moves] for moves in (True, False)]
        self.tower = Tower(Space.over(base, *names))
        self.tower.derivatives = [self(rate) for rate in rates.values() if rate]
        whole = Factored(self._polynomial(q)).factored()
        moving = {p: j % m for p, j in whole.powers.items() if not self.tower.space.is_constant(p)}
        common = gcd(m, *moving.values())
        constant = Factored(whole.cofactor, {p: j for p, j in whole.powers.items() if p not in moving})
        multiplicities = {p: int(j) // common for p, j in moving.items() if j}
        self.m = int(m) // common
        self.q = Factored(constant.numerator() if common == 1 < m else whole.cofactor**0, multiplicities).numerator()
        self.y = self.tower.adjoin_radical(self.tower(self.q), self.m) if self.m > 1 else self.tower(1)

    def __repr__(self) -> str:
        pairs = zip(self.tower.space.generators, self.tower.derivatives, strict=True)
        return f"Radical extension y^{self.m} = {self.q} with " + ", ".join(f"D{t} = {rate}" for t, rate in pairs)

    def __call__(self, f: Any) -> Element:
        """Return a number, a polynomial or a rational function as an element."""
        if isinstance(f, Element):
            return f
        top, bottom = (f, 1) if f in self._ring.base_ring() else (f.numerator(), f.denominator())
        return self.tower(self._polynomial(top)) / self.tower(self._polynomial(bottom))

    def _polynomial(self, f: Any) -> Polynomial:
        return self.tower.space.ring(self._ring(f))

    def basis(self) -> list[Element]:
        r"""
        Return the integral basis `w_i = y^i/E_i`.

        EXAMPLES::

            sage: from sage_radint.extension import RadicalExtension
            sage: R.<x> = QQ[]
            sage: RadicalExtension(x^2, 3).basis()
            [1, y, 1/x*y^2]
        """
        return [integral_element(self.tower, ((0, i),) if i else ())[0] for i in range(self.m)]

    def multiplication_table(self) -> list[list[Element]]:
        r"""
        Return the polynomials `w_i w_k/w_l`, where `l = i + k` modulo `m`.

        EXAMPLES::

            sage: from sage_radint.extension import RadicalExtension
            sage: R.<x> = QQ[]
            sage: RadicalExtension(5*x^2, 3).multiplication_table()
            [[1, 1, 1], [1, x, 5*x], [1, 5*x, 5]]
        """
        w = self.basis()
        return [[w[i] * w[k] / w[(i + k) % self.m] for k in range(self.m)] for i in range(self.m)]

    def derivative(self, f: Any) -> Element:
        r"""
        Return `Df`. It is diagonal on the integral basis: `Dw_i = \Lambda_i w_i`.

        EXAMPLES::

            sage: from sage_radint.extension import RadicalExtension
            sage: R.<x> = QQ[]
            sage: L = RadicalExtension(x^2, 3)
            sage: [L.derivative(w)/w for w in L.basis()]
            [0, 2/3/x, 1/3/x]
        """
        return self.tower.derivative(self(f))

    def ramification_index(self, prime: Any) -> int:
        r"""
        Return `e_P` for the places over an irreducible polynomial.

        EXAMPLES::

            sage: from sage_radint.extension import RadicalExtension
            sage: R.<x> = QQ[]
            sage: RadicalExtension(x^2*(x + 1), 4).ramification_index(x)
            2
        """
        return valuations.ramification_index(self.tower, self._prime(prime))

    def valuation(self, f: Any, prime: Any) -> int:
        r"""
        Return the least valuation of the nonzero ``f`` at the places over an irreducible polynomial.

        EXAMPLES::

            sage: from sage_radint.extension import RadicalExtension
            sage: R.<x> = QQ[]
            sage: L = RadicalExtension(x^2, 3)
            sage: [L.valuation(w, x) for w in L.basis()]
            [0, 2, 1]
        """
        return int(valuations.valuation(self(f), self._prime(prime)) * self.ramification_index(prime))

    def pole_order(self, prime: Any) -> int:
        r"""
        Return `\delta_P`, by which differentiation deepens a pole over an irreducible polynomial.

        It is 0 at a special prime, and the ramification index at a normal one.

        EXAMPLES::

            sage: from sage_radint.extension import RadicalExtension
            sage: R.<x, t> = QQ[]
            sage: L = RadicalExtension(t*(t + 1), 3, [1, t])
            sage: L.pole_order(t), L.pole_order(t - 1), L.pole_order(t + 1)
            (0, 1, 3)
        """
        return int(valuations.pole_deepening(self.tower, self._prime(prime)) * self.ramification_index(prime))

    def splitting_factorisation(self, f: Any) -> tuple[Polynomial, Polynomial]:
        r"""
        Return the normal and the special part of a nonzero polynomial.

        EXAMPLES::

            sage: from sage_radint.extension import RadicalExtension
            sage: R.<x, t> = QQ[]
            sage: RadicalExtension(t, 2, [1, 1 + t^2]).splitting_factorisation(t^3 + t)
            (t, t^2 + 1)
        """
        return valuations.splitting_factorisation(self.tower, self._polynomial(f))

    def _prime(self, prime: Any) -> Polynomial:
        powers = Factored(self._polynomial(prime)).factored().powers
        if list(powers.values()) != [1]:
            raise ValueError(f"{prime} is not an irreducible polynomial")
        return next(iter(powers))

    def curve(self) -> Curve:
        r"""
        Return the curve of a tower with one generator, which knows its genus and its places at infinity.

        EXAMPLES::

            sage: from sage_radint.extension import RadicalExtension
            sage: R.<x> = QQ[]
            sage: C = RadicalExtension(x^4 + 1, 2).curve(); C.genus, C.places_at_infinity
            (1, 2)
        """
        if self.tower.space.n != 1:
            raise ValueError("only a tower with one generator is a curve")
        return Curve.of(self.tower.space, self.q, self.m)

    def denominator(self, f: Any) -> Polynomial:
        r"""
        Return the denominator of the algebraic part of the integral of the nonzero ``f``.

        EXAMPLES::

            sage: from sage_radint.extension import RadicalExtension
            sage: R.<x> = QQ[]
            sage: L = RadicalExtension(x^2 + 1, 2)
            sage: L.denominator(1/(L(x^3*(x - 1))*L.y))
            x^2
        """
        powers = {p: int((-least).ceil()) for p, least in Shape(self(f)).least_valuations.items() if least}
        return Factored(self.q**0, powers).numerator()

    def degree_bounds(self, f: Any) -> tuple[Any, ...]:
        r"""
        Return the bounds on the `b_i` in the algebraic part `\sum b_i w_i/V`, where `V` is the :meth:`denominator`.

        Each is one number if the tower has one generator, and a tuple of them otherwise.

        EXAMPLES::

            sage: from sage_radint.extension import RadicalExtension
            sage: R.<x> = QQ[]
            sage: L = RadicalExtension(x^3 + 1, 2)
            sage: L.degree_bounds(L.y)
            (2, 1)
        """
        bounds = [Shape(self(f)).degrees(w / self.denominator(f)) for w in self.basis()]
        return tuple(bound[0] if len(bound) == 1 else bound for bound in bounds)

    def ansatz(self, f: Any, logands: Sequence[Any], raised: int = 0) -> Primitive | None:
        r"""
        Return the integral of the nonzero ``f`` by Algorithm 2 with just these ``logands``, or ``None`` if that fails.

        The guessed bounds are ``raised`` by so much.

        EXAMPLES::

            sage: from sage_radint.extension import RadicalExtension
            sage: R.<x> = QQ[]
            sage: L = RadicalExtension(x^2 + 1, 2)
            sage: L.ansatz(1/L.y, [x^2 + 1]), L.ansatz(1/L.y, [L.y + L(x)])
            (None, Primitive(element=0, logarithms=(Logarithm(coefficient=1, argument=x + y),)))
        """
        logarithms = [Logarithm(self.tower(1), self(u)) for u in logands]
        solution = solve_ansatz(Shape(self(f), raised, tuple(self.basis())), logarithms)
        return solution.primitive if solution else None

    def integrate(self, f: Any, units: str = "auto", independent: bool = False) -> Integral:
        r"""
        Return the integral of ``f`` by the whole method, in one or more parts.

        Say that the tower is ``independent`` if you know that it has no new constants; proofs by residues need that.

        EXAMPLES::

            sage: from sage_radint.extension import RadicalExtension
            sage: R.<x> = QQ[]
            sage: L = RadicalExtension(x^3 + 1, 2)
            sage: integral = L.integrate(L.y)
            sage: integral.is_elementary, integral.parts[0].remainder, integral.witness.proof.check()
            (False, 3/5/(x^3 + 1)*y, True)
        """
        return integrate_element(self(f), Context(units, independent=independent))


def _rates(ring: Any, derivation: Any) -> dict[Any, Any]:
    if derivation is None:
        derivation = [QQ(1)] + [QQ(0)] * (ring.ngens() - 1)
    rates = [derivation(t) for t in ring.gens()] if callable(derivation) else list(derivation)
    if len(rates) != ring.ngens() or not any(rates):
        raise ValueError("the derivation must give one derivative for each variable, and not all zero")
    return dict(zip(ring.gens(), rates, strict=True))
