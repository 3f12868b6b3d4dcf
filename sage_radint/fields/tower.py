r"""
Differential fields `K(t_1, \dots, t_n)(y_1, \dots, y_s)` with `y_i^{m_i} = q_i`.

The radicals are formal. They may depend on one another, as `\sqrt{x^2}` does on `x`, and the derivative of a
generator may involve them, as that of `\exp \sqrt x` does.
"""

from dataclasses import dataclass
from enum import Enum
from typing import Any

from sage.all import QQ

from sage_radint.control import limits
from sage_radint.fields.element import Element, Monomial
from sage_radint.fields.factored import Factored
from sage_radint.fields.polynomials import Polynomial, Space


class Kind(Enum):
    r"""
    The differential equation that a generator `t` satisfies, in which the *rate* `w` does not involve `t`.

    The *companion* `c` of a sine is the radical `c^2 = 1 - t^2`, and that of a hyperbolic sine is `c^2 = 1 + t^2`.
    A power `u^a` with a symbolic exponent is an exponential, and a cosine is the sine of another angle.

    EXAMPLES::

        sage: from sage_radint.fields.tower import Kind
        sage: Kind.EXPONENTIAL.value
        'Dt = w t'
    """

    CONSTANT = "Dt = 0"
    VARIABLE = "Dt = 1"
    PRIMITIVE = "Dt = w"
    EXPONENTIAL = "Dt = w t"
    SINE = "Dt = w c, with c^2 = 1 - t^2"
    HYPERBOLIC_SINE = "Dt = w c, with c^2 = 1 + t^2"
    TANGENT = "Dt = w (1 + t^2)"
    HYPERBOLIC_TANGENT = "Dt = w (1 - t^2)"
    OTHER = "none of these"


@dataclass(frozen=True)
class Radical:
    r"""
    A root `y` of ``y^m = radicand``, where the radicand may involve earlier radicals.

    EXAMPLES::

        sage: from sage_radint.fields.tower import Tower
        sage: T = Tower.rational(QQ); y = T.adjoin_radical(T.generator(0), 3)
        sage: T.radicals
        [Radical(radicand=x, m=3)]
    """

    radicand: Element
    m: int


