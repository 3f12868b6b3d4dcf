"""Values with symbols, as a user evaluates them, and integrals at the edge of what is held."""

import warnings

import pytest
from sage.all import QQ, SR, assuming, fast_callable, numerical_integral, oo, pi, sage_eval, var

from sage_radint import decide, radint
from sage_radint.definite.continuity.antiderivative import continuous_antiderivative

NAMES = {name: var(name) for name in "xzabnt"}
x, z, t = (NAMES[name] for name in "xzt")


def read(text):
    return sage_eval(text, locals=NAMES)


def integral(text, facts=""):
    """Return the value of the integrand and limits in ``text``, and its condition."""
    f, a, b = read(text)
    with assuming(*read(f"[{facts}]")), warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        value = radint(f, x, a, b)
    return value, " ".join(str(warning.message) for warning in caught)


def assert_agrees_with_quadrature(value, text, point):
    at = read(f"dict({point})")
    f, a, b = (SR(e).subs(**at) for e in read(text))
    b = oo if b.is_infinity() else b
    assert abs(value.subs(**at).n() - numerical_integral(f, a, b, eps_abs=1e-9, eps_rel=1e-9)[0]) < 1e-6


@pytest.mark.parametrize(
    ("text", "facts", "point"),
    [
        # Inverse functions on their cuts
        ("1/(x^2 - 1), t, oo", "t > 2", "t=3"),
        ("1/(x^2 - 1), 2, t", "", "t=3"),
        ("1/(x^2 - 1), 2, t", "", "t=sqrt(2)"),
        ("1/(x^2 - 1), -2, t", "", "t=-3"),
        ("1/(x^2 - a^2), 2, oo", "", "a=1"),
        ("sqrt((x + a)/(x + b)), 0, 1", "a > 0, b > 0", "a=4, b=1"),
        ("sqrt((x + a)/(x + b)), 0, 1", "a > 0, b > 0", "a=1, b=4"),
        # An assumption on the variable
        ("sqrt(x^2 + x^4), a, a + 1", "x > 0", "a=-1/2"),
        # Former jumps
        ("1/(2 + cos(x)), 0, t", "", "t=pi"),
        ("1/(2 + sin(x)), 0, t", "", "t=5*pi/2"),
        ("1/(a + b*cos(x)), 0, t", "a > b, b > 0", "a=5, b=3, t=-3*pi"),
        ("abs(sin(x)), 0, t", "", "t=pi"),
        ("sqrt(1 - cos(x)), 0, t", "", "t=2*pi"),
    ],
)
def test_substituting_gives_the_integral(text, facts, point):
    assert_agrees_with_quadrature(integral(text, facts)[0], text, point)


@pytest.mark.parametrize(
    "f", ["1/(2 + cos(x))", "1/(1 + sin(x)^2)", "abs(sin(x))", "x*abs(cos(x))", "sqrt(1 + cos(x))"]
)
def test_floats_at_former_jumps(f):
    G = fast_callable(integral(f"{f}, 0, t")[0], vars=[t], domain=float)
    for point in (float(k * pi / 2) for k in range(-8, 9)):
        assert abs(G(point) - G(point + 1e-7)) < 1e-5 and abs(G(point) - G(point - 1e-7)) < 1e-5


def test_a_continuous_antiderivative_has_values_beyond_a_cut():
    G = radint(1 / (x**2 - 1), x, continuous=True)
    assert abs((G.subs(x=3) - G.subs(x=read("sqrt(2)"))).n() - 0.5347999967) < 1e-9


def test_an_assumption_on_the_variable_hides_no_pole():
    assert "t < 0" in integral("1/x^2, -1, t", "x > 0")[1]
    with pytest.raises(ValueError, match="divergent at x = 0"):
        integral("1/x^2, -1, 1", "x > 0")


