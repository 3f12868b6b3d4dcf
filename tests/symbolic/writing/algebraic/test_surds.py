"""Elements and roots of constants keep their values when they are written."""

import pytest
from sage.all import QQ

from sage_radint.symbolic.writing import Notation, as_product, root, square_root, write, write_ratio

AT = {"x": QQ((7, 3)), "a": QQ((5, 2))}


def letters():
    notation = Notation.plain("a")
    return notation, notation.tower.generator(0), notation.tower(notation.space.parameters[0])


def value(e):
    return complex(e.subs(**AT).n())


@pytest.mark.parametrize("n", [2, 3, 4])
def test_a_root_is_real_and_of_the_constant_with_its_sign(n):
    notation, _, a = letters()
    for c in (notation.tower(-24), a**3 / 8, -(a + 1), 3 + 2 * root(notation, notation.tower(2), 2)[1]):
        sign, found = root(notation, c, n)
        r = value(write(notation, found))
        assert r.imag == 0 and r**n == pytest.approx(sign * value(write(notation, c)))


def test_roots_of_integers_multiply():
    notation, _, _ = letters()
    two, three, six = (root(notation, notation.tower(k), 2)[1] for k in (2, 3, 6))
    assert two * three == six


def test_a_square_root_keeps_a_minus_under_the_radical():
    notation, _, a = letters()
    for c in (-4 * a, -a / (a + 1), notation.tower(-3)):
        found = square_root(notation, c)
        assert found**2 == c and value(write(notation, found)) ** 2 == pytest.approx(value(write(notation, c)))


def test_products_and_ratios():
    notation, x, a = letters()
    y = notation.tower.adjoin_radical(x * x + a, 2)
    X, A = float(AT["x"]), float(AT["a"])
    Y = (X * X + A) ** 0.5
    assert value(as_product(notation, y**3 / (x + 1), notation.values[0])) == pytest.approx(Y**3 / (X + 1) * X)
    sign, ratio = write_ratio(notation, x - y, a + y)
    assert sign * value(ratio) == pytest.approx((X - Y) / (A + Y))
