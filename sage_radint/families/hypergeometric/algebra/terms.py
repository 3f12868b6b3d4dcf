r"""
A term `r y\,dg` whose `y` is a product of powers, and its integral in kernels.
"""

from dataclasses import dataclass
from functools import cached_property

from sage_radint.families.hypergeometric.algebra.kernels import EulerForm, PowerProduct
from sage_radint.fields.constants import as_integer, as_rational
from sage_radint.fields.factored import Factored
from sage_radint.fields.polynomials import Polynomial, Space
from sage_radint.fields.univariate import compose, pole_orders
from sage_radint.parallel.hyperexponential import Hyperexponential

#: What a kernel adds to the size of an answer, beside its coefficient. One `F_1` is worth three `{}_2F_1`, which are
#: far better known and faster to evaluate.
GAUSS, APPELL = 50, 150


@dataclass(frozen=True, eq=False)
class PowerTerm:
    r"""
    The differential ``r`` times ``product``, whose `y` is a product of powers of primes.

    EXAMPLES::

        sage: from sage_radint.families.hypergeometric.algebra.terms import Factored, PowerProduct, Space, PowerTerm
        sage: S = Space.over(QQ, ["x"], ["m"]); x, z, m = S.ring.gens()
        sage: term = PowerTerm(S, PowerProduct(x, {x: Factored(m), x + 1: Factored(1 - m)}), Factored(x + 2)^-3)
        sage: term.poles, term.y.rate, term.is_elementary
        ({x + 2: 3}, (x + m)/(x^2 + x), False)
    """

    space: Space
    product: PowerProduct
    r: Factored

    @cached_property
    def y(self) -> Hyperexponential:
        """The function `y`."""
        return Hyperexponential(self.space, self.product.g, self.product.rate)

    @cached_property
    def poles(self) -> dict[Polynomial, int]:
        """The order of each pole that is not a branch point, infinity included, if no exponent of `y` is an integer."""
        product, g = self.product, self.product.g
        poles = {p: order for p, order in pole_orders(self.r, g).items() if p not in product.exponents}
        exponent = as_integer(product.at_infinity)
        if exponent is not None and self.r.degree(g) > exponent:
            poles[product.infinity] = self.r.degree(g) - exponent
        return poles

    @property
    def is_elementary(self) -> bool:
        """Whether `y` is a radical of genus 0, whose integral has logarithms rather than kernels."""
        product = self.product
        is_radical = all(as_rational(e) is not None for e in product.exponents.values())
        return is_radical and product.count(product.branch_points) <= 2

    def shifted(self, w: Factored) -> "PowerTerm":
        """Return the same term with the product of primes ``w`` moved from `r` into `y`."""
        return PowerTerm(self.space, self.product.times(w), (self.r / w).cancelled())


@dataclass(frozen=True, eq=False)
class KernelSum:
    r"""
    The identity `r y = (v y)' + \sum k y + \text{rest} \cdot y`, over the ``kernels`` `k`, each with its form.

    The ``rest`` is a sum of radicals of genus 0.

    EXAMPLES::

        sage: from sage_radint.families.hypergeometric.algebra.terms import KernelSum, Factored
        sage: R.<x, z> = QQ[]
        sage: KernelSum(Factored(x), (), Factored(x^0)).pulled_back(x, Factored(x^2), Factored(x^0))
        KernelSum(v=x^2, kernels=(), rest=2*x)
    """

    v: Factored
    kernels: tuple[tuple[Factored, EulerForm], ...]
    rest: Factored

    def __add__(self, other: "KernelSum") -> "KernelSum":
        return KernelSum(self.v + other.v, self.kernels + other.kernels, self.rest + other.rest)

    @property
    def kernels_cost(self) -> int:
        """A guess at the size of the special functions in the answer."""
        forms = [form for _, form in self.kernels]
        twice = [form for form in forms if form.fraction is not None]
        return sum(APPELL if form.is_appell else GAUSS for form in forms + twice)

    @cached_property
    def cost(self) -> int:
        """A guess at the size of the answer."""
        return self.kernels_cost + sum(map(_size, (self.v, self.rest, *(k for k, _ in self.kernels))))

    @property
    def divisors(self) -> set[Polynomial]:
        """The primes in the denominators, but for the linear ones."""
        parts = (self.v, *(k for k, _ in self.kernels))
        return {p for r in parts for p, e in r.powers.items() if e < 0 and p.total_degree() > 1}

    def pulled_back(self, g: Polynomial, value: Factored, w: Factored) -> "KernelSum":
        """Return the identity with ``value`` in place of ``g``, where the old `y` becomes `w` times the new one."""
        slope = value.derivative(g)

        def image(r: Factored, factor: Factored) -> Factored:
            return (compose(r, g, value) * factor).cancelled()

        kernels = tuple((image(k, slope * w), form.after(value)) for k, form in self.kernels)
        return KernelSum(image(self.v, w), kernels, image(self.rest, slope * w))


def _size(r: Factored) -> int:
    """Count letters and exponents too. By monomials alone, long polynomials in the exponents would look cheap."""
    monomials = [exponents for f in (r.cofactor, *r.powers) for exponents in f.exponents(False)]
    return sum(1 + sum(2 * min(e, 2) for e in exponents) for exponents in monomials)
