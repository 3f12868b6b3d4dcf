r"""
The benchmark: speed against peers on files of integrals, scaling, the time to import, and memory in a long session.
"""

import gc
import os
import platform
import subprocess
import sys
from collections.abc import Callable, Collection, Mapping, Sequence
from contextlib import suppress
from pathlib import Path
from random import Random
from statistics import median
from typing import NamedTuple

import psutil
from sage.all import QQ, SR, Expression, arctan, cos, exp, log, sin, sqrt, tan
from sage.version import version

from sage_radint.comparison.backends import Backend, NoElementaryIntegral
from sage_radint.comparison.pool import Progress, run_attempts
from sage_radint.comparison.problems import Problem
from sage_radint.comparison.table import aligned, duration
from sage_radint.comparison.verdicts import Outcome
from sage_radint.comparison.worker import Allowance
from sage_radint.expressions.functions import row_of
from sage_radint.expressions.terms import operation, subexpressions

#: The parts of the benchmark.
PARTS = ("files", "scaling", "import", "memory")

_REPEATS = 3
_IMPORT = """
from time import perf_counter
start = perf_counter()
import sage.all
middle = perf_counter()
import sage_radint
end = perf_counter()
sage_radint.radint
print(middle - start, end - middle, perf_counter() - end)
"""
_x = SR.symbol("x")


class Scaling(NamedTuple):
    r"""
    The integrands ``integrand(n)`` in `x`, to be timed at the size ``small`` and at ten times that.

    EXAMPLES::

        sage: from sage_radint.comparison.benchmark import SCALINGS
        sage: SCALINGS[0].measure, SCALINGS[0].integrand(20)
        ('degree', sqrt(x^2 + x + 1)*x^20)
    """

    measure: str
    formula: str
    small: int
    integrand: Callable[[int], Expression]


def run_benchmark(
    parts: Collection[str],
    files: Mapping[str, Sequence[Problem]],
    ours: Backend,
    peers: Backend | Sequence[Backend],
    allowance: Allowance,
    jobs: int = 1,
    integrals: int = 5000,
) -> None:
    r"""
    Print a table for each of ``parts``, which are among :data:`PARTS`.

    EXAMPLES::

        sage: from sage_radint.comparison.benchmark import run_benchmark
        sage: from sage_radint.comparison.worker import Allowance
        sage: from sage_radint.side_by_side import choose_backends
        sage: run_benchmark(["memory"], {}, *choose_backends(["radint", "fricas"]), Allowance(10, 4096), integrals=5)
        Sage ...
        Memory of one process, in MB
        integrals  0    1    2    3    4    5
        memory   ...
    """
    print(f"Sage {version}, Python {platform.python_version()}, {platform.machine()}, {os.cpu_count()} cores")
    if "files" in parts:
        _against_peers(files, ours, [peers] if isinstance(peers, Backend) else peers, allowance, jobs)
    if "scaling" in parts:
        _print(f"Ten times the size, best of {_REPEATS}", _scaling(ours, allowance), 2)
    if "import" in parts:
        _print(f"Importing, best of {_REPEATS}", _import_times(), 1)
    if "memory" in parts:
        _print("Memory of one process, in MB", _long_session(ours, _varied(files, integrals)), 1)


def _print(title: str, rows: list[list[str]], labels: int) -> None:
    print(f"\n{title}\n{aligned(rows, numeric=range(labels, len(rows[0])))}", flush=True)


def _times(problems: Sequence[Problem], backends: Sequence[Backend], allowance: Allowance, jobs: int) -> list[dict]:
    """For each backend, the time of each problem that it answered, by the problem's index."""
    times: dict[str, dict[int, float]] = {backend.name: {} for backend in backends}
    attempts = [(k, backend) for k in range(len(problems)) for backend in backends]
    outcomes: list[tuple[int, Outcome]] = []
    with Progress(lambda k, outcome: outcomes.append((k, outcome)), len(attempts)) as record:
        run_attempts(problems, attempts, allowance, record, jobs)
    has_integral = {k for k, outcome in outcomes if outcome.verdict == "correct" and _is_elementary(outcome)}
    deciding = {backend.name for backend in backends if backend.decides}
    for k, outcome in outcomes:
        name = outcome.backend
        gave_up = outcome.verdict == "unsolved" and (k in has_integral or name not in deciding or problems[k].limits)
        failed = outcome.verdict in ("timeout", "memory", "error", "wrong")  # Speed is judged apart from branches.
        if not failed and not gave_up:
            times[name][k] = outcome.seconds or 0.0
    return list(times.values())


