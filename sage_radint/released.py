r"""
The paths of modules that have moved since a release, so that its programs and pickles keep working.
"""

import sys
from importlib import import_module
from importlib.machinery import ModuleSpec
from types import ModuleType
from typing import Any

_PREFIX = "sage_radint."

#: The present name of each module that a released pickle or a released manual's example has under another.
MOVED = {
    "definite.limits.divergence": "analysis.limits.divergence",
    "expressions.appell": "families.hypergeometric.appell",
    "expressions.polylogarithm": "families.polylog.function",
    "extension.definition": "extension.parent",
    "symbolic.root_sum": "expressions.root_sum",
}

#: The packages that are gone, and held one of those.
_EMPTIED = {"definite.limits"}


class _Finder:
    """Imports a module of :data:`MOVED` under its old name, when nothing else has that name."""

    def find_spec(self, name: str, path: Any = None, target: Any = None) -> ModuleSpec | None:
        old = name.removeprefix(_PREFIX)
        if old == name or old not in {*MOVED, *_EMPTIED}:
            return None
        return ModuleSpec(name, self, is_package=old in _EMPTIED)  # type: ignore[arg-type]

    def create_module(self, specification: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        old = module.__name__.removeprefix(_PREFIX)
        if old in MOVED:
            sys.modules[module.__name__] = import_module(_PREFIX + MOVED[old])


def keep_old_paths() -> None:
    r"""
    Make the old paths importable. Importing the package does this.

    EXAMPLES::

        sage: import sage_radint
        sage: from sage_radint.symbolic.root_sum import root_sum
        sage: root_sum is sage_radint.root_sum
        True
    """
    sys.meta_path.append(_Finder())
