r"""
The divisors that must be torsion if a differential is elementary, for constants without parameters.

For any `\QQ`-linear map `\phi` from the constants to `\QQ`, the sum of `\phi(\operatorname{res}_P) P` is torsion. The
divisor of a single residue need not be, when residues are related over `\QQ` or `m` is composite. On a twisted curve
we take for `\phi` the coordinates of the mean of the conjugates over `K'`, which gives all such divisors that are
defined over `K'`. Whole fibres of `x` do not matter. A reduced basis of this lattice has small logands, and the
projection `E_c` of the divisor of the residue `c` is a rational combination of it.
"""

from collections.abc import Iterator
from functools import cached_property
from typing import Any

from sage.all import QQ, ZZ, matrix

from sage_radint.control.clock import checkpoint
from sage_radint.fields.curve import Curve
from sage_radint.fields.factored import Factored
from sage_radint.fields.polynomials import Polynomial
from sage_radint.units.divisors import Divisor, Locus
from sage_radint.units.residues import Pole, poles
from sage_radint.units.twists import Twist


class Lattice:
    r"""
    The divisors of the residues at the given poles that are defined on one twist.

    ``fibres`` holds the loci over each factor of each pole, and ``means`` the mean residue of each locus.

    EXAMPLES::

        sage: from sage_radint.units.examples import differential
        sage: from sage_radint.units.lattice import lattices, poles
        sage: curve, r = differential("1/(x*(x^2 + 1))", "x^2 + 1", 3)
        sage: lattice, = lattices(curve, poles(curve, r))
        sage: lattice.fibres, lattice.means
        ([[(x = 0, Y - 1 = 0), (x = 0, Y^2 + Y + 1 = 0)]], [[1, -1/2]])
    """

    def __init__(self, twist: Twist, poles: list[Pole]) -> None:
        self.twist, self.poles = twist, poles
        self.fibres: list[list[Locus]] = []
        self.means: list[list[Any]] = []
        factors = {h: self._factors(h) for h in dict.fromkeys(pole.h for pole in poles)}
        for pole in poles:
            for factor, equations in factors[pole.h]:
                self._add_fibre(pole, factor, equations)

    def _factors(self, h: Polynomial) -> list[tuple[Polynomial, list[Polynomial]]]:
        """Return the factors of `h` over `K'`, each with those of the polynomial of the `(z/root)^{1/m}`."""
        twist, m = self.twist, self.twist.curve.m
        checkpoint(twist.field.degree() * m * h.degree(twist.curve.space.z) > 32)
        found = []
        for factor, _ in twist.univariate(h).factor():
            whole = twist.ring({m * (factor.degree() - k): c * twist.z**k for k, c in enumerate(factor.list())})
            found.append((factor, [g.monic() for g, _ in whole.factor()]))
        return found

    def _add_fibre(self, pole: Pole, factor: Polynomial, equations: list[Polynomial]) -> None:
        twist = self.twist
        prime, z = twist.univariate(pole.field.prime), twist.univariate(pole.z[0])
        value = twist.ring.zero()
        for c in reversed(factor.list()):
            value = (value * z + c) % prime
        abscissa = prime.gcd(value).monic()
        slope = twist.univariate(pole.field.ratio(*reversed(pole.ordinate))[0]) % abscissa
        chart = twist.model.reversed if pole.at_infinity else twist.model
        whole = twist.ring.prod(equations)
        fibre = [(g, whole // g, pole.degree * int(g.degree())) for g in equations]
        self.fibres.append([Locus(chart, abscissa, slope, *locus, pole.at_infinity) for locus in fibre])
        scale = twist.univariate(pole.scale.cofactor)[0]
        self.means.append([-scale * g[g.degree() - 1] / g.degree() for g in equations])

    @cached_property
    def span(self) -> Any:
        """A matrix whose rows span the multiplicities, less that of the first locus in each fibre."""
        columns = [(mean - means[0]).list() for means in self.means for mean in means[1:]]
        rows = matrix(QQ, columns).transpose().echelon_form()
        rows = rows[: rows.rank()]
        return matrix(ZZ, rows * rows.denominator())

    def divisor(self, row: Any) -> Divisor:
        r"""
        Return the least effective divisor with these differences of multiplicities within each fibre.

        EXAMPLES::

            sage: from sage_radint.units.examples import differential
            sage: from sage_radint.units.lattice import lattices, poles
            sage: curve, r = differential("1/(x*(x^2 + 1))", "x^2 + 1", 3)
            sage: next(lattices(curve, poles(curve, r))).divisor([-2])
            2*(x = 0, Y - 1 = 0)
        """
        entries, terms = iter(row), []
        for fibre in self.fibres:
            orders = [0, *(int(next(entries)) for _ in fibre[1:])]
            terms += [(locus, n - min(orders)) for locus, n in zip(fibre, orders, strict=True) if n > min(orders)]
        return Divisor(self.twist.model, tuple(terms))

    @cached_property
    def basis(self) -> list[tuple[int, ...]]:
        """Rows for :meth:`divisor` that generate the lattice, of small degree and in increasing order of it."""
        rows = self.span.saturation().LLL().rows()

        def degree(row: Any) -> int:
            return self.divisor(row).degree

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
        yield Lattice(Twist(curve, h), poles)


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
