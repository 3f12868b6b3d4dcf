r"""
The series of an expression at one end of a :class:`~sage_radint.analysis.intervals.Interval`, and its limit there.

The variable is `p + 1/w` at a lower end `p`, `p - 1/w` at an upper end, and `\pm w` at an infinite one.

For a function that is not elementary, its row gives the series at a singular point, or else its harmonics or its Mellin
transform do at zero and at infinity. Elsewhere it has its Taylor series.
"""

from collections.abc import Callable, Iterable
from functools import reduce
from typing import Any, TypeVar

import sage.all
from sage.all import QQ, SR, ZZ, Expression, I, binomial, factorial, pi

from sage_radint.analysis.constants.algebraic import roots_of, summed
from sage_radint.analysis.constants.identities import HYPERBOLIC, INVERSE
from sage_radint.analysis.constants.surds import content
from sage_radint.analysis.constants.values import Values
from sage_radint.analysis.intervals import Interval
from sage_radint.analysis.limits.local import Local
from sage_radint.analysis.limits.monomials import UNIT, Monomial, W, exponential
from sage_radint.analysis.limits.residues import BarnesIntegral, at_infinity
from sage_radint.analysis.limits.series import Series, SeriesRing, SeriesTerm, TooFewTerms
from sage_radint.analysis.parts import collected
from sage_radint.control.errors import Undecided
from sage_radint.expressions.balls import is_finite
from sage_radint.expressions.functions import ANGULAR, INVERSIONS, RECIPROCAL, Function, row_of
from sage_radint.expressions.root_sum import root_sum
from sage_radint.expressions.terms import HALF, ONE, ZERO, Key, operation, rational, total

T = TypeVar("T")
LENGTHS = (1, 2, 4, 8, 16, 32)


def limit(e: Expression, interval: Interval, side: int) -> Expression | None:
    r"""
    Return the limit of ``e`` at the lower (``side`` is -1) or upper (1) end of ``interval``, or else ``None``.

    EXAMPLES::

        sage: from sage_radint.analysis.constants.oracle import Oracle
        sage: from sage_radint.analysis.limits.expansion import limit
        sage: from sage_radint.analysis.intervals import Interval
        sage: interval = Interval(Oracle(x), SR(0), SR(oo))
        sage: limit(arctan(1/x) + x*log(x), interval, -1), limit(sqrt(x^2 + x) - x + sin(x)*exp(-x), interval, 1)
        (1/2*pi, 1/2)
        sage: limit(sin(x), interval, 1) is None
        True
    """

    return with_enough_terms(lambda expansion: expansion.ring.limit(expansion.of(e)), interval, side)


def leading_term(e: Expression, interval: Interval, side: int) -> SeriesTerm:
    r"""
    Return the monomial and the coefficient that ``e`` is asymptotic to at one end of ``interval``.

    EXAMPLES::

        sage: from sage_radint.analysis.constants.oracle import Oracle
        sage: from sage_radint.analysis.limits.expansion import leading_term
        sage: from sage_radint.analysis.limits.monomials import W
        sage: from sage_radint.analysis.intervals import Interval
        sage: leading_term(x - sin(x), Interval(Oracle(x), SR(0), SR(1)), -1) == (W^-3, 1/6)
        True
    """
    return with_enough_terms(lambda expansion: expansion.ring.leading(expansion.of(e))[:2], interval, side)


def with_enough_terms(read: Callable[..., T], interval: Interval, side: int, lengths: Iterable[int] = LENGTHS) -> T:
    r"""
    Return what ``read`` finds in the shortest expansion for which it does not raise ``TooFewTerms``.

    EXAMPLES::

        sage: from sage_radint.analysis.constants.oracle import Oracle
        sage: from sage_radint.analysis.limits.expansion import Interval, with_enough_terms
        sage: def read(expansion):
        ....:     return expansion.ring.leading(expansion.of(1 - cos(x)))[1], expansion.ring.length
        sage: with_enough_terms(read, Interval(Oracle(x), SR(0), SR(1)), -1)
        (1/2, 2)
    """
    for length in lengths:
        try:
            return read(Expansion(interval, side, length))
        except TooFewTerms:
            continue
    raise Undecided("Too many terms of a series cancel, or too few are known.")


