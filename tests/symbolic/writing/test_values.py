"""Writing changes no value: each form is compared with a plain one, for complex x and parameters of either sign."""

from random import Random

import pytest
from balls import evaluate
from sage.all import QQ, SR, ZZ, QuadraticField, arctanh, cos, cosh, exp, log, sin, sinh, sqrt, tan, tanh

from sage_radint.expressions.numerics import check_antiderivative
from sage_radint.expressions.root_sum import root_sum
from sage_radint.fields.curve import Curve
from sage_radint.fields.factored import Factored
from sage_radint.fields.polynomials import Space
from sage_radint.fields.tower import Tower
from sage_radint.parallel.primitive import Arctanh, CurveLogarithms, Logarithm, Primitive
from sage_radint.symbolic.spelling import Spelling
from sage_radint.symbolic.writing import write_element, write_primitive
from sage_radint.units.outcome import LogSum

x, a, b, z = SR.var("x a b z")
POINTS = [{"x": QQ(u) / 7 + SR("I") * v / 5, "a": QQ(s) / 3, "b": QQ(t) / 11} for u, v, s, t in
          [(3, 0, 4, 17), (-19, 0, -5, 7), (-4, 0, 7, -13), (-9, -8, -2, -5), (23, 3, 8, 3)]]  # fmt: skip


def plain(element, spelling):
    """The element term by term."""
    values = [spelling.variables.get(v, z) for v in element.tower.space.ring.gens()]
    total = SR(0)
    for monomial, r in element.terms.items():
        term = SR(r.numerator()(*values)) / r.denominator()(*values)
        for i, k in monomial:
            term *= spelling.radicals[i] ** ZZ(k)
        total += term
    return total


def tower_of(generators, radicals):
    """The spelling with these generators, and radicals given by their radicand in s and t, index and expression."""
    tower = Tower(Space.over(QQ, ["s", "t"][: len(generators)], ["a", "b"]))
    space = tower.space
    for radicand, m, _ in radicals:
        tower.adjoin_radical(tower(space.ring(radicand[0])) / space.ring(radicand[1]), m)
    variables = dict(zip(space.generators + space.parameters, [*generators, a, b], strict=True))
    return Spelling(tower, variables, {i: y for i, (_, _, y) in enumerate(radicals)})


def random_element(rng, tower):
    space = tower.space
    letters = [tower(v) for v in space.generators * 2 + space.parameters[:1]]
    radicals = [tower.monomial(((i, 1),)) for i in range(len(tower.radicals))]
    radicands = [y.radicand for y in tower.radicals]

    def term():
        factors = [rng.choice(letters + radicals) ** rng.randint(1, 2) for _ in range(rng.randint(0, 3))]
        result = tower(rng.choice([1, -1, 2, -3, QQ((1, 2))]))
        for factor in factors:
            result *= factor
        return result

    above = sum((term() for _ in range(rng.randint(1, 3))), tower(0))
    below = rng.choice([tower(1), *letters, *radicands, letters[0] + rng.choice([2, *radicals[:1], letters[-1]])])
    return above * rng.choice(radicands) ** rng.randint(-1, 2) / below ** rng.randint(1, 2)


TOWERS = {
    "two roots": ([x], [(("1 - 2*s", "1"), 2, sqrt(1 - 2 * x)), (("a*s + b", "1"), 2, sqrt(a * x + b))]),
    "root of a square": ([x], [(("a*s^2", "1"), 2, sqrt(a * x**2))]),
    "cube root": ([x], [(("s^3 - s^2", "1"), 3, (x**3 - x**2) ** QQ((1, 3)))]),
    "root of a quotient": ([x], [(("1 - s", "1 + s"), 4, ((1 - x) / (1 + x)) ** QQ((1, 4)))]),
    "sine": ([sin(x)], [(("1 - s^2", "1"), 2, cos(x)), (("s", "1"), 2, sqrt(sin(x)))]),
    "cosine": ([cos(a * x)], [(("1 - s^2", "1"), 2, sin(a * x))]),
    "tangent": ([tan(x)], [(("1", "1 + s^2"), 2, cos(x))]),
    "hyperbolic sine": ([x, sinh(x)], [(("1 + t^2", "1"), 2, cosh(x))]),
    "hyperbolic cosine": ([cosh(x)], [(("s^2 - 1", "1"), 2, sinh(x))]),
    "hyperbolic tangent": ([tanh(x)], [(("1", "1 - s^2"), 2, cosh(x))]),
    "exponential": ([x, exp(x)], [(("t + s", "1"), 2, sqrt(exp(x) + x))]),
}


@pytest.mark.parametrize("name", TOWERS)
def test_an_element_keeps_its_value(name):
    spelling, rng = tower_of(*TOWERS[name]), Random(name)
    for _ in range(25):
        element = random_element(rng, spelling.tower)
        written, expected = write_element(element, spelling), plain(element, spelling)
        for point in POINTS:
            error = evaluate(written, point) - evaluate(expected, point)
            assert error.contains_zero() and error.rad() < 1e-10, (element, written)


