r"""
The poles and residues of `f\,dx` over the points of the `x`-line, from the characteristic polynomial of `f` alone.

Let `\pi` be the local parameter at a point: a prime of `K[x]`, or `1/x`. In the absence of wild ramification,
`d\pi/\pi` has a simple pole at each place `P` over it, whose residue is the ramification index `e_P`. So
`f\,dx = g\,d\pi/\pi` has only simple poles there exactly if `g` is integral, and then the residues are `e_P\,g(P)`. We
call `g(P)` the *reduced residue*.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import Any, TypeAlias

from sage.all import PolynomialRing, infinity, lcm, matrix, vector

from sage_radint.control.clock import checkpoint
from sage_radint.fields.polynomials import Polynomial

#: An element of a function field, and one of Sage's fraction field of `K[x]`, which is faster than the field `K(x)`.
Function: TypeAlias = Any
Fraction: TypeAlias = Any


def fractions_of(f: Function) -> Any:
    r"""
    Return the vector of the coefficients of the powers of `y` in ``f``.

    EXAMPLES::

        sage: from sage_radint.curves.points import fractions_of
        sage: K.<x> = FunctionField(QQ); R.<Y> = K[]; F.<y> = K.extension(Y^3 + Y - x)
        sage: fractions_of(1/y)
        (1/x, 0, 1/x)
    """
    return vector([c.element() for c in f.list()])


def cleared(fractions: Any) -> tuple[Any, Polynomial]:
    r"""
    Return a matrix of rational functions times its monic common denominator, and that denominator.

    EXAMPLES::

        sage: from sage_radint.curves.points import cleared
        sage: x = polygen(QQ); cleared(matrix([1/x, 1/(2*x^2)]))
        ([  x 1/2], x^2)
    """
    below = lcm([c.denominator() for c in fractions.list()]).monic()
    return fractions.apply_map(lambda c: c.numerator() * (below // c.denominator()), below.parent()), below


def over_constants(functions: list[Function]) -> Any:
    r"""
    Return a matrix of constants whose rows have the same linear relations as the functions.

    EXAMPLES::

        sage: from sage_radint.curves.points import over_constants
        sage: K.<x> = FunctionField(QQ); R.<Y> = K[]; F.<y> = K.extension(Y^2 - x)
        sage: over_constants([y, 1/y, 2*y]).rank()
        2
    """
    numerators, _ = cleared(matrix([fractions_of(f) for f in functions]))
    size = numerators.degree() + 1
    return matrix([[c for entry in row for c in entry.padded_list(size)] for row in numerators])


def multiplication_by(f: Function) -> tuple[Any, Polynomial]:
    r"""
    Return the matrix of ``f`` on the powers of `y`, as one of polynomials with their common denominator.

    EXAMPLES::

        sage: from sage_radint.curves.points import multiplication_by
        sage: K.<x> = FunctionField(QQ); R.<Y> = K[]; F.<y> = K.extension(Y^2 - x)
        sage: numerators, below = multiplication_by(1/y); numerators.rows(), below
        ([(0, 1), (x, 0)], x)
    """
    (row,), below = cleared(matrix([fractions_of(f)]))
    lower = vector([c.numerator() / c.denominator()[0] for c in f.parent().polynomial().list()[:-1]])
    rows = [row]
    for _ in range(len(row) - 1):
        rows.append(vector([0, *rows[-1][:-1]]) - rows[-1][-1] * lower)
    return matrix(below.parent(), rows), below


def discriminant(field: Any) -> Polynomial:
    r"""
    Return the discriminant of the equation of a curve, up to the sign.

    EXAMPLES::

        sage: from sage_radint.curves.points import discriminant
        sage: K.<x> = FunctionField(QQ); R.<Y> = K[]; discriminant(K.extension(Y^3 + Y + x))
        -27*x^2 - 4
    """
    return multiplication_by(field.polynomial().derivative()(field.gen()))[0].charpoly("z")[0]


@dataclass(frozen=True)
class Point:
    r"""
    The point of the line whose local ``parameter`` is a monic prime or `1/x`.

    EXAMPLES::

        sage: from sage_radint.curves.points import Point
        sage: x = Frac(QQ["x"]).gen(); r = (3*x + 1)/(x - 1)
        sage: Point(x - 1).valuation(r), Point(x^2 + 1).reduced(r), Point(1/x).reduced(r, 2), Point(1/x).scale
        (-1, -2*x + 1, 4*x + 3, -x)
    """

    parameter: Fraction

    @cached_property
    def at_infinity(self) -> bool:
        """Whether the parameter is `1/x`."""
        return bool(self.parameter.numerator().degree() == 0)

    @cached_property
    def prime(self) -> Polynomial:
        """The parameter as a polynomial in the local variable, which at infinity is `1/x`, renamed `x`."""
        return self.parameter.denominator() if self.at_infinity else self.parameter.numerator()

    @cached_property
    def scale(self) -> Fraction:
        r"""The quotient of `dx` by `d\pi/\pi`."""
        return self.parameter / self.parameter.derivative()

    def valuation(self, r: Fraction) -> Any:
        """Return the order of a rational function here."""
        if not r:
            return infinity
        if self.at_infinity:
            return r.denominator().degree() - r.numerator().degree()
        return r.numerator().valuation(self.prime) - r.denominator().valuation(self.prime)

    def reduced(self, r: Fraction, depth: int = 1) -> Polynomial:
        """Return a rational function with no pole here modulo the prime to the power ``depth``."""
        above, below, modulus = r.numerator(), r.denominator(), self.prime**depth
        if above and self.at_infinity:
            above, below = above.reverse(below.degree()), below.reverse()
        above %= modulus
        return above * below.inverse_mod(modulus) % modulus if above else above


class Poles:
    r"""
    The poles of `f\,dx`. They all lie over the ``points``, the last of which is infinity.

    EXAMPLES::

        sage: from sage_radint.curves.points import Poles
        sage: K.<x> = FunctionField(QQ); R.<Y> = K[]; F.<y> = K.extension(Y^3 + x*Y + x^4 + 2)
        sage: Poles(y).are_simple, Poles(1/(3*y^2 + x)).are_absent
        (False, True)
        sage: {point.parameter: r.factor() for point, r in Poles(y.derivative()/y).residue_polynomials.items()}
        {1/x: (z + 4/3)^3, x^4 + 2: (z - 1)^4 * z^8}
    """

    def __init__(self, f: Function) -> None:
        checkpoint(heavy=True)
        equation = f.parent().polynomial()
        if not equation.is_monic() or any(c.denominator().degree() for c in equation):
            raise ValueError("the equation of the curve must be monic, with no denominator")
        numerators, self.denominator = multiplication_by(f)
        line = self.denominator.parent().fraction_field()
        self.points = [*(Point(line(p.monic())) for p, _ in self.denominator.factor()), Point(~line.gen())]
        self._coefficients = [line(c) for c in reversed(numerators.charpoly("z").list())]

    def least_valuation(self, point: Point) -> Any:
        """Return a number with the sign of the least valuation of `g` over a point, by the Newton polygon."""
        shift = point.valuation(point.scale / self.denominator)
        return min(point.valuation(c) + j * shift for j, c in enumerate(self._coefficients) if j)

    @property
    def are_simple(self) -> bool:
        """Whether no pole is multiple."""
        return all(self.least_valuation(point) >= 0 for point in self.points)

    @property
    def are_absent(self) -> bool:
        """Whether the differential is holomorphic."""
        return all(self.least_valuation(point) > 0 for point in self.points)

    @cached_property
    def residue_polynomials(self) -> dict[Point, Polynomial]:
        """For each point under a simple pole, the monic polynomial with the root `g(P)`, `e_P` times for each place."""
        base = self.denominator.base_ring()
        plane = PolynomialRing(base, ["x", "z"])
        x, z = plane.gens()
        found = {}
        for point in self.points:
            values = self._reduced_coefficients(point)
            if any(values[1:]):
                local = sum(value(x) * z**k for k, value in enumerate(reversed(values)))
                found[point] = point.prime(x).resultant(local, x).univariate_polynomial(base["z"]).monic()
        return found

    def _reduced_coefficients(self, point: Point) -> list[Polynomial]:
        """Return the coefficients of the characteristic polynomial of `g` at a point, from the leading one down."""
        scale = point.scale / self.denominator
        shift = point.valuation(scale)
        unit = point.reduced(scale / point.parameter**shift)
        terms = enumerate(self._coefficients)
        return [point.reduced(c * point.parameter ** (j * shift)) * unit**j % point.prime for j, c in terms]
