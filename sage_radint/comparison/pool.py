r"""
Many attempts, a few at a time, each in a worker, with a progress bar on standard error.
"""

import sys
from collections.abc import Callable, Iterable, Sequence
from multiprocessing.connection import wait
from time import monotonic

from sage_radint.comparison.backends import Backend
from sage_radint.comparison.problems import Problem
from sage_radint.comparison.verdicts import Outcome
from sage_radint.comparison.worker import Allowance, Worker

_WIDTH = 30


def run_attempts(
    problems: Sequence[Problem],
    attempts: Iterable[tuple[int, Backend]],
    allowance: Allowance,
    record: Callable[[int, Outcome], None],
    jobs: int = 1,
) -> None:
    r"""
    Run each backend of ``attempts`` on the problem with that index, and ``record`` each outcome as it comes.

    However this call ends, no process is left.

    EXAMPLES::

        sage: from sage_radint.comparison.backends import Backend
        sage: from sage_radint.comparison.pool import run_attempts
        sage: from sage_radint.comparison.problems import Problem
        sage: from sage_radint.comparison.worker import Allowance
        sage: guess = Backend("guess", lambda f, x: x^2)
        sage: problems = [Problem(2*x, x), Problem(3*x, x)]
        sage: run_attempts(problems, [(0, guess), (1, guess)], Allowance(60, 1000), lambda k, o: print(k, o.verdict))
        0 correct
        1 wrong
    """
    pending = iter(attempts)
    workers: list[Worker] = []
    busy: list[Worker] = []
    try:
        while True:
            while len(busy) < jobs and (attempt := next(pending, None)):
                index, backend = attempt
                idle = [worker for worker in workers if worker.backend is backend and worker not in busy]
                if not idle:
                    workers.append(Worker(backend, problems, allowance))
                busy.append(idle[0] if idle else workers[-1])
                busy[-1].begin(index)
            if not busy:
                return
            wait([worker.pipe for worker in busy], 0.05)
            for worker in list(busy):
                if outcome := worker.poll():
                    busy.remove(worker)
                    record(worker.index, outcome)
            workers = [worker for worker in workers if not worker.pipe.closed]
    finally:
        for worker in workers:
            worker.stop()


class Progress:
    r"""
    Does ``record``, and shows how many of ``total`` are done: in place on a terminal, or else as a line for each tenth.

    EXAMPLES::

        sage: from sage_radint.comparison.pool import Progress
        sage: with Progress(lambda index, outcome: None, 1) as record:
        ....:     record(0, None)
        [                              ] 0/1
        [##############################] 1/1
    """

    def __init__(self, record: Callable[[int, Outcome], None], total: int, done: int = 0) -> None:
        self._record, self._total, self._done, self._first = record, total, done, done
        self._start, self._in_place = monotonic(), sys.stderr.isatty()

    def __enter__(self) -> "Progress":
        self._draw()
        return self

    def __exit__(self, *exception: object) -> None:
        if self._in_place:
            print(file=sys.stderr)

    def __call__(self, index: int, outcome: Outcome) -> None:
        """Record and count one more outcome."""
        self._record(index, outcome)
        self._done += 1
        if self._in_place or 10 * self._done // self._total > 10 * (self._done - 1) // self._total:
            self._draw()

    def _draw(self) -> None:
        text = f"[{'#' * (_WIDTH * self._done // max(self._total, 1)):{_WIDTH}}] {self._done}/{self._total}"
        if self._first < self._done < self._total:
            left = (monotonic() - self._start) * (self._total - self._done) / (self._done - self._first)
            text += f", about {left:.0f} s left" if left < 100 else f", about {left / 60:.0f} min left"
        print(f"\r{text}\x1b[K" if self._in_place else f"{text}\n", end="", file=sys.stderr, flush=True)
