r"""
The two functions that users call.
"""

from multiprocessing.reduction import ForkingPickler
from typing import Any
from warnings import warn

from sage.all import SR, Expression, matrix, vector
from sage.structure.element import Matrix, Vector
from sage.symbolic.callable import CallableSymbolicExpressionRing_class
from sage.symbolic.function_factory import function
from sage.symbolic.integration.integral import definite_integral as held_definite_integral
from sage.symbolic.integration.integral import indefinite_integral as held_integral

from sage_radint.analysis.limits.divergence import Divergent
from sage_radint.arguments import Options, ranges_of, symbolic, variable_and_limits
from sage_radint.control.clock import require_main_thread
from sage_radint.control.pickling import dumps, loads
from sage_radint.definite_result import definite_verdict
from sage_radint.extension.base import expression_of
from sage_radint.extension.curves import beyond_radicals, integral_in_field
from sage_radint.indefinite import antiderivative
from sage_radint.result import verdict

# A process pool would else evaluate a held integral as it unpickles it, in a thread where that aborts Python.
ForkingPickler.register(Expression, lambda e: (loads, (dumps(e),)))


def decide(
    f: Any,
    x: Any = None,
    timeout: Any = 60,
    *,
    units: str = "auto",
    continuous: bool = False,
    verbose: bool = False,
    special: bool = True,
    principal_value: bool = False,
) -> Any:
    r"""
    Return a :class:`~sage_radint.result.Result`: whether the integral of ``f`` is elementary, with the evidence.

    For a range ``(x, a, b)``, return a :class:`~sage_radint.definite_result.DefiniteResult`. For an element of a
    function field that is not one radical, return an :class:`~sage_radint.extension.integrals.ExtensionIntegral`.

    INPUT:

    - ``f`` -- a symbolic expression, a callable one, a polynomial, a rational function or a number
    - ``x`` -- the variable, which may be left out if ``f`` has only one, or a range
    - ``timeout`` -- seconds after which the result is "unknown"; ``None`` waits for ever
    - ``units`` -- how logands are found: ``"auto"``, or one tier of ``"approximants"``, ``"norm"`` and ``"exact"``
    - ``continuous`` -- whether to remove the antiderivative's jumps from the real intervals where ``f`` is continuous
    - ``verbose`` -- whether to print the steps as they run
    - ``special`` -- whether a closed form may hold special functions
    - ``principal_value`` -- whether a definite integral is Cauchy's, at inner points and between two infinite limits

    EXAMPLES::

        sage: from sage_radint import decide
        sage: result = decide(sqrt(1 + x^3), x)
        sage: result.status, result.elementary_part, result.remainder
        ('nonelementary', 2/5*sqrt(x^3 + 1)*x, 3/5/sqrt(x^3 + 1))
        sage: result.certificate.check()
        True

    What is neither found nor refuted is unknown::

        sage: result = decide(zeta(x)); result.status, result.reason
        ('unknown', 'No elementary antiderivative was found, ... The function zeta is not supported.')

    With a range, the result has the value and its conditions::

        sage: a = var("a")
        sage: result = decide(x^a, (x, 0, 1)); result.value, result.conditions
        (1/(a + 1), [a > -1])
    """
    require_main_thread()
    options = Options(timeout, units, continuous, verbose, special, principal_value)
    if (element := beyond_radicals(f, or_relative=not isinstance(x, tuple | list))) is not None:
        return _in_field(element, (x,), timeout)
    integrand = symbolic(f, "the integrand")
    x, limits = variable_and_limits(f, x, None, None)
    return definite_verdict(integrand, [(x, *limits)], options) if limits else verdict(integrand, x, options)


