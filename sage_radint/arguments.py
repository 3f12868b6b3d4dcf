r"""
What users pass to :func:`~sage_radint.api.radint` and :func:`~sage_radint.api.decide`, checked and made symbolic.
"""

from dataclasses import dataclass
from numbers import Number, Real
from typing import Any

from sage.all import SR, Expression, InfinityRing, UnsignedInfinityRing
from sage.structure.element import Element, Matrix, Vector

from sage_radint.units.hidden import TIERS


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

    def __post_init__(self) -> None:
        if self.timeout is not None:
            is_number = isinstance(self.timeout, Real) or _is_infinite(self.timeout)
            if isinstance(self.timeout, bool) or not is_number:
                raise TypeError(f"timeout must be a number of seconds or None, not {_described(self.timeout)}")
            if not float(self.timeout) > 0:
                raise ValueError(f"timeout must be positive, not {self.timeout}")
        if not isinstance(self.units, str) or self.units not in TIERS:
            raise ValueError(f"units must be one of {', '.join(map(repr, TIERS))}, not {self.units!r}")
        for name in ("continuous", "verbose", "special"):
            if not isinstance(getattr(self, name), (bool, int, type(SR(1).pyobject()))):
                raise TypeError(f"{name} must be True or False, not {_described(getattr(self, name))}")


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
    if x is None:
        is_function = isinstance(f, Expression) and f.is_callable()
        candidates = f.arguments() if is_function else symbolic(f, "the integrand").variables()
        if len(candidates) != 1:
            found = "the variables " + ", ".join(map(str, candidates)) if candidates else "no variable"
            raise ValueError(f"name the variable of integration, since the integrand has {found}")
        return SR(candidates[0])
    if not isinstance(x, Element) or not (symbol := symbolic(x, "the variable of integration")).is_symbol():
        raise TypeError(f"the variable of integration must be a symbol, not {x if isinstance(x, Element) else repr(x)}")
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
