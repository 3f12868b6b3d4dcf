r"""
What the table of functions says about one function.

All functions are on their principal branches. On a cut a function takes the value that its logarithmic formula gives,
with `\log(-1) = i\pi`, and its derivative is the one along the cut.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, TypeAlias

from sage.all import Expression

from sage_radint.expressions.balls import Ball

Derivative: TypeAlias = Callable[[Ball, Sequence[Any], Sequence[Ball]], Ball]
"""The derivative of a function along `x`, from its value, its arguments and their derivatives."""


@dataclass(frozen=True)
class Cut:
    """
    A real argument is off the cut from ``low`` to ``high``, where ``None`` is infinite.

    If ``is_reliable``, Sage's ``n`` gives the principal value on the cut too, and otherwise NaN or the other side.
    """

    low: int | None
    high: int | None
    is_reliable: bool


@dataclass(frozen=True, eq=False)
class BranchCondition:
    r"""
    A ``function`` whose zeros matter to an operation, and its negative values too if it ``has_cut``.

    It does not act where ``unless_real`` is real, provided that the constant ``unless_positive``, if there is one, is
    positive. If it is `1 - v^2`, then ``half`` is `v`: it acts where `1 - v` or `1 + v` does, and they have half its
    degree. At its zeros the operation may have only a pole, a limit or a finite jump, which ``is_pole``,
    ``is_continuous`` and ``is_step`` tell.

    EXAMPLES::

        sage: from sage_radint.expressions.functions.row import BranchCondition
        sage: BranchCondition(1 + x^2, True, unless_real=x).is_idle(lambda u: True, lambda c: False)
        True
    """

    function: Expression
    has_cut: bool = False
    unless_real: Expression | None = None
    half: Expression | None = None
    is_pole: bool = False
    is_continuous: bool = False
    is_step: bool = False
    unless_positive: Expression | None = None

    def is_idle(self, is_real: Callable[[Expression], bool], is_positive: Callable[[Expression], bool]) -> bool:
        """Return whether the condition does not act, by the two tests."""
        if self.unless_real is None or not is_real(self.unless_real):
            return False
        return self.unless_positive is None or is_positive(self.unless_positive)


@dataclass(frozen=True)
class Inversion:
    r"""
    The identities of a function `t(u)` that is the inverse of the function named ``of``.

    - ``exponential(u)`` is `\exp(\lambda t)`, where `\lambda` is ``scale``, times `i` if `t` is an angle.
    - ``pair(u)`` is the cosine and the sine of `t`, if that is an angle.
    - ``logarithmic(u, log, sqrt)`` is `t` itself on every branch, built from the given functions.
    """

    of: str
    scale: int
    exponential: Callable[[Expression], Expression]
    logarithmic: Callable[[Any, Any, Any], Any]
    pair: Callable[[Expression], tuple[Expression, Expression]] | None = None


@dataclass(frozen=True)
class Angular:
    r"""
    A circular or hyperbolic function as a product of powers of the ``sine`` and the ``cosine``.

    Its square is `a + b g^2`, where ``square`` is `a`, `b` and the name of `g`.
    """

    sine: int
    cosine: int
    is_hyperbolic: bool
    square: tuple[int, int, str]


@dataclass(frozen=True, eq=False)
class Harmonics:
    """A function as the sum of the ``terms``, of which that under the key `k` has the phase `k` times ``angle``."""

    angle: Expression
    terms: dict[int, Expression]


@dataclass(frozen=True, eq=False)
class System:
    """
    Differential ``equations``: pairs of a function and its derivative in ``argument``, which may hold them all.

    One of the functions is that of the row, times ``weight``.
    """

    argument: Expression
    equations: Sequence[tuple[Expression, Expression]]
    weight: Any = 1


@dataclass(frozen=True, eq=False)
class Function:
    r"""
    One row of the table: the function that Sage prints as ``name``, with ``arity`` arguments.

    - ``value``: a ball that is sure to hold the value, or an unbounded one, from balls of the arguments. An argument
      that is a tuple comes as a list of balls. An ``arity`` of ``None`` allows any number.
    - ``derivative``: see :data:`Derivative` and :func:`in_argument`.
    - ``slope``: the derivative in the last argument as an expression of the arguments, on every branch, if it does not
      hold the function itself. The reader takes such a function for a primitive.
    - ``is_elementary``, and ``is_analytic``, which is false for functions such as ``abs``.
    - ``is_single_valued``: whether the function has no cut, so that no argument is moved onto an axis.
    - ``has_free_value``: whether ``derivative`` uses the value only as its differential equation does. The check of an
      antiderivative then gives the function an arbitrary value, on which the result must not depend. It may be a
      predicate on the balls of the arguments.
    - ``parity``: 1 for an even function, -1 for an odd one, on its cuts too, and otherwise 0.
    - ``cut``: what is cut out of the real line of the last argument, if anything.
    - ``branches``: the branch conditions, from the arguments, where no ``cut`` gives them.
    - ``of_reciprocal``: the name of the function `g` if this one is `g(1/u)`. The ``cut`` is then that of `g`.
    - ``keeps_real``: whether the value is real at every real argument at which it is finite.
    - ``sign``: at a real argument, ``"positive"`` or that of the ``"argument"``, if one of those holds.
    - ``rewritten``: the same value in other functions, or ``None``, from the arguments. The reader prefers it.
    - ``series``: from a :class:`~sage_radint.analysis.limits.local.Local` and the arguments, the series at a singular
      point, or ``None`` at a regular one. It is filled in when the row is registered.
    - ``system``: from the arguments, a :class:`System` that holds the function. The reader makes it generators.
    - ``shortened``: a shorter form of an antiderivative in those generators, by relations that the reader has undone.
    - ``harmonics``: from a sign and the arguments, the :class:`Harmonics` of a function that oscillates where its last
      argument is large and has that sign, or ``None``. They hold in that half-plane.
    - ``mellin``: from the arguments, the function as a sum of :class:`~sage_radint.expressions.meijer.MeijerG`, which
      states its Mellin transform. The sum is empty if none is known.
    - ``inversion``, ``angular``: the identities of an inverse function, and of a circular or hyperbolic one.

    EXAMPLES::

        sage: from sage_radint.expressions.functions import lookup
        sage: lookup("arcsec").slope(x), lookup("arctanh").cut
        (1/(x^2*sqrt(-1/x^2 + 1)), Cut(low=-1, high=1, is_reliable=False))
    """

    name: str
    arity: int | None
    value: Callable[..., Ball]
    derivative: Derivative
    slope: Callable[..., Expression] | None = None
    is_elementary: bool = False
    is_analytic: bool = True
    is_single_valued: bool = False
    has_free_value: bool | Callable[..., bool] = False
    parity: int = 0
    cut: Cut | None = None
    branches: Callable[..., list[BranchCondition]] | None = None
    of_reciprocal: str = ""
    keeps_real: bool = False
    sign: str = ""
    rewritten: Callable[..., Expression | None] | None = None
    series: Callable[..., Any] | None = None
    system: Callable[..., System] | None = None
    shortened: Callable[[Expression], Expression] | None = None
    harmonics: Callable[..., Harmonics | None] | None = None
    mellin: Callable[..., list[Any]] | None = None
    inversion: Inversion | None = None
    angular: Angular | None = None


def in_argument(k: int, partial: Callable[..., Ball]) -> Derivative:
    r"""
    Return the derivative of a function whose ``k``-th argument alone may vary, from ``partial(value, *arguments)``.

    It is an unbounded ball if another argument varies.

    EXAMPLES::

        sage: from sage_radint.expressions.functions.row import in_argument
        sage: square = in_argument(0, lambda w, z, n: n*w/z)
        sage: square(CBF(9), [CBF(3), CBF(2)], [CBF(1), CBF(0)]), square(CBF(9), [CBF(3), CBF(2)], [CBF(1), CBF(1)])
        (6.000000000000000, nan...)
    """

    def derivative(value: Ball, arguments: Sequence[Any], slopes: Sequence[Ball]) -> Ball:
        if len(slopes) > 1 and not all(slope.is_zero() for j, slope in enumerate(slopes) if j != k):
            return ~slopes[k].parent().zero()
        return partial(value, *arguments) * slopes[k]

    return derivative
