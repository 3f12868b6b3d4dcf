r"""
A function field over `K(x)`, which may be built in steps, as a curve whose equation is monic over `K[x]`.
"""

from math import ceil
from typing import Any

from sage.all import QQ, lcm, prod, seed

from sage_radint.control.clock import checkpoint
from sage_radint.curves.points import Function
from sage_radint.fields.polynomials import Polynomial


def integral_equation(equation: Polynomial) -> tuple[Polynomial, Any]:
    r"""
    Return the monic equation of `d y`, and the least polynomial `d` for which that has no denominator.

    EXAMPLES::

        sage: from sage_radint.curves.models import integral_equation
        sage: K.<x> = FunctionField(QQ); R.<Y> = K[]
        sage: integral_equation(x^3*Y^3 + x^2*Y + 1)
        (Y^3 + x*Y + 1, x)
    """
    line, n = equation.base_ring(), equation.degree()
    below = [c.denominator() for c in equation.monic()]
    primes = [p for p, _ in lcm(below).factor()]
    scale = line(prod(p ** max(ceil(QQ(below[i].valuation(p)) / (n - i)) for i in range(n)) for p in primes))
    return equation(equation.parent().gen() / scale).monic(), scale


def irreducible_factors(equation: Polynomial) -> list[Polynomial]:
    r"""
    Return the monic irreducible factors of a polynomial over `K(x)`, each as often as it occurs.

    EXAMPLES::

        sage: from sage_radint.curves.models import irreducible_factors
        sage: K.<x> = FunctionField(QQ); R.<Y> = K[]
        sage: irreducible_factors(Y^4 - x^2)
        [Y^2 - x, Y^2 + x]
    """
    checkpoint(heavy=True)
    with seed(0):
        return [factor.monic() for factor, multiplicity in equation.factor() for _ in range(multiplicity)]


class PlaneModel:
    r"""
    The ``curve`` that is isomorphic over `K(x)` to a function ``field`` other than `K(x)`.

    EXAMPLES::

        sage: from sage_radint.curves.models import PlaneModel
        sage: K.<x> = FunctionField(QQ); R.<Y> = K[]; F.<y> = K.extension(Y^3 + Y - 1/x)
        sage: S.<W> = F[]; G.<w> = F.extension(W^2 - y); model = PlaneModel(G)
        sage: model.curve.degree(), model.preimage(model.image(w + y))
        (6, w + y)
    """

    def __init__(self, field: Any) -> None:
        self.field, line = field, field.rational_function_field()
        simple, self._from_simple, self._to_simple = field, field, field
        if field.base_field() is not line:
            checkpoint(heavy=True)
            simple, self._from_simple, self._to_simple = field.simple_model("Y")
        equation, self._scale = integral_equation(simple.polynomial())
        if len(irreducible_factors(equation)) > 1:
            raise ValueError(f"{field} is no field, since its equation is reducible")
        self.curve = simple if equation == simple.polynomial() else line.extension(equation, "Y")
        self._simple = simple

    def image(self, f: Function) -> Function:
        """Return an element of the field on the curve."""
        return self.curve([c / self._scale**i for i, c in enumerate(self._to_simple(f).list())])

    def preimage(self, f: Function) -> Function:
        """Return a function on the curve in the field."""
        return self._from_simple(self._simple([c * self._scale**i for i, c in enumerate(f.list())]))
