r"""
What every family of special functions provides.
"""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from sage.all import Expression

from sage_radint.analysis.intervals import Interval
from sage_radint.analysis.rules.rule import Rule
from sage_radint.expressions.functions import Function
from sage_radint.expressions.terms import ZERO
from sage_radint.reduction.integral import Integral
from sage_radint.symbolic.reduced import ReducedIntegral
from sage_radint.symbolic.spelling import Spelling


@dataclass(frozen=True)
class Search:
    r"""
    A search for kernels. One of a higher ``rank`` is made only if all those of a lower one leave a remainder.

    ``candidates(reduced)`` yields integrals of ``reduced.f`` with kernels in them, the best first. One may leave
    remainders. It is algebra, and writes no kernel.
    """

    candidates: Callable[[ReducedIntegral], Iterator[Integral]]
    rank: int = 0


@dataclass(frozen=True, eq=False)
class Choice:
    r"""
    An integral over an interval as ``value``, plus the rise of ``function`` and of the antiderivative ``integral``.

    The remainders of ``integral`` go to the searches of all the families.
    """

    integral: Integral
    value: Expression = ZERO
    function: Expression = ZERO


@dataclass(frozen=True, eq=False)
class Family:
    r"""
    The special functions of one kind. Only the ``rows`` of the table of functions are required.

    - ``series``: by the name and the arity of a row, its series at a singular point. See
      :class:`~sage_radint.expressions.functions.row.Function`.
    - ``searches``: the ways to find ``kernels`` of these types.
    - ``write(kernels, spelling, reduced)``: the sum of some of its kernels in one tower. It never integrates.
    - ``choices(reduced, interval)``: forms of the integral that suit this interval better than the antiderivative.
      Those of a lower ``choice_rank`` are tried first.
    - ``continued(F, interval)``: parts of the interval, each with an antiderivative that differs from ``F`` by a
      constant and in which the family's functions stay off their cuts.
    - ``identities``: the rules by which values of its functions are simplified.
    """

    rows: Sequence[Function]
    series: Mapping[tuple[str, int], Callable[..., Any]] = field(default_factory=dict)
    searches: Sequence[Search] = ()
    kernels: tuple[type, ...] = ()
    write: Callable[[Sequence[Any], Spelling, ReducedIntegral], Expression] | None = None
    choices: Callable[[ReducedIntegral, Interval], Iterator[Choice]] | None = None
    choice_rank: int = 0
    continued: Callable[[Expression, Interval], list[tuple[Expression, Interval]]] | None = None
    identities: Sequence[Rule] = ()
