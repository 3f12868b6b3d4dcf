r"""
The report on many integrals: a summary table, a CSV file, and a plot of integrals solved against time.
"""

import csv
from collections import Counter
from collections.abc import Mapping, Sequence
from pathlib import Path
from statistics import median
from typing import TypeAlias

from sage_radint.comparison.problems import Problem
from sage_radint.comparison.table import aligned, duration
from sage_radint.comparison.verdicts import VERDICTS, Outcome

#: For each backend, its outcome on each problem, in the order of the problems.
Results: TypeAlias = Mapping[str, Sequence[Outcome]]

_COLUMNS = ("line", "integrand", "variable", "backend", "verdict", "seconds", "size", "answer", "lower", "upper")


def summary(results: Results) -> str:
    r"""
    Return a table of how many integrals each backend solved, its verdicts, and its medians over what it solved.

    EXAMPLES::

        sage: from sage_radint.comparison.report import summary
        sage: from sage_radint.comparison.verdicts import Outcome
        sage: print(summary({"maxima": [Outcome("maxima", "correct", 0.02, 9), Outcome("maxima", "timeout", 10)]}))
        backend   solved  correct  timeout  median time  median size
        maxima   1 (50%)        1        1        20 ms            9
        <BLANKLINE>
        correct: the derivative is the integrand at every sample point, or the value is that of quadrature
        timeout: stopped at the time limit
    """
    counts = {name: Counter(outcome.verdict for outcome in outcomes) for name, outcomes in results.items()}
    verdicts = [verdict for verdict in VERDICTS if any(count[verdict] for count in counts.values())]
    rows = [["backend", "solved", *verdicts, "median time", "median size"]]
    for name, outcomes in results.items():
        times = _solving_times(outcomes)
        sizes = [outcome.size for outcome in outcomes if outcome.is_solved and outcome.size]
        medians = [duration(median(times)) if times else "", f"{float(median(sizes)):g}" if sizes else ""]
        share = f"{len(times)} ({100 * len(times) // len(outcomes)}%)"
        rows.append([name, share, *(str(counts[name][verdict]) for verdict in verdicts), *medians])
    legend = "\n".join(f"{verdict}: {VERDICTS[verdict]}" for verdict in verdicts)
    return f"{aligned(rows, numeric=range(1, len(rows[0])))}\n\n{legend}"


def _solving_times(outcomes: Sequence[Outcome]) -> list[float]:
    return sorted(outcome.seconds or 0.0 for outcome in outcomes if outcome.is_solved)


def write_csv(path: Path, problems: Sequence[Problem], results: Results) -> None:
    r"""
    Write a row for each problem and backend. Text that a spreadsheet would take for a formula gets a ``'`` before it.

    EXAMPLES::

        sage: from pathlib import Path
        sage: from sage_radint.comparison.problems import Problem
        sage: from sage_radint.comparison.report import write_csv
        sage: from sage_radint.comparison.verdicts import Outcome
        sage: path = Path(tmp_filename())
        sage: write_csv(path, [Problem(sin(x), x, 1)], {"sympy": [Outcome("sympy", "correct", 0.5r, 3, "-cos(x)")]})
        sage: print(path.read_text(encoding="utf-8-sig"))
        line,integrand,variable,backend,verdict,seconds,size,answer,lower,upper
        1,sin(x),x,sympy,correct,0.5000,3,'-cos(x),,
    """
    with path.open("w", newline="", encoding="utf-8-sig") as file:
        writer = csv.writer(file)
        writer.writerow(_COLUMNS)
        for k, problem in enumerate(problems):
            for outcome in (outcomes[k] for outcomes in results.values()):
                seconds = "" if outcome.seconds is None else f"{outcome.seconds:.4f}"
                row = [problem.line, str(problem.integrand), problem.variable, outcome.backend, outcome.verdict]
                limits = [str(limit) for limit in problem.limits] or ["", ""]
                writer.writerow(map(_inert, [*row, seconds, outcome.size, outcome.answer, *limits]))


def _inert(cell: object) -> object:
    return f"'{cell}" if isinstance(cell, str) and cell.startswith(("=", "+", "-", "@", "\t", "\r")) else cell


def write_plot(path: Path, results: Results, timeout: float) -> None:
    r"""
    Draw, for each backend, how many integrals it solves if each may take a given time.

    EXAMPLES::

        sage: from pathlib import Path
        sage: from sage_radint.comparison.report import write_plot
        sage: from sage_radint.comparison.verdicts import Outcome
        sage: path = Path(tmp_filename(ext=".png"))
        sage: write_plot(path, {"maxima": [Outcome("maxima", "correct", 0.02r)]}, 10r)
        sage: path.read_bytes()[1:4]
        b'PNG'
    """
    from matplotlib.figure import Figure
    from matplotlib.ticker import MaxNLocator

    figure = Figure(figsize=(8, 4.5), dpi=130, layout="constrained")
    axes = figure.subplots()
    total = max(map(len, results.values()))
    start = min([timeout / 100, *(t for outcomes in results.values() for t in _solving_times(outcomes) if t)]) / 1.5
    for k, (name, outcomes) in enumerate(results.items()):
        if any(outcome.verdict != "missing" for outcome in outcomes):
            times = _solving_times(outcomes)
            counts, style = [*range(len(times) + 1), len(times)], ("-", "--", "-.", ":")[k % 4]
            axes.step([start, *times, timeout], counts, style, where="post", label=f"{name} ({len(times)})")
    axes.set(xscale="log", xlim=(start, timeout), ylim=(0, 1.03 * total))
    axes.set(xlabel="seconds allowed for each integral", ylabel=f"integrals solved, of {total}")
    axes.xaxis.set_major_formatter("{x:g}")
    axes.yaxis.set_major_locator(MaxNLocator(integer=True))
    axes.grid(alpha=0.3)
    figure.legend(loc="outside right upper")
    figure.savefig(path)
