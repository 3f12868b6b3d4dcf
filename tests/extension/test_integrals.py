"""Integrals, residues and divisors of the user's own elements."""

import pytest
from sage.all import QQ, SR, QuadraticField, dumps, infinity, latex, loads, prod

from sage_radint.expressions.numerics import check_antiderivative
from sage_radint.extension import RadicalExtension
from sage_radint.extension.differentials import simple_terms

x = QQ["x"].gen()

ELEMENTARY = [
    (x**2 + 1, 2, lambda y: y / (x**2 - 3) + 1 / (x**2 + 2)),
    (x**3 + 1, 3, lambda y: 1 / y),
    (x + 1, 3, lambda y: 1 / (y + 2) + y / x),
    (x**2 * (x + 1), 4, lambda y: y**2 / x**2),
    (x**4 + 1, 2, lambda y: (x**2 - 1) / ((x**2 + 1) * y)),
    (1 - x**2, 2, lambda y: y),
    (x, 1, lambda y: y / (x**3 + x + 1)),
]


@pytest.mark.parametrize("q, m, element", ELEMENTARY)
def test_an_integral_is_right_in_the_field_and_as_an_expression(q, m, element):
    L = RadicalExtension(q, m)
    f = element(L.y)
    integral = loads(dumps(L.integrate(f)))
    assert integral.status == "elementary" and integral.element.parent() is L
    assert integral.antiderivative.derivative() == f and r"\log" in latex(integral)
    assert check_antiderivative(SR(f), SR(integral), SR.var("x"))
    assert len(L.tower.radicals) == (m > 1)


def test_the_answer_is_in_the_users_tower_after_a_change_of_variable():
    X, t = QQ["x, t"].gens()
    L = RadicalExtension(X + t, 2, [1, 1 / X])
    (u,) = L.integrate((X + L.y).derivative() / (X + L.y)).logarithms
    assert (u.coefficient, u.argument) == (1, X + L.y)


def test_the_time_limit_and_the_options():
    L = RadicalExtension(x**4 + 1, 2)
    integral = L.integrate(L.y / (x**9 + x + 1) ** 3, timeout=1e-9)
    assert integral.status == "unknown" and "time limit" in integral.reason and integral.check()
    for options in ({"timeout": -1}, {"timeout": "1"}, {"units": "fast"}):
        with pytest.raises((TypeError, ValueError), match="timeout|units"):
            L.integrate(L.y, **options)


def test_residues_are_at_sages_places_and_sum_to_zero():
    L = RadicalExtension(x**4 + 1, 2)
    residues = L.residues((x**2 + 1) / (x * L.y) + 1 / x**2)
    assert sorted(residues.values()) == [-1, -1, 1, 1] and L.residues(0) == {}
    assert {place.function_field() for place in residues} == {L.function_field()}
    (residue,) = L.residues(1 / ((x - 1) * L.y)).values()
    assert residue**2 == QQ(1) / 2


@pytest.mark.parametrize("rate", [1, x])
def test_a_differential_of_the_function_field_stands_for_itself_under_any_derivation(rate):
    L = RadicalExtension(x**3 + 1, 2, [rate])
    u = L.function_field()(L.y - 1)
    assert L.residues(~u * u.differential()) == dict(u.divisor().list())
    assert L.integrate(u.differential()).element == L.y


@pytest.mark.parametrize("q, m", [(4 * x**4 + x**3 + 1, 2), (x**3 + x**2 + 1, 3), (x**3 + 1, 2)])
def test_multiple_poles_change_no_residue(q, m):
    L = RadicalExtension(q, m)
    f = (x**4 + 3 / x**2 + 1 / x) / L.y
    assert L.residues(sum(L(term.unit * term.r) for term in simple_terms(f))) == L.residues(f) != {}


@pytest.mark.parametrize(
    "q, m, element, orders",
    [
        (x**3 + 1, 2, lambda y: 1 / ((x - 2) * y) + x * y + 1 / x, [6]),
        (x**3 + 2 * x + 1, 2, lambda y: 1 / (x * y), [infinity]),
        (x**3 + 2 * x + 1, 2, lambda y: (x**2 + 3 * x - 2) / (x * (x - 1) * y), [1]),
        (x**4 + 1, 2, lambda y: x / y, [2]),
        (x**3 + 1, 3, lambda y: 1 / (x * y), [1]),
        (x**3 + 1, 2, lambda y: 1 / y, []),
    ],
)
def test_each_divisor_has_its_order_on_the_function_field(q, m, element, orders):
    L = RadicalExtension(q, m)
    f = element(L.y)
    assert L.torsion_orders(f) == orders and (L.torsion_test(f) is None) == (infinity not in orders)
    for divisor, order in zip(L.residue_divisors(f), orders, strict=True):
        assert divisor.parent().function_field() is L.function_field() and divisor.degree() == 0
        assert next((n for n in range(1, 7) if (n * divisor).dimension()), infinity) == order


def test_residues_outside_the_constants_need_a_twist():
    L = RadicalExtension(x**3 + 2, 2)
    (divisor,) = L.residue_divisors(1 / (x * L.y))
    assert divisor.parent().function_field() is not L.function_field() and (3 * divisor).dimension() == 1
    t = QuadraticField(2, "r")["x"].gen()
    M = RadicalExtension(t**3 + 2, 2)
    assert M.torsion_orders(1 / (t * M.y)) == [3] and prod(M.residues(1 / (t * M.y)).values()) == -QQ(1) / 2


@pytest.mark.parametrize("units", ["auto", "approximants", "norm", "exact"])
def test_hidden_units_leave_no_residue(units):
    L = RadicalExtension(x**4 + 1, 2)
    f = (x**3 + x + 1 / x) / L.y + 1 / (x + 1)
    part = L.hidden_units(f, units=units)
    assert part.residue_free and part.derivative() + part.remainder == f and L.residues(part.remainder) == {}


def test_what_needs_a_curve_over_numbers_says_so():
    X, t = QQ["x, t"].gens()
    with pytest.raises(ValueError, match="one generator"):
        RadicalExtension(X + t, 2, [1, t]).hidden_units(1)
    with pytest.raises(ValueError, match="parameters"):
        RadicalExtension(X**3 + t, 2).residues(1 / X)
