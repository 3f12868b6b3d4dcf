r"""
The class number of `Y^m = q` modulo a prime `p` that is 1 modulo `m`, from Dirichlet's `L`-functions.

Let `\chi` be a character of order `m` modulo `p`. The class number is the product of the `L(\chi^i, 1)` for
`0 < i < m`, where `L(\chi, T)` is the sum of `\chi(\operatorname{Res}(f, q))\,T^{\deg f}` over the monic `f`, times the
factor at infinity. It is a polynomial whose degree `d` is 2 less than the number of branch points, whatever the genus.
Its coefficients satisfy `c_{d-k}\,p^k = c_d\,\bar c_k`, so only the `f` of degree up to `\lceil d/2 \rceil` are needed.
"""

from collections import Counter
from itertools import product
from typing import Any

from sage.all import GF, QQ, CyclotomicField, divisors, prod

from sage_radint.control.clock import checkpoint
from sage_radint.fields.polynomials import Polynomial
from sage_radint.units.geometry.model import Model


def class_number(model: Model, by_points: bool = False) -> int | None:
    r"""
    Return the number of divisor classes of degree 0, or ``None`` if a coefficient vanishes that is needed.

    With ``by_points`` the coefficients come by another route, from sums over the points of the extension fields.

    EXAMPLES::

        sage: from sage_radint.units.geometry.class_numbers import Model, class_number
        sage: R.<x> = GF(13)[]
        sage: class_number(Model(2, R(1), ((x^3 + 2*x + 1, 1),))), EllipticCurve(GF(13), [2, 1]).order()
        (8, 8)
    """
    # The characters of one order are conjugate, so their product is a norm.
    values = [_value_at_one(model, order, by_points) for order in divisors(model.m)[1:]]
    return None if None in values else int(prod(QQ(value.norm()) for value in values))


def _value_at_one(model: Model, order: int, by_points: bool) -> Any:
    """Return `L(\\chi, 1)` for a character of this order."""
    ring = model.q.parent()
    field, zeta = ring.base_ring(), CyclotomicField(order).gen()
    p = field.order()
    primes = [(f, j % order) for f, j in model.primes if j % order]
    q = prod((f**j for f, j in primes), model.constant)
    is_branched_at_infinity = q.degree() % order != 0
    degree = sum(f.degree() for f, _ in primes) + is_branched_at_infinity - 2
    root = field.multiplicative_generator() ** ((p - 1) // order)
    logarithms = {root**k: k for k in range(order)}

    def character(a: Any) -> Any:
        return zeta ** logarithms[a ** ((p - 1) // order)] if a else zeta * 0

    at_infinity = 0 if is_branched_at_infinity else character(q.leading_coefficient())
    lower, power_sums = [zeta**0], []
    for k in range(1, (degree + 1) // 2 + 1):
        total = sum(n * character(a) for a, n in (_norms if by_points else _resultants)(q, k).items())
        if by_points:  # Newton's identities.
            power_sums.append(total + at_infinity**k)
            lower.append(sum(s * c for s, c in zip(power_sums, reversed(lower), strict=True)) / k)
        else:
            lower.append(total + at_infinity * lower[-1])
    middle = degree // 2
    if not lower[middle]:
        return None
    last = lower[-1] * p**middle / lower[middle].conjugate()
    assert last * last.conjugate() == p**degree, "the Riemann hypothesis holds for curves"
    return sum(lower) + sum(last * lower[k].conjugate() / p**k for k in range(middle))


def _resultants(q: Polynomial, k: int) -> Counter:
    """Count the values of the resultant with ``q`` on the monic polynomials of degree ``k``."""
    ring = q.parent()
    counts: Counter = Counter()
    for upper in product(range(ring.characteristic()), repeat=k - 1):
        checkpoint()
        f = ring([0, *upper, 1])
        counts.update((f + c).resultant(q) for c in ring.base_ring())
    return counts


def _norms(q: Polynomial, k: int) -> Counter:
    """Count the norms of the values of ``q`` on the extension of degree ``k``."""
    field = GF((q.parent().characteristic(), k), "a")
    return Counter(q.base_ring()(value.norm()) for value in map(q.change_ring(field), field))
