r"""
Sums of conjugate logarithms on a curve, and the search for those that have given residues.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice
from typing import Any

from sage.all import QQ, ZZ, lcm, matrix, pari

from sage_radint.control import limits
from sage_radint.control.clock import checkpoint, step
from sage_radint.curves.basis import IntegralBasis
from sage_radint.curves.cartier import MovedByCartier, cartier_tests
from sage_radint.curves.divisors import Divisor, Divisors
from sage_radint.curves.points import Function, Poles, cleared, fractions_of, over_constants
from sage_radint.curves.torsion import NotTorsion, torsion_tests
from sage_radint.fields.polynomials import Polynomial
from sage_radint.fields.root_field import RootField
from sage_radint.units.hidden import FIRST_PRIMES, MORE_PRIMES

#: These orders are tried before the torsion test, which takes seconds, if the logand would have at most so many zeros.
SMALL_ORDERS, FEW_ZEROS = (2, 3, 4, 6), 36


@dataclass(frozen=True, eq=False)
class SumOverRoots:
    r"""
    The sum of ``coefficient * log(argument)`` over the roots `z` of the monic irreducible ``polynomial``.

    The argument is a polynomial in `z` over the curve's field, and the other two are over `K`.

    EXAMPLES::

        sage: from sage_radint.curves.logarithms import SumOverRoots
        sage: K.<x> = FunctionField(QQ); R.<Y> = K[]; F.<y> = K.extension(Y^5 + Y - x); z = polygen(QQ, "z")
        sage: SumOverRoots(z^2 + 1, -z/2, F["z"]([y, -1])).derivative() == y.derivative()/(y^2 + 1)
        True
    """

    polynomial: Polynomial
    coefficient: Polynomial
    argument: Polynomial

    def derivative(self) -> Function:
        """Return the derivative."""
        slopes = _slopes(self.polynomial, self.argument)
        return sum(c * slope for c, slope in zip(self.coefficient.padded_list(len(slopes)), slopes, strict=True))


def _slopes(h: Polynomial, u: Polynomial) -> list[Function]:
    """Return the derivatives of the sums of `z^k \\log u` over the roots of ``h``, for each `k` below its degree."""
    field, constants = u.base_ring(), RootField(h)
    line, y, n = field.base_field(), field.gen(), field.degree()
    # Euclid's algorithm over the function field is slow, so u is inverted by a matrix of polynomials over K(z).
    rows = [fractions_of(g) for c in u.list() for g in (*(c * y**i for i in range(n)), c.derivative())]
    numerators = cleared(matrix(rows))[0].apply_map(constants.image)
    both = sum(constants.root**k * numerators[k * (n + 1) : (k + 1) * (n + 1)] for k in range(u.degree() + 1))
    checkpoint(heavy=True)
    multiplication, above = both[:n], both[n]
    characteristic, quotient = multiplication.charpoly("z"), 0 * above
    for c in reversed(characteristic.list()[1:]):
        quotient = quotient * multiplication - c * above
    below = constants.norm(characteristic[0])
    quotient *= constants.image(below) // characteristic[0]
    traces = [[constants.trace(constants.root**k * c) for c in quotient] for k in range(h.degree())]
    return [field([line(c) / line(below) for c in row]) for row in traces]


def logarithmic_part(basis: IntegralBasis, f: Function) -> tuple[list[SumOverRoots], Function, Any]:
    r"""
    Return logarithms, and what they leave of `f\,dx`, whose poles are simple.

    That is holomorphic, or else it comes with the proof that it is not elementary.

    EXAMPLES::

        sage: from sage_radint.curves.logarithms import IntegralBasis, logarithmic_part
        sage: K.<x> = FunctionField(QQ); R.<Y> = K[]; F.<y> = K.extension(Y^3 + x*Y + x^4 + 2)
        sage: (found,), rest, proof = logarithmic_part(IntegralBasis(F), (3 + 3*y.derivative())/(x + y))
        sage: found.coefficient, found.argument, rest, proof
        (3, y + x, 0, None)
    """
    step("finding residues")
    poles = Poles(f)
    if poles.are_absent:
        return [], f, None
    if proof := _cartier(basis, f, poles, FIRST_PRIMES):
        return [], f, proof
    step("looking for logands of single residues")
    sums = list(_single_residues(basis, f, poles))
    if sums:
        f -= sum(total.derivative() for total in sums)
        poles = Poles(f)
    if poles.are_absent:
        return sums, f, None
    if proof := _cartier(basis, f, poles, MORE_PRIMES):
        return sums, f, proof
    related = _related_residues(basis, f, poles)
    if isinstance(related, NotTorsion):
        return sums, f, related
    return sums + related, f - sum(total.derivative() for total in related), None


def _cartier(basis: IntegralBasis, f: Function, poles: Poles, count: int) -> MovedByCartier | None:
    step("applying the Cartier operator")
    return next(filter(None, islice(cartier_tests(f, poles), count)), None) if basis.genus else None


def _minimal_polynomials(polynomials: list[Polynomial]) -> list[Polynomial]:
    """Return the primes other than `z` in the polynomials, by increasing degree and then by decreasing size."""
    primes = {p.monic() for f in polynomials for p, _ in f.factor() if p[0]}
    return sorted(primes, key=lambda p: (p.degree(), -abs(p[0].norm()), p.list()))


def _field_of(h: Polynomial) -> RootField:
    """Return the field of a root of ``h``, with a small generator."""
    limits.CONSTANT_DEGREE.check(h.degree() * h.base_ring().degree())
    if h.degree() == 1:
        return RootField(h.parent().gen())
    checkpoint(heavy=True)
    return RootField(h.parent()(pari(h).polredbest()) if h.base_ring() is QQ else h)


def _single_residues(basis: IntegralBasis, f: Function, poles: Poles) -> Iterator[SumOverRoots]:
    """Yield a logarithm for each value of the residue whose affine places are the zeros of a low function."""
    affine = [r for point, r in poles.residue_polynomials.items() if not point.at_infinity]
    taken: set[Polynomial] = set()
    for h in _minimal_polynomials(affine):
        if h in taken:
            continue
        divisors = Divisors(basis, f, poles, _field_of(h))
        constants, z = divisors.constants, divisors.orbits[0].factor.parent().gen()
        residue = constants.image(h).roots(multiplicities=False)[0]
        zeros, cleared_values = {}, set()
        for orbit in divisors.orbits:
            for e in () if orbit.point.at_infinity else divisors.local[orbit.point].index.divisors():
                if orbit.factor == z - residue / e:
                    zeros[orbit] = 1 / e
                    cleared_values.add(h(e * h.parent().gen()).monic())
        if not cleared_values & taken and (u := divisors.function_with_zeros(zeros)):
            taken |= cleared_values
            yield SumOverRoots(constants.h, constants.lift(residue), u)


def _related_residues(basis: IntegralBasis, f: Function, poles: Poles) -> list[SumOverRoots] | NotTorsion:
    r"""
    Return logarithms with all the residues, or the proof that there are none.

    Project the divisor of one residue `c` orthogonally on those that must be torsion. The projection `E_c` is defined
    over `K(c)`, and the residues are the sum of the `c E_c`. So the lattices over these fields are enough.
    """
    logands: list[tuple[Polynomial, Polynomial]] = []
    columns = basis.holomorphic()
    fields = {field.h: field for field in map(_field_of, _minimal_polynomials([*poles.residue_polynomials.values()]))}
    for h, constants in fields.items():
        divisors = Divisors(basis, f, poles, constants)
        for divisor in divisors.lattice():
            u = _logand(divisors, divisor)
            if isinstance(u, NotTorsion):
                return u
            logands.append((h, u))
            columns += _slopes(h, u)
            if solution := _combination(f, columns):
                weights = iter(solution[len(basis.holomorphic()) :])
                sums = [SumOverRoots(h, h.parent()(list(islice(weights, h.degree()))), u) for h, u in logands]
                return [total for total in sums if total.coefficient]
    raise AssertionError("the logands of the lattices have all the residues")


def _logand(divisors: Divisors, divisor: Divisor) -> Polynomial | NotTorsion:
    """Return a function whose divisor is the least possible multiple of this one, or the proof that there is none."""
    step("computing a Riemann-Roch space")
    zeros = sum(n * orbit.degree for orbit, n in divisor.items() if n > 0)
    if u := _least_function(divisors, divisor, [1, *(n for n in SMALL_ORDERS if n * zeros <= FEW_ZEROS)]):
        return u
    step("testing for torsion")
    for outcome in torsion_tests(divisors, divisor):
        if isinstance(outcome, NotTorsion):
            return outcome
        if u := _least_function(divisors, divisor, [outcome]):
            return u
    raise AssertionError("the torsion tests end with a proof")


def _least_function(divisors: Divisors, divisor: Divisor, orders: list[int]) -> Polynomial | None:
    """Return a function for one of these multiples of the divisor, or for a fraction, as ramified places allow."""
    index = ZZ(lcm([local.index for local in divisors.local.values()]))
    for multiple in sorted({order / e for order in orders for e in index.divisors()}):
        if u := divisors.function_with({orbit: n * multiple for orbit, n in divisor.items()}):
            return u
    return None


def _combination(f: Function, functions: list[Function]) -> list[Any]:
    """Return the constants by which the functions add up to the nonzero ``f``, or an empty list."""
    rows = over_constants([*functions, f])
    return list(rows[:-1].solve_left(rows[-1])) if len(functions) not in rows.pivot_rows() else []
