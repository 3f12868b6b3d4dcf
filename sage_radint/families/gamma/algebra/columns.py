r"""
The kernels that suit a hyperexponential term `r y`, as columns of its linear system.

Let `y = e^P \prod p^{e_p}` in the variable `g`. The argument of a kernel is `u = P - c` for a constant `c`, and the
zeros of `u` must be singular points of the term or critical points of `P`. So `c` is the value of `P` at one of those.
The exponent `a` must make `u^a` a rational multiple of `\prod p^{e_p}`, and one prime of `u` leaves few choices for
that.
"""

from collections.abc import Iterator
from dataclasses import dataclass

from sage.all import QQ

from sage_radint.control.clock import checkpoint
from sage_radint.fields.constants import as_rational
from sage_radint.fields.factored import Factored
from sage_radint.fields.polynomials import Polynomial, coefficient_list, factor
from sage_radint.fields.univariate import common_value, leading_ratio, pole_orders
from sage_radint.parallel.hyperexponential import Hyperexponential


@dataclass(frozen=True, eq=False)
class GammaColumn:
    r"""The kernel `w y\,e^{-u} M_a(u)`. Its derivative is `y` times the one function in ``columns``."""

    w: Factored
    a: Factored
    u: Factored
    columns: tuple[Factored, ...]


@dataclass(frozen=True, eq=False)
class ConjugateColumns:
    r"""
    The exponential integrals at the roots of `q(v)`, where `P` is ``scale`` times `v`, up to a constant.

    ``modulus`` holds the coefficients of `q`, and the ``columns`` are `v^j v'/q(v)`.
    """

    modulus: tuple[Factored, ...]
    scale: Factored
    v: Factored
    columns: tuple[Factored, ...]


def kernel_columns(y: Hyperexponential, r: Factored) -> list[GammaColumn | ConjugateColumns]:
    r"""
    Return the kernels that the integral of `r y` may need. No exponent of `y` may be an integer.

    EXAMPLES:

    For `e^{x^2}/(x - 1)` they are `\operatorname{Ei}(x^2 - 1)`, `\operatorname{erfi}(x)` and `\operatorname{Ei}(x^2)`::

        sage: from sage_radint.fields.polynomials import Space
        sage: from sage_radint.families.gamma.algebra.columns import Factored, Hyperexponential, kernel_columns
        sage: space = Space.over(QQ, ["x"], []); x, = space.generators
        sage: y = Hyperexponential(space, x, Factored(2*x))
        sage: [(kernel.a, kernel.u) for kernel in kernel_columns(y, Factored(x - 1)^-1)]
        [(0, x^2 - 1), (1/2, x^2), (0, x^2)]
    """
    space, g, r = y.space, y.g, r.cancelled()
    parts = Hyperexponential(space, g, Factored(space.ring.zero())).reduce(y.rate)
    exponent, powers = parts.v, Hyperexponential(space, g, parts.remainder)
    if not exponent.involves(g) or not powers.is_product_of_powers:
        return []
    poles = pole_orders(r, g)
    critical = [p for p, e in exponent.derivative(g).cancelled().factored().powers.items() if e > 0 and p.degree(g) > 0]
    values, conjugates = _value_at_infinity(exponent, g), []
    for p in dict.fromkeys([*powers.poles, *poles, *critical]):
        if exponent.powers.get(p, 0) >= 0:
            c = common_value(exponent.numerator(), exponent.denominator(), p, g)
            if c is None:
                conjugates += [p] if p in poles and not powers.poles else []
            elif c not in values:
                values.append(c)
    found = [kernel for c in values for kernel in _gammas((exponent - c).factored(), powers, r)]
    return [*found, *_conjugates(exponent, conjugates, y)]


def _value_at_infinity(f: Factored, g: Polynomial) -> list[Factored]:
    if f.degree(g) != 0:
        return [Factored(g.parent().zero())] if f.degree(g) < 0 else []
    return [leading_ratio(f, g)]


def _gammas(u: Factored, powers: Hyperexponential, r: Factored) -> Iterator[GammaColumn]:
    """Yield the kernels with the argument ``u``, first the one that agrees with the term itself at a prime of ``u``."""
    space, g = powers.space, powers.g
    p, order = min(((p, e) for p, e in u.powers.items() if p.degree(g) > 0), key=lambda pair: (abs(pair[1]), -pair[1]))
    rate = (u.derivative(g) / u).cancelled()
    exponent = powers.exponents.get(p) or Factored(space.ring.zero())
    for j in range(abs(order)):
        checkpoint()
        a = (exponent + Factored(space.ring(r.valuation(p) + 1 + j))) * QQ((1, order))
        number = as_rational(a)
        if number is not None and number.denominator() <= 2:
            a = Factored(space.ring(number - number.floor()))
        w = Hyperexponential(space, g, (a * rate).cancelled()).ratio(powers)
        if w is not None:
            yield GammaColumn(w, a, u, ((w * rate).cancelled(),))


def _conjugates(exponent: Factored, primes: list[Polynomial], y: Hyperexponential) -> Iterator[ConjugateColumns]:
    """Yield the exponential integrals for the poles at which ``exponent`` takes conjugate values."""
    if not primes:
        return
    g, z, whole = y.g, y.space.z, exponent.factored()
    v = Factored(g.parent().one(), {p: e for p, e in whole.powers.items() if p.degree(g) > 0})
    checkpoint(True)
    resultants = (p.resultant(v.denominator() * z - v.numerator(), g) for p in primes)
    for q in dict.fromkeys(q for f in resultants for q in factor(f)[1] if q.degree(z) > 0):
        modulus = tuple(Factored(c) for c in coefficient_list(q, z))
        first = v.derivative(g) / Factored.sum([c * v**j for j, c in enumerate(modulus)])
        yield ConjugateColumns(modulus, whole / v, v, tuple((first * v**j).cancelled() for j in range(q.degree(z))))
