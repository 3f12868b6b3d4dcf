r"""
A curve of genus 1 with any equation, as a double cover `w^2 = q(t)` of a line.

The Riemann-Roch space of a divisor of degree 2 gives `t`, and `w` is `dt` over the holomorphic differential. The
divisor is sought over the number field of the integrand: at infinity, at the marked points and at small integers.
"""

from itertools import chain, count
from typing import Any

from sage.all import FunctionField

from sage_radint.curves.plane import PlaneCurve, relations
from sage_radint.families.elliptic.algebra.differential import Differential
from sage_radint.fields.curve import Curve
from sage_radint.fields.element import Element
from sage_radint.fields.factored import Factored
from sage_radint.fields.polynomials import Polynomial
from sage_radint.reduction.integral import Remainder
from sage_radint.reduction.nests import RegionProofs, as_factored, on_line

#: The greatest integer above which a place is sought.
FARTHEST = 12


def double_cover(left: Remainder) -> tuple[Element, Differential] | None:
    r"""
    Return a remainder of genus 1, which is no square root, as an element `a(t)\,Dt` and an elliptic differential.

    EXAMPLES::

        sage: from sage_radint.families.elliptic.algebra.genus_one import double_cover
        sage: from sage_radint.symbolic.integration import integrate_expression
        sage: (left,) = integrate_expression((x^3 + x + 1)^(-2/3), x).reduced.integral.remainders
        sage: rational, differential = double_cover(left); rational, differential.element == left.term
        (0, True)
    """
    tower, space = left.term.tower, left.term.tower.space
    if isinstance(left.proof, RegionProofs) and len(left.proof.proofs) == 1:
        (proof,), letter, y = left.proof.proofs, left.proof.t, left.proof.y
        curve, f, scale = proof.curve, proof.f, tower(1)
    elif left.curve and left.r and left.y and left.curve.m > 2 and left.curve.genus == 1:
        letter, y, root = left.curve.x, left.y, FunctionField(space.base, "x")["y"].gen()
        if any(left.r.involves(a) or left.curve.q.degree(a) > 0 for a in space.parameters):
            return None
        curve = PlaneCurve(root**left.curve.m - on_line(space, letter, Factored(left.curve.q)))
        f, scale = on_line(space, letter, left.r) * root, left.term / (y * left.r * tower.derivative(tower(letter)))
    else:
        return None
    t = _of_degree_two(curve) if curve.genus == len(curve.constants) == 1 else None
    if t is None:
        return None
    (holomorphic,) = curve.field.basis_of_holomorphic_differentials()
    w = t.differential() / holomorphic
    q, (a, b) = _in_t(w * w, t, [t**0])[0], _in_t(curve.field(f) / t.derivative(), t, [t**0, w])

    def element(g: Any) -> Element:
        return Element.sum([y**k * as_factored(letter, c) for k, c in enumerate(g.list())]).cancelled()

    line = Curve.of(space, as_factored(letter, q).numerator(), 2)
    r = (as_factored(letter, b) * Factored(line.Q)).cancelled()
    rational = element(curve.field(a.element()(t)) * t.derivative()) * tower.derivative(tower(letter))
    return (scale * rational).cancelled(), Differential(line, r, element(t), (scale * element(w)).cancelled())


def _of_degree_two(curve: PlaneCurve) -> Any:
    """Return a function of degree 2, or ``None`` if no place of degree 1 or 2 is found."""
    field, x = curve.field, curve.equation.base_ring().gen()
    primes = [x.parent()(p) for p, _ in curve.marked().factor() if p.degree() <= 2]
    primes += [x - c for c in sorted(range(-FARTHEST, FARTHEST + 1), key=abs)]
    ideals = chain([field.maximal_order_infinite().ideal(1 / x)], map(field.maximal_order().ideal, primes))
    place = next((place for ideal in ideals for place in ideal.divisor().support() if place.degree() <= 2), None)
    if place is None:
        return None
    return next(t for t in place.divisor(2 // place.degree()).basis_function_space() if t.derivative())


def _in_t(g: Any, t: Any, basis: list[Any]) -> list[Polynomial]:
    """Return the rational functions of ``t`` that are the coordinates of ``g`` in the ``basis``."""
    line = t.parent().base_field()
    for n in count(1):
        for relation in relations([(u * t**k).element() for u in (-g, *basis) for k in range(n)]):
            below, *above = (line(list(relation[j : j + n])) for j in range(0, len(relation), n))
            return [each / below for each in above]
    raise AssertionError
