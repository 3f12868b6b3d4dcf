"""Roots of constants and of small polynomials, as formal radicals."""

import pytest
from sage.all import QQ

from sage_radint.fields.roots import constant_root, imaginary_unit, roots_in_radicals
from sage_radint.fields.tower import Tower
from sage_radint.fields.univariate import horner


def with_parameters():
    tower = Tower.rational(QQ, ("a", "b"))
    return tower, *map(tower, tower.space.parameters)


@pytest.mark.parametrize("n", [2, 3])
def test_a_root_satisfies_its_equation(n):
    tower, a, b = with_parameters()
    for c in (tower(-12), a / b, -a * b**3, (a + b) / (a - b), 1 + constant_root(a, 2)):
        assert constant_root(c, n) ** n == c


def test_a_root_that_is_at_hand_brings_no_new_radical():
    tower, a, b = with_parameters()
    constant_root(tower(3), 2), constant_root(a + b, 2), imaginary_unit(tower)
    count = len(tower.radicals)
    for c in (tower(-3), tower(QQ((4, 3))), -(a + b), 12 / (a + b)):
        assert constant_root(c, 2) ** 2 == c
    assert len(tower.radicals) == count


@pytest.mark.parametrize("numbers", [(3, 2), (1, 1, 1), (3, 3, 3, 1), (1, 0, -4, 0, 1), (2, 0, 0, 0, 0, 0, 1)])
def test_all_roots_are_found(numbers):
    tower = Tower.rational(QQ)
    polynomial = list(map(tower, numbers))
    roots = roots_in_radicals(polynomial)
    assert len(set(map(str, roots))) == len(numbers) - 1
    assert not any(horner(polynomial, root) for root in roots)


def test_a_general_cubic_is_declined():
    assert roots_in_radicals(list(map(Tower.rational(QQ), (1, 1, 0, 1)))) is None
