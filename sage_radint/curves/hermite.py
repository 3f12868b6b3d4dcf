r"""
Hermite's reduction on a curve, and the proofs that need no residues.

Differentiation deepens every pole, so the polar parts of the algebraic part `v` of an integral are forced, place by
place. The affine ones can always be had. Those at infinity need terms `x^j w_i` that may have a negative `j`. If one
does, no function has these polar parts, and a holomorphic differential shows it: that is Serre's duality.
"""

from dataclasses import dataclass
from typing import Any

from sage.all import diagonal_matrix, lcm, vector

from sage_radint.control.clock import checkpoint, step
from sage_radint.curves.basis import IntegralBasis, LocalBasis
from sage_radint.curves.points import Function, Point, Poles
from sage_radint.parallel.inconsistency import without_integral


def on_curve(f: Function) -> str:
    r"""
    Return the sentence with which a proof about `f\,dx` begins.

    EXAMPLES::

        sage: from sage_radint.curves.hermite import on_curve
        sage: K.<x> = FunctionField(QQ); R.<Y> = K[]; F.<y> = K.extension(Y^3 + Y - x)
        sage: on_curve(x*y)
        'Let w = (x*y) dx on the curve y^3 + y - x = 0.'
    """
    field = f.parent()
    equation = field.polynomial().change_variable_name(field.variable_name())
    return f"Let w = ({f}) d{field.base_field().gen()} on the curve {equation} = 0."


@dataclass(frozen=True, eq=False)
class FirstKind:
    r"""
    The proof that `f\,dx` is not elementary on a curve of this ``genus``, since it is holomorphic and not zero.

    EXAMPLES::

        sage: from sage_radint.curves.hermite import FirstKind
        sage: K.<x> = FunctionField(QQ); R.<Y> = K[]; F.<y> = K.extension(Y^3 + x*Y + x^4 + 2)
        sage: FirstKind(y/(3*y^2 + x), 3).check(), FirstKind(y^2/(3*y^2 + x), 3).check()
        (True, False)
    """

    f: Function
    genus: int

    @property
    def reason(self) -> str:
        """The proof in one sentence."""
        return without_integral(self.genus, has_poles=False)

    def __str__(self) -> str:
        return (
            f"{on_curve(self.f)}\nIt has no pole and is not zero. But the differential of an algebraic function plus "
            "logarithms with independent coefficients has a pole wherever one of them does."
        )

    def check(self) -> bool:
        """Return whether the characteristic polynomial shows that there is no pole."""
        return bool(self.f) and Poles(self.f).are_absent


@dataclass(frozen=True, eq=False)
class MultiplePole:
    r"""
    The proof that `f\,dx` is not elementary, since no function removes its multiple poles, which are at infinity.

    The function ``g`` removes them there, and has a nonzero pairing with the ``holomorphic`` differential.

    EXAMPLES::

        sage: from sage_radint.curves.hermite import IntegralBasis, hermite_reduction
        sage: K.<x> = FunctionField(QQ); R.<Y> = K[]; F.<y> = K.extension(Y^2 + x*Y - x^3 - 1)
        sage: proof = hermite_reduction(IntegralBasis(F), x/(2*y + x))[2]; print(proof)
        Let w = ... dx on the curve y^2 + x*y - x^3 - 1 = 0.
        Its affine poles are simple, and those of w - dg at infinity are simple for g = ...
        sage: proof.check()
        True
    """

    f: Function
    genus: int
    g: Function
    holomorphic: Function

    @property
    def reason(self) -> str:
        """The proof in one sentence."""
        return without_integral(self.genus, has_poles=True)

    def _pairing(self) -> Any:
        """Return the sum of the residues at infinity of ``g`` times the holomorphic differential."""
        trace = (self.g * self.holomorphic).trace()
        above, below = trace.numerator(), trace.denominator()
        return -(above % below)[below.degree() - 1] / below.leading_coefficient()

    def __str__(self) -> str:
        x = self.f.parent().base_field().gen()
        return (
            f"{on_curve(self.f)}\n"
            f"Its affine poles are simple, and those of w - dg at infinity are simple for g = {self.g}.\n"
            "So the algebraic part v of an elementary integral would have the poles of g at infinity, and no others.\n"
            f"The differential h = ({self.holomorphic}) d{x} has no pole, so the residues of g*h at infinity would be "
            f"all those of v*h, and add up to 0. But their sum is {self._pairing()}."
        )

    def check(self) -> bool:
        """Return whether all of this holds. The poles are found from characteristic polynomials, with no basis."""
        poles, removed = Poles(self.f), Poles(self.f - self.g.derivative())
        if any(poles.least_valuation(point) < 0 for point in poles.points[:-1]):
            return False
        if removed.least_valuation(removed.points[-1]) < 0:
            return False
        return Poles(self.holomorphic).are_absent and bool(self._pairing())


