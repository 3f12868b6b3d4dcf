"""Factored functions, division with remainder and sparse systems agree with Sage's own, slower, arithmetic."""

from random import Random

import pytest
from sage.all import QQ, QuadraticField, matrix, vector

from sage_radint.control.errors import ZeroDivisor
from sage_radint.fields.extension import Extension
from sage_radint.fields.factored import Factored
from sage_radint.fields.linear import first_relation, solve, solve_preferring_first
from sage_radint.fields.modular import digits, divide, partial_fractions, reduce
from sage_radint.fields.polynomials import Space, exact_quotient, factor
from sage_radint.fields.residue_field import ResidueField
from sage_radint.fields.tower import Kind, Tower

SPACE = Space.over(QQ, ["x", "t"], ["a"])
x, t, z, a = SPACE.ring.gens()
PRIMES = [x, x + 1, x**2 + t, a * x - t**2, a + 2]
seeded = pytest.mark.parametrize("source", range(6), indirect=True)


@pytest.fixture
def source(request):
    return Random(request.param)


def polynomial(source, degree=2):
    terms = (source.randint(-3, 3) * x**i * t**j * a ** source.randint(0, 1) for i in range(degree) for j in range(2))
    return sum(terms, x**degree)


def function(source):
    return Factored(
        polynomial(source) * source.choice(PRIMES), {p: source.choice([-2, -1, 1]) for p in source.sample(PRIMES, 3)}
    )


@seeded
def test_factored_functions_are_a_differential_field(source):
    f, g = function(source), function(source)
    left, right = f.fraction(), g.fraction()
    assert [(f + g).fraction(), (f * g).fraction(), (f / g).fraction()] == [left + right, left * right, left / right]
    assert f.derivative(t).fraction() == left.derivative(t)
    assert f == f.cancelled() == f.factored() == f.extracted(PRIMES) != g
    assert f.cancelled().numerator().gcd(f.cancelled().denominator()).is_constant()


@pytest.mark.parametrize("f", [2 * x**2 + 2, 4 * x**2 - 1, (x + 1) ** 2, -(x**2) * t + t**3, x**2 + x])
def test_a_factorisation_is_complete_and_multiplies_back(f):
    unit, primes = factor(f)
    assert Factored(SPACE.ring(unit), primes).numerator() == f
    assert sorted(primes.values()) == sorted(e for _, e in f.factor())


def test_a_quotient_is_exact_over_a_number_field():
    field = QuadraticField(2, "s")
    u, _ = Space.over(field, ["u"], []).ring.gens()
    assert exact_quotient(u**2 - 2, 3 * u - 3 * field.gen()) == (u + field.gen()) / 3
    assert exact_quotient(u**2 - 3, u - field.gen()) is None


@seeded
@pytest.mark.parametrize(("p", "variable"), [(x**2 + t, x), (x**2 + t, t), (a * x - t**2, x), (a * x * t**2 + x**3, t)])
def test_division_leaves_a_remainder_of_lower_degree(source, p, variable):
    f = Factored(polynomial(source, 4) * (t**3 + 1), {a + 2: -1})
    quotient, rest = divide(f, p, variable)
    assert quotient * p + rest == f and rest.degree(variable) < p.degree(variable)
    assert not quotient.denominator().degree(variable) and not rest.denominator().degree(variable)
    assert Factored.sum([digit * p**k for k, digit in enumerate(digits(f, p, variable))]) == f


@seeded
def test_an_inverse_modulo_a_prime_is_one(source):
    f, p = Factored(polynomial(source)), a * x**3 + t
    assert reduce(reduce(f**-1, p, x) * f, p, x) == Factored(x**0)


def test_partial_fractions_sum_to_the_function():
    r = Factored(x**7 + t, {x**2 + t: -2, a * x - t**2: -1})
    whole, fractions = partial_fractions(r, [Factored(p).factored() for p in r.powers], x)
    assert len(fractions) == 3 and Factored.sum([whole, *fractions]) == r


@pytest.mark.parametrize(("element", "degree"), [(x, 6), (x**2 + 1, 3), (x**3, 2), (x**6, 1)])
def test_a_minimal_polynomial_has_its_element_for_a_root(element, degree):
    field = ResidueField(SPACE, x**6 - a, x)
    coefficients = field.minimal_polynomial((element, a + 1))
    value = Factored.sum([c * Factored(element, {a + 1: -1}) ** k for k, c in enumerate(coefficients)])
    assert len(coefficients) - 1 == degree == field.least_degree([(element, 1)])
    assert not field.remainder(value)


def test_a_polynomial_splits_over_the_field_of_its_root():
    field = Extension(SPACE, x, z**3 - a)
    linear, quadratic = sorted(field.factors(x**3 - a), key=lambda g: g.degree(x))
    assert linear == x - z and field.times(linear, quadratic) == x**3 - a


@seeded
def test_a_sparse_system_is_solved_exactly_when_sage_solves_it(source):
    space = Space.over(QQ, ["x"], [])
    entries = [[QQ(source.choice([0, 0, 0, 1, -2, 3])) for _ in range(5)] for _ in range(6)]
    *columns, target = ({i: c for i, c in enumerate(column) if c} for column in entries)
    for method in (solve, solve_preferring_first):
        solution = method(space, columns, target)
        assert (solution is not None) == (vector(entries[-1]) in matrix(entries[:-1]).row_space())
        if solution:
            assert sum(c.cofactor.lc() * vector(entries[j]) for j, c in solution.items()) == vector(entries[-1])
    relation = first_relation(space, [*columns, target])
    assert matrix(entries[: max(relation) + 1]).rank() == max(relation)
    assert not sum(c.cofactor.lc() * vector(entries[j]) for j, c in relation.items())


@pytest.mark.parametrize("kind", [kind for kind in Kind if kind is not Kind.CONSTANT])
def test_a_generator_has_the_kind_and_the_rate_of_its_equation(kind):
    tower = Tower(SPACE)
    u, rate = tower.generator(1), tower(1) if kind is Kind.VARIABLE else tower(x**2 + a)
    factors = {
        Kind.EXPONENTIAL: u,
        Kind.SINE: tower.adjoin_radical(1 - u**2, 2),
        Kind.HYPERBOLIC_SINE: tower.adjoin_radical(1 + u**2, 2),
        Kind.TANGENT: 1 + u**2,
        Kind.HYPERBOLIC_TANGENT: 1 - u**2,
    }
    rate *= u**3 if kind is Kind.OTHER else 1
    tower.derivatives[:] = tower(1), rate * factors.get(kind, 1)
    assert tower.kind(1) is kind and tower.rate(1) == rate


def test_dependent_radicals_have_zero_divisors():
    tower = Tower.rational(QQ)
    u = tower.generator(0)
    with pytest.raises(ZeroDivisor):
        1 / (u + tower.adjoin_radical(u**2, 2))
