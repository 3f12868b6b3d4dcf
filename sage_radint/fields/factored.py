r"""
Rational functions whose denominators stay factored.

The method asks for the primes of every denominator, so they are found once and then kept. Cancelling is then
trial division, and a power such as `(x+1)^{100}` is not expanded until it is added to something.
"""

from typing import Any

from sage_radint.control import limits
from sage_radint.fields.polynomials import Polynomial, as_polynomial, exact_quotient, factor, power, scaled, times


class Factored:
    r"""
    The polynomial ``cofactor`` times `\prod p^e` over the primes and nonzero integers of ``powers``.

    Instances are not changed once made. The cofactor may share a prime with the denominator until :meth:`cancelled`.

    EXAMPLES::

        sage: from sage_radint.fields.factored import Factored
        sage: R.<x, z> = QQ[]
        sage: f = Factored(x) / Factored(x^2 - 1) + Factored(R(1)) / Factored(1 - x); f
        (-1)/(x^2 - 1)
        sage: f.valuation(x + 1)
        -1
    """

    __slots__ = ("cofactor", "powers")

    def __init__(self, cofactor: Polynomial, powers: dict[Polynomial, int] | None = None) -> None:
        self.cofactor = cofactor
        self.powers = powers if powers and cofactor else {}

    def __repr__(self) -> str:
        return repr(self.fraction())

    def __bool__(self) -> bool:
        return bool(self.cofactor)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Factored):
            return False
        if self.powers == other.powers:
            return bool(self.cofactor == other.cofactor)
        left, right = Factored.common_factor([self, other])[1]
        return bool(left == right)

    def __neg__(self) -> "Factored":
        return Factored(-self.cofactor, self.powers)

    def __add__(self, other: "Factored") -> "Factored":
        return Factored.sum([self, other])

    def __sub__(self, other: "Factored") -> "Factored":
        return Factored.sum([self, -other])

    def __mul__(self, other: Any) -> "Factored":
        if not isinstance(other, Factored):
            return Factored(scaled(self.cofactor, other), self.powers)
        left, right = self.powers, other.powers
        powers = left or right
        if left and right and len(powers := left | right) < len(left) + len(right):
            for p, e in right.items():
                if (own := left.get(p)) == -e:
                    del powers[p]
                elif own:
                    powers[p] = own + e
        f, g = self.cofactor, other.cofactor
        return Factored(f if g.is_one() else g if f.is_one() else times(f, g), powers)

    def __truediv__(self, other: "Factored") -> "Factored":
        return self * other**-1

    def __pow__(self, n: int) -> "Factored":
        if n == 1:
            return self
        unit = self.cofactor
        if n == 0:
            return Factored(unit.parent().one())
        if not unit:
            if n < 0:
                raise ZeroDivisionError("rational function division by zero")
            return self
        if not unit.is_constant():
            return self.factored() ** n
        n, powers = int(n), self.powers
        if not powers and unit.is_one():
            return self
        if n != -1:
            limits.DEGREE.check(abs(n) * max([abs(e) * p.total_degree() for p, e in powers.items()], default=1))
        if not unit.is_one():
            unit = as_polynomial(unit.parent(), unit.lc() ** n)
        return Factored(unit, {p: e * n for p, e in powers.items()})

    @staticmethod
    def sum(terms: "list[Factored]") -> "Factored":
        r"""
        Return the sum of a list that is not empty, in lowest terms.

        EXAMPLES::

            sage: from sage_radint.fields.factored import Factored
            sage: R.<x, z> = QQ[]
            sage: Factored.sum([Factored(x)^k for k in (-1, 0, 1)])
            (x^2 + x + 1)/x
        """
        nonzero = [term for term in terms if term.cofactor]
        if len(nonzero) < 2:
            return (nonzero or terms)[0]
        common, numerators = Factored.common_factor(nonzero)
        return Factored(sum(numerators[1:], numerators[0]), common).cancelled()

    @staticmethod
    def common_factor(terms: "list[Factored]") -> tuple[dict[Polynomial, int], list[Polynomial]]:
        r"""
        Return the least exponent of each known prime in ``terms``, and the polynomials that remain.

        EXAMPLES::

            sage: from sage_radint.fields.factored import Factored
            sage: R.<x, z> = QQ[]
            sage: Factored.common_factor([Factored(x)^-2, Factored(x + 1)])
            ({x: -2}, [1, x^3 + x^2])
        """
        nonzero = [term for term in terms if term.cofactor]
        if nonzero and [term.powers for term in nonzero].count(nonzero[0].powers) == len(nonzero):
            return nonzero[0].powers, [term.cofactor for term in terms]
        # Each prime is hashed once for each term that has it, as that is the dearest step here.
        exponents: dict[Polynomial, list[int]] = {}
        for k, term in enumerate(nonzero):
            for p, e in term.powers.items():
                exponents.setdefault(p, [0] * len(nonzero))[k] = e
        common, products = {}, [term.cofactor for term in nonzero]
        for p, row in exponents.items():
            least = min(row)
            if least:
                common[p] = least
            expanded = {least + 1: p}
            for k, e in enumerate(row):
                if e > least:
                    if e not in expanded:
                        expanded[e] = power(p, e - least)
                    products[k] = times(products[k], expanded[e])
        if len(nonzero) == len(terms):
            return common, products
        remaining = iter(products)
        return common, [next(remaining) if term.cofactor else term.cofactor for term in terms]

    def cancelled(self) -> "Factored":
        r"""
        Return this function with a cofactor that is coprime to the denominator.

        EXAMPLES::

            sage: from sage_radint.fields.factored import Factored
            sage: R.<x, z> = QQ[]
            sage: Factored(x^2 - 1, {x + 1: -1}).cancelled().powers
            {}
        """
        f = self.cofactor
        if f.is_constant() or not self.powers:
            return self
        lowered = []
        for p, e in self.powers.items():
            rest = e
            while rest < 0 and (quotient := exact_quotient(f, p)) is not None:
                f, rest = quotient, rest + 1
            if rest != e:
                lowered.append((p, rest))
        return self._with(f, lowered) if lowered else self

    def _with(self, cofactor: Polynomial, changes: list[tuple[Polynomial, int]]) -> "Factored":
        """Return the function with another cofactor, and other exponents for some primes."""
        powers = self.powers.copy()
        for p, e in changes:
            if e:
                powers[p] = e
            else:
                del powers[p]
        return Factored(cofactor, powers)

    def extracted(self, primes: Any) -> "Factored":
        r"""
        Return this function with a cofactor that none of ``primes`` divides.

        EXAMPLES::

            sage: from sage_radint.fields.factored import Factored
            sage: R.<x, z> = QQ[]
            sage: Factored(x^3 + x^2).extracted([x]).cofactor
            x + 1
        """
        f, raised = self.cofactor, []
        if f.is_constant():
            return self
        for p in primes:
            count = 0
            while not f.is_constant() and (quotient := exact_quotient(f, p)) is not None:
                f, count = quotient, count + 1
            if count:
                raised.append((p, self.powers.get(p, 0) + count))
        return self._with(f, raised) if raised else self

    def factored(self) -> "Factored":
        r"""
        Return this function with a cofactor in the number field.

        EXAMPLES::

            sage: from sage_radint.fields.factored import Factored
            sage: R.<x, z> = QQ[]
            sage: f = Factored(2*x^3).factored(); f.cofactor, f.powers
            (2, {x: 3})
        """
        if self.cofactor.is_constant():
            return self
        rest = self.extracted(self.powers)
        unit, primes = factor(rest.cofactor)
        return Factored(as_polynomial(self.cofactor.parent(), unit), rest.powers | primes)

    def square_root(self) -> "Factored | None":
        r"""
        Return a square root of this function in its own field, or ``None``.

        EXAMPLES::

            sage: from sage_radint.fields.factored import Factored
            sage: R.<x, z> = QQ[]
            sage: Factored(4*x^2).square_root(), Factored(2*x^2).square_root()
            (2*x, None)
        """
        if not self:
            return self
        whole = self.cancelled().factored()
        unit = whole.cofactor.lc()
        if any(e % 2 for e in whole.powers.values()) or not unit.is_square():
            return None
        return Factored(whole.cofactor.parent()(unit.sqrt()), {p: e // 2 for p, e in whole.powers.items()})

    def numerator(self) -> Polynomial:
        r"""
        Return the expanded product of the cofactor and the positive powers.

        EXAMPLES::

            sage: from sage_radint.fields.factored import Factored
            sage: R.<x, z> = QQ[]
            sage: Factored(x, {x + 1: 2, z: -1}).numerator()
            x^3 + 2*x^2 + x
        """
        f = self.cofactor
        for p, e in self.powers.items():
            if e > 0:
                f = times(f, power(p, e))
        return f

    def denominator(self) -> Polynomial:
        r"""
        Return the expanded product of the negative powers.

        EXAMPLES::

            sage: from sage_radint.fields.factored import Factored
            sage: R.<x, z> = QQ[]
            sage: Factored(x, {x + 1: 2, z: -1}).denominator()
            z
        """
        return Factored(self.cofactor.parent().one(), {p: -e for p, e in self.powers.items()}).numerator()

    def split(self, t: Polynomial) -> "tuple[Polynomial, Factored]":
        r"""
        Return a polynomial and a product of primes free of ``t`` whose product is this polynomial in ``t``.

        EXAMPLES::

            sage: from sage_radint.fields.factored import Factored
            sage: R.<x, a> = QQ[]
            sage: Factored(2*x, {x + a: 1, a: -1}).split(x)
            (2*x^2 + 2*x*a, 1/a)
        """
        top, rest = self.cofactor, {}
        for p, e in self.powers.items():
            if p.degree(t) <= 0:
                rest[p] = e
            elif e > 0:
                top = times(top, power(p, e))
        return top, Factored(top.parent().one(), rest)

    def fraction(self) -> Any:
        r"""
        Return this function in Sage's fraction field.

        EXAMPLES::

            sage: from sage_radint.fields.factored import Factored
            sage: R.<x, z> = QQ[]
            sage: Factored(x, {z: -1}).fraction().parent()
            Fraction Field of Multivariate Polynomial Ring in x, z over Rational Field
        """
        return self.numerator() / self.denominator()

    def degree(self, x: Polynomial) -> int:
        r"""
        Return the degree in ``x`` of the numerator, less that of the denominator.

        EXAMPLES::

            sage: from sage_radint.fields.factored import Factored
            sage: R.<x, z> = QQ[]
            sage: Factored(x, {x + 1: -3}).degree(x)
            -2
        """
        degree = self.cofactor.degree(x)
        for p, e in self.powers.items():
            degree += e * p.degree(x)
        return int(degree)

    def valuation(self, prime: Polynomial) -> int:
        r"""
        Return the exponent of ``prime`` in this nonzero function.

        EXAMPLES::

            sage: from sage_radint.fields.factored import Factored
            sage: R.<x, z> = QQ[]
            sage: Factored(x^3 + x^2).valuation(x)
            2
        """
        return self.extracted([prime]).powers.get(prime, 0)

    def involves(self, x: Polynomial) -> bool:
        r"""
        Return whether the variable ``x`` occurs.

        EXAMPLES::

            sage: from sage_radint.fields.factored import Factored
            sage: R.<x, z> = QQ[]
            sage: Factored(x).involves(z)
            False
        """
        for f in (*self.powers, self.cofactor):  # noqa: SIM110  (any() is slower)
            if f.degree(x) > 0:
                return True
        return False

    def derivative(self, x: Polynomial) -> "Factored":
        r"""
        Return the partial derivative in the variable ``x``.

        EXAMPLES::

            sage: from sage_radint.fields.factored import Factored
            sage: R.<x, z> = QQ[]
            sage: Factored(x, {x + 1: -1}).derivative(x)
            1/(x^2 + 2*x + 1)
        """
        value, slope, lowered = self.cofactor, self.cofactor.derivative(x), []
        for p, e in self.powers.items():
            if inner := p.derivative(x):
                value, slope = value * p, slope * p + value * scaled(inner, e)
                lowered.append((p, e - 1))
        return self._with(slope, lowered) if lowered else Factored(slope, self.powers)
