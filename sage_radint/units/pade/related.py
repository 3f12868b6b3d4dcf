r"""
Tier 1 for residues that are related over `\QQ`: approximants for the divisors of a lattice.

As for a family of poles, the order and the monomials are learned modulo a prime, and nothing here is a proof.
"""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from itertools import chain, combinations, islice

from sage_radint.fields.polynomials import Polynomial
from sage_radint.units.geometry.divisors import Locus
from sage_radint.units.geometry.model import Model
from sage_radint.units.geometry.orbits import Orbit, loci
from sage_radint.units.geometry.reductions import reductions
from sage_radint.units.lattice import Lattice
from sage_radint.units.matching import Logand
from sage_radint.units.pade.approximants import approximant
from sage_radint.units.pade.contact import logand
from sage_radint.units.pade.search import Cap

_MOST_SUBSETS = 60
_MOST_SPARE_ZEROS = 12


def approximant_logands(lattices: Iterable[Lattice], cap: Cap) -> Iterator[Logand]:
    r"""
    Yield the logands of those divisors in a basis of each lattice whose orders are within the cap.

    EXAMPLES::

        sage: from sage_radint.units.examples import differential
        sage: from sage_radint.units.lattice import lattices, poles
        sage: from sage_radint.units.pade.related import Cap, approximant_logands
        sage: curve, r = differential("1/(x*(x^2 + 1))", "x^2 + 1", 3)
        sage: list(approximant_logands(lattices(curve, poles(curve, r)), Cap(12, 40)))
        [(z - 1, (1, -1, 0))]
    """
    for lattice in lattices:
        model, places = _reduction(lattice)
        for row in lattice.basis:
            if u := _function(lattice, lattice.multiplicities(row), model, places, cap):
                yield lattice.h, u


def _function(
    lattice: Lattice, divisor: dict[Orbit, int], model: Model, places: dict[Orbit, Locus], cap: Cap
) -> tuple[Polynomial, ...] | None:
    """Find the order modulo a prime, and then the function."""
    primes, degree = list(lattice.curve.multiplicities), sum(orbit.degree * n for orbit, n in divisor.items())
    for order in cap.orders(model, sum(orbit.degree for orbit in divisor), degree):
        orders = {orbit: order * n for orbit, n in divisor.items()}
        for choice in model.branch_choices[: 1 if order > 2 and order * degree > 40 else None]:
            found = approximant(model, [(places[orbit], n) for orbit, n in orders.items()], choice)
            if found and (u := logand(lattice.curve, lattice.h, orders, {primes[k]: e for k, e in choice}, found)):
                return u
    return None


def special_logands(lattices: Iterable[Lattice]) -> Iterator[Logand]:
    r"""
    Yield functions that vanish on up to three orbits and have fewer other zeros than the genus.

    By Riemann-Roch such a function is an exception, so it is likely to be a logand. It can be far smaller than those
    of the lattice when `m` is composite, since the differential does not see the part of a divisor that is pulled back
    from a quotient of the curve.

    EXAMPLES::

        sage: from sage_radint.units.examples import differential
        sage: from sage_radint.units.lattice import lattices, poles
        sage: from sage_radint.units.pade.related import special_logands
        sage: curve, r = differential("(5*x^3 + 2)/((x^3 + 1)*(x^5 + x^2 + 1)*x)", "x^5 + x^2 + 1", 4)
        sage: next(special_logands(lattices(curve, poles(curve, r))))
        (z - 1, (1, -1, 0, 0))
    """
    for lattice in lattices:
        model, places = _reduction(lattice)
        least = [orbit for fibre in lattice.orbits for orbit in fibre if orbit.degree == min(k.degree for k in fibre)]
        seen = set()
        for subset in islice(chain.from_iterable(combinations(least, size) for size in (1, 2, 3)), _MOST_SUBSETS):
            for spare in range(min(lattice.curve.genus, _MOST_SPARE_ZEROS)):
                if found := approximant(model, [(places[orbit], 1) for orbit in subset], spare=spare):
                    break
            else:
                continue
            involves_ordinate = len({i for i, _ in found}) > 1
            if not involves_ordinate or (key := frozenset(found.items())) in seen:
                continue
            seen.add(key)
            if u := logand(lattice.curve, lattice.h, dict.fromkeys(subset, 1), {}, found, spare):
                yield lattice.h, u


def _reduction(lattice: Lattice) -> tuple[Model, dict[Orbit, Locus]]:
    """Return the twist modulo a prime, with the image of each orbit."""
    candidates = reductions(lattice.curve, lattice.h)
    while True:
        model, image = next(candidates)
        with suppress(ZeroDivisionError):
            places = [locus for fibre in lattice.orbits for locus in loci(fibre, model, image)]
            return model, dict(zip(chain(*lattice.orbits), places, strict=True))
