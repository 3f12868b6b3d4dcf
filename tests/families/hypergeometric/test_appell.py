"""Appell's function as a function of Sage, and the rows of the hypergeometric functions."""

import pickle
import random

import mpmath
import pytest
from balls import evaluate
from sage.all import CBF, CDF, CIF, QQ, RBF, SR, ComplexField, I, fast_callable, gamma, hypergeometric, log, pi, sqrt

from sage_radint.expressions.enclosures import numerical_value
from sage_radint.expressions.formula import Formula
from sage_radint.expressions.numerics import check_antiderivative
from sage_radint.families.hypergeometric.appell import appell_f1

x, p = SR.var("x p")
THIRD, HALF = QQ((1, 3)), QQ((1, 2))


def close(left, right, bits=100):
    left, right = (ComplexField(bits + 20)(SR(z).n(bits + 20)) for z in (left, right))
    return abs(left - right) <= abs(right) >> bits


def number(source, scale):
    return (QQ((source.randint(-99, 99), 101)) + I * QQ((source.randint(-99, 99), 101))) * scale


@pytest.mark.parametrize("seed", range(6))
def test_it_is_the_double_series_in_the_unit_discs(seed):
    source = random.Random(seed)
    arguments = [number(source, scale) for scale in (4, 4, 4, 4, THIRD, THIRD)]
    expected = complex(mpmath.appellf1(*map(complex, arguments)))
    assert abs(complex(appell_f1(*arguments).n()) - expected) < 1e-11 * abs(expected)


@pytest.mark.parametrize(
    ("u", "v"), [(-40, 3), (5, 7), (2 + I, 2 - I / 1000), (10**5, -I), (3, HALF), (1 + I / 10**9, 0)]
)
def test_it_reduces_to_gauss_s_function_everywhere(u, v):
    a, b1, b2 = -QQ((7, 3)), QQ((5, 4)), QQ((2, 7)) + I
    u, v = SR(u), SR(v)
    assert close(appell_f1(a, b1, b2, HALF, u, u), hypergeometric([a, b1 + b2], [HALF], u))
    if not v.is_trivial_zero():
        assert close(appell_f1(1, 1, 1, 2, u, v), (log(1 - v) - log(1 - u)) / (u - v))


def test_whole_parameters_give_a_polynomial():
    assert close(appell_f1(-1, THIRD, HALF, 5, 7, 9), 1 - (7 * THIRD + 9 * HALF) / 5)
    assert close(appell_f1(THIRD, 2, 1, THIRD, 3, -4), QQ((1, 20)))


def test_it_has_gauss_s_value_at_one_and_none_at_a_singular_point():
    a, b1, b2, c = THIRD, HALF, QQ((1, 5)), QQ(2)
    expected = gamma(c) * gamma(c - a - b1) / gamma(c - a) / gamma(c - b1) * hypergeometric([a, b2], [c - b1], -3)
    assert close(appell_f1(a, b1, b2, c, 1, -3), expected)
    assert str(appell_f1(a, 3, b2, c, 1, -3).n()) == str(appell_f1(a, b1, b2, -2, HALF, -3).n()) == "NaN"


def test_it_takes_any_precision_and_any_kind_of_number():
    exact, value = appell_f1(1, 1, 1, 2, -sqrt(2), -pi), log((1 + pi) / (1 + sqrt(2))) / (pi - sqrt(2))
    assert close(exact, value, 700)
    assert abs(float(exact) - float(value)) < 1e-15 and abs(CDF(exact) - CDF(value)) < 1e-15
    assert CBF(exact).overlaps(CBF(value)) and RBF(exact).rad() < 1e-14 and CIF(exact).overlaps(CIF(value))
    assert abs(appell_f1(1, 1, 1, 2, -5.0, -2) - log(2.0) / 3) < 1e-15
    assert abs(fast_callable(appell_f1(1, 1, 1, 2, x, -2), vars=[x], domain=float)(-5) - log(2.0) / 3) < 1e-15


