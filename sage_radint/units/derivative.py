r"""
The exact derivative of a sum of conjugate logarithms.

With `Y = \gamma y` and `Du/u = \sum s_i Y^i`, the sum over `\gamma` keeps only `s_1`, so the derivative is
`m \operatorname{Tr}(\kappa s_1) y`, the trace being from `K(z)` to `K`. The inverse of `u` comes from
Faddeev and LeVerrier's recurrence, which divides by integers only.
"""

from collections.abc import Iterable

from sage.all import QQ

from sage_radint.fields.curve import Curve
from sage_radint.fields.extension import Extension
from sage_radint.fields.factored import Factored
from sage_radint.fields.linear import without_common_factor
from sage_radint.fields.polynomials import Polynomial, coefficient
from sage_radint.units.outcome import LogSum


def derivative(curve: Curve, log_sum: LogSum, primes: Iterable[Polynomial] = ()) -> Factored:
    r"""
    Return the function `s` for which the derivative of the sum of logarithms is `s y`.

    It saves a factorisation to name the ``primes`` that are expected in the denominator.

    EXAMPLES::

        sage: from sage_radint.units.derivative import Factored, LogSum, derivative
        sage: from sage_radint.units.examples import differential
        sage: curve, _ = differential(1, "x^2 + 1", 2); R = curve.space.ring; x, z = R.gens()
        sage: derivative(curve, LogSum(z - 1, Factored(R(1/2)), (x, R(1))))
        1/(x^2 + 1)
    """
    return derivatives(curve, log_sum.h, log_sum.u, [log_sum.kappa], primes)[0]


def derivatives(
    curve: Curve, h: Polynomial, u: tuple[Polynomial, ...], kappas: list[Factored], primes: Iterable[Polynomial] = ()
) -> list[Factored]:
    r"""
    Return the :func:`derivative` of the logarithms of one logand, with each of the coefficients ``kappas``.

    EXAMPLES::

        sage: from sage_radint.units.derivative import Factored, derivatives
        sage: from sage_radint.units.examples import differential
        sage: curve, _ = differential(1, "x^2 + 1", 2); R = curve.space.ring; x, z = R.gens()
        sage: derivatives(curve, z - 1, (x, R(1)), [Factored(R(1)), Factored(R(2))])
        [2/(x^2 + 1), 4/(x^2 + 1)]
    """
    field = Extension(curve.space, curve.x, h)
    if curve.m == 1:
        # The coefficient is kappa/z, and -h(0)/z is a polynomial modulo h.
        constant = coefficient(h, field.z, 0)
        top, bottom = field.times(u[0].derivative(curve.x), (constant - field.h).quo_rem(field.z)[0]), u[0]
        known = Factored(constant) ** -1
    else:
        top, bottom = _rate(curve, field, u)
        known = Factored(curve.space.ring(curve.m), dict.fromkeys(curve.multiplicities, -1))
    if field.degree > 1:  # Free the denominator of z.
        if curve.space.parameters:
            bottom, top = field.monic(*without_common_factor([bottom, top]))
        adjugate, bottom = field.adjugate(bottom)
        top = field.times(top, adjugate)
    below = Factored(bottom).extracted([*primes, *curve.multiplicities]).factored()
    found = []
    for kappa in kappas:
        above = field.trace(top, field.reduced(kappa.numerator()))
        found.append((known / below * Factored(above, {p: e for p, e in kappa.powers.items() if e < 0})).cancelled())
    return found


def _rate(curve: Curve, field: Extension, u: tuple[Polynomial, ...]) -> tuple[Polynomial, Polynomial]:
    """Return `Q s_1` as a fraction."""
    m = curve.m
    table = {(i, k): curve.basis_product(i, k) * field.z ** ((i + k) // m) for i in range(m) if u[i] for k in range(m)}

    def coordinate(left: list[Polynomial], right: list[Polynomial], n: int) -> Polynomial:
        terms = (field.times(f * table[i, (n - i) % m], right[(n - i) % m]) for i, f in enumerate(left) if f)
        return sum(terms, curve.space.ring.zero())

    norm = list(u)
    for k in range(1, m):
        adjugate = [norm[0] * QQ((k - m, k)), *norm[1:]]
        norm = [coordinate(list(u), adjugate, n) for n in range(m if k < m - 1 else 1)]
    slopes = [curve.Q * f.derivative(curve.x) + curve.basis_rate(i) * f if f else f for i, f in enumerate(u)]
    return coordinate(slopes, adjugate, 1), norm[0]
