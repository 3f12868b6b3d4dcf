r"""
Complex balls: rounding noise near an axis, and signs.
"""

from typing import Any

Ball = Any
"""An element of Sage's ``ComplexBallField``, which has no type annotations."""


def snap(z: Ball, bits: int) -> Ball:
    r"""
    Move ``z`` onto an axis if it meets the axis and is within a relative `2^{-bits}` of it.

    Otherwise rounding noise would straddle a cut on which the exact value lies.

    EXAMPLES::

        sage: from sage_radint.expressions.balls import snap
        sage: z = CBF(-2)^(1/3) * CBF(-2)^(2/3)
        sage: z.imag().is_zero(), snap(z, 30).imag().is_zero()
        (False, True)
    """
    imag = z.imag()
    if imag.is_zero():
        return z
    real = z.real()
    if imag.contains_zero():
        if abs(imag) << bits < abs(real):
            return z.parent()(real)
    elif real.contains_zero() and not real.is_zero() and abs(real) << bits < abs(imag):
        return z.parent()(0, imag)
    return z


def is_finite(z: Ball) -> bool:
    r"""
    Return whether the ball ``z`` is bounded.

    EXAMPLES::

        sage: from sage_radint.expressions.balls import is_finite
        sage: is_finite(CBF(1)), is_finite(CBF(0).log())
        (True, False)
    """
    return bool(z.real().is_finite() and z.imag().is_finite())


def real_sign(z: Ball) -> int | None:
    r"""
    Return the sign of ``z``, or ``None`` unless it is certainly real and has one sign.

    EXAMPLES::

        sage: from sage_radint.expressions.balls import real_sign
        sage: [real_sign(CBF(z)) for z in (-pi, 0, I)]
        [-1, 0, None]
    """
    if not z.imag().is_zero():
        return None
    real = z.real()
    return 1 if real > 0 else -1 if real < 0 else 0 if real.is_zero() else None
