r"""
Floats in an integrand: they are read as the rationals that were meant, and coefficients are given back as floats.

Pynac merges operands that compare equal, as ``x + 2`` and ``x + 2.0`` do, and so changes one of them in place. Hence
the user's expression is never compared with another, and shares no part with any that is built here.
"""

import operator
from collections.abc import Callable
from fractions import Fraction
from typing import Any

from sage.all import QQ, SR, ZZ, ComplexField, Expression, I, RealBallField, RealField
from sage.symbolic.operators import add_vararg, mul_vararg

from sage_radint.control import limits
from sage_radint.control.clock import checkpoint, expect_pynac
from sage_radint.control.errors import LimitExceeded, Undecided
from sage_radint.expressions.balls import Ball, is_finite
from sage_radint.expressions.formula import FLOATS, Formula, UnsupportedFunction, ball_field
from sage_radint.expressions.functions import row_of
from sage_radint.expressions.region import Region
from sage_radint.expressions.terms import HALF, ONE, ZERO, factors, subexpressions
from sage_radint.fields.polynomials import RATIONALS

#: The bits that a formula with floats may lose to cancellation before it is given longer floats.
TOLERATED_LOSS = 12
#: The most bits with which a constant is evaluated, beyond those that are asked for.
MOST_BITS = 1 << 16
#: Past an exponent or a number of this size, one call of Pynac may outlast any time limit, so the work forks at once.
#: The number may become an exponent, as a limit does in ``2^x``.
LARGE_EXPONENT, LARGE_NUMBER = 40, 10**4


class Unfaithful(Undecided):
    """The exact form of an integrand with floats is another function."""

    def __str__(self) -> str:
        return "The integrand changes branch when its floats are made exact."


