"""Nested radicals on their curves. RADINT_CASES=100 runs a hundred times as many random derivatives."""

import os
from dataclasses import replace
from random import Random

import pytest
from sage.all import QQ, SR, dumps, exp, loads, sqrt

from sage_radint import decide
from sage_radint.expressions.numerics import check_antiderivative
from sage_radint.fields.tower import Tower
from sage_radint.reduction.nests import integrate_nest

x, a = SR.var("x a")
nest = sqrt(x + sqrt(x**3 + 1))


@pytest.mark.parametrize(
    "f",
    [
        nest,
        a * nest,
        nest / (x**2 + 1),
        nest(x=exp(x)),
        nest + 1 / sqrt(x**3 + 1),
        1 / sqrt(x**3 + sqrt(x**2) * sqrt(x**3 + 2)),
        sqrt(sqrt(2) * x + sqrt(x**3 + 1)),
    ],
)
def test_a_nest_is_refuted_with_a_proof_that_pickles(f):
    result = loads(dumps(decide(f, x)))
    assert result.status == "nonelementary" and result.certificate.check()


def test_summands_that_are_solved_stay_solved():
    result = decide(nest + exp(x) + 1 / (x**2 + 1), x)
    assert result.status == "nonelementary" and result.remainder.is_trivially_equal(nest) and result.certificate.check()


def test_logands_that_the_heuristic_misses_hold_on_every_branch():
    y = sqrt(x**3 + (x + 1) ** 2)
    u = sqrt(x + y)
    f = u.derivative(x) / (u**3 + u + 3)
    result = decide(f, x)
    assert result.certificate.check() and check_antiderivative(f, result.antiderivative, x, thorough=True)


def test_an_integral_that_is_elementary_on_one_region_only_is_unknown():
    y = sqrt(x**3 + 1)
    result = decide((1 + sqrt((x + y) ** 2 - (x + y) * x + x * y + x**2) / (x + y)) / y, x)
    assert result.status == "unknown" and "branches" in result.reason


def test_a_proof_must_cover_every_region():
    T = Tower.rational(QQ)
    t = T.generator(0)
    proof = integrate_nest(T.adjoin_radical(t**3 + 2 + T.adjoin_radical(t * t, 2), 2)).witness.proof
    assert len(proof.proofs) == 2 and proof.check()
    assert not replace(proof, proofs=proof.proofs[:1]).check() and not replace(proof, y=2 * proof.y).check()


@pytest.mark.parametrize("seed", range(round(8 * float(os.environ.get("RADINT_CASES", 1)))))
def test_a_random_derivative_is_never_refuted(seed):
    source, T = Random(seed), Tower.rational(QQ)
    t = T.generator(0)

    def polynomial(degree):
        return sum(source.randint(-2, 2) * t**k for k in range(degree)) + source.choice([-1, 1, 2]) * t**degree

    # After the first, these nests are reducible: over the rationals in two ways, and over a quadratic field.
    y = T.adjoin_radical(polynomial(1) ** 2 if seed % 4 == 1 else polynomial(3), 2)
    inner = polynomial(3 if seed % 4 == 1 else 1) + y
    w = T.adjoin_radical([inner, inner, inner**2, 2 * inner**2][seed % 4], 2)
    u = polynomial(0) * w + polynomial(1)
    f = T.derivative(w * y / polynomial(1)) + T.derivative(u) / source.choice([u, u * u + 1, u * u - 3])
    integral = integrate_nest(f.cancelled())
    assert integral.is_elementary and integral.holds()
