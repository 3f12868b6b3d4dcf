r"""
Exact principal values of the elementary functions at constants.

Sage's own rules may lose a phase, and leave ``log(-2)`` or ``arctanh(3)`` as they are. Here a function is applied
only to a real number in its real domain, so ``I`` stays outside. A constant whose sign is not known is left to Sage.
"""

from typing import Any

import sage.all
from sage.all import SR, ZZ, Expression, I, exp, log, pi, prod

from sage_radint.analysis.constants.identities import (
    ANTIPERIODIC,
    CIRCULAR,
    HYPERBOLIC,
    INVERSE,
    by_parity,
    parity,
    pythagorean,
    quotient,
)
from sage_radint.analysis.constants.inverses import inverse_value
from sage_radint.analysis.constants.oracle import Oracle
from sage_radint.analysis.constants.surds import (
    bits,
    content,
    denested,
    neater,
    normal,
    polynomial_factors,
    rational_logarithm,
    surd,
)
from sage_radint.analysis.parts import rational_multiple
from sage_radint.control.errors import Undecided
from sage_radint.control.limits import Limit
from sage_radint.expressions.functions import ANGULAR, INVERSIONS, RECIPROCAL
from sage_radint.expressions.root_sum import root_sum
from sage_radint.expressions.terms import (
    HALF,
    ONE,
    ZERO,
    as_power,
    coefficient,
    factors,
    operation,
    rational,
    summands,
    total,
)

Pair = tuple[Expression, Expression]
POWER_BITS = Limit("number of bits of a power", 1_000_000)
#: The argument in an identity of the table. Given the constant itself, Sage would take the roots by its own rules.
_U = SR.symbol("radint_argument")


