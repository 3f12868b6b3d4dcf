r"""
Division with remainder in one variable `t`, over the field of fractions of the others.

A polynomial over that field is a :class:`~sage_radint.fields.factored.Factored` whose denominator is free of `t`.
"""

from sage_radint.control.clock import checkpoint
from sage_radint.fields.factored import Factored
from sage_radint.fields.polynomials import Polynomial, leading_coefficient


def divide(f: Factored, p: Polynomial, t: Polynomial) -> tuple[Factored, Factored]:
    r"""
    Return the quotient and the remainder of ``f`` by ``p``, as polynomials in ``t``.

    EXAMPLES::

        sage: from sage_radint.fields.modular import Factored, divide
        sage: R.<x, a> = QQ[]
        sage: divide(Factored(x^2), a*x - 1, x)
        ((x*a + 1)/a^2, 1/a^2)
    """
    n, lead = p.degree(t), leading_coefficient(p, t)
    quotient, steps = p.parent().zero(), 0
    rest = Factored(f.cofactor, {q: e for q, e in f.powers.items() if q.degree(t) > 0}).numerator()
    if is_monic := lead.is_constant():
        lead = ~lead.lc()
    while (k := rest.degree(t)) >= n:
        checkpoint()
        term = rest.coefficient({t: k}) * t ** (k - n)
        if is_monic:
            quotient, rest = quotient + term * lead, rest - term * lead * p
        else:
            quotient, rest, steps = quotient * lead + term, rest * lead - term * p, steps + 1
    scale = Factored(p.parent().one(), {q: e for q, e in f.powers.items() if q.degree(t) <= 0})
    if steps:
        scale *= Factored(lead) ** -steps
    return (scale * quotient).cancelled(), (scale * rest).cancelled()


def reduce(f: Factored, p: Polynomial, t: Polynomial) -> Factored:
    r"""
    Return the polynomial in ``t`` of least degree that is ``f`` modulo ``p``, which is prime to its denominator.

    EXAMPLES::

        sage: from sage_radint.fields.modular import Factored, reduce
        sage: R.<x, a> = QQ[]
        sage: reduce(Factored(x + 1)^-1, x^2 - a, x)
        (x - 1)/(a - 1)
    """
    result = divide(Factored(f.cofactor, {q: e for q, e in f.powers.items() if q.degree(t) <= 0}), p, t)[1]
    for q, e in f.powers.items():
        if q.degree(t) > 0:
            base = divide(Factored(q), p, t)[1] if e > 0 else _inverse(q, p, t)
            if base.involves(t):
                for _ in range(abs(e)):
                    result = divide(result * base, p, t)[1]
            else:
                result *= base ** abs(e)
    return result.cancelled()


def _inverse(f: Polynomial, p: Polynomial, t: Polynomial) -> Factored:
    """Return the inverse of ``f`` modulo ``p``, by Euclid's algorithm."""
    previous, current = Factored(p), divide(Factored(f), p, t)[1]
    before, multiplier = Factored(p.parent().zero()), Factored(p.parent().one())
    while current.involves(t):
        scale = Factored(p.parent().one(), {q: e for q, e in current.powers.items() if q.degree(t) <= 0})
        current, multiplier = Factored((current / scale).numerator()), multiplier / scale
        quotient, rest = divide(previous, current.cofactor, t)
        previous, current = current, rest
        before, multiplier = multiplier, before - quotient * multiplier
    return (multiplier / current).cancelled()


def digits(f: Factored, p: Polynomial, t: Polynomial) -> list[Factored]:
    r"""
    Return the coefficients of the polynomial ``f`` in powers of ``p``, from the lowest up.

    EXAMPLES::

        sage: from sage_radint.fields.modular import Factored, digits
        sage: R.<x, a> = QQ[]
        sage: digits(Factored(x^3), x^2 + a, x)
        [-x*a, x]
    """
    found = []
    while f:
        f, digit = divide(f, p, t)
        found.append(digit)
    return found


def partial_fractions(r: Factored, poles: list[Factored], t: Polynomial) -> tuple[Factored, list[Factored]]:
    r"""
    Return the polynomial part of ``r`` in ``t``, and its partial fractions.

    Each of the ``poles`` is a product of primes that have one exponent in the denominator. They cover it.

    EXAMPLES::

        sage: from sage_radint.fields.modular import Factored, partial_fractions
        sage: R.<x, a> = QQ[]
        sage: partial_fractions(Factored(x^2, {x + a: -2}), [Factored(x + a).factored()], x)
        (1, [a^2/(x^2 + 2*x*a + a^2), (-2*a)/(x + a)])
    """
    fractions = []
    for pole in poles:
        p = pole.numerator()
        order = max(-r.powers.get(q, 0) for q in pole.powers)
        below = {q: e for q, e in r.powers.items() if e < 0 and q.degree(t) > 0 and q not in pole.powers}
        rest, inverse = Factored(pole.cofactor, below), reduce(Factored(pole.cofactor, below), p, t)
        numerator, others = r * pole**order / rest, rest**-1
        for k in range(order, 0, -1):
            digit = divide(divide(numerator, p, t)[1] * inverse, p, t)[1]
            numerator = divide(numerator - digit * others, p, t)[0]
            if digit:
                fractions.append(digit * pole**-k)
        r = numerator * rest
    return r, fractions
