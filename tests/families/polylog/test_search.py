"""Polynomials in logarithms over a curve of genus 0 have closed forms that Sage can differentiate and evaluate."""

import os
import random

import pytest
from sage.all import (
    QQ,
    SR,
    ComplexField,
    arccosh,
    arcsin,
    arcsinh,
    arctan,
    arctanh,
    cos,
    cosh,
    dilog,
    exp,
    log,
    pi,
    polylog,
    sin,
    sinh,
    sqrt,
    tan,
    zeta,
)

from sage_radint import decide, radint

x, a, b, c, n = SR.var("x a b c n")
SCALE = float(os.environ.get("RADINT_CASES", 1))
PARAMETERS = {a: QQ(7) / 5, b: QQ(2) / 3, c: QQ(3) / 7, n: QQ(5) / 3}


def value(expression, point):
    return ComplexField(100)(expression.subs(PARAMETERS).subs({x: point}).n(100))


def assert_is_antiderivative(F, f, points):
    """Sage's own values of ``F`` have the slope ``f``, and so has its own derivative."""
    assert "integrate" not in str(F), f
    step = QQ(1) / 10**9
    for point in map(QQ, points):
        slope = (value(F, point + step) - value(F, point - step)) / (2 * step)
        for found in (slope, value(F.diff(x), point)):
            assert abs(found - value(f, point)) < 1e-10 * (1 + abs(found)), (f, point)


@pytest.mark.parametrize(
    ("f", "expected"),
    [
        (log(1 + x) / x, "-dilog(-x)"),
        (log(x) / (x - 1), "-dilog(-x + 1)"),
        (log(x) / (x + 1), "log(x + 1)*log(x) + dilog(-x)"),
        (log(1 + a * x**3) / x, "-1/3*dilog(-a*x^3)"),
    ],
    ids=str,
)
def test_the_textbook_forms(f, expected):
    assert str(radint(f, x)) == expected


@pytest.mark.parametrize(
    ("f", "points"),
    [
        (arcsin(x) / x, ["-2/3", "1/3"]),
        (arcsin(x**2) / x, ["-2/3", "1/3"]),
        (log(x) / sqrt(1 + x**2), ["1/3", 5]),
        (tan(sqrt(x)), ["1/3", 5]),
        (x**3 * tan(x**2), ["-1/3", 2]),
        (x**2 / sinh(x), [-5, "1/3", 5]),
        (x / sqrt(1 + cos(x)), [1, 4]),
        (x / (a + b * sin(x)), [-1, 4]),
        (arctan(x) ** 2 / sqrt(a + a * x**2), [-3, "1/3"]),
        ((a + b * arccosh(x)) / (x * sqrt(x**2 - 1)), ["3/2", 3]),
        ((a + b * log(c * x**n)) ** 2 * log(1 + sqrt(x)) / x**2, ["1/3", 3]),
        (log(x) / (x**3 + 2), ["1/3", 3]),
        (arcsin(x) / (x**2 + 3), ["1/3"]),
        (log(x + sqrt(x + 1)) / x, ["-1/3", 3]),
        (log(x) * sqrt(x**2) / (x + 1) + x * exp(x), ["-1/3", 2]),
    ],
    ids=str,
)
def test_an_answer_is_usable(f, points):
    assert_is_antiderivative(radint(f, x), f, points)


@pytest.mark.parametrize("f", [log(x) / (x - 1), arccosh(x) / x, arcsinh(x) / (x + 3), x / (exp(x) + 1)], ids=str)
def test_a_real_form_is_chosen_where_there_is_one(f):
    F = radint(f, x)
    assert all(value(F, QQ(point)).imag() == 0 for point in ("3/2", 40))


def test_a_value_is_right():
    F = radint(log(x) ** 2 / (1 + x), x)
    assert abs(value(F, 1) - value(F, QQ(10) ** -40) - (3 * zeta(3) / 2).n(100)) < 1e-25
    assert abs(radint(log(1 + x) / x, x)(x=1) - pi**2 / 12).n() < 1e-15


@pytest.mark.parametrize(
    "f", [log(x) / sqrt(x**3 + 1), log(x) * log(x + 1) ** 2 / (x + 2), log(x) / (x**5 + x + 3)], ids=str
)
def test_what_is_beyond_the_family_keeps_its_proof(f):
    result = decide(f, x)
    assert (result.status, result.closed_form) == ("nonelementary", None)


@pytest.mark.parametrize("f", [dilog(x), x * polylog(3, x), polylog(-1, x)], ids=str)
def test_a_polylogarithm_is_read_as_a_primitive(f):
    assert_is_antiderivative(radint(f, x), f, ["-1/3", "1/2"])


def test_an_answer_can_be_integrated_again():
    F = radint(log(x) ** 2 / (1 + x), x)
    assert_is_antiderivative(radint(F, x), F, ["1/2"])


def test_an_order_that_is_no_integer_is_named():
    assert "order" in decide(polylog(n, x), x).reason


def test_random_polynomials_in_a_logarithm():
    source = random.Random(0)
    curves = {
        log(x): [1, sqrt(x), sqrt(x**2 + 1), sqrt(x + 2)],
        arcsin(x): [1, sqrt(1 - x**2), sqrt(2 - 2 * x**2)],
        arcsinh(x): [1, sqrt(1 + x**2)],
        arctan(x): [1, sqrt(1 + x**2)],
        arctanh(x): [1, sqrt(1 - x**2)],
    }
    for _ in range(round(8 * SCALE)):
        if source.random() < 0.3:
            g = source.choice([sin(x), cos(2 * x), cosh(x), exp(x), tan(x)])
            f = x ** source.randint(1, 2) * source.choice([1, g]) / (g + source.randint(1, 3))
        else:
            theta, radicals = source.choice(list(curves.items()))
            radical = source.choice(radicals)
            degree = 1 if str(theta) == "log(x)" and radical is not radicals[0] else source.randint(1, 2)
            pole = (x + source.choice([0, 1, 2, a])) ** source.randint(1, 2)
            f = (theta + source.randint(0, 2)) ** degree * radical * (x + source.randint(3, 4)) / pole
        assert_is_antiderivative(radint(f, x), f, ["2/7", "5/7"])


def test_a_pair_of_poles_at_the_roots_of_a_parameter_is_usable():
    f = sqrt(x + a) * log(b * x + 1) / (b * x + 1)
    F, step = radint(f, x), QQ(1) / 10**10
    for values in ({a: 1, b: 3}, {a: QQ(1) / 3, b: 2}):
        right, left = (F.subs(values | {x: 1 + h}).n(200) for h in (step, -step))
        assert abs((right - left) / (2 * step) - f.subs(values | {x: 1}).n(200)) < 1e-9
