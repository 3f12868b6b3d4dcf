r"""
One backend in a forked process, which can be stopped at any moment together with the programs that it started.

The process is kept from one problem to the next, since Maxima and FriCAS take a second to start. For each problem it
sends ``None`` as it begins, an unchecked outcome when it has the answer, and then the checked one.
"""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from math import isfinite
from multiprocessing.connection import Connection, Pipe
from numbers import Real
from time import monotonic, perf_counter

import psutil
from sage.all import SR, Expression, assuming, unsigned_infinity
from sage.interfaces.quit import invalidate_all

from sage_radint.comparison.backends import Backend, NoElementaryIntegral
from sage_radint.comparison.checks import holds_integral, judge, judge_value
from sage_radint.comparison.problems import Problem
from sage_radint.comparison.supervisor import Supervisor
from sage_radint.comparison.verdicts import Outcome
from sage_radint.control import clock
from sage_radint.control.pickling import dumps, loads, share_functions_with_parent
from sage_radint.expressions.terms import size

#: Seconds that a backend may take to start, and that the check of an answer may take. Neither is counted as its time.
START_TIME, CHECK_TIME = 120, 30


@dataclass(frozen=True)
class Allowance:
    r"""
    The seconds and the megabytes that a backend may use on one integral.

    EXAMPLES::

        sage: from sage_radint.comparison.worker import Allowance
        sage: Allowance(0, 4096)
        Traceback (most recent call last):
        ...
        ValueError: timeout must be a positive number of seconds, not 0
    """

    seconds: float
    megabytes: float

    def __post_init__(self) -> None:
        for name, unit in (("timeout", "seconds"), ("memory", "megabytes")):
            value = getattr(self, unit)
            if isinstance(value, bool) or not isinstance(value, Real):
                raise TypeError(f"{name} must be a number of {unit}, not {value!r}")
            if not (isfinite(clock.seconds(value)) and clock.seconds(value) > 0):
                raise ValueError(f"{name} must be a positive number of {unit}, not {value}")
            object.__setattr__(self, unit, float(value))


class Worker:
    r"""
    A process in which ``backend`` does whichever of ``problems`` it is told to.

    EXAMPLES::

        sage: from sage_radint.comparison.backends import Backend
        sage: from sage_radint.comparison.problems import Problem
        sage: from sage_radint.comparison.worker import Allowance, Worker
        sage: worker = Worker(Backend("guess", lambda f, x: x^2), [Problem(2*x, x)], Allowance(60, 1000))
        sage: worker.begin(0)
        sage: while (outcome := worker.poll()) is None:
        ....:     sleep(0.01r)
        sage: worker.stop(); outcome.verdict
        'correct'
    """

    def __init__(self, backend: Backend, problems: Sequence[Problem], allowance: Allowance) -> None:
        self.backend, self.allowance = backend, allowance
        self._inherited = _own_bytes(psutil.Process())
        self.pipe, far_end = Pipe()
        self._supervisor = Supervisor(lambda: _serve(backend, problems, far_end), far_end.close)
        far_end.close()

    def begin(self, index: int) -> None:
        """Start on the problem with this index."""
        self.index, self._deadline = index, monotonic() + START_TIME
        self._started: float | None = None
        self._unchecked: Outcome | None = None
        self._base = self._peak = self._next_reading = 0.0
        with suppress(OSError):  # If the process has died, the next poll says so.
            self.pipe.send(index)

    def poll(self) -> Outcome | None:
        """Return the outcome if there is one by now. Past a limit, stop the process."""
        while self.pipe.poll():
            try:
                outcome, is_final = loads(self.pipe.recv_bytes())
            except (EOFError, OSError):
                return self._abandon("error", "The process ended without an answer.")
            if outcome is None:
                self._base = self._peak = self._megabytes()
                self._started, self._deadline = monotonic(), monotonic() + self.allowance.seconds
            elif outcome.seconds > self.allowance.seconds:
                return self._abandon("timeout")
            else:
                self._peak = self._peak if self._unchecked else max(self._peak, self._megabytes())
                if is_final:
                    return replace(outcome, megabytes=self._peak - self._base)
                self._unchecked, self._deadline = outcome, monotonic() + CHECK_TIME
        return self._enforce_limits()

    def stop(self) -> None:
        """Kill the process and all that it started."""
        self._supervisor.stop()
        self.pipe.close()

    def _enforce_limits(self) -> Outcome | None:
        now = monotonic()
        if now > self._deadline:
            return self._abandon("timeout") if self._started else self._abandon("error", "The backend did not start.")
        if self._started and now > max(self._next_reading, self._started + 0.05):
            megabytes, self._next_reading = self._megabytes(), now + 0.1
            self._peak = self._peak if self._unchecked else max(self._peak, megabytes)
            if megabytes > self.allowance.megabytes:
                return self._abandon("memory")
        return None

    def _abandon(self, verdict: str, reason: str = "") -> Outcome:
        self.stop()
        seconds = min(monotonic() - self._started, self.allowance.seconds) if self._started else None
        outcome = self._unchecked or Outcome(self.backend.name, verdict, seconds, None, reason)
        return replace(outcome, megabytes=self._peak - self._base)

    def _megabytes(self) -> float:
        """The memory of the largest process, less what a copy of the caller began with."""
        # A limit on address space would be simpler, but PARI and SBCL reserve gigabytes that they never touch.
        sizes = []
        for process in self._supervisor.family():
            with suppress(psutil.Error):
                is_copy = process.exe() == psutil.Process().exe()
                sizes.append(_own_bytes(process) - (self._inherited if is_copy else 0))
        return max(sizes, default=0) / 2**20


