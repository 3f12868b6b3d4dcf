r"""
The places over a pole, sorted into orbits of the Galois group over the constants `K' = K[z]/(h)` of a twist.

A pole has its own twist, with the constant `z'` and the ordinate `Y'`. On the twist by `z`, the places over it are
`Y = t Y'` with `t^m = z/z'`, and have the residues `t \lambda'/\gamma`. So the orbits are the factors over `K'` of
`h'(z/t^m)`. Polynomials in `t` or `z'` are written in the variable `x`. The constants may have parameters.
"""

from dataclasses import dataclass

from sage.all import prod

from sage_radint.fields.factored import Factored
from sage_radint.fields.modular import divided
from sage_radint.fields.polynomials import Polynomial, coefficient_list
from sage_radint.units.geometry.divisors import Locus
from sage_radint.units.geometry.model import Model
from sage_radint.units.geometry.reductions import Image
from sage_radint.units.residues import Pole


@dataclass(frozen=True, eq=False)
class Orbit:
    r"""
    The places over ``pole`` at which `z'` is a root of ``factor``, and `t` is a root of ``equation``.

    EXAMPLES::

        sage: from sage_radint.units.examples import differential
        sage: from sage_radint.units.lattice import lattices, poles
        sage: curve, r = differential("a/(x*(x^2 + 1))", "x^2 + 1", 3, ["a"])
        sage: fibre, = next(lattices(curve, poles(curve, r))).orbits
        sage: [(orbit.equation, orbit.degree, orbit.mean) for orbit in fibre]
        [(x - 1, 1, a), (x^2 + x + 1, 2, -1/2*a)]
    """

    pole: Pole
    factor: Polynomial
    equation: Polynomial

    @property
    def degree(self) -> int:
        """The number of places."""
        return self.pole.degree * int(self.equation.degree(self.pole.curve.x))

    @property
    def mean(self) -> Factored:
        r"""The mean of the residues, times `\gamma`."""
        *lower, lead = coefficient_list(self.equation, self.pole.curve.x)
        return self.pole.scale * -lower[-1] / Factored(lead * len(lower))


def loci(fibre: list[Orbit], model: Model, image: Image) -> list[Locus]:
    r"""
    Return the orbits of one fibre on the image ``model`` of the twist, or raise ``ZeroDivisionError`` at a bad prime.

    EXAMPLES::

        sage: from sage_radint.units.examples import differential
        sage: from sage_radint.units.lattice import lattices, poles
        sage: from sage_radint.units.geometry.orbits import loci
        sage: curve, r = differential("1/(x*(x^2 + 1))", "x^2 + 1", 3); lattice, = lattices(curve, poles(curve, r))
        sage: loci(lattice.orbits[0], lattice.twist.model, lattice.twist.image)
        [(x = 0, Y - 1 = 0), (x = 0, Y^2 + Y + 1 = 0)]
    """
    pole, factor = fibre[0].pole, image(fibre[0].factor)
    prime, (top, bottom) = image(pole.field.prime), map(image, pole.z)
    value, scale = prime.parent().zero(), prime.parent().one()
    for c in reversed(factor.list()):
        value, scale = (value * top + c * scale) % prime, scale * bottom % prime
    abscissa = prime.gcd(value).monic()
    if abscissa.degree() != pole.degree * fibre[0].factor.degree(pole.curve.x):
        raise ZeroDivisionError("a leading coefficient vanishes modulo the prime")
    top, bottom = (image(f) % abscissa for f in pole.ordinate)
    slope, local = divided(bottom, top, abscissa), model.reversed if pole.at_infinity else model
    equations = [image(orbit.equation).monic() for orbit in fibre]
    whole = prod(equations)
    return [
        Locus(local, abscissa, slope, g, whole // g, orbit.degree, pole.at_infinity)
        for orbit, g in zip(fibre, equations, strict=True)
    ]
