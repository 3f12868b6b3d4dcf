"""A radical extension is a Sage field, and goes to and from Sage's function fields."""

from pathlib import Path

import pytest
from sage.all import GF, QQ, RR, SR, Fields, Frac, FunctionField, QuadraticField, diff, dumps, latex, load, loads, sqrt

from sage_radint.extension import RadicalExtension
from sage_radint.extension.expressions import integrand_of

R = QQ["x"]
x = R.gen()
K = FunctionField(QQ, "x")
X, Y = K.gen(), K["Y"].gen()


def test_polynomials_numbers_and_symbols_combine_with_the_radical():
    L = RadicalExtension(x**3 + 1, 3)
    assert L in Fields() and L is RadicalExtension(x**3 + 1, 3)
    for t in (x, x / 1, X, SR.var("x"), L.tower.generator(0)):
        assert L(t / L.y + 1) * L.y == L.y + t == L.y + x
    assert L.y**3 == x**3 + 1 and x**3 + 1 == L.y**3 and hash(L.y**3 / (x**3 + 1)) == hash(1)
    assert len({L.y / x, x * L.y / x**2, L.y}) == 2


def test_elements_of_different_extensions_never_mix():
    L, M = RadicalExtension(x**4 + 1, 2), RadicalExtension(x**3 + 1, 2)
    assert L.y != M.y and L.y not in M and L.y != RadicalExtension(x**4 + 1, 2, [x]).y
    mixtures = [lambda: L.y * M.y, lambda: L(M.y), lambda: L.integrate(M.y), lambda: L.y + M.y.value]
    for mix in [*mixtures, lambda: L(M.function_field().gen()), lambda: L.function_field()(M.y)]:
        with pytest.raises(TypeError):
            mix()


@pytest.mark.parametrize("q, m", [(X**3 + 1, 2), (X**2 * (X + 1), 2), ((X + 1) / (X - 1) ** 5, 3), (2 * X**2, 3)])
def test_a_function_field_goes_in_and_comes_back(q, m):
    F = K.extension(Y**m - q, "w")
    L, f = RadicalExtension(F), (F.gen() + X) / (F.gen() - 2)
    assert L.function_field() is F and L.genus() == F.genus() and str(L.y) == "w" and L.y == F.gen()
    assert F(L(f)) == f and F(L(f).derivative()) == f.derivative()
    assert (L(f).norm(), L(f).trace()) == (f.norm(), f.trace())
    assert L(SR(L(f))) == L(f) == loads(dumps(L(f)))
    assert L.integrate(F.gen()).check()


def test_coefficients_may_hold_parameters_and_algebraic_numbers():
    for ring in (Frac(QQ["a"])["x"], QQ["a"]["x"], FunctionField(Frac(QQ["a"]), "x")):
        t, a = ring.gen(), ring(QQ["a"].gen())
        L = RadicalExtension(t**2 + a, 2)
        assert str(L.integrate(a / L.y)) == "elementary: a*log(x + y)" and (t + L.y).norm() == -a
        assert L(L.function_field()(L.y / a + t)) == L.y / a + t
    field = QuadraticField(2, "r")
    L = RadicalExtension(field["x"].gen() + field.gen(), 2)
    assert str(SR(L.y)) == str(sqrt(SR.var("x") + sqrt(2))) and L.y**2 - field.gen() == x


def test_what_is_free_of_the_radical_converts_to_the_fields_below():
    L = RadicalExtension(x**3 + 1, 2)
    assert R(L.y**2) == x**3 + 1 and L.base_field()(L.y**2 / x) == x**2 + 1 / x and QQ(L(3)) == 3
    assert L.y**2 in R and L.y not in R and L.y not in L.base_field() and L(x) not in QQ
    assert K(RadicalExtension(X**3 + 1, 2).y ** 2 / X) == X**2 + 1 / X
    s, t = QQ["x, t"].gens()
    M = RadicalExtension(s + t, 2, [1, t])
    assert M.base_field()(M.y**2 / t) == s / t + 1 and (M.y / t + 1 / s).numerator() == s * M.y + t


def test_a_derivative_may_name_the_variable_and_a_substitution_is_refused():
    t = QQ["x, t"].gen(1)
    y, w = RadicalExtension(x**2 + 1, 2).y, RadicalExtension(t, 2, [1, t]).y
    assert diff(y, x) == diff(y, SR.var("x")) == diff(y) == x / y
    for mistake in (lambda: diff(y, y), lambda: diff(w, t), lambda: diff(w, x)):
        with pytest.raises(ValueError, match="no variable"):
            mistake()
    for substitute in (y.subs, y.substitute):
        with pytest.raises(TypeError, match="principal"):
            substitute(x=2)


def test_a_rational_radicand_stays_one():
    L = RadicalExtension((x + 1) / (x - 1), 2)
    assert L.y**2 == (x + 1) / (x - 1) == L.q and L.genus() == 0 and L.basis() == [1, (x - 1) * L.y]
    assert L.integrate(L.y).is_elementary and L.integrate(L.y).check()


def test_a_variable_may_be_called_y_or_z():
    y, z = QQ["y, z"].gens()
    L = RadicalExtension(z - y**2, 2)
    assert str(y * L.y) == "y*Y" and latex(L.y) == "Y" and L.integrate(1 / L.y).check()


@pytest.mark.parametrize(
    "arguments, cause",
    [
        (("x", 2), "polynomial"),
        ((sqrt(SR.var("x")), 2), "polynomial"),
        ((SR.var("x") + sqrt(2), 2), "number field"),
        ((RR["x"].gen(), 2), "number field"),
        ((GF(5)["x"].gen(), 2), "number field"),
        ((x, 0), "positive integer"),
        ((x,), "positive integer"),
        ((x, 2, [1, 1]), "one derivative"),
        ((K.extension(Y**3 + Y + X),), "not of that form"),
        ((K.extension(Y**2 - 2 * X**2),), "not irreducible"),
    ],
)
def test_a_bad_definition_names_the_cause(arguments, cause):
    with pytest.raises((TypeError, ValueError), match=cause):
        RadicalExtension(*arguments)


def test_only_a_derivation_by_the_variable_has_a_symbolic_integrand():
    t = QQ["x, t"].gen(1)
    assert str(integrand_of(RadicalExtension(t.parent().gen() + t, 2).y)) == "(sqrt(t + x), x)"
    with pytest.raises(TypeError, match="its method integrate"):
        integrand_of(RadicalExtension(t, 2, [1, t]).y)


def test_a_pickle_of_the_first_release_opens():
    L = load(str(Path(__file__).with_name("eb29471.sobj")))
    assert str(L) == "Radical extension y^2 = x + t with Dx = 1, Dt = 1/x"
    assert L.integrate(L.derivative(L.y)).element == L.y
