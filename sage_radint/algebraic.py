r"""
What :func:`~sage_radint.api.decide` and :func:`~sage_radint.api.radint` do with an element of a function field.

One radical has a principal value, so its verdict is the symbolic one, which also offers the answer in the field. Any
other field gets only the answer in the field.
"""

from dataclasses import dataclass, fields
from functools import cached_property
from time import monotonic
from typing import Any

from sage.all import SR, Expression, FunctionFields, NumberFields
from sage.rings.function_field.differential import FunctionFieldDifferential
from sage.structure.element import parent

from sage_radint.arguments import Options, symbolic, variable
from sage_radint.control.clock import seconds
from sage_radint.control.pickling import dumps, loads
from sage_radint.extension import RadicalExtension
from sage_radint.extension.curves import in_generators, integral_in_field
from sage_radint.extension.function_fields import coefficient_of, is_radical, steps_of
from sage_radint.extension.integrals import ExtensionIntegral
from sage_radint.result import Result, verdict


@dataclass(frozen=True, eq=False, repr=False)
class RadicalResult(Result):
    r"""
    The symbolic verdict on a ``function`` of a function field `y^m = q`. It has the attributes of :attr:`in_field` too.

    EXAMPLES::

        sage: from sage_radint import decide
        sage: K.<x> = FunctionField(QQ); R.<Y> = K[]; F.<y> = K.extension(Y^2 - x^2 - 1)
        sage: result = decide(y); result.antiderivative, result.in_field, result.element, result.check()
        (1/2*sqrt(x^2 + 1)*x + 1/2*arcsinh(x), elementary: 1/2*x*y + 1/2*log(x + y), 1/2*x*y, True)
    """

    function: Any = None

    @cached_property
    def in_field(self) -> ExtensionIntegral:
        """The integral in the field, which is worked out when it is first asked for."""
        options = self._options
        return RadicalExtension(self.function.parent()).integrate(self.function, options.units, timeout=options.timeout)

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_") or not hasattr(ExtensionIntegral, name):
            raise AttributeError(f"a result has no attribute {name!r}")
        return getattr(self.in_field, name)

    def __reduce__(self) -> tuple[Any, ...]:
        return _load, (dumps([getattr(self, field.name) for field in fields(self)]),)


def _load(data: bytes) -> RadicalResult:
    return RadicalResult(*loads(data))


def algebraic_function(f: Any) -> Any:
    r"""
    Return an element of a function field, or the `f` of its differential `f\,dx`, and for anything else ``None``.

    EXAMPLES::

        sage: from sage_radint.algebraic import algebraic_function
        sage: K.<t> = FunctionField(QQ); algebraic_function((t^2).differential()), algebraic_function(x)
        (2*t, None)
    """
    if isinstance(f, FunctionFieldDifferential):
        return coefficient_of(f)
    return f if not isinstance(f, Expression) and parent(f) in FunctionFields() else None


def _is_own_variable(function: Any, x: Any) -> bool:
    name = function.parent().rational_function_field().variable_name()
    is_in_field = parent(x) is function.parent()
    return x is None or (str(x) == name if is_in_field else variable(SR(0), x).is_trivially_equal(SR.symbol(name)))


def _integral(function: Any, x: Any, options: Options) -> ExtensionIntegral:
    if not _is_own_variable(function, x):
        own = function.parent().rational_function_field().gen()
        raise ValueError(f"the variable of integration in this function field is {own}, not {x}")
    return integral_in_field(function, options.timeout, bool(options.verbose))


def field_verdict(f: Any, x: Any, options: Options) -> Result | ExtensionIntegral:
    r"""
    Return the verdict on the indefinite integral of an element or a differential of a function field.

    EXAMPLES::

        sage: from sage_radint.algebraic import Options, field_verdict
        sage: K.<x> = FunctionField(QQ); R.<Y> = K[]; F.<y> = K.extension(Y^5 + Y - x)
        sage: field_verdict(y, None, Options(60, "auto", False, False)).element == 5*y^6/6 + y^2/2
        True
    """
    function = algebraic_function(f)
    field = function.parent()
    if not is_radical(field):
        return _integral(function, x, options)
    is_relative = len(steps_of(field)) > 1
    if is_relative and field.constant_base_field() in NumberFields() and _is_own_variable(function, x):
        return _integral(function, x, options)
    result = verdict(symbolic(f, "the integrand"), variable(f, x), options)
    if is_relative or not _is_own_variable(function, x):
        return result
    return RadicalResult(*(getattr(result, each.name) for each in fields(result)), function)  # type: ignore[call-arg]


def field_antiderivative(f: Any, x: Any, options: Options) -> Expression | None:
    r"""
    Return the integral in the generators of a function field, or ``None`` if ``f`` has a symbolic form of its own.

    EXAMPLES::

        sage: from sage_radint.algebraic import Options, field_antiderivative
        sage: K.<x> = FunctionField(QQ); R.<Y> = K[]; F.<y> = K.extension(Y^5 + Y - x)
        sage: field_antiderivative(y, None, Options(60, "auto", False, False))
        5/6*x*y - 1/3*y^2
    """
    function = algebraic_function(f)
    if function is None or is_radical(function.parent()):
        return None
    deadline = monotonic() + seconds(options.timeout)
    integral = _integral(function, x, options)
    return in_generators(integral, deadline - monotonic() if options.special else 0)
