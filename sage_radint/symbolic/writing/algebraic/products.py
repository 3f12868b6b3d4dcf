r"""
A single term, a rational function times radicals, as a product.

Whole powers of a radicand move into its radical, by `y^m = q` alone, so the value is kept on every branch.
"""

from collections.abc import Iterator
from functools import lru_cache
from itertools import combinations
from math import gcd, prod
from typing import Any

from sage.all import QQ, SR, sgn

from sage_radint.expressions.terms import ONE, factors_with_exponents, power, shortest
from sage_radint.fields.element import Monomial
from sage_radint.fields.factored import Factored
from sage_radint.fields.polynomials import Polynomial, scaled
from sage_radint.symbolic.spelling import Expression
from sage_radint.symbolic.writing.algebraic.factoring import factored, is_modest
from sage_radint.symbolic.writing.algebraic.notation import Notation


def product(notation: Notation, r: Factored, monomial: Monomial = (), other: Expression = None) -> Expression:
    r"""
    Return the product of ``r``, the radicals of ``monomial`` and the expression ``other``.

    EXAMPLES::

        sage: from sage_radint.symbolic.writing.algebraic.products import Factored, Notation, product
        sage: notation = Notation.plain(); x, = notation.space.generators
        sage: y = notation.tower.adjoin_radical(notation.tower(1 - x^2), 2)
        sage: product(notation, Factored(x^3 - x), ((0, 1),))
        -(-x^2 + 1)^(3/2)*x
    """
    r = factored(_extracted(notation, r, [*(i for i, _ in monomial), *notation.angles]))
    exponents = dict(monomial)
    integers = {
        notation.integers[i]: QQ((exponents.pop(i), notation.tower.radicals[i].m))
        for i, _ in monomial
        if i in notation.integers
    }
    plain = [i for i in exponents if i not in notation.angles]
    for i in (*plain, *notation.angles):
        r, exponents[i] = _absorbed(notation, r, i, exponents.get(i, 0))
        if i in notation.brought:
            r, exponents[i] = _with_odd_numerator(notation, r, i, exponents[i])
    result = ONE if other is None else other
    for i in plain:
        result *= power(notation.radical(i), exponents[i])
    if integers:
        result *= _surd(tuple(integers.items()))
    powers = _regrouped(notation, r.powers)
    every = any(not notation.is_constant(i) for i in plain)
    for i, angle in notation.angles.items():
        if angle.t in powers or exponents[i]:
            result = shortest(result * form for form in angle.monomials(powers.pop(angle.t, 0), exponents[i], every))
    result = notation.rational(Factored(r.cofactor, powers), result)
    result = _powers_joined(result) if notation.has_symbolic_powers else result
    return shortest(_signs(notation, result, plain)) if plain else result


def _powers_joined(expression: Expression) -> Expression:
    """Return the product with `u^k u^n` as `u^{k + n}`, which Sage leaves apart when `n` is not a number."""
    parts = factors_with_exponents(expression)
    for base, n in [(base, n) for base, n in parts if not n.is_numeric() and not base.is_numeric()]:
        for other, k in parts:
            if k.is_numeric() and other.is_trivially_equal(base):
                return _powers_joined(expression / other**k / base**n * base ** (n + k))
            if k.is_integer() and k.is_numeric() and other.is_trivially_equal(-base):
                return _powers_joined(expression / other**k / base**n * base ** (n + k) * (-1) ** k)
    return expression


def _extracted(notation: Notation, r: Factored, radicals: list[int]) -> Factored:
    """Return ``r`` with a cofactor prime to the radicands, which makes it cheaper to factor."""
    if r.cofactor.is_constant():
        return r
    radicands = (notation.tower.radicals[i].radicand.rational() for i in radicals)
    return r.extracted([p for q in radicands if q for p in q.powers])


def _cost(notation: Notation, p: Polynomial, e: int) -> int:
    return notation.cost(p) + (1 if abs(e) == 1 else 3) if e else 0


