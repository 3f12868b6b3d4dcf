"""Series, limits, principal values, convergence and steps."""

import os
from random import Random

import pytest
from sage.all import (
    QQ,
    SR,
    Ei,
    I,
    assume,
    assuming,
    bessel_J,
    bessel_Y,
    cos,
    cot,
    elliptic_f,
    elliptic_kc,
    elliptic_pi,
    erfi,
    exp,
    forget,
    function,
    gamma,
    hurwitz_zeta,
    log,
    numerical_integral,
    oo,
    pi,
    polylog,
    sin,
    sin_integral,
    sqrt,
    struve_H,
    tan,
    unsigned_infinity,
    zeta,
)

from sage_radint import appell_f1, decide, limit_of, radint, series_of
from sage_radint.comparison.benchmark import varied_integrand
from sage_radint.expressions.numerics import check_equal
from sage_radint.expressions.terms import operation

CASES = int(os.environ.get("RADINT_CASES", "1"))
x, a, r, z = SR.var("x a r z")
HALF = SR(1) / 2


@pytest.mark.parametrize(
    "e, point, order, expected",
    [
        (sqrt(x + x**2) * log(x), 0, 2, (sqrt(x) + x * sqrt(x) / 2) * log(x)),
        (sqrt(x**2 + 1), -oo, 2, -x - 1 / (2 * x)),
        (log(gamma(x)), oo, 2, (x - QQ(1) / 2) * log(x) - x + log(2 * pi) / 2 + 1 / (12 * x)),
        (elliptic_f(x, QQ(1) / 2 + x), 0, 4, x + x**3 / 12),
        (polylog(2, exp(-x)), 0, 3, pi**2 / 6 + x * log(x) - x - x**2 / 4),
        (polylog(3 * HALF, exp(-x)), 0, 1, zeta(3 * HALF) - 2 * sqrt(pi) * sqrt(x)),
        (polylog(3 * HALF, -exp(x)), oo, 1, -4 * x * sqrt(x) / (3 * sqrt(pi)) - pi * sqrt(pi) / (6 * sqrt(x))),
        (sin_integral(x), oo, 3, pi / 2 - cos(x) / x - sin(x) / x**2),
        (polylog(2, I * x).real_part(hold=True), 0, 4, -(x**2) / 4),
    ],
)
def test_series(e, point, order, expected):
    assert (series_of(e, x, point, order) - expected).expand().is_trivial_zero()


@pytest.mark.parametrize(
    "e, point",
    [
        (elliptic_pi(x, 1, HALF + x), 0),
        (elliptic_pi(1 - x, pi / 2, HALF), 0),
        (elliptic_pi(x, pi / 2, HALF), HALF),
        (elliptic_pi(-x, pi / 2, -2), oo),
        (appell_f1(HALF, QQ(1) / 3, HALF, 3 * HALF, x, -x), oo),
        (struve_H(0, x), 1),
    ],
)
def test_a_series_is_exact_and_misses_by_its_order(e, point):
    series = series_of(e, x, point, 3)
    at = 1000 if point is oo else point + QQ(1) / 1000
    assert "." not in str(series) and abs((e - series)(x=at).n()) < 1e-8


def test_a_debye_solid_obeys_both_limiting_laws():
    with assuming(a > 0):
        heat = 9 * a**3 * radint(x**4 * exp(x) / (exp(x) - 1) ** 2, x, 0, 1 / a)
        cold, hot = series_of(heat, a, 0, 5), series_of(heat, a, oo, 3)
    assert (str(cold), str(hot)) == ("12/5*pi^4*a^3", "-3/20/a^2 + 3")


@pytest.mark.filterwarnings("ignore:The value holds")
@pytest.mark.parametrize("g, point", [(1 / (1 + x), -1), (exp(-x), -1), (exp(-x), -2), (sin(x), -2), (log(x), -1)])
def test_a_value_has_its_limit_at_a_special_exponent(g, point):
    value = limit_of(radint(x**a * g, x, 1, 2), a, point)
    assert abs(value.n() - numerical_integral(x**point * g, 1, 2)[0]) < 1e-12


def test_the_field_of_a_loop_has_its_limit_on_the_axis():
    with assuming(a > 0, r > 0, z > 0):
        field = radint(a * (a - r * cos(x)) / (a**2 + r**2 + z**2 - 2 * a * r * cos(x)) ** (QQ(3) / 2), x, 0, 2 * pi)
        on_axis = limit_of(field, r, 0, "+")
    assert str(on_axis) == "2*pi*a^2/(a^2 + z^2)^(3/2)"


@pytest.mark.parametrize(
    "e, cause",
    [
        (1 / x, "give dir"),
        (sin(1 / x), "oscillates"),
        (hurwitz_zeta(x, HALF / 2) / x - 1 / (4 * x), "hurwitz_zeta"),
        (function("g")(x), "function g "),
    ],
)
def test_a_missing_limit_names_the_cause(e, cause):
    with pytest.raises(ValueError, match=cause):
        limit_of(e, x, 0)


def test_an_infinity_with_no_sign_is_no_point():
    with pytest.raises(ValueError, match="must be real"):
        limit_of(x, x, unsigned_infinity)


@pytest.mark.parametrize("sign", [1, -1])
def test_a_pole_at_every_other_integer_asks_for_an_assumption(sign):
    n = SR.var("n")
    assume(n, "integer")
    try:
        with pytest.raises(ValueError, match="depends on whether"):
            limit_of((1 + sign * (-1) ** n) / x**2, x, 0)
    finally:
        forget()


