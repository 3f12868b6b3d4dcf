r"""
A definite integral under the user's options: floats, the time limit, and what :func:`~sage_radint.api.decide` returns.
"""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cached_property
from math import ceil, log2
from numbers import Integral
from time import monotonic
from typing import Any

from sage.all import CC, SR, Expression, assumptions, latex, oo

from sage_radint.analysis.constants.algebraic import with_bound_symbols
from sage_radint.analysis.limits.divergence import Divergent
from sage_radint.arguments import Options, within_limit
from sage_radint.control.clock import TimeLimit, require_main_thread, run_limited, seconds
from sage_radint.control.errors import LimitExceeded, Undecided
from sage_radint.control.pickling import dumps, loads
from sage_radint.definite.case import DEFAULTS, Case, Settings
from sage_radint.definite.conditions.relations import Statement, statements
from sage_radint.definite.convergence import convergence
from sage_radint.definite.enumeration import Enumeration
from sage_radint.definite.problem import DefiniteProblem
from sage_radint.definite.ranges import Range, iterated_number
from sage_radint.definite.turning_points import on_turning_point
from sage_radint.expressions.floats import Floats, Unfaithful, accurate
from sage_radint.expressions.formula import FLOATS, UnsupportedFunction
from sage_radint.expressions.region import assuming_only, fact
from sage_radint.expressions.terms import operation
from sage_radint.steps import Steps, value_steps

BY_QUADRATURE = "The input has floats, so the number was found by quadrature."
HINT = " It has a principal value, which principal_value=True asks for."


