r"""
An antiderivative in Liouville's form, as plain algebra in one tower.

A *coefficient* here is an element whose derivative is zero. It may be only locally constant, as `\sqrt{x^2}/x` is.
"""

from dataclasses import dataclass, field
from typing import Protocol

from sage_radint.fields.curve import Curve
from sage_radint.fields.element import Element
from sage_radint.fields.factored import Factored
from sage_radint.fields.modular import reduce
from sage_radint.fields.polynomials import Polynomial, leading_coefficient
from sage_radint.fields.univariate import coefficients
from sage_radint.units.derivative import derivative
from sage_radint.units.outcome import LogSum


def trace(element: Element, roots: Polynomial | None) -> Element:
    r"""
    Return the sum of ``element`` over the zeros `z` of the polynomial ``roots``, or itself if there is none.

    EXAMPLES::

        sage: from sage_radint.fields.tower import Tower
        sage: from sage_radint.parallel.primitive import trace
        sage: T = Tower.rational(QQ); z = T.space.z
        sage: trace(1/(T.generator(0) - z), z^3 - 2)
        3*x^2/(x^3 - 2)
    """
    if roots is None:
        return element
    z = element.tower.space.z
    # The sum of r(z) is the sum of the residues of r h'/h, which is read off at infinity.
    remainders = {monomial: reduce(r * roots.derivative(z), roots, z) for monomial, r in element.terms.items()}
    *_, top = coefficients(Element(element.tower, remainders), z, roots.degree(z) - 1)
    return (top / leading_coefficient(roots, z)).cancelled()


@dataclass(frozen=True, eq=False)
class Logarithm:
    r"""
    The function ``coefficient * log(argument)``, summed over the zeros `z` of ``roots`` if there is such a polynomial.

    EXAMPLES::

        sage: from sage_radint.fields.tower import Tower
        sage: from sage_radint.parallel.primitive import Logarithm
        sage: T = Tower.rational(QQ)
        sage: Logarithm(T(2), T.generator(0))
        Logarithm(coefficient=2, argument=x)
    """

    coefficient: Element
    argument: Element
    roots: Polynomial | None = field(default=None, repr=False)

    def derivative(self) -> Element:
        r"""
        Return the derivative.

        EXAMPLES::

            sage: from sage_radint.fields.tower import Tower
            sage: from sage_radint.parallel.primitive import Logarithm
            sage: T = Tower.rational(QQ)
            sage: Logarithm(T(2), T.generator(0)).derivative()
            2/x
        """
        return trace(self.coefficient * self.argument.tower.logarithmic_derivative(self.argument), self.roots)


@dataclass(frozen=True, eq=False)
class Arctanh:
    r"""
    The function ``coefficient * arctanh(sqrt(d) * argument) / sqrt(d)``, for a constant ``d``.

    EXAMPLES:

    This is `\arctan x`::

        sage: from sage_radint.fields.tower import Tower
        sage: from sage_radint.parallel.primitive import Arctanh
        sage: T = Tower.rational(QQ)
        sage: Arctanh(T(1), T.generator(0), T(-1).rational())
        Arctanh(coefficient=1, argument=x, d=-1)
    """

    coefficient: Element
    argument: Element
    d: Factored

    def derivative(self) -> Element:
        r"""
        Return the derivative.

        EXAMPLES::

            sage: from sage_radint.fields.tower import Tower
            sage: from sage_radint.parallel.primitive import Arctanh
            sage: T = Tower.rational(QQ)
            sage: Arctanh(T(1), T.generator(0), T(-1).rational()).derivative()
            1/(x^2 + 1)
        """
        u = self.argument
        return (self.coefficient * u.tower.derivative(u) / (1 - u * u * self.d)).cancelled()


@dataclass(frozen=True, eq=False)
class CurveLogarithms:
    r"""
    The ``coefficient`` times the ``sums`` on ``curve``, whose radical is the single term ``y`` of the tower.

    EXAMPLES::

        sage: from sage_radint.fields.tower import Tower
        sage: from sage_radint.parallel.primitive import Curve, CurveLogarithms, LogSum
        sage: T = Tower.rational(QQ); x, z = T.space.ring.gens(); y = T.adjoin_radical(T(x^2 + 1), 2)
        sage: arcsinh = LogSum(z - 1, T(1/2).rational(), (x, x^0))
        sage: CurveLogarithms(T(1), Curve.of(T.space, x^2 + 1, 2), y, (arcsinh,)).y
        y
    """

    coefficient: Element
    curve: Curve
    y: Element
    sums: tuple[LogSum, ...]

    def derivative(self) -> Element:
        r"""
        Return the derivative.

        EXAMPLES::

            sage: from sage_radint.fields.tower import Tower
            sage: from sage_radint.parallel.primitive import Curve, CurveLogarithms, LogSum
            sage: T = Tower.rational(QQ); x, z = T.space.ring.gens(); y = T.adjoin_radical(T(x^2 + 1), 2)
            sage: arcsinh = LogSum(z - 1, T(1/2).rational(), (x, x^0))
            sage: CurveLogarithms(T(1), Curve.of(T.space, x^2 + 1, 2), y, (arcsinh,)).derivative() == 1/y
            True
        """
        tower = self.y.tower
        rate = tower.derivative(tower(self.curve.x))
        return self.coefficient * self.y * rate * Factored.sum([derivative(self.curve, total) for total in self.sums])


class Kernel(Protocol):
    r"""
    A special function times a coefficient, whose derivative lies in the tower. The layer ``families`` has them.

    EXAMPLES::

        sage: from sage_radint.fields.tower import Tower
        sage: from sage_radint.parallel.primitive import Logarithm, Primitive
        sage: T = Tower.rational(QQ)
        sage: Primitive(T(0), kernels=(Logarithm(T(1), T.generator(0)),)).derivative()
        1/x
    """

    def derivative(self) -> Element:
        """Return the derivative, worked out from the function's own arguments."""


@dataclass(frozen=True, eq=False)
class Primitive:
    r"""
    The sum of an element of the tower, some logarithms and, in a closed form, some kernels.

    EXAMPLES::

        sage: from sage_radint.fields.tower import Tower
        sage: from sage_radint.parallel.primitive import Primitive
        sage: x = Tower.rational(QQ).generator(0)
        sage: Primitive(x) + Primitive(x^2)
        Primitive(element=x^2 + x, logarithms=())
    """

    element: Element
    logarithms: tuple[Logarithm | Arctanh | CurveLogarithms, ...] = ()
    kernels: tuple[Kernel, ...] = field(default=(), repr=False)

    def __add__(self, other: "Primitive") -> "Primitive":
        return Primitive(self.element + other.element, self.logarithms + other.logarithms, self.kernels + other.kernels)

    def derivative(self) -> Element:
        r"""
        Return the derivative.

        EXAMPLES::

            sage: from sage_radint.fields.tower import Tower
            sage: from sage_radint.parallel.primitive import Logarithm, Primitive
            sage: T = Tower.rational(QQ); x = T.generator(0)
            sage: Primitive(x, (Logarithm(T(1), x),)).derivative()
            (x + 1)/x
        """
        parts = [term.derivative() for term in (*self.logarithms, *self.kernels)]
        return Element.sum([self.element.tower.derivative(self.element), *parts]).cancelled()
