r"""
Floats in an integrand: they are read as the simplest rationals, and coefficients are given back as floats.
"""

import operator
from typing import Any

from sage.all import QQ, SR, ZZ, Expression, I
from sage.symbolic.operators import add_vararg, mul_vararg

from sage_radint.control import limits
from sage_radint.control.clock import checkpoint
from sage_radint.expressions.formula import FLOATS, FUNCTIONS
from sage_radint.expressions.numerics import check_equal


class Floats:
    r"""
    The expression ``f`` as an ``exact`` one, with the way back.

    ``precision`` is the least precision of its floats that are not exponents, or ``None`` if there are none.
    ``exact`` is ``f`` itself if that has no float at all.

    EXAMPLES::

        sage: from sage_radint.expressions.floats import Floats
        sage: floats = Floats(2.4*x^0.5); floats.exact, floats.precision
        (12/5*sqrt(x), 53)
        sage: Floats(x^0.5).precision is None
        True
    """

    def __init__(self, f: Expression) -> None:
        self.precision: int | None = None
        self._radicands: dict[str, tuple[Expression, Expression]] = {}
        self.typed, self.exact = f, self._exact(f, 0, 0)

    def is_faithful(self, x: Expression) -> bool:
        r"""
        Return whether the exact expression has the values of the typed one, since Sage may rewrite it across branches.

        EXAMPLES::

            sage: from sage_radint.expressions.floats import Floats
            sage: Floats(0.1*sqrt(x)).is_faithful(x)
            True
        """
        return self.exact is self.typed or check_equal(self.typed, self.exact, x) is not False

    def _exact(self, e: Expression, depth: int, nesting: int) -> Expression:
        operation = e.operator()
        if operation is None:
            value = e.pyobject() if e.is_numeric() else None
            if not isinstance(value, FLOATS):
                # Sage sometimes wraps a whole expression as a number.
                return self._exact(value, depth + 1, nesting) if isinstance(value, type(e)) else e
            self.precision = min(_precision(value), self.precision or _precision(value))
            return _simplest(value)
        if operation is tuple:
            return e
        checkpoint()
        limits.DEPTH.check(depth)
        old = e.operands()
        if operation is operator.pow and old[1].is_numeric():
            exponent = Floats(old[1]).exact
            new = [self._exact(old[0], depth + 1, nesting + (not exponent.is_integer())), exponent]
            if new[0] is not old[0] or exponent is not old[1]:
                limits.DEGREE.check(abs(exponent.pyobject()))
            if new[0] is not old[0] and not exponent.is_integer():
                self._note(new[0], old[0])
        else:
            nesting += operation is not add_vararg and operation is not mul_vararg
            limits.NESTING.check(nesting)
            new = [self._exact(operand, depth + 1, nesting) for operand in old]
        if all(a is b for a, b in zip(old, new, strict=True)):
            return e
        is_integral = "Integral" in type(operation).__name__
        return operation(*new, hold=True) if is_integral else operation(*new)

    def _note(self, exact: Expression, typed: Expression) -> None:
        """Remember a radicand as it was typed, under the form that Sage gives it once its content is taken out."""
        root = exact ** QQ((1, 2))
        factors = [
            factor for factor in (root.operands() if root.operator() is mul_vararg else [root]) if factor.variables()
        ]
        if len(factors) == 1 and factors[0].operator() is operator.pow and exact.operator() is add_vararg:
            self._radicands[str(factors[0].operands()[0])] = typed, (root / factors[0]) ** 2

    def restore(self, e: Expression, outer: bool = True) -> Expression:
        r"""
        Return ``e`` with floats for its coefficients, if there were any. Integers under a root or a function stay.

        EXAMPLES::

            sage: from sage_radint.expressions.floats import Floats
            sage: floats = Floats(sqrt(x + RealField(20)(0.25))); floats.exact
            1/2*sqrt(4*x + 1)
            sage: floats.restore(floats.exact/3 + log(x + 1))
            0.33333*sqrt(x + 0.25000) + log(x + 1)
        """
        operation: Any = e.operator()
        if self.precision is None or e.is_trivial_zero():
            return e
        if not e.variables():
            is_kept = not outer and e.is_numeric() and e.pyobject() in ZZ
            return e if is_kept else _numerical(e, self.precision)
        name = operation.name() if hasattr(operation, "name") else ""
        is_elementary = name in FUNCTIONS or operation in (add_vararg, mul_vararg, operator.pow)
        if not is_elementary:
            return e
        first, *others = operands = e.operands()
        if operation is add_vararg or operation is mul_vararg:
            return operation(*(self.restore(operand, outer) for operand in operands))
        if operation is operator.pow and not others[0].is_integer() and str(first) in self._radicands:
            typed, content = self._radicands[str(first)]
            return typed ** others[0] * self.restore(content ** -others[0])
        if operation is operator.pow or name == "real_nth_root":
            return operation(self.restore(first, False), *others)
        return operation(*(self.restore(operand, False) for operand in operands))


def _numerical(e: Expression, precision: int) -> Expression:
    try:
        return SR(e.n(precision))
    except TypeError:  # An abstract function has no value.
        return e


def _precision(value: Any) -> int:
    return int(value.prec()) if hasattr(value, "prec") else 53


def _simplest(value: Any) -> Expression:
    """Return the simplest rational, or Gaussian rational, that rounds to a float."""
    number = SR(value).n(_precision(value))
    parts = [part for part in (number.real(), number.imag()) if part != 0]
    if any(part.is_NaN() or part.is_infinity() for part in parts):
        raise ValueError(f"the integrand holds {value}, which is not a number")
    real, imaginary = (part.simplest_rational() if part else QQ(0) for part in (number.real(), number.imag()))
    return SR(real + imaginary * I if imaginary else real)
