r"""
The poles of differentials on a line, and their residues.

A point that is not rational is written with formal roots of constants, which join the tower as radicals.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from math import gcd

from sage_radint.control.errors import Undecided
from sage_radint.fields.element import Element
from sage_radint.fields.factored import Factored
from sage_radint.fields.polynomials import Polynomial, coefficient_list
from sage_radint.fields.roots import roots_in_radicals
from sage_radint.fields.tower import Tower
from sage_radint.fields.univariate import coefficients, horner, leading_ratio, simple_residues
from sage_radint.fields.valuations import integral_terms
from sage_radint.reduction.chains import image_in


@dataclass(frozen=True, eq=False)
class Point:
    r"""
    The point at which `u` has the constant ``value``, or infinity if that is ``None``.

    EXAMPLES::

        sage: from sage_radint.families.polylog.algebra.points import Line, Tower
        sage: T = Tower.rational(QQ); f = 1/T.generator(0); Line(T, [f], 0).residues(f)
        {Point(value=0): 1, Point(value=None): -1}
    """

    value: Element | None


class Line:
    r"""
    The line on which the differentials ``functions`` of a tower are rational, with constants from ``source``.

    Its coordinate `u` is the greatest power of the generator with the index ``i`` that will do.

    EXAMPLES::

        sage: from sage_radint.families.polylog.algebra.points import Line, Tower
        sage: T = Tower.rational(QQ); x = T.generator(0); f = x/(x^4 + 4); line = Line(T, [f], 0)
        sage: (a, residue), _ = line.residues(f).items(); a, residue, T.radicals
        (Point(value=2*y), -1/8*y, [Radical(radicand=-1, m=2)])
        sage: line.factor(a), line.value(x^4 + x^2, a), line.value(3*x^2 + 5, line.infinity)
        (x^2 - 2*y, -4 + 2*y, 3)
    """

    def __init__(self, source: Tower, functions: Sequence[Element], i: int) -> None:
        self.source, self.tower, self.i = source, functions[0].tower, i
        self.u = self.tower.space.generators[i]
        polynomials = [g for f in functions for _, r in self._terms(f) for g in (r.numerator(), r.denominator())]
        self.power = gcd(*(int(exponents[i]) for g in polynomials for exponents in g.exponents())) or 1
        self.infinity = Point(None)
        self._points: dict[Polynomial, list[Point]] = {}

    def residues(self, f: Element) -> dict[Point, Element]:
        """Return the nonzero residues of the differential ``f``, which must be rational with simple poles."""
        tower, u = self.tower, self.u
        found: dict[Point, Element] = {}
        for unit, r in self._terms(f):
            r, pairs = (self._deflated(r) / Factored(u * self.power)).cancelled(), []
            for p, residue in simple_residues(r, u).items():
                pairs += [(point, self._at(tower(residue), point)) for point in self._roots(p)]
            if r.degree(u) == -1:
                pairs.append((self.infinity, -tower(leading_ratio(r, u))))
            for point, value in pairs:
                found[point] = (found.get(point, tower(0)) + unit * value).cancelled()
        return {point: residue for point, residue in found.items() if residue}

    def factor(self, point: Point) -> Element:
        """Return `u - a` for a finite point `a`, and 1 for infinity."""
        return self.tower(1) if point.value is None else self.tower.generator(self.i) ** self.power - point.value

    def value(self, f: Element, point: Point) -> Element:
        """Return a polynomial in `u` at a finite point, or its leading coefficient at infinity."""
        return self._at(Element(self.tower, {monomial: self._deflated(r) for monomial, r in f.terms.items()}), point)

    def _terms(self, f: Element) -> list[tuple[Element, Factored]]:
        """Return the terms of ``f`` over the logarithmic derivative of the generator."""
        return integral_terms((f * self.tower.generator(self.i) / self.tower.derivatives[self.i]).cancelled())

    def _deflated(self, r: Factored) -> Factored:
        """Return a function of the coordinate `u`, with the generator's own letter standing for that."""
        if self.power == 1:
            return r
        top, bottom = (
            Factored(sum(c * self.u**k for k, c in enumerate(coefficient_list(f, self.u)[:: self.power])))
            for f in (r.numerator(), r.denominator())
        )
        return top / bottom

    def _at(self, f: Element, point: Point) -> Element:
        found = coefficients(f, self.u)
        return found[-1] if point.value is None else horner(found, point.value).cancelled()

    def _roots(self, p: Polynomial) -> list[Point]:
        if p not in self._points:
            roots = roots_in_radicals([self.source(c) for c in coefficient_list(p, self.u)])
            if roots is None:
                raise Undecided("The poles of a polylogarithm are not given by square roots.")
            self._points[p] = [Point(image_in(root.cancelled(), self.tower)) for root in roots]
        return self._points[p]
