"""Differential equations for integrals with a parameter."""

import pytest
from sage.all import QQ, SR, ComplexField, I, cos, cosh, dumps, exp, loads, log, pi, sin, sqrt, zeta

from sage_radint import telescoper

x, t, a, b, c, n = SR.var("x t a b c n")


def coefficients(f):
    operator, certificate = telescoper(f, x, t)
    gap = sum(SR(p) * f.diff(t, k) for k, p in enumerate(operator)) - certificate.diff(x)
    values = {v: QQ(k) / 100 for v, k in {t: -37, a: 21, b: -130, c: 77, n: 190}.items()}
    for point in (3, -17, 4 + 21 * I):
        assert abs(gap.subs(values).subs(x=ComplexField(200)(point) / 10).n(200)) < 1e-40
    return [SR(p) for p in operator]


@pytest.mark.parametrize(
    "f, expected",
    [
        (1 / sqrt(x * (1 - x) * (1 - t * x)), [1, 8 * t - 4, 4 * t**2 - 4 * t]),
        (1 / sqrt(1 - t * sin(x) ** 2), [1, 8 * t - 4, 4 * t**2 - 4 * t]),
        (exp(t * x) / sqrt(1 - x**2), [-t, 1, t]),
        (exp(I * t * sin(x) - I * n * x), [t**2 - n**2, t, t**2]),
        (exp(n * x - t * cosh(x)), [-(t**2) - n**2, t, t**2]),
        (exp(t * x - x**3 / 3), [-t, 0, 1]),
        (x ** (b - 1) * (1 - x) ** (c - b - 1) / (1 - t * x) ** a, [a * b, (a + b + 1) * t - c, t**2 - t]),
        (1 / (1 + t * cos(x)), [t, t**2 - 1]),
        (exp(t * sqrt(x)) / (1 + x), [1, 0, 1]),
        (sqrt(t) * exp(-t * x**2), [0, 1]),
        (1 / sqrt(x**3 + sqrt(2) * x + t), [15, 216 * t, 108 * t**2 + 32 * sqrt(2)]),
        (exp(t * x) / (x - I), [-I, 1]),
        (x**t, [1]),
        (t * x, [1]),
    ],
)
def test_the_classical_equations(f, expected):
    found = coefficients(f)
    assert len(found) == len(expected)
    assert all((p - q).expand().is_trivial_zero() for p, q in zip(found, expected, strict=True))


@pytest.mark.parametrize(
    "f, order",
    [
        (1 / sqrt(x**5 + x + t), 4),
        (1 / sqrt(x**5 + t), 1),
        (x * sqrt(x**3 + t) + sqrt(x**3 + t), 2),
        (1 / ((x - a) * sqrt(x**3 + t)), 3),
        ((1 + sin(x)) / sqrt(1 - t * sin(x) ** 2), 3),
    ],
)
def test_the_order_is_the_number_of_periods_that_the_integrand_has(f, order):
    assert len(coefficients(f)) == order + 1


def test_the_operator_lies_in_the_ore_ring_and_pickles():
    operator, _ = telescoper(exp(t * x - x**3 / 3), x, t)
    field = QQ["t"].fraction_field()
    D = field["Dt", field.derivation()].gen()
    assert operator == loads(dumps(operator)) == D**2 - field.gen()


@pytest.mark.parametrize(
    "f, parameter, cause",
    [
        (x**t * exp(-x), t, "They are .* and log"),
        (sin(t * x), t, "must be rational"),
        (log(x) * exp(t * x), t, "must be rational"),
        (sqrt(x + sqrt(x**3 + t)), t, "logarithmic derivative"),
        (1 / sqrt(x**3 + sqrt(t)), t, "rational in t"),
        (exp(-pi * t * x**2), t, "hold pi"),
        (zeta(t * x), t, "zeta"),
        (t * x, x, "differ from the parameter"),
        (t * x, 2 * t, "must be a symbol"),
    ],
)
def test_anything_else_names_the_cause(f, parameter, cause):
    with pytest.raises((TypeError, ValueError), match=cause):
        telescoper(f, x, parameter)


def test_the_time_limit_holds():
    with pytest.raises(ValueError, match="time limit of 0.5 s"):
        telescoper(1 / sqrt(x**41 + t * x**11 + a * x**5 + x + b), x, t, timeout=0.5)
