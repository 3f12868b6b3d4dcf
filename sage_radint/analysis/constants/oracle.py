r"""
Signs and zeros of constants.

A number is decided in ball arithmetic. A constant with parameters is decided by the assumptions in force, or else
at one sample of the parameters. A question changes nothing. Work whose conditions are wanted is given a
:class:`RecordingOracle` instead.
"""

import operator
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from contextlib import contextmanager
from copy import copy
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

from sage.all import SR, Expression

from sage_radint.control.errors import Undecided
from sage_radint.expressions.balls import Ball, is_finite
from sage_radint.expressions.formula import Formula, ball_field
from sage_radint.expressions.functions import ANGULAR, Function
from sage_radint.expressions.region import INTEGRAL_DOMAINS, Fact, Region
from sage_radint.expressions.signs import Prover
from sage_radint.expressions.terms import Key, fraction, rational

PRECISIONS = (96, 1536)
#: A constant counts as zero if it vanishes to this many times the bits of its parts. Past the most, it is undecided.
HEIGHTS, MOST_BITS = 8, 1 << 17


@dataclass(frozen=True)
class Named:
    """
    A number that a symbol stands for: its ``enclosure`` at any precision, and its value in ``QQbar`` if any.

    Its ``minimal_polynomial`` is given where it is at hand, since ``QQbar`` is slow to find it again.
    """

    enclosure: Callable[[int], Ball]
    exact: Callable[[], Any] | None = None
    minimal_polynomial: Any = None


def radius(z: Ball) -> Any:
    r"""
    Return the larger radius of the two parts of ``z``, as a ball, whose exponent cannot overflow.

    EXAMPLES::

        sage: from sage_radint.analysis.constants.oracle import radius
        sage: radius(CBF(10^19).exp()) > 1
        True
    """
    return z.real().rad_as_ball().max(z.imag().rad_as_ball())


def sharpened(enclosure: Callable[[int], Any], height: Callable[[], int]) -> Any:
    r"""
    Return the first ``enclosure`` of a number that excludes zero or is zero, or else the most precise one.

    The last precision is a multiple of the ``height``, in bits, of what the number is made of.

    EXAMPLES::

        sage: from sage_radint.analysis.constants.oracle import sharpened
        sage: sharpened(lambda bits: RealBallField(bits)(600).tanh() - 1, lambda: 1800) < 0
        True
    """
    for precision in PRECISIONS:
        ball = enclosure(precision)
        if not ball.contains_zero() or ball.is_zero():
            return ball
    if (precision := HEIGHTS * height()) > PRECISIONS[-1]:
        ball = enclosure(min(1 << precision.bit_length(), MOST_BITS))
    if ball.contains_zero() and (precision > MOST_BITS or not ball.above_abs() << 256 < 1):
        raise Undecided("A constant could not be told from zero.")
    return ball