@pytest.mark.parametrize("name", TOWERS)
def test_a_primitive_keeps_its_derivative(name):
    spelling, rng = tower_of(*TOWERS[name]), Random(name)
    tower = spelling.tower
    for _ in range(6):
        v, u, w = (random_element(rng, tower) or tower.generator(0) for _ in range(3))
        d = tower(tower.space.ring(rng.choice(["1", "-1", "3", "-2*a", "a*b^2", "a - b"])))
        F = Primitive(v, (Logarithm(tower(2), u), Arctanh(tower(3), w, d.rational())))
        root = sqrt(plain(d, spelling))
        f = (plain(v, spelling) + 2 * log(plain(u, spelling)) + 3 * arctanh(root * plain(w, spelling)) / root).diff(x)
        written = write_primitive(F, spelling, x, f)
        assert check_antiderivative(f, written, x) is not False, (F, written)


def conjugate_logarithms(q, m, h, kappa, u, base=QQ):
    """The written sum on the curve of a squarefree ``q``, and the derivative of its definition."""
    tower = Tower.rational(base, ("a", "b"))
    ring = tower.space.ring
    q, h, kappa, u = ring(q), ring(h), ring(kappa), [ring(c) for c in u]
    y, root = (tower.adjoin_radical(tower(q), m), q(x, z, a, b) ** QQ((1, m))) if m > 1 else (tower(1), SR(1))
    spelling = Spelling(tower, dict(zip(ring.gens(), (x, z, a, b), strict=True)), {0: root} if m > 1 else {})
    logs = CurveLogarithms(tower(1), Curve.of(tower.space, q, m), y, (LogSum(h, Factored(kappa), tuple(u)),))
    logand = sum(c(x, z**m, a, b) * (z * root) ** ZZ(i) for i, c in enumerate(u))
    f = root_sum(h(x, z**m, a, b), kappa(x, z**m, a, b) / z * logand.diff(x) / logand, z)
    return write_primitive(Primitive(tower(0), (logs,)), spelling, x, root), f


IN_RADICALS = [
    *[
        (1, h)
        for h in ("z - 2", "z^2 + z + 1", "z^2 - 3", "z^2 + a*z + b", "z^3 - 2", "z^3 + a", "z^3 + 3*z^2 + 3*z + 3")
    ],
    *[(1, h) for h in ("z^4 + 1", "z^4 - a", "z^4 + a*b", "z^4 - 10*z^2 + 1", "z^4 - z^2 + 1", "z^4 + z^2 + 2")],
    *[(1, h) for h in ("z^4 - 2*z^2 - 1", "z^4 + a*z^2 + b")],
    *[(1, h) for h in ("z^5 - 2", "z^6 + a", "z^6 - 2", "z^8 + 1", "z^8 - a", "z^10 + 3", "z^12 + 2")],
    *[(2, h) for h in ("z - 1", "z + 3", "z - a", "z + a*b^2", "z - a + b", "z^2 + 1", "z^2 - 2*z - 1", "z^2 - z + 4")],
    *[(2, h) for h in ("z^2 + a", "z^2 - a", "z^3 - 2", "z^2 + a*z - b")],
    *[(m, h) for m in (3, 4, 5, 6, 8) for h in ("z - 1", "z + 4", "z - a")],
    *[(3, "z^2 + 27"), (3, "z^2 - 2"), (4, "z^2 - 2"), (12, "z - 1")],
]


@pytest.mark.parametrize(("m", "h"), IN_RADICALS)
def test_conjugate_logarithms_have_a_real_form(m, h):
    slope = "z" if "z^" in h else "2"
    u = [f"x + {slope} + 1"] if m == 1 else ["x", slope, *["0"] * (m - 2)]
    F, f = conjugate_logarithms("x^3 + 2" if m > 1 else "1", m, h, f"{slope} + 3", u)
    assert "I" not in str(F) and "root_sum" not in str(F) and "(-1)^" not in str(F)
    assert check_antiderivative(f, F, x)


@pytest.mark.parametrize(("m", "h"), [(1, "z^3 + z + 1"), (1, "z^5 + a*z + b"), (2, "z^3 - z - a"), (3, "z^2 + z + 2")])
def test_other_constants_go_in_a_root_sum(m, h):
    u = ["2*x + z^2 + z"] if m == 1 else ["(z + 1)*x + 1", "z", *["x"] * (m - 2)]
    F, f = conjugate_logarithms("x^3 + 2" if m > 1 else "1", m, h, "z + 3", u)
    assert "root_sum" in str(F)
    assert check_antiderivative(f, F, x)


@pytest.mark.parametrize("d", [2, -1, -3])
@pytest.mark.parametrize(("m", "h"), [(2, "z - 1 - r"), (2, "z - r"), (4, "z + r"), (3, "z - r"), (2, "z^2 + z + 5*r")])
def test_constants_may_lie_in_a_number_field(d, m, h):
    F, f = conjugate_logarithms("x^3 + 2", m, h, "1", ["x + r", "1", *["0"] * (m - 2)], QuadraticField(d, "r"))
    assert check_antiderivative(f, F, x)


@pytest.mark.parametrize(
    ("m", "h"),
    [(1, "z^7 + 2"), (1, "z^9 - a"), (1, "z^6 + z^3 + 1"), (1, "z^4 - 4*z^2 + 8*z + 2"), (7, "z - 3"), (2, "z^7 + 3")],
)
def test_roots_with_no_short_radicals_stay_in_a_root_sum(m, h):
    u = ["x - z"] if m == 1 else ["x", "1", *["0"] * (m - 2)]
    F, f = conjugate_logarithms("x^3 + 2" if m > 1 else "1", m, h, "z + 3", u)
    assert "root_sum" in str(F)
    assert check_antiderivative(f, F, x, thorough=True)
