r"""
The maximal orders of a curve, from the derivation.

At a point with parameter `\pi`, the operator `\delta = \pi\,d/d\pi` keeps functions integral. So a lattice of integral
functions may grow until `\delta` maps it to itself. Then an eigenvalue of `\delta` modulo `\pi` is the order of a
function, as a multiple of that of `\pi`, and the functions of order 1 or more may be divided by `\pi`. The lattice is
the maximal order when none is left. Sage's own normalisation can take minutes where this takes a second.
"""

from copy import copy
from dataclasses import dataclass
from math import ceil
from typing import Any

from sage.all import QQ, diagonal_matrix, matrix, prod

from sage_radint.control.clock import checkpoint
from sage_radint.curves.points import Point, discriminant, fractions_of


def exponents_of(residue: Any, point: Point) -> list[Any]:
    r"""
    Return the eigenvalues of a matrix of polynomials modulo the prime of a point, if they are all rational.

    EXAMPLES::

        sage: from sage_radint.curves.orders import Point, exponents_of
        sage: x = polygen(QQ); exponents_of(matrix([[0, x], [x/8, 0]]), Point((x^2 - 2)/x^0))
        [-1/2, 1/2]
    """
    constants = [QQ((c % point.prime)[0]) for c in residue.charpoly("z")]
    return sorted(QQ["z"](constants).roots(multiplicities=False))


@dataclass(frozen=True, eq=False)
class Lattice:
    r"""
    The span of the functions whose coefficients in `y` are the ``rows``, on which `d/dx` acts by ``connection``.

    EXAMPLES::

        sage: from sage_radint.curves.orders import Lattice, Point
        sage: K.<x> = FunctionField(QQ); R.<Y> = K[]; F.<y> = K.extension(Y^3 + x^2*Y + x^4)
        sage: Lattice.of_powers(F).maximal_at(Point(x.element())).rows.det()
        1/x^3
    """

    rows: Any
    connection: Any

    @staticmethod
    def of_powers(field: Any) -> "Lattice":
        """Return the span of the powers of `y`."""
        y, slope = field.gen(), field.gen().derivative()
        connection = matrix([fractions_of(i * y ** max(i - 1, 0) * slope) for i in range(field.degree())])
        return Lattice(connection.parent().one(), connection)

    def changed(self, change: Any) -> "Lattice":
        """Return the span of a matrix times these functions."""
        slope = change.apply_map(lambda c: c.derivative(), change.base_ring())
        return Lattice(change * self.rows, (slope + change * self.connection) * change.inverse())

    def maximal_at(self, point: Point) -> "Lattice":
        """Return the lattice that is the maximal order at a point where this one is integral, and is this elsewhere."""
        lattice = self
        while divisible := lattice._divisible(point):
            checkpoint()
            change = copy(self.rows.parent().one())
            for pivot, row in zip(divisible.pivots(), divisible, strict=False):
                change[-1 - pivot] = [c.lift() / point.parameter for c in reversed(row)]
            lattice = lattice.changed(change)
        return lattice

    def _divisible(self, point: Point) -> Any:
        """
        Return combinations modulo the parameter that are still integral once divided by it.

        They are reversed, and in echelon form, so that the lattice stays triangular.
        """
        operator, ring = self.connection * point.scale, point.prime.parent()
        order = max(-min(map(point.valuation, operator.list())), 0)
        found = operator.apply_map(lambda c: point.reduced(c * point.parameter**order), ring)
        if not order:
            found = prod((found - e for e in exponents_of(found, point) if e < 1), found.parent().one())
        return found[:, ::-1].change_ring(ring.quotient(point.prime)).echelon_form()


def maximal_orders(field: Any) -> tuple[Lattice, Lattice]:
    r"""
    Return the integral closure of `K[x]`, and that of the local ring at infinity.

    EXAMPLES::

        sage: from sage_radint.curves.orders import maximal_orders
        sage: K.<x> = FunctionField(QQ); R.<Y> = K[]; F.<y> = K.extension((Y - 1)^2 - x^3)
        sage: [order.rows[1] for order in maximal_orders(F)]
        [(-1/x, 1/x), (0, 1/x^2)]
    """
    finite = powers = Lattice.of_powers(field)
    line, n = powers.rows.base_ring(), field.degree()
    for prime, multiplicity in discriminant(field).factor():
        if multiplicity > 1:
            finite = finite.maximal_at(Point(line(prime.monic())))
    x, lower = line.gen(), field.polynomial().list()[:n]
    growth = max((QQ(c.numerator().degree()) / (n - i) for i, c in enumerate(lower) if c), default=0)
    bounded = powers.changed(diagonal_matrix(line, [x ** -ceil(i * growth) for i in range(n)], sparse=False))
    return finite, bounded.maximal_at(Point(~x))
