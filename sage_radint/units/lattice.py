r"""
The divisors that must be torsion if a differential is elementary.

For any `\QQ`-linear map `\phi` from the constants to `\QQ`, the sum of `\phi(\operatorname{res}_P) P` is torsion. The
divisor of a single residue need not be, when residues are related over `\QQ` or `m` is composite. On a twisted curve
we take for `\phi` the coordinates of the mean of the conjugates over `K'`, which gives all such divisors that are
defined over `K'`. Whole fibres of `x` do not matter. A reduced basis of this lattice has small logands, and the
projection `E_c` of the divisor of the residue `c` is a rational combination of it.
"""

from collections.abc import Iterator
from functools import cached_property
from itertools import chain
from typing import Any

from sage.all import QQ, ZZ, matrix

from sage_radint.fields.curve import Curve
from sage_radint.fields.extension import Extension
from sage_radint.fields.factored import Factored
from sage_radint.fields.polynomials import Polynomial, coefficient_list, polynomial_at
from sage_radint.units.geometry.divisors import Divisor, Locus
from sage_radint.units.geometry.orbits import Orbit, loci
from sage_radint.units.geometry.twists import Twist
from sage_radint.units.residues import Pole, poles


class Lattice:
    r"""
    The divisors of the residues at the given poles that are defined on the twist by a root of ``h``.

    ``orbits`` holds the orbits over each factor of each pole.

    EXAMPLES:

    The residues at the first two poles are independent, so the lattice has rank 2, and their sum is at the third::

        sage: from sage_radint.units.examples import differential
        sage: from sage_radint.units.lattice import lattices, poles
        sage: q = "x^3 - x + 1"
        sage: curve, r = differential(f"(a/(x - 1) + b/(x + 1) + (a + b)/x)/({q})", q, 2, ["a", "b"])
        sage: lattice, = lattices(curve, poles(curve, r))
        sage: lattice.span.dimensions()
        (2, 3)

    Here the pole has two factors on its own twist::

        sage: curve, r = differential("1/((x^2 - a)*(x + 1))", "x + 1", 2, ["a"])
        sage: sorted([orbit.degree for orbit in fibre] for fibre in next(lattices(curve, poles(curve, r))).orbits)
        [[1, 1], [2]]
    """

    def __init__(self, curve: Curve, h: Polynomial, poles: list[Pole]) -> None:
        self.curve, self.h, self.poles = curve, h, poles
        split = {own: list(self._equations(own)) for own in dict.fromkeys(pole.h for pole in poles)}
        self.orbits = [[Orbit(pole, f, g) for g in found] for pole in poles for f, found in split[pole.h]]

    def _equations(self, own: Polynomial) -> Iterator[tuple[Polynomial, list[Polynomial]]]:
        """Yield each factor `f` over `K'` of a pole's ``own`` polynomial `h'`, with the factors of `f(z/t^m)`."""
        x, z, m = self.curve.x, self.curve.space.z, self.curve.m
        for f in self._factors(polynomial_at(own, z, x)):
            terms = (c * z**k * x ** (m * (f.degree(x) - k)) for k, c in enumerate(coefficient_list(f, x)))
            yield f, self._factors(sum(terms))

    def _factors(self, f: Polynomial) -> list[Polynomial]:
        space = self.curve.space
        if any(g.degree(a) > 0 for g in (f, self.h) for a in space.parameters):
            field = Extension(space, self.curve.x, self.h)
            return field.factors(field.reduced(f))
        return self.twist.factors(f)

    @cached_property
    def twist(self) -> Twist:
        """The twist over a number field, if `h` is free of parameters."""
        return Twist(self.curve, self.h)

    @cached_property
    def fibres(self) -> list[list[Locus]]:
        """The orbits as loci on the twist over a number field, if there are no parameters."""
        return [loci(fibre, self.twist.model, self.twist.image) for fibre in self.orbits]

    @cached_property
    def span(self) -> Any:
        """A matrix whose rows span the multiplicities, less that of the first orbit in each fibre."""
        means = [orbit.mean - first.mean for first, *others in self.orbits for orbit in others]
        entries: dict[Any, dict[int, Any]] = {}
        for column, mean in enumerate(Factored.common_factor(means)[1]):
            for exponents, c in mean.iterator_exp_coeff(False):
                for k, coordinate in enumerate(c.list()):
                    entries.setdefault((exponents, k), {})[column] = coordinate
        rows = matrix(QQ, [[row.get(j, 0) for j in range(len(means))] for row in entries.values()]).echelon_form()
        rows = rows[: rows.rank()]
        return matrix(ZZ, rows * rows.denominator())

    def multiplicities(self, row: Any) -> dict[Orbit, int]:
        r"""
        Return the least effective divisor with these differences of multiplicities within each fibre.

        EXAMPLES::

            sage: from sage_radint.units.examples import differential
            sage: from sage_radint.units.lattice import lattices, poles
            sage: curve, r = differential("1/(x*(x^2 + a^3))", "x^2 + a^3", 3, ["a"])
            sage: found = next(lattices(curve, poles(curve, r))).multiplicities([-2])
            sage: [(orbit.equation, n) for orbit, n in found.items()]
            [(x - 1, 2)]
        """
        entries = iter(row)
        terms: dict[Orbit, int] = {}
        for fibre in self.orbits:
            orders = [0, *(int(next(entries)) for _ in fibre[1:])]
            terms |= {orbit: n - min(orders) for orbit, n in zip(fibre, orders, strict=True) if n > min(orders)}
        return terms

    def divisor(self, row: Any) -> Divisor:
        r"""
        Return the divisor with these :meth:`multiplicities` on the twist over a number field.

        EXAMPLES::

            sage: from sage_radint.units.examples import differential
            sage: from sage_radint.units.lattice import lattices, poles
            sage: curve, r = differential("1/(x*(x^2 + 1))", "x^2 + 1", 3)
            sage: next(lattices(curve, poles(curve, r))).divisor([-2])
            2*(x = 0, Y - 1 = 0)
        """
        places = dict(zip(chain(*self.orbits), chain(*self.fibres), strict=True))
        return Divisor(self.twist.model, tuple((places[orbit], n) for orbit, n in self.multiplicities(row).items()))

    @cached_property
    def basis(self) -> list[tuple[int, ...]]:
        """Rows for :meth:`multiplicities` that generate the lattice, of small degree and in increasing order of it."""
        rows = self.span.saturation().LLL(algorithm="pari").rows()  # The default loads one more library.

        def degree(row: Any) -> int:
            return sum(orbit.degree * n for orbit, n in self.multiplicities(row).items())

        rows = [min(row, -row, key=degree) for row in rows]
        improved = len(rows) <= 12
        while improved:  # The degree is not the norm that LLL shortens.
            improved = False
            for i, row in enumerate(rows):
                others = [other for k, other in enumerate(rows) if k != i]
                nearby = [v for other in others for v in (row + other, row - other, other - row, -row - other)]
                rows[i] = min([row, *nearby], key=degree)
                improved |= rows[i] is not row
        return [tuple(map(int, row)) for row in sorted(rows, key=degree)]


