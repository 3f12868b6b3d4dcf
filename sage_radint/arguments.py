r"""
What users pass to :func:`~sage_radint.api.radint` and :func:`~sage_radint.api.decide`, checked and made symbolic.
"""

from collections.abc import Callable
from dataclasses import dataclass
from numbers import Integral, Number
from typing import Any

from sage.all import SR, Expression, InfinityRing, UnsignedInfinityRing
from sage.rings.function_field.differential import FunctionFieldDifferential
from sage.structure.element import Element, Matrix, Vector

from sage_radint.control.clock import check_timeout
from sage_radint.extension.expressions import integrand_of
from sage_radint.extension.integrals import check_units, limited

MOST_RANGES = 4


@dataclass(frozen=True)
class Options:
    r"""
    The keyword options, which :func:`~sage_radint.api.decide` describes.

    EXAMPLES::

        sage: from sage_radint.arguments import Options
        sage: Options(60, "fast", False, False)
        Traceback (most recent call last):
        ...
        ValueError: units must be one of 'auto', 'approximants', 'norm', 'exact', not 'fast'
    """

    timeout: Any
    units: str
    continuous: bool
    verbose: bool
    special: bool = True
    principal_value: bool = False

    def __post_init__(self) -> None:
        check_timeout(self.timeout)
        check_units(self.units)
        for name in ("continuous", "verbose", "special", "principal_value"):
            if not isinstance(getattr(self, name), Integral):
                raise TypeError(f"{name} must be True or False, not {_described(getattr(self, name))}")


def within_limit(work: Callable[[], Any], timeout: Any) -> Any:
    r"""
    Return ``work()``. If it gives up, or takes more than ``timeout`` seconds, raise a ``ValueError`` that says so.

    EXAMPLES::

        sage: from sage_radint.arguments import within_limit
        sage: within_limit(lambda: 7, 60)
        7
    """
    found = limited(work, timeout)
    if isinstance(found, str):
        raise ValueError(found)
    return found


def _is_infinite(value: Any) -> bool:
    return isinstance(value, Element) and value.parent() in (InfinityRing, UnsignedInfinityRing)


def _described(value: Any) -> str:
    return f"an object of type {type(value).__name__}"


def symbolic(value: Any, role: str) -> Expression:
    r"""
    Return a number, a polynomial, a rational function or an expression as a plain symbolic expression.

    Text is never parsed. ``role`` names the value in an error.

    EXAMPLES::

        sage: from sage_radint.arguments import symbolic
        sage: symbolic(1/polygen(QQ, "t"), "the integrand").parent()
        Symbolic Ring
        sage: symbolic("x^2", "the integrand")
        Traceback (most recent call last):
        ...
        TypeError: the integrand must be a symbolic expression, a polynomial or a number, not an object of type str
    """
    if found := integrand_of(value):
        return found[0]
    error = TypeError(f"{role} must be a symbolic expression, a polynomial or a number, not {_described(value)}")
    if isinstance(value, (bool, Matrix, Vector)) or not (
        isinstance(value, (Element, Number)) or hasattr(value, "_sage_")
    ):
        raise error
    if isinstance(value, Element) and not _is_infinite(value) and _characteristic(value):
        raise TypeError(f"{role} must have characteristic zero, and {value.parent()} does not")
    try:
        expression = SR(value if isinstance(value, (Element, Number)) else value._sage_())
    except TypeError:
        raise error from None
    if expression.is_relational():
        raise TypeError(f"{role} must be an expression, not an equation or an inequality")
    return expression


def _characteristic(value: Any) -> int:
    parent = value.parent()
    return 0 if isinstance(value, Expression) or not hasattr(parent, "characteristic") else parent.characteristic()


def variable(f: Any, x: Any) -> Expression:
    r"""
    Return the variable of integration: ``x``, or the only variable of ``f`` if that is ``None``.

    EXAMPLES::

        sage: from sage_radint.arguments import variable
        sage: variable(sqrt(x), None)
        x
        sage: variable(sqrt(x), 2*x)
        Traceback (most recent call last):
        ...
        TypeError: the variable of integration must be a symbol, not 2*x
    """
    found = integrand_of(f)
    if x is None and found:
        return found[1]
    if x is None:
        is_function = isinstance(f, Expression) and f.is_callable()
        candidates = f.arguments() if is_function else symbolic(f, "the integrand").variables()
        if len(candidates) != 1:
            listed = "the variables " + ", ".join(map(str, candidates)) if candidates else "no variable"
            raise ValueError(f"name the variable of integration, since the integrand has {listed}")
        return SR(candidates[0])
    if not isinstance(x, Element) or not (symbol := symbolic(x, "the variable of integration")).is_symbol():
        raise TypeError(f"the variable of integration must be a symbol, not {x if isinstance(x, Element) else repr(x)}")
    if found and isinstance(f, FunctionFieldDifferential) and not symbol.is_trivially_equal(found[1]):
        raise ValueError(f"the differential is in {found[1]}, not in {symbol}")
    return symbol


def variable_and_limits(f: Any, x: Any, a: Any, b: Any) -> tuple[Expression, tuple[Expression, ...]]:
    r"""
    Return the variable, and two limits or none. ``x`` may be a tuple ``(x, a, b)``, ``(a, b)`` or ``(x,)``.

    EXAMPLES::

        sage: from sage_radint.arguments import variable_and_limits
        sage: variable_and_limits(sqrt(x), (x, 0, oo), None, None)
        (x, (0, +Infinity))
    """
    if isinstance(x, (tuple, list)):
        if a is not None or b is not None or not 1 <= len(x) <= 3:
            raise TypeError("give the range once, as x, a, b or as one tuple (x, a, b)")
        x, a, b = (x[0], None, None) if len(x) == 1 else (None, *x) if len(x) == 2 else x
    if (a is None) != (b is None):
        raise TypeError("a definite integral needs both limits")
    limits = () if a is None else tuple(symbolic(limit, "a limit") for limit in (a, b))
    if any(repr(limit) in ("NaN", "Infinity") for limit in limits):
        raise ValueError("a limit must be a number, an expression, +Infinity or -Infinity")
    return variable(f, x), limits


def ranges_of(f: Any, x: Any, a: Any, b: Any, more: tuple[Any, ...]) -> tuple[Expression, list[tuple[Expression, ...]]]:
    r"""
    Return the first variable, and each variable with its limits, from the positional arguments of ``radint``.

    EXAMPLES::

        sage: from sage_radint.arguments import ranges_of
        sage: y = var("y")
        sage: ranges_of(x*y, (x, 0, y), (y, 0, 1), None, ())
        (x, [(x, 0, y), (y, 0, 1)])
        sage: ranges_of(x*y, x, None, None, ())
        (x, [])
    """
    if not more and not (isinstance(x, tuple | list) and isinstance(a, tuple | list)):
        x, limits = variable_and_limits(f, x, a, b)
        return x, [(x, *limits)] if limits else []
    given = [x, a] if b is None and not more else [x, a, b, *more]
    if not all(isinstance(each, tuple | list) and len(each) == 3 for each in given):
        raise TypeError("each range of an iterated integral must be a tuple (x, a, b)")
    if len(given) > MOST_RANGES:
        raise ValueError(f"an iterated integral has at most {MOST_RANGES} ranges, not {len(given)}")
    pairs = [variable_and_limits(f, each, None, None) for each in given]
    if not all(limits for _, limits in pairs):
        raise TypeError("a definite integral needs both limits")
    return pairs[0][0], [(symbol, *limits) for symbol, limits in pairs]
