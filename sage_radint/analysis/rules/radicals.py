r"""
Short forms of the algebraic parts of a value.

A ball suggests the form. For a number, exact arithmetic then proves it. With parameters it takes a ``LocalOracle``,
whose sample is generic: what vanishes there vanishes nearby.
"""

from collections.abc import Iterator, Sequence
from contextlib import suppress

from sage.all import QQ, SR, Expression, I, cos, gcd, lcm, pi, prod, sin

from sage_radint.analysis.constants.algebraic import is_proved_zero, nearby_rational
from sage_radint.analysis.constants.identities import CIRCULAR
from sage_radint.analysis.constants.oracle import Oracle
from sage_radint.analysis.constants.surds import is_sum_of_square_roots, normal, polynomial_factors, surd
from sage_radint.analysis.constants.values import Values
from sage_radint.analysis.parts import arguments_of, collected, has_roots, is_atomic, is_linear
from sage_radint.analysis.rules.factoring import factored
from sage_radint.analysis.rules.rule import LONGEST
from sage_radint.analysis.singularities.elimination import Elimination
from sage_radint.control.errors import Undecided
from sage_radint.expressions.terms import HALF, ONE, as_power, factors, operation, rational, size, total

#: The largest denominator of a rational that stands for a function of the parameters, and the finest division of `\pi`.
LARGEST_DENOMINATOR = 120


def rational_multiple_of(e: Expression, units: Sequence[Expression], oracle: Oracle) -> Expression | None:
    r"""
    Return the small rational multiple of one of the ``units`` that ``e`` equals, if the ``oracle`` can tell of one.

    EXAMPLES::

        sage: from sage_radint.analysis.constants.oracle import LocalOracle, Oracle
        sage: from sage_radint.analysis.rules.radicals import rational_multiple_of
        sage: a = var("a"); oracle = Oracle(x, {"a": 2 + 3^-20})
        sage: [rational_multiple_of(arctan(a) + arctan(1/a), [pi], each) for each in (LocalOracle(oracle), oracle)]
        [1/2*pi, None]
    """
    if not oracle.is_number(e):
        return None
    ball = oracle.ball(e)
    for unit in map(SR, units):
        multiple = nearby_rational(ball / oracle.ball(unit), LARGEST_DENOMINATOR)
        with suppress(Undecided):
            if multiple is not None and oracle.vanishes(e - multiple * unit):
                return multiple * unit
    return None


def with_short_coefficients(value: Expression, oracle: Oracle) -> Expression:
    r"""
    Return ``value`` with a short form for the algebraic coefficient of each product of functions.

    EXAMPLES::

        sage: from sage_radint.analysis.rules.radicals import Oracle, with_short_coefficients
        sage: with_short_coefficients(4*pi*(2*sin(pi/7) + 3*sin(2*pi/7) - sin(3*pi/7))/7, Oracle(x))
        pi/sin(2/7*pi)
    """
    if size(value) > LONGEST:
        return value
    groups = collected(normal(value), lambda factor: not is_algebraic(factor))
    coefficients = [short_radical(c, oracle) for _, c in groups]
    if all(c is new for (_, c), new in zip(groups, coefficients, strict=True)):
        return value
    return total(atom * c for (atom, _), c in zip(groups, coefficients, strict=True))


def is_algebraic(e: Expression) -> bool:
    r"""
    Return whether ``e`` is made of symbols, numbers and circular functions of fractions of `\pi`, by radicals.

    EXAMPLES::

        sage: from sage_radint.analysis.rules.radicals import is_algebraic
        sage: is_algebraic(sqrt(x + sin(pi/7))), is_algebraic(pi*x)
        (True, False)
    """
    name = operation(e)
    if name in CIRCULAR:
        return rational(e.operands()[0] / pi) is not None
    if name in ("+", "*") or as_power(e)[1] != 1:
        return all(map(is_algebraic, e.operands()))
    return bool(e.is_symbol() or e.is_numeric())


