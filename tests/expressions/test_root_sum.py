"""A root sum behaves as the sum that it stands for."""

import pickle

import pytest
from sage.all import (
    CBF,
    CDF,
    CIF,
    QQ,
    RBF,
    RDF,
    RIF,
    SR,
    ComplexField,
    I,
    RealField,
    ceil,
    exp,
    fast_callable,
    floor,
    integrate,
    latex,
    log,
    numerical_integral,
    plot,
    sin,
    sqrt,
)

from sage_radint import radint
from sage_radint.expressions.root_sum import root_sum

x, z, a = SR.var("x z a")
F = root_sum(z**3 + z + 1, z * log(x - z), z)
SQUARE = root_sum(z**2 - a, z * log(x - z), z)
WRITTEN_OUT = sqrt(a) * log(x - sqrt(a)) - sqrt(a) * log(x + sqrt(a))


@pytest.mark.parametrize("bits", [20, 53, 1000])
def test_evaluates_to_any_precision(bits):
    value = F.diff(x)(x=1).n(bits)
    assert value.parent() is RealField(bits)
    assert abs(value + QQ(5) / 3) < 2 ** (2 - bits)


def test_cancellation_costs_no_digits():
    tiny = root_sum(z**2 - 2, 10**40 * z + 1, z)
    assert tiny.n() == 2


def test_repeated_roots_count_with_their_multiplicity():
    assert root_sum((z - 1) ** 2 * (z - 3), z, z).n() == pytest.approx(5)


@pytest.mark.parametrize("convert", [float, complex, RDF, CDF, ComplexField(100)])
def test_converts_to_numbers(convert):
    assert abs(convert(F.diff(x)(x=1)) + 5 / 3) < 1e-14


def test_an_interval_holds_the_value():
    assert CBF(CIF(F.diff(x)(x=1))).contains_exact(QQ(-5) / 3)


def test_a_sum_without_free_variables_is_a_number():
    value = F.diff(x)(x=1)  # -5/3
    assert not value.variables()
    assert value < 0 and value > -2 and value != 0 and not value > 0 and not bool(value == 1)
    assert (floor(value), ceil(value), value.round()) == (-2, -1, -2)
    assert QQ(-5) / 3 in RIF(value)
    assert RBF(value).contains_exact(QQ(-5) / 3) and RBF(value).accuracy() > 45
    assert CBF(3 * value + I).overlaps(CBF(-5, 1)) and RBF(exp(value)).overlaps(RBF(QQ(-5) / 3).exp())


def test_a_sum_that_is_not_real_has_no_real_ball():
    value = F(x=-3)
    assert abs(CBF(value).mid() - value.n()) < 1e-13 and not CBF(value).imag().contains_zero()
    with pytest.raises(TypeError):
        RBF(value)


def test_nested_sums_are_numbers_too():
    total = root_sum(a**2 - 2, root_sum(z**2 - a, z**4 + a, z), a)
    assert not total.variables()
    assert total.n() == pytest.approx(8) and RBF(total).contains_exact(8)
    assert root_sum.expand(total).expand().is_trivially_equal(8)


def test_a_number_pickles_and_can_get_a_variable_again():
    value = root_sum(z**3 + z + 1, z * log(sqrt(2) - z), z)
    assert pickle.loads(pickle.dumps(value)).is_trivially_equal(value)
    assert value.subs({sqrt(2): z})(z=1).n() == F(x=1).n()


@pytest.mark.parametrize("f", [F, x * F(x=2), root_sum(z**5 - z + 1, exp(x * z), z)])
def test_sages_integral_is_right_or_held(f):
    assert integrate(f, x, 0, 1).n() == pytest.approx(
        numerical_integral(lambda u: f(x=u).n(), 0, 1, max_points=21, algorithm="qng")[0]
    )


@pytest.mark.parametrize("variable", [x, a])
@pytest.mark.parametrize("point", [{x: 3, a: 2}, {x: 1 + I, a: -5}, {x: -3, a: sqrt(2)}])
def test_derivatives_are_those_of_the_sum_written_out(variable, point):
    assert abs((SQUARE - WRITTEN_OUT).diff(variable).subs(point).n()) < 1e-13


def test_the_bound_variable_is_not_free():
    assert F.diff(z).is_trivial_zero()
    assert F.subs({z: 1}).is_trivially_equal(F)
    assert F.subs({x: z}).subs({z: 2}).n() == F(x=2).n()


def test_free_variables_have_no_numerical_value():
    with pytest.raises(TypeError):
        F.n()


@pytest.mark.parametrize("domain", [None, float, RDF, CDF, RealField(200)])
def test_fast_callable(domain):
    compiled = fast_callable(sin(x) + SQUARE, vars=[x, a], domain=domain)
    assert abs(compiled(3.0, 2.0) - (sin(x) + WRITTEN_OUT)(x=3, a=2).n()) < 1e-13


def test_plots():
    (line,) = plot(F, (x, 0, 2), plot_points=10)
    assert len(line) >= 10
    assert all(abs(F(x=u).n() - v) < 1e-12 for u, v in line)


def test_pickles():
    assert pickle.loads(pickle.dumps(F)).is_trivially_equal(F)


def test_latex_brackets_a_sum():
    assert latex(root_sum(z**5 - z - 1, x + z, z)).endswith(r"\left(x + z\right)\right)")


def test_sympy_agrees():
    assert complex(SQUARE._sympy_().subs({"a": 2, "x": 3}).doit()) == pytest.approx(complex(WRITTEN_OUT(x=3, a=2)))


@pytest.mark.parametrize("p", [z**2 - a, z**3 - 2, z**5 - z - 1, (z**2 + 1) ** 2])
def test_expands_to_the_same_value(p):
    total = 2 * root_sum(p, z * log(x - z), z)
    expanded = root_sum.expand(total)
    assert "root_sum" not in str(expanded)
    assert abs(expanded(x=3, a=2).n() - total(x=3, a=2).n()) < 1e-12


def test_a_general_quintic_does_not_expand():
    with pytest.raises(ValueError, match="no closed form"):
        root_sum.expand(root_sum(z**5 - z - a, log(x - z), z))


def test_bad_arguments_are_refused():
    with pytest.raises(TypeError, match="must be a variable"):
        root_sum(z**2 - 2, z, z + 1)
    with pytest.raises(ValueError, match="must be a polynomial"):
        root_sum(sin(z), z, z)


def test_a_float_goes_into_a_sum_of_elliptic_integrals():
    F = radint(1 / sqrt(4 * x**3 - 4 * x + 1), x)
    assert abs(F(x=1.5).n() - F(x=SR(3) / 2).n()) < 1e-12
