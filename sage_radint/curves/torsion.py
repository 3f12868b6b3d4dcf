r"""
The torsion test of :mod:`sage_radint.units.torsion`, on any curve.

A torsion divisor has the same order modulo every good prime. So a multiple of it that is principal modulo one good
prime, and not modulo another, shows that it is not torsion.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from math import lcm
from typing import Any

from sage.all import QQ, ZZ, seed, vector

from sage_radint.curves.divisors import Divisor, Divisors, mean_residues, orbits_of
from sage_radint.curves.hermite import on_curve
from sage_radint.curves.points import Function, Poles
from sage_radint.curves.primes import Reduction, Reductions
from sage_radint.fields.polynomials import Polynomial
from sage_radint.fields.root_field import RootField
from sage_radint.fields.specialisation import polynomial_modulo
from sage_radint.units.torsion import class_order, jacobian_point


@dataclass(frozen=True, eq=False)
class NotTorsion:
    r"""
    The proof that `f\,dx` is not elementary, since a divisor over the field of a root of ``h`` is not torsion.

    Its multiplicities are the values of the linear ``functional`` at the mean residues. This ``multiple`` of it is
    principal modulo the first of two good ``primes``, each a number and an image of the generator, and not the second.

    EXAMPLES::

        sage: from dataclasses import replace
        sage: from sage_radint.curves.integration import integrate_function
        sage: K.<x> = FunctionField(QQ); R.<Y> = K[]; F.<y> = K.extension((Y - x)^3 - x^2 - 1)
        sage: proof = integrate_function(1/((x - 2)*(y - x))).proof; print(proof)
        Let w = ...
        But it is principal modulo ..., and not modulo ...
        sage: proof.check(), replace(proof, multiple=0).check()
        (True, False)
    """

    f: Function
    h: Polynomial
    functional: tuple[Any, ...]
    multiple: int
    primes: tuple[tuple[int, int], tuple[int, int]]

    @property
    def reason(self) -> str:
        """The proof in one sentence."""
        return (
            "No sum of logarithms has the poles and residues of the integrand, since their divisor has different "
            f"orders modulo the good primes {self.primes[0][0]} and {self.primes[1][0]}."
        )

    def _divisor(self, poles: Poles, constants: RootField) -> Divisor:
        orbits = orbits_of(poles, constants)
        return dict(zip(orbits, vector(QQ, self.functional) * mean_residues(orbits), strict=True))

    def __str__(self) -> str:
        constants, ((p, _), (l, _)) = RootField(self.h), self.primes
        divisor = self._divisor(Poles(self.f), constants)
        terms = [f"{n}*[{o.point.parameter}; {o.factor.change_variable_name('r')}]" for o, n in divisor.items() if n]
        field = constants.field
        root = f", where {field.gen()} is a root of {field.polynomial()}" if field.degree() > 1 else ""
        return (
            f"{on_curve(self.f)}\n"
            "Its poles are simple, so an elementary integral would be a sum of constants times logarithms.\n"
            "Let [p; g] be the part of the zeros of p where the residue of w over that of dp/p is a root of g.\n"
            f"By the residues, the divisor D = {' + '.join(terms).replace('+ -', '- ')} would be torsion{root}.\n"
            f"The primes {p} and {l} are good: the roots of the discriminant, the poles and the residues stay "
            f"distinct modulo each. So {self.multiple}*D would be principal modulo both or neither.\n"
            f"But it is principal modulo {p}, and not modulo {l}."
        )

    def check(self) -> bool:
        """Return whether all of this holds. The multiples are found by Riemann-Roch spaces, without the Jacobian."""
        poles = Poles(self.f)
        if not poles.are_simple or not self.h.is_irreducible() or self.multiple < 1:
            return False
        constants = RootField(self.h)
        divisor, reductions = self._divisor(poles, constants), Reductions(self.f, poles, constants)
        first, second = (reductions.at(prime, root) for prime, root in self.primes)
        if first is None or second is None or not all(n in ZZ for n in divisor.values()):
            return False
        principal, other = (_reduced(divisor, reduction) for reduction in (first, second))
        if any(image.degree() or _rational_place(image) is None for image in principal + other):
            return False
        return self._kills(principal) and not self._kills(other)

    def _kills(self, images: list[Any]) -> bool:
        with seed(0):
            return all(_equivalent_to_multiple(image, self.multiple).dimension() for image in images)


def _rational_place(divisor: Any) -> Any:
    with seed(0):
        return divisor.parent().function_field().get_place(1)


def _equivalent_to_multiple(divisor: Any, n: int) -> Any:
    """Return a small divisor in the class of a multiple of one of degree 0, by doubling and adding."""
    base = divisor.parent().function_field().genus() * _rational_place(divisor).divisor()
    total = 0 * divisor
    for digit in bin(n)[2:]:
        total = 2 * total + int(digit) * divisor
        total += (total + base).basis_function_space()[0].divisor()
    return total


def _reduced(divisor: Divisor, reduction: Reduction) -> list[Any]:
    """Return an integral divisor as one of Sage's on each component modulo a good prime."""
    images = []
    with seed(0):
        for f in reduction.components():
            field = f.parent()
            x, total = field.base_field().gen(), field.divisor_group().zero()
            for orbit, n in divisor.items():
                parameter = 1 / x if orbit.point.at_infinity else reduction(orbit.point.prime)(x)
                factor = polynomial_modulo(orbit.factor, reduction.prime, reduction.root)
                vanishing = factor(f * parameter / parameter.derivative())
                for place, e in field(parameter).divisor_of_zeros().list() if n else ():
                    if not vanishing or vanishing.valuation(place) > 0:
                        total += ZZ(n * e) * place.divisor()
            images.append(total)
    return images


def torsion_tests(divisors: Divisors, divisor: Divisor) -> Iterator[int | NotTorsion]:
    r"""
    Yield the only order that a divisor of the lattice can have, once a second prime agrees. Then end with a proof.

    If the divisor is torsion, the search for that proof never ends.

    EXAMPLES::

        sage: from sage_radint.curves.divisors import Divisors, IntegralBasis, Poles, RootField
        sage: from sage_radint.curves.torsion import torsion_tests
        sage: K.<x> = FunctionField(QQ); R.<Y> = K[]; F.<y> = K.extension(Y^2 - x^3 - 1); f = 1/(x*y)
        sage: divisors = Divisors(IntegralBasis(F), f, Poles(f), RootField(polygen(QQ, "z")))
        sage: next(torsion_tests(divisors, *divisors.lattice()))
        3
    """
    images = _images(divisors, divisor)
    first, components = next(images)
    order, is_confirmed = lcm(*(class_order(image) or 0 for image in components)), False
    for second, components in images:
        with seed(0):
            points = [order * jacobian_point(image) for image in components]
        if any(point != point.parent().zero() for point in points):
            functional = mean_residues(divisors.orbits).solve_left(vector(QQ, list(divisor.values())))
            yield NotTorsion(divisors.f, divisors.constants.h, tuple(functional), order, (first, second))
            return
        if not is_confirmed:
            is_confirmed = True
            yield order


def _images(divisors: Divisors, divisor: Divisor) -> Iterator[tuple[tuple[int, int], list[Any]]]:
    """Yield the good primes at which every component has a point, each with the images of the divisor."""
    for reduction in Reductions(divisors.f, divisors.poles, divisors.constants):
        if len(reduction.components()) == divisors.basis.degrees.count(0):
            images = _reduced(divisor, reduction)
            if all(_rational_place(image) is not None for image in images):
                yield (reduction.prime, reduction.root), images
