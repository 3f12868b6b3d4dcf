"""HiddenUnits finds the logarithms of a differential with simple poles, and its tiers agree."""

from itertools import islice
from random import Random

import pytest
from sage.all import QQ, ComplexField, QuadraticField, current_randstate, getrandbits, set_random_seed

from sage_radint.fields.curve import Curve
from sage_radint.fields.factored import Factored
from sage_radint.fields.polynomials import Space
from sage_radint.units.cartier import cartier_tests
from sage_radint.units.examples import differential
from sage_radint.units.hidden import derivative, hidden_units
from sage_radint.units.outcome import LogSum
from sage_radint.units.residues import is_holomorphic, poles

COHEN = "x^4 + 10*x^2 - 96*x - 71"
SCHULTZ = "x^6 + 4*x^5 + 6*x^4 - 12*x^3 + 33*x^2 - 16*x"

#: Differentials `f dx/y`, given by f, q and m = 2, with small logands.
SMALL = {
    "arcsinh": ("1", "x^2 + 1"),
    "conic with rational branch points": ("(x + 4)/(3*x + 2)", "(1 - 2*x)*(5*x + 3)"),
    "new constants": ("(2*x^2 - 5)/((x^2 - 2)*(x^2 - 3))", "x^2 + 1"),
    "unit at infinity": ("(x^2 + 1)/x", "x^4 + 1"),
    "multiples of one residue": ("(x^2 + 3*x - 2)/(x*(x - 1))", "x^3 + 2*x + 1"),
    "affine and infinite poles": ("(3*x^2 + 4*x)/(x + 1)", "x^4 + x + 1"),
    "leading constant": ("(x + 1)/(x - 2)", "2*x^3 + 2"),
}
LARGE = {
    "related residues": ("(3*x^5 + x^4 + 5*x^3 + 2*x - 1)/(x*(x^4 - 3*x^3 - 3*x^2 + x - 1))", "x^3 - x + 1"),
    "Cohen": ("x", COHEN),
    "Schultz": ("29*x^2 + 18*x - 3", SCHULTZ),
    "Guenther": ("x/(x^3 + 8)", "x^3 - 1"),
    "Masser and Zannier": ("5*x^2", "x^6 + x"),
}


def over_square_root(f, q, parameters=()):
    return differential(f"({f})/({q})", q, 2, parameters)


def accounts_for(curve, r, part):
    return Factored.sum([part.remainder, *(derivative(curve, log_sum) for log_sum in part.sums)]) == r


def numerical_derivative(curve, log_sum, point):
    """Add up the derivatives of all the logarithms at a complex point, and divide by y."""
    field = ComplexField(200)
    x, z, m = curve.x, curve.space.z, curve.m

    def value(f, at, root=0):
        return sum(field(c) * at ** e[0] * field(root) ** e[1] for e, c in f.iterator_exp_coeff(False))

    def logand(at, root, gamma):
        y = value(curve.q, at).nth_root(m)
        basis = [(gamma * y) ** i / value(curve.basis_denominator(i).numerator(), at) for i in range(m)]
        return sum(value(f, at, root) * w for f, w in zip(log_sum.u, basis, strict=True))

    step, total = field(2) ** -60, 0
    for root in log_sum.h.univariate_polynomial(QQ[str(z)]).roots(field, multiplicities=False):
        for gamma in root.nth_root(m, all=True):
            slope = (logand(point + step, root, gamma) - logand(point - step, root, gamma)) / (2 * step)
            total += value(log_sum.kappa.numerator(), point, root) / gamma * slope / logand(point, root, gamma)
    assert not log_sum.kappa.involves(x)
    return total / value(curve.q, point).nth_root(m)