class Floats:
    r"""
    The expression ``f`` as an ``exact`` one, with the way back.

    ``precision`` is the least precision of its floats that are not exponents, or ``None`` if there are none.
    ``exact`` is ``f`` itself if that has no float at all. In ``shape`` a symbol stands for each float.

    All work on a user's expression starts here, so this also checks its size, and prepares the time limit for it.

    EXAMPLES::

        sage: from sage_radint.expressions.floats import Floats
        sage: floats = Floats(2.4*x^0.5); floats.exact, floats.precision
        (12/5*sqrt(x), 53)
        sage: Floats(x^0.5).precision is None, Floats(SR(1e-20)).exact == 10^-20
        (True, (1/100000000000000000000) == (1/100000000000000000000))
        sage: Floats(sqrt(4.0 - x^2)).is_faithful(x)
        True
        sage: floats = Floats(sqrt(x + RealField(20)(0.25))); floats.exact
        1/2*sqrt(4*x + 1)
        sage: floats.restore(floats.exact/3 + log(x + 1))
        0.33333*sqrt(x + 0.25000) + log(x + 1)
    """

    def __init__(self, f: Expression) -> None:
        expect_pynac()
        self.typed = self.exact = self.shape = f
        self.precision: int | None = None
        self._floats: dict[str, Any] = {}
        self._radicands: dict[str, tuple[Expression, Expression]] = {}
        if self._survey(f, 0, 0):
            self.exact, self.shape = _rebuilt(f, _meant, _meant), _rebuilt(f, self._symbol, _meant)
            for part in subexpressions(f):
                if part.operator() is operator.pow and part.operands()[0].operator() is add_vararg:
                    self._note(part.operands()[0])

    def meant(self) -> dict[str, Expression]:
        """Return the exact number for each symbol that stands for a float."""
        return {name: _meant(value) for name, value in self._floats.items()}

    def uncertainties(self) -> dict[str, Ball]:
        """Return a ball for each symbol that stands for a float, a few units of the last place wide."""
        balls = {}
        for name, value in self._floats.items():
            error = RealBallField(256)(1).add_error(QQ(2) ** (2 - _precision(value)))
            balls[name] = ball_field(256)(_meant(value)) * error
        return balls

    def is_faithful(self, x: Expression) -> bool:
        """Return whether the exact expression has the values of the typed one: Sage may rewrite it across branches."""
        if self.exact is self.typed:
            return True
        try:
            exact, shape = Formula(x, self.exact), Formula(x, self.shape)
        except UnsupportedFunction:
            return True
        region = Region((exact.parameters | shape.parameters) - self._floats.keys(), x)
        for seed, place in enumerate((QQ((31, 50)), QQ((-11, 6)), QQ((19, 7)), QQ((-3, 8)))):
            if (point := region.sample(seed, mixed=seed > 0)) is not None:
                point |= self.uncertainties() | {str(x): place}
                if not exact.value(point, 256).overlaps(shape.value(point, 256)):
                    return False
        return True

    def restore(self, e: Expression) -> Expression:
        """
        Return ``e`` with floats for its coefficients, if there were any. Integers under a root or a function stay.

        A number is right to its last digit. A formula in which the floats would cancel gets longer ones.
        """
        if self.precision is None or e.is_trivial_zero():
            return e
        return self._restored(e, _working_precision(e, self.precision) if e.variables() else self.precision, True)

    def _survey(self, e: Expression, depth: int, nesting: int) -> bool:
        """Return whether ``e`` holds a float, note the precision, and check the limits on size."""
        operation = e.operator()
        if operation is None:
            value = e.pyobject() if e.is_numeric() else None
            if _is_large(value, LARGE_NUMBER):
                checkpoint(heavy=True)
            if value is None or type(value) in RATIONALS:
                return False
            if isinstance(value, FLOATS):
                self.precision = min(_precision(value), self.precision or _precision(value))
            # Sage sometimes wraps a whole expression as a number.
            is_wrapped = isinstance(value, Expression) and (self._survey(value, depth + 1, nesting) or True)
            return is_wrapped or isinstance(value, FLOATS)
        if operation is tuple:
            return False
        checkpoint()
        limits.DEPTH.check(depth)
        limits.NESTING.check(nesting)
        operands = e.operands()
        if operation is operator.pow and operands[1].is_numeric():
            typed = operands[1].pyobject()
            exponent = typed if type(typed) in RATIONALS else _rebuilt(operands[1], _meant, _meant).pyobject()
            checkpoint(heavy=_is_large(exponent, LARGE_EXPONENT))
            has_floats = self._survey(operands[0], depth + 1, nesting + (exponent not in ZZ))
            if has_floats := has_floats or isinstance(typed, FLOATS):
                limits.DEGREE.check(abs(exponent))
            return has_floats
        if operation is not add_vararg and operation is not mul_vararg:
            limits.NESTING.check(nesting := nesting + 1)
        return True in [self._survey(operand, depth + 1, nesting) for operand in operands if not operand.is_symbol()]

    def _symbol(self, value: Any) -> Expression:
        name = f"radint_float_{len(self._floats)}"
        self._floats[name] = value
        return SR.symbol(name)

    def _note(self, typed: Expression) -> None:
        """Remember a radicand as it was typed, under the form that Sage gives it once its content is taken out."""
        exact = _rebuilt(typed, _meant, _meant)
        root = exact**HALF
        varying = [factor for factor in factors(root) if factor.variables()]
        if len(varying) == 1 and varying[0].operator() is operator.pow and str(exact) != str(typed):
            self._radicands[str(varying[0].operands()[0])] = typed, (root / varying[0]) ** 2

    def _restored(self, e: Expression, precision: int, is_outer: bool) -> Expression:
        operation = e.operator()
        if not e.variables() and operation is mul_vararg and Formula(None, e).parameters:
            return operation(*(self._restored(factor, precision, is_outer) for factor in e.operands()))
        if not e.variables():
            is_kept = not is_outer and e.is_numeric() and e.pyobject() in ZZ and abs(e.pyobject()) < 10**6
            return e if is_kept or operation is tuple else _numerical(e, precision)
        if operation is add_vararg or operation is mul_vararg:
            constant = operation(
                *(u for u in e.operands() if not u.variables()), ZERO if operation is add_vararg else ONE
            )
            is_neutral = constant.is_trivial_zero() or (operation is mul_vararg and (constant - 1).is_trivial_zero())
            operands = [u for u in e.operands() if u.variables()] + ([] if is_neutral else [constant])
            return operation(*(self._restored(operand, precision, is_outer) for operand in operands))
        if operation is not operator.pow and not row_of(e):
            return e
        first, *others = operands = e.operands()
        is_root = operation is operator.pow and not others[0].is_integer()
        if is_root and precision == self.precision and str(first) in self._radicands:
            typed, content = self._radicands[str(first)]
            return _rebuilt(typed, SR, SR) ** others[0] * self._restored(content ** -others[0], precision, True)
        if operation is operator.pow or str(operation) == "real_nth_root":
            return operation(self._restored(first, precision, False), *others)
        return operation(*(u if u.operator() is tuple else self._restored(u, precision, False) for u in operands))


