"""Closed forms in Gauss's and Appell's functions."""

import os
import random

import pytest
from sage.all import (
    QQ,
    SR,
    ComplexField,
    I,
    arcsin,
    arctan,
    assuming,
    cos,
    cosh,
    exp,
    hypergeometric,
    log,
    numerical_integral,
    pi,
    plot,
    sec,
    sin,
    sinh,
    sqrt,
    tan,
)

from sage_radint import appell_f1, decide, radint

x, a, b, c, m, n, p = SR.var("x a b c m n p")
VALUES = {a: QQ((7, 5)), b: QQ((3, 7)), c: QQ((2, 9)), m: QQ((4, 11)), n: QQ((12, 7)), p: QQ((5, 13))}
LOW, HIGH = QQ((1, 5)), QQ((3, 5))
CASES = int(os.environ.get("RADINT_CASES", "1"))
THIRD, HALF = QQ((1, 3)), QQ((1, 2))


def increase(F):
    """The increase over the interval, by Sage's own values."""
    high, low = (ComplexField(53)(F.subs(VALUES | {x: end}).n(80)) for end in (HIGH, LOW))
    return high - low


def count(F):
    return str(F).count("hypergeometric"), str(F).count("appell_f1")


@pytest.mark.parametrize(
    ("f", "kernels"),
    [
        (x**m * (a + b * x**n) ** p, (1, 0)),
        ((a + b * x) ** m * (c + x) ** (-m - 1) / (x + 2), (1, 0)),
        ((a + b * x + c * x**2) ** p, (1, 0)),
        ((x + 2) ** (-2 * p - 2) * (a + x**2) ** p, (1, 0)),
        (x**2 * ((x - 1) ** 3 + 2) ** p, (2, 0)),
        (x**m * (x + 3) / (a + b * x**2) ** 2, (2, 0)),
        ((x + 1) ** m / (a + b * x + c * x**2), (2, 0)),
        (x**m / (x**3 + x + 1), (1, 0)),
        (sqrt(a * x**m + b * x**n), (1, 0)),
        (x**m * sqrt(a + b * sqrt(c * x**3)), (1, 0)),
        ((x + sqrt(x**2 + a)) ** n / (x**2 + a), (1, 0)),
        ((x**5 + 2) ** THIRD / x**3, (1, 0)),
        (x**m * (a + b * x**2) ** p / (c + x**2) ** 2, (0, 1)),
        ((a + b * x**n + c * x ** (2 * n)) ** p, (0, 1)),
        ((x + 2) ** m * (a + b * x + c * x**2) ** p, (0, 1)),
        ((x**2 + 1) ** p * (x**2 + x + 1) ** (-p - 1), (0, 1)),
        (x**m * (x + 1) ** p / (x**2 + x + 2), (0, 2)),
        ((b * cos(x)) ** n * (a + cos(x) ** 2), (1, 0)),
        ((a + a * sin(x)) ** m, (1, 0)),
        ((a + b * sin(x)) ** THIRD, (0, 1)),
        ((a + b * tan(x)) ** n, (2, 0)),
        ((a + b * sec(x) ** n) ** p * tan(x), (1, 0)),
        (sinh(x) ** m * cosh(x) ** n, (1, 0)),
        ((a + exp(c * x)) ** p, (1, 0)),
        (exp(a * x) * sec(x), (1, 0)),
        (exp(a * x) / cosh(x), (1, 0)),
        (cos(log(x) + 1) ** p, (1, 0)),
        (exp(n * arctan(x)), (1, 0)),
        (x**m * arcsin(x), (1, 0)),
        (log(a + b * x**n), (1, 0)),
    ],
    ids=str,
)
def test_the_closed_form_has_the_fewest_kernels_and_the_value_of_quadrature(f, kernels):
    F = radint(f, x)
    value = numerical_integral(f.subs(VALUES), LOW, HIGH)[0]
    assert count(F) == kernels and abs(increase(F) - value) < 1e-9 * abs(value)


