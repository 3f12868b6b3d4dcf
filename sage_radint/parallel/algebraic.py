r"""
The complete method for `n = 1`: the integral of `r y\,dx` on a curve `y^m = q`.

Let `d` be the denominator of `r`, and `P` the product of its primes outside `Q`. The system
`r y = D(b y/\gcd(d, d')) + B y/(P Q)` has just one solution with `\deg B \leq \deg PQ - 2`, since each step of
Hermite's reduction and of the reduction at infinity stays inside it. So if any remainder has only simple poles, this
one has, and it goes to HiddenUnits.
"""

from dataclasses import dataclass
from typing import Any

from sage_radint.control.clock import step
from sage_radint.fields.curve import Curve
from sage_radint.fields.factored import Factored
from sage_radint.fields.modular import divide
from sage_radint.parallel.bounds import reduction_bounds
from sage_radint.parallel.inconsistency import Inconsistency
from sage_radint.parallel.system import Block, RankOneModule, powers_of, solve_blocks
from sage_radint.units.hidden import hidden_units
from sage_radint.units.outcome import LogSum

#: The greatest size of a polar part whose logarithms are taken out of an integral that is not elementary anyway.
TIDYING = 600


@dataclass(frozen=True, eq=False)
class CurveIntegral:
    r"""
    The identity `r y = D(v y + \text{sums}) + \text{remainder} \cdot y`.

    A remainder that is not zero comes with a ``proof`` that it is not elementary, or with the ``failure`` to find one.

    EXAMPLES::

        sage: from sage_radint.fields.tower import Tower
        sage: from sage_radint.parallel.algebraic import Curve, Factored, integrate_on_curve
        sage: S = Tower.rational(QQ).space; x, = S.generators
        sage: integral = integrate_on_curve(Curve.of(S, x^3 + 1, 2), Factored(x^0))
        sage: integral.v, integral.sums, integral.remainder
        (2/5*x, (), 3/5/(x^3 + 1))
    """

    v: Factored
    sums: tuple[LogSum, ...]
    remainder: Factored
    proof: Any = None
    failure: str = ""


def integrate_on_curve(curve: Curve, r: Factored, units: str = "auto") -> CurveIntegral:
    r"""
    Return the integral of the nonzero `r y\,dx`, with logands from the tier of HiddenUnits named ``units``.

    EXAMPLES::

        sage: from sage_radint.fields.tower import Tower
        sage: from sage_radint.parallel.algebraic import Curve, Factored, integrate_on_curve
        sage: S = Tower.rational(QQ).space; x, = S.generators
        sage: integral = integrate_on_curve(Curve.of(S, x^2 + 1, 2), Factored(x^0))
        sage: integral.v, len(integral.sums), integral.remainder
        (1/2*x, 1, 0)
    """
    v, remainder = reduce_poles(curve, r)
    if not remainder:
        return CurveIntegral(v, (), remainder)
    if curve.excess_at_infinity(remainder) > 0:
        sums, remainder = _without_residues(curve, remainder, units)
        return CurveIntegral(v, sums, remainder, Inconsistency.of(curve, remainder))
    part = hidden_units(curve, remainder, units)
    proof = Inconsistency.of(curve, part.remainder) if part.remainder and part.residue_free else part.obstruction
    return CurveIntegral(v, part.sums, part.remainder, proof, part.failure)


def reduce_poles(curve: Curve, r: Factored) -> tuple[Factored, Factored]:
    r"""
    Return `v` and the remainder `s = B/(P Q)` with `r y = D(v y) + s y`.

    EXAMPLES::

        sage: from sage_radint.fields.tower import Tower
        sage: from sage_radint.parallel.algebraic import Curve, Factored, reduce_poles
        sage: S = Tower.rational(QQ).space; x, = S.generators
        sage: reduce_poles(Curve.of(S, x + 1, 2), Factored(x)^-2)
        ((-1)/x, 1/2/(x^2 + x))
    """
    space, x, one = curve.space, curve.x, curve.space.ring.one()
    r = r.cancelled()
    scale = Factored(one, {p: e for p, e in r.powers.items() if space.is_constant(p)})
    nonconstant = Factored(r.cofactor, {p: e for p, e in r.powers.items() if p not in scale.powers})
    simple, (hermite, v_degree, s_degree) = curve.simple_poles(r), reduction_bounds(curve, r)
    if not hermite.powers and v_degree < (0 if curve.m > 1 else 1):
        return Factored(space.ring.zero()), r
    step("solving for the algebraic part")
    index = space.generators.index(x)
    times_y = RankOneModule(space, x, Factored(curve.basis_rate(1), dict.fromkeys(curve.multiplicities, -1)))
    blocks = [
        Block(times_y(hermite), powers_of(space, index, v_degree), differentiated=True),
        Block(times_y(simple), powers_of(space, index, s_degree)),
    ]
    solution = solve_blocks(times_y(nonconstant), blocks)
    assert solution is not None, "the reduction of poles always has a solution"
    return (solution[0] * hermite * scale).cancelled(), (solution[1] * simple * scale).cancelled()


def _without_residues(curve: Curve, s: Factored, units: str) -> tuple[tuple[LogSum, ...], Factored]:
    """Take out of a remainder with a multiple pole at infinity the logarithms that clear its affine poles."""
    x, one = curve.x, curve.space.ring.one()
    affine = {p: 1 for p, e in s.powers.items() if e < 0 and p.degree(x) > 0 and p not in curve.multiplicities}
    if not affine:
        return (), s
    simple = curve.simple_poles(s)
    polar = divide((s / simple).cancelled(), Factored(one, affine).numerator(), x)[1] * simple
    if _size(curve, polar) > TIDYING:
        return (), s
    part = hidden_units(curve, polar.cancelled(), units, brief=True)
    if part.remainder and not part.residue_free:
        return (), s
    return part.sums, Factored.sum([s, -polar, part.remainder]).cancelled()


def _size(curve: Curve, r: Factored) -> int:
    """Return a measure of the work on the residues: the places over each pole, squared, times its coefficients."""
    x, has_parameters = curve.x, bool(curve.space.parameters)
    weight = r.numerator().number_of_terms() + curve.q.number_of_terms() if has_parameters else 1
    places = [curve.m * p.degree(x) for p, e in r.powers.items() if e < 0 and p not in curve.multiplicities]
    return int(weight * sum(count**2 for count in places))
