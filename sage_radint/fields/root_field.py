r"""
The field `K[z]/(h)` for a number field `K`. It is built as an absolute one, since Sage's relative fields are slow.
"""

from typing import Any

from sage.all import QQ, NumberField, PolynomialRing

from sage_radint.control.clock import checkpoint
from sage_radint.fields.polynomials import Polynomial, Scalar


class RootField:
    r"""
    The absolute number ``field`` that a ``root`` of the irreducible polynomial ``h`` generates over its coefficients.

    EXAMPLES::

        sage: from sage_radint.fields.root_field import RootField
        sage: K.<r> = QuadraticField(2); z = polygen(K, "z")
        sage: L = RootField(z^2 - r)
        sage: L.field.degree(), L.root^2 == L.embedding(r), L.lift(L.root^3), L.image(z^4 - 2)(L.root)
        (4, True, r*z, 0)
        sage: x = polygen(L.field); L.trace(x + L.root^2), L.norm(x + L.root)
        (2*x + 2*r, x^2 - r)
    """

    def __init__(self, h: Polynomial) -> None:
        self.h, base = h.monic(), h.base_ring()
        self._relative: Any = None
        if h.degree() == 1:
            self.field, self.root = base, -self.h[0]
        elif base is QQ:
            self.field = NumberField(self.h, "z", check=False)
            self.root = self.field.gen()
        else:
            checkpoint(heavy=True)
            relative = base.extension(self.h, "z_")
            self.field = relative.absolute_field("z")
            self._relative, absolute = self.field.structure()
            self.root = absolute(relative.gen())
            self._inclusion = base.hom([absolute(relative(base.gen()))], check=False)

    def embedding(self, c: Scalar) -> Scalar:
        """Return an element of `K` in the field."""
        return self.field(c) if self._relative is None else self._inclusion(c)

    def image(self, f: Polynomial) -> Polynomial:
        """Return a polynomial over `K` as one over the field."""
        if self.h.degree() == 1:
            return f
        return PolynomialRing(self.field, f.variable_name())([self.embedding(c) for c in f])

    def lift(self, c: Scalar) -> Polynomial:
        """Return the polynomial over `K`, of lower degree than `h`, whose value at the root is ``c``."""
        if self.h.degree() == 1:
            return self.h.parent()(c)
        return self.h.parent()((c if self._relative is None else self._relative(c)).list())

    def trace(self, f: Polynomial) -> Polynomial:
        """Return the sum of the conjugates over `K` of a polynomial over the field."""
        slope, top = self.h.derivative(), self.h.degree() - 1
        # The sum of g over the roots of h is the residue of g h'/h at infinity.
        return self.h.base_ring()[f.variable_name()]([(self.lift(c) * slope % self.h)[top] for c in f])

    def norm(self, f: Polynomial) -> Polynomial:
        """Return the product of the conjugates over `K` of a polynomial over the field."""
        base = self.h.base_ring()
        x, z = base["x", "z"].gens()
        lifted = sum(self.lift(c)(z) * x**k for k, c in enumerate(f))
        return self.h(z).resultant(lifted, z).univariate_polynomial(base[f.variable_name()])