class Oracle:
    r"""
    The constants of one computation, with the parameters at ``sample``.

    The symbols named in ``real`` are real, and the ``facts`` are added to the assumptions in force.

    EXAMPLES::

        sage: from sage_radint.analysis.constants.oracle import Oracle
        sage: a = var("a")
        sage: oracle = Oracle(x, {"a": 2})
        sage: oracle.sign(pi - 4), oracle.known_sign(a - 1), oracle.sign(a - 1)
        (-1, None, 1)
    """

    def __init__(
        self,
        x: Expression,
        sample: Mapping[str, Any] | None = None,
        real: Collection[str] = (),
        facts: Sequence[Fact] = (),
    ) -> None:
        self.x, self.sample, self.real, self.facts = x, dict(sample or {}), set(real), list(facts)
        self.named: dict[str, Named] = {}
        self.bound: dict[str, Named] = {}
        self.poles: set[Key] = set()  # The points at which an integral is a principal value.
        self._formula = lru_cache(maxsize=512)(lambda key: Formula(x, key.expression))
        self._provers: dict[tuple[Key, ...], Prover] = {}
        self._conjugates: dict[Key, Expression] = {}

    def copy(self, real: Collection[str] | None = None, facts: Sequence[Fact] = ()) -> "Oracle":
        """Return an oracle with the same names that records nothing, perhaps with other real symbols or more facts."""
        other = Oracle(self.x, self.sample, self.real if real is None else real, [*self.facts, *facts])
        other.named, other._formula, other._conjugates = self.named, self._formula, self._conjugates
        other.poles = self.poles
        if other.real == self.real and not facts:
            other._provers = self._provers
        return other

    def recording(self) -> "RecordingOracle":
        """Return the same oracle with a new, empty record."""
        return RecordingOracle(self)

    def at(self, sample: Mapping[str, Any]) -> "Oracle":
        """Return the same oracle at another ``sample``."""
        other = self.copy()
        other.sample, other.bound, other._conjugates = dict(sample), self.bound, {}
        return other

    def name(self, number: Named) -> Expression:
        """Return a new symbol that stands for ``number``."""
        symbol = SR.symbol(f"radint_number_{len(self.named)}")
        exact = number.exact and lru_cache(maxsize=1)(number.exact)
        self.named[str(symbol)] = Named(lru_cache(maxsize=8)(number.enclosure), exact, number.minimal_polynomial)
        return symbol

    def conjugate(self, e: Expression) -> Expression:
        """Return a symbol that stands for the complex conjugate of the constant ``e`` at the sample."""
        if Key(e) not in self._conjugates:
            value = self.named[str(e)].exact if str(e) in self.named else None
            exact = None if value is None else lambda: value().conjugate()
            self._conjugates[Key(e)] = self.name(Named(lambda bits: self.ball(e, bits).conjugate(), exact))
        return self._conjugates[Key(e)]

    def with_parameter(self, symbol: Expression, value: Any) -> "Oracle":
        """Return these constants with one more real parameter. The names are shared, and so is any record."""
        other = copy(self)
        other.sample, other.real = self.sample | {str(symbol): value}, {*self.real, str(symbol)}
        other.bound, other._provers, other._conjugates = {}, {}, {}
        return other

    @contextmanager
    def binding(self, z: Expression, number: Named) -> Iterator[None]:
        """Give the bound variable ``z`` of a root sum a value, which decides signs but simplifies nothing."""
        self.bound[str(z)] = number
        try:
            yield
        finally:
            del self.bound[str(z)]

    def formula(self, e: Expression) -> Formula:
        """Return ``e`` compiled."""
        return self._formula(Key(e))

    def point(self, formula: Formula, precision: int, at: Ball | None = None) -> dict[str, Any]:
        """Return the values of the symbols in ``formula``, with the variable ``at`` a ball if one is given."""
        numbers, point = self.named | self.bound, {} if at is None else {formula.variable: at}
        for name in formula.parameters:
            if name not in numbers and name not in self.sample:
                raise Undecided("A constant could not be evaluated.")
            point[name] = numbers[name].enclosure(precision) if name in numbers else self.sample[name]
        return point

    def ball(self, e: Expression, precision: int = PRECISIONS[0]) -> Ball:
        """Return a ball that holds ``e`` at the sample."""
        if (number := rational(e)) is not None:
            return ball_field(precision)(number)
        formula = self.formula(e)
        return formula.value(self.point(formula, precision), precision)

    def height(self, e: Expression, at: Ball | None = None, is_exponential: bool = True) -> int:
        """
        Return the largest number of bits by which a part of ``e`` is large or small, with the variable ``at`` a point.

        If ``is_exponential``, that includes the distance of functions such as ``tanh`` from their asymptotes.
        """
        formula, field = self.formula(e), ball_field(PRECISIONS[0])
        point = self.point(formula, PRECISIONS[0], ~field.zero() if at is None else at)
        values, bits = formula.evaluate(point, PRECISIONS[0])[0], [field.base().zero()]
        bits += [abs(abs(z).log(2)) for z in formula.parts(values) if is_finite(z) and not z.contains_zero()]
        for step in formula.steps:
            terms = step.data if step.kind == "polynomial" else [(0, step.data)] if step.kind == "number" else []
            bits += [field.base()(c.height().nbits()) for _, c in terms]
            if is_exponential and isinstance(step.data, Function) and not isinstance(values[step.operands[-1]], list):
                size = abs(values[step.operands[-1]])
                if step.kind in ANGULAR and ANGULAR[step.kind].is_hyperbolic:
                    bits.append(size)
                elif not step.data.is_elementary and step.data.is_single_valued:
                    bits.append(size * size)
        return max(int(b.min(MOST_BITS).upper().ceil()) for b in bits if b.is_finite())

    def parameters(self, e: Expression) -> set[str]:
        """Return the names of the parameters in ``e``."""
        return self.formula(e).parameters & self.sample.keys() if self.sample else set()

    def is_symbolic(self, e: Expression) -> bool:
        """Return whether ``e`` holds a parameter."""
        return bool(self.parameters(e))

    def is_number(self, e: Expression) -> bool:
        """Return whether the constant ``e`` holds neither a parameter nor a bound variable."""
        return not (self.sample or self.bound) or self.formula(e).parameters <= self.named.keys()

    def is_finite(self, e: Expression) -> bool:
        """Return whether ``e`` is certainly finite at the sample."""
        return any(is_finite(self.ball(e, precision)) for precision in PRECISIONS)

    def is_zero(self, e: Expression) -> bool:
        """Return whether ``e`` vanishes, for generic values of the parameters near the sample."""
        if (number := rational(e)) is not None:
            return not number
        if not sharpened(lambda precision: self.ball(e, precision), lambda: self.height(e)).contains_zero():
            return False
        if self.is_symbolic(e) and any(v.is_integer() for v in e.variables()):
            return all(self.at(point).ball(e, 384).contains_zero() for point in self.neighbours())
        return True

    def neighbours(self) -> list[dict[str, Any]]:
        """Return the samples in which one integer parameter has another residue modulo 4. No integer is generic."""
        region, points = Region(self.sample, self.x, self.facts), []
        for name in (name for name in self.sample if region.domains.get(name, set()) & INTEGRAL_DOMAINS):
            steps = (2,) if region.domains[name] & {"even", "odd"} else (1, 2, 3)
            points += [self.sample | {name: self.sample[name] + k} for k in steps]
        return [point for point in points if point.keys() >= set(region.names) and region.contains(point)]

    def sampled_sign(self, e: Expression) -> int:
        """Return the sign of the real part of ``e`` at the sample."""
        ball = sharpened(lambda precision: self.ball(e, precision).real(), lambda: self.height(e))
        return 1 if ball > 0 else -1 if ball < 0 else 0

    def is_real(self, e: Expression) -> bool:
        """Return whether ``e`` is real at the sample."""
        return bool(sharpened(lambda precision: self.ball(e, precision).imag(), lambda: self.height(e)).contains_zero())

    def vanishes(self, e: Expression) -> bool:
        """Return whether ``e`` is zero at the sample."""
        return not self.sampled_sign(e) and self.is_real(e)

    def floor(self, e: Expression) -> Any:
        """Return the largest integer that is at most the real ``e`` at the sample."""
        if (number := rational(e)) is not None:
            return number.floor()
        ball = self.ball(e, PRECISIONS[0] + self.height(e, is_exponential=False)).real()
        if not 4 * ball.rad_as_ball() < 1:
            raise Undecided("A constant could not be rounded.")
        nearest = ball.mid().round()
        return nearest + min(self.sampled_sign(e - nearest), 0)

    def known_sign(self, e: Expression) -> int | None:
        """Return the sign of ``e`` if it is real and has that sign for all values that the assumptions allow."""
        if (number := rational(e)) is not None:
            return int(number.sign())
        if not self.is_number(e):
            return self.prover().sign(e)
        if not self.is_real(e):
            return None
        return 0 if self.is_zero(e) else self.sampled_sign(e)

    def is_known_real(self, e: Expression) -> bool:
        """Return whether ``e`` is real for all values that the assumptions allow."""
        return self.is_real(e) if self.is_number(e) else self.prover().signs(e) is not None

    def sign(self, e: Expression) -> int:
        """Return the sign of the real part of ``e``, for parameters near the sample."""
        known = self.known_sign(e)
        return self.sampled_sign(e) if known is None else known

    def weak_sign(self, e: Expression) -> int:
        """Return :meth:`sign`, for work that stays right where ``e`` vanishes."""
        return self.sign(e)

    def rely_on(self, condition: Expression) -> None:
        """Say that the work rests on a ``condition`` that holds at the sample. Only a record takes note of it."""

    def prover(self, extra: Sequence[Fact] = ()) -> Prover:
        """Return a prover for the assumptions and for the ``extra`` positive constants. The variable is real in it."""
        key = tuple(Key(statement.expression) for statement in extra)
        if key not in self._provers:
            self._provers[key] = Prover([*self.facts, *extra], self.x, {*self.real, str(self.x)})
        return self._provers[key]


