r"""
What a method finds, and the verdict on an integral in one region of its parameters.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from sage.all import Expression

from sage_radint.analysis.constants.oracle import Oracle
from sage_radint.control.errors import Undecided
from sage_radint.expressions.region import Fact
from sage_radint.families.inert import with_inert_functions


class Declined(Undecided):
    """A method does not apply, which tells a user nothing about the integral."""


class Settings(NamedTuple):
    """The user's options that bear on a definite integral."""

    units: str = "auto"
    special: bool = True
    principal_value: bool = False


DEFAULTS = Settings()


@dataclass(frozen=True)
class Value:
    r"""
    The ``value`` of an integral under the ``conditions``, which hold at the sample.

    If it ``is_local``, the conditions say only where the integral is analytic in the parameters, and the value is known
    only near the sample. The parameters in the conditions must be real, and so must those named in ``real``.

    EXAMPLES::

        sage: from sage_radint.definite.case import Value
        sage: from sage_radint.expressions.region import fact
        sage: Value(1/x, [fact(x > 0)]).is_local
        False
    """

    value: Expression
    conditions: Sequence[Fact] = ()
    real: frozenset[str] = frozenset()
    is_local: bool = False
    #: For the steps: the method, and the weight, the integrand, the interval and the integral of each piece.
    method: Any = field(default=None, repr=False)
    pieces: Sequence[tuple[Expression, Expression, Any, Expression]] = field(default=(), repr=False)


@dataclass(frozen=True, eq=False)
class Case:
    r"""
    The ``status`` of an integral wherever the ``conditions`` hold, with its ``value`` or else a ``reason``.

    The parameters named in ``real`` must be real. Until the value has its final form, it may hold numbers that only
    the ``oracle`` at its sample knows.

    EXAMPLES::

        sage: from sage_radint.definite.case import Case
        sage: Case("value", value=x*(x + 1)).is_like(Case("value", value=x^2 + x))
        True
    """

    status: str
    conditions: Sequence[Fact] = ()
    value: Expression | None = None
    reason: str = ""
    real: frozenset[str] = frozenset()
    oracle: Oracle | None = field(default=None, repr=False)

    def is_like(self, other: "Case") -> bool:
        """Return whether both have the same formula, or neither has one and they have the same status."""
        if self.value is None or other.value is None:
            return self.status == other.status
        return bool(with_inert_functions(self.value - other.value).expand().is_trivial_zero())
