r"""
Splitting a function of one generator and of unnested radicals into terms `r y`, each on a curve of its own.

The Galois group acts on each class of terms by its own character, so a sum is elementary exactly when each class is.
Terms of one class differ by factors that are only locally constant, and may cancel on some regions.
"""

from dataclasses import dataclass
from math import lcm
from typing import Any

from sage_radint.control import limits
from sage_radint.control.errors import Undecided
from sage_radint.fields.curve import Curve
from sage_radint.fields.element import Element, Monomial
from sage_radint.fields.factored import Factored
from sage_radint.fields.polynomials import Polynomial
from sage_radint.fields.support import is_in_one_generator
from sage_radint.fields.tower import Tower
from sage_radint.parallel.algebraic import integrate_on_curve
from sage_radint.parallel.primitive import CurveLogarithms, Primitive
from sage_radint.reduction.integral import Integral, Part, Remainder, Witness

REGIONS = (
    "Terms that are not elementary differ by a locally constant factor, "
    "so whether their sum is elementary may depend on the region."
)


@dataclass(frozen=True, eq=False)
class Term:
    r"""
    The term ``r * unit``, where ``unit`` is a locally constant multiple of the radical of ``curve``.

    If ``exact``, it is that radical itself.

    EXAMPLES::

        sage: from sage_radint.reduction.splitting import Tower, normalise
        sage: T = Tower.rational(QQ); x = T.generator(0)
        sage: term = normalise(T.adjoin_radical(x^2*(x + 1)^4, 4), 0)
        sage: term.r, term.curve.q, term.curve.m, term.exact
        (x + 1, x, 2, False)
    """

    r: Factored
    unit: Element
    curve: Curve
    exact: bool


def normalise(term: Element, i: int) -> Term | None:
    r"""
    Apply the normalisations (N1) and (N2) to a single term, as a function of the generator with index ``i``.

    Return ``None`` if it depends on another generator, beyond a locally constant factor.

    EXAMPLES::

        sage: from sage_radint.reduction.splitting import Tower, normalise
        sage: T = Tower.rational(QQ); x = T.generator(0)
        sage: term = normalise(T.adjoin_radical(2*x^3 + 2*x^2, 2), 0)
        sage: term.r, term.unit, term.curve.q
        (x, 1/x*y, 2*x + 2)
    """
    tower, space = term.tower, term.tower.space
    ((monomial, r),) = term.terms.items()
    unit, whole, fractions = _integral_unit(tower, monomial)
    r = (r * whole).cancelled()
    if space.n > 1 and not all(is_in_one_generator(tower, p, i) for p in (r.cofactor, *r.powers, *fractions)):
        return None
    m = lcm(*[int(e.denominator()) for e in fractions.values()])
    limits.ROOT_INDEX.check(m)
    multiplicities = {p: int(e * m) for p, e in fractions.items()}
    constant = _constant_of_power(unit, m)
    exact = constant is not None
    if constant is None:
        constant = _constant_of_power(_nonconstant_part(unit), m) or _real_sign(space.ring.one(), multiplicities, m)
    return Term(r, unit, Curve(space, space.generators[i], m, constant, multiplicities), exact)


def _integral_unit(tower: Tower, monomial: Monomial) -> tuple[Element, Factored, dict[Polynomial, Any]]:
    """Return `Y/E`, the greatest `E` that leaves it integral, and its valuations at the nonconstant primes."""
    powers, fractions = {}, {}
    for p, e in tower.exponents(monomial).items():
        if floor := int(e.floor()):
            powers[p] = floor
        if e != floor and not tower.space.is_constant(p):
            fractions[p] = e - floor
    whole = Factored(tower.space.ring.one(), powers)
    return Element(tower, {monomial: whole**-1 if powers else whole}), whole, fractions


