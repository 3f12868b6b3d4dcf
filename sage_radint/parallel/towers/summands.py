r"""
Summands that cannot cancel one another: a sum of them is elementary only if each is.

They are the eigenspaces of a symmetry that commutes with `D`. One kind multiplies radicals by roots of unity. The other
moves a generator on which no other depends: it scales an exponential, turns an angle or shifts a primitive. Logarithms
are bounded where that generator is infinite, so they add nothing to the parts that grow there.
"""

from collections.abc import Collection
from dataclasses import dataclass
from typing import Any

from sage.all import QQ

from sage_radint.control.clock import checkpoint
from sage_radint.fields.element import Element
from sage_radint.fields.factored import Factored
from sage_radint.fields.modular import partial_fractions
from sage_radint.fields.polynomials import Polynomial
from sage_radint.fields.support import generators_of
from sage_radint.fields.tower import Kind, Tower
from sage_radint.fields.univariate import laurent_terms, leading_ratio, pole_orders, polynomial_part
from sage_radint.fields.valuations import degree, integral_terms, valuation
from sage_radint.parallel.towers.galois import derivation, derivation_radicals, galois_class, products

ANGLES = (Kind.SINE, Kind.HYPERBOLIC_SINE)


@dataclass(frozen=True, eq=False)
class Splitting:
    r"""
    The element ``f`` as the sum of independent ``summands``, by the generator with the index ``generator``.

    The key of a summand is its degree in an exponential, or its multiple of an angle. For a primitive the polynomial
    part has the key 1. The key 0 is for the part that stays bounded. If ``generator`` is ``None``, the summands
    differ in their radicals, and are just numbered.

    EXAMPLES::

        sage: from sage_radint.fields.tower import Space, Tower
        sage: from sage_radint.parallel.towers.summands import splitting
        sage: T = Tower(Space.over(QQ, ["x", "t"], [])); x, t = map(T.generator, (0, 1)); T.derivatives[:] = T(1), t
        sage: found = splitting(x*t^2/(t + 1)); found.summands, found.check()
        ({0: (-x*t)/(t + 1), 1: x*t}, True)
    """

    f: Element
    generator: int | None
    summands: dict[Any, Element]

    def __str__(self) -> str:
        if self.generator is None:
            return "Its summands with different radicals are told apart by Galois conjugation, which commutes with D."
        tower = self.f.tower
        t, kind = tower.space.generators[self.generator], tower.kind(self.generator)
        if kind in ANGLES:
            parts = f"different multiples of the angle whose sine is {t}"
        else:
            parts = f"different powers of {t}" if kind is Kind.EXPONENTIAL else f"and without a polynomial part in {t}"
        return f"No other generator depends on {t}, so its summands with {parts} cannot cancel."

    def check(self) -> bool:
        """Return whether the summands add up, and a symmetry that commutes with the derivation tells them apart."""
        tower, i = self.f.tower, self.generator
        if not self.f or not all(g and g.tower is tower for g in self.summands.values()):
            return False
        if Element.sum([tower(0), *self.summands.values()]) != self.f:
            return False
        group, generators = derivation_radicals(self.f), generators_of(self.f)
        if group is None or any(j not in generators for g in self.summands.values() for j in generators_of(g)):
            return False
        if i is None:
            cosets = [{galois_class(tower, m) for m in products(tower, g.terms, group)} for g in self.summands.values()]
            return len(set().union(*cosets)) == sum(map(len, cosets))
        if i not in generators or (image := _symmetry(tower, i)) is None:
            return False
        symmetry = derivation(tower, {i: image})
        if any(symmetry(tower.derivatives[j]) != (tower.derivative(image) if j == i else 0) for j in generators):
            return False
        return all(_belongs(g, key, i) for key, g in self.summands.items())


def _belongs(g: Element, key: Any, i: int) -> bool:
    """Return whether the summand ``g`` is what its ``key`` says."""
    tower = g.tower
    t, kind = tower.space.generators[i], tower.kind(i)
    if kind is not Kind.PRIMITIVE:
        if key:
            return is_homogeneous(g, i, key)
        return degree(g, t) <= 0 and (kind in ANGLES or valuation(g, t) >= 0)
    if not key:
        return degree(g, t) < 0
    shift = derivation(tower, {i: tower(1)})
    for _ in range(int(degree(g, t)) + 1):
        g = shift(g)
    return key == 1 and not g


def is_homogeneous(g: Element, i: int, k: Any) -> bool:
    r"""
    Return whether ``g`` has just the nonzero degree ``k`` in an exponential, or the positive multiple of an angle.

    The exponential, or the sine of the angle, is the generator with the index ``i``.

    EXAMPLES::

        sage: from sage_radint.parallel.towers.summands import Tower, is_homogeneous
        sage: T = Tower.rational(QQ); s = T.generator(0); T.derivatives[0] = T.adjoin_radical(1 - s^2, 2)
        sage: is_homogeneous(s^2 - 1/2, 0, 2), is_homogeneous(s^2, 0, 2)
        (True, False)
    """
    tower, kind = g.tower, g.tower.kind(i)
    if kind is Kind.PRIMITIVE or (image := _symmetry(tower, i)) is None:
        return False
    symmetry = derivation(tower, {i: image})
    if kind is Kind.EXPONENTIAL:
        return k != 0 and symmetry(g) == g * k
    return k > 0 and symmetry(symmetry(g)) == g * (-(k**2) if kind is Kind.SINE else k**2)


def _symmetry(tower: Tower, i: int) -> Element | None:
    """Return the image of the generator under the derivation that scales, turns or shifts it."""
    kind = tower.kind(i)
    if kind in ANGLES:
        return multiple_angle(tower, i, 1)[0]
    return {Kind.EXPONENTIAL: tower.generator(i), Kind.PRIMITIVE: tower(1)}.get(kind)


