r"""
The proof that `r y\,dg` is not elementary, for a transcendental hyperexponential `y`.

By Liouville's theorem an elementary integral would be `v y` with `v` rational, since a logarithm adds nothing to the
coefficient of `y`. The search finds residues by division and solves a sparse system. The check finds them as the roots
of a resultant, and takes the rank of a dense matrix.
"""

import random
from dataclasses import dataclass
from typing import Any

from sage.all import QQ, ZZ, PolynomialRing, matrix

from sage_radint.fields.factored import Factored
from sage_radint.fields.polynomials import Polynomial, factor, leading_coefficient
from sage_radint.parallel.hyperexponential import Hyperexponential

#: The number of points at which the parameters are tried, and the size of their coordinates.
POINTS, HEIGHT = 3, 10**6


@dataclass(frozen=True, eq=False)
class NoRationalSolution:
    r"""
    No `v = b/\text{denominator}` with `\deg b \leq` ``degree`` has `(v y)' = r y`, and no other `v` could.

    EXAMPLES::

        sage: from sage_radint.fields.tower import Tower
        sage: from sage_radint.parallel.no_rational_solution import Factored, Hyperexponential, NoRationalSolution
        sage: S = Tower.rational(QQ).space; x, = S.generators; y = Hyperexponential(S, x, Factored(2*x))
        sage: proof = NoRationalSolution.of(y, Factored(x^2)); print(proof)
        Take the differential (x^2)*y, where y is transcendental and y'/y = 2*x.
        If it were elementary, it would be D(v*y) for a rational function v of x.
        The poles and degrees force v = b/(1), where b is a polynomial of degree at most 1.
        The linear system for the coefficients of b is inconsistent.
        sage: proof.check(), NoRationalSolution.of(y, Factored(x)).check()
        (True, False)
    """

    y: Hyperexponential
    r: Factored
    denominator: Factored
    degree: int

    @staticmethod
    def of(y: Hyperexponential, r: Factored) -> "NoRationalSolution":
        r"""
        Return the proof for an `r y` whose reduction has a remainder, where `y` is not algebraic.

        EXAMPLES::

            sage: from sage_radint.fields.tower import Tower
            sage: from sage_radint.parallel.no_rational_solution import Factored, Hyperexponential, NoRationalSolution
            sage: S = Tower.rational(QQ).space; x, = S.generators
            sage: NoRationalSolution.of(Hyperexponential(S, x, Factored(x^0)), Factored(x)^-2).denominator
            x
        """
        return NoRationalSolution(y, r.cancelled(), *y.bounds(r))

    @property
    def reason(self) -> str:
        """The argument in one sentence."""
        kind = "a power whose exponent is not rational" if self.y.is_product_of_powers else "an exponential"
        return f"What remains is a multiple of {kind}, and no rational multiple of that has it as its derivative."

    def __str__(self) -> str:
        if self.degree < 0:
            outcome = "The poles and degrees leave only v = 0."
        else:
            outcome = (
                f"The poles and degrees force v = b/({self.denominator}), "
                f"where b is a polynomial of degree at most {self.degree}.\n"
                "The linear system for the coefficients of b is inconsistent."
            )
        return (
            f"Take the differential ({self.r})*y, where y is transcendental and y'/y = {self.y.rate}.\n"
            f"If it were elementary, it would be D(v*y) for a rational function v of {self.y.g}.\n{outcome}"
        )

    def check(self) -> bool:
        r"""
        Return whether `y` is transcendental, the bounds hold, and the system within them is inconsistent.

        EXAMPLES::

            sage: from sage_radint.fields.tower import Tower
            sage: from sage_radint.parallel.no_rational_solution import Factored, Hyperexponential, NoRationalSolution
            sage: S = Tower.rational(QQ).space; x, = S.generators
            sage: NoRationalSolution.of(Hyperexponential(S, x, Factored(x^0/2, {x: -1})), Factored(x + 1)^-1).check()
            False
        """
        y, given = self.y, (self.y.rate, self.r, self.denominator)
        others = [t for t in (*y.space.generators, y.space.z) if t != y.g]
        if not all(given) or any(f.involves(t) for f in given for t in others):
            return False
        rate, r, denominator = (f.cancelled().factored() for f in given)
        if denominator.denominator().degree(y.g) > 0:
            return False
        primes = {p for f in (rate, r) for p, e in f.powers.items() if e < 0 and p.degree(y.g) > 0}
        residues = {p: self._rational_residues(rate, p) for p in primes if rate.powers.get(p) == -1}
        is_algebraic = rate.degree(y.g) < 0 and all(residues.get(p) for p in primes if rate.powers.get(p, 0) < 0)
        if is_algebraic or not self._bounds_degree(rate, r, denominator):
            return False
        for p in primes:
            order, deepening = denominator.powers.get(p, 0), max(-rate.powers.get(p, 0), 1)
            if order + deepening < -r.powers.get(p, 0) or any(s in ZZ and s > order for s in residues.get(p, ())):
                return False
        source = random.Random(0)
        return any(self._has_full_rank(rate, r, denominator, source) for _ in range(POINTS))

    def _rational_residues(self, rate: Factored, p: Polynomial) -> list[Any]:
        """Return the residues at the simple pole ``p`` that are rational numbers: all of them, or none."""
        g, z = self.y.g, self.y.space.z
        resultant = p.resultant(rate.numerator() - z * rate.denominator().derivative(g), g)
        linear = [f for f in factor(resultant)[1] if f.degree(z) == f.total_degree() == f.nvariables() == 1]
        roots = [-f.constant_coefficient() / f.lc() for f in linear]
        return [QQ(root) for root in roots if root.is_rational()]

    def _bounds_degree(self, rate: Factored, r: Factored, denominator: Factored) -> bool:
        """Return whether each `v` of greater degree has a `(v y)'/y` of greater degree than `r`."""
        g = self.y.g
        least = max(self.degree, -1) + 1 - denominator.degree(g)
        if least + max(rate.degree(g), -1) <= r.degree(g):
            return False
        if rate.degree(g) != -1:
            return rate.degree(g) >= 0 or least > 0
        top, bottom = (leading_coefficient(f, g) for f in (rate.numerator(), rate.denominator()))
        cancelling = -top.lc() / bottom.lc()
        return not (top + cancelling * bottom == 0 and cancelling in ZZ and ZZ(cancelling) >= least)

    def _has_full_rank(self, rate: Factored, r: Factored, denominator: Factored, source: random.Random) -> bool:
        """Return whether `r` and the columns are independent at one point, and so for generic parameters."""
        space = self.y.space
        ring = PolynomialRing(space.base, "g")
        g = ring.gen()
        point = [g if t == self.y.g else ring(source.randint(1, HEIGHT)) for t in space.ring.gens()]
        pairs = [(ring(f.numerator()(*point)), ring(f.denominator()(*point))) for f in (rate, r, denominator)]
        if not all(top and bottom for top, bottom in pairs):
            return False
        (n, q), (a, b), (d, _) = pairs
        columns = [
            ((g**k).derivative() * d * q + g**k * (n * d - d.derivative() * q)) * b for k in range(self.degree + 1)
        ]
        columns.append(a * d**2 * q)
        size = 1 + max(column.degree() for column in columns)
        return matrix(space.base, [column.padded_list(size) for column in columns]).rank() == len(columns)
