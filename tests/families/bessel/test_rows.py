"""The balls of Bessel's, Struve's and related functions hold Sage's values, and their derivatives are right."""

import pytest
from balls import evaluate
from sage.all import QQ, SR, ComplexField, I, sage_eval

from sage_radint.expressions.functions import row_of
from sage_radint.expressions.numerics import check_antiderivative

x = SR.var("x")
CYLINDER = ("bessel_J", "bessel_Y", "bessel_I", "bessel_K", "struve_H", "struve_L")
FUNCTIONS = [
    *(f"{name}({order}, x)" for name in CYLINDER for order in ("1", "-1/3", "-5/2")),
    *("hypergeometric_U(1/3, 2, x)", "hypergeometric_M(1/3, 2, x)", "hurwitz_zeta(5/2, x)", "zetaderiv(1, x)"),
    *("log_gamma(x)", "airy_ai(x)", "airy_bi_prime(x)"),
]


@pytest.mark.parametrize("text", FUNCTIONS)
def test_a_ball_holds_the_value_of_sage(text):
    f = sage_eval(text, {"x": x})
    for point in (QQ(3) / 7, QQ(-9) / 7, 2 + I, QQ(701) / 7, QQ(-701) / 7, 90 - 20 * I):
        if point.real() < 0 and row_of(f).cut and not row_of(f).cut.is_reliable:
            continue
        seen = ComplexField(100)(f(x=point).n(100))
        assert abs(evaluate(f, {"x": point}, 512 if "bessel_K" in text else 256).mid() - seen) < 1e-10 * abs(seen)


@pytest.mark.parametrize("text", FUNCTIONS)
def test_the_derivative_is_that_of_sage(text):
    f = sage_eval(text, {"x": x})
    assert check_antiderivative(f.diff(x), f, x)
