r"""
The polynomial ring in which every layer computes.

It is `k[t_1, \dots, t_n, z, a_1, \dots, a_r]` in lexicographic order, where `k` is `\QQ` or a number field, the `t_i`
are the generators of a tower, the `a_j` are parameters, and `z` is a spare variable for an algebraic constant. The
constants are `K = k(a_1, \dots, a_r)`. Sage's fraction fields are slow, so parameters stay polynomial variables.
"""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property, lru_cache
from operator import methodcaller
from typing import Any, TypeAlias

from sage.all import QQ, ZZ, Integer, PolynomialRing, Rational, pari
from sage.rings.polynomial.multi_polynomial import MPolynomial

from sage_radint.control import limits
from sage_radint.control.clock import checkpoint

Polynomial: TypeAlias = Any
Scalar: TypeAlias = Any
Exponents: TypeAlias = tuple[int, ...]

#: The types of rational numbers.
RATIONALS = frozenset({int, Integer, Rational})
_numerator, _denominator = methodcaller("numerator"), methodcaller("denominator")


@dataclass(frozen=True)
class Space:
    r"""
    A polynomial ring whose first ``n`` variables are generators, followed by `z` and the parameters.

    EXAMPLES::

        sage: from sage_radint.fields.polynomials import Space
        sage: S = Space.over(QQ, ["x"], ["a", "b"])
        sage: S.generators, S.z, S.parameters
        ((x,), z, (a, b))
    """

    ring: Any
    n: int

    @staticmethod
    def over(base: Any, generators: list[str], parameters: list[str]) -> "Space":
        r"""
        Return the space over the number field ``base`` with these names.

        EXAMPLES::

            sage: from sage_radint.fields.polynomials import Space
            sage: Space.over(QQ, ["z"], []).ring
            Multivariate Polynomial Ring in z, z_ over Rational Field
        """
        limits.GENERATORS.check(len(generators) + len(parameters))
        spare = "z"
        while spare in generators or spare in parameters:
            spare += "_"
        return _space(base, (*generators, spare, *parameters), len(generators))

    @cached_property
    def base(self) -> Any:
        """The number field `k`."""
        return self.ring.base_ring()

    @cached_property
    def generators(self) -> tuple[Polynomial, ...]:
        """The variables `t_i`."""
        return self.ring.gens()[: self.n]

    @cached_property
    def z(self) -> Polynomial:
        """The spare variable."""
        return self.ring.gen(self.n)

    @cached_property
    def parameters(self) -> tuple[Polynomial, ...]:
        """The variables `a_j`."""
        return self.ring.gens()[self.n + 1 :]

    def is_constant(self, f: Polynomial) -> bool:
        r"""
        Return whether no generator occurs in ``f``.

        EXAMPLES::

            sage: from sage_radint.fields.polynomials import Space
            sage: S = Space.over(QQ, ["x"], ["a"]); x, z, a = S.ring.gens()
            sage: S.is_constant(a + 1), S.is_constant(a*x)
            (True, False)
        """
        return not f or not any(f.degrees()[: self.n])

    def coefficients(self, f: Polynomial) -> dict[Exponents, Scalar]:
        r"""
        Return the coefficients of ``f`` by their exponents in the generators and `z`.

        They lie in `k` when there are no parameters, and are polynomials in the parameters otherwise.

        EXAMPLES::

            sage: from sage_radint.fields.polynomials import Space
            sage: S = Space.over(QQ, ["x"], ["a"]); x, z, a = S.ring.gens()
            sage: S.coefficients((a + 1)*x^2 + z)
            {(0, 1): 1, (2, 0): a + 1}
        """
        if not self.parameters:
            return dict(zip(f.exponents(False), f.coefficients(), strict=True))
        cut = self.n + 1
        zeros = (0,) * cut
        groups: dict[Exponents, dict[Exponents, Scalar]] = {}
        for exponents, c in zip(f.exponents(False), f.coefficients(), strict=True):
            groups.setdefault(exponents[:cut], {})[zeros + exponents[cut:]] = c
        if self.base is not QQ:  # Sage would convert each number again.
            return {key: f.coefficient([*key, *[None] * len(self.parameters)]) for key in groups}
        return {key: self.ring(group) for key, group in groups.items()}


