"""Definite integrals with no antiderivative come out as the handbooks print them."""

import pytest
from sage.all import SR, assuming, sage_eval

from sage_radint import decide
from sage_radint.definite import methods
from sage_radint.families.polylog.function import evaluable_polylog

NAMES = {name: SR.var(name) for name in ("x", "a", "b", "k", "m", "n", "s", "nu")}

#: The integrand with its limits, the assumptions, and the value.
VALUES = [
    # One factor
    ("x^(s - 1)*bessel_K(0, x), 0, oo", "s > 0", "2^(s - 2)*gamma(s/2)^2"),
    ("bessel_J(nu, a*x), 0, oo", "a > 0, nu > -1", "1/a"),
    ("cos(a*x)/cosh(x), 0, oo", "a > 0", "pi/(2*cosh(pi*a/2))"),
    ("cos(x)^nu*cos(nu*x), 0, pi/2", "nu > 0", "pi/2^(nu + 1)"),
    ("x^(s - 1)*log(1 + x), 0, oo", "s > -1, s < 0", "pi/(s*sin(pi*s))"),
    ("log(a + b*cos(x)), 0, pi", "a > b, b > 0", "pi*log((a + sqrt(a^2 - b^2))/2)"),
    # Bessel functions
    ("sqrt(1 - x^2)*cos(k*x), -1, 1", "", "pi*bessel_J(1, k)/k"),
    ("exp(-s*x)/sqrt(x^2 - 1), 1, oo", "s > 0", "bessel_K(0, s)"),
    ("x^2*exp(-b*sqrt(1 + x^2)), 0, oo", "b > 0", "bessel_K(2, b)/b"),
    ("exp(-a*cosh(x))*cosh(nu*x), 0, oo", "a > 0, nu > 0", "bessel_K(nu, a)"),
    ("exp(-a*sinh(x)), 0, oo", "a > 0", "pi/2*(struve_H(0, a) - bessel_Y(0, a))"),
    ("exp(-x^4 - x^2), -oo, oo", "", "exp(1/8)*bessel_K(1/4, 1/8)/2"),
    ("exp(I*k*x)/(1 + x^2)^(3/2), -oo, oo", "k > 0", "2*k*bessel_K(1, k)"),
    # Confluent functions
    ("exp(-s*x)/(sqrt(x)*(x + a)), 0, oo", "a > 0, s > 0", "pi*exp(a*s)*erfc(sqrt(a*s))/sqrt(a)"),
    ("exp(-a*x^2)*sin(x)/x, 0, oo", "a > 0", "pi/2*erf(1/(2*sqrt(a)))"),
    ("exp(-s*x)*x^(a - 1)*(1 + x)^(b - a - 1), 0, oo", "a > 0, b > 0, s > 0", "gamma(a)*hypergeometric_U(a, b, s)"),
    # Bose and Fermi
    ("x^(s - 1)/(exp(x) - 1), 0, oo", "s > 1", "gamma(s)*zeta(s)"),
    ("sqrt(x)/(exp(x - m) + 1), 0, oo", "m > 0", "-sqrt(pi)/2*polylog(3/2, -exp(m))"),
    ("x^(s - 1)*log(1 - exp(-x)), 0, oo", "s > 0", "-gamma(s)*zeta(s + 1)"),
    ("tanh(x)^2/x^2, 0, oo", "", "14*zeta(3)/pi^2"),
    # Logarithms, and terms that diverge
    ("x^(a - 1)*exp(-x)*log(x), 0, oo", "a > 0", "gamma(a)*psi(a)"),
    ("log(x)/sqrt(x*(1 - x^2)), 0, 1", "", "-sqrt(2*pi)/8*gamma(1/4)^2"),
    ("log(x)/cosh(x)^2, 0, oo", "", "log(pi/4) - euler_gamma"),
    ("log(log(1/x))/(1 + x^2), 0, 1", "", "pi/2*log(sqrt(2*pi)*gamma(3/4)/gamma(1/4))"),
    ("(1 - x^a)/(1 - x), 0, 1", "a > 0", "euler_gamma + psi(a + 1)"),
    ("(1 - bessel_J(0, x))/x^2, 0, oo", "", "1"),
    # Special integrands, with poles that coincide
    ("exp(-s*x)*bessel_J(0, a*x), 0, oo", "a > 0, s > 0", "1/sqrt(s^2 + a^2)"),
    ("exp(-s*x)*bessel_Y(0, x), 0, oo", "s > 0", "-2*arcsinh(s)/(pi*sqrt(s^2 + 1))"),
    ("x*exp(-x^2)*bessel_I(0, a*x), 0, oo", "a > 0", "exp(a^2/4)/2"),
    ("bessel_J(0, x)/sqrt(1 + x^2), 0, oo", "", "bessel_I(0, 1/2)*bessel_K(0, 1/2)"),
    ("exp_integral_e1(x)*bessel_J(0, x), 0, oo", "", "arcsinh(1)"),
    ("x*elliptic_kc(x^2), 0, 1", "", "1"),
    # Periods
    ("exp(k*cos(x)), 0, pi", "", "pi*bessel_I(0, k)"),
    ("exp(a*cos(x) + b*sin(x)), 0, 2*pi", "a > 0, b > 0", "2*pi*bessel_I(0, sqrt(a^2 + b^2))"),
]
WITH_AN_INDEX = [
    ("cos(n*x)/(5 - 4*cos(x)), 0, pi", "n > 0", "pi/(3*2^n)"),
    ("sin(x^n), 0, oo", "n > 1", "-pi/(2*cos(pi/(2*n))*gamma(-1/n))"),
    ("cos(n*x - a*sin(x)), 0, pi", "n > 0, a > 0", "pi*bessel_J(n, a)"),
    ("log(1 - 2*a*cos(x) + a^2)*cos(n*x), 0, pi", "n > 0, a > 0, a < 1", "-pi*a^n/n"),
]


