"""A limit that misses a branch point only by rounding stands for that point."""

import pytest
from sage.all import RR, SR, arcsinh, cos, exp, pi, sin, sqrt, tan

from sage_radint import radint

x, a = SR.var("x a")
HALF, ROOT = RR(0.5), sqrt(RR(2))


@pytest.mark.parametrize(
    ("f", "low", "high", "value"),
    [
        (sqrt((1 - cos(x)) / (cos(HALF) - cos(x))), HALF, pi, pi),
        (sqrt((1 - cos(x)) / (cos(RR(3.3e-5)) - cos(x))), RR(3.3e-5), pi, pi),
        (sqrt(x / (ROOT - x)), 0, ROOT, pi / sqrt(2)),
        (sqrt(tan(x)), 0, RR(pi / 2), pi / sqrt(2)),
        (cos(x + HALF) / sqrt(sin(x + HALF) - sin(HALF)), 0, 1, 2 * sqrt(sin(3 * HALF) - sin(HALF))),
        (exp(x) / sqrt(exp(x + HALF) - exp(HALF)), 0, 1, 2 * sqrt(exp(1) - 1) * exp(-HALF / 2)),
        (1 / sqrt(x**2 + RR(1e-30)), 0, 1, arcsinh(10**15)),
    ],
)
def test_all_digits_are_right(f, low, high, value):
    assert abs((radint(f, x, low, high) / value).n() - 1) < 1e-14


@pytest.mark.filterwarnings("ignore:The value holds")
def test_a_parameter_may_scale_the_radicand():
    assert abs(radint(1 / sqrt(a * (RR(2) - x**2)), x, 0, ROOT)(a=4).n() - pi.n() / 4) < 1e-14
