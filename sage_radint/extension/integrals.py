r"""
Integrals in a radical extension `L`: an element of `L`, logarithms over `L`, and a remainder in `L`.
"""

from dataclasses import dataclass, replace
from typing import Any

from sage.all import SR, Expression, latex

from sage_radint.control.clock import TimeLimit, check_timeout, run_limited
from sage_radint.control.errors import LimitExceeded, Undecided
from sage_radint.expressions.formula import UnsupportedFunction
from sage_radint.extension.base import expression_of
from sage_radint.extension.logarithms import ConjugateLogarithms, ExtensionLogarithm, logarithms_in, taken_back
from sage_radint.fields.element import Element
from sage_radint.fields.tower import Tower
from sage_radint.reduction.integral import Context, Part
from sage_radint.reduction.strategy import integrate_element
from sage_radint.units.hidden import TIERS


@dataclass(frozen=True, eq=False, repr=False)
class Antiderivative:
    r"""
    The sum of an ``element`` of `L` and of ``logarithms``. ``SR`` converts it to a symbolic expression.

    EXAMPLES::

        sage: from sage_radint.extension import RadicalExtension
        sage: L = RadicalExtension(x^2 + 1, 2)
        sage: v = L.integrate(L.y).antiderivative; v
        1/2*x*y + 1/2*log(x + y)
        sage: v.derivative(), SR(v), latex(v)
        (y, 1/2*sqrt(x^2 + 1)*x + 1/2*log(x + sqrt(x^2 + 1)),
         \frac{1}{2} \, x y + \frac{1}{2} \, \log\left(x + y\right))
    """

    element: Any
    logarithms: tuple[ExtensionLogarithm | ConjugateLogarithms, ...] = ()

    def __bool__(self) -> bool:
        return bool(self.element or self.logarithms)

    def __repr__(self) -> str:
        terms = [self.element] * bool(self.element) + list(self.logarithms)
        return " + ".join(map(repr, terms)).replace("+ -", "- ") or "0"

    def _latex_(self) -> str:
        return str(latex(self.expression(SR.symbol(self.element.parent().variable_name()))))

    def _symbolic_(self, ring: Any) -> Expression:
        return ring(self.expression())

    def expression(self, y: Expression | None = None) -> Expression:
        """Return the symbolic form, with ``y`` for the radical: by default, the principal root."""
        return sum((u.expression(y) for u in self.logarithms), expression_of(self.element, y))

    def derivative(self) -> Any:
        """Return the derivative, in `L`."""
        return sum((u.derivative() for u in self.logarithms), self.element.derivative())


@dataclass(frozen=True, eq=False, repr=False)
class ExtensionIntegral:
    r"""
    The identity ``integrand = D(elementary_part) + remainder`` in `L`.

    If a remainder is left, a ``witness`` proves that it is not elementary, or else ``failure`` says what gave up.

    EXAMPLES::

        sage: from sage_radint.extension import RadicalExtension
        sage: L = RadicalExtension(x^3 + 1, 2)
        sage: integral = L.integrate(L.y); integral
        nonelementary: 2/5*x*y + integrate(3/5/(x^3 + 1)*y)
        What remains is an elliptic integral of the first kind: it has no poles, so no elementary function has it.
        sage: integral.status, integral.antiderivative, integral.element, integral.check(), integral.proof.check()
        ('nonelementary', None, 2/5*x*y, True, True)
    """

    integrand: Any
    elementary_part: Antiderivative
    remainder: Any
    witness: Any = None
    failure: str = ""

    @property
    def element(self) -> Any:
        """The summand of the elementary part that lies in `L`."""
        return self.elementary_part.element

    @property
    def logarithms(self) -> tuple[ExtensionLogarithm | ConjugateLogarithms, ...]:
        """The other summands of the elementary part."""
        return self.elementary_part.logarithms

    @property
    def is_elementary(self) -> bool:
        """Whether no remainder is left."""
        return not self.remainder

    @property
    def is_decided(self) -> bool:
        """Whether the integral is found, or proved not to be elementary."""
        return self.is_elementary or self.witness is not None

    @property
    def status(self) -> str:
        """One of ``"elementary"``, ``"nonelementary"`` and ``"unknown"``."""
        return "elementary" if self.is_elementary else "nonelementary" if self.is_decided else "unknown"

    @property
    def antiderivative(self) -> Antiderivative | None:
        """The answer if it is elementary, and ``None`` otherwise."""
        return self.elementary_part if self.is_elementary else None

    @property
    def proof(self) -> Any:
        """The proof that the integral is not elementary, or ``None``."""
        return self.witness and self.witness.proof

    @property
    def certificate(self) -> Any:
        """The evidence, which has a ``check()``: the proof, or this identity itself, or ``None`` if it is unknown."""
        return self if self.is_elementary else self.proof

    @property
    def reason(self) -> str:
        """The ground for the status, in one sentence."""
        return "An antiderivative was found." if self.is_elementary else self.failure or self.proof.reason

    @property
    def parts(self) -> tuple[Part, ...]:
        """The identity in the form that the layer ``reduction`` gives it."""
        primitive: Any = self.elementary_part
        return (Part(self.integrand, primitive, self.remainder),)

    def check(self) -> bool:
        """Return whether the identity holds, by exact differentiation in `L`."""
        return bool(self.elementary_part.derivative() + self.remainder == self.integrand)

    def __repr__(self) -> str:
        if self.is_elementary:
            return f"elementary: {self.elementary_part}"
        part = f"{self.elementary_part} + " if self.elementary_part else ""
        return f"{self.status}: {part}integrate({self.remainder})\n{self.reason}"

    def _latex_(self) -> str:
        whole, part = rf"\int \left({latex(self.integrand)}\right)", latex(self.elementary_part)
        if self.is_elementary:
            return f"{whole} = {part}"
        split = rf" = {part} + \int \left({latex(self.remainder)}\right)" if self.elementary_part else ""
        return rf"{whole}{split} \quad \text{{({'not elementary' if self.is_decided else 'unknown'})}}"

    def _symbolic_(self, ring: Any) -> Expression:
        if not self.is_elementary:
            raise TypeError("the integral has a remainder; convert its elementary_part and its remainder apart")
        return ring(self.elementary_part)


