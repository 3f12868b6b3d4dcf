"""What users stored with a released version opens, whole."""

import json
import shutil
from pathlib import Path

import pytest
from sage.all import SR, dumps, load, loads

from sage_radint import Result
from sage_radint.comparison.journal import Journal
from sage_radint.comparison.problems import Problem
from sage_radint.comparison.worker import Allowance

STORED = Path(__file__).parent / "eb29471"
PRINTED = json.loads((STORED / "printed.json").read_text())
RESULTS = sorted(set(PRINTED) - {"certificate", "root_sum"})
x = SR.var("x")


def stored(name):
    return load(str(STORED / f"{name}.sobj"))


@pytest.mark.parametrize("name", RESULTS)
def test_a_result_keeps_its_verdict_and_its_evidence(name):
    for result in (stored(name), loads(dumps(stored(name)))):
        assert isinstance(result, Result) and PRINTED[name].startswith(result.status + ": ")
        assert result.status == "elementary" or PRINTED[name].endswith(result.reason)
        assert result.elementary_part.is_trivial_zero() or str(result.elementary_part) in PRINTED[name]
        assert result.status == "unknown" or (result.certificate.check() and repr(result.certificate))
        assert isinstance(result.conditions, list) and repr(result) and result._latex_()


def test_every_kind_of_proof_is_stored():
    proofs = {type(r.certificate.witness.proof).__name__ for r in map(stored, RESULTS) if r.status == "nonelementary"}
    assert proofs == {"Inconsistency", "CartierObstruction", "TorsionObstruction", "VaryingResidue"}


def test_a_certificate_alone():
    assert stored("certificate").check()


def test_a_root_sum_still_computes():
    F = stored("root_sum")
    assert repr(F) == PRINTED["root_sum"] and abs(F.diff(x)(x=1).n() - 1 / 3) < 1e-12


def test_a_journal_is_recalled(tmp_path):
    shutil.copy(STORED / "journal.jsonl", tmp_path)
    problems = [Problem(f, x) for f in ((x**2 + 1).sqrt(), (x**3 + 1).sqrt(), x**x)]
    with Journal(tmp_path, Allowance(10, 4096)) as journal:
        verdicts = [journal.get(problem, backend).verdict for problem in problems for backend in ("radint", "maxima")]
    assert verdicts == ["correct", "correct", "nonelementary", "unsolved", "unsolved", "unsolved"]