@pytest.mark.parametrize(
    "text",
    [
        "(sqrt(x^2 + a^2) + a)/x^2, 0, 1",
        "(sqrt(a^2*x^2 + 1) + a*x)/x, 1, oo",
        "(abs(x + a) + a)/x, 0, 1",
        "(1 + sgn(a - x))/x, 0, 1",
    ],
)
def test_a_coefficient_that_vanishes_on_a_half_line_proves_no_divergence(text):
    value, condition = integral(text)
    assert any(bound in condition for bound in ("a < 0", "a <= 0", "a <= -1"))
    assert_agrees_with_quadrature(
        value, text.replace("(sqrt(a^2*x^2 + 1) + a*x)", "1/(sqrt(a^2*x^2 + 1) - a*x)"), "a=-2"
    )


@pytest.mark.parametrize("text", ["(sqrt(x + a) + 1)/x, 0, 1", "a*sin(x), 0, oo", "(a - sin(a))/x, 1, oo"])
def test_an_analytic_coefficient_proves_divergence(text):
    with pytest.raises(ValueError, match="divergent"):
        integral(text)


def test_a_huge_power_is_not_computed():
    assert "bits of a power" in decide(3**x, (x, 0, 10**9)).reason


def test_a_root_sum_may_have_a_pole_at_a_jump():
    f = read("1/(sin(x)^3 + 2)")
    G = continuous_antiderivative(f, radint(f, x), x)
    assert abs((G.subs(x=9) - G.subs(x=QQ(-1) / 3)).n() - numerical_integral(f, -1 / 3, 9)[0]) < 1e-6


@pytest.mark.parametrize(
    ("text", "facts", "value", "condition"),
    [
        ("abs(x), -t, t", "", "t*abs(t)", ""),
        ("sqrt(x^2), -t, t", "", "t*abs(t)", ""),
        ("1/(2 + cos(x)), t, t + 2*pi", "", "2/3*sqrt(3)*pi", ""),
        ("abs(sin(x)), t, t + pi", "", "2", ""),
        ("abs(x^2 - a), 0, 1", "a > 0, a < 1", "4/3*a^(3/2) - a + 1/3", ""),
        ("exp(x), 0, 4000", "", "e^4000 - 1", ""),
        ("sin(x), 0, 10^5", "", "-cos(100000) + 1", ""),
        ("x*sin(n*x), -pi, pi", "", "-2*(pi*n*cos(pi*n) - sin(pi*n))/n^2", ""),
        (
            "exp(-a*x)*cos(b*x), 0, oo",
            "",
            "a/(a^2 + b^2)",
            "The value holds if a > 0 and b is real: assume(b, 'real') serves as well as b > 0.",
        ),
    ],
)
def test_values_are_found_and_short(text, facts, value, condition, assert_value):
    found, warning = integral(text, facts)
    assert_value(found, read(value), read(f"[{facts}]"))
    assert warning.startswith(condition) and bool(warning) == bool(condition) == warning.endswith(".cases.")


def test_a_sum_over_roots_has_the_right_value():
    value, _ = integral("cos(x)^2/(2 + cos(3*x)), 0, pi")
    assert abs((value - read("sqrt(3)*pi/6")).n(digits=30)) < 1e-25


def test_a_float_at_a_turning_point_gives_a_float_and_no_warning():
    assert tuple(map(str, integral("1/sqrt(2 - x^2), 0, sqrt(2.)"))) == ("1.57079632679490", "")


def test_a_pole_between_symbolic_limits_gives_no_value():
    with pytest.raises(ValueError, match="divergent at x = 1/2.pi"):
        integral("tan(x), t, t + pi")
    with pytest.raises(ValueError, match="divergent at x = 0"):
        integral("1/x^2, -t, t")


def test_a_root_is_not_named_by_a_symbol_with_assumptions():
    value, _ = integral("abs(x^3 - x - 1), 0, 2", "z > 0")
    assert not value.has(z) and abs(value.n() - 2.8645157690) < 1e-9
