r"""
A value as a rational expression in its *atoms*, which are the values of functions.
"""

from collections.abc import Callable

from sage.all import Expression

from sage_radint.expressions.terms import Key, operation

Rule = Callable[..., Expression | None]


def rewritten(e: Expression, name: str, rule: Rule) -> Expression:
    r"""
    Apply ``rule`` to the arguments of each function ``name`` in the rational expression ``e``. It may return ``None``.

    EXAMPLES::

        sage: from sage_radint.definite.special.atoms import rewritten
        sage: rewritten(2*erf(x) + 1, "erf", lambda u: 1 - erfc(u))
        -2*erfc(x) + 3
    """
    kind, operands = operation(e), e.operands()
    if kind in ("+", "*"):
        return e.operator()(*(rewritten(operand, name, rule) for operand in operands))
    if kind == "^" and operands[1].is_integer():
        return rewritten(operands[0], name, rule) ** operands[1]
    return image if kind == name and (image := rule(*operands)) is not None else e


def atoms(e: Expression, name: str) -> list[list[Expression]]:
    r"""
    Return the arguments of the different functions ``name`` in the rational expression ``e``.

    EXAMPLES::

        sage: from sage_radint.definite.special.atoms import atoms
        sage: atoms(x*erf(x) + erf(x)^2, "erf")
        [[x]]
    """
    found: dict[tuple[Key, ...], list[Expression]] = {}

    def note(*arguments: Expression) -> None:
        found[tuple(map(Key, arguments))] = list(arguments)

    rewritten(e, name, note)
    return list(found.values())
