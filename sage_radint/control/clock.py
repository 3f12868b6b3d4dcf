r"""
Time limits that hold even inside Singular, PARI and FLINT.

A computation under :func:`run_limited` starts in the caller's process, so an easy integral pays for no fork.
At the first :func:`checkpoint` after :data:`PATIENCE` seconds, or at one marked ``heavy``, the process forks.
The child carries on from that very point, while the parent waits, and kills it at the deadline or on Ctrl-C.

So a result must pickle, and the work must not rely on its side effects reaching the caller.
"""

import signal
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from math import inf
from time import monotonic
from typing import Any, TypeVar

from sage_radint.control.child import Child

T = TypeVar("T")

#: Seconds for which a computation stays in the caller's process.
PATIENCE = 0.3

#: Seconds past the deadline at which a computation that never reached a checkpoint is interrupted.
GRACE = 0.5


class TimeLimit(Exception):
    r"""
    The time ran out during the step named ``step``.

    EXAMPLES::

        sage: from sage_radint.control.clock import TimeLimit
        sage: TimeLimit("solving the linear system").step
        'solving the linear system'
    """

    def __init__(self, step: str) -> None:
        super().__init__(step)
        self.step = step

    def __str__(self) -> str:
        return f"the time limit was reached during the step: {self.step}"


class _Unwind(BaseException):
    """Leaves the work for the call that is ``owner``; no ``except Exception`` on the way can stop it."""

    def __init__(self, owner: object, value: Any = None, error: BaseException | None = None) -> None:
        self.owner, self.value, self.error = owner, value, error


class _Clock:
    """The state of one call of :func:`run_limited`."""

    def __init__(self, deadline: float, verbose: bool, may_fork: bool, outer: "_Clock | None") -> None:
        self.start: float = outer.start if outer else monotonic()
        self.step: str = outer.step if outer else "starting"
        self.deadline, self.verbose, self.may_fork, self.outer = deadline, verbose, may_fork, outer
        self.fork_time = monotonic() + PATIENCE if may_fork else inf
        self.budgets: list[tuple[float, object]] = []
        self.child: Child | None = None  # set in the child only
        self.alarmed = False
        self.schedule()

    def schedule(self) -> None:
        """Note the next moment at which a checkpoint has something to do."""
        self.next_event = min(self.deadline, self.fork_time, *(end for end, _ in self.budgets))

    def announce(self, name: str, verbose: bool) -> None:
        self.step = name
        if self.child:
            self.child.report((name, verbose))
        elif self.outer:
            self.outer.announce(name, verbose)
        elif verbose:
            print(f"[{monotonic() - self.start:7.3f} s] {name}", flush=True)

    def attend(self, heavy: bool) -> None:
        now = monotonic()
        if now >= self.deadline:
            raise _Unwind(self, error=TimeLimit(self.step))
        for end, owner in self.budgets:
            if now >= end:
                raise _Unwind(owner, error=TimeLimit(self.step))
        if self.may_fork and (heavy or now >= self.fork_time):
            self.fork()

    def fork(self) -> None:
        """Return in the child. In the parent, wait for the child's outcome and unwind with it."""
        self.may_fork, self.fork_time = False, inf
        self.schedule()
        try:
            child = Child()
        except OSError:  # No process to be had: the checkpoints and the alarm still keep the limit.
            return
        if child.is_self:
            self.child, self.alarmed = child, False
            child.expire(self.deadline - monotonic() + 2 * GRACE)
            return
        with child:
            self.cancel_alarm()
            outcome = child.wait(self.deadline, lambda news: self.announce(*news))
        raise _Unwind(self, *(outcome or (None, TimeLimit(self.step))))

    def set_alarm(self) -> None:
        """Arm the last resort, unless the caller has an alarm or a handler of their own."""
        delay = self.deadline - monotonic() + GRACE
        if self.may_fork and 0 < delay < 1e8 and _alarm_is_free():
            self.alarmed = True
            signal.setitimer(signal.ITIMER_REAL, delay)

    def cancel_alarm(self) -> None:
        if self.alarmed:
            signal.setitimer(signal.ITIMER_REAL, 0)
            self.alarmed = False


class _Local(threading.local):
    clock: _Clock | None = None


_local = _Local()


def _alarm_is_free() -> bool:
    import cysignals.signals  # noqa: F401  (its handler turns the signal into AlarmInterrupt)

    return not callable(signal.getsignal(signal.SIGALRM)) and not signal.getitimer(signal.ITIMER_REAL)[0]


