r"""
The integral of a product of powers of a rational function `u` of the generator `g`.

A *point* is a prime, or the polynomial 1, which stands for `g = \infty` and counts as linear. The exponent there makes
the sum over all points `-2`. A point is *singular* if its exponent is not 0, and a *branch point* if it is no integer.

Take a singular point as the *base* and another as the *far* one, and let `\tau` be the quotient of the two. Up to a
locally constant factor, the differential is `\tau^{a - 1} \prod (1 - \tau/\tau_k)^{-b_k}\,d\tau` over the other
singular points `\tau_k`. With one of them its integral is `\tau^a\,{}_2F_1(a, b; a + 1; \tau/\tau_1)/a`, and with two
it is the same with Appell's `F_1(a; b_1, b_2; a + 1; \tau/\tau_1, \tau/\tau_2)`.
"""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import permutations

from sage_radint.control.errors import FailedCheck
from sage_radint.fields.constants import as_integer, as_rational
from sage_radint.fields.element import Element
from sage_radint.fields.factored import Factored
from sage_radint.fields.polynomials import Polynomial, Space, primitive
from sage_radint.fields.univariate import compose, discriminant, pole_orders
from sage_radint.parallel.hyperexponential import Hyperexponential

#: What a kernel adds to the size of an answer, beside its coefficient. One `F_1` is worth three `{}_2F_1`, which are
#: far better known and faster to evaluate.
GAUSS, APPELL = 50, 150


@dataclass(frozen=True, eq=False)
class PowerProduct:
    r"""
    The differential `\prod p^e\,dg` with these ``exponents``, none of which is zero.

    EXAMPLES::

        sage: from sage_radint.families.hypergeometric.algebra.kernels import Factored, PowerProduct
        sage: R.<x, z, m> = QQ[]
        sage: product = PowerProduct(x, {x: Factored(m), x^2 + 1: Factored(R(-1))})
        sage: product.points, product.branch_points, product.count(product.points)
        ({1: -m, x: m, x^2 + 1: -1}, [x, 1], 4)
        sage: product.times(Factored(x^2 + 1).factored()).rate
        m/x
    """

    g: Polynomial
    exponents: dict[Polynomial, Factored]

    @cached_property
    def infinity(self) -> Polynomial:
        """The point at infinity."""
        return self.g.parent().one()

    @cached_property
    def at_infinity(self) -> Factored:
        """The exponent at infinity."""
        terms = [e * -p.degree(self.g) for p, e in self.exponents.items()]
        return Factored.sum([Factored(self.infinity * -2), *terms])

    @cached_property
    def points(self) -> dict[Polynomial, Factored]:
        """The exponent at each singular point."""
        return self.exponents | {self.infinity: self.at_infinity} if self.at_infinity else self.exponents

    @cached_property
    def branch_points(self) -> list[Polynomial]:
        """The branch points, with infinity last."""
        return [p for p, e in self.points.items() if as_integer(e) is None]

    @cached_property
    def rate(self) -> Factored:
        r"""The logarithmic derivative of `\prod p^e`."""
        terms = [e * Factored(p.derivative(self.g), {p: -1}) for p, e in self.exponents.items()]
        return Factored.sum([Factored(self.infinity * 0), *terms])

    def count(self, points: Iterable[Polynomial]) -> int:
        """Return the number of ``points`` over the complex numbers."""
        return sum(max(int(p.degree(self.g)), 1) for p in points)

    def times(self, w: Factored) -> "PowerProduct":
        """Return this differential times ``w``, whose cofactor is constant."""
        exponents = dict(self.exponents)
        for p, k in w.powers.items():
            if p.degree(self.g) > 0:
                exponents[p] = Factored(self.infinity * k) + exponents.get(p, Factored(self.infinity * 0))
        return PowerProduct(self.g, {p: e for p, e in exponents.items() if e})


def power_of(point: Polynomial, k: int) -> Factored:
    r"""
    Return a power of a point as a rational function.

    EXAMPLES::

        sage: from sage_radint.families.hypergeometric.algebra.kernels import power_of
        sage: R.<x, z> = QQ[]
        sage: power_of(x + 1, -1), power_of(R(1), 5)
        (1/(x + 1), 1)
    """
    return Factored(point.parent().one(), {point: k} if k and not point.is_one() else {})