def splitting(f: Element, excluded: Collection[int | None] = ()) -> Splitting | None:
    r"""
    Return ``f`` as a sum of at least two independent summands, or ``None``. No generator ``excluded`` is used.

    EXAMPLES::

        sage: from sage_radint.parallel.towers.summands import Tower, splitting
        sage: T = Tower.rational(QQ); x = T.generator(0); y, z = T.adjoin_radical(x, 2), T.adjoin_radical(x^2, 2)
        sage: splitting(1 + y + z).summands
        {0: 1 + y1, 1: y0}
    """
    tower, group = f.tower, derivation_radicals(f)
    if group is None:
        return None
    cosets: dict[Any, list[Element]] = {}
    for term in f.split():
        classes = frozenset(galois_class(tower, m) for m in products(tower, term.terms, group))
        cosets.setdefault(classes, []).append(term)
    if len(cosets) > 1:
        return Splitting(f, None, dict(enumerate(map(Element.sum, cosets.values()))))
    generators = generators_of(f)
    for i in reversed(generators):
        t = tower.space.generators[i]
        if i and i not in excluded and not any(tower.derivatives[j].involves(t) for j in generators if j != i):
            summands = homogeneous_parts(f, i)
            if summands and len(summands) > 1:
                return Splitting(f, i, summands)
    return None


def homogeneous_parts(f: Element, i: int) -> dict[Any, Element] | None:
    r"""
    Return the summands of ``f`` by their keys in a :class:`Splitting`, or ``None`` if the generator does not allow it.

    EXAMPLES:

    With `s = \sin x`, this says `s^2 = 1/2 - (\cos 2x)/2`::

        sage: from sage_radint.parallel.towers.summands import Tower, homogeneous_parts
        sage: T = Tower.rational(QQ); s = T.generator(0); T.derivatives[0] = T.adjoin_radical(1 - s^2, 2)
        sage: homogeneous_parts(s^2, 0)
        {0: 1/2, 2: x^2 - 1/2}
    """
    tower = f.tower
    t, kind = tower.space.generators[i], tower.kind(i)
    if kind not in (Kind.EXPONENTIAL, Kind.PRIMITIVE, *ANGLES):
        return None
    companion = multiple_angle(tower, i, 1)[0] if kind in ANGLES else None
    growing: list[tuple[Any, Element]] = []
    for term in f.split():
        checkpoint()
        has_companion = companion is not None and next(iter(companion.terms))[0] in next(iter(term.terms))
        ((unit, r),) = integral_terms(term / companion if has_companion else term)
        ramified = {p: e for p, e in galois_class(tower, *unit.terms) if p.degree(t) > 0}
        shift = ramified.pop(t, QQ(0)) if kind is Kind.EXPONENTIAL else 0
        if ramified:
            return None
        if kind is Kind.EXPONENTIAL:
            growing += [(k + shift, unit * power) for k, power in _laurent_part(r, t).items()]
        elif kind is Kind.PRIMITIVE:
            growing.append((1, unit * polynomial_part(r, t)))
        else:
            harmonics = _harmonics(tower, i, polynomial_part(r, t), has_companion)
            growing += [(k, unit * harmonic) for k, harmonic in harmonics.items()]
    parts = {0: Element.sum([f, *(-g for key, g in growing if key)])}
    for key, g in growing:
        if key:
            parts[key] = parts.get(key, tower(0)) + g
    return {key: parts[key].cancelled() for key in sorted(parts) if parts[key]}


def multiple_angle(tower: Tower, i: int, k: int) -> tuple[Element, Element]:
    r"""
    Return the cosine and the sine of ``k`` times the angle whose sine, circular or hyperbolic, has the index ``i``.

    EXAMPLES::

        sage: from sage_radint.parallel.towers.summands import Tower, multiple_angle
        sage: T = Tower.rational(QQ); s = T.generator(0); T.derivatives[0] = T.adjoin_radical(1 - s^2, 2)
        sage: multiple_angle(T, 0, 2)
        (-2*x^2 + 1, 2*x*y)
    """
    companion = tower.companion(i)
    assert companion is not None, "the generator is a sine"
    j, epsilon = companion
    c, s = tower.monomial(((j, 1),)), tower.generator(i)
    cosine, sine = tower(1), tower(0)
    for _ in range(k):
        checkpoint()
        cosine, sine = cosine * c - sine * s * epsilon, sine * c + cosine * s
    return cosine, sine


def _laurent_part(r: Factored, t: Polynomial) -> dict[int, Factored]:
    """Return the terms of the polynomial part of ``r`` and of its partial fractions at `t = 0`, by their degrees."""
    if any(p != t for p in pole_orders(r, t)):
        fractions = partial_fractions(r, [Factored(t.parent().one(), {t: 1})], t)[1] if r.powers.get(t, 0) < 0 else []
        r = Factored.sum([polynomial_part(r, t), *fractions])
    return {k: term.cancelled() for k, term in laurent_terms(r.cancelled(), t).items()}


def _harmonics(tower: Tower, i: int, r: Factored, has_companion: bool) -> dict[int, Element]:
    """Return the polynomial ``r`` in a sine, perhaps times the cosine, as a sum over the multiples of the angle."""
    t = tower.space.generators[i]
    harmonics = {}
    while r:
        k = r.degree(t) + has_companion
        harmonic = next(w for w in multiple_angle(tower, i, k) if w and any(w.terms) == has_companion)
        (polynomial,) = harmonic.terms.values()
        coefficient = (leading_ratio(r, t) / leading_ratio(polynomial, t)).cancelled()
        harmonics[k] = harmonic * coefficient
        r = (r - polynomial * coefficient).cancelled()
    return harmonics
