"""Typed integrands are read as they were meant, or refused with the reason."""

from contextlib import suppress

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from sage.all import SR, Expression

from sage_radint.comparison.parsing import parse, parse_integral, parse_problem
from sage_radint.comparison.tokens import ParseError


@pytest.mark.parametrize(
    "typed, meant",
    [
        ("2x**3", "2*x^3"),
        ("-x^2", "-(x^2)"),
        ("2^3^2", "512"),
        ("x^-1/2", "(1/x)/2"),
        ("a/b/c - a - b", "a/(b*c) - (a + b)"),
        ("1/2 x^2", "x^2/2"),
        ("(x+1)(x\u22121)", "(x + 1)*(x - 1)"),
        ("x(x+1)^2 ln(x)", "x*(x + 1)^2*log(x)"),
        ("asin(x) + arsinh(x) + ArcTan[x]", "arcsin(x) + arcsinh(x) + arctan(x)"),
        ("sin^2(x) + sin(x)^2", "2*sin(x)^2"),
        ("x\u00b2\u00b7\u221a(x+1) \u00d7 x\u207b\u00b9", "x*sqrt(x + 1)"),
        ("2\u03c0x\u00a0+ \uff11", "2*pi*x + 1"),
        ("2e^x + E^x + 1e-1x", "3*exp(x) + 0.1*x"),
        ("%e^(%i*%pi*x)*e", "exp(I*pi*x)*e0"),
        ("%pi*e + e0", "pi*e00 + e0"),
        ("Log[2, x] + log(x, 2)", "2*log(x)/log(2)"),
        ("010*alpha_1", "10*alpha_1"),
    ],
)
def test_spellings(typed, meant):
    assert str(parse(typed)) == str(SR(meant))


@pytest.mark.parametrize("typed", ["x*t, t", "x t dt", "\u222b (x*t)dt", "integrate(x*t, t)", "Int[x t, t]"])
def test_ways_to_name_the_variable(typed):
    assert str(parse_integral(typed)) == "(t*x, t)"


@pytest.mark.parametrize(
    "typed, cause",
    [
        ("", "found the end"),
        ("(x]", r"expected '\)'"),
        ("1/2x", "denominator"),
        ("e^2x", "exponent"),
        ("ax + 1", "unknown name 'ax'"),
        ("f(x)", "unknown function 'f'"),
        ("sin x", "needs parentheses"),
        ("sin^-1(x)", "inverse"),
        ("0,5*x", "unexpected ','"),
        ("|x|", "abs"),
        ("x = 1", "equation"),
        ("a*b", "name the variable"),
        ("x, pi", "must be a symbol"),
        ("1/(x - x)", "division by zero"),
        ("log(0)", "not finite"),
        ("print(x)", "unknown function"),
        ("x.diff()", "unexpected character"),
        ("1. sqrt(x)", "label or a factor"),
        ("sqrt(x)\tx^2", "tab"),
        ("sqrt(x)\t-x", "tab"),
        ("%pi*quit(x)", "unknown function"),
        ("gamma(10^9)", "limit"),
        ("1000000!", "limit"),
        ("9^9^9^9", "limit"),
        ("((9^999)^999)^999", "limit"),
        ("exp(10^6*log(10^900))", "limit"),
        ("sin(sinh(1e8))", "limit"),
        ("1e999999", "limit"),
        pytest.param("(" * 500 + "x" + ")" * 500, "limit", id="deep"),
        pytest.param("x+" * 30_000 + "x", "limit", id="long"),
    ],
)
def test_refusals(typed, cause):
    with pytest.raises(ParseError, match=cause):
        parse_integral(typed)


