r"""
A forked copy of this process that reports to its parent and never outlives it.

This uses ``os.fork`` itself, since ``multiprocessing`` allows a daemonic worker no children.
"""

import ctypes
import os
import signal
import sys
import traceback
import warnings
from collections.abc import Callable
from contextlib import suppress
from multiprocessing.connection import Pipe
from time import monotonic
from typing import Any, NoReturn

from sage.interfaces.quit import invalidate_all

from sage_radint.control.pickling import dumps, loads, share_functions_with_parent
from sage_radint.control.signals import LONGEST_DELAY, Interrupts

_PR_SET_PDEATHSIG = 1


def die_with_parent(parent: int) -> None:
    r"""
    Have the kernel kill this process when its parent, the process ``parent``, ends. Only Linux can.

    EXAMPLES::

        sage: import os
        sage: from sage_radint.control.child import die_with_parent
        sage: parent = os.getpid()
        sage: fork(lambda: die_with_parent(parent) or "alive")()
        'alive'
    """
    if sys.platform == "linux":
        ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, int(signal.SIGKILL), 0, 0, 0)
    if os.getppid() != parent:
        os._exit(1)


def fork() -> int:
    r"""
    Fork as ``os.fork`` does, without its warning about threads: Jupyter has some, but the child uses none.

    EXAMPLES::

        sage: import os
        sage: from sage_radint.control.child import fork
        sage: pid = fork() or os._exit(int(7))
        sage: os.waitstatus_to_exitcode(os.waitpid(pid, 0)[1])
        7
    """
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", DeprecationWarning)
        return os.fork()


class Child:
    r"""
    Fork. Both processes get this object, and ``is_self`` is true in the child.

    The child calls :meth:`report` and at last :meth:`finish`. The parent calls :meth:`wait` inside a ``with``
    block, whose end kills and reaps the child.

    EXAMPLES::

        sage: from sage_radint.control.child import Child, loads
        sage: def ask():
        ....:     child = Child()
        ....:     if child.is_self:
        ....:         child.report("thinking")
        ....:         child.finish(42, None)
        ....:     with child:
        ....:         return loads(child.wait(float("inf"), print))
        sage: ask()
        thinking
        (42, None)
    """

    def __init__(self) -> None:
        reader, writer = Pipe(duplex=False)
        parent = os.getpid()
        # In the parent, an interrupt is acted on only by ``wait``, or once the child has been reaped.
        self._interrupts = Interrupts()
        try:
            self._interrupts.hold()
            self.pid = fork()
        except BaseException:
            self._interrupts.release()
            raise
        self.is_self = self.pid == 0
        self._pipe, unused = (writer, reader) if self.is_self else (reader, writer)
        unused.close()
        if self.is_self:
            die_with_parent(parent)
            share_functions_with_parent()
            invalidate_all()  # The parent keeps its interpreters, such as Singular's, to itself.
            signal.signal(signal.SIGINT, signal.SIG_IGN)
            signal.signal(signal.SIGALRM, signal.SIG_DFL)
            warnings.showwarning = self._forward_warning

    def __enter__(self) -> "Child":
        return self

    def __exit__(self, *exception: object) -> None:
        try:
            self._pipe.close()
            with suppress(ProcessLookupError, ChildProcessError):  # The caller may reap children itself.
                os.kill(self.pid, signal.SIGKILL)
                os.waitpid(self.pid, 0)
        finally:
            self._interrupts.release()

    def expire(self, seconds: float) -> None:
        """In the child: end after ``seconds`` at the latest, even where an orphan is not killed."""
        if seconds < LONGEST_DELAY:
            signal.setitimer(signal.ITIMER_REAL, max(seconds, 0.001))

    def report(self, news: object) -> None:
        """In the child: pass ``news`` to the parent's listener."""
        self._send(dumps(("news", news)))

    def finish(self, value: object, error: BaseException | None) -> NoReturn:
        """In the child: send the outcome, and end without running any of the parent's clean-up."""
        try:
            if error is not None:
                error.add_note("In the child process:\n" + "".join(traceback.format_tb(error.__traceback__)).rstrip())
            self._send(dumps(("outcome", _pickle_outcome(value, error))))
        finally:
            os._exit(0)

    def wait(self, deadline: float, listen: Callable[[Any], None]) -> bytes | None:
        """
        In the parent: return the child's value and exception, or ``None`` at the monotonic time ``deadline``.

        They come as a pickle, since opening it can take long, and no interrupt is acted on before the block ends.
        """
        while (left := deadline - monotonic()) > 0:
            if self._interrupts.pending:
                self._interrupts.release()
                self._interrupts.hold()
            if not self._pipe.poll(min(left, 0.05)):
                continue
            try:
                kind, content = loads(self._pipe.recv_bytes())
            except (EOFError, OSError):
                ended = ChildProcessError("the computation's process ended early, perhaps for lack of memory")
                return dumps((None, ended))
            if kind == "outcome":
                return content
            if kind == "warning":
                warnings.showwarning(*content)
            else:
                listen(content)
        return None

    def _send(self, message: bytes) -> None:
        try:
            self._pipe.send_bytes(message)
        except OSError:  # Nobody is listening any more.
            os._exit(1)

    def _forward_warning(self, message: Any, category: Any, filename: str, lineno: int, *more: Any, **_: Any) -> None:
        self._send(dumps(("warning", (category(str(message)), category, filename, lineno))))


def _pickle_outcome(value: object, error: BaseException | None) -> bytes:
    try:
        message = dumps((value, error))
        if error is not None:
            loads(message)  # An exception with its own constructor may fail only here.
    except Exception as failure:  # Pickling runs the objects' own code, which may raise anything.
        what = "".join(traceback.format_exception(error)) if error else f"a result of type {type(value).__name__}"
        return dumps((None, RuntimeError(f"could not be sent to the parent ({failure}): {what}")))
    return message
