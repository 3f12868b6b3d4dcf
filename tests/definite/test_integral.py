"""Definite integrals from a given antiderivative, which may have jumps."""

import pickle
import re

import pytest
from sage.all import SR, assuming, assumptions, oo, pi, sage_eval, var

from sage_radint.definite import Value, definite_integral
from sage_radint.expressions.root_sum import root_sum

x = var("x")
NAMES = {name: var(name) for name in "xzabcnt"} | {"root_sum": root_sum}
REAL_AND_CONTINUOUS = "one interval on which the integrand is real and continuous"


def read(text):
    return None if text is None else SR(sage_eval(text, locals=NAMES))


def integral(f, F, a, b):
    return definite_integral(read(f), read(F), x, read(a), read(b))


@pytest.mark.parametrize(
    ("f", "F", "a", "b", "value"),
    [
        # Limits of each kind
        ("1/sqrt(1 - x^2)", "arcsin(x)", "0", "1/2", "1/6*pi"),
        ("1/sqrt(1 - x^2)", "arctan(x/sqrt(1 - x^2))", "1", "-sqrt(2)/2", "-3/4*pi"),
        ("cos(x)", "sin(x)", "pi/6", "pi/2", "1/2"),
        ("1/(1 + x^2)", "arctan(x)", "2 - sqrt(3)", "oo", "5/12*pi"),
        ("1/(1 + x^2)^(3/2)", "x/sqrt(1 + x^2)", "oo", "-oo", "-2"),
        ("1/x", None, "0", "0", "0"),
        # Jumps
        ("sqrt(x^2 + x^4)", "(x^2 + 1)*sqrt(x^2 + x^4)/(3*x)", "-2", "2", "10/3*sqrt(5) - 2/3"),
        ("1/(1 + x^2)", "-arctan(1/x)", "-1", "1", "1/2*pi"),
        ("(x^2 + 1)/(x^4 + 1)", "arctan((x^2 - 1)/(sqrt(2)*x))/sqrt(2)", "-oo", "oo", "sqrt(2)*pi"),
        ("1/(2 + cos(x))", "2*arctan(tan(x/2)/sqrt(3))/sqrt(3)", "0", "10*pi", "10/3*sqrt(3)*pi"),
        ("sqrt(2 - 2*cos(x))", "-4*sin(x)/sqrt(2 - 2*cos(x))", "-2*pi", "4*pi", "24"),
        ("sqrt(cot(x)^2)", "sqrt(cot(x)^2)*tan(x)*log(sin(x))", "pi/4", "3*pi/4", "log(2)"),
        ("abs(x^2 - 2)", "(x^3/3 - 2*x)*sgn(x^2 - 2)", "0", "2", "8/3*sqrt(2) - 4/3"),
        ("abs(exp(x) - 2)", "(exp(x) - 2*x)*sgn(exp(x) - 2)", "0", "log(4)", "1"),
        ("abs(cos(log(x)))/x", "sin(log(x))*sgn(cos(log(x)))", "1", "exp(2*pi)", "4"),
        ("abs(x - sin(x))", "(x^2/2 + cos(x))*sgn(x - sin(x))", "-1", "1", "2*cos(1) - 1"),
        ("(1 + exp(x))/(1 + (x + exp(x))^2)", "-arctan(1/(x + exp(x)))", "-oo", "oo", "pi"),
        ("floor(x)", "x*floor(x)", "-1/2", "3", "5/2"),
        # Logands that cross the cut
        ("1/(I*x - 1)", "-I*log(I*x - 1)", "-1", "1", "-1/2*pi"),
        ("exp(I*x)/(2*exp(I*x) - 1)", "-I*log(2*exp(I*x) - 1)/2", "0", "4*pi", "2*pi"),
        # Integrable singularities
        ("log(x)^2", "x*log(x)^2 - 2*x*log(x) + 2*x", "0", "1", "2"),
        ("1/sqrt(abs(x))", "2*x/sqrt(abs(x))", "-1", "4", "6"),
        ("1/real_nth_root(x, 3)", "3*x/(2*real_nth_root(x, 3))", "-1", "8", "9/2"),
        ("(1 - x)^(-19/20)", "-20*(1 - x)^(1/20)", "0", "1", "20"),
        ("1/(x*log(x)^2)", "-1/log(x)", "0", "1/2", "1/log(2)"),
        ("sin(log(x))", "x*(sin(log(x)) - cos(log(x)))/2", "0", "1", "-1/2"),
        # Infinity
        ("exp(-x)*sin(x)", "-exp(-x)*(sin(x) + cos(x))/2", "0", "oo", "1/2"),
        ("exp(x - exp(x))", "-exp(-exp(x))", "-oo", "oo", "1"),
        ("1/(x*(x + 1))", "log(x) - log(x + 1)", "1", "oo", "log(2)"),
        ("1 - x/sqrt(x^2 + 1)", "x - sqrt(x^2 + 1)", "0", "oo", "1"),
        ("2^-x", "-2^-x/log(2)", "0", "oo", "1/log(2)"),
        # Real values of functions beyond their real domains
        ("1/(x - 5)", "log(x - 5)", "1", "3", "-log(2)"),
        ("1/(1 - x^2)", "arctanh(x)", "2", "oo", "-1/2*log(3)"),
        # Principal branches
        ("x^(-1/3)", "3*x^(2/3)/2", "-1", "8", "-3/4*I*sqrt(3) + 27/4"),
        ("log(x)", "x*log(x) - x", "-1", "1", "I*pi - 2"),
        ("1/sqrt(1 - x^2)", "arcsin(x)", "0", "5/4", "1/2*pi - I*log(2)"),
    ],
)
def test_values_are_exact_and_tidy(f, F, a, b, value):
    found = integral(f, F, a, b)
    assert (str(found.value), found.condition) == (value, None)


