"""The rows of the gamma family agree with Sage's own values, with difference quotients, and with their slopes."""

import pytest
from balls import evaluate
from sage.all import QQ, SR, ComplexField, I, sage_eval

from sage_radint.expressions.formula import Formula
from sage_radint.expressions.functions import row_of
from sage_radint.expressions.numerics import check_antiderivative, check_equal
from sage_radint.families.gamma.rows import ROWS

x = SR.var("x")
TEXTS = [f"{row.name}(x)" for row in ROWS if row.arity == 1]
TEXTS += ["gamma(2/3, x)", "gamma_inc_lower(-4/3, x)", "exp_integral_e(3, x)", "exp_integral_e(1/3, x)"]
TEXTS += ["beta(1/3, x)", "beta(x, 2*x)", "psi(2, x)", "lambert_w(x)", "lambert_w(-1, x)"]
FUNCTIONS = [sage_eval(text, {"x": x}) for text in TEXTS]
POINTS = [QQ((7, 10)), QQ((23, 7)), QQ((-13, 11)), QQ((-3, 2)) + I / 3, 1 - 2 * I]


def test_every_row_is_tried():
    assert {(row.name, row.arity) for row in map(row_of, FUNCTIONS)} == {(row.name, row.arity) for row in ROWS}


@pytest.mark.parametrize("f", FUNCTIONS, ids=TEXTS)
def test_values_are_those_of_sage(f):
    for point in POINTS:
        expected = ComplexField(53)(f(x=point).n())
        assert abs(evaluate(f, {"x": point}).mid() - expected) < 1e-11 * abs(expected)


@pytest.mark.parametrize("f", FUNCTIONS, ids=TEXTS)
def test_derivatives_are_limits_of_difference_quotients(f):
    formula, h = Formula(x, f), QQ(1) / 10**20
    for point in POINTS:
        quotient = (formula.value({"x": point + h}, 256) - formula.value({"x": point - h}, 256)) / (2 * h)
        derivative = formula.evaluate({"x": point}, 256, formula.outputs[0])[1][formula.outputs[0]]
        assert abs(quotient - derivative) < QQ(1) / 10**30


@pytest.mark.parametrize("f", [f for f in FUNCTIONS if row_of(f).slope], ids=str)
def test_slopes_hold_on_every_branch(f):
    assert check_antiderivative(row_of(f).slope(*f.operands()), f, x, thorough=True)


@pytest.mark.parametrize(
    "text", ["gamma(a, x)", "gamma(-2, x)", *(f"exp_integral_e({n}, x)" for n in (1, 4, "a", "1/3"))]
)
def test_what_is_read_in_place_of_a_function_has_its_value(text):
    f = sage_eval(text, {"x": x, "a": SR.var("a")})
    assert check_equal(f, row_of(f).rewritten(*f.operands()), x, thorough=True)
