"""Antiderivatives without jumps."""

from itertools import pairwise

import pytest
from sage.all import QQ, SR, assuming, numerical_integral, sage_eval, var

from sage_radint import decide, radint
from sage_radint.definite.continuity.antiderivative import continuous_antiderivative

x, a, b = var("x a b")


def read(text):
    return SR(sage_eval(text, locals={"x": x, "a": a, "b": b}))


def assert_rises_with_the_integral(f, G):
    points = [QQ((k, 7)) for k in range(-90, 100, 13)]
    for low, high in pairwise(points):
        expected = numerical_integral(f, low, high, eps_abs=1e-9, eps_rel=1e-9)[0]
        assert abs((G.subs(x=high) - G.subs(x=low)).n() - expected) < 1e-5 * (1 + abs(expected))


@pytest.mark.parametrize(
    ("f", "F"),
    [
        ("sqrt(1 - cos(x))", "-2*sin(x)/sqrt(1 - cos(x))"),
        ("1/(5 - 4*cos(3*x + 1))", "2*arctan(3*tan((3*x + 1)/2))/9"),
        ("sqrt(x^2 + x^4)", "(x^2 + 1)*sqrt(x^2 + x^4)/(3*x)"),
        ("(x^2 + 1)/(x^4 + 1)", "-arctan(sqrt(2)*x/(x^2 - 1))/sqrt(2)"),
        ("x*abs(sin(x))", "(sin(x) - x*cos(x))*sgn(sin(x))"),
        ("exp(x/3)*abs(cos(x))", "3*exp(x/3)*(cos(x) + 3*sin(x))*sgn(cos(x))/10"),
        ("abs(x - 1) + abs(sin(x))", "(x^2/2 - x)*sgn(x - 1) - cos(x)*sgn(sin(x))"),
    ],
)
def test_differences_are_integrals(f, F):
    assert_rises_with_the_integral(read(f), continuous_antiderivative(read(f), read(F), x))


def test_the_steps_have_the_least_period():
    G = continuous_antiderivative(read("sqrt(cos(x)^2)"), read("sqrt(cos(x)^2)*tan(x)"), x)
    assert str(G) == "(-1)^floor(x/pi + 1/2)*sin(x) + 2*floor(x/pi + 1/2)"


def test_the_value_at_a_jump_is_the_limit():
    G = continuous_antiderivative(read("1/(I*x - 1)"), read("-I*log(I*x - 1)"), x)
    assert all(abs((G.subs(x=0) - G.subs(x=QQ((side, 10**9)))).n()) < 1e-8 for side in (-1, 1))


def test_an_antiderivative_without_jumps_is_kept():
    for f, F in [("1/x", "log(x)"), ("1/sqrt(1 - x^2)", "arcsin(x)"), ("1/(x^2 + a^2)", "arctan(x/a)/a")]:
        assert str(continuous_antiderivative(read(f), read(F), x)) == str(read(F))


def test_it_is_real_where_the_integrand_is():
    G = continuous_antiderivative(read("sqrt(cot(x)^2)"), read("sqrt(cot(x)^2)*tan(x)*log(sin(x))"), x)
    assert all(G.subs(x=point).n().imag() == 0 for point in (-1, 2, 4, 5, 8))


def test_assumptions_give_the_size_of_a_jump():
    f, F = read("1/(a + b*cos(x))"), read("2*arctan(sqrt(a - b)*tan(x/2)/sqrt(a + b))/(sqrt(a + b)*sqrt(a - b))")
    assert continuous_antiderivative(f, F, x) is None
    with assuming(a > b, b > 0):
        G = continuous_antiderivative(f, F, x)
    assert_rises_with_the_integral(f.subs(a=5, b=3), G.subs(a=5, b=3))


def test_jumps_without_a_closed_sum_are_not_guessed():
    assert continuous_antiderivative(read("abs(x*sin(x))"), read("(sin(x) - x*cos(x))*sgn(sin(x))*sgn(x)"), x) is None


def test_jumps_without_a_period_are_not_guessed():
    assert continuous_antiderivative(read("x/(2 + cos(x^2))"), read("arctan(tan(x^2/2)/sqrt(3))/sqrt(3)"), x) is None


def test_a_hypergeometric_term_may_stand_beside_the_steps():
    term = "x*hypergeometric((1/3, 1/2), (3/2,), -x^2)"
    f, F = read("abs(sin(x)) + (1 + x^2)^(-1/3)"), read(f"{term} - cos(x)*sgn(sin(x))")
    assert str(continuous_antiderivative(f, F, x)) == f"-(-1)^floor(x/pi)*cos(x) + {term} + 2*floor(x/pi)"


@pytest.mark.parametrize(
    "f",
    [
        "abs(sin(x))^(3/2)",
        "sqrt(cosh(x) + 5)",
        "cosh(x)/(x^2 + 1)",
        "1/sqrt(1 + sin(x)^4)",
        "(2 + sin(x))^(1/3)",
        "abs(x - 1)*exp(-x^2)",
    ],
)
def test_special_functions_lose_their_jumps_too(f):
    assert_rises_with_the_integral(read(f), radint(read(f), x, continuous=True))


def test_a_special_function_has_its_limit_at_a_former_jump():
    for f, point in [("sin(x)^(3/2)", "pi/2"), ("cosh(x)/(x^2 + 1)", "0")]:
        G, point = decide(read(f), x, continuous=True).closed_form, read(point)
        assert all(abs((G(x=point) - G(x=point + QQ((side, 10**4)))).n()) < 2e-4 for side in (-1, 1))


def test_jumps_that_stay_in_a_special_function_are_warned_of():
    with pytest.warns(UserWarning, match="sure to be continuous"):
        assert "hypergeometric" in str(radint(read("x*abs(sin(x^2))^(1/3)"), x, continuous=True))


@pytest.mark.filterwarnings("error::UserWarning")
def test_a_complex_argument_with_a_parameter_is_followed_across_its_cut():
    f = read("cosh(x)/(x^2 + a^2)")
    with assuming(a > 0):
        G = radint(f, x, continuous=True)
    assert_rises_with_the_integral(f(a=2), G(a=2))


@pytest.mark.filterwarnings("error::UserWarning")
def test_an_imaginary_exponential_has_a_period():
    f = read("x/(2 + cos(x))")
    assert_rises_with_the_integral(f, radint(f, x, continuous=True))
    G = radint(read("exp(I*x)/(exp(I*x) - 1/2)"), x, continuous=True)
    assert abs((G(x=read("6*pi + 1")) - G(x=1) - read("6*pi")).n()) < 1e-12
