r"""
The hypergeometric series that are incomplete gamma functions, as integrals.

If `a + 1` stands below `a`, then `z^a\,{}_pF_q(z)` has the derivative `a z^{a - 1}` times the series without those two.
That is an exponential for `{}_1F_1`, and a cosine or a sine for `{}_1F_2` with `1/2` or `3/2` below.
"""

from math import prod

from sage.all import SR, Expression, cos, cosh, exp, sin, sinh

from sage_radint.expressions.terms import HALF, coefficient, factors_with_exponents, rational


def as_integral(series: Expression) -> tuple[Expression, Expression] | None:
    r"""
    Return `a` and `g` such that `z^a` times the ``series`` in `z` has the derivative `a z^{a - 1} g`, or ``None``.

    EXAMPLES::

        sage: from sage_radint.families.hypergeometric.integrals import as_integral
        sage: as_integral(hypergeometric([1/3], [4/3], -x)), as_integral(hypergeometric([1/3], [3/2, 4/3], -x^2/4))
        ((1/3, e^(-x)), (1/3, sin(x)/x))
        sage: as_integral(hypergeometric([1/3], [1/2], x)) is None
        True
    """
    *lists, z = series.operands()
    above, below = ([SR(c) for c in each.operands()] for each in lists)
    if len(above) != 1:
        return None
    (a,) = above
    others = [c for c in below if not (c - a - 1).normalize().is_trivial_zero()]
    if len(others) != len(below) - 1:
        return None
    if not others:
        return a, exp(z)
    c = rational(others[0])
    if len(others) > 1 or c not in (HALF, 3 * HALF):
        return None
    number, rest = coefficient(4 * z)
    w = SR(abs(number)).sqrt() * prod(base ** (e / 2) for base, e in factors_with_exponents(rest))  # Any root will do.
    cosine, sine = (cos, sin) if number < 0 else (cosh, sinh)
    return a, cosine(w) if c == HALF else sine(w) / w