def _absorbed(notation: Notation, r: Factored, i: int, k: int) -> tuple[Factored, int]:
    """Return the `s` and `l` with `r y_i^k = s y_i^l` that promise to be shortest."""
    q, m = notation.tower.radicals[i].radicand.rational(), notation.tower.radicals[i].m
    if q is None or not q.powers.keys() & r.powers.keys():
        return r, k
    pairs = [(p, r.powers.get(p, 0), e) for p, e in q.powers.items()]

    def cost(j: int) -> tuple[int, int]:
        n = k + j * m
        own = 0 if not n else 3 * (abs(n) > 1 and m == 2) + 3 * (not k)
        return sum(_cost(notation, p, v - j * e) for p, v, e in pairs) + own, abs(j)

    if k and len(pairs) == 1 and pairs[0][2] == 1 and pairs[0][0].number_of_terms() > 1:
        j = pairs[0][1]  # A sum costs more than any exponent on its root.
    else:
        j = min({0} | {j for _, v, e in pairs for j in (v // e, -(-v // e))}, key=cost)
    if not j:
        return r, k
    powers = r.powers | {p: v - j * e for p, v, e in pairs}
    return Factored(scaled(r.cofactor, q.cofactor.lc() ** -j), {p: e for p, e in powers.items() if e}), k + j * m


def _with_odd_numerator(notation: Notation, r: Factored, i: int, k: int) -> tuple[Factored, int]:
    """Return `r y_i^k` with no exponent such as 2/3, whose phase Sage drops when a negative rational is put in."""
    q, m = notation.tower.radicals[i].radicand.rational(), notation.tower.radicals[i].m
    if q is None or k % m == 0 or k // gcd(k, m) % 2 or not any(e % 2 for e in q.powers.values()):
        return r, k
    step = 1 if k > 0 else -1
    return r * q**step, k - step * m


def _regrouped(notation: Notation, powers: dict[Polynomial, int]) -> dict[Polynomial, int]:
    """Return the same product, with primes of equal exponent multiplied out where that is shorter."""
    if len(set(powers.values())) == len(powers):
        return dict(powers)
    groups: dict[tuple[int, bool], list[Polynomial]] = {}
    result = {}
    for p, e in powers.items():
        if p.number_of_terms() > 1:
            groups.setdefault((e, notation.space.is_constant(p)), []).append(p)
        else:
            result[p] = e
    for (e, _), primes in groups.items():
        for block in blocks(notation, primes):
            result[block] = result.get(block, 0) + e
    return result


def blocks(notation: Notation, primes: list[Polynomial]) -> list[Polynomial]:
    r"""
    Return polynomials with the same product as ``primes``, which are no longer to write.

    EXAMPLES::

        sage: from sage_radint.symbolic.writing.algebraic.products import Notation, blocks
        sage: notation = Notation.plain(); x, = notation.space.generators
        sage: blocks(notation, [x - 1, x + 2, x + 1, x^2 + 1])
        [x + 2, x^4 - 1]
    """
    if not 1 < len(primes) <= 12 or not is_modest(Factored(notation.one, dict.fromkeys(primes, 1))):
        return primes
    groups = [tuple(primes), *combinations(primes, 2)] if len(primes) > 2 else [tuple(primes)]
    for group in groups:
        merged = prod(group)
        is_sparse = merged.number_of_terms() <= max(p.number_of_terms() for p in group)
        if is_sparse and notation.cost(merged) < sum(notation.cost(p) + 1 for p in group):
            return blocks(notation, [*(p for p in primes if p not in group), merged])
    return primes


@lru_cache(maxsize=256)  # The same few occur again and again, and Sage is slow to build them.
def _surd(powers: tuple[tuple[Any, Any], ...]) -> Expression:
    """Return a product of rational powers of positive integers, under few root signs."""
    groups: dict[Any, Any] = {}
    for p, e in powers:
        groups[e] = groups.get(e, 1) * p
    return ONE.mul(*[SR(base) ** e for e, base in groups.items()])


def _signs(notation: Notation, expression: Expression, radicals: list[int]) -> Iterator[Expression]:
    r"""Yield ``expression``, and its forms with `u \operatorname{sgn} u` for a radical `|u|` that depends on `x`."""
    yield expression
    for i in radicals:
        y = notation.radical(i)
        if str(y.operator()) == "abs" and not notation.is_constant(i):
            (u,) = y.operands()
            yield expression / y * u * sgn(u)
            yield expression * y / u * sgn(u)
