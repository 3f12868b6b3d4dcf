"""Typed integrands are read as they were meant, or refused with the reason."""

from contextlib import suppress

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from sage.all import SR, Expression

from sage_radint.comparison.parsing import parse, parse_integral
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


WORDS = [*"()()+-*/^, xxa019e\u221a\u00b2", "0.5", "%i", "pi", "sqrt(", "log(", "tan(", "abs(", "atanh(", "exp("]


@settings(max_examples=1000, deadline=None, derandomize=True, database=None)
@given(st.lists(st.sampled_from(WORDS), max_size=10).map("".join) | st.text(max_size=8))
def test_any_text_is_read_or_refused(text):
    with suppress(ParseError):
        f, x = parse_integral(text)
        assert isinstance(f, Expression) and x.is_symbol()
