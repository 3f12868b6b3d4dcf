r"""
Rational functions and elements as functions of one variable `t`, with all other letters and all radicals held fixed.
"""

from collections.abc import Sequence
from math import prod

from sage_radint.fields.element import Element, Monomial
from sage_radint.fields.factored import Factored
from sage_radint.fields.modular import Modulus, divide, reduce
from sage_radint.fields.polynomials import Polynomial, coefficient_list, leading_coefficient, times


def pole_orders(r: Factored, t: Polynomial) -> dict[Polynomial, int]:
    r"""
    Return the primes of the denominator of ``r`` that involve ``t``, with their multiplicities there.

    EXAMPLES::

        sage: from sage_radint.fields.univariate import Factored, pole_orders
        sage: R.<t, a> = QQ[]
        sage: pole_orders(Factored(t + 1)/Factored(a*t^2), t)
        {t: 2}
    """
    return {p: -e for p, e in r.powers.items() if e < 0 and p.degree(t) > 0}


def polynomial_part(r: Factored, t: Polynomial) -> Factored:
    r"""
    Return the quotient of the numerator of ``r`` by its denominator.

    EXAMPLES::

        sage: from sage_radint.fields.univariate import Factored, polynomial_part
        sage: R.<t, a> = QQ[]
        sage: polynomial_part(Factored(t^2, {t - a: -1}), t)
        t + a
    """
    poles = Factored(t.parent().one(), pole_orders(r, t))
    return divide(r * poles, poles.numerator(), t)[0] if poles.powers else r


def laurent_terms(r: Factored, t: Polynomial) -> dict[int, Factored]:
    r"""
    Return the nonzero terms of ``r``, whose only pole is `t = 0`, by their degrees.

    EXAMPLES::

        sage: from sage_radint.fields.univariate import Factored, laurent_terms
        sage: R.<x, a> = QQ[]
        sage: laurent_terms(Factored(x^2 + a, {x: -1}), x)
        {-1: a/x, 1: x}
    """
    polynomial, rest = Factored(r.cofactor, {p: e for p, e in r.powers.items() if p != t}).split(t)
    terms = enumerate(coefficient_list(polynomial, t), r.powers.get(t, 0))
    return {k: Factored(c, rest.powers | {t: k} if k else rest.powers) for k, c in terms if c}


def leading_ratio(r: Factored, t: Polynomial) -> Factored:
    r"""
    Return the leading coefficient of the numerator of ``r`` over that of its denominator.

    EXAMPLES::

        sage: from sage_radint.fields.univariate import Factored, leading_ratio
        sage: R.<t, a> = QQ[]
        sage: leading_ratio(Factored(3*t + 1, {a*t + 1: -2}), t)
        3/a^2
    """
    top, bottom = (Factored(leading_coefficient(f, t)) for f in (r.numerator(), r.denominator()))
    return (top / bottom).cancelled()


def common_value(top: Polynomial, bottom: Polynomial, p: Polynomial, t: Polynomial) -> Factored | None:
    r"""
    Return the value of ``top/bottom`` at the roots of the prime ``p``, or ``None`` if it differs between them.

    EXAMPLES::

        sage: from sage_radint.fields.univariate import common_value
        sage: R.<t, a> = QQ[]
        sage: common_value(t^3, t, t^2 - a, t), common_value(t^2, t, t^2 - a, t)
        (a, None)
    """
    modulus = Modulus(p, t)
    value = (modulus.remainder(Factored(top)) / modulus.remainder(Factored(bottom))).cancelled()
    return None if value.involves(t) else value


def simple_residues(r: Factored, t: Polynomial) -> dict[Polynomial, Factored]:
    r"""
    Return for each pole of ``r``, which must be simple, a polynomial that gives the residues at its roots.

    EXAMPLES::

        sage: from sage_radint.fields.univariate import Factored, simple_residues
        sage: R.<t, a> = QQ[]
        sage: simple_residues(Factored(t^2 - 2)^-1, t)
        {t^2 - 2: 1/4*t}
    """
    one = t.parent().one()
    return {p: reduce(r * Factored(one, {p: 1}) / Factored(p.derivative(t)), p, t) for p in pole_orders(r, t)}


def discriminant(p: Polynomial, t: Polynomial) -> Factored:
    r"""
    Return the discriminant of the quadratic ``p``.

    EXAMPLES::

        sage: from sage_radint.fields.univariate import discriminant
        sage: R.<t, a> = QQ[]
        sage: discriminant(t^2 - a, t)
        4*a
    """
    c, b, a = coefficient_list(p, t)
    return Factored(b * b - 4 * a * c)


