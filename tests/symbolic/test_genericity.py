"""A verdict for generic constants is given only where the user's constants are generic, and names its exceptions."""

import pytest
from sage.all import (
    SR,
    arctan,
    arctanh,
    assuming,
    cos,
    cosh,
    exp,
    function,
    log,
    numerical_integral,
    pi,
    sin,
    sinh,
    sqrt,
    tan,
    tanh,
)

from sage_radint import decide, radint

x, a, b, n = SR.var("x a b n")


@pytest.mark.parametrize("zero", [sin(a) ** 2 + cos(a) ** 2 - 1, abs(a) - a, sqrt(a**2) - a, log(exp(a)) - a])
@pytest.mark.parametrize(
    "shape", [lambda u: sqrt(cos(u)), lambda u: sqrt(1 + exp(u) + exp(3 * u)), lambda u: exp(u * x)]
)
def test_a_rate_that_may_be_zero_gives_no_proof(zero, shape):
    assert decide(shape(zero * x), x).status != "nonelementary"


@pytest.mark.parametrize(
    ("facts", "f"),
    [
        ([a == b], sqrt(cos((a - b) * x))),
        ([a >= 2, a <= 2], 1 / sqrt(x**3 - 3 * x + a)),
        ([a >= b, b >= a], (a - b) / sqrt(x**3 + 1)),
        ([a**2 <= 0], 1 / sqrt(x**3 + a)),
        ([n, "integer", n > 1, n < 3], 1 / sqrt(x**3 - 3 * x + n)),
    ],
)
def test_assumptions_that_pin_a_parameter_give_no_proof(facts, f):
    with assuming(*facts[:2]) if "integer" in map(str, facts) else assuming(), assuming(*facts[-2:]):
        assert decide(f, x).status != "nonelementary"


def test_assumptions_that_leave_room_keep_the_proof():
    with assuming(a >= 0, a <= 1):
        assert decide(1 / sqrt(x**3 - 3 * x + a), x).status == "nonelementary"
    assert decide(sqrt(cos((pi + exp(1)) * x)), x).status == "nonelementary"


def vanish_at(conditions, values):
    return any(c.subs(values).expand().is_trivial_zero() for c in conditions)


@pytest.mark.parametrize(
    ("f", "exceptions"),
    [
        ((x + a) / sqrt(x**4 + 10 * x**2 - 96 * x - 71), [{a: 0}]),
        (1 / (a + sqrt(x**2 + b)), [{b: 0}, {b: a**2}]),
        (1 / sqrt(x**3 - 3 * x + a), [{a: 2}, {a: -2}]),
        (1 / sqrt(a * x**3 + x + 1), [{a: 0}]),
        (sqrt(sin(a * x + b)), [{a: 0}]),
        (exp(x) * (x + a) / x**2, [{a: -1}]),
    ],
)
def test_conditions_name_the_exceptions(f, exceptions):
    conditions = decide(f, x).conditions
    assert all(vanish_at(conditions, values) for values in exceptions)
    assert not vanish_at(conditions, {a: 5, b: 7})


def test_the_reason_says_when_the_exceptions_are_endless():
    assert "infinitely many" in decide(1 / ((x - a) * sqrt(x**3 + 1)), x).reason
    assert "infinitely many" not in decide(1 / sqrt(x**3 + a), x).reason


def test_an_answer_that_divides_by_a_locally_constant_function_says_so():
    with pytest.warns(UserWarning, match="!= 0; where .* == 0, it is -1/x"):
        result = decide(1 / (x * arctan(tan(x))), x)
    assert result.status == "elementary" and result.certificate.check()
    assert [str(c) for c in result.conditions] in (["x - arctan(tan(x))"], ["-x + arctan(tan(x))"])


@pytest.mark.parametrize(
    "f",
    [
        1 / (x * log(exp(x))),
        1 / (x**2 * arctanh(tanh(x))),
        1 / (x * log(2**x)),
        1 / (x * log(exp(a * x))),
        1 / (x * log(x) * log(x**2)),
        1 / (x * log(exp(x)) * arctanh(tanh(x))),
        sqrt(x) / log(exp(x)),
        1 / (x * log(exp(x))) + exp(x**2),
    ],
)
def test_a_divisor_that_vanishes_on_the_real_line_gives_the_formula_for_that_case(f):
    with pytest.warns(UserWarning, match="== 0, as on the real line"):
        result, F = decide(f, x), radint(f, x)
    assert result.certificate.check() and not any(c.has(x) for c in result.conditions)
    f, F = f.subs(a=3), F.subs(a=3)
    assert abs((F(x=3) - F(x=2)).n() - numerical_integral(f, 2, 3)[0]) < 1e-7


g, m = function("g"), SR.var("m")


@pytest.mark.parametrize(
    ("zero", "facts"),
    [
        ((-1) ** (2 * n) - 1, [n, "integer"]),
        ((-1) ** n - 1, [n, "even"]),
        ((-1) ** n + 1, [n, "odd"]),
        ((-1) ** (n + m) - (-1) ** (n - m), [n, m, "integer"]),
        (a - 1, [a == 1]),
        (a - b, [a >= b, a <= b]),
        (g(1), [g(1) == 0]),
        (g(1) - g(2), [g(1) == g(2)]),
        (g(sin(a) ** 2 + cos(a) ** 2) - g(1), []),
    ],
    ids=str,
)
def test_a_constant_that_a_later_assumption_makes_zero_gives_no_proof(zero, facts):
    for f in (zero * exp(x**2), exp(zero * x**2), 1 / sqrt(zero * x**3 + x + 1)):
        earlier = decide(f, x).certificate
        with assuming(*facts):
            assert decide(f, x).status != "nonelementary"
            assert earlier is None or not earlier.check()


def test_a_proof_outlasts_an_assumption_that_leaves_it_true():
    certificate = decide(1 / sqrt(x**3 + n), x).certificate
    with assuming(n, "integer"):
        assert certificate.check()


def test_a_curve_that_an_assumption_degenerates_gets_no_elliptic_form():
    f = 1 / sqrt((abs(a) - a) * x**3 + x + 1)
    with assuming(a > 0):
        assert "elliptic" not in str(radint(f, x))


@pytest.mark.parametrize(
    "f",
    [
        sin(a + log(b * x**n) * sqrt(-1 / n**2)),
        x * cos(sqrt(-(a**2)) * log(x) * 2 / a),
        exp(arctanh(x)) / (x * sqrt(1 - x**2)),
        1 / (a * cosh(x) + b * sinh(x) + sqrt(a**2 - b**2)) ** (SR(3) / 2),
        1 / ((x + sqrt(a**2)) * (x + a)),
        (1 + x**n) ** (-(1 + 2 * n) / n),
    ],
)
def test_relations_among_constants_are_used_where_the_generic_answer_fails(f):
    assert decide(f, x).certificate.check()
