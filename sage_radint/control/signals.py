r"""
Borrowing the signals for Ctrl-C and the alarm, and giving them back as they were.

A signal has two handlers: Python's, and the one that the operating system calls, which in Sage is that of cysignals.
The module ``signal`` shows only the first, and setting it overwrites the second. So both are saved here.
"""

import signal
import sys
import traceback
from collections.abc import Callable
from contextlib import ExitStack
from time import monotonic
from types import FrameType
from typing import Any

from cysignals.pysignals import getossignal, setsignal
from cysignals.signals import AlarmInterrupt, python_check_interrupt

from sage_radint.control.pynac import frames_in_pynac

#: Seconds past which the operating system's timer may overflow. No alarm is set for so late a moment.
LONGEST_DELAY = 1e8


def _handle(number: int, handler: Callable[..., None], system_handler: Any = None) -> Callable[[], object]:
    """Set the handlers of a signal, and return the function that puts the old ones back."""
    old = signal.getsignal(number) or signal.SIG_DFL, getossignal(number)
    if system_handler is None:
        signal.signal(number, handler)
    else:
        setsignal(number, handler, system_handler)
    return lambda: setsignal(number, *old)


class Interrupts:
    r"""
    Ctrl-C and the alarm, which are only noted in ``pending`` between ``hold`` and ``release``.

    Blocking them would not do, as another thread then takes the signal, and Python acts on it in this one.

    EXAMPLES::

        sage: import signal
        sage: from sage_radint.control.signals import Interrupts
        sage: def interrupted():
        ....:     interrupts = Interrupts(); interrupts.hold()
        ....:     signal.raise_signal(signal.SIGINT); print("carried on")
        ....:     try:
        ....:         interrupts.release()
        ....:     except KeyboardInterrupt:
        ....:         print("stopped")
        sage: interrupted()
        carried on
        stopped
    """

    def __init__(self) -> None:
        self.pending: list[int] = []
        self._restorers = ExitStack()

    def hold(self) -> None:
        """Start to note the signals."""
        for number in (signal.SIGALRM, signal.SIGINT):  # In this order, as cysignals passes an alarm on as Ctrl-C.
            self._restorers.callback(_handle(number, lambda number, _: self.pending.append(number)))

    def release(self) -> None:
        """Put the handlers back, and pass the signals that came meanwhile to them."""
        self._restorers.close()
        while self.pending:
            signal.raise_signal(self.pending.pop(0))


class Alarm:
    r"""
    An ``AlarmInterrupt`` at the monotonic time ``moment``, between ``start`` and ``stop``.

    A process has one timer. An alarm of the caller's goes off when it would have, and reaches the caller's handler.

    If it ``stops_libraries``, it also jumps out of a running C library, which corrupts Pynac. Otherwise it waits
    until Python runs, and Pynac has returned.

    EXAMPLES::

        sage: from time import monotonic
        sage: from sage_radint.control.signals import Alarm
        sage: def interrupted(alarm):
        ....:     try:
        ....:         alarm.start(); sleep(60)
        ....:     except AlarmInterrupt:
        ....:         return alarm.is_armed
        ....:     finally:
        ....:         alarm.stop()
        sage: interrupted(Alarm(monotonic() + 0.01r))
        True
    """

    def __init__(self, moment: float, stops_libraries: bool = True) -> None:
        self.moment, self.stops_libraries = moment, stops_libraries
        self.is_armed = False
        self._pynac_frames = frames_in_pynac()  # Pynac itself may be a caller, as it evaluates a held integral.
        self._tracing = ExitStack()
        self._restore: Callable[[], object] | None = None
        self._postponed: tuple[float, float] | None = None  # the moment and the period of the caller's timer

    def start(self) -> None:
        """Take the timer, at once or after the caller's earlier alarm."""
        delay = max(self.moment - monotonic(), 1e-6)
        if delay > LONGEST_DELAY:
            return
        left, period = signal.getitimer(signal.ITIMER_REAL)
        if 0 < left <= delay:
            if callable(signal.getsignal(signal.SIGALRM)):  # Any other handler ends the computation.
                self._restore = _handle(signal.SIGALRM, self._pass_on)
            return
        self._postponed = (monotonic() + left, period) if left else None
        self._restore = self._listen()
        self.is_armed = True
        signal.setitimer(signal.ITIMER_REAL, delay)

    def stop_libraries(self, may_stop: bool) -> None:
        """Set ``stops_libraries``, also after the start."""
        if may_stop != self.stops_libraries:
            self.stops_libraries = may_stop
            if self.is_armed:
                self._listen()

    def stop(self) -> None:
        """Give the timer and the handlers back."""
        was_armed, self.is_armed = self.is_armed, False
        self._tracing.close()
        if was_armed:
            signal.setitimer(signal.ITIMER_REAL, 0)
        if self._restore:
            self._restore()
            self._restore = None
        if was_armed and self._postponed:
            moment, period = self._postponed
            signal.setitimer(signal.ITIMER_REAL, max(moment - monotonic(), 1e-6), period)

    def _listen(self) -> Callable[[], object]:
        return _handle(signal.SIGALRM, self._interrupt, _library_handler() if self.stops_libraries else None)

    def _interrupt(self, number: int, frame: FrameType | None) -> None:
        """Raise the interrupt now, or else trace the running functions for the first line outside Pynac."""
        self._interrupt_outside_pynac()
        self._tracing.callback(sys.settrace, sys.gettrace())
        sys.settrace(lambda *event: None)
        for running, _ in traceback.walk_stack(frame):
            if running.f_globals.get("__package__") != __package__:  # The clock must be free to clean up.
                self._tracing.callback(setattr, running, "f_trace", running.f_trace)
                running.f_trace = self._trace

    def _trace(self, frame: FrameType, event: str, argument: Any) -> None:
        frame.f_trace = None  # A function that Pynac has called stays inside it to its end.
        self._interrupt_outside_pynac()

    def _interrupt_outside_pynac(self) -> None:
        if frames_in_pynac() <= self._pynac_frames:
            raise AlarmInterrupt

    def _pass_on(self, number: int, frame: FrameType | None) -> None:
        self.stop()
        handler: Any = signal.getsignal(number)
        handler(number, frame)
        self.start()


def _library_handler() -> Any:
    """Return cysignals' handler, which can also stop a C library, if Ctrl-C still goes to it."""
    handler = getossignal(signal.SIGINT)
    is_intact = signal.getsignal(signal.SIGINT) is python_check_interrupt
    return handler if is_intact and handler not in (signal.SIG_DFL, signal.SIG_IGN) else None
