"""The stated transforms and the closed forms of series, against mpmath's own Meijer G."""

from random import Random

import mpmath
import pytest
from balls import evaluate
from sage.all import QQ, SR, ComplexField, I, cosh, exp, hypergeometric, sinh

from sage_radint.analysis.constants.oracle import Oracle
from sage_radint.definite.methods.mellin.conditions import Conditions
from sage_radint.definite.methods.mellin.contiguity import U
from sage_radint.definite.methods.mellin.naming import MU, NU, base_cases, named_function, named_series
from sage_radint.expressions.formula import ball_field
from sage_radint.expressions.functions import TABLE
from sage_radint.expressions.functions.elementary import of_multiple
from sage_radint.expressions.meijer import MeijerG

x = SR.var("x")
POINT = {str(U): QQ((3, 7)), str(NU): QQ((2, 11)), str(MU): QQ((5, 13))}


def number(e):
    return complex(ComplexField(53)(evaluate(SR(e), POINT).mid()))


def meijer(g):
    """The value of ``g`` by mpmath."""
    if number(g.where).real <= 0 or not any(g.shape):
        return number(g.factor) * (number(g.where).real > 0)
    b, a, c, d = ([number(p) for p in each] for each in g.lists)
    value = mpmath.meijerg([[1 - p for p in a], c], [b, [1 - p for p in d]], number(g.z).real)
    return number(g.factor) * complex(value)


@pytest.mark.parametrize("key", [key for key, row in TABLE.items() if row.mellin], ids=str)
def test_a_row_states_the_transform_of_its_function(key):
    row, field = TABLE[key], ball_field(128)
    parameters = [SR(3)] if row.name == "polylog" else [NU, MU][: row.arity - 1]
    balls = [evaluate(p, POINT) for p in parameters]
    if row.name == "hypergeometric":
        parameters, balls = hypergeometric([NU], [MU], x).operands()[:2], [[ball] for ball in balls]
    points = [QQ((7, 3))] if row.name == "arccosh" else [QQ((3, 7))]
    points += [QQ((-3, 7))] if row.is_single_valued or row.name == "Ei" else []
    for u in points:
        truth = complex(row.value(*balls, field(u)).mid())
        assert sum(map(meijer, row.mellin(*parameters, SR(u)))) == pytest.approx(truth, rel=1e-9)


@pytest.mark.parametrize("inner", ["arcsin", "arccos", "arctan", "arcsinh", "arccosh", "arctanh"])
def test_functions_of_a_multiple_of_an_inverse_function(inner):
    u = 1 / U if inner == "arccosh" else U
    angle = getattr(u, inner)()
    for outer in (cosh, sinh, exp) if inner == "arcsinh" else (cosh, sinh):
        for c in (-NU, I * MU):
            forms = of_multiple(outer.name(), c, inner, u)
            assert forms and list(map(meijer, forms)) == pytest.approx([number(outer(c * angle))] * len(forms))


def test_every_base_case_is_its_function():
    assert [
        case.closed_form for case in base_cases() if meijer(case.g) != pytest.approx(number(case.closed_form))
    ] == []


@pytest.mark.parametrize("seed", range(2))
def test_a_contiguous_function_gets_its_own_value(seed):
    rng, named = Random(seed), 0
    for case in base_cases()[seed::2]:
        lists = [[p.subs({NU: POINT[str(NU)], MU: POINT[str(MU)]}) for p in each] for each in case.g.lists]
        for _ in range(2):
            moved = rng.choice([each for each in lists[case.g.is_series :] if each] or [[0]])
            moved[rng.randrange(len(moved))] += rng.choice((1, 1, -1))
        g, conditions = MeijerG.of(case.g.z.subs({U: POINT[str(U)]}), *lists), Conditions(Oracle(x))
        if g.is_pinched or (case.g.is_series and any(d.is_integer() and d <= 0 for d in g.under_right)):
            continue
        if case.g.is_series:
            found = named_series(conditions, g.right, g.under_right, -g.z)
            truth = complex(
                mpmath.hyper(*([number(p) for p in each] for each in (g.right, g.under_right)), -number(g.z))
            )
        else:
            found, truth = named_function(g, conditions), meijer(g)
        if found is not None and "hypergeometric(" not in str(found):
            named += 1
            assert number(found) == pytest.approx(truth), (case.closed_form, lists)
    assert named > len(base_cases()) / 3


@pytest.mark.parametrize(
    ("above", "below", "y"),
    [
        ("1/3 1/5", "2", 1),
        ("1/3 1/5", "17/15", -1),
        ("1/3 1/5", "23/30", QQ((1, 2))),
        ("1/3 2/3", "6/5", QQ((1, 2))),
        ("2 1/3 1/5", "8/3 14/5", 1),
        ("1/3 1/5 2", "23/30 4", 1),
        ("1 1/3 1/3", "7/3 4/3", -1),
        ("1 1 1", "2 3", QQ((-1, 3))),
    ],
)
def test_theorems_sum_a_series(above, below, y):
    above, below = ([SR(QQ(p)) for p in text.split()] for text in (above, below))
    found = named_series(Conditions(Oracle(x)), above, below, SR(y))
    truth = mpmath.hyper([number(p).real for p in above], [number(p).real for p in below], float(y))
    assert "hypergeometric" not in str(found) and number(found) == pytest.approx(complex(truth))
