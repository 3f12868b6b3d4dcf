r"""
Series and limits of any expression in the functions that answers hold, by the engine of :mod:`.analysis.limits`.

Parameters are real and generic. If the result depends on the sign of one, it must be assumed.
"""

from collections.abc import Callable
from contextlib import suppress
from functools import partial
from operator import eq
from typing import Any

from sage.all import QQ, SR, oo, unsigned_infinity
from sage.symbolic.expression import Expression

from sage_radint.analysis.constants.algebraic import unnamed
from sage_radint.analysis.constants.oracle import Oracle
from sage_radint.analysis.intervals import Interval
from sage_radint.analysis.limits.divergence import is_generically_nonzero
from sage_radint.analysis.limits.expansion import Expansion, with_enough_terms
from sage_radint.analysis.limits.monomials import UNIT, Monomial, W, compare
from sage_radint.analysis.limits.series import TooFewTerms
from sage_radint.analysis.parts import with_rule
from sage_radint.analysis.rules.factoring import factored
from sage_radint.arguments import symbolic, variable, within_limit
from sage_radint.control.clock import step
from sage_radint.control.errors import Undecided
from sage_radint.definite.methods.mellin.conditions import Conditions
from sage_radint.definite.methods.mellin.naming import named_series
from sage_radint.definite.piecewise import in_signs
from sage_radint.definite.problem import free_variable
from sage_radint.definite.simplifier import simplified
from sage_radint.expressions.floats import Floats
from sage_radint.expressions.formula import Formula
from sage_radint.expressions.functions import row_of
from sage_radint.expressions.region import Region
from sage_radint.expressions.terms import ONE, as_power, cancelled, factors, shortest, subexpressions, summands, total
from sage_radint.families.elliptic.roots import written_out

#: The most terms that are worked out, for each unit of the order.
TERMS_PER_ORDER = 16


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

    def is_kept(monomial: Monomial, oracle: Oracle) -> bool:
        powers = frozenset(pair for pair in monomial.growth if pair[0] == 0 or isinstance(pair[0], Monomial))
        return compare(Monomial(powers), W ** -QQ(order), oracle) > 0  # Logarithms do not change the order.

    def read(f: Expression, expansion: Expansion) -> Expression:
        series, oracle = expansion.of(f), expansion.oracle
        if series.terms and compare(series.terms[0][0], W**2**40, oracle.copy()) > 0 and series.error is not None:
            raise Undecided("The function grows faster than every power, so divide it by its exponential first.")
        if series.error is not None and is_kept(series.error, oracle):
            raise TooFewTerms
        kept = [(monomial, c) for monomial, c in series.terms if is_kept(monomial, oracle)]
        steady = [_shown(c, oracle) * expansion.written(monomial) for monomial, c in kept if not monomial.phase]
        waves = [_shown(c, oracle) * expansion.written(monomial) for monomial, c in kept if monomial.phase]
        return total(steady) + total(waves).expand()

    return _near(read, e, t, point, -1, timeout, TERMS_PER_ORDER * max(QQ(order), 2))


def limit_of(e: Any, t: Any, point: Any, dir: str | None = None, timeout: Any = 60) -> Expression:
    r"""
    Return the limit of ``e`` at ``point``: from both sides, or from that of ``dir``, which is ``"+"`` or ``"-"``.

    It raises a ``ValueError`` if there is none, or if none is found.

    EXAMPLES::

        sage: from sage_radint import limit_of
        sage: m = var("m"); limit_of((elliptic_kc(m) - elliptic_ec(m))/m, m, 0), limit_of(elliptic_kc(m), m, 1, "-")
        (1/4*pi, +Infinity)
    """
    sides = {None: (-1, 1), "+": (-1,), "plus": (-1,), "right": (-1,), "-": (1,), "minus": (1,), "left": (1,)}
    if dir not in sides:
        raise ValueError(f"dir must be '+', '-' or None, not {dir!r}")

    def read(f: Expression, expansion: Expansion) -> Expression:
        series, oracle = expansion.of(f), expansion.oracle
        if (value := expansion.ring.limit(series)) is not None:
            return _shown(value, oracle)
        monomial, c, _ = expansion.ring.leading(series)
        if monomial.phase or compare(monomial, UNIT, oracle) <= 0:
            raise Undecided("The function oscillates, so it has no limit.")
        if not oracle.is_real(c):
            return SR(unsigned_infinity)
        return SR(oo if oracle.sign(c) > 0 else -oo)

    first, *others = (_near(read, e, t, point, side, timeout, 2 * TERMS_PER_ORDER) for side in sides[dir])
    if any(str(first) != str(other) and (first.is_infinity() or not (first - other).is_zero()) for other in others):
        raise ValueError(f"The limit is {first} from the right and {others[0]} from the left, so give dir.")
    return first


def _shown(c: Expression, oracle: Oracle) -> Expression:
    """Return a coefficient with its hypergeometric numbers named, and over its lowest root if that is shorter."""

    def named(above: Expression, below: Expression, z: Expression) -> Expression | None:
        with suppress(Undecided):
            is_number = all(map(oracle.is_number, (*above.operands(), *below.operands(), z)))
            return named_series(Conditions(oracle.copy()), above.operands(), below.operands(), z) if is_number else None
        return None

    c = simplified(with_rule(c, "hypergeometric", named), oracle.copy())
    terms = summands(c.expand())
    lowest = min((factor for term in terms for factor in factors(term)), key=lambda u: as_power(u)[1], default=ONE)
    gathered = c if c.is_numeric() else factored(total(term / lowest for term in terms).expand()) * lowest
    return unnamed(written_out(shortest([c, factored(cancelled(c)), gathered])), oracle)


def _near(read: Callable[..., Any], e: Any, t: Any, point: Any, side: int, timeout: Any, most: Any) -> Expression:
    """Return what ``read`` finds in at ``most`` so many terms, on the right of ``point`` if the ``side`` is -1."""
    floats, t, point = Floats(symbolic(e, "the expression")), variable(e, t), symbolic(point, "the point")
    x, point = free_variable(t), Floats(point).exact
    if point.has(t):
        raise ValueError(f"the point must not depend on {t}")

    def work() -> Expression:
        step("expanding the function")
        f = in_signs(floats.exact.subs({t: x}), x, [])
        sample = Region(Formula(x, f, *point.variables()).parameters, x).sample(0) or {}
        oracle = Oracle(x, sample, real=sample).recording()
        is_signed = point.is_positive_infinity() or point.is_negative_infinity()
        if not is_signed and (point.is_infinity() or not oracle.is_real(point)):
            raise Undecided("The point must be real, +Infinity or -Infinity.")
        end = (1 if point.is_positive_infinity() else -1) if point.is_infinity() else side
        lengths = [2**k for k in range(int(most).bit_length())]
        try:
            found = with_enough_terms(partial(read, f), Interval.beside(oracle, point, end), end, lengths)
        except (Undecided, NotImplementedError) as failure:
            rows = [row for row in map(row_of, subexpressions(f)) if row and not row.is_elementary]
            names = ", ".join(sorted({row.name for row in rows})) or "the expression"
            raise Undecided(f"Expanding {names} at {point} failed: {failure}") from None
        for c in list(oracle.conditions):  # An analytic function that vanishes near the sample vanishes everywhere.
            if c.operator() is not eq or not is_generically_nonzero(c.lhs(), oracle):
                raise Undecided(f"The result depends on whether {c}, so assume that or its opposite.")
        return floats.restore(found.subs({x: t}))

    return within_limit(work, timeout)
