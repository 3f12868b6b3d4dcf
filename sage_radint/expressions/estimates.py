r"""
Values that Sage's ``n`` gives and Arb does not. Their errors are estimated, as those of quadrature are.
"""

from collections.abc import Callable, Sequence
from functools import cache
from typing import Any

from mpmath.libmp import NoConvergence
from sage.all import SR, ComplexField, Expression, RealField
from sage.symbolic.function import BuiltinFunction

from sage_radint.expressions.balls import Ball, is_finite
from sage_radint.expressions.functions import TABLE, register, row_of
from sage_radint.expressions.functions.row import Function
from sage_radint.expressions.terms import operation, subexpressions, with_operands

#: The bits of Sage's value that are not trusted, and the highest precision that it is asked for.
LOST_BITS, MOST_BITS = 10, 2000
_PREFIX = "radint_estimate_"
#: What is no function of its operands at one point, or is rewritten elsewhere.
_EXEMPT = ("", "root_sum", "complex_root_of", "integrate", "dirac_delta", "cases", "piecewise", "frac")
_FAILURES = (ArithmeticError, AttributeError, NoConvergence, RuntimeError, TypeError, ValueError)


def estimate(function: Callable[..., Any], arguments: Sequence[Ball]) -> Ball:
    r"""
    Return a ball around the values of ``function`` at the centres and the edges of the narrow balls ``arguments``.

    It is unbounded if they are wide, or if Sage has no value.

    EXAMPLES::

        sage: from sage_radint.expressions.estimates import estimate
        sage: estimate(legendre_P, [CBF(1/3), CBF(1/2)]).mid().n(30), estimate(gamma, [CBF(0)])
        (0.87604416, [+/- inf])
    """
    field = arguments[0].parent()
    bits, values = min(field.precision(), MOST_BITS), []
    if not all(is_finite(z) and (z.is_exact() or z.accuracy() > 2 * LOST_BITS) for z in arguments):
        return ~field.zero()
    for side in (0, 1):
        numbers = [_number(z.squash() + side * abs(z - z.squash()).above_abs(), bits) for z in arguments]
        try:
            values.append(field(ComplexField(bits)(SR(function(*numbers)).n(bits))))
        except _FAILURES:
            return ~field.zero()
    error = 2 * abs(values[1] - values[0]) + (abs(values[0]) >> (bits - LOST_BITS))
    return field(values[0].real().add_error(error)) if values[0].imag().is_zero() else values[0].add_error(error)


def _number(z: Ball, bits: int) -> Any:
    if not z.imag().is_zero():
        return ComplexField(bits)(z.mid())
    return RealField(bits)(z.real().mid())


def with_estimates(e: Expression) -> Expression:
    r"""
    Return ``e`` with a twin for each function without a row. A twin's row has estimates, and no singular points.

    EXAMPLES::

        sage: from sage_radint.expressions.estimates import with_estimates
        sage: from sage_radint.expressions.numerics import evaluate
        sage: evaluate(with_estimates(jacobi_sn(x, 1/2)), {"x": 1}).mid().n(30)
        0.80300182
    """
    function, old = e.operator(), e.operands()
    if function is tuple or operation(e) in _EXEMPT:
        return e
    new = [with_estimates(operand) for operand in old]
    module = type(function).__module__
    has_values = module.startswith("sage.functions") or (module.endswith("factory") and hasattr(function, "_evalf_"))
    return _twin(function, len(old))(*new) if has_values and not row_of(e) else with_operands(e, old, new)


@cache
def _twin(function: Any, arity: int) -> BuiltinFunction:
    twin = BuiltinFunction(f"{_PREFIX}{len(TABLE)}", nargs=arity)
    register([Function(twin.name(), arity, lambda *z: estimate(function, z), lambda w, *_: ~w.parent().zero())], {})
    return twin


def has_estimates(e: Expression) -> bool:
    r"""
    Return whether ``e`` holds a twin, so that nothing can be proved about it.

    EXAMPLES::

        sage: from sage_radint.expressions.estimates import has_estimates, with_estimates
        sage: [has_estimates(with_estimates(f)) for f in (jacobi_sn(x, 1/2), erf(x))]
        [True, False]
    """
    return any(operation(part).startswith(_PREFIX) for part in subexpressions(e))
