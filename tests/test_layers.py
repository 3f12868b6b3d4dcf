"""Imports go downwards only, and never in a circle."""

import ast
from graphlib import TopologicalSorter
from importlib.util import resolve_name
from pathlib import Path

PACKAGE = Path(__file__).resolve().parents[1] / "sage_radint"
LAYERS = (  # noqa: SIM905
    "control fields units parallel curves reduction expressions analysis symbolic families definite comparison "
    "extension"
).split()


def height(name):
    layer = [*name.split("."), ""][1]
    return LAYERS.index(layer) if layer in LAYERS else len(LAYERS)


def imports(package, source):
    """The names that ``source``, a module of ``package``, imports from this project, inside functions too."""
    names = []
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.Import):
            names += [alias.name for alias in node.names]
        elif isinstance(node, ast.ImportFrom):
            module = resolve_name("." * node.level + (node.module or ""), package)
            names += [f"{module}.{alias.name}" for alias in node.names]
    return [name for name in names if name.split(".")[0] == "sage_radint"]


def upward_imports(package, source):
    return [name for name in imports(package, source) if height(name) > height(package)]


def dotted(path):
    return ".".join(path.relative_to(PACKAGE.parent).with_suffix("").parts).removesuffix(".__init__")


def test_every_folder_is_a_layer():
    assert {path.parent.name for path in PACKAGE.glob("*/*.py")} <= set(LAYERS)


def test_no_module_imports_from_a_higher_layer():
    found = {str(path): upward_imports(dotted(path.parent), path.read_text("utf-8")) for path in PACKAGE.rglob("*.py")}
    assert {path: names for path, names in found.items() if names} == {}


def test_imports_run_in_no_circle():
    paths = {dotted(path): path for path in PACKAGE.rglob("*.py")}
    graph = {}
    for module, path in paths.items():
        names = imports(dotted(path.parent), path.read_text("utf-8"))
        graph[module] = {name if name in paths else name.rpartition(".")[0] for name in names}
    TopologicalSorter(graph).prepare()  # It raises CycleError, which names the circle.


def test_an_upward_import_is_noticed():
    source = "from ..control import clock\nfrom sage_radint import radint\ndef f():\n    from ..units import tiers"
    assert upward_imports("sage_radint.fields", source) == ["sage_radint.radint", "sage_radint.units.tiers"]
