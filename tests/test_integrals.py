"""Verdicts on the paper's examples, on classical integrals, and on each kind of input that the reader knows."""

import pytest
from sage.all import AA, QQ, RDF, SR, I, QQbar, arcsinh, assuming, fast_callable, function, pi, real_nth_root, sqrt

from sage_radint import decide, radint

x, a, n = SR.var("x a n")

ELEMENTARY_CURVES = [
    "1/sqrt(x^2+1)",
    "1/((x-1)*sqrt(x))",
    "(2*x^2-5)/((x^2-2)*(x^2-3)*sqrt(x^2+1))+x/sqrt(x^2+1)+1/(x^2*sqrt(x^2+1))",
    "(x^2+1)/(x*sqrt(x^4+1))+x^3/sqrt(x^4+1)+(x^4-1)/(x^2*sqrt(x^4+1))",
    "1/(x^(2/3)*(x-1))+x^(-4/3)",
    "(x^2+3*x-2)/(x*(x-1)*sqrt(x^3+2*x+1))",
    "(3*x^2+4*x)/((x+1)*sqrt(x^4+x+1))",
    "1/(x^3+1)^(1/3)",
    "1/(x^4+1)^(1/4)",
    "1/sqrt(2*x^2+2)",
    "5*x^3/sqrt(x^3+1)+2*sqrt(2)/sqrt(2*x^3+2)",
    "(x+1)/((x-2)*sqrt(2*x^3+2))",
    "x/sqrt(x^4+10*x^2-96*x-71)",
    "x/((x^3+8)*sqrt(x^3-1))",
]
NONELEMENTARY_CURVES = [
    "1/((x-2)*sqrt(x^3+1))",
    "1/(x*sqrt(x^3+2*x+1))",
    "x/sqrt(x^4+10*x^2-96*x-72)",
    "1/sqrt(1-x^4)",
    "sqrt(1+x^3)",
]
ELEMENTARY = {
    "branches": [
        "sqrt(x^2)",
        "sqrt(x^3+x^2)",
        "sqrt(x-1)*sqrt(x+1)",
        "x^(2/3)",
        "(4*x^2)^(1/4)/(x+1)",
        "(x^(2/3))^(5/4)",
        "(8-8*x)^(1/3)",
        "x*(-32*x^2-32)^(1/5)",
        "exp(arccoth(x))/(1-x)^2",
        "exp(arctanh(x))/(1+x)^2",
    ],
    "several radicals": ["1/(sqrt(x)+sqrt(x+1))", "1/(x^(1/2)+x^(1/3))", "sqrt((1-x)/(1+x))", "x^(1/97)+x^(1/89)"],
    "real functions": ["abs(x)", "x*sqrt(abs(x))", "sgn(x-1)*x^2", "sqrt(1+abs(x))", "abs(sin(x))"],
    "constants": [
        "1/((x+sqrt(2))*sqrt(x+sqrt(3)))",
        "sqrt(x^2+golden_ratio)/(x+sqrt(5))",
        "1/sqrt(x^2+cos(pi/5))",
        "sqrt(x+I)/x",
        "sqrt(x+(-1)^(1/3))/x",
        "1/(x*sqrt(x+(1+sqrt(3))^(1/2)))",
        "(2^(2/3)-2*x)/((2^(2/3)+x)*sqrt(1+x^3))",
    ],
    "nests": [
        "sqrt(1+sqrt(1+sqrt(x)))",
        "sqrt(x+sqrt(x^2+1))/x",
        "sqrt(x^2+sqrt(1+x^4))/sqrt(1+x^4)",
        "sqrt(x^2+1)/(x^2+sqrt(x+sqrt(x^2+1)))",
    ],
    "towers": [
        "1/sqrt(exp(x)+1)",
        "sqrt(tan(x))",
        "sqrt(1+sin(x))",
        "sqrt(1-cos(x))",
        "sqrt(cot(x)^2)",
        "log(x+sqrt(x^2+1))",
        "x*arctan(x)/sqrt(1+x^2)",
        "exp(sqrt(x))",
        "2^sqrt(x)/sqrt(x)",
        "x*tan(x)^2",
        "(x-1)/(x*(x*log(x)+1))",
        "-2/x*(1+log(x*log(x)))",
        "(1+x*exp(sqrt(x^2+1)))/sqrt(x^2+1)",
        "(3*(x+exp(x))^(1/3)+(2*x^2+3*x)*exp(x)+5*x^2)/(x*(x+exp(x))^(1/3))",
        "((x+1)^2*sqrt(x+log(x))+(3*x+1)*log(x)+3*x^2+x)/((x*log(x)+x^2)*sqrt(x+log(x))+x^2*log(x)+x^3)",
    ],
    "related generators": [
        "2^x/(4^x+1)",
        "log(x^2)*log(x)",
        "sin(2*x)*cos(3*x+1)",
        "exp(x)*sinh(2*x)",
        "exp(I*x)*cos(x)",
        "exp(arccoth(x))",
        "exp(I*arctan(x)/3)*x",
        "sin(2*arctan(x))",
        "arcsin(x)*arccos(x)",
        "arcsec(x)",
        "x*arccsch(x)",
    ],
    "parameters": [
        "x/(x+sqrt(a+sqrt(x)))",
        "exp(a*x)*sin(b*x)",
        "sqrt(a+b*exp(c*x))",
        "cos(x+a)/sqrt(1+k*sin(x+a)^2)",
        "x*(a+b*x)^n",
        "x^(n-1)*sqrt(1+x^n)",
        "(1-sqrt(k)*x)/((1+sqrt(k)*x)*sqrt(x*(1-x)*(1-k*x)))",
        "sqrt(x^2+pi)/(x+log(2))",
        "sin(x+a)/cos(x)",
        "1/(x*log(x)*log(a*x))",
        "(x-a-sqrt(1+a^2))/((x-a+sqrt(1+a^2))*sqrt((x-a)*(1+x^2)))",
        "x^6/((c*x^4+b*x^2+a)*sqrt(g*x^2+d))",
    ],
}
NONELEMENTARY = [
    "sqrt(sin(x))",
    "x+sqrt(sin(x))",
    "sqrt(1+sqrt(x)+x^2)/x^(3/2)",
    "sqrt(1+sqrt(x^3+2))",
    "1/log(x)",
    "exp(x)/x^2",
    "1/(x*log(x+sqrt(x^2+1)))",
    "(log(x)+sqrt(log(x)+sqrt(log(x))))/(1+log(x))",
    "1/((x-a)*sqrt(x^3+1))",
    "pi*e/sqrt(x^3+1)",
    "(a+sqrt(2))/sqrt(x^3+1)",
    "sqrt(x^3+1)+(x^2+1)^(1/3)",
]


