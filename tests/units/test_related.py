"""Residues that are related over the rationals have their logands, with parameters as without."""

import pytest
from sage.all import QQ, SR, ComplexField, QuadraticField, prod, sqrt

from sage_radint import decide
from sage_radint.fields.extension import Extension
from sage_radint.fields.factored import Factored
from sage_radint.units.examples import differential
from sage_radint.units.hidden import derivative, hidden_units
from sage_radint.units.outcome import LogSum

#: A radicand and a root index, and the `h`, `kappa` and `u` of logarithms whose logands share a zero.
SHARED = {
    "residues a, b and a + b": ("x^3 + 2*x + 1", 2, [("z - 1", "a", ["x^2 + 1", -1]), ("z - 1", "b", ["3*x + 1", -1])]),
    "residues a, b and a - b": ("x^5 + c*x + 1", 2, [("z - 1", "a", ["x + 1", -1]), ("z - 1", "b", ["2*x + 1", 1])]),
    "a twist by a parameter": ("x^4 + a*x + b", 2, [("z - b", "c", ["x + b", -1]), ("z - b", "a", ["2*x + b", -1])]),
    "a place at infinity": ("a*x^4 + x + 1", 2, [("z - a", "b", ["a*x^2 + 1", -1]), ("z - a", "c", ["a*x^2 + x", -1])]),
    "conjugate logands": ("x^5 + a*x + 1", 2, [("z^2 - z - 1", "b*z + 1", ["z*x + z", "-1"])]),
    "a cube root": ("x^4 + a*x + 1", 3, [("z - 1", "a", ["x + 1", -1]), ("z - 1", "b", ["c*x + 1", -1])]),
    "a fourth root": ("x^3 + a*x + 1", 4, [("z - 1", "a", ["x + 1", -1]), ("z - 1", "b", ["2*x + 1", -1])]),
    "a sixth root": ("x^3 + a*x + 1", 6, [("z - 1", 1, ["x + 1", -1]), ("z - 1", "b", ["2*x + 1", -1])]),
}


def planted(q, m, terms, base=QQ):
    curve, _ = differential(1, q, m, ["a", "b", "c"], base)
    ring = curve.space.ring
    sums = [LogSum(ring(h), Factored(ring(c)), tuple(map(ring, u + [0] * (m - len(u))))) for h, c, u in terms]
    return curve, Factored.sum([derivative(curve, log_sum) for log_sum in sums])


def is_antiderivative(answer, f, x):
    field = ComplexField(100)
    point = {v: field(QQ((k + 2, 3)), QQ((1, k + 7))) for k, v in enumerate(f.variables())}
    return abs(field((answer.derivative(x) - f).subs(point))) < 1e-20


@pytest.mark.parametrize("name", SHARED)
def test_logands_that_share_a_zero_are_found_and_a_holomorphic_term_prevents_it(name):
    curve, r = planted(*SHARED[name])
    part = hidden_units(curve, r)
    assert not part.remainder
    assert Factored.sum([derivative(curve, log_sum) for log_sum in part.sums]) == r
    part = hidden_units(curve, r + Factored(curve.x**0, dict.fromkeys(curve.multiplicities, -1)))
    assert part.residue_free or part.obstruction


def test_parameters_and_a_number_field_go_together():
    terms = [("z - 1", "i", ["x + 1", -1]), ("z - 1", "b", ["i*x + 1", -1])]
    assert not hidden_units(*planted("x^5 + a*x + 1", 2, terms, QuadraticField(-1, "i"))).remainder


@pytest.mark.parametrize("square", ["5", "a", "a*b + 1"])
def test_the_residue_at_a_zero_of_conjugate_logands_is_a_trace(square):
    x, a = SR.var("x, a")
    q, root = x**5 + a * x + 1, SR.var("t")
    u = 1 + root * x
    rate = (root + 2) * (2 * q * root - u * q.derivative(x)) / (u**2 - q)
    f = (rate + rate.subs({root: -root})).normalize().subs({root: sqrt(SR(square))}) / sqrt(q)
    result = decide(f, x)
    assert result.status == "elementary"
    assert is_antiderivative(result.antiderivative, f, x)


@pytest.mark.parametrize("q", ["x^3 + a*x + 1", "x^5 + a*x + 1"])
def test_rational_coefficients_are_not_written_as_powers_of_the_logands(q):
    curve, r = planted(q, 2, [("z - 1", 3, ["x^2 + 1", -1]), ("z - 1", -5, ["3*x^2 - x + 1", -1])])
    part = hidden_units(curve, r)
    assert not part.remainder
    assert [log_sum.u[0].degree(curve.x) for log_sum in part.sums] == [2, 2]


@pytest.mark.parametrize("units", ["norm", "exact"])
def test_the_slow_tiers_take_parameters_in_the_numerator(units):
    q = "x^4 + 1"
    curve, r = differential(f"(a*x^2 + a*b + 1)/(b*x*({q}))", q, 2, ["a", "b"])
    part = hidden_units(curve, r, units)
    assert not part.remainder
    assert Factored.sum([derivative(curve, log_sum) for log_sum in part.sums]) == r


@pytest.mark.parametrize(
    ("h", "f", "degrees"),
    [("z^2 - a", "x^4 - a^2", [1, 1, 2]), ("z^3 - a*z - b", "x^3 - a*x - b", [1, 2]), ("z^2 + a^2", "x^4 + 1", [2, 2])],
)
def test_factors_over_an_extension_with_parameters(h, f, degrees):
    curve, _ = differential(1, "x", 2, ["a", "b"])
    ring, x = curve.space.ring, curve.x
    field = Extension(curve.space, x, ring(h))
    factors = field.factors(ring(f))
    assert sorted(g.degree(x) for g in factors) == degrees
    assert field.monic(field.reduced(prod(factors))) in ([ring(f)], [-ring(f)])


def test_the_derivative_does_not_depend_on_the_primes_that_are_expected():
    curve, _ = differential(1, "x^2 + a", 2, ["a", "b"])
    x, z, _, b = curve.space.ring.gens()
    log_sum = LogSum(z**3 + b * z + 1, Factored(z**2 + b), (b * x + z, x**0))
    r = derivative(curve, log_sum)
    assert derivative(curve, log_sum, r.powers) == r
    assert derivative(curve, log_sum, [x + 1]) == r
