"""The reduction of hyperexponential terms, and the proof that one has no elementary integral."""

import random
from dataclasses import replace

import pytest
from sage.all import QQ

from sage_radint.fields.factored import Factored
from sage_radint.fields.polynomials import Space
from sage_radint.parallel.hyperexponential import Hyperexponential
from sage_radint.parallel.no_rational_solution import NoRationalSolution

SPACE = Space.over(QQ, ["x", "t"], ["m"])
x, t, _, m = SPACE.ring.gens()
PRIMES = [x, x + 1, 2 * x - m, x**2 + 1]


def fraction(top, bottom=1):
    return (Factored(SPACE.ring(top)) / Factored(SPACE.ring(bottom))).cancelled()


def derivative(y, v):
    return (v.derivative(x) + v * y.rate).cancelled()


def function(rate):
    return Hyperexponential(SPACE, x, rate)


def random_fraction(source):
    top = sum(source.randint(-3, 3) * x**k for k in range(source.randint(0, 3))) + x ** source.randint(3, 4)
    return fraction(top) * Factored(
        x**0, {p: -source.randint(1, 3) for p in source.sample(PRIMES, source.randint(0, 2))}
    )


def random_function(source):
    """A transcendental product of powers, whole ones among them, and perhaps of an exponential."""
    first, *others = source.sample(PRIMES, source.randint(1, 3))
    exponents = {p: source.choice([m, -m, 2 - m, QQ((1, 2)), 2, -1, 3]) for p in others} | {first: m}
    argument = source.choice(
        [fraction(0), fraction(0), fraction(x), fraction(x**2), fraction(1, x), fraction(x, x**2 + 1)]
    )
    rates = [fraction(s * p.derivative(x), p) for p, s in exponents.items()]
    return function(Factored.sum([argument.derivative(x), *rates]).cancelled())


@pytest.mark.parametrize("seed", range(25))
def test_a_derivative_is_integrated_again_and_never_refuted(seed):
    source = random.Random(seed)
    y, v = random_function(source), random_fraction(source)
    r = derivative(y, v)
    reduction = y.reduce(r)
    assert reduction.v == v and not reduction.remainder
    assert not NoRationalSolution.of(y, r).check()


@pytest.mark.parametrize("seed", range(25))
def test_the_reduction_is_an_identity_and_a_remainder_is_refuted(seed):
    source = random.Random(seed)
    y, r = random_function(source), random_fraction(source)
    reduction = y.reduce(r)
    assert derivative(y, reduction.v) + reduction.remainder == r
    assert bool(reduction.remainder) == NoRationalSolution.of(y, r).check()


def test_the_degree_of_an_integral_can_come_from_the_exponent_at_infinity():
    y = function(fraction(m, x) + fraction(-m - 3, x + 1))
    assert derivative(y, y.reduce(fraction(1)).v) == fraction(1)
    assert y.reduce(fraction(1)).v.degree(x) == 3


def test_a_whole_residue_can_be_the_order_of_a_pole():
    y = function(fraction(x + 2, x))
    assert y.reduce(fraction(1)).v == fraction(x**2 - 2 * x + 2, x**2)


def test_a_kernel_is_used_only_if_the_earlier_ones_cannot_do():
    reduction = function(fraction(2 * x)).reduce(fraction(x**4), [fraction(1), fraction(x**2)])
    assert reduction.coefficients == (fraction(3, 4), fraction(0)) and not reduction.remainder


def test_the_exponential_of_an_arctangent_is_not_a_product_of_powers():
    y = function(fraction(1, x**2 + 1))
    assert not y.is_product_of_powers and NoRationalSolution.of(y, fraction(1)).check()


@pytest.mark.parametrize(
    "spoilt",
    [
        {"y": function(fraction(0))},
        {"y": function(fraction(1, 2 * x))},
        {"y": function(fraction(t))},
        {"y": function(fraction(x + 4, x))},
        {"r": fraction(0)},
        {"r": fraction(x - 2, x**3)},
        {"r": fraction(x - 3, x**4)},
        {"r": fraction(x**5)},
        {"denominator": fraction(x)},
        {"denominator": fraction(0)},
        {"denominator": fraction(x**3, x + 1)},
        {"degree": 1},
    ],
)
def test_a_spoilt_proof_fails_its_check(spoilt):
    proof = NoRationalSolution.of(function(fraction(1)), fraction(x**3 + 1, x**3))
    assert proof.check() and not replace(proof, **spoilt).check()


def test_a_proof_that_misses_the_exponent_at_infinity_fails_its_check():
    y = function(fraction(m, x) + fraction(-m - 3, x + 1))
    assert not replace(NoRationalSolution.of(y, fraction(1)), degree=1).check()
