r"""
Pickles that bring a symbolic expression back as it was.

Sage evaluates an expression afresh as it unpickles it. That sends a held integral to Maxima, and turns the ``g``
of ``function("g")`` into another function of the same name. Expressions that hold either are pickled as trees.
"""

import io
import pickle
import sys
from typing import Any


def dumps(value: object) -> bytes:
    r"""
    Return a pickle of ``value``, for ``pickle.loads``.

    EXAMPLES::

        sage: import pickle
        sage: from sage_radint.control.pickling import dumps
        sage: pickle.loads(dumps([2*integrate(x, x, hold=True)]))
        [2*integrate(x, x)]
    """
    stream = io.BytesIO()
    _Pickler(stream).dump(value)
    return stream.getvalue()


def loads(data: bytes) -> Any:
    r"""
    Return the value of a pickle, and leave Sage's names of functions as they were.

    Unpickling a function registers it under its name. After ``gamma(a, x)``, Sage could no longer parse ``gamma(x)``.

    EXAMPLES::

        sage: from sage_radint.control.pickling import dumps, loads
        sage: loads(dumps(gamma(1/3, x))), SR("gamma(x)")
        (gamma(1/3, x), gamma(x))
    """
    tables = getattr(sys.modules.get("sage.symbolic.expression"), "symbol_table", {})
    before = [(table, dict(table)) for table in tables.values()]
    try:
        return pickle.loads(data)
    finally:
        for table, entries in before:
            table.update(entries)


class _Pickler(pickle.Pickler):
    def reducer_override(self, value: Any) -> Any:
        ring = getattr(sys.modules.get("sage.symbolic.ring"), "SR", None)
        # A hypergeometric function has a subclass of its own.
        if ring is not None and isinstance(value, type(ring.zero())) and value.parent() is ring and _is_fragile(value):
            return _rebuild, (value.operator(), value.operands())
        return NotImplemented


def _is_integral(operator: Any) -> bool:
    return type(operator).__name__ in ("IndefiniteIntegral", "DefiniteIntegral")


def _is_fragile(expression: Any) -> bool:
    operator = expression.operator()
    if operator is None:
        return False
    if _is_integral(operator) or type(operator).__name__ in ("NewSymbolicFunction", "FDerivativeOperator"):
        return True
    return any(map(_is_fragile, expression.operands()))


def _rebuild(operator: Any, operands: list[Any]) -> Any:
    if operator is tuple:
        return tuple(operands)
    return operator(*operands, hold=True) if _is_integral(operator) else operator(*operands)
