"""Sample points under the assumptions."""

import pytest
from sage.all import QQ, exp, var

from sage_radint.expressions.region import Region, fact

a = var("a")


@pytest.mark.parametrize("seed", range(4))
def test_the_search_ends_where_a_constraint_is_flat(seed):
    assert Region({"a"}, extra=[fact(exp(-1 / a**4) < 0)]).sample(seed, mixed=seed > 1) is None


def test_a_flat_constraint_can_be_met():
    point = Region({"a"}, extra=[fact(exp(-1 / a**4) < QQ(10) ** -2000)]).sample(0)
    assert 0 < abs(point["a"]) < QQ((1, 8))