def check_units(units: Any) -> None:
    r"""
    Raise an error unless ``units`` names a tier.

    EXAMPLES::

        sage: from sage_radint.extension.integrals import check_units
        sage: check_units("auto")
    """
    if not isinstance(units, str) or units not in TIERS:
        raise ValueError(f"units must be one of {', '.join(map(repr, TIERS))}, not {units!r}")


def limited(work: Any, timeout: Any, verbose: bool = False) -> Any:
    r"""
    Return ``work()`` within the user's ``timeout``, or the sentence that says why it gave up.

    EXAMPLES::

        sage: from sage_radint.extension.integrals import limited
        sage: limited(lambda: 7, 60)
        7
    """
    check_timeout(timeout)
    try:
        return run_limited(work, timeout, verbose)
    except TimeLimit as limit:
        return limit.sentence(timeout)
    except (Undecided, LimitExceeded, UnsupportedFunction) as reason:
        return str(reason)


def integral_of(f: Any, units: str, independent: bool, timeout: Any) -> ExtensionIntegral:
    r"""
    Return the integral of an element of a radical extension, by the whole method.

    EXAMPLES::

        sage: from sage_radint.extension import RadicalExtension
        sage: from sage_radint.extension.integrals import integral_of
        sage: integral_of(RadicalExtension(x, 3).y, "auto", False, None)
        elementary: 3/4*x*y
    """
    check_units(units)
    found = limited(lambda: _integral(f, Context(units, independent=independent)), timeout)
    return ExtensionIntegral(f, Antiderivative(0 * f), f, failure=found) if isinstance(found, str) else found


def _integral(f: Any, context: Context) -> ExtensionIntegral:
    field = f.parent()
    integral = integrate_element(Element(_copy(field.tower), f.value.terms), context)
    element = sum((taken_back(part.primitive.element, field) for part in integral.parts), field.zero())
    remainder = sum((taken_back(part.remainder, field) for part in integral.parts), field.zero())
    logarithms = logarithms_in(field, [u for part in integral.parts for u in part.primitive.logarithms])
    witness = integral.witness and replace(integral.witness, term=taken_back(integral.witness.term, field))
    return ExtensionIntegral(f, Antiderivative(element, logarithms), remainder, witness, str(integral.failure or ""))


def _copy(tower: Tower) -> Tower:
    """Return a tower like this one, to which the integrator may add radicals."""
    copy = Tower(tower.space)
    copy.derivatives[:] = [Element(copy, rate.terms) for rate in tower.derivatives]
    for radical in tower.radicals:
        copy.adjoin_radical(Element(copy, radical.radicand.terms), radical.m)
    return copy
