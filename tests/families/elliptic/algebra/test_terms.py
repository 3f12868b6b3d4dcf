"""Terms on curves that cover an elliptic one are split by their symmetry."""

from dataclasses import replace

import pytest
from sage.all import SR, cos, sin, sqrt

from sage_radint.families.elliptic.algebra.terms import angle_forms, elliptic_terms
from sage_radint.symbolic.integration import integrate_expression

x = SR.var("x")


def remainder(f):
    (left,) = integrate_expression(f, x).reduced.integral.remainders
    return left


@pytest.mark.parametrize(
    ("f", "t"),
    [
        (1 / sqrt(x**4 + 3 * x**2 + 1), lambda g: g**2),
        (1 / sqrt((x - 1) ** 4 + 3), lambda g: (g - 1) ** 2),
        (x**2 / sqrt(x**12 + x**6 + 2), lambda g: g**6),
        (1 / sqrt(x**7 + 2 * x), None),
        (x**3 / sqrt(x**7 + 2 * x) * sqrt(x) / x**2, lambda g: g**2),
        (1 / sqrt(4 * x**4 + 4 * x**2 + 4 * x + 1), lambda g: (1 / g + 1) ** 2),
        (1 / sqrt(x**5 + x + 1), None),
    ],
)
def test_the_variable_of_the_quotient_curve(f, t):
    left = remainder(f)
    terms = elliptic_terms(left)
    if t is None:
        assert terms is None
        return
    (differential,) = terms.differentials
    assert differential.t == t(left.term.tower.generator(0)) and differential.curve.genus == 1
    assert differential.element == left.term


def test_a_curve_of_genus_two_has_a_quotient_for_each_parity():
    left = remainder((1 + x) / sqrt(x**6 + x**2 + 2))
    odd, even = sorted(elliptic_terms(left).differentials, key=lambda differential: differential.curve.degree)
    assert (odd.curve.degree, even.curve.degree) == (3, 4)
    assert odd.element + even.element == left.term


def test_the_odd_part_on_an_even_quartic_is_elementary():
    left = remainder(1 / sqrt(x**4 + 1))
    odd = left.curve.x + 1
    elementary = elliptic_terms(replace(left, term=left.term * odd, r=left.r * odd)).elementary
    assert [part.check() for part in elementary.parts] == [True]
    assert elementary.parts[0].primitive.logarithms


def test_the_root_of_a_product_of_sine_and_cosine_needs_the_tangent():
    f = integrate_expression(sqrt(sin(x)) * sqrt(cos(x)), x).reduced.reading.element
    assert next(angle_forms(f)).parts[0].integrand.tower.name == "tan"