@dataclass(frozen=True, eq=False)
class EulerForm:
    r"""
    The differential ``product`` in the ``variable`` `u`, which is a function of `g` and takes over its letter.

    It may have a further factor, the ``fraction``: one with a single irreducible denominator, which vanishes at the
    point ``far``. The integral is then a sum over the roots of that, each of which is one more singular point.

    EXAMPLES::

        sage: from sage_radint.families.hypergeometric.algebra.kernels import Factored, PowerProduct, EulerForm
        sage: R.<x, z, m> = QQ[]
        sage: form = EulerForm.of(PowerProduct(x, {x: Factored(m), x + 1: Factored(R(-1))}))
        sage: list(form.bases()), form.is_appell
        ([(x, x + 1), (x, 1), (1, x), (1, x + 1)], False)

    A conjugate pair and one more point become three rational points in a variable of degree 2::

        sage: EulerForm.of(PowerProduct(x, {x^2 + x + 1: Factored(m)})).variable
        -4/3*x^2 - 4/3*x - 1/3
    """

    product: PowerProduct
    variable: Factored
    fraction: Factored | None = None
    far: Polynomial = None

    @staticmethod
    def of(product: PowerProduct) -> "EulerForm":
        """Return the form of a product with three or four singular points, at most two of them conjugate."""
        g, one = product.g, product.infinity
        if len(product.points) > 2:
            return EulerForm(product, power_of(g, 1))
        line, pair = sorted(product.points, key=lambda p: p.degree(g))
        polar = Factored(pair.derivative(g) * line - 2 * pair * line.derivative(g))
        u = (polar * power_of(line, -1)) ** 2 / discriminant(pair, g)
        exponents = {g: Factored(-one / 2), primitive(g - 1)[1]: product.exponents[pair]}
        return EulerForm(PowerProduct(g, exponents), u)

    @property
    def is_appell(self) -> bool:
        """Whether there are four singular points."""
        return self.product.count(self.product.points) + (self.fraction is not None) > 3

    def bases(self) -> Iterator[tuple[Polynomial, Polynomial]]:
        """Yield the choices of the base, at which there is no pole of integer order, and of the far point."""
        points = self.product.points
        for base, far in permutations([p for p in points if p.degree(self.product.g) <= 1], 2):
            order = as_integer(points[base])
            if (order is None or order > 0) and (self.fraction is None or far == self.far):
                yield base, far

    def rate(self) -> Factored:
        """Return the logarithmic derivative in `g` of this differential divided by `dg`."""
        g = self.product.g
        rate = self.product.rate
        if self.fraction is not None:
            rate += self.fraction.derivative(g) / self.fraction
        slope = self.variable.derivative(g)
        return (compose(rate, g, self.variable) * slope + slope.derivative(g) / slope).cancelled()


@dataclass(frozen=True, eq=False)
class EulerIntegral:
    r"""
    The integral of ``integrand`` times `dg`, which is a locally constant multiple of the differential ``form``.

    EXAMPLES::

        sage: from sage_radint.fields.tower import Tower
        sage: from sage_radint.families.hypergeometric.algebra.kernels import EulerForm, EulerIntegral
        sage: from sage_radint.families.hypergeometric.algebra.kernels import Factored, PowerProduct
        sage: T = Tower.rational(QQ); x, z = T.space.ring.gens(); y = T.adjoin_radical(T(x^3 + 1), 2)
        sage: form = EulerForm(PowerProduct(x, {x: Factored(-2/3*x^0), x + 1: Factored(x^0/2)}), Factored(x^3))
        sage: EulerIntegral(y, form).derivative()
        y
        sage: EulerIntegral(1/y, form).derivative()
        Traceback (most recent call last):
        ...
        sage_radint.control.errors.FailedCheck: The coefficient of a hypergeometric kernel is not locally constant.
    """

    integrand: Element
    form: EulerForm

    def derivative(self) -> Element:
        """Return the derivative, once the coefficient of the hypergeometric function is seen to have none."""
        tower = self.integrand.tower
        slope = tower.derivative(tower(self.form.product.g))
        if tower.derivative(self.integrand) != self.integrand * slope * self.form.rate():
            raise FailedCheck("The coefficient of a hypergeometric kernel is not locally constant.")
        return self.integrand * slope


@dataclass(frozen=True, eq=False)
class PowerTerm:
    r"""
    The differential ``r`` times ``product``, whose `y` is a product of powers of primes.

    EXAMPLES::

        sage: from sage_radint.families.hypergeometric.algebra.kernels import Factored, PowerProduct, Space, PowerTerm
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


@dataclass(frozen=True, eq=False)
class KernelSum:
    r"""
    The identity `r y = (v y)' + \sum k y + \text{rest} \cdot y`, over the ``kernels`` `k`, each with its form.

    The ``rest`` is a sum of radicals of genus 0.

    EXAMPLES::

        sage: from sage_radint.families.hypergeometric.algebra.kernels import KernelSum, Factored
        sage: R.<x, z> = QQ[]
        sage: found = KernelSum(Factored(x^3 + x^2 + x + 1)^-1, (), Factored(x)); found.kernels_cost, found.divisors
        (0, {x^2 + 1})
    """

    v: Factored
    kernels: tuple[tuple[Factored, EulerForm], ...]
    rest: Factored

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


def _size(r: Factored) -> int:
    """Count letters and exponents too. By monomials alone, long polynomials in the exponents would look cheap."""
    monomials = [exponents for f in (r.cofactor, *r.powers) for exponents in f.exponents(False)]
    return sum(1 + sum(2 * min(e, 2) for e in exponents) for exponents in monomials)
