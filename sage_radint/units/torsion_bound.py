r"""
The torsion test by class numbers, for a curve whose Jacobian is too large to add in.

Torsion injects into the Jacobian modulo a good prime, so the order of a torsion divisor divides each class number.
Their gcd is small. If that multiple of the divisor is not principal modulo one of the primes, it is not torsion.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from itertools import islice
from math import gcd

from sage.all import seed

from sage_radint.fields.factored import Factored
from sage_radint.units.geometry.class_numbers import class_number
from sage_radint.units.geometry.divisors import Divisor
from sage_radint.units.lattice import Lattice
from sage_radint.units.pade.approximants import approximant
from sage_radint.units.torsion import TorsionObstruction, balanced, good_primes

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
        """Check the class numbers by sums over points, and the multiple by a Riemann-Roch space."""
        if any((prime - 1) % self.curve.m for prime in self.primes):
            return False
        if [class_number(divisor.model, by_points=True) for divisor in reductions] != list(self.orders):
            return False
        with seed(0):
            return not (gcd(*self.orders) * balanced(reductions[0])).dimension()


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
    places = curve.places_at_infinity
    least = places // gcd(places, divisor.degree)  # The least multiple that places at infinity bring to degree 0.
    branch_points = curve.Q.degree(curve.x) + (curve.degree % curve.m != 0)
    largest = int(RESULTANTS ** (1 / max((branch_points - 1) // 2, 2)))
    candidates = good_primes(lattice, r, divisor, range(curve.m + 1, largest + 1, curve.m))
    evidence: list[tuple[int, int, int]] = []
    for prime, root in islice(candidates, PRIMES):
        if (number := class_number(divisor.modulo(prime, root).model)) is None:
            continue
        evidence.append((prime, root, number))
        primes, roots, numbers = zip(*evidence, strict=True)
        multiple = least * gcd(*numbers)
        if len(evidence) > 1 and multiple * divisor.degree <= ZEROS:
            image = divisor.modulo(primes[0], roots[0])
            if approximant(image.model, [(locus, multiple * n) for locus, n in image.terms]) is None:
                return ClassNumberObstruction(curve, r, lattice.h, row, primes, roots, numbers)
    return None
