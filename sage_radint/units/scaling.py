r"""
The multiple `\lambda^m \zeta` of an algebraic constant `\zeta` that has the smallest minimal polynomial.

Multiples of `\zeta` by `m`-th powers of rational numbers all lead to the same one, so it also names their class.
"""

from functools import reduce
from typing import Any

from sage.all import QQ, Integer

from sage_radint.fields.factored import Factored
from sage_radint.fields.polynomials import Polynomial, Space, as_polynomial, content, factor, gcd, integer_factors


def least_polynomial(space: Space, coefficients: list[Factored], m: int) -> tuple[Polynomial, Factored]:
    r"""
    Return the minimal polynomial `h(z)` of `\lambda^m \zeta`, and `\lambda`, given the coefficients of that of `\zeta`.

    The coefficients of `h` are polynomials in the parameters.

    EXAMPLES::

        sage: from sage_radint.units.scaling import Factored, Space, least_polynomial
        sage: S = Space.over(QQ, ["x"], ["a"]); x, z, a = S.ring.gens(); one = Factored(S.ring(1))
        sage: least_polynomial(S, [one*(-49/288), one], 2)
        (z - 2, 24/7)
        sage: least_polynomial(S, [one/Factored(a), one], 3)
        (z + a^2, a)
    """
    degree = len(coefficients) - 1
    terms = {m * (degree - k): c for k, c in enumerate(coefficients[:-1]) if c}
    powers = {}
    if space.parameters:
        primes = {p: None for c in terms.values() for p in c.powers}
        common = reduce(gcd, (c.extracted(primes).cofactor for c in terms.values()))
        primes |= dict.fromkeys(factor(common)[1])
        terms = {weight: c.extracted(primes) for weight, c in terms.items()}
        powers = {p: max(-(c.powers.get(p, 0) // weight) for weight, c in terms.items()) for p in primes}
    number = _least_number({weight: content(c.cofactor) for weight, c in terms.items()})
    scale = Factored(as_polynomial(space.ring, number), {p: e for p, e in powers.items() if e})
    lower = ((c * scale**weight).numerator() * space.z ** (degree - weight // m) for weight, c in terms.items())
    return sum(lower, space.z**degree), scale


def _least_number(contents: dict[int, Any]) -> Any:
    """Return the positive rational `n` for which the ``contents[weight] * n^weight`` have the least height."""
    numerator = reduce(Integer.gcd, (c.numerator() for c in contents.values()))
    denominator = reduce(Integer.lcm, (c.denominator() for c in contents.values()))
    number = QQ.one()
    for prime in dict(integer_factors(numerator) + integer_factors(denominator)):
        orders = {weight: int(c.valuation(prime)) for weight, c in contents.items()}
        choices = {e for weight, v in orders.items() for e in (-v // weight, -(v // weight))}
        number *= prime ** min(choices, key=lambda e: (_height([v + w * e for w, v in orders.items()]), -e))
    return number


def _height(orders: list[int]) -> int:
    return sum(orders) - (len(orders) + 1) * min(0, *orders)