@contextmanager
def _running(clock: _Clock) -> Iterator[None]:
    previous, _local.clock = _local.clock, clock
    try:
        clock.set_alarm()
        yield
    except KeyboardInterrupt:
        if clock.alarmed and monotonic() >= clock.deadline:
            raise TimeLimit(clock.step) from None
        raise
    finally:
        _local.clock = previous
        clock.cancel_alarm()


def checkpoint(heavy: bool = False) -> None:
    r"""
    Mark a point at which the computation may be stopped, or moved to a child process.

    Pass ``heavy=True`` before a call into a C library that may run long: it forks at once, which costs about as
    much as an easy integral. Outside :func:`run_limited` and :func:`within` this does nothing.

    EXAMPLES::

        sage: import os
        sage: from sage_radint.control.clock import checkpoint, run_limited
        sage: run_limited(lambda: checkpoint(heavy=True) or os.getpid(), 60) == os.getpid()
        False
    """
    clock = _local.clock
    if clock is not None and (heavy or monotonic() >= clock.next_event):
        clock.attend(heavy)


def step(name: str) -> None:
    r"""
    Name the step that starts here, and show it if the run is verbose. This is also a checkpoint.

    EXAMPLES::

        sage: from sage_radint.control.clock import run_limited, step
        sage: run_limited(lambda: step("finding residues"), 60, verbose=True)
        [... s] finding residues
    """
    clock = _local.clock
    if clock is not None:
        checkpoint()
        clock.announce(name, clock.verbose)


def run_limited(work: Callable[[], T], timeout: float | None, verbose: bool = False) -> T:
    r"""
    Return ``work()``, or raise :class:`TimeLimit` after ``timeout`` seconds (``None``: never).

    Calls may be nested, and the earliest deadline ends the call that set it. PARI crashes in a process forked from
    any thread but the main one, so in other threads the limit is only looked at by checkpoints.

    EXAMPLES::

        sage: from sage_radint.control.clock import checkpoint, run_limited, step
        sage: def work():
        ....:     step("factoring")
        ....:     checkpoint(heavy=True)
        ....:     return factor(2^1277 - 1)
        sage: run_limited(work, 0.5)
        Traceback (most recent call last):
        ...
        TimeLimit: the time limit was reached during the step: factoring
    """
    outer = _local.clock
    deadline = inf if timeout is None else monotonic() + float(timeout)
    if outer is not None and outer.deadline <= deadline and (outer.may_fork or outer.child):
        was_verbose, outer.verbose = outer.verbose, outer.verbose or verbose
        try:
            return work()
        finally:
            outer.verbose = was_verbose
    may_fork = threading.current_thread() is threading.main_thread()
    if outer is not None:
        deadline, verbose = min(deadline, outer.deadline), verbose or outer.verbose
    clock = _Clock(deadline, verbose, may_fork, outer)
    value: Any = None
    error: BaseException | None = None
    try:
        with _running(clock):
            value = work()
    except _Unwind as unwind:
        value, error = (unwind.value, unwind.error) if unwind.owner is clock else (None, unwind)
    except BaseException as raised:  # A child must never return to the caller; in the parent it is raised below.
        error = raised
    if clock.child:
        clock.child.finish(value, error)
    if error is not None:
        try:
            raise error
        finally:
            error = None  # The traceback holds this frame: break the cycle.
    return value


def within(seconds: float, work: Callable[[], T]) -> T:
    r"""
    Return ``work()``, or raise :class:`TimeLimit` at its first checkpoint after ``seconds``.

    This gives one attempt a share of the time. The limit of an enclosing :func:`run_limited` passes through as no
    ordinary exception, so ``except TimeLimit`` around this call catches only the end of the share.

    EXAMPLES::

        sage: from sage_radint.control.clock import TimeLimit, checkpoint, within
        sage: def endless():
        ....:     while True:
        ....:         checkpoint()
        sage: try:
        ....:     within(0.01, endless)
        ....: except TimeLimit:
        ....:     print("try another way")
        try another way
    """
    clock = _local.clock
    if clock is None:
        with _running(_Clock(inf, verbose=False, may_fork=False, outer=None)):
            return within(seconds, work)
    owner = object()
    clock.budgets.append((monotonic() + float(seconds), owner))
    clock.schedule()
    try:
        return work()
    except _Unwind as unwind:
        if unwind.owner is not owner:
            raise
        raise TimeLimit(clock.step) from None
    finally:
        clock.budgets.pop()
        clock.schedule()
