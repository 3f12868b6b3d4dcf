"""What several tests share."""

import os
import subprocess
import sys
import time
from contextlib import suppress
from pathlib import Path

import psutil
import pytest
import sage.all  # noqa: F401  (before any other module of Sage)

from sage_radint.expressions.region import Region, fact
from sage_radint.expressions.terms import size

ROOT = Path(__file__).resolve().parents[1]


@pytest.fixture
def python(tmp_path):
    """Run Python outside the checkout, with ``path`` as its PYTHONPATH, and return the finished process."""

    def run(*arguments, path=ROOT, check=True):
        environment = os.environ | {"PYTHONPATH": str(path)}
        command = [sys.executable, *map(str, arguments)]
        process = subprocess.run(command, cwd=tmp_path, env=environment, capture_output=True, text=True, timeout=1500)
        assert not check or process.returncode == 0, process.stdout + process.stderr
        return process

    return run


@pytest.fixture
def assert_value():
    """
    Assert that ``found`` has the value of ``expected``, by Sage's own ``subs`` and ``n``, and is about as short.

    Parameters take values of both signs, as far as the assumptions in force and the ``relations`` allow.
    """

    def check(found, expected, relations=()):
        assert found is not None, f"there is no value, and {expected} was expected"
        found, expected = sage.all.SR(found), sage.all.SR(expected)
        if found.is_trivially_equal(expected):
            return
        assert size(found) <= 1.2 * size(expected) + 2, f"{found} is longer than {expected}"
        assert expected.has(sage.all.I) or "I" not in str(found), f"{found} is not in real form"
        symbols = {str(v): v for v in (*found.variables(), *expected.variables())}
        region = Region(symbols, extra=[fact(relation) for relation in relations])
        for seed in range(4 if symbols else 1):
            sample = region.sample(seed, mixed=seed > 0)
            point = {v: sample[name].n(30).simplest_rational() for name, v in symbols.items()}
            ours, truth = (e.subs(point).n(200) for e in (found, expected))
            assert abs(ours - truth) <= 1e-40 * abs(truth), f"{found} is not {expected} at {point}"

    return check


@pytest.fixture
def eventually():
    """Wait until ``condition()`` is true, and return its value."""

    def wait(condition, seconds=60):
        deadline = time.monotonic() + seconds
        while not (value := condition()):
            assert time.monotonic() < deadline, "the condition did not come true"
            time.sleep(0.05)
        return value

    return wait


@pytest.fixture
def have_ended():
    """Say whether all these processes have ended. An orphan stays a zombie where nothing reaps it."""

    def has_ended(process):
        with suppress(psutil.NoSuchProcess):
            return process.status() == psutil.STATUS_ZOMBIE
        return True

    return lambda processes: all(map(has_ended, processes))