def test_its_derivative_is_the_slope_of_its_values_on_the_cut_too():
    function, step = appell_f1(THIRD, QQ((3, 2)), -HALF, QQ((7, 5)), x**2, -x), QQ((1, 10**20))
    for point in (HALF, QQ(-3)):
        slope = (function(x=point + step).n(200) - function(x=point - step).n(200)) / (2 * step)
        assert close(function.diff(x)(x=point), slope, 80)
    with pytest.raises(NotImplementedError, match="last two"):
        appell_f1(x, 1, 1, 2, p, 2 * p).diff(x)


def test_it_survives_pickling_and_sympy():
    function = appell_f1(p, HALF, 1, p + 1, -x, x)
    assert pickle.loads(pickle.dumps(function)).is_trivially_equal(function)
    assert function._sympy_()._sage_().is_trivially_equal(function)


def test_a_ball_astride_the_cut_has_no_value():
    value = evaluate(appell_f1(THIRD, HALF, 1, 2, x, -x), {"x": CBF(3).add_error(1e-3)}, 53)
    assert not value.real().is_finite()


def test_a_whole_difference_of_inexact_parameters_has_a_ball():
    function = hypergeometric([THIRD, 2 * THIRD], [1], x)
    assert close(evaluate(function, {"x": QQ((9, 10))}).mid(), function(x=QQ((9, 10))), 90)


@pytest.mark.parametrize(
    "function",
    [
        hypergeometric([THIRD, p], [p + 1], 2 * x),
        hypergeometric([1, THIRD], [p], 2 * x),
        hypergeometric([THIRD, HALF], [p], 2 * x),
        hypergeometric([p], [p + 1], 2 * x),
        hypergeometric([1], [p], 2 * x),
        hypergeometric([p], [HALF, p + 1], 2 * x),
        appell_f1(p, HALF, THIRD, p + 1, x**2, -3 * x**2),
        appell_f1(p, HALF, THIRD, p + 1, x**2, -3 * x),
    ],
)
def test_the_table_differentiates_as_sage_does(function):
    formula = Formula(x, function, function.diff(x))
    values, slopes = formula.evaluate({"x": QQ((2, 7)), "p": QQ((5, 7))}, 80, formula.outputs[0])
    error = slopes[formula.outputs[0]] - values[formula.outputs[1]]
    assert error.contains_zero() and error.rad() < 1e-15


def test_the_check_tells_a_right_kernel_from_a_wrong_one():
    f = 1 / sqrt(1 + x**3)
    assert check_antiderivative(f, x * hypergeometric([THIRD, HALF], [4 * THIRD], -(x**3)), x)
    assert not check_antiderivative(f, x * hypergeometric([THIRD, HALF], [4 * THIRD], x**3), x)
    assert not check_antiderivative(f, x**2 * hypergeometric([THIRD, HALF], [4 * THIRD], -(x**3)), x)


@pytest.mark.parametrize("bits, most", [(53, 100), (1458, 150)])
def test_an_interval_is_evaluated_once_and_at_a_moderate_precision(bits, most):
    field, precisions = CIF.to_prec(bits), []

    def square(z):
        precisions.append(z.parent().precision())
        return z * z

    assert (numerical_value(square, [field(2).sqrt()], field) - 2).contains_zero()
    assert len(precisions) == 1 and precisions[0] < most


def test_sage_can_test_an_equation_with_the_function():
    F = x * appell_f1(QQ((1, 2)), QQ((-1, 3)), 1, QQ((3, 2)), -(x**2), -(x**2) / 2) / 2
    f = (1 + x**2) ** QQ((1, 3)) / (2 + x**2)
    assert (F.diff(x) == f).test_relation(ntests=8) is NotImplemented
    assert (F.diff(x) == 2 * f).test_relation() is False