def _is_elementary(outcome: Outcome) -> bool:
    parts = [part for part in subexpressions(outcome.expression) if operation(part) not in ("", "+", "*", "^")]
    return all(operation(part) == "root_sum" or ((row := row_of(part)) and row.is_elementary) for part in parts)


def _against_peers(
    files: Mapping[str, Sequence[Problem]], ours: Backend, peers: Sequence[Backend], allowance: Allowance, jobs: int
) -> None:
    present = [peer for peer in peers if files and peer.is_installed()]
    for peer in peers:
        if peer not in present:
            print(f"\nNo ratios to {peer.name}: {'it is not installed' if files else 'name some files of integrals'}.")
    if not present:
        return
    times = {name: _times(problems, [ours, *present], allowance, jobs) for name, problems in files.items()}
    for k, peer in enumerate(present, 1):
        header = ["file", "rows", "answered", peer.name, "median", peer.name, "ratio", "total", peer.name, "ratio"]
        rows = [_ratios(name, len(files[name]), (each[0], each[k]), allowance) for name, each in times.items()]
        _print(f"Against {peer.name}", [header, *rows], 1)
    print("\nMedians are over the integrals that a backend answered, and the ratio over those that both answered.")
    print(f"In a total, an integral with no answer costs {allowance.seconds:g} s.")


def _ratios(name: str, count: int, pair: tuple[dict, dict], allowance: Allowance) -> list[str]:
    common = pair[0].keys() & pair[1].keys()
    medians = [duration(median(times.values())) if times else "" for times in pair]
    ratio = f"{median(pair[0][k] for k in common) / median(pair[1][k] for k in common):.2f}" if common else ""
    totals = [sum(times.values()) + allowance.seconds * (count - len(times)) for times in pair]
    counts = [str(n) for n in (count, *map(len, pair))]
    return [Path(name).name, *counts, *medians, ratio, *map(duration, totals), f"{totals[0] / totals[1]:.3f}"]


def _best(family: Scaling, n: int, backend: Backend, allowance: Allowance) -> Outcome:
    """The fastest of a few attempts, each in a new process, so that no cache and no freed memory helps."""
    # Another member of the family goes first, so that the time of loading modules does not flatter the ratio.
    problems = [Problem(family.integrand(size), SR.symbol("x")) for size in (family.small + 1, n)]
    outcomes: list[Outcome] = []
    while len(outcomes) < 2 * _REPEATS and all(outcome.is_solved for outcome in outcomes):
        run_attempts(problems, [(0, backend), (1, backend)], allowance, lambda _, outcome: outcomes.append(outcome))
    return min(outcomes[1::2], key=lambda outcome: outcome.seconds or allowance.seconds)


def _scaling(backend: Backend, allowance: Allowance) -> list[list[str]]:
    rows = [["measure", "integrand", "n", "time", "10n", "time", "ratio", "MB", "MB", "characters", "characters"]]
    for family in SCALINGS:
        sizes = family.small, 10 * family.small
        pair = [_best(family, n, backend, allowance) for n in sizes]
        small, large = (duration(outcome.seconds) if outcome.is_solved else outcome.verdict for outcome in pair)
        seconds = [outcome.seconds for outcome in pair if outcome.is_solved and outcome.seconds]
        ratio = f"{seconds[1] / seconds[0]:.0f}" if len(seconds) == 2 else ""
        memory = [f"{outcome.megabytes:.0f}" for outcome in pair]
        lengths = [str(len(outcome.answer)) if outcome.size else "" for outcome in pair]
        rows.append([family.measure, family.formula, str(sizes[0]), small, str(sizes[1]), large, ratio])
        rows[-1] += memory + lengths
    return rows


def _import_times() -> list[list[str]]:
    command, home = [sys.executable, "-c", _IMPORT], Path(__file__).parents[2]
    runs = [subprocess.check_output(command, cwd=home, text=True).split() for _ in range(_REPEATS)]
    times = [min(map(float, column)) for column in zip(*runs, strict=True)]
    names = ("import sage.all", "import sage_radint", "first use of radint")
    rows = [[name, duration(time), f"{time / times[0]:.3f}"] for name, time in zip(names, times, strict=True)]
    return [["step", "time", "ratio"], *rows]


