"""What a user reads: the answers to classical integrals, as a table would print them."""

import re

import pytest
from sage.all import CDF, QQ, SR, arctan, assuming, fast_callable, latex, log, numerical_integral, sage_eval

from sage_radint import decide, radint
from sage_radint.expressions.numerics import check_antiderivative
from sage_radint.expressions.terms import size

NAMES = {name: SR.var(name) for name in "xabcnz"}
x, a = NAMES["x"], NAMES["a"]


def integral(text):
    return decide(sage_eval(text, locals=NAMES), x).antiderivative


@pytest.mark.parametrize(
    ("integrand", "answer"),
    [
        ("x^2 + x + 1", "1/3*x^3 + 1/2*x^2 + x"),
        ("sqrt(x) + x^(1/3)", "2/3*x^(3/2) + 3/4*x^(4/3)"),
        ("x*sqrt(1 - x^2)", "-1/3*(-x^2 + 1)^(3/2)"),
        ("x/(x^2 + 1)^(3/2)", "-1/sqrt(x^2 + 1)"),
        ("x*(x + 1)^100", "1/10302*(101*x - 1)*(x + 1)^101"),
        ("x*(x^2 + 1)^200", "1/402*(x^2 + 1)^201"),
        ("x*sqrt(a + b*x)", "2/15*(3*b*x - 2*a)*(b*x + a)^(3/2)/b^2"),
        ("x^n", "x^(n + 1)/(n + 1)"),
        ("x*log(c*x^n)^2", "1/4*(n^2 - 2*n*log(c*x^n) + 2*log(c*x^n)^2)*x^2"),
        ("sqrt(a + b*log(c*x^n))/x", "2/3*(b*log(c*x^n) + a)^(3/2)/(b*n)"),
        ("sinh(x)^2", "1/2*cosh(x)*sinh(x) - 1/2*x"),
        ("sec(x)^2", "tan(x)"),
        ("sec(x)^3*tan(x)^3", "1/5*sec(x)^5 - 1/3*sec(x)^3"),
        ("sin(3*x)*cos(5*x)", "-1/16*cos(8*x) + 1/4*cos(2*x)"),
        ("tan(a + b*x)^2", "-x + tan(b*x + a)/b"),
        ("x*abs(x - 1)", "1/6*(2*x - 3)*x^2*sgn(x - 1)"),
    ],
)
def test_rational_parts(integrand, answer):
    assert str(integral(integrand)) == answer


@pytest.mark.parametrize(
    ("integrand", "answer"),
    [
        ("1/sqrt(1 - x^2)", "arcsin(x)"),
        ("1/sqrt(1 + x^2)", "arcsinh(x)"),
        ("1/sqrt(2*x - x^2)", "arcsin(x - 1)"),
        ("1/(sqrt(1 - x)*sqrt(1 + x))", "arcsin(x)"),
        ("1/(sqrt(x - 1)*sqrt(x + 1))", "log(sqrt(x + 1)*sqrt(x - 1) + x)"),
        ("1/(sqrt(x)*sqrt(x + 1))", "log(2*sqrt(x + 1)*sqrt(x) + 2*x + 1)"),
        ("1/sqrt(x^2 - 1)", "log(x + sqrt(x^2 - 1))"),
        ("1/(x*sqrt(1 + x))", "log((sqrt(x + 1) - 1)/(sqrt(x + 1) + 1))"),
        ("1/(x*sqrt(a + b*x))", "-(log(sqrt(b*x + a) + sqrt(a)) - log(sqrt(b*x + a) - sqrt(a)))/sqrt(a)"),
        ("1/(x*sqrt(1 - x^2))", "-arctanh(sqrt(-x^2 + 1))"),
        ("1/(1 - x^2)", "1/2*log((x + 1)/(x - 1))"),
        ("1/(x - 10^8)", "log(x - 100000000)"),
        ("1/sqrt(a^2 - x^2)", "arcsin(x/sqrt(a^2))"),
        ("1/sqrt(a^2 + x^2)", "log(x + sqrt(a^2 + x^2))"),
        ("1/(x*sqrt(x^2 - 1))", "arctan(sqrt(x^2 - 1))"),
        ("1/(a^2 + x^2)", "arctan(x/a)/a"),
        ("1/(a*x^2 + b*x + c)", "2*arctan((2*a*x + b)/sqrt(-b^2 + 4*a*c))/sqrt(-b^2 + 4*a*c)"),
        ("1/(x^3 + 1)", "1/3*sqrt(3)*arctan(1/3*sqrt(3)*(2*x - 1)) - 1/6*log(x^2 - x + 1) + 1/3*log(x + 1)"),
        ("1/(x^4 + 1)^(1/4)", "1/2*arctan(x/(x^4 + 1)^(1/4)) + 1/2*arctanh(x/(x^4 + 1)^(1/4))"),
        ("1/(x^3 + x + 1)", "root_sum(z^3 + z + 1, log(x - z)/(3*z^2 + 1), z)"),
        ("1/(x*(a + b*log(c*x^n)))", "log(b*log(c*x^n) + a)/(b*n)"),
        ("tan(x)", "-log(cos(x))"),
        ("sec(x)", "arctanh(sin(x))"),
        ("1/(1 + exp(x))", "x - log(e^x + 1)"),
        ("cos(x)/(1 - sin(x))", "-log(-sin(x) + 1)"),
    ],
)
def test_logarithmic_parts(integrand, answer):
    assert str(integral(integrand)) == answer


def test_an_assumption_brings_arcsin():
    with assuming(a > 0):
        assert str(integral("1/sqrt(a^2 - x^2)")) == "arcsin(x/a)"


