r"""
The ways in which this layer takes an expression apart, beyond those of :mod:`sage_radint.expressions.terms`.

An *atom* is a value of a function, as a letter of the rational expression that it stands in.
"""

from collections.abc import Callable, Collection, Iterable, Mapping
from typing import Any

from sage.all import QQ, Expression, prod

from sage_radint.expressions.letters import quantities
from sage_radint.expressions.terms import (
    ONE,
    ZERO,
    Key,
    as_power,
    factors,
    operation,
    rational,
    subexpressions,
    summands,
    with_operands,
)


def is_atomic(e: Expression) -> bool:
    r"""
    Return whether rewriting stops at ``e``: at a number, a symbol, a tuple, or a root sum, which binds a variable.

    EXAMPLES::

        sage: from sage_radint.analysis.parts import is_atomic
        sage: [is_atomic(e) for e in hypergeometric([1], [2], 3*x).operands()]
        [True, True, False]
    """
    return operation(e) in ("", "root_sum") or e.operator() is tuple


def distinct(expressions: Iterable[Expression]) -> list[Expression]:
    r"""
    Return the ``expressions`` in their order, each once.

    EXAMPLES::

        sage: from sage_radint.analysis.parts import distinct
        sage: distinct([x + 1, x, 1 + x])
        [x + 1, x]
    """
    return [key.expression for key in dict.fromkeys(map(Key, expressions))]


def arguments_of(e: Expression, names: Collection[str]) -> list[Expression]:
    r"""
    Return the different arguments that the functions with these ``names`` have anywhere in ``e``.

    EXAMPLES::

        sage: from sage_radint.analysis.parts import arguments_of
        sage: arguments_of(sqrt(sin(2*x) + cos(2*x)), ["sin", "cos"])
        [2*x]
    """
    return distinct(part.operands()[0] for part in subexpressions(e) if operation(part) in names)


def has_roots(e: Expression, varies: Callable[[Expression], Any]) -> bool:
    r"""
    Return whether ``e`` holds a root of which ``varies`` is true.

    EXAMPLES::

        sage: from sage_radint.analysis.parts import has_roots
        sage: [has_roots(e, Expression.variables) for e in (log(sqrt(x) + 1), sqrt(2)*x)]
        [True, False]
    """
    return any(not as_power(part)[1].is_integer() and varies(part) for part in subexpressions(e))


def is_linear(e: Expression) -> bool:
    r"""
    Return whether the slope of ``e`` in each of its symbols is a number.

    EXAMPLES::

        sage: from sage_radint.analysis.parts import is_linear
        sage: is_linear(pi*x + 1), is_linear(x^2)
        (True, False)
    """
    return not any(e.diff(v).variables() for v in e.variables())


def rational_multiple(e: Expression, unit: Expression = ONE) -> Any:
    r"""
    Return how many times ``unit`` stands among the terms of ``e``.

    EXAMPLES::

        sage: from sage_radint.analysis.parts import rational_multiple
        sage: rational_multiple(x + 3*pi/2 + 1, pi), rational_multiple(x)
        (3/2, 0)
    """
    return QQ.sum(rational(term / unit) or 0 for term in summands(e))


def separated(e: Expression, x: Expression) -> tuple[Expression, Expression]:
    r"""
    Return the product of the factors of ``e`` that are free of ``x``, and that of the others.

    EXAMPLES::

        sage: from sage_radint.analysis.parts import separated
        sage: separated(2*pi*x*sin(x), x)
        (2*pi, x*sin(x))
    """
    return prod((u for u in factors(e) if not u.has(x)), ONE), prod((u for u in factors(e) if u.has(x)), ONE)


def collected(e: Expression, is_kept: Callable[[Expression], bool]) -> list[tuple[Expression, Expression]]:
    r"""
    Return the different products of those factors of the terms of ``e`` that are kept, each with its coefficient.

    EXAMPLES::

        sage: from sage_radint.analysis.parts import collected
        sage: collected(pi*x + 2*x, lambda factor: factor.has(x))
        [(x, pi + 2)]
    """
    groups: dict[Key, Expression] = {}
    for term in summands(e):
        key = Key(prod(filter(is_kept, factors(term)), ONE))
        groups[key] = groups.get(key, ZERO) + term / key.expression
    return [(key.expression, c) for key, c in groups.items()]


def with_rule(e: Expression, name: str, rule: Callable[..., Expression | None]) -> Expression:
    r"""
    Return ``e`` with ``rule`` of the arguments for each atom of the function ``name``, unless that is ``None``.

    EXAMPLES::

        sage: from sage_radint.analysis.parts import with_rule
        sage: with_rule(2*erf(x) + 1, "erf", lambda u: 1 - erfc(u))
        -2*erfc(x) + 3
    """
    kind, operands = operation(e), e.operands()
    if kind in ("+", "*"):
        return e.operator()(*(with_rule(operand, name, rule) for operand in operands))
    if kind == "^" and operands[1].is_numeric() and operands[1].is_integer():
        return with_rule(operands[0], name, rule) ** operands[1]
    image = rule(*operands) if kind == name else None
    return e if image is None else image


def with_images(e: Expression, images: Mapping[Key, Expression]) -> Expression:
    r"""
    Return ``e`` with its image for each atom that has one.

    EXAMPLES::

        sage: from sage_radint.analysis.parts import Key, with_images
        sage: with_images(erf(x)^2 + exp(erf(x)), {Key(erf(x)): x})
        x^2 + e^erf(x)
    """
    old = e.operands()
    if operation(e) in ("+", "*"):
        return with_operands(e, old, [with_images(operand, images) for operand in old])
    base, exponent = as_power(e)
    if base is not e and exponent.is_integer():
        return with_operands(e, old, [with_images(old[0], images), old[1]])
    return images.get(Key(e), e)


def atoms_of(e: Expression, name: str) -> list[list[Expression]]:
    r"""
    Return the arguments of the different atoms of the function ``name`` in ``e``.

    EXAMPLES::

        sage: from sage_radint.analysis.parts import atoms_of
        sage: atoms_of(x*erf(x) + erf(x)^2 + sqrt(erf(2)), "erf")
        [[x]]
    """
    return [atom.operands() for atom in distinct(atom for atom in quantities(e) if operation(atom) == name)]