def random_logarithms(seed, base=QQ, parameters=()):
    """Return a curve and a sum of logarithms on it."""
    source = Random(seed)
    space = Space.over(base, ["x"], list(parameters))
    x, z, m = space.generators[0], space.z, 1 + seed % 6

    def polynomial(degree):
        return x**degree + sum(source.choice([-3, -2, -1, 1, 2, 3]) * x**k for k in range(degree))

    extra = sum(space.parameters) + (base.gen() if base is not QQ else 0)
    q = (polynomial(3 if m < 4 else 1) + extra) * (x - 5) ** source.choice([0, m - 1]) if m > 1 else x**0
    h = source.choice([z - 1, z + 2, z**2 - 3] if m < 4 else [z - 1, z + 2])
    u = [polynomial(2 if m < 4 else 1) + (z * x if h.degree(z) > 1 else 0), *[x * 0] * (m - 1)]
    for i in source.sample(range(1, m), min(m - 1, source.choice([1, 1, 2]))):
        u[i] = x**0 * source.choice([1, 2])
    q *= source.choice([1, -3]) if m > 1 else 1
    return Curve.of(space, q, m), LogSum(h, Factored(x**0 * source.choice([1, 3])), tuple(u))


@pytest.mark.parametrize("seed", range(24))
def test_the_derivative_is_that_of_the_logarithms(seed):
    curve, log_sum = random_logarithms(seed)
    point = ComplexField(200)(QQ((7, 10)), QQ((3, 11)))
    s = derivative(curve, log_sum)
    exact = s.numerator()(point, 0) / s.denominator()(point, 0)
    assert abs(exact - numerical_derivative(curve, log_sum, point)) < 1e-25


@pytest.mark.parametrize("constants", [{}, {"base": QuadraticField(-1, "i")}, {"parameters": ["a"]}], ids=str)
@pytest.mark.parametrize("seed", range(12))
def test_the_derivative_of_logarithms_is_integrated_and_a_holomorphic_term_prevents_it(seed, constants):
    curve, log_sum = random_logarithms(seed, **constants)
    r = derivative(curve, log_sum)
    part = hidden_units(curve, r)
    assert not part.remainder
    assert accounts_for(curve, r, part)
    extra = Factored(curve.x**0, dict.fromkeys(curve.multiplicities, -1))
    if is_holomorphic(curve, extra):
        part = hidden_units(curve, r + extra)
        assert part.residue_free or part.obstruction
        assert accounts_for(curve, r + extra, part)


@pytest.mark.parametrize("units", ["auto", "approximants", "norm", "exact"])
@pytest.mark.parametrize("name", SMALL)
def test_every_tier_finds_small_logands(name, units):
    curve, r = over_square_root(*SMALL[name])
    part = hidden_units(curve, r, units)
    assert not part.remainder
    assert accounts_for(curve, r, part)


@pytest.mark.parametrize("units", ["approximants", "exact"])
@pytest.mark.parametrize("name", LARGE)
def test_approximants_and_the_exact_tier_find_large_logands(name, units):
    curve, r = over_square_root(*LARGE[name])
    part = hidden_units(curve, r, units)
    assert not part.remainder
    assert accounts_for(curve, r, part)


@pytest.mark.parametrize("units", ["approximants", "norm", "exact"])
@pytest.mark.parametrize("m", [3, 4])
def test_there_are_units_at_infinity_for_any_root_index(m, units):
    assert not hidden_units(*differential(f"1/(x^{m} + 1)", f"(x^{m} + 1)^{m - 1}", m), units).remainder


@pytest.mark.parametrize("name", [*SMALL, *LARGE])
def test_the_cartier_operator_fixes_elementary_differentials(name):
    curve, r = over_square_root(*(SMALL | LARGE)[name])
    assert list(islice(cartier_tests(curve, r, poles(curve, r)), 8)) == [None] * 8


def test_a_failed_norm_ansatz_proves_nothing():
    part = hidden_units(*over_square_root(*LARGE["Schultz"]), "norm")
    assert part.remainder
    assert not part.residue_free
    assert part.obstruction is None
    assert "norm ansatz" in part.failure


@pytest.mark.parametrize("units", ["norm", "exact"])
def test_the_slow_tiers_decline_parameters_in_the_radicand_but_still_prove(units):
    assert "parameters" in hidden_units(*over_square_root("1", "x^2 + a", ["a"]), units).failure
    assert hidden_units(*over_square_root("1/x", "x^3 + a*x + 1", ["a"]), units).obstruction


def test_a_logand_has_the_least_degree():
    curve, r = over_square_root("x", COHEN)
    (log_sum,) = hidden_units(curve, r).sums
    assert [f.degree(curve.x) for f in log_sum.u] == [8, 6]


