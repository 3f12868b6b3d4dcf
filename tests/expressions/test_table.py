"""Each row of the table of functions says what is true of Sage's function."""

import pytest
import sage.all
from balls import evaluate
from sage.all import QQ, SR, ComplexField, I, cos, cosh, exp, log, sin, sinh, sqrt

import sage_radint.families  # noqa: F401  (registers its rows)
from sage_radint.expressions.functions import ANGULAR, INVERSIONS, TABLE, lookup
from sage_radint.expressions.numerics import check_antiderivative, check_equal

x = SR.var("x")
UNARY = [row for row in TABLE.values() if row.arity == 1 and hasattr(sage.all, row.name) or row.name == "abs"]
REALS = [QQ(k) / 8 for k in (-19, -3, 5, 21)]


def applied(name, u):
    return getattr(sage.all, name)(u, hold=True) if name != "abs" else abs(u)


def rows(condition):
    return pytest.mark.parametrize("row", [row for row in UNARY if condition(row)], ids=lambda row: row.name)


@rows(lambda row: row.slope)
def test_a_slope_is_the_derivative_on_every_branch(row):
    assert check_antiderivative(SR(row.slope(x)), applied(row.name, x), x, thorough=True)


@rows(lambda row: row.parity)
def test_parity_holds_on_the_cuts_too(row):
    assert check_equal(applied(row.name, -x), row.parity * applied(row.name, x), x, thorough=True)


@rows(lambda row: row.keeps_real)
def test_a_real_function_is_real_and_has_its_sign(row):
    for point in REALS:
        value = evaluate(applied(row.name, x), {"x": point})
        assert value.imag().contains_zero()
        assert not row.sign or value.real() * (1 if row.sign == "positive" else point) > 0


@rows(lambda row: row.is_analytic)
def test_sage_agrees_with_the_balls_wherever_the_row_relies_on_it(row):
    for point in [*REALS, QQ(3) / 8 + I / 2]:
        u = 1 / point if row.of_reciprocal else point
        low, high = (row.cut.low, row.cut.high) if row.cut else (None, None)
        is_on_cut = u in QQ and ((low is not None and u < low) or (high is not None and u > high))
        if not is_on_cut or row.cut.is_reliable:
            seen = ComplexField(53)(getattr(sage.all, row.name)(SR(point)).n())
            assert abs(seen - evaluate(applied(row.name, x), {"x": point}).mid()) < 1e-9 * (1 + abs(seen))


@pytest.mark.parametrize("name", INVERSIONS)
def test_the_identities_of_an_inverse_function(name):
    inversion, t = INVERSIONS[name], applied(name, x)
    assert check_equal(applied(inversion.of, t), x, x, thorough=True)
    assert check_equal(inversion.logarithmic(x, log, sqrt), t, x, thorough=True)
    turn = exp(inversion.scale * (I if inversion.pair else 1) * t, hold=True)
    assert check_equal(turn, inversion.exponential(x), x, thorough=True)
    if inversion.pair:
        for function, value in zip(("cos", "sin"), inversion.pair(x), strict=True):
            assert check_equal(applied(function, t), value, x, thorough=True)


@pytest.mark.parametrize("name", ANGULAR)
def test_the_identities_of_an_angle(name):
    angular = ANGULAR[name]
    s, c = (sinh(x), cosh(x)) if angular.is_hyperbolic else (sin(x), cos(x))
    a, b, other = angular.square
    assert check_equal(applied(name, x), s**angular.sine * c**angular.cosine, x)
    assert check_equal(applied(name, x) ** 2, a + b * applied(other, x) ** 2, x) and lookup(other)
