r"""
Time limits that hold even inside Singular, PARI and FLINT.

A computation under :func:`run_limited` starts in the caller's process, so an easy integral pays for no fork.
At the first :func:`checkpoint` after :data:`PATIENCE` seconds, or at one marked ``heavy``, the process forks.
The child carries on from that very point, while the parent waits, and kills it at the deadline or on Ctrl-C.

So a result must pickle, and the work must not rely on its side effects reaching the caller.

Work that reaches no checkpoint is ended by an alarm. After :func:`expect_pynac`, that waits for C code to return.
"""

import threading
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from math import inf
from time import monotonic
from typing import Any, SupportsFloat, TypeVar

from cysignals.signals import AlarmInterrupt

from sage_radint.control.child import Child
from sage_radint.control.pickling import loads
from sage_radint.control.signals import Alarm

T = TypeVar("T")

#: Seconds for which a computation stays in the caller's process.
PATIENCE = 0.3

#: The same for a nested one in a child. That guards the caller already, and a fork would lose what the work has cached.
PATIENCE_IN_CHILD = 5

#: Seconds past the deadline at which a computation that never reached a checkpoint is interrupted.
GRACE = 0.5

# A process that is forked from another thread calls that one its main thread, so the name is not enough.
_SAGE_THREAD = threading.main_thread().ident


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

    def sentence(self, timeout: Any) -> str:
        r"""
        Return the reason that a user is given, whose time limit was ``timeout``.

        EXAMPLES::

            sage: from sage_radint.control.clock import TimeLimit
            sage: TimeLimit("finding residues").sentence(1/2)
            'The time limit of 0.5 s was reached while finding residues.'
        """
        return f"The time limit of {seconds(timeout):g} s was reached while {self.step}."


class _Unwind(BaseException):
    """Leaves the work for the call that is ``owner``; no ``except Exception`` on the way can stop it."""

    def __init__(self, owner: object, value: Any = None, error: BaseException | None = None) -> None:
        self.owner, self.value, self.error = owner, value, error


class _Clock:
    """The state of one call of :func:`run_limited`."""

    def __init__(self, deadline: float, verbose: bool, outer: "_Clock | None") -> None:
        self.start: float = outer.start if outer else monotonic()
        self.step: str = outer.step if outer else "starting"
        self.deadline, self.verbose, self.outer = deadline, verbose, outer
        self.may_fork = True
        patience = PATIENCE_IN_CHILD if outer and outer.child else PATIENCE
        self.next_event = min(deadline, monotonic() + patience)  # when a checkpoint has something to do
        self.child: Child | None = None  # set in the child only
        self.alarm: Alarm = Alarm(deadline + GRACE, outer is None or outer.alarm.stops_libraries)

    def announce(self, name: str, verbose: bool) -> None:
        self.step = name
        if self.child:
            self.child.report((name, verbose))
        elif self.outer:
            self.outer.announce(name, verbose)
        elif verbose:
            print(f"[{monotonic() - self.start:7.3f} s] {name}", flush=True)

    def attend(self) -> None:
        if monotonic() >= self.deadline:
            raise _Unwind(self, error=TimeLimit(self.step))
        if self.may_fork:
            self.fork()

    def fork(self) -> None:
        """Return in the child. In the parent, wait for the child's outcome and unwind with it."""
        self.may_fork, self.next_event = False, self.deadline
        self.alarm.stop()
        try:
            child = Child()
        except OSError:  # No process to be had: the checkpoints and the alarm still keep the limit.
            self.alarm.start()
            return
        if child.is_self:
            self.child = child
            child.expire(self.deadline - monotonic() + 2 * GRACE)
            return
        with child:
            outcome = child.wait(self.deadline, lambda news: self.announce(*news))
        if outcome is None:
            raise _Unwind(self, error=TimeLimit(self.step))
        self.step = "handing back the result"
        self.alarm.stop_libraries(False)
        self.alarm.start()
        raise _Unwind(self, *loads(outcome))


class _Local(threading.local):
    clock: _Clock | None = None


_local = _Local()


@contextmanager
def _running(clock: _Clock) -> Iterator[None]:
    previous, _local.clock = _local.clock, clock
    try:
        clock.alarm.start()
        yield
    except AlarmInterrupt as interrupt:
        if clock.alarm.is_armed and monotonic() >= clock.deadline:
            # Its frames would keep it alive, and Sage 10.5 would then collect garbage for each integer that it frees.
            interrupt.__traceback__ = None
            raise TimeLimit(clock.step) from None
        raise
    finally:
        _local.clock = previous
        clock.alarm.stop()


