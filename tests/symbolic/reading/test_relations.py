"""Relations over the rationals among elements."""

from sage.all import QQ

from sage_radint.fields.tower import Tower
from sage_radint.symbolic.reading.field import rational_relation


def test_only_rational_numbers_count():
    tower = Tower.rational(QQ, ("a",))
    x, a = tower.generator(0), tower(tower.space.parameters[0])
    y = tower.adjoin_radical(x + 1, 2)
    assert rational_relation(3 * y - a * x / 2, [a * x, x, y]) == {0: QQ((-1, 2)), 2: 3}
    assert rational_relation(a * x, [x, y]) is None
