r"""
Algebraic functions as symbolic expressions, and back. A radical is always the principal root.
"""

import operator
from typing import Any

from sage.all import QQ, SR, ZZ, Expression, FunctionFields, prod
from sage.rings.function_field.differential import FunctionFieldDifferential
from sage.structure.element import parent
from sage.symbolic.operators import add_vararg, mul_vararg

from sage_radint.extension.base import is_rational_function_field, rational_expression, variable_named
from sage_radint.extension.element import ExtensionElement
from sage_radint.extension.function_fields import coefficient_of, radical_of


def integrand_of(f: Any) -> tuple[Expression, Expression] | None:
    r"""
    Return the symbolic integrand and variable for an algebraic function or differential, and otherwise ``None``.

    That is an element or a differential of a function field `y^m = q`, or an element of a radical extension.

    EXAMPLES::

        sage: from sage_radint.extension.expressions import integrand_of
        sage: K.<t> = FunctionField(QQ); R.<Y> = K[]; F.<y> = K.extension(Y^2 - t^3 - 1)
        sage: integrand_of(t*y), integrand_of(F(t^2).differential()), integrand_of(sqrt(x))
        ((sqrt(t^3 + 1)*t, t), (2*t, t), None)
    """
    if isinstance(f, Expression):  # The usual case, and the test for a function field below is slow.
        return None
    if isinstance(f, ExtensionElement):
        tower = f.value.tower
        if tower.space.n > 1 or tower.derivatives[0] != 1:
            raise TypeError(f"the derivation of {f.parent()} has no symbolic form, so use its method integrate")
        return f.expression(), SR.symbol(str(tower.space.generators[0]))
    if isinstance(f, FunctionFieldDifferential):
        f = coefficient_of(f)
    if parent(f) not in FunctionFields():
        return None
    if f.parent().characteristic():
        raise TypeError(f"the integrand must have characteristic zero, and {f.parent()} does not")
    return _function_expression(f), SR.symbol(f.parent().rational_function_field().variable_name())


def _function_expression(f: Any) -> Expression:
    if is_rational_function_field(f.parent()):
        return rational_expression(f)
    q, m = radical_of(f.parent())
    root = _function_expression(q) ** QQ((1, m))
    return sum((_function_expression(c) * root**i for i, c in enumerate(f.list())), SR(0))


def from_expression(f: Expression, field: Any) -> Any:
    r"""
    Return an expression in the variables and the principal root of the radical extension ``field`` as its element.

    EXAMPLES::

        sage: from sage_radint.extension import RadicalExtension
        sage: L = RadicalExtension(x^2 + 1, 2)
        sage: L(x + (x^2 + 1)^(3/2))
        x + (x^2 + 1)*y
        sage: L(sqrt(x))
        Traceback (most recent call last):
        ...
        TypeError: sqrt(x) is not in Radical extension y^2 = x^2 + 1 with Dx = 1
    """
    operation, operands, space = f.operator(), f.operands(), field.tower.space
    if f.is_symbol():
        return field(variable_named(str(f), space))
    if not f.variables() and f.is_exact() and f in space.base:
        return field(space.base(f))
    if operation is add_vararg:
        return sum(from_expression(operand, field) for operand in operands)
    if operation is operator.pow and operands[1].is_numeric() and operands[1].is_exact() and operands[1] in ZZ:
        return from_expression(operands[0], field) ** ZZ(operands[1])
    if operation is mul_vararg and not _has_radical_factor(f):
        return prod(from_expression(operand, field) for operand in operands)
    # Sage takes numbers out of a root, so the radical may be spread over several factors.
    for k in range(1, field.m) if _has_radical_factor(f) else ():
        if not _has_radical_factor(rest := f / field.y.expression() ** k):
            return from_expression(rest, field) * field.y**k
    raise TypeError(f"{f} is not in {field}")


def _has_radical_factor(f: Expression) -> bool:
    powers = [g for g in (f.operands() if f.operator() is mul_vararg else [f]) if g.operator() is operator.pow]
    return any(g.variables() and not g.operands()[1].is_integer() for g in powers)
