r"""
Elements of a tower: sums of rational functions times products of its radicals.

A *monomial* is a sorted tuple of pairs `(i, k)`. It stands for `\prod y_i^k`, with `0 < k < m_i`.
"""

from math import gcd
from typing import Any, TypeAlias

from sage.all import QQ

from sage_radint.control import limits
from sage_radint.control.errors import ZeroDivisor
from sage_radint.fields.factored import Factored
from sage_radint.fields.polynomials import RATIONALS, Polynomial, as_polynomial

Monomial: TypeAlias = tuple[tuple[int, int], ...]


class Element:
    r"""
    The sum of ``terms[monomial] * monomial``. Instances are not changed once made.

    Arithmetic uses only `y_i^{m_i} = q_i`, so an identity holds for every choice of the roots. The other operand
    may be an element, a rational function, a polynomial or a number.

    EXAMPLES::

        sage: from sage_radint.fields.tower import Tower
        sage: T = Tower.rational(QQ); x = T.generator(0); y = T.adjoin_radical(x^2 + 1, 2)
        sage: (x + y)^-1
        -x + y
        sage: y^3
        (x^2 + 1)*y
    """

    __slots__ = ("terms", "tower")

    def __init__(self, tower: Any, terms: dict[Monomial, Factored]) -> None:
        self.tower = tower
        self.terms = terms

    def __repr__(self) -> str:
        def name(i: int, k: int) -> str:
            is_alone = i == 0 and (self.tower.shown or len(self.tower.radicals)) == 1
            return ("y" if is_alone else f"y{i}") + (f"^{k}" if k > 1 else "")

        parts = []
        for monomial, r in sorted(self.terms.items(), key=lambda item: item[0]):
            text = repr(r)
            factors = [name(i, k) for i, k in monomial]
            if factors and " " in text and r.denominator().is_one():
                text = f"({text})"
            sign = text[:-1] if factors and text in ("1", "-1") else None
            parts.append("*".join([text, *factors]) if sign is None else sign + "*".join(factors))
        return " + ".join(parts).replace("+ -", "- ") or "0"

    def __bool__(self) -> bool:
        return bool(self.terms)

    def __eq__(self, other: object) -> bool:
        terms = self._coerce(other).terms
        return self.terms.keys() == terms.keys() and all(r == terms[monomial] for monomial, r in self.terms.items())

    def _coerce(self, other: Any) -> "Element":
        if isinstance(other, Element):
            return other
        if not isinstance(other, Factored):
            if type(other) not in RATIONALS and hasattr(type(other), "_in_tower_"):  # Of a RadicalExtension.
                return other._in_tower_(self.tower)
            other = Factored(as_polynomial(self.tower.space.ring, other))
        return Element(self.tower, {(): other} if other.cofactor else {})

    def __neg__(self) -> "Element":
        return Element(self.tower, {monomial: -r for monomial, r in self.terms.items()})

    def __add__(self, other: Any) -> "Element":
        return Element.sum([self, self._coerce(other)])

    def __sub__(self, other: Any) -> "Element":
        return self + -self._coerce(other)

    def __rsub__(self, other: Any) -> "Element":
        return -self + other

    def __mul__(self, other: Any) -> "Element":
        if not isinstance(other, Element):
            if type(other) in RATIONALS and other == 1:
                return self
            if (type(other) in RATIONALS or isinstance(other, Factored)) and other:
                return Element(self.tower, {monomial: r * other for monomial, r in self.terms.items()})
            other = self._coerce(other)
        left, right = self.terms, other.terms
        if len(right) == 1 and () in right:
            return Element(self.tower, {monomial: r * right[()] for monomial, r in left.items()})
        if len(left) == 1 and () in left:
            return Element(self.tower, {monomial: s * left[()] for monomial, s in right.items()})
        products = [self._term(first, second, r * s) for first, r in left.items() for second, s in right.items()]
        return products[0] if len(products) == 1 else Element.sum(products) if products else Element(self.tower, {})

    def _term(self, first: Monomial, second: Monomial, r: Factored) -> "Element":
        """Return the product of two monomials and ``r``."""
        if not first or not second:
            return Element(self.tower, {first or second: r})
        exponents = dict(first)
        for i, k in second:
            exponents[i] = exponents.get(i, 0) + k
        return self._carried(sorted(exponents.items()), r)

    def _carried(self, exponents: list[tuple[int, int]], r: Factored) -> "Element":
        """Return ``r`` times any powers of the radicals, by `y_i^{m_i} = q_i`."""
        kept, sums, radicals = [], [], self.tower.radicals
        for i, k in exponents:
            whole, k = divmod(k, radicals[i].m)
            if k:
                kept.append((i, k))
            if whole:
                q = radicals[i].radicand
                if len(q.terms) == 1 and () in q.terms:
                    r *= q.terms[()] if whole == 1 else q.terms[()] ** whole
                else:
                    sums.append(q**whole)
        product = Element(self.tower, {tuple(kept): r})
        for q in sums:
            product *= q
        return product

    __radd__ = __add__
    __rmul__ = __mul__

    def __truediv__(self, other: Any) -> "Element":
        other = self._coerce(other)
        r = other.terms.get(()) if len(other.terms) == 1 else None
        return self * (other**-1 if r is None else r**-1)

    def __rtruediv__(self, other: Any) -> "Element":
        return self**-1 * other

    def __pow__(self, n: int) -> "Element":
        if n == 1:
            return self
        if n == 0:
            return self._coerce(1)
        if not self.terms:
            if n < 0:
                raise ZeroDivisionError("division by zero")
            return self
        if len(self.terms) == 1:
            ((monomial, r),) = self.terms.items()
            return self._carried([(i, k * int(n)) for i, k in monomial], r**n)
        if n < 0:
            adjugate, norm = self.adjugate()
            return adjugate ** (-n) * norm**n
        limits.DEGREE.check(n)
        half = self ** (n // 2)
        return half * half * self if n % 2 else half * half

    @staticmethod
    def sum(elements: "list[Element]") -> "Element":
        r"""
        Return the sum of a list that is not empty.

        EXAMPLES::

            sage: from sage_radint.fields.tower import Element, Tower
            sage: x = Tower.rational(QQ).generator(0)
            sage: Element.sum([x, x^2, -x])
            x^2
        """
        if len(elements) == 1:
            return elements[0]
        groups: dict[Monomial, list[Factored]] = {}
        for element in elements:
            for monomial, r in element.terms.items():
                groups.setdefault(monomial, []).append(r)
        terms = {}
        for monomial, group in groups.items():
            r = group[0] if len(group) == 1 else Factored.sum(group)
            if r.cofactor:
                terms[monomial] = r
        return Element(elements[0].tower, terms)

    def adjugate(self) -> "tuple[Element, Factored]":
        r"""
        Return an element and a nonzero rational function that is its product with this one.

        The radicals are removed from the last to the first, by Faddeev and LeVerrier's recurrence.

        EXAMPLES::

            sage: from sage_radint.fields.tower import Tower
            sage: T = Tower.rational(QQ); x = T.generator(0); y = T.adjoin_radical(x, 3)
            sage: (1 + y).adjugate()
            (1 - y + y^2, x + 1)
        """
        adjugate, rest = self._coerce(1), self
        while present := [monomial[-1] for monomial in rest.terms if monomial]:
            top = max(i for i, _ in present)
            m = self.tower.radicals[top].m
            degree = m // gcd(m, *(k for i, k in present if i == top))
            partial, product = self._coerce(1), rest
            for k in range(1, degree):
                trace = {mono: r for mono, r in product.terms.items() if not mono or mono[-1][0] != top}
                partial = product - Element(self.tower, trace) * QQ((degree, k))
                product = rest * partial
            adjugate, rest = adjugate * partial, product
        if not rest:
            raise ZeroDivisor("A denominator vanishes identically for some choice of the branches of its radicals.")
        return adjugate, rest.terms[()]

    def rational(self) -> Factored | None:
        r"""
        Return this element as a rational function, or ``None`` if a radical occurs in it.

        EXAMPLES::

            sage: from sage_radint.fields.tower import Tower
            sage: T = Tower.rational(QQ); y = T.adjoin_radical(T.generator(0), 2)
            sage: y.rational(), (y^2).rational()
            (None, x)
        """
        if any(self.terms):
            return None
        return self.terms[()] if self.terms else Factored(self.tower.space.ring.zero())

    def cancelled(self) -> "Element":
        r"""
        Return this element with every term in lowest terms.

        EXAMPLES::

            sage: from sage_radint.fields.tower import Tower
            sage: x = Tower.rational(QQ).generator(0)
            sage: ((x^2 - 1)/(x + 1)).cancelled().terms[()].powers
            {}
        """
        return Element(self.tower, {monomial: r.cancelled() for monomial, r in self.terms.items()})

    def split(self) -> "list[Element]":
        r"""
        Return the terms, each as an element.

        EXAMPLES::

            sage: from sage_radint.fields.tower import Tower
            sage: T = Tower.rational(QQ); x = T.generator(0); y = T.adjoin_radical(x, 2)
            sage: (x + 2*y).split()
            [x, 2*y]
        """
        return [Element(self.tower, {monomial: self.terms[monomial]}) for monomial in sorted(self.terms)]

    def involves(self, variable: Polynomial) -> bool:
        r"""
        Return whether ``variable`` occurs, outside the radicals or under one.

        EXAMPLES::

            sage: from sage_radint.fields.tower import Tower
            sage: T = Tower.rational(QQ); y = T.adjoin_radical(T.generator(0), 2)
            sage: y.involves(T.space.generators[0])
            True
        """
        for monomial, r in self.terms.items():
            if r.involves(variable):
                return True
            for i, _ in monomial:
                if self.tower.radicals[i].radicand.involves(variable):
                    return True
        return False
