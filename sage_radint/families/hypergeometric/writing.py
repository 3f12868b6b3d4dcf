r"""
Euler's integrals as expressions in ``hypergeometric`` and ``appell_f1``, in the coordinate that suits them best.

The notation is that of :mod:`sage_radint.families.hypergeometric.algebra.kernels`. The *arguments* are the
`t_k = \tau/\tau_k`, with the roots of quadratics apart.

The *weight* `W` is the integrand times `\tau/(a \tau')`, and the integral is `W \prod (1 - t_k)^{b_k}` times the
function of the arguments `t_k`. Those powers are principal, as in the function's own derivative, so the answer holds on
every branch. By Euler's transformation `(1 - t)^b\,{}_2F_1(a, b; a + 1; t)` is
`(1 - t)\,{}_2F_1(1, a + 1 - b; a + 1; t)`, which needs no new power.
"""

from collections.abc import Iterator, Sequence
from functools import cached_property, partial
from typing import Any, TypeAlias

from sage.all import QQ, I, hypergeometric, real_part

from sage_radint.control.errors import Undecided
from sage_radint.expressions.region import unused_symbol
from sage_radint.expressions.root_sum import root_sum
from sage_radint.expressions.signs import sign
from sage_radint.expressions.terms import factors_with_exponents, rational, shortest, size, total
from sage_radint.families.hypergeometric.algebra.kernels import EulerForm, EulerIntegral, power_of
from sage_radint.families.hypergeometric.appell import appell_f1
from sage_radint.fields.constants import as_integer, as_rational
from sage_radint.fields.element import Element
from sage_radint.fields.factored import Factored
from sage_radint.fields.polynomials import Polynomial, coefficient_list, polynomial_at
from sage_radint.fields.roots import constant_root, formal_radical
from sage_radint.fields.univariate import compose, discriminant, pole_orders
from sage_radint.symbolic.reduced import ReducedIntegral
from sage_radint.symbolic.spelling import Expression, Spelling
from sage_radint.symbolic.writing import Notation, as_product, product, write, write_ratio
from sage_radint.symbolic.writing.logarithmic.domain import Domain

#: A coordinate whose arguments stay off the cut may be longer than the shortest by this much, which is
#: about one quotient of linear functions.
SLACK = 8

Root: TypeAlias = tuple[Any, Any]
"""A value of `g`, as a numerator and a denominator."""


