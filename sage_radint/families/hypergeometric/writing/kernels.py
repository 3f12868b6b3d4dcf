r"""
A kernel as an expression.

The *weight* `W` is the integrand times `\tau/(a \tau')`, and the integral is `W \prod (1 - t_k)^{b_k}` times the
function of the arguments `t_k`. Those powers are principal, as in the function's own derivative, so the answer holds on
every branch. By Euler's transformation `(1 - t)^b\,{}_2F_1(a, b; a + 1; t)` is
`(1 - t)\,{}_2F_1(1, a + 1 - b; a + 1; t)`, which needs no new power.
"""

from collections.abc import Iterator, Sequence

from sage.all import I, hypergeometric

from sage_radint.control.errors import Undecided
from sage_radint.expressions.region import unused_symbol
from sage_radint.expressions.root_sum import root_sum
from sage_radint.expressions.size import shortest
from sage_radint.expressions.terms import factors_with_exponents, rational, total
from sage_radint.families.hypergeometric.algebra.kernels import EulerIntegral, power_of
from sage_radint.families.hypergeometric.appell import appell_f1
from sage_radint.families.hypergeometric.writing.arguments import LocalCoordinate, QuadraticRoots, ranked_coordinates
from sage_radint.fields.constants import as_integer
from sage_radint.fields.element import Element
from sage_radint.fields.factored import Factored
from sage_radint.fields.polynomials import Polynomial, polynomial_at
from sage_radint.fields.univariate import compose, pole_orders
from sage_radint.symbolic.reduced import ReducedIntegral
from sage_radint.symbolic.spelling import Expression, Spelling
from sage_radint.symbolic.writing import Notation, as_product, product, write
from sage_radint.symbolic.writing.logarithmic.domain import Domain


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
    roots = QuadraticRoots(notation, is_real=not reduced.f.has(I))
    terms = []
    for kernel in kernels:
        for coordinate in ranked_coordinates(kernel.form, roots, domain):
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
        top, bottom = root(above.numerator()) * root.below, root(base) * root(q.derivative(g))
        pairs.append((coordinate.roots.quotient(top, bottom, Factored(g**0)), _function(coordinate, t)))
    (c, first), (d, second) = pairs
    return constant, c * (first + d / c * second) if (d / c).is_numeric() else c * first + d * second


def _root_sum(coordinate: LocalCoordinate, q: Polynomial, c: Factored) -> Expression:
    notation, g, z = coordinate.notation, coordinate.g, coordinate.notation.space.z
    c, scale = (compose(r, g, Factored(z)) for r in (c, power_of(coordinate.far, 1) * power_of(coordinate.base, -1)))
    body = product(notation, c, other=_function(coordinate, product(notation, scale * coordinate.tau)))
    return root_sum(notation.polynomial(polynomial_at(q, g, z)), body, notation.values[notation.space.n])
