"""The time limit and Ctrl-C work wherever Sage runs, and leave the session sound."""

import multiprocessing
import os
import re
from pathlib import Path

import psutil
import pytest
from jupyter_client.manager import start_new_kernel

ROOT = Path(__file__).resolve().parents[1]

# The integrator is made to factor a number that nobody has factored, so that no speed-up can end the wait.
SETUP = """
import psutil
from unittest.mock import patch
from sage.all import SR, ZZ, sqrt
from sage_radint import decide, indefinite, radint
from sage_radint.control.clock import checkpoint, step

x = SR.var("x")

def stuck(*arguments):
    step("factoring")
    checkpoint(heavy=True)
    ZZ(2**1277 - 1).factor()

def decide_stuck(timeout):
    with patch.object(indefinite, "integrate_expression", stuck):
        result = decide(sqrt(x), x, timeout=timeout)
    return result.status, "factoring" in result.reason

def afterwards():
    return str(radint(1 / sqrt(x**2 + 1))), psutil.Process().children()
"""


def in_worker(queue):
    names = {}
    exec(SETUP, names)
    queue.put(eval("decide_stuck(0.5), afterwards()", names))


def test_the_limit_holds_in_a_daemonic_worker():
    context = multiprocessing.get_context("fork")
    queue = context.Queue()
    worker = context.Process(target=in_worker, args=(queue,), daemon=True)
    worker.start()
    assert queue.get(timeout=60) == (("unknown", True), ("arcsinh(x)", []))
    worker.join()


@pytest.fixture(scope="module")
def kernel():
    manager, client = start_new_kernel(kernel_name="python3", env=os.environ | {"PYTHONPATH": str(ROOT)})
    try:
        assert client.execute_interactive(SETUP, timeout=120)["content"]["status"] == "ok"
        yield manager, client
    finally:
        client.stop_channels()
        manager.shutdown_kernel(now=True)


def evaluate(client, code):
    """The result of a cell in each of its formats, and what it printed."""
    messages = []
    reply = client.execute_interactive(code, timeout=120, output_hook=lambda m: messages.append(m["content"]))
    assert reply["content"]["status"] == "ok", reply["content"]
    printed = "".join(message.get("text", "") for message in messages)
    return next((message["data"] for message in messages if "data" in message), {}) | {"printed": printed}


def test_the_limit_holds_in_a_jupyter_kernel(kernel):
    output = evaluate(kernel[1], "decide_stuck(0.5), afterwards()")
    assert output == {"text/plain": "(('unknown', True), ('arcsinh(x)', []))", "printed": ""}


def test_an_interrupt_reaches_a_jupyter_kernel(kernel, eventually):
    manager, client = kernel
    client.execute("decide_stuck(None)", stop_on_error=False)
    eventually(psutil.Process(manager.provisioner.pid).children)
    manager.interrupt_kernel()
    assert client.get_shell_msg(timeout=60)["content"]["ename"] == "KeyboardInterrupt"
    assert evaluate(client, "afterwards()")["text/plain"] == "('arcsinh(x)', [])"


def test_a_notebook_shows_the_comparison_as_a_table(kernel):
    output = evaluate(kernel[1], "from sage_radint import compare; compare(sqrt(x), backends=['radint'])")
    assert re.search(r"<table>.*>correct<.*2/3\*x\^\(3/2\)", output["text/html"]) and not output["printed"]
    assert evaluate(kernel[1], "afterwards()")["text/plain"] == "('arcsinh(x)', [])"


@pytest.mark.parametrize("integrand", ["(1 - (x - 1/3)^2)^(3*10^7 + 1/2)", "(x/3 + 1/7)^(10^7 + 1/3)"])
def test_huge_numbers_neither_crash_sage_nor_outlast_the_limit(python, integrand):
    code = f"""
from sage.all import SR
from sage_radint import decide
x = SR.var("x")
print(decide(x**x + SR("{integrand}"), (x, 0, 1), timeout=0.2).status, decide(x).antiderivative)
"""
    assert python("-c", code).stdout == "unknown 1/2*x^2\n"
