r"""
The package as a backend of Sage's ``integrate``: by name, and on request as the first of the default chain.

Sage calls each function of the chain in turn, until one returns something that holds no integral.
"""

import threading
from typing import Any

from sage.all import SR, ZZ, Expression, hypergeometric
from sage.symbolic.integration import integral as sage_integral

_CHAINS = (sage_integral.indefinite_integral.integrators, sage_integral.definite_integral.integrators)


def radint_integrator(expression: Any, v: Any = None, a: Any = None, b: Any = None) -> Expression:
    r"""
    Integrate as ``integrate(expression, v, a, b, algorithm="radint")`` does.

    EXAMPLES::

        sage: import sage_radint
        sage: integrate(x/sqrt(x^2 + 1), x, algorithm="radint")
        sqrt(x^2 + 1)
    """
    from sage_radint.api import radint

    return radint(expression, v, a, b)


def repair_fast_callable() -> None:
    r"""
    Let ``fast_callable`` compile a hypergeometric function as it does any other: as a call on its operands.

    Sage compiles it as a call of the expression itself on unnamed arguments, which it has since forbidden. A plot of
    any product with such a factor is then empty, and its numerical integral is 0. Importing the package repairs that,
    so that it holds for an answer that was loaded from a file too.

    EXAMPLES::

        sage: import sage_radint
        sage: a = var("a")
        sage: fast_callable(x*hypergeometric([1, a], [2], -x), vars=[x, a], domain=RDF)(1, 1)  # rel tol 1e-14
        0.6931471805599453
    """
    type(hypergeometric([], [], SR.wild()))._fast_callable_ = _compiled


def _compiled(expression: Expression, builder: Any) -> Any:
    above, below, z = expression.operands()
    count = len(above.operands())

    def value(z: Any, *parameters: Any) -> Any:
        return hypergeometric(parameters[:count], parameters[count:], z)

    return builder.call(value, *(SR(operand) for operand in (z, *above.operands(), *below.operands())))


def has_radical(f: Expression, x: Expression) -> bool:
    r"""
    Return whether ``f`` holds a root of something that depends on ``x``.

    EXAMPLES::

        sage: from sage_radint.backend import has_radical
        sage: [has_radical(f, x) for f in (exp(sqrt(x)), x^0.5, sqrt(2)*x, 1/x^2, x^x)]
        [True, True, False, False, False]
    """
    from sage_radint.expressions.terms import operation, subexpressions

    for e in subexpressions(f):
        is_root = operation(e) == "real_nth_root" or (operation(e) == "^" and _is_fraction(e.operands()[1]))
        if is_root and e.has(x):
            return True
    return False


def _is_fraction(exponent: Expression) -> bool:
    return bool(exponent.is_numeric() and exponent.is_real() and exponent.pyobject() not in ZZ)


class _FirstInChain:
    """The member of the default chain. It declines by raising ``NotImplementedError``."""

    #: Whether a call of the package is running. Sage evaluates a held integral again whenever it is substituted in, and
    #: that would lead back here.
    is_busy = False

    def __init__(self, timeout: float | None, radicals_only: bool) -> None:
        self.timeout, self.radicals_only = timeout, radicals_only

    def __call__(self, expression: Any, v: Expression, a: Any = None, b: Any = None) -> Expression:
        f = SR(expression)
        if self.is_busy or (self.radicals_only and not has_radical(f, v)):
            raise NotImplementedError("radint takes only integrands with radicals")
        if threading.current_thread() is not threading.main_thread():
            raise NotImplementedError("radint runs only in the main thread")
        from sage_radint.analysis.limits.divergence import Divergent
        from sage_radint.api import radint
        from sage_radint.comparison.checks import holds_integral

        if holds_integral(f):
            raise NotImplementedError("radint takes no integrand that holds an integral")
        self.is_busy = True
        try:
            answer = radint(f, v, a, b, timeout=self.timeout)
        except Divergent as divergence:  # Programs look for Sage's own words.
            raise Divergent(f"Integral is divergent. {divergence.sentence()}") from None
        finally:
            self.is_busy = False
        if holds_integral(answer):
            raise NotImplementedError("radint found no closed form")
        return answer


def enable_by_default(timeout: float | None = 10, radicals_only: bool = True) -> None:
    r"""
    Let a plain ``integrate`` try this package first on integrands with radicals, with or without limits.

    An integral for which it finds no closed form in ``timeout`` seconds goes on to Sage's other backends, and
    so does every integrand without a radical, unless ``radicals_only`` is false. To keep this on, call it in
    ``~/.sage/init.sage``.

    EXAMPLES::

        sage: from sage_radint import disable_by_default, enable_by_default
        sage: f = (x^2 - 1)/((x^2 + 1)*sqrt(x^4 + 1))
        sage: enable_by_default()
        sage: integrate(f, x)
        -1/2*sqrt(2)*arctan(sqrt(2)*x/sqrt(x^4 + 1))
        sage: integrate(exp(-x)/sqrt(x), x)
        sqrt(pi)*erf(sqrt(x))
        sage: disable_by_default()
    """
    from sage_radint.control.clock import check_timeout

    check_timeout(timeout)  # The chain would swallow the TypeError of a bad timeout.
    disable_by_default()
    first = _FirstInChain(timeout, radicals_only)
    for chain in _CHAINS:
        chain.insert(0, first)


def disable_by_default() -> None:
    r"""
    Take the package out of Sage's default chain. ``algorithm="radint"`` still works.

    EXAMPLES::

        sage: from sage_radint import disable_by_default, enable_by_default
        sage: chain = sage.symbolic.integration.integral.indefinite_integral.integrators
        sage: before = list(chain)
        sage: enable_by_default(); disable_by_default()
        sage: chain == before
        True
    """
    for chain in _CHAINS:
        chain[:] = [integrator for integrator in chain if not isinstance(integrator, _FirstInChain)]
