"""Sets of parameters: emptiness, components, differences and unions, against points."""

from random import Random

import pytest
from sage.all import QQ, assuming, sage_eval, var

from sage_radint.analysis.constants.oracle import Oracle
from sage_radint.definite.conditions.cell import Cell
from sage_radint.definite.conditions.connectivity import connect
from sage_radint.definite.conditions.decomposition import Decomposition
from sage_radint.definite.conditions.relations import relation
from sage_radint.definite.conditions.space import ParameterSpace, normalised
from sage_radint.expressions.region import fact

NAMES = {name: var(name) for name in "xabt"}
x, a, b = (NAMES[name] for name in "xab")
GRID = [{"a": QQ(j) / 2, "b": QQ(k) / 2} for j in range(-6, 7) for k in range(-6, 7)]


def read(text):
    return sage_eval(f"[{text}]", locals=NAMES)


def conditions(text):
    return normalised([fact(each) for each in read(text)])


def holds(facts, point):
    return all(each.holds_at(point) for each in facts)


@pytest.mark.parametrize(
    ("text", "count"),
    [
        ("a^2 - 4*b", 1),
        ("a^2 - b^2 - 1", 2),
        ("1 - a^2 - b^2, a*b - 1", 0),
        ("a - pi, 22/7 - a", 1),
        ("a - sqrt(2), 2 - a^2", 0),
        ("t, -a - 2*sqrt(3), t^2 + a*t + 3", 2),  # The two parts touch.
    ],
)
def test_the_components_are_counted(text, count):
    assert len(Decomposition(read(text)).components()) == count


@pytest.mark.parametrize(
    ("text", "facts", "outside"),
    [
        ("a^2*b^2 - 1", "", {"a": -2, "b": 2}),
        ("a - cos(b)^2/b^2", "", {"a": 2, "b": -2}),
        ("a + exp(-b)", "a*b > 1", {"a": -2, "b": -2}),
        ("a^2 + b", "a != 0", {"a": -2, "b": 2}),
        ("cosh(a - b) - 1", "", {"a": 1, "b": 2}),
    ],
)
def test_a_cell_leaves_out_the_other_components(text, facts, outside):
    with assuming(*read(facts)):
        cell = Cell(Oracle(x, {"a": 3 + QQ(3) ** -20, "b": 1 + QQ(5) ** -14}))
        cell.keep_sign(*read(text))
        connect(cell)
    assert holds(cell.conditions, cell.base.sample) and not holds(cell.conditions, outside)


@pytest.mark.parametrize(
    ("first", "second", "union"),
    [
        ("a >= 0", "a < 0, a > -2", "a > -2"),
        ("a > 0", "a < 0", "a != 0"),
        ("a > 0, b > 0", "a < 0, b > 0", "b > 0, a != 0"),
        ("a > 0, b > 0", "a < 0, b < 0", None),
    ],
)
def test_a_union_holds_a_boundary_only_if_a_part_does(first, second, union):
    found = ParameterSpace({"a", "b"}, x).union(conditions(first), conditions(second))
    assert (found and sorted(str(relation(c)) for c in found)) == (union and sorted(map(str, read(union))))


def random_set(rng):
    forms = [a, b, a + b, a - b, a * b, a**2 - b]
    bounds = [(rng.choice(forms) * rng.choice((-1, 1)), rng.randint(-1, 1)) for _ in range(rng.randint(1, 3))]
    return [fact(e > c if rng.random() < 0.5 else e >= c) for e, c in bounds]


@pytest.mark.parametrize("seed", range(25))
def test_operations_on_random_sets_agree_with_a_grid(seed):
    rng, space = Random(seed), ParameterSpace({"a", "b"}, x)
    first, second = random_set(rng), random_set(rng)
    parts, union, short = space.difference(first, second), space.union(first, second), space.pruned(first)
    for point in GRID:
        shifted = {"a": point["a"] + QQ((1, 101)), "b": point["b"] + QQ((1, 307))}
        is_inside = holds(first, shifted) and not holds(second, shifted)
        assert sum(holds(part, shifted) for part in parts) == is_inside
        assert holds(short, shifted) == holds(first, shifted)
        if union is not None and not space.is_empty(first) and not space.is_empty(second):
            assert holds(union, shifted) == (holds(first, shifted) or holds(second, shifted))
            assert not holds(union, point) or holds(first, point) or holds(second, point)
