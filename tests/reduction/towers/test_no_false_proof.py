"""Random derivatives are never refuted. RADINT_CASES=100 runs a hundred times as many."""

import os
import random

import pytest
from sage.all import QQ, SR, I, arccosh, arcsin, arcsinh, arctan, cos, cosh, exp, log, pi, sin, sinh, sqrt

from sage_radint import decide
from sage_radint.control.errors import Undecided
from sage_radint.fields.element import Element
from sage_radint.parallel.residues import varying_residue
from sage_radint.reduction.integral import Context, Integral
from sage_radint.reduction.towers import integrate_summands
from sage_radint.symbolic.reading.reader import Tree, read

x, a, n = SR.var("x a n")
SCALE = float(os.environ.get("RADINT_CASES", 1))
HALF, THIRD = QQ(1) / 2, QQ(1) / 3

#: Factors on the curve. Several are locally constant multiples of one another, or of the derivative of a primitive.
RADICALS = [SR(1), SR(1), sqrt(x), sqrt(1 - x**2), sqrt(a - a * x**2), sqrt(x**2), sqrt(x**3 + 1), (x + 1) ** THIRD]
PRIMITIVES = [log(x), log(x + 1), log(x**2), arctan(x), arcsin(x), arccosh(x), arcsinh(a * x), arcsin(sqrt(x))]
ARGUMENTS = [x, 2 * x, a * x, x**2, 1 / x, sqrt(x), x + sqrt(x**2 + 1), sqrt(x**2), log(x), a * log(x + 1)]

#: Constants and locally constant functions that are 1, at least for positive values, in disguise.
ONES = [
    sin(a) ** 2 + cos(a) ** 2,
    cosh(1) ** 2 - sinh(1) ** 2,
    (log(2) + log(3)) / log(6),
    sqrt(2) * sqrt(3) / sqrt(6),
    sqrt(3 + 2 * sqrt(2)) - sqrt(2),
    4 * (arctan(HALF) + arctan(THIRD)) / pi,
    sqrt(a**2) / a,
    sqrt(a**3 + 1) * sqrt(a) / sqrt(a**4 + a),
    log(a**2) - 2 * log(a) + 1,
    exp(I * a) / (cos(a) + I * sin(a)),
    sqrt(x**2) / x,
    sqrt(x) * sqrt(x + 1) / sqrt(x**2 + x),
    log(2 * x**2) - 2 * log(x) - log(2) + 1,
]


def coefficient(source):
    top = sum(source.randint(-2, 2) * x**k for k in range(source.randint(0, 2))) + source.choice([1, x, a, x**2])
    return top / source.choice([1, 1, x, x + 1, x**2, x**2 + 1, x - a]) * source.choice(RADICALS)


def mode(source):
    function = source.choice([exp, sin, cos, sinh, sin])
    other = source.choice([1, 1, 1, exp(x), sin(x), sqrt(exp(x) * a), x**n])
    return function(source.choice(ARGUMENTS)) ** source.randint(1, 2) * other * coefficient(source)


def power(source):
    theta = source.choice([*PRIMITIVES, x, x])
    base = theta + source.choice([0, 1, a])
    below = source.choice([sin(x), exp(x), 1 / cos(x)]) if theta is x else coefficient(source)
    exponent = source.choice([HALF, -HALF, 3 * HALF, THIRD, n, n - 1])
    return base**exponent * (below + source.choice([0, 1, theta, below * theta]))


def polynomial(source):
    if source.random() < 0.2:
        return x ** source.randint(1, 2) * source.choice([sqrt(sin(x)), 1 / (exp(x) + a), 1 / cos(x), sqrt(1 + cos(x))])
    first, second = source.choice(PRIMITIVES), source.choice([1, 1, *PRIMITIVES])
    return first ** source.randint(1, 2) * second * source.choice([1, coefficient(source), coefficient(source)])


def fraction(source):
    t = source.choice([log(x), exp(x), sin(x), cos(x), arcsin(x), exp(sqrt(x)), sinh(x)])
    prime = t + source.choice([0, 1, -1, x, a, sqrt(x)])
    return source.choice([log(prime), log(prime), coefficient(source) / prime, x / sqrt(prime)])


def mixture(source):
    return source.choice([mode, power, polynomial, fraction])(source)


SHAPES = [mode, power, polynomial, fraction, mixture]


def refutations(v):
    """The proofs that each method offers for the derivative of ``v``, which is taken in the tower."""
    tree = Tree(x)
    reading = read(tree, tree.node(v))
    f = reading.element.tower.derivative(reading.element).cancelled()
    if not f or not reading.independent:
        return None
    integral = integrate_summands(f, Context(), lambda g: Integral.failed(g, "No guess is made."))
    if integral is not None:
        assert all(part.check() for part in integral.parts)
        if all(part.integrand.tower is f.tower for part in integral.parts):
            assert Element.sum([part.integrand for part in integral.parts]) == f
    return [proof for proof in (integral and integral.witness, varying_residue(f)) if proof]


@pytest.mark.parametrize("shape", SHAPES, ids=lambda shape: shape.__name__)
def test_no_method_refutes_a_derivative(shape):
    source, tried = random.Random(shape.__name__), 0
    for _ in range(round((10 if shape is mixture else 20) * SCALE)):
        v = sum(shape(source) for _ in range(2 if shape is mixture else source.choice([1, 1, 1, 2])))
        try:
            proofs = refutations(v)
        except Undecided:
            continue
        assert not proofs, v
        tried += proofs is not None
    print(shape.__name__, tried, "derivatives")
    assert tried >= 5 * SCALE


@pytest.mark.parametrize("shape", SHAPES, ids=lambda shape: shape.__name__)
def test_related_constants_do_not_make_a_derivative_nonelementary(shape):
    """Each summand of the derivative is multiplied by 1 in disguise, or has its variable scaled by that."""
    source, verdicts = random.Random(shape.__name__), []
    for _ in range(round(2 * SCALE)):
        derivative, one = shape(source).diff(x), source.choice(ONES)
        first = source.choice(derivative.operands()) if "add" in str(derivative.operator()) else derivative
        disguised = first * one if source.random() < 0.7 or one.has(x) else first.subs({x: one * x})
        verdicts.append(decide(derivative - first + disguised, x, timeout=2).status)
        assert verdicts[-1] != "nonelementary", (derivative, first, disguised)
    print(shape.__name__, len(verdicts), "integrands,", verdicts.count("elementary"), "integrated")
