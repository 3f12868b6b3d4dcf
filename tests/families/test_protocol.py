"""What holds for every family, and for the route that joins them."""

import ast
from collections import Counter
from dataclasses import replace
from pathlib import Path

import pytest
from sage.all import SR, assume, erf, exp, forget, log, numerical_integral, sin, sqrt

from sage_radint import decide, families, indefinite, radint
from sage_radint.control import limits
from sage_radint.control.errors import FailedCheck
from sage_radint.expressions.functions import lookup
from sage_radint.families import FAMILIES, closed_form
from sage_radint.families.elliptic.interval import legendre
from sage_radint.families.protocol import Search
from sage_radint.symbolic import reduced
from sage_radint.symbolic.integration import integrate_expression

x = SR.var("x")
FOLDER = Path(families.__file__).parent


def sources(*patterns):
    return [(path, ast.parse(path.read_text("utf-8"))) for pattern in patterns for path in FOLDER.glob(pattern)]


def imported(tree):
    return {node.module for node in ast.walk(tree) if isinstance(node, ast.ImportFrom)}


def test_each_folder_is_a_family_in_the_list():
    folders = [getattr(families, path.parent.name) for path in FOLDER.glob("*/__init__.py")]
    assert {folder.FAMILY for folder in folders} == set(FAMILIES)


def test_every_row_is_in_the_table_with_its_series():
    for family in FAMILIES:
        assert set(family.series) <= {(row.name, row.arity) for row in family.rows}
        for row in family.rows:
            assert lookup(row.name, row.arity).series is family.series.get((row.name, row.arity))


def test_a_lower_layer_alone_finds_the_rows(python):
    code = "import sage.all; from sage_radint.expressions.functions import lookup; print(lookup('erf').name)"
    assert python("-c", code).stdout.strip() == "erf"


def test_the_algebra_sees_no_expression():
    above = ("sage_radint.expressions", "sage_radint.analysis", "sage_radint.symbolic")
    for path, tree in sources("*/algebra/*.py"):
        assert not [name for name in imported(tree) if name.startswith(above)], path


def test_no_search_imports_a_writer_of_kernels():
    for path, tree in sources("*/search.py", "*/algebra/*.py", "*/choice.py", "*/costs.py"):
        assert not [name for name in imported(tree) if ".families." in name and "writing" in name], path


def test_no_writer_integrates():
    for path, tree in sources("*/writing.py", "*/writing/*.py"):
        names = {getattr(node, "attr", None) or getattr(node, "id", "") for node in ast.walk(tree)}
        assert not [name for name in names if name.startswith("integrate")], path


def test_a_failed_exact_check_is_an_error_here(monkeypatch):
    def doubled(known):
        (part,) = known.integral.parts
        yield replace(known.integral, parts=(replace(part, integrand=2 * part.integrand),))

    monkeypatch.setattr(closed_form, "_SEARCHES", [Search(doubled)])
    with pytest.raises(FailedCheck):
        closed_form.with_kernels(integrate_expression(exp(x) / x, x).reduced)


def test_a_limit_on_size_is_the_reason_of_a_definite_integral(monkeypatch):
    def too_large(*arguments):
        limits.DEGREE.check(10**6)

    monkeypatch.setattr(legendre, "legendre_primitive", too_large)
    result = decide(1 / sqrt(x**3 + x + 2), (x, 0, 1))
    assert result.status == "unknown" and "past the limit" in result.reason


@pytest.fixture
def count(monkeypatch):
    """Count the calls of some functions, by their names."""
    calls = Counter()

    def watch(module, name):
        original = getattr(module, name)

        def counted(*arguments):
            calls[name] += 1
            return original(*arguments)

        monkeypatch.setattr(module, name, counted)
        return calls

    return watch


@pytest.mark.parametrize("f", [erf(x) ** 2, sqrt(x**3 + 1), log(x) / (x + 1)], ids=str)
def test_a_closed_form_starts_from_the_elementary_part(f, count):
    calls = count(indefinite, "integrate_expression")
    result = decide(f, x)
    assert result.closed_form is not None and "integrate" not in repr(result)
    assert calls["integrate_expression"] == 1
    assert result.certificate is None or result.certificate.check()


def test_a_certificate_reads_the_same_after_the_closed_form():
    result = decide(sin(x) / x, x)
    before = repr(result.certificate)
    assert result.closed_form is not None and repr(result.certificate) == before


def test_other_assumptions_start_again(count):
    calls, result = count(indefinite, "integrate_expression"), decide(sin(x) / x, x)
    assume(x > 0)
    try:
        assert result.closed_form is not None and calls["integrate_expression"] == 2
    finally:
        forget()


def test_a_beta_integral_is_not_solved_as_an_elliptic_one(count):
    calls = count(legendre, "legendre_primitive")
    assert abs(radint(1 / sqrt(1 - x**4), x, 0, 1).n() - 1.3110287771460599) < 1e-14
    assert not calls


def test_what_an_elliptic_piece_leaves_is_not_read_again(count):
    calls = count(reduced, "read")
    f = 1 / sqrt(x**3 + x + 2) + 1 / sqrt(1 + x**5)
    value = radint(f, x, 0, 1)
    assert abs(value.n() - numerical_integral(f, 0, 1)[0]) < 1e-10
    assert not calls
