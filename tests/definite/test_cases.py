"""Every region of the parameters has its own case, and a value is right at every point that it admits."""

import pickle

import pytest
from sage.all import QQ, SR, assuming, assumptions, latex, sage_eval, var

from sage_radint import decide, radint

NAMES = {name: var(name) for name in "xyabmnpqrstz"}
x = NAMES["x"]


def read(text):
    return sage_eval(text, locals=NAMES)


def integral(text, facts="", **options):
    f, low, high = read(text)
    with assuming(*read(f"[{facts}]")):
        return decide(f, (x, low, high), timeout=600, **options)


def claims(result, point):
    return all(bool(condition.subs(point)) for condition in result.conditions)


def case_at(result, point):
    (case,) = (case for case in result.cases if claims(case, point))
    return case


@pytest.mark.parametrize(
    ("text", "at", "truth"),
    [
        ("abs(x - a) + abs(x - b), 0, t", "{a: 8, b: 2, t: 4}", "28"),
        ("exp(10*x) + 1/(1 - 2*a*cos(x) + a^2), 0, pi", "{a: 1/2}", "(exp(10*pi) - 1)/10 + 4*pi/3"),
        ("1/(exp(I*x) - a), 0, 2*pi", "{a: 1/2}", "0"),
        ("1/(x^2 + I*x + a), -oo, oo", "{a: -1/7}", "0"),
        ("log(x)/(x + a), 1, 2", "{a: -1/7}", "log(2)*log(13/14) + log(2)^2/2 - dilog(1/14) + dilog(1/7)"),
        ("(a^2 - x^2)^p, -a, a", "{a: -4, p: 1/3}", "-4^(5/3)*sqrt(pi)*gamma(4/3)/gamma(11/6)"),
        ("1/(x^2 + a*x + 3), 0, t", "{a: -4, t: 1/2}", "log(5/3)/2"),
        ("log(2 + a*exp(I*x)), 0, 2*pi", "{a: -1}", "2*pi*log(2)"),
        ("x*sqrt(a*x^2 + 1/a), 0, 1", "{a: -1}", "I*(2*sqrt(2) - 1)/3"),
        ("1/(a^2 + cosh(x)), 0, a^2", "{a: 2}", "2*arctanh(sqrt(3/5)*tanh(2))/sqrt(15)"),
        ("1/(1 + a*cos(x)), 0, 2*pi", "{a: -3/5}", "5*pi/2"),
        ("x^p/(1 + x)^q, 0, oo", "{p: 1, q: 4}", "1/6"),
        ("x^p/(1 + x^q), 0, oo", "{p: -2, q: -2}", "pi/2"),
        ("exp(-a*x)*sin(b*x)/x, 0, oo", "{a: 1, b: -1}", "-pi/4"),
        ("cos(a*x)/(x^2 + b^2), -oo, oo", "{a: -2, b: 1}", "pi*exp(-2)"),
        ("exp(I*a*x)/(x^2 + 1), -oo, oo", "{a: -2}", "pi*exp(-2)"),
        ("sin(a*x)*sin(b*x)/x^2, 0, oo", "{a: 3, b: -2}", "-pi"),
        ("exp(10 - x) + cos(x)*cos((a - 40)*x)/(x^2 + 1), 0, oo", "{a: 40}", "exp(10) + pi/(2*e)"),
        ("(1 + x^2)^(1/3), 0, z", "{z: -1}", "-hypergeometric([-1/3, 1/2], [3/2], -1)"),
        ("1/sqrt(3 + a*sin(x)^2), 0, t", "{a: -1, t: 10*pi}", "20*elliptic_kc(1/3)/sqrt(3)"),
    ],
)
def test_the_case_of_a_point_is_right_there(text, at, truth):
    point = read(at)
    assert abs((case_at(integral(text), point).value.subs(point) - read(truth)).n(200)) < 1e-40


def test_the_shell_theorem():
    result = integral("sin(x)/sqrt(r^2 + s^2 - 2*r*s*cos(x)), 0, pi", "r > 0, s > 0")
    assert sorted(str(case.value) for case in result.cases) == ["2/r", "2/s"]
    assert all(text in repr(result) for text in ("2/r", "2/s"))
    assert all(text in latex(result) for text in (r"\begin{cases}", r"\frac{2}{r}", r"\frac{2}{s}"))


def test_two_uniform_densities_convolve_to_a_triangle():
    result = integral("heaviside(x)*heaviside(1 - x)*heaviside(t - x)*heaviside(1 - t + x), -oo, oo")
    for t in (QQ(k) / 2 for k in (-1, 1, 2, 3, 4, 5)):
        point = {NAMES["t"]: t}
        assert case_at(result, point).value.subs(point) == max(0, 1 - abs(t - 1))


def test_a_pole_that_enters_the_range_makes_a_divergent_case():
    result = integral("(x - 1)/(x - a), 0, 2")
    assert [case_at(result, {NAMES["a"]: a}).status for a in (-1, QQ((1, 2)), 3)] == ["value", "divergent", "value"]
    assert not any(claims(case, {NAMES["a"]: 1}) for case in result.cases)


