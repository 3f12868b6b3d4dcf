r"""
The algebraic part of an integral on an irreducible curve, and the residues of what it leaves.

A derivative has a pole of one order more, at every place. So the poles of `f\,dx` bound those of the algebraic part.
In a normal basis that is one denominator, and one degree for each coordinate. Above a zero of a squarefree `S`, the
differentials with simple poles are the integral multiples of `dx/S`, however the curve ramifies.
"""

from sage.all import PolynomialRing

from sage_radint.control.clock import step
from sage_radint.curves.plane import PlaneCurve, denominator, relations
from sage_radint.fields.polynomials import Polynomial, leading_coefficient


def algebraic_part(curve: PlaneCurve, f: Polynomial) -> Polynomial | None:
    r"""
    Return `v` such that `f\,dx - dv` has only simple poles, or ``None`` if there is no such function.

    EXAMPLES::

        sage: from sage_radint.curves.poles import PlaneCurve, algebraic_part
        sage: K.<x> = FunctionField(QQ); R.<y> = K[]
        sage: algebraic_part(PlaneCurve(y^5 + y - x), y), algebraic_part(PlaneCurve(y^2 - x^3 - 1), x*y)
        (-1/3*y^2 + 5/6*x*y, None)
    """
    basis, x = curve.normal_basis, f.base_ring().gen()
    step("solving for the algebraic part on the curve")
    (coordinates,) = curve.coordinates([f]) * ~curve.coordinates(w for w, _ in basis)
    poles, simple = denominator([coordinates]), curve.marked(f)
    below = poles.gcd(poles.derivative())
    pairs = [(c, d) for c, (_, d) in zip(coordinates, basis, strict=True) if c]
    growth = max(-1, *(d + c.numerator().degree() - c.denominator().degree() for c, d in pairs)) + 1
    candidates, derivatives = [], []
    for w, d in basis:
        slope = curve.derivative(w)
        for c in (x**j / below for j in range(below.degree() + growth - d + 1)):
            candidates.append(c * w)
            derivatives.append(c.derivative() * w + c * slope)
    remainders = [x**j / simple * w for w, d in basis for j in range(simple.degree() - d)]
    solution = next((each for each in relations([-f, *derivatives, *remainders]) if each[0]), None)
    return None if solution is None else sum((c * v for c, v in zip(solution[1:], candidates, strict=False)), 0 * f)


def residue_polynomial(curve: PlaneCurve, h: Polynomial) -> Polynomial | None:
    r"""
    Return the squarefree polynomial of the nonzero residues of `h\,dx`, each divided by its ramification index.

    They are the values of `h S/S'` above the zeros of `S`, and those of `-xh` above infinity. Return ``None`` if one of
    these is infinite, that is, if a pole is not simple.

    EXAMPLES::

        sage: from sage_radint.curves.poles import PlaneCurve, residue_polynomial
        sage: K.<x> = FunctionField(QQ); R.<y> = K[]; curve = PlaneCurve(y^2 - x^3 - 2)
        sage: residue_polynomial(curve, y/x/(x^3 + 2)), residue_polynomial(curve, y)
        (z^2 - 1/2, None)
    """
    line, characteristic = h.base_ring(), curve.characteristic(h)
    numbers, n = PolynomialRing(line.constant_base_field(), "z"), characteristic.degree()
    x, z = PolynomialRing(numbers.base_ring(), "x, z").gens()  # PARI's resultant aborts over a number field.

    def values_of(multiple: Polynomial) -> Polynomial:
        """Return the characteristic polynomial of a multiple of ``h``, in `K[x, z]`."""
        coefficients = [c * multiple ** (n - k) for k, c in enumerate(characteristic)]
        below = denominator([coefficients])
        return sum((c * below).numerator()(x) * z**k for k, c in enumerate(coefficients))

    found = [(leading_coefficient(values_of(-line.gen()), x), n)]
    for p, _ in denominator([characteristic]).factor():
        found.append((values_of(line(p) / line(p.derivative())).resultant(p(x), x), n * p.degree()))
    if any(values.degree(z) < count for values, count in found):
        return None
    return numbers.prod(numbers(values) for values, _ in [*found, (z, 1)]).radical().monic().shift(-1)