def _own_bytes(process: psutil.Process) -> int:
    """Return the resident memory but for mapped files, of which a forked copy starts with none."""
    memory = process.memory_info()
    return int(memory.rss - getattr(memory, "shared", 0))


def _serve(backend: Backend, problems: Sequence[Problem], pipe: Connection) -> None:
    share_functions_with_parent()
    invalidate_all()  # The caller's own FriCAS or Maxima is not ours to talk to.
    x = SR.symbol("x")
    warm_up = Problem(x / (x**2 + 1).sqrt() + 1 / (x**2 + 2).sqrt(), x)  # Loads and starts what it needs.
    _attempt(backend, warm_up)
    _attempt(backend, Problem(x.exp() / x, x))
    if any(problem.limits for problem in problems):
        _attempt(backend, replace(warm_up, limits=(SR(0), SR(1))))
    while True:
        problem = problems[pipe.recv()]
        with assuming(*problem.assumptions):
            pipe.send((None, False))
            outcome, answer = _attempt(backend, problem)
            pipe.send((outcome, answer is None))
            if answer is not None:
                pipe.send((_checked(outcome, problem, answer), True))


def _attempt(backend: Backend, problem: Problem) -> tuple[Outcome, Expression | None]:
    """Return the outcome before the check, and the answer if there is one to check."""
    start = perf_counter()
    try:
        given = backend.integrate(problem.integrand, problem.variable, *problem.limits)
        # FriCAS gives a list where the form depends on the sign of a parameter.
        answer = SR(given[0] if isinstance(given, list | tuple) and given else given)
        seconds = perf_counter() - start
    except NoElementaryIntegral as proof:
        return Outcome(backend.name, "nonelementary", perf_counter() - start, None, str(proof)), None
    except Exception as error:  # Whatever a backend raises is its outcome, and is reported as such.
        outcome = Outcome(backend.name, "error", perf_counter() - start, None, _summary(error))
        # Sage has no other way to say that an integral diverges.
        if problem.limits and isinstance(error, ValueError) and "divergent" in str(error):
            return replace(outcome, verdict="unchecked", answer=str(error)), SR(unsigned_infinity)
        return outcome, None
    if holds_integral(answer):
        return Outcome(backend.name, "unsolved", seconds, None, str(answer)), None
    return Outcome(backend.name, "unchecked", seconds, size(answer), str(answer)), answer


def _summary(error: Exception) -> str:
    lines = str(error).strip().splitlines() or [""]
    return f"{type(error).__name__}: {lines[-1] if lines[-1].endswith('?') else ' '.join(lines)[:300]}"


def _checked(outcome: Outcome, problem: Problem, answer: Expression) -> Outcome:
    f, x = problem.integrand, problem.variable
    verdict = judge_value(f, answer, x, problem.limits) if problem.limits else judge(f, answer, x)
    return replace(outcome, verdict=verdict, pickled=dumps(answer) if outcome.size else None)
