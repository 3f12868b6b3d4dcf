r"""
An expression as a rational function over `\QQ`, with a letter for each quantity that it is made of.

The letters are independent, but that `b^{r u}` for all rational `r` are powers of one letter, and so are `e^{r u}`.
So an identity between the rational functions holds between the expressions, on every branch.
"""

from collections.abc import Iterator
from functools import lru_cache, reduce
from itertools import chain
from math import prod
from operator import mul
from typing import Any, NamedTuple

from sage.all import QQ, SR, Expression, I, PolynomialRing, exp

from sage_radint.expressions.terms import ONE, Key, as_power, coefficient, operation, power, rational, total
from sage_radint.fields.factored import Factored
from sage_radint.fields.polynomials import Polynomial, rational_gcd

_I = SR(I)


class TooLarge(Exception):
    """The polynomials would be slow to expand or to factor."""


class Letter(NamedTuple):
    """The powers of ``base`` whose exponents are rational multiples of ``exponent``. A ``kind`` names a fixed base."""

    kind: str
    base: Key = Key(ONE)
    exponent: Key = Key(ONE)


def quantities(e: Expression) -> Iterator[Expression]:
    r"""
    Yield the largest parts of ``e`` of which it is a rational function.

    EXAMPLES::

        sage: from sage_radint.expressions.letters import quantities
        sage: list(quantities(2*sin(x)^2 + 1))
        [sin(x)]
    """
    name = operation(e)
    if name in ("+", "*"):
        for operand in e.operands():
            yield from quantities(operand)
    elif _is_whole_power(e):
        yield from quantities(e.operands()[0])
    elif name or rational(e) is None:
        yield _I if _is_gaussian(e) else e


class Letters:
    r"""
    The letters of the ``expressions``. A polynomial in them is ``TooLarge`` past the ``DEGREE`` or as many ``TERMS``.

    EXAMPLES::

        sage: from sage_radint.expressions.letters import Letters
        sage: e = (exp(2*x) - 1)/(exp(x) + 1) + sin(x)
        sage: letters = Letters(e); r = letters.function(e); r
        t0 + t1 - 1
        sage: letters.expression(r.numerator())
        e^x + sin(x) - 1
    """

    DEGREE, TERMS = 100, 1000

    def __init__(self, *expressions: Expression) -> None:
        self.multiples: dict[Letter, list[Any]] = {}
        for letter, multiple in map(self.letter_of, chain(*map(quantities, expressions))):
            self.multiples.setdefault(letter, []).append(multiple)
        self._units = {letter: rational_gcd(multiples) for letter, multiples in self.multiples.items()}
        self.ring = _ring(8 * (1 + len(self.multiples) // 8))
        self.generators = dict(zip(self.multiples, self.ring.gens(), strict=False))

    def letter_of(self, quantity: Expression) -> tuple[Letter, Any]:
        """Return the letter of which ``quantity`` is a power, and the rational factor in its exponent."""
        name, operands = operation(quantity), quantity.operands()
        if name == "exp":
            multiple, exponent = coefficient(operands[0])
            return Letter("exp", exponent=Key(exponent)), multiple
        if name == "^" and not operands[1].is_numeric():
            multiple, exponent = coefficient(operands[1])
            return Letter("", Key(operands[0]), Key(exponent)), multiple
        return Letter("", Key(quantity)), QQ.one()

    def function(self, e: Expression) -> Factored:
        """Return ``e``, which needs no other letters, as a rational function."""
        name = operation(e)
        if name == "+":
            return Factored.sum([self.bounded(self.function(term)) for term in e.operands()])
        if name == "*":
            return reduce(mul, map(self.function, e.operands()))
        if _is_whole_power(e):
            base, exponent = as_power(e)
            if abs(exponent) > self.DEGREE:
                raise TooLarge
            inner = self.bounded(self.function(base))
            if not inner.powers and inner.cofactor.number_of_terms() == 1 and exponent > 0:
                return Factored(inner.cofactor ** int(exponent))
            return self.bounded(inner ** int(exponent))
        number = rational(e)
        if number is not None:
            return Factored(self.ring.one() * number)
        if _is_gaussian(e):
            real, imag = e.pyobject().list()
            return Factored(real + imag * self.generators[Letter("", Key(_I))])
        return self.of_quantity(e)

    def of_quantity(self, quantity: Expression) -> Factored:
        """Return a ``quantity`` as a rational function of its letter."""
        t, n = self.as_power(quantity)
        return Factored(t) if n == 1 else self.bounded(Factored(self.ring.one(), {t: n}))

    def as_power(self, quantity: Expression) -> tuple[Polynomial, int]:
        """Return the generator of a ``quantity``, and its exponent."""
        letter, multiple = self.letter_of(quantity)
        return self.generators[letter], int(multiple / self._units[letter])

    def expression(self, p: Polynomial) -> Expression:
        """Return the polynomial ``p`` with its meaning for each letter."""
        letters, terms = list(self.multiples), []
        for exponents, c in p.iterator_exp_coeff():
            powers = (power(self.meaning(letters[i]), int(k)) for i, k in exponents.sparse_iter())
            terms.append(SR(c).mul(*powers))
        return total(terms)

    def meaning(self, letter: Letter) -> Expression:
        """Return the expression that a ``letter`` stands for."""
        exponent = letter.exponent.expression * self._units[letter]
        return exp(exponent) if letter.kind == "exp" else letter.base.expression**exponent

    def bounded(self, r: Factored) -> Factored:
        """Return ``r``, unless it would be slow to expand."""
        powers = [(r.cofactor, 1), *r.powers.items()]
        if sum(p.total_degree() * abs(k) for p, k in powers) > self.DEGREE:
            raise TooLarge
        if prod(p.number_of_terms() ** abs(k) for p, k in powers if p.nvariables() > 1) > self.TERMS:
            raise TooLarge
        return r


@lru_cache(maxsize=16)
def _ring(count: int) -> Any:
    """Sage never frees a ring of Singular's, so there are few, with room to spare."""
    return PolynomialRing(QQ, count, "t", order="lex")


def _is_whole_power(e: Expression) -> bool:
    base, exponent = as_power(e)
    return base is not e and exponent.denominator() == 1


def _is_gaussian(e: Expression) -> bool:
    return bool(e.is_numeric()) and getattr(e.pyobject(), "parent", lambda: None)() is I.parent()
