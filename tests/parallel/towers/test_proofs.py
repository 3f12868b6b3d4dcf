"""Every field of every proof over a tower matters: spoil it, and the check fails."""

from dataclasses import fields, replace

import pytest
from sage.all import QQ, SR, arcsin, cos, exp, log, sin, sqrt, tan

from sage_radint import decide
from sage_radint.fields.tower import Space, Tower
from sage_radint.parallel.bounds import Multiples
from sage_radint.parallel.residues import VaryingResidue, varying_residue
from sage_radint.parallel.towers.exponentials import NoExponentialSolution
from sage_radint.parallel.towers.powers import VaryingCoefficient, integrate_power
from sage_radint.parallel.towers.primitives import LeadingTerms
from sage_radint.parallel.towers.summands import Splitting, splitting
from sage_radint.reduction.witnesses import IndependentSummand
from sage_radint.symbolic.reading.reader import Tree, read

x, a, n = SR.var("x a n")


def element(f):
    tree = Tree(x)
    return read(tree, tree.node(f)).element


def proof_of(f, kind):
    proof = decide(f, x).certificate.witness.proof
    assert isinstance(proof, kind)
    return proof


def assert_each_field_matters(proof, spoiled):
    assert proof.check()
    assert set(spoiled) == {field.name for field in fields(proof)}
    for name, values in spoiled.items():
        for k, value in enumerate(values):
            assert not replace(proof, **{name: value}).check(), (name, k)


def narrowed(bounds):
    """The bounds with a lower degree, with a pole less, and with a product of radicals missing."""
    g = bounds[0].factor.tower.generator(0)
    lower = tuple(Multiples(each.factor, each.degree - 1) for each in bounds)
    return [lower, tuple(Multiples(each.factor * g, each.degree) for each in bounds), bounds[1:]]


@pytest.mark.parametrize(
    "f", [exp(x) / (x - 1) ** 2, x * tan(x) ** 2 / cos(x), sqrt(x**2) / log(x) ** 2], ids=["plain", "ramified", "abs"]
)
def test_a_residue_that_varies(f):
    proof = varying_residue(element(f))
    tower = proof.f.tower
    spoiled = {
        "f": [2 * proof.f, tower.derivative(proof.f)],
        "prime": [proof.prime + 3, proof.prime**2],
        "v": [tower(0)],
        "residue": [tower(1), 2 * proof.residue],
    }
    assert_each_field_matters(proof, spoiled)


def test_a_residue_that_is_constant_along_its_prime_proves_nothing():
    f = element((exp(x) + 1) / (exp(x) + x))
    tower = f.tower
    prime = sum(tower.space.generators[:2])
    assert not VaryingResidue(f, prime, tower(0), 1 + tower(prime)).check()


def test_a_residue_that_vanishes_on_a_half_plane_proves_nothing():
    f = element((sqrt(x**2) - x) / log(x))
    tower = f.tower
    assert varying_residue(f) is None
    residue = f * tower.generator(0) * tower.generator(1)
    assert not VaryingResidue(f, tower.space.generators[1], tower(0), residue).check()


@pytest.mark.parametrize("exponent", [QQ(1) / 2, n])
def test_a_power_of_a_primitive(exponent):
    proof = integrate_power(element((arcsin(x) + 1) ** exponent * (x + arcsin(x))))
    assert isinstance(proof, VaryingCoefficient)
    tower = proof.f.tower
    one = tower(1).rational()
    spoiled = {
        "f": [2 * proof.f, tower.derivative(proof.v)],
        "generator": [0],
        "prime": [proof.prime + 1, tower.space.generators[0]],
        "weights": [dict.fromkeys((0, *proof.weights), one * 2), *([{}] if proof.weights else [])],
        "v": [tower(0), 2 * proof.v],
        "exponent": [proof.exponent + one, one],
    }
    assert_each_field_matters(proof, spoiled)


def test_a_power_with_a_constant_coefficient_proves_nothing():
    proof = integrate_power(element(sqrt(log(x))))
    assert not replace(proof, f=proof.f / proof.f.tower.generator(0)).check()


def test_leading_terms():
    f = element(arcsin(x) ** 2 * (x + 1 / x**3) / sqrt(1 - x**2))
    proof, tower = LeadingTerms.of(f, 0), f.tower
    g, theta = tower.generator(0), tower.generator(1)
    spoiled = {
        "f": [tower.derivative(theta**2 / g + theta**3), f / g**2, f / theta**3],
        "base": [1],
        "bounds": narrowed(proof.bounds),
    }
    assert_each_field_matters(proof, spoiled)


def test_two_logarithms_may_complete_each_other():
    assert LeadingTerms.of(element(log(x) / (x + 1) - log(x + 1) / x), 0).check()
    assert not LeadingTerms.of(element(log(x) / (x + 1) + log(x + 1) / x), 0).check()


@pytest.mark.parametrize("f", [cos(x**2) * exp(x) / sqrt(x), exp(sqrt(x**3 + a))], ids=["angle", "algebraic"])
def test_modes(f):
    proof = proof_of(f, NoExponentialSolution)
    tower = proof.f.tower
    g = tower.generator(0)
    spoiled = {
        "f": [tower.derivative(proof.f * g), proof.f + 1, proof.f * g**2, proof.f / g**3],
        "base": [1],
        "arguments": [{}, {j: 2 * u for j, u in proof.arguments.items()}],
        "bounds": [narrowed(proof.bounds)[k] for k in (0, 2)] + [narrowed(narrowed(proof.bounds)[1])[0]],
    }
    assert_each_field_matters(proof, spoiled)


@pytest.mark.parametrize(
    "f",
    [exp(x) / x + 1 / (exp(x) + x), sin(x) ** 2 / x, log(x) + 1 / log(x), sqrt(x) * exp(x) + exp(x) / x],
    ids=["exponential", "angle", "primitive", "radicals"],
)
def test_a_splitting(f):
    found = splitting(element(f))
    (j, first), (k, second) = found.summands.items()
    spoiled = {
        "f": [2 * found.f],
        "generator": [0, 1 if found.generator is None else None],
        "summands": [{j: first}, {j: first + second / 2, k: second / 2}, {j: first / 2, k: second + first / 2}],
    }
    assert_each_field_matters(found, spoiled)


def test_a_generator_on_which_another_depends_splits_nothing():
    tower = Tower(Space.over(QQ, ["x", "t", "u"], []))
    _, t, u = map(tower.generator, range(3))
    tower.derivatives[:] = tower(1), t, t * u
    assert not Splitting(u + t * u, 1, {0: u, 1: t * u}).check()


def test_an_independent_summand():
    proof = proof_of(exp(x**2) + 1 / log(x), IndependentSummand)
    (other,) = set(proof.splitting.summands) - {proof.key}
    spoiled = {
        "splitting": [replace(proof.splitting, f=2 * proof.f)],
        "key": [other, 7],
        "witness": [proof_of(exp(x**3) + 1 / log(x), IndependentSummand).witness],
    }
    assert_each_field_matters(proof, spoiled)
