r"""
Polylogarithms with polynomials in logarithms for coefficients, in sums whose derivative lies in the tower.

The logarithms `\log(1 - z)` and `\log w` need not be generators: they cancel in the derivative of each whole sum.
"""

from dataclasses import dataclass
from functools import cached_property

from sage_radint.control.clock import checkpoint
from sage_radint.control.errors import FailedCheck
from sage_radint.fields.element import Element
from sage_radint.fields.valuations import degree


@dataclass(frozen=True, eq=False)
class ScaledRatio:
    r"""
    The function ``scale * above/below`` with a constant ``scale``, kept in factors so that it is written so.

    EXAMPLES::

        sage: from sage_radint.fields.tower import Tower
        sage: from sage_radint.families.polylog.algebra.kernels import ScaledRatio
        sage: T = Tower.rational(QQ); x = T.generator(0); z = ScaledRatio(T(3), x, x + 1)
        sage: z.rate, z.inverse().value(), z.complement_rate() == T.logarithmic_derivative(1 - z.value())
        (1/(x^2 + x), (1/3*x + 1/3)/x, True)
    """

    scale: Element
    above: Element
    below: Element

    def value(self) -> Element:
        """Return the function as an element."""
        return (self.scale * (self.above / self.below)).cancelled()

    def inverse(self) -> "ScaledRatio":
        """Return the reciprocal."""
        return ScaledRatio((self.scale**-1).cancelled(), self.below, self.above)

    @cached_property
    def rate(self) -> Element:
        """The logarithmic derivative."""
        tower = self.scale.tower
        above, below, scale = map(tower.logarithmic_derivative, (self.above, self.below, self.scale))
        return (above - below + scale).cancelled()

    def complement_rate(self) -> Element:
        """Return the logarithmic derivative of 1 minus the function."""
        tower, difference = self.scale.tower, self.below - self.scale * self.above
        return (tower.logarithmic_derivative(difference) - tower.logarithmic_derivative(self.below)).cancelled()


@dataclass(frozen=True, eq=False)
class Polylogarithms:
    r"""
    The integral `P \log(1 - z) + \sum_{j > 0} P_j \operatorname{Li}_{j + 1}(z)` of `P\,d\log(1 - z)`.

    Here `P` is ``coefficient``, a polynomial in `\log z`, and `P_j` is `(-1)^{j - 1}` times its `j`-th derivative.

    EXAMPLES:

    With `t = \log x`, this is `t^2 \log(1 + x) + 2 t \operatorname{Li}_2(-x) - 2 \operatorname{Li}_3(-x)`::

        sage: from sage_radint.fields.tower import Space, Tower
        sage: from sage_radint.families.polylog.algebra.kernels import Polylogarithms, ScaledRatio
        sage: T = Tower(Space.over(QQ, ["x", "t"], [])); x, t = map(T.generator, (0, 1)); T.derivatives[:] = T(1), 1/x
        sage: kernel = Polylogarithms(t^2, ScaledRatio(T(-1), x, T(1)))
        sage: kernel.higher_coefficients, kernel.derivative()
        ([2*t, -2], t^2/(x + 1))
    """

    coefficient: Element
    z: ScaledRatio

    @cached_property
    def higher_coefficients(self) -> list[Element]:
        """The `P_j`."""
        tower, step = self.coefficient.tower, -(self.z.rate**-1)
        found = [-self.coefficient]
        for _ in range(1 + sum(max(int(degree(self.coefficient, t)), 0) for t in tower.space.generators)):
            checkpoint()
            found.append((tower.derivative(found[-1]) * step).cancelled())
            if not found[-1]:
                return found[1:-1]
        raise FailedCheck("The coefficient of a polylogarithm is no polynomial in the logarithm of its argument.")

    def derivative(self) -> Element:
        """Return the derivative, in which each polylogarithm cancels by the definition of the next coefficient."""
        last = [self.coefficient, *self.higher_coefficients][-1]
        return (self.coefficient * self.z.complement_rate() + last.tower.derivative(last)).cancelled()


@dataclass(frozen=True, eq=False)
class Dilogarithms:
    r"""
    The integral of `P\,d\log w`, where `dP = \sum n_i\,d\log(1 - z_i) + n_0\,d\log w`.

    Here `P` is ``coefficient``, and ``terms`` holds the constants `n_i` with the `z_i`, each a constant times a power
    `w^{k_i}`. The integral is

    .. MATH::

        \bigl(P - \sum n_i \log(1 - z_i)\bigr) \log w - \frac{n_0}{2} \log^2 w
        - \sum \frac{n_i}{k_i} \operatorname{Li}_2(z_i).


    EXAMPLES::

        sage: from sage_radint.fields.tower import Space, Tower
        sage: from sage_radint.families.polylog.algebra.kernels import Dilogarithms, ScaledRatio
        sage: T = Tower(Space.over(QQ, ["x", "t"], [])); x, t = map(T.generator, (0, 1)); T.derivatives[:] = T(1), 1/x
        sage: kernel = Dilogarithms(t, ScaledRatio(T(1), x - 1, T(1)), ((T(1), ScaledRatio(T(-1), x - 1, T(1))),))
        sage: kernel.square_coefficient, kernel.dilogarithm_coefficients, kernel.derivative()
        (0, [-1], t/(x - 1))
    """

    coefficient: Element
    w: ScaledRatio
    terms: tuple[tuple[Element, ScaledRatio], ...]

    @cached_property
    def square_coefficient(self) -> Element:
        """The `-n_0/2`."""
        tower = self.coefficient.tower
        rest = Element.sum([-tower.derivative(self.coefficient), *(n * z.complement_rate() for n, z in self.terms)])
        return (rest / self.w.rate / 2).cancelled()

    @cached_property
    def dilogarithm_coefficients(self) -> list[Element]:
        """The `-n_i/k_i`."""
        return [(-n * self.w.rate / z.rate).cancelled() for n, z in self.terms]

    def derivative(self) -> Element:
        """Return the derivative, which lies in the tower only if all the coefficients but `P` are constant."""
        constants = [self.square_coefficient, *self.dilogarithm_coefficients, *(n for n, _ in self.terms)]
        if any(map(self.coefficient.tower.derivative, constants)):
            raise FailedCheck("The logarithms do not cancel in the derivative of a sum of dilogarithms.")
        return (self.coefficient * self.w.rate).cancelled()
