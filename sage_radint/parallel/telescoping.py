r"""
Creative telescoping for a function `y` of a generator `g` and a parameter `t`, with rational logarithmic derivatives.

The derivatives `\partial_t^k y = r_k y` are more columns of the system for `n = 1`. Its bounds are proved, so the
first column that depends on those before it gives the operator of least order. One does, since all the `r_k` have
the same poles, and so reduce into a space of finite dimension.
"""

from dataclasses import dataclass

from sage_radint.control.clock import step
from sage_radint.fields.factored import Factored
from sage_radint.fields.linear import without_common_factor
from sage_radint.fields.polynomials import Polynomial, scaled
from sage_radint.parallel.hyperexponential import Hyperexponential


@dataclass(frozen=True, eq=False)
class Telescoper:
    r"""
    The identity `\sum c_k \partial_t^k y = \partial_g (v y)`, whose ``coefficients`` are coprime polynomials.

    EXAMPLES:

    The function `e^{t/x - x}` gives a form of Bessel's equation::

        sage: from sage_radint.fields.tower import Tower
        sage: from sage_radint.parallel.telescoping import Factored, Hyperexponential, Telescoper
        sage: S = Tower.rational(QQ, ("t",)).space; x, _, t = S.ring.gens()
        sage: y, rate = Hyperexponential(S, x, Factored(-t - x^2, {x: -2})), Factored(x)^-1
        sage: found = Telescoper.of(y, t, rate); found.coefficients, found.v, found.holds(y, t, rate)
        ((1, 0, t), -1, True)
    """

    coefficients: tuple[Polynomial, ...]
    v: Factored

    @staticmethod
    def of(y: Hyperexponential, t: Polynomial, rate: Factored) -> "Telescoper":
        r"""Return the identity of least order for ``y``, whose logarithmic derivative in ``t`` is ``rate``."""
        whole, one = y.whole_part, Factored(y.space.ring.one())
        without_whole, r = y.times(whole**-1), one
        columns: list[Factored] = []
        while True:
            step(f"looking for an operator of order {len(columns)}")
            if found := without_whole.solve(r * whole, columns):
                break
            columns.append((r * whole).cancelled())
            r = (r.derivative(t) + r * rate).cancelled()
        polynomials = Factored.common_factor([*(-c for c in found.coefficients), one])[1]
        polynomials = without_common_factor(polynomials)
        polynomials = without_common_factor([scaled(c, ~polynomials[-1].lc()) for c in polynomials])
        return Telescoper(tuple(polynomials), (found.v / whole * Factored(polynomials[-1])).cancelled())

    def holds(self, y: Hyperexponential, t: Polynomial, rate: Factored) -> bool:
        """Return whether the identity holds for ``y``, by exact differentiation."""
        r = Factored(y.space.ring.one())
        terms = [-self.v.derivative(y.g), -self.v * y.rate]
        for c in self.coefficients:
            terms.append(r * Factored(c))
            r = r.derivative(t) + r * rate
        return not Factored.sum(terms) and not y.rate.derivative(t) - rate.derivative(y.g)
