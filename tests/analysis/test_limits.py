"""One-sided limits and zeros."""

import pytest
from sage.all import SR, sage_eval, var

from sage_radint.analysis.constants.oracle import Oracle
from sage_radint.analysis.intervals import Interval
from sage_radint.analysis.limits.expansion import limit
from sage_radint.analysis.singularities.zeros import zeros
from sage_radint.control.errors import Undecided
from sage_radint.definite.simplifier import simplified

x = var("x")


def read(text):
    return SR(sage_eval(text, locals={"x": x}))


def interval(low, high):
    return Interval(Oracle(x), read(low), read(high))


@pytest.mark.parametrize(
    ("e", "low", "high", "side", "expected"),
    [
        ("(tan(x) - sin(x))/x^3", "0", "1", -1, "1/2"),
        ("(arcsin(x) - pi/2)/sqrt(1 - x)", "0", "1", 1, "-sqrt(2)"),
        ("arccosh(x)/sqrt(x - 1)", "1", "2", -1, "sqrt(2)"),
        ("arctanh(x) + log(1 - x)/2", "0", "1", 1, "1/2*log(2)"),
        ("x^x", "0", "1", -1, "1"),
        ("(1 + 1/x)^x", "1", "oo", 1, "e"),
        ("arcsinh(x) + log(-x)", "-oo", "-1", -1, "-log(2)"),
        ("x^100*exp(-sqrt(x))", "1", "oo", 1, "0"),
        ("log(log(x^2)) - log(log(x))", "2", "oo", 1, "log(2)"),
        ("(3^x + 2^x)^(1/x)", "1", "oo", 1, "3"),
        ("log(cosh(x)) - x*tanh(x)", "0", "oo", 1, "-log(2)"),
        ("x*(pi/2 - arcsec(x))", "1", "oo", 1, "1"),
        ("log(-1 + I*x)", "0", "1", -1, "I*pi"),
        ("log(-1 + I*x)", "-1", "0", 1, "-I*pi"),
        ("sqrt(-1 - I*x^5)", "0", "1", -1, "-I"),
        ("arctan(2*I + x)", "-1", "0", 1, "-1/2*pi + 1/2*I*log(3)"),
        ("ceil(x^2) + floor(-x)", "0", "1", -1, "0"),
    ],
)
def test_limits(e, low, high, side, expected, assert_value):
    whole = interval(low, high)
    assert_value(simplified(limit(read(e), whole, side), whole.oracle), read(expected))


def test_what_oscillates_or_grows_has_no_limit():
    assert limit(read("sin(1/x)"), interval("0", "1"), -1) is None
    assert limit(read("log(log(x))"), interval("2", "oo"), 1) is None


def test_a_limit_beyond_the_series_is_undecided():
    with pytest.raises(Undecided):
        limit(read("1/(2 + sin(x))"), interval("0", "oo"), 1)


@pytest.mark.parametrize(
    ("g", "low", "high", "expected"),
    [
        ("x^4 - 10*x^2 + 1", "0", "oo", "[sqrt(3) - sqrt(2), sqrt(3) + sqrt(2)]"),
        ("sqrt(x + 2) - x", "-2", "oo", "[2]"),
        ("sqrt(x^2) + x - 1", "0", "3", "[1/2]"),
        ("1 - sin(2*x)", "0", "5", "[1/4*pi, 5/4*pi]"),
        ("sin(sqrt(x))", "1", "50", "[pi^2, 4*pi^2]"),
        ("cosh(x) - 5/4", "-oo", "oo", "[-log(2), log(2)]"),
        ("log(x)^2 - 1", "0", "oo", "[e^(-1), e]"),
        ("4*arctan(x) - pi", "-oo", "oo", "[1]"),
        ("exp(x) - x - 1", "-oo", "oo", "[0]"),
        ("x^2 + 10^-100", "-1", "1", "[]"),
    ],
)
def test_zeros(g, low, high, expected):
    assert str(zeros(read(g), interval(low, high))) == expected
