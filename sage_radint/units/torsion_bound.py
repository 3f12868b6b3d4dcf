r"""
The torsion test by class numbers, for a curve whose Jacobian is too large to add in.

Torsion injects into the Jacobian modulo a good prime, so the order of a torsion divisor divides each class number.
Their gcd is small. If that multiple of the divisor is not principal modulo one of the primes, it is not torsion.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from itertools import islice
from math import gcd
from typing import Any

from sage.all import matrix, polygen, prod

from sage_radint.fields.factored import Factored
from sage_radint.units.geometry.class_numbers import class_number
from sage_radint.units.geometry.divisors import Divisor
from sage_radint.units.lattice import Lattice
from sage_radint.units.pade.approximants import approximant
from sage_radint.units.torsion import TorsionObstruction, good_primes

#: The most primes, the most resultants for one class number, and the most zeros of a multiple that is tested.
PRIMES, RESULTANTS, ZEROS = 6, 150_000, 200


@dataclass(frozen=True, eq=False)
class ClassNumberObstruction(TorsionObstruction):
    r"""
    The proof that a divisor is not torsion, in which the ``orders`` are those of the whole Jacobians.

    EXAMPLES::

        sage: from sage_radint.units.examples import differential
        sage: from sage_radint.units.hidden import hidden_units
        sage: proof = hidden_units(*differential("1/((x - 2)*(x^2 + 1))", "(x^2 + 1)^2", 3)).obstruction
        sage: print(proof)
        Let w = ...
        The primes 7 and 13 are good: ...
        So the least such multiple would divide the class numbers ... But ... is not principal modulo 7.
        So the integral is not elementary.
        sage: proof.check()
        True
    """

    @property
    def reason(self) -> str:
        """The proof in one sentence."""
        return (
            "No sum of logarithms has the poles and residues of the integrand, since no multiple of their divisor that "
            f"the class numbers modulo the good primes {self._listed(self.primes)} allow is principal."
        )

    def _conclusion(self) -> str:
        bound = gcd(*self.orders)
        return (
            f"So the least such multiple would divide the class numbers {self._listed(self.orders)}, whose gcd is "
            f"{bound}. But {bound} times the divisor is not principal modulo {self.primes[0]}."
        )

    def _is_evidence(self, reductions: list[Divisor]) -> bool:
        """Check the class numbers by sums over points, and the multiple by the rank of a matrix."""
        if any((prime - 1) % self.curve.m for prime in self.primes):
            return False
        if [class_number(divisor.model, by_points=True) for divisor in reductions] != list(self.orders):
            return False
        return not _is_principal(reductions[0], _multiple(reductions[0], self.orders))


def class_number_test(r: Factored, lattices: Iterable[Lattice]) -> ClassNumberObstruction | None:
    r"""
    Return the proof that a divisor in a basis of the lattices is not torsion, or ``None``, which proves nothing.

    EXAMPLES::

        sage: from sage_radint.units.examples import differential
        sage: from sage_radint.units.lattice import lattices, poles
        sage: from sage_radint.units.torsion_bound import class_number_test
        sage: curve, r = differential("1/((x - 2)*(x^3 + 1))", "x^3 + 1", 2)
        sage: class_number_test(r, lattices(curve, poles(curve, r))) is None
        True
    """
    return next(filter(None, (_test(lattice, r, row) for lattice in lattices for row in lattice.basis)), None)


def _test(lattice: Lattice, r: Factored, row: tuple[int, ...]) -> ClassNumberObstruction | None:
    curve, divisor = lattice.curve, lattice.divisor(row)
    branch_points = curve.Q.degree(curve.x) + (curve.degree % curve.m != 0)
    largest = int(RESULTANTS ** (1 / max((branch_points - 1) // 2, 2)))
    candidates = good_primes(lattice, r, divisor, range(curve.m + 1, largest + 1, curve.m))
    evidence: list[tuple[int, int, int]] = []
    for prime, root in islice(candidates, PRIMES):
        if (number := class_number(divisor.modulo(prime, root).model)) is None:
            continue
        evidence.append((prime, root, number))
        primes, roots, numbers = zip(*evidence, strict=True)
        multiple = _multiple(divisor, numbers)
        if len(evidence) > 1 and multiple * divisor.degree <= ZEROS:
            image = divisor.modulo(primes[0], roots[0])
            if approximant(image.model, [(locus, multiple * n) for locus, n in image.terms]) is None:
                return ClassNumberObstruction(curve, r, lattice.h, row, primes, roots, numbers)
    return None


def _multiple(divisor: Divisor, class_numbers: Iterable[int]) -> int:
    """Return the gcd times the least multiple of the divisor that places at infinity bring to degree 0."""
    places = gcd(divisor.model.m, divisor.model.q.degree())
    return gcd(*class_numbers) * places // gcd(places, divisor.degree)


def _is_principal(divisor: Divisor, multiple: int) -> bool:
    """Return whether a function with poles only at infinity has this multiple of the divisor for its zeros."""
    model, zeros = divisor.model, multiple * divisor.degree
    bounds = [(zeros - weight) // model.m for weight in model.weights]
    monomials = [(i, j) for i, bound in enumerate(bounds) for j in range(bound + 1)]
    ring = model.q.parent()
    conditions = matrix(ring.base_ring(), len(monomials), 0)
    for locus, n in divisor.terms:
        # The function lies in the ideal (a^n, g^n) of the algebra over the abscissa a, where g is the other generator.
        base = ring.quotient(locus.abscissa ** (n * multiple), "u")
        algebra = base["Y"].quotient(polygen(base, "Y") ** model.m - base(locus.model.q), "v")
        x, y = algebra(base.gen()), algebra.gen()
        power = algebra([base(c) for c in locus.generator()]) ** (n * multiple)
        ideal = _coordinates([power * x**j * y**i for i in range(model.m) for j in range(base.degree())])
        below = [
            prod((base(p) ** (i * e // model.m) for p, e in locus.model.primes), base.one()) for i in range(model.m)
        ]
        values = [x ** (bounds[i] - j if locus.at_infinity else j) * y**i * ~below[i] for i, j in monomials]
        conditions = conditions.augment(_coordinates(values) * ideal.right_kernel_matrix().transpose())
    return conditions.rank() < len(monomials)


def _coordinates(elements: list[Any]) -> Any:
    return matrix([[c for coordinate in element.list() for c in coordinate.list()] for element in elements])