def radint(
    f: Any,
    x: Any = None,
    a: Any = None,
    b: Any = None,
    *ranges: Any,
    timeout: Any = 60,
    units: str = "auto",
    continuous: bool = False,
    verbose: bool = False,
    special: bool = True,
    principal_value: bool = False,
) -> Any:
    r"""
    Return the integral of ``f``, indefinite or from ``a`` to ``b``. The options are those of :func:`decide`.

    The derivative of an indefinite integral is ``f`` on Sage's principal branches, for negative and complex values
    too. What has no closed form, or is not found, stays in a held integral.

    EXAMPLES::

        sage: from sage_radint import radint
        sage: radint(1/sqrt(x^2 + 1), x)
        arcsinh(x)
        sage: radint(sqrt(1 + x^3), special=False)
        2/5*sqrt(x^3 + 1)*x + integrate(3/5/sqrt(x^3 + 1), x)

    A definite integral is exact, and is checked against quadrature::

        sage: radint(1/((2 - x)*sqrt(1 - x)), (x, 0, 1))
        1/2*pi
        sage: radint(1/(x^2*sqrt(x + 2)), x, -1, 1)
        Traceback (most recent call last):
        ...
        sage_radint.analysis.limits.divergence.Divergent: the integral is divergent at x = 0, where the integrand ...

    Up to four ranges give an iterated integral, the innermost first. Vectors and matrices go entry by entry::

        sage: y = var("y")
        sage: radint(sqrt(1 - x^2 - y^2), (x, 0, sqrt(1 - y^2)), (y, 0, 1))
        1/6*pi
        sage: radint(vector([1, sqrt(x)]), (x, 0, 1))
        (1, 2/3)
    """
    require_main_thread()
    options = Options(timeout, units, continuous, verbose, special, principal_value)
    warnings: dict[str, None] = {}
    if (element := beyond_radicals(f, or_relative=False)) is not None:
        found = _in_field(element, (x, a, b), timeout)
        x, rest = SR.symbol(element.parent().rational_function_field().variable_name()), expression_of(found.remainder)
        rest = rest.subs({y: function(str(y))(x) for y in rest.variables() if str(y) != str(x)})
        return SR(found.elementary_part) + (held_integral(rest, x, hold=True) if found.remainder else 0)
    if isinstance(f, Matrix | Vector):
        entries = [symbolic(entry, "an entry of the integrand") for entry in f.list()]
        x, limits = ranges_of(_with_all_variables(f.list()), x, a, b, ranges)
        integrals = [_integral(entry, x, limits, options, warnings) for entry in entries]
        is_callable = isinstance(f.base_ring(), CallableSymbolicExpressionRing_class) and not limits
        ring = f.base_ring() if is_callable else SR
        integral = matrix(ring, f.nrows(), f.ncols(), integrals) if isinstance(f, Matrix) else vector(ring, integrals)
    else:
        integrand = symbolic(f, "the integrand")
        x, limits = ranges_of(f, x, a, b, ranges)
        integral = _integral(integrand, x, limits, options, warnings)
        integral = f.parent()(integral) if isinstance(f, Expression) and not limits else integral
    for warning in warnings:
        warn(warning, stacklevel=2)
    return integral


def _in_field(f: Any, where: tuple[Any, ...], timeout: Any) -> Any:
    name = f.parent().rational_function_field().variable_name()
    if str(where[0]) not in (name, "None") or any(limit is not None for limit in where[1:]):
        raise ValueError(f"an element of {f.parent()} has only an indefinite integral, and only in {name}")
    return integral_in_field(f, timeout)


def _with_all_variables(entries: list[Any]) -> Expression:
    """Return an expression whose only variable, if it has just one, is that of all the ``entries``."""
    if entries and isinstance(entries[0], Expression) and entries[0].is_callable():
        return entries[0]
    expressions = [symbolic(entry, "an entry of the integrand") for entry in entries]
    return sum({str(v): v for e in expressions for v in e.variables()}.values(), SR(0))


def _integral(
    f: Expression, x: Expression, ranges: list[Any], options: Options, warnings: dict[str, None]
) -> Expression:
    """Return the integral over the ``ranges``, or in ``x`` if there are none. Its conditions join the ``warnings``."""
    if not ranges:
        form = antiderivative(f, x, options)
        return form.part if form.is_whole else form.part + held_integral(form.remainder, x, hold=True)
    result = definite_verdict(f, ranges, options)
    if result.status == "divergent":
        raise Divergent.from_sentence(result.reason)
    if result.value is None:
        for each in ranges:
            f = held_definite_integral(f, *each, hold=True)
        return f
    if result.conditions:
        warnings[f"{result.reason} The other regions are in decide(f, (x, a, b)).cases."] = None
    return result.value
