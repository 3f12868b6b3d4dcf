"""Time limits hold, and leave the process as they found it."""

import multiprocessing
import os
import signal
import subprocess
import sys
import threading
import time
import warnings
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import psutil
import pytest
from cysignals.alarm import AlarmInterrupt, alarm, cancel_alarm
from cysignals.pysignals import changesignal, getossignal
from sage.all import (
    GF,
    SR,
    ZZ,
    assumptions,
    elliptic_e,
    elliptic_f,
    factor,
    forget,
    function,
    gamma_inc,
    hypergeometric,
    integrate,
    latex,
    sqrt,
)
from sage.rings.ideal import Cyclic
from sage.version import version

from sage_radint.control import child
from sage_radint.control.clock import TimeLimit, checkpoint, expect_pynac, outside_pynac, run_limited, step

ROOT = Path(__file__).parents[2]


def in_child(work, timeout=60, **options):
    return run_limited(lambda: checkpoint(heavy=True) or work(), timeout, **options)


def endless():
    while True:
        checkpoint()


def in_pari():
    factor(2**1277 - 1)


def in_singular():
    Cyclic(GF(32003)["a, b, c, d, e, f, g, h, i, j, k"]).groebner_basis("libsingular:std")


@pytest.fixture(autouse=True)
def nothing_is_left_behind():
    def handlers():
        return [(signal.getsignal(number), getossignal(number)) for number in (signal.SIGINT, signal.SIGALRM)]

    before, old_handlers = set(psutil.Process().children()), handlers()
    yield
    assert set(psutil.Process().children()) <= before
    assert handlers() == old_handlers
    assert signal.getitimer(signal.ITIMER_REAL) == (0, 0)
    assert not signal.pthread_sigmask(signal.SIG_BLOCK, [])


def test_easy_work_stays_in_the_process():
    assert run_limited(lambda: step("easy") or os.getpid(), 60) == os.getpid()


def test_long_work_moves_to_a_child():
    parent = os.getpid()

    def work():
        while os.getpid() == parent:
            checkpoint()
        return os.getppid()

    assert run_limited(work, None) == parent


def test_checkpoints_do_nothing_outside_a_run():
    parent = os.getpid()
    step("alone")
    checkpoint(heavy=True)
    assert os.getpid() == parent


@pytest.mark.parametrize("work", [endless, in_pari, in_singular])
def test_the_limit_names_the_running_step(work):
    with pytest.raises(TimeLimit) as limit:
        in_child(lambda: step("the long one") or work(), timeout=1)
    assert limit.value.step == "the long one"
    assert factor(91).value() == 91


def deaf():
    while True:
        pass


def in_gmp():
    ZZ(3).powermod(2**10**6, 2**10**6 + 3)


crashes_sage = pytest.mark.skipif(version.startswith("10.5"), reason="any interrupt in C crashes conda's Sage 10.5")


@pytest.mark.parametrize("work", [deaf, pytest.param(in_gmp, marks=crashes_sage)])
def test_work_without_a_checkpoint_is_interrupted(work):
    with pytest.raises(TimeLimit):
        run_limited(work, 0.01)


@crashes_sage
def test_plain_algebra_is_interrupted_in_c_among_symbolic_work():
    def work():
        expect_pynac()
        with outside_pynac():
            in_gmp()

    with pytest.raises(TimeLimit):
        run_limited(work, 0.01)


def test_the_alarm_waits_until_pynac_has_returned():
    events = []

    def slow(self, u):
        time.sleep(1)
        events.append("returned")

    def work():
        expect_pynac()
        function("clock_slow", eval_func=slow)(SR.var("a"))
        deaf()

    with pytest.raises(TimeLimit):
        run_limited(work, 0.01)
    assert events == ["returned"]


def test_a_loop_of_calls_of_pynac_is_interrupted_between_two(python):
    """In a new process, since a failure is a crash."""
    code = """
from sage.all import SR, latex
from sage_radint.control.clock import TimeLimit, expect_pynac, run_limited

e = ((SR.var("a") + SR(1) / 3) ** 60).expand()

def work(call):
    expect_pynac()
    while True:
        call(e)

for call in (repr, latex, lambda e: (e * e).expand()):
    try:
        run_limited(lambda: work(call), 0.01)
    except TimeLimit:
        print("stopped")
"""
    assert python("-c", code).stdout == "stopped\n" * 3


