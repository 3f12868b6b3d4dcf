r"""
A curve of genus 1 as a double cover of a line.

A divisor of degree 2 gives a function `t` of degree 2. If `\omega` is the holomorphic differential, then
`w = dt/\omega` is the square root of a cubic or a quartic in `t`.
"""

from dataclasses import dataclass
from itertools import count
from typing import Any

from sage.all import seed, xgcd

from sage_radint.control.clock import checkpoint, step
from sage_radint.curves.basis import IntegralBasis
from sage_radint.curves.points import Fraction, Function, discriminant, over_constants

#: The abscissas over which places of small degree are sought, besides infinity and the singular ones.
ABSCISSAS = (0, 1, -1, 2, -2, 3, -3)


@dataclass(frozen=True, eq=False)
class OnDoubleCover:
    r"""
    The differential `(a(t) + b(t)\,w)\,dt`, where the functions ``t`` and ``w`` satisfy `w^2 = d(t)`.
    """

    t: Function
    w: Function
    d: Fraction
    a: Fraction
    b: Fraction


def as_double_cover(f: Function) -> OnDoubleCover | None:
    r"""
    Return `f\,dx` on a double cover, or ``None`` if the genus is not 1, or no divisor of degree 2 is found.

    EXAMPLES::

        sage: from sage_radint.curves.genus_one import as_double_cover
        sage: K.<x> = FunctionField(QQ); R.<Y> = K[]; F.<y> = K.extension(Y^3 + Y - x^2)
        sage: found = as_double_cover(y); t, w = found.t, found.w
        sage: w^2 == found.d(t), (found.a(t) + found.b(t)*w)*t.derivative() == y
        (True, True)
    """
    basis = IntegralBasis(f.parent())
    if basis.genus != 1 or basis.degrees.count(0) > 1:
        return None
    step("looking for a function of degree 2")
    with seed(0):
        divisor = _of_degree_two(f.parent())
        if divisor is None:
            return None
        first, second = divisor.basis_function_space()
    t = min(first / second, second / first, key=lambda g: len(str(g)))
    w = t.derivative() / basis.holomorphic()[0]
    return OnDoubleCover(t, w, _coordinates(w * w, t, w)[0], *_coordinates(f / t.derivative(), t, w))


def _of_degree_two(field: Any) -> Any:
    x = field.base_field().gen()
    singular = [p(x) for p, _ in discriminant(field).factor() if p.degree() <= 2]
    combination = field.divisor_group().zero()
    for parameter in (1 / x, *singular, *(x - c for c in ABSCISSAS)):
        checkpoint(heavy=True)
        for place in sorted(field.places_above(parameter.zeros()[0]), key=lambda place: place.degree()):
            if place.degree() <= 2:
                return 2 // place.degree() * place.divisor()
            _, u, v = xgcd(combination.degree(), place.degree())
            combination = u * combination + v * place.divisor()
    return 2 // combination.degree() * combination if combination.degree() <= 2 else None


def _coordinates(f: Function, t: Function, w: Function) -> tuple[Fraction, Fraction]:
    """Return the rational functions with `f = a(t) + b(t) w`."""
    ring = f.parent().constant_base_field()["t"]
    for size in count(1):
        checkpoint()
        relations = over_constants([g * t**k for g in (t**0, w, -f) for k in range(size)]).left_kernel().basis()
        if relations:
            break
    a, b, below = (ring(relations[0].list()[k * size : (k + 1) * size]) for k in range(3))
    return a / below, b / below
