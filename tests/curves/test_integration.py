"""Trager's method on function fields. RADINT_CASES=100 runs a hundred times as many random derivatives."""

import os
from dataclasses import replace
from random import Random

import pytest
from sage.all import QQ, FunctionField, polygen

from sage_radint.curves.basis import IntegralBasis
from sage_radint.curves.cartier import MovedByCartier
from sage_radint.curves.hermite import FirstKind, MultiplePole
from sage_radint.curves.integration import integrate_function
from sage_radint.curves.torsion import NotTorsion

K = FunctionField(QQ, "x")
x, Y = K.gen(), polygen(K, "Y")
v = K.extension(Y**3 + x * Y + x**4 + 2, "v").gen()
s = K.extension((Y - x) ** 2 - x**3 - 1, "s").gen() - x


def is_elementary(f):
    integral = integrate_function(f)
    assert integral.v.derivative() + sum(u.derivative() for u in integral.sums) + integral.remainder == f
    return integral.proof is None and not integral.remainder


@pytest.mark.parametrize(
    "equation", [Y**3 + x**2 * Y + x**4, (Y**2 - x**2) ** 2 - x**5, Y**3 - (x**2 + 1) ** 2 * (Y + x)]
)
def test_the_integral_basis_spans_the_maximal_order_of_sage(equation):
    field = K.extension(equation, "y")
    basis = IntegralBasis(field)
    assert all(w in field.maximal_order() for w in basis.elements) and basis.genus == field.genus()
    assert all(c.denominator().degree() == 0 for w in field.maximal_order().basis() for c in basis.coordinates(w))


@pytest.mark.parametrize(
    "f",
    [
        1 / (x * s),  # A point of order 3.
        (x + 1) / ((x - 2) * s),  # One of order 6.
        s.derivative() / s,  # Residues at ramified places.
        ((s + x) / (s - 2)).derivative() * (s - 2) / (s + x),  # Zeros and poles.
        v.derivative() / (v**3 + v + 3),
        (v / (x**2 + 1) ** 3).derivative(),
    ],
)
def test_what_is_elementary_is_found(f):
    assert is_elementary(f)


def test_related_residues_need_no_torsion_of_their_own():
    y = K.extension((Y - x) ** 2 - x**3 - 2 * x - 1, "y").gen() - x
    assert is_elementary((x**2 + 3 * x - 2) / (x * (x - 1) * y))


def test_a_curve_may_fall_apart_over_the_algebraic_numbers():
    y = K.extension((Y**2 - x**3 - 1) ** 2 + x**2, "y").gen()
    i = (y**2 - x**3 - 1) / x
    assert is_elementary(i * y.derivative() / (y + i)) and integrate_function(i / (x * y)).proof.check()


@pytest.mark.parametrize(
    "f, kind, elementary",
    [
        (v, MultiplePole, v.derivative()),
        (1 / (3 * v**2 + x), FirstKind, v.derivative() / v),
        (1 / (x * (3 * v**2 + x)), MovedByCartier, v.derivative() / v),
    ],
)
def test_a_proof_holds_for_its_own_differential_only(f, kind, elementary):
    proof = integrate_function(f).proof
    assert isinstance(proof, kind) and proof.check() and not replace(proof, f=elementary).check()


def test_a_proof_with_false_evidence_fails():
    pole, cartier = (integrate_function(f).proof for f in (v, 1 / (x * (3 * v**2 + x))))
    assert not replace(pole, holomorphic=pole.holomorphic * x**3).check() and not replace(pole, g=2 * pole.g).check()
    assert not replace(cartier, prime=3).check() and not replace(cartier, power=cartier.power + 1).check()


def test_where_the_cartier_test_is_blind_the_orders_differ():
    y = K.extension((Y - x) ** 3 - x**2 - 1, "y").gen() - x
    proof = integrate_function(1 / ((x - 2) * y)).proof
    assert isinstance(proof, NotTorsion) and proof.check()
    assert not replace(proof, primes=proof.primes[:1] * 2).check()
    assert not replace(proof, functional=tuple(0 * c for c in proof.functional)).check()


@pytest.mark.parametrize("seed", range(round(6 * float(os.environ.get("RADINT_CASES", 1)))))
def test_a_random_derivative_is_never_refuted(seed):
    source = Random(seed)

    def polynomial(degree):
        return sum(source.randint(-2, 2) * x**k for k in range(degree)) + source.choice([-1, 1, 2]) * x**degree

    equation = Y**3 + polynomial(1) * Y + polynomial(source.choice([2, 4]))
    y = K.extension(max((p for p, _ in equation.factor()), key=lambda p: p.degree()), "y").gen()
    u, w = (polynomial(0) * y + polynomial(1) for _ in range(2))
    assert is_elementary(
        (w / polynomial(1) ** 2).derivative() + u.derivative() / source.choice([u, u * u + 1, u * u - 2])
    )
