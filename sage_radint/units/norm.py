r"""
Tier 2: the bounded norm ansatz.

A logand is a function `u = \sum u_{ij} x^j w_i` whose norm is a constant times a product of allowed primes: those
under the poles, and those of the radicand. For each product of small degree this is a polynomial system with
finitely many solutions. It needs no divisor, but it is slow, and a failure proves nothing.
"""

from collections.abc import Iterable, Iterator
from itertools import islice
from math import gcd

from sage.all import PolynomialRing, matrix, seed

from sage_radint.control.clock import checkpoint
from sage_radint.fields.polynomials import Polynomial
from sage_radint.units.geometry.twists import Twist
from sage_radint.units.lattice import Lattice
from sage_radint.units.matching import Logand

#: The bound on Bezout's number of one polynomial system, `m` to the number of its unknowns.
MOST_SOLUTIONS = 256

#: The most norms that are tried on one twist.
MOST_NORMS = 120


def norm_logands(lattices: Iterable[Lattice]) -> Iterator[Logand]:
    r"""
    Yield the functions of small degree whose norms are products of allowed primes, the smallest first on each twist.

    EXAMPLES::

        sage: from sage_radint.units.examples import differential
        sage: from sage_radint.units.lattice import lattices, poles
        sage: from sage_radint.units.norm import norm_logands
        sage: curve, r = differential("x/(x^4 + 1)", "x^4 + 1", 2)
        sage: h, (a, b) = next(norm_logands(lattices(curve, poles(curve, r))))
        sage: a^2 - b^2*curve.q
        -1
    """
    pending = [(lattice.twist, islice(_norms(lattice), MOST_NORMS)) for lattice in lattices]
    systems = [(zeros, twist, norm) for twist, norms in pending for zeros, norm in norms]
    for zeros, twist, norm in sorted(systems, key=lambda system: system[0]):
        for coordinates in _with_norm(twist, zeros, norm):
            yield twist.h, twist.logand(coordinates)


def _monomials(twist: Twist, zeros: int) -> list[tuple[int, int]]:
    model = twist.model
    return [(i, j) for i in range(model.m) for j in range((zeros - model.weights[i]) // model.m + 1)]


def _norms(lattice: Lattice) -> Iterator[tuple[int, Polynomial]]:
    """Yield a number of zeros, with a norm that a function with so many poles at infinity may have."""
    twist, m = lattice.twist, lattice.twist.model.m
    affine = [fibre[0].abscissa for fibre in lattice.fibres if not fibre[0].at_infinity]
    at_infinity = len(affine) < len(lattice.fibres)
    branches = [p.monic() for p, _ in twist.model.primes]
    zeros = step = gcd(m, twist.curve.degree)
    while m ** (len(monomials := _monomials(twist, zeros)) - 1) <= MOST_SOLUTIONS:
        if any(gcd(i, m) == 1 for i, _ in monomials):
            primes = [(p, zeros) for p in affine] + [(p, m - 1) for p in branches]
            for degree in range(0 if at_infinity else zeros, zeros + 1):
                yield from ((zeros, norm) for norm in _products(twist.ring.one(), primes, degree))
        zeros += step


def _products(start: Polynomial, primes: list[tuple[Polynomial, int]], degree: int) -> Iterator[Polynomial]:
    """Yield the multiples of ``start`` by products of this degree, in which each prime has at most its exponent."""
    if degree == 0:
        yield start
        return
    for k, (p, most) in enumerate(primes):
        for e in range(min(most, degree // p.degree()), 0, -1):
            yield from _products(start * p**e, primes[k + 1 :], degree - e * p.degree())


def _with_norm(twist: Twist, zeros: int, norm: Polynomial) -> Iterator[list[Polynomial]]:
    """Yield the functions with at most so many zeros, not all in whole fibres, whose norm is a multiple of this."""
    m, monomials = twist.model.m, _monomials(twist, zeros)
    unknowns = PolynomialRing(twist.field, len(monomials), "u")
    ring = unknowns["x"]
    for lead in (k for k, (i, _) in enumerate(monomials) if i):
        checkpoint(heavy=True)
        # The last coefficient that is not zero is 1.
        values = [*unknowns.gens()[:lead], unknowns.one()]
        u = [ring({j: c for (k, j), c in zip(monomials, values, strict=False) if k == i}) for i in range(m)]
        found = _norm(twist, u)
        equations = (found - ring(norm) * found[norm.degree()]).coefficients()
        ideal = unknowns.ideal([*equations, *unknowns.gens()[lead:]])
        with seed(0):
            points = [] if ideal.dimension() < 0 else ideal.variety()
        for point in points:
            solution = [point[unknown] for unknown in unknowns.gens()]
            yield [twist.ring([c(*solution) for c in f.list()]) for f in u]


def _norm(twist: Twist, u: list[Polynomial]) -> Polynomial:
    """Return the determinant of the multiplication by the function with these coordinates."""
    curve, m, ring = twist.curve, len(u), u[0].parent()

    def entry(row: int, k: int) -> Polynomial:
        i = (row - k) % m
        return u[i] * ring(twist.image(curve.basis_product(i, k)) * twist.z ** ((i + k) // m))

    return matrix(ring, m, m, entry).determinant(algorithm="df")
