r"""
Functions that are defined piece by piece, written with ``abs``, ``sgn`` and ``floor`` alone.
"""

from functools import reduce

from sage.all import SR, ZZ, Expression, I, floor, prod, sgn

from sage_radint.analysis.constants.surds import polynomial_factors
from sage_radint.analysis.parts import is_atomic
from sage_radint.expressions.floats import Floats
from sage_radint.expressions.signs import Prover
from sage_radint.expressions.terms import ONE, ZERO, as_power, factors, operation, rational, with_operands


def in_signs(e: Expression, x: Expression, guards: list[Expression]) -> Expression:
    r"""
    Return the function ``e`` of the real ``x`` without steps, extrema, ``piecewise``, or roots of real squares.

    The two agree wherever ``e`` is defined, which is where the expressions that are added to ``guards`` are real.

    EXAMPLES::

        sage: from sage_radint.definite.piecewise import in_signs
        sage: [in_signs(e, x, []) for e in (heaviside(x), max_symbolic(x, 0), sqrt(4*x^2 - 8*x + 4))]
        [1/2*sgn(x) + 1/2, 1/2*x + 1/2*abs(x), 2*abs(x - 1)]
    """
    name = operation(e)
    if is_atomic(e) or not e.has(x):
        return e
    if name == "piecewise":
        return _piecewise(e, x, guards)
    old = e.operands()
    u, *others = new = [in_signs(operand, x, guards) for operand in old]
    if name in ("heaviside", "unit_step", "max", "min", "frac", "floor", "ceil"):
        guards += new
    if name == "heaviside":
        return (1 + sgn(u)) / 2
    if name == "unit_step":
        return (1 + sgn(u)) / 2 if u.is_polynomial(x) else 1 + (sgn(u) - sgn(u) ** 2) / 2
    if name in ("max", "min"):
        side = 1 if name == "max" else -1
        return reduce(lambda v, w: (v + w + side * abs(v - w)) / 2, new)
    if name == "frac":
        return u - floor(u)
    if name == "^" and (exponent := rational(others[0])) is not None and exponent.denominator() == 2:
        root = _root_of_square(u, exponent, x)
        if root is not None:
            return root
    return with_operands(e, old, new)


def _piecewise(e: Expression, x: Expression, guards: list[Expression]) -> Expression:
    variable, total, covered = e.operands()[1], ZERO, ZERO
    for domain, formula in e.items():
        indicator = sum((_step(variable, part.lower()) - _step(variable, part.upper()) for part in domain), ZERO)
        total, covered = total + indicator * in_signs(Floats(SR(formula)).exact, x, []), covered + indicator
    guards.append(I * (1 - covered))
    return total


def _step(variable: Expression, point: object) -> Expression:
    end = SR(point)
    if end.is_infinity():
        return ONE if end.is_negative_infinity() else ZERO
    return (1 + sgn(variable - Floats(end).exact)) / 2


def _root_of_square(base: Expression, exponent: object, x: Expression) -> Expression | None:
    """Return the power of a constant times the square of a real function, or ``None`` if ``base`` is not that."""
    powers = []
    for factor in factors(base):
        inner, k = as_power(factor)
        split = polynomial_factors(inner) if operation(inner) == "+" and k in ZZ else []
        powers += [(p, j * k) for p, j in split] or [(inner, k)]
    if any(p.has(x) and (k not in ZZ or k % 2) for p, k in powers):
        return None
    root = prod((p ** (k / 2) for p, k in powers if p.has(x)), ONE)
    if Prover(x=x, real=[str(v) for v in root.variables()]).signs(root) is None:
        return None
    return prod((p**k for p, k in powers if not p.has(x)), ONE) ** exponent * abs(root) ** (2 * SR(exponent))
