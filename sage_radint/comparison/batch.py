r"""
The comparison on a whole file.
"""

import sys
from collections.abc import Sequence
from pathlib import Path

from sage_radint.comparison.backends import Backend
from sage_radint.comparison.journal import Journal
from sage_radint.comparison.pool import Progress, run_attempts
from sage_radint.comparison.problems import Problem, read_problems
from sage_radint.comparison.report import Results, summary, write_csv, write_plot
from sage_radint.comparison.verdicts import Outcome
from sage_radint.comparison.worker import Allowance


def load_problems(path: Path, first: int | None = None) -> list[Problem]:
    r"""
    Return the ``first`` problems of a file, or all, and report each bad line on standard error.

    EXAMPLES::

        sage: from pathlib import Path
        sage: from sage_radint.comparison.batch import load_problems
        sage: path = Path(tmp_filename()); _ = path.write_text("x +\nsqrt(x)")
        sage: len(load_problems(path))
        /..., line 1: expected a number, a name or '(' but found the end
        1
    """
    problems, complaints = read_problems(path)
    for complaint in complaints:
        print(f"{path}, {complaint}", file=sys.stderr)
    if not problems:
        raise ValueError(f"{path} holds no integrand that could be read")
    return problems[:first]


def compare_problems(
    problems: Sequence[Problem], backends: Sequence[Backend], allowance: Allowance, folder: Path, jobs: int = 1
) -> str:
    r"""
    Run whatever the journal in ``folder`` lacks, write the report there, and return its summary.

    EXAMPLES::

        sage: from pathlib import Path
        sage: from sage_radint.comparison.backends import Backend
        sage: from sage_radint.comparison.batch import compare_problems
        sage: from sage_radint.comparison.problems import Problem
        sage: from sage_radint.comparison.worker import Allowance
        sage: folder, guess = Path(tmp_dir()), Backend("guess", lambda f, x: x^2)
        sage: print(compare_problems([Problem(2*x, x)], [guess], Allowance(60, 1000), folder))
        [...
        guess    1 (100%)  ...
        sage: sorted(path.name for path in folder.iterdir())
        ['journal.jsonl', 'results.csv', 'solved.png', 'summary.txt']
    """
    with Journal(folder, allowance) as journal:
        _fill(journal, problems, [backend for backend in backends if backend.is_installed()], allowance, jobs)
        results: Results = {
            backend.name: [journal.get(p, backend.name) or Outcome(backend.name, "missing") for p in problems]
            for backend in backends
        }
        limits = f"{allowance.seconds:g} s and {allowance.megabytes:g} MB"
        text = f"Integrals: {len(problems)}. Limits for each: {limits}.\n\n{summary(results)}"
        (folder / "summary.txt").write_text(text + "\n", encoding="utf-8")
        write_csv(folder / "results.csv", problems, results)
        write_plot(folder / "solved.png", results, allowance.seconds)
    return text


def _fill(
    journal: Journal, problems: Sequence[Problem], backends: Sequence[Backend], allowance: Allowance, jobs: int
) -> None:
    distinct = list({problem.key: problem for problem in problems}.values())
    attempts = [(k, b) for k, problem in enumerate(distinct) for b in backends if not journal.get(problem, b.name)]
    total = len(distinct) * len(backends)
    if len(attempts) < total:
        print(f"Resuming: {total - len(attempts)} of {total} outcomes are in the journal.", file=sys.stderr)
    with Progress(lambda k, outcome: journal.add(distinct[k], outcome), total, total - len(attempts)) as record:
        run_attempts(distinct, attempts, allowance, record, jobs)
