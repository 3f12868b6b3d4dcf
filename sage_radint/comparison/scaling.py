r"""
Families of integrals that grow in one respect, and a stream of varied ones, for the benchmark.
"""

from collections.abc import Callable
from random import Random
from typing import NamedTuple

from sage.all import QQ, SR, Expression, arctan, cos, exp, log, sin, sqrt, tan

_x = SR.symbol("x")


class Scaling(NamedTuple):
    r"""
    The integrands ``integrand(n)`` in `x`, to be timed at the size ``small`` and at ten times that.

    EXAMPLES::

        sage: from sage_radint.comparison.scaling import SCALINGS
        sage: SCALINGS[0].measure, SCALINGS[0].integrand(20)
        ('degree', sqrt(x^2 + x + 1)*x^20)
    """

    measure: str
    formula: str
    small: int
    integrand: Callable[[int], Expression]


def _poles(n: int, radicand: Expression) -> Expression:
    return sum(1 / (_x - k) for k in range(1, n + 1)) / sqrt(radicand)


SCALINGS = (
    Scaling("degree", "x^n*sqrt(x^2+x+1)", 20, lambda n: _x**n * sqrt(_x**2 + _x + 1)),
    Scaling("degree", "x^n/sqrt(x^3+x+1)", 20, lambda n: _x**n / sqrt(_x**3 + _x + 1)),
    Scaling("pole order", "1/((x-1)^n*sqrt(x^2+1))", 10, lambda n: 1 / ((_x - 1) ** n * sqrt(_x**2 + 1))),
    Scaling("poles", "sum(1/(x-k), k=1..n)/sqrt(x^2+1)", 3, lambda n: _poles(n, _x**2 + 1)),
    Scaling("poles", "sum(1/(x-k), k=1..n)/sqrt(x+1)", 3, lambda n: _poles(n, _x + 1)),
    Scaling("genus", "x^n/sqrt(x^(2n+2)+1)", 4, lambda n: _x**n / sqrt(_x ** (2 * n + 2) + 1)),
    Scaling("genus", "1/((x-1)*sqrt(x^(2n+1)+x+1))", 3, lambda n: 1 / ((_x - 1) * sqrt(_x ** (2 * n + 1) + _x + 1))),
    Scaling("root index", "x^2*(x+1)^(1/n)", 10, lambda n: _x**2 * (_x + 1) ** QQ((1, n))),
    Scaling("root index", "(x+1)^(1/n)/x", 3, lambda n: (_x + 1) ** QQ((1, n)) / _x),
)


def varied_integrand(k: int) -> Expression:
    r"""
    Return the ``k``-th of an endless series of integrands in `x`.

    They differ in shape, in their numbers, in their number fields and in the names of their parameters, since each of
    these may be the key of a cache.

    EXAMPLES::

        sage: from sage_radint.comparison.scaling import varied_integrand
        sage: len({str(varied_integrand(k)) for k in range(50)})
        50
    """
    rng = Random(int(k))
    rare = rng.choice(
        [SR.symbol(f"{rng.choice('abcdpq')}{rng.randint(1, 99)}"), sqrt(SR(rng.randint(2, 99))), SR(k + 2)]
    )

    def number() -> Expression:
        return SR(rng.choice((-1, 1)) * rng.randint(1, 9))

    t, rate = rng.choice(_GENERATORS)(rng.randint(1, 5) * _x)
    degree, index = rng.choice([(1, 2), (1, 3), (1, 5), (2, 2), (2, 2), (3, 2), (4, 2), (3, 3), (2, 1)])
    radicand = number() * t**degree + (number() * t if degree == 2 else 0) + rare
    rational = t ** rng.randint(0, 3) / rng.choice([1, t, t**2, t + number(), (t + number()) ** 2])
    return rational * radicand ** QQ((rng.choice((-1, 1)), index)) * rate


#: For an argument `u`, a generator and a multiple of its derivative.
_GENERATORS: list[Callable[[Expression], tuple[Expression, Expression]]] = [
    *[lambda u: (_x, SR(1))] * 5,
    lambda u: (exp(u), SR(1)),
    lambda u: (log(u), 1 / _x),
    lambda u: (sin(u), cos(u)),
    lambda u: (tan(u), 1 / cos(u) ** 2),
    lambda u: (arctan(u), 1 / (1 + u**2)),
]
