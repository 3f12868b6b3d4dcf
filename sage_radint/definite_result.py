r"""
A definite integral under the user's options: floats, the time limit, and what :func:`~sage_radint.api.decide` returns.
"""

import operator
from collections.abc import Collection, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from math import ceil, log2
from numbers import Integral
from typing import Any

from sage.all import CC, SR, Expression, latex, oo

from sage_radint.analysis.constants.root_sums import with_bound_symbols
from sage_radint.analysis.limits.divergence import Divergent
from sage_radint.arguments import Options
from sage_radint.control.clock import TimeLimit, run_limited, seconds
from sage_radint.control.errors import Undecided
from sage_radint.control.pickling import dumps, loads
from sage_radint.definite.conditions.relations import NONZERO, relation, sentence
from sage_radint.definite.integral import Value
from sage_radint.definite.ranges import Range, iterated_integral, iterated_number
from sage_radint.definite.turning_points import on_turning_point
from sage_radint.expressions.floats import Floats, accurate
from sage_radint.expressions.formula import FLOATS
from sage_radint.expressions.region import Fact, Region
from sage_radint.expressions.signs import POSITIVE
from sage_radint.expressions.terms import operation


@dataclass(frozen=True, eq=False, repr=False)
class DefiniteResult:
    r"""
    The verdict on the integral of ``integrand`` over the ``ranges``, each a variable with its limits.

    - ``status`` -- ``"value"``, ``"divergent"``, which is a theorem, or ``"unknown"``
    - ``value`` -- the closed form, or the number if the input has floats and no parameter, or ``None``
    - ``conditions`` -- relations in the parameters under which the value holds, and which ``assume`` accepts
    - ``reason`` -- one sentence

    EXAMPLES::

        sage: from sage_radint import decide
        sage: a = var("a")
        sage: result = decide(exp(-a*x), (x, 0, oo)); result
        value: 1/a
        The value holds if a > 0.
        sage: loads(dumps(result)).conditions
        [a > 0]
        sage: latex(result)
        \int_{0}^{+\infty} e^{\left(-a x\right)} \, dx = \frac{1}{a} \quad \text{if } a > 0
        sage: result = decide(x^x, (x, 0, 1)); result.status, result.n(digits=30)
        ('unknown', 0.783430510712134407059264386527)
    """

    status: str
    integrand: Expression
    ranges: tuple[Range, ...]
    reason: str
    value: Expression | None = None
    conditions: list[Expression] = field(default_factory=list)
    _timeout: float = 60

    def n(self, prec: int | None = None, digits: int | None = None) -> Any:
        """
        Return the number to ``prec`` bits or so many ``digits``, by quadrature if there is no closed form.

        All digits are right. Otherwise it raises: ``ValueError`` if the integral diverges or has parameters, and
        ``ArithmeticError`` if they cannot be found within the time limit.
        """
        precision = _bits(prec, digits)
        if self.status == "divergent":
            raise Divergent(_clause(self.reason))
        if names := _parameters(self.integrand, self.ranges):
            raise ValueError(f"the integral has no numerical value, since it depends on {', '.join(names)}")
        try:
            return run_limited(lambda: self._number(precision), self._timeout)
        except TimeLimit as limit:
            raise ArithmeticError(str(limit)) from None
        except Undecided as failure:
            raise ArithmeticError(_clause(str(failure))) from None

    def numerical_approx(self, prec: int | None = None, digits: int | None = None, algorithm: Any = None) -> Any:
        """Return :meth:`n`, for Sage's function ``N``. There is no choice of ``algorithm``."""
        return self.n(prec, digits)

    def _number(self, precision: int) -> Any:
        f, ranges, coarsest = _exact(self.integrand, self.ranges)
        if self.value is not None and coarsest.precision is None:
            with suppress(Undecided):
                return accurate(self.value, precision)
        return iterated_number(f, ranges, precision)

    def __repr__(self) -> str:
        if self.status == "value":
            return f"value: {self.value}" + (f"\n{self.reason}" if self.conditions else "")
        text = str(self.integrand)
        for each in self.ranges:
            text = f"integrate({text}, {', '.join(map(str, each))})"
        return f"{self.status}: {text}\n{self.reason}"

    def _latex_(self) -> str:
        text = rf"\left({latex(self.integrand)}\right)" if operation(self.integrand) == "+" else latex(self.integrand)
        for x, a, b in self.ranges:
            text = rf"\int_{{{latex(a)}}}^{{{latex(b)}}} {text} \, d{latex(x)}"
        if self.status != "value":
            return rf"{text} \quad \text{{({self.status})}}"
        conditions = r",\ ".join(map(latex, self.conditions))
        return f"{text} = {latex(self.value)}" + (rf" \quad \text{{if }} {conditions}" if conditions else "")

    def __reduce__(self) -> tuple[Any, ...]:
        return _load, (dumps([getattr(self, name) for name in self.__dataclass_fields__]),)


