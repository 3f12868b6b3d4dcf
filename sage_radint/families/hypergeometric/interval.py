r"""
The integral over an interval from a closed form, with Eulerian kernels whose base point suits the interval.

A kernel is an integral from one singular point of its integrand. Past the next one it lies on its cut, and is not
real. There the integral from that next point, which differs by a constant, takes its place.
"""

from sage.all import Expression

from sage_radint.analysis.intervals import Interval
from sage_radint.analysis.newton_leibniz import NoLimit, rise
from sage_radint.analysis.singularities.partition import BranchCondition, Partition
from sage_radint.control.errors import Undecided
from sage_radint.expressions.terms import ONE, operation, total
from sage_radint.families.hypergeometric.series import EulerianFunction, nonpositive_integer


def special_rise(F: Expression, interval: Interval) -> Expression:
    r"""
    Return the integral of the derivative of the closed form ``F`` over ``interval``.

    EXAMPLES::

        sage: from sage_radint.analysis.constants.oracle import Oracle
        sage: from sage_radint.families.hypergeometric.interval import Interval, special_rise
        sage: special_rise(x*hypergeometric([1/2, 1/4], [5/4], x^4), Interval(Oracle(x), SR(0), SR(1)))
        1/4*beta(1/4, 1/2)
    """
    kernels = _kernels(F, interval)
    try:
        if not kernels:
            return rise(F, interval)
        partition = Partition(interval, F)
        for kernel in kernels:
            for u in (kernel.u,) if kernel.is_gauss else (kernel.u, kernel.c * kernel.u):
                partition.cut(BranchCondition(1 - u, has_cut=True))
        return total(rise(_rebased(F, part), part) for part in partition.intervals)
    except NoLimit as missing:
        raise Undecided(f"Its closed form has no limit at {missing.interval.end(missing.side)}.") from None


def _kernels(e: Expression, interval: Interval) -> list[EulerianFunction]:
    if operation(e) in ("+", "*"):
        return [kernel for operand in e.operands() for kernel in _kernels(operand, interval)]
    kernel = EulerianFunction.of(e, interval)
    return [kernel] if kernel and kernel.u.has(interval.oracle.x) else []


def _rebased(e: Expression, interval: Interval) -> Expression:
    if operation(e) in ("+", "*"):
        return e.operator()(*(_rebased(operand, interval) for operand in e.operands()))
    for kernel in _kernels(e, interval):
        passed = [k for k in ([kernel] if kernel.is_gauss else [kernel, kernel.swapped()]) if _is_past(k, interval)]
        if len(passed) == 2 and interval.is_negative(passed[1].u - passed[0].u):
            passed.reverse()
        if passed and (other := _from_next_point(passed[0])) is not None:
            return other
    return e


def _is_past(kernel: EulerianFunction, interval: Interval) -> bool:
    return interval.is_negative(1 - kernel.u)


def _from_next_point(kernel: EulerianFunction) -> Expression | None:
    """Return what stands for ``kernel`` if the integral starts at 1, or at infinity if there is a pole at 1."""
    a, b, u, d, c, e = kernel.a, kernel.b, kernel.u, kernel.d, kernel.c, kernel.exponent
    top, bottom = (1 - u).numerator_denominator()
    h = top / bottom
    if not nonpositive_integer(1 - b):
        other = EulerianFunction(1 - b, 1 - a, h, d, c / (c - 1))
        scale = ONE if kernel.is_gauss else (1 - c) ** -d
        return a / (b - 1) * scale * u**-a * h ** (1 - b + e).expand() * other.expression
    if kernel.is_gauss and not nonpositive_integer(b - a):
        return a / (a - b) * (-u) ** -b * h**e * EulerianFunction(b - a, b, 1 / u).expression
    return None
