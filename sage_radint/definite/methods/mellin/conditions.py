r"""
The signs on which a derivation rests: known from the assumptions, or else taken at the sample and listed.
"""

from collections.abc import Callable, Iterable
from contextlib import suppress
from typing import Any

from sage.all import SR, Expression, exp, prod

from sage_radint.analysis.constants.oracle import Oracle
from sage_radint.analysis.constants.surds import bits, polynomial_factors, prime_powers
from sage_radint.analysis.constants.values import POWER_BITS, Values
from sage_radint.control.errors import BadSample
from sage_radint.definite.case import Declined
from sage_radint.expressions.region import Fact
from sage_radint.expressions.signs import POSITIVE
from sage_radint.expressions.terms import ONE, as_power, factors, factors_with_exponents, integer, operation, rational


class Conditions:
    r"""
    The ``facts`` that were needed so far. They hold at the sample of ``oracle``, whose parameters are real.

    EXAMPLES::

        sage: from sage_radint.definite.methods.mellin.conditions import Conditions, Oracle
        sage: a = var("a")
        sage: conditions = Conditions(Oracle(x, {"a": 1/3}, real={"a"}))
        sage: conditions.power(4*a^2 - 8*a + 4, 1/2), [fact.expression for fact in conditions.facts]
        (-2*a + 2, [-a + 1])
        sage: conditions.require(a - 2)
        Traceback (most recent call last):
        ...
        sage_radint.control.errors.BadSample: The integral seems to diverge.
    """

    def __init__(self, oracle: Oracle, facts: Iterable[Fact] = ()) -> None:
        self.oracle, self.x, self.facts = oracle, oracle.x, list(facts)

    def copy(self) -> "Conditions":
        """Return the same conditions, to which another attempt may add."""
        return Conditions(self.oracle, self.facts)

    def best(self, ways: Iterable[Callable[["Conditions"], Expression | None]], key: Callable, most: int) -> Any:
        """Return the least value of the first ``most`` ``ways`` that have one, with its conditions, or ``None``."""
        found: list[tuple[Expression, Conditions]] = []
        for way in ways:
            own = self.copy()
            with suppress(Declined, BadSample):
                value = way(own)
                found += [] if value is None else [(value, own)]
            if len(found) == most:
                break
        value, own = min(found, key=lambda pair: key(pair[0]), default=(None, self))
        self.facts = own.facts
        return value

    def add(self, e: Expression, signs: frozenset[int] = POSITIVE) -> None:
        """List that ``e`` has one of the ``signs``, unless that is known."""
        if self.oracle.is_symbolic(e) and not self.is_known(e, signs):
            self.facts.append(Fact(e, signs))

    def is_known(self, e: Expression, signs: frozenset[int] = POSITIVE) -> bool:
        """Return whether ``e`` has one of the ``signs`` by the assumptions, or is listed to."""
        if any(fact.signs <= signs and fact.expression.is_trivially_equal(e) for fact in self.facts):
            return True
        if not self.oracle.is_symbolic(e):
            return self.oracle.known_sign(e) in signs
        known = self.oracle.prover().signs(e)
        return known is not None and known <= signs

    def sampled_sign(self, e: Expression) -> int:
        """Return the sign of ``e`` at the sample, where it must be real, and list nothing."""
        number = rational(e)
        if number is not None:
            return int(number.sign())
        if not self.oracle.is_real(e):
            raise Declined
        return self.oracle.sampled_sign(e)

    def sign(self, e: Expression) -> int:
        """Return the sign of ``e`` at the sample, and list it."""
        sign = self.sampled_sign(e)
        if sign and e.variables() and e.is_rational_expression() and not self.is_known(sign * e):
            primes = [p ** abs(j * k) for base, k in _factored(e) for p, j in polynomial_factors(base) or [(base, 1)]]
            e = prod((p for p in primes if not self.oracle.known_sign(p)), ONE)
        self.add(self.sampled_sign(e) * e if sign else e, POSITIVE if sign else frozenset({0}))
        return sign

    def hold(self, expressions: Iterable[Expression]) -> bool:
        """Return whether the ``expressions`` are positive at the sample, and list nothing."""
        return all(self.sampled_sign(e) > 0 for e in expressions)

    def keep(self, e: Expression) -> None:
        """List that ``e`` is positive, or decline if it is not at the sample."""
        if self.sign(e) <= 0:
            raise Declined

    def require(self, *expressions: Expression) -> None:
        """List that the ``expressions`` are positive, or raise ``BadSample`` if one is not at the sample."""
        missed = [e for e in expressions if self.sampled_sign(e) <= 0]
        if any(self.is_known(e, frozenset({-1, 0})) for e in missed):
            raise Declined
        for e in expressions:
            self.add(e)
        if missed:
            raise BadSample("The integral seems to diverge.", self.facts)

    def parts(self, c: Expression) -> tuple[Expression, Expression]:
        """Return the real and the imaginary part of ``c``."""
        if self.oracle.is_real(c):
            return c, SR(0)
        pair = Values(self.oracle).parts(c.expand())
        if pair is None:
            raise Declined
        return pair

    def power(self, c: Expression, exponent: Any) -> Expression:
        """Return a power of ``c``, which must be positive unless the ``exponent`` is whole, by those of its factors."""
        exponent = SR(exponent).expand()
        POWER_BITS.check(abs(rational(exponent) or 0) * bits(c))
        if integer(exponent) is not None or c.is_trivially_equal(ONE):
            return c ** (integer(exponent) or 0)
        if not exponent.is_integer() and self.sampled_sign(c) <= 0:
            raise Declined
        powers = _factored(c)
        unknown = [(base, k) for base, k in powers if not self.oracle.known_sign(base)]
        if exponent.is_integer() and (unknown or self.sampled_sign(c) < 0):
            return prod((factor**exponent for factor in factors(c)), ONE)
        if len(unknown) > 1 and self.is_known(c):
            return c**exponent
        return prod((self._positive_power(base, k * exponent) for base, k in powers), ONE)

    def factored(self, c: Expression) -> Expression:
        """Return ``c`` in the factors that :meth:`power` takes, so that their powers merge."""
        whole = prod((base**k for base, k in factors_with_exponents(c) if integer(k) is not None), ONE)
        return prod((base**k for base, k in _factored(whole)), c / whole)

    def _positive_power(self, base: Expression, exponent: Expression) -> Expression:
        """Return a power of the modulus of ``base``."""
        exponent, n = exponent.expand(), integer(exponent)
        if n is not None and n % 2 == 0:
            return base**n
        base = self.sign(base) * base
        number = rational(base)
        if number is not None:
            return prod((SR(p) ** (k * exponent).expand() for p, k in prime_powers(number)), ONE)
        return exp(exponent * base.operands()[0]) if operation(base) == "exp" else base**exponent


def _factored(c: Expression) -> list[tuple[Expression, Expression]]:
    """Return ``c`` as a product of powers, with each sum over one denominator and free of squares and monomials."""
    found = []
    for base, k in factors_with_exponents(c):
        parts = [(base, ONE)]
        if operation(base) == "+":
            top, bottom = base.numerator_denominator()
            primes = polynomial_factors(top.expand()) or list(map(as_power, factors(top)))
            parts = [(p, j) for p, j in primes if operation(p) != "+"]
            for j in dict.fromkeys(rational(SR(j)) for p, j in primes if operation(p) == "+"):
                parts.append((prod(p for p, i in primes if operation(p) == "+" and rational(SR(i)) == j).expand(), j))
            parts += [(p, -j) for p, j in (_factored(bottom) if bottom.operands() else [(bottom, ONE)])]
        found += [(p, j * k) for p, j in parts]
    return found