def test_zeros_at_branch_places_halve_the_order():
    curve, r = over_square_root("(x - 1)/(x + 1)", "x^3 + x^2 + x")
    (log_sum,) = hidden_units(curve, r).sums
    assert log_sum.u in [(curve.x, 1), (curve.x, -1)]


def test_the_constant_is_free_of_powers():
    curve, r = over_square_root("7/5", "72*a^3*x^2 + 1", ["a"])
    (log_sum,) = hidden_units(curve, r).sums
    assert log_sum.h == curve.space.z - 2 * curve.space.parameters[0]


def test_a_large_constant_is_traded_for_the_one_in_the_logand():
    curve, _ = differential(1, "x^4 + a", 2, ["a", "b"])
    x, z, _, b = curve.space.ring.gens()
    log_sum = LogSum(z**3 + b * z + 1, Factored(z**2 + b), (x, x**0))
    (found,) = hidden_units(curve, derivative(curve, log_sum)).sums
    assert found.h == log_sum.h


def test_roots_with_equal_residues_share_a_logand():
    curve, r = differential("x^2/(x^6 + 2)", 1, 1)
    (log_sum,) = hidden_units(curve, r).sums
    assert log_sum.h == curve.space.z**2 + 2
    assert log_sum.u[0].degree(curve.x) == 3


@pytest.mark.parametrize(
    ("r", "q", "m"),
    [
        ("1/(x^200 + 1)", 1, 1),
        ("1/(x*(x + 1))", "x + 1", 100),
        ("1/(x*(x^101 + 1))", "x^101 + 1", 2),
        ("1/((x^12 + x + 3)*(x + 1))", "x + 1", 2),
        ("(" + " + ".join(f"1/(x - {k})" for k in range(1, 31)) + ")/(x^2 + 1)", "x^2 + 1", 2),
    ],
    ids=["degree", "root index", "genus", "degree of a pole", "number of poles"],
)
def test_large_inputs_stay_within_tier_1(r, q, m):
    assert not hidden_units(*differential(r, q, m), "approximants").remainder


def test_a_quartic_root_whose_lattice_has_only_large_logands():
    curve, _ = differential(1, "x^5 + 2*x^3 - x^2 + 1", 4)
    x, z = curve.space.ring.gens()
    terms = [(1, x + 1), (-5, 3 * x**2 - x + 1)]
    sums = [LogSum(z - 1, Factored(c * x**0), (f, -(x**0), 0 * x, 0 * x)) for c, f in terms]
    part = hidden_units(curve, Factored.sum([derivative(curve, log_sum) for log_sum in sums]), "approximants")
    assert not part.remainder
    assert max(f.degree(x) for log_sum in part.sums for f in log_sum.u) <= 4


@pytest.mark.parametrize("units", ["auto", "norm", "exact"])
def test_the_random_state_is_untouched(units):
    set_random_seed(1)
    expected = getrandbits(64), current_randstate().c_random()
    set_random_seed(1)
    hidden_units(*over_square_root(*SMALL["new constants"]), units)
    hidden_units(*over_square_root(*LARGE["Guenther"]), "auto")
    hidden_units(*over_square_root("1/(x^2 + x + 3)", "x^3 + 2*x + 1"), units)
    assert (getrandbits(64), current_randstate().c_random()) == expected


def test_bad_input_is_refused():
    with pytest.raises(ValueError, match="multiple pole"):
        hidden_units(*over_square_root("1/x^2", "x^3 + 1"))
    with pytest.raises(ValueError, match="units must be"):
        hidden_units(*over_square_root("1/x", "x^3 + 1"), "fast")


def test_equal_residues_with_many_parameters_get_a_simple_twist():
    # The pole is where w^3/x^3 is a root of a quadratic, for the cube root w of x (x - a)(x - b).
    quadratic = "(x - a)*(x - b)"
    pole = f"({quadratic})^2 + c*x^2*{quadratic} + d*x^4"
    r = f"((a + b)*x - 2*a*b)*({quadratic} + a*x^2)/(x*{quadratic}*({pole}))"
    curve, r = differential(r, f"(x*{quadratic})^2", 3, list("abcd"))
    part = hidden_units(curve, r)
    assert not part.remainder and [total.h.degree(curve.space.z) for total in part.sums] == [2]
