r"""
Pickles that bring a symbolic expression back as it was.

Sage evaluates an expression afresh as it unpickles it. That sends a held integral to Maxima, and can ask it for minutes
whether the argument of a special function is 0. It also turns the ``g`` of ``function("g")`` into another function of
the same name. Expressions that hold any of these are pickled as trees, and are put together with no evaluation.
"""

import io
import pickle
import sys
from itertools import count
from typing import Any

#: In a child process, Pynac's number for each function that the parent has too, by the function's ``id``.
_SHARED: dict[int, int] = {}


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


def share_functions_with_parent() -> None:
    r"""
    In a child that was just forked: from now on, a symbolic function of the parent's may be pickled as its number.

    That serves a user's function which holds a closure, and so has no other pickle.

    EXAMPLES::

        sage: from sage_radint.control.clock import checkpoint, run_limited
        sage: g = (lambda k: function("g", evalf_func=lambda self, u, **_: k*u))(7)
        sage: run_limited(lambda: checkpoint(heavy=True) or g(2), 60).n()
        14.0000000000000
    """
    if "sage.symbolic.expression" not in sys.modules:
        return
    from sage.symbolic.expression import get_ginac_serial

    for serial in count(get_ginac_serial()):
        function = _numbered_function(serial)
        if function is None:
            return
        _SHARED[id(function)] = serial


def _numbered_function(serial: int) -> Any:
    from sage.symbolic.expression import get_sfunction_from_serial

    return get_sfunction_from_serial(serial)


def _has_pickle(function: Any) -> bool:
    try:
        pickle.dumps(function)
    except (pickle.PicklingError, AttributeError, TypeError, ValueError):
        return False
    return True


class _Pickler(pickle.Pickler):
    def reducer_override(self, value: Any) -> Any:
        if id(value) in _SHARED and not _has_pickle(value):
            return _numbered_function, (_SHARED[id(value)],)
        ring = getattr(sys.modules.get("sage.symbolic.ring"), "SR", None)
        # A hypergeometric function has a subclass of its own.
        if ring is not None and isinstance(value, type(ring.zero())) and value.parent() is ring and _is_fragile(value):
            return _rebuild, (value.operator(), value.operands())
        return NotImplemented


def _is_fragile(expression: Any) -> bool:
    """Return whether ``expression`` holds a function that is evaluated in Python, and not by Pynac."""
    from sage.symbolic.function import Function, GinacFunction
    from sage.symbolic.operators import FDerivativeOperator

    operator = expression.operator()
    if operator is None:
        return False
    if operator is tuple:  # Pynac cannot open the pickle of one by itself.
        return True
    if isinstance(operator, Function | FDerivativeOperator) and not isinstance(operator, GinacFunction):
        return True
    return any(map(_is_fragile, expression.operands()))


def _rebuild(operator: Any, operands: list[Any]) -> Any:
    from sage.all import SR
    from sage.symbolic.function import Function

    if operator is tuple:
        return SR._force_pyobject(tuple(operands))
    if isinstance(operator, Function):
        return Function.__call__(operator, *operands, hold=True)  # A subclass may take other arguments.
    return operator(*operands)
