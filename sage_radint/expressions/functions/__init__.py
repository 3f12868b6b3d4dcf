r"""
The table of functions. It starts with the elementary ones, and each family of special functions registers its rows.
"""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from importlib import import_module
from typing import Any

from sage.all import Expression

from sage_radint.expressions import ROW_PROVIDERS
from sage_radint.expressions.functions.elementary import ROWS
from sage_radint.expressions.functions.row import Function

#: Each row, by its name and its arity.
TABLE: dict[tuple[str, int | None], Function] = {(function.name, function.arity): function for function in ROWS}

#: The circular and hyperbolic functions, and the logarithm with the inverses of those, by name.
ANGULAR = {function.name: function.angular for function in TABLE.values() if function.angular}
INVERSIONS = {function.name: function.inversion for function in TABLE.values() if function.inversion}

#: Each inverse function that is another one of `1/u`.
RECIPROCAL = {function.name: function.of_reciprocal for function in TABLE.values() if function.of_reciprocal}


def register(rows: Iterable[Function], series: Mapping[tuple[str, int], Callable[..., Any]]) -> None:
    r"""
    Enter ``rows`` in the table, each with the ``series`` that stands under its name and arity.

    EXAMPLES::

        sage: from sage_radint.expressions.functions import lookup, register
        sage: register([lookup("erf")], {})
        Traceback (most recent call last):
        ...
        ValueError: The function erf has a row already.
    """
    for row in rows:
        key: Any = row.name, row.arity
        if key in TABLE:
            raise ValueError(f"The function {row.name} has a row already.")
        TABLE[key] = replace(row, series=series.get(key))


def lookup(name: str, arity: int = 1) -> Function | None:
    r"""
    Return the row of the function with this ``name`` and ``arity``, or ``None``.

    EXAMPLES::

        sage: from sage_radint.expressions.functions import lookup
        sage: lookup("sin").parity, lookup("sin", 2)
        (-1, None)
    """
    if (name, arity) not in TABLE:
        for provider in ROW_PROVIDERS:
            import_module(provider)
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
