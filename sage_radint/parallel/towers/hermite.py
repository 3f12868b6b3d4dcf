r"""
Hermite's reduction over a tower, at a prime `p` where differentiation is led by `Dp/p`.

Such a prime is *normal*: `Dp/p` has the same valuation `-\delta < 0` at every place over `p`, and the derivative of
each generator has a greater one. Then `Du = v_p(u)\,u\,Dp/p + \dots` for every `u`, so a pole of order greater than
`\delta` can be lowered. At an unramified prime `\delta` is 1, and at the zeros of a cosine it is `1/2`.
"""

from typing import Any

from sage_radint.control.clock import checkpoint
from sage_radint.fields.element import Element
from sage_radint.fields.factored import Factored
from sage_radint.fields.modular import reduce
from sage_radint.fields.polynomials import Polynomial
from sage_radint.fields.support import generators_of
from sage_radint.fields.valuations import integral_terms, valuation


def normal_poles(f: Element) -> dict[Polynomial, Any]:
    r"""
    Return the normal primes at which ``f`` has a pole, each with its `\delta`.

    The radicals of the derivation must be independent: see :func:`~.galois.derivation_radicals`.

    EXAMPLES::

        sage: from sage_radint.fields.tower import Space, Tower
        sage: from sage_radint.parallel.towers.hermite import normal_poles
        sage: T = Tower(Space.over(QQ, ["x", "t"], [])); x, t = map(T.generator, (0, 1)); T.derivatives[:] = T(1), 1/x
        sage: normal_poles(1/(x*t))
        {t: 1}
    """
    tower = f.tower
    derivatives = [tower.derivatives[i] for i in generators_of(f) if tower.derivatives[i]]
    primes = {p: None for _, r in integral_terms(f) for p, e in r.powers.items() if e < 0}
    normal = {}
    for p in primes:
        if rate := tower.logarithmic_derivative(tower(p)):
            delta = -valuation(rate, p)
            is_leading = delta > 0 and all(valuation(derivative, p) > -delta for derivative in derivatives)
            if is_leading and valuation(rate**-1, p) == delta:
                normal[p] = delta
    return normal


def hermite_reduction(f: Element, p: Polynomial, delta: Any) -> tuple[Element, Element]:
    r"""
    Return `v` and `f - Dv`, whose pole at the normal prime ``p`` has an order of at most ``delta``.

    In the last generator of ``p``, the function `v` is a sum of partial fractions at that prime.

    EXAMPLES::

        sage: from sage_radint.fields.tower import Space, Tower
        sage: from sage_radint.parallel.towers.hermite import hermite_reduction
        sage: T = Tower(Space.over(QQ, ["x", "t"], [])); x, t = map(T.generator, (0, 1)); T.derivatives[:] = T(1), 1/x
        sage: hermite_reduction(1/t^2, T.space.generators[1], 1)
        ((-x)/t, 1/t)
    """
    tower = f.tower
    ratio = tower.logarithmic_derivative(tower(p)) ** -1
    v, rest = tower(0), f
    while rest and (order := -valuation(rest, p)) > delta:
        checkpoint()
        term = _leading_fraction(_leading_fraction(rest, p) * ratio, p) / (delta - order)
        v, rest = v + term, (rest - tower.derivative(term)).cancelled()
    return v, rest


def _leading_fraction(f: Element, p: Polynomial) -> Element:
    """Return the terms of ``f`` with the least valuation at ``p``, each cut down to one digit in powers of ``p``."""
    t = [t for t in f.tower.space.generators if p.degree(t) > 0][-1]
    least = valuation(f, p)
    fractions = []
    for unit, r in integral_terms(f):
        k = r.valuation(p)
        if k + valuation(unit, p) == least:
            power = Factored(p.parent().one(), {p: 1}) ** k
            fractions.append(unit * (reduce((r / power).cancelled(), p, t) * power))
    return Element.sum(fractions)
