r"""
What :func:`~sage_radint.api.decide` returns.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

from sage.all import Expression, latex

from sage_radint.certificates import Elementary, NonElementary
from sage_radint.control.pickling import dumps
from sage_radint.symbolic.answer import Piece
from sage_radint.symbolic.conditions import conditions


@dataclass(frozen=True, eq=False, repr=False)
class Result:
    r"""
    The verdict on the integral of ``integrand`` in ``variable``.

    - ``status`` -- ``"elementary"``, ``"nonelementary"``, which is a theorem, or ``"unknown"``
    - ``elementary_part``, ``remainder`` -- always ``integrand = diff(elementary_part, variable) + remainder``
    - ``reason`` -- one sentence
    - ``certificate`` -- the evidence, with a ``check()`` method, or ``None`` if the status is unknown

    EXAMPLES::

        sage: from sage_radint import decide
        sage: decide(x*sqrt(x^2 + 1))
        elementary: 1/3*(x^2 + 1)^(3/2)
        sage: result = loads(dumps(decide(sqrt(x^3 + 1)))); result
        nonelementary: 2/5*sqrt(x^3 + 1)*x + integrate(3/5/sqrt(x^3 + 1), x)
        What remains is an elliptic integral of the first kind: it has no poles, so no elementary function has it.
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

    @cached_property
    def conditions(self) -> list[Expression]:
        r"""
        The expressions in the parameters that must not vanish, for the formula to hold.

        EXAMPLES::

            sage: from sage_radint import decide
            sage: a, n = var("a n")
            sage: decide((a*x + 1)^n, x).conditions
            [a, n + 1]
        """
        return conditions([self.elementary_part, self.remainder], self._pieces, self.variable)

    def __repr__(self) -> str:
        if self.status == "elementary":
            return f"elementary: {self.elementary_part}"
        part = "" if self.elementary_part.is_trivial_zero() else f"{self.elementary_part} + "
        return f"{self.status}: {part}integrate({self.remainder}, {self.variable})\n{self.reason}"

    def _latex_(self) -> str:
        def integral(f: Expression) -> str:
            body = rf"\left({latex(f)}\right)" if "add" in getattr(f.operator(), "__name__", "") else latex(f)
            return rf"\int {body} \, d{latex(self.variable)}"

        whole, part = integral(self.integrand), latex(self.elementary_part)
        if self.status == "elementary":
            return f"{whole} = {part}"
        split = "" if self.elementary_part.is_trivial_zero() else f" = {part} + {integral(self.remainder)}"
        return rf"{whole}{split} \quad \text{{({'unknown' if self.status == 'unknown' else 'not elementary'})}}"

    def __reduce__(self) -> tuple[Any, ...]:
        return _load, (dumps([getattr(self, name) for name in self.__dataclass_fields__]),)


def _load(data: bytes) -> Result:
    from pickle import loads

    return Result(*loads(data))
