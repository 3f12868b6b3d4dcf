import pytest
from sage.all import SR, assuming, sage_eval, var

from sage_radint.expressions.signs import likely_sign, sign

a, b = var("a b")


@pytest.mark.parametrize(
    ("facts", "expression", "expected"),
    [
        ([], "sqrt(2) + sqrt(3) - pi", 1),
        ([], "(1 + sqrt(2))^2 - 3 - 2*sqrt(2)", 0),
        ([], "sqrt(-2)", None),
        ([], "a^2 + 1", None),
        (["a > 0"], "-sqrt(a)*exp(a)/(a + pi)", -1),
        (["a > 0"], "a - 1", None),
        (["a >= 0"], "a", None),
        (["a >= 0"], "a + 1", 1),
        (["a < 0"], "a^3 - 1", -1),
        (["a > 1"], "log(a)*(a^2 - 1)", 1),
        (["a > -1", "a < 1"], "1 - a^2", 1),
        (["a > -1", "a <= 1"], "1 - a^2", None),
        (["a > -1", "a < 1"], "a", None),
        (["a > 0", "b > 0", "a < b"], "b^2 - a^2", 1),
        (["b > a", "a > 0"], "a/b + b/a - 2", 1),
        (["a > 0", "b > 0", "a < b"], "b - 2*a", None),
        (["a^2 - 4*b > 0"], "4*b - a^2", -1),
        (["a*b > 0"], "a*b + 1", 1),
        (["a*b > 0"], "a", None),
        (["a == 2"], "a - 3", -1),
    ],
)
def test_proved_signs(facts, expression, expected):
    with assuming(*(sage_eval(fact, {"a": a, "b": b}) for fact in facts)):
        assert sign(SR(expression)) == expected


def test_a_declared_domain_counts():
    with assuming(a, "real"):
        assert sign(a**2 + 1) == 1


def test_likely_signs_are_consistent_and_obey_the_assumptions():
    assert likely_sign(a - b) == -likely_sign(b - a) == likely_sign((a - b) * SR("c"))
    with assuming(a > 100 * b):
        assert (likely_sign(a - 50 * b), likely_sign(b)) == (1, 1)
    with assuming(a < -7):
        assert (likely_sign(a + 7), likely_sign(a.sqrt())) == (-1, None)
