r"""
Arithmetic modulo a polynomial in one variable `t`, over the field of fractions of the others.

:class:`Modulus` does the work, free of fractions. The functions take a polynomial over that field as a
:class:`~sage_radint.fields.factored.Factored` whose denominator is free of `t`.
"""

from collections.abc import Iterator, Sequence

from sage_radint.control.clock import checkpoint
from sage_radint.fields.factored import Factored
from sage_radint.fields.polynomials import Polynomial, coefficient, times


class Modulus:
    r"""
    Division by ``polynomial`` in ``variable``.

    EXAMPLES::

        sage: from sage_radint.fields.modular import Modulus
        sage: R.<x, a> = QQ[]
        sage: Modulus(a*x^2 - 1, x).remainders([x^2, x])
        [1, x*a]
        sage: M = Modulus(x^2 - a, x); M.reduced(x^3), M.times(x - 1, x + 1)
        (x*a, a - 1)
    """

    def __init__(self, polynomial: Polynomial, variable: Polynomial) -> None:
        self.polynomial, self.variable = polynomial, variable
        self.degree = int(polynomial.degree(variable))
        self.lead = coefficient(polynomial, variable, self.degree)
        self._leads_the_order = polynomial.lm().degree(variable) == self.degree

    def exponent(self, polynomials: Sequence[Polynomial]) -> int:
        """Return the power of the leading coefficient by which :meth:`remainders` multiplies."""
        if self.lead.is_constant():
            return 0
        return max(0, *(f.degree(self.variable) - self.degree + 1 for f in polynomials))

    def remainders(self, polynomials: Sequence[Polynomial]) -> list[Polynomial]:
        """Return the remainders, all times one power of the leading coefficient, so that no fraction is needed."""
        if exponent := self.exponent(polynomials):
            scale = self.lead**exponent
            polynomials = [times(f, scale) for f in polynomials]
        return [self.reduced(f) for f in polynomials]

    def reduced(self, f: Polynomial) -> Polynomial:
        """Return the remainder, which must be a polynomial. It always is if the leading coefficient is a number."""
        t = self.variable
        excess = f.degree(t) - self.degree
        if excess >= 0 and self._leads_the_order:
            checkpoint(excess > 500 or excess * f.number_of_terms() > 100_000)
            return f.reduce([self.polynomial])
        while (excess := f.degree(t) - self.degree) >= 0:
            f -= times(coefficient(f, t, excess + self.degree) // self.lead * t**excess, self.polynomial)
        return f

    def times(self, f: Polynomial, g: Polynomial) -> Polynomial:
        """Return the product, if the leading coefficient is a number."""
        return self.reduced(times(f, g))

    def divide(self, f: Factored, with_quotient: bool = True) -> tuple[Factored, Factored]:
        """Return the quotient, or 0 in its place if it is not wanted, and the remainder of ``f``."""
        t = self.variable
        top, scale = f.split(t)
        if exponent := self.exponent([top]):
            scale *= Factored(self.lead) ** -exponent
            top = times(top, self.lead**exponent * scale.cofactor)
        rest = self.reduced(top)
        quotient = (top - rest) // self.polynomial if with_quotient and rest is not top else t.parent().zero()
        return Factored(quotient, scale.powers).cancelled(), Factored(rest, scale.powers).cancelled()

    def remainder(self, f: Factored) -> Factored:
        """Return the remainder of ``f``."""
        return self.divide(f, with_quotient=False)[1]


def divide(f: Factored, p: Polynomial, t: Polynomial) -> tuple[Factored, Factored]:
    r"""
    Return the quotient and the remainder of ``f`` by ``p``, as polynomials in ``t``.

    EXAMPLES::

        sage: from sage_radint.fields.modular import Factored, divide
        sage: R.<x, a> = QQ[]
        sage: divide(Factored(x^2), a*x - 1, x)
        ((x*a + 1)/a^2, 1/a^2)
    """
    return Modulus(p, t).divide(f)


def reduce(f: Factored, p: Polynomial, t: Polynomial) -> Factored:
    r"""
    Return the polynomial in ``t`` of least degree that is ``f`` modulo ``p``, which is prime to its denominator.

    EXAMPLES::

        sage: from sage_radint.fields.modular import Factored, reduce
        sage: R.<x, a> = QQ[]
        sage: reduce(Factored(x + 1)^-1, x^2 - a, x)
        (x - 1)/(a - 1)
    """
    modulus = Modulus(p, t)
    result = modulus.remainder(Factored(f.cofactor, {q: e for q, e in f.powers.items() if q.degree(t) <= 0}))
    for q, e in f.powers.items():
        if q.degree(t) > 0:
            base = modulus.remainder(Factored(q)) if e > 0 else _inverse(q, p, t)
            if base.involves(t):
                for _ in range(abs(e)):
                    result = modulus.remainder(result * base)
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


def divided(top: Polynomial, bottom: Polynomial, modulus: Polynomial) -> Polynomial:
    r"""
    Return the quotient of two univariate polynomials modulo a third, faster than ``inverse_mod`` does.

    EXAMPLES::

        sage: from sage_radint.fields.modular import divided
        sage: R.<x> = QQ[]
        sage: divided(R(1), x, x^2 - 2)
        1/2*x
    """
    common, inverse, _ = bottom.xgcd(modulus)
    if common.degree() != 0:
        raise ZeroDivisionError("the denominator is not a unit")
    return top * inverse // common % modulus


def digits(f: Factored, p: Polynomial, t: Polynomial) -> Iterator[Factored]:
    r"""
    Yield the coefficients of the polynomial ``f`` in powers of ``p``, from the lowest up.

    EXAMPLES::

        sage: from sage_radint.fields.modular import Factored, digits
        sage: R.<x, a> = QQ[]
        sage: list(digits(Factored(x^3), x^2 + a, x))
        [-x*a, x]
    """
    modulus = Modulus(p, t)
    while f:
        f, digit = modulus.divide(f)
        yield digit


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
        modulus = Modulus(p, t)
        order = max(-r.powers.get(q, 0) for q in pole.powers)
        below = {q: e for q, e in r.powers.items() if e < 0 and q.degree(t) > 0 and q not in pole.powers}
        rest, inverse = Factored(pole.cofactor, below), reduce(Factored(pole.cofactor, below), p, t)
        numerator, others = r * pole**order / rest, rest**-1
        for k in range(order, 0, -1):
            digit = modulus.remainder(modulus.remainder(numerator) * inverse)
            numerator = modulus.divide(numerator - digit * others)[0]
            if digit:
                fractions.append(digit * pole**-k)
        r = numerator * rest
    return r, fractions
