r"""
Changes of variable that make a radical of genus 0 rational.

The radicand's coefficients may involve the other generators. Throughout, `t` is the old generator and `u` the new one.
"""

from collections.abc import Iterator
from math import gcd
from typing import Any

from sage.all import QQ, Conic

from sage_radint.fields.element import Element
from sage_radint.fields.factored import Factored
from sage_radint.fields.polynomials import Polynomial, coefficient_list, polynomial_at
from sage_radint.fields.support import radicals_of
from sage_radint.fields.tower import Tower
from sage_radint.reduction.change import Change, Substitution


def parametrisations(tower: Tower, j: int, i: int) -> Iterator[Change]:
    r"""
    Yield changes of the generator with index ``i`` after which the radical with index ``j`` is rational.

    EXAMPLES::

        sage: from sage_radint.reduction.parametrisation import Tower, parametrisations
        sage: T = Tower.rational(QQ); x = T.generator(0); y = T.adjoin_radical(x^2 + 1, 2)
        sage: change = next(parametrisations(T, 0, 0))
        sage: change.meaning, change.image(y)
        (x + y, (1/2*x^2 + 1/2)/x)
    """
    t, m = tower.space.generators[i], tower.radicals[j].m
    radicand = tower.radicals[j].radicand.rational()
    if radicand is None:
        return
    odd = {p: e for p, e in radicand.powers.items() if e % m and p.degree(t) > 0}
    degree = sum(p.degree(t) for p in odd)
    linear = len(odd) == degree and all(gcd(e, m) == 1 for e in odd.values())
    if degree == 2 and m == 2:
        yield from _conics(tower, j, i, radicand, is_irreducible=not linear)
    if linear and (degree == 1 or (degree == 2 and sum(odd.values()) % m == 0)):
        yield _exchange(tower, j, i, radicand, list(odd))