def at_fraction(coefficients: list[Polynomial], value: Factored) -> Factored:
    r"""
    Return the polynomial with these ``coefficients`` at ``value``, by Horner's rule with denominators cleared.

    EXAMPLES::

        sage: from sage_radint.fields.univariate import Factored, at_fraction
        sage: R.<x, a> = QQ[]
        sage: at_fraction([a, R(0), R(1)], Factored(x)^-1)
        (x^2*a + 1)/x^2
    """
    top, bottom = value.numerator(), value.denominator()
    *lower, total = coefficients
    scale = bottom.parent().one()
    for c in reversed(lower):
        scale = times(scale, bottom)
        total = times(total, top) + times(c, scale)
    return Factored(total, {p: e * len(lower) for p, e in value.powers.items() if e < 0 and lower}).cancelled()


def compose(r: Factored, t: Polynomial, value: Factored) -> Factored:
    r"""
    Return ``r`` with ``value`` in place of ``t``.

    EXAMPLES::

        sage: from sage_radint.fields.univariate import Factored, compose
        sage: R.<t, a> = QQ[]
        sage: compose(Factored(t, {t + 1: -1}), t, Factored(t)^-2)
        1/(t^2 + 1)
    """

    def image(f: Polynomial) -> Factored:
        return at_fraction(coefficient_list(f, t), value) if f.degree(t) > 0 else Factored(f)

    one = t.parent().one()
    powers = (image(p).factored() ** e if p.degree(t) > 0 else Factored(one, {p: e}) for p, e in r.powers.items())
    return prod(powers, start=image(r.cofactor)).cancelled()


def coefficients(f: Element, t: Polynomial, degree: int = 0) -> list[Element]:
    r"""
    Return the coefficients of ``f``, a polynomial in ``t``, from the constant one up, and at least up to ``degree``.

    EXAMPLES::

        sage: from sage_radint.fields.tower import Tower
        sage: from sage_radint.fields.univariate import coefficients
        sage: T = Tower.rational(QQ); x = T.generator(0); y = T.adjoin_radical(x, 2)
        sage: coefficients((x + y)^2, T.space.generators[0], 3)
        [0, 1 + 2*y, 1, 0]
    """
    found: list[dict[Monomial, Factored]] = [{} for _ in range(degree + 1)]
    for monomial, r in f.terms.items():
        polynomial, fixed = r.cancelled().split(t)
        for k, c in enumerate(coefficient_list(polynomial, t)):
            if k == len(found):
                found.append({})
            if c:
                found[k][monomial] = Factored(c, fixed.powers).cancelled()
    return [Element(f.tower, terms) for terms in found]


def horner(coefficients: Sequence[Element], point: Element) -> Element:
    r"""
    Return the polynomial with these ``coefficients``, from the constant one up, at ``point`` and in the tower of that.

    EXAMPLES::

        sage: from sage_radint.fields.tower import Tower
        sage: from sage_radint.fields.univariate import horner
        sage: T = Tower.rational(QQ)
        sage: horner([T(0), T(1), T(1)], T.adjoin_radical(T(2), 2))
        2 + y
    """
    value = Element(point.tower, coefficients[-1].terms)
    for c in reversed(coefficients[:-1]):
        value = value * point + c
    return value


def value_at(f: Element, t: Polynomial, point: Element) -> Element:
    r"""
    Return ``f``, a polynomial in ``t``, at ``point``.

    EXAMPLES::

        sage: from sage_radint.fields.tower import Tower
        sage: from sage_radint.fields.univariate import value_at
        sage: T = Tower.rational(QQ); t = T.generator(0)
        sage: value_at(t^2 + t, T.space.generators[0], T.adjoin_radical(T(2), 2))
        2 + y
    """
    return horner(coefficients(f, t), point)


def slope(f: Element, t: Polynomial) -> Element:
    r"""
    Return the derivative of ``f`` in ``t``.

    EXAMPLES::

        sage: from sage_radint.fields.tower import Tower
        sage: from sage_radint.fields.univariate import slope
        sage: T = Tower.rational(QQ)
        sage: slope(T.generator(0)^3, T.space.generators[0])
        3*x^2
    """
    derivatives = {monomial: r.derivative(t) for monomial, r in f.terms.items()}
    return Element(f.tower, {monomial: r for monomial, r in derivatives.items() if r})
