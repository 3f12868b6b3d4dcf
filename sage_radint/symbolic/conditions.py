r"""
The values of the parameters at which a generic answer fails.

It fails where a denominator vanishes for all `x`, or where a logand does on some branch. The second happens at the
zeros of the content of the logand's norm, which is found as the gcd of its values at a few points.
"""

import operator
from collections.abc import Iterator, Sequence

from sage.all import QQ, SR, ZZ, gcd
from sage.symbolic.operators import add_vararg, mul_vararg

from sage_radint.fields.element import Element
from sage_radint.fields.polynomials import Polynomial, Space, factor
from sage_radint.parallel.primitive import Arctanh, CurveLogarithms, Logarithm
from sage_radint.reduction.integral import Part
from sage_radint.symbolic.answer import Piece
from sage_radint.symbolic.spelling import Expression
from sage_radint.symbolic.writing import write_element

POINTS = (2, 3, 7, -5)


def conditions(expressions: list[Expression], pieces: Sequence[Piece], x: Expression) -> list[Expression]:
    r"""
    Return what must not vanish for ``expressions`` to be defined, and for the logarithms of ``pieces`` to be.

    EXAMPLES::

        sage: from sage_radint.symbolic.conditions import conditions
        sage: a, b = var("a b")
        sage: conditions([sqrt(x)/(2*(a - b)*sqrt(a))], [], x)
        [a, a - b]
    """
    symbols = {repr(a) for e in expressions for a in e.variables()}
    found = [c for e in expressions for below in _denominators(e) for c in _factors(below) if not c.has(x)]
    for piece in pieces:
        tower = piece.spelling.tower
        found += [c for p in critical_primes(piece.part) for c in _factors(write_element(tower(p), piece.spelling))]
    distinct: dict[str, Expression] = {}
    for c in (prime for whole in found for prime in _primes(whole)):
        if any(repr(a) in symbols and not a.is_trivially_equal(x) for a in c.variables()):
            distinct.setdefault(min(str(c.expand()), str((-c).expand())), c)
    return sorted(distinct.values(), key=lambda c: (len(str(c)), str(c)))


def critical_primes(part: Part) -> list[Polynomial]:
    r"""
    Return the polynomials in the parameters at whose zeros a denominator or a logand of ``part`` vanishes for all `x`.

    EXAMPLES::

        sage: from sage_radint import decide
        sage: from sage_radint.symbolic.conditions import critical_primes
        sage: a = var("a"); piece, = decide(1/sqrt(x^2 + a), x).certificate.pieces
        sage: critical_primes(piece.part)
        [a]
    """
    space, logarithms = part.integrand.tower.space, part.primitive.logarithms
    if not space.parameters:
        return []
    elements = [part.primitive.element, part.remainder, *(logarithm.coefficient for logarithm in logarithms)]
    functions = [r for element in elements for r in element.terms.values()]
    functions += [total.kappa for each in logarithms if isinstance(each, CurveLogarithms) for total in each.sums]
    primes = [p for r in functions for p, e in r.cancelled().powers.items() if e < 0 and space.is_constant(p)]
    primes += [p for logarithm in logarithms for f in _degenerations(logarithm) if f for p in factor(f)[1]]
    return list(dict.fromkeys(primes))


def _denominators(e: Expression, bound: Expression = None) -> Iterator[Expression]:
    """Yield the bases of the negative powers in ``e``, but for those with the variable of a ``root_sum``."""
    operands = e.operands()
    if str(e.operator()) == "root_sum":
        bound = operands[2]
    is_reciprocal = e.operator() is operator.pow and operands[1].is_numeric() and operands[1].is_negative()
    if is_reciprocal and (bound is None or not e.has(bound)):
        yield operands[0]
    for operand in operands:
        yield from _denominators(operand, bound)


def _primes(c: Expression) -> list[Expression]:
    """Return the irreducible factors of a polynomial over the rationals, and any other expression whole."""
    if c.operator() is not add_vararg or not c.variables() or not c.is_rational_expression():
        return [c]
    try:
        return [SR(p) for p, _ in c.polynomial(QQ).factor()]
    except TypeError:
        return [c]


def _factors(e: Expression) -> Iterator[Expression]:
    if e.operator() is mul_vararg:
        for operand in e.operands():
            yield from _factors(operand)
    elif e.operator() is operator.pow:
        if not e.operands()[1].is_negative():
            yield from _factors(e.operands()[0])
    elif str(e.operator()) != "exp":
        yield e


def _degenerations(logarithm: Logarithm | Arctanh | CurveLogarithms) -> Iterator[Polynomial]:
    """Yield polynomials in the parameters that vanish where a logand does."""
    if isinstance(logarithm, CurveLogarithms):
        curve = logarithm.curve
        x, z = curve.x, curve.space.z
        for total in logarithm.sums:
            values = []
            for point in (point for point in map(ZZ, POINTS) if curve.q.subs({x: point})):
                # Once x has a value, its variable is free to stand for gamma*y.
                denominators = [curve.basis_denominator(i).numerator().subs({x: point}) for i in range(curve.m)]
                terms = zip(total.u, denominators, strict=True)
                u = sum(u.subs({x: point}) * (denominators[-1] // e) * x**i for i, (u, e) in enumerate(terms))
                norm = u.resultant(x**curve.m - z * curve.q.subs({x: point}), x)
                values.append(norm.resultant(total.h, z))
            yield gcd(values) if values else x**0
            yield total.h.subs({z: 0})
        return
    u = logarithm.argument
    yield _content(u if isinstance(logarithm, Logarithm) else 1 - u * u * logarithm.d, u.tower.space)


def _content(u: Element, space: Space) -> Polynomial:
    return gcd(list(space.coefficients(u.adjugate()[1].cancelled().numerator()).values()))
