"""Class numbers bound the torsion where the Cartier operator sees nothing."""

from dataclasses import replace
from functools import cache
from random import Random

import pytest
from sage.all import GF, FunctionField, polygen

from sage_radint.fields.factored import Factored
from sage_radint.units.derivative import derivative
from sage_radint.units.examples import differential
from sage_radint.units.geometry.class_numbers import class_number
from sage_radint.units.geometry.model import Model
from sage_radint.units.hidden import hidden_units
from sage_radint.units.lattice import lattices
from sage_radint.units.outcome import LogSum
from sage_radint.units.pade.approximants import approximant
from sage_radint.units.residues import poles
from sage_radint.units.torsion import good_primes
from sage_radint.units.torsion_bound import ClassNumberObstruction, _is_principal, class_number_test


@pytest.mark.parametrize(
    ("p", "m", "constant", "primes"),
    [
        (7, 2, 3, [([1, 2, 0, 0, 0, 0, 1], 1)]),
        (7, 3, 2, [([0, 1], 2), ([1, 0, 1], 2)]),
        (5, 4, 2, [([0, 1], 2), ([2, 0, 1], 1)]),
        (7, 6, 2, [([0, 1], 3), ([1, 1], 2), ([2, 1], 1)]),
    ],
)
def test_class_numbers_are_those_of_sages_function_fields(p, m, constant, primes):
    ring, line = GF(p)["x"], FunctionField(GF(p), "x")
    model = Model(m, ring(constant), tuple((ring(f), j) for f, j in primes))
    field = line.extension(polygen(line) ** m - line(model.q), "y")
    assert class_number(model) == class_number(model, by_points=True) == field.L_polynomial()(1)


@cache
def proof(m):
    return hidden_units(*differential("1/((x - 2)*(x^4 + x + 1))", f"(x^4 + x + 1)^{m - 1}", m)).obstruction


@pytest.mark.parametrize("m", [5, 7])
def test_a_point_on_a_curve_of_high_genus_is_not_torsion(m):
    assert isinstance(proof(m), ClassNumberObstruction) and proof(m).check()


@pytest.mark.parametrize(
    "spoilt", [{"orders": (1, 1)}, {"primes": (11, 41)}, {"primes": (11, 13)}, {"row": (0,)}, {"roots": (0, 1)}]
)
def test_a_spoilt_proof_fails(spoilt):
    assert not replace(proof(5), **spoilt).check()


@pytest.mark.parametrize("seed", range(8))
def test_the_divisor_of_a_logand_is_never_refuted(seed):
    source = Random(seed)
    m, degree = source.choice([(3, 2), (3, 3), (4, 2), (5, 2), (5, 3)])
    q = f"{source.randint(1, 3)}*x^{degree} + {source.randint(1, 5)}*x + {source.randint(6, 9)}"
    curve, _ = differential(1, q, m)
    x, z = curve.space.ring.gens()
    u = (source.randint(0, 1) * x + source.randint(1, 3), x**0, *[0 * x] * (m - 2))
    r = derivative(curve, LogSum(z - 1, Factored(x**0), u))
    assert class_number_test(r, lattices(curve, poles(curve, r))) is None


@pytest.mark.parametrize(("r", "q", "m"), [("1/((x - 2)*(x^3 + 1))", "x^3 + 1", 2), ("1/(x^3 + 1)", "(x^3 + 1)^2", 3)])
def test_both_routes_agree_on_which_multiples_are_principal(r, q, m):
    curve, r = differential(r, q, m)
    (lattice,) = lattices(curve, poles(curve, r))
    divisor = lattice.divisor(lattice.basis[0])
    image = divisor.modulo(*next(good_primes(lattice, r, divisor, range(20, 50))))
    multiples = range(curve.places_at_infinity, 10, curve.places_at_infinity)
    found = [bool(approximant(image.model, [(locus, k * n) for locus, n in image.terms])) for k in multiples]
    assert any(found) and found == [_is_principal(image, k) for k in multiples]
