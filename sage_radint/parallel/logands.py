r"""
The logarithms that the ansatz over a tower offers.
"""

from collections.abc import Iterable, Iterator

from sage_radint.control.errors import ZeroDivisor
from sage_radint.fields.constants import nonconstant_factor
from sage_radint.fields.element import Element
from sage_radint.fields.factored import Factored
from sage_radint.fields.polynomials import Polynomial, coefficient_list
from sage_radint.fields.support import is_in_one_generator
from sage_radint.fields.tower import Tower
from sage_radint.parallel.bounds import Shape
from sage_radint.parallel.primitive import Arctanh, Logarithm


def prime_logarithms(shape: Shape) -> list[Logarithm | Arctanh]:
    r"""
    Return the logarithms of the primes of ``shape``, and of the factors of those that split over a square root.

    Primes in one generator are left out, as a free remainder covers them.

    EXAMPLES::

        sage: from sage_radint.fields.tower import Space, Tower
        sage: from sage_radint.parallel.logands import Shape, prime_logarithms
        sage: T = Tower(Space.over(QQ, ["x", "t"], [])); x, t = map(T.generator, (0, 1)); T.derivatives[:] = T(1), 1/x
        sage: prime_logarithms(Shape(1/(x^2 + t^2)))
        [Logarithm(coefficient=1, argument=x^2 + t^2), Arctanh(coefficient=1, argument=t/x, d=-1)]
    """
    tower = shape.f.tower
    logarithms: list[Logarithm | Arctanh] = []
    for p in shape.primes:
        if not any(is_in_one_generator(tower, p, i) for i in shape.generators):
            logarithms += [Logarithm(tower(1), tower(p)), *_quadratic_factors(tower, p)]
    return logarithms


def _quadratic_factors(tower: Tower, p: Polynomial) -> Iterator[Arctanh]:
    """Yield the logarithm of the ratio of the factors of `p`, if it divides `A^2 - d B^2` for a constant `d`."""
    space = tower.space
    for t in space.generators:
        half = p.degree(t) // 2
        coefficients = coefficient_list(p, t)
        if not half or p.degree(t) % 2 or any(c for k, c in enumerate(coefficients) if k % half):
            continue
        c, b, a = coefficients[::half]
        discriminant = Factored(b * b - 4 * a * c).factored()
        nonconstant = nonconstant_factor(space, discriminant)
        if (root := nonconstant.square_root()) is not None:
            ratio = (root / Factored(2 * a * t**half + b)).cancelled()
            scale = ratio.cofactor.lc()
            yield Arctanh(tower(1), tower(ratio * ~scale), discriminant / nonconstant * scale**2)
            return


def differentiated(logarithms: Iterable[Logarithm | Arctanh]) -> list[tuple[Logarithm | Arctanh, Element]]:
    r"""
    Pair each logarithm with its derivative, and drop those whose logand is a constant or a zero divisor.

    EXAMPLES::

        sage: from sage_radint.parallel.logands import Logarithm, Tower, differentiated
        sage: T = Tower.rational(QQ)
        sage: differentiated([Logarithm(T(1), T.generator(0)), Logarithm(T(1), T(2))])
        [(Logarithm(coefficient=1, argument=x), 1/x)]
    """
    pairs = []
    for logarithm in logarithms:
        try:
            derivative = logarithm.derivative()
        except ZeroDivisor:
            continue
        if derivative:
            pairs.append((logarithm, derivative))
    return pairs
