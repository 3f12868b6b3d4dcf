"""The proofs that a differential is not elementary can be checked, and fail when any part is spoiled."""

import pickle
from dataclasses import fields, replace
from functools import cache

import pytest
from sage.all import QuadraticField, infinity

from sage_radint.fields.factored import Factored
from sage_radint.fields.specialisation import Specialisation
from sage_radint.units.exact import divisor_orders, exact_logarithms, torsion_test
from sage_radint.units.examples import differential
from sage_radint.units.hidden import hidden_units
from sage_radint.units.lattice import lattices, residue_divisors
from sage_radint.units.primes import is_good
from sage_radint.units.residues import poles

Q = "x^3 + 2*x + 1"
GAUSSIAN = QuadraticField(-1, "i")

NOT_TORSION = {
    "a point": (f"1/(x*({Q}))", Q, 2),
    "infinity": ("x/(x^4 + 10*x^2 - 96*x - 72)", "x^4 + 10*x^2 - 96*x - 72", 2),
    "conjugate residues": (f"1/((x^2 + x + 3)*({Q}))", Q, 2),
    "cube root": ("1/((x - 1)*(x^2 + 4))", "x^2 + 4", 3),
    "number field": (f"1/((x - i)*({Q}))", Q, 2, [], GAUSSIAN),
}


@cache
def cartier_proof():
    return hidden_units(*differential("1/((x - i)*(x^3 + a*x + 1))", "x^3 + a*x + 1", 2, ["a"], GAUSSIAN)).obstruction


@cache
def torsion_proof():
    return torsion_test(*differential(f"(x + 2)/(x*(x - 1)*({Q}))", Q, 2))


@pytest.mark.parametrize("name", NOT_TORSION)
def test_both_tests_prove_that_there_is_no_logand(name):
    curve, r = differential(*NOT_TORSION[name])
    for proof in hidden_units(curve, r).obstruction, torsion_test(curve, r):
        assert proof.r == r
        assert pickle.loads(pickle.dumps(proof)).check()
        assert str(proof).endswith("So the integral is not elementary.")
        assert "good prime" in proof.reason


def test_the_exact_tier_ends_with_a_proof_on_its_own():
    curve, r = differential(*NOT_TORSION["a point"])
    assert exact_logarithms(curve, r, lattices(curve, poles(curve, r))).check()


def test_a_proof_with_parameters_says_that_it_is_generic():
    assert cartier_proof().check()
    assert "generic" in str(cartier_proof())


def spoiled_curve(proof):
    return [replace(proof.curve, constant=proof.curve.constant * c) for c in (0, 2)] + [None]


CARTIER_SPOILERS = {
    "curve": spoiled_curve,
    "r": lambda proof: [proof.r * 2, proof.r / Factored(proof.curve.x), proof.r * proof.curve.x**2, None],
    "prime": lambda proof: [2, 15, proof.prime + 4, 0, None],
    "root": lambda proof: [proof.root + 1, proof.prime - proof.root, None],
    "values": lambda proof: [(), (proof.values[0] + 1,), None],
    "power": lambda proof: [0, proof.power + 1, None],
    "image": lambda proof: [2 * proof.image, 0 * proof.image, None],
}
TORSION_SPOILERS = {
    "curve": spoiled_curve,
    "r": lambda proof: [proof.r * (proof.curve.x + 1), proof.r / Factored(proof.curve.x), None],
    "h": lambda proof: [proof.h - 1, proof.h * proof.h, None],
    "row": lambda proof: [(0, 0), (1, 0), proof.row[:1], None],
    "primes": lambda proof: [(2, proof.primes[1]), proof.primes[::-1], proof.primes[:1], (9, 15), None],
    "roots": lambda proof: [(1, 0), (), None],
    "orders": lambda proof: [proof.orders[:1] * 2, (proof.orders[0], 2 * proof.orders[1]), (0, 1), None],
}


@pytest.mark.parametrize(("make", "spoilers"), [(cartier_proof, CARTIER_SPOILERS), (torsion_proof, TORSION_SPOILERS)])
def test_a_spoiled_proof_fails(make, spoilers):
    proof = make()
    assert proof.check()
    for field in fields(proof):
        for value in spoilers[field.name](proof):
            assert replace(proof, **{field.name: value}).check() is False, (field.name, value)


@pytest.mark.parametrize(
    ("r", "q", "prime"),
    [
        ("(x + 1)/((x - 2)*(2*x^3 + 2))", "2*x^3 + 2", 3),
        ("1/(x*(x - 7)*(x + 1))", "x + 1", 7),
        ("1/(x*(7*x^2 + x + 1))", "7*x^2 + x + 1", 7),
        ("1/((7*x - 1)*(x + 1))", "x + 1", 7),
        ("7/(x*(x + 1))", "x + 1", 7),
        ("1/(7*x*(x + 1))", "x + 1", 7),
        ("(9*x - 2)/(x*(x - 3)*(x + 1))", "x + 1", 7),
    ],
    ids=["pole at a branch point", "two poles", "degree of q", "pole at infinity", "zero", "infinite", "two residues"],
)
def test_a_prime_at_which_things_meet_is_not_good(r, q, prime):
    curve, r = differential(r, q, 2)
    verdicts = [is_good(curve, r, poles(curve, r), Specialisation(curve.space, p, 0, ())) for p in (prime, 101)]
    assert verdicts == [False, True]


def test_only_a_combination_of_places_is_torsion_when_residues_are_related():
    together = differential(f"(x^2 + 3*x - 2)/(x*(x - 1)*({Q}))", Q, 2)
    assert len(residue_divisors(*together)) == 1
    assert divisor_orders(*together) == [1]
    assert divisor_orders(*differential(*NOT_TORSION["a point"])) == [infinity]