class RecordingOracle(Oracle):
    r"""
    The ``oracle``, with a record of what the answers that it gives rest on.

    - ``conditions`` lists what was decided at the sample alone.
    - ``guesses`` lists the constants that were taken for zero because they vanish to hundreds of digits.
    - ``nonzero`` lists the constants with parameters that were seen not to vanish at the sample.

    EXAMPLES::

        sage: from sage_radint.analysis.constants.oracle import Oracle
        sage: a = var("a")
        sage: record = Oracle(x, {"a": 2}).recording()
        sage: record.sign(pi - 4), record.sign(a - 1), record.conditions
        (-1, 1, [a - 1 > 0])
    """

    def __init__(self, oracle: Oracle) -> None:
        vars(self).update(vars(oracle.copy()))
        self.conditions: list[Expression] = []
        self.guesses: list[Expression] = []
        self.nonzero: list[Expression] = []

    def is_zero(self, e: Expression) -> bool:
        """Return whether ``e`` vanishes near the sample, and record what that rests on."""
        is_zero = super().is_zero(e)
        if rational(e) is not None:
            return is_zero
        if not is_zero:
            if self.is_symbolic(e):
                self.nonzero.append(e)
        elif not self.is_symbolic(e) or any(v.is_integer() for v in e.variables()):
            self.guesses.append(e)
        elif not e.expand().is_trivial_zero() and not fraction(e)[0].expand().is_trivial_zero():
            self.rely_on(e == 0)
        return is_zero

    def sign(self, e: Expression) -> int:
        """Return the sign of the real part of ``e``, and record it as a condition if only the sample shows it."""
        return self._recorded_sign(e, {1: operator.gt, 0: operator.eq, -1: operator.lt})

    def weak_sign(self, e: Expression) -> int:
        """Return :meth:`sign`, and record a condition that lets ``e`` vanish."""
        return self._recorded_sign(e, {1: operator.ge, 0: operator.eq, -1: operator.le})

    def rely_on(self, condition: Expression) -> None:
        """Record a ``condition`` that holds at the sample."""
        if all(str(condition) != str(known) for known in self.conditions):
            self.conditions.append(condition)

    def _recorded_sign(self, e: Expression, comparisons: Mapping[int, Callable[..., Expression]]) -> int:
        known = self.known_sign(e)
        if known is not None:
            return known
        sign = self.sampled_sign(e)
        if self.is_symbolic(e):
            self.rely_on(comparisons[sign](e if self.is_real(e) else e.real_part(hold=True), 0))
        return sign


class LocalOracle(Oracle):
    r"""
    An oracle that knows every sign at the sample of ``oracle``. What is worked out with it holds near that sample.

    EXAMPLES::

        sage: from sage_radint.analysis.constants.oracle import LocalOracle, Oracle
        sage: a = var("a")
        sage: LocalOracle(Oracle(x, {"a": 2})).known_sign(a - 3)
        -1
    """

    def __init__(self, oracle: Oracle) -> None:
        vars(self).update(vars(oracle.copy()))

    def is_number(self, e: Expression) -> bool:
        """Return whether ``e`` holds no bound variable."""
        return self.formula(e).parameters <= self.named.keys() | self.sample.keys()
