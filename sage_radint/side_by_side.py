r"""
This package beside Sage's other backends, on one integral.
"""

from collections.abc import Iterable
from typing import Any

from sage.all import Expression, integrate

from sage_radint.api import decide
from sage_radint.arguments import symbolic, variable
from sage_radint.comparison.backends import SAGE_BACKENDS, Backend, NoElementaryIntegral
from sage_radint.comparison.pool import run_attempts
from sage_radint.comparison.problems import Problem
from sage_radint.comparison.table import Comparison
from sage_radint.comparison.verdicts import Outcome
from sage_radint.comparison.worker import Allowance


def radint_backend() -> Backend:
    r"""
    Return this package as a backend of the comparison, which sets the time limit itself.

    EXAMPLES::

        sage: from sage_radint.side_by_side import radint_backend
        sage: radint_backend().integrate(sqrt(x), x)
        2/3*x^(3/2)
    """
    return Backend("radint", _integrate)


def _integrate(f: Expression, x: Expression) -> Expression:
    result = decide(f, x, timeout=None)
    if result.status == "nonelementary":
        raise NoElementaryIntegral(result.reason)
    return result.elementary_part if result.status == "elementary" else integrate(f, x, hold=True)


def choose_backends(names: Iterable[str] | None = None) -> list[Backend]:
    r"""
    Return the backends with these names, or all.

    EXAMPLES::

        sage: from sage_radint.side_by_side import choose_backends
        sage: choose_backends(["maple"])
        Traceback (most recent call last):
        ...
        ValueError: there is no backend 'maple'; choose from radint, default, maxima, sympy, fricas, giac
    """
    known = {backend.name: backend for backend in (radint_backend(), *SAGE_BACKENDS)}
    if not isinstance(names, Iterable | None):
        raise TypeError(f"backends must be a list of names, not {names!r}")
    chosen = list(known if names is None else [names] if isinstance(names, str) else names)
    for name in chosen or [""]:
        if not isinstance(name, str) or name.lower() not in known:
            raise ValueError(f"there is no backend {name!r}; choose from {', '.join(known)}")
    return [known[name] for name in dict.fromkeys(map(str.lower, chosen))]


def compare(
    f: Any, x: Any = None, *, timeout: Any = 10, memory: Any = 4096, backends: Iterable[str] | None = None
) -> Comparison:
    r"""
    Integrate ``f`` with this package and with each of Sage's backends, and check all the answers alike.

    Each backend runs in a process of its own, one after another. The time that it takes to start is not counted.

    INPUT:

    - ``f``, ``x`` -- the integrand and the variable, as for :func:`~sage_radint.api.radint`
    - ``timeout``, ``memory`` -- the seconds and the megabytes after which a backend is stopped
    - ``backends`` -- some of ``"radint"``, ``"default"``, ``"maxima"``, ``"sympy"``, ``"fricas"`` and ``"giac"``

    OUTPUT: a :class:`~sage_radint.comparison.table.Comparison`, which prints as a table and is indexed by backend

    EXAMPLES::

        sage: from sage_radint import compare
        sage: table = compare((x^2 - 1)/((x^2 + 1)*sqrt(x^4 + 1)), x, backends=["radint", "maxima"]); table
        integrate((x^2 - 1)/(sqrt(x^4 + 1)*(x^2 + 1)), x)
        backend  verdict  time  size  answer
        radint   correct  ...
        maxima   unsolved ...
        sage: table["radint"].expression
        -1/2*sqrt(2)*arctan(sqrt(2)*x/sqrt(x^4 + 1))
    """
    problem = Problem(symbolic(f, "the integrand"), variable(f, x))
    allowance, chosen = Allowance(timeout, memory), choose_backends(backends)
    outcomes = {backend.name: Outcome(backend.name, "missing") for backend in chosen}
    attempts = [(0, backend) for backend in chosen if backend.is_installed()]
    run_attempts([problem], attempts, allowance, lambda _, outcome: outcomes.update({outcome.backend: outcome}))
    return Comparison(problem, list(outcomes.values()))