def parse(text):
    return SR(text.replace("I", "(-1)^(1/2)"))


def assert_verdict(f, status, **options):
    result = decide(f, x, **options)
    assert result.status == status, result.reason
    assert result.certificate.check()


@pytest.mark.parametrize("units", ["auto", "exact"])
@pytest.mark.parametrize("text", ELEMENTARY_CURVES + NONELEMENTARY_CURVES)
def test_the_papers_integrals_get_their_verdicts(text, units):
    assert_verdict(parse(text), "elementary" if text in ELEMENTARY_CURVES else "nonelementary", units=units)


@pytest.mark.parametrize("text", [text for texts in ELEMENTARY.values() for text in texts])
def test_an_elementary_integral_is_found(text):
    assert_verdict(parse(text), "elementary")


@pytest.mark.parametrize("text", NONELEMENTARY)
def test_an_integral_is_proved_not_to_be_elementary(text):
    assert_verdict(parse(text), "nonelementary")


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("sqrt(x^3+log(x)^3+1)", "guessed the degree bounds"),
        ("zeta(x)*sqrt(x)", "zeta"),
        ("sqrt(a+sqrt(x^3+x+1))", "nested"),
        ("abs(log(x))", "real"),
        ("(2*pi)^x/(2^x*pi^x+1)", "related"),
        ("sin(abs(a)*x)/cos(a*x)", "related"),
        ("(log(x)+1)*tan(x*log(x^2))", "related"),
        ("1/sqrt(x^3+log(a*(b+1)-a*b-a+1))", "related"),
        ("(1+sqrt(x^2)/x)/sqrt(x^3+1)", "region"),
        ("(1+(sin(a)^2+cos(a)^2-1)*x)*x^2/sqrt(x^3+1)+(pi-e*x)/sqrt(x^3+1)", "related"),
        ("(sqrt(a^2)-a)/sqrt(x^3+1)", "related"),
    ],
)
def test_what_is_not_proved_is_unknown(text, words):
    result = decide(parse(text), x)
    assert (result.status, result.certificate, result.antiderivative) == ("unknown", None, None)
    assert words in result.reason


def test_relations_among_constants_are_respected():
    assert_verdict(parse("x^2/sqrt(x^3+1)+(sin(a)^2+cos(a)^2-1)/sqrt(x^3+1)"), "elementary")
    assert_verdict(parse("(x^2+log(6)-log(2)-log(3))/sqrt(x^3+1)"), "elementary")
    assert_verdict(parse("(x^2+sqrt(5+2*sqrt(6))-sqrt(2)-sqrt(3))/sqrt(x^3+1)"), "elementary")


