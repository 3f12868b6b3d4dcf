"""Every backend's answer is checked, whatever functions it holds."""

import pytest
from mpmath import mp
from sage.all import (
    SR,
    Ei,
    I,
    arcsin,
    assuming,
    bessel_J,
    cases,
    dilog,
    elliptic_e,
    elliptic_f,
    erf,
    exp,
    exp_polar,
    fresnel_sin,
    function,
    gamma,
    hypergeometric,
    lambert_w,
    log,
    oo,
    pi,
    polylog,
    sin,
    sqrt,
)  # fmt: skip

from sage_radint import root_sum
from sage_radint.comparison.checks import judge, judge_value
from sage_radint.comparison.evaluation import Evaluator
from sage_radint.comparison.parsing import parse

x, a, n, z = SR.var("x a n z")
third, half = SR(1) / 3, SR(1) / 2
g, inverse, zeta = function("g"), function("weierstrassPInverse"), function("weierstrassZeta")

RIGHT = [
    (a * exp(-(x**2)), a * sqrt(pi) * erf(x) / 2),
    (exp(a * x) / x, Ei(a * x)),
    (sin(pi * x**2 / 2), fresnel_sin(x)),
    (x ** (n - 1) * exp(-x), -gamma(n, x)),
    (dilog(a * x) / x, polylog(3, a * x)),
    (log(1 + x) / x, -dilog(x * exp_polar(3 * I * pi))),
    (1 / sqrt(x**3 + 1), x * hypergeometric([third, half], [4 * third], x**3 * exp_polar(I * pi))),
    (1 / (sqrt(1 - x**2) * sqrt(1 - a * x**2)), elliptic_f(arcsin(x), a)),
    (sqrt(1 - a * sin(x) ** 2), elliptic_e(x, a)),
    (1 / sqrt(x**3 + a), 2 * inverse(0, -4 * a, x)),
    (x / sqrt(x**3 + 1), -2 * zeta(0, -4, inverse(0, -4, x))),
    (x**n, cases([(n != -1, x ** (n + 1) / (n + 1)), (True, log(x))])),
    (abs(x), cases([(x < 0, -(x**2) / 2), (True, x**2 / 2)])),
    (lambert_w(x), x * (lambert_w(x) - 1 + 1 / lambert_w(x))),
    (bessel_J(1, x), -bessel_J(0, x)),
    (g(x) * g(x).diff(x), g(x) ** 2 / 2),
    (parse("Derivative(n)(f)(a*x)", maxima=True), parse("Derivative(n-1)(f)(a*x)/a", maxima=True)),
    (bessel_J(1, x) + 1 / (x**3 + 2), root_sum(z**3 + 2, -z * log(x - z) / 6, z) - bessel_J(0, x)),
]


@pytest.mark.parametrize("f, F", RIGHT, ids=str)
def test_a_right_answer_passes_and_a_multiple_of_it_does_not(f, F):
    assert judge(f, F, x) == "correct"
    assert judge(f, F * SR(1001) / 1000, x) == "wrong"


@pytest.mark.parametrize("order", ["-2", "-1", "0", "1/3"])
def test_a_polygamma_function_of_any_order_is_the_derivative_of_the_one_before(order):
    f, F = (Evaluator(parse(f"Psi({order} - {k}, x)")) for k in (0, 1))
    with mp.workdps(30):
        point = {"x": (mp.mpc(0.7, 0.4), 1)}
        assert abs(F(point)[1] - f(point)[0]) < 1e-15


def test_parameters_take_both_signs_unless_they_are_assumed_not_to():
    f, F = exp(-(x**2)) * sqrt(a**2), a * sqrt(pi) * erf(x) / 2
    assert judge(f, F, x) == "partial"
    assert judge(x, cases([(a > 0, x**2 / 2), (True, x)]), x) == "partial"
    with assuming(a > 0):
        assert judge(f, F, x) == "correct"


def test_an_integral_that_is_handed_back_is_no_answer():
    left = function("integral")(x**x, x)
    assert {judge(x**x, F, x) for F in (left, 2 * left + x, cases([(a > 0, left), (True, x)]))} == {"unsolved"}


@pytest.mark.parametrize(
    "f, limits, value, verdict",
    [
        (1 / sqrt(1 - x**2), (-1, 1), pi, "correct"),
        (1 / sqrt(1 - x**2), (-1, 1), SR(355) / 113, "wrong"),
        (exp(-(x**2)), (oo, -oo), -sqrt(pi), "correct"),
        (abs(x - third), (0, 1), SR(5) / 18, "correct"),
        (1 / sqrt(1 - x**4), (0, 1), elliptic_f(pi / 2, -1), "correct"),
        (exp(-a * x), (0, oo), 1 / a, "correct"),
        (1 / (x**2 + a**2), (0, oo), pi / (2 * a), "partial"),
        (1 / x, (0, 1), oo, "divergent"),
        (1 / x**2, (-1, 1), -2, "wrong"),
        (x ** (-SR(99) / 100), (0, 1), 100, "unchecked"),
        (sin(x) / x, (0, oo), pi / 2, "unchecked"),
    ],
    ids=str,
)
def test_a_value_is_checked_by_quadrature(f, limits, value, verdict):
    assert judge_value(f, SR(value), x, [SR(limit) for limit in limits]) == verdict