class Tower:
    r"""
    The generators of ``space``, their ``derivatives`` and a list of ``radicals`` that can grow.

    Every derivative is zero until it is assigned.

    EXAMPLES::

        sage: from sage_radint.fields.tower import Space, Tower
        sage: T = Tower(Space.over(QQ, ["x", "t"], [])); x, t = T.generator(0), T.generator(1)
        sage: T.derivatives[:] = T(1), t
        sage: T.derivative(T.adjoin_radical(t + x, 2))
        (1/2*t + 1/2)/(x + t)*y
    """

    #: The number of radicals when the tower was shown to a user, if it was. Later ones do not change their names.
    shown = 0

    def __init__(self, space: Space) -> None:
        self.space = space
        self.radicals: list[Radical] = []
        self.derivatives: list[Element] = [Element(self, {})] * space.n
        self._logarithmic: dict[int, Element] = {}

    @staticmethod
    def rational(base: Any, parameters: tuple[str, ...] = ()) -> "Tower":
        r"""
        Return the field `K(x)` with `Dx = 1`.

        EXAMPLES::

            sage: from sage_radint.fields.tower import Tower
            sage: T = Tower.rational(QQ, ("a",)); x, z, a = T.space.ring.gens()
            sage: T.derivative(T(a*x^2))
            2*x*a
        """
        tower = Tower(Space.over(base, ["x"], list(parameters)))
        tower.derivatives[0] = tower(1)
        return tower

    def __call__(self, value: Any) -> Element:
        """Return a number, a polynomial or a rational function as an element."""
        if isinstance(value, Factored):
            return Element(self, {(): value} if value.cofactor else {})
        return Element(self, {})._coerce(value)

    def generator(self, i: int) -> Element:
        r"""
        Return the generator `t_i`, counted from 0.

        EXAMPLES::

            sage: from sage_radint.fields.tower import Tower
            sage: Tower.rational(QQ).generator(0)
            x
        """
        return self(Factored(self.space.ring.one(), {self.space.generators[i]: 1}))

    def kind(self, i: int) -> Kind:
        r"""
        Return the kind of the generator `t_i`, which its derivative shows.

        EXAMPLES::

            sage: from sage_radint.fields.tower import Space, Tower
            sage: T = Tower(Space.over(QQ, ["x", "l", "e", "s"], [])); x, l, e, s = map(T.generator, range(4))
            sage: T.derivatives[:] = T(1), 1/x, 2*x*e, 3*T.adjoin_radical(1 - s^2, 2)
            sage: [T.kind(i).name for i in range(4)]
            ['VARIABLE', 'PRIMITIVE', 'EXPONENTIAL', 'SINE']
        """
        return self._equation(i)[0]

    def rate(self, i: int) -> Element:
        r"""
        Return the `w` in the equation of the :meth:`kind` of `t_i`, or `Dt_i` itself if the equation has none.

        It is the derivative of a primitive, of the argument of an exponential, or of an angle.

        EXAMPLES::

            sage: from sage_radint.fields.tower import Space, Tower
            sage: T = Tower(Space.over(QQ, ["x", "t"], [])); x, t = map(T.generator, (0, 1))
            sage: T.derivatives[:] = T(1), 2*x*t
            sage: T.rate(1)
            2*x
        """
        return self._equation(i)[1]

    def companion(self, i: int) -> tuple[int, int] | None:
        r"""
        Return the index of the radical `c^2 = 1 - \epsilon t_i^2` in `Dt_i`, and `\epsilon`, or ``None``.

        EXAMPLES::

            sage: from sage_radint.fields.tower import Tower
            sage: T = Tower.rational(QQ); s = T.generator(0); T.derivatives[0] = T.adjoin_radical(1 - s^2, 2)
            sage: T.companion(0)
            (0, 1)
        """
        t = self.space.generators[i]
        for j, _ in next(iter(self.derivatives[i].terms), ()):
            q = self.radicals[j].radicand.rational() if self.radicals[j].m == 2 else None
            if q is not None and q.degree(t) == 2 and min(q.powers.values(), default=1) > 0:
                for epsilon, square in ((1, t * t), (-1, -t * t)):
                    if (q.numerator() + square).is_one():
                        return j, epsilon
        return None

    def _equation(self, i: int) -> tuple[Kind, Element]:
        t, derivative = self.generator(i), self.derivatives[i].cancelled()
        variable = self.space.generators[i]
        if not derivative:
            return Kind.CONSTANT, derivative
        if not derivative.involves(variable):
            return Kind.VARIABLE if derivative == 1 else Kind.PRIMITIVE, derivative
        if companion := self.companion(i):
            j, epsilon = companion
            factors = {Kind.SINE if epsilon > 0 else Kind.HYPERBOLIC_SINE: self.monomial(((j, 1),))}
        else:
            factors = {Kind.EXPONENTIAL: t, Kind.TANGENT: 1 + t * t, Kind.HYPERBOLIC_TANGENT: 1 - t * t}
        for kind, factor in factors.items():
            rate = (derivative / factor).cancelled()
            if not rate.involves(variable):
                return kind, rate
        return Kind.OTHER, derivative

    def monomial(self, monomial: Monomial) -> Element:
        r"""
        Return a product of radicals as an element.

        EXAMPLES::

            sage: from sage_radint.fields.tower import Tower
            sage: T = Tower.rational(QQ); y = T.adjoin_radical(T.generator(0), 3)
            sage: T.monomial(((0, 2),))
            y^2
        """
        return Element(self, {monomial: Factored(self.space.ring.one())})

    def adjoin_radical(self, radicand: Element, m: int) -> Element:
        r"""
        Adjoin a new ``m``-th root of the nonzero ``radicand``, for `m \geq 2`, and return it.

        EXAMPLES::

            sage: from sage_radint.fields.tower import Tower
            sage: T = Tower.rational(QQ)
            sage: T.adjoin_radical(1 - T.generator(0), 2)^-1
            (-1)/(x - 1)*y
        """
        limits.ROOT_INDEX.check(m)
        if len(radicand.terms) == 1:
            radicand = Element(self, {monomial: r.factored() for monomial, r in radicand.terms.items()})
        self.radicals.append(Radical(radicand, int(m)))
        return self.monomial(((len(self.radicals) - 1, 1),))

    def exponents(self, monomial: Monomial) -> dict[Polynomial, Any]:
        r"""
        Return the rational exponent of each prime in a product of radicals.

        Each radicand must be a single term: a rational function times a product of radicals.

        EXAMPLES::

            sage: from sage_radint.fields.tower import Tower
            sage: T = Tower.rational(QQ); x = T.generator(0); y = T.adjoin_radical(x^2/(x + 1), 3)
            sage: T.exponents(((0, 2),))
            {x: 4/3, x + 1: -2/3}
        """
        total: dict[Polynomial, Any] = {}
        for i, k in monomial:
            ((inner, r),) = self.radicals[i].radicand.terms.items()
            share = QQ((k, self.radicals[i].m))
            for p, e in (*r.powers.items(), *self.exponents(inner).items()):
                total[p] = total.get(p, 0) + e * share
        return {p: e for p, e in total.items() if e}

    def is_constant(self, element: Element) -> bool:
        r"""
        Return whether no generator occurs in ``element``.

        EXAMPLES::

            sage: from sage_radint.fields.tower import Tower
            sage: T = Tower.rational(QQ)
            sage: T.is_constant(T.adjoin_radical(T(2), 2)), T.is_constant(T.generator(0))
            (True, False)
        """
        return not any(map(element.involves, self.space.generators))

    def derivative(self, element: Element) -> Element:
        r"""
        Return the derivative of ``element``.

        EXAMPLES::

            sage: from sage_radint.fields.tower import Tower
            sage: T = Tower.rational(QQ); x = T.generator(0); y = T.adjoin_radical(x^2 + 1, 2)
            sage: T.derivative(x + y) / (x + y) == 1/y
            True
        """
        parts = [Element(self, {})]
        for monomial, r in element.terms.items():
            for t, dt in zip(self.space.generators, self.derivatives, strict=True):
                if dt and (partial := r.derivative(t)):
                    parts.append(Element(self, {monomial: partial}) * dt)
            for i, k in monomial:
                parts.append(Element(self, {monomial: r * k}) * self._radical_rate(i))
        return Element.sum(parts)

    def logarithmic_derivative(self, element: Element) -> Element:
        r"""
        Return `Du/u` for the nonzero element `u`.

        EXAMPLES::

            sage: from sage_radint.fields.tower import Tower
            sage: T = Tower.rational(QQ); x = T.generator(0)
            sage: T.logarithmic_derivative(T.adjoin_radical(x^2, 3))
            2/3/x
        """
        return (self.derivative(element) / element).cancelled()

    def _radical_rate(self, i: int) -> Element:
        if i not in self._logarithmic:
            radical = self.radicals[i]
            self._logarithmic[i] = self.logarithmic_derivative(radical.radicand) * QQ((1, radical.m))
        return self._logarithmic[i]
