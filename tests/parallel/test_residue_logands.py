"""A logand over a tower is found from its residues."""

import pytest
from sage.all import QQ, SR

from sage_radint import decide
from sage_radint.fields.polynomials import Space
from sage_radint.fields.tower import Tower
from sage_radint.parallel.ansatz import solve_ansatz
from sage_radint.parallel.bounds import Shape
from sage_radint.parallel.primitive import Arctanh, Logarithm, Primitive
from sage_radint.parallel.residue_logands import residue_logarithms


def exponential_tower():
    tower = Tower(Space.over(QQ, ["x", "t"], ["a"]))
    x, t = tower.generator(0), tower.generator(1)
    tower.derivatives[:] = tower(1), t
    return tower, x, t, tower(tower.space.parameters[0])


def log(u, c=1):
    return Logarithm(u.tower(c), u)


def arctan(u):
    return Arctanh(u.tower(1), u, u.tower(-1).rational())


PLANTED = {
    "a cube root": lambda root, x, t, a: [log(t - x + root(3 * x**2 + 5 * x, 3))],
    "residues that are not rational": lambda root, x, t, a: [arctan(x * root(x + t + 1, 2) / (t - 1))],
    "parameters": lambda root, x, t, a: [log(a * x * t + root(x**3 + a * t, 2), a + 1)],
    "two logands": lambda root, x, t, a: [log(x + (y := root(x**3 + t, 2)), 2), log(t + x * y, -3)],
    "a nested radical": lambda root, x, t, a: [log(x + root(x + root(x**3 + 1, 2), 2))],
    "two radicals": lambda root, x, t, a: [log(t + root(x**3 + 1, 2) + root(x + t, 2))],
    "a norm with two primes": lambda root, x, t, a: [log(x**2 + root(x**4 + (x + t) * (x - t + 1), 2))],
    "a double zero": lambda root, x, t, a: [log(x**2 + root(x**4 + (x + t + 1) ** 2, 2))],
    "conjugate logands": lambda root, x, t, a: [log(t + (y := root(x**3 + t, 3))), arctan((t + 2 * y) / (t + 1))],
}


@pytest.mark.parametrize("kind", PLANTED)
def test_planted_logarithms_are_found_again(kind):
    tower, x, t, a = exponential_tower()
    f = Primitive(tower(0), tuple(PLANTED[kind](tower.adjoin_radical, x, t, a))).derivative()
    shape = Shape(f)
    assert solve_ansatz(shape, [log(tower(p)) for p in shape.primes]) is None
    offered = residue_logarithms(shape) + [log(tower(p)) for p in shape.primes]
    assert solve_ansatz(shape, offered).primitive.derivative() == f


def test_a_residue_under_a_double_pole_is_seen():
    tower, x, t, _ = exponential_tower()
    u = t + tower.adjoin_radical(x**3 + 1, 2)
    (found,) = residue_logarithms(Shape(Primitive(x / u, (log(u),)).derivative()))
    assert found.derivative() == log(u).derivative()


def test_a_residue_that_varies_has_no_logand():
    tower, x, t, _ = exponential_tower()
    assert residue_logarithms(Shape(x * log(t + tower.adjoin_radical(x**3 + 1, 2)).derivative())) == []


def test_a_logand_with_a_vanishing_conjugate_is_passed_over():
    x = SR.var("x")
    root = (1 + 3 * x**2).sqrt()
    assert decide(1 / (root.arccosh() * root), x).certificate.check()
