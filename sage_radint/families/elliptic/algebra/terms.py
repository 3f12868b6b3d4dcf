r"""
From a term on a curve `y^2 = q(g)` to differentials on curves of genus 1, and an elementary rest.

If `q` is `w^e Q(w^k)` for a linear fractional function `w` of `g`, the term is a sum of `k` terms that the symmetry
`w \mapsto \zeta w` multiplies by constants. Some of these are differentials in `t = w^k`, on a curve of lower genus.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import chain, count
from math import comb, factorial, gcd

from sage.all import QQ, divisors

from sage_radint.families.elliptic.algebra.differential import Differential
from sage_radint.families.elliptic.algebra.pencil import small_factors
from sage_radint.fields.curve import Curve
from sage_radint.fields.element import Element
from sage_radint.fields.factored import Factored
from sage_radint.fields.polynomials import Polynomial, exact_quotient, factor
from sage_radint.fields.polynomials import gcd as polynomial_gcd
from sage_radint.fields.support import generators_of, is_nested, radicals_of
from sage_radint.fields.tower import Tower
from sage_radint.fields.univariate import coefficients, slope
from sage_radint.parallel.algebraic import integrate_on_curve
from sage_radint.parallel.primitive import CurveLogarithms, Primitive
from sage_radint.reduction.change import Change, Substitution, angle_changes
from sage_radint.reduction.integral import Integral, Part, Remainder
from sage_radint.reduction.one_generator import images, is_algebraic_in
from sage_radint.reduction.splitting import integrate_terms, split


@dataclass(frozen=True, eq=False)
class EllipticTerms:
    r"""
    A term as the sum of some standard ``differentials`` and of a rest with the integral ``elementary``.

    EXAMPLES::

        sage: from sage_radint.families.elliptic.algebra.terms import elliptic_terms
        sage: from sage_radint.symbolic.integration import integrate_expression
        sage: (left,) = integrate_expression((1 + x)/sqrt(x^4 + 1), x).reduced.integral.remainders
        sage: terms = elliptic_terms(left); [each.element for each in terms.differentials]
        [1/(x^4 + 1)*y]
    """

    differentials: tuple[Differential, ...]
    elementary: Integral


@dataclass(frozen=True, eq=False)
class _Coordinate:
    """The function `w = g - c` of the generator, or `1/(g - z) - c` if there is a ``pole`` `z`."""

    centre: Element
    pole: Element | None = None
    genus: int = 1

    def of(self, g: Element) -> Element:
        return ((g if self.pole is None else 1 / (g - self.pole)) - self.centre).cancelled()

    def inverse(self, w: Element) -> Element:
        """Return the generator as a function of ``w``, which may lie in another tower."""
        shifted = w + Element(w.tower, self.centre.terms)
        return shifted if self.pole is None else 1 / shifted + Element(w.tower, self.pole.terms)

    def weight(self, g: Element) -> Element:
        """Return the factor that turns the root of the radicand into the root of a polynomial in `w`."""
        return g.tower(1) if self.pole is None else (g - self.pole) ** (-1 - self.genus)


def elliptic_terms(left: Remainder) -> EllipticTerms | None:
    r"""
    Return a remainder in terms of elliptic differentials, or ``None`` if it is no sum of such and of elementary ones.

    EXAMPLES::

        sage: from sage_radint.families.elliptic.algebra.terms import elliptic_terms
        sage: from sage_radint.symbolic.integration import integrate_expression
        sage: (left,) = integrate_expression(x/sqrt(x^6 + 1), x).reduced.integral.remainders
        sage: [(each.t, each.curve.Q, each.r) for each in elliptic_terms(left).differentials]
        [(x^2, x^3 + 1, 1/2)]
    """
    curve, r, y = left.curve, left.r, left.y
    if curve is None or r is None or y is None or curve.m != 2 or not curve.genus:
        return None
    tower = left.term.tower
    g = tower(Factored(curve.space.ring.one(), {curve.x: 1}))
    unit = (left.term / tower.derivative(g) / r).cancelled()
    whole = Differential(curve, (r * Factored(curve.space.ring.one(), curve.multiplicities)).cancelled(), g, unit)
    coordinate, orders = _symmetry(curve, tower)
    quotients, rest = _quotients(whole, coordinate, orders) if orders else ([], whole)
    if rest and curve.genus > 1:
        return None
    elliptic, elementary, algebraic, differentials = left.term, Integral(()), tower(0), []
    for differential in [*quotients, rest] if rest else quotients:
        if differential.curve.genus:
            v, standard = differential.reduced()
            algebraic += v
            differentials += [standard] if standard.r else []
        elif found := _on_conic(differential, coordinate, (y / unit).cancelled()):
            elliptic, elementary = elliptic - differential.element, elementary + found
        else:
            return None
    if algebraic:
        exact = Element.sum([elliptic, *(-each.element for each in differentials)])
        elementary += Integral.reduced(exact, algebraic, tower(0))
    return EllipticTerms(tuple(differentials), elementary)


def fixed_points(curve: Curve) -> list[Polynomial]:
    r"""
    Return the primes whose roots `z` make the radicand even in `1/(g - z) - c`, for some constant `c`.

    They are the fixed points of the Möbius involutions of the branch points, where all odd central moments vanish.

    EXAMPLES::

        sage: from sage_radint.families.elliptic.algebra.terms import Curve, Tower, fixed_points
        sage: S = Tower.rational(QQ).space; x = S.generators[0]
        sage: fixed_points(Curve.of(S, x*(x - 1)*(x - 2)*(x - 3)*(x - 6), 2))
        [x^2 - 6]
    """
    q, g, n = curve.Q, curve.x, 2 * curve.genus + 2
    a, common = [q.derivative(g, k) * QQ((1, factorial(k))) for k in range(n)], 0 * q
    for j in range(3, n, 2):
        moment = sum(a[k] * comb(n - k, j - k) * (-a[1]) ** (j - k) * (n * q) ** k for k in range(j + 1))
        if (common := polynomial_gcd(common, exact_quotient(moment, q))).degree(g) < 1:
            return []
    return [p for p in factor(common)[1] if p.degree(g) > 0]


def _symmetry(curve: Curve, tower: Tower) -> tuple[_Coordinate, list[int]]:
    """Return a coordinate in which the radicand is a binomial-like `w^e Q(w^k)`, and the useful `k`, largest first."""
    q, g = tower(curve.Q), curve.x
    *_, second, lead = coefficients(q, g)
    coordinate = _Coordinate((-second / lead * QQ((1, curve.degree))).cancelled())
    if curve.degree == 3:
        return coordinate, []
    exponents = [k for k, c in enumerate(coefficients(_in_coordinate(curve, coordinate), g)) if c]
    order = gcd(*(k - exponents[0] for k in exponents))
    if curve.degree > 4 and order > 1:
        return coordinate, [int(k) for k in reversed(divisors(order)) if k > 1 and curve.degree // k <= 4]
    if order % 2 == 0:
        return coordinate, [2]
    if curve.genus in (2, 3) or (curve.genus == 1 and small_factors(curve, Tower(curve.space)) is None):
        for p in fixed_points(curve):
            if p.degree(g) == 1:
                b, a = coefficients(tower(p), g)
                z = (-b / a).cancelled()
                value, rate = (_substituted(tower(f), g, z) for f in (curve.Q, curve.Q.derivative(g)))
                return _Coordinate((-rate / value * QQ((1, 2 * curve.genus + 2))).cancelled(), z, curve.genus), [2]
    return coordinate, []


def _substituted(function: Element, letter: Polynomial, value: Element) -> Element:
    return Substitution(value.tower.space.generators.index(letter), value, {})(function)


def _in_coordinate(curve: Curve, coordinate: _Coordinate) -> Element:
    """Return the radicand as a polynomial in `w`, for which the letter now stands."""
    tower = coordinate.centre.tower
    if not coordinate.centre and coordinate.pole is None:
        return tower(curve.Q)
    g = coordinate.inverse(tower(curve.x))
    return (_substituted(tower(curve.Q), curve.x, g) * coordinate.weight(g) ** 2).cancelled()


def _quotients(
    whole: Differential, coordinate: _Coordinate, orders: list[int]
) -> tuple[list[Differential], Differential | None]:
    """Return the terms of ``whole`` that lie on quotient curves of genus at most 1, and the sum of the others."""
    tower, letter, space = whole.tower, whole.curve.x, whole.curve.space
    one, w = space.ring.one(), coordinate.of(whole.t)
    q = _in_coordinate(whole.curve, coordinate)
    e = 0 if coefficients(q, letter)[0] else 1
    unit = whole.unit * coordinate.weight(whole.t)
    g = coordinate.inverse(tower(letter))
    r = (_substituted(tower(whole.r), letter, g) * coordinate.weight(g) * slope(g, letter)).cancelled()
    found = []
    for k in orders:
        scratch = Tower(space)
        root = scratch.adjoin_radical(scratch(letter), k)
        (radicand,) = _substituted(q, letter, root).terms.values()
        for monomial, r_j in _substituted(r, letter, root).terms.items():
            j = dict(monomial).get(0, 0)
            n, is_fractional = divmod(2 * j + 2 - e, k)
            if is_fractional or radicand.degree(letter) + n % 2 > 4:
                continue
            t = Factored(one, {letter: 1})
            primes = (radicand * t ** (n % 2)).factored().powers
            curve = Curve(space, letter, 2, one, {p: 1 for p in primes if p.degree(letter) > 0})
            scale = Factored(curve.Q) / (radicand * t ** (n % 2))
            new_r = (r_j * scale * t ** (n - n // 2 - 1) * QQ((1, k))).cancelled()
            found.append(Differential(curve, new_r, w**k, (unit * w ** (j + 1 - e - n // 2 * k)).cancelled()))
            r -= _substituted(tower(r_j), letter, tower(letter) ** k) * letter**j
    if not r:
        return found, None
    return found, replace(whole, r=next(iter(_substituted(r, letter, w).terms.values())))


def _on_conic(differential: Differential, coordinate: _Coordinate, exactness: Element) -> Integral | None:
    """Return the integral of a differential of genus 0, whose unit has a rational square once times ``exactness``."""
    tower, letter, t = differential.tower, differential.curve.x, differential.t
    i, w = tower.space.generators.index(letter), coordinate.of(tower(letter))
    y = differential.unit * exactness
    (constant,) = (y * y / differential.q).cancelled().terms.values()
    curve = replace(differential.curve, constant=constant.numerator() * constant.denominator())
    q = Factored(curve.space.ring.one(), curve.multiplicities)
    r = (differential.r / q / Factored(constant.denominator())).cancelled()
    integral = integrate_on_curve(curve, r)
    if integral.remainder:
        return None
    change = Change(tower, i, t)
    order = next(k for k in count(2) if w**k == t)
    change.define(coordinate.inverse(change.adjoin_meaning(change.generator(i), order, w)), {})
    radical = change.adjoin_meaning(change(curve.q), 2, y * constant.denominator())
    scale = change.image(exactness**-1)
    logarithms = (CurveLogarithms(scale, curve, radical, integral.sums),) if integral.sums else ()
    integrand = scale * radical * r * change.derivatives[i]
    return Integral((Part(integrand, Primitive(scale * radical * integral.v, logarithms), change(0)),))


def angle_forms(f: Element, units: str = "auto") -> Iterator[Integral]:
    r"""
    Yield the elementary part of the integral of ``f`` in each generator of its angle that leaves only square roots.

    EXAMPLES::

        sage: from sage_radint.families.elliptic.algebra.terms import angle_forms
        sage: from sage_radint.symbolic.integration import integrate_expression
        sage: f = integrate_expression(sqrt(cos(x)), x).reduced.reading.element
        sage: [integral.parts[0].integrand.tower.name for integral in angle_forms(f)]
        ['cos', 'half']
    """
    for i in generators_of(f):
        if f.tower.companion(i) and is_algebraic_in(f, i):
            for form in chain([f], images(angle_changes(f.tower, i), f)):
                tower = form.tower
                if not any(is_nested(tower, j) for j in radicals_of([form / tower.derivatives[i]])):
                    terms = split(form, i)
                    if terms and all(term.curve.m == 2 or not term.curve.genus for term in terms):
                        yield integrate_terms(form, i, terms, units)
