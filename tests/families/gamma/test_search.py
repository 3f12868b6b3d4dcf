"""Closed forms in the error function, the exponential integrals and the incomplete gamma function."""

import os
import random
import re

import pytest
from numpy.polynomial.legendre import leggauss
from sage.all import QQ, SR, ComplexField, sage_eval

from sage_radint import decide, radint
from sage_radint.expressions.numerics import check_antiderivative
from sage_radint.expressions.terms import operation, subexpressions

SYMBOLS = {name: SR.var(name) for name in "xabcdfmn"}
x = SYMBOLS["x"]
VALUES = {SYMBOLS[name]: QQ((7 + 2 * k, 10)) for k, name in enumerate("abcdfmn")}
SHORT = {
    "Si": "sin_integral",
    "Ci": "cos_integral",
    "Shi": "sinh_integral",
    "Chi": "cosh_integral",
    "li": "log_integral",
}
SHORT |= {"S": "fresnel_sin", "C": "fresnel_cos", "lower": "gamma_inc_lower", "F": "hypergeometric"}
SPECIAL = {*SHORT.values(), "erf", "erfi", "Ei", "gamma", "exp_integral_e"}

#: Integrands that are real on [1/5, 2/5], each with the special functions of its real antiderivative.
REAL = {
    "exp(x^2)": "erfi",
    "exp(-a*x^2 + b*x)*x^2": "erf",
    "exp(-x^2 - 1/x^2)": "erf",
    "exp(x)/sqrt(1 - x)": "erf",
    "sqrt(log(1 + x))": "erfi",
    "sqrt(arcsinh(a*x))": "erf erfi",
    "f^(log(c*x^n)^2)": "erfi",
    "sin(x)/sqrt(x)": "S",
    "sqrt(arcsin(x))": "S",
    "sin(x)*sin(x^2)": "S C",
    "sqrt(x)*cos(x^(1/3))": "C",
    "sqrt(1 + arccos(x^2 - 1))": "S C",
    "sqrt(arctan(x))/(1 + x^2)^(3/2)": "S",
    "exp(x)/x^3": "Ei",
    "exp(1/(x + 1))/x": "Ei",
    "exp(x)/(x^2 - 2)": "Ei",
    "exp(sqrt(x))/(x - 4)": "Ei",
    "exp(exp(x))/(1 + exp(-x))": "Ei",
    "exp(cos(x))*tan(x)": "Ei",
    "x^2/log(x)^3": "Ei",
    "x/(a + b*log(c*(1 + x)^n))": "Ei",
    "(2 + x)^a*(1 + x)^(-2 - a)/log(c*(2 + x)^n/(1 + x)^n)": "Ei",
    "(1 + x)/(log(1/x)*(x - log(1/x)))": "Ei",
    "log(log(1/x))": "Ei",
    "exp(x)*log(x)": "Ei",
    "sin(a + b*x)^3/x^2": "Si Ci",
    "sin(1/x)": "Ci",
    "sqrt(1 + cos(x))/x": "Ci",
    "sin(x)/(x^3 + x + 1)": "Si Ci",
    "x^2/arccos(x)": "Si",
    "sinh(x)/x": "Shi",
    "cosh(x + 1)/x^2": "Shi Chi",
    "1/((1 - x^2)^(3/2)*arctanh(x))": "Chi",
    "exp(-x)/x^(1/3)": "lower",
    "x^m*exp(-a*x^2)": "lower",
    "f^(a + b*x^n)*x^3": "F",
    "x*exp(-1/x^3)": "F",
    "(-log(x))^(1/3)": "lower",
    "x^m*sin(x)": "F",
    "arcsin(x)^n": "F",
    "exp(x^2) + 1/log(x)": "erfi li",
    "sqrt(x)*erf(sqrt(x))": "erf",
    "erf(x)^2": "erf",
    "erf(a*x)/x^2": "erf Ei",
    "x*Ei(x)": "Ei",
    "Ei(a + x)^2": "Ei",
    "log_integral(x)": "li Ei",
    "sin(x)*sin_integral(x)": "Si",
    "fresnel_cos(x)^2": "S C",
    "x^(1/3)*gamma(1/4, x)": "lower gamma",
    "exp_integral_e(3, x)": "",
    "lambert_w(x)": "",
    "lambert_w(x)/x^2": "Ei",
    "sqrt(lambert_w(a*x))": "erfi",
}


def parsed(text):
    return SR(sage_eval(text, SYMBOLS))


def closed_form(f):
    return decide(f, x).closed_form


def has_i(expression):
    return bool(re.search(r"\bI\b", str(expression)))


