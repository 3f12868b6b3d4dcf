r"""
The twisted curve `Y^m = z q` modulo large primes, where the shapes of logands are learned.
"""

from collections.abc import Callable, Iterator
from functools import partial
from typing import Any, TypeAlias

from sage_radint.fields.curve import Curve
from sage_radint.fields.polynomials import Polynomial, coefficient_list
from sage_radint.fields.specialisation import Specialisation, specialisations
from sage_radint.units.geometry.model import Model

#: A homomorphism from the polynomials in `x` and `z` to those in `x` over a field, which sends `z` to a root of `h`.
Image: TypeAlias = Callable[[Polynomial], Polynomial]


def reductions(curve: Curve, h: Polynomial) -> Iterator[tuple[Model, Image]]:
    r"""
    Yield without end the twist by a root of ``h`` over a prime field, with the map that leads to it.

    The map raises ``ZeroDivisionError`` if the prime divides a denominator.

    EXAMPLES::

        sage: from sage_radint.units.examples import differential
        sage: from sage_radint.units.geometry.reductions import reductions
        sage: curve, _ = differential(1, "x^3 + a", 2, ["a"]); x, z, a = curve.space.ring.gens()
        sage: model, image = next(reductions(curve, z^2 - a))
        sage: model.q == image(z*x^3 + z^3)
        True
    """
    index = curve.space.generators.index(curve.x)
    for specialisation in specialisations(curve.space):
        try:
            minimal = specialisation.univariate(h, curve.space.n)
            roots = [-minimal[0]] if minimal.degree() == 1 else minimal.roots(multiplicities=False)
            if not roots:
                continue
            image = partial(_image, specialisation, index, min(roots))
            primes = tuple((image(p), j) for p, j in curve.multiplicities.items())
            model = Model(curve.m, image(curve.constant) * min(roots), primes)
        except ZeroDivisionError:
            continue
        if model.q.degree() == curve.degree:
            yield model, image


def _image(specialisation: Specialisation, index: int, root: Any, f: Polynomial) -> Polynomial:
    z = specialisation.space.z
    if f.degree(z) < 1:
        return specialisation.univariate(f, index)
    return sum(specialisation.univariate(c, index) * root**k for k, c in enumerate(coefficient_list(f, z)))