def hermite_reduction(basis: IntegralBasis, f: Function) -> tuple[Function, Function, MultiplePole | None]:
    r"""
    Return `v` and `f - v'`, with the proof that it is not elementary if it still has a multiple pole.

    EXAMPLES::

        sage: from sage_radint.curves.hermite import IntegralBasis, hermite_reduction
        sage: K.<x> = FunctionField(QQ); R.<Y> = K[]; F.<y> = K.extension(Y^5 + Y - x)
        sage: hermite_reduction(IntegralBasis(F), y)
        (-1/3*y^2 + 5/6*x*y, 0, None)
    """
    step("reducing the poles on the curve")
    line, x = basis.line, basis.line.gen()
    v, rest = vector(line, len(basis.degrees)), basis.coordinates(f)
    for prime, multiplicity in lcm([c.denominator() for c in rest]).factor():
        if multiplicity > 1:
            polar = _polar_part(LocalBasis(basis, Point(line(prime.monic()))), rest)
            v, rest = v + polar, rest - basis.derivative(polar)
    polar = _polar_part(LocalBasis(basis, Point(~x)), rest)
    integral = vector(line, [c.numerator() // c.denominator() for c in polar])
    # Where a multiple pole must stay, a term is worth taking out only if the remainder gets no longer.
    terms = [integral] if polar == integral else diagonal_matrix(integral).rows()
    for term in terms:
        lowered = rest - basis.derivative(term)
        if polar == term or _size(lowered) <= _size(rest):
            v, rest, polar = v + term, lowered, polar - term
    remainder, proof = basis.element(rest), None
    for i, c in enumerate(polar):
        if not c.denominator().is_constant():
            holomorphic = basis.dual[i] * basis.field.base_field().gen() ** (c.denominator().degree() - 1)
            proof = MultiplePole(remainder, basis.genus, basis.element(polar), holomorphic)
            break
    return basis.element(v), remainder, proof


def _polar_part(local: LocalBasis, coordinates: Any) -> Any:
    """Return the coordinates of a function whose differential has the multiple poles of this one over a point."""
    basis, point = local.basis, local.point
    residues = point.prime.parent().quotient(point.prime)
    polar = 0 * coordinates
    while True:
        checkpoint()
        rest = coordinates * local.change * point.scale
        order = -min(map(point.valuation, rest))
        if order <= 0:
            return polar
        leading = vector(residues, [point.reduced(c * point.parameter**order) for c in rest])
        # The eigenvalues of the residue lie in [0, 1), so this matrix has an inverse.
        solution = leading * (local.residue.change_ring(residues) - order).inverse()
        term = vector(basis.line, [c.lift() for c in solution]) * local.change.inverse() / point.parameter**order
        polar, coordinates = polar + term, coordinates - basis.derivative(term)


def _size(coordinates: Any) -> int:
    return sum(c.numerator().number_of_terms() + c.denominator().number_of_terms() for c in coordinates if c)
