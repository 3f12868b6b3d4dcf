r"""
How the algebraic numbers that have no short form in radicals are written in a value.
"""

import operator
from typing import Any

from sage.all import SR, Expression, I, complex_root_of, prod

from sage_radint.analysis.constants.algebraic import algebraic, minimal_polynomial, real_roots
from sage_radint.analysis.constants.oracle import Oracle
from sage_radint.analysis.constants.surds import normal
from sage_radint.control.clock import checkpoint
from sage_radint.control.errors import Undecided
from sage_radint.expressions.balls import Ball
from sage_radint.expressions.region import unused_symbol
from sage_radint.expressions.terms import ONE, ZERO, factors, summands

#: The largest degree of a number that is split into its real and imaginary parts.
LARGEST_SPLIT = 16


def with_real_names(e: Expression, oracle: Oracle) -> Expression:
    r"""
    Return ``e`` with each coefficient that is rational in one complex named number written by its two real parts.

    The imaginary parts of conjugate terms then cancel, and Sage evaluates real roots far faster than complex ones.

    EXAMPLES::

        sage: from sage_radint.analysis.constants.oracle import Oracle
        sage: from sage_radint.analysis.constants.naming import unnamed, with_real_names
        sage: from sage_radint.analysis.constants.root_sums import roots_of
        sage: oracle = Oracle(x)
        sage: roots = [oracle.name(root) for root in roots_of(x^3 - 2, x, oracle)]
        sage: lower, _, upper = sorted(roots, key=lambda root: oracle.sampled_sign(-I*root))
        sage: unnamed(with_real_names(I*pi*(lower - upper), oracle), oracle)
        2*pi*complex_root_of(16*z^6 - 27, 1)
    """
    complex_names = [v for v in e.variables() if str(v) in oracle.named and not oracle.is_real(v)]
    if not complex_names:
        return e
    total = ZERO
    known: dict[tuple[Any, int], Expression] = {}
    for term in summands(normal(e)):
        c = prod((factor for factor in factors(term) if any(map(factor.has, complex_names))), ONE)
        number = algebraic(c, oracle) if len(c.variables()) == 1 else None
        checkpoint(heavy=number is not None)
        if number is None or (p := number.minpoly()).degree() > LARGEST_SPLIT:
            total += term
            continue
        # Twice the real part is a sum of two roots of p, and 2i times the imaginary part is a difference.
        t, ball = p.parent().gen(), oracle.ball(c, 1536)
        sums, differences = (p.composed_op(p, op) for op in (operator.add, operator.sub))
        squares = p.parent()(differences.shift(-differences.valuation()).list()[::2])
        real = _real_name(ball.real(), sums(2 * t), known, oracle)
        imag = _real_name(ball.imag(), squares(-4 * t**2), known, oracle)
        total += term / c * real + term / c * I * imag
    return total


def _real_name(value: Any, p: Any, known: dict[tuple[Any, int], Expression], oracle: Oracle) -> Expression:
    """Return the root of ``p`` in the narrow real ball ``value``, by the name of its absolute value."""
    if value.contains_zero():
        return ZERO
    sign = 1 if value > 0 else -1
    for factor, _ in p(sign * p.parent().gen()).factor():
        for k, root in enumerate(real_roots(factor) if factor(abs(value)).contains_zero() else []):
            if root.enclosure(1536).real().overlaps(abs(value)):
                if (factor, k) not in known:
                    known[factor, k] = SR(-factor[0] / factor[1]) if factor.degree() == 1 else oracle.name(root)
                return sign * known[factor, k]
    raise Undecided("A part of an algebraic number could not be identified.")


def unnamed(e: Expression, oracle: Oracle) -> Expression:
    r"""
    Return ``e`` with Sage's ``complex_root_of`` in the place of each named number.

    Elements of ``QQbar`` would not do, since Sage multiplies them out in their compositum.

    EXAMPLES::

        sage: from sage_radint.analysis.constants.algebraic import real_roots
        sage: from sage_radint.analysis.constants.oracle import Oracle
        sage: from sage_radint.analysis.constants.naming import unnamed
        sage: oracle = Oracle(x)
        sage: unnamed(oracle.name(real_roots(QQ["t"]([-1, -1, 0, 1]))[0]), oracle)
        complex_root_of(z^3 - z - 1, 0)
    """
    z = unused_symbol(oracle.x, *(SR.symbol(name) for name in oracle.sample if name.isidentifier()))
    numbers = {}
    for symbol in (v for v in e.variables() if str(v) in oracle.named):
        if (minimal := minimal_polynomial(symbol, oracle)) is None:
            raise Undecided("The value depends on a point that has no closed form.")
        p = minimal.numerator()
        numbers[symbol] = complex_root_of(SR(p(z)), _index(oracle.ball(symbol, 1536), p))
    return e.subs(numbers) if numbers else e


def _index(root: Ball, p: Any) -> int:
    """Return the index that ``complex_root_of`` gives this root of ``p``: the real roots come first, in order."""
    real = [named.enclosure(1536).real() for named in real_roots(p)]
    if root.imag().contains_zero():
        return sum(bool(other < root.real()) for other in real)
    checkpoint(heavy=True)
    from sympy import CRootOf

    polynomial, value = SR(p)._sympy_(), complex(root.mid())
    return min(range(len(real), p.degree()), key=lambda k: abs(complex(CRootOf(polynomial, k).eval_approx(15)) - value))
