"""Values with parameters, and the conditions under which they hold."""

import pytest
from sage.all import QQ, SR, assuming, sage_eval, var

from sage_radint import decide

NAMES = {name: var(name) for name in "xyabcklnrtwR"}
x, n = NAMES["x"], NAMES["n"]


def read(text):
    return sage_eval(text, locals=NAMES)


def integral(text, facts=""):
    f, a, b = read(text)
    with assuming(*read(f"[{facts}]")):
        return decide(f, (x, a, b))


@pytest.mark.parametrize(
    ("text", "value", "conditions"),
    [
        ("1/x, 1, t", "log(t)", "[t > 0]"),
        ("x^n, 0, 1", "1/(n + 1)", "[n > -1]"),
        ("exp(a*x), 0, oo", "-1/a", "[a < 0]"),
        ("1/(x^2 + a^2), 0, oo", "1/2*pi/a", "[a > 0]"),
        ("1/(x^4 + a*x^2 + 1), 0, oo", "1/2*pi/sqrt(a + 2)", "[a > -2]"),
        ("1/(x^2 - a - 1), -oo, oo", "pi/sqrt(-a - 1)", "[a < -1]"),
        ("abs(x^2 - a), -1, 1", "2*a - 2/3", "[a >= 1]"),
        ("max_symbolic(a*x + 1, 0), 0, oo", "-1/2/a", "[a < 0]"),
        ("tan(x), 0, t", "-log(cos(t))", "[t < 1/2*pi, t > -1/2*pi]"),
        ("sqrt(a)*x, 0, 1", "1/2*sqrt(a)", "[]"),
    ],
)
def test_conditions_are_short_and_settle_the_integral(text, value, conditions, assert_value):
    result = integral(text)
    assert_value(result.value, read(value), result.conditions)
    assert sorted(map(str, result.conditions)) == sorted(map(str, read(conditions)))
    assert integral(text, ", ".join(map(str, result.conditions))).conditions == []


def test_a_value_holds_wherever_its_conditions_do():
    result = integral("1/(x^2 + a*x + 1), 0, oo")
    for a, expected in ((-1, 2.4183991523), (0, 1.5707963268), (3, 0.8608178819)):
        assert all(c.subs(a=a) for c in result.conditions) and abs(result.value.subs(a=a).n() - expected) < 1e-9
    assert not all(c.subs(a=-2) for c in result.conditions)


@pytest.mark.parametrize(
    ("text", "facts", "value"),
    [
        ("abs(x^2 - a), -1, 1", "a >= 1", "2*a - 2/3"),
        ("1/sin(x)^2, a, b", "a > 0, b > a, b < pi", "cos(a)/sin(a) - cos(b)/sin(b)"),
        ("1/(a + b*cos(x)), 0, 2*pi", "a > b, b > 0", "2*pi/sqrt(a^2 - b^2)"),
        ("1/(x^2 + 2*x*cos(t) + 1), 0, oo", "t > 0, t < pi", "t/sin(t)"),
        ("sin(x)/sqrt(R^2 + r^2 - 2*R*r*cos(x)), 0, pi", "R > r, r > 0", "2/R"),
        # Turning points
        (
            "l/x^2/sqrt(-2*w + 2*k/x - l^2/x^2), (k - sqrt(k^2 - 2*w*l^2))/(2*w), (k + sqrt(k^2 - 2*w*l^2))/(2*w)",
            "w > 0, k > 0, l > 0, k^2 - 2*w*l^2 > 0",
            "pi",
        ),
        ("sqrt(w - (1 - exp(-x))^2), -log(1 + sqrt(w)), -log(1 - sqrt(w))", "w > 0, w < 1", "pi - pi*sqrt(-w + 1)"),
        ("cos(x/2)/sqrt(cos(x) - cos(t)), -t, t", "t > 0, t < pi", "sqrt(2)*pi"),
    ],
)
def test_what_the_assumptions_imply_is_left_out(text, facts, value, assert_value):
    result = integral(text, facts)
    assert_value(result.value, read(value), read(f"[{facts}]"))
    assert result.conditions == []


def test_a_boundary_on_which_the_value_fails_is_left_out():
    assert str(integral("a/(x^2 + a^2), 0, oo", "a >= 0").conditions) == "[a > 0]"


def test_the_reason_says_when_real_would_do():
    text = "sin(b*x)*exp(-x), 0, oo"
    assert "assume(b, 'real')" in integral(text).reason
    assert integral(text, "b, 'real'").conditions == []


@pytest.mark.parametrize(("f", "a", "b"), [("x^n", "-1", "1"), ("sin(n*x)", "0", "pi/2"), ("abs(sin(x))", "0", "n*pi")])
def test_no_integer_is_taken_for_generic(f, a, b):
    result = integral(f"{f}, {a}, {b}", "n, 'integer', n > 0")
    assert result.conditions == []
    for k in map(QQ, range(1, 5)):
        special = decide(SR(read(f)).subs({n: k}), (x, read(a), SR(read(b)).subs({n: k})))
        assert abs((result.value.subs({n: k}) - special.value).n()) < 1e-12


def test_special_integers_are_conditions():
    assert sorted(map(str, integral("sin(n*x)*sin(x), 0, pi", "n, 'integer'").conditions)) == ["n != -1", "n != 1"]
