r"""
Exact principal values of the elementary functions at constants.

Sage's own rules may lose a phase, and leave ``log(-2)`` or ``arctanh(3)`` as they are. Here a function is applied
only to a real number in its real domain, so ``I`` stays outside. A constant whose sign is not known is left to Sage.
"""

from typing import Any

import sage.all
from sage.all import SR, ZZ, Expression, I, exp, log, pi, prod

from sage_radint.analysis.constants.algebraic import is_proved_zero, nearby_rational
from sage_radint.analysis.constants.identities import (
    ANTIPERIODIC,
    CIRCULAR,
    INVERSE,
    by_parity,
    parity,
    pythagorean_forms,
    quotient,
)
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
#: The finest division of a half turn in which an angle is recognised.
FINEST = 120
_POLE = "A function was evaluated at a pole."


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
        return self.operation(name, [_finite(self.of(operand, at)) for operand in e.operands()], e.operator())

    def operation(self, name: str, operands: list[Expression], function: Any) -> Expression:
        """Return the value of the ``function`` called ``name`` at ``operands`` that are values already."""
        if name == "^":
            return self.power(*operands)
        if name == "real_nth_root":
            return self.real_root(*operands)
        if len(operands) == 1:
            return self.apply(name, operands[0], function)
        return function(*operands)

    def _of_body(self, e: Expression, z: Expression, at: dict[Expression, Expression]) -> Expression:
        if not e.has(z):
            return _finite(self.of(e, at))
        if e.is_symbol():
            return e
        return _finite(e.operator()(*(self._of_body(part, z, at) for part in e.operands())))

    def parts(self, c: Expression) -> Pair | None:
        """Return the real and imaginary parts of the value ``c``, or ``None`` if they cannot be told apart."""
        if c.is_numeric():
            return (c, ZERO) if rational(c) is not None else (c.real_part(), c.imag_part())
        base, exponent = as_power(c)
        if operation(c) in ("+", "*"):
            operands = c.operands()
        elif exponent != 1 and exponent.is_integer():
            operands = [base]
        else:
            return (c, ZERO) if self.oracle.is_known_real(c) else None
        pairs = []
        for pair in map(self.parts, operands):
            if pair is None:
                return None
            pairs.append(pair)
        if all(imag.is_trivial_zero() for _, imag in pairs):
            return c, ZERO
        if operation(c) == "+":
            return total(real for real, _ in pairs), total(imag for _, imag in pairs)
        if exponent < 0:
            real, imag = pairs[0]
            norm = neater(real**2 + imag**2)
            pairs = [(real / norm, -imag / norm)]
        return _complex_product(pairs * abs(int(exponent)))

    def _clean_parts(self, c: Expression) -> Pair | None:
        pair = self.parts(c)
        if pair is None:
            return None
        real, imag = (ZERO if self.oracle.known_sign(part) == 0 else neater(part) for part in pair)
        return real, imag

    def _argument(self, real: Expression, imag: Expression) -> Expression | None:
        """Return the principal argument of a complex number, or ``None`` if the known signs do not fix its formula."""
        across, up = self.oracle.known_sign(real), self.oracle.known_sign(imag)
        is_root = all(not as_power(factor)[1].is_integer() for factor in factors(imag) if factor.variables())
        if up and is_root and self.oracle.is_symbolic(real):
            # This form has no jump where the real part vanishes, and the imaginary one does so only at a branch point.
            return up * pi / 2 - self.apply("arctan", real / imag)
        if across == 1:
            return self.apply("arctan", imag / real)
        if across is None or up is None:
            return None
        return up * pi / 2 if across == 0 else self.apply("arctan", imag / real) + up * pi

    def power(self, c: Expression, exponent: Any) -> Expression:
        """Return the principal value of ``c`` to the ``exponent``."""
        exponent = SR(exponent)
        r = rational(exponent)
        if r is not None:
            POWER_BITS.check(abs(r) * bits(c))
        is_whole = r is not None and r.is_integer()
        if is_whole and r >= 0:
            return c**r
        sign = self.oracle.known_sign(c)
        if sign == 0:
            if self.oracle.sign(exponent) <= 0:
                raise Undecided(_POLE)
            return ZERO
        if is_whole or c.is_trivially_equal(ONE):
            return c**exponent
        if r is not None:
            return self._root(c, sign, r)
        if all(operation(term) == "floor" or term.is_integer() for term in summands(exponent)):
            return prod(c**term for term in summands(exponent))
        if sign == -1:
            return (-c) ** exponent * self.apply("exp", I * pi * exponent)
        return c**exponent

    def _root(self, c: Expression, sign: int | None, r: Any) -> Expression:
        """Return ``c``, whose ``sign`` may be known, to the fractional power ``r``."""
        pair = self._clean_parts(c)
        if pair is None or (sign is None and pair[1].is_trivial_zero()):
            positive = [factor for factor in factors(c) if self.oracle.known_sign(factor) == 1]
            rest = c / prod(positive, ONE)
            # Sage takes the root of a reciprocal for the reciprocal of the root, which is wrong at negative numbers.
            if as_power(rest)[1] == -1 and self.oracle.is_real(rest) and self.oracle.sign(rest) < 0:
                return (-c) ** r * self.apply("exp", I * pi * r)
            return prod((self._positive_power(factor, r) for factor in positive), rest**r)
        real, imag = pair
        if sign is not None:
            phase = ONE if sign > 0 else self.apply("exp", I * pi * r)
            return self._positive_power(sign * real, r) * phase
        angle = self._argument(real, imag)
        if angle is None:
            return c**r
        modulus = self._positive_power(real**2 + imag**2, HALF)
        if r.denominator() == 2 and rational(angle / pi) is None:
            u, v = (self._positive_power((modulus + side * real) / 2, HALF) for side in (1, -1))
            return (u + I * self.oracle.sign(imag) * v) ** r.numerator()
        return self._positive_power(modulus, r) * self.apply("exp", I * r * angle)

    def real_root(self, c: Expression, index: Expression) -> Expression:
        """Return the root of ``c`` that is real when ``c`` is and the ``index`` is odd."""
        sign = self.oracle.known_sign(c)
        if sign is None:
            return sage.all.real_nth_root(c, index)
        side = -1 if sign < 0 and ZZ(index) % 2 else 1
        return side * self.power(side * c, 1 / index)

    def _positive_power(self, c: Expression, r: Any) -> Expression:
        c = neater(c)
        number = rational(c)
        if number is not None:
            return surd([(number, r)]) if number else ZERO
        if operation(c) == "exp":
            return exp(r * c.operands()[0])
        is_sum = operation(c) == "+"
        for form in pythagorean_forms(c) if is_sum else ():
            if len(summands(form)) == 1:
                return self._positive_power(form, r)
        powers = self._positive_factors(c)
        if powers:
            return prod(self.power(base, k * r) for base, k in powers)
        if not is_sum:
            return c**r
        root = denested(c) if r.denominator() % 2 == 0 else None
        if root is not None:
            return root ** (2 * r) if 2 * r in ZZ else self._positive_power(root, 2 * r)
        scale = content(c)
        outside = surd([(scale, r)])
        return c**r if rational(outside) is None else outside * (c / scale) ** r

    def _positive_factors(self, c: Expression) -> list[tuple[Expression, Any]]:
        """Return the positive ``c`` as powers of positive constants, or nothing if it does not split."""
        powers = polynomial_factors(c) if operation(c) == "+" else []
        if all(k == 1 for _, k in powers):
            powers = [as_power(factor) for factor in factors(c)]
        powers = [(base, k) for base, k in powers if k != 1 or rational(base) not in (1, -1)]
        if len(powers) == 1 and powers[0][1] == 1:
            return []
        signs = [self.oracle.known_sign(base) for base, _ in powers]
        if not all(signs):
            return []
        return [(sign * base, k) for sign, (base, k) in zip(signs, powers, strict=True)]

    def apply(self, name: str, c: Expression, function: Any = None) -> Expression:
        """Return the principal value at ``c`` of the function ``name``."""
        function = function or getattr(sage.all, name)
        if name in RECIPROCAL:
            return function(ZERO) if self.oracle.known_sign(c) == 0 else self.apply(RECIPROCAL[name], 1 / c)
        shifted = self._shifted(name, c)
        if shifted is not None:
            return shifted
        pair = self._clean_parts(c)
        if pair is None:
            return by_parity(name, c, function)
        real, imag = pair
        if name in ("real_part", "imag_part", "conjugate"):
            return {"real_part": real, "imag_part": imag, "conjugate": real - I * imag}[name]
        if imag.is_trivial_zero():
            return self._at_real(name, real, function)
        return self._at_complex(name, c, pair, function)

    def by_logarithms(self, name: str, c: Expression) -> Expression:
        """Return the inverse function ``name`` at ``c`` from its logarithmic formula."""
        return INVERSIONS[name].logarithmic(c, lambda u: self.apply("log", u), lambda u: self.power(u, HALF))

    def _shifted(self, name: str, c: Expression) -> Expression | None:
        """Return the function of a symbolic ``c`` by that of ``c`` less whole steps or turns, if it holds any."""
        if name not in ("floor", "ceil") and name not in CIRCULAR:
            return None
        if self.oracle.is_number(c) and not self.oracle.is_symbolic(c):
            return None
        c = normal(c)
        if name not in CIRCULAR:
            steps = rational_multiple(c).floor()
            return self.apply(name, c - steps) + steps if steps else None
        multiple = rational_multiple(c, pi)
        if multiple == HALF and name in ("sin", "cos"):
            return self.apply("cos", c - pi / 2) if name == "sin" else -self.apply("sin", c - pi / 2)
        integers = [term / pi for term in summands(c) if term.variables() and (term / pi).is_integer()]
        if not integers and not multiple.floor():
            return None
        half_turns = [*integers, SR(multiple.floor())]
        value = self.apply(name, c - total(k * pi for k in half_turns))
        return prod(((-ONE) ** k for k in half_turns), value) if name in ANTIPERIODIC else value

    def _at_complex(self, name: str, c: Expression, pair: Pair, function: Any) -> Expression:
        real, imag = pair
        if name in ("log", "abs", "sgn"):
            modulus = self.power(real**2 + imag**2, HALF)
            if name != "log":
                return modulus if name == "abs" else c / modulus
            angle = self._argument(real, imag)
            return function(c) if angle is None else self.apply("log", modulus) + I * angle
        if name == "exp":
            return self.apply("exp", real) * (self.apply("cos", imag) + I * self.apply("sin", imag))
        if name in ANGULAR:
            angle, rate = (real, imag) if name in CIRCULAR else (imag, real)
            cos, sin = self.apply("cos", angle), self.apply("sin", angle)
            cosh, sinh = self.apply("cosh", rate), self.apply("sinh", rate)
            if name in CIRCULAR:
                return _quotient(name, cos * cosh - I * sin * sinh, sin * cosh + I * cos * sinh)
            return _quotient(name, cosh * cos + I * sinh * sin, sinh * cos + I * cosh * sin)
        if name in INVERSE and self.oracle.is_number(c):
            return self.by_logarithms(name, c)
        return function(c)

    def _at_real(self, name: str, c: Expression, function: Any) -> Expression:
        if name == "exp":
            return self._exponential(c)
        if name in ANGULAR:
            pair = self._cosine_and_sine(c) if name in CIRCULAR else self._hyperbolic_pair(c)
            if pair:
                return neater(_quotient(name, *pair))
        sign = self.oracle.known_sign(c)
        if sign is None:
            return by_parity(name, c, function)
        if name in ("abs", "sgn"):
            return sign * c if name == "abs" else SR(sign)
        if name in ("floor", "ceil") and self.oracle.is_number(c):
            return SR(self.oracle.floor(c) if name == "floor" else -self.oracle.floor(-c))
        if name == "log":
            return self._logarithm(sign * c) + (I * pi if sign < 0 else 0)
        if name not in INVERSE and operation(c) != "+" and self.oracle.is_symbolic(c):
            return by_parity(name, c, function)
        if sign < 0 and parity(name):
            is_real = name not in ("arcsin", "arctanh") or self.oracle.known_sign(c + 1) in (0, 1)
            if is_real:
                return parity(name) * self._at_real(name, -c, function)
        if name in INVERSE and self.oracle.is_number(c):
            return self._inverse(name, c, function)
        return function(c)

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
        number = rational(c)
        if number is not None:
            return rational_logarithm(number)
        if self.oracle.is_number(c) and self.oracle.is_zero(c - 1):
            return ZERO
        powers = self._positive_factors(c)
        return total(k * self._logarithm(base) for base, k in powers) if powers else log(c)

    def _hyperbolic_pair(self, c: Expression) -> Pair | None:
        """Return the hyperbolic cosine and sine of ``c``, if they need no exponential."""
        w = self._exponential(c)
        return None if w.has(exp(SR.wild())) else ((w + 1 / w) / 2, (w - 1 / w) / 2)

    def _cosine_and_sine(self, angle: Expression) -> Pair | None:
        """Return both in radicals, if the angle is made of a multiple of `\\pi` and of inverse circular functions."""
        pairs = []
        for term in summands(normal(angle)):
            multiple, atom = coefficient(term)
            if atom.is_trivially_equal(pi) and multiple.denominator().divides(12):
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
        """Return an inverse function at the real number ``c``, without that function where it is not needed."""
        below, above = self.oracle.sign(c + 1), self.oracle.sign(c - 1)
        if below == 0 or above == 0:
            c = ONE if above == 0 else -ONE
        is_outside = above < 0 if name == "arccosh" else below < 0 or above > 0
        if is_outside and name not in ("arctan", "arcsinh"):
            return self.by_logarithms(name, c)
        value, direct = function(c), INVERSE[name]
        if operation(value) != name:
            return value
        turns = self._turns(value, FINEST) if direct in CIRCULAR else None
        if turns is not None and is_proved_zero(getattr(sage.all, direct)(turns * pi, hold=True) - c, self.oracle):
            return turns * pi
        for angle in _angles_under(direct, c):
            turns = self._turns(value - angle, 2)
            if turns is not None:
                return angle + turns * pi
        return value

    def _turns(self, angle: Expression, finest: int) -> Any:
        return nearby_rational(self.oracle.ball(angle) / self.oracle.ball(pi), finest)


def _angles_under(direct: str, c: Expression) -> list[Expression]:
    """Return the two angles `\\pm u`, if `\\pm c` is the function ``direct`` of `u`, or its cofunction."""
    kin = {"sin": ("sin", "cos"), "cos": ("sin", "cos"), "tan": ("tan", "cot")}.get(direct, (direct,))
    multiple, atom = coefficient(c)
    base, k = as_power(atom)
    if abs(multiple) == 1 and operation(base) in kin and (k == 1 or (k == -1 and direct == "tan")):
        return [base.operands()[0], -base.operands()[0]]
    return []


def _finite(value: Expression) -> Expression:
    if value.is_infinity():
        raise Undecided(_POLE)
    return value


def _quotient(name: str, cos: Expression, sin: Expression) -> Expression:
    for part, exponent in ((cos, ANGULAR[name].cosine), (sin, ANGULAR[name].sine)):
        if exponent < 0 and part.is_trivial_zero():
            raise Undecided(_POLE)
    return quotient(name, cos, sin)


def _complex_product(pairs: list[Pair]) -> Pair:
    real, imag = ONE, ZERO
    for u, v in pairs:
        real, imag = neater(real * u - imag * v), neater(real * v + imag * u)
    return real, imag
