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


class _Pickler(pickle.Pickler):
    def reducer_override(self, value: Any) -> Any:
        symbolic = sys.modules.get("sage.symbolic.ring")
        if symbolic and type(value).__name__ == "Expression" and value.parent() is symbolic.SR and _is_fragile(value):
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
