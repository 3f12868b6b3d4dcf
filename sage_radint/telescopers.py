r"""
Differential equations for integrals with a parameter.
"""

from typing import Any

from sage.all import QQ, SR, Expression

from sage_radint.arguments import symbolic, variable
from sage_radint.control.clock import TimeLimit, check_timeout, run_limited
from sage_radint.control.errors import LimitExceeded, Undecided
from sage_radint.expressions.floats import Floats
from sage_radint.symbolic.telescoping import telescope


def telescoper(f: Any, x: Any, t: Any, timeout: Any = 60) -> tuple[Any, Expression]:
    r"""
    Return the operator `L` of least order in `d/dt`, and the certificate `G`, for which `L f = dG/dx`.

    So `L` annihilates the integral of ``f`` along any path at whose ends `G` has the same value. It lies in Sage's Ore
    polynomial ring in `D = d/dt`, over the rational functions of ``t`` and the other symbols. Its coefficients are
    coprime polynomials. The identity is checked exactly, and holds on every branch.

    INPUT:

    - ``f`` -- a rational function times radicals, symbolic powers and an exponential of a rational function, in ``x``
      or in one generator such as `\sin x` or `e^x`; anything else raises a ``ValueError`` that names the cause
    - ``x``, ``t`` -- the variable of integration, and the parameter
    - ``timeout`` -- seconds after which ``TimeoutError`` is raised; ``None`` waits for ever

    EXAMPLES:

    Legendre's equation::

        sage: from sage_radint import telescoper
        sage: t = var("t"); f = 1/sqrt(1 - t*sin(x)^2)
        sage: L, G = telescoper(f, x, t); L
        (4*t^2 - 4*t)*D^2 + (8*t - 4)*D + 1
        sage: (sum(SR(c)*f.diff(t, k) for k, c in enumerate(L)) - G.diff(x)).simplify_full()
        0
    """
    check_timeout(timeout)
    integrand, x = Floats(symbolic(f, "the integrand")).exact, variable(f, x)
    t = symbolic(t, "the parameter")
    if not t.is_symbol() or t.is_trivially_equal(x):
        raise ValueError(f"the parameter must be a symbol other than the variable of integration, not {t}")
    if integrand.is_trivial_zero():
        return _operator([QQ[str(t)].one()]), SR(0)
    try:
        coefficients, certificate = run_limited(lambda: telescope(integrand, x, t), timeout)
    except TimeLimit as limit:
        raise TimeoutError(limit.sentence(timeout)) from None
    except (Undecided, LimitExceeded) as reason:
        raise ValueError(str(reason)) from None
    return _operator(coefficients), certificate


def _operator(coefficients: list[Any]) -> Any:
    field = coefficients[0].parent().fraction_field()
    name = "D"
    while name in field.variable_names():
        name += "_"
    return field[name, field.derivation(field.gen())](coefficients)
