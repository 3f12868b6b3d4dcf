r"""
The rows of Legendre's elliptic integrals, with the parameter `m = k^2` as in Sage, and the first terms of their series.
"""

from collections.abc import Callable
from functools import partial
from typing import Any

from sage.all import (
    Expression,
    I,
    binomial,
    elliptic_e,
    elliptic_ec,
    elliptic_f,
    elliptic_kc,
    elliptic_pi,
    hypergeometric,
    pi,
)

from sage_radint.analysis.limits.local import Local
from sage_radint.analysis.limits.series import Series
from sage_radint.expressions.balls import Ball, snap
from sage_radint.expressions.functions.row import BranchCondition, Cut, Function, System, in_argument
from sage_radint.expressions.meijer import MeijerG
from sage_radint.expressions.terms import HALF


def _delta(phi: Ball, m: Ball) -> Ball:
    r"""Return the principal root of `1 - m \sin^2\phi`."""
    return snap(1 - m * phi.sin() ** 2, phi.parent().precision() // 2).sqrt()


def _third_kind_slope(value: Ball, n: Ball, phi: Ball, m: Ball) -> Ball:
    return ~((1 - n * phi.sin() ** 2) * _delta(phi, m))


def _branches(phi: Expression, *parameters: Expression) -> list[BranchCondition]:
    r"""Return where `1 - m \sin^2\phi`, for each parameter `m`, is on the cut at the amplitude or at a quarter turn."""
    found = []
    for m in parameters:
        found.append(BranchCondition(1 - m, True, is_continuous=True))
        found.append(BranchCondition(1 - m * phi.sin() ** 2, True, phi, is_continuous=True, unless_positive=1 - m))
    return found


def _in_amplitude(function: Any, slope: Callable[..., Expression]) -> Callable[..., System]:
    r"""Return the system of an incomplete integral, from its ``slope`` in `\Delta^2`, `\sin^2\phi` and `n`."""

    def system(*arguments: Expression) -> System:
        *n, phi, m = arguments
        square = phi.sin() ** 2
        return System(phi, [(function(*arguments, hold=True), slope(1 - m * square, square, *n))])

    return system


def _complete_system(m: Expression) -> System:
    first, second = elliptic_kc(m, hold=True), elliptic_ec(m, hold=True)
    return System(m, [(first, (second / (1 - m) - first) / (2 * m)), (second, (second - first) / (2 * m))])


ROWS = [
    Function(
        "elliptic_f",
        2,
        lambda phi, m: phi.elliptic_f(m),
        in_argument(0, lambda value, phi, m: ~_delta(phi, m)),
        branches=_branches,
        system=_in_amplitude(elliptic_f, lambda q, square: q**-HALF),
        has_free_value=True,
    ),
    Function(
        "elliptic_e",
        2,
        lambda phi, m: phi.elliptic_e_inc(m),
        in_argument(0, lambda value, phi, m: _delta(phi, m)),
        branches=_branches,
        system=_in_amplitude(elliptic_e, lambda q, square: q**HALF),
        has_free_value=True,
    ),
    Function(
        "elliptic_pi",
        3,
        lambda n, phi, m: n.elliptic_pi_inc(phi, m),
        in_argument(1, _third_kind_slope),
        branches=lambda n, phi, m: _branches(phi, n, m),
        system=_in_amplitude(elliptic_pi, lambda q, square, n: q**-HALF / (1 - n * square)),
        has_free_value=True,
    ),
    Function(
        "elliptic_kc",
        1,
        lambda m: m.elliptic_k(),
        in_argument(0, lambda value, m: (m.elliptic_e() / (1 - m) - value) / (2 * m)),
        cut=Cut(None, 1, is_reliable=True),
        system=_complete_system,
        mellin=lambda m: [MeijerG.series([HALF, HALF], [1], m, pi / 2)],
    ),
    Function(
        "elliptic_ec",
        1,
        lambda m: m.elliptic_e(),
        in_argument(0, lambda value, m: (value - m.elliptic_k()) / (2 * m)),
        cut=Cut(None, 1, is_reliable=True),
        system=_complete_system,
        mellin=lambda m: [MeijerG.series([-HALF, HALF], [1], m, pi / 2)],
    ),
]


def _complete(a: Any, local: Local, m: Expression) -> Series | None:
    return local.product(pi / 2, hypergeometric([a, HALF], [1], m)) if local.tends_to(m, 1) else None


def _incomplete(function: Any, local: Local, *arguments: Expression) -> Series | None:
    r"""Return the series where `m` is small, or its first term at a singular point. Taylor's serves elsewhere."""
    *characteristic, phi, m = arguments
    is_in_amplitude = not any(map(local.varies, (*characteristic, m)))
    if local.varies(m) and local.tends_to(m, 0) and local.interval.is_real(phi) and local.limit(phi) is not None:
        return _in_powers_of_m(function, local, *arguments)
    if characteristic and not is_in_amplitude and (series := _in_characteristic(local, *arguments)) is not None:
        return series
    if not is_in_amplitude and _is_regular(local, *arguments):
        return None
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


def _is_regular(local: Local, *arguments: Expression) -> bool:
    ends: list[Any] = [local.limit(u) for u in arguments]
    *characteristic, _, m = ends
    if any(end is None or not local.oracle.is_real(end) for end in ends):
        return False
    return all(local.oracle.sampled_sign(1 - c) > 0 and not local.oracle.is_zero(c) for c in (*characteristic, m))


def _in_powers_of_m(function: Any, local: Local, *arguments: Expression) -> Series | None:
    r"""Expand the root of `1 - m \sin^2\phi`, and integrate each power of the sine by its recurrence."""
    *characteristic, phi, m = arguments
    plain, exponent, terms = phi, HALF if function == elliptic_e else -HALF, []
    integral = phi
    for n in characteristic:
        if (end := local.limit(n)) is None or local.oracle.sign(1 - end) < 1:
            return None
        root, sine, cosine = (1 - n).sqrt(), phi.sin(), phi.cos()
        integral = (phi + ((root - 1) * sine * cosine / (cosine**2 + root * sine**2)).arctan()) / root
    for k in range(local.ring.length):
        terms.append(local.product(binomial(exponent, k), (-m) ** k, integral))
        following = ((2 * k + 1) * plain - phi.sin() ** (2 * k + 1) * phi.cos()) / (2 * k + 2)
        integral, plain = (integral - plain) / characteristic[0] if characteristic else following, following
    return local.sum(*terms, local.order_of(m**local.ring.length))


def _in_characteristic(local: Local, n: Expression, phi: Expression, m: Expression) -> Series | None:
    r"""Return the series of `\Pi` in a small `n`, to which a complete one is brought from 1, `m` and `-\infty`."""
    is_complete, end = (phi - pi / 2).is_trivial_zero(), local.limit(m)
    if end is None or not all(map(local.interval.is_real, (n, phi, m))) or local.oracle.sign(1 - end) < 1:
        return None
    first, second = (function(phi, m) for function in (elliptic_f, elliptic_e))
    if local.tends_to(n, 0) and local.limit(phi) is not None:
        moments = [first, (first - second) / m]  # The integrals of the powers of the squared sine, over the root.
        for k in range(1, local.ring.length):
            rest = phi.sin() ** (2 * k - 1) * phi.cos() * (1 - m * phi.sin() ** 2).sqrt()
            moments.append((2 * k * (1 + m) * moments[k] - (2 * k - 1) * moments[k - 1] + rest) / ((2 * k + 1) * m))
        terms = (local.product(n**k, moment.expand()) for k, moment in enumerate(moments))
        return local.sum(*terms, local.order_of(n ** len(moments)))
    if is_complete and local.is_large(n) and local.is_towards_negative_axis(n):
        root = local.power((1 - n) * (1 - m / n), -HALF)
        return local.sum(first - elliptic_pi(m / n, phi, m), local.product(pi / 2, root))
    if is_complete and (local.tends_to(n - m, 0) or (local.tends_to(n, 1) and local.expansion.sign(1 - n) > 0)):
        other = (m - n) / (1 - n)
        return local.series((m * first - (m - other) * elliptic_pi(other, phi, m)) / (m - n))
    return None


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