def _constant_of_power(unit: Element, m: int) -> Polynomial | None:
    """Return the constant of ``unit^m``, if that is a rational function by the defining equations alone."""
    q = (unit**m).rational()
    if q is None:
        return None
    return Factored(q.cofactor, {p: e for p, e in q.powers.items() if unit.tower.space.is_constant(p)}).numerator()


def _nonconstant_part(unit: Element) -> Element:
    """Return ``unit`` without the radicals that are a rational function times a locally constant one."""
    tower = unit.tower
    (monomial,) = unit.terms
    return _integral_unit(tower, tuple(pair for pair in monomial if _integral_unit(tower, (pair,))[2]))[0]


def _real_sign(one: Polynomial, multiplicities: dict[Polynomial, int], m: int) -> Polynomial:
    """Return the sign that makes a new radicand of even index positive at 0, where that can be seen."""
    values = [p.constant_coefficient() ** j for p, j in multiplicities.items()]
    negative = sum(value < 0 for value in values if value.is_rational()) % 2
    return -one if negative and all(values) and m % 2 == 0 else one


def _radical(term: Term) -> Element:
    """Return an element whose `m`-th power is the radicand of the term's curve."""
    tower, curve = term.unit.tower, term.curve
    if term.exact:
        return term.unit
    nonconstant = _nonconstant_part(term.unit)
    if _constant_of_power(nonconstant, curve.m) is not None:
        return nonconstant
    return tower.adjoin_radical(tower(Factored(curve.constant, curve.multiplicities)), curve.m)


def split(f: Element, i: int) -> list[Term] | None:
    r"""
    Return the terms of `f/Dt_i`, or ``None`` if one of them is not a function of `t_i` alone.

    EXAMPLES::

        sage: from sage_radint.reduction.splitting import Tower, split
        sage: T = Tower.rational(QQ); x = T.generator(0)
        sage: f = 1/(T.adjoin_radical(x, 2) + T.adjoin_radical(x^3 + 1, 2))
        sage: [term.curve.genus for term in split(f, 0)]
        [0, 1]
    """
    terms = [normalise(term, i) for term in (f / f.tower.derivatives[i]).split()]
    return [term for term in terms if term] if all(terms) else None


def integrate_terms(f: Element, i: int, terms: list[Term], units: str) -> Integral:
    r"""
    Return the integral of ``f``, given the ``terms`` of `f/Dt_i`.

    EXAMPLES::

        sage: from sage_radint.reduction.splitting import Tower, integrate_terms, split
        sage: T = Tower.rational(QQ); f = T.adjoin_radical(T.generator(0)^2, 2)
        sage: integrate_terms(f, 0, split(f, 0), "auto").parts[0].primitive.element
        1/2*x*y
    """
    tower = f.tower
    primitive, remainder = Primitive(tower(0)), tower(0)
    classes: dict[Any, list[Remainder]] = {}
    failures = []
    for term in terms:
        curve = term.curve
        integral = integrate_on_curve(curve, term.r, units)
        y = _radical(term) if integral.sums or integral.remainder else term.unit
        coefficient = tower(1) if y is term.unit else term.unit / y
        logarithms = (CurveLogarithms(coefficient, curve, y, integral.sums),) if integral.sums else ()
        primitive += Primitive(term.unit * integral.v, logarithms)
        if integral.remainder:
            left = (term.unit * integral.remainder * tower.derivatives[i]).cancelled()
            remainder += left
            own = curve.m, frozenset(curve.multiplicities.items())
            classes.setdefault(own, []).append(Remainder(left, curve, integral.remainder, y, integral.proof))
            failures += [integral.failure] if integral.failure else []
    parts = (Part(f, primitive, remainder, tuple(each for members in classes.values() for each in members)),)
    for first, *others in classes.values():
        if first.proof is not None and not others:
            return Integral(parts, Witness(first.term, first.proof, first.y))
    return Integral(parts, None, Undecided(failures[0] if failures else REGIONS) if classes else None)
