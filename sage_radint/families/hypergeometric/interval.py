r"""
Euler's integrals on an interval: as a beta value, or else with base points that suit it.

A kernel is an integral from one singular point of its integrand. Past the next one it lies on its cut, and is not
real. There the integral from that next point, which differs by a constant, takes its place.
"""

from collections.abc import Iterator

from sage.all import Expression

from sage_radint.analysis.intervals import Interval
from sage_radint.analysis.limits.expansion import limit
from sage_radint.analysis.singularities.partition import Partition
from sage_radint.expressions.terms import ONE, cancelled, operation
from sage_radint.families.hypergeometric.algebra.kernels import EulerIntegral
from sage_radint.families.hypergeometric.search import as_it_stands
from sage_radint.families.hypergeometric.series import EulerianFunction, nonpositive_integer
from sage_radint.families.protocol import Choice
from sage_radint.fields.factored import Factored
from sage_radint.fields.univariate import compose
from sage_radint.symbolic.reduced import ReducedIntegral


def beta_choices(reduced: ReducedIntegral, interval: Interval) -> Iterator[Choice]:
    r"""
    Yield the integral in Gauss's function if it is one beta value: if ``interval`` ends at singular points of it.

    EXAMPLES::

        sage: from sage_radint.analysis.constants.oracle import Oracle
        sage: from sage_radint.families.hypergeometric.interval import Interval, beta_choices
        sage: from sage_radint.symbolic.integration import integrate_expression
        sage: reduced = integrate_expression(1/sqrt(1 - x^4), x).reduced
        sage: [len(list(beta_choices(reduced, Interval(Oracle(x), SR(0), SR(b))))) for b in (1, 1/2)]
        [1, 0]
    """
    if all(left.curve is None for left in reduced.integral.remainders):
        return  # Only on a curve is there another form than the antiderivative.
    integral = reduced.once(as_it_stands, False)
    if integral is None or not integral.is_elementary:
        return
    kernels = [kernel for part in integral.parts for kernel in part.primitive.kernels]
    if len(kernels) == 1 and isinstance(kernels[0], EulerIntegral) and _is_complete(kernels[0], reduced, interval):
        yield Choice(integral)


def _is_complete(kernel: EulerIntegral, reduced: ReducedIntegral, interval: Interval) -> bool:
    """Return whether the variable of ``kernel`` tends to one of its singular points at each end of ``interval``."""
    tower, product = kernel.integrand.tower, kernel.form.product
    spelling = reduced.writer.spelling(tower)
    primes = [compose(Factored(p), product.g, kernel.form.variable) for p in product.points]
    functions = [spelling(tower(p)) for p in primes if p.involves(product.g)]

    def is_singular(side: int) -> bool:
        values = (limit(function, interval, side) for function in functions)
        return any(product.infinity in product.points if c is None else interval.oracle.is_zero(c) for c in values)

    return is_singular(-1) and is_singular(1)


def continued(F: Expression, interval: Interval) -> list[tuple[Expression, Interval]]:
    r"""
    Cut ``interval`` where a kernel in ``F`` meets its cut, and return each part with the form of ``F`` that suits it.

    EXAMPLES::

        sage: from sage_radint.analysis.constants.oracle import Oracle
        sage: from sage_radint.families.hypergeometric.interval import Interval, continued
        sage: F = x*hypergeometric([1/3, 1/4], [5/4], x^4)
        sage: [G.is_trivially_equal(F) for G, _ in continued(F, Interval(Oracle(x), SR(0), SR(2)))]
        [True, False]
    """
    if not _kernels(F, interval):
        return [(F, interval)]
    return [(_rebased(F, part), part) for part in Partition(interval, F).intervals]


def _kernels(e: Expression, interval: Interval) -> list[EulerianFunction]:
    if operation(e) in ("+", "*"):
        return [kernel for operand in e.operands() for kernel in _kernels(operand, interval)]
    kernel = EulerianFunction.of(e, interval)
    return [kernel] if kernel and kernel.u.has(interval.oracle.x) else []


def _rebased(e: Expression, interval: Interval) -> Expression:
    if operation(e) in ("+", "*"):
        return e.operator()(*(_rebased(operand, interval) for operand in e.operands()))
    for kernel in _kernels(e, interval):
        orders = [kernel] if kernel.is_gauss else [kernel, kernel.swapped()]
        passed = [k for k in orders if interval.is_negative(1 - k.u)]
        if len(passed) == 2 and interval.is_negative(passed[1].u - passed[0].u):
            passed.reverse()
        other = _from_next_point(passed[0]) if passed else None
        if other is not None:
            return other
    return e


def _from_next_point(kernel: EulerianFunction) -> Expression | None:
    """Return what stands for ``kernel`` if the integral starts at 1, or at infinity if there is a pole at 1."""
    a, b, u, d, c, e = kernel.a, kernel.b, kernel.u, kernel.d, kernel.c, kernel.exponent
    h = cancelled(1 - u)
    if not nonpositive_integer(1 - b):
        other = EulerianFunction(1 - b, 1 - a, h, d, c / (c - 1))
        scale = ONE if kernel.is_gauss else (1 - c) ** -d
        return a / (b - 1) * scale * u**-a * h ** (1 - b + e).expand() * other.expression
    if kernel.is_gauss and not nonpositive_integer(b - a):
        return a / (a - b) * (-u) ** -b * h**e * EulerianFunction(b - a, b, 1 / u).expression
    return None
