r"""
Divisors made of the poles of a differential, over a number field `L`, and their Riemann-Roch spaces.

No place is ever constructed. The places over a point are told apart only by their reduced residues, and a function has
a given order at some of them if its product with a function that vanishes at the others has that order at all.
"""

from dataclasses import dataclass
from functools import cached_property
from math import ceil, floor
from typing import Any, TypeAlias

from sage.all import QQ, ZZ, block_matrix, matrix, prod, vector

from sage_radint.control import limits
from sage_radint.control.clock import checkpoint
from sage_radint.curves.basis import IntegralBasis, LocalBasis
from sage_radint.curves.points import Function, Point, Poles, cleared
from sage_radint.fields.polynomials import Polynomial, rational_gcd
from sage_radint.fields.root_field import RootField


@dataclass(frozen=True)
class Orbit:
    r"""
    The sum of `e_P P` over the places above ``point`` whose reduced residues are roots of ``factor``, a prime over `L`.
    """

    point: Point
    factor: Polynomial
    degree: int


#: A rational multiple of each orbit. An orbit that is left out has the multiple 0.
Divisor: TypeAlias = dict[Orbit, Any]


def orbits_of(poles: Poles, constants: RootField) -> list[Orbit]:
    r"""
    Return all the orbits over the points that have a pole above them.

    EXAMPLES::

        sage: from sage_radint.curves.divisors import Poles, RootField, orbits_of
        sage: K.<x> = FunctionField(QQ); R.<Y> = K[]; F.<y> = K.extension(Y^5 + Y - x)
        sage: orbits = orbits_of(Poles(y.derivative()/y), RootField(polygen(QQ)))
        sage: sorted((orbit.degree, orbit.point.parameter, orbit.factor) for orbit in orbits)
        [(1, x, z - 1), (4, x, z), (5, 1/x, z + 1/5)]
    """
    checkpoint(heavy=True)
    orbits = []
    for point, polynomial in poles.residue_polynomials.items():
        for over_base, multiplicity in polynomial.factor():
            factors = [factor.monic() for factor, _ in constants.image(over_base).factor()]
            orbits += [Orbit(point, factor, multiplicity * factor.degree()) for factor in factors]
    return orbits


def mean_residues(orbits: list[Orbit]) -> Any:
    r"""
    Return the matrix with a column for each orbit: the coordinates over `\QQ` of the mean of its reduced residues.

    If the differential is elementary, the divisors in its row space are torsion. For the mean is `\QQ`-linear in the
    residue, and each such map sends the residues of `\sum c_i\,du_i/u_i` to a combination of the divisors of the `u_i`.

    EXAMPLES::

        sage: from sage_radint.curves.divisors import Poles, RootField, mean_residues, orbits_of
        sage: K.<x> = FunctionField(QQ); R.<Y> = K[]; F.<y> = K.extension(Y^5 + Y - x)
        sage: sorted(mean_residues(orbits_of(Poles(y.derivative()/y), RootField(polygen(QQ))))[0])
        [-1/5, 0, 1]
    """
    means = [-orbit.factor[orbit.factor.degree() - 1] / orbit.factor.degree() for orbit in orbits]
    return matrix(QQ, [mean.list() for mean in means]).transpose()


