r"""
The series of the hypergeometric functions. The Eulerian kernels have their own, whose constants are beta values.

A kernel is `K = F_1(a; b, d; a + 1; u, c u)`, which for `d = 0` is a `{}_2F_1`. Then `u^a K/a` is the integral from 0
to `u` of `s^{a-1} (1 - s)^{-b} (1 - c s)^{-d}`. Near `u = 1` that is a beta value, plus the integral of the series of
its integrand.
"""

from collections.abc import Callable
from dataclasses import dataclass

from sage.all import ZZ, Expression, beta, factorial, hypergeometric, prod, psi

from sage_radint.analysis.intervals import Interval
from sage_radint.analysis.limits.local import Local, nonpositive_integer, rising
from sage_radint.analysis.limits.residues import at_one
from sage_radint.analysis.limits.series import Series
from sage_radint.expressions.terms import ONE, ZERO, operation, total
from sage_radint.families.hypergeometric.appell import appell_f1


@dataclass(frozen=True, eq=False)
class EulerianFunction:
    r"""
    The function `(1 - u)^e F_1(a; b, d; a + 1; u, c u)`, where `e` is ``exponent``.

    EXAMPLES::

        sage: from sage_radint.analysis.constants.oracle import Oracle
        sage: from sage_radint.families.hypergeometric.series import Interval, EulerianFunction
        sage: EulerianFunction.of(hypergeometric([1, 1/2], [4/3], x), Interval(Oracle(x), SR(0), SR(1))).expression
        hypergeometric((1/3, 5/6), (4/3,), x)/(-x + 1)^(1/6)
    """

    a: Expression
    b: Expression
    u: Expression
    d: Expression = ZERO
    c: Expression = ZERO
    exponent: Expression = ZERO

    @staticmethod
    def of(e: Expression, interval: Interval) -> "EulerianFunction | None":
        """Return the function ``e`` as a kernel, if it is one."""
        if operation(e) == "hypergeometric":
            above, below, z = e.operands()
            return _gauss(above.operands(), below.operands(), z)
        if operation(e) != "appell_f1":
            return None
        a, b, d, lower, u, v = e.operands()
        top, bottom = (v / u).numerator_denominator()
        c = top / bottom
        if c.has(interval.oracle.x) and interval.vanishes(c.diff(interval.oracle.x)):
            c = c.subs({interval.oracle.x: interval.probe})
        return EulerianFunction(a, b, u, d, c) if _is_zero(lower - a - 1) and not c.has(interval.oracle.x) else None

    @property
    def is_gauss(self) -> bool:
        """Whether there is no second argument."""
        return self.d.is_trivial_zero()

    @property
    def expression(self) -> Expression:
        """The function as an expression."""
        a, b, u = self.a.expand(), self.b.expand(), self.u
        function = (
            hypergeometric([a, b], [a + 1], u) if self.is_gauss else appell_f1(a, b, self.d, a + 1, u, self.c * u)
        )
        return (1 - u) ** self.exponent.expand() * function

    def swapped(self) -> "EulerianFunction":
        """Return Appell's function with its arguments exchanged."""
        return EulerianFunction(self.a, self.d, self.c * self.u, self.b, 1 / self.c)


def _is_zero(e: Expression) -> bool:
    return e.expand().is_trivial_zero()


def _gauss(above: list[Expression], below: list[Expression], z: Expression) -> EulerianFunction | None:
    if (len(above), len(below)) != (2, 1):
        return None
    (c,) = below
    for a, b in (above, above[::-1]):
        if _is_zero(c - a - 1):
            return EulerianFunction(a, b, z)
    for a, b in (above, above[::-1]):
        if _is_zero(a - 1):  # Euler's transformation.
            return EulerianFunction(c - 1, c - b, z, exponent=c - 1 - b)
    return None


