r"""
A normal form for constants: products are multiplied out, and roots of rationals are reduced and gathered.
"""

from collections import defaultdict
from functools import reduce
from typing import Any

from sage.all import QQ, SR, ZZ, Expression, PolynomialRing, gcd, log, prod

from sage_radint.control.clock import checkpoint
from sage_radint.expressions.terms import (
    HALF,
    ONE,
    ZERO,
    as_power,
    coefficient,
    factors,
    operation,
    rational,
    size,
    summands,
    total,
)
from sage_radint.fields.polynomials import integer_factors

#: The largest number of terms that a product is multiplied out to.
MOST_TERMS = 400
#: Past this index each prime has a radical of its own, since a common radicand would have as many digits.
LARGEST_SHARED_INDEX = 100


def prime_powers(number: Any) -> list[tuple[Any, Any]]:
    r"""
    Return the factorisation of a positive rational, in which a factor that is hard to split may be composite.

    EXAMPLES::

        sage: from sage_radint.analysis.constants.surds import prime_powers
        sage: prime_powers(8/45)
        [(2, 3), (3, -2), (5, -1)]
    """
    below = [(p, -k) for p, k in integer_factors(number.denominator())]
    return [*integer_factors(number.numerator()), *below]


def surd(powers: list[tuple[Any, Any]]) -> Expression:
    r"""
    Return the product of the ``powers`` of positive rationals, with one radical for each index.

    EXAMPLES::

        sage: from sage_radint.analysis.constants.surds import surd
        sage: surd([(8/3, 1/2)]), surd([(QQ(4), 1/3), (QQ(3), 1/3)])
        (2/3*sqrt(6), 12^(1/3))
    """
    exponents: dict[Any, Any] = defaultdict(QQ.zero)
    for base, exponent in powers:
        for p, multiplicity in prime_powers(base):
            exponents[p] += multiplicity * exponent
    whole = prod((QQ(p) ** e.floor() for p, e in exponents.items()), QQ(1))
    radicands: dict[Any, dict[Any, Any]] = defaultdict(dict)
    for p, e in exponents.items():
        if e not in ZZ:
            index = e.denominator()
            radicands[index, p if index > LARGEST_SHARED_INDEX else None][p] = e.numerator() % index
    value = SR(whole)
    for (index, _), primes in radicands.items():
        common = gcd(list(primes.values()))
        value *= SR(prod(p ** (k // common) for p, k in primes.items())) ** (common / index)
    return value


def rational_logarithm(number: Any) -> Expression:
    r"""
    Return the logarithm of a positive rational, as a multiple of that of a number above 1 which is no power.

    EXAMPLES::

        sage: from sage_radint.analysis.constants.surds import rational_logarithm
        sage: rational_logarithm(4/9)
        -2*log(3/2)
    """
    if number == 1:
        return ZERO
    base = max(number, 1 / number)
    power = gcd([multiplicity for _, multiplicity in prime_powers(base)])
    return (power if number > 1 else -power) * log(SR(base.nth_root(power)), hold=True)


def normal(e: Expression) -> Expression:
    r"""
    Return ``e`` as a sum of products, with no square root of a rational in a denominator.

    EXAMPLES::

        sage: from sage_radint.analysis.constants.surds import normal
        sage: normal(sqrt(2)*(sqrt(3) + pi)), normal(1/(sqrt(2) + 1)^2)
        (sqrt(2)*pi + sqrt(6), -2*sqrt(2) + 3)
    """
    name = operation(e)
    if name == "+":
        return total(map(normal, e.operands()))
    if name == "*":
        return reduce(_multiply, map(normal, e.operands()), ONE)
    base, exponent = as_power(e)
    if exponent == 1 or operation(base) != "+":
        return _gathered(e)
    if exponent not in ZZ:
        is_reduced = 0 < exponent < 1 or not is_sum_of_square_roots(base)
        return e if is_reduced else _multiply(normal(base ** exponent.floor()), base ** (exponent - exponent.floor()))
    base = normal(base)
    if exponent < 0 and (inverse := _inverse(base)) is not None:
        base, exponent = inverse, -exponent
    is_surd = all(part.is_numeric() or _rational_power(part) for term in summands(base) for part in factors(term))
    if not 0 < exponent <= (200 if is_surd else 8):
        return base**exponent
    return reduce(_multiply, [base] * int(exponent))


def neater(e: Expression) -> Expression:
    r"""
    Return the normal form of ``e``, unless that is much longer.

    EXAMPLES::

        sage: from sage_radint.analysis.constants.surds import neater
        sage: neater((sqrt(2) + 1)^2), neater((pi + 1)^5)
        (2*sqrt(2) + 3, (pi + 1)^5)
    """
    if not e.operands():
        return e
    form = normal(e)
    return form if size(form) <= 1.3 * size(e) + 2 else e


def bits(e: Expression) -> Any:
    r"""
    Return about how many bits the rationals in the `n`-th power of ``e`` gain with each step of `n`.

    EXAMPLES::

        sage: from sage_radint.analysis.constants.surds import bits
        sage: bits(SR(-1)), bits(pi/8), bits(sqrt(2))
        (0, 3, 1/2)
    """
    base, exponent = as_power(e)
    if e.is_numeric():
        parts = [rational(part) or QQ(0) for part in (e.real_part(), e.imag_part())]
        return max(part.height().nbits() for part in parts) - 1 + all(parts)
    if exponent != 1:
        return abs(exponent) * bits(base)
    return sum(map(bits, e.operands())) if operation(e) in ("+", "*") else 0


def content(e: Expression) -> Any:
    r"""
    Return the positive rational that leaves the terms of ``e`` with coprime integer coefficients.

    EXAMPLES::

        sage: from sage_radint.analysis.constants.surds import content
        sage: content(2/3*sqrt(2) - 4)
        2/3
    """
    return abs(QQ(gcd([coefficient(term)[0] for term in summands(e)]))) or QQ(1)


def polynomial_factors(e: Expression) -> list[tuple[Expression, Any]]:
    r"""
    Return the factorisation of ``e`` if it is an expanded polynomial over `\QQ`, and otherwise nothing.

    EXAMPLES::

        sage: from sage_radint.analysis.constants.surds import polynomial_factors
        sage: polynomial_factors(2*x^2 + 4*x + 2), polynomial_factors(x^2 - pi)
        ([(2, 1), (x + 1, 2)], [])
    """
    atoms = [as_power(factor) for term in summands(e) for factor in factors(term) if rational(factor) is None]
    if not atoms or not all(base.is_symbol() and k in ZZ and 0 < k < 50 for base, k in atoms):
        return []
    symbols = e.variables()
    found = e.polynomial(ring=PolynomialRing(QQ, len(symbols), list(map(str, symbols)))).factor()
    return [(SR(found.unit()), ZZ(1)), *((SR(p(*symbols)), ZZ(k)) for p, k in found)]


def proper_factors(e: Expression) -> list[Expression]:
    r"""
    Return the different prime factors of ``e`` if it is a reducible expanded polynomial, and otherwise nothing.

    EXAMPLES::

        sage: from sage_radint.analysis.constants.surds import proper_factors
        sage: proper_factors(2*x^2 + 4*x + 2), proper_factors(2*x + 2)
        ([x + 1], [])
    """
    powers = polynomial_factors(e)[1:]
    return [p for p, _ in powers] if sum(k for _, k in powers) > 1 else []


def denested(radicand: Expression) -> Expression | None:
    r"""
    Return the square root of a positive `a + b \sqrt{c}` as a sum of two surds, or ``None`` if it is not one.

    EXAMPLES::

        sage: from sage_radint.analysis.constants.surds import denested
        sage: denested(5 - 2*sqrt(6)), denested(1 + sqrt(2))
        (sqrt(3) - sqrt(2), None)
    """
    terms = summands(radicand)
    if len(terms) != 2 or (a := rational(terms[1])) is None or not is_sum_of_square_roots(radicand):
        return None
    square = rational(normal(terms[0] ** 2))
    if square is None or a <= 0 or not (a * a - square).is_square():
        return None
    d, sign = (a * a - square).sqrt(), coefficient(terms[0])[0].sign()
    return surd([((a + d) / 2, HALF)]) + sign * surd([((a - d) / 2, HALF)])


def _rational_power(e: Expression) -> tuple[Any, Any] | None:
    base, exponent = as_power(e)
    number = rational(base)
    return (number, exponent) if number is not None and number > 0 and exponent not in ZZ else None


def is_sum_of_square_roots(e: Expression) -> bool:
    r"""
    Return whether ``e`` is a sum of rational multiples of square roots of positive rationals.

    EXAMPLES::

        sage: from sage_radint.analysis.constants.surds import is_sum_of_square_roots
        sage: is_sum_of_square_roots(2*sqrt(3) + 1), is_sum_of_square_roots(2^(1/3))
        (True, False)
    """
    powers = (_rational_power(part) for term in summands(e) for part in factors(term) if rational(part) is None)
    return all(power and power[1].denominator() == 2 for power in powers)


def _gathered(term: Expression) -> Expression:
    powers = [(_rational_power(factor), factor) for factor in factors(term)]
    if not any(power for power, _ in powers):
        return term
    return prod((factor for power, factor in powers if not power), surd([power for power, _ in powers if power]))


def _multiply(first: Expression, second: Expression) -> Expression:
    checkpoint()
    if len(summands(first)) * len(summands(second)) > MOST_TERMS:
        return first * second
    return total(_term(s * t) for s in summands(first) for t in summands(second))


def _term(product: Expression) -> Expression:
    """Two roots of one sum may have merged into that sum, which is then multiplied out."""
    parts = factors(product)
    for k, part in enumerate(parts):
        if operation(part) == "+" and len(parts) > 1:
            return _multiply(prod(parts[:k] + parts[k + 1 :], ONE), part)
    return _gathered(product)


def _inverse(e: Expression) -> Expression | None:
    """Return the inverse of a sum of square roots of integers, by multiplying with conjugates."""
    if not is_sum_of_square_roots(e) or len(summands(e)) > 4:
        return None
    top = ONE
    for _ in range(4):
        if (number := rational(e)) is not None:
            return top / number if number else None
        radicands = [rational(coefficient(term)[1] ** 2) for term in summands(e)]
        p = prime_powers(max(radicands))[0][0]
        conjugate = total(-t if n % p == 0 else t for t, n in zip(summands(e), radicands, strict=True))
        top, e = _multiply(top, conjugate), _multiply(e, conjugate)
    return None