def test_an_integral_that_diverges_in_every_region_is_divergent():
    assert integral("x^p, 0, oo", "p, 'real'").status == "divergent"
    assert integral("1/(x - a)^2, -oo, oo").status == "unknown"  # It is 0 unless a is real.


@pytest.mark.parametrize(
    ("text", "facts", "value"),
    [
        ("1/(x*log(x)^p), e, oo", "p > 1", "1/(p - 1)"),
        ("sin(x)*sin(n*x), 0, pi", "n > 0, n, 'integer'", "0"),
        ("abs(sin(n*x)), 0, pi", "n, 'integer'", "2"),
        ("1/(x^2 + a^2), 0, oo", "a^2 > 1", "pi/(2*a)"),
        ("x^a*log(x), 1, e", "a != 0", "(a*e^(a + 1) + 1)/(a + 1)^2"),
        ("1/(p + e^-a*sin(x)), 0, 2*pi", "p > e^-a, a^2 + p^2 > 9", "2*pi/sqrt(p^2 - e^(-2*a))"),
        ("abs(a)*x, 0, 2", "a != 0", "2*abs(a)"),
    ],
)
def test_a_true_assumption_loses_no_answer(text, facts, value):
    result = integral(text, facts)
    point = {NAMES[name]: 3 for name in "anp"}
    assert claims(result, point) and abs((result.value - read(value)).subs(point).n(100)) < 1e-25


def test_an_assumption_that_parts_the_region_gives_a_case_for_each_part():
    result = integral("1/(1 - 2*a*cos(x) + a^2) + abs(a + 1), 0, pi", "a^2 > 4")
    point = {NAMES["a"]: -3}
    assert case_at(result, point).value.subs(point) == read("pi/8 + 2*pi")


@pytest.mark.parametrize(
    ("text", "conditions"), [("sin(x)/x, z, oo", "[]"), ("a/(x^2 + a^2), 0, 1", "[a != 0]"), ("x^p + x^q, 1, 2", "[]")]
)
def test_a_boundary_is_admitted_only_if_the_integral_on_it_has_the_same_value(text, conditions):
    assert str(integral(text, "a, 'real'").conditions) == conditions


def test_an_unrelated_assumption_changes_nothing():
    assert len({repr(integral("1/(x^4 + a*x^2 + b), 0, oo", facts)) for facts in ("", "y > 0")}) == 1


def test_integers_that_the_value_leaves_out_have_their_own_cases():
    result = integral("cos(m*x)*cos(n*x), 0, pi", "m > 0, n > 0, m, 'integer', n, 'integer'")
    values = [case_at(result, read(f"{{m: 2, n: {n}}}")).value for n in (1, 2)]
    assert values == [0, read("pi/2")]


def test_cases_keep_the_assumptions_of_the_call_and_leave_those_in_force():
    result = pickle.loads(pickle.dumps(integral("1/(x^2 + a), 0, t", "t > 0, n, 'integer'")))
    with assuming(read("a > 5")):
        assert [case.status for case in result.cases] == ["value", "value", "divergent"]
        assert list(map(str, assumptions())) == ["a > 5"]


def test_what_the_time_does_not_reach_is_unknown():
    result = integral("1/(x^2 + a^2), 0, oo")
    object.__setattr__(result, "_timeout", 1e-9)
    assert [case.status for case in result.cases] == ["value", "unknown"] and "time limit" in result.cases[1].reason


def test_the_warning_points_to_the_cases():
    with pytest.warns(UserWarning, match=r"a > 0\. .*\.cases"):
        radint(*read("1/(x^2 + a^2), x, 0, oo"))


def test_an_outer_range_is_cut_along_the_inner_cases():
    f, inner, outer = read("1/(x + y), (x, 0, 1), (y, 1, t)")
    assert str(radint(*read("max_symbolic(x^2 - y, 0), (x, 0, 1), (y, 0, 2)"))) == "1/10"
    with pytest.warns(UserWarning, match="t >=? 0"):
        value = radint(f, inner, outer)
    assert abs(value.subs(t=QQ((1, 2))).n() - SR(read("3/2*log(3/2) - 3/2*log(2)")).n()) < 1e-12


def test_cases_that_differ_only_in_a_sign_that_stands_for_being_real_print_as_one():
    result = integral("exp(-a*x)*cos(b*x), 0, oo")
    assert [case.status for case in result.cases] == ["value", "value", "divergent", "divergent"]
    assert repr(result).endswith("Other cases:\n  divergent  if a < 0 and b != 0 and b is real")
    assert latex(result).count(r"b \in \mathbf{R}") == 2


def test_a_pole_that_has_left_the_interval_is_no_divergence():
    result = integral("1/(a + b + cosh(x)), 0, 4")
    assert case_at(result, read("{a: -3, b: -80}")).status != "divergent"
    assert case_at(result, read("{a: -3, b: -8}")).status != "value"
