r"""
The few operations on series from which the local expansions of special functions are put together.
"""

from collections.abc import Callable
from functools import reduce
from typing import Any, TypeAlias

from sage.all import SR, Expression, exp, gamma, log

from sage_radint.analysis.limits.series import Series
from sage_radint.control.errors import Undecided
from sage_radint.expressions.terms import nonpositive_integer

#: An :class:`~sage_radint.analysis.limits.expansion.Expansion`. It hands itself in, and is not imported from here.
Expansion: TypeAlias = Any


class Local:
    r"""
    The series of one ``expansion``. Powers and logarithms are held, so that Sage moves none across its cut.

    EXAMPLES::

        sage: from sage_radint.analysis.constants.oracle import Oracle
        sage: from sage_radint.analysis.limits.expansion import Expansion, Interval
        sage: from sage_radint.analysis.limits.local import Local
        sage: local = Local(Expansion(Interval(Oracle(x), SR(0), SR(1)), -1, 3))
        sage: local.tends_to(cos(x), 1), local.is_large(1/x)
        (True, True)
        sage: [c for _, c in local.product(2, local.power(-x, 1/2), local.power_series(factorial, x)).terms]
        [2*I, 2*I, 4*I]
    """

    def __init__(self, expansion: Expansion) -> None:
        self.expansion, self.ring, self.oracle = expansion, expansion.ring, expansion.oracle
        self.interval, self.values = expansion.interval, expansion.values

    def varies(self, u: Expression) -> bool:
        """Return whether ``u``, which may be a tuple, holds the variable."""
        return any(map(self.varies, u.operands())) if u.operator() is tuple else u.has(self.oracle.x)

    def limit(self, u: Expression) -> Expression | None:
        """Return the finite limit of ``u``, or ``None``."""
        return self.ring.limit(self.series(u))

    def tends_to(self, u: Expression, c: int) -> bool:
        """Return whether ``u`` has the limit ``c``."""
        return (value := self.limit(u)) is not None and self.oracle.is_zero(value - c)

    def is_large(self, u: Expression) -> bool:
        """Return whether ``u`` tends to infinity."""
        return self.ring.is_large(self.series(u))

    def is_towards_negative_axis(self, u: Expression) -> bool:
        """Return whether the leading term of ``u`` is negative."""
        monomial, c, _ = self.ring.leading(self.series(u))
        if monomial.phase:
            raise Undecided("A function winds round a branch point for ever.")
        return self.oracle.is_real(c) and self.oracle.sign(c) < 0

    def side(self, u: Expression) -> int:
        """Return -1 if ``u`` is negative, and 1 if its leading term is in the right half-plane. Others are refused."""
        if self.is_towards_negative_axis(u) and self.interval.is_real(u):
            return -1
        if self.expansion.sign(u) < 1:
            raise Undecided("No asymptotic series is known in this direction.")
        return 1

    def order_of(self, part: Any) -> Series:
        """Return the series of a function of which it is known only that ``part`` bounds it."""
        return Series((), self.series(part).bound())

    def first_term(self, e: Expression, *arguments: Expression) -> Series | None:
        """Return the limit of ``e``, which is analytic in the only ``arguments`` that vary, if they are regular."""
        ends, side = [self.limit(u) for u in arguments], self.expansion.side
        if any(self.interval.may_be_singular(u, side) for u in arguments):
            return None
        value = self.values.of(e, {self.oracle.x: self.interval.end(side)})
        return self.sum(value, *(self.order_of(u - end) for u, end in zip(arguments, ends, strict=True)))

    def series(self, part: Any) -> Series:
        """Return a series as it is, and that of an expression."""
        return part if isinstance(part, Series) else self.expansion.of(SR(part))

    def sum(self, *parts: Any) -> Series:
        """Return the sum of some series and expressions."""
        return self.ring.add(*map(self.series, parts))

    def product(self, *parts: Any) -> Series:
        """Return the product of some series and expressions."""
        return reduce(self.ring.multiply, map(self.series, parts))

    def power(self, u: Expression, exponent: Any) -> Series:
        """Return the principal power of ``u``."""
        exponent = SR(exponent).expand()
        return self.series(1 if exponent.is_trivial_zero() else u.power(exponent, hold=True))

    def exp(self, u: Expression) -> Series:
        """Return the exponential of ``u``."""
        return self.series(exp(u, hold=True))

    def log(self, u: Expression) -> Series:
        """Return the principal logarithm of ``u``."""
        return self.series(log(u, hold=True))

    def power_series(self, coefficient: Callable[[int], Any], h: Any) -> Series:
        """Return the convergent or asymptotic sum of ``coefficient(k) * h^k``, where ``h`` tends to zero."""
        return self.ring.compose(lambda k: SR(coefficient(k)), self.ring.split(self.series(h))[2])


def rising(a: Any, k: int) -> Expression:
    r"""
    Return `\Gamma(a + k)/\Gamma(a)` as a product, for an integer ``k`` of either sign.

    EXAMPLES::

        sage: from sage_radint.analysis.limits.local import rising
        sage: rising(x, 2), rising(x, -1)
        ((x + 1)*x, 1/(x - 1))
    """
    return SR(1).mul(*(SR(a + j) for j in range(k)), *(1 / SR(a + j) for j in range(k, 0)))


def reciprocal_gamma(p: Expression, k: int) -> Expression:
    r"""
    Return `1/\Gamma(p + k)`, in `\Gamma(p)` unless that is infinite.

    EXAMPLES::

        sage: from sage_radint.analysis.limits.local import reciprocal_gamma
        sage: reciprocal_gamma(x, 1), reciprocal_gamma(SR(-1), 1)
        (1/(x*gamma(x)), 0)
    """
    if nonpositive_integer(p + k):
        return SR(0)
    return 1 / gamma(p + k) if nonpositive_integer(p) else 1 / (gamma(p) * rising(p, k))
