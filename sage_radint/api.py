r"""
The two functions that users call.
"""

from dataclasses import replace
from typing import Any
from warnings import warn

from sage.all import SR, Expression, sqrt
from sage.symbolic.integration.integral import definite_integral as held_definite_integral
from sage.symbolic.integration.integral import indefinite_integral as held_integral

from sage_radint.arguments import Options, symbolic, variable, variable_and_limits
from sage_radint.control.clock import TimeLimit, run_limited
from sage_radint.control.errors import LimitExceeded
from sage_radint.definite import Value, definite_integral
from sage_radint.expressions.floats import Floats
from sage_radint.expressions.signs import sign
from sage_radint.indefinite import antiderivative, elementary_answer, verdict
from sage_radint.result import Result
from sage_radint.symbolic.conditions import conditions
from sage_radint.symbolic.reading.independence import names, restricted_symbols


def decide(
    f: Any,
    x: Any = None,
    timeout: Any = 60,
    *,
    units: str = "auto",
    continuous: bool = False,
    verbose: bool = False,
    special: bool = True,
) -> Result:
    r"""
    Return a :class:`~sage_radint.result.Result`: whether the integral of ``f`` is elementary, with the evidence.

    INPUT:

    - ``f`` -- a symbolic expression, a callable one, a polynomial, a rational function or a number
    - ``x`` -- the variable, which may be left out if ``f`` has only one
    - ``timeout`` -- seconds after which the result is "unknown"; ``None`` waits for ever
    - ``units`` -- how logands are found: ``"auto"``, or one tier of ``"approximants"``, ``"norm"`` and ``"exact"``
    - ``continuous`` -- whether to remove the antiderivative's jumps from the real intervals where ``f`` is continuous
    - ``verbose`` -- whether to print the steps as they run
    - ``special`` -- whether a closed form may hold special functions

    EXAMPLES::

        sage: from sage_radint import decide
        sage: result = decide(sqrt(1 + x^3), x)
        sage: result.status, result.elementary_part, result.remainder
        ('nonelementary', 2/5*sqrt(x^3 + 1)*x, 3/5/sqrt(x^3 + 1))
        sage: result.certificate.check()
        True

    What is neither found nor refuted is unknown::

        sage: result = decide(erf(x)); result.status, result.reason
        ('unknown', 'The function erf is not supported.')
    """
    options = Options(timeout, units, continuous, verbose, special)
    return verdict(symbolic(f, "the integrand"), variable(f, x), options)


def radint(
    f: Any,
    x: Any = None,
    a: Any = None,
    b: Any = None,
    *,
    timeout: Any = 60,
    units: str = "auto",
    continuous: bool = False,
    verbose: bool = False,
    special: bool = True,
) -> Expression:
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
        ValueError: ...divergent...
    """
    options = Options(timeout, units, continuous, verbose, special)
    integrand = symbolic(f, "the integrand")
    x, limits = variable_and_limits(f, x, a, b)
    if limits:
        return _definite(integrand, x, limits, options)
    form = antiderivative(integrand, x, options)
    integral = form.part if form.is_whole else form.part + held_integral(form.remainder, x, hold=True)
    return f.parent()(integral) if isinstance(f, Expression) and f.is_callable() else integral


def _definite(f: Expression, x: Expression, limits: tuple[Expression, ...], options: Options) -> Expression:
    try:
        found = run_limited(lambda: _value(f, x, limits, options), options.timeout, bool(options.verbose))
    except (TimeLimit, LimitExceeded):
        found = None
    if found is None:
        return held_definite_integral(f, x, *limits, hold=True)
    if found.condition:
        warn(found.condition, stacklevel=3)
    return found.value


def _value(f: Expression, x: Expression, limits: tuple[Expression, ...], options: Options) -> Value | None:
    answer = elementary_answer(Floats(f), x, options.units)
    if answer.failure or answer.witness:
        return definite_integral(f, None, x, *limits) or _value_with_roots(f, x, limits, options)
    found = definite_integral(f, answer.part, x, *limits)
    # For an integer the special values are no rarity, and they may leave no trace in the value.
    if found and (integers := restricted_symbols()[1] & names(f)):
        special = [c for c in conditions([answer.part], answer.pieces, x) if names(c) & integers and not sign(c)]
        if special:
            sentence = "The value holds only if " + " and ".join(f"{c} != 0" for c in special) + "."
            return replace(found, condition=f"{found.condition} {sentence}" if found.condition else sentence)
    return found


def _value_with_roots(f: Expression, x: Expression, limits: tuple[Expression, ...], options: Options) -> Value | None:
    r"""Try `\sqrt{u^2}` for `|u|`, which is right if `u` is real between the limits. Quadrature of ``f`` tests that."""
    u = SR.wild()
    if not f.has(abs(u)) or len(f.variables()) > 1 or any(limit.variables() for limit in limits):
        return None
    answer = elementary_answer(Floats(f.subs({abs(u): sqrt(u**2)})), x, options.units)
    try:
        return None if answer.failure or answer.witness else definite_integral(f, answer.part, x, *limits)
    except ValueError:  # Divergence was shown only for the other integrand.
        return None
