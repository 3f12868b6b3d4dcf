"""A compiled formula has the values and the slopes of its expression, however its sums are stored."""

import pytest
from sage.all import CBF, QQ, SR, I, log, pi, sqrt

from sage_radint.expressions.formula import Formula
from sage_radint.expressions.tree import Tree

x, a = SR.var("x a")

POLYNOMIALS = [3 * x**4 - x / 7 + 2, x**2 + x, 1 - x]
OTHER_SUMS = [x**2 + a, x + 1 / x, x + sqrt(x), x + I, x + pi, a * x + 1, x**500 + 1, x + 0.5, x.add(x, hold=True)]


@pytest.mark.parametrize("e", POLYNOMIALS + OTHER_SUMS, ids=str)
def test_a_sum_is_one_node_exactly_if_it_is_a_dense_polynomial_over_the_rationals(e):
    assert (Tree(x).node(e).kind == "polynomial") == any(e is p for p in POLYNOMIALS)


@pytest.mark.parametrize("e", POLYNOMIALS + OTHER_SUMS, ids=str)
def test_values_and_slopes_are_sages_at_one_point_after_another(e):
    F = sqrt(SR(2)) * log(a + 3) * e
    formula = Formula(x, F)
    (index,) = formula.outputs
    for point in ({"x": QQ((9, 10)), "a": 2}, {"x": QQ((1, 3)), "a": 5}):
        values, slopes = formula.evaluate(point, 53, index)
        for found, wanted in ((values[index], F), (slopes[index], F.diff(x))):
            assert abs(found - CBF(wanted.subs({x: point["x"], a: point["a"]}).n())).mid() < 1e-9


def test_an_expression_that_is_added_later_gets_its_constants():
    formula = Formula(x, x + sqrt(SR(2)))
    formula.value({"x": 1}, 53)
    index = formula.add(x * sqrt(SR(3)))
    assert (formula.evaluate({"x": 2}, 53)[0][index] ** 2).overlaps(CBF(12))
