r"""
A variable of integration that runs over the whole line, whatever is assumed about the symbol that names it.
"""

from sage.all import SR, Expression

from sage_radint.expressions.region import assumed_names


def has_assumptions(symbol: Expression) -> bool:
    r"""
    Return whether ``symbol`` has a domain or occurs in an assumption.

    EXAMPLES::

        sage: from sage_radint.definite.variable import has_assumptions
        sage: with assuming(x > 1):
        ....:     has_assumptions(x)
        True
        sage: has_assumptions(x)
        False
    """
    return symbol.is_real() or str(symbol) in assumed_names()


def free_variable(x: Expression, *constants: Expression) -> Expression:
    r"""
    Return ``x``, or a new symbol if ``x`` has assumptions or occurs in one of the ``constants``.

    EXAMPLES::

        sage: from sage_radint.definite.variable import free_variable
        sage: free_variable(x, SR(1)), free_variable(x, 2*x)
        (x, radint_variable_x)
    """
    is_taken = has_assumptions(x) or any(c.has(x) for c in constants)
    return SR.symbol(f"radint_variable_{x}") if is_taken else x
