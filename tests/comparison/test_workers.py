"""Backends are held to their limits, judged alike, and never outlive their caller."""

import os
import signal
import subprocess
import sys
import threading
import time
from pathlib import Path
from shutil import which

import psutil
import pytest
from sage.all import SR, function, latex, log, sin, sqrt

from sage_radint import compare, disable_by_default, enable_by_default
from sage_radint.comparison import supervisor
from sage_radint.comparison.backends import Backend
from sage_radint.comparison.pool import run_attempts
from sage_radint.comparison.problems import Problem
from sage_radint.comparison.table import Comparison
from sage_radint.comparison.verdicts import Outcome
from sage_radint.comparison.worker import Allowance
from sage_radint.control.child import fork

ROOT = Path(__file__).resolve().parents[2]
x, a, t = SR.var("x a t")
needs_fricas = pytest.mark.skipif(not which("fricas"), reason="FriCAS is not installed")


def attempt(misbehave, seconds=60, megabytes=4096):
    """The outcomes on 1 and then on 2 of a backend that misbehaves on 1."""
    backend = Backend("test", lambda f, x: misbehave() if str(f) == "1" else 2 * x)
    problems, outcomes = [Problem(SR(1), x), Problem(SR(2), x)], []
    before = psutil.Process().children()
    run_attempts(problems, [(0, backend), (1, backend)], Allowance(seconds, megabytes), lambda _, o: outcomes.append(o))
    assert psutil.Process().children() == before
    assert outcomes[1].verdict == "correct"
    return outcomes[0]


def test_the_time_limit_stops_the_backend_and_its_programs(tmp_path):
    def start_a_program():
        program = subprocess.Popen(["sleep", "600"], start_new_session=True)
        (tmp_path / "pid").write_text(str(program.pid))
        program.wait()

    assert attempt(start_a_program, seconds=2).verdict == "timeout"
    assert not psutil.pid_exists(int((tmp_path / "pid").read_text()))


def test_the_memory_limit_stops_the_backend():
    assert attempt(lambda: [b"x" * 200 * 2**20, time.sleep(600)], megabytes=100).verdict == "memory"


def test_an_exception_or_a_crash_is_an_outcome():
    assert attempt(lambda: 1 // 0).answer.startswith("ZeroDivisionError")
    assert attempt(lambda: os.kill(os.getpid(), signal.SIGKILL)).verdict == "error"


def test_an_interrupt_that_another_thread_takes_during_the_fork_leaves_no_process(monkeypatch):
    def interrupted_fork():
        if (pid := fork()) and other.is_alive():
            signal.pthread_kill(other.ident, signal.SIGINT)
            time.sleep(0.2)
        return pid

    done, before = threading.Event(), psutil.Process().children()
    other = threading.Thread(target=done.wait, daemon=True)  # As in a Jupyter kernel.
    other.start()
    monkeypatch.setattr(supervisor, "fork", interrupted_fork)
    with pytest.raises(KeyboardInterrupt):
        supervisor.Supervisor(lambda: time.sleep(600), let_go=lambda: None)
    done.set()
    other.join()
    assert psutil.Process().children() == before


def test_answers_are_checked():
    assert attempt(lambda: x + 5).verdict == "correct"
    assert attempt(lambda: sqrt(x**2)).verdict == "partial"
    assert attempt(lambda: x * (1 + SR(10) ** -6)).verdict == "wrong"
    assert attempt(lambda: function("g")(x)).verdict == "unchecked"


def test_every_backend_is_listed_and_the_installed_ones_run():
    table = compare(t / sqrt(t**2 + 1), timeout=60)
    assert list(table) == ["radint", "default", "maxima", "sympy", "fricas", "giac"]
    assert {table[name].verdict for name in ("radint", "default", "maxima", "sympy")} == {"correct"}
    assert table["fricas"].verdict == ("correct" if which("fricas") else "missing")
    assert table["giac"].verdict in ("correct", "missing")


def test_the_default_chain_is_sages_own_even_when_the_package_is_in_it():
    enable_by_default()
    try:
        table = compare(1 / (x * sqrt(x + a)), x, timeout=60, backends=["radint", "default"])
    finally:
        disable_by_default()
    assert table["radint"].verdict == "correct"
    assert table["default"].verdict == "error" and "positive or negative?" in table["default"].answer


@needs_fricas
def test_a_busy_fricas_ends_when_its_caller_is_killed(eventually, have_ended):
    code = """
from sage_radint.comparison.worker import *
from sage.interfaces.fricas import fricas

def spin(f, x):
    fricas.eval("1" if f.has(x) else "n := 0; while n >= 0 repeat n := n + 1")

worker = Worker(Backend("fricas", spin), [Problem(SR(1), SR.var("x"))], Allowance(600, 4096))
worker.begin(0)
worker.pipe.recv()
print("busy", flush=True)
sys.stdin.read()
"""
    command = [sys.executable, "-c", code]
    with subprocess.Popen(command, cwd=ROOT, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as caller:
        assert caller.stdout.readline() == b"busy\n"
        family = psutil.Process(caller.pid).children(recursive=True)
        fricas = [process for process in family if process.exe() != psutil.Process().exe()]
        assert eventually(lambda: any(process.status() == psutil.STATUS_RUNNING for process in fricas))
        caller.kill()
    try:
        assert eventually(lambda: have_ended(family), seconds=20)
    finally:
        for process in filter(psutil.Process.is_running, fricas):
            process.kill()


@needs_fricas
def test_what_fricas_hands_back_is_unsolved_and_its_special_functions_are_checked():
    verdicts = [
        compare(f, x, timeout=60, backends="fricas")["fricas"].verdict for f in (sin(x) / log(x), sqrt(x**3 + a))
    ]
    assert verdicts == ["unsolved", "correct"]


def test_definite_integrals_are_compared():
    for f, verdict in ((sqrt(x), "correct"), (1 / x**2, "divergent")):
        table = compare(f, x, 0, 1, timeout=60, backends=["radint", "maxima"])
        assert [outcome.verdict for outcome in table.values()] == [verdict, verdict]
    assert r"\int_{0}^{1}" in latex(table)


def test_latex_is_a_table_with_typeset_answers():
    table = compare(1 / sqrt(x), backends=["radint", "giac"])
    assert r"\begin{array}{llrrl}" in latex(table) and r"\displaystyle 2 \, \sqrt{x} \\" in latex(table)


def test_html_is_escaped():
    html = Comparison(Problem(x < 1, x), [Outcome("maxima", "error", 1.0, None, "<b>a<0</b>")])._repr_html_()
    assert "x &lt; 1" in html and "&lt;b&gt;a&lt;0" in html and "<b>a" not in html


@pytest.mark.parametrize(
    "options, error",
    [({"timeout": "1"}, TypeError), ({"memory": -1}, ValueError), ({"backends": []}, ValueError)],
)
def test_bad_options_are_refused(options, error):
    with pytest.raises(error, match="timeout|memory|backend"):
        compare(x, **options)
