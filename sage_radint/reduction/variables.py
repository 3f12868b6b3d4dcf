r"""
The variables in which an element of a tower may be a sum of hyperexponential terms.

They are read off its *sums*: the primes with several terms in its denominators, under its radicals, and in the
denominators of its generators' derivatives, which is where the base of a symbolic power shows. In the right variable
each of them is a polynomial in that variable alone, up to a monomial.
"""

from collections.abc import Iterator
from math import gcd

from sage_radint.fields.element import Element
from sage_radint.fields.factored import Factored
from sage_radint.fields.polynomials import Polynomial
from sage_radint.fields.support import radicals_of
from sage_radint.fields.tower import Kind, Tower
from sage_radint.reduction.change import Change, angle_changes
from sage_radint.reduction.one_generator import images
from sage_radint.reduction.parametrisation import parametrisations

#: The most changes of variable in a row.
DEPTH = 2

_ANGULAR = (Kind.SINE, Kind.HYPERBOLIC_SINE, Kind.TANGENT, Kind.HYPERBOLIC_TANGENT)


def variables(f: Element, half_angles: bool = True, depth: int = DEPTH) -> Iterator[tuple[Element, int]]:
    r"""
    Yield ``f`` and some of its images under changes of variable, each with the index of a generator to try.

    The tangent of half an angle is among them only with ``half_angles``.

    EXAMPLES:

    With `t = x^n`, the variable for `\sqrt{x^3 + t}` is `t/x^3`::

        sage: from sage_radint.fields.tower import Space, Tower
        sage: from sage_radint.reduction.variables import variables
        sage: T = Tower(Space.over(QQ, ["x", "t"], ["n"])); x, t = map(T.generator, (0, 1))
        sage: T.derivatives[:] = T(1), t*T.space.parameters[0]/x
        sage: [(form.tower.meaning, i) for form, i in variables(T.adjoin_radical(x^3 + t, 2))]
        [(t/x^3, 1)]
    """
    tower, n = f.tower, f.tower.space.n
    present = [i for i, t in enumerate(tower.space.generators) if f.involves(t)]
    rates = [tower.derivatives[i] for i in present]
    sums = _sums(f, rates)
    mixed = [p for p in sums if sum(map(bool, p.degrees()[:n])) > 1]
    if mixed:
        changes = list(_monomial_changes(tower, mixed[0]))
    else:
        indices = [i for i in range(n) if any(p.degrees()[i] for p in sums)] or sorted({0, *present})
        yield from ((f, i) for i in indices)
        changes = [change for i in indices for change in _angle_changes(f, i, present)]
        changes = [change for change in changes if half_angles or change.name != "half"]
    if depth:
        for change in (*changes, *_radical_changes(f, present)):
            for form in images([change], f):
                yield from variables(form, half_angles, depth - 1)


def _sums(f: Element, rates: list[Element]) -> list[Polynomial]:
    radicands = [f.tower.radicals[j].radicand for j in radicals_of([f, *rates])]
    primes = [p for element in (f, *rates) for r in element.terms.values() for p, e in r.powers.items() if e < 0]
    primes += [p for element in radicands if len(element.terms) == 1 for r in element.terms.values() for p in r.powers]
    return [p for p in dict.fromkeys(primes) if not p.is_monomial() and not f.tower.space.is_constant(p)]


def _angle_changes(f: Element, i: int, present: list[int]) -> list[Change]:
    """Return the changes of an angle that can help: an angle is not hyperexponential in any of its functions."""
    tower = f.tower
    if not tower.companion(i) or (isinstance(tower, Change) and tower.name and tower.index == i):
        return []
    if 0 in present and i and tower.is_constant(tower.rate(i)):
        return []
    is_alone = not any(tower.companion(j) for j in present if j != i)
    return [change for change in angle_changes(tower, i) if is_alone or change.name == "exp"]


def _monomial_changes(tower: Tower, p: Polynomial) -> Iterator[Change]:
    """Yield the change to the monomial in which ``p`` is a polynomial, if it can replace a generator."""
    first, *others = sorted(exponents[: tower.space.n] for exponents in tower.space.coefficients(p))
    steps = [[a - b for a, b in zip(exponents, first, strict=True)] for exponents in others]
    directions = {tuple(e // gcd(*step) for e in step) for step in steps}
    (direction, *more) = directions
    units = [i for i, e in enumerate(direction) if abs(e) == 1]
    if not more and units:
        i = units[-1]
        powers = {tower.space.generators[j]: e * direction[i] for j, e in enumerate(direction) if e and j != i}
        monomial = Factored(tower.space.ring.one(), powers)
        change = Change(tower, i, tower.generator(i) * monomial)
        yield change.define(change.generator(i) / monomial, {})


def _radical_changes(f: Element, present: list[int]) -> Iterator[Change]:
    """Yield changes that remove a radical that stands in a sum under a root, or in an exponential's rate."""
    tower = f.tower
    radicands = [tower.radicals[j].radicand for j in radicals_of([f])]
    irrational = [i for i in present if any(tower.derivatives[i].terms)]
    exponents = [tower.derivatives[i] for i in irrational if tower.kind(i) is Kind.EXPONENTIAL]
    for j in radicals_of([*exponents, *(element for element in radicands if len(element.terms) > 1)]):
        radicand = tower.radicals[j].radicand
        indices = [i for i, t in enumerate(tower.space.generators) if radicand.involves(t)]
        if len(indices) == 1 and not _is_companion(radicand, indices[0]):
            yield from _root_of_power(tower, j, indices[0]) or parametrisations(tower, j, indices[0])


def _is_companion(radicand: Element, i: int) -> bool:
    """Return whether the root of ``radicand`` is another function of the angle of the generator with index ``i``."""
    t = radicand.tower.generator(i)
    squares = (1 - t * t, t * t - 1, 1 + t * t, 1 / (1 - t * t), 1 / (1 + t * t))
    return radicand in squares and radicand.tower.kind(i) in _ANGULAR


def _root_of_power(tower: Tower, j: int, i: int) -> list[Change]:
    r"""Return the change to the radical `(c t^k)^{1/m}` itself, under which `t` is a radical if `|k| > 1`."""
    t, radical = tower.space.generators[i], tower.radicals[j]
    radicand = radical.radicand.rational()
    k = radicand.powers.get(t, 0) if radicand else 0
    constant = radical.radicand / tower.generator(i) ** k
    if not k or not tower.is_constant(constant):
        return []
    change = Change(tower, i, tower.monomial(((j, 1),)))
    u = change.generator(i)
    power = (u**radical.m / constant.terms[()]) ** (k // abs(k))
    value = power if abs(k) == 1 else change.adjoin_meaning(power, abs(k), tower.generator(i))
    return [change.define(value, {j: u})]
