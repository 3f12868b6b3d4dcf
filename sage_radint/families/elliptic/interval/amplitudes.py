r"""
Legendre's amplitude along a real path, in orderings for which nothing meets a cut, and the quarter periods in it.

The variable `t` of the curve stays between two neighbouring real branch points. An ordering suits the path if it maps
that gap into `0 \leq u \leq 1` with a real `m < 1`, where `u = \sin^2\phi`. An end at a branch point then has
`\phi = 0` or `\pi/2`. If `u` or `1 - u` is a multiple of a square, its signed root carries `\phi` beyond these.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from itertools import chain
from typing import Any

from sage.all import SR, Expression, oo, pi, prod

from sage_radint.analysis.constants.identities import CIRCULAR
from sage_radint.analysis.constants.oracle import LocalOracle, Oracle
from sage_radint.analysis.constants.surds import neater
from sage_radint.analysis.constants.values import Values
from sage_radint.analysis.intervals import Interval
from sage_radint.analysis.limits.expansion import leading_term, limit
from sage_radint.analysis.parts import arguments_of, rational_multiple
from sage_radint.analysis.rules.logarithms import as_linear_angle
from sage_radint.analysis.singularities.partition import BranchCondition, Partition
from sage_radint.expressions.terms import HALF, ZERO, Key, plainest, rational, total, unsigned
from sage_radint.families.elliptic.algebra.pencil import Ordering
from sage_radint.fields.element import Element
from sage_radint.fields.univariate import coefficients

Amplitudes = list[tuple[Expression, Expression]]
"""The amplitudes at the start and at the stop of each arc."""


@dataclass(frozen=True, eq=False)
class End:
    """An end of an arc: the value of `t` there, which may be infinite, and the ``angles`` that `t` is a function of."""

    t: Expression
    angles: tuple[Expression, ...] = ()


@dataclass(frozen=True, eq=False)
class Arc:
    """An ``interval`` on which `t` is finite and monotone, with the sign ``direction`` of its slope."""

    interval: Interval
    direction: int
    start: End
    stop: End


def arcs_of(t: Expression, unit: Expression, interval: Interval) -> list[Arc]:
    r"""
    Cut ``interval`` where the real function ``t`` turns or is infinite, and where ``unit`` is not analytic.

    EXAMPLES::

        sage: from sage_radint.families.elliptic.interval.amplitudes import Interval, Oracle, arcs_of
        sage: [(arc.start.t, arc.stop.t) for arc in arcs_of(cos(x), SR(1), Interval(Oracle(x), pi/3, 2*pi))]
        [(1/2, -1), (-1, 1)]
    """
    x = interval.oracle.x
    partition, slope = Partition(interval, t, unit), t.diff(x)
    if slope.has(x):
        partition.cut(BranchCondition(slope))
    return [
        Arc(part, -1 if part.is_negative(slope) else 1, _end(t, part, -1), _end(t, part, 1))
        for part in partition.intervals
    ]


def _end(t: Expression, interval: Interval, side: int) -> End:
    oracle, point = interval.oracle, interval.end(side)
    value = limit(t, interval, side)
    if value is None:
        value = oracle.sampled_sign(leading_term(t, interval, side)[1]) * SR(oo)
    if point.is_infinity():
        return End(value)
    angles = [angle for angle in arguments_of(t, CIRCULAR) if angle.has(oracle.x) and angle.is_polynomial(oracle.x)]
    return End(value, tuple(angle.subs({oracle.x: point}) for angle in angles))


@dataclass(frozen=True, eq=False)
class RealOrdering:
    r"""
    An ``ordering`` whose constants ``write`` gives as expressions, near the sample of ``oracle``.

    If only `1 - u` is a square, then `\cos\phi` is its root times ``orientation``.

    EXAMPLES::

        sage: from sage_radint.families.elliptic.interval.amplitudes import RealOrdering, End, Oracle, Ordering
        sage: from sage_radint.families.elliptic.algebra.pencil import linear_pencil
        sage: from sage_radint.symbolic.spelling import Spelling, Tower
        sage: T = Tower.rational(QQ); t = T.generator(0); (letter,) = T.space.generators
        sage: ordering = Ordering(linear_pencil([t, t - 1, t - 2], letter), 0, 1, 2, 3)
        sage: real = RealOrdering(ordering, Spelling(T, {letter: x}), Oracle(x))
        sage: real.m, real.amplitude(End(SR(1/4)))
        (1/2, 1/6*pi)
    """

    ordering: Ordering
    write: Callable[[Element], Expression]
    oracle: Oracle
    orientation: int = 1

    @cached_property
    def m(self) -> Expression:
        """The parameter."""
        return self.write(self.ordering.m)

    @cached_property
    def values(self) -> Values:
        """The evaluation of functions, with every sign as it is at the sample."""
        return Values(LocalOracle(self.oracle))

    def amplitude(self, end: End) -> Expression:
        """Return `\\phi` at ``end``. It is continuous and monotone in `t` between the branch points."""
        ordering, members = self.ordering, self.ordering.pencil.members
        zero, one = members[ordering.zero].is_square, members[ordering.one].is_square
        if zero and one:
            phi = self._rotation(end.t)
        elif one:
            phi = self._by_cosine(self.orientation * self._root(ordering.one, end.t))
        else:
            phi = self._by_sine(self._root(ordering.zero, end.t), self._root(ordering.one, end.t))
        return as_linear_angle(SR(phi), end.angles, self.oracle)

    def _by_cosine(self, cosine: Expression) -> Expression:
        if self.oracle.is_number(cosine) and self.oracle.sampled_sign(cosine) < 0:
            return pi - self.values.apply("arccos", -cosine)
        return self.values.apply("arccos", cosine)

    def _by_sine(self, sine: Expression, cosine: Expression) -> Expression:
        if cosine.is_trivial_zero():
            return self.oracle.sampled_sign(sine) * pi / 2
        return plainest([self.values.apply("arcsin", sine), self.values.apply("arctan", neater(sine / cosine))])

    def _coefficients(self, form: Element, degree: int) -> list[Expression]:
        return [self.write(c) if c else ZERO for c in coefficients(form, self.ordering.pencil.variable, degree)]

    def _member(self, k: int, t: Expression) -> list[Expression]:
        """Return the factors of a member at ``t``, less powers of an infinite ``t``, or none if one vanishes."""
        pencil = self.ordering.pencil
        member, found = pencil.members[k], []
        degree = 1 if member.is_square else pencil.degree // len(member.factors)
        for form in member.factors:
            terms = self._coefficients(form, degree)
            if t.is_infinity():
                value = terms[degree] * (-1 if t.is_negative_infinity() else 1) ** degree
            else:
                value = neater(total(c * t**j for j, c in enumerate(terms)))
            if not self.oracle.sampled_sign(value):
                return []
            found.append(value)
        return found

    def _root(self, k: int, t: Expression) -> Expression:
        """Return the root of `u` or of `1 - u`, with the sign of the linear form if the ``k``-th member is a square."""
        ordering, members = self.ordering, self.ordering.pencil.members
        above, below = self._member(k, t), self._member(ordering.pole, t)
        if not above:
            return ZERO
        root = self._modulus(self.write(ordering.scale(k)), HALF)
        root *= prod(self._modulus(c, -1 if members[ordering.pole].is_square else -HALF) for c in below)
        return root * (above[0] if members[k].is_square else prod(self._modulus(c, HALF) for c in above))

    def _modulus(self, c: Expression, exponent: Any) -> Expression:
        return self.values.power(self.oracle.sampled_sign(c) * c, exponent)

    def _rotation(self, t: Expression) -> Expression:
        r"""Return the angle of the vector `A t + B` along `(\cos\phi, \sin\phi)`, in a form that has no jump."""
        ordering, members, values = self.ordering, self.ordering.pencil.members, self.values
        ratio = values.power(self.write(ordering.scale(ordering.zero) / ordering.scale(ordering.one)), HALF)
        bx, ax = self._coefficients(members[ordering.one].factors[0], 1)
        by, ay = (ratio * c for c in self._coefficients(members[ordering.zero].factors[0], 1))
        at_infinity = values.apply("arctan", ay / ax) if self.oracle.sampled_sign(ax) else pi / 2
        cross = neater(ax * by - ay * bx)
        turn = self.oracle.sampled_sign(cross) * pi / 2
        if t.is_infinity():
            return at_infinity + (2 * turn if t.is_negative_infinity() else 0)
        across, up = ax * t + bx, ay * t + by
        phi = at_infinity + turn - values.apply("arctan", neater((ax * across + ay * up) / cross))
        if self.oracle.is_symbolic(phi) or not self.oracle.sampled_sign(across):
            return phi
        principal = values.apply("arctan", up / across)
        return principal + pi * self.oracle.floor((phi - principal) / pi + HALF)


def gathered(
    ratios: list[Expression], amplitudes: Amplitudes, oracle: Oracle
) -> tuple[Expression, list[tuple[Expression, Expression]]]:
    r"""
    Return a weight for the complete integral, and weights with amplitudes, for the sum over the arcs.

    Each of Legendre's integrals is odd, and gains two complete ones with each `\pi`.

    EXAMPLES::

        sage: from sage_radint.families.elliptic.interval.amplitudes import Oracle, gathered
        sage: gathered([SR(1), SR(-1)], [(SR(-1), pi/2), (pi/2, -2*pi)], Oracle(x))
        (6, [(1, 1)])
    """
    quarters = ZERO
    weights: dict[Key, Expression] = {}
    ends = [((-ratio, start), (ratio, stop)) for ratio, (start, stop) in zip(ratios, amplitudes, strict=True)]
    for weight, phi in chain.from_iterable(ends):
        turns = -oracle.floor(HALF - phi / pi)  # A number is left in (-pi/2, pi/2].
        if turns and oracle.is_symbolic(phi):
            turns = (rational_multiple(phi, pi) - HALF).ceil()
        rest = phi - turns * pi
        multiple = rational(rest / pi)
        if multiple in (0, HALF):
            turns += multiple
        else:
            sign, rest = unsigned(rest)
            weights[Key(rest)] = weights.get(Key(rest), ZERO) + sign * weight
        quarters += 2 * turns * weight
    incomplete = [(weight, key.expression) for key, weight in weights.items() if not weight.is_trivial_zero()]
    if len(incomplete) == 1:
        ((weight, phi),) = incomplete
        turns = quarters / (2 * weight)
        if rational(turns) in (-1, 1):
            return ZERO, [(turns * weight, pi + turns * phi)]
    return quarters, incomplete
