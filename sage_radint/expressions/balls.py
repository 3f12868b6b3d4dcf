r"""
The elementary functions and their derivatives on complex balls.

All are on their principal branches. On a cut a function takes the value that its logarithmic formula gives, with
`\log(-1) = i\pi`, and its derivative is the one along the cut.
"""

from collections.abc import Callable
from typing import Any

from sage.all import QQ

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
    real, imag = z.real(), z.imag()
    if imag.contains_zero():
        if not imag.is_zero() and abs(imag) << bits < abs(real):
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


def rational_power(z: Ball, exponent: Any) -> Ball:
    r"""
    Return the principal value of ``z`` to a rational ``exponent``.

    EXAMPLES::

        sage: from sage_radint.expressions.balls import rational_power
        sage: rational_power(CBF(-4), 3/2)
        -8.000000000000000*I
    """
    if exponent.denominator() == 2:
        return z.sqrt() ** exponent.numerator()
    return z ** z.parent()(exponent)


def real_root(z: Ball, index: Ball) -> Ball:
    r"""
    Return the root of ``z`` that is real when ``z`` is and ``index`` is odd.

    EXAMPLES::

        sage: from sage_radint.expressions.balls import real_root
        sage: real_root(CBF(-8), CBF(3)).overlaps(CBF(-2))
        True
    """
    if z.real() < 0 and QQ(index.real().mid()) % 2 == 1:
        return -((-z) ** ~index)
    return z**~index


def _sgn(z: Ball) -> Ball:
    sign = real_sign(z)
    return z / abs(z) if sign is None else z.parent()(sign)


def _part(part: Callable[[Ball], Any]) -> Callable[[Ball], Ball]:
    return lambda z: z.parent()(part(z))


def _arccot(z: Ball) -> Ball:
    return z.parent().pi() / 2 if z.is_zero() else (~z).arctan()


def _arccoth(z: Ball) -> Ball:
    return z.parent()(0, 1) * z.parent().pi() / 2 if z.is_zero() else (~z).arctanh()


ENTIRE_OR_MEROMORPHIC: dict[str, tuple[Callable[[Ball], Ball], Callable[[Ball, Ball], Ball]]] = {
    "exp": (lambda z: z.exp(), lambda z, w: w),
    "sin": (lambda z: z.sin(), lambda z, w: z.cos()),
    "cos": (lambda z: z.cos(), lambda z, w: -z.sin()),
    "tan": (lambda z: z.tan(), lambda z, w: z.cos() ** -2),
    "cot": (lambda z: z.cot(), lambda z, w: -(z.sin() ** -2)),
    "sec": (lambda z: z.sec(), lambda z, w: w * z.tan()),
    "csc": (lambda z: z.csc(), lambda z, w: -w * z.cot()),
    "sinh": (lambda z: z.sinh(), lambda z, w: z.cosh()),
    "cosh": (lambda z: z.cosh(), lambda z, w: z.sinh()),
    "tanh": (lambda z: z.tanh(), lambda z, w: z.cosh() ** -2),
    "coth": (lambda z: z.coth(), lambda z, w: -(z.sinh() ** -2)),
    "sech": (lambda z: z.sech(), lambda z, w: -w * z.tanh()),
    "csch": (lambda z: z.csch(), lambda z, w: -w * z.coth()),
}
"""For each function without a cut: its value ``w`` from ``z``, and its derivative from ``z`` and ``w``."""

BRANCHED: dict[str, tuple[Callable[[Ball], Ball], Callable[[Ball, Ball], Ball]]] = {
    "log": (lambda z: z.log(), lambda z, w: ~z),
    "arcsin": (lambda z: z.arcsin(), lambda z, w: (1 - z * z).rsqrt()),
    "arccos": (lambda z: z.arccos(), lambda z, w: -(1 - z * z).rsqrt()),
    "arctan": (lambda z: z.arctan(), lambda z, w: ~(1 + z * z)),
    "arccot": (_arccot, lambda z, w: -~(1 + z * z)),
    "arcsec": (lambda z: (~z).arccos(), lambda z, w: (1 - z**-2).rsqrt() * z**-2),
    "arccsc": (lambda z: (~z).arcsin(), lambda z, w: -(1 - z**-2).rsqrt() * z**-2),
    "arcsinh": (lambda z: z.arcsinh(), lambda z, w: (1 + z * z).rsqrt()),
    "arccosh": (lambda z: z.arccosh(), lambda z, w: (z - 1).rsqrt() * (z + 1).rsqrt()),
    "arctanh": (lambda z: z.arctanh(), lambda z, w: ~(1 - z * z)),
    "arccoth": (_arccoth, lambda z, w: ~(1 - z * z)),
    "arcsech": (lambda z: (~z).arccosh(), lambda z, w: -(~z - 1).rsqrt() * (~z + 1).rsqrt() * z**-2),
    "arccsch": (lambda z: (~z).arcsinh(), lambda z, w: -(1 + z**-2).rsqrt() * z**-2),
}
"""The same for each function with a cut."""

REAL_ONLY: dict[str, tuple[Callable[[Ball], Ball], Callable[[Ball, Ball, Ball], Ball]]] = {
    "abs": (_part(abs), lambda z, w, dz: w * (dz / z).real()),
    "sgn": (_sgn, lambda z, w, dz: w * z.parent()(0, (dz / z).imag())),
    "floor": (_part(lambda z: z.real().floor()), lambda z, w, dz: z.parent().zero()),
    "ceil": (_part(lambda z: z.real().ceil()), lambda z, w, dz: z.parent().zero()),
    "real_part": (_part(lambda z: z.real()), lambda z, w, dz: z.parent()(dz.real())),
    "imag_part": (_part(lambda z: z.imag()), lambda z, w, dz: z.parent()(dz.imag())),
    "conjugate": (lambda z: z.conjugate(), lambda z, w, dz: dz.conjugate()),
}
"""For each function that is not analytic: its value, and its derivative in a real variable, given that of ``z``."""