def require_main_thread() -> None:
    r"""
    Raise ``RuntimeError`` in any thread but the main one, since PARI would crash the process there.

    EXAMPLES::

        sage: from concurrent.futures import ThreadPoolExecutor
        sage: from sage_radint.control.clock import require_main_thread
        sage: with ThreadPoolExecutor(1, "worker") as pool:
        ....:     print(pool.submit(require_main_thread).exception())
        sage_radint was called from the thread 'worker_0', but Sage's PARI library works only in the main thread, ...
    """
    if threading.get_ident() != _SAGE_THREAD:
        raise RuntimeError(
            f"sage_radint was called from the thread {threading.current_thread().name!r}, but Sage's PARI library "
            "works only in the main thread, and in processes started from it; use processes for parallel work"
        )


def seconds(timeout: Any) -> float:
    r"""
    Return a time limit as a float, which is infinite for ``None`` and for a number past the largest float.

    EXAMPLES::

        sage: from sage_radint.control.clock import seconds
        sage: seconds(1/2), seconds(None), seconds(int(10^400))
        (0.5, inf, inf)
    """
    try:
        return inf if timeout is None else float(timeout)
    except OverflowError:
        return inf if timeout > 0 else -inf


def check_timeout(timeout: Any) -> None:
    r"""
    Raise an error unless a user's ``timeout`` is ``None`` or a positive number, which may be infinite.

    EXAMPLES::

        sage: from sage_radint.control.clock import check_timeout
        sage: check_timeout(oo); check_timeout(0)
        Traceback (most recent call last):
        ...
        ValueError: timeout must be positive, not 0
    """
    error = TypeError(f"timeout must be a number of seconds or None, not {timeout!r}")
    if isinstance(timeout, bool) or not (timeout is None or isinstance(timeout, SupportsFloat)):
        raise error
    try:
        is_positive = seconds(timeout) > 0
    except (TypeError, ValueError):  # Such as a symbol, or an infinity with no sign.
        raise error from None
    if not is_positive:
        raise ValueError(f"timeout must be positive, not {timeout}")


def checkpoint(heavy: bool = False) -> None:
    r"""
    Mark a point at which the computation may be stopped, or moved to a child process.

    Pass ``heavy=True`` before a call into a C library that may run long: it forks at once, which costs about as
    much as an easy integral. Outside :func:`run_limited` this does nothing.

    EXAMPLES::

        sage: import os
        sage: from sage_radint.control.clock import checkpoint, run_limited
        sage: run_limited(lambda: checkpoint(heavy=True) or os.getpid(), 60) == os.getpid()
        False
    """
    clock = _local.clock
    if clock is not None and (heavy or monotonic() >= clock.next_event):
        clock.attend()


def expect_pynac() -> None:
    r"""
    Declare that the rest of the run works on symbolic expressions, so that no alarm may jump out of C code.

    EXAMPLES::

        sage: from sage_radint.control.clock import expect_pynac, run_limited
        sage: def work():
        ....:     expect_pynac()
        ....:     while True:
        ....:         repr(((x + 1/3)^50).expand())
        sage: run_limited(work, 0.01)
        Traceback (most recent call last):
        ...
        TimeLimit: the time limit was reached during the step: starting
    """
    if _local.clock is not None:
        _local.clock.alarm.stop_libraries(False)


@contextmanager
def outside_pynac() -> Iterator[None]:
    r"""
    Mark a block of plain algebra, in which the alarm may stop a C library although :func:`expect_pynac` was called.

    EXAMPLES::

        sage: from sage_radint.control.clock import outside_pynac
        sage: with outside_pynac():
        ....:     factor(91)
        7 * 13
    """
    with ExitStack() as restorers:
        if _local.clock is not None:
            alarm = _local.clock.alarm
            restorers.callback(alarm.stop_libraries, alarm.stops_libraries)
            alarm.stop_libraries(True)
        yield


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

    Calls may be nested, and the earliest deadline ends the call that set it. Only the main thread may call this.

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
    require_main_thread()
    outer, deadline = _local.clock, monotonic() + seconds(timeout)
    if outer is not None and outer.deadline <= deadline:
        was_verbose, outer.verbose = outer.verbose, outer.verbose or verbose
        try:
            return work()
        finally:
            outer.verbose = was_verbose
    clock = _Clock(deadline, verbose or bool(outer and outer.verbose), outer)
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
