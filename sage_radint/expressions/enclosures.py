r"""
The numerical value of a symbolic function that is known in ball arithmetic, in whichever field Sage asks for.
"""

from collections.abc import Callable, Sequence
from math import inf
from typing import Any

from sage.all import SR, ComplexBallField, ComplexField, ComplexIntervalField, Expression
from sage.rings import abc
from sage.structure.element import parent as parent_of

from sage_radint.expressions.balls import Ball, is_finite, snap

#: The bits that are added to the precision at first, and the number of times that it is doubled.
GUARD_BITS, DOUBLINGS = 30, 5

#: The most right bits that are sought for intervals. Sage tests an equation at twenty of them, with up to 1,458 bits.
INTERVAL_BITS = 100

BALL_FIELDS = (abc.RealBallField, abc.ComplexBallField)
_INTERVAL_FIELDS = (abc.RealIntervalField, abc.ComplexIntervalField)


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
    if isinstance(z, Expression) and z.is_numeric():
        z = z.pyobject()
    if not isinstance(parent_of(z), BALL_FIELDS + _INTERVAL_FIELDS):
        return inf
    return ComplexBallField(z.parent().precision())(z).accuracy()


def _ball(z: Any, bits: int) -> Ball:
    if isinstance(z, Expression) and z.is_numeric():
        z = z.pyobject()
    field = ComplexBallField(bits)
    if isinstance(z, complex):
        return field(z.real, z.imag)
    try:
        return snap(field(z), bits - GUARD_BITS // 2) if isinstance(z, Expression) else field(z)
    except (TypeError, ValueError):  # Sage has no ball for some of its functions.
        return field(ComplexField(bits)(SR(z).n(bits)))
