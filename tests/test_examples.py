"""Every ``sage:`` example in the source, the README and the manual is run. Pytest alone would skip them silently."""

import ast
import re
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
MODULES = sorted((ROOT / "sage_radint").rglob("*.py"))
PAGES = [ROOT / "README.rst", *sorted((ROOT / "doc").glob("*.rst"))]
DOCTEST = ["-m", "sage.doctest", "--nthreads", "2", "--long", "--warn-long", "0", "--random-seed", "0"]


def test_every_example_holds(python, tmp_path):
    files = [path for path in MODULES + PAGES if "sage: " in path.read_text(encoding="utf-8")]
    output = python(*DOCTEST, "--stats-path", tmp_path / "timings.json", *files).stdout
    counts = [int(count) for count in re.findall(r"\[(\d+) tests?,", output)]
    assert "All tests passed!" in output
    assert len(counts) == len(files) and all(counts), output


def test_a_wrong_example_fails(python, tmp_path):
    (tmp_path / "module.py").write_text('r"""\nEXAMPLES::\n\n    sage: 2^3\n    1\n"""\n')
    (tmp_path / "page.rst").write_text("A sum::\n\n    sage: 1 + 1\n    3\n")
    process = python(*DOCTEST, "--stats-path", tmp_path / "timings.json", "module.py", "page.rst", check=False)
    assert process.returncode != 0
    assert sorted(re.findall(r"(\S+) +# 1 doctest failed", process.stdout)) == ["module.py", "page.rst"]


def public(nodes):
    return [node for node in nodes if isinstance(node, ast.FunctionDef | ast.ClassDef) and node.name[0] != "_"]


def lacks(node):
    """What a public function or class lacks. The methods of a class may share one example, and a record needs none."""
    methods = public(node.body) if isinstance(node, ast.ClassDef) else []
    docstrings = [ast.get_docstring(member) for member in (node, *methods)]
    if not all(docstrings):
        return "a docstring"
    needs_example = methods or isinstance(node, ast.FunctionDef)
    return "an example" if needs_example and "sage: " not in "".join(docstrings) else None


def test_whatever_is_public_has_a_docstring_and_an_example():
    lacking = []
    for path in MODULES:
        module, name = ast.parse(path.read_text(encoding="utf-8")), path.relative_to(ROOT)
        lacking += [] if ast.get_docstring(module) else [f"{name} lacks a docstring"]
        lacking += [f"{name}: {node.name} lacks {lacks(node)}" for node in public(module.body) if lacks(node)]
    assert not lacking, "\n".join(lacking)
