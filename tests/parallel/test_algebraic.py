"""On a curve, the linear system reduces every differential, and its inconsistency is a proof."""

from dataclasses import replace

import pytest
from sage.all import QQ

from sage_radint.fields.factored import Factored
from sage_radint.fields.tower import Tower
from sage_radint.parallel.algebraic import integrate_on_curve
from sage_radint.parallel.bounds import Shape, reduction_bounds
from sage_radint.parallel.inconsistency import Inconsistency
from sage_radint.parallel.system import Block, powers_of, solve_blocks
from sage_radint.units.derivative import derivative
from sage_radint.units.examples import differential


def slope(curve, v):
    """Return the `r` with `D(v y) = r y`."""
    return v.derivative(curve.x) + v * Factored(curve.basis_rate(1)) / Factored(curve.Q)


@pytest.mark.parametrize(
    ("r", "q", "m", "is_elementary"),
    [
        ("(x^5 + a)/(x - 1)^3", "x^2 + a", 2, True),
        ("1/(x^2*(a*x + 1)^2)", "a*x + 1", 3, True),
        ("x^3/(x^2 + a)^2", "1", 1, True),
        ("x^4/(x^3 + a)^2", "x^3 + a", 2, False),
        ("(x^3 + 1)/x", "x^4 + a", 2, False),
    ],
)
def test_the_parts_of_an_integral_sum_to_the_differential(r, q, m, is_elementary):
    curve, r = differential(r, q, m, ["a"])
    integral = integrate_on_curve(curve, r)
    logarithms = [derivative(curve, total) for total in integral.sums]
    assert Factored.sum([slope(curve, integral.v), *logarithms, integral.remainder]) == r
    assert not integral.remainder if is_elementary else integral.proof.check()


@pytest.mark.parametrize("v", ["x^4", "1/(x - 1)^3", "(x^7 + 1)/(x^3 + 2)^2"])
def test_the_proved_bounds_hold_a_planted_algebraic_part(v):
    curve, v = differential(v, "x^3 + 2", 2)
    r = slope(curve, v).cancelled()
    denominator, degree, _ = reduction_bounds(curve, r)
    numerator = (v / denominator).cancelled()
    assert numerator.denominator().is_one() and numerator.degree(curve.x) <= degree
    assert integrate_on_curve(curve, r).v == v


def test_small_logarithms_are_taken_out_of_an_integral_that_is_not_elementary():
    integral = integrate_on_curve(*differential("1/x + 1", "x^4 + 1", 2))
    assert integral.sums and isinstance(integral.proof, Inconsistency)


def test_a_large_polar_part_is_left_in_it():
    integral = integrate_on_curve(*differential("1/(x^17 + x + 3) + 1", "x^4 + 1", 2))
    assert not integral.sums and integral.proof.check()


@pytest.mark.parametrize("spoilt", [{"bounds": (-2, -2)}, {"functional": {5: 1}}, {"residue_free": False}])
def test_a_spoilt_inconsistency_fails(spoilt):
    proof = integrate_on_curve(*differential(1, "x^3 + 1", 2)).proof
    assert proof.check() and not replace(proof, **spoilt).check()


@pytest.mark.parametrize("in_order", [False, True])
def test_a_block_holds_just_the_derivatives_within_its_degree(in_order):
    tower = Tower.rational(QQ, ("a",))
    x, _, a = tower.space.ring.gens()
    y = tower.adjoin_radical(tower(x**3 + a), 3)
    f = tower.derivative(y * (a * x**2 + 1))
    low, high = (solve_blocks(f, [Block(y, powers_of(tower.space, 0, k), True)], in_order) for k in (1, 2))
    assert low is None and high == [Factored(a * x**2 + 1)]


def test_a_shape_names_only_the_guesses_that_it_makes():
    tower = Tower.rational(QQ)
    x = tower.generator(0)
    y = tower.adjoin_radical(x**3 + 1, 2)
    assert not any("degree bounds" in guess or "nested" in guess for guess in Shape(y).guesses)
    assert any("nested" in guess for guess in Shape(tower.adjoin_radical(x + y, 2)).guesses)
