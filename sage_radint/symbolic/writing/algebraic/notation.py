r"""
The letters of a tower, and polynomials in them, as expressions.
"""

import operator
from math import prod
from typing import Any

from sage.all import QQ, SR, ZZ

from sage_radint.expressions.region import is_assumed
from sage_radint.expressions.signs import likely_sign
from sage_radint.expressions.terms import ONE, operation, power, shortest, size, total
from sage_radint.fields.element import Element, Monomial
from sage_radint.fields.factored import Factored
from sage_radint.fields.polynomials import Polynomial, primitive
from sage_radint.fields.tower import Radical, Tower
from sage_radint.symbolic.spelling import Expression, Spelling
from sage_radint.symbolic.writing.algebraic.angles import Angle
from sage_radint.symbolic.writing.algebraic.factoring import factored, is_modest


class Notation:
    r"""
    A private copy of the tower of ``spelling``, with the expression for each of its letters.

    The copy gains the companion of each angle, and whatever constant radicals the writing needs.

    EXAMPLES::

        sage: from sage_radint.symbolic.writing.algebraic.notation import Notation, Spelling, Tower
        sage: T = Tower.rational(QQ); t, = T.space.generators
        sage: notation = Notation(Spelling(T, {t: sin(x)}))
        sage: notation.radical(0), notation.prime(2*t^2 - 1)
        (cos(x), 2*sin(x)^2 - 1)
    """

    def __init__(self, spelling: Spelling) -> None:
        self.space = space = spelling.tower.space
        self.tower = Tower(space)
        self.tower.radicals = [Radical(self.own(y.radicand), y.m) for y in spelling.tower.radicals]
        self.values: list[Expression] = [
            SR(spelling.variables[v]) if v in spelling.variables else None for v in space.ring.gens()
        ]
        self.has_symbolic_powers = any(v is not None and v.operator() is operator.pow for v in self.values)
        self.one = space.ring.one()
        #: The constant radicals of the copy by their radicands, and those among them that are roots of integers.
        self.surds: dict[Any, int] = {}
        self.integers: dict[int, Any] = {}
        #: The number of elements whose forms have been sought.
        self.searches = 0
        #: The sums that were written, by the identity of the element, which is kept alive, and the depth.
        self.sums: dict[tuple[int, int], tuple[Element, Expression]] = {}
        self._scalar = spelling.scalar
        self._radicals = {i: SR(y) for i, y in spelling.radicals.items()}
        #: The radicals that the method brought. Their radicands may be negative where the integrand is real.
        self.brought = set(range(len(self.tower.radicals))) - self._radicals.keys()
        self._primes: dict[Polynomial, Expression] = {}
        self._signs: dict[Polynomial, int | None] = {}
        self._constant: dict[int, bool] = {}
        letters = zip(space.generators, self.values, strict=False)
        angles = (Angle.of(t, value) for t, value in letters if value is not None)
        rates = (r for derivative in spelling.tower.derivatives for r in derivative.terms.values())
        poles = (p for r in rates for p, e in r.powers.items() if e < 0 and p.number_of_terms() > 1)
        #: The sums that stand inside generators, as `x + 1` does in `(x + 1)^n`.
        self.bases = [p for p in dict.fromkeys(poles) if not space.is_constant(p)]
        #: Each angle, by the index of its companion.
        self.angles = {self._companion(angle): angle for angle in angles if angle}

    @staticmethod
    def plain(*parameters: str) -> "Notation":
        r"""
        Return a notation for `\QQ(x)` and these parameters, in which each letter stands for itself.

        EXAMPLES::

            sage: from sage_radint.symbolic.writing.algebraic.notation import Notation
            sage: Notation.plain("a").values
            [x, None, a]
        """
        tower = Tower.rational(QQ, parameters)
        letters = tower.space.generators + tower.space.parameters
        return Notation(Spelling(tower, {v: SR.symbol(str(v)) for v in letters}))

    def _companion(self, angle: Angle) -> int:
        value, p, e = angle.companion()
        for i, y in self._radicals.items():
            radical = self.tower.radicals[i]
            if y.is_trivially_equal(value) and radical.m == 2 and (q := radical.radicand.rational()):
                above, below = (q.numerator(), q.denominator())[::e]
                if above == p * below:
                    return i
        return self.adjoin(self.tower(Factored(p) ** e), 2, value)

    def own(self, element: Element) -> Element:
        """Return an element of the original tower as one of the copy."""
        return Element(self.tower, element.terms)

    def rename(self, i: int, value: Expression) -> None:
        """Let the letter with index ``i`` stand for ``value`` from now on."""
        self.values[i] = value
        self._primes, self.sums = {}, {}

    def adjoin(self, radicand: Element, m: int, value: Expression) -> int:
        """Adjoin the ``m``-th root of ``radicand`` that stands for ``value``, and return its index."""
        self.tower.adjoin_radical(radicand, m)
        i = len(self.tower.radicals) - 1
        self._radicals[i] = value
        return i

    def is_constant(self, i: int) -> bool:
        """Return whether the radical with index ``i`` is free of the generators."""
        if i not in self._constant:
            self._constant[i] = self.tower.is_constant(self.tower.radicals[i].radicand)
        return self._constant[i]

    def nonconstant(self, monomial: Monomial) -> Monomial:
        """Return ``monomial`` without its constant radicals."""
        return tuple([pair for pair in monomial if not self.is_constant(pair[0])]) if monomial else ()

    def radical(self, i: int) -> Expression:
        """Return the expression for the radical with index ``i``."""
        if i not in self._radicals:
            y, terms = self.tower.radicals[i], []
            for monomial, r in y.radicand.terms.items():
                forms = [self.rational(r)]
                if is_modest(r):
                    forms.append(self.polynomial(r.numerator()) / self.polynomial(r.denominator()))
                terms.append(shortest(forms).mul(*(power(self.radical(j), k) for j, k in monomial)))
            self._radicals[i] = total(terms) ** ~ZZ(y.m)
        return self._radicals[i]

    def scalar(self, c: Any) -> Expression:
        """Return an element of the number field as an expression."""
        return SR(c if self.space.base is QQ else self._scalar(c))

    def expanded(self, f: Polynomial) -> Expression:
        """Return the polynomial ``f`` term by term."""
        terms = zip(f.exponents(False), f.coefficients(), strict=True)
        return total([self._monomial(exponents) * self.scalar(c) for exponents, c in terms])

    def _monomial(self, exponents: tuple[int, ...]) -> Expression:
        return prod((power(value, e) for value, e in zip(self.values, exponents, strict=False) if e), start=ONE)

    def polynomial(self, f: Polynomial) -> Expression:
        r"""
        Return the polynomial ``f`` collected in the generators, with coefficients factored where that is shorter.

        EXAMPLES::

            sage: from sage_radint.symbolic.writing.algebraic.notation import Notation
            sage: notation = Notation.plain("a"); x, z, a = notation.space.ring.gens()
            sage: notation.polynomial((a + 1)^2*x + a^2 - 1)
            (a + 1)^2*x + a^2 - 1
        """
        if not self.space.parameters or f.number_of_terms() == 1:
            return self.expanded(f)
        terms = []
        for exponents, c in self.space.coefficients(f).items():
            monomial = self._monomial(exponents)
            forms = [self.expanded(c) * monomial]
            if c.number_of_terms() > 1:
                forms.append(self.rational(factored(Factored(c)), monomial))
            terms.append(shortest(forms))
        return total(terms)

    def prime(self, p: Polynomial) -> Expression:
        """Return the polynomial ``p``, which is written only once."""
        if (known := self._primes.get(p)) is not None:
            return known
        return self._primes.setdefault(p, self.expanded(p) if self.space.is_constant(p) else self.polynomial(p))

    def cost(self, p: Polynomial) -> int:
        """Return the size of :meth:`prime`."""
        return size(self.prime(p))

    def sign(self, p: Polynomial) -> int | None:
        """Return the likely sign of the prime ``p`` in the parameters, or ``None`` if either sign is as likely."""
        if p not in self._signs:
            letters = [value for value, e in zip(self.values, p.degrees(), strict=True) if e]
            if self.space.base is QQ and all(map(_is_plain_parameter, letters)) and not is_assumed(*letters):
                self._signs[p] = 1 if min(p.coefficients()) > 0 else None
            else:
                self._signs[p] = likely_sign(self.prime(p))
        return self._signs[p]

    def rational(self, r: Factored, other: Expression = None) -> Expression:
        """Return ``r`` as the product that it is, times the expression ``other``."""
        product = ONE if other is None else other
        for p, e in r.powers.items():
            product *= power(self.prime(p), e)
        if r.cofactor.is_constant():
            return product * self.scalar(r.cofactor.constant_coefficient())
        unit, f = primitive(r.cofactor)
        return product * self.prime(f) * self.scalar(unit)


def _is_plain_parameter(value: Expression) -> bool:
    """Return whether ``value`` is a symbol or the logarithm of one, which is taken to be positive as the symbol is."""
    return bool((value.operands()[0] if operation(value) == "log" else value).is_symbol())
