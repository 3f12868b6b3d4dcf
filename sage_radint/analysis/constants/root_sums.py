r"""
Root sums at a point, and the roots that they run over.
"""

from functools import lru_cache
from typing import Any

from sage.all import QQ, SR, Expression, QQbar

from sage_radint.analysis.constants.algebraic import algebraic
from sage_radint.analysis.constants.oracle import PRECISIONS, Named, Oracle
from sage_radint.analysis.parts import is_atomic, separated
from sage_radint.control.errors import Undecided
from sage_radint.expressions.balls import Ball, is_finite
from sage_radint.expressions.formula import polynomial_roots
from sage_radint.expressions.letters import quantities
from sage_radint.expressions.root_sum import root_sum
from sage_radint.expressions.terms import factors, operation, summands, total, with_operands


def summed(p: Expression, body: Expression, z: Expression) -> Expression:
    r"""
    Return the sum of ``body`` over the roots ``z`` of ``p``, with the factors that are free of ``z`` outside.

    The sum of a rational function over `\QQ` is worked out.

    EXAMPLES::

        sage: from sage_radint.analysis.constants.root_sums import summed
        sage: summed(x^3 - x - 1, I*pi*log(x), x)
        I*pi*root_sum(z^3 - z - 1, log(z), z)
        sage: summed(x^3 - x - 1, pi/x, x)
        -pi
    """
    if body.is_trivial_zero():
        return body
    parts = [factor for term in summands(body) for factor in factors(term) if factor.has(z)]
    if operation(body) == "+" and all(_is_over_rationals(part, z) for part in (p, *parts)):
        return total(summed(p, term, z) for term in summands(body))
    outside, inside = separated(body, z)
    if _is_over_rationals(p, z) and _is_over_rationals(inside, z):
        ring = QQ[str(z)]
        modulus, top, bottom = (e.expand().polynomial(ring=ring) for e in (p, *inside.numerator_denominator()))
        if modulus.gcd(bottom).is_one():
            residues = top * bottom.inverse_mod(modulus) * modulus.derivative() % modulus
            return outside * residues[modulus.degree() - 1] / modulus.leading_coefficient()
    return outside * root_sum(p, inside, z)


def with_bound_symbols(e: Expression) -> Expression:
    r"""
    Return ``e`` with a symbol as the bound variable of each root sum, as programs that walk through a value expect.

    EXAMPLES::

        sage: from sage_radint.analysis.constants.root_sums import root_sum, with_bound_symbols
        sage: with_bound_symbols(root_sum(x^3 - x - 1, log(x), x)).operands()[2].is_symbol()
        True
    """
    if operation(e) == "root_sum":
        return root_sum(*root_sum.operands(e), hold=True)
    old = [] if is_atomic(e) else e.operands()
    return with_operands(e, old, [with_bound_symbols(operand) for operand in old])


def _is_over_rationals(e: Expression, z: Expression) -> bool:
    return all(quantity.is_trivially_equal(z) for quantity in quantities(e))


def roots_of(p: Expression, z: Expression, oracle: Oracle) -> list[Named]:
    r"""
    Return the roots ``z`` of the squarefree polynomial ``p``.

    EXAMPLES::

        sage: from sage_radint.analysis.constants.oracle import Oracle
        sage: from sage_radint.analysis.constants.root_sums import roots_of
        sage: sorted(root.exact() for root in roots_of(x^2 - 2, x, Oracle(x)))
        [-1.414213562373095?, 1.414213562373095?]
    """
    coefficients = [SR(c) for c in p.expand().list(z)]
    exact = [algebraic(c, oracle) for c in coefficients]

    @lru_cache(maxsize=4)
    def enclosures(precision: int) -> list[Ball]:
        roots = polynomial_roots([oracle.ball(c, precision + 32) for c in coefficients])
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
