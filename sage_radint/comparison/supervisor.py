r"""
A family of processes that ends with its caller, however the caller ends.

Sage starts FriCAS in a session of its own and has it ignore hangups, so a busy FriCAS would outlive a killed Sage.
A supervisor stands between the caller and the work. It only waits, and then kills everything below it.
"""

import ctypes
import os
import signal
import sys
import time
from collections.abc import Callable
from contextlib import suppress
from typing import NoReturn

import psutil

from sage_radint.control.child import die_with_parent, fork
from sage_radint.control.signals import Interrupts

_PR_SET_CHILD_SUBREAPER = 36


class Supervisor:
    r"""
    Run ``work`` in a forked process, away from the caller's terminal and output.

    The supervisor itself calls ``let_go``, to close what only the work should hold open.

    EXAMPLES::

        sage: from sage_radint.comparison.supervisor import Supervisor
        sage: supervisor = Supervisor(lambda: sleep(600), let_go=lambda: None)
        sage: supervisor.stop(); supervisor.family()
        []
    """

    def __init__(self, work: Callable[[], object], let_go: Callable[[], object]) -> None:
        # The caller must not be interrupted before it knows the process. The mask is for the supervisor, which has only
        # one thread, and must not miss a request to stop that comes before it is ready.
        caller, interrupts = os.getpid(), Interrupts()
        interrupts.hold()
        mask = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT, signal.SIGTERM, signal.SIGHUP})
        try:
            if (pid := fork()) == 0:
                interrupts.pending.clear()  # They were meant for the caller.
                interrupts.release()
                _supervise(work, let_go, caller)
            self._process = psutil.Process(pid)
        except BaseException:
            interrupts.release()
            raise
        finally:
            signal.pthread_sigmask(signal.SIG_SETMASK, mask)
        try:
            interrupts.release()
        except BaseException:
            self.stop()
            raise

    def family(self) -> list[psutil.Process]:
        """Return the process of the work, and all that it started."""
        with suppress(psutil.NoSuchProcess):
            return list(self._process.children(recursive=True))
        return []

    def stop(self) -> None:
        """Have the family killed, and wait until it is gone."""
        with suppress(psutil.NoSuchProcess, ChildProcessError):  # The caller may reap children itself.
            self._process.terminate()
            os.waitpid(self._process.pid, 0)


def _supervise(work: Callable[[], object], let_go: Callable[[], object], caller: int) -> NoReturn:
    try:
        _detach()
        supervisor = os.getpid()
        if fork() == 0:
            die_with_parent(supervisor)
            signal.pthread_sigmask(signal.SIG_SETMASK, ())
            work()
        else:
            let_go()
            while os.getppid() == caller and signal.SIGTERM not in signal.sigpending():
                time.sleep(0.02)
            _kill_descendants()
    finally:
        os._exit(0)


def _detach() -> None:
    os.setsid()
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    if sys.platform == "linux":  # Orphans of the work then stay in the family.
        ctypes.CDLL(None).prctl(_PR_SET_CHILD_SUBREAPER, 1, 0, 0, 0)
    nowhere = os.open(os.devnull, os.O_RDWR)
    for descriptor in (0, 1, 2):
        os.dup2(nowhere, descriptor)
    sys.stdout = sys.stderr = os.fdopen(nowhere, "w")


def _kill_descendants() -> None:
    while family := psutil.Process().children(recursive=True):
        for process in family:
            with suppress(psutil.NoSuchProcess):
                process.kill()
        with suppress(ChildProcessError):
            os.wait()
