r"""
Good primes: reductions of the constants to a prime field that keep the shape of a differential `r y\,dx`.

A reduction is *good* if its prime `p` is odd and does not divide `m`; it sends the generator of the number field to a
simple root; `r` and `q` are integral and keep the degrees of their primes; and the branch points, the poles and the
distinct residues all stay distinct, finite and, for the residues, nonzero. Then the curve has good reduction, and
`p` is unramified in the field of the poles and the residues.

Parameters go to integers. An integral that is elementary for generic values is elementary at any values that keep
these things distinct, so a proof at a good reduction is a proof for generic values.
"""

from collections.abc import Iterator
from math import lcm
from numbers import Integral
from random import Random
from typing import Any

from sage.all import QQ, ZZ, prod

from sage_radint.control.clock import checkpoint
from sage_radint.fields.curve import Curve
from sage_radint.fields.factored import Factored
from sage_radint.fields.polynomials import Polynomial
from sage_radint.fields.specialisation import Specialisation, polynomials_modulo
from sage_radint.units.residues import Pole, has_simple_poles


def is_well_formed(curve: Any, r: Any, *numbers: Any) -> bool:
    r"""
    Return whether a proof is about a differential with simple poles on a curve, and ``numbers`` are tuples of integers.

    EXAMPLES::

        sage: from sage_radint.units.examples import differential
        sage: from sage_radint.units.primes import is_well_formed
        sage: curve, r = differential("1/(x*(x + 1))", "x + 1", 2)
        sage: is_well_formed(curve, r, (3, 5)), is_well_formed(curve, r, (3, "5")), is_well_formed(curve, r^2)
        (True, False, False)
    """
    if not all(isinstance(values, tuple) and all(isinstance(n, Integral) for n in values) for values in numbers):
        return False
    is_radical = isinstance(curve, Curve) and curve.m > 1 and bool(curve.constant)
    return is_radical and isinstance(r, Factored) and has_simple_poles(curve, r)


def simple_roots(field: Any, prime: int) -> list[int]:
    r"""
    Return the images of the generator of a number field at its unramified primes of degree one over ``prime``.

    For `\QQ` it is 0.

    EXAMPLES::

        sage: from sage_radint.units.primes import simple_roots
        sage: [simple_roots(QuadraticField(5), p) for p in (5, 7, 11)]
        [[], [], [4, 7]]
    """
    if field is QQ:
        return [0]
    f = field.polynomial().monic()
    if f.denominator() % prime == 0:
        return []
    return sorted(int(root) for root, e in polynomials_modulo(prime)(f).roots() if e == 1)


def is_good(curve: Curve, r: Factored, poles: list[Pole], reduction: Specialisation) -> bool:
    r"""
    Return whether the reduction is good for the differential `r y\,dx` with these poles.

    EXAMPLES:

    The residues of this differential are `\pm 1/\sqrt 2`, but its pole meets a branch point modulo 3::

        sage: from sage_radint.units.examples import differential
        sage: from sage_radint.units.primes import Specialisation, is_good
        sage: from sage_radint.units.residues import poles
        sage: curve, r = differential("(x + 1)/((x - 2)*(2*x^3 + 2))", "2*x^3 + 2", 2)
        sage: [p for p in (2, 3, 5, 7) if is_good(curve, r, poles(curve, r), Specialisation(curve.space, p, 0, ()))]
        [5, 7]
    """
    space, prime = curve.space, reduction.prime
    if prime < 3 or not ZZ(prime).is_prime() or curve.m % prime == 0 or len(reduction.values) != len(space.parameters):
        return False
    if reduction.root not in simple_roots(space.base, prime):
        return False
    index = space.generators.index(curve.x)
    points = [*curve.multiplicities, *(pole.field.prime for pole in poles if not pole.at_infinity)]
    try:
        reduction.univariate(r.numerator(), index)
        units = [curve.constant, *(p for p, e in r.powers.items() if e < 0)]
        return (
            all(reduction.univariate(f, index) for f in units)
            and _stay_distinct(reduction, points, index)
            and _stay_distinct(reduction, [space.z, *{pole.residue_polynomial for pole in poles}], space.n)
        )
    except ZeroDivisionError:
        return False


def _stay_distinct(reduction: Specialisation, polynomials: list[Polynomial], index: int) -> bool:
    product = prod((reduction.univariate(f, index) for f in polynomials), polynomials_modulo(reduction.prime).one())
    degree = sum(f.degrees()[index] for f in polynomials)
    return product.degree() == degree and product.gcd(product.derivative()).is_one()


def residue_degree(poles: list[Pole], reduction: Specialisation) -> int:
    r"""
    Return the least `k` for which the residues reduce into the field with `p^k` elements, at a good reduction.

    EXAMPLES::

        sage: from sage_radint.units.examples import differential
        sage: from sage_radint.units.primes import Specialisation, residue_degree
        sage: from sage_radint.units.residues import poles
        sage: curve, r = differential("1/(2*x^2 + 1)", "2*x^2 + 1", 2)
        sage: [residue_degree(poles(curve, r), Specialisation(curve.space, p, 0, ())) for p in (5, 7)]
        [2, 1]
    """
    images = (reduction.univariate(f, reduction.space.n) for f in {pole.residue_polynomial for pole in poles})
    return lcm(*(int(g.degree()) for f in images for g, _ in f.factor()))


def good_reductions(curve: Curve, r: Factored, poles: list[Pole], largest: int) -> Iterator[Specialisation]:
    r"""
    Yield good reductions at increasing primes that are 1 modulo `m`, up to ``largest``.

    The steps grow after each bad prime, since many poles stay distinct only modulo large primes.

    EXAMPLES::

        sage: from sage_radint.units.examples import differential
        sage: from sage_radint.units.primes import good_reductions
        sage: from sage_radint.units.residues import poles
        sage: curve, r = differential("1/(x*(x^2 + 13))", "x^2 + 13", 3)
        sage: [reduction.prime for reduction in good_reductions(curve, r, poles(curve, r), 40)]
        [19, 31, 37]
    """
    space, prime = curve.space, ZZ(7)
    while (prime := prime.next_prime()) <= largest:
        checkpoint()
        if (prime - 1) % curve.m or not (roots := simple_roots(space.base, int(prime))):
            continue
        source = Random(int(prime))
        values = tuple(source.randrange(1, prime) for _ in space.parameters)
        reduction = Specialisation(space, int(prime), roots[0], values)
        if is_good(curve, r, poles, reduction):
            yield reduction
        else:
            prime += prime // 8
