r"""
Any algebraic function of one generator over a number field, through one primitive element of its radicals.

Its equation has a factor for each way in which the radicals may depend on one another. Each factor is a *region*. An
answer is glued from all of them, so it holds on every branch, and a proof must hold on all.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import accumulate, chain, count, product
from operator import mul
from typing import Any

from sage.all import FunctionField, matrix

from sage_radint.control.clock import checkpoint, step
from sage_radint.control.errors import ZeroDivisor
from sage_radint.curves.integration import CurveIntegral, CurveProof, integrate_on_plane_curve
from sage_radint.curves.plane import PlaneCurve
from sage_radint.fields.element import Element
from sage_radint.fields.factored import Factored
from sage_radint.fields.polynomials import Polynomial, coefficient_list, scaled
from sage_radint.fields.support import radicals_of
from sage_radint.fields.tower import Space
from sage_radint.parallel.primitive import Logarithm, Primitive
from sage_radint.reduction.integral import Integral, Part

MIXED = "The integral is elementary on some branches of its radicals, and not on others."


def on_line(space: Space, t: Polynomial, r: Factored) -> Any:
    r"""
    Return a rational function of ``t`` alone in Sage's function field `K(x)`.

    EXAMPLES::

        sage: from sage_radint.reduction.nests import Factored, Space, as_factored, on_line
        sage: S = Space.over(QQ, ["t"], []); (t,) = S.generators
        sage: r = on_line(S, t, Factored(t + 1, {t: -2})); r, as_factored(t, r)
        ((x + 1)/x^2, (t + 1)/t^2)
    """
    line, halves = FunctionField(space.base, "x"), (r.numerator(), r.denominator())
    above, below = (line([c.constant_coefficient() for c in coefficient_list(p, t)]) for p in halves)
    return above / below


def as_factored(t: Polynomial, r: Any) -> Factored:
    r"""
    Return an element of `K(x)` as a function of ``t``. It undoes :func:`on_line`.

    EXAMPLES::

        sage: from sage_radint.reduction.nests import Space, as_factored
        sage: as_factored(Space.over(QQ, ["t"], []).generators[0], 1/FunctionField(QQ, "x").gen()^2)
        1/t^2
    """
    halves = ([scaled(t**k, c) for k, c in enumerate(p) if c] for p in (r.numerator(), r.denominator()))
    above, below = (Factored(sum(terms, 0 * t)) for terms in halves)
    return above / below


class PlaneModel:
    r"""
    A ``curve`` on which ``f`` is a function. Its `x` is the generator ``t``, and its ``y`` is made of radicals.

    EXAMPLES::

        sage: from sage_radint.fields.tower import Tower
        sage: from sage_radint.reduction.nests import PlaneModel
        sage: T = Tower.rational(QQ); x = T.generator(0); y = T.adjoin_radical(x^3 + 1, 2)
        sage: model = PlaneModel(T.adjoin_radical(x + y, 2), T.space.generators[0]); model.curve.equation
        y^4 - 2*x*y^2 - x^3 + x^2 - 1
        sage: model.function(y), model.element(model.function(y)) == y
        (y^2 - x, True)
    """

    def __init__(self, f: Element, t: Polynomial) -> None:
        tower, self.t = f.tower, t
        self.ring = FunctionField(tower.space.base, "x")["y"]
        radicals = sorted(radicals_of([f]))
        exponents = product(*(range(tower.radicals[j].m) for j in radicals))
        self.monomials = [tuple((j, k) for j, k in zip(radicals, each, strict=True) if k) for each in exponents]
        ys = [tower.monomial(((j, 1),)) for j in reversed(radicals)]
        sums = (Element.sum([y * c**k for k, y in enumerate(ys)]) for c in count())
        # A sum of radicals gives a very singular curve, so the outermost radical and the products come first.
        for self.y in chain(ys[:1], map(tower.monomial, sorted(f.terms, key=len)), sums):
            checkpoint(heavy=True)
            powers = list(accumulate([self.y] * len(self.monomials), mul, initial=tower(1)))
            rows = matrix([self._coordinates(power) for power in (*powers, f)])
            self.powers = rows[: rows.rank()]
            if len(powers) not in rows.pivot_rows():
                break
        self.curve = PlaneCurve(self.ring.gen() ** rows.rank() - self.function(powers[rows.rank()]))

    def _coordinates(self, f: Element) -> list[Any]:
        terms = {monomial: on_line(f.tower.space, self.t, r) for monomial, r in f.cancelled().terms.items()}
        return [terms.get(monomial, self.ring.base_ring().zero()) for monomial in self.monomials]

    def function(self, f: Element) -> Polynomial:
        """Return an element as a function on the curve."""
        return self.ring(self.powers.solve_left(matrix([self._coordinates(f)])).list())

    def element(self, f: Polynomial) -> Element:
        """Return a function on the curve as an element."""
        (coordinates,) = self.curve.coordinates([f]) * self.powers
        pairs = ((key, c) for key, c in zip(self.monomials, coordinates, strict=True) if c)
        return Element(self.y.tower, {key: as_factored(self.t, c) for key, c in pairs})


@dataclass(frozen=True, eq=False)
class RegionProofs:
    r"""
    The ``proofs`` that ``f`` is elementary in no region of the curve of the generator ``t`` and the radical ``y``.

    EXAMPLES::

        sage: from sage_radint.fields.tower import Tower
        sage: from sage_radint.reduction.nests import integrals_on_curve
        sage: T = Tower.rational(QQ); x = T.generator(0); y = T.adjoin_radical(x^3 + 1, 2)
        sage: (integral,) = integrals_on_curve(T.adjoin_radical(x + y, 2)); integral.witness.proof.check()
        True
    """

    f: Element
    t: Polynomial
    y: Element
    proofs: tuple[CurveProof, ...]

    @property
    def reason(self) -> str:
        """The argument in one sentence."""
        return self.proofs[0].reason

    def __str__(self) -> str:
        regions = f" Its equation has {len(self.proofs)} factors." * (len(self.proofs) > 1)
        variable = f", and x for {self.t}" * (str(self.t) != "x")
        return "\n".join([f"Write y for {self.y}{variable}.{regions}", *map(repr, self.proofs)])

    def check(self) -> bool:
        """Return whether the proofs are sound, are about ``f``, and leave out no region."""
        g = self.f / self.f.tower.derivative(self.f.tower(self.t))
        model = PlaneModel(g, self.t)
        is_whole = model.ring.prod(proof.curve.equation for proof in self.proofs) == model.curve.equation
        return is_whole and all(p.f == model.function(g) % p.curve.equation and p.check() for p in self.proofs)


def integrals_on_curve(f: Element) -> Iterator[Integral]:
    r"""
    Yield the integral of ``f``, if that is an algebraic function of one generator `t`, times `Dt`.

    EXAMPLES::

        sage: from sage_radint.fields.tower import Tower
        sage: from sage_radint.reduction.nests import integrals_on_curve
        sage: T = Tower.rational(QQ); next(integrals_on_curve(T.adjoin_radical(T.generator(0), 2))).is_elementary
        True
    """
    tower, space = f.tower, f.tower.space
    for t, rate in zip(space.generators, tower.derivatives, strict=True):
        if not rate or not _has_model(f / rate, t):
            continue
        step("finding the curve of the radicals")
        model = PlaneModel(f / rate, t)
        curve, g = model.curve, model.function(f / rate)
        found = [integrate_on_plane_curve(each, g % each.equation) for each in curve.components]
        proofs = tuple(each for each in found if isinstance(each, CurveProof))
        if len(proofs) == len(found):
            yield Integral.reduced(f, tower(0), f, RegionProofs(f, t, model.y, proofs))
        elif proofs:
            yield Integral.failed(f, MIXED)
        else:
            primitive = _glued(model, [each for each in found if isinstance(each, tuple)])
            yield Integral((Part(f, primitive, tower(0)),))


def _has_model(f: Element, t: Polynomial) -> bool:
    """Return whether ``f`` has no letter but ``t``, and radicals whose radicands vanish on no branch."""
    space, radicands = f.tower.space, [f.tower.radicals[j].radicand for j in radicals_of([f])]
    try:
        letters = list(filter(f.cancelled().involves, (*space.generators, *space.parameters)))
        return letters == [t] and bool(radicands) and all(q**-1 for q in radicands)
    except ZeroDivisor:
        return False


def _glued(model: PlaneModel, integrals: list[CurveIntegral]) -> Primitive:
    """Return the integrals of the regions as one. Each logand is 1 outside its own region."""
    curve, line, z = model.curve, model.ring.base_ring(), model.y.tower.space.z
    logarithms = []
    for own in integrals:
        for roots, coefficient, argument in own[1]:
            parts = [
                curve.glued([u if each is own else model.ring(int(j == 0)) for each in integrals])
                for j, u in enumerate(argument)
            ]
            logand = Element.sum([model.element(u) * z**j for j, u in enumerate(parts)])
            over = as_factored(z, line(roots.list())).numerator() if roots.degree() > 1 else None
            logarithms.append(Logarithm(model.y.tower(as_factored(z, line(coefficient.list()))), logand, over))
    return Primitive(model.element(curve.glued([v for v, _ in integrals])), tuple(logarithms))