class Expansion:
    r"""
    Series of ``length`` terms at one ``side`` of an ``interval``.

    EXAMPLES::

        sage: from sage_radint.analysis.constants.oracle import Oracle
        sage: from sage_radint.analysis.limits.expansion import Expansion
        sage: from sage_radint.analysis.intervals import Interval
        sage: [c for _, c in Expansion(Interval(Oracle(x), SR(0), SR(1)), -1, 3).of(tan(x)).terms]
        [1, 1/3, 2/15]
    """

    def __init__(self, interval: Interval, side: int, length: int) -> None:
        self.interval, self.side, self.oracle = interval, side, interval.oracle
        self.ring, self.values = SeriesRing(interval.oracle, length), Values(interval.oracle)
        end = interval.end(side)
        if end.is_infinity():
            variable = Series(((W, SR(side)),))
        else:
            variable = self.ring.add(self.ring.constant(end), Series(((W**-1, SR(-side)),)))
        self._known = {Key(self.oracle.x): variable}

    def of(self, e: Expression) -> Series:
        """Return the series of ``e``."""
        key = Key(e)
        if key not in self._known:
            self._known[key] = self._series(e)
        return self._known[key]

    def written(self, monomial: Monomial) -> Expression:
        """Return a monomial as a function of the variable."""
        x, end = self.oracle.x, self.interval.end(self.side)
        base, sign = (x, 1) if end.is_infinity() else (end - x, -1)
        return monomial.expression(self.side * base, sign)

    def _series(self, e: Expression) -> Series:
        ring, name, operands = self.ring, operation(e), e.operands()
        if not e.has(self.oracle.x):
            return ring.constant(self.values.of(e))
        if name == "+":
            return ring.add(*map(self.of, operands))
        if name == "*":
            return reduce(ring.multiply, map(self.of, operands))
        if name == "^":
            return self._general_power(*operands)
        if name == "real_nth_root":
            sign = self.sign(operands[0]) if ZZ(operands[1]) % 2 else 1
            return ring.scaled(self._power(sign * operands[0], 1 / operands[1]), SR(sign))
        if name == "root_sum":
            return self._root_sum(*root_sum.operands(e))
        if (row := row_of(e)) and not row.is_elementary:
            return special_series(e, self)
        return self._function(name, operands[0])

    def _function(self, name: str, u: Expression) -> Series:
        if name == "exp":
            return self._exponential(self.of(u))
        if name == "log":
            return self._logarithm(u)
        if name in RECIPROCAL:
            return self._inverse(RECIPROCAL[name], 1 / u)
        if name in INVERSE:
            return self._inverse(name, u)
        if name in ANGULAR:
            return self._trigonometric(name, u)
        if name in ("abs", "sgn") and self.interval.is_real(u):
            if self.interval.vanishes(u):
                return Series(())
            monomial, c, _ = self.ring.leading(self.of(u))
            sign = self.values.apply("sgn", c)
            if name == "sgn":
                return self.ring.constant(sign)
            series = self.ring.scaled(self.of(u), sign)
            return Series(((monomial, self.values.apply("abs", c, abs)), *series.terms[1:]), series.error)
        if name in ("floor", "ceil"):
            return self._rounded(name, u)
        if name in ("real_part", "imag_part") and not any(monomial.phase for monomial, _ in self.of(u).terms):
            parts = ((monomial, self.values.apply(name, c)) for monomial, c in self.of(u).terms)
            return Series(tuple(term for term in parts if not self.oracle.is_zero(term[1])), self.of(u).error)
        return self.of(self.interval.analytic_form(name, u))

    def sign(self, u: Expression) -> int:
        """Return the sign of the real part of the leading coefficient of ``u``."""
        return self.oracle.sign(self.ring.leading(self.of(u))[1])

    def _general_power(self, base: Expression, exponent: Expression) -> Series:
        if not exponent.has(self.oracle.x) and self.oracle.is_real(exponent):
            return self._power(base, exponent)
        logarithm = self._logarithm(base)
        series = self._exponential(self.ring.multiply(self.of(exponent), logarithm))
        ends = [dict(self.of(part).terms[:1]).get(UNIT) for part in (base, exponent)]
        if ends[0] is None or ends[1] is None or self.oracle.known_sign(ends[0]) != 1:
            return series
        return Series(((UNIT, self.values.power(ends[0], ends[1])), *series.terms[1:]), series.error)

    def _power(self, base: Expression, exponent: Expression) -> Series:
        u, r = self.of(base), rational(exponent)
        if r is not None and r in ZZ and r > 0 and (r <= 8 or any(monomial.phase for monomial, _ in u.terms)):
            return reduce(self.ring.multiply, [u] * int(r))
        if not u.terms and (r is not None or self.interval.vanishes(base)) and self.oracle.sign(exponent) > 0:
            return Series((), None if u.error is None or self.interval.vanishes(base) else u.error**exponent)
        monomial, c, h = self.ring.leading(u)
        value = self.values.power(c, exponent)
        if (r is None or r not in ZZ) and self._is_below_cut(base):
            value *= self.values.apply("exp", -2 * pi * I * exponent)
        rest = self.ring.compose(lambda k: SR(binomial(exponent if r is None else r, k)), h)
        return self.ring.scaled(rest, value, monomial**exponent)

    def _logarithm(self, argument: Expression) -> Series:
        monomial, c, h = self.ring.leading(self.of(argument))
        value = self.values.apply("log", c) - (2 * pi * I if self._is_below_cut(argument) else 0)
        rest = self.ring.compose(lambda k: SR(QQ((-1) ** (k + 1)) / k) if k else value, h)
        return self.ring.add(Series(tuple(monomial.logarithm())), rest)

    def _is_below_cut(self, e: Expression) -> bool:
        """Return whether the argument of ``e`` tends to `-\\pi`."""
        u = self.of(e)
        monomial, c = u.terms[0]
        if monomial.phase:
            raise Undecided("A function winds round a branch point for ever.")
        if not self.oracle.is_real(c) or self.interval.is_real(e) or self.oracle.sign(c) > 0:
            return False
        for monomial, c in u.terms:
            if monomial.phase:
                raise Undecided("A function crosses a cut for ever.")
            if not self.oracle.is_real(c):
                return self.oracle.sign(-I * c) < 0
        if u.error is None:
            return False
        raise TooFewTerms

    def _exponential(self, u: Series) -> Series:
        large, c, h = self.ring.split(u)
        monomial = UNIT
        for scale, rate in large:
            pair = self.values.parts(rate) or self._sampled_parts(rate)
            monomial *= exponential(scale, *(ZERO if self.oracle.is_zero(part) else part for part in pair))
        rest = self.ring.compose(lambda k: ONE / factorial(k), h)
        return self.ring.scaled(rest, self.values.apply("exp", c), monomial)

    def _sampled_parts(self, c: Expression) -> tuple[Expression, Expression]:
        """Return the parts of ``c``, on the condition that they are real as they are at the sample."""
        if self.oracle.is_real(c):
            return c, ZERO
        real = self.oracle.copy(real={*self.oracle.real, *self.oracle.parameters(c)})
        pair = (ZERO, -I * c) if not self.oracle.sampled_sign(c) else Values(real).parts(c)
        if pair is None:
            raise Undecided("A rate of growth is not known to be real.")
        for part in pair:
            if not self.oracle.is_known_real(part):
                self.oracle.rely_on((part / content(part)).imag_part(hold=True) == 0)
        return pair

    def _taylor(self, name: str, c: Expression, h: Series) -> Series:
        return self.taylor(getattr(sage.all, name)(self.oracle.x), c, h)

    def taylor(self, function: Expression, c: Expression, h: Series) -> Series:
        """Return the series of a ``function`` of the variable at ``c + h``, for a regular point ``c``."""
        x, derivatives = self.oracle.x, [function]

        def coefficient(k: int) -> Expression:
            while len(derivatives) <= k:
                derivatives.append(derivatives[-1].diff(x).expand() / len(derivatives))
            return self.values.of(derivatives[k], {x: c})

        return self.ring.compose(coefficient, h)

    def _trigonometric(self, name: str, u: Expression) -> Series:
        ring, suffix = self.ring, "h" if name in HYPERBOLIC else ""
        names = {ANGULAR[name].cosine: "cos", ANGULAR[name].sine: "sin"}
        top, bottom = names.get(1, ""), names.get(-1, "")
        large, c, h = ring.split(self.of(u))
        if not large and not (bottom and self.oracle.is_zero(self.values.apply(bottom + suffix, c))):
            return self._taylor(name, c, h)
        if bottom:
            inverse = self._power(getattr(sage.all, bottom + suffix)(u, hold=True), -ONE)
            return ring.multiply(self._trigonometric(top + suffix, u), inverse) if top else inverse
        unit = ONE if suffix else I
        up, down = (self._exponential(ring.scaled(self.of(u), sign * unit)) for sign in (1, -1))
        if top == "cos":
            return ring.scaled(ring.add(up, down), SR(HALF))
        return ring.scaled(ring.add(up, ring.scaled(down, -ONE)), HALF / unit)

    def _inverse(self, name: str, u: Expression) -> Series:
        series, oracle = self.of(u), self.oracle
        if name == "arctan" and self.ring.is_large(series):
            monomial, c, _ = self.ring.leading(series)
            if oracle.sampled_sign(c) and not monomial.phase:
                rest = self._taylor(name, ZERO, self._power(u, -ONE))
                return self.ring.add(self.ring.constant(oracle.sign(c) * pi / 2), self.ring.scaled(rest, -ONE))
        if not series.terms or series.terms[0][0] == UNIT or self.ring.is_small(series.terms[0][0]):
            large, c, h = self.ring.split(series)
            if not large and self._is_regular(name, u, c):
                return self._taylor(name, c, h)
        form = INVERSIONS[name].logarithmic(u, lambda v: sage.all.log(v, hold=True), lambda v: v.power(HALF, hold=True))
        return self.of(form)

    def _is_regular(self, name: str, u: Expression, c: Expression) -> bool:
        """Return whether ``u`` tends to a point ``c`` that is off the cuts, or moves along one."""
        sign = 1 if name in ("arctan", "arcsinh") else -1
        if self.oracle.is_zero(1 + sign * c * c):
            return False
        cut, value = (u - 1, c - 1) if name == "arccosh" else (1 + sign * u * u, 1 + sign * c * c)
        is_on_cut = self.oracle.is_real(value) and self.oracle.sampled_sign(value) < 0
        return not is_on_cut or self.interval.is_real(cut)

    def _rounded(self, name: str, u: Expression) -> Series:
        large, c, h = self.ring.split(self.of(u))
        if large:
            raise Undecided("A function has infinitely many steps.")
        value = self.values.apply(name, c)
        if h.bound() is not None and self.oracle.is_zero(value - c):
            side = self.oracle.sign(self.ring.leading(h)[1])
            value += min(side, 0) if name == "floor" else max(side, 0)
        return self.ring.constant(value)

    def _root_sum(self, p: Expression, body: Expression, z: Expression) -> Series:
        """Expand the body at each root. What most roots share stays a root sum, and the others are corrections."""
        expansions = []
        for root in roots_of(p, z, self.oracle):
            with self.oracle.binding(z, root):
                expansions.append((root, Expansion(self.interval, self.side, self.ring.length).of(body)))
        terms = []
        for monomial in {monomial for _, u in expansions for monomial, _ in u.terms}:
            keys = [Key(dict(u.terms).get(monomial, ZERO)) for _, u in expansions]
            common = max(keys, key=keys.count).expression
            common = common if self.oracle.is_finite(summed(p, common, z)) else ZERO
            c = summed(p, common, z)
            for (root, _), key in zip(expansions, keys, strict=True):
                if key != Key(common):
                    c += (key.expression - common).subs({z: self.oracle.name(root)})
            if not self.oracle.is_zero(c):
                terms.append((monomial, c))
        return self.ring.series(terms, (u.error for _, u in expansions))


