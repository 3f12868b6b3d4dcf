r"""
A radical of genus 1 and of any index, as a double cover `w^2 = d(t)` of a line.

The radicals of genus 1 other than square roots are branched with the indices (3, 3, 3), (2, 4, 4) or (2, 3, 6). Where
a branch point is rational, `t` is a radical whose power has degree at most 2 in `x`. That leaves the cube root of an
irreducible cubic, where `t` counts the lines through a point at infinity.
"""

from dataclasses import dataclass
from itertools import product
from math import comb

from sage.all import QQ

from sage_radint.families.elliptic.algebra.differential import Differential
from sage_radint.fields.curve import Curve
from sage_radint.fields.element import Element
from sage_radint.fields.factored import Factored
from sage_radint.fields.modular import reduce
from sage_radint.fields.polynomials import Polynomial
from sage_radint.fields.roots import constant_root
from sage_radint.fields.tower import Tower
from sage_radint.fields.univariate import coefficients, slope
from sage_radint.parallel.algebraic import integrate_on_curve
from sage_radint.parallel.primitive import LogarithmsOverRoots, Primitive
from sage_radint.reduction.change import Substitution
from sage_radint.reduction.integral import Integral, Part, Remainder


@dataclass(frozen=True, eq=False)
class DoubleCover:
    r"""
    The term `s (a(t) + b(t)\,w)\,Dt`, where `w^2 = d(t)`, and the ``scale`` `s` is locally constant.

    In ``a``, ``b`` and ``d`` the generator ``letter`` stands for the element ``t``.

    EXAMPLES::

        sage: from sage_radint.families.elliptic.algebra.genus_one import Tower, double_cover
        sage: from sage_radint.reduction.strategy import integrate_element
        sage: T = Tower.rational(QQ); x = T.generator(0); y = T.adjoin_radical(x^2 + 1, 3)
        sage: left, = integrate_element(1/((x - 2)*y)).remainders
        sage: cover = double_cover(left); cover.t == 1/y, cover.d
        (True, -4*x^6 + 4*x^3)
        sage: elementary = cover.elementary(); elementary.holds()
        True
        sage: elementary.parts[0].integrand + cover.elliptic()[0].element == left.term
        True
    """

    letter: Polynomial
    t: Element
    w: Element
    d: Factored
    a: Factored
    b: Factored
    scale: Element

    def elliptic(self) -> list[Differential]:
        """Return the differential of `b`, unless that is zero."""
        if not self.b:
            return []
        return [Differential.over_root(self.letter, self.b * self.d, self.d, self.t, self.w * self.scale)]

    def elementary(self) -> Integral:
        """Return the integral of the term of `a`."""
        if not self.a:
            return Integral(())
        tower, z = self.t.tower, self.t.tower.space.z
        found = integrate_on_curve(Curve(tower.space, self.letter, 1, z**0, {}), self.a)
        logarithms = []
        for total in found.sums:
            weight, argument = reduce(total.kappa / Factored(z), total.h, z), self._at_t(Factored(total.u[0]))
            logarithms.append(LogarithmsOverRoots(self.scale, total.h, weight, argument))
        integrand = (self.scale * self._at_t(self.a) * tower.derivative(self.t)).cancelled()
        return Integral((Part(integrand, Primitive(self.scale * self._at_t(found.v), tuple(logarithms)), tower(0)),))

    def _at_t(self, r: Factored) -> Element:
        return _at(self.t.tower(r), self.letter, self.t)