def test_algebraic_numbers_and_real_roots_are_read():
    assert_verdict(sqrt(x + SR(AA(2).sqrt())) / x, "elementary")
    assert_verdict(sqrt(x + SR(QQbar(I).sqrt())) * x, "elementary")
    assert radint(real_nth_root(x, 3), x).subs(x=-8) == 12


def test_floats_in_give_floats_out():
    assert str(radint(x**0.5, x)) == "2/3*x^(3/2)"
    assert str(radint(SR("3.0*sqrt(x + 0.25)"), x)) == "2.00000000000000*(x + 0.250000000000000)^(3/2)"
    assert abs(radint(SR("arcsin(0.1*x)"), x).subs(x=0) - 10) < 1e-14


def test_a_generic_verdict_says_so_and_lists_its_conditions():
    assert "generic" in decide(1 / sqrt(x**3 + a), x).reason
    assert list(map(str, decide(x**n, x).conditions)) == ["n + 1"]
    assert list(map(str, decide(1 / sqrt(x**2 + a), x).conditions)) == ["a"]
    assert decide(sqrt(x + pi), x).conditions == []


def test_conditions_are_irreducible_and_free_of_bound_variables():
    assert len(decide(parse("sin(a*x)*cos(b*x)"), x).conditions) == 2
    assert {str(v) for c in decide(parse("1/(x^5+a*x+b)"), x).conditions for v in c.variables()} == {"a", "b"}
    assert list(map(str, decide(parse("erf(x)+1/sqrt(x^2+a)"), x).conditions)) == ["a"]


@pytest.mark.parametrize(
    ("assumption", "text"),
    [
        ((a == 1,), "1/sqrt(1-a^2*sin(x)^2)"),
        ((a**2 + n**2 == 1,), "1/sqrt(x^3+a^2+n^2-1)"),
        ((a**2 + n**2 == 1,), "1/(x^2+a^2+n^2-1)"),
        ((n, "integer"), "x^n/(1+x)"),
        ((n, "integer"), "sin(n*x)/sin(x)"),
    ],
    ids=["value", "relation", "vanishing condition", "power", "angle"],
)
def test_no_generic_verdict_is_given_where_no_allowed_value_is_generic(assumption, text):
    with assuming(*assumption):
        assert decide(parse(text), x).status == "unknown"
        assert decide(sqrt(a + n * x), x).status == "elementary"


def test_floats_leave_other_functions_alone():
    g = function("g")
    assert str(radint(0.5 * x * g(2) + g(x).diff(x), x)).startswith("0.250000000000000*x^2*g(2) + integrate(")
    assert decide(parse("exp(arctanh(0.5*x))"), x).status == "elementary"


def test_assumptions_choose_the_form():
    with assuming(a > 0):
        assert radint(1 / sqrt(x**2 + a**2), x).is_trivially_equal(arcsinh(x / a))


def test_a_long_sum_is_not_stopped_by_its_many_generators():
    fourier = sum((k * x).sin() / k for k in range(1, 12))
    assert decide(fourier, x).status == decide(x * fourier, x).status == "elementary"
    assert decide(x * sum((x + k).log() for k in range(10)), x).status == "elementary"


def test_an_answer_has_no_singularity_that_cancels():
    assert "arctanh" not in str(radint(parse("1/(1+tan(x))"), x))
    assert str(radint(1 / (x + sqrt(1 - x**2)), x)) == "1/2*arcsin(x) + 1/2*log(x + sqrt(-x^2 + 1))"


def test_an_absolute_value_needs_to_be_real_only_between_the_limits():
    assert abs(radint(parse("abs(log(x))"), x, QQ((1, 2)), 2).n() - 0.5397207708399179) < 1e-12
    assert "integrate" in str(radint(parse("abs(log(x))"), x, -2, -1))


def test_integers_that_resonate_are_named_in_the_warning():
    with assuming(n, "integer"), assuming(n > 0):
        assert decide(parse("sin(n*x)*sin(x)"), x).status == "elementary"
        with pytest.warns(UserWarning, match="n != 3"):
            assert radint(parse("sin(n*x)*sin(3*x)"), x, 0, pi).is_trivial_zero()


def test_assumptions_reach_neither_a_bound_variable_nor_a_sign():
    with assuming(SR.var("z") > 0, x > 0):
        assert "z1" in str(radint(1 / (x**3 + x + 1), x))
        assert decide(parse("sgn(x)"), x).status == "elementary"


def test_an_answer_with_a_single_root_compiles():
    answer = fast_callable(radint(abs(x**3 - x - 1), x, continuous=True), vars=[x], domain=RDF)
    assert abs(answer(2) - answer(0) - 2.86451576899) < 1e-9