def special_series(e: Expression, expansion: Expansion) -> Series:
    r"""
    Return the series of the special function ``e``.

    EXAMPLES::

        sage: from sage_radint.analysis.constants.oracle import Oracle
        sage: from sage_radint.analysis.limits.expansion import Expansion, Interval
        sage: from sage_radint.analysis.limits.expansion import special_series
        sage: line = Interval(Oracle(x), SR(0), SR(oo))
        sage: special_series(erf(2*x), Expansion(line, -1, 1)).terms[0][1]
        4/sqrt(pi)
        sage: special_series(sin_integral(x), Expansion(line, 1, 4)).terms[0][1]
        1/2*pi
    """
    local, operands = Local(expansion), e.operands()
    row = row_of(e)
    if row and row.series and (series := row.series(local, *operands)) is not None:
        return series
    x = expansion.oracle.x
    varying = [k for k, u in enumerate(operands) if local.varies(u)]
    if row and varying == [len(operands) - 1] and (series := _at_ends(row, local, operands)) is not None:
        return series
    if len(varying) == 1 and operands[varying[0]].operator() is not tuple:
        (k,) = varying
        large, c, h = expansion.ring.split(expansion.of(operands[k]))
        function = e.operator()(*operands[:k], x, *operands[k + 1 :])
        if not large and _is_regular(function, c, local.interval.is_real(operands[k]), local.interval):
            return expansion.taylor(function, c, h)
    if row and row.branches and (series := _in_several_arguments(row, e, varying, local)) is not None:
        return series
    raise Undecided(f"No series of {operation(e)} is known at {expansion.interval.end(expansion.side)}.")


