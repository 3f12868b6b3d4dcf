r"""
The changes of variable that may bring an integral to `(0, 1)` or `(0, \infty)`, with monomials inside its functions.

Each is monotone, and leaves it to the reader to simplify. The new variable has the name of the old one.
"""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import sage.all
from sage.all import SR, Expression, arccos, arcsin, arcsinh, arctan, exp, gcd, log, oo, pi, sqrt

from sage_radint.analysis.constants.identities import CIRCULAR, HYPERBOLIC, quotient, substituted
from sage_radint.analysis.parts import distinct
from sage_radint.control.errors import Undecided
from sage_radint.definite.methods.mellin.conditions import Conditions
from sage_radint.definite.methods.mellin.laurent import mapped
from sage_radint.expressions.functions import ANGULAR
from sage_radint.expressions.meijer import scale_and_power
from sage_radint.expressions.terms import (
    HALF,
    ONE,
    ZERO,
    Key,
    factors_with_exponents,
    integer,
    nonpositive_integer,
    operation,
    rational,
    subexpressions,
    summands,
    total,
)

#: The highest cost of changes in a row, the most integrals that are looked at, and the largest multiple of an angle.
HIGHEST_COST, MOST_INTEGRALS, LARGEST_MULTIPLE = 6, 40, 12
_INFINITY = SR(oo)


@dataclass(frozen=True, eq=False)
class Integral:
    r"""
    The sum of the integrals of the ``parts`` from ``low`` up to ``high``, under the ``conditions``. Each must converge.

    EXAMPLES::

        sage: from sage_radint.definite.methods.mellin import Conditions, Oracle
        sage: from sage_radint.definite.methods.mellin.variables import Integral
        sage: integral = Integral([1/x^2], SR(1), SR(oo), Conditions(Oracle(x)))
        sage: [each.parts for each in integral.standard_forms()][:2]
        [[1], [(x + 1)^(-2)]]
    """

    parts: list[Expression]
    low: Expression
    high: Expression
    conditions: Conditions

    def copy(self) -> "Integral":
        """Return the same integral, with conditions of its own."""
        return replace(self, conditions=self.conditions.copy())

    def changed(self, image: Expression, low: Expression, high: Expression, sign: int = 1) -> "Integral":
        """Return the integral with ``image`` for the variable, which increases or decreases by ``sign``."""
        x = self.conditions.x
        parts = [mapped(f, {x: image}) * sign * image.diff(x) for f in self.parts]
        return Integral(parts, low, high, self.conditions.copy())

    def nested(self) -> Iterator[Expression]:
        """Yield the subexpressions that do not stand in sums, products and natural powers alone."""
        waiting = list(self.parts)
        while waiting:
            e = waiting.pop()
            if operation(e) in ("+", "*") or (operation(e) == "^" and nonpositive_integer(-e.operands()[1])):
                waiting += e.operands()
            else:
                is_quotient = operation(e) in ANGULAR.keys() - {"sin", "cos", "sinh", "cosh"}
                yield from (part for part in subexpressions(e) if is_quotient or part is not e)

    def standard_forms(self) -> Iterator["Integral"]:
        r"""Yield equal integrals over `(0, 1)` or `(0, \infty)`, those after the fewest changes first."""
        changes = [(_circular, 2), (_exponential, 2), (_inner, 2), (_linear, 2)]
        changes.append((partial(_circular, share=HALF), 5))  # Half angles come after a fold and a whole angle.
        waiting = [(0, self)]
        seen: set[tuple] = set()
        while waiting and len(seen) < MOST_INTEGRALS:
            waiting.sort(key=lambda pair: pair[0])
            cost, current = waiting.pop(0)
            key = (frozenset(map(Key, current.parts)), Key(current.low), Key(current.high))
            if key in seen:
                continue
            seen.add(key)
            yield from _scaled(current)
            for change, more in changes if cost < HIGHEST_COST else ():
                with suppress(Undecided):
                    waiting += [(cost + more, each) for each in change(current)]