class LocalCoordinate:
    r"""
    The differential ``form`` in the `\tau` that is 0 at ``base`` and infinite at ``far``.

    Square roots are adjoined to ``notation``. If the integrand ``is_real``, then `ib` is written `\sqrt{-b^2}`.

    EXAMPLES::

        sage: from sage_radint.families.hypergeometric.algebra.kernels import Factored, PowerProduct, EulerForm
        sage: from sage_radint.symbolic.writing import Notation
        sage: from sage_radint.families.hypergeometric.writing import LocalCoordinate
        sage: notation = Notation.plain("m"); t, z, m = notation.space.ring.gens()
        sage: form = EulerForm.of(PowerProduct(t, {t: Factored(m), t^2 - 2: Factored(m)}))
        sage: coordinate = LocalCoordinate(form, t, t^0, notation, True)
        sage: coordinate.a, coordinate.arguments
        (m + 1, [1/2*sqrt(2)*x, -1/2*sqrt(2)*x])
    """

    def __init__(self, form: EulerForm, base: Polynomial, far: Polynomial, notation: Notation, is_real: bool) -> None:
        self.form, self.base, self.far, self.g = form, base, far, form.product.g
        self.notation, self.is_real = notation, is_real
        points = form.product.points
        self.a = points[base] + Factored(self.notation.one)
        self.tau = compose(power_of(base, 1) * power_of(far, -1), self.g, form.variable)
        others = {p: -e for p, e in points.items() if p not in (base, far)}
        #: The argument for each other point that is rational, with its `b`, and the `b` of a conjugate pair.
        self.rational = [(self._argument(p), b) for p, b in others.items() if p.degree(self.g) <= 1]
        self.conjugate = {p: b for p, b in others.items() if p.degree(self.g) > 1}

    def at(self, root: Root, p: Polynomial) -> Any:
        """Return the value of the linear form ``p`` at ``root``, times the denominator of that."""
        above, below = root
        return below * p.coefficient({self.g: 0}) + above * p.coefficient({self.g: 1})

    def determinant(self, p: Polynomial, q: Polynomial) -> Factored:
        """Return the value of the linear form ``p`` at the root of the linear form ``q``."""
        root = -q.coefficient({self.g: 0}), q.coefficient({self.g: 1})
        return Factored(self.at(root, p))

    def _argument(self, p: Polynomial) -> Factored:
        return (self.tau * self.determinant(self.far, p) / self.determinant(self.base, p)).cancelled()

    def at_roots(self, q: Polynomial) -> Iterator[tuple[Root, Expression]]:
        """Yield each root of the quadratic ``q`` with its argument. The answer is symmetric in the two."""
        g, tower = self.g, self.notation.tower
        _, b, a = coefficient_list(q, g)
        slopes = [p.coefficient({g: 1}) for p in (self.base, self.far)]
        scale = next((c for c in slopes if self.is_real and not c.is_constant()), None)
        outside = (-discriminant(q, g)).square_root()
        if scale is None or outside is None:
            radical = constant_root(tower(discriminant(q, g)), 2)
        else:
            radical = formal_radical(tower(-(scale**2)), 2) * outside / scale
        for above in (radical - b, -radical - b):
            root = above, tower(2 * a)
            yield root, self.quotient(self.at(root, self.far), self.at(root, self.base), self.tau)

    def quotient(self, above: Element, below: Element, r: Factored) -> Expression:
        """Return ``r`` times the quotient of two constants, whose denominator is rationalised if that is shorter."""
        pairs = (above, below), ((above / below).cancelled(), self.notation.tower(1))
        ratios = (write_ratio(self.notation, top * r, bottom) for top, bottom in pairs)
        return shortest(sign * ratio for sign, ratio in ratios)

    @cached_property
    def arguments(self) -> list[Expression]:
        """The `t_k`."""
        conjugates = [t for q in self.conjugate for _, t in self.at_roots(q)]
        return [product(self.notation, t) for t, _ in self.rational] + conjugates

    @property
    def exponents(self) -> list[Factored]:
        """The `b_k`."""
        return [b for _, b in self.rational] + [*self.conjugate.values()] * 2

    def weight(self, integrand: Element) -> Element:
        r"""Return ``integrand``, without the form's fraction, times `\tau/(a \tau')`."""
        weight = integrand * (self.tau / (self.tau.derivative(self.g) * self.a))
        if self.form.fraction is not None:
            weight /= compose(self.form.fraction, self.g, self.form.variable)
        return weight.cancelled()

    @cached_property
    def length(self) -> int:
        """The size of the arguments."""
        poles = [] if self.form.fraction is None else [product(self.notation, self.tau)]
        return sum(map(size, self.arguments + poles))

    @cached_property
    def is_negative(self) -> bool:
        """Whether `a` is negative for large parameters, so that the kernel has poles where it is an integer."""
        known = sign(product(self.notation, self.a))
        lead = self.a.numerator().lc()
        return known == -1 or (known is None and lead.is_rational() and QQ(lead) < 0)

    @property
    def is_singular(self) -> bool:
        """Whether `a` may be a negative integer for parameters that are assumed to be integers."""
        return self.is_negative and any(v.is_integer() for v in product(self.notation, self.a).variables())

    @cached_property
    def cost(self) -> int:
        """The length, and more for each way in which the coordinate differs from what a table would print."""
        # The tables expand about 0, towards infinity, with an integer among the exponents, and with a positive a.
        cost = self.length + 3 * (self.base != self.g) + 2 * (self.far != 1)
        cost += 4 * all(as_integer(b) is None for b in self.exponents)
        return cost + self.is_negative * (4 if as_rational(self.a) is not None else 6)


