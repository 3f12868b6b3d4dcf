r"""
An integral basis that is normal at infinity.

The `w_i` are a basis of the integral closure `O` of `K[x]`, and the `w_i/x^{d_i}` are one at infinity. So the `x^j w_i`
with `j + d_i \leq k` span the functions in `O` that grow at most like `x^k`. *Coordinates* are rows in the `w_i`.
"""

from functools import cached_property
from typing import Any

from sage.all import ZZ, diagonal_matrix, lcm, matrix, vector

from sage_radint.control.clock import checkpoint, step
from sage_radint.curves.orders import exponents_of, maximal_orders
from sage_radint.curves.points import Function, Point, cleared, fractions_of


class IntegralBasis:
    r"""
    The ``elements`` `w_i` of a curve, with their ``degrees`` `d_i`.

    EXAMPLES::

        sage: from sage_radint.curves.basis import IntegralBasis
        sage: K.<x> = FunctionField(QQ); R.<Y> = K[]; F.<y> = K.extension(Y^3 + x*Y + x^4 + 2)
        sage: w = IntegralBasis(F); w.elements, w.degrees, w.genus, len(w.holomorphic())
        ([1, y, y^2], [0, 2, 3], 3, 3)
        sage: w.element(w.derivative(w.coordinates(x*y))) == (x*y).derivative()
        True
    """

    def __init__(self, field: Any) -> None:
        step("finding the maximal orders of the curve")
        checkpoint(heavy=True)
        finite, infinite = maximal_orders(field)
        numerators, below = cleared(finite.rows * infinite.rows.inverse())
        reduced, change = numerators.weak_popov_form(transformation=True)
        rows = sorted(zip(reduced.row_degrees(), change, strict=True), key=lambda pair: pair[0])
        self.field, self.line = field, finite.rows.base_ring()
        self.degrees = [int(degree - below.degree()) for degree, _ in rows]
        normal = finite.changed(matrix(self.line, [row for _, row in rows]))
        self._rows, self.connection = normal.rows, normal.connection
        self._inverse = self._rows.inverse()
        self.elements = [self.element(row) for row in self._rows.parent().one()]

    @property
    def genus(self) -> int:
        r"""The genus of each component over `\bar K`. There are as many components as `w_i` that are constant."""
        return sum(d - 1 for d in self.degrees if d) // self.degrees.count(0)

    def coordinates(self, f: Function) -> Any:
        """Return the coordinates of a function."""
        return fractions_of(f) * self._inverse

    def element(self, coordinates: Any) -> Function:
        """Return the function with these coordinates."""
        line = self.field.base_field()
        return self.field([line(c) for c in coordinates * self._rows])

    def derivative(self, coordinates: Any) -> Any:
        """Return the coordinates of the derivative."""
        return vector(self.line, [c.derivative() for c in coordinates]) + coordinates * self.connection

    @cached_property
    def table(self) -> list[Any]:
        """The matrices of multiplication by the `w_i`."""
        return [matrix([self.coordinates(v * w) for v in self.elements]) for w in self.elements]

    @cached_property
    def dual(self) -> list[Function]:
        """The dual basis under the trace. It spans the `f` for which `f\\,dx` has no affine pole."""
        traces = vector([product.trace() for product in self.table])
        return [self.element(row) for row in matrix([product * traces for product in self.table]).inverse()]

    def holomorphic(self) -> list[Function]:
        """Return a basis of the `f` for which `f\\,dx` has no pole."""
        x = self.field.base_field().gen()
        return [x**j * w for w, d in zip(self.dual, self.degrees, strict=True) for j in range(d - 1)]


class LocalBasis:
    r"""
    The integral basis at a ``point``. Its coordinates are those in the `w_i` times the matrix ``change``.

    EXAMPLES:

    On this curve `y` grows like `x^{4/3}`::

        sage: from sage_radint.curves.basis import IntegralBasis, LocalBasis, Point
        sage: K.<x> = FunctionField(QQ); R.<Y> = K[]; F.<y> = K.extension(Y^3 + x*Y + x^4 + 2)
        sage: local = LocalBasis(IntegralBasis(F), Point((1/x).element()))
        sage: local.exponents, local.index, local.coordinates(y/x^2)
        ([0, 1/3, 2/3], 3, (0, 1, 0))
    """

    def __init__(self, basis: IntegralBasis, point: Point) -> None:
        self.basis, self.point = basis, point
        self._shifts = [d if point.at_infinity else 0 for d in basis.degrees]
        self.change = diagonal_matrix(basis.line, [basis.line.gen() ** d for d in self._shifts], sparse=False)

    def coordinates(self, f: Function, depth: int = 1) -> Any:
        """Return the coordinates of a function that is integral here, modulo the prime to the power ``depth``."""
        return vector([self.point.reduced(c, depth) for c in self.basis.coordinates(f) * self.change])

    def table(self, depth: int) -> list[Any]:
        """Return the matrices of multiplication by the basis, modulo the prime to the power ``depth``."""
        products = zip(self.basis.table, self.change.diagonal(), strict=True)
        return [self._reduced(product / power, depth) for product, power in products]

    def _reduced(self, operator: Any, depth: int) -> Any:
        if self.point.at_infinity:
            operator = self.change.inverse() * operator * self.change
        return operator.apply_map(lambda c: self.point.reduced(c, depth), self.point.prime.parent())

    @cached_property
    def residue(self) -> Any:
        r"""The matrix of `\pi\,d/d\pi` on `O/\pi O`. Its eigenvalue at a function of order `j` at `P` is `j/e_P`."""
        return self._reduced(self.basis.connection * self.point.scale, 1) + diagonal_matrix(self._shifts)

    @cached_property
    def exponents(self) -> list[Any]:
        """The eigenvalues of the :attr:`residue`."""
        return exponents_of(self.residue, self.point)

    @property
    def index(self) -> Any:
        """The least common multiple of the ramification indices."""
        return ZZ(lcm([exponent.denominator() for exponent in self.exponents]))
