"""Integrals that a reflection of the interval settles."""

import pytest
from sage.all import SR, assuming, oo, pi, sage_eval

from sage_radint import decide

x, a = SR.var("x a")


def read(text):
    return SR(sage_eval(text, {"x": x, "a": a}))


@pytest.mark.parametrize(
    ("integrand", "low", "high", "value"),
    [
        ("1/(1 + tan(x)^sqrt(2))", "0", "pi/2", "pi/4"),
        ("1/(1 + tan(x)^sqrt(2))", "pi/3", "pi/6", "-pi/12"),
        ("exp(x^2)/(exp(x^2) + exp((1 - x)^2)) + x", "0", "1", "1"),
        ("x*(3 - x)*gamma(x)/(gamma(x) + gamma(3 - x))", "1", "2", "13/12"),
        ("sqrt(log(9 - x))/(sqrt(log(9 - x)) + sqrt(log(x + 3)))", "2", "4", "1"),
        ("1/((1 + x^2)*(1 + x^a))", "0", "oo", "pi/4"),
        ("sin(x - 1/x)/x", "1/3", "3", "0"),
    ],
)
def test_a_reflection_gives_the_value(assert_value, integrand, low, high, value):
    assert_value(decide(read(integrand), (x, read(low), read(high))).value, read(value))


def test_an_odd_part_that_diverges_does_not_drop_out():
    assert decide(read("log(x)^3/(x*(1 + log(x)^4))"), (x, 0, oo)).status == "divergent"
    assert decide(read("1/(1 - tan(x)^sqrt(2))"), (x, 0, pi / 2)).status != "value"


def test_no_even_part_brings_break_points_of_its_own(assert_value):
    with assuming(a > 0, a < 1):
        value = decide(read("max_symbolic(x, a)/(1 + x^2)"), (x, -1, 1)).value
        assert_value(value, read("a*arctan(a) + pi*a/4 + log(2/(a^2 + 1))/2"))
