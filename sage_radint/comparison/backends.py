r"""
The integrators that are compared. All run on this machine: no web service is among them.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from importlib import import_module
from shutil import which
from typing import Any

from sage.all import Expression, integrate
from sage.symbolic.integration.integral import definite_integral, indefinite_integral


class NoElementaryIntegral(Exception):
    r"""
    Raised by a backend that has proved the integral not to be elementary, with the reason as its message.

    EXAMPLES::

        sage: from sage_radint.side_by_side import choose_backends
        sage: choose_backends(["radint"])[0].integrate(1/(x*sqrt(x^5 + 2*x + 1)), x)
        Traceback (most recent call last):
        ...
        NoElementaryIntegral: ...
    """


@dataclass(frozen=True)
class Backend:
    r"""
    A name, a function of the integrand, the variable and any limits, and a test of whether it is installed.

    A backend that ``decides`` hands an integral back only when it holds it not to be elementary.

    EXAMPLES::

        sage: from sage_radint.comparison.backends import SAGE_BACKENDS
        sage: [backend.name for backend in SAGE_BACKENDS]
        ['default', 'maxima', 'sympy', 'fricas', 'giac']
        sage: SAGE_BACKENDS[2].integrate(2*x, x)
        x^2
    """

    name: str
    integrate: Callable[..., Any]
    is_installed: Callable[[], bool] = lambda: True
    decides: bool = False


def _default_chain(f: Expression, x: Expression, *limits: Expression) -> Any:
    """Integrate as Sage does when no other package has joined its chain."""
    owner = definite_integral if limits else indefinite_integral
    chain = owner.integrators
    owner.integrators = [member for member in chain if member.__module__.startswith("sage.")]
    try:
        return integrate(f, x, *limits)
    finally:
        owner.integrators = chain


def _has_giac() -> bool:
    try:
        return hasattr(import_module("sage.libs.giac"), "libgiac")
    except ImportError:
        return False


SAGE_BACKENDS = (
    Backend("default", _default_chain),
    Backend("maxima", partial(integrate, algorithm="maxima")),
    Backend("sympy", partial(integrate, algorithm="sympy")),
    Backend("fricas", partial(integrate, algorithm="fricas"), lambda: which("fricas") is not None, decides=True),
    Backend("giac", partial(integrate, algorithm="giac"), _has_giac),
)
