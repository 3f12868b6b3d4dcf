"""What is decided over a tower, what is left of it, and what must stay unknown."""

import pytest
from sage.all import SR, arccosh, arcsec, arcsin, arctan, cos, cosh, dumps, exp, loads, log, sin, sinh, sqrt, tan, tanh

from sage_radint import decide
from sage_radint.symbolic.integration import integrate_expression

x, a, b, n = SR.var("x a b n")
HALF = SR(1) / 2

NOT_ELEMENTARY = [
    exp(x**2),
    exp(x) / sqrt(x),
    exp(sqrt(x**3 + 1)),
    sin(x**2),
    sqrt(x) * cos(a + b * x) ** 2,
    exp(x) * sin(x) / x,
    cosh(x ** (SR(1) / 3)) / sqrt(x) ** 3,
    x**n * sin(x**2),
    sqrt(x + 1) * sin(log(x)),
    sqrt(log(x)),
    sqrt(arcsin(x)),
    sqrt(arcsin(x)) * (1 + 1 / (sqrt(1 - x**2) * (arcsin(x) + 1))),
    x * (a + b * arctan(x)) ** n,
    x**n * sin(x),
    sqrt(a - a * x**2) / arccosh(x) ** (3 * HALF),
    log(x) / (x + 1),
    log(x) ** 2 * log(x + 1) / x,
    arcsin(x) / (x * sqrt(a - a * x**2)),
    log(x) / sqrt(x**3 + 1),
    x * sqrt(tanh(x)),
    x / sqrt(1 + cos(x)),
    tan(sqrt(x)),
    exp(x**2) + 1 / log(x),
    exp(x**2) + exp(x**3) + sqrt(arcsin(x)),
    sin(x**2) + 1 / sqrt(x**3 + 1),
    sqrt(sin(x)) + 1 / sqrt(x**3 + 1),
]


@pytest.mark.parametrize("f", NOT_ELEMENTARY, ids=str)
def test_a_proof_is_found_and_checked_and_pickles(f):
    result = loads(dumps(decide(f, x)))
    assert result.status == "nonelementary"
    assert result.certificate.check()
    assert "Take the" in str(result.certificate) or "On the curve" in str(result.certificate)


@pytest.mark.parametrize(
    ("f", "part", "remainder"),
    [
        (x * exp(x) + exp(x) / x, (x - 1) * exp(x), exp(x) / x),
        (exp(x) / x**2, -exp(x) / x, exp(x) / x),
        (sinh(x) / x**2, -sinh(x) / x, cosh(x) / x),
        (sqrt(x) * cos(x), sqrt(x) * sin(x), -sin(x) / sqrt(x) / 2),
        (x * log(x) / (x + 1), x * log(x) - x, -log(x) / (x + 1)),
        (x / (exp(x) + 1) ** 2, x / (exp(x) + 1), (x - 1) / (exp(x) + 1)),
        (arcsin(x) ** -2, -sqrt(1 - x**2) / arcsin(x), -x / sqrt(1 - x**2) / arcsin(x)),
        (x**x + x * exp(x), (x - 1) * exp(x), x**x),
    ],
    ids=str,
)
def test_a_tower_gives_its_partial_result(f, part, remainder):
    result = decide(f, x)
    for found, expected in ((result.elementary_part, part), (result.remainder, remainder)):
        assert abs((found - expected)(x=SR(2) / 5).n()) < 1e-12


@pytest.mark.parametrize(
    "f",
    [
        (sqrt(x**2) + x) * sin(x**2) / x,
        (sqrt(x**2) + x) * sqrt(arcsin(x)),
        (sqrt(x**2) + x) * log(x) / (x + 1),
        (exp(sqrt(x**2)) - exp(x)) / x,
        (sin(sqrt(x**2)) - sin(x)) / x,
        (arcsin(sin(x)) - x) * exp(x**2),
        (log(x**2) - 2 * log(x)) * exp(x**2),
        exp(x**2) - exp(sqrt(a**2) * x**2 / a),
    ],
    ids=str,
)
def test_what_vanishes_on_a_region_is_not_refuted(f):
    assert decide(f, x).status != "nonelementary"


def test_an_algebraic_remainder_keeps_its_curve():
    (left,) = integrate_expression(sqrt(x) * arcsin(x), x).reduced.integral.remainders
    assert left.curve.genus == 1


@pytest.mark.parametrize(
    "f",
    [
        log(x * log(x) + arcsec(x)).diff(x),
        sqrt(log(9 - x)) / (sqrt(log(9 - x)) + sqrt(log(x + 3))),
        log(x) / (log(x) - log(x + 1)),
        log(x) * log(x + 2) / (log(x) + log(x + 1) + log(x + 2)),
        exp(x) / (exp(x) + log(x)) + sqrt(x),
        exp(x**2) / (exp(x**2) + exp(x)),
    ],
)
def test_a_denominator_in_several_generators_is_not_split_for_ever(f):
    result = decide(f, x)
    assert abs((result.elementary_part.diff(x) + result.remainder - f)(x=3).n()) < 1e-12
    assert result.certificate is None or result.certificate.check()
