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
from sage_radint.fields.polynomials import Polynomial, as_polynomial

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
            return ("y" if len(self.tower.radicals) == 1 else f"y{i}") + (f"^{k}" if k > 1 else "")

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
        if hasattr(type(other), "_in_tower_"):  # An element of a RadicalExtension.
            return other._in_tower_(self.tower)
        r = other if isinstance(other, Factored) else Factored(as_polynomial(self.tower.space.ring, other))
        return Element(self.tower, {(): r} if r else {})

    def __neg__(self) -> "Element":
        return Element(self.tower, {monomial: -r for monomial, r in self.terms.items()})

    def __add__(self, other: Any) -> "Element":
        return Element.sum([self, self._coerce(other)])

    def __sub__(self, other: Any) -> "Element":
        return self + -self._coerce(other)

    def __rsub__(self, other: Any) -> "Element":
        return -self + other

    def __mul__(self, other: Any) -> "Element":
        other = self._coerce(other)
        for rational, rest in ((other, self), (self, other)):
            if len(rational.terms) == 1 and (s := rational.terms.get(())) is not None:
                return Element(self.tower, {monomial: r * s for monomial, r in rest.terms.items()})
        radicals = self.tower.radicals
        products = []
        for left, r in self.terms.items():
            for right, s in other.terms.items():
                if not left or not right:
                    products.append(Element(self.tower, {left or right: r * s}))
                    continue
                exponents, carried = dict(left), []
                for i, k in right:
                    exponents[i] = exponents.get(i, 0) + k
                    if exponents[i] >= radicals[i].m:
                        exponents[i] -= radicals[i].m
                        carried.append(radicals[i].radicand)
                product = Element(self.tower, {tuple(sorted((i, k) for i, k in exponents.items() if k)): r * s})
                for radicand in carried:
                    product *= radicand
                products.append(product)
        return Element.sum(products) if products else Element(self.tower, {})

    __radd__ = __add__
    __rmul__ = __mul__

    def __truediv__(self, other: Any) -> "Element":
        return self * self._coerce(other) ** -1

    def __rtruediv__(self, other: Any) -> "Element":
        return self**-1 * other

    def __pow__(self, n: int) -> "Element":
        if n == 1:
            return self
        if n == 0:
            return self._coerce(1)
        if not self:
            if n < 0:
                raise ZeroDivisionError("division by zero")
            return self
        if len(self.terms) == 1:
            return self._term_power(int(n))
        if n < 0:
            adjugate, norm = self.adjugate()
            return adjugate ** (-n) * norm**n
        limits.DEGREE.check(n)
        half = self ** (n // 2)
        return half * half * self if n % 2 else half * half

    def _term_power(self, n: int) -> "Element":
        ((monomial, r),) = self.terms.items()
        radicals = self.tower.radicals
        kept = tuple((i, k * n % radicals[i].m) for i, k in monomial if k * n % radicals[i].m)
        result = Element(self.tower, {kept: r**n})
        for i, k in monomial:
            if whole := k * n // radicals[i].m:
                result *= radicals[i].radicand ** whole
        return result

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
            if r := group[0] if len(group) == 1 else Factored.sum(group):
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
        radicals = self.tower.radicals
        return any(
            r.involves(variable) or any(radicals[i].radicand.involves(variable) for i, _ in monomial)
            for monomial, r in self.terms.items()
        )
