"""Elements as sums of exponentials or powers of a variable."""

from sage.all import QQ

from sage_radint.families.gamma.algebra.variables import eigenfunctions
from sage_radint.fields.element import Element
from sage_radint.fields.roots import imaginary_unit
from sage_radint.fields.tower import Tower
from sage_radint.parallel.towers.galois import derivation


def test_a_power_of_a_sine_is_a_sum_of_harmonics():
    T = Tower.rational(QQ)
    x = T.generator(0)
    delta = derivation(T, {0: T.adjoin_radical(1 - x * x, 2)})
    pairs = eigenfunctions(x**3, delta)
    assert Element.sum([h for _, h in pairs]) == x**3
    assert all(delta(h) == h * eigenvalue for eigenvalue, h in pairs)
    assert sorted(str(eigenvalue / imaginary_unit(T)) for eigenvalue, _ in pairs) == ["-1", "-3", "1", "3"]


def test_eigenvalues_may_hold_parameters():
    T = Tower.rational(QQ, ("n",))
    x, n = T.generator(0), T(T.space.parameters[0])
    pairs = eigenfunctions(x * x + 1, derivation(T, {0: (x + 1) / n}))
    assert sorted((str((eigenvalue * n).cancelled()), str(h)) for eigenvalue, h in pairs) == [
        ("0", "2"),
        ("1", "-2*x - 2"),
        ("2", "x^2 + 2*x + 1"),
    ]


def test_what_is_no_sum_of_exponentials_is_declined():
    T = Tower.rational(QQ)
    x = T.generator(0)
    assert eigenfunctions(x, derivation(T, {0: 1 + x * x})) is None  # a tangent
    assert eigenfunctions(x, derivation(T, {0: T(1)})) is None  # the variable itself