def double_cover(left: Remainder) -> DoubleCover | None:
    r"""
    Return a remainder on a curve of genus 1 that is no square root, as a term on a double cover, or else ``None``.

    EXAMPLES::

        sage: from sage_radint.families.elliptic.algebra.genus_one import Tower, double_cover
        sage: from sage_radint.reduction.strategy import integrate_element
        sage: T = Tower.rational(QQ); y = T.adjoin_radical(T.generator(0)^3 + T.generator(0) + 1, 3)
        sage: double_cover(integrate_element(y^-2).remainders[0]).d
        4/9*x^3 + 93
    """
    curve, r, y = left.curve, left.r, left.y
    if curve is None or r is None or y is None or curve.m == 2 or curve.genus != 1:
        return None
    tower, letter = y.tower, curve.x
    x, k = tower(letter), 2 if curve.m == 6 else 1
    scale = (left.term / (y * r * tower.derivative(x))).cancelled()
    t, power = _lowest_radical(curve, y**k, k)
    if _degree(power, letter) == 3:
        return _of_cubic(letter, y * r, t if power.degree(letter) > 0 else (1 / t).cancelled(), scale)
    above, below = (coefficients(tower(f), letter, 2) for f in (power.numerator(), power.denominator()))
    equation = [b * x ** (curve.m // k) - a for a, b in zip(above, below, strict=True)]
    if curve.m == 6:
        inverse = Element(Tower.of_letter(curve.space, letter), (-equation[0] / equation[1]).cancelled().terms)
        root = inverse.tower.adjoin_radical(_at(y * y / t, letter, inverse) * letter, 2)
        return _cover(letter, t, y, inverse, _at(tower(r), letter, inverse) * root, scale)
    w, inverse = _solved(letter, t, equation)
    return _cover(letter, t, w, inverse, _at(y * r / t, letter, inverse) * letter, scale)


def _lowest_radical(curve: Curve, y: Element, k: int) -> tuple[Element, Factored]:
    """Return the rational multiple of ``y``, the ``k``-th power of the radical, whose rational power is lowest."""
    shifts = ([(p, -(j * k // curve.m) - up) for up in (0, 1)] for p, j in curve.multiplicities.items())
    radicals = [y * Factored(curve.x**0, {p: e for p, e in powers if e}) for powers in product(*shifts)]
    pairs = [(t, (t ** (curve.m // k)).cancelled().terms[()]) for t in radicals]
    return min(pairs, key=lambda pair: _degree(pair[1], curve.x))


def _degree(r: Factored, letter: Polynomial) -> int:
    return max(r.numerator().degree(letter), r.denominator().degree(letter))


def _of_cubic(letter: Polynomial, f: Element, root: Element, scale: Element) -> DoubleCover:
    """Return ``f`` times the scale, on the curve of the cube ``root`` of an irreducible cubic."""
    tower, cubic = root.tower, (root**3).cancelled()
    multiple = (f * root**2).cancelled()
    if tower.is_constant(multiple):  # The isogeny that the Hessian gives has a binomial for its cubic.
        first = slope(cubic, letter)
        hessian = first * first - cubic * slope(first, letter) * QQ((3, 2))
        t = (hessian / root**2).cancelled()
        w = (slope(hessian, letter) - hessian * first / cubic * QQ((2, 3))).cancelled()
        d = (w * w + (tower(letter) ** 3 - t**3) * QQ((4, 9))).cancelled().terms[()]
        return DoubleCover(letter, t, w, d, d * 0, d**-1, scale * multiple)
    *lower, lead = coefficients(cubic, letter)
    c, k = constant_root(lead, 3), 1 if (f / root).rational() else -1
    t = (root / c - letter).cancelled()
    w, inverse = _solved(letter, t, [tower(letter ** (3 - j)) * comb(3, j) - a / lead for j, a in enumerate(lower)])
    return _cover(letter, t, w, inverse, _at(f / root**k, letter, inverse) * (inverse + letter) ** k, scale * c**k)


def _at(f: Element, letter: Polynomial, value: Element) -> Element:
    return Substitution(value.tower.space.generators.index(letter), value, {})(f.cancelled())


def _solved(letter: Polynomial, t: Element, equation: list[Element]) -> tuple[Element, Element]:
    """Return the root `w` of the discriminant of a quadratic for `x`, and `x` in a tower of `t` and `w`."""
    line = Tower.of_letter(t.tower.space, letter)
    c, b, a = (Element(line, f.cancelled().terms) for f in equation)
    w = 2 * _at(a, letter, t) * letter + _at(b, letter, t)
    return w.cancelled(), ((line.adjoin_radical(b * b - 4 * a * c, 2) - b) / (2 * a)).cancelled()


def _cover(letter: Polynomial, t: Element, w: Element, x: Element, f: Element, scale: Element) -> DoubleCover:
    """Return the differential of ``f`` in ``x``, which both lie in a tower of `t` and `w`."""
    terms, d = (f * x.tower.derivative(x)).cancelled().terms, x.tower.radicals[0].radicand.terms[()]
    return DoubleCover(letter, t, w, d, terms.get((), d * 0), terms.get(((0, 1),), d * 0), scale)
