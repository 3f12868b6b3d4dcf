r"""
The numerical value of a symbolic function that is known in ball arithmetic, in whichever field Sage asks for.
"""

from collections.abc import Callable, Sequence
from typing import Any

from sage.all import SR, ComplexBallField, ComplexField, ComplexIntervalField, Expression
from sage.rings import abc

from sage_radint.expressions.balls import Ball, is_finite, snap

#: The bits that are added to the precision at first, and the number of times that it is doubled.
GUARD_BITS, DOUBLINGS = 30, 5

BALL_FIELDS = (abc.RealBallField, abc.ComplexBallField)


def numerical_value(function: Callable[..., Ball], arguments: Sequence[Any], parent: Any) -> Any:
    r"""
    Return ``function`` of the ``arguments`` in ``parent``, or in its complex numbers if the value is not real.

    Only inexact arguments and the greatest precision limit the right bits. At a singular point the value is NaN.

    EXAMPLES::

        sage: from sage_radint.expressions.enclosures import numerical_value
        sage: [numerical_value(lambda z: z.sqrt(), [z], RealField(20)) for z in (2, -2)]
        [1.4142, 1.4142*I]
    """
    bits = parent.precision() if hasattr(parent, "precision") else 53
    working = bits + GUARD_BITS
    for _ in range(DOUBLINGS):
        value = function(*(_ball(z, working) for z in arguments))
        if is_finite(value) and value.accuracy() >= bits + 2:
            break
        working *= 2
    if isinstance(parent, BALL_FIELDS):
        return parent(value.real()) if value.imag().is_zero() else ComplexBallField(bits)(value)
    if isinstance(parent, (abc.RealIntervalField, abc.ComplexIntervalField)):
        interval = ComplexIntervalField(bits)(value)
        return parent(interval.real()) if value.imag().is_zero() else interval
    field = ComplexField(bits)
    number = field(snap(value, bits).mid()) if is_finite(value) else field(float("nan"))
    if value.contains_zero() and is_finite(value):
        number = field.zero()
    if parent in (float, complex):
        return complex(number) if number.imag() else parent(number.real())
    return number if number.imag() else (parent or field)(number.real())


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