def test_the_limit_holds_when_pynac_is_the_caller():
    def evaluate(self, u):
        with pytest.raises(TimeLimit):
            run_limited(lambda: expect_pynac() or deaf(), 0.01)
        return 7

    assert function("clock_caller", eval_func=evaluate)(SR.var("a")) == 7


class SlowToOpen:
    def __reduce__(self):
        return time.sleep, (600,)


def test_the_limit_covers_opening_the_result():
    with pytest.raises(TimeLimit, match="handing back"):
        in_child(SlowToOpen, timeout=1)


@pytest.mark.parametrize("special", [elliptic_f, gamma_inc, elliptic_e])
def test_a_special_function_comes_back_without_being_evaluated(special):
    held = 2 * special(SR.var("a"), 0, hold=True) + 1
    assert str(in_child(lambda: held)) == str(held) != str(2 * special(SR.var("a"), 0) + 1)


def test_a_function_with_a_closure_comes_back():
    def with_factor(k):
        return function("clock_closure", evalf_func=lambda self, u, **_: k * u, derivative_func=lambda *_, **__: k)

    a, g = SR.var("a"), with_factor(7)
    back = in_child(lambda: [in_child(lambda: sqrt(g(a)), timeout=30)])[0]
    assert back(a=7).n() == 7 and (back**2).diff(a) == 7


@pytest.mark.parametrize("handler", [signal.SIG_DFL, signal.SIG_IGN, print])
def test_the_limit_holds_whatever_handles_the_alarm(handler):
    with changesignal(signal.SIGALRM, handler):
        with pytest.raises(TimeLimit):
            run_limited(deaf, 0.01)
        assert signal.getsignal(signal.SIGALRM) == handler


@pytest.mark.parametrize("work", [deaf, endless])
def test_a_later_alarm_of_the_callers_is_kept(work):
    alarm(1000)
    try:
        with pytest.raises(TimeLimit):
            run_limited(work, 0.4)
        assert 0 < signal.getitimer(signal.ITIMER_REAL)[0] < 999.7
    finally:
        cancel_alarm()


@pytest.mark.parametrize("work", [deaf, lambda: checkpoint(heavy=True) or in_pari()])
def test_an_earlier_alarm_of_the_callers_goes_off(work):
    with pytest.raises(AlarmInterrupt):
        alarm(0.1)
        run_limited(work, 1000)


@pytest.mark.parametrize("work", [deaf, endless])
def test_the_limit_holds_beside_a_periodic_timer(work):
    ticks = []
    with changesignal(signal.SIGALRM, lambda *_: ticks.append(1)):
        signal.setitimer(signal.ITIMER_REAL, 0.05, 0.05)
        try:
            with pytest.raises(TimeLimit):
                run_limited(work, 0.4)
        finally:
            period = signal.setitimer(signal.ITIMER_REAL, 0)[1]
    assert ticks and period == pytest.approx(0.05)


def test_a_limit_past_the_largest_float_is_none():
    assert in_child(lambda: 7, timeout=10**400) == 7


def test_the_limit_is_no_ordinary_exception_inside_the_work():
    def stubborn():
        try:
            endless()
        except Exception:
            return "swallowed"

    with pytest.raises(TimeLimit):
        run_limited(stubborn, 0.05)


def test_exceptions_warnings_and_steps_reach_the_parent(capsys):
    def work():
        step("dividing")
        warnings.warn("careful", UserWarning, stacklevel=1)
        return 1 // 0

    with pytest.warns(UserWarning, match="careful"), pytest.raises(ZeroDivisionError):
        in_child(work, verbose=True)
    assert capsys.readouterr().out.endswith("s] dividing\n")


def test_a_result_that_does_not_pickle_is_an_error():
    with pytest.raises(RuntimeError, match="could not be sent"):
        in_child(threading.Lock)


