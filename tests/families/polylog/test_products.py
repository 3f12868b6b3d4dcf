"""Polylogarithms for products of two logarithms, and for logarithms of mixed products."""

import pytest
from sage.all import SR, sage_eval

from sage_radint import decide, radint
from sage_radint.expressions.numerics import check_antiderivative

x, a, b = SR.var("x a b")


def read(text):
    return SR(sage_eval(text, {"x": x, "a": a, "b": b}))


@pytest.mark.parametrize("integrand", ["log(x + a)*log(x)/(x + b)", "x*log(tan(x)/x)", "log((exp(x) - 1)/x)"])
def test_the_antiderivative_is_whole(integrand):
    assert check_antiderivative(read(integrand), radint(read(integrand), x), x)


@pytest.mark.parametrize(
    ("integrand", "high", "value"),
    [
        ("log(x)*log(1 + sqrt(x))/(x - 1)", "1", "pi^2*log(2)/2 - 9*zeta(3)/4"),
        ("log(1 - x)*log(1 + x)/x", "1", "-5*zeta(3)/8"),
        ("log(sin(x)/x)", "pi/2", "pi/2 - pi*log(pi)/2"),
    ],
)
def test_a_value(assert_value, integrand, high, value):
    assert_value(decide(read(integrand), (x, 0, read(high))).value, read(value))
