r"""
The conditions under which a term converges at each end, read off the poles and the growth of its transforms.

As `z` grows, `G(z)` has a power `z^{-a}` for each right pole `a`. If the transform does not decay exponentially along
its path, then `G` also oscillates with the phase `z^{1/\Delta}`, where `\Delta` is the balance. Or else `\Delta` is 0,
and `G` is like a power of `1 - z` at 1. With none of these, `G` decays faster than any power.
"""

from contextlib import suppress
from itertools import product
from typing import NamedTuple

from sage.all import SR, Expression, oo

from sage_radint.analysis.intervals import Interval
from sage_radint.analysis.limits.divergence import converges
from sage_radint.analysis.limits.expansion import leading_term
from sage_radint.control.errors import Undecided
from sage_radint.definite.methods.mellin.conditions import Conditions
from sage_radint.definite.methods.mellin.factors import AT_ONE, AT_ZERO, ELSEWHERE, Term
from sage_radint.definite.methods.mellin.parseval import Convolution
from sage_radint.expressions.meijer import MeijerG, scale_and_power
from sage_radint.expressions.region import fact
from sage_radint.expressions.terms import HALF, ONE, ZERO, Key, integer, nonpositive_integer, total

Strip = dict[int, list[Expression]]
"""For the lower end -1 and the upper end 1, what must have a positive real part."""

#: How many poles of a gamma function are looked at, until one is not cancelled.
MOST_CANCELLED = 30


class _Growth(NamedTuple):
    """The power ``exponent`` of a large `w`, times a sine of ``frequency`` times the power ``phase`` of `w`."""

    exponent: Expression
    phase: Expression = ZERO
    frequency: Expression = ZERO


def strip_of(term: Term, is_bounded: bool, conditions: Conditions) -> Strip:
    r"""
    Return the strip of ``term``, and list the conditions on its scales.

    EXAMPLES::

        sage: from sage_radint.definite.methods.mellin import Conditions, Oracle
        sage: from sage_radint.definite.methods.mellin.convergence import MeijerG, Term, strip_of
        sage: cosine = MeijerG.of(x^2/4, [0], [], [], [1/2])
        sage: strip_of(Term(SR(1), var("s"), [cosine], {}), False, Conditions(Oracle(x, {"s": 1/3})))
        {-1: [s], 1: [-s + 1]}
    """
    x, strip = conditions.x, {}
    for side in (-1, 1):
        growths = [_growths(g, side, conditions) for g in term.factors]
        strip[side] = [_condition(side * term.s, each, conditions) for each in product(*growths)]
    logarithms = term.orders.get(AT_ZERO, 0) * is_bounded
    strip[1] += [g.excess + logarithms for g in term.factors if g.ends_at_one]
    if len(term.factors) == 1:
        conditions.require(scale_and_power(term.factors[0].z, x)[0], SR(term.factors[0].decay + 1))
    elif term.factors:
        found = Convolution(term, conditions)
        g = found.g
        if found.is_termwise and not g.balance:  # The series must converge.
            is_signed = found.index == 1 and found.second.decay >= 0  # Then a negative argument does no harm.
            y = g.y if is_signed else (conditions.sign(found.root) * found.root) ** found.index
            if integer(y) == 1:
                side = conditions.sign(scale_and_power(found.first.z, x)[1])
                strip[side].append(g.excess + len(g.left) - len(g.under_left) - 1 + logarithms)
            else:
                conditions.require(1 - y)
    at_zero = dict.fromkeys((AT_ZERO, AT_ONE, ELSEWHERE), 0)
    return {side: [conditions.parts(e.subs(at_zero).expand())[0] for e in each] for side, each in strip.items()}


def _growths(g: MeijerG, side: int, conditions: Conditions) -> list[_Growth]:
    """Return the leading terms of ``g`` in `w`, which is `x` to the power ``side``."""
    scale, k = scale_and_power(g.z, conditions.x)
    k *= side
    if conditions.sign(k) < 0:
        g, scale, k = g.mirrored(), 1 / scale, -k
    poles = (next((a + j for j in range(MOST_CANCELLED) if _is_pole(g, a + j)), None) for a in g.right)
    found = [_Growth(-k * a) for a in poles if a is not None]
    if not g.decay and g.balance > 0:
        frequency = g.balance * scale.power(1 / SR(g.balance), hold=True)
        found.append(_Growth(k * (HALF - g.excess) / g.balance, k / g.balance, frequency))
    return found


def _is_pole(g: MeijerG, s: Expression) -> bool:
    above, below = g.arguments(s)
    return sum(map(nonpositive_integer, above)) > sum(map(nonpositive_integer, below))


def _condition(s: Expression, growths: tuple[_Growth, ...], conditions: Conditions) -> Expression:
    """By parts, an oscillating integral has the size of the integrand over the derivative of the fastest phase."""
    oscillating = [each for each in growths if not each.phase.is_trivial_zero()]
    phase = oscillating[0].phase if oscillating else ZERO
    if len(oscillating) == 2:
        faster = conditions.sign((oscillating[1].phase - phase).expand())
        if faster > 0:
            phase = oscillating[1].phase
        elif not faster and conditions.oracle.vanishes(oscillating[0].frequency - oscillating[1].frequency):
            phase = ZERO  # Otherwise the sum of the residues lists on which side of 1 their ratio is.
    return phase - s - total(each.exponent for each in growths)


def require_convergence(f: Expression, strips: list[Strip], is_bounded: bool, conditions: Conditions) -> None:
    r"""
    List the conditions under which the integral of ``f`` converges, whose terms have these ``strips``.

    At an end where a term diverges, others may cancel it. Then the series of ``f`` itself decides.

    EXAMPLES::

        sage: from sage_radint.definite.methods.mellin import Conditions, Oracle
        sage: from sage_radint.definite.methods.mellin.convergence import require_convergence
        sage: s = var("s"); conditions = Conditions(Oracle(x, {"s": -1/3}, real={"s"}))
        sage: require_convergence(x^(s - 1)*(1 - cos(x)), [{-1: [s], 1: [-s]}]*2, False, conditions)
        sage: [fact.expression for fact in conditions.facts]
        [s + 2, -s]
    """
    needed = []
    for side in (-1, 1):
        strip = [e for each in strips for e in each[side]]
        needed += strip if conditions.hold(strip) else _strip_of_sum(f, side, is_bounded, conditions) or strip
    conditions.require(*needed)


def _strip_of_sum(f: Expression, side: int, is_bounded: bool, conditions: Conditions) -> list[Expression]:
    """Return one side of the strip of ``f``, or nothing. It is exact if the leading term has a symbolic exponent."""
    record, found = conditions.oracle.copy(facts=conditions.facts).recording(), []
    interval = Interval(record, ZERO, ONE if is_bounded else SR(oo))
    with suppress(Undecided):
        monomial, _ = leading_term(f, interval, side)
        k = dict(monomial.growth).get(0)
        if isinstance(k, Key) and not monomial.phase and all(isinstance(scale, int) for scale, _ in monomial.growth):
            found = [(-1 if interval.end(side).is_infinity() else 1) - k.expression]
    with suppress(Undecided):
        found = found or [ONE] * converges(f, interval, side)
    facts = [fact(relation) for relation in record.conditions]
    return found and [*found, *(sum(each.signs) * each.expression for each in facts)]
