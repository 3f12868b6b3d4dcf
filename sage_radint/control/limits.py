r"""
Limits on the size of the input, checked before anything is expanded.
"""

from dataclasses import dataclass

from sage_radint.control.errors import LimitExceeded


@dataclass(frozen=True)
class Limit:
    r"""
    The largest value that one measure of size may take.

    EXAMPLES::

        sage: from sage_radint.control.limits import ROOT_INDEX
        sage: ROOT_INDEX.check(3)
        sage: ROOT_INDEX.check(10^9)
        Traceback (most recent call last):
        ...
        sage_radint.control.errors.LimitExceeded: The root index is past the limit of 1000.
    """

    name: str
    most: int

    def check(self, value: int) -> None:
        r"""
        Raise :class:`~sage_radint.control.errors.LimitExceeded` if ``value`` is past this limit.

        EXAMPLES::

            sage: from sage_radint.control.limits import DEGREE
            sage: DEGREE.check(100)
        """
        if value > self.most:
            raise LimitExceeded(f"The {self.name} is past the limit of {self.most}.")


DEGREE = Limit("degree", 5000)
ROOT_INDEX = Limit("root index", 1000)
NESTING = Limit("depth of nesting of roots and functions", 20)
DEPTH = Limit("depth of nesting of the expression", 120)
TERMS = Limit("number of terms of an expanded power", 1_000_000)
UNKNOWNS = Limit("number of unknowns in the linear system", 20_000)
GENERATORS = Limit("number of generators and parameters", 60)
CONSTANT_DEGREE = Limit("degree of the field of constants", 64)