def accurate(e: Expression, precision: int) -> Any:
    r"""
    Return the constant ``e`` as a float whose ``precision`` bits are right, however much cancels in it.

    EXAMPLES::

        sage: from sage_radint.expressions.floats import accurate
        sage: e = 10^40*(sqrt(1 + 10^-40) - 1)
        sage: e.n(), accurate(e, 53)
        (0.000000000000000, 0.500000000000000)
    """
    formula, extra = Formula(None, e), 32
    if formula.parameters:
        raise Undecided(f"The constant {min(formula.parameters)} has no numerical value.")
    while extra <= MOST_BITS:
        checkpoint()
        ball = formula.value({}, precision + extra)
        radii = (part.rad_as_ball() << (precision + 4) for part in (ball.real(), ball.imag()))
        if ball.is_zero() or (is_finite(ball) and all(radius < ball.below_abs() for radius in radii)):
            return rounded(ball, precision)
        extra *= 4
    raise Undecided("A constant cancels to so near 0 that none of its digits are known.")


def rounded(ball: Ball, precision: int) -> Any:
    r"""
    Return the float with ``precision`` bits at the centre of ``ball``. A part that may be zero is zero.

    EXAMPLES::

        sage: from sage_radint.expressions.floats import rounded
        sage: rounded(CBF(-2)^(1/3) * CBF(-2)^(2/3), 20)
        -2.0000
    """
    if not ball.contains_zero() and not abs(abs(ball).log(2)) < 2**29:
        raise Undecided("The number is beyond the range of floats.")
    real, imag = (
        RealField(precision)(0 if part.contains_zero() else part.mid()) for part in (ball.real(), ball.imag())
    )
    return ComplexField(precision)(real, imag) if imag else real


def _is_large(value: Any, bound: int) -> bool:
    """Return whether ``value`` is a rational or a float past ``bound``, or a rational with a long denominator."""
    if type(value) in RATIONALS:
        return bool(abs(value) > bound or QQ(value).denominator().nbits() > 256)
    return isinstance(value, FLOATS) and bool(abs(value) > bound)


def _numerical(e: Expression, precision: int) -> Expression:
    try:
        return SR(accurate(e, precision))
    except (Undecided, LimitExceeded):  # The exact constant is right where no float is.
        if e.operator() in (add_vararg, mul_vararg) and Formula(None, e).parameters:
            return e.operator()(*(_numerical(operand, precision) for operand in e.operands()))
        return e


def _working_precision(e: Expression, precision: int) -> int:
    """Return the precision of floats with which ``e`` has about ``precision`` right bits at one of three points."""
    formula = Formula(None, e)
    points = list(filter(None, (Region(formula.parameters).sample(seed) for seed in range(3))))
    for bits in (precision << k for k in range(6)):
        values = [formula.value(point, bits) for point in points]
        if any(is_finite(value) and value.accuracy() >= precision - TOLERATED_LOSS for value in values):
            return bits
    return precision


def _rebuilt(e: Expression, number: Callable[[Any], Expression], exponent: Callable[[Any], Expression]) -> Expression:
    """Return a copy of ``e`` that shares no operand with it, with images for the floats and the float exponents."""
    operation = e.operator()
    if operation is None:
        value = e.pyobject() if e.is_numeric() else None
        if isinstance(value, Expression):
            return _rebuilt(value, number, exponent)
        return number(value) if isinstance(value, FLOATS) else e if value is None else SR(value)
    if operation is tuple:
        return e
    old = e.operands()
    if operation is operator.pow and old[1].is_numeric():
        base = _rebuilt(old[0], number, exponent)
        checkpoint()  # Sage takes exponentially long to build nested roots.
        return base ** _rebuilt(old[1], exponent, exponent)
    new = [_rebuilt(operand, number, exponent) for operand in old]
    if str(operation) == "piecewise":
        return e
    return operation(*new, hold=True) if "Integral" in type(operation).__name__ else operation(*new)


def _precision(value: Any) -> int:
    return int(value.prec()) if hasattr(value, "prec") else 53


def _meant(value: Any) -> Expression:
    """Return the rational, or Gaussian rational, that a float was most likely typed for."""
    number = ComplexField(_precision(value))(value)
    if any(part.is_NaN() or part.is_infinity() for part in (number.real(), number.imag())):
        raise ValueError(f"the integrand holds {value}, which is not a number")
    real, imaginary = (_shortest_rational(part) if part else QQ(0) for part in (number.real(), number.imag()))
    return SR(real + imaginary * I if imaginary else real)


def _shortest_rational(number: Any) -> Any:
    """Return the shortest decimal that rounds to the float ``number``, unless a fraction takes fewer digits."""
    fraction = number.simplest_rational()
    for digits in range(1, fraction.numerator().ndigits() + fraction.denominator().ndigits() + 1):
        decimal = Fraction(number.str(digits=max(digits, 2)))
        if number.parent()(candidate := QQ((decimal.numerator, decimal.denominator))) == number:
            return candidate
    return fraction
