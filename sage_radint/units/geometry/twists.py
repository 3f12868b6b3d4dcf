r"""
The twisted curve `Y^m = z q` over the number field `K' = K[z]/(h)`, when `h` is free of parameters.
"""

from functools import cached_property
from typing import Any

from sage.all import QQ, NumberField, PolynomialRing, gcd

from sage_radint.control.clock import checkpoint
from sage_radint.fields.curve import Curve
from sage_radint.fields.factored import Factored
from sage_radint.fields.polynomials import Polynomial, coefficient_list
from sage_radint.units.geometry.model import Model
from sage_radint.units.outcome import primitive_logand


class Twist:
    r"""
    The twist of ``curve`` by a root ``z`` of ``h``, which lies in the absolute number field ``field``.

    EXAMPLES::

        sage: from sage_radint.units.examples import differential
        sage: from sage_radint.units.geometry.twists import Twist
        sage: curve, _ = differential(1, "x^3 + 1", 2)
        sage: Twist(curve, curve.space.z^2 - 2).model.q
        z*x^3 + z
    """

    def __init__(self, curve: Curve, h: Polynomial) -> None:
        self.curve, self.h = curve, h
        base = curve.space.base
        minimal = h.univariate_polynomial(base["t"])
        self._relative: Any = None
        self.embedding: Any
        if minimal.degree() == 1:
            self.field, self.z, self.embedding = base, -minimal[0], base
        elif base is QQ:
            self.field = self.embedding = NumberField(minimal, "z", check=False)
            self.z = self.field.gen()
        else:
            checkpoint(heavy=True)
            relative = base.extension(minimal, "z_")
            self.field = relative.absolute_field("z")
            self._relative, absolute = self.field.structure()
            self.z, self.embedding = absolute(relative.gen()), lambda c: absolute(relative(c))
        self.ring = PolynomialRing(self.field, "x")

    def image(self, f: Polynomial) -> Polynomial:
        r"""
        Return a polynomial in `x` and `z` over `K` as one in `x` over `K'`.

        EXAMPLES::

            sage: from sage_radint.units.examples import differential
            sage: from sage_radint.units.geometry.twists import Twist
            sage: curve, _ = differential(1, "x^3 + 1", 2); x, z = curve.space.ring.gens()
            sage: Twist(curve, z^2 - 2).image(z^3*x)
            2*z*x
        """
        total = self.ring.zero()
        for part in reversed(coefficient_list(f, self.curve.space.z)):
            terms = {sum(exponents): self.embedding(c) for exponents, c in part.iterator_exp_coeff(False)}
            total = total * self.z + self.ring(terms)
        return total

    def factors(self, f: Polynomial) -> list[Polynomial]:
        r"""
        Return the monic factors over `K'` of a polynomial in `x` and `z`, as such polynomials.

        EXAMPLES::

            sage: from sage_radint.units.examples import differential
            sage: from sage_radint.units.geometry.twists import Twist
            sage: curve, _ = differential(1, "x^3 + 1", 2); x, z = curve.space.ring.gens()
            sage: Twist(curve, z^2 - 2).factors(x^2 - 2)
            [x - z, x + z]
        """
        checkpoint(self.field.degree() * f.degree(self.curve.x) > 32)
        return [self._lifted(g.monic()) for g, _ in self.image(f).factor()]

    @cached_property
    def model(self) -> Model:
        """The twisted curve."""
        primes = tuple((self.image(p), j) for p, j in self.curve.multiplicities.items())
        return Model(self.curve.m, self.image(self.curve.constant) * self.z, primes)

    def logand(self, coordinates: list[Polynomial]) -> tuple[Polynomial, ...]:
        r"""
        Return the function `\sum u_i w_i(Y)` with coordinates in `K'[x]`, as polynomials in `x` and `z` over `K`.

        EXAMPLES::

            sage: from sage_radint.units.examples import differential
            sage: from sage_radint.units.geometry.twists import Twist
            sage: curve, _ = differential(1, "x^3 + 1", 2); T = Twist(curve, curve.space.z^2 - 2); x = T.ring.gen()
            sage: T.logand([T.z*x^2, x])
            (2*x, z)
        """
        nonzero = [f for f in coordinates if f]
        common = gcd(nonzero).monic() * nonzero[0].leading_coefficient()
        return primitive_logand(self.curve.space, [Factored(self._lifted(f // common)) for f in coordinates])

    def _lifted(self, f: Polynomial) -> Polynomial:
        return sum((self._lift(c) * self.curve.x**j for j, c in enumerate(f.list())), self.curve.space.ring.zero())

    def _lift(self, c: Any) -> Polynomial:
        space = self.curve.space
        if self.field is space.base:
            return space.ring(c)
        return sum(space.z**k * a for k, a in enumerate((self._relative(c) if self._relative else c).list()))
