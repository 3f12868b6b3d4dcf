"""Euler's integrals over an interval."""

import pytest
from sage.all import SR, cos, numerical_integral, oo, pi, sqrt

from sage_radint.analysis.constants.oracle import Oracle
from sage_radint.analysis.intervals import Interval
from sage_radint.families.closed_form import integral_on
from sage_radint.families.hypergeometric.interval import beta_choices
from sage_radint.families.inert import with_sage_functions
from sage_radint.symbolic.integration import integrate_expression

x = SR.var("x")


@pytest.mark.parametrize(
    ("f", "a", "b", "is_beta"),
    [
        (1 / sqrt(1 + x**4), 0, oo, True),
        (1 / sqrt(x**3 - 1), 1, oo, True),
        (sqrt(cos(x)), 0, pi / 2, True),
        (1 / sqrt(1 + x**4), 0, 2, False),
        ((1 + x**5) ** (SR(1) / 3), 1, 2, False),
    ],
    ids=str,
)
def test_a_beta_value_is_chosen_between_singular_points(f, a, b, is_beta):
    answer, interval = integrate_expression(f, x), Interval(Oracle(x), SR(a), SR(b))
    assert len(list(beta_choices(answer.reduced, interval))) == is_beta
    value = with_sage_functions(integral_on(f, answer, interval))
    assert complex(value.n()) == pytest.approx(numerical_integral(f, a, b)[0], rel=1e-5)
