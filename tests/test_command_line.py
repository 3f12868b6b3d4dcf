"""What a user of ``python -m sage_radint`` sees."""

import csv
import json
import os
import signal
import subprocess
import sys
from pathlib import Path

import psutil
import pytest

from sage_radint.command_line import main

ROOT = Path(__file__).resolve().parents[1]


@pytest.fixture
def run(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return lambda *arguments: (main(list(arguments)), *capsys.readouterr())


def test_with_no_integrand_it_shows_decided_integrals(run):
    status, out, err = run()
    assert (status, err) == (0, "")
    assert out.count(" elementary, in") == 5 and out.count(" nonelementary, in") == 1


@pytest.mark.parametrize("arguments", [["-2x"], ["--", "-2x"], ["-3x", "+", "x"], ["--timeout", "30", "\u22122x"]])
def test_an_integrand_may_start_with_a_minus_or_come_in_pieces(run, arguments):
    status, out, _ = run(*arguments)
    assert status == 0 and "= -x^2" in out


def test_an_unknown_integral_gives_the_reason(run):
    status, out, _ = run("zeta(x)")
    assert status == 1 and "unknown" in out and "zeta is not supported" in out


def test_special_functions_are_shown_unless_they_are_declined(run):
    assert "integrate" not in run("1/sqrt(1 - x^4)")[1].splitlines()[1]
    assert run("1/sqrt(1 - x^4)")[1].splitlines()[1].startswith("  = ")
    assert "= 2/5*sqrt(x^3 + 1)*x + integrate(3/5/sqrt(x^3 + 1), x)" in run("--no-special", "sqrt(x^3 + 1)")[1]


def test_an_integral_may_have_limits(run):
    assert "= 2/3\n" in run("sqrt(x), x, 0, 1")[1] and "divergent" in run("1/x, x, 0, 1")[1]


@pytest.mark.parametrize(
    "arguments, cause",
    [
        (["sqrt(x"], "expected ')'"),
        (["--timeout", "0", "x"], "timeout must be positive"),
        (["compare", "absent.txt"], "absent.txt: No such file"),
        (["compare", "empty.txt"], "no integrand"),
        (["compare", "good.txt", "--backends", "mathematica_free"], "there is no backend"),
        (["compare", "good.txt", "--timeout", "nan"], "timeout must be a positive number"),
        (["compare", "good.txt", "--output", "."], "holds other files"),
        (["compare", "good.txt", "--output", "good.txt"], "is a file"),
    ],
)
def test_bad_input_names_the_cause_and_changes_no_file(run, tmp_path, arguments, cause):
    files = {"good.txt": "sqrt(x)\n", "empty.txt": "# nothing\n", "results.csv": "mine"}
    for name, text in files.items():
        Path(name).write_text(text)
    status, out, err = run(*arguments)
    assert (status, out) == (2, "") and cause in err
    assert {path.name: path.read_text() for path in tmp_path.iterdir()} == files


def rows(folder):
    with (folder / "results.csv").open(encoding="utf-8-sig", newline="") as file:
        return [(row["line"], row["integrand"], row["verdict"]) for row in csv.DictReader(file)]


def test_a_file_is_compared_past_its_bad_lines(run):
    Path("a.txt").write_text("-sqrt(x)\nsqrt(\n1/(x*sqrt(x^5+2*x+1))\nzeta(x)\n-sqrt(x)\n")
    status, out, err = run("compare", "a.txt", "--backends", "radint", "--jobs", "2")
    assert status == 0 and "a.txt, line 2: " in err and "3 (75%)" in out
    assert rows(Path("a-comparison")) == [
        ("1", "'-sqrt(x)", "correct"),
        ("3", "1/(sqrt(x^5 + 2*x + 1)*x)", "nonelementary"),
        ("4", "zeta(x)", "unsolved"),
        ("5", "'-sqrt(x)", "correct"),
    ]


def test_an_interrupted_run_leaves_no_process_and_goes_on(run, tmp_path, eventually, have_ended):
    Path("a.txt").write_text("".join(f"sqrt(x^2 + {k})\n" for k in range(1, 61)))
    arguments, journal = ["compare", "a.txt", "--backends", "radint"], tmp_path / "a-comparison" / "journal.jsonl"
    environment = os.environ | {"PYTHONPATH": str(ROOT)}
    with subprocess.Popen([sys.executable, "-m", "sage_radint", *arguments], env=environment) as process:
        eventually(lambda: journal.exists() and journal.read_text().count("\n") > 2)
        workers = psutil.Process(process.pid).children()
        process.send_signal(signal.SIGINT)
    assert process.returncode == 130 and workers and have_ended(workers)
    before = journal.read_text()
    journal.write_text(before + '{"integrand": "sqrt(x^2')
    status, _, err = run(*arguments)
    assert status == 0 and f"Resuming: {len(before.splitlines()) - 1} of 60" in err
    assert [verdict for *_, verdict in rows(journal.parent)] == ["correct"] * 60
    entries = [json.loads(line) for line in journal.read_text().splitlines()[1:] if line.endswith("}")]
    assert len(entries) == 60


def test_the_benchmark_sets_a_file_beside_fricas_and_maxima(run):
    Path("a.txt").write_text("sqrt(x)\n1/sqrt(x^3+1)\n")
    status, out, _ = run("benchmark", "a.txt", "--only", "files")
    assert status == 0
    assert "Against maxima" in out and ("Against fricas" in out or "it is not installed" in out)
    assert out.splitlines()[-4].split()[:4] == ["a.txt", "2", "2", "1"]
