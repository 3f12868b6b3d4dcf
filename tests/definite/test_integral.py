"""Definite integrals, by the package's own antiderivative and by a given one that has jumps."""

import re

import pytest
from sage.all import SR, assuming, assumptions, pi, sage_eval, var

from sage_radint import decide, radint
from sage_radint.analysis.constants.algebraic import unnamed
from sage_radint.analysis.newton_leibniz import rise
from sage_radint.definite.problem import DefiniteProblem
from sage_radint.definite.simplifier import simplified
from sage_radint.expressions.root_sum import root_sum

x = var("x")
NAMES = {name: var(name) for name in "xzabcnt"} | {"root_sum": root_sum}


def read(text):
    return SR(sage_eval(text, locals=NAMES))


def integral(f, a, b, **options):
    return decide(read(f), (x, read(a), read(b)), **options)


def difference(F, a, b):
    """The sum of the differences of the one-sided limits of F."""
    problem = DefiniteProblem(read(F), x, read(a), read(b))
    oracle = problem.oracle({})
    orientation, whole = problem.whole(oracle)
    return unnamed(simplified(orientation * rise(read(F), whole), oracle), oracle)


@pytest.mark.parametrize(
    ("f", "F", "a", "b", "value"),
    [
        # Limits of each kind
        ("1/sqrt(1 - x^2)", "arcsin(x)", "0", "1/2", "1/6*pi"),
        ("1/sqrt(1 - x^2)", "arctan(x/sqrt(1 - x^2))", "1", "-sqrt(2)/2", "-3/4*pi"),
        ("cos(x)", "sin(x)", "pi/6", "pi/2", "1/2"),
        ("1/(1 + x^2)", "arctan(x)", "2 - sqrt(3)", "oo", "5/12*pi"),
        ("1/(1 + x^2)^(3/2)", "x/sqrt(1 + x^2)", "oo", "-oo", "-2"),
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
def test_values_are_exact_and_short(f, F, a, b, value, assert_value):
    assert_value(difference(F, a, b), read(value))


@pytest.mark.parametrize(
    ("f", "a", "b", "value"),
    [
        # Jumps, cuts and singular points
        ("sqrt(x^2 + x^4)", "-2", "2", "10/3*sqrt(5) - 2/3"),
        ("abs(x - sin(x))", "-1", "1", "2*cos(1) - 1"),
        ("1/real_nth_root(x, 3)", "-1", "8", "9/2"),
        ("log(x)", "1", "-1", "-I*pi + 2"),
        # Functions that are defined piece by piece
        ("floor(x)*sqrt(x)", "0", "3", "4*sqrt(3) - 4/3*sqrt(2) - 2/3"),
        ("ceil(x^2)", "0", "2", "-sqrt(3) - sqrt(2) + 7"),
        ("heaviside(x - 1)*sqrt(x)", "0", "4", "14/3"),
        ("unit_step(max_symbolic(x, 0))", "-1", "1", "2"),
        ("max_symbolic(x, sqrt(1 - x^2))", "0", "1", "1/8*pi + 1/2"),
        ("min_symbolic(x, 1/x^2)", "0", "oo", "3/2"),
        ("piecewise([((0, 1), x), ([1, 2], x^2)], var=x)*sqrt(x)", "0", "2", "16/7*sqrt(2) + 4/35"),
        # Counted periods
        ("abs(sin(x))", "0", "10^6*pi", "2000000"),
        ("frac(x)^2", "1/2", "10^6", "7999999/24"),
        ("x*sin(x)", "0", "10^5", "-100000*cos(100000) + sin(100000)"),
        # Symmetry
        ("(x^3*cos(x/2) + 1/2)*sqrt(4 - x^2)", "-2", "2", "pi"),
        ("x*sin(x)/(1 + cos(x)^2)", "0", "pi", "1/4*pi^2"),
        ("sin(x^3)*exp(-x^2)", "-oo", "oo", "0"),
        # Extreme sizes
        ("1/(1 + x^2)", "0", "10^29", f"arctan({10**29})"),
        ("exp(x)", "0", "10^19", f"e^{10**19} - 1"),
        ("1", "tanh(600)", "1", "-tanh(600) + 1"),
    ],
)
def test_values_need_no_condition(f, a, b, value, assert_value):
    found = integral(f, a, b)
    assert_value(found.value, read(value))
    assert found.conditions == []


def test_recurring_corners_under_an_exponential_are_a_geometric_series():
    assert abs((integral("abs(sin(x))*exp(-x)", "0", "oo").value - read("coth(pi/2)/2")).n(100)) < 1e-25


def test_a_million_periods_are_one_piece():
    problem = DefiniteProblem(read("sqrt(1 - cos(x))"), x, SR(0), 2 * 10**6 * pi)
    assert [weight for weight, _ in problem.pieces(problem.oracle({}))] == [10**6]


@pytest.mark.parametrize("f", ["piecewise([((0, 1), x)], var=x)", "max_symbolic(x, sqrt(1 - x^2))"])
def test_an_integrand_must_be_defined_on_the_whole_interval(f):
    assert "not defined" in integral(f, "0", "2").reason


def test_equal_limits_give_zero():
    assert [str(integral("1/x", end, end).value) for end in ("0", "a", "oo")] == ["0", "0", "0"]


@pytest.mark.parametrize(
    ("f", "a", "b", "point"),
    [
        ("1/x^2", "-1", "1", "0"),
        ("1/x", "-1", "1", "0"),
        ("1/(x^2 - 2)", "0", "2", "sqrt(2)"),
        ("1/(x^3 - x - 1)", "0", "2", "1.3247"),
        ("1/(2*cos(x) - 1)", "2", "0", "1/3*pi"),
        ("exp(x)/x", "0", "1", "0"),
        ("1/(x - sin(x))^(1/3)", "0", "1", "0"),
        ("1/(x*log(x)*log(log(x)))", "3", "oo", "+Infinity"),
        ("1/sqrt(x^2 + 1)", "-oo", "0", "-Infinity"),
        ("x/(x^2 + 1)", "-oo", "oo", "-Infinity"),
        ("x*cos(x)", "0", "oo", "+Infinity"),
        ("sin(cos(x))", "0", "oo", "+Infinity"),
        ("tan(x)", "0", "oo", "1/2*pi"),
        ("(tanh(600) - 1)/x + 1", "0", "1", "0"),
        ("x^3/(1 + x^2)", "-oo", "oo", "-Infinity"),
        ("sin(x)^2/x", "1", "oo", "+Infinity"),
        ("1/(x*(x - a))", "-1", "1", "0"),
    ],
)
def test_divergence_names_the_point(f, a, b, point):
    with pytest.raises(ValueError, match=f"divergent at x = {re.escape(point)}"):
        radint(read(f), x, read(a), read(b))


@pytest.mark.parametrize(
    ("f", "a", "b"),
    [
        ("sin(x)/x", "0", "oo"),
        ("1/sqrt(1 - x^4)", "0", "1"),
        ("1/(x^2 + 1 - cos(10^-500))", "-1", "1"),
        ("1/(x - a)", "0", "1"),
        ("zeta(x + 2)", "0", "1"),
    ],
)
def test_divergence_is_not_claimed_without_proof(f, a, b):
    assert integral(f, a, b, special=False).status != "divergent"


def test_a_wrong_antiderivative_fails_the_check_by_quadrature(monkeypatch):
    monkeypatch.setattr(
        "sage_radint.definite.methods.antiderivative.rise", lambda F, interval: rise(F + x / 10**7, interval)
    )
    result = integral("1/(1 + x^2)", "0", "1")
    assert result.status == "unknown" and "quadrature does not confirm" in result.reason


def test_limits_must_be_real():
    assert integral("1/x", "1", "I").reason.endswith("A limit is not real.")


def test_a_point_without_radicals_is_named():
    value = integral("abs(x^3 - x - 1)", "0", "2").value
    assert "complex_root_of" in str(value) and abs(value.n() - 2.8645157690) < 1e-9


def test_the_jumps_of_a_root_sum_count():
    value = integral("1/(x^4 + x + 1)", "-oo", "oo").value
    assert abs(value.n() - 2.6835482442) < 1e-9


def test_a_root_sum_stays_one():
    value = integral("1/(x^5 + x + 3)", "0", "oo").value
    assert str(value) == "-root_sum(z^5 + z + 3, log(-z)/(5*z^4 + 1), z)"
    assert (-value).operands()[2].is_symbol() and bool(value > 0)


@pytest.mark.parametrize(
    ("facts", "f", "a", "b", "value"),
    [
        ([], "x^2", "a", "b", "-1/3*a^3 + 1/3*b^3"),
        ([], "1/(1 + x^2)", "0", "x", "arctan(x)"),
        ([], "abs(x)", "0", "t", "1/2*t*abs(t)"),
        ([], "sin(a*x)", "0", "pi/a", "2/a"),
        (["a > 0"], "x/sqrt(a - x)", "0", "a", "4/3*a^(3/2)"),
        (["a < 0"], "1/(x^2 + a^2)", "0", "oo", "-1/2*pi/a"),
        (["n > -1"], "x^n", "0", "1", "1/(n + 1)"),
        (["c > 0", "c < 1"], "abs(x - c)", "0", "1", "c^2 - c + 1/2"),
        (["a < b"], "1/sqrt((x - a)*(b - x))", "a", "b", "pi"),
    ],
)
def test_assumptions_settle_a_symbolic_integral(facts, f, a, b, value, assert_value):
    with assuming(*map(read, facts)):
        before = str(assumptions())
        found = integral(f, a, b)
        assert str(assumptions()) == before
        assert_value(found.value, read(value))
    assert found.conditions == []


def test_assumptions_prove_divergence():
    with assuming(read("c > 0"), read("c < 1")), pytest.raises(ValueError, match="divergent at x = c"):
        radint(read("1/(x - c)"), x, 0, 1)


def test_a_symbolic_limit_may_lie_many_periods_away():
    found = integral("1/(2 + cos(x))", "0", "t")
    assert found.conditions == []
    assert abs(found.value.subs(t=-6 * pi).n() + (6 * pi / read("sqrt(3)")).n()) < 1e-12
