"""Curves that are elliptic in disguise."""

import pytest
from sage.all import QQ, SR, FunctionField, assuming, elliptic_kc, numerical_integral, oo, polygen, sqrt

from sage_radint import decide, radint
from sage_radint.expressions.numerics import check_antiderivative
from sage_radint.families.elliptic.algebra.terms import elliptic_terms
from sage_radint.symbolic.integration import integrate_expression

x, a, b = SR.var("x a b")
third = QQ(1) / 3


@pytest.mark.parametrize(
    "f",
    [
        (x**3 + x + 1) ** (-2 * third),
        (x**3 + a * x + b) ** (-2 * third),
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
    terms = elliptic_terms(left, disguised=True)
    parts = [*(each.element for each in terms.differentials), *(part.integrand for part in terms.elementary.parts)]
    assert terms.differentials and terms.elementary.holds() and sum(parts) == left.term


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


def test_a_function_field_of_genus_one_gets_a_closed_form():
    line = FunctionField(QQ, "x")
    X = line.gen()
    u = line.extension((polygen(line) + X / 2) ** 2 - X**3 + X, "u").gen()
    f = 1 / (2 * u + X)
    for sign in (1, -1):
        root = sign * sqrt(x**3 - x)
        assert check_antiderivative(1 / (2 * root), radint(f).subs(u=root - x / 2), x)
    assert "integrate" in str(radint(f, special=False))
