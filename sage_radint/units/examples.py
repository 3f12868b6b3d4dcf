r"""
A short way to write down a differential, for a researcher at the prompt and for the examples.
"""

from collections.abc import Sequence
from typing import Any

from sage.all import QQ
from sage.misc.parser import Parser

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
    field = space.ring.fraction_field()
    # A ring would evaluate a string as Python.
    names = {str(letter): field(letter) for letter in (*space.ring.gens(), *base.gens())}
    parse = Parser(make_int=QQ, make_float=QQ, make_var=names, make_function={}).parse_expression
    fraction, q = (field(parse(f) if isinstance(f, str) else f) for f in (r, q))
    return Curve.of(space, space.ring(q), m), Factored(fraction.numerator()) / Factored(fraction.denominator())