def short_radical(c: Expression, oracle: Oracle) -> Expression:
    r"""
    Return the algebraic ``c`` as a number, one root or one circular function, if it is that and is shorter so.

    EXAMPLES::

        sage: from sage_radint.analysis.constants.oracle import LocalOracle, Oracle
        sage: from sage_radint.analysis.rules.radicals import short_radical
        sage: a = var("a"); oracle = LocalOracle(Oracle(x, {"a": 2 + 3^-20}))
        sage: short_radical(sqrt(a + sqrt(a^2 - 4)) + sqrt(a - sqrt(a^2 - 4)), oracle)
        sqrt(2*a + 4)
    """
    if not oracle.is_number(c) or is_sum_of_square_roots(c) or is_atomic(c):
        return c
    if not oracle.is_symbolic(c):
        forms = (form for form in _simple_numbers(c, oracle) if size(form) < size(c))
        return next((form for form in forms if is_proved_zero(c - form, oracle)), c)
    if _is_plain(c) or any(str(v) in oracle.named for v in c.variables()):
        return c
    number = rational_multiple_of(c, [ONE], oracle)
    return _as_one_root(c, oracle) if number is None else number


def _is_plain(c: Expression) -> bool:
    """Return whether ``c`` is a rational function times roots of linear forms, which have no relations."""
    groups = collected(c, lambda factor: has_roots(factor, lambda root: True))
    powers = (as_power(factor) for factor in factors(groups[0][0]))
    return len(groups) == 1 and all(is_linear(base) and not has_roots(base, lambda root: True) for base, _ in powers)


def _simple_numbers(c: Expression, oracle: Oracle) -> Iterator[Expression]:
    """Yield the roots of rationals near ``c``, and the multiples of the cosecants and cotangents of its angles."""
    ball = oracle.ball(c, 384)
    square = nearby_rational(ball**2, 10**24)
    if square is not None and square >= 0:
        yield oracle.sampled_sign(c) * surd([(square, HALF)]) if square else SR(0)
    n = lcm([rational(angle / pi).denominator() for angle in arguments_of(c, CIRCULAR)])
    for k in range(1, (n + 1) // 2 if n <= LARGEST_DENOMINATOR else 0):
        turns = ball.parent()(QQ((k, n))) * ball.parent().pi()
        for top, bottom in ((0, 1), (1, 1), (-1, 0)):
            multiple = nearby_rational(ball / turns.cos() ** top * turns.sin() ** bottom, 10**6)
            if multiple:
                yield multiple * cos(k * pi / n) ** top / sin(k * pi / n) ** bottom


def _as_one_root(c: Expression, oracle: Oracle) -> Expression:
    """Return the algebraic function ``c`` as one root, if a power of it solves a linear or a quadratic equation."""
    if size(c) > LONGEST / 5:
        return c
    forms = [c]
    with suppress(Undecided):
        for coefficients in Elimination(c - oracle.x, oracle).polynomials_in_variable():
            index = gcd([k for k, each in enumerate(coefficients) if not each.is_trivial_zero()])
            for top, bottom in _solutions(coefficients[::index], oracle):
                if oracle.vanishes(bottom * c**index - top):
                    root = _positive_root(top, index, oracle) / _positive_root(bottom, index, oracle)
                    phase = rational_multiple_of(c / root, [ONE, I], oracle)
                    forms += [] if phase is None else [phase * root]
    return min(forms, key=size)


def _solutions(coefficients: list[Expression], oracle: Oracle) -> Iterator[tuple[Expression, Expression]]:
    """Yield the real roots of a polynomial of degree 1 or 2 as fractions, with a square root above and below."""
    if len(coefficients) == 2:
        yield -coefficients[0], coefficients[1]
    if len(coefficients) == 3:
        c, b, a = coefficients
        root = _positive_root(b * b - 4 * a * c, 2, oracle)
        for middle in (root - b, -root - b):
            for solution in (factored(middle / (2 * a)), factored(2 * c / middle)):
                bottom = prod((base**-k for base, k in map(as_power, factors(solution)) if k < 0), ONE)
                yield solution * bottom, bottom


def _positive_root(polynomial: Expression, index: int, oracle: Oracle) -> Expression:
    """Return the positive root of the modulus of a ``polynomial``, with whole powers outside."""
    outside = inside = ONE
    for p, multiplicity in polynomial_factors(polynomial.expand()) or [(polynomial, 1)]:
        positive = oracle.sampled_sign(p) * p
        outside *= positive ** (multiplicity // index)
        inside *= positive ** (multiplicity % index)
    # The oracle's own facts decide how far the root is split, so that it keeps few branch points.
    return outside * Values(oracle.copy()).power(inside.expand(), ONE / index)
