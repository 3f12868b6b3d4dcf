r"""
Short forms of a sum of logarithms.

The constant `z` that the residues give is often far larger than need be. Any `\mu \gamma` with `\mu` in `K(z)` serves
as well as `\gamma`, as long as its `m`-th power generates `K(z)`. The logand itself shows which to take.
"""

from math import gcd

from sage_radint.fields.factored import Factored
from sage_radint.fields.linear import without_common_factor
from sage_radint.fields.polynomials import (
    Polynomial,
    Space,
    coefficient_list,
    leading_coefficient,
    length,
    primitive,
    scaled,
    times,
)
from sage_radint.fields.residue_field import Ratio, ResidueField, combined
from sage_radint.units.outcome import LogSum
from sage_radint.units.scaling import least_polynomial


def primitive_logand(space: Space, coordinates: list[Factored]) -> tuple[Polynomial, ...]:
    r"""
    Return the coordinates of a logand without their denominators and common factors.

    EXAMPLES::

        sage: from sage_radint.units.tidy import Factored, Space, primitive_logand
        sage: S = Space.over(QQ, ["x"], ["a"]); x, z, a = S.ring.gens()
        sage: primitive_logand(S, [Factored(-2*x)/Factored(a), Factored(4*a)])
        (x, -2*a^2)
    """
    polynomials = Factored.common_factor(coordinates)[1]
    first = next(f for f in polynomials if f)
    polynomials = [scaled(f, ~first.lc()) for f in polynomials]
    # Without a radical, the common factor is the logand itself.
    return tuple(without_common_factor(polynomials)) if len(polynomials) > 1 else (primitive(first)[1],)


def written_length(log_sum: LogSum) -> int:
    r"""
    Return a measure of the length of a sum of logarithms when written out.

    EXAMPLES::

        sage: from sage_radint.units.tidy import Factored, LogSum, written_length
        sage: R.<x, z> = QQ[]
        sage: written_length(LogSum(z - 1, Factored(R(1)), (x, R(1))))
        15
    """
    return 2 * sum(length(f) for f in (log_sum.h, *log_sum.u) if f) + length(log_sum.kappa.cofactor)


def rewritten(
    field: ResidueField, x: Polynomial, generator: Ratio, coefficient: Ratio, u: list[Ratio], minimal: list[Factored]
) -> LogSum:
    r"""
    Return the sum of ``coefficient``/`\gamma` times the logarithm of `\sum u_i \gamma^i w_i`, over `\gamma^m = g`.

    All of these are ratios in ``field``, a quotient of `K[z]`. The ``generator`` `g` has the coefficients ``minimal``
    in its minimal polynomial.

    EXAMPLES::

        sage: from sage_radint.units.tidy import ResidueField, Space, rewritten
        sage: S = Space.over(QQ, ["x"], []); x, z = S.ring.gens(); one = S.ring(1)
        sage: F = ResidueField(S, z^2 - 2*z + 5, z); g = (z - 1, one)
        sage: rewritten(F, x, g, g, [(x - z, one)], F.minimal_polynomial(g))
        LogSum(h=z^2 + 1, kappa=z, u=(x - 2*z - 1,))
    """
    space, m = field.space, len(u)
    h, scale = least_polynomial(space, minimal, m)
    power = scale**m
    multiple = field.ratio(generator[0] * power.numerator(), generator[1] * power.denominator())
    powers = field.powers(multiple, field.degree)
    monomials = [space.z**k for k in range(field.degree)]

    def convert(top: Polynomial, bottom: Polynomial) -> Factored:
        if not top or (top.degree(space.z) == 0 and bottom.degree(space.z) == 0):
            return Factored(top) / Factored(bottom)
        coordinates = field.coordinates(field.ratio(top, bottom), powers)
        assert coordinates is not None
        return combined(coordinates, monomials)

    logand = []
    for i, (top, bottom) in enumerate(u):
        parts = [convert(c, bottom) * x**j for j, c in enumerate(coefficient_list(top, x)) if c]
        logand.append(Factored.sum(parts) * scale**-i if parts else Factored(top))
    return LogSum(h, (convert(*coefficient) * scale).cancelled(), primitive_logand(space, logand))


def tidied(space: Space, x: Polynomial, log_sum: LogSum) -> LogSum:
    r"""
    Return the same sum of logarithms, for `m > 1`, with the constant `z` that makes it shortest among a few.

    EXAMPLES::

        sage: from sage_radint.units.tidy import Factored, LogSum, Space, tidied
        sage: S = Space.over(QQ, ["x"], []); x, z = S.ring.gens()
        sage: tidied(S, x, LogSum(z^2 - 8*z - 2, Factored(z - 1), (3*x, 7 - z)))
        LogSum(h=z^2 - 2, kappa=-3, u=(x, 1))
    """
    u, m = log_sum.u, len(log_sum.u)
    indices = [i for i in range(1, m) if u[i] and gcd(i, m) == 1]
    if not u[0] or not indices or (log_sum.h.degree(space.z) == 1 and space.base.degree() == 1):
        return log_sum
    field = ResidueField(space, log_sum.h, space.z)
    lead = leading_coefficient(u[0], x)
    best = log_sum
    for mu in _multipliers(field, x, u, indices[0]):
        generator = field.ratio_power(mu, m)
        generator = field.ratio(generator[0] * space.z, generator[1])
        minimal = field.minimal_polynomial(generator)
        if minimal is None or len(minimal) <= field.degree:
            continue
        if space.parameters and length(least_polynomial(space, minimal, m)[0]) > 2 * length(best.h):
            continue
        coefficient = log_sum.kappa.numerator() * mu[0], log_sum.kappa.denominator() * mu[1]
        logand = [(f, lead) if i == 0 or not f else _divided(field, (f, lead), mu, i) for i, f in enumerate(u)]
        best = min(best, rewritten(field, x, generator, coefficient, logand, minimal), key=written_length)
    return best


def _divided(field: ResidueField, element: Ratio, mu: Ratio, n: int) -> Ratio:
    top, bottom = field.ratio_power(mu, n)
    return times(element[0], bottom), times(element[1], top)


def _multipliers(field: ResidueField, x: Polynomial, u: tuple[Polynomial, ...], i: int) -> list[Ratio]:
    """Return the `\\mu` that absorb the ratio of the first, or of the last, coefficients of `u_i` and `u_0`."""
    m, z = len(u), field.variable
    # If c is that ratio and i n = 1 + k m, the constant (c gamma^i)^n is c^n z^k gamma.
    n = min(pow(i, -1, m), pow(i, -1, m) - m, key=abs)
    k = abs((i * n - 1) // m)
    lower, upper = ([c for c in coefficient_list(f, x) if c] for f in (u[0], u[i]))
    found: dict[Ratio, None] = {}
    for ratio in dict.fromkeys(field.ratio(upper[end], lower[end]) for end in (-1, 0)):
        top, bottom = field.ratio_power(ratio, abs(n))
        mu = field.ratio(top * z**k, bottom) if n > 0 else field.ratio(bottom, top * z**k)
        if field.degree == 1 or any(f.degree(z) > 0 for f in mu):
            found[mu] = None
    return list(found)