def _scaled(integral: Integral) -> Iterator[Integral]:
    x, low, high = integral.conditions.x, integral.low, integral.high
    if low.is_trivial_zero():
        yield integral.changed(x, low, high) if high.is_infinity() else integral.changed(high * x, low, ONE)
    elif high.is_infinity() and not low.is_infinity() and integral.conditions.sampled_sign(low) > 0:
        found = integral.changed(low / x, ZERO, ONE, -1)
        found.conditions.keep(low)
        yield found


def _linear(integral: Integral) -> Iterator[Integral]:
    """Fold about the midpoint or about 1, or move an end to 0 or to infinity."""
    x, low, high = integral.conditions.x, integral.low, integral.high
    if low.is_infinity() == high.is_infinity():
        middle, half = (ZERO, high) if high.is_infinity() else (((e + high) / 2).expand() for e in (low, -low))
        parts = [f for sign in (1, -1) for f in integral.changed(middle + sign * x, ZERO, half, sign).parts]
        is_angle = any(operation(e) in CIRCULAR for f in parts for e in subexpressions(f))
        if len(parts) <= 4 and (is_angle or not low.is_trivial_zero()):
            yield Integral(parts, ZERO, half, integral.conditions.copy())
    length = _INFINITY if low.is_infinity() or high.is_infinity() else (high - low).expand()
    if not low.is_infinity() and not low.is_trivial_zero():
        yield integral.changed(low + x, ZERO, length)
    if not high.is_infinity():
        yield integral.changed(high - x, ZERO, length, -1)
    if low.is_trivial_zero() and not high.is_infinity():
        yield integral.changed(high / (1 + x), ZERO, _INFINITY, -1)
    elif low.is_trivial_zero():
        yield replace(integral.copy(), parts=integral.parts + integral.changed(1 / x, low, high, -1).parts, high=ONE)


def _frequency(integral: Integral, names: set[str]) -> Expression | None:
    """Return the positive common measure of the slopes of the nested functions with these ``names``."""
    x, slopes = integral.conditions.x, []
    for e in integral.nested():
        if operation(e) in names:
            slopes.append(e.operands()[0].diff(x))
        elif operation(e) == "^" and "exp" in names:
            slopes.append(e.operands()[1].diff(x) * log(e.operands()[0]) if e.operands()[1].has(x) else ZERO)
    if not slopes and "exp" not in names:
        slopes = [e.operands()[0].diff(x) for f in integral.parts for e in subexpressions(f) if operation(e) in names]
    slopes = [k for k in slopes if not k.has(x) and not k.is_trivial_zero()]
    if not slopes:
        return None
    unit = slopes[0] * gcd([rational(k / slopes[0]) or 0 for k in slopes])
    return integral.conditions.sign(unit) * unit


def _in_angles(integral: Integral, k: Expression, angle: Expression, pair: tuple, ends: tuple) -> Integral:
    """Put ``angle/k`` for the variable, where ``pair`` is the circular or hyperbolic cosine and sine of ``angle``."""
    x, (cosine, sine) = integral.conditions.x, pair
    is_hyperbolic = operation(angle).endswith("h")

    def of_multiple(e: Expression) -> Expression | None:
        name, operands = operation(e), e.operands()
        n = integer(operands[0].diff(x) / k) if name in (HYPERBOLIC if is_hyperbolic else CIRCULAR) else None
        if n is None or abs(n) > LARGEST_MULTIPLE:
            return None
        square, suffix = (1, "h") if is_hyperbolic else (-1, "")
        c, s = (getattr(sage.all, f + suffix)(operands[0].subs({x: 0})) for f in ("cos", "sin"))
        step = sine if n > 0 else -sine
        for _ in range(abs(n)):
            c, s = (c * cosine + square * s * step).expand(), (s * cosine + c * step).expand()
        return quotient(name, c, s)

    slope = {"arcsin": 1 / cosine, "arcsinh": 1 / cosine, "arctan": cosine**2}.get(operation(angle), 1 / sine)
    parts = [mapped(f, {x: angle / k}, of_multiple) * slope / k for f in integral.parts]
    return Integral(parts, ends[0], ends[1], integral.conditions.copy())


