r"""
Equivalence classes of values that have no hash, as elements and rational functions have none.
"""

from collections.abc import Callable, Iterable
from typing import TypeVar

T = TypeVar("T")


def classes(items: Iterable[T], are_alike: Callable[[T, T], bool]) -> list[list[T]]:
    r"""
    Return the ``items`` in their classes. Both keep the order in which they were met.

    EXAMPLES::

        sage: from sage_radint.fields.grouping import classes
        sage: classes([1, 2, -1], lambda a, b: a^2 == b^2)
        [[1, -1], [2]]
    """
    found: list[list[T]] = []
    for item in items:
        members = next((members for members in found if are_alike(members[0], item)), None)
        if members is None:
            found.append([item])
        else:
            members.append(item)
    return found
