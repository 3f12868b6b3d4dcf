r"""
What this layer takes and returns.
"""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

from sage_radint.fields.element import Element
from sage_radint.fields.factored import Factored
from sage_radint.parallel.primitive import Primitive


@dataclass(frozen=True, eq=False)
class Part:
    r"""
    The identity ``integrand = D(primitive) + remainder`` in one tower.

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

    EXAMPLES::

        sage: from sage_radint.fields.tower import Tower
        sage: from sage_radint.reduction.integral import Integral
        sage: nothing = Integral.failed(Tower.rational(QQ)(1), "Nothing was tried.")
        sage: nothing.is_elementary, nothing.is_decided
        (False, False)
    """

    parts: tuple[Part, ...]
    witness: Witness | None = None
    failure: str = ""

    @staticmethod
    def failed(f: Element, failure: str) -> "Integral":
        r"""
        Return ``f`` as its own remainder.

        EXAMPLES::

            sage: from sage_radint.fields.tower import Tower
            sage: from sage_radint.reduction.integral import Integral
            sage: Integral.failed(Tower.rational(QQ)(1), "Nothing was tried.").parts[0].remainder
            1
        """
        return Integral((Part(f, Primitive(f.tower(0)), f),), failure=failure)

    @property
    def is_elementary(self) -> bool:
        """Whether no remainder is left."""
        return not any(part.remainder for part in self.parts)

    @property
    def is_decided(self) -> bool:
        """Whether the integral is found, or proved not to be elementary."""
        return self.witness is not None or self.is_elementary

    def __add__(self, other: "Integral") -> "Integral":
        parts = list(self.parts)
        for part in other.parts:
            same = next((k for k, old in enumerate(parts) if old.integrand.tower is part.integrand.tower), None)
            if same is None:
                parts.append(part)
            else:
                old = parts[same]
                primitive = old.primitive + part.primitive
                parts[same] = Part(old.integrand + part.integrand, primitive, old.remainder + part.remainder)
        if self.is_elementary or other.is_elementary:
            return Integral(tuple(parts), self.witness or other.witness, self.failure or other.failure)
        failure = "Two parts of the integral are not elementary, and it is not known whether their sum is."
        return Integral(tuple(parts), None, self.failure or other.failure or failure)


@dataclass(frozen=True, eq=False)
class Context:
    r"""
    What the caller knows and wants.

    - ``units``: the tier of HiddenUnits.
    - ``size``: the measure by which the best of several answers is chosen. Without it, the first is taken.
    - ``logands``: elements to offer as logands, such as the sums that stood in denominators.
    - ``independent``: whether the generators are known to be algebraically independent, as a proof by residues needs.
    - ``wanted_roots``: filled with constants whose square root would let a conic be parametrised.

    EXAMPLES::

        sage: from sage_radint.reduction.integral import Context
        sage: Context().units
        'auto'
    """

    units: str = "auto"
    size: Callable[[Integral], int] | None = None
    logands: tuple[Element, ...] = ()
    independent: bool = False
    wanted_roots: list[Factored] = field(default_factory=list)
