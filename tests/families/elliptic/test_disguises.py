"""Curves that are elliptic in disguise."""

import pytest
from sage.all import QQ, SR, assuming, elliptic_kc, numerical_integral, oo, sqrt

from sage_radint import decide, radint
from sage_radint.expressions.numerics import check_antiderivative
from sage_radint.families.elliptic.algebra.genus_one import double_cover
from sage_radint.symbolic.integration import integrate_expression

x, a, b = SR.var("x a b")
third = QQ(1) / 3


@pytest.mark.parametrize(
    "f",
    [
        (x**3 + x + 1) ** (-2 * third),
        (2 * x**3 + x + 1) ** third,
        1 / sqrt(x * (1 - x) * (1 + a * x) * (1 + b * x) * (1 - a * b * x)),
        x / sqrt(x * (x - 1) * (x - 2) * (x - 3) * (x - 6)),
        1 / ((x + 3) * sqrt(x**5 + x**4 + 5 * x**3 + x**2 + x)),
        (x**2 + 1) / sqrt(x**8 + x**7 + 3 * x**4 - x + 1),
    ],
)
def test_the_antiderivative_is_in_legendres_forms(f):
    found = radint(f, x)
    assert "elliptic_" in str(found) and "integrate" not in str(found) and check_antiderivative(f, found, x)


@pytest.mark.parametrize(
    "f",
    [
        1 / ((x + 2) * (x**2 + 1) ** third),
        1 / ((x + 2) * (x * (x**2 + 1)) ** (2 * third)),
        1 / ((x + 2) * (x**2 + 1) ** (QQ(3) / 4)),
        1 / ((x + 2) * sqrt(x) * (x**2 + x + 3) ** (QQ(3) / 4)),
        1 / ((x + 2) * sqrt(x + 1) * x**third),
        1 / ((x + 2) * ((x**3 + x + 1) ** 2) ** third),
    ],
)
def test_each_curve_of_genus_one_is_a_double_cover(f):
    (left,) = integrate_expression(f, x).reduced.integral.remainders
    rational, differential = double_cover(left)
    assert differential.curve.genus == 1 and rational + differential.element == left.term


def test_a_curve_with_no_involution_stays_held():
    assert "integrate" in str(radint(1 / sqrt(x**5 + x + 3), x))


def test_jacobis_integral_is_two_complete_ones(assert_value):
    scale = (1 + a) * (1 + b)
    expected = sum(elliptic_kc((sqrt(a) + sign * sqrt(b)) ** 2 / scale) for sign in (1, -1)) / sqrt(scale)
    with assuming(a > 0, a < 1, b > 0, b < 1):
        assert_value(radint(1 / sqrt(x * (1 - x) * (1 + a * x) * (1 + b * x) * (1 - a * b * x)), x, 0, 1), expected)


def test_definite_integrals_gain_too(assert_value):
    assert_value(radint(1 / sqrt(x**5 + x**4 + 5 * x**3 + x**2 + x), x, 0, oo), 2 * elliptic_kc(QQ(1) / 12) / sqrt(3))
    value = decide((x**3 + x + 1) ** (-2 * third), (x, 0, 1)).value
    assert abs(value.n() - numerical_integral((x**3 + x + 1) ** (-2 * third), 0, 1)[0]) < 1e-9
