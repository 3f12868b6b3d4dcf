r"""
Integration of radicals for SageMath, with proofs that an integral is not elementary.

- ``radint(f, x)`` and ``radint(f, x, a, b)`` integrate, and so does ``integrate(f, x, algorithm="radint")``.
- ``decide(f, x)`` returns a ``Result``: elementary, nonelementary or unknown, with the evidence.
- ``decide(f, (x, a, b))`` returns a ``DefiniteResult``: a value with its conditions, or the reason why there is none.
- ``root_sum(p, body, z)`` stands in answers for a sum over the roots of a polynomial.
- ``appell_f1(a, b1, b2, c, u, v)`` is Appell's function, which stands in some closed forms.
- ``RadicalExtension(q, m)`` is the field of a radical, with its residues, divisors and units.
- ``series_of(e, t, point, order)`` and ``limit_of(e, t, point)`` expand answers, and take their limits.
- ``telescoper(f, x, t)`` gives the differential equation of an integral in its parameter.
- ``compare(f, x)`` runs each of Sage's backends and checks their answers.
- ``enable_by_default()`` and ``disable_by_default()`` put the package into a plain ``integrate``, and take it out.

Importing the package registers ``algorithm="radint"``, lets Sage plot ``hypergeometric``, and changes nothing else. The
integrator itself is loaded when one of these names is first used.

EXAMPLES::

    sage: from sage_radint import decide, radint
    sage: radint(x/sqrt(x^2 + 1), x)
    sqrt(x^2 + 1)
    sage: decide(1/sqrt(x^3 + 1), x).status
    'nonelementary'
"""

# ruff: noqa: E402, F401

from importlib import import_module as _import_module
from typing import TYPE_CHECKING as _TYPE_CHECKING

from sage_radint.versions import require_sage as _require_sage

_require_sage()  # Before anything imports Sage.

from sage.symbolic.integration.integral import available_integrators as _available_integrators

from sage_radint.backend import disable_by_default, enable_by_default
from sage_radint.backend import radint_integrator as _radint_integrator
from sage_radint.backend import repair_fast_callable as _repair_fast_callable
from sage_radint.expressions import ROW_PROVIDERS as _ROW_PROVIDERS
from sage_radint.released import keep_old_paths as _keep_old_paths

if _TYPE_CHECKING:
    from sage_radint.api import decide, radint
    from sage_radint.definite_result import DefiniteResult
    from sage_radint.expressions.root_sum import root_sum
    from sage_radint.extension import RadicalExtension
    from sage_radint.families.hypergeometric.appell import appell_f1
    from sage_radint.result import Result
    from sage_radint.series import limit_of, series_of
    from sage_radint.side_by_side import compare
    from sage_radint.telescopers import telescoper

_HOMES = {
    "Result": "result",
    "DefiniteResult": "definite_result",
    "RadicalExtension": "extension",
    "appell_f1": "families.hypergeometric.appell",
    "compare": "side_by_side",
    "decide": "api",
    "radint": "api",
    "root_sum": "expressions.root_sum",
    "series_of": "series",
    "limit_of": "series",
    "telescoper": "telescopers",
}
__all__ = sorted([*_HOMES, "disable_by_default", "enable_by_default"])


def __getattr__(name: str) -> object:
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    globals()[name] = getattr(_import_module(f"{__name__}.{_HOMES[name]}"), name)
    return globals()[name]


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})


_ROW_PROVIDERS.append(f"{__name__}.families")
_keep_old_paths()
_available_integrators["radint"] = _radint_integrator
_repair_fast_callable()