@pytest.mark.parametrize(
    "f, low, high, expected",
    [
        (1 / x, -1, 2, log(2)),
        (1 / x**3, -1, 2, QQ(3) / 8),
        (tan(x), 0, 10, -log(-cos(10))),
        (1 / (1 - 2 * cos(x)), 0, pi, 0),
        (x / (x**2 + 1), -oo, oo, 0),
        (exp(-x) / (x - 1), 0, oo, -Ei(1) * exp(-1)),
        (cos(x) / (1 - x**2), -oo, oo, pi * sin(1)),
        (exp(-(x**2)) / (x - 1), -oo, oo, -pi * erfi(1) * exp(-1)),
        (x * bessel_J(0, x) / (x**2 - 1), 0, oo, -pi * bessel_Y(0, 1) / 2),
        (
            1 / ((1 - 2 * sin(x) ** 2) * sqrt(1 - sin(x) ** 2 / 2)),
            0,
            pi / 2,
            elliptic_kc(HALF) - elliptic_pi(HALF / 2, pi / 2, HALF),
        ),
    ],
)
def test_principal_values(f, low, high, expected):
    assert abs((radint(f, x, low, high, principal_value=True) - expected).n()) < 1e-12
    assert "principal_value=True" in decide(f, (x, low, high)).reason


def test_a_principal_value_by_transforms_has_its_strip():
    result = decide(x ** (a - 1) / (1 - x), (x, 0, oo), principal_value=True)
    assert result.value.is_trivially_equal(pi * cot(pi * a)) and str(result.conditions) == "[a > 0, a < 1]"


@pytest.mark.parametrize("f", [1 / x**2, 1 / abs(x), 1 / x + 1 / (x - 2)])
def test_what_has_no_principal_value_diverges(f):
    assert decide(f, (x, -1, 2), principal_value=True).status == "divergent"
    assert "principal_value" not in decide(f, (x, -1, 2)).reason


@pytest.mark.parametrize(
    "f, verdict",
    [
        (sin(x) / (x + exp(-x)), True),
        (1 / (x + exp(-x)), False),
        ((2 + sin(x)) / x, False),
        (exp(-x), True),
        (exp(sin(x)) / x**2, True),
        (1 / (1 + x**4 * sin(x) ** 2), None),
    ],
)
def test_convergence(f, verdict):
    assert decide(f, (x, 1, oo)).converges is verdict


@pytest.mark.parametrize(
    "f, verdict",
    [
        (sin(log(x)) / (x * log(x)), True),
        (exp(x) * sin(exp(x)) / x, True),
        (sin(log(x) ** 2) / (x + 1), True),
        (sin(log(x) ** 2) * log(x) / (x + 1), False),
        (sin(sqrt(log(x))) / ((x + 1) * sqrt(log(x))), False),
        (sin(log(x)) / (x + 1), False),
    ],
)
def test_an_oscillation_is_weighed_by_the_derivative_of_its_phase(f, verdict):
    result = decide(f, (x, 2, oo))
    assert result.converges is verdict and "principal" not in result.reason


def test_a_limit_on_a_cut_needs_the_sign():
    with pytest.raises(ValueError, match="depends on whether"):
        limit_of(log(a - I * x), x, 0, "+")
    with assuming(a < 0):
        assert abs(limit_of(log(a - I * x), x, 0, "+")(a=-1).n() + I * pi) < 1e-12


def test_a_reason_compares_with_no_term_that_converges():
    result = decide(sin(x) / (sqrt(x) + sin(x)), (x, 2, oo))
    assert result.converges is False and "like" not in result.reason


def slope(e, where):
    """The derivative of one side of a step, in which an integral may be taken in a new letter."""
    if operation(e) == "integrate":
        f, u = e.operands()
        return f.subs(where) * u.subs(where).diff(x)
    if "integrate" not in str(e):
        return e.diff(x)
    if operation(e) == "+":
        return sum(slope(term, where) for term in e.operands())
    (held,) = (factor for factor in e.operands() if "integrate" in str(factor))
    return SR(1).mul(*(factor for factor in e.operands() if "integrate" not in str(factor))) * slope(held, where)


@pytest.mark.parametrize("k", range(20 * CASES))
def test_every_step_of_an_antiderivative_is_an_identity(k):
    for step in decide(varied_integrand(k), x, special=False).steps:
        assert check_equal(slope(step.left, {}), slope(step.right, step.where), x), step


def test_steps_keep_the_assumptions_of_the_call():
    with assuming(x < 0):
        result = decide(1 / x, x)
        value = decide(x**2, (x, 0, 3))
    assert result.steps[-1].right.is_trivially_equal(log(-x))
    assert str(value.steps[-1].left) == "integrate(x^2, x, 0, 3)"


def number(e):
    if operation(e) == "integrate":
        return decide(e.operands()[0] * 1.0, tuple(e.operands()[1:])).n()
    return e.operator()(*map(number, e.operands())) if "integrate" in str(e) else e.n()


@pytest.mark.parametrize("seed", range(6 * CASES))
def test_every_step_of_a_value_is_an_identity(seed):
    rng = Random(seed)
    f = rng.choice([abs(x - 1), x, 1]) * rng.choice([1 / sqrt(x + 3), sqrt(9 - x**2), exp(x), 1 / (x**2 + 1)])
    steps = [step for step in decide(f, (x, rng.randint(-2, 0), 2)).steps if len(step.left.operands()) == 4]
    assert steps and all(abs(number(step.left) - number(step.right)) < 1e-9 for step in steps)
