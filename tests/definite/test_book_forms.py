"""Values that come in the form of the books."""

import pytest
from sage.all import QQ, SR, arccos, arcsinh, arctan, assuming, cos, cosh, dilog, exp, gamma, log, oo, pi, sin, sqrt

from sage_radint import radint

x, k, l, n = SR.var("x k l n")


@pytest.mark.parametrize(
    "f, low, high, expected",
    [
        (x * sin(x) / (x**2 + 1), 0, oo, pi * exp(-1) / 2),
        (arctan(sqrt(x**2 + 2)) / ((x**2 + 1) * sqrt(x**2 + 2)), 0, 1, 5 * pi**2 / 96),
        (arccos(cos(x) / (1 + 2 * cos(x))), 0, pi / 2, 5 * pi**2 / 24),
        (arcsinh(x) / x, 0, QQ(1) / 2, pi**2 / 20),
        (log(1 - x) / x, 0, QQ(1) / 3, -dilog(QQ(1) / 3)),
    ],
)
def test_numbers(f, low, high, expected):
    assert radint(f, x, low, high).is_trivially_equal(expected)


@pytest.mark.parametrize(
    "f, low, expected",
    [
        (cos(k * x) / cosh(x), 0, pi / (2 * cosh(pi * k / 2))),
        (x * k / l * (x / l) ** (k - 1) * exp(-((x / l) ** k)), 0, l * gamma(1 + 1 / k)),
        (x ** (k + 1) * exp(-(x**2) / 2) / (2 ** (k / 2 - 1) * gamma(k / 2)), 0, k),
        (
            x**2 * gamma((n + 1) / 2) / (sqrt(n * pi) * gamma(n / 2)) * (1 + x**2 / n) ** (-(n + 1) / 2),
            -oo,
            n / (n - 2),
        ),
    ],
)
def test_transforms_and_moments(f, low, expected):
    with assuming(k > 0, l > 0, n > 2):
        assert radint(f, x, low, oo).is_trivially_equal(expected)


def test_a_fourier_coefficient_has_a_sign():
    with assuming(n, "integer"), assuming(n > 0):
        assert radint(x * sin(n * x), x, -pi, pi).is_trivially_equal(-2 * pi * (-1) ** n / n)


def test_the_real_root_of_a_cubic_is_named_once():
    f = sqrt(x**3 + x + 1) / x
    F = radint(f, x)
    assert len(str(F)) < 800 and str(F).count("root_sum") == 1
    assert abs((F(x=3) - F(x=2)).n() - radint(f, x, 2, 3).n()) < 1e-12
