r"""
What this layer takes and returns.
"""

from dataclasses import dataclass, replace
from typing import Any, Protocol
from warnings import warn

from sage_radint.control.errors import FailedCheck, Undecided
from sage_radint.fields.curve import Curve
from sage_radint.fields.element import Element
from sage_radint.fields.factored import Factored
from sage_radint.fields.tower import Tower
from sage_radint.parallel.primitive import Primitive

SEVERAL = "Two parts of the integral are not elementary, and it is not known whether their sum is."


class Proof(Protocol):
    r"""
    An argument that an integral is not elementary. It prints in a few lines, and ``reason`` gives it in one sentence.

    EXAMPLES::

        sage: from sage_radint import decide
        sage: decide(1/sqrt(x^3 + 1)).certificate.witness.proof.check()
        True
    """

    @property
    def reason(self) -> str:
        """The argument in one sentence."""

    def check(self) -> bool:
        """Return whether the argument is sound, by another route than the one that found it."""


@dataclass(frozen=True, eq=False)
class Remainder:
    r"""
    A summand ``term`` of an integrand for which no elementary integral was found, with the ``proof`` that it has none.

    If it is algebraic in one generator `t`, it is a locally constant multiple of `r y\,Dt`, where ``y`` is the radical
    of ``curve`` as an element, and `r y\,dt` has simple affine poles. Otherwise those three are ``None``.

    EXAMPLES::

        sage: from sage_radint.fields.tower import Tower
        sage: from sage_radint.reduction.strategy import integrate_element
        sage: T = Tower.rational(QQ); y = T.adjoin_radical(T.generator(0)^3 + 1, 2)
        sage: left, = integrate_element(y).remainders
        sage: left.curve.genus, left.r, left.y
        (1, 3/5/(x^3 + 1), y)
    """

    term: Element
    curve: Curve | None = None
    r: Factored | None = None
    y: Element | None = None
    proof: Proof | None = None


@dataclass(frozen=True, eq=False)
class Part:
    r"""
    The identity ``integrand = D(primitive) + remainder`` in one tower.

    ``classes`` are the summands of the remainder whose structure is known, one for each Galois class.

    EXAMPLES::

        sage: from sage_radint.fields.tower import Tower
        sage: from sage_radint.reduction.integral import Part, Primitive
        sage: T = Tower.rational(QQ)
        sage: Part(T(1), Primitive(T.generator(0)), T(0)).remainder
        0
    """

    integrand: Element
    primitive: Primitive
    remainder: Element
    classes: tuple[Remainder, ...] = ()

    def check(self) -> bool:
        r"""
        Return whether the identity holds, by exact differentiation.

        EXAMPLES::

            sage: from sage_radint.fields.tower import Tower
            sage: from sage_radint.reduction.integral import Part, Primitive
            sage: T = Tower.rational(QQ); x = T.generator(0)
            sage: Part(2*x, Primitive(x^2), T(0)).check(), Part(x, Primitive(x^2), T(0)).check()
            (True, False)
        """
        return self.primitive.derivative() + self.remainder == self.integrand


@dataclass(frozen=True, eq=False)
class Witness:
    r"""
    A summand ``term`` of a remainder, which the ``proof`` shows not to be elementary, and no other summand can cancel.

    If the proof is about `r y\,dt` on a curve, the term is a locally constant multiple of that, with ``y`` as given.

    EXAMPLES::

        sage: from sage_radint.fields.tower import Tower
        sage: from sage_radint.reduction.strategy import integrate_element
        sage: T = Tower.rational(QQ); y = T.adjoin_radical(T.generator(0)^3 + 1, 2)
        sage: integrate_element(y).witness.term
        3/5/(x^3 + 1)*y
    """

    term: Element
    proof: Any
    y: Element | None = None