def _load(data: bytes) -> DefiniteResult:
    return DefiniteResult(*loads(data))


def definite_verdict(f: Expression, ranges: Sequence[Sequence[Expression]], options: Options) -> DefiniteResult:
    r"""
    Return the verdict on the integral of ``f`` over the ``ranges``, the innermost first.

    EXAMPLES::

        sage: from sage_radint.definite_result import Options, definite_verdict
        sage: definite_verdict(1/x, [(x, SR(0), SR(1))], Options(60, "auto", False, False))
        divergent: integrate(1/x, x, 0, 1)
        The integral is divergent at x = 0.
    """
    given, timeout = tuple(Range(x, _limit(a), _limit(b)) for x, a, b in ranges), seconds(options.timeout)
    unknown = DefiniteResult("unknown", f, given, "", _timeout=timeout)
    try:
        value, conditions, reason = run_limited(lambda: _value(f, given, options), timeout, bool(options.verbose))
    except TimeLimit as limit:
        return replace(unknown, reason=limit.sentence(timeout))
    except Undecided as failure:
        return replace(unknown, reason=str(failure))
    except Divergent as divergence:
        return replace(unknown, status="divergent", reason=f"T{str(divergence)[1:]}.")
    return replace(unknown, status="value", value=with_bound_symbols(value), conditions=conditions, reason=reason)


def _value(typed: Expression, given: Sequence[Range], options: Options) -> tuple[Expression, list[Expression], str]:
    """Return the value, its conditions and the reason."""
    f, ranges, coarsest = _exact(typed, given)
    if coarsest.precision is not None and not _parameters(f, ranges):
        with suppress(Undecided):
            number = iterated_number(f, ranges, coarsest.precision)
            return SR(number), [], "The input has floats, so the number was found by quadrature."
    found = iterated_integral(f, ranges, options.units, bool(options.special))
    signs = _signs_for_real(found)
    conditions = [relation(condition) for condition in [*found.conditions, *signs.values()]]
    reason = sentence(conditions, signs) if conditions else "A closed form was found, and quadrature confirms it."
    return coarsest.restore(found.value), [c for c in conditions if not _is_implied(c, signs)], reason


def _is_implied(condition: Expression, signed: Collection[str]) -> bool:
    """Return whether ``condition`` says only that a symbol which is ``signed`` is not zero."""
    return condition.operator() is operator.ne and str(condition.lhs()) in signed and condition.rhs().is_trivial_zero()


def _signs_for_real(found: Value) -> dict[str, Fact]:
    """Return a sign for each parameter that has to be real and is in no inequality. No relation says only that."""
    ordered = {str(v) for c in found.conditions if c.signs != NONZERO for v in c.expression.variables()}
    names = sorted(name for name in found.real - ordered if name.isidentifier())
    point = Region(names, extra=found.conditions).sample(0) or {}
    return {name: Fact(SR.symbol(name) * (-1 if point.get(name, 1) < 0 else 1), POSITIVE) for name in names}


def _exact(typed: Expression, given: Sequence[Range]) -> tuple[Expression, list[Range], Floats]:
    """Return the integrand and the ranges without floats, and the one of them whose floats are the shortest."""
    f = Floats(typed)
    if not f.is_faithful(given[0].variable):
        raise Undecided("The integrand changes branch when its floats are made exact.")
    ranges, parts = [], [f]
    for x, a, b in given:
        low, high = Floats(a), Floats(b)
        ranges.append(Range(x, on_turning_point(f, x, low, high.exact), on_turning_point(f, x, high, low.exact)))
        parts += [low, high]
    return f.exact, ranges, min(parts, key=lambda floats: floats.precision or oo)


def _parameters(f: Expression, ranges: Sequence[Range]) -> list[str]:
    names = set(map(str, f.variables()))
    for x, a, b in ranges:
        names = (names - {str(x)}) | {str(v) for end in (a, b) for v in end.variables()}
    return sorted(names)


def _limit(e: Expression) -> Expression:
    """Return Sage's infinity for an infinite float."""
    is_infinite = e.is_numeric() and isinstance(e.pyobject(), FLOATS) and CC(e.pyobject()).real().is_infinity()
    return SR(oo if complex(e).real > 0 else -oo) if is_infinite else e


def _clause(reason: str) -> str:
    return reason[0].lower() + reason[1:].removesuffix(".")


def _bits(prec: Any, digits: Any) -> int:
    if prec is not None and digits is not None:
        raise TypeError("give the precision as prec or as digits, not as both")
    name, number, least = ("digits", digits, 1) if digits is not None else ("prec", 53 if prec is None else prec, 2)
    if isinstance(number, bool) or not isinstance(number, Integral):
        raise TypeError(f"{name} must be an integer, not {number!r}")
    if number < least:
        raise ValueError(f"{name} must be at least {least}, not {number}")
    return int(number) if digits is None else ceil((int(number) + 1) * log2(10))