def test_a_child_that_dies_is_an_error():
    with pytest.raises(ChildProcessError, match="ended early"):
        in_child(lambda: os.kill(os.getpid(), signal.SIGKILL))


def test_symbols_come_back_as_the_callers_own():
    a = SR.var("clock_a", domain="positive", latex_name=r"\alpha")
    expression = sqrt(a * SR.symbol() + function("clock_g")(a)) + 2 * integrate(a, a, hold=True)
    before = assumptions()
    try:
        back = in_child(lambda: expression)
        assert back.is_trivially_equal(expression)
        assert r"\alpha" in latex(back)
        assert a.is_positive()
        assert assumptions() == before
    finally:
        forget(a > 0)


@pytest.mark.parametrize("make", [lambda u, a: u.diff(a, 2), lambda u, a: hypergeometric([u.diff(a), 1], [u], a)])
def test_an_abstract_function_comes_back_as_the_callers_own(make):
    a, g = SR.var("a"), function("clock_g")
    expression = make(g(a), a)
    back = in_child(lambda: expression)
    assert str(back) == str(expression)
    found = back if back.operator() != hypergeometric else back.operands()[0].operands()[0]
    assert "clock_g" not in str(found.substitute_function({g: sqrt}))


def test_an_inner_limit_ends_only_the_inner_run():
    def outer():
        with pytest.raises(TimeLimit):
            in_child(in_pari, timeout=0.2)
        return "carried on"

    assert run_limited(outer, 60) == in_child(outer) == "carried on"


def test_an_outer_limit_ends_both_runs():
    with pytest.raises(TimeLimit):
        run_limited(lambda: in_child(in_pari, timeout=None), 0.2)


def test_ctrl_c_stops_the_child():
    with pytest.raises(KeyboardInterrupt):
        in_child(lambda: os.kill(os.getppid(), signal.SIGINT) or in_pari())
    assert in_child(lambda: factor(91).value()) == 91


@pytest.mark.parametrize("is_before", [True, False])
def test_ctrl_c_at_the_fork_stops_the_child_while_another_thread_lives(is_before, monkeypatch):
    def interrupt():
        pool.submit(signal.raise_signal, signal.SIGINT).result()

    def interrupted_fork(fork=child.fork):
        if is_before:
            interrupt()
        if (pid := fork()) and not is_before:
            interrupt()
        return pid

    monkeypatch.setattr(child, "fork", interrupted_fork)
    with ThreadPoolExecutor(1) as pool, pytest.raises(KeyboardInterrupt):
        pool.submit(int).result()
        in_child(in_pari)


def test_another_thread_is_refused_by_name_before_the_work_starts():
    with ThreadPoolExecutor(1, "worker") as pool, pytest.raises(RuntimeError, match="thread 'worker_0'"):
        pool.submit(run_limited, pytest.fail, 60).result()


@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
def test_a_daemonic_worker_keeps_the_limit():
    def work():
        try:
            in_child(in_pari, timeout=0.2)
        except TimeLimit:
            sys.exit(7)

    worker = multiprocessing.get_context("fork").Process(target=work, daemon=True)
    worker.start()
    worker.join()
    assert worker.exitcode == 7


@pytest.mark.skipif(sys.platform != "linux", reason="elsewhere an orphan lives until its deadline")
def test_the_child_dies_with_its_parent():
    script = (
        "import os, time; from sage_radint.control.clock import *\n"
        "run_limited(lambda: checkpoint(True) or print(os.getpid(), flush=True) or time.sleep(60), None)"
    )
    with subprocess.Popen([sys.executable, "-c", script], cwd=ROOT, stdout=subprocess.PIPE) as parent:
        child = psutil.Process(int(parent.stdout.readline()))
        parent.kill()
    deadline = time.monotonic() + 20
    with pytest.raises(psutil.NoSuchProcess):
        while time.monotonic() < deadline:
            if child.status() == psutil.STATUS_ZOMBIE:
                raise psutil.ZombieProcess(child.pid)
            time.sleep(0.05)
