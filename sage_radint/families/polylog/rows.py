r"""
The rows of the polylogarithms and of the zeta functions, with their series at each singular point and on the cut.

Lerch's sums `\Phi(z, s, a) = \sum z^n/(n + a)^s` are written in them.
"""

from collections.abc import Callable
from typing import Any

from sage.all import (
    QQ,
    SR,
    ZZ,
    Expression,
    I,
    bernoulli,
    binomial,
    dilog,
    euler_gamma,
    factorial,
    gamma,
    harmonic_number,
    hurwitz_zeta,
    log,
    pi,
    polylog,
    psi,
    zeta,
)

from sage_radint.analysis.limits.local import Local, nonpositive_integer, rising
from sage_radint.analysis.limits.series import Series
from sage_radint.control import limits
from sage_radint.control.errors import Undecided
from sage_radint.expressions.balls import Ball
from sage_radint.expressions.functions.row import BranchCondition, Cut, Function, in_argument
from sage_radint.expressions.meijer import MeijerG
from sage_radint.expressions.terms import HALF, ONE, integer, rational, total
from sage_radint.families.polylog.function import polylog_ball

#: The most terms that are added or taken off.
MOST_TERMS = 50


def _derivative(n: Ball, s: Ball) -> Ball:
    if not (n.is_exact() and n.contains_integer() and n.real() >= 0):
        return ~s.parent().zero()
    return s.zetaderiv(n.real().mid().round())


def _riemann_series(local: Local, order: Expression, s: Expression) -> Series | None:
    """Return the first terms at the pole of the derivative of this ``order``."""
    if not nonpositive_integer(-order) or not local.tends_to(s, 1):
        return None
    rest = local.order_of(1) if ZZ(order) else local.sum(euler_gamma, local.order_of(s - 1))
    return local.sum(-factorial(order) / (1 - s) ** (order + 1), rest)


def _pole(*arguments: Expression) -> list[BranchCondition]:
    return [BranchCondition(arguments[-1] - 1, is_pole=True)]


def lerch(z: Expression, s: Expression, a: Expression) -> Expression | None:
    r"""
    Return `\Phi(z, s, a)`, or ``None``. If ``z`` and ``s`` are 1, it is the constant term in ``s``.

    EXAMPLES::

        sage: from sage_radint.families.polylog.rows import lerch
        sage: s = var("s")
        sage: lerch(SR(1), s, SR(2)), lerch(SR(-1), SR(1), SR(1)), lerch(x, SR(3), SR(1))
        (zeta(s) - 1, log(2), polylog(3, x)/x)
    """
    number = rational(a)
    steps = 0 if number is None or abs(number) > MOST_TERMS else number.ceil() - 1
    if steps > 0:
        rest = lerch(z, s, a - steps)
        head = total(z**k * (a - steps + k) ** -s for k in range(steps))
        return None if rest is None else (rest - head) / z**steps
    if integer(z) == 1:
        return _hurwitz(s, a)
    if integer(z) == -1 and number == 1:
        return log(SR(2)) if integer(s) == 1 else (1 - 2 ** (1 - s)) * zeta(s)
    if integer(z) == -1:
        return 2**-s * (_hurwitz(s, a / 2) - _hurwitz(s, ((a + 1) / 2).expand()))
    return polylog(s, z) / z if number == 1 else None


def _hurwitz(s: Expression, a: Expression) -> Expression:
    n = integer(s)
    if n == 1:
        return -psi(a)
    if rational(a) in (1, HALF):
        return (ONE if rational(a) == 1 else 2**s - 1) * zeta(s)
    if n is not None and n > 1:
        return (-1) ** n * psi(n - 1, a) / factorial(n - 1)
    return hurwitz_zeta(s, a)


def _order(n: Expression) -> int:
    if not (n.is_numeric() and n.pyobject() in ZZ):
        raise Undecided("The function polylog is supported only with an integer for its order.")
    limits.NESTING.check(abs(int(n)))
    return int(n)


def _rewritten(n: Expression, u: Expression) -> Expression | None:
    """Return a polylogarithm of order 2 as ``dilog``, and one of order at most 0 as the rational function it is."""
    order = _order(n)
    if order > 0:
        return dilog(u) if order == 2 else None
    t = ZZ["t"].gen()
    value = t / (1 - t)
    for _ in range(-order):
        value = t * value.derivative()
    return SR(value(u))


def _transform(order: Expression, u: Expression) -> list[MeijerG]:
    n = integer(order)
    return [MeijerG.series([1] * (n + 1), [2] * n, u, u)] if n in range(1, 8) else []


_BEYOND_ONE = Cut(None, 1, is_reliable=False)
_MEROMORPHIC: dict[str, Any] = {"is_single_valued": True, "keeps_real": True, "branches": _pole}

