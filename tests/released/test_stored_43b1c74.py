"""What users stored with 43b1c74 opens, whole."""

import json
from pathlib import Path

import pytest
from sage.all import QQ, SR, dumps, exp, gamma, load, loads, log, oo, pi, sqrt
from scipy.integrate import quad

from sage_radint import DefiniteResult, RadicalExtension, Result, appell_f1

STORED = Path(__file__).parent / "43b1c74"
PRINTED = json.loads((STORED / "printed.json").read_text())
DEFINITE = sorted(name for name in PRINTED if name.startswith("definite_"))
PROOFS = {
    "no_rational_solution": "NoRationalSolution",
    "symbolic_exponents": "NoRationalSolution",
    "independent_summand": "IndependentSummand",
    "no_wave_solution": "NoExponentialSolution",
    "varying_coefficient": "VaryingCoefficient",
    "leading_terms": "LeadingTerms",
    "class_number": "ClassNumberObstruction",
    "elliptic": "Inconsistency",
}
QUINTIC = quad(lambda t: 1 / (t**5 + t + 3), 0, 1)[0]
x, a, b = SR.var("x a b")


def stored(name):
    return load(str(STORED / f"{name}.sobj"))


def both(name):
    """The stored object, and the same after today's package has stored it again."""
    return stored(name), loads(dumps(stored(name)))


def assert_close(found, expected):
    assert abs(complex(SR(found).n()) - complex(SR(expected).n())) < 1e-11


@pytest.mark.parametrize("name", [*PROOFS, "special_integrand", "locally_constant", "unknown"])
def test_a_result_keeps_its_verdict_and_its_evidence(name):
    for result in both(name):
        assert isinstance(result, Result) and PRINTED[name].startswith(result.status + ": ")
        assert result.status == "elementary" or PRINTED[name].endswith(result.reason)
        assert result.status == "unknown" or (result.certificate.check() and repr(result.certificate))
        assert isinstance(result.conditions, list)
        difference = result.elementary_part.diff(x) + result.remainder - result.integrand
        assert_close(difference.subs({v: QQ((3, 7)) for v in difference.variables()}), 0)
    assert repr(result) and result._latex_()


@pytest.mark.parametrize("name", PROOFS)
def test_each_kind_of_proof_is_stored(name):
    kinds = [kind.__name__ for kind in type(stored(name).certificate.witness.proof).__mro__]
    assert PROOFS[name] in kinds


def test_a_stored_result_still_finds_its_closed_form():
    assert_close(stored("no_rational_solution").closed_form.diff(x)(x=1), exp(1))


def test_a_certificate_alone():
    assert stored("certificate").check()


@pytest.mark.parametrize("name", DEFINITE)
def test_a_definite_result_keeps_its_verdict(name):
    for result in both(name):
        assert isinstance(result, DefiniteResult) and PRINTED[name].startswith(result.status + ": ")
        assert (result.status == "value" and not result.conditions) or PRINTED[name].endswith(result.reason)
        assert str(result.integrand if result.value is None else result.value) in PRINTED[name]
        assert repr(result).startswith(result.status) and result._latex_()


def test_a_definite_result_keeps_its_conditions_and_its_range():
    result = stored("definite_conditions")
    assert sorted(map(str, result.conditions)) == ["a > -1", "b > 0"]
    assert [tuple(each) for each in result.ranges] == [(x, 0, oo)]
    assert_close(result.value(a=QQ((1, 2)), b=3), gamma(QQ((3, 2))) / sqrt(27))


@pytest.mark.parametrize(
    ("name", "number"),
    [("value", pi / 4), ("floats", 1.41048651208206), ("unknown", 0.783430510712134), ("root_sum", QUINTIC)],
)
def test_a_definite_result_still_gives_its_number(name, number):
    assert_close(stored(f"definite_{name}").n(), number)


def test_a_divergent_result_still_has_no_number():
    with pytest.raises(ValueError, match="divergent at x = 0"):
        stored("definite_divergent").n()


def test_appells_function_is_the_same_function():
    for F in both("appell_f1"):
        assert repr(F) == PRINTED["appell_f1"] and (F / x).operator() == appell_f1
        assert_close(F(x=QQ((1, 2))), 0.888162641438192 / 2)
        assert_close(F.diff(x, 2)(x=0), -QQ((3, 4)))


@pytest.mark.parametrize(
    ("name", "f"), [("polylog", x**2 / (exp(x) + 1)), ("hypergeometric", (1 + x**3) ** QQ((1, 4)))]
)
def test_an_antiderivative_still_computes(name, f):
    for F in both(name):
        assert repr(F) == PRINTED[name]
        assert_close(F.diff(x)(x=QQ((1, 3))), f(x=QQ((1, 3))))
        assert_close(F(x=QQ((1, 3))) - F(x=0), quad(lambda t: float(f(x=float(t))), 0, 1 / 3)[0])


def test_an_element_of_an_extension_still_computes():
    t = QQ["x"].gen()
    for element in both("element"):
        field = element.parent()
        assert isinstance(field, RadicalExtension) and repr(element) == PRINTED["element"]
        assert (element * (t - 1) - t) ** 2 == t**4 + 1 and field.genus() == 1


def test_an_element_over_a_tower_keeps_its_derivation():
    for element in both("tower_element"):
        y = element.parent().y
        t, w = QQ["x, w"].gens()
        assert element == y + w and (y**3).derivative() == 1 + 1 / t


def test_an_integral_in_an_extension():
    for integral in both("field_integral"):
        assert integral.status == "elementary" and integral.check()
        assert_close(integral.antiderivative.expression()(x=1), log(1 + sqrt(2)) / 2)
