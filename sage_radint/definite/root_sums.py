r"""
Root sums at a point, and the roots that they run over.
"""

from functools import lru_cache
from typing import Any

from sage.all import SR, Expression, QQbar, prod

from sage_radint.control.errors import Undecided
from sage_radint.symbolic.balls import Ball, is_finite
from sage_radint.symbolic.formula import polynomial_roots
from sage_radint.symbolic.root_sum import root_sum

from .algebraic import algebraic
from .constants import PRECISIONS, Constants, Named
from .terms import ONE, factors


def summed(p: Expression, body: Expression, z: Expression) -> Expression:
    r"""
    Return the sum of ``body`` over the roots ``z`` of ``p``, with the factors that are free of ``z`` outside.

    EXAMPLES::

        sage: from sage_radint.definite.root_sums import summed
        sage: summed(x^3 - x - 1, I*pi*log(x), x)
        I*pi*root_sum(x^3 - x - 1, log(x), x)
    """
    if body.is_trivial_zero():
        return body
    outside = prod((factor for factor in factors(body) if not factor.has(z)), ONE)
    return outside * root_sum(p, body / outside, z)


def roots_of(p: Expression, z: Expression, constants: Constants) -> list[Named]:
    r"""
    Return the roots ``z`` of the squarefree polynomial ``p``.

    EXAMPLES::

        sage: from sage_radint.definite.constants import Constants
        sage: from sage_radint.definite.root_sums import roots_of
        sage: sorted(root.exact() for root in roots_of(x^2 - 2, x, Constants(x)))
        [-1.414213562373095?, 1.414213562373095?]
    """
    coefficients = [SR(c) for c in p.expand().list(z)]
    exact = [algebraic(c, constants) for c in coefficients]

    @lru_cache(maxsize=4)
    def enclosures(precision: int) -> list[Ball]:
        roots = polynomial_roots([constants.ball(c, precision + 32) for c in coefficients])
        if not all(map(is_finite, roots)):
            raise Undecided("The roots of a root sum could not be isolated.")
        return roots

    @lru_cache(maxsize=1)
    def exact_roots() -> list[Any]:
        return QQbar["z"](exact).roots(multiplicities=False)

    def root(rough: Ball) -> Named:
        def nearest(roots: list[Any]) -> Any:
            return min(roots, key=lambda other: abs(rough - rough.parent()(other)).mid())

        def value() -> Any:
            return nearest(exact_roots())

        return Named(lambda bits: nearest(enclosures(bits)), None if any(c is None for c in exact) else value)

    return [root(rough) for rough in enclosures(PRECISIONS[0])]
