"""The rule for cuts, and the proofs of signs that it rests on."""

from random import Random

import pytest
from balls import evaluate
from sage.all import QQ, SR, arccos, arccosh, arccoth, arcsech, arctanh, assuming, cos, exp, sage_eval, sin, sqrt, tanh

from sage_radint.expressions.cuts import off_the_cuts, side_of_unit_interval
from sage_radint.expressions.signs import Prover

NAMES = {name: SR.var(name) for name in "xab"}
x, a = NAMES["x"], NAMES["a"]


def parse(text):
    return SR(sage_eval(text, locals=NAMES))


@pytest.mark.parametrize(
    ("integrand", "argument", "side"),
    [
        ("x", "x", None),
        ("sqrt(1 - x^2)", "x", 1),
        ("sqrt(x^2 - 1)", "x", -1),
        ("sqrt(x + 1)", "sqrt(x + 1)", None),
        ("sqrt(1 - x^2)", "sqrt(1 - x^2)", 1),
        ("x", "sqrt(2)*x/(x^2 + 1)", 1),
        ("x", "2001/1000*x/(x^2 + 1)", None),
        ("sqrt(x^6 + x)", "x^3/sqrt(x^6 + x)", None),
        ("sqrt(x^2 + x + 1)", "(x + 2)/(2*sqrt(x^2 + x + 1))", 1),
        ("sqrt(x - 1)*sqrt(x + 1)", "sqrt(x - 1)/sqrt(x + 1)", None),
        ("sqrt(1 + sqrt(x))", "sqrt(1 + sqrt(x))", -1),
        ("a*x", "sin(a*x + a)", 1),
        ("x", "sqrt(3)*sin(x)/(cos(x) + 2)", 1),
        ("x", "2*sin(x)/(cos(x) + 2)", None),
        ("x", "sqrt(2 + sqrt(2))*sech(x)/2", 1),
        ("x", "sqrt(2 + sqrt(5))*sech(x)/2", None),
        ("x", "sqrt(exp(2*x) + 1)", -1),
        ("sqrt(a^2 - x^2)", "sqrt(a^2 - x^2)/a", 1),
        ("sqrt(a + b*x^2)", "sqrt(b)*x/sqrt(a + b*x^2)", None),
        ("arctanh(a*x)", "a*x", 1),
        ("x", "sin(x + I)", None),
    ],
)
def test_where_an_argument_lies(integrand, argument, side):
    assert side_of_unit_interval(parse(argument), Prover.where_real(parse(integrand))) == side


def test_assumptions_count():
    f = parse("sqrt(a + b*x^2)")
    with assuming(a > 0, NAMES["b"] > 0):
        assert side_of_unit_interval(parse("sqrt(b)*x") / f, Prover.where_real(f)) == 1
    with assuming(x > 2):
        assert side_of_unit_interval(x, Prover.where_real(x)) == -1


def test_a_single_allowed_point_proves_nothing_false():
    with assuming(a >= 2, a <= 2):
        assert Prover().weak_sign(1 - a) in (-1, None)


def test_roots_that_nearly_meet_are_not_taken_for_one():
    assert Prover(real="x").weak_sign((x - 1) * (x - 1 - QQ(10) ** -80)) is None
    assert Prover(real="x").weak_sign(x**2 - 2 * x + 1 - 2 * QQ(10) ** -160) is None


def test_a_proved_sign_holds_at_every_sample():
    rng, proved = Random(11), 0
    for _ in range(120):
        quantities = rng.choice([[x], [x, a], [sin(x), cos(x), cos(2 * x)], [exp(x), tanh(x)]])

        def polynomial(quantities=quantities):
            return sum(rng.randint(-2, 3) * rng.choice(quantities) ** rng.randint(0, 2) for _ in range(3)) + SR(0)

        radicand = polynomial()
        e = polynomial() * radicand ** rng.randint(0, 1)
        sign = Prover.where_real(sqrt(radicand) + x + a).weak_sign(e) if e.variables() else None
        proved += bool(sign)
        for _ in range(12 if sign else 0):
            point = {name: QQ((rng.randint(-4000, 4000), 997)) for name in "xa"}
            if evaluate(radicand, point).real() > 0:
                assert not evaluate(sign * e, point).real() < 0, (e, radicand, point)
    assert proved > 25


@pytest.mark.parametrize("function", [arctanh, arccoth, arccos, arccosh, arcsech])
def test_sage_gives_the_principal_value_off_the_cuts(function):
    form = off_the_cuts(function(x / sqrt(2)), Prover(real="x"))
    for value in (-3, QQ(-1) / 2, QQ(1) / 2, 3):
        assert abs(form(x=value).n() - evaluate(function(x / sqrt(2)), {"x": value}).mid()) < 1e-12
