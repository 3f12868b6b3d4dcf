r"""
Tier 1 for residues that are related over `\QQ`: approximants for the divisors of a lattice.
"""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from itertools import chain, combinations, islice

from sage.all import ZZ

from sage_radint.control.clock import checkpoint
from sage_radint.fields.polynomials import Polynomial
from sage_radint.units.approximants import Branches, Coefficients, Model, approximant
from sage_radint.units.divisors import Divisor, Locus
from sage_radint.units.lattice import Lattice
from sage_radint.units.matching import Logand
from sage_radint.units.primes import simple_roots
from sage_radint.units.shapes import Cap

_MOST_SUBSETS = 60
_MOST_SPARE_ZEROS = 12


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
    for order in cap.orders(model, sum(locus.degree for locus, _ in divisor.terms), divisor.degree):
        for choice in model.branch_choices[: 1 if order > 2 and order * divisor.degree > 40 else None]:
            if approximant(image.model, [(locus, order * n) for locus, n in image.terms], choice):
                checkpoint(order * divisor.degree * model.q.base_ring().degree() > 40)
                found = approximant(model, [(locus, order * n) for locus, n in divisor.terms], choice)
                if found:
                    return _coordinates(model, found, choice)
    return None


def special_logands(lattices: Iterable[Lattice]) -> Iterator[Logand]:
    r"""
    Yield functions that vanish on one or two loci and have fewer other zeros than the genus.

    By Riemann-Roch such a function is an exception, so it is likely to be a logand. It can be far smaller than those
    of the lattice when `m` is composite, since the differential does not see the part of a divisor that is pulled back
    from a quotient of the curve.

    EXAMPLES::

        sage: from sage_radint.units.examples import differential
        sage: from sage_radint.units.lattice import lattices, poles
        sage: from sage_radint.units.related import special_logands
        sage: curve, r = differential("(5*x^3 + 2)/((x^3 + 1)*(x^5 + x^2 + 1)*x)", "x^5 + x^2 + 1", 4)
        sage: next(special_logands(lattices(curve, poles(curve, r))))
        (z - 1, (1, -1, 0, 0))
    """
    for lattice in lattices:
        twist = lattice.twist
        loci = [locus for fibre in lattice.fibres for locus in fibre if locus.degree == min(k.degree for k in fibre)]
        image = _modulo_large_prime(Divisor(twist.model, tuple((locus, 1) for locus in loci)))
        seen = set()
        subsets = chain.from_iterable(combinations(range(len(loci)), size) for size in (1, 2))
        for subset in islice(subsets, _MOST_SUBSETS):
            spare = _spare_zeros(image.model, [image.terms[k] for k in subset], twist.curve.genus)
            found = None if spare is None else approximant(twist.model, [(loci[k], 1) for k in subset], spare=spare)
            if found and (u := twist.logand(_coordinates(twist.model, found, ()))) not in seen:
                seen.add(u)
                yield twist.h, u


def _spare_zeros(model: Model, terms: list[tuple[Locus, int]], genus: int) -> int | None:
    """Return the number of other zeros of the least function that vanishes here, if it is special and involves `Y`."""
    for spare in range(min(genus, _MOST_SPARE_ZEROS)):
        if found := approximant(model, terms, spare=spare):
            return spare if len({i for i, _ in found}) > 1 else None
    return None


def _coordinates(model: Model, found: Coefficients, branches: Branches) -> list[Polynomial]:
    parts = ({j: c for (k, j), c in found.items() if k == i} for i in range(model.m))
    return [model.branch_factor(i, branches) * model.q.parent()(part) for i, part in enumerate(parts)]


def _modulo_large_prime(divisor: Divisor) -> Divisor:
    prime = ZZ(2) ** 30
    while True:
        checkpoint()
        prime = prime.next_prime()
        for root in simple_roots(divisor.model.q.base_ring(), int(prime)):
            with suppress(ZeroDivisionError):
                return divisor.modulo(int(prime), root)