def read(text):
    return sage_eval(f"[{text}]", NAMES | {"polylog": evaluable_polylog})


def decided(text):
    f, *limits = read(text)
    return decide(f, (NAMES["x"], *limits))


@pytest.mark.parametrize(("text", "facts", "expected"), VALUES + WITH_AN_INDEX)
def test_values(text, facts, expected, assert_value):
    domains = [NAMES["n"], "integer"] if (text, facts, expected) in WITH_AN_INDEX else []
    with assuming(*domains), assuming(*read(facts)):
        result = decided(text)
        assert_value(result.value, *read(expected))
        assert not result.conditions


def test_each_side_of_a_discontinuous_integral_is_a_case(assert_value):
    a, b = NAMES["a"], NAMES["b"]
    with assuming(a > 0, b > 0):
        cases = decided("bessel_J(0, a*x)*sin(b*x), 0, oo").cases
    for point, expected in (({a: 3, b: 5}, 1 / SR(4)), ({a: 5, b: 3}, 0)):
        (case,) = (case for case in cases if all(c.subs(point) for c in case.conditions))
        assert_value(case.value.subs(point), expected)


def test_an_integral_with_an_antiderivative_takes_no_transform(monkeypatch):
    def fail(problem, oracle):
        raise AssertionError

    chain = [fail if method is methods.by_mellin_transforms else method for method in methods.METHODS]
    monkeypatch.setattr(methods, "METHODS", chain)
    assert decided("x^3*exp(-x^2), 0, oo").status == "value"
    with pytest.raises(AssertionError):
        decided("exp(-x^2)/(1 + x^2), 0, oo")


def test_no_transform_is_taken_without_special_functions():
    assert decide(read("exp(-x^2)/(1 + x^2)")[0], (NAMES["x"], 0, SR("infinity")), special=False).status == "unknown"


def test_a_value_is_simplified_with_what_its_method_takes_to_be_real(assert_value):
    assert_value(decided("cos(k*x)/cosh(x), 0, oo").value, *read("pi/(2*cosh(pi*k/2))"), read("k > 0"))
