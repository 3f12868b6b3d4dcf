r"""
The outcomes of a run on a file, written one a line as they come, so that a run can go on after an interruption.
"""

import fcntl
import json
import re
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Any

from sage_radint.comparison.problems import Problem
from sage_radint.comparison.verdicts import VERDICTS, Outcome
from sage_radint.comparison.worker import Allowance

NAME = "journal.jsonl"
_FIRST_LINE = b'{"journal": "sage_radint compare", "version": 1}\n'
_FIELDS = ("backend", "verdict", "seconds", "size", "answer")


class Journal:
    r"""
    The journal in ``folder``, open for one run at a time. Only outcomes under the same ``allowance`` are recalled.

    A folder that holds other files and no journal is refused, so that nothing in it is overwritten.

    EXAMPLES::

        sage: from pathlib import Path
        sage: from sage_radint.comparison.journal import Journal
        sage: from sage_radint.comparison.problems import Problem
        sage: from sage_radint.comparison.verdicts import Outcome
        sage: from sage_radint.comparison.worker import Allowance
        sage: folder, problem = Path(tmp_dir()), Problem(2*x, x)
        sage: with Journal(folder, Allowance(10, 1000)) as journal:
        ....:     journal.add(problem, Outcome("maxima", "timeout", 10.0r))
        sage: with Journal(folder, Allowance(10, 1000)) as journal:
        ....:     journal.get(problem, "maxima").verdict
        'timeout'
    """

    def __init__(self, folder: Path, allowance: Allowance) -> None:
        self._limits = [allowance.seconds, allowance.megabytes]
        self._outcomes: dict[tuple[str, ...], Outcome] = {}
        _claim(folder)
        self._file = (folder / NAME).open("a+b")
        try:
            fcntl.lockf(self._file, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            self._file.close()
            raise ValueError(f"another comparison is writing to {folder}") from None
        self._file.seek(0)
        line = b""
        for line in self._file:
            with suppress(ValueError, KeyError, TypeError):  # A line that a crash cut short is done again.
                self._recall(json.loads(line))
        if not line.endswith(b"\n"):
            self._write(b"\n" if line else _FIRST_LINE)

    def __enter__(self) -> "Journal":
        return self

    def __exit__(self, *exception: object) -> None:
        self._file.close()

    def get(self, problem: Problem, backend: str) -> Outcome | None:
        """Return the outcome on record, if there is one."""
        return self._outcomes.get((*problem.key, backend))

    def add(self, problem: Problem, outcome: Outcome) -> None:
        """Put an outcome on record."""
        entry: dict[str, Any] = dict(zip(("integrand", "variable"), problem.key, strict=True))
        entry |= {name: getattr(outcome, name) for name in _FIELDS} | {"limits": self._limits}
        self._write(json.dumps(entry).encode() + b"\n")
        self._recall(entry)

    def _recall(self, entry: dict[str, Any]) -> None:
        if entry["limits"] == self._limits and entry["verdict"] in VERDICTS:
            outcome = Outcome(*(entry[name] for name in _FIELDS))
            if outcome.size and re.search(r"\bintegral\(", outcome.answer):  # The first release took it for an answer.
                outcome = replace(outcome, verdict="unsolved", size=None)
            self._outcomes[entry["integrand"], entry["variable"], outcome.backend] = outcome

    def _write(self, data: bytes) -> None:
        self._file.write(data)
        self._file.flush()


def _claim(folder: Path) -> None:
    """Make the folder, or see that it is empty or holds an earlier run."""
    if folder.exists() and not folder.is_dir():
        raise ValueError(f"{folder} is a file; name a folder for the report with --output")
    folder.mkdir(parents=True, exist_ok=True)
    if (folder / NAME).is_file():
        with (folder / NAME).open("rb") as file:
            if file.readline() in (_FIRST_LINE, b""):
                return
    if any(folder.iterdir()):
        raise ValueError(f"{folder} holds other files; name a new or empty folder with --output")
