r"""
The logarithms of a rational function, the case `m = 1`.

As in Lazard, Rioboo and Trager's method, conjugate roots with equal residues share one logand, so no constant is
used that the residues do not need.
"""

from sage_radint.fields.curve import Curve
from sage_radint.fields.factored import Factored
from sage_radint.fields.polynomials import Polynomial, coefficient_list, polynomial_at
from sage_radint.fields.residue_field import Ratio, ResidueField, combined
from sage_radint.units.outcome import LogSum, primitive_logand
from sage_radint.units.pade.contact import logand
from sage_radint.units.residues import Pole
from sage_radint.units.scaling import least_polynomial


def rational_logarithms(curve: Curve, pole: Pole) -> LogSum:
    r"""
    Return the logarithms that have the residues of this pole.

    EXAMPLES::

        sage: from sage_radint.units.examples import differential
        sage: from sage_radint.units.rational import rational_logarithms
        sage: from sage_radint.units.residues import poles
        sage: curve, r = differential("x/(x^4 + 1)", 1, 1)
        sage: [rational_logarithms(curve, pole) for pole in poles(curve, r)]
        [LogSum(h=z^2 + 1, kappa=1/4, u=(x^2 - z,))]
    """
    space, x, field = curve.space, curve.x, pole.field
    one = space.ring.one()
    if (residue := field.coordinates(pole.rho, [one])) is not None:
        return LogSum(space.z - 1, residue[0], (field.prime,))
    if field.minimal_polynomial(pole.rho, proper=True):
        return _of_equal_residues(curve, pole)
    prime, top, bottom = (polynomial_at(f, x, space.z) for f in (field.prime, *pole.rho))
    return _rewritten(curve, ResidueField(space, prime, space.z), (space.z, one), (top, bottom), (x - space.z, one))


def _of_equal_residues(curve: Curve, pole: Pole) -> LogSum:
    space = curve.space
    u = logand(curve, pole.h, {pole: 1}, {}, [(0, j) for j in range(pole.degree + 1)])
    assert u is not None
    field = ResidueField(space, pole.h, space.z)
    *lower, lead = coefficient_list(u[0], curve.x)
    residue = pole.kappa.numerator(), pole.kappa.denominator() * space.z
    generators = [(-c, lead) for c in lower if c.degree(space.z) > 0]
    generator = next((g for g in generators if not field.minimal_polynomial(g, proper=True)), (space.z, lead**0))
    return _rewritten(curve, field, generator, residue, (u[0], lead))


def _rewritten(
    curve: Curve, field: ResidueField, generator: Ratio, residue: Ratio, u: tuple[Polynomial, ...]
) -> LogSum:
    """Return the sum of ``residue * log(u)`` in terms of the multiple of the generator that is least."""
    space, minimal = curve.space, field.minimal_polynomial(generator)
    assert minimal is not None
    h, scale = least_polynomial(space, minimal, 1)
    multiple = field.ratio(generator[0] * scale.numerator(), generator[1] * scale.denominator())
    powers = field.powers(multiple, field.degree)

    def convert(top: Polynomial, bottom: Polynomial) -> Factored:
        coordinates = field.coordinates(field.ratio(top, bottom), powers)
        assert coordinates is not None
        return combined(coordinates, [space.z**k for k in range(field.degree)])

    argument = Factored.sum([convert(c, u[1]) * curve.x**j for j, c in enumerate(coefficient_list(u[0], curve.x)) if c])
    kappa = convert(residue[0] * multiple[0], residue[1] * multiple[1])
    return LogSum(h, kappa.cancelled(), primitive_logand(space, [argument]))
