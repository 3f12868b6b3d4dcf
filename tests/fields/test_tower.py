from hypothesis import given, settings
from hypothesis import strategies as st
from sage.all import QQ, matrix, vector

from sage_radint.fields.linear import solve, solve_preferring_first
from sage_radint.fields.polynomials import Space
from sage_radint.fields.tower import Tower

seeded = settings(max_examples=40, derandomize=True, deadline=None, database=None)
small = st.integers(-3, 3)
coordinates = st.lists(small, min_size=5, max_size=5).filter(any)


def nested_tower():
    """Return QQ(x, t, y, w) with t = exp(y), y^2 = x + 1 and w^3 = t + y, and five independent elements of it."""
    tower = Tower(Space.over(QQ, ["x", "t"], []))
    x, t = tower.generator(0), tower.generator(1)
    y = tower.adjoin_radical(x + 1, 2)
    tower.derivatives[:] = tower(1), t / (2 * y)
    w = tower.adjoin_radical(t + y, 3)
    return tower, [tower(1), x, y / x, t * w, w * w]


def combination(elements, weights):
    return sum((element * weight for element, weight in zip(elements, weights, strict=True)), elements[0] * 0)


@seeded
@given(coordinates, coordinates)
def test_the_derivation_obeys_leibniz_rule(first, second):
    tower, elements = nested_tower()
    f, g = combination(elements, first), combination(elements, second)
    assert tower.derivative(f * g) == tower.derivative(f) * g + f * tower.derivative(g)


@seeded
@given(coordinates)
def test_every_nonzero_element_of_a_field_has_an_inverse(weights):
    f = combination(nested_tower()[1], weights)
    assert f * f**-1 == 1


@seeded
@given(
    st.lists(st.lists(small, min_size=4, max_size=4), min_size=1, max_size=5), st.lists(small, min_size=4, max_size=4)
)
def test_the_solvers_agree_with_sage(columns, target):
    def sparse(entries):
        return {i: QQ(c) for i, c in enumerate(entries) if c}

    solvable = vector(QQ, target) in matrix(QQ, columns).row_space()
    for solver in (solve, solve_preferring_first):
        solution = solver(Space.over(QQ, ["x"], []), list(map(sparse, columns)), sparse(target))
        assert (solution is not None) == solvable
        if solvable:
            total = sum((c.cofactor.lc() * vector(columns[j]) for j, c in solution.items()), vector(QQ, 4))
            assert total == vector(target)
