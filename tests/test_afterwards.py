"""Series, limits, principal values, convergence and steps."""

import os
from random import Random

import pytest
from sage.all import QQ, SR, Ei, assuming, cos, elliptic_f, exp, gamma, log, oo, pi, polylog, sin, sqrt, tan

from sage_radint import decide, limit_of, radint, series_of
from sage_radint.comparison.benchmark import varied_integrand
from sage_radint.expressions.numerics import check_equal
from sage_radint.expressions.terms import operation

CASES = int(os.environ.get("RADINT_CASES", "1"))
x, a, r, z = SR.var("x a r z")


@pytest.mark.parametrize(
    "e, point, order, expected",
    [
        (sqrt(x + x**2) * log(x), 0, 2, (sqrt(x) + x * sqrt(x) / 2) * log(x)),
        (sqrt(x**2 + 1), -oo, 2, -x - 1 / (2 * x)),
        (log(gamma(x)), oo, 2, (x - QQ(1) / 2) * log(x) - x + log(2 * pi) / 2 + 1 / (12 * x)),
        (elliptic_f(x, QQ(1) / 2 + x), 0, 4, x + x**3 / 12),
        (polylog(2, exp(-x)), 0, 3, pi**2 / 6 + x * log(x) - x - x**2 / 4),
    ],
)
def test_series(e, point, order, expected):
    assert (series_of(e, x, point, order) - expected).expand().is_trivial_zero()


def test_the_field_of_a_loop_has_its_limit_on_the_axis():
    with assuming(a > 0, r > 0, z > 0):
        field = radint(a * (a - r * cos(x)) / (a**2 + r**2 + z**2 - 2 * a * r * cos(x)) ** (QQ(3) / 2), x, 0, 2 * pi)
        on_axis = limit_of(field, r, 0, "+")
    assert abs(on_axis(a=3, z=4) - 18 * pi / 125).n() < 1e-12


@pytest.mark.parametrize("e, cause", [(1 / x, "give dir"), (sin(1 / x), "oscillates"), (gamma(x + 1, 2), "gamma")])
def test_a_missing_limit_names_the_cause(e, cause):
    with pytest.raises(ValueError, match=cause):
        limit_of(e, x, 0)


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
    ],
)
def test_principal_values(f, low, high, expected):
    assert abs((radint(f, x, low, high, principal_value=True) - expected).n()) < 1e-12
    assert "principal_value=True" in decide(f, (x, low, high)).reason


@pytest.mark.parametrize("f", [1 / x**2, 1 / abs(x), 1 / x + 1 / (x - 2)])
def test_what_has_no_principal_value_diverges(f):
    assert decide(f, (x, -1, 2), principal_value=True).status == "divergent"
    assert "principal_value" not in decide(f, (x, -1, 2)).reason


@pytest.mark.parametrize(
    "f, verdict",
    [(sin(x) / (x + exp(-x)), True), (1 / (x + exp(-x)), False), ((2 + sin(x)) / x, False), (exp(-x), True)],
)
def test_convergence(f, verdict):
    assert decide(f, (x, 1, oo)).converges is verdict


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
