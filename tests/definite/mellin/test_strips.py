"""An integral has a value on its strip of convergence, and none by analytic continuation beyond it."""

import os
from math import ceil
from random import Random

import pytest
from sage.all import QQ, SR, oo, sage_eval

from sage_radint import decide
from sage_radint.control.errors import Undecided
from sage_radint.definite.methods.mellin import by_mellin_transforms
from sage_radint.definite.problem import DefiniteProblem

x, s = SR.var("x s")
CASES = ceil(float(os.environ.get("RADINT_CASES", 1)))

#: A function, the upper limit, and the ends of the strip in which x^(s - 1) times the function is integrable.
STRIPS = [
    ("bessel_J(1/3, x)", oo, "-1/3", "3/2"),
    ("bessel_Y(1/3, 2*x)", oo, "1/3", "3/2"),
    ("bessel_K(1, x)", oo, "1", None),
    ("struve_H(0, x)", oo, "-1", "1"),
    ("airy_ai(-x)", oo, "0", "7/4"),
    ("bessel_I(2, x)*exp(-x)", oo, "-2", "1/2"),
    ("bessel_K(0, x)*exp(x)", oo, "0", "1/2"),
    ("bessel_J(0, x)^2", oo, "0", "1"),
    ("bessel_J(0, x)*bessel_J(1, x)", oo, "-1", "2"),
    ("bessel_J(0, x)*bessel_J(1, 2*x)", oo, "-1", "2"),
    ("bessel_J(0, x)*sin(x^2)", oo, "-2", "5/2"),
    ("bessel_J(0, x)/(1 + x^2)", oo, "0", "7/2"),
    ("1 - bessel_J(0, x)", oo, "-2", "0"),
    ("exp(-x) - 1 + x", oo, "-2", "-1"),
    ("erf(x)*exp(-1/x^2)", oo, None, "0"),
    ("cos_integral(x)", oo, "0", "2"),
    ("elliptic_kc(-x)", oo, "0", "1/2"),
    ("exp(-x)*hypergeometric([1/3], [3/2], x)", oo, "0", "7/6"),
    ("1/(exp(x) - 1)", oo, "1", None),
    ("1/(exp(x) - 1) - 1/x", oo, "0", "1"),
    ("1/cosh(x)", oo, "0", None),
    ("log(x)*log(1 - x)", 1, "-1", None),
    ("cos(3*x)/sqrt(1 - x^2)", 1, "0", None),
]


def has_value(g, high, exponent):
    problem = DefiniteProblem(x ** (exponent - 1) * g, x, SR(0), SR(high))
    try:
        by_mellin_transforms(problem, problem.oracle({}))
    except Undecided:
        return False
    return True


@pytest.mark.parametrize(("text", "high", "left", "right"), STRIPS, ids=[row[0] for row in STRIPS])
def test_there_is_a_value_inside_each_end_of_a_strip_and_none_outside(text, high, left, right):
    g, rng = sage_eval(text, {"x": x}), Random(text)
    for end, side in ((left, -1), (right, 1)) * CASES:
        if end is not None:
            inside, outside = (QQ((rng.randrange(1, 40), 83)) for _ in range(2))
            assert has_value(g, high, QQ(end) - side * inside)
            assert not has_value(g, high, QQ(end))
            assert not has_value(g, high, QQ(end) + side * outside)
            assert not has_value(g, high, QQ(end) + side * (1 + outside))


@pytest.mark.parametrize(("text", "high", "left", "right"), [STRIPS[k] for k in (0, 5, 12, 18)])
def test_the_conditions_are_the_strip(text, high, left, right):
    result, rng = decide(x ** (s - 1) * sage_eval(text, {"x": x}), (x, 0, high)), Random(text)
    for end, side in ((left, -1), (right, 1)) * CASES:
        for gap in (QQ((rng.randrange(1, 40), 83)) * sign for sign in (1, -1) if end is not None):
            assert all(c.subs({s: QQ(end) + gap}) for c in result.conditions) == (gap * side < 0)


@pytest.mark.parametrize(
    "text",
    [
        "bessel_I(2, x)*exp(-x)",
        "x*bessel_J(0, x)",
        "bessel_J(0, x)*cos(x)",
        "exp(-x)*bessel_I(0, 2*x)",
        "sqrt(x)/(exp(x) - 2)",
    ],
)
def test_a_divergent_integral_has_no_value(text):
    assert decide(sage_eval(text, {"x": x}), (x, 0, oo)).status == "divergent"


def test_halves_that_diverge_do_not_cancel():
    assert decide(sage_eval("x*bessel_J(0, x)", {"x": x}), (x, -oo, oo)).status != "value"
