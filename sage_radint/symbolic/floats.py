r"""
Float coefficients: they are read as rationals, and given back as floats.
"""

import operator
from typing import Any

from sage.all import SR, ZZ
from sage.symbolic.operators import add_vararg, mul_vararg

from sage_radint.symbolic.formula import FLOATS
from sage_radint.symbolic.spelling import Expression


def float_precision(f: Expression) -> int | None:
    r"""
    Return the least precision of the floats in ``f`` that are not exponents, or ``None`` if there are none.

    EXAMPLES::

        sage: from sage_radint.symbolic.floats import float_precision
        sage: float_precision(0.5*x), float_precision(x^0.5)
        (53, None)
    """
    if f.operator() is None:
        value = f.pyobject() if f.is_numeric() else None
        return int(getattr(value, "prec", lambda: 53)()) if isinstance(value, FLOATS) else None
    operands = f.operands()
    if f.operator() is operator.pow and operands[1].is_numeric():
        operands = operands[:1]
    return min(filter(None, map(float_precision, operands)), default=None)


def floated(e: Expression, precision: int, outer: bool = True) -> Expression:
    r"""
    Return ``e`` with floats for its coefficients. Exponents stay exact, and so do integers under a root or a function.

    EXAMPLES::

        sage: from sage_radint.symbolic.floats import floated
        sage: floated(2/3*(x + 1)^(3/2) + sqrt(2)*log(x + 1/4), 20)
        0.66667*(x + 1)^(3/2) + 1.4142*log(x + 0.25000)
    """
    operation: Any = e.operator()
    if not e.variables():
        is_kept = not outer and e.is_numeric() and e.pyobject() in ZZ
        return e if is_kept else SR(e.n(precision))
    if operation is None or getattr(operation, "name", str)() == "root_sum":
        return e
    operands = e.operands()
    if operation is add_vararg or operation is mul_vararg:
        return operation(*(floated(operand, precision, outer) for operand in operands))
    if operation is operator.pow or operation.name() == "real_nth_root":
        return operation(floated(operands[0], precision, False), operands[1])
    return operation(*(floated(operand, precision, False) for operand in operands))
