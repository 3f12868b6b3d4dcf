r"""
Series and limits of any expression in the functions that answers hold, by the engine of :mod:`.analysis.limits`.

Parameters are real and generic. If the result depends on the sign of one, it must be assumed.
"""

from collections.abc import Callable
from itertools import count
from operator import eq
from typing import Any

from sage.all import QQ, SR, oo, unsigned_infinity
from sage.symbolic.expression import Expression

from sage_radint.analysis.constants.algebraic import unnamed
from sage_radint.analysis.constants.oracle import Oracle
from sage_radint.analysis.intervals import Interval
from sage_radint.analysis.limits.divergence import is_generically_nonzero
from sage_radint.analysis.limits.expansion import Expansion, with_enough_terms
from sage_radint.analysis.limits.monomials import UNIT, W, compare
from sage_radint.analysis.limits.series import TooFewTerms
from sage_radint.arguments import symbolic, variable
from sage_radint.control.clock import require_main_thread, step
from sage_radint.control.errors import Undecided
from sage_radint.definite.problem import free_variable
from sage_radint.definite.simplifier import simplified
from sage_radint.expressions.floats import Floats
from sage_radint.expressions.formula import Formula
from sage_radint.expressions.region import Region
from sage_radint.extension.integrals import limited
from sage_radint.families.elliptic.roots import written_out


def series_of(e: Any, t: Any, point: Any, order: Any, timeout: Any = 60) -> Expression:
    r"""
    Return the terms of ``e`` below `(t - \text{point})^\text{order}`, from the right, as a plain expression.

    At infinity they are those below `t^{-\text{order}}`. What cannot be expanded raises a ``ValueError``.

    EXAMPLES::

        sage: from sage_radint import series_of
        sage: t = var("t"); series_of(elliptic_kc(sin(t/2)^2), t, 0, 6)
        1/2*pi + 11/6144*pi*t^4 + 1/32*pi*t^2
    """
    if isinstance(order, bool) or order not in QQ:
        raise TypeError(f"the order must be a rational number, not {order!r}")
    smallest = W ** (QQ(2) ** -40 - QQ(order))  # That leaves out the power `order` with its logarithms.

    def read(f: Expression, expansion: Expansion) -> Expression:
        series, oracle = expansion.of(f), expansion.oracle
        if series.terms and compare(series.terms[0][0], W**2**40, oracle.copy()) > 0 and series.error is not None:
            raise Undecided("The function grows faster than every power, so divide it by its exponential first.")
        if series.error is not None and compare(series.error, smallest, oracle) > 0:
            raise TooFewTerms
        kept = ((monomial, c) for monomial, c in series.terms if compare(monomial, smallest, oracle) > 0)
        return SR(sum(_shown(c, oracle) * expansion.written(monomial) for monomial, c in kept))

    return _near(read, e, t, point, 1, timeout)


def limit_of(e: Any, t: Any, point: Any, dir: str | None = None, timeout: Any = 60) -> Expression:
    r"""
    Return the limit of ``e`` at ``point``: from both sides, or from that of ``dir``, which is ``"+"`` or ``"-"``.

    It raises a ``ValueError`` if there is none, or if none is found.

    EXAMPLES::

        sage: from sage_radint import limit_of
        sage: m = var("m"); limit_of((elliptic_kc(m) - elliptic_ec(m))/m, m, 0), limit_of(elliptic_kc(m), m, 1, "-")
        (1/4*pi, +Infinity)
    """
    sides = {None: (1, -1), "+": (1,), "plus": (1,), "right": (1,), "-": (-1,), "minus": (-1,), "left": (-1,)}
    if dir not in sides:
        raise ValueError(f"dir must be '+', '-' or None, not {dir!r}")

    def read(f: Expression, expansion: Expansion) -> Expression:
        series, oracle = expansion.of(f), expansion.oracle
        if (value := expansion.ring.limit(series)) is not None:
            return _shown(value, oracle)
        monomial, c, _ = expansion.ring.leading(series)
        if monomial.phase or compare(monomial, UNIT, oracle) <= 0:
            raise Undecided("The function oscillates, so it has no limit.")
        return SR(oracle.sign(c) * oo if oracle.is_real(c) else unsigned_infinity)

    first, *others = (_near(read, e, t, point, side, timeout) for side in sides[dir])
    if any(str(first) != str(other) and (first.is_infinity() or not (first - other).is_zero()) for other in others):
        raise ValueError(f"The limit is {first} from the right and {others[0]} from the left, so give dir.")
    return first


def _shown(c: Expression, oracle: Oracle) -> Expression:
    return unnamed(written_out(simplified(c, oracle.copy())), oracle)


def _near(read: Callable[..., Expression], e: Any, t: Any, point: Any, direction: int, timeout: Any) -> Expression:
    """Return what ``read`` finds in a long enough expansion, on the right of ``point`` if the ``direction`` is 1."""
    require_main_thread()
    floats, t, point = Floats(symbolic(e, "the expression")), variable(e, t), symbolic(point, "the point")
    x, point = free_variable(t), Floats(point).exact
    if point.has(t):
        raise ValueError(f"the point must not depend on {t}")

    def work() -> Expression:
        step("expanding the function")
        f = floats.exact.subs({t: x})
        sample = Region(Formula(x, f, *point.variables()).parameters, x).sample(0) or {}
        oracle = Oracle(x, sample, real=sample).recording()
        if not (point.is_positive_infinity() or point.is_negative_infinity() or oracle.is_real(point)):
            raise Undecided("The point must be real, +Infinity or -Infinity.")
        side = (1 if point.is_positive_infinity() else -1) if point.is_infinity() else -direction
        interval = Interval.beside(oracle, point, side)
        found = with_enough_terms(lambda expansion: read(f, expansion), interval, side, (2**k for k in count()))
        for c in list(oracle.conditions):  # An analytic function that vanishes near the sample vanishes everywhere.
            if c.operator() is not eq or not is_generically_nonzero(c.lhs(), oracle):
                raise Undecided(f"The result depends on whether {c}, so assume that or its opposite.")
        return floats.restore(found.subs({x: t}))

    if isinstance(found := limited(work, timeout), str):
        raise ValueError(found)
    return found