@pytest.mark.parametrize(
    ("f", "F", "a", "b", "point"),
    [
        ("1/x^2", "-1/x", "-1", "1", "0"),
        ("1/x", "log(x)", "-1", "1", "0"),
        ("1/(x^2 - 2)", None, "0", "2", "sqrt(2)"),
        ("1/(x^3 - x - 1)", None, "0", "2", "1.3247"),
        ("1/(2*cos(x) - 1)", None, "2", "0", "1/3*pi"),
        ("exp(x)/x", None, "0", "1", "0"),
        ("1/(x - sin(x))^(1/3)", None, "0", "1", "0"),
        ("1/(x*log(x)*log(log(x)))", None, "3", "oo", "+Infinity"),
        ("1/sqrt(x^2 + 1)", "arcsinh(x)", "-oo", "0", "-Infinity"),
        ("x/(x^2 + 1)", "log(x^2 + 1)/2", "-oo", "oo", "-Infinity"),
        ("x*cos(x)", "x*sin(x) + cos(x)", "0", "oo", "+Infinity"),
        ("sin(cos(x))", None, "0", "oo", "+Infinity"),
        ("tan(x)", "-log(cos(x))", "0", "oo", "1/2*pi"),
        ("1/(x*(x - a))", None, "-1", "1", "0"),
    ],
)
def test_divergence_names_the_point(f, F, a, b, point):
    with pytest.raises(ValueError, match=f"divergent at x = {re.escape(point)}"):
        integral(f, F, a, b)


@pytest.mark.parametrize(
    ("f", "a", "b"),
    [
        ("sin(x)/x", "0", "oo"),
        ("1/sqrt(1 - x^4)", "0", "1"),
        ("1/(x^2 + 1 - cos(10^-500))", "-1", "1"),
        ("1/(x - a)", "0", "1"),
        ("erf(x)", "0", "1"),
    ],
)
def test_divergence_is_not_claimed_without_proof(f, a, b):
    assert integral(f, None, a, b) is None


def test_a_wrong_antiderivative_fails_the_check_by_quadrature():
    assert integral("1/(1 + x^2)", "arctan(x) + x/10^7", "0", "1") is None


def test_limits_must_be_real():
    assert integral("1/x", "log(x)", "1", "I") is None


def test_floats_give_a_float():
    assert integral("1.5*sqrt(x)", "x^(3/2)", "0", "4").value.pyobject() == 8.0
    value = integral("1/sqrt(1 - x^2)", "arcsin(x)", "0", "0.5").value
    assert not value.is_exact() and abs(float(value) - float(pi / 6)) < 1e-15
    assert definite_integral(read("exp(-x)"), read("-exp(-x)"), x, SR(0), SR(float("inf"))).value.n() == 1


def test_a_point_without_radicals_is_named():
    value = integral("abs(x^3 - x - 1)", "(x^4/4 - x^2/2 - x)*sgn(x^3 - x - 1)", "0", "2").value
    assert "complex_root_of" in str(value) and abs(value.n() - 2.8645157690) < 1e-9


