"""Sage's function fields and curves, as a user passes them."""

import pytest
from sage.all import (
    GF,
    QQ,
    SR,
    AffineSpace,
    Curve,
    EllipticCurve,
    FunctionField,
    HyperellipticCurve,
    QuadraticField,
    dumps,
    latex,
    loads,
    polygen,
)

from sage_radint import RadicalExtension, Result, decide, radint

K, k = FunctionField(QQ, "x"), FunctionField(GF(5), "x")
x, Y = K.gen(), polygen(K, "Y")
y = K.extension(Y**5 + Y - x, "y").gen()
v = K.extension(Y**3 + x * Y + x**4 + 2, "v").gen()


def square_root(f):
    return f.parent().extension(polygen(f.parent()) ** 2 - f, "w").gen()


def test_the_answer_is_in_the_field():
    integral = decide(y)
    assert integral.element == 5 * y**6 / 6 + y**2 / 2 and integral.element.parent() is y.parent()
    assert integral.status == "elementary" and integral.certificate.check() and not integral.logarithms
    assert decide(x * y.differential(), x).antiderivative.derivative() == x * y.derivative()


@pytest.mark.parametrize("u", [y, v, K.extension(x * Y**3 + Y + 1 / x, "u").gen()])
def test_radint_gives_an_expression_in_the_generators(u):
    f = u.derivative() * (2 * u + 3 / (u + 1))
    X, U = SR.var("x"), SR.var(str(u))
    found = radint(f)
    assert set(found.variables()) <= {X, U}
    equation = sum(SR(c.element()) * U**i for i, c in enumerate(u.parent().polynomial()))
    slope = -equation.diff(X) / equation.diff(U)
    gap = found.diff(X) + (found.diff(U) - (2 * U + 3 / (U + 1))) * slope
    for root in equation(x=3).polynomial(QQ).complex_roots():
        assert abs(gap.subs({X: 3, U: root}).n()) < 1e-9


def test_residues_may_need_new_constants():
    integral = decide(y.derivative() * (1 / (y**2 + 1) + 1 / (y**2 - 2)))
    assert integral.is_elementary and integral.check() and "root_sum" in str(SR(integral))


def test_sage_cannot_take_the_generator_in_a_held_integral_for_a_constant():
    assert str(radint(v + 2 * x)) == "integrate(2*x + v(x), x)"


@pytest.mark.parametrize("w", [square_root(x + K.extension(Y**2 - x**3 - 1, "s").gen())])
def test_a_relative_extension_keeps_its_field(w):
    integral = decide(w.derivative() / (w + 1) + (x * w).derivative())
    assert integral.check() and integral.is_elementary and integral.element.parent() is w.parent()
    refuted = loads(dumps(decide(w)))
    assert refuted.status == "nonelementary" and refuted.check() and refuted.proof.check() and latex(refuted)


def test_the_constants_may_be_algebraic():
    line = FunctionField(QuadraticField(2, "r"), "x")
    r, T = line.constant_field().gen(), polygen(line)
    u = line.extension(T**3 + r * T + line.gen() ** 4, "u").gen()
    assert decide(u.derivative() / (u**2 + r)).antiderivative.derivative() == u.derivative() / (u**2 + r)
    assert decide(1 / ((3 * u**2 + r) * (line.gen() - 1))).proof.check()


def test_one_radical_keeps_its_symbolic_result():
    s = K.extension(Y**2 - x**3 - 1, "s").gen()
    result = loads(dumps(decide(s)))
    assert isinstance(result, Result) and result.elementary_part.parent() is SR and result.certificate.check()


def test_the_time_limit_holds():
    u = K.extension(Y**19 + x**3 * Y**7 + (x**2 + 1) ** 5 * Y + x**11, "u").gen()
    assert "time limit" in decide(u, timeout=0.5).reason


@pytest.mark.parametrize(
    "call, cause",
    [
        (lambda: decide(y, SR.var("t")), "only in x"),
        (lambda: decide(y, y), "only in x"),
        (lambda: radint(y, x, 0, 1), "only an indefinite"),
        (lambda: decide(K.extension((Y + 1) ** 2 - x**2).gen()), "reducible"),
        (lambda: decide(k.extension(polygen(k) ** 2 + polygen(k) + k.gen()).gen()), "number field"),
    ],
)
def test_bad_input_names_the_cause(call, cause):
    with pytest.raises((TypeError, ValueError), match=cause):
        call()


t = polygen(QQ)
a, b = QQ["a, b"].gens()
p, q, r = QQ["p, q, r"].gens()


@pytest.mark.parametrize(
    "curve, equation",
    [
        (EllipticCurve([1, 2]), "y^2 = x^3 + x + 2"),
        (EllipticCurve([0, 0, 1, -1, 0]), "y^2 = x^3 - x + 1/4"),
        (HyperellipticCurve(t**5 + 1), "y^2 = x^5 + 1"),
        (Curve(b**3 - a**4 - 1), "b^3 = a^4 + 1"),
        (Curve(q**2 * r - p**3 - r**3), "q^2 = p^3 + 1"),
    ],
)
def test_a_curve_of_sage_is_a_radical_extension(curve, equation):
    L = RadicalExtension(curve)
    assert equation in str(L) and L.genus() == curve.genus() and L.integrate(1 / L.y ** (L.m - 1)).proof.check()


@pytest.mark.parametrize(
    "curve, cause",
    [
        (Curve(b**3 + a * b + 1), "is not b.m = q"),
        (Curve(b**2 - a**2), "not irreducible"),
        (Curve(a - 1 + 0 * b), "is not b.m = q"),
        (Curve([p - q**2, r - q**3], AffineSpace(p.parent())), "must lie in a plane"),
        (EllipticCurve(GF(5), [1, 2]), "number field"),
    ],
)
def test_any_other_curve_names_the_cause(curve, cause):
    with pytest.raises((TypeError, ValueError), match=cause):
        RadicalExtension(curve)
