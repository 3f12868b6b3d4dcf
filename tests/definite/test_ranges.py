"""Iterated integrals."""

import warnings

import pytest
from sage.all import assuming, sage_eval, var

from sage_radint import radint

NAMES = {name: var(name) for name in "xyuvabR"}
x, y, R = (NAMES[name] for name in "xyR")


def read(text):
    return sage_eval(text, locals=NAMES)


def integral(text):
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        return radint(*read(text))


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("sqrt(x^2 + y^2), (x, 0, 1), (y, 0, 1)", "1/3*sqrt(2) + 1/3*arcsinh(1)"),
        ("sqrt(1 - x^2 - y^2), (x, -sqrt(1 - y^2), sqrt(1 - y^2)), (y, -1, 1)", "2/3*pi"),
        ("exp(-x - y), (x, y, oo), (y, 0, oo)", "1/2"),
        ("abs(x - y), (x, 0, 1), (y, 2, -1)", "-7/3"),
        ("floor(x + y), (x, 0, 1), (y, 0, 2)", "2"),
        ("x*y, (x, 0, a), (y, 0, b)", "1/4*a^2*b^2"),
        ("x, (x, 0, x), (x, 0, 1)", "1/6"),
        ("x*y, (x, 0, 1), (y, 0, x)", "1/4*x^2"),
    ],
)
def test_the_outer_ranges_settle_the_inner_integrals(text, value, assert_value):
    assert_value(integral(text), read(value))


def test_a_float_gives_a_float():
    assert str(integral("1.5*x*y, (x, 0, y), (y, 0, 1)")) == "0.187500000000000"


def test_the_mean_distance_in_the_unit_square():
    value = integral("sqrt((x - u)^2 + (y - v)^2), (x, 0, 1), (u, 0, 1), (y, 0, 1), (v, 0, 1)")
    assert abs((value - read("(2 + sqrt(2) + 5*arcsinh(1))/15")).n(100)) < 1e-25


def test_the_root_of_a_square_is_a_modulus_between_real_limits():
    assert str(radint(integral("sqrt((x - y)^2), x, 0, 1"), y, 0, 1)) == "1/3"


def test_an_assumption_on_an_outer_variable_is_ignored():
    with assuming(y < 0):
        assert str(integral("x*y, (x, 0, y), (y, 0, 1)")) == "1/8"


def test_two_outer_ranges_may_share_an_assumed_variable():
    with assuming(y > 0):
        assert str(integral("x*y, (x, 0, y), (y, 0, y), (y, 0, 1)")) == "1/40"


def test_the_order_of_outer_limits_may_be_a_condition(assert_value):
    with pytest.warns(UserWarning, match="R >= 0"):
        assert_value(radint(*read("abs(x - y), (x, 0, R), (y, 0, R)")), read("R^3/3"))


def test_a_formula_for_both_orders_of_the_limits_needs_no_condition(assert_value):
    assert_value(integral("sqrt(R^2 - x^2 - y^2), (y, 0, sqrt(R^2 - x^2)), (x, 0, R)"), read("pi*R^3/6"))


def test_it_may_diverge_or_stay_held():
    with pytest.raises(ValueError, match="divergent at y = 0"):
        integral("1/(x + y)^2, (x, 0, 1), (y, 0, 1)")
    assert str(integral("zeta(x + y), (x, 2, 3), (y, 0, 1)")) == "integrate(integrate(zeta(x + y), x, 2, 3), y, 0, 1)"


def test_an_outer_range_is_cut_where_the_inner_value_changes(assert_value):
    assert_value(integral("abs(x - y)*exp(-x^2), (x, 0, 1), (y, 0, 2)"), read("5/4*sqrt(pi)*erf(1) + exp(-1)/2 - 1"))


def test_no_digit_is_lost_where_the_parts_of_a_range_cancel():
    number = integral("1.0*(abs(x - y)*exp(-x^2) - 1051/2000), (x, 0, 1), (y, 0, 2)")
    exact = read("5/4*sqrt(pi)*erf(1) + exp(-1)/2 - 2051/1000").n(200)
    assert abs(number.n() / exact - 1) < 1e-15
