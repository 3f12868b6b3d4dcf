r"""
A sum of logarithms over the roots of a binomial whose roots of unity have no short form in square roots.

The roots are `\gamma = \rho e^{i\theta}`, for a radical `\rho` and rational multiples `\theta` of `\pi`. A polynomial
`\sum f_j \gamma^j` has the real part `\sum f_j \rho^j \cos j\theta`, and conjugate terms are paired as elsewhere.
"""

from itertools import product
from typing import TypeAlias

from sage.all import QQ, SR, I, arctan, cos, log, pi, sin

from sage_radint.control.clock import checkpoint
from sage_radint.expressions.numerics import evaluate
from sage_radint.expressions.signs import likely_sign
from sage_radint.expressions.size import shortest, size
from sage_radint.fields.curve import Curve
from sage_radint.fields.element import Element
from sage_radint.fields.factored import Factored
from sage_radint.fields.polynomials import Polynomial, coefficient_list
from sage_radint.fields.univariate import coefficients
from sage_radint.symbolic.spelling import Expression
from sage_radint.symbolic.writing.algebraic.elements import write
from sage_radint.symbolic.writing.algebraic.notation import Notation
from sage_radint.symbolic.writing.conjugates.presentation import Conjugates

#: Past this degree, or this many terms in a logand, a ``root_sum`` is easier to read.
LARGEST_DEGREE, MOST_TERMS = 24, 4

InGamma: TypeAlias = dict[int, Element]


def over_binomial(notation: Notation, sums: Conjugates, curve: Curve, y: Element) -> Expression | None:
    r"""
    Return ``sums`` on ``curve``, whose radical is ``y``, in real form, or ``None`` if `h` divides no small binomial.

    EXAMPLES::

        sage: from sage_radint.symbolic.writing.conjugates.binomials import Conjugates, Curve, Factored, Notation
        sage: from sage_radint.symbolic.writing.conjugates.binomials import over_binomial
        sage: notation = Notation.plain(); t, z = notation.space.ring.gens()
        sage: sums = Conjugates(z^7 - 2, Factored(z), (Factored(t - z),))
        sage: F = over_binomial(notation, sums, Curve.of(notation.space, 1, 1), notation.tower(1))
        sage: F.has(cos(2*pi/7)), F.diff(x)(x=0).n(30)
        (True, -7.0000000)
    """
    m, binomial = curve.m, _binomial(sums.h, notation.space.z, LARGEST_DEGREE // curve.m)
    if binomial is None:
        return None
    n = m * binomial[0]
    basis = [y**i * curve.basis_denominator(i) ** -1 for i in range(m)]
    logand = {j: f * basis[i] for i, u in enumerate(sums.u) for j, f in _in_gamma(notation, u, m, i).items()}
    if len(logand) > MOST_TERMS or (binomial[0] > sums.h.degree(notation.space.z) and (m > 1 or len(logand) > 2)):
        return None
    power = write(notation, notation.tower(binomial[1]))
    is_negative = likely_sign(power) == -1
    rho = _root(-power if is_negative else power, n)
    coefficient = _written(notation, _in_gamma(notation, sums.k, m, m - 1), rho)
    norm = {(j, k): (f * g).cancelled() for (j, f), (k, g) in product(logand.items(), repeat=2) if j <= k}
    squares = [(k - j, write(notation, f * (2 if j < k else 1)) * rho ** (j + k)) for (j, k), f in norm.items()]
    u, total = _written(notation, logand, rho), SR(0)
    for k in range(is_negative, n + 1, 2):
        checkpoint()
        theta = pi * QQ((k, n))
        if binomial[0] > sums.h.degree(notation.space.z) and not _is_root(sums.h, notation.space.z, rho**m, theta * m):
            continue
        (alpha, beta), (a, b) = _parts(coefficient, theta), _parts(u, theta)
        if k in (0, n):
            total += alpha * shortest([log(a), log(-a)])
        else:
            total += alpha * log(_parts(squares, theta)[0])
            if not b.is_trivial_zero():
                ratio = a / b
                total += 2 * beta * (arctan(ratio) if size(ratio) <= size(-ratio) else -arctan(-ratio))
    return total


def _binomial(h: Polynomial, z: Polynomial, most: int) -> tuple[int, Factored] | None:
    """Return the least `d` for which `h` divides some `z^d - c`, and `c`. A proper divisor must be rational."""
    constant, *middle, lead = coefficient_list(h, z)
    if not any(middle):
        return (len(middle) + 1, (-Factored(constant) / Factored(lead)).cancelled()) if len(middle) < most else None
    if h.base_ring() is not QQ or h.nvariables() > 1:
        return None
    remainders = ((d, (z**d).reduce([h])) for d in range(h.degree(z), most + 1))
    return next(((d, Factored(c)) for d, c in remainders if c.is_constant()), None)


def _root(c: Expression, n: int) -> Expression:
    """Return an ``n``-th root, with each prime of a rational number under a root of its own."""
    if c.is_numeric() and c.pyobject() in QQ and QQ(c.pyobject()).height() < 10**30:
        return SR.one().mul(*(SR(p) ** QQ((e, n)) for p, e in QQ(c.pyobject()).factor()))
    return c ** QQ((1, n))


def _is_root(h: Polynomial, z: Polynomial, modulus: Expression, theta: Expression) -> bool:
    """Return whether `h` vanishes at a root of its binomial. At the others it is far from 0, at this precision."""
    value = evaluate(modulus * (cos(theta) + I * sin(theta)), precision=512)
    return bool(sum(c.constant_coefficient() * value**j for j, c in enumerate(coefficient_list(h, z))).contains_zero())


def _in_gamma(notation: Notation, f: Factored, m: int, shift: int) -> InGamma:
    r"""Return the coefficients of `\gamma^{shift} f(\gamma^m)`."""
    return {m * j + shift: c for j, c in enumerate(coefficients(notation.tower(f), notation.space.z)) if c}


def _written(notation: Notation, f: InGamma, rho: Expression) -> list[tuple[int, Expression]]:
    return [(j, write(notation, c) * rho**j) for j, c in f.items()]


def _parts(terms: list[tuple[int, Expression]], theta: Expression) -> tuple[Expression, Expression]:
    real, imaginary = (sum((c * function(theta * j) for j, c in terms), SR(0)) for function in (cos, sin))
    return real, imaginary
