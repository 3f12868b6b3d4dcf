import mpmath
import pytest
from balls import evaluate
from sage.all import CBF, QQ, SR, I, QQbar, assuming, function, gamma, log, sqrt, var

from sage_radint.expressions.functions import ANGULAR, INVERSIONS, lookup
from sage_radint.expressions.numerics import check_antiderivative

x, a, b, z = var("x a b z")


@pytest.mark.parametrize("name", [*INVERSIONS, "exp", *ANGULAR])
def test_values_and_derivatives_match_mpmath_on_and_off_the_cuts(name):
    function = lookup(name).value

    def derivative(z, w):
        return lookup(name).derivative(w, [z], [z.parent().one()])

    reference = getattr(mpmath, name.replace("arc", "a"))
    for direction in (1, -1, 1j, -1j, 1 + 1j, -1 - 0.5j):
        for radius in (0.375, 2.5):
            point = mpmath.mpmathify(direction * radius)
            ball = CBF(complex(point).real, complex(point).imag)
            slope = (reference(point * 1.000001) - reference(point * 0.999999)) / (point * 0.000002)
            assert complex(function(ball)) == pytest.approx(complex(reference(point)))
            assert complex(derivative(ball, function(ball))) == pytest.approx(complex(slope), rel=1e-5)


@pytest.mark.parametrize("thorough", [False, True])
@pytest.mark.parametrize(
    ("f", "F", "verdict"),
    [
        ("1/sqrt(x^2-1)", "log(x+sqrt(x^2-1))", True),
        ("1/sqrt(x^2-1)", "arccosh(x)", False),
        ("x^(2/3)", "3/5*x^(5/3)", True),
        ("(x^2)^(1/3)", "3/5*x^(5/3)", False),
        ("1/sqrt(a^2-x^2)", "arctan(x/sqrt(a^2-x^2))", True),
        ("1/sqrt(a^2-x^2)", "arcsin(x/a)", False),
        ("abs(x)", "x^2*sgn(x)/2", True),
        ("abs(x)", "x^2/2", False),
        ("x^0.5", "0.666666666666667*x^(3/2)", True),
        ("x^0.5", "0.6667*x^(3/2)", False),
        ("x^a", "x^(a+1)/(a+1)", True),
        ("0", "sqrt(x^2)/x", True),
        ("1", "x + x/10^12", False),
        ("exp(-x^2)", "sqrt(pi)*erf(x)/2", True),
        ("exp(-x^2)", "bessel_J(0, x)", False),
        ("exp(-x^2)", "jacobi_sn(x, 1/3)", None),
    ],
)
def test_verdicts(f, F, verdict, thorough):
    assert check_antiderivative(SR(f), SR(F), x, thorough) is verdict


def test_only_the_thorough_check_sees_a_fault_far_from_the_origin():
    assert check_antiderivative(abs(x - 5), 5 * x - x**2 / 2, x)
    assert check_antiderivative(abs(x - 5), 5 * x - x**2 / 2, x, thorough=True) is False


def test_parameters_obey_the_assumptions():
    with assuming(a > 0):
        assert check_antiderivative(1 / sqrt(a**2 - x**2), (x / a).arcsin(), x, thorough=True)
    with assuming(a > b + 10):
        assert check_antiderivative(sqrt((a - b - 10) ** 2), (a - b - 10) * x, x, thorough=True)


def test_a_constant_without_a_value_is_a_parameter():
    c = function("g")(a) + gamma(a) + function("g")(1)
    assert check_antiderivative(c, c * x, x)
    assert check_antiderivative(c, gamma(a) * x, x) is False


def test_algebraic_numbers_and_real_roots():
    c = SR(QQbar(2) ** QQ((1, 3)) + QQbar(I))
    assert check_antiderivative(SR(2) ** QQ((1, 3)) + I, c * x, x)
    assert evaluate(SR("real_nth_root(x, 3)"), {"x": -8}).overlaps(CBF(-2))


def test_a_sum_over_roots():
    from sage_radint.expressions.root_sum import root_sum

    F = root_sum(z**5 + a * z + 1, log(x - z) / (5 * z**4 + a), z)
    assert check_antiderivative(1 / (x**5 + a * x + 1), F, x, thorough=True)
    assert check_antiderivative(1 / (x**5 + x + 1), F, x) is False