@lru_cache(maxsize=64)
def _space(base: Any, names: tuple[str, ...], n: int) -> Space:
    return Space(PolynomialRing(base, len(names), names, order="lex"), n)


def as_polynomial(ring: Any, value: Any) -> Polynomial:
    r"""
    Return ``ring(value)``. Over a number field Sage is slow at that, and loses memory each time, so numbers are kept.

    EXAMPLES::

        sage: from sage_radint.fields.polynomials import as_polynomial
        sage: R.<x, z> = QuadraticField(2)[]
        sage: as_polynomial(R, 3) is as_polynomial(R, 3)
        True
    """
    if type(value) is int and 0 <= value <= 1:
        return ring.one() if value else ring.zero()
    if isinstance(value, MPolynomial) or ring.base_ring() is QQ:
        return ring(value)
    return _number(ring, value)


@lru_cache(maxsize=1024)
def _number(ring: Any, value: Scalar) -> Polynomial:
    return ring(value)


def scaled(f: Polynomial, c: Any) -> Polynomial:
    r"""
    Return ``f * c``, by way of :func:`as_polynomial`.

    EXAMPLES::

        sage: from sage_radint.fields.polynomials import scaled
        sage: R.<x, z> = QuadraticField(2)[]
        sage: scaled(x + 1, 1/2)
        1/2*x + 1/2
    """
    ring = f.parent()
    if type(c) in RATIONALS and ring.base_ring() is QQ:
        return f * c
    return f * as_polynomial(ring, c)


def power_product(ring: Any, exponents: Iterable[int]) -> Polynomial:
    r"""
    Return the monomial with these exponents in the first variables. Sage's own way converts the number 1 each time.

    EXAMPLES::

        sage: from sage_radint.fields.polynomials import power_product
        sage: power_product(QQ["x, z, a"], (2, 1))
        x^2*z
    """
    product = ring.one()
    for v, e in zip(ring.gens(), exponents, strict=False):
        if e:
            product *= v**e
    return product


def content(f: Polynomial) -> Any:
    r"""
    Return the positive rational `c` for which ``f/c`` has coprime integer coordinates.

    EXAMPLES::

        sage: from sage_radint.fields.polynomials import content
        sage: R.<x, z> = QQ[]
        sage: content(-4*x + 2/3)
        2/3
    """
    values = f.coefficients()
    if f.base_ring() is not QQ:
        values = [c for value in values for c in value.list()]
    return rational_gcd(values) if values else QQ.one()


def rational_gcd(values: list[Any]) -> Any:
    r"""
    Return the positive rational that generates the same group as these rationals, which are not all zero.

    EXAMPLES::

        sage: from sage_radint.fields.polynomials import rational_gcd
        sage: rational_gcd([-4/1, 2/3])
        2/3
    """
    return Rational((math.gcd(*map(_numerator, values)), math.lcm(*map(_denominator, values))))


@lru_cache(maxsize=256)
def integer_factors(n: Any) -> tuple[tuple[Any, int], ...]:
    r"""
    Return the primes of a positive integer with their exponents. A part that is hard to factor counts as a prime power.

    EXAMPLES::

        sage: from sage_radint.fields.polynomials import integer_factors
        sage: integer_factors(360), len(integer_factors(4*((2^89 - 1)*(2^107 - 1))^3))
        (((2, 3), (3, 2), (5, 1)), 2)
    """
    if n.nbits() <= 64:
        return tuple((p, int(e)) for p, e in n.factor())
    return tuple((p, int(e * k)) for part, e in n.factor(limit=10_000) for p, k in [part.perfect_power()])


def primitive(f: Polynomial) -> tuple[Scalar, Polynomial]:
    r"""
    Return `(c, g)` with `f = c g`, where `g` has coprime integer coordinates and a positive integer in the lead.

    EXAMPLES::

        sage: from sage_radint.fields.polynomials import primitive
        sage: R.<x, z> = QQ[]
        sage: primitive(-4*x + 2/3)
        (-2/3, 6*x - 1)
    """
    lead = f.lc()
    if f.base_ring() is QQ:
        c = lead.sign() * content(f)
    else:
        c = lead * rational_gcd([a for value in f.coefficients() for a in (value / lead).list()])
    return c, f if c == 1 else scaled(f, ~c)


