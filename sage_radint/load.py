r"""
Use the package with no installation: ``load("path/to/sage_radint/load.py")``.

This imports the package that the file is in, and defines its public names in the session.
"""


def _load_sage_radint() -> None:
    import importlib.util
    import sys
    from pathlib import Path

    if "sage_radint" not in sys.modules:
        # A file run by load() has no __file__ of its own, but its functions know where they were compiled.
        folder = Path((lambda: None).__code__.co_filename).resolve().parent
        specification = importlib.util.spec_from_file_location("sage_radint", folder / "__init__.py")
        if not (folder / "__init__.py").is_file() or specification is None or specification.loader is None:
            raise ImportError(f"load.py must stay in the folder of the package sage_radint, and {folder} is not it")
        sys.modules["sage_radint"] = importlib.util.module_from_spec(specification)
        specification.loader.exec_module(sys.modules["sage_radint"])
    package = sys.modules["sage_radint"]
    globals().update({name: getattr(package, name) for name in package.__all__}, sage_radint=package)


_load_sage_radint()
del _load_sage_radint
