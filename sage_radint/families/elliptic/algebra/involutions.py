r"""
A hyperelliptic curve `y^2 = Q(x)` with a further involution, and its two quotients.

Let a Mobius map `\sigma` of order 2 permute the `2n` branch points, and fix none. Take an invariant `t` of degree 2,
and a function `u` that `\sigma` negates. For a rational `M`, both `M y` and `u M y` are square roots of functions of
`t`, and each differential is the sum of one on either of these curves.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from math import comb, factorial

from sage.all import QQ

from sage_radint.families.elliptic.algebra.differential import Differential
from sage_radint.fields.curve import Curve
from sage_radint.fields.element import Element
from sage_radint.fields.factored import Factored
from sage_radint.fields.polynomials import Polynomial, coefficient_list, factor, gcd, power, times
from sage_radint.fields.tower import Tower
from sage_radint.reduction.change import Substitution

#: Two involutions in a row bring this genus down to 1. The moments of a greater one are large.
GREATEST_GENUS = 5


def fixed_points(curve: Curve) -> list[Polynomial]:
    r"""
    Return the primes of degree 1 and 2 whose roots `z` may be fixed by such an involution.

    In the coordinate `1/(x - z)` the branch points are then symmetric, so their odd central moments vanish.

    EXAMPLES::

        sage: from sage_radint.families.elliptic.algebra.involutions import Curve, Tower, fixed_points
        sage: S = Tower.rational(QQ).space; x, = S.generators
        sage: fixed_points(Curve.of(S, x*(x - 1)*(x - 2)*(x - 3)*(x - 6), 2))
        [x^2 - 6]
    """
    if curve.m != 2 or not 2 <= curve.genus <= GREATEST_GENUS:
        return []
    x, count = curve.x, 2 * curve.genus + 2
    taylor = [curve.Q.derivative(x, j) / factorial(j) for j in range(6)]

    def moment(k: int) -> Polynomial:
        shifts = [power(-taylor[1] / count, k - j) * comb(count - j, k - j) for j in range(k + 1)]
        return shifts[0] + sum(times(shifts[j], taylor[j] * power(taylor[0], j - 1)) for j in range(1, k + 1))

    primes = [p for p in factor(gcd(moment(3), moment(5)))[1] if 1 <= p.degree(x) <= 2]
    return sorted(primes, key=lambda p: (p.degree(x), p.number_of_terms()))


@dataclass(frozen=True, eq=False)
class _Involution:
    """The functions `t`, `u` and `M` of the letter, and `x` as a function of `t` and `u`, in a tower of its own."""

    t: Element
    u: Element
    multiplier: Element
    x: Element


def _involution(curve: Curve, prime: Polynomial, tower: Tower) -> _Involution:
    """Return the map that fixes the roots of a prime. It is of use only if `M^2 Q` turns out to be invariant."""
    n, x, quotient = curve.genus + 1, tower(curve.x), Tower.of_letter(curve.space, curve.x)
    t = quotient(curve.x)
    if prime.degree(curve.x) == 2:
        c, b, a = coefficient_list(prime, curve.x)
        image = -(x * b + c * 2) / (2 * x * a + b)
        root = quotient.adjoin_radical(t * t + (2 * t * b + c * 4) / a, 2)
        return _Involution(x + image, x - image, (2 * x * a + b) ** -(n // 2), (t + root) / 2)
    b, a = coefficient_list(prime, curve.x)
    z = (-tower(b) / a).cancelled()
    rate = tower(curve.Q.derivative(curve.x)) / curve.Q
    centre = Substitution(curve.space.generators.index(curve.x), z, {})(rate) * QQ((-1, 2 * n))
    u = (1 / (x - z) - centre).cancelled()
    inverse = 1 / (quotient.adjoin_radical(t, 2) + Element(quotient, centre.terms)) + Element(quotient, z.terms)
    return _Involution(u * u, u, (x - z) ** -n, inverse)


def quotients(whole: Differential) -> list[Differential] | None:
    r"""
    Return differentials of genus 1 that add up to one of a higher genus, or ``None`` if no involutions give them.

    EXAMPLES::

        sage: from sage_radint.families.elliptic.algebra.involutions import Differential, Tower, quotients
        sage: T = Tower.rational(QQ); x = T.generator(0)
        sage: whole = Differential.of(T(1), x*(x - 1)*(x - 4)*(x - 6)*(3*x - 2))
        sage: parts = quotients(whole); [part.curve.genus for part in parts]
        [1, 1]
        sage: parts[0].element + parts[1].element == whole.element
        True
    """
    if whole.curve.genus == 1:
        return [whole]
    for prime in fixed_points(whole.curve):
        halves = [quotients(half) for half in _halves(whole, _involution(whole.curve, prime, whole.tower))]
        if halves and None not in halves:
            return [each for half in halves for each in half or ()]
    return None


def _halves(whole: Differential, involution: _Involution) -> Iterator[Differential]:
    tower, letter, quotient = whole.tower, whole.curve.x, involution.x.tower
    in_quotient = Substitution(tower.space.generators.index(letter), involution.x, {})
    radicand = in_quotient(involution.multiplier**2 * whole.curve.Q).rational()
    if radicand is None:
        return
    t, root = whole.at_t(involution.t.cancelled()), whole.unit * whole.at_t(involution.multiplier)
    density = in_quotient(involution.multiplier * whole.r) * quotient.derivative(involution.x)
    for monomial, r in density.cancelled().terms.items():
        square = (quotient.monomial(monomial) ** 2).rational() or Factored(letter**0)
        odd = whole.at_t(involution.u) if monomial else tower(1)
        yield Differential.over_root(letter, r * square, radicand * square, t, root * odd)
