r"""
The table of functions. A new function is one new row, in the list ``ROWS`` of any module of this folder.
"""

from importlib import import_module
from pkgutil import iter_modules

from sage.all import Expression

from sage_radint.expressions.functions.row import Function

_MODULES = [import_module(f"{__name__}.{module.name}") for module in iter_modules(__path__)]

#: Each row, by its name and its arity.
TABLE: dict[tuple[str, int | None], Function] = {
    (function.name, function.arity): function for module in _MODULES for function in getattr(module, "ROWS", ())
}

#: The circular and hyperbolic functions, and the logarithm with the inverses of those, by name.
ANGULAR = {function.name: function.angular for function in TABLE.values() if function.angular}
INVERSIONS = {function.name: function.inversion for function in TABLE.values() if function.inversion}

#: Each inverse function that is another one of `1/u`.
RECIPROCAL = {function.name: function.of_reciprocal for function in TABLE.values() if function.of_reciprocal}


def lookup(name: str, arity: int = 1) -> Function | None:
    r"""
    Return the row of the function with this ``name`` and ``arity``, or ``None``.

    EXAMPLES::

        sage: from sage_radint.expressions.functions import lookup
        sage: lookup("sin").parity, lookup("sin", 2)
        (-1, None)
    """
    return TABLE.get((name, arity)) or TABLE.get((name, None))


def row_of(expression: Expression) -> Function | None:
    r"""
    Return the row of the outermost function of ``expression``, or ``None``. A user's own function has no row.

    EXAMPLES::

        sage: from sage_radint.expressions.functions import row_of
        sage: row_of(log(x)).name, row_of(x + 1), row_of(function("g")(x))
        ('log', None, None)
    """
    function = expression.operator()
    if not hasattr(function, "name") or type(function).__name__ == "NewSymbolicFunction":
        return None
    return lookup(function.name(), expression.nops())