@pytest.mark.parametrize(
    ("f", "F"),
    [
        (x**m * (1 - x) ** n, x ** (m + 1) * hypergeometric([m + 1, -n], [m + 2], x) / (m + 1)),
        ((1 - x**2) ** p, x * hypergeometric([HALF, -p], [3 * HALF], x**2)),
        (
            tan(x) ** n,
            tan(x) ** (n + 1) * hypergeometric([1, n / 2 + HALF], [n / 2 + 3 * HALF], -(tan(x) ** 2)) / (n + 1),
        ),
        (x**m * (1 - x) ** n * (1 + x) ** p, x ** (m + 1) * appell_f1(m + 1, -p, -n, m + 2, -x, x) / (m + 1)),
    ],
    ids=str,
)
def test_a_product_of_powers_is_written_as_the_tables_have_it(f, F):
    assert str(radint(f, x)) == str(F)


def test_the_argument_stays_off_the_cut_on_the_assumed_range():
    with assuming(x > 1):
        F = radint(x**m / (1 - x), x)
    assert F(x=3, m=THIRD).n().imag() == 0


def test_an_integer_exponent_is_no_pole_of_the_answer():
    with assuming(n, "integer"):
        F = radint((x + 2) ** n / (x + 1), x)
    assert abs((F(x=2, n=3) - F(x=1, n=3)).n() - numerical_integral((x + 2) ** 3 / (x + 1), 1, 2)[0]) < 1e-9


@pytest.mark.parametrize(
    "f", [(x**3 + 1) ** (THIRD / 2), x**THIRD * sqrt(x + 1) / (x + 2), x**pi / (x**3 + x + 1)], ids=str
)
def test_an_answer_can_be_plotted(f):
    F = radint(f, x)
    points = list(plot(F, (x, LOW, HIGH), plot_points=3, adaptive_recursion=0)[0])
    assert abs(points[-1][1] - points[0][1] - increase(F)) < 1e-12


def test_a_real_integrand_gets_no_imaginary_unit():
    assert not radint((a + b * tan(x)) ** n, x).has(I)


def test_a_radical_of_genus_zero_keeps_its_logarithms():
    F = radint((x + 1) * (x**2 + 1) ** THIRD / x**2, x)
    assert count(F) == (1, 0) and "log" in str(F)


def test_five_singular_points_stay_held():
    assert decide(x**m * (x + 1) ** n * (x + 2) ** p * sqrt(x + 5), x).closed_form is None


@pytest.mark.parametrize("f", [x**m / (x + 1), sin(x) ** n, sqrt(x**m + x**n), 1 / (a + b * x**n) + x**m], ids=str)
def test_a_symbolic_power_is_proved_not_elementary_for_generic_exponents(f):
    result = decide(f, x)
    assert result.status == "nonelementary" and "generic" in result.reason and result.certificate.check()


def test_a_sum_of_two_powers_can_be_algebraic_in_their_quotient():
    assert decide(sqrt(x**3 + x**n) / x ** (5 * HALF), x).status == "elementary"


def planted(source):
    """An antiderivative and its derivative: a rational multiple of a product of powers, plus some of its kernels."""
    g = source.choice([x, x**2, x**3, x**n, sin(x), exp(x) / 2, tan(x)])
    s, e = (source.choice([letter, QQ((source.choice([-4, -1, 2, 8]), k))]) for letter, k in ((m, 7), (p, 5)))
    u, *poles = source.sample([-QQ(k) / 2 for k in range(1, 7)], 3)
    e = source.choice([0, e])
    y = g**s * (1 - u * g) ** e
    F = y * (source.randint(-3, 3) + source.randint(0, 2) * g) / (1 - poles[0] * g) ** source.randint(0, 2)
    f = F.diff(x)
    for v in poles[: source.randint(1, 2)] + ([] if SR(e).is_trivial_zero() else [0]):
        weight, k = source.choice([1, -2, 3, a]), source.randint(1, 2)
        F += weight * g ** (s + 1) * appell_f1(s + 1, -e, k, s + 2, u * g, v * g) / (s + 1)
        f += weight * y * g.diff(x) / (1 - v * g) ** k
    return F, f


@pytest.mark.parametrize("seed", range(12 * CASES))
def test_random_kernels_beside_a_random_derivative_are_integrated_again(seed):
    F, f = planted(random.Random(seed))
    found = decide(f, x).closed_form
    assert found is not None and abs(increase(found) - increase(F)) < 1e-10 * abs(increase(F))