@dataclass(frozen=True, eq=False)
class Integral:
    r"""
    An integrand as a sum of ``parts``. If a remainder is left, there is a ``witness`` or else a ``failure``.

    ``alternative`` is another form of the same integral that may be as short. ``wanted_roots`` are constants whose
    square root, once among the constants, might turn the failure into an answer.

    EXAMPLES::

        sage: from sage_radint.fields.tower import Tower
        sage: from sage_radint.reduction.integral import Integral
        sage: nothing = Integral.failed(Tower.rational(QQ)(1), "Nothing was tried.")
        sage: nothing.is_elementary, nothing.is_decided
        (False, False)
    """

    parts: tuple[Part, ...]
    witness: Witness | None = None
    failure: Undecided | None = None
    alternative: "Integral | None" = None
    wanted_roots: tuple[Factored, ...] = ()

    @staticmethod
    def failed(f: Element, failure: Undecided | str) -> "Integral":
        r"""
        Return ``f`` as its own remainder.

        EXAMPLES::

            sage: from sage_radint.fields.tower import Tower
            sage: from sage_radint.reduction.integral import Integral
            sage: Integral.failed(Tower.rational(QQ)(1), "Nothing was tried.").parts[0].remainder
            1
        """
        failure = Undecided(failure) if isinstance(failure, str) else failure
        return Integral((Part(f, Primitive(f.tower(0)), f),), failure=failure)

    @staticmethod
    def reduced(
        f: Element, v: Element, rest: Element, proof: Proof | None = None, failure: str = SEVERAL
    ) -> "Integral":
        r"""
        Return the identity `f = Dv + \text{rest}`, with the ``proof`` about all of the rest, or else the ``failure``.

        EXAMPLES::

            sage: from sage_radint.fields.tower import Tower
            sage: from sage_radint.reduction.integral import Integral
            sage: T = Tower.rational(QQ)
            sage: Integral.reduced(T(1), T.generator(0), T(0)).is_elementary
            True
        """
        if not rest:
            return Integral((Part(f, Primitive(v), rest),))
        part = Part(f, Primitive(v), rest, (Remainder(rest, proof=proof),))
        return Integral((part,), Witness(rest, proof)) if proof else Integral((part,), failure=Undecided(failure))

    @property
    def is_elementary(self) -> bool:
        """Whether no remainder is left."""
        return not any(part.remainder for part in self.parts)

    @property
    def is_decided(self) -> bool:
        """Whether the integral is found, or proved not to be elementary."""
        return self.witness is not None or self.is_elementary

    @property
    def remainders(self) -> list[Remainder]:
        """The summands of what is left, in all the parts."""
        found: list[Remainder] = []
        for part in self.parts:
            rest = Element.sum([part.remainder, *(-each.term for each in part.classes)])
            found += [*part.classes, Remainder(rest)] if rest else part.classes if part.remainder else []
        return found

    def without(self, remainder: Remainder) -> "Integral":
        r"""
        Return the integral of the integrand less one of the :attr:`remainders`, to which an integral of that is added.

        EXAMPLES::

            sage: from sage_radint.fields.tower import Tower
            sage: from sage_radint.reduction.strategy import integrate_element
            sage: T = Tower.rational(QQ); integral = integrate_element(T.adjoin_radical(T.generator(0)^3 + 1, 2))
            sage: integral.without(integral.remainders[0]).is_elementary
            True
        """
        term, parts = remainder.term, list(self.parts)
        for k, part in enumerate(parts):
            if part.integrand.tower is term.tower:
                classes = tuple(each for each in part.classes if each is not remainder)
                parts[k] = Part(part.integrand - term, part.primitive, part.remainder - term, classes)
        is_left = any(part.remainder for part in parts)
        return Integral(tuple(parts), failure=Undecided(SEVERAL) if is_left else None)

    def holds(self) -> bool:
        """Return whether each part passes its exact check. A failure is a bug, and is warned of."""
        try:
            if not all(part.check() for part in self.parts):
                raise FailedCheck("The derivative of a candidate is not the integrand.")
        except FailedCheck as failure:
            warn(failure, stacklevel=2)
            return False
        return True

    def __add__(self, other: "Integral") -> "Integral":
        total = self._plus(other)
        if self.alternative or other.alternative:
            return replace(total, alternative=(self.alternative or self)._plus(other.alternative or other))
        return total

    def _plus(self, other: "Integral") -> "Integral":
        by_tower: dict[Tower, Part] = {}
        for part in self.parts + other.parts:
            if old := by_tower.get(part.integrand.tower):
                primitive, remainder = old.primitive + part.primitive, old.remainder + part.remainder
                part = Part(old.integrand + part.integrand, primitive, remainder, old.classes + part.classes)
            by_tower[part.integrand.tower] = part
        parts = tuple(by_tower.values())
        failure, wanted = self.failure or other.failure, self.wanted_roots + other.wanted_roots
        if self.is_elementary or other.is_elementary:
            return Integral(parts, self.witness or other.witness, failure, wanted_roots=wanted)
        return Integral(parts, None, failure or Undecided(SEVERAL), wanted_roots=wanted)


@dataclass(frozen=True, eq=False)
class Context:
    r"""
    What the caller knows and wants.

    - ``units``: the tier of HiddenUnits.
    - ``logands``: elements to offer as logands, such as the sums that stood in denominators.
    - ``independent``: whether the generators are known to be algebraically independent, as a proof over a tower needs.
    - ``elementary``: whether they are all elementary functions. If not, a summand may have its integral among them.

    EXAMPLES::

        sage: from sage_radint.reduction.integral import Context
        sage: Context().units
        'auto'
    """

    units: str = "auto"
    logands: tuple[Element, ...] = ()
    independent: bool = False
    elementary: bool = True
