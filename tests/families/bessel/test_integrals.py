"""Integrals of functions that solve differential equations of the second order, and of elliptic integrals."""

import pytest
from sage.all import QQ, SR, ComplexField, assuming, sage_eval

from sage_radint import decide, radint
from sage_radint.expressions.numerics import check_antiderivative
from sage_radint.expressions.terms import size

x, a, b, m, n = symbols = SR.var("x a b m n")


def read(text):
    return sage_eval(text, {str(v): v for v in symbols})


@pytest.mark.parametrize(
    ("integrand", "known"),
    [
        ("x*bessel_J(0, x)^2", "x^2*(bessel_J(0, x)^2 + bessel_J(1, x)^2)/2"),
        ("x^3*bessel_J(2, a*x)", "x^3*bessel_J(3, a*x)/a"),
        ("bessel_Y(1, x)", "-bessel_Y(0, x)"),
        ("x^(1 - n)*bessel_K(n, x)", "-x^(1 - n)*bessel_K(n - 1, x)"),
        ("exp(x)*x^n*bessel_I(n, x)", "exp(x)*x^(n + 1)*(bessel_I(n, x) - bessel_I(n + 1, x))/(2*n + 1)"),
        ("bessel_J(0, sqrt(x))", "2*sqrt(x)*bessel_J(1, sqrt(x))"),
        ("bessel_J(1, x)/bessel_J(0, x)", "-log(bessel_J(0, x))"),
        ("x^(5/2)*bessel_J(3/2, x)", "sqrt(2)*((3 - x^2)*sin(x) - 3*x*cos(x))/sqrt(pi)"),
        ("x^2*struve_H(1, x)", "x^2*struve_H(2, x)"),
        ("x^(n + 1)*struve_L(n, x)", "x^(n + 1)*struve_L(n + 1, x)"),
        ("airy_ai(x)^2", "x*airy_ai(x)^2 - airy_ai_prime(x)^2"),
        ("elliptic_kc(x)", "2*(elliptic_ec(x) - (1 - x)*elliptic_kc(x))"),
        ("elliptic_f(x, m)/sqrt(1 - m*sin(x)^2)", "elliptic_f(x, m)^2/2"),
        ("elliptic_f(x, m)*cos(x)", "elliptic_f(x, m)*sin(x) + log(sqrt(m)*cos(x) + sqrt(1 - m*sin(x)^2))/sqrt(m)"),
    ],
)
def test_an_antiderivative_is_about_as_short_as_in_the_tables(integrand, known):
    f = read(integrand)
    F = radint(f, x)
    assert check_antiderivative(f, F, x, thorough=True)
    assert size(F) <= 1.2 * size(read(known)) + 3


@pytest.mark.parametrize(
    "integrand", ["hypergeometric([a, b], [n], x)", "hypergeometric_U(a, b, x)", "x*struve_L(0, x)"]
)
def test_sage_differentiates_the_antiderivative_back(integrand):
    f = read(integrand)
    error = (radint(f, x).diff(x) - f).subs({a: QQ(1) / 3, b: QQ(2) / 7, n: QQ(5) / 4, x: QQ(2) / 5})
    assert abs(ComplexField(53)(error.n())) < 1e-12


@pytest.mark.parametrize("integrand", ["bessel_J(0, x)/(x + 1)", "airy_ai(x)", "elliptic_f(x, 1/2)", "bessel_J(x, 1)"])
def test_nothing_is_proved_about_a_special_integrand(integrand):
    assert decide(read(integrand), x).status == "unknown"


@pytest.mark.parametrize(
    ("integrand", "low", "high", "value"),
    [
        ("bessel_J(1, x)^2/x", "0", "oo", "1/2"),
        ("x*bessel_K(0, a*x)^2", "0", "oo", "1/(2*a^2)"),
        ("x*bessel_J(0, a*x)", "0", "1", "bessel_J(1, a)/a"),
        ("bessel_J(3/2, x)^2/x", "0", "oo", "1/3"),
        ("airy_ai(x)^2", "0", "oo", "3^(1/3)/(3*gamma(1/3)^2)"),
        ("x*elliptic_kc(x^2)", "0", "1", "1"),
        ("bessel_K(0, x)", "0", "oo", "pi/2"),
        ("cos(x)/(x^2 + 1)^3", "-oo", "oo", "7*pi*exp(-1)/8"),
        ("sin(x)*sin(3*x)*sin(5*x)*sin(7*x)/x^4", "0", "oo", "22*pi/3"),
        ("sin(x)*sin(x/3)*sin(x/5)*sin(x/7)*sin(x/9)/x^5", "0", "oo", "pi/1890"),
    ],
)
def test_a_value_from_an_antiderivative(assert_value, integrand, low, high, value):
    with assuming(a > 0):
        assert_value(radint(read(integrand), x, read(low), read(high)), SR(read(value)))


@pytest.mark.parametrize(
    ("integrand", "low", "high", "point"),
    [
        ("bessel_I(2, x)*exp(-x)", "0", "oo", "+Infinity"),
        ("bessel_J(0, x)^2", "0", "oo", "+Infinity"),
        ("sqrt(x)*bessel_Y(0, x)", "1", "oo", "+Infinity"),
        ("struve_H(0, x)", "0", "oo", "+Infinity"),
        ("airy_ai(x)^2", "-oo", "0", "-Infinity"),
        ("bessel_K(1, x)", "0", "1", "0"),
        ("elliptic_kc(x)/(1 - x)", "0", "1", "1"),
        ("hypergeometric([2/3, 5/6], [1/2], x)", "0", "2", "1"),
        ("gamma(x)", "-41/2", "-39/2", "-20"),
        ("psi(x)", "-1/2", "3", "0"),
        ("zeta(x)", "0", "3", "1"),
    ],
)
def test_divergence_is_proved(integrand, low, high, point):
    reason = decide(read(integrand), (x, read(low), read(high))).reason
    assert reason.startswith(f"The integral is divergent at x = {point}, where")
