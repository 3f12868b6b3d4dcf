r"""
An elliptic differential, and its standard form, which does not depend on the choice of Legendre's amplitude.
"""

from dataclasses import dataclass, replace
from functools import cached_property

from sage_radint.fields.curve import Curve
from sage_radint.fields.element import Element
from sage_radint.fields.factored import Factored
from sage_radint.fields.polynomials import Polynomial
from sage_radint.fields.tower import Tower
from sage_radint.fields.univariate import polynomial_part, simple_residues
from sage_radint.parallel.algebraic import reduce_poles
from sage_radint.reduction.change import Substitution


@dataclass(frozen=True, eq=False)
class Differential:
    r"""
    The element `r(t)\,y\,Dt/q(t)`, where `y` is ``unit`` and `q` is the squarefree cubic or quartic ``curve.Q``.

    The elements ``t`` and ``unit`` lie in one tower, and `y^2/q(t)` is locally constant. In ``r`` and in ``curve`` the
    letter ``curve.x`` stands for ``t``, which may be any rational function of it.

    EXAMPLES:

    The integral of `\sqrt{x^3 + 1}` is `\frac25 x y` plus that of `\frac35/y`::

        sage: from sage_radint.families.elliptic.algebra.differential import Differential
        sage: from sage_radint.fields.tower import Tower
        sage: T = Tower.rational(QQ); t = T.generator(0)
        sage: differential = Differential.of(t^3 + 1, t^3 + 1); differential.element
        y
        sage: algebraic, standard = differential.reduced(); algebraic, standard.r
        (2/5*x*y, 3/5)
    """

    curve: Curve
    r: Factored
    t: Element
    unit: Element

    @staticmethod
    def of(r: Element, q: Element) -> "Differential":
        r"""Return `r\,Dt/\sqrt{q}`, for a rational function and a polynomial in the first generator `t` of a tower."""
        tower = q.tower
        ((numerator,), (radicand,)) = r.terms.values(), q.terms.values()
        curve = Curve.of(tower.space, radicand.numerator(), 2)
        scaled = numerator / radicand * Factored(curve.Q)
        return Differential(curve, scaled.cancelled(), tower.generator(0), tower.adjoin_radical(q, 2))

    @property
    def tower(self) -> Tower:
        """The tower in which the differential lies."""
        return self.unit.tower

    def at_t(self, function: Element) -> Element:
        """Return a rational function of the letter, which may hold radicals of constants, as a function of ``t``."""
        if self.is_letter:
            return function
        return Substitution(self.tower.space.generators.index(self.curve.x), self.t, {})(function)

    @cached_property
    def is_letter(self) -> bool:
        """Whether ``t`` is the letter itself."""
        return self.t == self.tower(self.curve.x)

    @property
    def _radicand(self) -> Factored:
        return Factored(self.curve.space.ring.one(), dict.fromkeys(self.curve.multiplicities, 1))

    @cached_property
    def q(self) -> Element:
        """The radicand `q(t)`."""
        return self.at_t(self.tower(self._radicand))

    @cached_property
    def rate(self) -> Element:
        """The derivative `Dt`."""
        return self.tower.derivative(self.t)

    @cached_property
    def first_kind(self) -> Element:
        r"""The element `y\,Dt/q(t)`, which has no pole."""
        return (self.unit / self.q * self.rate).cancelled()

    @property
    def element(self) -> Element:
        """The differential as an element of its tower."""
        return (self.first_kind * self.at_t(self.tower(self.r))).cancelled()

    def reduced(self) -> tuple[Element, "Differential"]:
        r"""
        Return an element and a *standard* differential, which differs from this one by the element's derivative.

        There `r` has simple poles, none of them at a branch point, and a degree of at most `\deg q - 2`.
        """
        q = self._radicand
        v, rest = reduce_poles(self.curve, self.r / q)
        return self.unit * self.at_t(self.tower(v)), replace(self, r=(rest * q).cancelled())

    @cached_property
    def residues(self) -> dict[Polynomial, Factored]:
        """For each prime in the denominator of a standard `r`, a polynomial that gives the residues at its roots."""
        return simple_residues(self.r, self.curve.x)

    @cached_property
    def polynomial_part(self) -> Factored:
        """The polynomial part of a standard `r`."""
        return polynomial_part(self.r, self.curve.x)
