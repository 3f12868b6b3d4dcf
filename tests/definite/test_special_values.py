"""Complete integrals come as the tables print them, and a user can put numbers into them."""

import mpmath
import pytest
from sage.all import (
    QQ,
    RR,
    SR,
    RealField,
    assuming,
    elliptic_kc,
    fast_callable,
    oo,
    pi,
    plot,
    sage_eval,
    sin,
    sqrt,
    var,
)

from sage_radint import decide, radint

NAMES = {name: var(name) for name in ["x", "a", "b", "c", "d", "k", "m", "p", "q", "s", "t", "u"]}
x, k = NAMES["x"], NAMES["k"]


def read(text):
    return sage_eval(text, locals=NAMES)


def result_of(integral, facts=""):
    f, low, high = read(integral)
    with assuming(*read(f"[{facts}]")):
        return decide(SR(f), (x, low, high))


@pytest.mark.parametrize(
    ("integral", "facts", "value"),
    [
        ("1/sqrt(cos(x) - cos(t)), 0, t", "t > 0, t < pi", "sqrt(2)*elliptic_kc(sin(1/2*t)^2)"),
        ("1/sqrt(1 - k^2*sin(x)^2), 0, t", "k > 0, k < 1", "elliptic_f(t, k^2)"),
        ("sqrt(1 + cos(x)^2), 0, 10^6*pi", "", "2000000*sqrt(2)*elliptic_ec(1/2)"),
        ("1/sqrt((a - x)*(b - x)*(c - x)), -oo, c", "a > b, b > c", "2*elliptic_kc((a - b)/(a - c))/sqrt(a - c)"),
        ("1/sqrt(1 - x^4), 0, 1", "", "1/4*beta(1/4, 1/2)"),
        ("x^(p - 1)*(1 - x)^(q - 1), 0, 1", "p > 0, q > 0", "beta(p, q)"),
        ("x^(p - 1)/(1 + x), 0, oo", "p > 0, p < 1", "pi/sin(pi*p)"),
        ("x/(1 + x^7), 0, oo", "", "1/7*pi/sin(2/7*pi)"),
        ("x^(s - 1)*exp(-x), 0, oo", "s > 0", "gamma(s)"),
        ("x^(p - 1)*sin(x), 0, oo", "p > 0, p < 1", "gamma(p)*sin(1/2*pi*p)"),
        ("exp(-x^2), t, oo", "t > 0", "1/2*sqrt(pi)*erfc(t)"),
        ("sin(x)/sqrt(x), 0, oo", "", "1/2*sqrt(2)*sqrt(pi)"),
        ("sin(x)/x, -oo, oo", "", "pi"),
        ("exp(-x)*log(x), 0, oo", "", "-euler_gamma"),
        ("log(x)/sqrt(1 - x^2), 0, 1", "", "-1/2*pi*log(2)"),
        ("log(x)/(1 + x^2), 0, 1", "", "-catalan"),
        ("x^2/(exp(x) - 1), 0, oo", "", "2*zeta(3)"),
    ],
)
def test_a_value_is_as_short_as_in_the_tables(integral, facts, value, assert_value):
    result = result_of(integral, facts)
    assert_value(result.value, read(value), read(f"[{facts}]"))
    assert not result.conditions


@pytest.mark.parametrize(
    ("integral", "facts", "numbers"),
    [
        ("1/(x*sqrt((a - x)*(x - b)*(x - c))), b, u", "a > u, u > b, b > c, c > 0", {"a": 5, "u": 4, "b": 2, "c": 1}),
        ("1/sqrt(x^4 + a^4), 0, u", "a > 0, u > 0", {"a": 2, "u": 1}),
        ("1/sqrt(x^4 + a^4), 0, u", "a > 0, u > 0", {"a": 2, "u": 7}),
        ("x/sqrt(x^3 + x + 1), 0, u", "u > 0", {"u": 3}),
        ("1/sqrt(x^4 + x + 1), -oo, oo", "", {}),
        ("(x - b)^(-1/3)*(a - x)^q, b, a", "a > b, q > 0", {"a": 3, "b": -1, "q": QQ((3, 4))}),
        ("(x - 1)^(1/3)*(3 - x)^(1/4)/x, 1, 3", "", {}),
        ("(x + b)^(-1/4)*exp(-a*x), 0, oo", "a > 0, b > 0", {"a": 2, "b": 3}),
        ("arctan(x)/x, 0, 2", "", {}),
    ],
)
def test_a_value_is_real_and_right_once_numbers_are_put_in(integral, facts, numbers):
    result, point = result_of(integral, facts), {NAMES[name]: number for name, number in numbers.items()}
    f, low, high = (SR(e).subs(point) for e in read(integral))
    compiled = fast_callable(f, vars=[x], domain=RealField(200))
    with mpmath.workprec(100):
        expected = mpmath.quad(
            lambda s: mpmath.mpf(str(compiled(mpmath.nstr(s, 50)))), [float(low), float(high)], maxdegree=4
        )
    found = result.value.subs(point).n()
    assert not result.conditions
    assert found in RR
    assert abs(float(found) - expected) < 1e-6


def test_conditions_are_those_of_convergence():
    assert str(list(result_of("x^(p - 1)*(1 - x)^(q - 1), 0, 1").conditions)) == "[p > 0, q > 0]"
    assert str(list(result_of("1/sqrt(1 - m*sin(x)^2), 0, pi/2").conditions)) == "[m < 1]"


def test_a_divergent_integral_gets_no_finite_part():
    assert decide(x ** QQ((-4, 3)) * (1 - x) ** QQ((1, 5)), (x, 0, 1)).status == "divergent"
    assert decide(x / sqrt(x**3 + 1), (x, 0, oo)).status == "divergent"


def test_a_complete_integral_can_be_plotted():
    with assuming(k > 0, k < 1):
        value = radint(1 / sqrt(1 - k**2 * sin(x) ** 2), x, 0, pi / 2)
    (line,) = plot(value, (k, 0.1, 0.9), plot_points=5, adaptive_recursion=0)
    assert len(line) >= 5
    assert all(abs(height - elliptic_kc(modulus**2)) < 1e-12 for modulus, height in line)
