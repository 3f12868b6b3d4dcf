"""Residues on a line, at points that need radicals."""

import pytest
from sage.all import QQ

from sage_radint.control.errors import Undecided
from sage_radint.families.polylog.algebra.line import Line
from sage_radint.fields.element import Element
from sage_radint.fields.tower import Tower


@pytest.mark.parametrize(
    "denominator", [lambda x: x**2 + x + 1, lambda x: x**3 - 2, lambda x: (x + 1) ** 3 + 5, lambda x: x**4 - 2]
)
def test_the_residues_give_back_the_differential(denominator):
    tower = Tower.rational(QQ)
    f = (tower.generator(0) + 3) / denominator(tower.generator(0))
    line = Line(tower, [f], 0)
    finite = {point: c for point, c in line.residues(f).items() if point is not line.infinity}
    assert Element.sum([c / line.factor(point) for point, c in finite.items()]) == f


def test_a_general_cubic_is_declined():
    tower = Tower.rational(QQ)
    f = 1 / (tower.generator(0) ** 3 + tower.generator(0) + 1)
    with pytest.raises(Undecided, match="square roots"):
        Line(tower, [f], 0).residues(f)
