"""Values with special functions on random intervals, against quadrature by mpmath, which is told the corners."""

import random

import mpmath
import pytest
from sage.all import QQ, RR, sage_eval, var

from sage_radint import radint

x = var("x")
QUARTER_TURNS = [k * mpmath.pi / 2 for k in range(-8, 9)]

#: Each integrand, with the bound of its limits and its corners. Several are complex on part of the line.
INTEGRANDS = {
    "sqrt(3 + cos(x))*sin(x)^2": (12, QUARTER_TURNS),
    "1/((2 + sin(x)^2)*sqrt(5 - sin(x)^2))": (12, QUARTER_TURNS),
    "sqrt(sin(x))": (6, QUARTER_TURNS),
    "sqrt(x*(x - 1)*(x + 2))": (4, [-2, 0, 1]),
    "x*sqrt(x^3 + 1)": (4, [-1]),
    "sqrt((x^2 + 1)*(x^2 + 2*x + 5))": (6, [0]),
    "sqrt((x^2 - 1)*(x^2 + x + 1))": (4, [-1, 1]),
    "x^(1/3)*(2 - x)^(1/4)": (5, [0, 2]),
    "(1 + x^4)^(1/3)": (4, [0]),
    "x^(1/3)*exp(-x)": (4, [0]),
    "x^2*exp(x - x^2)": (4, [0]),
    "cos(x^2 + x)": (3, [-2, -1, 0, 1, 2]),
    "sin(x)/x": (8, QUARTER_TURNS),
    "log(1 + exp(x))": (4, [0]),
    "log(x^2 + 1)/x": (4, [0]),
}


@pytest.mark.parametrize("text", INTEGRANDS)
def test_values_agree_with_quadrature(text):
    f, (bound, points) = sage_eval(f"lambda x: {text}"), INTEGRANDS[text]
    generator = random.Random(text)
    for _ in range(2):
        a, b = (QQ((k, 3)) for k in generator.sample(range(-3 * bound, 3 * bound + 1), 2))
        corners = sorted((point for point in points if min(a, b) < float(point) < max(a, b)), reverse=a > b)
        expected = mpmath.quad(lambda t: complex(f(RR(float(t)))), [float(a), *corners, float(b)], maxdegree=4)
        value = radint(f(x), x, a, b)
        assert "integrate" not in str(value), (a, b)
        assert abs(complex(value.n(100)) - complex(expected)) < 1e-7 * (1 + abs(expected)), (a, b)
