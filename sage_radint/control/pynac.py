r"""
Whether Pynac, the library behind Sage's expressions, is running further down the stack.

It calls Python to print and to compare numbers, and crashes if an interrupt is raised there. Python's own stack does
not show that, so this reads the stack of C.
"""

import ctypes
from functools import cache

_LIBC = ctypes.CDLL(None)
_MOST_FRAMES = 2048


def return_addresses() -> list[int]:
    r"""
    Return the addresses on the stack of C.

    EXAMPLES::

        sage: from sage_radint.control.pynac import return_addresses
        sage: len(return_addresses()) > 3
        True
    """
    addresses = (ctypes.c_void_p * _MOST_FRAMES)()
    count = _LIBC.backtrace(addresses, _MOST_FRAMES)
    return [address or 0 for address in addresses[:count]]


def frames_in_pynac(addresses: list[int]) -> int:
    r"""
    Return how many of the ``addresses`` lie in Pynac.

    EXAMPLES::

        sage: from sage_radint.control.pynac import frames_in_pynac, return_addresses
        sage: depth = function("depth", eval_func=lambda self, u: frames_in_pynac(return_addresses()))
        sage: frames_in_pynac(return_addresses()), bool(depth(x) > 0)
        (0, True)
    """
    return sum(map(_is_in_pynac, addresses))


@cache
def _is_in_pynac(address: int) -> bool:
    description = (ctypes.c_char_p * 4)()  # A Dl_info, which starts with the name of the library's file.
    _LIBC.dladdr(ctypes.c_void_p(address), description)
    return b"sage/symbolic/expression." in (description[0] or b"")