@dataclass(frozen=True, eq=False, repr=False)
class DefiniteResult:
    r"""
    The verdict on the integral of ``integrand`` over the ``ranges``, each a variable with its limits.

    - ``status`` -- ``"value"``, ``"divergent"``, which is a theorem, or ``"unknown"``
    - ``value`` -- the closed form, or the number if the input has floats and no parameter, or ``None``
    - ``conditions`` -- relations in the parameters under which the value holds, and which ``assume`` accepts
    - ``reason`` -- a plain sentence, and then the ground for it
    - ``cases`` -- a result for each region of the parameters

    EXAMPLES::

        sage: from sage_radint import decide
        sage: a = var("a")
        sage: result = decide(exp(-a*x), (x, 0, oo)); result
        value: 1/a
        The value holds if a > 0.
        Other cases:
          divergent  if a < 0
        sage: loads(dumps(result)).conditions
        [a > 0]
        sage: latex(result.cases[0])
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
    _first: Case | None = None  # The case of the call, if others are to be sought.
    _cases: list["DefiniteResult"] = field(default_factory=list)
    _statement: Statement | None = None
    _settings: Settings = DEFAULTS
    _assumptions: Sequence[Any] = ()

    @property
    def converges(self) -> bool | None:
        """Whether the integral converges where the ``conditions`` hold, or ``None`` if neither is proved."""
        if self.status == "divergent" or (self.value is not None and self.reason != BY_QUADRATURE):
            return self.status == "value"
        return True if self._convergence(monotonic() + self._timeout) else None

    def _convergence(self, end: float) -> str:
        """Return the sentence that proves convergence by the time ``end``, or else an empty one."""
        failures = (Undecided, LimitExceeded, TimeLimit, Divergent, UnsupportedFunction)
        with suppress(*failures), assuming_only(self._assumptions):
            return run_limited(lambda: convergence(self._problem()), max(end - monotonic(), 0))
        return ""

    def _hinted(self, end: float) -> "DefiniteResult":
        cauchy = replace(self, _settings=self._settings._replace(principal_value=True))
        has_hint = self.status == "divergent" and not self._settings.principal_value and cauchy._convergence(end)
        return replace(self, reason=self.reason + HINT) if has_hint else self

    def _problem(self) -> DefiniteProblem:
        f, (only, *outer), _ = _exact(self.integrand, self.ranges)
        if outer:
            raise Undecided("The integral has several ranges.")
        return DefiniteProblem(f, *only, [fact(relation) for relation in self.conditions], self._settings)

    @cached_property
    def steps(self) -> Steps:
        """How the value was reached, if there is one in closed form. It prints as text and as LaTeX."""
        if self.value is None or self.reason == BY_QUADRATURE:
            return Steps()
        with assuming_only([each for each in self._assumptions if not each.has(self.ranges[0].variable)]):
            return Steps(within_limit(lambda: list(value_steps(self._problem(), self.value)), self._timeout))

    @property
    def cases(self) -> list["DefiniteResult"]:
        r"""
        A result for each region of the parameters, under the assumptions of the call. A value of this one comes first.

        They are disjoint, and leave out only boundaries. They are worked out when first asked for, within the time
        limit of the call, and what that does not reach is "unknown".

        EXAMPLES::

            sage: from sage_radint import decide
            sage: a = var("a")
            sage: [(case.value, case.conditions) for case in decide(1/(x^2 + a^2), (x, 0, oo)).cases]
            [(1/2*pi/a, [a > 0]), (-1/2*pi/a, [a < 0])]
        """
        if self._first is None:
            return [self]
        if not self._cases:
            require_main_thread()
            with assuming_only(self._assumptions):
                self._cases.extend(self._all_cases(self._first if self.status == "value" else None))
        return list(self._cases)

    def _all_cases(self, first: Case | None) -> list["DefiniteResult"]:
        f, ranges, coarsest = _exact(self.integrand, self.ranges)
        enumeration = Enumeration(f, ranges, self._settings, self._timeout)
        alone, found = replace(self, _first=None, _cases=[]), []
        for k, case in enumerate(enumeration.cases(first)):
            if case.value is not None and (k or first is None):
                case = replace(case, value=with_bound_symbols(coarsest.restore(case.value)))
            found += [_stated(alone, case, statement) for statement in statements(case, enumeration.integral.real)]
        found = [each._hinted(enumeration.start + self._timeout) for each in found]
        return found if any(each.status != "unknown" for each in found) else [alone]

    def n(self, prec: int | None = None, digits: int | None = None) -> Any:
        """
        Return the number to ``prec`` bits or so many ``digits``, by quadrature if there is no closed form.

        All digits are right. Otherwise it raises: ``ValueError`` if the integral diverges or has parameters, and
        ``ArithmeticError`` if they cannot be found within the time limit.
        """
        precision = _bits(prec, digits)
        if self.status == "divergent":
            raise Divergent.from_sentence(self.reason)
        if names := _parameters(self.integrand, self.ranges):
            raise ValueError(f"the integral has no numerical value, since it depends on {', '.join(names)}")
        try:
            return run_limited(lambda: self._number(precision), self._timeout)
        except TimeLimit as limit:
            raise ArithmeticError(str(limit)) from None
        except (Undecided, LimitExceeded, UnsupportedFunction) as failure:
            raise ArithmeticError(_clause(str(failure))) from None

    def numerical_approx(self, prec: int | None = None, digits: int | None = None, algorithm: Any = None) -> Any:
        """Return :meth:`n`, for Sage's function ``N``. There is no choice of ``algorithm``."""
        return self.n(prec, digits)

    def _number(self, precision: int) -> Any:
        f, ranges, coarsest = _exact(self.integrand, self.ranges)
        if self.value is not None and coarsest.precision is None:
            with suppress(Undecided):
                return accurate(self.value, precision)
        return iterated_number(f, ranges, precision, self._settings)

    def __repr__(self) -> str:
        text = f"{self.status}: {self._integral_text() if self.value is None else self.value}"
        if self.value is None and self.conditions:
            text += f"  if {self._conditions_text()}"
        if self.value is None or self.conditions:
            text += f"\n{self.reason}"
        others = self._shown_cases()[self.value is not None :]
        if others:
            text += "\nCases:" if self.value is None else "\nOther cases:"
        for case in others:
            text += f"\n  {case.status if case.value is None else case.value}  if {case._conditions_text()}"
        return text

    def _integral_text(self) -> str:
        text = str(self.integrand)
        for each in self.ranges:
            text = f"integrate({text}, {', '.join(map(str, each))})"
        return text

    def _shown_cases(self) -> list["DefiniteResult"]:
        """Return the cases if there are several. Those that differ only in signs that stand for being real are one."""
        shown = {case._conditions_text(): case for case in self.cases}
        return list(shown.values()) if len(shown) > 1 else []

    def _needs(self) -> tuple[Sequence[Expression], Sequence[Expression]]:
        """Return the relations that must hold, and the other symbols that must be real."""
        if self._statement is None:
            return self.conditions, ()
        return self._statement.relations, self._statement.real

    def _conditions_text(self) -> str:
        relations, real = self._needs()
        return " and ".join([*map(str, relations), *(f"{symbol} is real" for symbol in real)])

    def _latex_(self) -> str:
        text = rf"\left({latex(self.integrand)}\right)" if operation(self.integrand) == "+" else latex(self.integrand)
        for x, a, b in self.ranges:
            text = rf"\int_{{{latex(a)}}}^{{{latex(b)}}} {text} \, d{latex(x)}"
        if self._shown_cases():
            rows = [f"{case._latex_verdict()} & {case._latex_conditions()}" for case in self._shown_cases()]
            return text + r" = \begin{cases} " + r" \\ ".join(rows) + r" \end{cases}"
        text += rf" \quad \text{{({self.status})}}" if self.value is None else f" = {latex(self.value)}"
        return rf"{text} \quad {self._latex_conditions()}" if self.conditions else text

    def _latex_verdict(self) -> str:
        return rf"\text{{{self.status}}}" if self.value is None else latex(self.value)

    def _latex_conditions(self) -> str:
        relations, real = self._needs()
        clauses = [*map(latex, relations), *(rf"{latex(symbol)} \in \mathbf{{R}}" for symbol in real)]
        return r"\text{if } " + r",\ ".join(clauses)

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
        The integral is divergent at x = 0, where the integrand is like 1/x.
    """
    given, timeout = tuple(Range(x, _limit(a), _limit(b)) for x, a, b in ranges), seconds(options.timeout)
    settings, end = Settings(options.units, bool(options.special), bool(options.principal_value)), monotonic() + timeout
    if settings.principal_value and len(given) > 1:
        raise ValueError("a principal value takes only one range")
    unknown = DefiniteResult("unknown", f, given, "", _timeout=timeout, _settings=settings, _assumptions=assumptions())
    try:
        case, statement = run_limited(lambda: _first_case(f, given, settings, timeout), timeout, bool(options.verbose))
    except TimeLimit as limit:
        return replace(unknown, reason=limit.sentence(timeout))
    except (Unfaithful, UnsupportedFunction, LimitExceeded) as failure:  # These hold for all parameters.
        return replace(unknown, reason=str(failure))
    except Undecided as failure:
        proof = unknown._convergence(end)
        reason = f"{proof} No closed form was found. {failure}".lstrip()
        return replace(unknown, reason=reason, _first=Case("unknown") if _parameters(f, given) else None)
    except Divergent as divergence:
        return replace(unknown, status="divergent", reason=divergence.sentence())._hinted(end)
    case = replace(case, value=with_bound_symbols(case.value))
    return replace(_stated(unknown, case, statement), _first=case if statement.conditions else None)


def _first_case(
    typed: Expression, given: Sequence[Range], settings: Settings, timeout: float
) -> tuple[Case, Statement]:
    """Return the case of the value, and how its conditions are stated."""
    f, ranges, coarsest = _exact(typed, given)
    if coarsest.precision is not None and not _parameters(f, ranges):
        with suppress(Undecided):
            number = SR(iterated_number(f, ranges, coarsest.precision, settings))
            return Case("value", value=number), Statement([], BY_QUADRATURE)
    enumeration = Enumeration(f, ranges, settings, timeout)
    case = enumeration.first()
    return replace(case, value=coarsest.restore(case.value)), statements(case, enumeration.integral.real)[0]


def _stated(result: DefiniteResult, case: Case, statement: Statement) -> DefiniteResult:
    """Return the result for one ``case`` of the integral of ``result``."""
    verdict = replace(result, status=case.status, value=case.value)
    return replace(verdict, conditions=statement.conditions, reason=statement.reason, _statement=statement)


def _exact(typed: Expression, given: Sequence[Range]) -> tuple[Expression, list[Range], Floats]:
    """Return the integrand and the ranges without floats, and the one of them whose floats are the shortest."""
    f = Floats(typed)
    if not f.is_faithful(given[0].variable):
        raise Unfaithful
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
