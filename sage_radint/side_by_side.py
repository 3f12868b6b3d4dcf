r"""
This package beside Sage's other backends, on one integral.
"""

from collections.abc import Iterable
from functools import partial
from typing import Any

from sage.all import Expression

from sage_radint.api import decide, radint
from sage_radint.arguments import symbolic, variable_and_limits
from sage_radint.comparison.backends import SAGE_BACKENDS, Backend, NoElementaryIntegral
from sage_radint.comparison.checks import holds_integral
from sage_radint.comparison.pool import run_attempts
from sage_radint.comparison.problems import Problem
from sage_radint.comparison.table import Comparison
from sage_radint.comparison.verdicts import Outcome
from sage_radint.comparison.worker import Allowance
from sage_radint.control.clock import require_main_thread


def _integrate(f: Expression, x: Expression, *limits: Expression, timeout: float | None) -> Expression:
    """Answer with a closed form where one is found, and otherwise with the proof that there is no elementary one."""
    answer = radint(f, x, *limits, timeout=timeout)
    if not limits and holds_integral(answer) and (result := decide(f, x, timeout=timeout)).status == "nonelementary":
        raise NoElementaryIntegral(result.reason)
    return answer


def choose_backends(names: Iterable[str] | None = None, seconds: float | None = None) -> list[Backend]:
    r"""
    Return the backends with these names, or all, for a comparison that allows them so many ``seconds``.

    EXAMPLES::

        sage: from sage_radint.side_by_side import choose_backends
        sage: choose_backends(["maple"])
        Traceback (most recent call last):
        ...
        ValueError: there is no backend 'maple'; choose from radint, default, maxima, sympy, fricas, giac
    """
    # A search for a closed form that does not end must leave time for the proof.
    ours = Backend("radint", partial(_integrate, timeout=seconds and 0.9 * seconds))
    known = {backend.name: backend for backend in (ours, *SAGE_BACKENDS)}
    if not isinstance(names, Iterable | None):
        raise TypeError(f"backends must be a list of names, not {names!r}")
    chosen = list(known if names is None else [names] if isinstance(names, str) else names)
    for name in chosen or [""]:
        if not isinstance(name, str) or name.lower() not in known:
            raise ValueError(f"there is no backend {name!r}; choose from {', '.join(known)}")
    return [known[name] for name in dict.fromkeys(map(str.lower, chosen))]


def compare(
    f: Any,
    x: Any = None,
    a: Any = None,
    b: Any = None,
    *,
    timeout: Any = 10,
    memory: Any = 4096,
    backends: Iterable[str] | None = None,
) -> Comparison:
    r"""
    Integrate ``f`` with this package and with each of Sage's backends, and check all the answers alike.

    Each backend runs in a process of its own, one after another. The time that it takes to start is not counted.

    INPUT:

    - ``f``, ``x``, ``a``, ``b`` -- the integrand, the variable and any limits, as for :func:`~sage_radint.api.radint`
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
        sage: compare(sqrt(x), (x, 0, 1), backends=["radint"])
        integrate(sqrt(x), x, 0, 1)
        backend  verdict  time  size  answer
        radint   correct  ...      3  2/3
    """
    require_main_thread()
    integrand = symbolic(f, "the integrand")
    x, limits = variable_and_limits(f, x, a, b)
    problem, allowance = Problem(integrand, x, limits=limits), Allowance(timeout, memory)
    chosen = choose_backends(backends, allowance.seconds)
    outcomes = {backend.name: Outcome(backend.name, "missing") for backend in chosen}
    attempts = [(0, backend) for backend in chosen if backend.is_installed()]
    run_attempts([problem], attempts, allowance, lambda _, outcome: outcomes.update({outcome.backend: outcome}))
    return Comparison(problem, list(outcomes.values()))