def test_jumps_of_a_root_sum_are_real():
    value = integral("1/(x^4 + x + 1)", "root_sum(z^4 + z + 1, log(x - z)/(4*z^3 + 1), z)", "-oo", "oo").value
    assert "I" not in str(value) and abs(value.n() - 2.6835482442) < 1e-9


def test_a_root_sum_stays_one():
    value = integral("1/(x^5 + x + 3)", "root_sum(z^5 + z + 3, log(x - z)/(5*z^4 + 1), z)", "0", "oo").value
    assert str(value) == "-root_sum(z^5 + z + 3, log(-z)/(5*z^4 + 1), z)"


@pytest.mark.parametrize(
    ("facts", "f", "F", "a", "b", "value"),
    [
        ([], "x^2", "x^3/3", "a", "b", "-1/3*a^3 + 1/3*b^3"),
        ([], "1/(1 + x^2)", "arctan(x)", "0", "x", "arctan(x)"),
        ([], "abs(x)", "x*abs(x)/2", "0", "t", "1/2*t*abs(t)"),
        ([], "sin(a*x)", "-cos(a*x)/a", "0", "pi/a", "2/a"),
        (["a > 0"], "x/sqrt(a - x)", "-2*(2*a + x)*sqrt(a - x)/3", "0", "a", "4/3*a^(3/2)"),
        (["a < 0"], "1/(x^2 + a^2)", "arctan(x/a)/a", "0", "oo", "-1/2*pi/a"),
        (["n > -1"], "x^n", "x^(n + 1)/(n + 1)", "0", "1", "1/(n + 1)"),
        (["c > 0", "c < 1"], "abs(x - c)", "(x^2/2 - c*x)*sgn(x - c)", "0", "1", "c^2 - c + 1/2"),
        (["a < b"], "1/sqrt((x - a)*(b - x))", "-2*arctan(sqrt((x - a)*(b - x))/(x - a))", "a", "b", "pi"),
    ],
)
def test_assumptions_settle_a_symbolic_integral(facts, f, F, a, b, value):
    with assuming(*map(read, facts)):
        before = str(assumptions())
        found = integral(f, F, a, b)
        assert str(assumptions()) == before
    assert (str(found.value), found.condition) == (value, None)


@pytest.mark.parametrize(
    ("f", "F", "a", "b", "value", "condition"),
    [
        ("1/x", "log(x)", "1", "t", "log(t)", REAL_AND_CONTINUOUS),
        ("1/sqrt(c^2 - x^2)", "arctan(x/sqrt(c^2 - x^2))", "0", "b", "arctan(b/sqrt(-b^2 + c^2))", REAL_AND_CONTINUOUS),
        ("1/(x^2 + a^2)", "arctan(x/a)/a", "0", "oo", "1/2*pi/a", "if a > 0."),
        ("x/sqrt(x^4 + a*x^2)", "x*arcsinh(x/sqrt(a))/sqrt(x^2)", "-1", "1", "0", REAL_AND_CONTINUOUS),
        ("exp(a*x)", "exp(a*x)/a", "0", "oo", "-1/a", "if a < 0."),
        ("x^n", "x^(n + 1)/(n + 1)", "0", "1", "1/(n + 1)", "if n + 1 > 0."),
    ],
)
def test_what_is_not_settled_is_a_condition(f, F, a, b, value, condition):
    found = integral(f, F, a, b)
    assert str(found.value) == value and condition in found.condition


def test_assumptions_prove_divergence():
    with assuming(read("c > 0"), read("c < 1")), pytest.raises(ValueError, match="divergent at x = c"):
        integral("1/(x - c)", "log(x - c)", "0", "1")


def test_a_symbolic_limit_may_lie_many_periods_away():
    found = integral("1/(2 + cos(x))", "2*arctan(tan(x/2)/sqrt(3))/sqrt(3)", "0", "t")
    assert found.condition is None
    assert abs(found.value.subs(t=-6 * pi).n() + (6 * pi / read("sqrt(3)")).n()) < 1e-12


def test_a_value_pickles():
    value = pickle.loads(pickle.dumps(definite_integral(1 / (1 + x**2), x.arctan(), x, SR(0), SR(oo))))
    assert isinstance(value, Value) and str(value.value) == "1/2*pi"