def _exchange(tower: Tower, j: int, i: int, radicand: Factored, primes: list[Polynomial]) -> Change:
    """Take for `u` the power of the radical, over a rational function, whose `m`-th power is linear fractional."""
    t, m, one = tower.space.generators[i], tower.radicals[j].m, tower.space.ring.one()
    primes.sort(key=lambda p: -radicand.powers[p])
    a = pow(radicand.powers[primes[0]], -1, m)
    kept = dict(zip(primes, (1, -1), strict=False))
    power = radicand**a
    excess = {p: (e - kept.get(p, 0)) // m for p, e in power.powers.items() if p.degree(t) > 0}
    divisor = Factored(one, {p: e for p, e in excess.items() if e})
    fraction = power / divisor**m
    y = tower.monomial(((j, 1),))
    change = Change(tower, i, y**a / divisor)
    u = change.generator(i)
    n0, n1, d0, d1 = (
        change(f.coefficient({t: k})) for f in (fraction.numerator(), fraction.denominator()) for k in (0, 1)
    )
    value = ((d0 * u**m - n0) / (n1 - d1 * u**m)).cancelled()
    b = radicand.powers[primes[0]] % m
    cofactor = y / change.meaning**b
    return change.define(value, {j: Substitution(i, value, {})(cofactor) * u**b})


def _conics(tower: Tower, j: int, i: int, radicand: Factored, is_irreducible: bool) -> Iterator[Change]:
    """Project `w^2 = a t^2 + b t + c` from a point at infinity, or else from an affine one if it is irreducible."""
    root, a, b, c = _conic(radicand, tower.space.generators[i])
    w, old = tower.monomial(((j, 1),)) / root, tower.generator(i)

    def define(change: Change, value: Element, image: Element) -> Change:
        return change.define(value.cancelled(), {j: image * Substitution(i, value, {})(tower(root))})

    if (slope := a.square_root()) is not None:
        for alpha in (slope, -slope):
            beta = b / alpha * QQ((1, 2))
            change = Change(tower, i, w + old * alpha + beta)
            u = change.generator(i)
            line = (u * u + (beta * beta - c)) / (2 * u)
            yield define(change, (line - beta) / alpha, u - line)
    elif is_irreducible and (point := _point(a, b, c)) is not None:
        t0, w0 = point
        change = Change(tower, i, (w + w0) / (old - t0))
        u = change.generator(i)
        offset = (2 * u * w0 + (a * t0 * 2 + b)) / (u * u - a)
        yield define(change, offset + t0, u * offset - w0)


def wanted_roots(f: Element) -> tuple[Factored, ...]:
    r"""
    Return, for each conic among the radicals of ``f`` that has no known point, a constant whose square root gives one.

    EXAMPLES::

        sage: from sage_radint.reduction.parametrisation import Tower, wanted_roots
        sage: T = Tower.rational(QQ); x = T.generator(0)
        sage: wanted_roots(T.adjoin_radical(2*x^2 + 3, 2)), wanted_roots(T.adjoin_radical(2*x^2 + 1, 2))
        ((2,), ())
    """
    tower, wanted = f.tower, []
    for j in radicals_of([f, *tower.derivatives]):
        radicand = tower.radicals[j].radicand.rational()
        if radicand is None or tower.radicals[j].m != 2:
            continue
        for t in tower.space.generators:
            if [p.degree(t) for p, e in radicand.powers.items() if e % 2 and p.degree(t) > 0] != [2]:
                continue
            _, a, b, c = _conic(radicand, t)
            if a.square_root() is None and _point(a, b, c) is None:
                constants = [g for g in (a, c, b * b - a * c * 4) if tower.is_constant(tower(g))]
                wanted += sorted(constants, key=lambda g: g.numerator().lc() < 0)[:1]
    return tuple(wanted)


def _conic(radicand: Factored, t: Polynomial) -> tuple[Factored, Factored, Factored, Factored]:
    """Return `s`, `a`, `b` and `c` for which the radicand is `s^2 (a t^2 + b t + c)`."""
    root = Factored(t.parent().one(), {p: e // 2 for p, e in radicand.powers.items() if e // 2})
    c, b, a = (Factored(f) for f in coefficient_list((radicand / root**2).numerator(), t))
    return root, a, b, c


def _point(a: Factored, b: Factored, c: Factored) -> tuple[Factored, Factored] | None:
    """Return an affine point of the conic over the field of its coefficients, if one is easy to find."""
    ring = a.cofactor.parent()
    for t0 in (Factored(ring.zero()), b / a * QQ((-1, 2))):
        if (w0 := ((a * t0 + b) * t0 + c).square_root()) is not None:
            return t0, w0
    values = [f.numerator() for f in (a, b, c)]
    if ring.base_ring() is not QQ or not all(f.is_constant() and f.lc().height() < 10**12 for f in values if f):
        return None
    a0, b0, c0 = (f.constant_coefficient() for f in values)
    found, point = Conic(QQ, [a0, 0, b0, -1, 0, c0]).has_rational_point(point=True)
    return (Factored(ring(point[0] / point[2])), Factored(ring(point[1] / point[2]))) if found else None


def deflation(tower: Tower, radicals: list[int], i: int) -> Change | None:
    r"""
    Return the change `u = (t - t_0)^k`, if these radicands are functions of such a power for some `k > 1`.

    The old generator becomes one more radical.

    EXAMPLES::

        sage: from sage_radint.reduction.parametrisation import Tower, deflation
        sage: T = Tower.rational(QQ); x = T.generator(0); y = T.adjoin_radical(x^4 + 1, 2)
        sage: _ = T.adjoin_radical(x^2 + y, 2)
        sage: deflation(T, [0, 1], 0).meaning
        x^2
    """
    t = tower.space.generators[i]
    functions = [r.cancelled() for j in radicals for r in tower.radicals[j].radicand.terms.values()]
    polynomials = [f for r in functions for f in (r.numerator(), r.denominator()) if f.degree(t) > 0]
    if not polynomials:
        return None
    *_, second, lead = coefficient_list(polynomials[0], t)
    centre: Any = second * QQ((-1, polynomials[0].degree(t))) * ~lead.lc() if lead.is_constant() else 0
    k = gcd(*(e[i] for f in polynomials for e in (polynomial_at(f, t, t + centre) if centre else f).exponents()))
    if k < 2:
        return None
    change = Change(tower, i, (tower.generator(i) - centre) ** k)
    return change.define(change.adjoin_meaning(change.generator(i), k, tower.generator(i) - centre) + centre, {})
