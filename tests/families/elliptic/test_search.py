"""Closed forms in Legendre's F, E and Pi. RADINT_CASES=100 runs a hundred times as many random cases."""

import os
import random

import pytest
from balls import evaluate
from sage.all import QQ, SR, assuming, cos, numerical_integral, sage_eval, sin, sqrt

from sage_radint import radint, root_sum
from sage_radint.expressions.numerics import check_antiderivative
from sage_radint.expressions.terms import operation, subexpressions
from sage_radint.families.closed_form import written
from sage_radint.families.elliptic.search import candidates
from sage_radint.symbolic.integration import integrate_expression

SYMBOLS = {name: SR.var(name) for name in "xabcdkmn"}
x = SYMBOLS["x"]


def parse(text):
    return sage_eval(text, locals=SYMBOLS)


def legendre(f):
    """The answer of this family, even where a hypergeometric one is shorter."""
    answer = integrate_expression(f, x)
    if answer.remainder.is_trivial_zero():
        return answer.part
    integral = next(each for each in candidates(answer.reduced, with_roots=True) if each.is_elementary)
    assert all(part.check() for part in integral.parts)
    return answer.scale * written(integral, answer.reduced)


def kernels(F):
    return list({repr(e): e for e in subexpressions(F) if operation(e).startswith("elliptic")}.values())


@pytest.mark.parametrize(
    ("f", "F"),
    [
        ("sqrt(1 - m*sin(x)^2)", "elliptic_e(x, m)"),
        ("1/sqrt(1 - k^2*sin(x)^2)", "elliptic_f(x, k^2)"),
        ("1/((1 - n*sin(x)^2)*sqrt(1 - m*sin(x)^2))", "elliptic_pi(n, x, m)"),
        ("sqrt(1 - m*x^2)/sqrt(1 - x^2)", "elliptic_e(arcsin(x), m)"),
        ("1/sqrt(1 - x^4)", "elliptic_f(arcsin(x), -1)"),
        ("1/(sqrt(1 - x)*sqrt(1 + x)*sqrt(1 + x^2))", "elliptic_f(arcsin(x), -1)"),
        ("sqrt(cos(a + b*x))", "2*elliptic_e((a + b*x)/2, 2)/b"),
        ("1/sqrt(sin(x))", "2*elliptic_f(x/2 - pi/4, 2)"),
        ("sqrt(1 + cos(x)^2)", "sqrt(2)*elliptic_e(x, 1/2)"),
        ("sqrt(2*cos(x) + 3*sin(x))", "2*13^(1/4)*elliptic_e(x/2 - arctan(3/2)/2, 2)"),
    ],
)
def test_standard_forms_come_with_nothing_more(f, F):
    assert repr(radint(parse(f), x)) == repr(parse(F))


#: An integrand, assumptions, values of its parameters, and an interval in which it is real.
REAL = [
    ("sqrt(1 + x^3)", "", {}, (-0.9, 5)),
    ("x/sqrt(1 - x^3)", "", {}, (-4, 0.9)),
    ("x^2/sqrt(1 + x^2 + x^4)", "", {}, (-3, 2)),
    ("1/sqrt((x^2 + 1)*(x^2 + 4))", "", {}, (-3, 2)),
    ("1/sqrt(x^3 - x)", "x > 1", {}, (1.1, 7)),
    ("1/sqrt(x^3 - x)", "x > -1, x < 0", {}, (-0.9, -0.1)),
    ("1/(sqrt(-3 - x)*sqrt(-2 - x)*sqrt(-1 - x))", "", {}, (-9, -3.1)),
    ("x/sqrt((x - a)*(x - b)*(x - c))", "a > b, b > c, x > a", {"a": 2, "b": 1, "c": -3}, (2.1, 9)),
    ("x/sqrt((x - a)*(x - b)*(x - c))", "a > b, b > c, x < b, x > c", {"a": 2, "b": 1, "c": -3}, (-2.9, 0.9)),
    ("x/sqrt((3 - x)*(x - 2)*(x - 1)*x)", "x > 2, x < 3", {}, (2.1, 2.9)),
    ("1/sqrt(a + b*x^2 + c*x^4)", "a > 0, c < 0", {"a": 3, "b": -1, "c": -2}, (-0.9, 0.8)),
    ("sqrt(c + d*x)/sqrt(a + b*x^2)", "", {"a": 2, "b": 3, "c": 1, "d": 5}, (0, 4)),
    ("1/sqrt((x^2 + 1)*(x^2 + 2*x + 5))", "", {}, (-9, 8)),
    ("x/sqrt(x^6 + 1)", "", {}, (-2, 3)),
    ("1/sqrt(x^3 + x + 1)", "", {}, (-0.5, 4)),
    ("1/sqrt(x^3 - 3*x + 1)", "x > 2", {}, (2.5, 4)),
    ("1/sqrt(x^4 + x + 1)", "", {}, (-3, 2)),
    ("sqrt(sin(x))", "", {}, (0.1, 3)),
    ("sqrt(a + b*cos(x))", "", {"a": 3, "b": 2}, (-7, 8)),
    ("sqrt(a + b*sec(x))", "", {"a": 3, "b": 2}, (-1, 1.4)),
    ("sqrt(tan(x))*cos(x)", "", {}, (0.1, 1.5)),
    ("1/sqrt(cosh(x))", "", {}, (-2, 3)),
    ("sqrt(2 + sinh(x))", "", {}, (-1, 3)),
    ("arcsin(x)/sqrt(2 + x)", "", {}, (-0.5, 0.5)),
]