def _varied(files: Mapping[str, Sequence[Problem]], count: int) -> list[Problem]:
    """Return so many different indefinite integrals: those of the files, and then generated ones."""
    given = {problem.key: problem for problems in files.values() for problem in problems if not problem.limits}
    made = [Problem(varied_integrand(k), SR.symbol("x")) for k in range(count - len(given))]
    return [*given.values(), *made][:count]


def _long_session(backend: Backend, problems: Sequence[Problem]) -> list[list[str]]:
    rows = [["integrals"], ["memory"]]
    marks = {len(problems) * k // 5 for k in range(6)}
    for k in range(len(problems) + 1):
        if k in marks:
            gc.collect()
            rows[0].append(str(k))
            rows[1].append(f"{psutil.Process().memory_info().rss / 2**20:.0f}")
        for problem in problems[k : k + 1]:
            with suppress(NoElementaryIntegral):
                backend.integrate(problem.integrand, problem.variable)
    return rows


def _poles(n: int, radicand: Expression) -> Expression:
    return sum(1 / (_x - k) for k in range(1, n + 1)) / sqrt(radicand)


SCALINGS = (
    Scaling("degree", "x^n*sqrt(x^2+x+1)", 20, lambda n: _x**n * sqrt(_x**2 + _x + 1)),
    Scaling("degree", "x^n/sqrt(x^3+x+1)", 20, lambda n: _x**n / sqrt(_x**3 + _x + 1)),
    Scaling("pole order", "1/((x-1)^n*sqrt(x^2+1))", 10, lambda n: 1 / ((_x - 1) ** n * sqrt(_x**2 + 1))),
    Scaling("poles", "sum(1/(x-k), k=1..n)/sqrt(x^2+1)", 3, lambda n: _poles(n, _x**2 + 1)),
    Scaling("poles", "sum(1/(x-k), k=1..n)/sqrt(x+1)", 3, lambda n: _poles(n, _x + 1)),
    Scaling("genus", "x^n/sqrt(x^(2n+2)+1)", 4, lambda n: _x**n / sqrt(_x ** (2 * n + 2) + 1)),
    Scaling("genus", "1/((x-1)*sqrt(x^(2n+1)+x+1))", 3, lambda n: 1 / ((_x - 1) * sqrt(_x ** (2 * n + 1) + _x + 1))),
    Scaling("root index", "x^2*(x+1)^(1/n)", 10, lambda n: _x**2 * (_x + 1) ** QQ((1, n))),
    Scaling("root index", "(x+1)^(1/n)/x", 3, lambda n: (_x + 1) ** QQ((1, n)) / _x),
)


def varied_integrand(k: int) -> Expression:
    r"""
    Return the ``k``-th of an endless series of integrands in `x`.

    They differ in shape, in their numbers, in their number fields and in the names of their parameters, since each of
    these may be the key of a cache.

    EXAMPLES::

        sage: from sage_radint.comparison.benchmark import varied_integrand
        sage: len({str(varied_integrand(k)) for k in range(50)})
        50
    """
    rng = Random(int(k))
    rare = rng.choice(
        [SR.symbol(f"{rng.choice('abcdpq')}{rng.randint(1, 99)}"), sqrt(SR(rng.randint(2, 99))), SR(k + 2)]
    )

    def number() -> Expression:
        return SR(rng.choice((-1, 1)) * rng.randint(1, 9))

    t, rate = rng.choice(_GENERATORS)(rng.randint(1, 5) * _x)
    degree, index = rng.choice([(1, 2), (1, 3), (1, 5), (2, 2), (2, 2), (3, 2), (4, 2), (3, 3), (2, 1)])
    radicand = number() * t**degree + (number() * t if degree == 2 else 0) + rare
    rational = t ** rng.randint(0, 3) / rng.choice([1, t, t**2, t + number(), (t + number()) ** 2])
    return rational * radicand ** QQ((rng.choice((-1, 1)), index)) * rate


#: For an argument `u`, a generator and a multiple of its derivative.
_GENERATORS: list[Callable[[Expression], tuple[Expression, Expression]]] = [
    *[lambda u: (_x, SR(1))] * 5,
    lambda u: (exp(u), SR(1)),
    lambda u: (log(u), 1 / _x),
    lambda u: (sin(u), cos(u)),
    lambda u: (tan(u), 1 / cos(u) ** 2),
    lambda u: (arctan(u), 1 / (1 + u**2)),
]
