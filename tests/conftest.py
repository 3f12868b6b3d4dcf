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
