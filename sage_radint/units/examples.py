r"""
A short way to write down a differential, for a researcher at the prompt and for the examples.
"""

from collections.abc import Sequence
from typing import Any

from sage.all import QQ

from sage_radint.fields.curve import Curve
from sage_radint.fields.factored import Factored
from sage_radint.fields.polynomials import Space


def differential(r: Any, q: Any, m: int, parameters: Sequence[str] = (), base: Any = QQ) -> tuple[Curve, Factored]:
    r"""
    Return the curve `y^m = q` and the function `r` of the differential `r y\,dx`.

    Both are given in the variable ``x``, as strings or as anything else that Sage converts to a rational function.

    EXAMPLES:

    This is `dx/\sqrt{x^2 + a}`::

        sage: from sage_radint.units.examples import differential
        sage: curve, r = differential("1/(x^2 + a)", "x^2 + a", 2, ["a"])
        sage: curve.genus, r
        (0, 1/(x^2 + a))
    """
    space = Space.over(base, ["x"], list(parameters))
    fraction = space.ring.fraction_field()(r)
    return Curve.of(space, space.ring(q), m), Factored(fraction.numerator()) / Factored(fraction.denominator())
