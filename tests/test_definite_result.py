"""What a user gets back from a definite integral: its text, its number, and floats."""

import pickle

import mpmath
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from sage.all import QQ, RR, SR, N, RealField, function, latex, sage_eval, var

from sage_radint import decide, radint

NAMES = {name: var(name) for name in "xact"}
x, c, t = (NAMES[name] for name in "xct")


def read(text):
    return sage_eval(text, locals=NAMES)


def result(text, **options):
    f, a, b = read(text)
    return decide(f, (x, a, b), **options)


@pytest.mark.parametrize(
    ("text", "printed"),
    [
        ("sqrt(x), 0, 1", "value: 2/3"),
        ("x^a, 0, 1", "value: 1/(a + 1)\nThe value holds if a > -1.\nOther cases:\n  divergent  if a < -1"),
        (
            "1/x, 0, 1",
            "divergent: integrate(1/x, x, 0, 1)\nThe integral is divergent at x = 0, where the integrand is like 1/x.",
        ),
        (
            "sqrt(x^3 + 1), 0, 1",
            "unknown: integrate(sqrt(x^3 + 1), x, 0, 1)\n"
            "The integral converges: the integrand is bounded. "
            "No closed form was found. The antiderivative is not elementary.",
        ),
    ],
)
def test_it_prints_and_pickles(text, printed):
    found = result(text, special=False)
    copy = pickle.loads(pickle.dumps(found))
    assert repr(found) == repr(copy) == printed and latex(copy) == latex(found) and latex(found).startswith(r"\int_{0}")


def test_an_abstract_function_is_named_in_the_reason():
    assert decide(function("g")(x), (x, 0, 1)).reason == "The function g is not supported."


def test_the_time_limit_names_the_step():
    assert "time limit of 0.2 s" in result("1/((x^301 + x + 1)^9*sqrt(x^200 + 3)), 0, 1", timeout=0.2).reason


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("1/sqrt(1 - x^4), 0, 1", lambda: mpmath.beta(0.25, 0.5) / 4),
        ("(1 - x)^(-19/20)*x^(1/3), 0, 1", lambda: mpmath.beta(mpmath.mpf(1) / 20, mpmath.mpf(4) / 3)),
        ("sin(x)/sqrt(x), 0, oo", lambda: mpmath.sqrt(mpmath.pi / 2)),
        ("exp(-(x - 1000)^2), -oo, oo", lambda: mpmath.sqrt(mpmath.pi)),
        ("exp(sin(x)), 0, 2*10^6*pi", lambda: 2 * 10**6 * mpmath.pi * mpmath.besseli(0, 1)),
        ("10^60*(sqrt(1 + 10^-60) - 1), 0, 1", lambda: 0.5),
    ],
)
def test_the_number_has_fifty_right_digits(text, expected):
    number = result(text, special=False).n(digits=50)
    with mpmath.workdps(70):
        assert abs(mpmath.mpf(number.str()) / expected() - 1) < 1e-50


def test_the_number_of_a_principal_value_is_complex():
    assert abs(N(result("sqrt(x^3 - 1), 0, 1", special=False)) - 0.841309263195273j) < 1e-14


@pytest.mark.parametrize(
    ("text", "options", "error", "words"),
    [
        ("1/x, 0, 1", {}, ValueError, "divergent"),
        ("a*x, 0, c", {}, ValueError, "depends on a, c"),
        ("zeta(x), 2, 3", {"digits": 0}, ValueError, "at least 1"),
        ("x, 0, 1", {"digits": 5, "prec": 9}, TypeError, "both"),
        ("function('g')(x), 0, 1", {}, ArithmeticError, "not supported"),
    ],
)
def test_where_there_is_no_number_it_raises(text, options, error, words):
    with pytest.raises(error, match=words):
        result(text).n(**options)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("x/(1 - x^2/299792458.0^2)^(3/2), 0, 1.0", "0.5"),
        ("1/(x*sqrt(1 + 1e-20*x^2)), 1, 2", "log(2)"),
        ("1/(1 + x^2), -1e200, 1e200", "pi"),
        ("1 + 1e30*exp(-1e30*x), 0, 1", "2"),
        ("sqrt(4.0 - x^2), 0, 2", "pi"),
        ("exp(-x), 0, float('inf')", "1"),
        ("sin(x)/x, 0.0, oo", "pi/2"),
        # Turning points
        ("1/sqrt(3 - x^2), -sqrt(3.), sqrt(3.)", "pi"),
        ("1/sqrt(2 - x^2), 0, sqrt(2.)", "pi/2"),
        ("1/sqrt(cos(x) - cos(0.1)), 0, 0.1", "pi/sqrt(2)/cos(1/20).n(100).agm(1)"),
        ("(1 + sin(x))/sqrt(cos(x) - x), 0, 0.7390851332151607", "2"),
    ],
)
def test_a_float_value_is_right_to_its_last_digit_but_one(text, expected):
    f, a, b = read(text)
    assert abs(radint(f, x, a, b).n() / SR(read(expected)).n(100) - 1) < 1e-14


def test_floats_give_the_number_where_there_is_no_closed_form():
    value = result("1/((1 + x)*sqrt(0.315*(1 + x)^3 + 9.2e-5*(1 + x)^4 + 0.685)), 0, oo").value
    assert abs(value.pyobject() - 0.950584380537) < 1e-12


def test_floats_keep_their_precision():
    assert radint(x.sqrt(), x, 0, RealField(200)(4)).pyobject() == RealField(200)(16) / 3


def test_a_formula_whose_floats_would_cancel_gets_longer_ones():
    with pytest.warns(UserWarning):
        value = radint(read("x/(1 - x^2/299792458.0^2)^(3/2)"), x, 0, t)
    assert abs(value.subs(t=1).n() - 0.5) < 1e-13


@pytest.mark.parametrize("text", ["x/(1 + c*x^2)^(3/2)", "1/(x*sqrt(1 + c*x^2))", "sqrt(x + c) - sqrt(x)", "sin(c*x)"])
def test_a_float_value_agrees_with_the_exact_one_over_thirty_orders_of_magnitude(text):
    f = read(text)

    @settings(max_examples=5, derandomize=True, deadline=None, database=None)
    @given(st.integers(101, 999), st.integers(-17, 13))
    def check(mantissa, exponent):
        number = mantissa * QQ(10) ** exponent
        exact = radint(f.subs({c: number}), x, 1, 2).n(500)
        assert abs(radint(f.subs({c: RR(number)}), x, 1, 2).n() / exact - 1) < 1e-14

    check()