def ranked_coordinates(form: EulerForm, notation: Notation, domain: Domain) -> Iterator[LocalCoordinate]:
    r"""
    Yield the coordinates of ``form``. Short ones come first, and among them those whose arguments stay left of the cut.

    EXAMPLES::

        sage: from sage_radint import radint
        sage: radint((x + 1)^(1/5)*x^(1/3), x)  # indirect doctest
        3/4*x^(4/3)*hypergeometric((-1/5, 4/3), (7/3,), -x)
        sage: radint((x - 1)^(1/5)*x^(1/3), x)
        5/6*(x - 1)^(6/5)*hypergeometric((-1/3, 6/5), (11/5,), -x + 1)
    """
    is_real = not domain.integrand.has(I)
    found = [LocalCoordinate(form, base, far, notation, is_real) for base, far in form.bases()]
    found.sort(key=lambda each: (each.is_singular, each.cost))
    short = [each for each in found if each.length <= found[0].length + SLACK and not each.is_singular]
    crossing, on_the_cut = [], []
    for coordinate in short:
        signs = [domain.signs(1 - real_part(t, hold=True)) for t in coordinate.arguments] if len(short) > 1 else []
        if {-1} in signs:
            on_the_cut.append(coordinate)
        elif {-1, 1} in signs:
            crossing.append(coordinate)
        else:
            yield coordinate
    yield from crossing + on_the_cut
    yield from (each for each in found if each not in short)


def write_euler_integrals(kernels: Sequence[EulerIntegral], spelling: Spelling, reduced: ReducedIntegral) -> Expression:
    r"""
    Return the sum of some kernels in the tower of ``spelling``.

    EXAMPLES::

        sage: from sage_radint import radint
        sage: m = var("m"); radint(x^m/(x + 1), x)  # indirect doctest
        x^(m + 1)*hypergeometric((1, m + 1), (m + 2,), -x)/(m + 1)
    """
    notation, domain = Notation(spelling), Domain(reduced.x, reduced.f)
    notation.values[notation.space.n] = unused_symbol(reduced.x, reduced.f)
    terms = []
    for kernel in kernels:
        for coordinate in ranked_coordinates(kernel.form, notation, domain):
            forms = list(_forms(coordinate, coordinate.weight(notation.own(kernel.integrand))))
            if forms:
                terms.append(shortest(forms))
                break
        else:
            raise Undecided("Sage moves the branch of a power that a hypergeometric kernel needs.")
    return total(terms)


def _forms(coordinate: LocalCoordinate, weight: Element) -> Iterator[Expression]:
    """Yield the kernel as it stands, unless Sage would move a branch in that, and after Euler's transformation."""
    notation, one = coordinate.notation, Factored(coordinate.notation.one)
    fraction = coordinate.form.fraction
    if fraction is None:
        function = _function(coordinate)
    else:
        constant, function = _over_poles(coordinate, fraction)
        weight *= constant
    direct = _with_powers(coordinate, weight, function)
    if direct is not None:
        yield direct
    if not coordinate.form.is_appell and fraction is None:
        ((t, b),), c = coordinate.rational, coordinate.a + one
        function = _gauss(notation, one, c - b, c, coordinate.arguments[0])
        yield as_product(notation, weight * (one - t), function)


def _constant(notation: Notation, c: Factored) -> Expression:
    return write(notation, notation.tower(c))


def _gauss(notation: Notation, a: Factored, b: Factored, c: Factored, t: Expression) -> Expression:
    """Return Gauss's function with rational numbers first and in increasing order, as the tables have them."""
    above = sorted((_constant(notation, e) for e in (a, b)), key=lambda e: (rational(e) is None, rational(e) or 0))
    return hypergeometric(above, [_constant(notation, c)], t)


