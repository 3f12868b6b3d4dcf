r"""
Many attempts, a few at a time, each in a worker.
"""

from collections.abc import Callable, Iterable, Sequence
from multiprocessing.connection import wait

from sage_radint.comparison.backends import Backend
from sage_radint.comparison.problems import Problem
from sage_radint.comparison.verdicts import Outcome
from sage_radint.comparison.worker import Allowance, Worker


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
            workers = [worker for worker in workers if worker.is_alive]
    finally:
        for worker in workers:
            worker.stop()
