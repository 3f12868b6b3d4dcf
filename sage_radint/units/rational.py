r"""
The logarithms of a rational function, the case `m = 1`.

As in Lazard, Rioboo and Trager's method, conjugate roots with equal residues share one logand, so no constant is
used that the residues do not need.
"""

from dataclasses import replace

from sage.all import QQ, prod

from sage_radint.fields.curve import Curve
from sage_radint.fields.polynomials import Polynomial, coefficient_list, polynomial_at
from sage_radint.fields.residue_field import Ratio, ResidueField
from sage_radint.units.outcome import LogSum
from sage_radint.units.pade.contact import logarithms_of_shape
from sage_radint.units.pade.search import LogandAnsatz
from sage_radint.units.residues import Pole
from sage_radint.units.tidy import rewritten, written_length


def rational_logarithms(curve: Curve, poles: list[Pole]) -> list[tuple[LogSum, list[Pole]]]:
    r"""
    Return logarithms that have the residues of these poles, each sum with the poles that it serves.

    EXAMPLES::

        sage: from sage_radint.units.examples import differential
        sage: from sage_radint.units.rational import rational_logarithms
        sage: from sage_radint.units.residues import poles
        sage: curve, r = differential("x/(x^4 + 1)", 1, 1)
        sage: [log_sum for log_sum, _ in rational_logarithms(curve, poles(curve, r))]
        [LogSum(h=z^2 + 1, kappa=1/4, u=(x^2 - z,))]
    """
    groups: dict[object, list[Pole]] = {}
    for pole in poles:
        alone = pole.field.degree > 1 and not any(other is not pole and _may_share(pole, other) for other in poles)
        key = pole if alone else (pole.h, pole.scale.cofactor, frozenset(pole.scale.powers.items()))
        groups.setdefault(key, []).append(pole)
    sums = []
    for group in groups.values():
        separate = [_of_prime(curve, pole) for pole in group]
        joint = _of_equal_residues(curve, group) if len(group) > 1 else None
        if joint and written_length(joint) < sum(map(written_length, separate)):
            sums.append((joint, group))
        else:
            sums += [(log_sum, [pole]) for log_sum, pole in zip(separate, group, strict=True)]
    return sums


def _may_share(pole: Pole, other: Pole) -> bool:
    """Whether it is cheap to see if two primes have the same residues."""
    return max(pole.field.degree, other.field.degree) <= (4 if pole.curve.space.parameters else 12)


def _of_prime(curve: Curve, pole: Pole) -> LogSum:
    space, x, field = curve.space, curve.x, pole.field
    one = space.ring.one()
    if (residue := field.coordinates(pole.rho, [one])) is not None:
        return LogSum(space.z - 1, residue[0], (field.prime,))
    if field.minimal_polynomial(pole.rho, proper=True):
        return _of_equal_residues(curve, [pole])
    prime, top, bottom = (polynomial_at(f, x, space.z) for f in (field.prime, *pole.rho))
    return _rewritten(curve, ResidueField(space, prime, space.z), (space.z, one), (top, bottom), (x - space.z, one))


def _of_equal_residues(curve: Curve, poles: list[Pole]) -> LogSum:
    space = curve.space
    if poles[0].degree == poles[0].field.degree:
        return replace(_of_prime(curve, poles[0]), u=(prod(pole.field.prime for pole in poles),))
    degree = sum(pole.degree for pole in poles)
    found = logarithms_of_shape(
        curve, LogandAnsatz(dict.fromkeys(poles, 1), {}, tuple((0, j) for j in range(degree + 1)))
    )
    assert found is not None
    field = ResidueField(space, found.h, space.z)
    *lower, lead = coefficient_list(found.u[0], curve.x)
    residue = found.kappa.numerator(), found.kappa.denominator() * space.z
    generators = [(-c, lead) for c in lower if c.degree(space.z) > 0]
    generator = next((g for g in generators if not field.minimal_polynomial(g, proper=True)), (space.z, lead**0))
    return _rewritten(curve, field, generator, residue, (found.u[0], lead))


def _rewritten(
    curve: Curve, field: ResidueField, generator: Ratio, residue: Ratio, u: tuple[Polynomial, ...]
) -> LogSum:
    """Return the sum of ``residue * log(u)`` in terms of the generator, or of a square root if it is quadratic."""
    minimal = field.minimal_polynomial(generator)
    assert minimal is not None
    if field.degree == 2 and minimal[1]:
        shift = minimal[1] * QQ((1, 2))
        top, bottom = generator
        generator = top * shift.denominator() + bottom * shift.numerator(), bottom * shift.denominator()
        minimal = [minimal[0] - shift * shift, shift * 0, minimal[2]]
    coefficient = residue[0] * generator[0], residue[1] * generator[1]
    return rewritten(field, curve.x, generator, coefficient, [(u[0], u[1])], minimal)