ROWS = [
    Function(
        "dilog",
        1,
        lambda z: polylog_ball(2, z),
        in_argument(0, lambda w, z: polylog_ball(1, z) / z),
        slope=lambda u: -log(1 - u) / u,
        cut=_BEYOND_ONE,
        mellin=lambda u: _transform(2, u),
    ),
    Function(
        "polylog",
        2,
        polylog_ball,
        in_argument(1, lambda w, s, z: polylog_ball(s - 1, z) / z),
        slope=lambda n, u: polylog(_order(n) - 1, u) / u,
        rewritten=_rewritten,
        cut=_BEYOND_ONE,
        mellin=_transform,
    ),
    Function("zeta", 1, lambda s: s.zeta(), in_argument(0, lambda w, s: s.zetaderiv(1)), **_MEROMORPHIC),
    Function("zetaderiv", 2, _derivative, in_argument(1, lambda w, n, s: _derivative(n + 1, s)), **_MEROMORPHIC),
    Function(
        "hurwitz_zeta",
        2,
        lambda s, a: s.zeta(a),
        in_argument(1, lambda w, s, a: -s * (s + 1).zeta(a)),
        cut=Cut(0, None, is_reliable=False),
        branches=lambda s, a: [*_pole(s), BranchCondition(a, True)],
    ),
]


def inversion_polynomial(n: int, logarithm: Expression) -> Expression:
    r"""
    Return `\operatorname{Li}_n(z) + (-1)^n \operatorname{Li}_n(1/z)`, from the ``logarithm`` of `-z`.

    It is a Bernoulli polynomial, for every `z` outside `[0, 1]`.

    EXAMPLES::

        sage: from sage_radint.families.polylog.rows import inversion_polynomial
        sage: inversion_polynomial(2, x)
        -1/6*pi^2 - 1/2*x^2
    """
    at_half = {k: (QQ(2) ** (1 - k) - 1) * bernoulli(k) for k in range(0, n + 1, 2)}
    terms = (binomial(n, k) * b * (2 * pi * I) ** k * logarithm ** (n - k) for k, b in at_half.items())
    return -total(terms) / factorial(n)


def _polylog(local: Local, order: Expression, z: Expression) -> Series | None:
    n = rational(SR(order))
    if local.varies(order):
        return None
    if local.tends_to(z, 0):
        return local.power_series(lambda k: SR(k) ** -order if k else 0, z)
    if n is None or n not in ZZ or n < 2:
        return None if order.is_integer() else _of_fractional_order(local, order, z)
    n, c = int(n), local.limit(z)
    if c is not None and local.oracle.is_zero(c - 1):
        return _at_one(local, n, z)
    is_on_cut = c is not None and local.oracle.is_real(c) and local.oracle.sign(c - 1) > 0
    if not is_on_cut and not local.is_large(z):
        return None
    letter = SR.symbol()
    powers = inversion_polynomial(n, letter).coefficients(letter)
    polynomial = (local.product(a, *[local.log(-z)] * int(k)) for a, k in powers)
    return local.sum(local.product(-((-1) ** n), polylog(n, 1 / z)), *polynomial)


def _of_fractional_order(local: Local, s: Expression, z: Expression) -> Series | None:
    r"""Return the series in `\log z` at 1, or Sommerfeld's in `\log(-z)` far out on the negative axis."""
    if local.tends_to(z, 1):
        mu = z.log(hold=True)
        singular = local.product(gamma(1 - s), local.power(mu.mul(SR(-1), hold=True), s - 1))
        return local.sum(singular, local.power_series(lambda k: zeta(s - k) / factorial(k), mu))
    if not local.is_large(z) or not local.is_towards_negative_axis(z):
        return None

    def coefficient(k: int) -> Expression:
        return (QQ(4) ** k - 2) * (-1) ** k * bernoulli(2 * k) * rising(-s, 2 * k) / factorial(2 * k)

    mu = (-z).log(hold=True)
    return local.product(1 / gamma(s + 1), local.power(mu, s), local.power_series(coefficient, (pi / mu) ** 2))


def _at_one(local: Local, n: int, z: Expression) -> Series:
    r"""Return the series in `\mu = \log z`."""

    def coefficient(k: int) -> Expression:
        value = zeta(ZZ(n - k)) if k != n else QQ((-1, 2))  # Sage's zeta(0) is a float.
        return SR(harmonic_number(ZZ(n - 1)) if k == n - 1 else value) / factorial(k)

    mu = z.log(hold=True)
    singular = local.product(-1 / factorial(ZZ(n - 1)), *[mu] * (n - 1), local.log(mu.mul(SR(-1), hold=True)))
    return local.sum(local.power_series(coefficient, mu), singular)


SINGULAR: dict[tuple[str, int], Callable[..., Series | None]] = {
    ("polylog", 2): _polylog,
    ("dilog", 1): lambda local, z: _polylog(local, SR(2), z),
    ("zeta", 1): lambda local, s: _riemann_series(local, SR(0), s),
    ("zetaderiv", 2): _riemann_series,
}
