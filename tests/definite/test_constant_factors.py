"""A value holds wherever its conditions do, also far from the sample and at whole exponents."""

import pytest
from sage.all import (
    SR,
    arctan,
    arg,
    assuming,
    exp,
    gamma,
    heaviside,
    log,
    max_symbolic,
    oo,
    pi,
    sgn,
    sqrt,
    unit_step,
    var,
)

from sage_radint import decide, radint

x, a, n = var("x a n")


def holds(result, value):
    return all(bool(condition.subs({a: value})) for condition in result.conditions)


@pytest.mark.parametrize(
    "constant",
    [
        sgn(a - 100),
        heaviside(a - 100),
        max_symbolic(a, 100),
        abs(a - 100) + a,
        sqrt((a - 100) ** 2) + a,
        arctan(a - 100) + arctan(1 / (a - 100)),
    ],
    ids=str,
)
@pytest.mark.parametrize(("f", "high", "integral"), [(2 * x, 1, 1), (exp(-(x**2)), oo, sqrt(pi) / 2)], ids=str)
def test_a_factor_that_changes_its_formula_far_away_is_kept_or_gives_a_condition(constant, f, high, integral):
    result = decide(constant * f, (x, 0, high))
    assert holds(result, 3)
    for value in (3, 150):
        if holds(result, value):
            assert abs((result.value - constant * integral).subs({a: value}).n()) < 1e-10


@pytest.mark.parametrize("constant", [heaviside(a), unit_step(a), max_symbolic(a, 0)], ids=str)
def test_a_pole_that_a_step_turns_off_gives_a_condition(constant):
    result = decide(constant / x + 1, (x, 0, 1))
    assert (result.value, holds(result, -1), holds(result, 1)) == (1, True, False)


def test_a_residue_that_vanishes_on_a_half_line_proves_no_divergence():
    assert decide(arg(a) / x + 1, (x, 0, 1)).status != "divergent"


@pytest.mark.parametrize(("f", "high"), [(x**n * exp(-x), oo), ((-log(x)) ** n, 1)], ids=str)
def test_the_factorial_integral_has_a_value_at_zero(f, high):
    assert decide(f, (x, 0, high)).value.is_trivially_equal(gamma(n + 1))


def test_the_moments_of_a_gaussian_take_an_integer_order():
    with assuming(n >= 0), assuming(n, "integer"):
        value = radint(x**n * exp(-(x**2)), (x, -oo, oo))
    assert [value.subs({n: k}) for k in range(3)] == [sqrt(pi), SR(0), sqrt(pi) / 2]