def _in_several_arguments(row: Any, e: Expression, varying: list[int], local: Local) -> Series | None:
    """Return the Taylor series of a function in the arguments with these indices, at a point off its cuts."""
    operands, oracle = e.operands(), local.oracle
    if any(operands[k].operator() is tuple or local.limit(operands[k]) is None for k in varying):
        return None
    ends = {SR.symbol(f"radint_argument_{k}"): local.limit(operands[k]) for k in varying}
    gaps = {SR.symbol(f"radint_gap_{k}"): operands[k] - end for k, end in zip(varying, ends.values(), strict=True)}
    term = e.operator()(*(dict(zip(varying, ends, strict=True)).get(k, u) for k, u in enumerate(operands)), hold=True)
    for branch in row.branches(*term.operands()):
        c = local.values.of(branch.function, ends)
        if oracle.is_zero(c) or (branch.has_cut and oracle.is_real(c) and oracle.sign(c) < 0):
            return None
    parts = [local.order_of(local.power(gap, local.ring.length)) for gap in gaps.values()]
    for k in range(local.ring.length):
        term = total(term.diff(s) * gap for s, gap in zip(ends, gaps, strict=True)) / k if k else term
        for product, c in collected(term.expand(), lambda factor: any(map(factor.has, gaps))):
            parts.append(local.product(local.values.of(c, ends), product.subs(gaps)))
    return local.sum(*parts)