def _kernel_series(local: Local, kernel: EulerianFunction) -> Series | None:
    a, b, u, d, c = kernel.a, kernel.b, kernel.u, kernel.d, kernel.c
    if local.is_large(u) and local.is_towards_negative_axis(-u) and local.oracle.sampled_sign(c) < 0:
        return _kernel_series(local, kernel.swapped())  # Else the constant below is on the wrong side of its cut.
    if local.is_large(u):  # Pfaff's transformation takes infinity to 1.
        series = _at_one(local, a, b + d - a, d, 1 - c, local.power(1 - u, -1), 1 - u, -1)
        return series and local.product(local.power(1 - u, kernel.exponent - a), series)
    if local.tends_to(u, 1):
        series = _at_one(local, a, 1 - b, d, c, local.series(1 - u), 1 - u, 1)
        return series and local.product(local.power(1 - u, kernel.exponent), series)
    if kernel.is_gauss:
        return None
    if local.tends_to(c * u, 1):
        return _kernel_series(local, kernel.swapped())
    large, point, h = local.ring.split(local.series(u))
    if large or not (local.interval.is_real(u) or all(local.oracle.sampled_sign(1 - k * point) > 0 for k in (ONE, c))):
        return None
    x = local.oracle.x
    return local.expansion.taylor(EulerianFunction(a, b, x, d, c).expression, point, h)


def _at_one(
    local: Local, a: Expression, e: Expression, d: Expression, c: Expression, h: Series, base: Expression, sign: int
) -> Series | None:
    """Return `F_1(a; 1 - e, d; a + 1; 1 - h, c (1 - h))`, where the small ``h`` is ``base`` to the power ``sign``."""
    e, is_gauss = e.expand(), d.is_trivial_zero()
    if not is_gauss and (nonpositive_integer(e) or nonpositive_integer(a + e)):
        return None

    def coefficient(k: int) -> Expression:
        """The coefficient of `h^k` in `(1 - h)^{a-1} (1 - c + c h)^{-d}`."""
        if is_gauss:
            return rising(1 - a, k) / factorial(k)
        terms = (rising(1 - a, k - j) * rising(d, j) * (c / (c - 1)) ** j for j in range(k + 1))
        weighted = total(term / (factorial(j) * factorial(k - j)) for j, term in enumerate(terms))
        return weighted * local.values.power(1 - c, -d)

    if nonpositive_integer(e):
        n = -ZZ(e)
        constant = local.product(
            coefficient(n), local.sum(psi(n + 1) - psi(a - n), local.product(-sign, local.log(base)))
        )
    else:
        constant = local.series(beta(a, e) * (ONE if is_gauss else hypergeometric([a, d], [(a + e).expand()], c)))
    integral = local.power_series(lambda k: 0 if _is_zero(k + e) else -coefficient(k) / (k + e), h)
    scale = local.power_series(lambda k: a * rising(a, k) / factorial(k), h)
    return local.product(scale, local.sum(constant, local.product(local.power(base, sign * e), integral)))


def _hypergeometric(local: Local, above: Expression, below: Expression, z: Expression) -> Series | None:
    upper, lower = above.operands(), below.operands()
    if local.varies(above) or local.varies(below):
        return None if local.varies(z) or local.tends_to(z, 1) else _in_parameters(local, upper, lower, z)

    def coefficient(k: int) -> Expression:
        return prod(rising(a, k) for a in upper) / prod(rising(b, k) for b in (*lower, 1))

    degrees = [-ZZ(a) for a in upper if nonpositive_integer(a)]
    if degrees:
        return local.series(total(coefficient(k) * z**k for k in range(min(degrees) + 1)))
    if local.tends_to(z, 0):
        return local.power_series(coefficient, z)
    kernel = _gauss(upper, lower, z)
    if kernel:
        return _kernel_series(local, kernel)
    return at_one(local, upper, lower, z) if len(upper) == len(lower) + 1 and local.tends_to(z, 1) else None


def _in_parameters(local: Local, upper: list[Expression], lower: list[Expression], z: Expression) -> Series | None:
    """Return the first term, once the terms before a parameter passes zero are taken out of the sum."""
    ends = [local.limit(p) for p in (*upper, *lower)]
    if not any(end is not None and nonpositive_integer(end) for end in ends):
        return local.first_term(hypergeometric(upper, lower, z), *upper, *lower)
    rest = hypergeometric([ONE, *(a + 1 for a in upper)], [2 * ONE, *(b + 1 for b in lower)], z)
    return local.series(1 + z * prod(upper) / prod(lower) * rest)


def _appell(local: Local, *operands: Expression) -> Series | None:
    if any(map(local.varies, operands[:4])):
        return None
    kernel = EulerianFunction.of(appell_f1(*operands, hold=True), local.interval)
    return _kernel_series(local, kernel) if kernel else None


SINGULAR: dict[tuple[str, int], Callable[..., Series | None]] = {
    ("hypergeometric", 3): _hypergeometric,
    ("appell_f1", 6): _appell,
}