def test_an_assumption_chooses_between_arctan_and_logarithm():
    assert "arctan(" in str(integral("1/(x^2 + a)"))
    with assuming(a < 0):
        assert "log(" in str(integral("1/(x^2 + a)"))


@pytest.mark.parametrize(
    ("integrand", "points"),
    [
        ("1/sqrt(x^2 - 1)", [2, 3]),
        ("1/sqrt(x^2 + x)", [2, 3]),
        ("1/(x*sqrt(1 + x))", [1, 3]),
        ("1/(x^2 - 2)", [-3, 2]),
        ("1/(x*sqrt(1 - x^2))", [-0.5, 0.5]),
        ("1/(x*sqrt(1 + x^2))", [-3, 2]),
        ("1/sqrt(exp(x) + 1)", [-3, 2]),
        ("1/((x - 2)*sqrt(1 - x))", [-3, 0.5]),
        ("1/(x^5 - 2)", [2, 3]),
        ("1/(x^4 + x^2 + 2)", [-3, 2]),
    ],
)
def test_answers_are_real_where_the_integrand_is(integrand, points):
    F = integral(integrand)
    assert not re.search(r"\bI\b|root_sum", str(F))
    assert all(abs(fast_callable(F, vars=[x], domain=CDF)(point).imag()) < 1e-12 for point in points)


@pytest.mark.parametrize(
    ("integrand", "facts", "answer"),
    [
        ("1/sqrt(x^2 - 1)", ["x > 1"], "arccosh(x)"),
        ("1/(sqrt(x - 1)*sqrt(x + 1))", ["x > 1"], "arccosh(x)"),
        ("1/sqrt(x^2 - a^2)", ["x > a", "a > 0"], "arccosh(x/a)"),
        ("1/sqrt(x^2 - 1)", ["x < -1"], "log(-x - sqrt(x^2 - 1))"),
        ("1/(1 - x^2)", ["x > -1", "x < 1"], "arctanh(x)"),
        ("1/x", ["x < 0"], "log(-x)"),
        ("1/sqrt(x^3 + x^2)", ["x > 0"], "-2*arctanh(1/sqrt(x + 1))"),
        ("sqrt((x - 1)^2)", ["x > 1"], "1/2*(x - 2)*x"),
        ("1/(sqrt(a*x)*(1 + x))", ["a > 0"], "2*arctan(sqrt(x))/sqrt(a)"),
    ],
)
def test_the_answer_suits_the_assumed_range(integrand, facts, answer):
    with assuming(*(sage_eval(fact, locals=NAMES) for fact in facts)):
        assert str(integral(integrand)) == answer


@pytest.mark.parametrize(
    ("integrand", "ends", "value"),
    [
        ("sqrt(a^2 - x^2)", ["-a", "a"], "2*pi"),
        ("sqrt(a - x^2)", ["-sqrt(a)", "sqrt(a)"], "pi"),
        ("1/(sqrt(x)*sqrt(a - x))", ["0", "a"], "pi"),
        ("1/sqrt(a*x - x^2)", ["0", "a"], "pi"),
    ],
)
def test_the_ends_of_the_domain_can_be_substituted(integrand, ends, value):
    F = integral(integrand)
    low, high = (F(x=sage_eval(end, locals=NAMES)) for end in ends)
    assert abs((high - low)(a=2).n() - sage_eval(value).n()) < 1e-12


def test_a_side_that_vanishes_on_the_users_branches_is_not_divided_by():
    F = integral("real_nth_root(x^(-2), 3)/(real_nth_root(x, 3) + 1)")
    assert abs((F(x=8) - F(x=1)).n() - 3 * log(1.5)) < 1e-12


def test_the_arctangent_of_a_rational_function_has_no_jump():
    F = integral("(x^2 + 1)/(x^4 + 1)")
    assert abs((F(x=2) - F(x=-2)).n() - numerical_integral((x**2 + 1) / (x**4 + 1), -2, 2)[0]) < 1e-9


def test_the_bound_variable_is_not_one_of_the_users():
    F = integral("z/(x^3 + x + z)")
    assert "z1" in str(F) and r"\sum" in latex(F)


def test_a_polynomial_beside_a_symbolic_power_is_written_in_powers_of_its_base():
    assert all(f"(b*x + a)^(n + {k})" in str(integral("(x^2 + c)^2*(a + b*x)^n")) for k in range(1, 6))


def test_a_long_power_is_not_expanded():
    assert size(integral("x^2*(x + 1)^(401/2)")) < 40


def test_no_argument_runs_along_the_cut_of_arctan():
    F = integral("((2 - I*x)/(2 + I*x))^(1/4)") + integral("(1 - I*x)^(1/4)/(1 + I*x)^(1/4)")
    arguments = [f.operands()[0] for f in F.find(arctan(SR.wild()))]
    assert all(abs(CDF(u(x=0.3)).real()) > 1e-6 for u in arguments)


@pytest.mark.parametrize("integrand", ["e^arctanh(x)/(1 + x)^2", "e^arctanh(x)/(1 - x)^2", "e^(arccoth(x)/2)/x^2"])
def test_powers_of_an_exponential_keep_its_branch(integrand):
    assert check_antiderivative(sage_eval(integrand, locals=NAMES), integral(integrand), x, thorough=True)


def test_a_root_that_the_method_brings_keeps_its_phase_at_negative_rationals():
    f = ((x + 2) ** 4 * (x - 3) ** 2) ** QQ((-1, 6))
    F, point, step = radint(f, x), QQ((-731, 100)), QQ((1, 10**14))
    slope = (F(x=point + step).n(200) - F(x=point - step).n(200)) / (2 * step)
    assert abs(slope - f(x=point).n(200)) < 1e-9
