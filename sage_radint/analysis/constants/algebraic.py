r"""
Exact arithmetic with the constants that are algebraic numbers, in whatever way they are written.

Those that have no short form in radicals get names, by which they are summed over and written in a value.
"""

from functools import lru_cache
from typing import Any

from sage.all import AA, QQ, SR, Expression, I, QQbar, RealBallField, complex_root_of, pari, pi, prod

from sage_radint.analysis.constants.identities import quotient
from sage_radint.analysis.constants.oracle import PRECISIONS, Named, Oracle, radius
from sage_radint.analysis.parts import is_atomic, separated
from sage_radint.control.clock import checkpoint
from sage_radint.control.errors import Undecided
from sage_radint.expressions.balls import Ball, is_finite
from sage_radint.expressions.formula import ball_field, polynomial_roots
from sage_radint.expressions.functions import ANGULAR, INVERSIONS
from sage_radint.expressions.functions.row import Inversion
from sage_radint.expressions.letters import quantities
from sage_radint.expressions.region import unused_symbol
from sage_radint.expressions.root_sum import root_sum
from sage_radint.expressions.terms import coefficient, factors, operation, rational, summands, total, with_operands
from sage_radint.expressions.tree import Tree

#: A bound for the degree of the field in which a zero is proved.
LARGEST_DEGREE = 128


class _NotAlgebraic(Exception):
    """The constant is not seen to be algebraic."""


def algebraic(e: Expression, oracle: Oracle) -> Any:
    r"""
    Return ``e`` as an element of ``QQbar``, or ``None`` if it is not seen to be algebraic.

    EXAMPLES::

        sage: from sage_radint.analysis.constants.algebraic import algebraic
        sage: from sage_radint.analysis.constants.oracle import Oracle
        sage: algebraic(sin(2*arctan(1/2)), Oracle(x)) == 4/5, algebraic(sin(1), Oracle(x))
        (True, None)
    """
    try:
        return _value(e, oracle)
    except (_NotAlgebraic, ZeroDivisionError):  # A function at its pole has no value.
        return None


def minimal_polynomial(e: Expression, oracle: Oracle) -> Any:
    r"""
    Return the minimal polynomial of ``e`` over `\QQ`, or ``None`` if it is not seen to be algebraic.

    EXAMPLES::

        sage: from sage_radint.analysis.constants.algebraic import Oracle, minimal_polynomial
        sage: minimal_polynomial(sqrt(2) + 1, Oracle(x))
        x^2 - 2*x - 1
    """
    named = oracle.named.get(str(e)) if e.is_symbol() else None
    if named is not None and named.minimal_polynomial is not None:
        return named.minimal_polynomial
    return None if (number := algebraic(e, oracle)) is None else number.minpoly()


def is_proved_zero(e: Expression, oracle: Oracle) -> bool:
    r"""
    Return whether exact arithmetic shows that the constant ``e`` is zero.

    EXAMPLES::

        sage: from sage_radint.analysis.constants.algebraic import is_proved_zero
        sage: from sage_radint.analysis.constants.oracle import Oracle
        sage: is_proved_zero(sqrt(3 + 2*sqrt(2)) - sqrt(2) - 1, Oracle(x))
        True
        sage: is_proved_zero(cos(10^-500) - 1, Oracle(x))
        False
    """
    if e.expand().is_trivial_zero():
        return True
    if operation(e) == "*":
        return any(is_proved_zero(factor, oracle) for factor in factors(e))
    degree = _degree_bound(e, oracle)
    if degree > LARGEST_DEGREE or (number := algebraic(e, oracle)) is None:
        return False
    checkpoint(heavy=degree > 24)
    return bool(number.is_zero())


def nearby_rational(ball: Ball, largest: int) -> Any:
    r"""
    Return the rational with denominator at most ``largest`` that lies in the narrow ``ball``, or ``None``.

    EXAMPLES::

        sage: from sage_radint.analysis.constants.algebraic import nearby_rational
        sage: nearby_rational(CBF(3).sqrt().arctan() / CBF.pi(), 100), nearby_rational(CBF.pi(), 100)
        (1/3, None)
    """
    if not ball.imag().contains_zero() or not abs(ball) < 2**64 or not radius(ball) < QQ((1, 1000 * largest**2)):
        return None
    middle = QQ(0) if abs(ball) << 200 < 1 else ball.real().mid().exact_rational()
    number = QQ(pari(middle).bestappr(largest))
    return number if (ball - number).contains_zero() else None


