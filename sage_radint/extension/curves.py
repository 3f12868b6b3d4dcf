r"""
Integrals in any function field of Sage's over a number field, through its simple model.
"""

from typing import Any

from sage.categories.function_fields import FunctionFields
from sage.categories.number_fields import NumberFields
from sage.rings.function_field.differential import FunctionFieldDifferential
from sage.structure.element import Expression, parent

from sage_radint.curves.integration import CurveProof, integrate_on_plane_curve
from sage_radint.curves.plane import PlaneCurve, mapped
from sage_radint.extension.base import is_rational_function_field
from sage_radint.extension.function_fields import coefficient_of
from sage_radint.extension.integrals import Antiderivative, ExtensionIntegral, limited
from sage_radint.extension.logarithms import ConjugateLogarithms, ExtensionLogarithm
from sage_radint.reduction.integral import Witness


def beyond_radicals(f: Any, or_relative: bool) -> Any:
    r"""
    Return the element for an element or differential of a function field that no radicals define, and else ``None``.

    With ``or_relative``, a tower of several radicals counts too.

    EXAMPLES::

        sage: from sage_radint.extension.curves import beyond_radicals, integral_in_field
        sage: K.<x> = FunctionField(QQ); R.<Y> = K[]; F.<y> = K.extension(Y^5 + Y - x)
        sage: integral_in_field(beyond_radicals(y*F(x).differential(), False), 60)
        elementary: -1/3*y^2 + 5/6*x*y
    """
    f = coefficient_of(f) if isinstance(f, FunctionFieldDifferential) else f
    if isinstance(f, Expression) or parent(f) not in FunctionFields():
        return None
    field, equations = parent(f), list[Any]()
    while not is_rational_function_field(field):
        field, equations = field.base_field(), [*equations, field.polynomial().list()]
    return f if any(any(each[1:-1]) for each in equations) or (or_relative and len(equations) > 1) else None


def integral_in_field(f: Any, timeout: Any) -> ExtensionIntegral:
    r"""
    Return the integral of `f\,dx` in the field of ``f``.

    EXAMPLES::

        sage: K.<x> = FunctionField(QQ); R.<Y> = K[]; F.<y> = K.extension(Y^3 + Y - x)
        sage: from sage_radint.extension.curves import integral_in_field; integral_in_field(y.derivative(), 60)
        elementary: y
    """
    numbers = f.parent().constant_base_field()
    if numbers not in NumberFields() or not numbers.is_absolute():
        raise TypeError(f"the constants of the function field must be QQ or an absolute number field, not {numbers}")
    found = limited(lambda: _integral(f, numbers), timeout)
    return ExtensionIntegral(f, Antiderivative(0 * f), f, failure=found) if isinstance(found, str) else found


def _integral(f: Any, numbers: Any) -> ExtensionIntegral:
    field = f.parent()
    simple, from_simple, to_simple = field.simple_model()
    curve = PlaneCurve(mapped(simple.polynomial().monic(), numbers, numbers))
    if not curve.discriminant or len(curve.components) > 1:
        raise ValueError(f"the polynomial {simple.polynomial()} is reducible, so it defines no function field")
    found = integrate_on_plane_curve(curve, mapped(to_simple(f).element(), numbers, numbers))
    if isinstance(found, CurveProof):
        return ExtensionIntegral(f, Antiderivative(0 * f), f, Witness(f, found))
    rename = curve.equation.base_ring().hom(simple(simple.base_field().gen()))

    def element(g: Any) -> Any:
        return from_simple(simple.sum(rename(c) * simple.gen() ** k for k, c in enumerate(g)))

    ring = field[next(name for name in ("z", "z_") if name not in field.gens_dict_recursive())]
    logarithms = tuple(
        ConjugateLogarithms(ring(roots.list()), ring(c.list()), ring([element(part) for part in u]))
        if roots.degree() > 1
        else ExtensionLogarithm(field(c[0]), element(*u))
        for roots, c, u in found[1]
    )
    return ExtensionIntegral(f, Antiderivative(element(found[0]), logarithms), 0 * f)
