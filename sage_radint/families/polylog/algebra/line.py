r"""
The changes of variable that make a curve of genus 0 a line, and the poles and residues of differentials on it.

A radical need not become rational itself. It may stay as a locally constant factor, as `\sqrt{c + c x^2}` does beside
`\sqrt{1 + x^2}`, so no square root of a constant is ever needed.

A point that is not rational is written with formal roots of constants, which join the tower as radicals.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from math import gcd

from sage.all import ZZ

from sage_radint.control.errors import Undecided
from sage_radint.fields.element import Element
from sage_radint.fields.factored import Factored
from sage_radint.fields.polynomials import Polynomial, coefficient_list
from sage_radint.fields.roots import roots_in_radicals
from sage_radint.fields.support import generators_of, radicals_of
from sage_radint.fields.tower import Kind, Tower
from sage_radint.fields.univariate import coefficients, horner, leading_ratio, simple_residues
from sage_radint.fields.valuations import integral_terms
from sage_radint.reduction.change import Change, image_in
from sage_radint.reduction.one_generator import images
from sage_radint.reduction.parametrisation import parametrisations
from sage_radint.reduction.splitting import Term, split

#: The most radicals that are made rational one after another.
DEPTH = 4


def line(functions: Sequence[Element], i: int, depth: int = DEPTH) -> Tower | None:
    r"""
    Return a tower in which each of the ``functions`` is `R(u)\,Du`, up to locally constant factors, or ``None``.

    They are differentials on a curve in the generator with the index ``i``, which becomes `u`. The radicals of the
    first are made rational first.

    EXAMPLES::

        sage: from sage_radint.families.polylog.algebra.line import Tower, line
        sage: T = Tower.rational(QQ); x = T.generator(0)
        sage: line([1/T.adjoin_radical(x^2 + 1, 2), 1/x], 0).meaning
        x + y
    """
    tower = functions[0].tower
    terms = [split(f, i) for f in functions]
    if None in terms:
        return None
    ramified = [[term for term in each or () if term.curve.m > 1] for each in terms]
    if not any(ramified):
        return tower
    if not depth or any(term.curve.genus for each in ramified for term in each):
        return None
    term = max(next(filter(None, ramified)), key=lambda term: term.curve.m)
    for source, j in _radicals(tower, term, i):
        for change in parametrisations(source, j, i):
            return line([image_in(f, change) for f in functions], i, depth - 1)
    return None


def _radicals(tower: Tower, term: Term, i: int) -> Iterator[tuple[Tower, int]]:
    """Yield radicals of the curve of ``term``, each with its tower: the user's own if it will do, or else new ones."""
    curve, (monomial,) = term.curve, term.unit.terms
    q = Factored(tower.space.ring.one(), curve.multiplicities)
    if tower.kind(i) is not Kind.EXPONENTIAL or list(curve.multiplicities) != [curve.x]:
        if len(monomial) == 1 and tower.radicals[monomial[0][0]].m == curve.m:
            yield tower, monomial[0][0]
        elif term.exact:
            same = Change(tower, i, tower.generator(i))
            same.adjoin_meaning(same(Factored(curve.constant, curve.multiplicities)), curve.m, term.unit)
            yield same.define(same.generator(i), {}), 0
    polynomial = q.numerator()
    for k in (0, curve.degree):
        scale = polynomial.coefficient({curve.x: k})
        if scale:
            tower.adjoin_radical(tower(q / Factored(scale)), curve.m)
            yield tower, len(tower.radicals) - 1


def deflated(f: Element) -> Iterator[Element]:
    r"""
    Yield ``f`` in each variable `x^k`, for `k > 1`, of which its radicals and its other generators are functions.

    EXAMPLES::

        sage: from sage_radint.families.polylog.algebra.line import Tower, deflated
        sage: T = Tower.rational(QQ); x = T.generator(0)
        sage: [form.tower.meaning for form in deflated(T.adjoin_radical(1 - x^4, 2))]
        [x^2, x^4]
    """
    tower, x = f.tower, f.tower.generator(0)
    rates = [tower.derivatives[j] * x / tower.derivatives[0] for j in generators_of(f) if j]
    radicands = [tower.radicals[j].radicand for j in radicals_of([f, *rates])]
    functions = [r.cancelled() for element in (*rates, *radicands) for r in element.terms.values()]
    k = gcd(*(int(e[0]) for r in functions for g in (r.numerator(), r.denominator()) for e in g.exponents()))
    for power in ZZ(k).divisors()[1:] if k else ():
        change = Change(tower, 0, x**power)
        yield from images([change.define(change.adjoin_meaning(change.generator(0), power, x), {})], f)


@dataclass(frozen=True, eq=False)
class Point:
    r"""
    The point at which `u` has the constant ``value``, or infinity if that is ``None``.

    EXAMPLES::

        sage: from sage_radint.families.polylog.algebra.line import Line, Tower
        sage: T = Tower.rational(QQ); f = 1/T.generator(0); Line(T, [f], 0).residues(f)
        {Point(value=0): 1, Point(value=None): -1}
    """

    value: Element | None


class Line:
    r"""
    The line on which the differentials ``functions`` of a tower are rational, with constants from ``source``.

    Its coordinate `u` is the greatest power of the generator with the index ``i`` that will do.

    EXAMPLES::

        sage: from sage_radint.families.polylog.algebra.line import Line, Tower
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
