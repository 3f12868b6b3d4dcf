"""Integration by parts keeps the identity, and lowers the degree."""

from sage.all import QQ

from sage_radint.fields.tower import Space, Tower
from sage_radint.parallel.towers.primitives import PolynomialInPrimitives
from sage_radint.reduction.by_parts import by_parts, without_primitive


def tower_with(second):
    """Return x, a generator with the derivative ``second(x, s)``, and log(x)."""
    tower = Tower(Space.over(QQ, ["x", "s", "t"], []))
    x, s, t = map(tower.generator, range(3))
    tower.derivatives[:] = tower(1), second(x, s), 1 / x
    return x, s, t


def test_two_logarithms_over_a_curve():
    x, s, t = tower_with(lambda x, s: 1 / (x + 1))
    f = x * s * t + t**2 * x.tower.adjoin_radical(x, 2)
    v, left = by_parts(PolynomialInPrimitives.of(f))
    assert x.tower.derivative(v) + left.element() == f
    assert left.degree == 1


def test_a_coefficient_may_integrate_to_the_primitive_itself():
    x, s, t = tower_with(lambda x, s: s)
    f = (s + 1 / x) * t
    v, rest = without_primitive(f, lambda c: s)
    assert v == s * t + t**2 / 2 and rest == -s / x


def test_a_coefficient_with_no_integral_ends_it():
    x, s, t = tower_with(lambda x, s: s)
    assert without_primitive(s * t / x, lambda c: x.tower(0)) is None