def real_roots(polynomial: Any) -> list[Named]:
    r"""
    Return the real roots of an irreducible ``polynomial`` over `\QQ`, in increasing order.

    EXAMPLES::

        sage: from sage_radint.analysis.constants.algebraic import real_roots
        sage: [root.exact() for root in real_roots(QQ["t"]([-1, -1, 0, 1]))]
        [1.324717957244746?]
    """

    @lru_cache(maxsize=4)
    def enclosures(precision: int) -> list[Ball]:
        field, roots = RealBallField(precision), pari(polynomial).polrootsreal(precision=precision + 32)
        return [ball_field(precision)(field(r.sage()) * field(1).add_error(QQ(2) ** -precision)) for r in roots]

    def root(k: int) -> Named:
        def exact() -> Any:
            return sorted(polynomial.roots(AA, multiplicities=False))[k]

        return Named(lambda bits: enclosures(bits)[k], exact, polynomial.monic())

    return [root(k) for k in range(len(enclosures(96)))]


def _degree_bound(e: Expression, oracle: Oracle) -> int:
    tree = Tree(oracle.x, is_limited=False)
    tree.node(e)
    others = sum(node.kind not in ("+", "*", "^", "number", "surd", "symbol") for node in tree.nodes)
    degrees = [p.degree() for symbol in e.variables() if (p := minimal_polynomial(symbol, oracle)) is not None]
    return int(prod(tree.indices.values()) * prod(degrees)) * 2**others


def _value(e: Expression, oracle: Oracle) -> Any:
    name, operands = operation(e), e.operands()
    if e.is_symbol():
        number = (oracle.named | oracle.bound).get(str(e))
        if number is None or number.exact is None:
            raise _NotAlgebraic
        return QQbar(number.exact())
    if e.is_numeric() or str(e) == "golden_ratio":
        return QQbar(e)
    if name in ("+", "*"):
        return (sum if name == "+" else prod)(_value(operand, oracle) for operand in operands)
    if name == "^" and (exponent := rational(operands[1])) is not None:
        return _value(operands[0], oracle) ** exponent
    if name == "abs":
        return QQbar(abs(_value(operands[0], oracle)))
    if name == "exp":
        return _exponential(operands[0], False, oracle)
    if name in ANGULAR:
        is_circular = not ANGULAR[name].is_hyperbolic
        w = _exponential(operands[0], is_circular, oracle)
        cosine, sine = (w + 1 / w) / 2, (w - 1 / w) / (2 * QQbar.gen() if is_circular else 2)
        return quotient(name, cosine, sine)
    raise _NotAlgebraic


def _exponential(u: Expression, circular: bool, oracle: Oracle) -> Any:
    """Return ``exp(I*u)`` if ``circular``, and otherwise ``exp(u)``."""
    value = QQbar.one()
    for term in summands(u.expand()):
        multiple, rest = coefficient(term)
        inverse = INVERSIONS.get(operation(rest))
        if (turns := rational(term / pi if circular else term / (I * pi))) is not None:
            value *= QQbar.zeta(2 * turns.denominator()) ** turns.numerator()
        elif inverse and bool(inverse.pair) == circular and multiple.height() <= 64:
            value *= _of_inverse(inverse, rest.operands()[0], oracle) ** multiple
        else:
            raise _NotAlgebraic
    return value


def _of_inverse(inverse: Inversion, c: Expression, oracle: Oracle) -> Any:
    """Return the exponential of an inverse function at ``c``, or of `i` times it if it is an angle."""
    if inverse.pair:
        cosine, sine = inverse.pair(c)
        return _value(cosine + I * sine, oracle)
    power = _value(inverse.exponential(c), oracle)
    if inverse.scale > 1 and not (power.imag().is_zero() and power.real() > 0):
        raise _NotAlgebraic
    return power ** QQ((1, inverse.scale))


def summed(p: Expression, body: Expression, z: Expression) -> Expression:
    r"""
    Return the sum of ``body`` over the roots ``z`` of ``p``, with the factors that are free of ``z`` outside.

    The sum of a rational function over `\QQ` is worked out.

    EXAMPLES::

        sage: from sage_radint.analysis.constants.algebraic import summed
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

        sage: from sage_radint.analysis.constants.algebraic import root_sum, with_bound_symbols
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
        sage: from sage_radint.analysis.constants.algebraic import roots_of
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

        value = None if any(c is None for c in exact) else lambda: nearest(exact_roots())
        return Named(lambda bits: nearest(enclosures(bits)), value)

    return [root(rough) for rough in enclosures(PRECISIONS[0])]


def unnamed(e: Expression, oracle: Oracle) -> Expression:
    r"""
    Return ``e`` with Sage's ``complex_root_of`` in the place of each named number.

    Elements of ``QQbar`` would not do, since Sage multiplies them out in their compositum.

    EXAMPLES::

        sage: from sage_radint.analysis.constants.algebraic import real_roots
        sage: from sage_radint.analysis.constants.oracle import Oracle
        sage: from sage_radint.analysis.constants.algebraic import unnamed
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
