r"""
The verdict on an indefinite integral, as :func:`~sage_radint.api.decide` returns it.
"""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any
from warnings import warn

from sage.all import SR, Expression, assumptions, latex

from sage_radint.arguments import Options, within_limit
from sage_radint.certificates import Elementary, NonElementary
from sage_radint.control.pickling import dumps, loads
from sage_radint.expressions.floats import Floats
from sage_radint.expressions.region import assuming_only
from sage_radint.extension.integrals import limited
from sage_radint.families.closed_form import ClosedForm
from sage_radint.indefinite import antiderivative, elementary_answer, presented
from sage_radint.steps import Step, Steps, antiderivative_steps
from sage_radint.symbolic.answer import Piece
from sage_radint.symbolic.conditions import conditions, has_endless_exceptions
from sage_radint.symbolic.integration import Answer, integrate_expression

NOT_FOUND = "No elementary antiderivative was found, which does not prove that there is none. "


@dataclass(frozen=True, eq=False, repr=False)
class Result:
    r"""
    The verdict on the integral of ``integrand`` in ``variable``.

    - ``status`` -- ``"elementary"``, ``"nonelementary"``, which is a theorem, or ``"unknown"``
    - ``elementary_part``, ``remainder`` -- always ``integrand = diff(elementary_part, variable) + remainder``
    - ``reason`` -- a plain sentence, and then the ground for it
    - ``certificate`` -- the evidence, with a ``check()`` method, or ``None`` if the status is unknown

    EXAMPLES::

        sage: from sage_radint import decide
        sage: decide(x*sqrt(x^2 + 1))
        elementary: 1/3*(x^2 + 1)^(3/2)
        sage: result = loads(dumps(decide(sqrt(x^3 + 1), special=False))); result
        nonelementary: 2/5*sqrt(x^3 + 1)*x + integrate(3/5/sqrt(x^3 + 1), x)
        The integral is not elementary. What remains is an elliptic integral of the first kind: it has no poles, ...
        sage: latex(decide(2*x))
        \int 2 \, x \, dx = x^{2}
    """

    status: str
    integrand: Expression
    variable: Expression
    elementary_part: Expression
    remainder: Expression
    reason: str
    certificate: Elementary | NonElementary | None = None
    _pieces: tuple[Piece, ...] = ()
    _options: Options = Options(60, "auto", False, False)
    _assumptions: tuple[Any, ...] = ()

    @property
    def antiderivative(self) -> Expression | None:
        r"""
        The answer if it is elementary, and ``None`` otherwise.

        EXAMPLES::

            sage: from sage_radint import decide
            sage: decide(sqrt(x)).antiderivative, decide(sqrt(sin(x))).antiderivative
            (2/3*x^(3/2), None)
        """
        return self.elementary_part if self.status == "elementary" else None

    @property
    def closed_form(self) -> Expression | None:
        r"""
        The whole antiderivative, with special functions where it needs them, or ``None``.

        It is worked out when it is first asked for, under the time limit that was given to ``decide``.

        EXAMPLES::

            sage: from sage_radint import decide
            sage: decide(sqrt(x)).closed_form, decide(x^x).closed_form
            (2/3*x^(3/2), None)
        """
        form = self._closed()
        return form.part if form.is_whole else None

    @cached_property
    def steps(self) -> Steps:
        """How the answer was reached. It prints as text and as LaTeX."""
        f, x, options = Floats(self.integrand).exact, self.variable, self._options

        def work() -> list[Step]:
            return list(antiderivative_steps(f, x, integrate_expression(f, x, options.units), options.special))

        with assuming_only(self._assumptions):
            return Steps(within_limit(work, options.timeout))

    def _closed(self) -> ClosedForm:
        """Return as much of the closed form as is found. It is kept for as long as the assumptions stay the same."""
        form = ClosedForm(self.elementary_part, self.remainder)
        if self.status == "elementary" or not self._options.special:
            return form
        key = repr(assumptions())
        if key not in self._closed_forms:
            options = replace(self._options, verbose=False)
            found = antiderivative(self.integrand, self.variable, options, self._answers.pop(key, None))
            self._closed_forms[key] = form if found.part.is_trivial_zero() else found
        return self._closed_forms[key]

    @cached_property
    def _answers(self) -> dict[str, Answer]:
        return {}

    @cached_property
    def _closed_forms(self) -> dict[str, ClosedForm]:
        return {}

    @cached_property
    def conditions(self) -> list[Expression]:
        r"""
        The expressions in the parameters that must not vanish, for the formula and the proof to hold.

        A locally constant function that the answer divides by is among them.

        EXAMPLES::

            sage: from sage_radint import decide
            sage: a, n = var("a n")
            sage: decide((a*x + 1)^n, x).conditions
            [a, n + 1]
        """
        witness = self.certificate.witness if isinstance(self.certificate, NonElementary) else None
        return conditions([self.elementary_part, self.remainder], self._pieces, self.variable, witness)

    def __repr__(self) -> str:
        if self.status == "elementary":
            return f"elementary: {self.elementary_part}"
        form = self._closed()
        terms = [] if form.part.is_trivial_zero() else [str(form.part)]
        terms += [] if form.is_whole else [f"integrate({form.remainder}, {self.variable})"]
        return f"{self.status}: {' + '.join(terms)}\n{self.reason}"

    def _latex_(self) -> str:
        def integral(f: Expression) -> str:
            body = rf"\left({latex(f)}\right)" if "add" in getattr(f.operator(), "__name__", "") else latex(f)
            return rf"\int {body} \, d{latex(self.variable)}"

        whole, form = integral(self.integrand), self._closed()
        if self.status == "elementary":
            return f"{whole} = {latex(form.part)}"
        split = "" if form.part.is_trivial_zero() else f" = {latex(form.part)}"
        split += "" if form.is_whole or not split else f" + {integral(form.remainder)}"
        return rf"{whole}{split} \quad \text{{({'unknown' if self.status == 'unknown' else 'not elementary'})}}"

    def __reduce__(self) -> tuple[Any, ...]:
        return _load, (dumps([getattr(self, name) for name in self.__dataclass_fields__]),)