class Divisors:
    r"""
    The divisors on the ``orbits`` of `f\,dx`, which has these ``poles``, over the field of ``constants``.

    A function over `L` is returned as a polynomial over the curve's field, whose variable stands for the root.

    EXAMPLES::

        sage: from sage_radint.curves.divisors import Divisors, IntegralBasis, Poles, RootField
        sage: K.<x> = FunctionField(QQ); R.<Y> = K[]; F.<y> = K.extension(Y^5 + Y - x); f = y.derivative()/y
        sage: divisors = Divisors(IntegralBasis(F), f, Poles(f), RootField(polygen(QQ, "z")))
        sage: divisor, = divisors.lattice(); divisors.function_with({o: n/5 for o, n in divisor.items()})
        y
    """

    def __init__(self, basis: IntegralBasis, f: Function, poles: Poles, constants: RootField) -> None:
        self.basis, self.f, self.poles, self.constants = basis, f, poles, constants
        self.orbits = orbits_of(poles, constants)
        self.local = {point: LocalBasis(basis, point) for point in poles.residue_polynomials}
        self._ring = constants.image(poles.denominator).parent()

    def lattice(self) -> list[Divisor]:
        """Return a reduced basis of the integral divisors that must be torsion if the differential is elementary."""
        rows = mean_residues(self.orbits).row_space().basis_matrix()
        reduced = matrix(ZZ, rows * rows.denominator()).saturation().LLL(algorithm="pari")
        return [dict(zip(self.orbits, row, strict=True)) for row in reduced]

    def function_with(self, divisor: Divisor) -> Polynomial | None:
        """Return a function with this divisor, which has degree 0 on each component, or ``None`` if there is none."""
        factor, space = self._space(divisor, 0)
        # The norm of a combination has degree at most n in each weight, so it cannot vanish at all of these.
        for t in range(len(space) * len(self.basis.degrees)):
            combination = sum(t**k * u for k, u in enumerate(space))
            if self._norm(combination):
                return self._function(factor, combination)
        return None

    def function_with_zeros(self, zeros: Divisor) -> Polynomial | None:
        """Return a function with just these affine zeros and no affine pole, if it is among the lowest with them."""
        degree = sum(order * orbit.degree for orbit, order in zeros.items())
        growth = ceil((degree + self.basis.genus) / QQ(len(self.basis.degrees)))
        factor, space = self._space(zeros, growth)
        rest = degree - len(self.basis.degrees) * factor.numerator().degree()
        return next((self._function(factor, u) for u in space if self._norm(u).degree() == rest), None)

    def _space(self, divisor: Divisor, growth: int) -> tuple[Any, list[Any]]:
        r"""
        Return a rational function `r` and the coordinates of integral functions `u`, from the lowest one up.

        The `r u` are a basis of the functions that vanish on ``divisor``, less ``growth`` times the poles of `x`.
        """
        factor = self.basis.line.one()
        left: Divisor = {}
        for point in self.local:
            orders = {orbit: divisor.get(orbit, 0) for orbit in self.orbits if orbit.point == point}
            whole = floor(min(orders.values()))
            left |= {orbit: order - whole for orbit, order in orders.items() if order > whole}
            growth -= whole * point.prime.degree()
            factor *= 1 if point.at_infinity else point.parameter**whole
        degrees = self.basis.degrees
        monomials = [(i, k - d) for k in range(growth, -1, -1) for i, d in reversed(list(enumerate(degrees))) if k >= d]
        if not monomials:
            return factor, []
        limits.UNKNOWNS.check(len(monomials))
        conditions = matrix(self.constants.field, len(monomials), 0)
        for orbit, order in left.items():
            local = [(i, growth - j - degrees[i]) for i, j in monomials] if orbit.point.at_infinity else monomials
            conditions = conditions.augment(self._conditions(orbit, QQ(order), local))
        space = []
        for row in reversed(_kernel(conditions)):
            u = vector(self._ring, len(degrees))
            for (i, j), c in zip(monomials, row, strict=True):
                u[i] += c * self._ring.gen() ** j
            space.append(u)
        return factor, space

    def _conditions(self, orbit: Orbit, order: Any, monomials: list[tuple[int, int]]) -> Any:
        """Return a row for each local monomial. The combinations that vanish have this order on the orbit."""
        checkpoint()
        local, depth = self.local[orbit.point], ceil(order)
        prime = self.constants.image(orbit.point.prime)
        tests = self._vanishing_elsewhere(orbit, depth)
        if order < depth:
            residue = self._image(local.residue)
            deep_enough = [residue - e for e in local.exponents if e >= order - depth + 1]
            tests = block_matrix([[tests * prime, tests * prod(deep_enough, residue.parent().one())]])
        modulus = prime**depth
        rows = [[entry.shift(j) % modulus for entry in tests[i]] for i, j in monomials]
        size = modulus.degree()
        return matrix(self.constants.field, [[c for entry in row for c in entry.padded_list(size)] for row in rows])

    def _vanishing_elsewhere(self, orbit: Orbit, depth: int) -> Any:
        """Return the matrix of a unit on the orbit that is 0 at the other places, modulo the prime to this power."""
        point, local = orbit.point, self.local[orbit.point]
        prime = self.constants.image(point.prime)
        table = [self._image(product) for product in local.table(depth)] if point.at_infinity else self._table
        one = self._image(local.coordinates(self.basis.field.one(), depth))
        value = local.coordinates(self.f * self.basis.field.base_field()(point.scale))
        residue = _multiplication(self._image(value), table)
        others = [other.factor for other in self.orbits if other.point == point and other != orbit]
        simple = 0 * one
        for c in reversed(prod(others, orbit.factor.parent().one()).list()):
            simple = _modulo(simple * residue + c * one, prime)
        power, multiplier = one, _multiplication(simple, table)
        for _ in range(depth * local.index):
            checkpoint()
            power = _modulo(power * multiplier, prime**depth)
        return _modulo(_multiplication(power, table), prime**depth)

    def _image(self, polynomials: Any) -> Any:
        return polynomials.apply_map(self.constants.image, self._ring)

    def _norm(self, u: Any) -> Polynomial:
        checkpoint()
        return _multiplication(u, self._table).charpoly("z")[0]

    @cached_property
    def _table(self) -> list[Any]:
        return [self._image(cleared(product)[0]) for product in self.basis.table]

    def _function(self, factor: Any, u: Any) -> Polynomial:
        h, ring = self.constants.h, self.basis.line.ring()
        lifts = [[self.constants.lift(c) for c in coordinate] for coordinate in u]
        parts = [vector([ring([c[k] for c in coordinate]) for coordinate in lifts]) for k in range(h.degree())]
        scale = factor / rational_gcd([a for coordinate in lifts for c in coordinate for b in c for a in b.list()])
        functions = [self.basis.element(scale * part) for part in parts]
        lead = next(filter(None, functions)).element().leading_coefficient().numerator().leading_coefficient()
        return self.basis.field[h.variable_name()](functions) * (-1 if lead.list()[0] < 0 else 1)


def _kernel(conditions: Any) -> list[list[Any]]:
    """Return the left kernel of a matrix over a number field in echelon form. Sage is far faster over the rationals."""
    field, d = conditions.base_ring(), conditions.base_ring().degree()
    rows = [[a for c in field.gen() ** k * row for a in c.list()] for row in conditions for k in range(d)]
    kernel = matrix(QQ, len(rows), d * conditions.ncols(), rows).left_kernel_matrix().echelon_form()
    return [[field(row.list()[j : j + d]) for j in range(0, len(row), d)] for row in kernel.rows()[::d]]


def _multiplication(coordinates: Any, table: list[Any]) -> Any:
    return sum(c * product for c, product in zip(coordinates, table, strict=True))


def _modulo(polynomials: Any, modulus: Polynomial) -> Any:
    return polynomials.apply_map(lambda c: c % modulus, modulus.parent())