def is_large(f: Polynomial) -> bool:
    r"""
    Return whether a factorisation or a gcd of ``f`` may run long, so that it must be possible to stop it.

    EXAMPLES::

        sage: from sage_radint.fields.polynomials import is_large
        sage: R.<x, z> = QQ[]
        sage: is_large(x^2 + 1), is_large(x^1000 + 1)
        (False, True)
    """
    terms, degree = f.number_of_terms(), f.total_degree()
    if f.base_ring() is not QQ:
        return terms > 60 or degree * f.base_ring().degree() > 60
    return terms > 300 or degree > 60 or (terms > 1 and f.lc().height().nbits() > 20000)


def in_pari(f: Polynomial) -> Any:
    r"""
    Return a polynomial over `\QQ` in which only one variable occurs as a polynomial of PARI.

    EXAMPLES::

        sage: from sage_radint.fields.polynomials import in_pari
        sage: R.<x, a> = QQ[]
        sage: in_pari(a^2 - 1/2)
        x^2 - 1/2
    """
    coefficients = [0] * (f.total_degree() + 1)
    for exponents, c in zip(f.exponents(False), f.coefficients(), strict=True):
        coefficients[sum(exponents)] = c
    return pari(coefficients).Polrev()


@lru_cache(maxsize=256)
def _factor(ring: Any, f: Polynomial) -> tuple[tuple[Polynomial, int], ...]:
    checkpoint(is_large(f))
    if ring.base_ring() is QQ and f.is_univariate() and _is_irreducible(f):
        return ((f, 1),)  # This is the usual case, and Singular takes several times as long to say so.
    return tuple((primitive(p)[1], int(e)) for p, e in f.factor() if not p.is_constant())


def _is_irreducible(f: Polynomial) -> bool:
    if f.total_degree() == 2 and f.constant_coefficient():
        a, *b, c = f.coefficients()
        return not (sum(b) ** 2 - 4 * a * c).is_square()
    return bool(in_pari(f).polisirreducible())


def factor(f: Polynomial) -> tuple[Scalar, dict[Polynomial, int]]:
    r"""
    Return the unit of the nonzero polynomial ``f``, and its primes with their multiplicities.

    A *prime* is an irreducible polynomial in the normal form of :func:`primitive`.

    EXAMPLES::

        sage: from sage_radint.fields.polynomials import factor
        sage: R.<x, z> = QQ[]
        sage: factor(x^2 - 2*x^3)
        (-1, {x: 2, 2*x - 1: 1})
    """
    if f.is_constant():
        return f.lc(), {}
    if f.number_of_terms() == 1:
        return f.lc(), {v: int(e) for v, e in zip(f.parent().gens(), f.degrees(), strict=True) if e}
    unit, g = primitive(f)
    if g.total_degree() == 1:
        return unit, {g: 1}
    primes = dict(_factor(g.parent(), g))
    unit = f.lc()
    for p, e in primes.items():
        unit /= p.lc() ** e
    return unit, primes


def gcd(f: Polynomial, g: Polynomial) -> Polynomial:
    r"""
    Return a greatest common divisor, in such a way that the time limit holds.

    EXAMPLES::

        sage: from sage_radint.fields.polynomials import gcd
        sage: R.<x, z> = QQ[]
        sage: gcd(x^2 - z^2, x^2 + x*z)
        x + z
    """
    checkpoint(is_large(f) or is_large(g))
    return f.gcd(g)


def times(f: Polynomial, g: Polynomial) -> Polynomial:
    r"""
    Return the product, in such a way that the time limit holds.

    EXAMPLES::

        sage: from sage_radint.fields.polynomials import times
        sage: R.<x, z> = QQ[]
        sage: times(x - z, x + z)
        x^2 - z^2
    """
    if (size := f.number_of_terms() * g.number_of_terms()) > 8:
        checkpoint(size > 100_000)
    return f * g