@pytest.mark.parametrize(("f", "facts", "values", "interval"), REAL, ids=[f"{row[0]} {row[1]}" for row in REAL])
def test_the_amplitude_and_the_parameter_are_real_and_there_is_no_jump(f, facts, values, interval):
    f = parse(f)
    with assuming(*parse(f"[{facts}]")):
        F = legendre(f)
    found = kernels(root_sum.expand(F))
    assert found and len({operation(kernel) for kernel in found}) == len(found)
    points = [values | {"x": QQ(round(100 * end)) / 100} for end in interval]
    for kernel in found:
        assert all(evaluate(a, point).imag().contains_zero() for a in kernel.operands() for point in points)
    low, high = (F(**point).n() for point in points)
    assert abs(high - low - numerical_integral(f(**values) if values else f, *interval)[0]) < 1e-7


@pytest.mark.parametrize(
    "f",
    [
        "1/sqrt(x^3 + a*x + b)",
        "x/sqrt(x^4 + a*x + b)",
        "1/((x^3 + x + 1)*sqrt(x^3 - x))",
        "1/((x^3 + x + 1)*sqrt(x^3 + x))",
        "1/((x^2 + 1)*sqrt(x^3 - 2*x))",
        "1/sqrt(x^3 + I*x + 1)",
        "1/sqrt(x^3 - 10^400*x)",
        "(1 + x)/sqrt((x - a)^4 + b)",
        "sqrt(a*sin(x))*sqrt(b*tan(x))",
        "1/sqrt(a + b*cos(x) + c*sin(x))",
        "1/sqrt(cos(x)*(2 + cos(x))*(3 + 2*sec(x)^2*cos(x)^2))",
    ],
)
def test_the_derivative_is_the_integrand_on_every_branch(f):
    assert check_antiderivative(parse(f), legendre(parse(f)), x, thorough=True)


@pytest.mark.parametrize("roots", [(1, 2, 3, 4), (2, 1, 4, 3), (3, 1, 4, 2), (4, 2, 3, 1), (1, 4, 2, 3)])
def test_sage_evaluates_an_answer_for_any_order_of_open_roots(roots):
    f = parse("1/(sqrt(x + a)*sqrt(x + b)*sqrt(x + c)*sqrt(x + d))")
    values = dict(zip("abcd", roots, strict=True))
    F = radint(f, x)(**values)
    assert abs((F(x=2) - F(x=1)).n() - numerical_integral(f(**values), 1, 2)[0]) < 1e-8


def test_what_has_no_closed_form_stays_held_beside_a_kernel():
    F = radint(1 / sqrt(1 - x**4) + 1 / sqrt(x**5 + x + 1), x)
    assert {operation(term) for term in F.operands()} == {"elliptic_f", "integrate"}


def random_integrand(rng):
    """The derivative of a random element, plus random multiples of the derivatives of F, E and Pi."""

    def number(*excluded):
        return rng.choice([c for c in (-3, -2, -1, 1, 2, 3, QQ((1, 2)), QQ((-2, 3))) if c not in excluded])

    m = rng.choice([number(1), number(1), SYMBOLS["m"]])
    c, d = number(), number()
    u, slope = rng.choice(
        [
            (sin(c * x + d) ** 2, SR(c)),
            ((1 - cos(x)) / 2, SR(1) / 2),
            (c * x**2, 1 / sqrt(1 - c * x**2)),
            (x**2 / (x**2 + c), 1 / (x**2 + c)),
            (c * x + d, 1 / (sqrt(c * x + d) * sqrt(1 - c * x - d))),
            (4 * x / (1 + x) ** 2, 1 / (sqrt(x) * (1 + x))),
        ]
    )
    delta = sqrt(1 - m * u)
    weights = [rng.randint(-2, 2) for _ in range(3)]
    weights[0] = weights[0] if any(weights) else 1
    terms = weights[0] + weights[1] * (1 - m * u) + weights[2] / (1 - number(1, m) * u)
    element = (number() + number() * u) / (1 - number(1, m) * u) * u.diff(x) / slope * delta
    return terms * slope / delta + element.diff(x)


@pytest.mark.parametrize("seed", range(round(12 * float(os.environ.get("RADINT_CASES", 1)))))
def test_random_kernels_plus_a_random_derivative_are_integrated_again(seed):
    f = random_integrand(random.Random(seed))
    F = legendre(f)
    assert check_antiderivative(f, F, x, thorough=True)
    names = [operation(kernel) for kernel in kernels(F)]
    assert names.count("elliptic_f") <= 1 and names.count("elliptic_e") <= 1
