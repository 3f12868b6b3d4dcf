"""The balls of Legendre's integrals hold Sage's values, and their derivatives are the slopes of those."""

import pytest
from sage.all import QQ, SR, I, elliptic_e, elliptic_ec, elliptic_f, elliptic_kc, elliptic_pi

from sage_radint.expressions.formula import Formula

x = SR.var("x")
m, n = QQ((2, 3)), QQ((-3, 2))
FUNCTIONS = [elliptic_f(x, m), elliptic_e(x, m), elliptic_pi(n, x, m), elliptic_kc(x / 8), elliptic_ec(x / 8)]


@pytest.mark.parametrize("point", [QQ((1, 3)), QQ(-5), QQ((1, 2)) + I / 3])
@pytest.mark.parametrize("function", FUNCTIONS, ids=str)
def test_value_and_derivative(function, point):
    formula, step = Formula(x, function), QQ((1, 10**20))
    (last,) = formula.outputs
    values, slopes = formula.evaluate({"x": point}, 200, slopes=last)
    assert abs(values[last].mid() - function(x=point).n(80)) < 1e-20 and values[last].rad() < 1e-40
    right, left = (formula.value({"x": point + h}, 200) for h in (step, -step))
    assert abs(((right - left) / (2 * step) - slopes[last]).mid()) < 1e-30


def test_a_varying_parameter_gives_no_derivative():
    formula = Formula(x, elliptic_f(1, x))
    (last,) = formula.outputs
    assert not formula.evaluate({"x": m}, 53, slopes=last)[1][last].real().is_finite()
