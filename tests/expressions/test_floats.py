"""Floats are read as the numbers that were typed, and the user's expression is left alone."""

import pytest
from sage.all import QQ, SR, function, sage_eval, var

from sage_radint import decide, radint
from sage_radint.expressions.floats import Floats

x = var("x")


def read(text):
    return SR(sage_eval(text, locals={"x": x}))


@pytest.mark.parametrize(
    ("typed", "exact"),
    [("1e-20", "10^-20"), ("1/3.", "1/3"), ("939.565", "187913/200"), ("0.5 - 2.5*I", "(1 - 5*I)/2")],
)
def test_a_float_is_the_shortest_decimal_or_fraction(typed, exact):
    assert str(Floats(read(typed)).exact) == str(read(exact))


@pytest.mark.parametrize("text", ["1/(x + 1.0)^2", "sqrt(4.0 - x^2)", "sqrt(x + 2.0)", "sqrt(x + 2.0) + log(x + 2)"])
def test_whole_floats_are_integrated_and_the_integrand_is_not_changed(text):
    f = read(text)
    typed, result = str(f), decide(f, x)
    radint(f, x, 0, 1)
    assert str(f) == typed and result.certificate.check()
    assert abs((result.antiderivative.diff(x) - read(text)).subs(x=QQ(1) / 3).n()) < 1e-13


def test_an_antiderivative_keeps_the_digits_that_tiny_floats_need():
    F = radint(read("1/(x*sqrt(1 + 1e-20*x^2))"), x)
    assert abs((F.subs(x=2) - F.subs(x=1)).n() - 0.693147180560) < 1e-10


def test_a_constant_with_no_value_keeps_a_float_coefficient():
    assert str(radint(0.5 * x * function("g")(2), x)) == "0.250000000000000*x^2*g(2)"


def test_roots_that_are_nested_too_deeply_are_refused_before_their_floats_are_read():
    f = x
    for _ in range(22):
        f = (f + 1.5).power(QQ((1, 2)), hold=True)
    assert "nesting" in decide(f, x).reason
