"""Programs written against a released version keep working."""

from importlib import import_module

import pytest
from sage.all import SR, sqrt

from sage_radint.released import MOVED

#: What the manual of eb29471 imports.
NAMES = {
    "": "Result compare decide disable_by_default enable_by_default radint root_sum",
    ".control": "limits",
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


def test_a_moved_module_is_the_same_under_both_names():
    for old, new in MOVED.items():
        assert import_module(f"sage_radint.{old}") is import_module(f"sage_radint.{new}")


def test_the_arguments_keep_their_names_and_places():
    from sage_radint import decide, radint

    x, options = SR.var("x"), {"units": "auto", "continuous": False, "verbose": False}
    assert radint(f=sqrt(x), x=x, a=0, b=1, timeout=30, **options) == radint(sqrt(x), x, 0, 1) == SR(2) / 3
    assert radint(sqrt(x), (x, 0, 1)) == radint(sqrt(x), (0, 1)) == SR(2) / 3
    assert decide(sqrt(x), x, 30, **options).status == decide(f=sqrt(x), x=x, timeout=None).status == "elementary"
