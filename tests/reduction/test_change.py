import pytest
from sage.all import QQ

from sage_radint.fields.tower import Tower
from sage_radint.reduction.change import angle_changes, preimages
from sage_radint.reduction.parametrisation import parametrisations, wanted_roots

GENUS_ZERO = {
    "linear": (lambda x: 2 * x + 3, 5),
    "a power of a linear factor": (lambda x: (x + 1) ** 2 * x**3, 3),
    "linear fractional": (lambda x: (1 - x) / (1 + x), 4),
    "a square leading coefficient": (lambda x: 4 * x**2 + x + 3, 2),
    "a square constant term": (lambda x: 3 * x**2 + x + 1, 2),
    "two linear factors": (lambda x: 2 * (x - 1) * (x + 2), 2),
    "a point to be searched for": (lambda x: 2 * x**2 + 7, 2),
    "a denominator": (lambda x: 1 + 1 / x**2, 2),
}


def assert_isomorphism(change, f):
    source = change.source
    assert change.derivative(change.image(f)) == change.image(source.derivative(f))
    assert list(preimages(change.image(f)))[1] == f


@pytest.mark.parametrize("kind", GENUS_ZERO)
def test_a_parametrisation_is_an_isomorphism_of_differential_fields(kind):
    radicand, m = GENUS_ZERO[kind]
    tower = Tower.rational(QQ)
    x = tower.generator(0)
    y = tower.adjoin_radical(radicand(x), m)
    changes = list(parametrisations(tower, 0, 0))
    assert changes
    for change in changes:
        assert change.image(y).rational() is not None
        assert_isomorphism(change, y / (x + 5) + x)


def test_a_conic_without_a_point_asks_for_a_square_root():
    tower = Tower.rational(QQ)
    y = tower.adjoin_radical(3 * tower.generator(0) ** 2 + 2, 2)
    assert not list(parametrisations(tower, 0, 0))
    assert [root.numerator() for root in wanted_roots(y)] == [3]


@pytest.mark.parametrize("epsilon", [1, -1])
def test_the_changes_of_an_angle_are_isomorphisms(epsilon):
    tower = Tower.rational(QQ)
    s = tower.generator(0)
    c = tower.derivatives[0] = tower.adjoin_radical(1 - epsilon * s * s, 2)
    changes = list(angle_changes(tower, 0))
    assert len(changes) == (3 if epsilon == 1 else 4)
    for change in changes:
        assert_isomorphism(change, (s + 2) / (c + 3 * s))
