"""An expression that is read into a tower keeps its values and its derivative, on every branch."""

import pytest
from sage.all import SR, function, oo

from sage_radint.control.errors import LimitExceeded, Undecided
from sage_radint.expressions.numerics import check_antiderivative, check_equal
from sage_radint.expressions.tree import Tree
from sage_radint.fields.support import generators_of, radicals_of
from sage_radint.symbolic.reading.reader import read

x = SR.var("x")


def reading(text, **options):
    tree = Tree(x)
    return read(tree, tree.node(SR(text)), **options)


@pytest.mark.parametrize("all_relations", [False, True])
@pytest.mark.parametrize(
    "text",
    [
        "sqrt(x^2) + sqrt(4*x + 4)/(x + 1)^(1/3)",
        "sqrt(a)*x + a + sqrt(a^2 - b^2)*sqrt(x)",
        "(a + b*x^n)^(p + 1/2)*x^m",
        "exp(3*arctanh(x)) + exp(arccoth(2*x))",
        "sin(2*x + 1)*tan(x/3)",
        "cosh(log(x) + 1) + exp(x)*sinh(x)",
        "log(c*x^n) + log(x^2) + log(6*x)",
        "sin(2*arcsec(x)) + arccsch(x)",
        "abs(x - 1) + sgn(x)*real_nth_root(x, 3)",
        "cos(sqrt(-1/n^2)*log(x))",
        "erf(sqrt(x)) + Ei(-x)",
        "lambert_w(x)*exp(lambert_w(x))",
    ],
)
def test_values_and_derivatives_are_kept(text, all_relations):
    found = reading(text, all_relations=all_relations)
    spell, element = found.spelling, found.element
    assert check_equal(SR(text), spell(element), x, thorough=True)
    assert check_antiderivative(spell(element.tower.derivative(element)), SR(text), x, thorough=True)


@pytest.mark.parametrize(
    ("text", "generators", "radicals"),
    [
        ("4^x + 2^x", 1, 0),
        ("x^(1/2) + x^(1/3)", 1, 1),
        ("exp(x/2) + exp(x/3)", 1, 0),
        ("sin(2*x)/cos(x)^2", 1, 1),
        ("exp(2*log(x + 1))", 1, 0),
        ("exp(x) + exp(x^2)", 3, 0),
    ],
)
def test_dependent_functions_share_a_generator(text, generators, radicals):
    element = reading(text).element
    assert (len(generators_of(element)), len(radicals_of([element]))) == (generators, radicals)


@pytest.mark.parametrize(
    ("text", "is_generic"),
    [
        ("a*x + sqrt(a)", True),
        ("log(2)*x + 1/log(4)", True),
        ("log(c*x^n)*log(x)", True),
        ("log(x^2)*log(x)", False),
        ("pi*x + e", False),
        ("x*sin(a) + sin(2*a)", False),
        ("abs(a)*x", False),
    ],
)
def test_constants_that_may_be_related_are_marked(text, is_generic):
    assert (not reading(text).constants.possibly_related) == is_generic


@pytest.mark.parametrize(
    ("f", "error", "words"),
    [
        (function("g")(x), Undecided, "function g"),
        (SR("zeta(x)"), Undecided, "function zeta"),
        (SR("abs(log(x))"), Undecided, "real"),
        (SR(oo), ValueError, "not a number"),
        (x**10**6, LimitExceeded, "degree"),
    ],
)
def test_what_no_tower_holds_is_named(f, error, words):
    with pytest.raises(error, match=words):
        reading(f)
