r"""
Tier 1 for residues that are related over `\QQ`: approximants for the divisors of a lattice.
"""

from collections.abc import Iterable, Iterator
from contextlib import suppress

from sage.all import ZZ

from sage_radint.control.clock import checkpoint
from sage_radint.fields.polynomials import Polynomial
from sage_radint.units.approximants import approximant
from sage_radint.units.divisors import Divisor
from sage_radint.units.lattice import Lattice
from sage_radint.units.matching import Logand
from sage_radint.units.primes import simple_roots
from sage_radint.units.shapes import Cap, branch_choices


def approximant_logands(lattices: Iterable[Lattice], cap: Cap) -> Iterator[Logand]:
    r"""
    Yield the logands of those divisors in a basis of each lattice whose orders are within the cap.

    EXAMPLES::

        sage: from sage_radint.units.examples import differential
        sage: from sage_radint.units.lattice import lattices, poles
        sage: from sage_radint.units.related import Cap, approximant_logands
        sage: curve, r = differential("1/(x*(x^2 + 1))", "x^2 + 1", 3)
        sage: list(approximant_logands(lattices(curve, poles(curve, r)), Cap(12, 40)))
        [(z - 1, (1, -1, 0))]
    """
    for lattice in lattices:
        for row in lattice.basis:
            if coordinates := _function(lattice.divisor(row), cap):
                yield lattice.twist.h, lattice.twist.logand(coordinates)


def _function(divisor: Divisor, cap: Cap) -> list[Polynomial] | None:
    """Find the order modulo a prime, and then the function."""
    model, image = divisor.model, _modulo_large_prime(divisor)
    choices = branch_choices(model)
    for order in cap.orders(model.m, sum(locus.degree for locus, _ in divisor.terms), divisor.degree):
        for choice in choices[: 1 if order > 2 and order * divisor.degree > 40 else None]:
            if approximant(image.model, [(locus, order * n) for locus, n in image.terms], choice):
                checkpoint(order * divisor.degree * model.q.base_ring().degree() > 40)
                found = approximant(model, [(locus, order * n) for locus, n in divisor.terms], choice)
                if found:
                    parts = ({j: c for (k, j), c in found.items() if k == i} for i in range(model.m))
                    return [model.branch_factor(i, choice) * model.q.parent()(part) for i, part in enumerate(parts)]
    return None


def _modulo_large_prime(divisor: Divisor) -> Divisor:
    prime = ZZ(2) ** 30
    while True:
        checkpoint()
        prime = prime.next_prime()
        for root in simple_roots(divisor.model.q.base_ring(), int(prime)):
            with suppress(ZeroDivisionError):
                return divisor.modulo(int(prime), root)
