"""Programs written against a released version keep working."""

from importlib import import_module

import pytest
from sage.all import QQ, SR, sqrt

import sage_radint
from sage_radint import RadicalExtension, compare, decide, radint, root_sum
from sage_radint.control import limits
from sage_radint.released import MOVED

#: What the manuals of eb29471 and 43b1c74 import, and what those export.
NAMES = {
    "": "DefiniteResult RadicalExtension Result appell_f1 compare decide disable_by_default enable_by_default radint "
    "root_sum",
    ".control": "limits",
    ".control.limits": "Limit",
    ".definite.limits.divergence": "Divergent",
    ".expressions.root_sum": "RootSum",
    ".extension.element": "ExtensionElement",
    ".extension": "RadicalExtension",
    ".units.exact": "divisor_orders torsion_test",
    ".units.examples": "differential",
    ".units.hidden": "Factored LogSum derivative hidden_units",
    ".units.lattice": "residue_divisors",
    ".units.residues": "residue_polynomials residues",
}


@pytest.mark.parametrize("module", NAMES)
def test_the_names_of_the_manual_can_be_imported(module):
    found = __import__(f"sage_radint{module}", fromlist=NAMES[module].split())
    assert all(hasattr(found, name) for name in NAMES[module].split())


def test_a_star_import_brings_the_exported_names():
    assert set(NAMES[""].split()) <= set(sage_radint.__all__)


def missing(value, names):
    return [name for name in names.split() if not hasattr(value, name)]


def test_the_attributes_of_results():
    x = SR.var("x")
    result = decide(sqrt(x**3 + 1), x)
    assert not missing(result, "status integrand variable elementary_part remainder reason certificate")
    assert not missing(result, "antiderivative closed_form conditions")
    assert not missing(result.certificate, "check") + missing(root_sum, "expand")
    assert not missing(decide(x, (x, 0, 1)), "status integrand ranges reason value conditions n numerical_approx")
    assert not missing(compare(x, x, backends=["radint"])["radint"], "verdict expression")
    assert not missing(limits.DEGREE, "name most")


def test_the_attributes_of_an_extension():
    x = QQ["x"].gen()
    field = RadicalExtension(q=x**3 + 2 * x + 1, m=2, derivation=None, names=("y",))
    y = field.y
    assert not missing(field, "ansatz basis curve degree_bounds denominator derivative function_field genus integrate")
    assert not missing(field, "multiplication_table pole_order ramification_index splitting_factorisation valuation")
    assert not missing(field, "hidden_units residue_divisors residue_polynomials residues torsion_orders torsion_test")
    assert not missing(y, "derivative norm trace") + missing(field.curve(), "places_at_infinity")
    integral = field.integrate(1 / (x + 1) + y)
    assert not missing(integral, "check element logarithms status")
    assert [missing(logand, "polynomial") for logand in field.integrate(1 / (x**2 - 2)).logarithms] == [[]]
    part = field.hidden_units(1 / (x * y))
    assert not missing(part, "logarithms obstruction remainder sums") + missing(part.obstruction, "check")
    assert not missing(field.torsion_test(1 / (x * y)), "check orders primes")


def test_a_moved_module_is_the_same_under_both_names():
    for old, new in MOVED.items():
        assert import_module(f"sage_radint.{old}") is import_module(f"sage_radint.{new}")


def test_the_arguments_keep_their_names_and_places():
    x, options = SR.var("x"), {"units": "auto", "continuous": False, "verbose": False}
    assert radint(f=sqrt(x), x=x, a=0, b=1, timeout=30, **options) == radint(sqrt(x), x, 0, 1) == SR(2) / 3
    assert radint(sqrt(x), (x, 0, 1)) == radint(sqrt(x), (0, 1)) == SR(2) / 3
    assert decide(sqrt(x), x, 30, **options).status == decide(f=sqrt(x), x=x, timeout=None).status == "elementary"
    assert radint(x, x, special=False) == decide(x, x, special=False).antiderivative == x**2 / 2
    assert radint(x * SR.var("y"), (x, 0, 1), (SR.var("y"), 0, 2)) == 1
    assert decide(x, (x, 0, 1)).n(prec=20) == decide(x, (x, 0, 1)).n(digits=5) == 0.5
