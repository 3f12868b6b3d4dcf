r"""
Valuations at the primes of a tower and at infinity, and what differentiation does to them.

A valuation is scaled to be 1 on its prime `p`, so it is rational at a branch place. That of a sum is the least over
its terms, which is the least over the places above `p`. Nested radicals are counted as units.
"""

from typing import Any

from sage.all import QQ

from sage_radint.fields.element import Element, Monomial
from sage_radint.fields.factored import Factored
from sage_radint.fields.polynomials import Polynomial
from sage_radint.fields.support import is_nested, split_monomial
from sage_radint.fields.tower import Tower


def unnested_exponents(tower: Tower, monomial: Monomial) -> dict[Polynomial, Any]:
    r"""
    Return the valuations of a product of radicals at the primes that are not constant.

    EXAMPLES::

        sage: from sage_radint.fields.valuations import Tower, unnested_exponents
        sage: T = Tower.rational(QQ, ("a",)); x, z, a = T.space.ring.gens(); y = T.adjoin_radical(T(a*x^2), 3)
        sage: unnested_exponents(T, ((0, 1),))
        {x: 2/3}
    """
    exponents = tower.exponents(split_monomial(tower, monomial)[0])
    return {p: e for p, e in exponents.items() if not tower.space.is_constant(p)}


def integral_element(tower: Tower, monomial: Monomial) -> tuple[Element, list[Polynomial]]:
    r"""
    Return the element of the integral basis for a product of radicals, and the primes at which it vanishes.

    EXAMPLES::

        sage: from sage_radint.fields.valuations import Tower, integral_element
        sage: T = Tower.rational(QQ); y = T.adjoin_radical(T.generator(0)^2, 3)
        sage: integral_element(T, ((0, 2),))
        (1/x*y^2, [x])
    """
    exponents = unnested_exponents(tower, monomial)
    powers = {p: -int(e.floor()) for p, e in exponents.items() if e.floor()}
    element = Element(tower, {monomial: Factored(tower.space.ring.one(), powers)})
    return element, [p for p, e in exponents.items() if e != e.floor()]


def integral_terms(f: Element) -> list[tuple[Element, Factored]]:
    r"""
    Return each term of ``f`` as an element of the integral basis and the rational function that multiplies it.

    EXAMPLES::

        sage: from sage_radint.fields.valuations import Tower, integral_terms
        sage: T = Tower.rational(QQ); x = T.generator(0)
        sage: integral_terms(T.adjoin_radical(x^3, 2))
        [(1/x*y, x)]
    """
    pairs = []
    for monomial in sorted(f.terms):
        unit = integral_element(f.tower, monomial)[0]
        pairs.append((unit, (f.terms[monomial] / unit.terms[monomial]).cancelled()))
    return pairs


def valuation(element: Element, prime: Polynomial) -> Any:
    r"""
    Return the valuation of a nonzero element at ``prime``.

    EXAMPLES::

        sage: from sage_radint.fields.valuations import Tower, valuation
        sage: T = Tower.rational(QQ); x = T.generator(0); y = T.adjoin_radical(x^2, 3)
        sage: valuation(1 + y/x, T.space.generators[0])
        -1/3
    """
    return min(
        QQ(r.valuation(prime)) + unnested_exponents(element.tower, monomial).get(prime, 0)
        for monomial, r in element.terms.items()
    )


def degree(element: Element, t: Polynomial) -> Any:
    r"""
    Return the degree of a nonzero element in the generator ``t``: the order of its pole at infinity.

    EXAMPLES::

        sage: from sage_radint.fields.valuations import Tower, degree
        sage: T = Tower.rational(QQ); x = T.generator(0); y = T.adjoin_radical(x^3 + 1, 2)
        sage: degree(x + y, T.space.generators[0])
        3/2
    """
    radicals = element.tower.radicals
    return max(
        QQ(r.degree(t)) + sum(degree(radicals[i].radicand, t) * k / radicals[i].m for i, k in monomial)
        for monomial, r in element.terms.items()
    )


def poles(element: Element) -> list[Polynomial]:
    r"""
    Return the primes of the denominators of ``element`` that are not constant.

    EXAMPLES::

        sage: from sage_radint.fields.valuations import Tower, poles
        sage: x = Tower.rational(QQ).generator(0)
        sage: poles(x/(x + 1)^2)
        [x + 1]
    """
    space = element.tower.space
    primes = {p: None for r in element.terms.values() for p, e in r.powers.items() if e < 0}
    return [p for p in primes if not space.is_constant(p)]


def branch_primes(tower: Tower, i: int) -> list[Polynomial]:
    r"""
    Return the primes over which the radicand with index ``i`` has a zero or a pole.

    EXAMPLES::

        sage: from sage_radint.fields.valuations import Tower, branch_primes
        sage: T = Tower.rational(QQ); y = T.adjoin_radical(T.generator(0), 2); _ = T.adjoin_radical(1 + y, 2)
        sage: branch_primes(T, 0), branch_primes(T, 1)
        ([x], [x - 1])
    """
    if not is_nested(tower, i):
        return list(unnested_exponents(tower, ((i, 1),)))
    radicand = tower.radicals[i].radicand
    primes = dict.fromkeys([*radicand.adjugate()[1].cancelled().factored().powers, *poles(radicand)])
    return [p for p in primes if not tower.space.is_constant(p)]


def pole_deepening(tower: Tower, prime: Polynomial) -> Any:
    r"""
    Return `\delta_P/e_P`, by which differentiation is sure to deepen a pole over ``prime``.

    It is 1 at a normal prime, and 0 at a special one. It lies between them if `Dp` vanishes as a radical does.

    EXAMPLES:

    Here `t = e^x`::

        sage: from sage_radint.fields.valuations import Tower, pole_deepening
        sage: from sage_radint.fields.polynomials import Space
        sage: T = Tower(Space.over(QQ, ["t"], [])); t, = T.space.generators; T.derivatives[0] = T(t)
        sage: pole_deepening(T, t + 1), pole_deepening(T, t)
        (1, 0)
    """
    derivative = tower.derivative(tower(prime))
    return min(max(1 - valuation(derivative, prime), QQ(0)), QQ(1)) if derivative else QQ(0)
