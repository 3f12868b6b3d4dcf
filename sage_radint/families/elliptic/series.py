r"""
The series of the complete elliptic integrals, which are hypergeometric, and the first terms of the incomplete ones.
"""

from collections.abc import Callable
from functools import partial
from typing import Any

from sage.all import Expression, I, elliptic_e, elliptic_f, elliptic_pi, hypergeometric, pi

from sage_radint.analysis.limits.local import Local
from sage_radint.analysis.limits.series import Series
from sage_radint.expressions.terms import HALF


def _complete(a: Any, local: Local, m: Expression) -> Series | None:
    return local.product(pi / 2, hypergeometric([a, HALF], [1], m)) if local.tends_to(m, 1) else None


def _incomplete(function: Any, local: Local, *arguments: Expression) -> Series | None:
    r"""Return the first term, unless the amplitude alone varies and `1 - m \sin^2\phi` stays away from 0."""
    *characteristic, phi, m = arguments
    is_in_amplitude = not any(map(local.varies, (*characteristic, m)))
    if is_in_amplitude and local.is_large(phi):
        quarter = function(*characteristic, pi / 2, m)
        is_periodic = local.interval.is_real(phi) and local.oracle.is_finite(quarter)
        return local.sum(2 * quarter * phi / pi, local.order_of(1)) if is_periodic else None
    if is_in_amplitude and not local.tends_to(m * phi.sin() ** 2, 1):
        return None
    ends = [local.limit(u) for u in arguments]
    is_real = local.interval.is_real
    is_on_axes = all(map(is_real, (*characteristic, m))) and (is_real(phi) or is_real(I * phi))
    if any(end is None for end in ends) or not is_on_axes:
        return None
    value = function(*ends) if is_real(phi) or not is_in_amplitude else _at_branch_point(function, *ends)
    if value.is_infinity() or not local.oracle.is_finite(value):
        return None
    # Where it is finite, the integral changes by the root of the change of its arguments at most.
    gaps = [u - end for u, end in zip(arguments, ends, strict=True) if local.varies(u)]
    return local.sum(value, *(local.order_of(local.power(gap, HALF)) for gap in gaps))


def _at_branch_point(function: Any, *arguments: Expression) -> Expression:
    r"""Return the integral up to an imaginary `\phi` with `m \sin^2\phi = 1`, where Sage would lose half the digits."""
    *characteristic, phi, m = arguments
    complete = function(*(n / m for n in characteristic), pi / 2, 1 / m)
    if function == elliptic_e:
        complete = m * complete + (1 - m) * elliptic_f(pi / 2, 1 / m)
    return phi.sin() * complete


SINGULAR: dict[tuple[str, int], Callable[..., Series | None]] = {
    ("elliptic_kc", 1): partial(_complete, HALF),
    ("elliptic_ec", 1): partial(_complete, -HALF),
    ("elliptic_f", 2): partial(_incomplete, elliptic_f),
    ("elliptic_e", 2): partial(_incomplete, elliptic_e),
    ("elliptic_pi", 3): partial(_incomplete, elliptic_pi),
}
