r"""
The derivatives and inverses of the logarithm and the inverse functions, as they hold on every principal branch.

Sage's own derivatives of ``arcsec``, ``arccsc``, ``arcsech`` and ``arccsch`` do not, so those go through `1/u`.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from sage.all import SR, I

from sage_radint.symbolic.spelling import Expression

HALF = SR(1) / 2


@dataclass(frozen=True)
class Inverse:
    r"""
    A function `t(u)` with the derivative ``slope(u)``, for which `\exp(\lambda t)` is ``exponential(u)``.

    Here `\lambda` is ``scale``, times `i` if the function is an angle. Its cosine and sine are then ``pair(u)``.

    EXAMPLES::

        sage: from sage_radint.symbolic.reading.functions import INVERSES
        sage: INVERSES["arcsec"].slope(x)
        1/(x^2*sqrt(-1/x^2 + 1))
    """

    slope: Callable[[Expression], Expression]
    scale: int
    exponential: Callable[[Expression], Expression]
    pair: Callable[[Expression], tuple[Expression, Expression]] | None = None


def _circle(u: Expression) -> Expression:
    return (1 - u * u) ** HALF


def _hyperbola(u: Expression) -> Expression:
    return (1 + u * u) ** HALF


def _of_reciprocal(f: Inverse) -> Inverse:
    pair: Any = f.pair
    return Inverse(
        lambda u: -f.slope(1 / u) / (u * u), f.scale, lambda u: f.exponential(1 / u), pair and (lambda u: pair(1 / u))
    )


INVERSES = {
    "log": Inverse(lambda u: 1 / u, 1, lambda u: u),
    "arctanh": Inverse(lambda u: 1 / (1 - u * u), 2, lambda u: (1 + u) / (1 - u)),
    "arcsinh": Inverse(lambda u: 1 / _hyperbola(u), 1, lambda u: u + _hyperbola(u)),
    "arccosh": Inverse(
        lambda u: 1 / ((u - 1) ** HALF * (u + 1) ** HALF), 1, lambda u: u + (u - 1) ** HALF * (u + 1) ** HALF
    ),
    "arctan": Inverse(
        lambda u: 1 / (1 + u * u),
        2,
        lambda u: (1 + I * u) / (1 - I * u),
        lambda u: (1 / _hyperbola(u), u / _hyperbola(u)),
    ),
    "arcsin": Inverse(lambda u: 1 / _circle(u), 1, lambda u: _circle(u) + I * u, lambda u: (_circle(u), u)),
    "arccos": Inverse(lambda u: -1 / _circle(u), 1, lambda u: u + I * _circle(u), lambda u: (u, _circle(u))),
}

#: Each inverse function that is another one of `1/u`.
RECIPROCAL = {
    "arccot": "arctan",
    "arccoth": "arctanh",
    "arcsec": "arccos",
    "arccsc": "arcsin",
    "arcsech": "arccosh",
    "arccsch": "arcsinh",
}
INVERSES |= {name: _of_reciprocal(INVERSES[other]) for name, other in RECIPROCAL.items()}
