r"""
The norm ansatz over a tower: logands `a + \sqrt d\, y` of a square root `y` whose norm has only known primes.

For each small product `N` of those primes, it looks for the constants `c` that make `y^2 + c N` a constant times a
square. They are roots of a discriminant, so nothing is guessed but `N`. A failure proves nothing.
"""

from collections.abc import Iterator
from itertools import combinations_with_replacement
from math import prod

from sage.all import ZZ

from sage_radint.control.clock import checkpoint
from sage_radint.fields.constants import nonconstant_factor
from sage_radint.fields.element import Element
from sage_radint.fields.factored import Factored
from sage_radint.fields.polynomials import Polynomial, Space, coefficient_list, factor, gcd
from sage_radint.fields.valuations import integral_element
from sage_radint.parallel.bounds import Shape
from sage_radint.parallel.primitive import Arctanh

#: The most primes in a norm, and the greatest total degree of a norm or a radicand.
PRIMES, DEGREE = 2, 12


def norm_logarithms(shape: Shape) -> list[Arctanh]:
    r"""
    Return logarithms of units, outside the primes of ``shape``, for the square roots among its products of radicals.

    EXAMPLES:

    Here `t = \log x`, and `x + \sqrt{x^2 + t}` has the norm `-t`::

        sage: from sage_radint.fields.tower import Space, Tower
        sage: from sage_radint.parallel.norms import Shape, norm_logarithms
        sage: T = Tower(Space.over(QQ, ["x", "t"], [])); x, t = map(T.generator, (0, 1)); T.derivatives[:] = T(1), 1/x
        sage: norm_logarithms(Shape(T.adjoin_radical(x^2 + t, 2)/t))[0]
        Arctanh(coefficient=1, argument=1/x*y, d=1)
    """
    tower = shape.f.tower
    one = tower.space.ring.one()
    products = (ps for k in range(PRIMES + 1) for ps in combinations_with_replacement(shape.primes, k))
    norms = [norm for ps in products if (norm := prod(ps, start=one)).total_degree() <= DEGREE]
    logarithms = []
    for monomial in shape.monomials:
        y, zeros = integral_element(tower, monomial)
        square = (y * y).rational()
        if square is not None and zeros and square.numerator().total_degree() <= DEGREE:
            logarithms += [found for norm in norms for found in _with_norm(y, square, norm)]
    return logarithms


def _with_norm(y: Element, square: Factored, norm: Polynomial) -> Iterator[Arctanh]:
    space = y.tower.space
    for c in _candidates(space, square.numerator(), norm):
        if total := (square + c * norm / Factored(square.denominator())).cancelled().factored():
            nonconstant = nonconstant_factor(space, total)
            if (a := nonconstant.square_root()) is not None:
                yield Arctanh(y.tower(1), y / a, nonconstant / total)


def _candidates(space: Space, q: Polynomial, norm: Polynomial) -> Iterator[Factored]:
    """Yield the nonzero constants `c` for which `q + c N` may be a constant times a square."""
    z, common = space.z, gcd(q, norm)
    pencil = (q + z * norm).quo_rem(common)[0]
    t = max(space.generators, key=pencil.degree)
    if pencil.degree(t) < 1 or not space.is_constant(common):
        return
    discriminant = space.ring.zero()
    for shift in (2, 5):
        checkpoint()
        special = pencil.subs({s: ZZ(shift + 7 * k) for k, s in enumerate(space.generators) if s != t})
        slope = special.derivative(t)
        discriminant = gcd(discriminant, special.resultant(slope, t) if slope.degree(t) > 0 else slope)
    for p in factor(discriminant)[1] if discriminant else ():
        if p.degree(z) == 1 and p != z:
            constant, lead = coefficient_list(p, z)
            yield -Factored(constant) / Factored(lead)
