"""Quadrature alone, against values from the tables."""

import pytest
from balls import evaluate
from sage.all import SR, exp, function, pi, sage_eval, tan

from sage_radint import decide
from sage_radint.definite.problem import DefiniteProblem
from sage_radint.definite.quadrature import CHECKED, quadrature

x = SR.var("x")


def read(text):
    return SR(sage_eval(text, {"x": x}))


@pytest.mark.parametrize(
    ("integrand", "low", "high", "value"),
    [
        ("bessel_J(0, x)", "-oo", "oo", "2"),
        ("bessel_J(9, x/7)", "0", "oo", "7"),
        ("bessel_Y(1/3, x)", "0", "oo", "-1/sqrt(3)"),
        ("bessel_Y(1/3, x)", "-oo", "0", "(-1/sqrt(3))*exp(-I*pi/3) + I"),
        ("bessel_J(1, 2*x)*bessel_J(0, x)*bessel_J(0, x/2)", "0", "oo", "1/2"),
        ("bessel_J(1, x)", "-3000", "5000", "bessel_J(0, 3000) - bessel_J(0, 5000)"),
        ("bessel_J(1, 1/x)/x", "0", "oo", "1"),
        ("bessel_J(1, 2*sinh(x))", "0", "oo", "(1 - exp(-2))/2"),
        ("struve_H(0, x)/x", "-oo", "oo", "pi"),
        ("airy_ai(x)^2*airy_bi(x)", "-oo", "oo", "gamma(1/3)^2/(4*sqrt(3)*pi^2)"),
        ("airy_ai_prime(x)*airy_ai(x)^2", "-oo", "0", "airy_ai(0)^3/3"),
        ("cos_integral(x)*bessel_J(0, 2*sqrt(7*x))", "0", "oo", "(cos(7) - 1)/7"),
        ("(sin_integral(x) + pi/2)^2", "-oo", "0", "pi/2"),
        ("1/2 - fresnel_sin(x)", "0", "oo", "1/pi"),
        ("sin(x^(23/10))", "0", "oo", "gamma(33/23)*sin(5*pi/23)"),
        ("1/(x*log(x)^(11/10))", "e", "oo", "10"),
        ("(1 - x)^(-999/1000)", "0", "1", "1000"),
        ("1/(x*(-log(x))^(5/4))", "0", "1/e", "4"),
        ("sin(x/1000)^4/x^4", "0", "oo", "pi/3/10^9"),
        ("exp(-2*x)*hypergeometric([1/3], [2, 1/2], -x^2/4)", "0", "oo", "hypergeometric([1/3, 1], [2], -1/4)/2"),
    ],
)
def test_a_difficult_end_gives_a_narrow_ball_around_the_value(integrand, low, high, value):
    problem = DefiniteProblem(read(integrand), x, read(low), read(high))
    pieces = problem.pieces(problem.oracle({}))
    ball = quadrature(problem.f, pieces, CHECKED)
    assert ball.overlaps(evaluate(read(value))) and ball.accuracy() > 20


@pytest.mark.parametrize(
    ("integrand", "low", "high", "value"),
    [
        ("jacobi_sn(x, 1/2)*jacobi_dn(x, 1/2)", "0", "2", "1 - jacobi_cn(2, 1/2)"),
        ("harmonic_number(x)", "0", "1", "euler_gamma"),
        ("log_gamma(x)", "0", "1", "log(2*pi)/2"),
        ("abs(gamma(1 + I*x))^2", "-oo", "oo", "pi/2"),
        ("psi(x)/gamma(x)", "-1/2", "oo", "1/gamma(-1/2)"),
    ],
)
def test_the_number_of_any_function_that_sage_evaluates(integrand, low, high, value):
    assert abs(decide(read(integrand), (x, read(low), read(high))).n(40) - read(value).n()) < 1e-10


@pytest.mark.parametrize("f", [function("g")(x), read("dirac_delta(x)")])
def test_a_function_without_values_has_no_number(f):
    with pytest.raises(ArithmeticError, match="is not supported"):
        decide(f, (x, -1, 1)).n()


def test_a_pole_that_is_negligible_beside_the_rest_gives_no_number():
    result = decide(1 / (exp(SR(28)) + tan(x)) + exp(10 * x), (x, 0, 2 * pi))
    with pytest.raises((ArithmeticError, ValueError), match="diverge"):
        result.n()
