"""The decision on plane curves and on nests: no derivative is refuted, and no false proof passes its check."""

import os
from dataclasses import replace
from random import Random

import pytest
from sage.all import QQ, SR, FunctionField, dumps, exp, loads, sqrt

from sage_radint import decide
from sage_radint.control.errors import ZeroDivisor
from sage_radint.curves import integration
from sage_radint.curves.integration import CurveProof, integrate_on_plane_curve
from sage_radint.curves.plane import PlaneCurve
from sage_radint.expressions.numerics import check_antiderivative
from sage_radint.fields.tower import Tower
from sage_radint.reduction.nests import integrals_on_curve
from sage_radint.symbolic.integration import integrate_expression

CASES = int(os.environ.get("RADINT_CASES", "1"))
K = FunctionField(QQ, "x")
x, y, X = K.gen(), K["y"].gen(), SR.var("x")
QUARTIC = PlaneCurve(y**3 + x * y + x**4 + 2)


def random_nest(rng):
    """Two radicals over QQ(x). The equation of one nest in three is reducible."""
    tower = Tower.rational(QQ)
    t = tower.generator(0)

    def polynomial(degree):
        return sum((rng.randint(-2, 2) * t**k for k in range(degree)), rng.choice([1, 1, -1, 2]) * t**degree)

    kind = rng.randrange(6)
    inner = tower.adjoin_radical(polynomial(1) ** 2 if kind == 0 else polynomial(rng.randint(1, 3)), 2)
    radicand = (polynomial(1) + inner) ** 2 if kind == 1 else polynomial(rng.randint(0, 2)) + inner
    return t, inner, tower.adjoin_radical(radicand, 2)


def random_derivative(seed):
    """The derivative of an algebraic function plus a logarithm or an arctangent, or None if a divisor is zero."""
    rng = Random(seed)
    t, inner, outer = random_nest(rng)
    D, c = t.tower.derivative, rng.randint(1, 3)
    u = outer + rng.choice([c + 0 * t, c * t, t + c])
    try:
        f = D(rng.choice([t, inner, 1 / (t + c), 0 * t]) * outer)
        rate = c * D(u) / u if rng.random() < 0.7 else D(outer) / (outer**2 + rng.choice([1, -2]))
        return (f + rate).cancelled()
    except (ArithmeticError, ZeroDivisor):
        return None


@pytest.mark.parametrize("seed", range(8 * CASES))
def test_a_derivative_on_a_nest_is_integrated(seed):
    f = next(f for k in range(9) if (f := random_derivative(9 * seed + k)) and list(f.terms) != [()])
    for integral in integrals_on_curve(f):
        assert integral.is_elementary and integral.holds()


@pytest.mark.parametrize(
    "f, fact",
    [
        (y, integration.MULTIPLE_POLES),
        (QUARTIC.quotient(y**0, 3 * y**2 + x), integration.NO_POLES),
        (y / x, "Cartier"),
    ],
)
def test_each_kind_of_proof_checks_and_pickles(f, fact):
    proof = loads(dumps(integrate_on_plane_curve(QUARTIC, f)))
    assert fact in proof.fact and proof.check()
    logarithm = QUARTIC.quotient(QUARTIC.derivative(y + 1), y + 1)
    assert not replace(proof, f=logarithm, v=0 * y).check()


def test_torsion_decides_where_the_cartier_test_is_left_out():
    proof = integrate_on_plane_curve(PlaneCurve(y**2 - x**3 - 2 * x - 1), y / x / (x**3 + 2 * x + 1), primes=0)
    assert isinstance(proof, CurveProof) and proof.fact == integration.NOT_TORSION and proof.check()
    proof = integrate_on_plane_curve(PlaneCurve(y**2 - x**3 - 1), y / (x - 2) / (x**3 + 1), primes=0)
    assert proof.fact == integration.NO_POLES and proof.check()


def test_a_point_of_order_seven_has_its_logand():
    curve = PlaneCurve(y**2 - x * y - 4 * y - x**3 + 4 * x**2)
    place = next(p for p in curve.field.gen().zeros() if curve.field(x).valuation(p))
    (u,) = (7 * curve.field(x).poles()[0].divisor() - 7 * place.divisor()).basis_function_space()
    v, (logarithm,) = integrate_on_plane_curve(curve, (u.derivative() / u).element())
    assert not v and logarithm.argument[0] * u.element().lc() == u.element() * logarithm.argument[0].lc()


@pytest.mark.parametrize(
    "f",
    [
        sqrt(X + sqrt(X**3 + 1)),
        sqrt(1 + sqrt(X**3 + X + 1)) / X,
        sqrt(X) * sqrt(X + sqrt(X**3 + 1)),
        sqrt(X + 2) + sqrt(X + sqrt(X**3 + 1)),
        sqrt(exp(X) + sqrt(exp(3 * X) + 1)),
        sqrt(sqrt(2) * X + sqrt(X**3 + 1)),
    ],
)
def test_a_nest_is_refuted(f):
    result = loads(dumps(decide(f, X, special=False)))
    assert result.status == "nonelementary" and result.certificate.check()


def test_a_proof_must_cover_every_region():
    tower = Tower.rational(QQ)
    t = tower.generator(0)
    modulus = tower.adjoin_radical(t**2, 2)
    (integral,) = integrals_on_curve(tower.adjoin_radical(t**3 + 1 + modulus, 2))
    proof = integral.witness.proof
    assert len(proof.proofs) == 2 and proof.check() and not replace(proof, proofs=proof.proofs[:1]).check()
    (integral,) = integrals_on_curve(tower.adjoin_radical(t + 1 + (t + modulus) * t**2, 2))
    assert not integral.is_decided and "some branches" in str(integral.failure)


@pytest.mark.parametrize("g", [lambda u: 1 / (u**2 + 1), lambda u: 1 / (u**2 - 2)])
def test_logarithms_over_new_constants_are_written_on_every_branch(g):
    u = sqrt(X + sqrt(X**3 + 1))
    f = g(u) * u.diff(X)
    reduced = integrate_expression(f, X).reduced
    (integral,) = integrals_on_curve(reduced.element)
    assert integral.holds()
    assert check_antiderivative(reduced.f, reduced.writer.primitive(integral), X, thorough=True)
