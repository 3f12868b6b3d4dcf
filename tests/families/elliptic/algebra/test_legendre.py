"""The reduction of an elliptic differential to Legendre's kernels holds for every ordering of the branch points."""

from dataclasses import replace

import pytest
from sage.all import QQ

from sage_radint.families.elliptic.algebra.differential import Differential
from sage_radint.families.elliptic.algebra.legendre import ArctanhSum, legendre_primitive
from sage_radint.families.elliptic.algebra.pencil import Ordering, linear_pencil, quadratic_pencil, small_factors
from sage_radint.fields.roots import constant_root
from sage_radint.fields.tower import Tower
from sage_radint.parallel.primitive import Primitive

CURVES = {
    "three rational roots": lambda t, a: t * (t - 1) * (t - a),
    "four rational roots": lambda t, a: t * (t - 1) * (t + 2) * (2 * t - 7),
    "one real root": lambda t, a: (t + 1) * (t * t + t + 3),
    "two real roots": lambda t, a: (t + 1) * (t - 2) * (t * t + 1),
    "no real root": lambda t, a: (t * t + 1) * (t * t + 2 * t + 5),
    "a sum of cubes": lambda t, a: t**3 + 2,
}


def letters():
    tower = Tower.rational(QQ, ("a",))
    return tower.generator(0), tower(tower.space.parameters[0])


def pencil_of(differential, kind=linear_pencil):
    return kind(small_factors(differential.curve, differential.tower), differential.curve.x)


@pytest.mark.parametrize("kind", [linear_pencil, quadratic_pencil])
@pytest.mark.parametrize("name", CURVES)
def test_kernels_differentiate_back(name, kind):
    t, a = letters()
    differential = Differential.of(t**3 + 1 / (t - 5) ** 2, CURVES[name](t, a))
    algebraic, standard = differential.reduced()
    for ordering in pencil_of(standard, kind).orderings()[:: 1 if name == "three rational roots" else 7]:
        primitive = Primitive(algebraic) + legendre_primitive(standard, ordering)
        assert primitive.derivative() == differential.element


def test_the_parameters_of_the_orderings_are_the_six_cross_ratios():
    t, a = letters()
    found = [ordering.m for ordering in pencil_of(Differential.of(t**0, t * (t - 1) * (t - a))).orderings()]
    for m in (a, 1 / a, 1 - a, 1 / (1 - a), a / (a - 1), (a - 1) / a):
        assert sum(m == other for other in found) == 4


def test_there_is_one_pi_for_each_pole_and_for_a_residue_at_infinity():
    t, _ = letters()
    _, standard = Differential.of(t + 1 / (t * t - 3), t * (t - 1) * (t + 2) * (t - 7)).reduced()
    (kernel,) = legendre_primitive(standard, pencil_of(standard).orderings()[0]).kernels
    assert len(kernel.third) == 3


def test_poles_that_the_quadratic_pencil_pairs_share_their_pi():
    t, _ = letters()
    differential = Differential.of(t / ((t - 2) * (2 * t - 1)), t**3 + t)
    primitive = legendre_primitive(differential, Ordering(pencil_of(differential, quadratic_pencil), 0, 3, 1, 2))
    assert len(primitive.kernels[0].third) == 1 and not primitive.logarithms


def test_poles_of_degree_three_give_sums_over_roots():
    t, _ = letters()
    differential = Differential.of(1 / (t**3 + t + 1), t**3 + t)
    primitive = legendre_primitive(differential, Ordering(pencil_of(differential, quadratic_pencil), 0, 3, 1, 2))
    assert any(isinstance(kernel, ArctanhSum) for kernel in primitive.kernels)
    assert primitive.derivative() == differential.element


def test_a_kernel_of_another_curve_has_no_derivative():
    t, _ = letters()
    differential, other = (Differential.of(t**0, t * (t - 1) * (t - e)) for e in (2, 3))
    (kernel,) = legendre_primitive(differential, pencil_of(differential).orderings()[0]).kernels
    for wrong in (
        replace(kernel, ordering=pencil_of(other).orderings()[0]),
        replace(kernel, differential=replace(differential, unit=other.unit)),
    ):
        with pytest.raises(ValueError, match="do not belong"):
            wrong.derivative()


def test_roots_of_constants_that_differ_by_a_square_share_a_radical():
    t, a = letters()
    first, second = constant_root(2 * (a + 1), 2), constant_root(8 * a * a / (a + 1), 2)
    assert (first * second).rational() is not None and len(t.tower.radicals) == 1
