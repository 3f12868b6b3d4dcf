"""The roots of small polynomials in real radicals and the imaginary unit."""

import pytest
from sage.all import CDF, QQ

from sage_radint.symbolic.writing import Notation, write
from sage_radint.symbolic.writing.algebraic.surds import NoRadicals
from sage_radint.symbolic.writing.logarithmic.conjugates import roots


def found_roots(numbers):
    notation = Notation.plain()
    f = sum(c * notation.space.z**k for k, c in enumerate(numbers))
    return [CDF(write(notation, r).n()) for r in roots(notation, f)]


@pytest.mark.parametrize("numbers", [(1, 1, 1), (-2, 0, 0, 1), (1, 0, 0, 0, 1), (1, 0, -10, 0, 1), (-2, 0, 0, 0, 0, 1)])
def test_each_real_root_and_one_of_each_pair(numbers):
    found = found_roots(numbers)
    expected = [z for z in QQ["z"](numbers).roots(CDF, multiplicities=False) if z.imag() > -1e-12]
    assert len(found) == len(expected)
    assert all(any(min(abs(z - w), abs(z - w.conjugate())) < 1e-9 for w in found) for z in expected)


def test_a_general_quintic_has_none():
    with pytest.raises(NoRadicals):
        found_roots((-1, -1, 0, 0, 0, 1))