class Values:
    r"""
    The evaluation of functions at the given ``oracle``.

    EXAMPLES::

        sage: from sage_radint.analysis.constants.oracle import Oracle
        sage: from sage_radint.analysis.constants.values import Values
        sage: values = Values(Oracle(x))
        sage: values.of(x^(2/3), {x: SR(-8)}), values.of(arctanh(x), {x: SR(3)}), values.of(arctan(2 - sqrt(3)))
        (2*I*sqrt(3) - 2, -1/2*I*pi + 1/2*log(2), 1/12*pi)
        sage: values.of(arctan(tan(2))), values.of(sqrt(cos(2)^2)), values.of(sin(2*arctan(3)))
        (-pi + 2, -cos(2), 3/5)
    """

    def __init__(self, oracle: Oracle) -> None:
        self.oracle = oracle

    def of(self, e: Expression, at: dict[Expression, Expression] | None = None) -> Expression:
        """Return the value of ``e``, with the symbols in ``at`` replaced."""
        name = operation(e)
        if not name:
            return e.subs(at) if at else e
        if e.operator() is tuple:
            return SR._force_pyobject(tuple(self.of(SR(operand), at) for operand in e.operands()))
        if name == "root_sum":
            p, body, z = root_sum.operands(e)
            return e.operator()(p.subs(at), self._of_body(body, z, at), z) if at else e
        operands = [_finite(self.of(operand, at)) for operand in e.operands()]
        if name == "^":
            return self.power(*operands)
        if name == "real_nth_root":
            return self.real_root(*operands)
        return e.operator()(*operands) if len(operands) > 1 else self.apply(name, operands[0], e.operator())

    def _of_body(self, e: Expression, z: Expression, at: dict[Expression, Expression]) -> Expression:
        if not e.has(z):
            return _finite(self.of(e, at))
        return e if e.is_symbol() else _finite(e.operator()(*(self._of_body(part, z, at) for part in e.operands())))

    def parts(self, c: Expression) -> Pair | None:
        """Return the real and imaginary parts of the value ``c``, or ``None`` if they cannot be told apart."""
        if c.is_numeric():
            return (c, ZERO) if rational(c) is not None else (c.real_part(), c.imag_part())
        base, exponent = as_power(c)
        is_power = exponent in ZZ and exponent != 1
        if operation(c) not in ("+", "*") and not is_power:
            return (c, ZERO) if self.oracle.is_known_real(c) else None
        pairs = [pair for operand in ([base] if is_power else c.operands()) if (pair := self.parts(operand))]
        if len(pairs) < (1 if is_power else len(c.operands())):
            return None
        if all(imag.is_trivial_zero() for _, imag in pairs):
            return c, ZERO
        if operation(c) == "+":
            return total(real for real, _ in pairs), total(imag for _, imag in pairs)
        if is_power:
            real, imag = pairs[0]
            norm = neater(real**2 + imag**2)
            pairs = [(real, imag) if exponent > 0 else (real / norm, -imag / norm)] * abs(int(exponent))
        return _complex_product(pairs)

    def power(self, c: Expression, exponent: Any) -> Expression:
        """Return the principal value of ``c`` to the ``exponent``."""
        r = rational(SR(exponent))
        POWER_BITS.check(0 if r is None else abs(r) * bits(c))
        if r is not None and r in ZZ and r >= 0:
            return c**r
        if (sign := self.oracle.known_sign(c)) == 0:
            if self.oracle.sign(SR(exponent)) <= 0:
                raise Undecided("A function was evaluated at a pole.")
            return ZERO
        if (r is not None and r in ZZ) or c.is_trivially_equal(ONE):
            return c**exponent
        if r is None and all(operation(term) == "floor" or term.is_integer() for term in summands(SR(exponent))):
            return prod(c**term for term in summands(exponent))
        if r is None:
            return c**exponent if sign != -1 else (-c) ** exponent * self.apply("exp", I * pi * exponent)
        if (pair := self._clean_parts(c)) is None or (sign is None and pair[1].is_trivial_zero()):
            return self._unknown_power(c, r)
        real, imag = pair
        if sign is not None:
            return self._positive_power(sign * real, r) * (ONE if sign > 0 else self.apply("exp", I * pi * r))
        if (angle := self._argument(real, imag)) is None:
            return c**r
        modulus = self._positive_power(real**2 + imag**2, HALF)
        if r.denominator() == 2 and rational(angle / pi) is None:
            u, v = (self._positive_power((modulus + s * real) / 2, HALF) for s in (1, -1))
            return (u + I * self.oracle.sign(imag) * v) ** r.numerator()
        return self._positive_power(modulus, r) * self.apply("exp", I * r * angle)

    def real_root(self, c: Expression, index: Expression) -> Expression:
        """Return the root of ``c`` that is real when ``c`` is and the ``index`` is odd."""
        if (sign := self.oracle.known_sign(c)) is None:
            return sage.all.real_nth_root(c, index)
        return -self.power(-c, 1 / index) if sign < 0 and ZZ(index) % 2 else self.power(c, 1 / index)

    def apply(self, name: str, c: Expression, function: Any = None) -> Expression:
        """Return the principal value at ``c`` of the function ``name``."""
        function = function or getattr(sage.all, name)
        if name in RECIPROCAL:
            return self.apply(RECIPROCAL[name], 1 / c) if self.oracle.known_sign(c) != 0 else function(ZERO)
        if not self.oracle.is_number(c) and (shifted := self._shifted(name, c)) is not None:
            return shifted
        if (pair := self._clean_parts(c)) is None:
            return by_parity(name, c, function)
        real, imag = pair
        if name in ("real_part", "imag_part", "conjugate"):
            return real if name == "real_part" else imag if name == "imag_part" else real - I * imag
        if imag.is_trivial_zero():
            return self._at_real(name, real, function)
        if name in ("log", "abs", "sgn"):
            modulus, angle = self.power(real**2 + imag**2, HALF), self._argument(real, imag)
            if name == "log":
                return function(c) if angle is None else self.apply("log", modulus) + I * angle
            return modulus if name == "abs" else c / modulus
        if name == "exp":
            return self.apply("exp", real) * (self.apply("cos", imag) + I * self.apply("sin", imag))
        if name in ANGULAR:
            unit = I if name in CIRCULAR else ONE
            up, down = self.apply("exp", unit * c), self.apply("exp", -unit * c)
            return _quotient(name, (up + down) / 2, (up - down) / (2 * unit))
        return self.by_logarithms(name, c) if name in INVERSE and self.oracle.is_number(c) else function(c)

    def by_logarithms(self, name: str, c: Expression) -> Expression:
        """Return the inverse function ``name`` at ``c`` from its logarithmic formula."""
        return INVERSIONS[name].logarithmic(c, lambda u: self.apply("log", u), lambda u: self.power(u, HALF))

    def _shifted(self, name: str, c: Expression) -> Expression | None:
        """Return the function of ``c`` by that of ``c`` less whole steps or half turns, or ``None`` if it has none."""
        if name not in ("floor", "ceil") and name not in CIRCULAR:
            return None
        unit, c = pi if name in CIRCULAR else ONE, normal(c)
        if not (n := rational_multiple(c, unit).floor()):
            return None
        value = self.apply(name, c - n * unit)
        if name not in CIRCULAR:
            return value + n
        return -value if n % 2 and name in ANTIPERIODIC else value

    def _clean_parts(self, c: Expression) -> Pair | None:
        if (pair := self.parts(c)) is None:
            return None
        real, imag = (ZERO if self.oracle.known_sign(part) == 0 else neater(part) for part in pair)
        return real, imag

    def _argument(self, real: Expression, imag: Expression) -> Expression | None:
        across, up = self.oracle.known_sign(real), self.oracle.known_sign(imag)
        is_root = all(not as_power(factor)[1].is_integer() for factor in factors(imag) if factor.variables())
        if up and is_root and self.oracle.is_symbolic(real):
            # This form has no jump where the real part vanishes, and the imaginary one does so only at a branch point.
            return up * pi / 2 - self.apply("arctan", real / imag)
        if across is None or (up is None and across < 1):
            return None
        return up * pi / 2 if across == 0 else self.apply("arctan", imag / real) + (up * pi if across < 0 else 0)

    def _unknown_power(self, c: Expression, r: Any) -> Expression:
        """Take the factors that are known to be positive out of the root."""
        positive = [factor for factor in factors(c) if self.oracle.known_sign(factor) == 1]
        return prod((self._positive_power(factor, r) for factor in positive), (c / prod(positive, ONE)) ** r)

    def _positive_power(self, c: Expression, r: Any) -> Expression:
        c = neater(c)
        if (number := rational(c)) is not None:
            return surd([(number, r)]) if number else ZERO
        if operation(c) == "exp":
            return exp(r * c.operands()[0])
        if operation(c) == "+" and len(summands(single := pythagorean(c))) == 1:
            return self._positive_power(single, r)
        if powers := self._positive_factors(c):
            return prod(self.power(base, k * r) for base, k in powers)
        if operation(c) == "+":
            if r.denominator() % 2 == 0 and (root := denested(c)) is not None:
                return root ** (2 * r) if 2 * r in ZZ else self._positive_power(root, 2 * r)
            scale = content(c)
            whole = surd([(scale, r)])
            return whole * (c / scale) ** r if rational(whole) is not None else c**r
        return c**r

    def _positive_factors(self, c: Expression) -> list[tuple[Expression, Any]]:
        """Return the positive ``c`` as powers of positive constants, or nothing if it does not split."""
        powers = [as_power(factor) for factor in factors(c)]
        if operation(c) == "+" and any(k > 1 for _, k in polynomial_factors(c)):
            powers = polynomial_factors(c)
        powers = [(base, k) for base, k in powers if k != 1 or rational(base) not in (1, -1)]
        signs = [self.oracle.known_sign(base) for base, _ in powers]
        if not all(signs) or (len(powers) == 1 and powers[0][1] == 1):
            return []
        return [(sign * base, k) for sign, (base, k) in zip(signs, powers, strict=True)]

    def _at_real(self, name: str, c: Expression, function: Any) -> Expression:
        sign = self.oracle.known_sign(c)
        if name == "exp":
            return self._exponential(c)
        if name in CIRCULAR and (pair := self._cosine_and_sine(c)):
            return neater(_quotient(name, *pair))
        if name in HYPERBOLIC and operation(w := self._exponential(c)) != "exp" and not w.has(exp(SR.wild())):
            return neater(_quotient(name, (w + 1 / w) / 2, (w - 1 / w) / 2))
        if sign is None:
            return by_parity(name, c, function)
        if name in ("abs", "sgn"):
            return sign * c if name == "abs" else SR(sign)
        if name in ("floor", "ceil") and self.oracle.is_number(c):
            return SR(self.oracle.floor(c) if name == "floor" else -self.oracle.floor(-c))
        if name == "log":
            return self._logarithm(sign * c) + (I * pi if sign < 0 else 0)
        if sign < 0 and parity(name):
            is_real = name not in ("arcsin", "arctanh") or self.oracle.known_sign(c + 1) in (0, 1)
            if is_real:
                return parity(name) * self._at_real(name, -c, function)
        return self._inverse(name, c, function) if name in INVERSE and self.oracle.is_number(c) else function(c)

    def _exponential(self, c: Expression) -> Expression:
        value, rest = ONE, ZERO
        for term in summands(c):
            multiple, atom = coefficient(term)
            name = operation(atom)
            if name == "arccosh":  # Its argument is above 1, where the two roots of the table are one.
                value *= self.power(self.of(_U + (_U**2 - 1) ** HALF, {_U: atom.operands()[0]}), multiple)
            elif name in ("log", "arcsinh", "arctanh"):
                inversion = INVERSIONS[name]
                power = self.of(inversion.exponential(_U), {_U: atom.operands()[0]})
                value *= self.power(self.power(power, ONE / inversion.scale), multiple)
            else:
                rest += term
        return value * exp(rest)

    def _logarithm(self, c: Expression) -> Expression:
        if c.is_trivial_zero():
            raise Undecided("A logarithm of zero was met.")
        if operation(c) == "exp":
            return c.operands()[0]
        if (number := rational(c)) is not None:
            return rational_logarithm(number)
        if self.oracle.is_number(c) and self.oracle.is_zero(c - 1):
            return ZERO
        powers = self._positive_factors(c)
        return sum(k * self._logarithm(base) for base, k in powers) if powers else log(c)

    def _cosine_and_sine(self, angle: Expression) -> Pair | None:
        """Return both in radicals, if the angle is made of a multiple of `\\pi` and of inverse circular functions."""
        pairs = []
        for term in summands(normal(angle)):
            multiple, atom = coefficient(term)
            if atom.is_trivially_equal(pi) and multiple.denominator() in (1, 2, 3, 4, 6, 12):
                pairs.append((sage.all.cos(term), sage.all.sin(term)))
                continue
            pair = INVERSIONS[operation(atom)].pair if operation(atom) in INVERSE else None
            if pair is None or multiple.denominator() > 2 or abs(multiple) > 12:
                return None
            cos, sin = (self.of(part, {_U: atom.operands()[0]}) for part in pair(_U))
            if multiple not in ZZ:
                cos = self.power((1 + cos) / 2, HALF)
                sin = sin / (2 * cos)
            pairs += [(cos, multiple.sign() * sin)] * abs(int(multiple.numerator()))
        return _complex_product(pairs)

    def _inverse(self, name: str, c: Expression, function: Any) -> Expression:
        below, above = self.oracle.sign(c + 1), self.oracle.sign(c - 1)
        c = ONE if above == 0 else -ONE if below == 0 else c
        is_outside = above < 0 if name == "arccosh" else below < 0 or above > 0
        if is_outside and name not in ("arctan", "arcsinh"):
            return self.by_logarithms(name, c)
        return inverse_value(name, c, function(c), self.oracle)


def _finite(value: Expression) -> Expression:
    if value.is_infinity():
        raise Undecided("A function was evaluated at a pole.")
    return value


def _quotient(name: str, cos: Expression, sin: Expression) -> Expression:
    if any(k < 0 and part.is_trivial_zero() for part, k in ((cos, ANGULAR[name].cosine), (sin, ANGULAR[name].sine))):
        raise Undecided("A function was evaluated at a pole.")
    return quotient(name, cos, sin)


def _complex_product(pairs: list[Pair]) -> Pair:
    real, imag = ONE, ZERO
    for u, v in pairs:
        real, imag = neater(real * u - imag * v), neater(real * v + imag * u)
    return real, imag
