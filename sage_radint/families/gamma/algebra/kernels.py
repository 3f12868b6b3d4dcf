r"""
Kernels whose derivatives have the form `u^{a - 1} e^u\,Du`.

They are all written with one function, which needs no new radical:

.. MATH::

    M_a(u) = \sum_{k \geq 0} \frac{u^k}{k!\,(a + k)} = \frac{\gamma(a, -u)}{(-u)^a}, \qquad M_0(u) =
    \operatorname{Ei}(u).

It satisfies `u M_a' + a M_a = e^u`. So if `A` is a locally constant multiple of `u^a`, on whichever branch, then
`A\,M_a(u)` has the derivative `A e^u\,Du/u`. A derivation shows `u` only up to a constant, which is the phase of a
kernel. So each exponential of a tower is kept with its exact argument.
"""

from collections.abc import Callable
from dataclasses import dataclass

from sage_radint.control.errors import Undecided
from sage_radint.fields.constants import as_rational
from sage_radint.fields.element import Element
from sage_radint.fields.roots import imaginary_unit
from sage_radint.fields.univariate import horner


@dataclass(frozen=True, eq=False)
class IncompleteGamma:
    r"""
    The function ``coefficient * exp(shift)`` times `M_a(u)`, where the element ``exponential`` is ``exp(shift + u)``.

    The ``shift`` is constant unless the tower lacks `e^u`, as that of `\log(c x^n)` lacks `(c x^n)^{1/n}`.

    EXAMPLES:

    Here is `x M_{1/2}(x^2) = \sqrt\pi \operatorname{erfi}(x)`, with `t = e^{x^2}`::

        sage: from sage_radint.fields.tower import Space, Tower
        sage: from sage_radint.families.gamma.algebra.kernels import IncompleteGamma
        sage: T = Tower(Space.over(QQ, ["x", "t"], [])); x, t = map(T.generator, (0, 1))
        sage: T.derivatives[:] = T(1), 2*x*t
        sage: IncompleteGamma(x, T(0), T(1/2), x^2, t).derivative()
        2*t
        sage: IncompleteGamma(x, T(0), T(1/3), x^2, t).derivative()
        Traceback (most recent call last):
        ...
        sage_radint.control.errors.Undecided: The derivative of a kernel does not lie in the tower.
    """

    coefficient: Element
    shift: Element
    a: Element
    u: Element
    exponential: Element

    def derivative(self) -> Element:
        """Return the derivative."""
        tower, c = self.u.tower, self.coefficient
        rate = tower.logarithmic_derivative(self.u)
        _require(tower.is_constant(self.a))
        _require(tower.derivative(c) == c * (self.a * rate - tower.derivative(self.shift)))
        _require(tower.derivative(self.exponential) == self.exponential * tower.derivative(self.shift + self.u))
        return (c * self.exponential * rate).cancelled()


@dataclass(frozen=True, eq=False)
class ConjugateIntegrals:
    r"""
    The sum of `\frac{n(z)}{q'(z)} e^{s + \lambda z} \operatorname{Ei}(\lambda (v - z))` over the roots `z` of `q`.

    The polynomials `n` and `q` are given by their coefficients ``numerator`` and ``modulus``, from the constant one up.
    Further `s` is ``shift``, `\lambda` is the constant ``scale``, and ``exponential`` is `e^{s + \lambda v}`.

    EXAMPLES::

        sage: from sage_radint.fields.tower import Space, Tower
        sage: from sage_radint.families.gamma.algebra.kernels import ConjugateIntegrals
        sage: T = Tower(Space.over(QQ, ["x", "t"], [])); x, t = map(T.generator, (0, 1)); T.derivatives[:] = T(1), t
        sage: kernel = ConjugateIntegrals((T(1),), (T(-2), T(0), T(1)), T(0), T(1), x, t)
        sage: kernel.derivative()
        t/(x^2 - 2)
        sage: kernel.at(T.adjoin_radical(T(2), 2)).u
        x - y
    """

    numerator: tuple[Element, ...]
    modulus: tuple[Element, ...]
    shift: Element
    scale: Element
    v: Element
    exponential: Element

    def derivative(self) -> Element:
        """Return the derivative, by Lagrange's formula for partial fractions."""
        tower, v = self.v.tower, self.v
        _require(len(self.numerator) < len(self.modulus) and all(map(tower.is_constant, (self.scale, *self.modulus))))
        _require(all(tower.derivative(c) == -c * tower.derivative(self.shift) for c in self.numerator))
        _require(tower.derivative(self.exponential) == self.exponential * tower.derivative(self.shift + self.scale * v))
        fraction = horner(self.numerator, v) / horner(self.modulus, v)
        return (fraction * self.exponential * tower.derivative(v)).cancelled()

    def at(self, z: Element) -> IncompleteGamma:
        """Return the summand for the root ``z``, in the tower of that."""
        slope = horner(tuple(c * k for k, c in enumerate(self.modulus))[1:], z)
        shift, u = z * self.scale + self.shift, -(z - self.v) * self.scale
        return IncompleteGamma((horner(self.numerator, z) / slope).cancelled(), shift, z.tower(0), u, self.exponential)


def _require(identity: bool) -> None:
    if not identity:
        raise Undecided("The derivative of a kernel does not lie in the tower.")


@dataclass(frozen=True, eq=False)
class Exponential:
    r"""
    The identity `e^U` = ``even + odd``, or `e^{iU}` = ``even + i * odd`` if ``is_circular``, for the ``argument`` `U`.

    ``odd`` is zero unless the two are the cosine and the sine of `U`, circular or hyperbolic. Then ``halves()`` may
    give the same identity for `U/2` in several ways, each with a radical of its own.

    EXAMPLES::

        sage: from sage_radint.fields.tower import Space, Tower
        sage: from sage_radint.families.gamma.algebra.kernels import Exponential
        sage: T = Tower(Space.over(QQ, ["x", "t"], [])); x, t = map(T.generator, (0, 1))
        sage: log = Exponential(t, x, T(0))
        sage: log.powers(T(-2)), log.powers(T(1/2)), log.mapped(lambda element: element^2).even
        ([(1/x^2, x^2)], [], x^2)
    """

    argument: Element
    even: Element
    odd: Element
    is_circular: bool = False
    halves: Callable[[], list["Exponential"]] = list

    def powers(self, frequency: Element) -> list[tuple[Element, Element]]:
        """Return the forms of the exponential of the constant ``frequency`` times `U`, each with its reciprocal."""
        tower = self.argument.tower
        unit = imaginary_unit(tower) if self.is_circular else tower(1)
        n = as_rational((frequency / unit).rational())
        if n is None or n.denominator() > 2:
            return []
        if n.denominator() == 2:
            return [pair for half in self.halves() for pair in half.powers(frequency * 2)]
        if not self.odd:
            return [(self.even ** int(n), self.even ** int(-n))]
        odd = self.odd * unit * n.sign()
        return [((self.even + odd) ** int(abs(n)), (self.even - odd) ** int(abs(n)))]

    def mapped(self, image: Callable[[Element], Element]) -> "Exponential":
        """Return the same identity after a change of variable."""
        fields = image(self.argument), image(self.even), image(self.odd), self.is_circular
        return Exponential(*fields, lambda: [half.mapped(image) for half in self.halves()])