def _load(data: bytes) -> Result:
    return Result(*loads(data))


def verdict(f: Expression, x: Expression, options: Options) -> Result:
    r"""
    Return whether the integral of ``f`` is elementary, as :func:`~sage_radint.api.decide` does.

    EXAMPLES::

        sage: from sage_radint.result import Options, verdict
        sage: verdict(sqrt(x), x, Options(60, "auto", False, False))
        elementary: 2/3*x^(3/2)
    """
    found = limited(lambda: _verdict(f, x, options), options.timeout, bool(options.verbose))
    if isinstance(found, str):
        return Result("unknown", f, x, SR(0), f, found, _options=options)
    result, caveat = found
    if caveat:
        warn(caveat, stacklevel=3)
    return result


def _verdict(f: Expression, x: Expression, options: Options) -> tuple[Result, str]:
    floats = Floats(f)
    answer, caveat = elementary_answer(floats, x, options)
    status, reason, certificate = _evidence(answer, answer.integrand, x)
    form = presented(ClosedForm(answer.part, answer.remainder), floats, x)
    result = Result(status, f, x, form.part, form.remainder, caveat or reason, certificate, answer.pieces, options)
    result = replace(result, _assumptions=tuple(assumptions()))
    if status != "elementary" and options.special:  # The search for a closed form will start from this algebra.
        result._answers[repr(assumptions())] = answer
        for piece in answer.pieces:
            piece.spelling.tower.shown = len(piece.spelling.tower.radicals)
    return result, caveat


def _evidence(answer: Answer, f: Expression, x: Expression) -> tuple[str, str, Elementary | NonElementary | None]:
    """Return the status, the reason and the certificate."""
    if answer.failure:
        return "unknown", NOT_FOUND + str(answer.failure), None
    if answer.witness is None:
        reason = "An antiderivative was found, and its derivative was checked."
        if answer.special:
            field = f"over the integrand's own field, which holds {', '.join(answer.special)}"
            reason = f"An antiderivative was found that is elementary {field}, and its derivative was checked."
        return "elementary", reason, Elementary(f, x, answer.part, answer.pieces)
    reason = f"The integral is not elementary. {answer.witness.proof.reason}"
    if len(f.variables()) > 1:
        reason = f"For generic values of the parameters, t{reason[1:]}"
        if has_endless_exceptions(answer.witness, answer.pieces):
            reason = reason.removesuffix(".") + "; the exceptional values may be infinitely many."
    return "nonelementary", reason, NonElementary(f, x, answer.part, answer.remainder, answer.pieces, answer.witness)
