import pytest
from sage.all import QQ

from sage_radint.extension import RadicalExtension
from sage_radint.parallel.ansatz import solve_ansatz
from sage_radint.parallel.bounds import Shape
from sage_radint.parallel.norms import norm_logarithms

R = QQ["x", "s", "t"]
x, s, t = R.gens()


@pytest.mark.parametrize("logand", [x * s, x * s + 1], ids=["log(x log x)", "log(x log x + 1)"])
def test_the_bound_plus_one_fails_on_the_papers_counterexamples(logand):
    field = RadicalExtension(R(1), 1, [1, 1 / x, (s + 1) / logand])
    g = field(s**2 - 2 * s * t)
    f = field.derivative(g)
    logands = [x, s, logand]
    assert field.ansatz(f, logands) is None
    assert field.ansatz(f, logands, raised=1).derivative() == f
    assert solve_ansatz(Shape(f), [], total=True).primitive.element == g


def test_the_bound_counts_the_special_denominator():
    field = RadicalExtension(s, 2, [1, s, 0])
    assert field.ansatz(1 / field.y**3, []).element == -2 / field.y**3 / 3


def test_a_primitive_can_appear_in_the_integral_of_a_function_without_it():
    field = RadicalExtension(R(1), 1, [1, 1 / x, 0])
    f = field.derivative(s + x / s)
    assert field.ansatz(f, []).element == field(s + x / s)


def test_the_norm_ansatz_finds_a_unit_in_two_generators():
    field = RadicalExtension(x**2 + s, 2, [1, 1 / x, 0])
    f = field.tower.logarithmic_derivative((field.y + field(x)) / (field.y - field(x)))
    assert solve_ansatz(Shape(f), [], free=True) is None
    assert solve_ansatz(Shape(f), norm_logarithms(Shape(f))).primitive.derivative() == f
