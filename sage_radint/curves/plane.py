r"""
A plane curve `m(x, y) = 0`, which may be reducible. A function on it is a polynomial in `K(x)[y]`, modulo `m`.
"""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from sage.all import CRT_list, FunctionField, lcm, matrix

from sage_radint.control.clock import checkpoint, step
from sage_radint.fields.polynomials import Polynomial


@dataclass(frozen=True, eq=False)
class PlaneCurve:
    r"""
    The curve whose ``equation`` is monic and squarefree in `y`. Only an irreducible one has a ``field``.

    EXAMPLES::

        sage: from sage_radint.curves.plane import PlaneCurve
        sage: K.<x> = FunctionField(QQ); R.<y> = K[]; curve = PlaneCurve(y^2 - x^5 - x^2)
        sage: curve.derivative(y^3), curve.normal_basis, curve.genus
        ((15/2*x^4 + 3*x)*y, [(1, 0), (1/x*y, 2)], 1)
    """

    equation: Polynomial

    @cached_property
    def field(self) -> Any:
        """Sage's function field."""
        return self.equation.base_ring().extension(self.equation, "y")

    @cached_property
    def components(self) -> list["PlaneCurve"]:
        """The irreducible curves that make it up."""
        factors = self.equation.factor()
        return [self] if len(factors) == 1 else [PlaneCurve(p.monic()) for p, _ in factors]

    def glued(self, functions: list[Polynomial]) -> Polynomial:
        """Return the function that has these values on the components."""
        return CRT_list(functions, [each.equation for each in self.components])

    def quotient(self, f: Polynomial, g: Polynomial) -> Polynomial:
        """Return `f/g`."""
        return f * g.inverse_mod(self.equation) % self.equation

    @cached_property
    def _slope(self) -> Polynomial:
        return self.quotient(-_in_x(self.equation), self.equation.derivative())

    def derivative(self, f: Polynomial) -> Polynomial:
        """Return `df/dx`."""
        checkpoint()
        return (_in_x(f) + f.derivative() * self._slope) % self.equation

    def coordinates(self, functions: Iterable[Polynomial]) -> Any:
        """Return the matrix with the coefficients of one function in each row."""
        return matrix([(f % self.equation).padded_list(self.equation.degree()) for f in functions])

    def characteristic(self, f: Polynomial) -> Polynomial:
        """Return the characteristic polynomial of ``f`` over `K(x)`."""
        checkpoint(heavy=True)
        return self.coordinates(f.shift(k) for k in range(self.equation.degree())).charpoly()

    @cached_property
    def discriminant(self) -> Any:
        """The discriminant in `y`, up to its sign."""
        return self.characteristic(self.equation.derivative())[0]

    def marked(self, *functions: Polynomial) -> Polynomial:
        """Return a squarefree polynomial in `x`, off whose zeros the sheets are apart and ``functions`` are finite."""
        return (self.discriminant.numerator() * denominator([self.equation, *functions])).radical().monic()

    @cached_property
    def normal_basis(self) -> list[tuple[Polynomial, int]]:
        """The pairs `(w, d)` for an integral basis `w`, such that the `w/x^d` are an integral basis at infinity."""
        step("finding the integral bases of the curve")
        checkpoint(heavy=True)
        orders = self.field.maximal_order(), self.field.maximal_order_infinite()
        finite, infinite = (self.coordinates(w.element() for w in order.basis()) for order in orders)
        below, numerators = _cleared(finite * ~infinite)
        reduced, change = numerators.reduced_form(transformation=True)
        basis = [self.equation.parent()(list(row)) for row in change.change_ring(finite.base_ring()) * finite]
        return [(w, d - below.degree()) for w, d in zip(basis, reduced.row_degrees(), strict=True)]

    @property
    def constants(self) -> list[Polynomial]:
        """A basis of the functions that are algebraic over `K`. It has several if the curve splits over the closure."""
        return [w for w, d in self.normal_basis if d == 0]

    @property
    def genus(self) -> int:
        """The genus of each part into which the curve splits over the closure of `K`."""
        return sum(d - 1 for _, d in self.normal_basis) // len(self.constants) + 1


def _in_x(f: Polynomial) -> Polynomial:
    return f.parent()([c.derivative() for c in f])


def denominator(rows: Iterable[Any]) -> Polynomial:
    r"""
    Return the least common denominator, in `K[x]`, of the coefficients of some functions or of the rows of a matrix.

    EXAMPLES::

        sage: from sage_radint.curves.plane import denominator
        sage: K.<x> = FunctionField(QQ); R.<y> = K[]; denominator([y/x, y + 1/x^2])
        x^2
    """
    return lcm([c.denominator() for row in rows for c in row])


def _cleared(entries: Any) -> tuple[Polynomial, Any]:
    """Return the :func:`denominator` of a matrix over `K(x)`, and the matrix over `K[x]` that is left."""
    below = denominator(entries)
    return below, matrix([[c.numerator() * (below // c.denominator()) for c in row] for row in entries])


def relations(functions: Sequence[Polynomial]) -> list[Any]:
    r"""
    Return the echelon basis of the vectors of constants by which the ``functions`` add up to zero.

    EXAMPLES::

        sage: from sage_radint.curves.plane import relations
        sage: K.<x> = FunctionField(QQ); R.<y> = K[]; relations([y/x, y + 1, y*(2 + x)/x + 1])
        [(1, 1/2, -1/2)]
    """
    width = max(f.degree() for f in functions) + 1
    _, numerators = _cleared([f.padded_list(max(width, 1)) for f in functions])
    lengths = [max(degree, 0) + 1 for degree in numerators.column_degrees()]
    checkpoint(heavy=True)
    rows = [[a for c, length in zip(row, lengths, strict=True) for a in c.padded_list(length)] for row in numerators]
    return list(matrix(rows).left_kernel().basis())


def mapped(f: Polynomial, constants: Any, image: Callable[[Any], Any]) -> Polynomial:
    r"""
    Return a function over the field ``constants``, with the ``image`` of each of its numbers.

    EXAMPLES::

        sage: from sage_radint.curves.plane import mapped
        sage: K.<x> = FunctionField(QQ); R.<y> = K[]; mapped(y/(x + 8) + 1/2, GF(7), GF(7))
        (1/(x + 1))*y + 4
    """
    line = FunctionField(constants, "x")
    halves = ([line([image(a) for a in p]) for p in (c.numerator(), c.denominator())] for c in f)
    return line["y"]([above / below for above, below in halves])
