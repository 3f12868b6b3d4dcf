"""Rioboo's form has the same derivative, and no pole."""

import pytest
from sage.all import SR, arctan

from sage_radint.symbolic.writing import Notation, write
from sage_radint.symbolic.writing.logarithmic.functions import Arctangent, continuous

x = SR.var("x")


@pytest.mark.parametrize(
    "ratio", [lambda t: (t**3 - 3 * t, t**2 - 2), lambda t: (t + 1, t - 3), lambda t: (t**2, t**3 - 1)]
)
def test_arctangents_of_polynomials(ratio):
    notation = Notation.plain()
    above, below = ratio(notation.tower.generator(0))
    parts = continuous(notation, Arctangent(notation.tower(1), above, below, -1))
    arguments = [write(notation, f.above) / write(notation, f.below) for f in parts]
    assert all(u.is_polynomial(x) or (1 / u).is_polynomial(x) for u in arguments)
    top, bottom = ratio(x)
    assert (sum(map(arctan, arguments)) - arctan(top / bottom)).diff(x).normalize().is_trivial_zero()