def _function(coordinate: LocalCoordinate, *poles: Expression) -> Expression:
    """Return the function of the coordinate's arguments, and of those of some further simple ``poles``."""
    notation, one = coordinate.notation, Factored(coordinate.notation.one)
    arguments, exponents = [*coordinate.arguments, *poles], [*coordinate.exponents, *[one] * len(poles)]
    if len(arguments) == 1:
        return _gauss(notation, coordinate.a, exponents[0], coordinate.a + one, arguments[0])
    return appell_f1(*(_constant(notation, c) for c in (coordinate.a, *exponents, coordinate.a + one)), *arguments)


def _with_powers(coordinate: LocalCoordinate, weight: Element, function: Expression) -> Expression | None:
    """Return the product of ``weight``, ``function`` and each `(1 - t)^b`, if Sage keeps those principal."""
    notation, one = coordinate.notation, Factored(coordinate.notation.one)
    powers = []
    for (t, b), written in zip(coordinate.rational, coordinate.arguments, strict=False):
        whole = as_integer(b)
        if whole is not None:
            weight *= (one - t) ** whole
        else:
            powers.append((shortest([1 - written, product(notation, (one - t).cancelled())]), b))
    for b in coordinate.conjugate.values():
        u, v = coordinate.arguments
        # The arguments of 1 - u and 1 + u have opposite signs, so their product has the same branch.
        powers += [(1 - u * u, b)] if (u + v).is_trivial_zero() else [(1 - u, b), (1 - v, b)]
    result = as_product(notation, weight, function)
    for base, b in powers:
        exponent = _constant(notation, b)
        for other, k in factors_with_exponents(result):
            if other.is_trivially_equal(base):
                result, exponent = result / other**k, exponent + k
            elif k.is_numeric() and k.is_integer() and other.is_trivially_equal(-base):
                result, exponent = result / other**k * (-1) ** k, exponent + k
        if not _is_kept(base, exponent):
            return None
        result *= base**exponent
    return result


def _is_kept(base: Expression, exponent: Expression) -> bool:
    r"""Return whether Sage leaves a power principal. It takes `\sqrt{1/x}` for `1/\sqrt x`, and loses some signs."""
    if rational(exponent) is None or exponent.is_integer():
        return True
    inner = [other for other, _ in factors_with_exponents(base**exponent) if other.variables()]
    return len(inner) == 1 and (rational(inner[0] / base) or 0) > 0


def _over_poles(coordinate: LocalCoordinate, fraction: Factored) -> tuple[Factored, Expression]:
    r"""
    Return a constant and a sum of functions over the poles of ``fraction``, whose product is the kernel over its
    weight.

    The fraction `N/q` is `\sum c/(1 - \tau/\tau(z))` over the roots `z` of `q`, with `c = -N \tau'/(q' \tau)` at `z`.
    """
    g, base = coordinate.g, coordinate.base
    (q,) = pole_orders(fraction, g)
    numerator = (fraction * power_of(q, 1) * power_of(coordinate.far, -1)).cancelled().factored()
    above = Factored(g**0, {p: e for p, e in numerator.powers.items() if p.degree(g) > 0})
    constant = numerator / above * coordinate.determinant(base, coordinate.far)
    if q.degree(g) > 2:
        return constant, _root_sum(coordinate, q, above / Factored(base * q.derivative(g)))
    pairs = []
    for root, t in coordinate.at_roots(q):
        at = partial(coordinate.at, root)
        top, bottom = at(above.numerator()) * at(g**0), at(base) * at(q.derivative(g))
        pairs.append((coordinate.quotient(top, bottom, Factored(g**0)), _function(coordinate, t)))
    (c, first), (d, second) = pairs
    return constant, c * (first + d / c * second) if (d / c).is_numeric() else c * first + d * second


def _root_sum(coordinate: LocalCoordinate, q: Polynomial, c: Factored) -> Expression:
    notation, g, z = coordinate.notation, coordinate.g, coordinate.notation.space.z
    c, scale = (compose(r, g, Factored(z)) for r in (c, power_of(coordinate.far, 1) * power_of(coordinate.base, -1)))
    body = product(notation, c, other=_function(coordinate, product(notation, scale * coordinate.tau)))
    return root_sum(notation.polynomial(polynomial_at(q, g, z)), body, notation.values[notation.space.n])
