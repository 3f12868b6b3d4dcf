r"""
The passage between balls and Sage's ``n``, for a function that has a value in only one of them.
"""

from collections.abc import Callable, Sequence
from functools import cache
from math import inf
from typing import Any

from mpmath.libmp import NoConvergence
from sage.all import SR, ComplexBallField, ComplexField, ComplexIntervalField, Expression, RealField
from sage.rings import abc
from sage.structure.element import parent as parent_of
from sage.symbolic.function import BuiltinFunction

from sage_radint.expressions.balls import Ball, is_finite, snap
from sage_radint.expressions.functions import TABLE, register, row_of
from sage_radint.expressions.functions.row import Function
from sage_radint.expressions.terms import operation, subexpressions, with_operands

#: The bits that are added to the precision at first, and the number of times that it is doubled.
GUARD_BITS, DOUBLINGS = 30, 5

#: The most right bits that are sought for intervals. Sage tests an equation at twenty of them, with up to 1,458 bits.
INTERVAL_BITS = 100

BALL_FIELDS = (abc.RealBallField, abc.ComplexBallField)
_INTERVAL_FIELDS = (abc.RealIntervalField, abc.ComplexIntervalField)
#: The bits of Sage's value that are not trusted, and the highest precision that it is asked for.
LOST_BITS, MOST_BITS = 10, 2000
_PREFIX = "radint_estimate_"
#: What is no function of its operands at one point, or is rewritten elsewhere.
_EXEMPT = ("", "root_sum", "complex_root_of", "integrate", "dirac_delta", "cases", "piecewise", "frac")
_FAILURES = (ArithmeticError, AttributeError, NoConvergence, RuntimeError, TypeError, ValueError)


def numerical_value(function: Callable[..., Ball], arguments: Sequence[Any], parent: Any) -> Any:
    r"""
    Return ``function`` of the ``arguments`` in ``parent``, or in its complex numbers if the value is not real.

    Only the greatest precision and the width of an interval or a ball limit the right bits. At a singular point the
    value is NaN.

    EXAMPLES::

        sage: from sage_radint.expressions.enclosures import numerical_value
        sage: [numerical_value(lambda z: z.sqrt(), [z], RealField(20)) for z in (2, -2)]
        [1.4142, 1.4142*I]
    """
    arguments = [z.pyobject() if isinstance(z, Expression) and z.is_numeric() else z for z in arguments]
    bits = parent.precision() if hasattr(parent, "precision") else 53
    working = bits + GUARD_BITS
    widest = min(map(_accuracy, arguments))
    if isinstance(parent, _INTERVAL_FIELDS) and widest < inf:
        working, widest = min(working, INTERVAL_BITS + GUARD_BITS), min(widest, INTERVAL_BITS)
    for _ in range(DOUBLINGS):
        value = function(*(_ball(z, working) for z in arguments))
        if is_finite(value) and value.accuracy() >= bits + 2:
            break
        if working >= widest + GUARD_BITS:  # The width is that of the arguments, which no precision takes away.
            break
        working *= 2
    if isinstance(parent, BALL_FIELDS):
        return parent(value.real()) if value.imag().is_zero() else ComplexBallField(bits)(value)
    if isinstance(parent, _INTERVAL_FIELDS):
        interval = ComplexIntervalField(bits)(value)
        return parent(interval.real()) if value.imag().is_zero() else interval
    field = ComplexField(bits)
    number = field(snap(value, bits).mid()) if is_finite(value) else field(float("nan"))
    if value.contains_zero() and is_finite(value):
        number = field.zero()
    if parent in (float, complex):
        return complex(number) if number.imag() else parent(number.real())
    return number if number.imag() else (parent or field)(number.real())


def _accuracy(z: Any) -> float:
    """Return the right bits of an interval or a ball. Any other number is exact."""
    if not isinstance(parent_of(z), BALL_FIELDS + _INTERVAL_FIELDS):
        return inf
    return ComplexBallField(z.parent().precision())(z).accuracy()


def _ball(z: Any, bits: int) -> Ball:
    field = ComplexBallField(bits)
    if isinstance(z, complex):
        return field(z.real, z.imag)
    try:
        return snap(field(z), bits - GUARD_BITS // 2) if isinstance(z, Expression) else field(z)
    except (TypeError, ValueError):  # Sage has no ball for some of its functions.
        return field(ComplexField(bits)(SR(z).n(bits)))


def estimate(function: Callable[..., Any], arguments: Sequence[Ball]) -> Ball:
    r"""
    Return a ball around the values of ``function`` at the centres and the edges of the narrow balls ``arguments``.

    It is unbounded if they are wide, or if Sage has no value.

    EXAMPLES::

        sage: from sage_radint.expressions.enclosures import estimate
        sage: estimate(legendre_P, [CBF(1/3), CBF(1/2)]).mid().n(30), estimate(gamma, [CBF(0)])
        (0.87604416, [+/- inf])
    """
    field = arguments[0].parent()
    bits, values = min(field.precision(), MOST_BITS), []
    if not all(is_finite(z) and (z.is_exact() or z.accuracy() > 2 * LOST_BITS) for z in arguments):
        return ~field.zero()
    for side in (0, 1):
        points = [(z.squash() + side * abs(z - z.squash()).above_abs()).mid() for z in arguments]
        numbers = [ComplexField(bits)(z) if z.imag() else RealField(bits)(z.real()) for z in points]
        try:
            values.append(field(ComplexField(bits)(SR(function(*numbers)).n(bits))))
        except _FAILURES:
            return ~field.zero()
    error = 2 * abs(values[1] - values[0]) + (abs(values[0]) >> (bits - LOST_BITS))
    return field(values[0].real().add_error(error)) if values[0].imag().is_zero() else values[0].add_error(error)


def with_estimates(e: Expression) -> Expression:
    r"""
    Return ``e`` with a twin for each function without a row. A twin's row has estimates, and no singular points.

    EXAMPLES::

        sage: from sage_radint.expressions.enclosures import with_estimates
        sage: from sage_radint.expressions.formula import Formula
        sage: Formula(None, with_estimates(jacobi_sn(x, 1/2))).value({"x": 1}, 128).mid().n(30)
        0.80300182
    """
    function, old = e.operator(), e.operands()
    if function is tuple or operation(e) in _EXEMPT:
        return e
    new = [with_estimates(operand) for operand in old]
    module = type(function).__module__
    has_values = module.startswith("sage.functions") or (module.endswith("factory") and hasattr(function, "_evalf_"))
    return _twin(function, len(old))(*new) if has_values and not row_of(e) else with_operands(e, old, new)


@cache
def _twin(function: Any, arity: int) -> BuiltinFunction:
    twin = BuiltinFunction(f"{_PREFIX}{len(TABLE)}", nargs=arity)
    register([Function(twin.name(), arity, lambda *z: estimate(function, z), lambda w, *_: ~w.parent().zero())], {})
    return twin


def has_estimates(e: Expression) -> bool:
    r"""
    Return whether ``e`` holds a twin, so that nothing can be proved about it.

    EXAMPLES::

        sage: from sage_radint.expressions.enclosures import has_estimates, with_estimates
        sage: [has_estimates(with_estimates(f)) for f in (jacobi_sn(x, 1/2), erf(x))]
        [True, False]
    """
    return any(operation(part).startswith(_PREFIX) for part in subexpressions(e))