@pytest.mark.parametrize(
    "typed, meant",
    [
        ("ProductLog(a*x)/Si(x)", "lambert_w(a*x)/sin_integral(x)"),
        ("FresnelS(x)*FresnelC(x)", "fresnel_cos(x)*fresnel_sin(x)"),
        ("GAMMA(n,a*x)", "gamma(n, a*x)"),
        ("gamma*GAMMA(x)", "gamma*gamma(x)"),
        ("GAMMA(0,a*x)", "exp_integral_e1(a*x)"),
        ("lnGAMMA(x)", "log_gamma(x)"),
        ("Psi(-2,a+x)", "psi(-2, a + x)"),
        ("Psi(n,x)", "psi(n, x)"),
        ("Zeta(s,x)", "hurwitz_zeta(s, x)"),
        ("polylog(n,e*x)", "polylog(n, e0*x)"),
        ("polylog(-3/2,x)", "polylog(-3/2, x)"),
        ("li[3](x)", "polylog(3, x)"),
        ("Ei(-2,x)", "exp_integral_e(-2, x)"),
        ("Ei(x)/Li(x)", "Ei(x)/log_integral(x)"),
        ("Chi(x)/Ci(x)", "cosh_integral(x)/cos_integral(x)"),
        ("(a+x)!^2", "factorial(a + x)^2"),
        ("hypergeometric([a,1/2],[],-x)", "hypergeometric((a, 1/2), (), -x)"),
        ("F((a+b*x)/x)", "F((b*x + a)/x)"),
        ("F(c,d,cos(x))/f", "F(c, d, cos(x))/f"),
        ("Derivative(2)(f)(x)/f(x)", "diff(f(x), x, x)/f(x)"),
        ("Derivative(1)(e)(x)/e(x)", "diff(e(x), x)/e(x)"),
        ("Psi(-1,x)", "log_gamma(x)"),
        ("EllipticE(x)/EllipticE(x,m)", "elliptic_ec(x)/elliptic_e(x, m)"),
        ("EllipticPi(n,x)", "elliptic_pi(n, 1/2*pi, x)"),
        ("x^non2", "x^non2"),
    ],
)
def test_the_words_of_rubis_files(typed, meant):
    assert str(parse(typed, maxima=True)) == meant


@pytest.mark.parametrize("base, p, q", [(-8, 2, 3), (-27, 4, 3), (-8, -2, 3), (-32, 2, 5), (-4, 3, 2), (-2, 3, 1)])
def test_a_power_of_a_negative_number_is_principal(base, p, q):
    assert complex(parse(f"({base})^({p}/{q})")) == pytest.approx(complex(base) ** (p / q))


def test_a_percent_sign_makes_a_call_only_of_what_is_no_factor():
    assert str(parse("%pi*F(x + 1)")) == "pi*F(x + 1)" and str(parse("%pi*x(x + 1)")) == "pi*(x + 1)*x"


@pytest.mark.parametrize("typed", ["t, t, a, oo", "t, (t, a, inf)", "Integrate[t, {t, a, Infinity}]", "t,t,a,+\u221e"])
def test_ways_to_give_limits(typed):
    assert str(parse_problem(typed)) == "(t, t, (a, +Infinity))"


@pytest.mark.parametrize(
    "typed, cause", [("x, x, 0", "both limits"), ("x, x, 0, n/a", "missing"), ("x, x, 0, x", "holds the variable")]
)
def test_bad_limits(typed, cause):
    with pytest.raises(ParseError, match=cause):
        parse_problem(typed)


WORDS = [*"()()+-*/^, xxa019e\u221a\u00b2", "0.5", "%i", "pi", "sqrt(", "log(", "tan(", "abs(", "atanh(", "exp("]
WORDS += ["!", "gamma(", "Psi(", "F(", "Derivative(", "polylog(", "zeta("]


@settings(max_examples=1000, deadline=None, derandomize=True, database=None)
@given(st.lists(st.sampled_from(WORDS), max_size=10).map("".join) | st.text(max_size=8))
def test_any_text_is_read_or_refused(text):
    with suppress(ParseError):
        f, x = parse_integral(text)
        assert isinstance(f, Expression) and x.is_symbol()
