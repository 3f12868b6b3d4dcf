r"""
The poles and residues of a differential `r y\,dx` with simple poles on `y^m = q`.

Branch places carry no residue. Over a root of a prime `p` the residue is `c = \rho y`, with `\rho` in `K[x]/(p)`.
Infinity is the prime `x` of the reversed curve. The `m` residues over one point are written `\lambda/\gamma` with
`\gamma^m = z`, where `\lambda` is in `K` and `z` has the small minimal polynomial `h`. On the twisted curve
`Y^m = z q`, where `Y = \gamma y`, the place with the residue `\lambda/\gamma` is the one with `Y = \lambda/\rho`.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

from sage.all import QQ, QQbar

from sage_radint.control.clock import checkpoint
from sage_radint.fields.curve import Curve
from sage_radint.fields.factored import Factored
from sage_radint.fields.linear import without_common_factor
from sage_radint.fields.polynomials import Polynomial, coefficient_list, leading_coefficient, primitive
from sage_radint.fields.residue_field import Ratio, ResidueField
from sage_radint.units.scaling import least_polynomial


@dataclass(frozen=True, eq=False)
class Pole:
    r"""
    The places of ``curve`` over the prime of ``field``, where the residue is ``rho`` times `y`.

    For a pole ``at_infinity``, the curve is the reversed one.

    EXAMPLES::

        sage: from sage_radint.units.examples import differential
        sage: from sage_radint.units.residues import poles
        sage: pole, = poles(*differential("1/((x - 2)*(x^3 + 1))", "x^3 + 1", 2))
        sage: pole.field.prime, pole.rho
        (x - 2, (1/9, 1))
    """

    curve: Curve
    field: ResidueField
    rho: Ratio
    at_infinity: bool = False

    @cached_property
    def _reciprocal(self) -> Ratio:
        """The constant `1/c^m`."""
        bottom, top = self.field.ratio_power(self.rho, self.curve.m)
        for p, j in self.curve.multiplicities.items():  # The radicand is not expanded.
            above, below = self.field.ratio_power((p**0, p), j)
            top, bottom = top * above, bottom * below
        return self.field.ratio(top, bottom * self.curve.constant)

    @cached_property
    def _normal_form(self) -> tuple[Polynomial, Factored]:
        coefficients = self.field.minimal_polynomial(self._reciprocal)
        assert coefficients is not None
        return least_polynomial(self.curve.space, coefficients, self.curve.m)

    @property
    def h(self) -> Polynomial:
        """The minimal polynomial of `z`."""
        return self._normal_form[0]

    @property
    def scale(self) -> Factored:
        r"""The constant `\lambda`."""
        return self._normal_form[1]

    @property
    def kappa(self) -> Factored:
        r"""The product of the residue and `\gamma`, as a polynomial in `z`."""
        return self.scale

    @cached_property
    def z(self) -> Ratio:
        """The constant `z`, as a function of `x`."""
        top, bottom = self._reciprocal
        scale = self.scale**self.curve.m
        return self.field.ratio(top * scale.numerator(), bottom * scale.denominator())

    @cached_property
    def ordinate(self) -> Ratio:
        r"""The value of `Y` at the place with the residue `\lambda/\gamma`."""
        bottom, top = self.rho
        return self.field.ratio(top * self.scale.numerator(), bottom * self.scale.denominator())

    @cached_property
    def residue_polynomial(self) -> Polynomial:
        """The polynomial in `z` whose roots are the residues, in a form that depends on them alone."""
        z, m = self.curve.space.z, self.curve.m
        terms = [self.scale ** (m * k) * c for k, c in enumerate(coefficient_list(self.h, z))]
        coefficients = without_common_factor(Factored.common_factor(terms)[1])
        return primitive(sum(c * z ** (m * k) for k, c in enumerate(reversed(coefficients))))[1]

    @cached_property
    def degree(self) -> int:
        """The number of places over this prime that have one given residue."""
        return self.field.degree // int(self.h.degree(self.curve.space.z))


def reversal(f: Polynomial, x: Polynomial, degree: int) -> Polynomial:
    r"""
    Return ``x^degree * f(1/x)``.

    EXAMPLES::

        sage: from sage_radint.units.residues import reversal
        sage: R.<x, a> = QQ[]
        sage: reversal(x + a, x, 2)
        x^2*a + x
    """
    return sum((c * x ** (degree - k) for k, c in enumerate(coefficient_list(f, x)) if c), f.parent().zero())


def poles(curve: Curve, r: Factored) -> list[Pole]:
    r"""
    Return the poles of `r y\,dx`, which must be simple. For `m = 1` infinity is left out.

    EXAMPLES::

        sage: from sage_radint.units.examples import differential
        sage: from sage_radint.units.residues import poles
        sage: [pole.at_infinity for pole in poles(*differential("(x^2 + 1)/(x*(x^4 + 1))", "x^4 + 1", 2))]
        [False, True]
    """
    r, x, space = r.cancelled(), curve.x, curve.space
    found: list[Pole] = []
    if not r:
        return found
    top, bottom = r.numerator(), r.denominator()
    slope = bottom.derivative(x)
    for p, e in r.powers.items():
        if e < 0 and p not in curve.multiplicities and p.degree(x) > 0:
            field = ResidueField(space, p, x)
            found.append(Pole(curve, field, field.ratio(top, slope)))
            checkpoint()
    if curve.m > 1 and curve.excess_at_infinity(r) == 0:
        primes = {reversal(p, x, p.degree(x)): j for p, j in curve.multiplicities.items()}
        field = ResidueField(space, x, x)
        rho = field.ratio(-leading_coefficient(top, x), leading_coefficient(bottom, x))
        found.append(Pole(Curve(space, x, curve.m, curve.constant, primes), field, rho, at_infinity=True))
    return found


def has_simple_poles(curve: Curve, r: Factored) -> bool:
    r"""
    Return whether every pole of `r y\,dx` is simple, at infinity too.

    EXAMPLES::

        sage: from sage_radint.units.examples import differential
        sage: from sage_radint.units.residues import has_simple_poles
        sage: [has_simple_poles(*differential(f"x^{k}/(x^4 + 1)", "x^4 + 1", 2)) for k in (1, 2)]
        [True, False]
    """
    r, x = r.cancelled(), curve.x
    affine = all(e >= -1 for p, e in r.powers.items() if p.degree(x) > 0)
    return not r or (affine and curve.excess_at_infinity(r) <= 0)


def is_holomorphic(curve: Curve, r: Factored) -> bool:
    r"""
    Return whether `r y\,dx` has no pole, at infinity or anywhere else.

    EXAMPLES::

        sage: from sage_radint.units.examples import differential
        sage: from sage_radint.units.residues import is_holomorphic
        sage: [is_holomorphic(*differential(f"x^{k}/(x^4 + 1)", "x^4 + 1", 2)) for k in (0, 1)]
        [True, False]
    """
    r, x = r.cancelled(), curve.x
    affine = all(e >= -(p in curve.multiplicities) for p, e in r.powers.items() if p.degree(x) > 0)
    return not r or (affine and curve.excess_at_infinity(r) < 0)


def residue_polynomials(curve: Curve, r: Factored) -> dict[Polynomial, int]:
    r"""
    Return polynomials in `z` whose roots are the residues of `r y\,dx`, with the number of places for each root.

    EXAMPLES::

        sage: from sage_radint.units.examples import differential
        sage: from sage_radint.units.residues import residue_polynomials
        sage: residue_polynomials(*differential("1/((x^2 - b)*(x^2 + a))", "x^2 + a", 2, ["a", "b"]))
        {4*z^2*a*b + 4*z^2*b^2 - 1: 2}
    """
    counts: dict[Polynomial, int] = {}
    for pole in poles(curve, r):
        counts[pole.residue_polynomial] = counts.get(pole.residue_polynomial, 0) + pole.degree
    return counts


def residues(curve: Curve, r: Factored) -> dict[Any, int]:
    r"""
    Return the nonzero residues of `r y\,dx` as algebraic numbers, each with the number of places that have it.

    The constants must be `\QQ` or an embedded number field; otherwise see :func:`residue_polynomials`.

    EXAMPLES:

    The paper's three examples, without their exact parts. On `y^2 = x^2 + 1`::

        sage: from sage_radint.units.examples import differential
        sage: from sage_radint.units.residues import residues
        sage: found = residues(*differential("(2*x^2 - 5)/((x^2 - 2)*(x^2 - 3)*(x^2 + 1))", "x^2 + 1", 2))
        sage: found == {QQbar(sign*sqrt(n)/12): 2 for sign in (1, -1) for n in (6, 3)}
        True

    On `y^2 = x^4 + 1`, each residue occurs over `x = 0` and at infinity::

        sage: residues(*differential("(x^2 + 1)/(x*(x^4 + 1))", "x^4 + 1", 2))
        {-1: 2, 1: 2}

    On `y^3 = x^2`, the integrand `1/((x - 1) y)` is `w/(x (x - 1))` for `w = y^2/x`, with `w^3 = x`::

        sage: sorted(c.minpoly() for c in residues(*differential("1/(x*(x - 1))", "x", 3)))
        [x - 1, x^2 + x + 1, x^2 + x + 1]
    """
    if curve.space.parameters:
        raise ValueError("residues that depend on parameters are not numbers; use residue_polynomials")
    found: dict[Any, int] = {}
    for f, count in residue_polynomials(curve, r).items():
        univariate = f.univariate_polynomial(curve.space.base["t"])
        exact = univariate if curve.space.base is QQ else univariate.change_ring(QQbar)
        found |= dict.fromkeys(exact.roots(QQbar, multiplicities=False), count)
    return found