def power(f: Polynomial, e: int) -> Polynomial:
    r"""
    Return ``f^e``, unless it is past the limits on size.

    EXAMPLES::

        sage: from sage_radint.fields.polynomials import power
        sage: R.<x, z> = QQ[]
        sage: power(x + 1, 2)
        x^2 + 2*x + 1
    """
    if e == 1:
        return f
    terms, degree = f.number_of_terms(), e * f.total_degree()
    limits.DEGREE.check(degree)
    if terms > 1 and e * terms > 12:
        variables = f.nvariables()
        size = min(math.comb(e + terms - 1, e), math.comb(degree + variables, variables))
        limits.TERMS.check(size)
        checkpoint(size > 300)
    return f ** ZZ(e)


def exact_quotient(f: Polynomial, g: Polynomial) -> Polynomial | None:
    r"""
    Return ``f/g`` if it is a polynomial, and ``None`` otherwise.

    EXAMPLES::

        sage: from sage_radint.fields.polynomials import exact_quotient
        sage: R.<x, z> = QQ[]
        sage: exact_quotient(x^2 - 1, x + 1), exact_quotient(x^2, x + 1)
        (x - 1, None)
    """
    if not f:
        return f
    if f.total_degree() < g.total_degree():
        return None
    if f.number_of_terms() * g.number_of_terms() > 20_000:
        if any(a < b for a, b in zip(f.degrees(), g.degrees(), strict=True)):
            return None
        checkpoint(heavy=True)
    return f // g if g.divides(f) else None


def coefficient(f: Polynomial, x: Polynomial, k: int) -> Polynomial:
    r"""
    Return the coefficient of ``x^k`` in ``f``, faster than Sage does from a dictionary.

    EXAMPLES::

        sage: from sage_radint.fields.polynomials import coefficient
        sage: R.<x, a> = QQ[]
        sage: coefficient(a*x^2 + a + 1, x, 0)
        a + 1
    """
    return f.coefficient([k if e else None for e in x.degrees()])


def leading_coefficient(f: Polynomial, x: Polynomial) -> Polynomial:
    r"""
    Return the leading coefficient of ``f`` in the variable ``x``.

    EXAMPLES::

        sage: from sage_radint.fields.polynomials import leading_coefficient
        sage: R.<x, a> = QQ[]
        sage: leading_coefficient((a + 1)*x^2 + x, x)
        a + 1
    """
    return coefficient(f, x, f.degree(x)) if f else f


def coefficient_list(f: Polynomial, x: Polynomial) -> list[Polynomial]:
    r"""
    Return the coefficients of ``f`` in the variable ``x``, from the constant one up.

    EXAMPLES::

        sage: from sage_radint.fields.polynomials import coefficient_list
        sage: R.<x, a> = QQ[]
        sage: coefficient_list(a*x^2 + 1, x)
        [1, 0, a]
    """
    pattern = [0 if e else None for e in x.degrees()]
    index, found = pattern.index(0), []
    for k in range(f.degree(x) + 1):
        pattern[index] = k
        found.append(f.coefficient(pattern))
    return found


def polynomial_at(f: Polynomial, x: Polynomial, value: Any) -> Polynomial:
    r"""
    Return ``f`` with ``value`` for the variable ``x``. Sage's ``subs`` is slower, and never frees its result.

    EXAMPLES::

        sage: from sage_radint.fields.polynomials import polynomial_at
        sage: R.<x, a> = QQ[]
        sage: polynomial_at(x^2 + a, x, x + a)
        x^2 + 2*x*a + a^2 + a
    """
    total, value = f.parent().zero(), as_polynomial(f.parent(), value)
    for c in reversed(coefficient_list(f, x)):
        total = times(total, value) + c
    return total


def length(f: Polynomial) -> int:
    r"""
    Return about the number of characters in ``f``, with one for each letter. Sage never frees a polynomial's text.

    EXAMPLES::

        sage: from sage_radint.fields.polynomials import length
        sage: R.<x, a> = QQ[]
        sage: length(12*x^2*a - x + 3), len("12*x^2*a - x + 3")
        (16, 16)
    """
    count = 0
    for exponents, c in zip(f.exponents(False), f.coefficients(), strict=True):
        letters = sum([2 if e == 1 else 4 for e in exponents if e])
        number = str(c).removeprefix("-")
        count += 3 + letters + (-1 if letters and number == "1" else len(number))
    return max(count - 3, 1)
