"""The package works outside the checkout, and importing it leaves Sage as it was."""

import os
import pydoc
import shutil
import subprocess
import sys
from pathlib import Path

from IPython.core.oinspect import getdoc
from sage.all import SR, dumps, log, numerical_integral, sqrt

import sage_radint

ROOT = Path(__file__).resolve().parents[1]
x, z = SR.var("x z")


def test_a_wheel_installs_and_works_outside_the_checkout(python, tmp_path):
    source, site = tmp_path / "source", tmp_path / "site"
    shutil.copytree(ROOT / "sage_radint", source / "sage_radint", ignore=shutil.ignore_patterns("__pycache__"))
    for name in ("setup.cfg", "pyproject.toml", "README.rst", "COPYING"):
        shutil.copy(ROOT / name, source)
    offline = ["--quiet", "--no-index", "--disable-pip-version-check"]
    python("-m", "pip", "wheel", *offline, "--no-build-isolation", "--no-deps", source, path="")
    python(
        "-m", "pip", "install", *offline, "--no-deps", "--target", site, *tmp_path.glob("*-py3-none-any.whl"), path=""
    )

    def modules(folder):
        return {path.relative_to(folder) for path in (folder / "sage_radint").rglob("*.py")}

    assert "Requires-Dist: psutil" in next(site.glob("*/METADATA")).read_text(encoding="utf-8")
    assert modules(site) == modules(source)
    assert {path.name.split("-")[0] for path in site.iterdir()} == {"sage_radint"}
    assert "= arcsinh(x)" in python("-m", "sage_radint", "1/sqrt(x^2+1)", path=site).stdout


def test_an_older_sage_gets_one_clear_message(python):
    code = "import sage.all, sage.version; sage.version.version = '10.4'; import sage_radint"
    stderr = python("-c", code, check=False).stderr
    assert stderr.count("Traceback") == 1
    assert "needs SageMath 10.5 or later, and this is 10.4" in stderr.splitlines()[-1]


def test_load_needs_no_installation(python):
    code = f"""
from sage.all import *
from sage.repl.load import load
load({str(ROOT / "sage_radint" / "load.py")!r}, globals())
x = var("x")
print(radint(sqrt(x)), integrate(sqrt(x), x, algorithm="radint"), decide(sqrt(x**3 + 1)).status, sep="; ")
"""
    assert python("-c", code, path="").stdout == "2/3*x^(3/2); 2/3*x^(3/2); nonelementary\n"


def test_importing_only_registers_the_algorithm(python):
    code = """
import random, signal, sys, warnings
import sage.all
from sage.symbolic.expression_conversions import FastCallableConverter
from sage.symbolic.integration import integral

def state():
    return (
        dict(vars(sage.all)), set(sage.all.SR.symbols), dict(vars(FastCallableConverter)), list(warnings.filters),
        list(integral.indefinite_integral.integrators), list(integral.definite_integral.integrators),
        [signal.getsignal(number) for number in (signal.SIGINT, signal.SIGALRM)], random.getstate(),
        sys.getrecursionlimit(), sage.all.current_randstate().python_random().getstate(),
    )

before, algorithms, modules = state(), set(integral.available_integrators), set(sys.modules)
import sage_radint
print(state() == before, set(integral.available_integrators) - algorithms, sorted(set(sys.modules) - modules))
sage_radint.radint(1 / sage.all.sqrt(sage.all.SR.var("x") ** 2 + 1))
print("sage.interfaces.maxima_lib" in sys.modules)
"""
    loaded = ["sage_radint", *(f"sage_radint.{name}" for name in ("backend", "expressions", "released", "versions"))]
    assert python("-c", code).stdout == f"True {{'radint'}} {loaded}\nFalse\n"


def test_results_and_root_sums_load_in_a_fresh_session(python, tmp_path):
    (tmp_path / "sum.sobj").write_bytes(dumps(sage_radint.root_sum(z**3 + z + 1, z * log(x - z), z)))
    (tmp_path / "result.sobj").write_bytes(dumps(sage_radint.decide(sqrt(x**3 + 1))))
    code = "from sage.all import *; print(load('sum').diff(var('x'))); print(load('result').certificate.check())"
    assert python("-c", code).stdout == "root_sum(z^3 + z + 1, z/(x - z), z)\nTrue\n"


def test_a_hypergeometric_answer_has_its_numerical_integral_in_a_fresh_session(python, tmp_path):
    (tmp_path / "F.sobj").write_bytes(dumps(sage_radint.radint((1 + x**3) ** (SR(1) / 4), x)))
    code = "from sage.all import *; F = load('F'); import sage_radint; print(numerical_integral(F, 0, 1)[0])"
    assert abs(float(python("-c", code).stdout) - numerical_integral((1 - x) * (1 + x**3) ** 0.25, 0, 1)[0]) < 1e-9


def test_every_exported_name_is_found_and_has_help():
    names = {}
    exec("from sage_radint import *", names)
    assert set(names) - {"__builtins__"} == set(sage_radint.__all__) <= set(dir(sage_radint))
    assert all("EXAMPLES" in getdoc(names[name]) for name in sage_radint.__all__)
    assert "radint(f" in pydoc.render_doc(sage_radint, renderer=pydoc.plaintext)
    assert not hasattr(sage_radint, "integrate")


def make(*arguments, **variables):
    environment = {name: value for name, value in os.environ.items() if not name.startswith(("MAKE", "MAMBA", "CONDA"))}
    command = [shutil.which("make"), "--silent", "--directory", ROOT, *arguments]
    return subprocess.run(command, env=environment | variables, capture_output=True, text=True, timeout=300)


def test_make_run_passes_the_integrand_untouched():
    assert "= -2/3*x^(3/2)" in make("run", "F=-x**(1/2)", f"SAGE_PYTHON={sys.executable}").stdout


def test_make_says_what_to_install(tmp_path):
    process = make("run", f"ENV_DIR={tmp_path / 'env'}", "SAGE_PYTHON=", PATH=str(tmp_path))
    assert process.returncode != 0
    assert "micromamba, mamba or conda" in process.stderr and "SAGE_PYTHON=" in process.stderr
