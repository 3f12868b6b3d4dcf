r"""
Whether Pynac, the library behind Sage's expressions, is running further down the stack.

It calls Python to print and to compare numbers, and crashes if an interrupt is raised there. Python's own stack does
not show that, so this reads the stack of C.
"""

import ctypes
from functools import cache

_LIBC = ctypes.CDLL(None)
_MOST_FRAMES = 2048


def frames_in_pynac() -> int:
    r"""
    Return how many of the addresses on the stack of C lie in Pynac.

    EXAMPLES::

        sage: from sage_radint.control.pynac import frames_in_pynac
        sage: depth = function("depth", eval_func=lambda self, u: frames_in_pynac())
        sage: frames_in_pynac(), bool(depth(x) > 0)
        (0, True)
    """
    addresses = (ctypes.c_void_p * _MOST_FRAMES)()
    count = _LIBC.backtrace(addresses, _MOST_FRAMES)
    return sum(map(_is_in_pynac, addresses[:count]))


@cache
def _is_in_pynac(address: int | None) -> bool:
    description = (ctypes.c_char_p * 4)()  # A Dl_info, which starts with the name of the library's file.
    _LIBC.dladdr(ctypes.c_void_p(address), description)
    return b"sage/symbolic/expression." in (description[0] or b"")