@pytest.mark.parametrize("text", REAL)
def test_a_real_integrand_gets_real_functions_that_sage_can_use(text):
    f = parsed(text)
    answer = closed_form(f)
    used = {operation(part) for part in subexpressions(answer)} & SPECIAL
    assert used == {SHORT.get(name, name) for name in REAL[text].split()} and not has_i(answer)
    f, derivative, answer = (g.subs(VALUES) for g in (f, answer.diff(x), answer))
    low, high, numbers = QQ((1, 5)), QQ((2, 5)), ComplexField(80)
    area = sum(float(w) * numbers(f(x=0.3 + float(t) / 10).n()) for t, w in zip(*leggauss(14), strict=True)) / 10
    assert abs(numbers((answer(x=high) - answer(x=low)).n(80)) - area) < 1e-8 * abs(area)
    assert abs(numbers((derivative - f)(x=low).n(80))) < 1e-12


def test_exact_substitution_keeps_its_phase_where_the_exponent_changes_sign():
    answer = closed_form(parsed("x*exp(-x^3)"))
    assert abs((answer(x=QQ((-3, 10))) - answer(x=0)).n() - 0.0454901) < 1e-6


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("exp(-x^2)", "sqrt(pi)*erf(x)/2"),
        ("exp(-x)/x^(1/3)", "gamma_inc_lower(2/3, x)"),
        ("1/log(x)", "log_integral(x)"),
        ("cos(pi*x^2/2)", "fresnel_cos(x)"),
        ("sin(2*x)/x", "sin_integral(2*x)"),
        ("exp(x)/x^2", "Ei(x) - exp(x)/x"),
        ("(exp(I*x) - exp(-I*x))/(I*x)", "2*sin_integral(x)"),
    ],
)
def test_the_definitions_come_back_as_in_the_books(text, expected):
    assert str(closed_form(parsed(text))) == str(parsed(expected))


@pytest.mark.parametrize(
    "text", ["exp(x^2)*cos(a*x)", "sin(x)/(x^2 + 1)", "sin(log(x))/log(x)", "1/(x*(1 + I*tan(x)))"]
)
def test_complex_arguments_are_used_where_nothing_else_will_do(text):
    f = parsed(text)
    assert check_antiderivative(f, closed_form(f), x, thorough=True)


@pytest.mark.parametrize("text", ["exp(x^3 + x)", "exp(x^2)/(x + 1)", "exp(x)/(sqrt(x)*(x + 1))", "tan(x)/x", "x^x"])
def test_what_these_functions_cannot_express_is_left(text):
    assert closed_form(parsed(text)) is None


@pytest.mark.parametrize("text", ["exp(x^3)", "f^(a + b*x^n)*x^3", "x^m*sin(x)", "cosh(x)/x^(1/3)", "exp(-x)/x^(1/3)"])
def test_an_answer_is_integrated_again_in_real_functions(text):
    f = closed_form(parsed(text))
    answer = closed_form(f)
    assert check_antiderivative(f, answer, x, thorough=True) and not has_i(answer)


def test_a_kernel_is_found_beside_what_has_no_closed_form():
    assert radint(parsed("exp(x)/x + exp(x^3 + x)"), x).has(parsed("Ei(x)"))


#: For each variable: the functions that a derivative is made of, and kernels with room for two integers j and k.
KINDS = {
    "exp": (["exp(x)"], ["Ei({j}*(x + {k}))", "erf({j}*x + {k})", "Ei({j}*x)"]),
    "sin": (["sin(x)", "cos(x)"], ["sin_integral({j}*(x + {k}))", "cos_integral({j}*x)"]),
    "gaussian": (["exp(x^2)"], ["erfi(x)", "Ei({j}*x^2 + {k})"]),
    "root": (["sqrt(x)", "exp(x)"], ["erfi(sqrt(x))", "Ei({j}*x + {k})", "gamma_inc_lower(1/3, {j}*x)"]),
    "log": (["log(x)"], ["Ei({j}*(log(x) + {k}))", "log_integral(x)"]),
    "arcsin": (["arcsin(x)", "sqrt(1 - x^2)"], ["sin_integral({j}*arcsin(x))", "cos_integral(arcsin(x) + {k})"]),
}


def planted(kind, seed):
    """A random rational function of x and the functions of this kind, plus two random kernels."""
    choice = random.Random(f"{kind} {seed}").choice
    functions, kernels = KINDS[kind]
    letters, small = [x, *map(parsed, functions)], [-2, -1, 1, 2, 3]
    numerator = sum(choice(small) * choice(letters) * choice([1, *letters]) for _ in range(2))
    denominator = choice([1, x + choice(small), letters[1] + choice(small), letters[1] + x]) ** choice([1, 2])
    added = (parsed(choice(kernels).format(j=choice([1, 2, 3]), k=choice(small))) for _ in range(2))
    return numerator / denominator + sum(choice(small) * kernel for kernel in added)


@pytest.mark.parametrize("seed", range(round(3 * float(os.environ.get("RADINT_CASES", 1)))))
@pytest.mark.parametrize("kind", KINDS)
def test_a_derivative_with_random_kernels_is_integrated_again(kind, seed):
    f = planted(kind, seed).diff(x).combine(deep=True).normalize()  # One fraction, so that no summand is a hint.
    answer = closed_form(f)
    assert answer is not None, f
    assert check_antiderivative(f, answer, x, thorough=True) and not has_i(answer)
