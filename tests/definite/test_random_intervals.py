"""Values on random intervals against quadrature by mpmath, which is told where the integrand has corners."""

import mpmath
import pytest
from balls import evaluate
from hypothesis import given, settings
from hypothesis import strategies as st
from sage.all import CDF, QQ, SR, fast_callable, sage_eval, var

from sage_radint import decide

x = var("x")
QUARTER_TURNS = [k * mpmath.pi / 2 for k in range(-8, 9)]
INTEGRANDS = {
    "sqrt(x^2 + x^4)": [0],
    "sqrt(1 - cos(x))": QUARTER_TURNS,
    "x*abs(cos(x))": QUARTER_TURNS,
    "1/(3 + sin(x) + cos(x))": QUARTER_TURNS,
    "(x^2 - 1)/((x^2 + 1)*sqrt(x^4 + 1))": [-1, 0, 1],
    "x^2*sqrt(x^2 - 2)": [-mpmath.sqrt(2), mpmath.sqrt(2)],
    "(x + 1)^(1/3)": [-1],
    "sqrt(2 + cos(x))": QUARTER_TURNS,
    "1/sqrt(x^4 + 1)": [-1, 0, 1],
    "sqrt(abs(x^3 - 8))": [0, 2],
    "sqrt(abs(x))*exp(-x/3)": [0],
    "(x^2 + 1)^(1/3)": [-1, 0, 1],
    "x*floor(x/5)": [-10, -5, 0, 5, 10],
    "log(x^2 + 1)*sgn(x - 1)": [0, 1],
}
LIMITS = st.fractions(-12, 12, max_denominator=6).map(lambda limit: QQ((limit.numerator, limit.denominator)))


@pytest.mark.parametrize("text", INTEGRANDS)
def test_values_agree_with_quadrature(text):
    f = SR(sage_eval(text, locals={"x": x}))
    compiled = fast_callable(f, vars=[x], domain=CDF)

    @settings(max_examples=4, derandomize=True, deadline=None, database=None)
    @given(LIMITS, LIMITS)
    def check(a, b):
        corners = sorted((point for point in INTEGRANDS[text] if min(a, b) < float(point) < max(a, b)), reverse=a > b)
        expected = mpmath.quad(lambda t: complex(compiled(float(t))), [float(a), *corners, float(b)])
        value = decide(f, (x, a, b)).value
        assert abs(complex(evaluate(value).mid()) - complex(expected)) < 1e-7 * (1 + abs(expected))

    check()