def _circular(integral: Integral, share: Any = 1) -> Iterator[Integral]:
    """Take the cosine, the sine or the tangent of this ``share`` of the angle, if that is acute."""
    integral = integral.copy()
    x, conditions = integral.conditions.x, integral.conditions
    frequency = _frequency(integral, CIRCULAR)
    if frequency is None or not integral.low.is_trivial_zero() or integral.high.is_infinity():
        return
    k, root, secant = share * frequency, sqrt(1 - x**2), sqrt(1 + x**2)
    angle = (k * integral.high).expand()
    gap = conditions.sign((pi / 2 - angle).expand())
    if not gap:
        yield _in_angles(integral, k, arccos(x), (x, root), (ZERO, ONE))
    if gap >= 0:
        yield _in_angles(integral, k, arcsin(x), (root, x), (ZERO, angle.sin()))
        yield _in_angles(integral, k, arctan(x), (1 / secant, x / secant), (ZERO, angle.tan() if gap else _INFINITY))


def _exponential(integral: Integral) -> Iterator[Integral]:
    integral = integral.copy()
    x, k = integral.conditions.x, _frequency(integral, {"exp", *HYPERBOLIC})
    if k is None or not integral.high.is_infinity():
        return
    if integral.low.is_trivial_zero():
        halves = [f / 2 for f in integral.parts if (f - substituted(f, x, -x)).is_trivial_zero()]
        if len(halves) == len(integral.parts):  # An even function is taken over the whole line.
            yield replace(integral, parts=halves).changed(-log(x) / k, ZERO, _INFINITY, -1)
    yield integral.changed(-log(x) / k, ZERO, _INFINITY if integral.low.is_infinity() else exp(-k * integral.low), -1)
    if integral.low.is_trivial_zero():
        yield _in_angles(integral, k, arcsinh(x), (sqrt(1 + x**2), x), (ZERO, _INFINITY))
        yield _in_angles(integral, k, sage.all.arccosh(x), (x, sqrt(x**2 - 1)), (ONE, _INFINITY))


def _inner(integral: Integral) -> Iterator[Integral]:
    """Take for the variable a binomial `a + c x^k` that stands inside a function."""
    x, low, high = integral.conditions.x, integral.low, integral.high
    sums = []
    for e in (e for f in integral.parts for e in subexpressions(f) if operation(e) not in ("", "+", "*", "^", "log")):
        inside = [part for u in e.operands()[-1:] for part in subexpressions(u)]
        is_additive = operation(e) == "exp" or operation(e) in ANGULAR
        sums += [part for part in (inside[:-1] if is_additive else inside) if operation(part) == "+"]
    for e in distinct(sums) if not low.is_infinity() and integral.conditions.sampled_sign(low) >= 0 else ():
        a = total(term for term in summands(e) if not term.has(x))
        varying = [base for base, _ in factors_with_exponents(e - a) if base.has(x)]
        if a.is_trivial_zero() or len(varying) != 1 or not varying[0].is_symbol():
            continue
        conditions, (c, k) = integral.conditions.copy(), scale_and_power(e - a, x)
        conditions.sign(low)
        rising, of_power = conditions.sign(c), conditions.sign(k)
        at_zero, at_infinity = (ZERO, _INFINITY)[::of_power]
        ends = [at_zero if low.is_trivial_zero() else low**k, at_infinity if high.is_infinity() else high**k]
        sign = rising if any(end.is_infinity() for end in ends) else conditions.sign(a)
        ends = [end if end.is_infinity() else (sign * (a + c * end)).expand() for end in ends]
        direction = sign * rising * of_power
        image = ((sign * x - a) / c) ** (1 / k)
        parts = [mapped(f, {e: sign * x, x: image}) * direction * image.diff(x) for f in integral.parts]
        first, last = ends[::direction]
        yield Integral(parts, first, last, conditions)