def lattices(curve: Curve, poles: list[Pole]) -> Iterator[Lattice]:
    r"""
    Yield the lattice on the twist of each pole. The largest fields come first, as they often serve for all.

    EXAMPLES::

        sage: from sage_radint.units.examples import differential
        sage: from sage_radint.units.lattice import lattices, poles
        sage: curve, r = differential("1/(x*(x - 1)*(x + 1))", "x + 1", 2)
        sage: sorted(lattice.twist.z for lattice in lattices(curve, poles(curve, r)))
        [1, 2]
    """
    for h in sorted(dict.fromkeys(pole.h for pole in poles), key=lambda h: -h.degree(curve.space.z)):
        yield Lattice(curve, h, poles)


def residue_divisors(curve: Curve, r: Factored) -> list[Divisor]:
    r"""
    Return divisors on twists of the curve that are all torsion just when logarithms have the residues of `r y\,dx`.

    EXAMPLES:

    The residues at these two poles are 1 and 2 times one number, so only this sum of places has to be torsion::

        sage: from sage_radint.units.examples import differential
        sage: from sage_radint.units.lattice import residue_divisors
        sage: curve, r = differential("(x^2 + 3*x - 2)/(x*(x - 1)*(x^3 + 2*x + 1))", "x^3 + 2*x + 1", 2)
        sage: divisor, = residue_divisors(curve, r)
        sage: sorted((locus.abscissa, n) for locus, n in divisor.terms)
        [(x - 1, 1), (x, 2)]
    """
    if curve.space.parameters or curve.m < 2:
        raise ValueError("divisors are made for a radical whose constants are numbers")
    return [lattice.divisor(row) for lattice in lattices(curve, poles(curve, r)) for row in lattice.basis]