def _at_ends(row: Function, local: Local, operands: list[Expression]) -> Series | None:
    """Return the series from the harmonics or the Mellin transform, where the last argument is large or small."""
    is_large = local.is_large(operands[-1])
    harmonics = row.harmonics(local.side(operands[-1]), *operands) if row.harmonics and is_large else None
    if harmonics:
        return local.sum(*harmonics.terms.values())
    if not row.mellin or not (is_large or (row.cut and local.tends_to(operands[-1], 0))):
        return None
    parts = []
    for g in (g for g in row.mellin(*operands) if local.expansion.sign(g.where) > 0):
        if not any(g.lists):
            series = local.series(1)
        elif local.tends_to(g.z, 0):
            series = BarnesIntegral(*g.lists).series(local, g.z, 1)
        elif g.is_series:
            series = at_infinity(local, g.right, g.under_right, g.y)
        else:
            return None
        parts.append(local.product(g.factor, series))
    return local.sum(*parts) if parts else None


def _is_regular(function: Expression, c: Expression, is_real: bool, interval: Interval) -> bool:
    """Return whether ``function`` and its slope are bounded and continuous around ``c``, along the axis if real."""
    centre, radius = interval.oracle.ball(c, 192), QQ(2) ** -80
    disc = centre.parent()(centre.real().add_error(radius)) if is_real else centre.add_error(radius)
    value, slope = interval.with_slope(function, disc)
    return is_finite(value) and is_finite(slope) and bool(value.rad() < 2**-30 * (1 + abs(value.mid())))
