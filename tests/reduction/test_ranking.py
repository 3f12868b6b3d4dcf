"""The choice among routes is made by their algebra, and most are never followed."""

import pytest
from sage.all import SR, cos, cosh, sin, sinh, sqrt, tan

from sage_radint import radint
from sage_radint.expressions.tree import Tree
from sage_radint.reduction import one_generator
from sage_radint.reduction.strategy import integrate_element
from sage_radint.symbolic.reading.reader import read

x = SR.var("x")


def integral(f):
    tree = Tree(x)
    return integrate_element(read(tree, tree.node(f)).element)


@pytest.mark.parametrize(
    ("f", "change"),
    [
        (1 / cosh(x), None),
        (cos(x) ** 3 / (2 + sin(x)), None),
        (sin(x) / (2 + cos(x)), "cos"),
        (1 / (1 + sin(x) ** 2), "tan"),
        (tan(x) ** 4, "tan"),
        (sinh(x) ** 3, "cos"),
    ],
    ids=str,
)
def test_an_angle_takes_the_one_route_that_bioches_rules_give(f, change, monkeypatch):
    followed, follow = [], one_generator.integrate_terms
    monkeypatch.setattr(one_generator, "integrate_terms", lambda g, *rest: followed.append(g) or follow(g, *rest))
    assert integral(f).is_elementary
    assert [getattr(g.tower, "name", None) for g in followed] == [change]


def test_a_close_rival_is_an_integral_of_the_same_function():
    found = integral((x - sqrt(1 + x**2)) / sqrt(1 + sqrt(1 + x**2)))
    assert found.alternative.is_elementary and found.alternative.alternative is None
    assert all(part.check() for part in found.parts + found.alternative.parts)


def test_a_sum_whose_terms_share_a_pole_is_rationalised():
    assert str(radint(1 / (1 + sqrt(x)), x)) == "2*sqrt(x) - 2*log(sqrt(x) + 1)"
