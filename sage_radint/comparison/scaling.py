r"""
Families of integrals that grow in one respect, and a stream of distinct easy ones, for the benchmark.
"""

from collections.abc import Callable
from typing import NamedTuple

from sage.all import QQ, SR, Expression, exp, sqrt

_x = SR.symbol("x")


class Family(NamedTuple):
    r"""
    The integrands ``integrand(n)`` in `x`, to be timed at the size ``small`` and at ten times that.

    EXAMPLES::

        sage: from sage_radint.comparison.scaling import FAMILIES
        sage: FAMILIES[0].measure, FAMILIES[0].integrand(20)
        ('degree', sqrt(x^2 + x + 1)*x^20)
    """

    measure: str
    formula: str
    small: int
    integrand: Callable[[int], Expression]


def _poles(n: int, radicand: Expression) -> Expression:
    return sum(1 / (_x - k) for k in range(1, n + 1)) / sqrt(radicand)


FAMILIES = (
    Family("degree", "x^n*sqrt(x^2+x+1)", 20, lambda n: _x**n * sqrt(_x**2 + _x + 1)),
    Family("degree", "x^n/sqrt(x^3+x+1)", 20, lambda n: _x**n / sqrt(_x**3 + _x + 1)),
    Family("pole order", "1/((x-1)^n*sqrt(x^2+1))", 10, lambda n: 1 / ((_x - 1) ** n * sqrt(_x**2 + 1))),
    Family("poles", "sum(1/(x-k), k=1..n)/sqrt(x^2+1)", 3, lambda n: _poles(n, _x**2 + 1)),
    Family("poles", "sum(1/(x-k), k=1..n)/sqrt(x+1)", 3, lambda n: _poles(n, _x + 1)),
    Family("genus", "x^n/sqrt(x^(2n+2)+1)", 4, lambda n: _x**n / sqrt(_x ** (2 * n + 2) + 1)),
    Family("genus", "1/((x-1)*sqrt(x^(2n+1)+x+1))", 3, lambda n: 1 / ((_x - 1) * sqrt(_x ** (2 * n + 1) + _x + 1))),
    Family("root index", "x^2*(x+1)^(1/n)", 10, lambda n: _x**2 * (_x + 1) ** QQ((1, n))),
    Family("root index", "(x+1)^(1/n)/x", 3, lambda n: (_x + 1) ** QQ((1, n)) / _x),
)


def easy_integrand(k: int) -> Expression:
    r"""
    Return the ``k``-th of an endless series of integrands in `x`, each with constants of its own.

    EXAMPLES::

        sage: from sage_radint.comparison.scaling import easy_integrand
        sage: easy_integrand(0), easy_integrand(5)
        (sqrt(x^2 + 2), sqrt(x^2 + 7))
    """
    c = k + 2
    return (
        sqrt(_x**2 + c),
        1 / ((_x + c) * sqrt(_x + 1)),
        (_x + c) ** QQ((1, 3)) / _x,
        sqrt(_x**3 + c),
        sqrt(exp(_x) + c * SR.symbol("a")),
    )[k % 5]
