r"""
The releases of Sage on which the package runs.
"""

from __future__ import annotations  # An old Sage may come with an old Python.

import re

import sage.version

OLDEST_SAGE = (10, 5)


def require_sage(version: str | None = None) -> None:
    r"""
    Raise ``ImportError`` if Sage is too old. Importing the package does this first.

    EXAMPLES::

        sage: from sage_radint.versions import require_sage
        sage: require_sage("10.10.beta1")
        sage: require_sage("9.5")
        Traceback (most recent call last):
        ...
        ImportError: sage_radint needs SageMath 10.5 or later, and this is 9.5. ...
    """
    version = version or str(sage.version.version)
    if tuple(map(int, re.findall(r"\d+", version)[:2])) < OLDEST_SAGE:
        raise ImportError(
            f"sage_radint needs SageMath {OLDEST_SAGE[0]}.{OLDEST_SAGE[1]} or later, and this is {version}. "
            "In a clone of the package, 'make env' installs a recent one beside any other."
        )
