r"""
Twins of the special functions that Sage compares with zero, by Maxima, each time that one is built.

A value is simplified with the twins in it, which are never evaluated, and gets Sage's own functions last. In the same
way a root of a cubic is one atom, for its radicals would swamp the simplification.
"""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any

from sage.all import Expression, elliptic_e, elliptic_ec, elliptic_f, elliptic_kc, elliptic_pi, gamma_inc_lower
from sage.functions.gamma import gamma_inc
from sage.symbolic.function import BuiltinFunction

from sage_radint.expressions.balls import Ball
from sage_radint.expressions.functions.row import Function
from sage_radint.expressions.terms import with_operands

_ORIGINALS = [elliptic_f, elliptic_e, elliptic_pi, elliptic_kc, elliptic_ec, gamma_inc, gamma_inc_lower]

#: The twin of each of Sage's functions.
INERT = {f: BuiltinFunction(f"radint_{f.name()}", nargs=f.number_of_arguments()) for f in _ORIGINALS}

#: The largest real root of the squarefree monic cubic with these rational coefficients, from the constant one up.
CUBIC_ROOT = BuiltinFunction("radint_cubic_root", nargs=3)


def _largest_real_root(*lower: Ball) -> Ball:
    field = lower[0].parent()
    roots = field["t"]([*lower, 1]).roots(multiplicities=False)
    return field(max((z.real() for z in roots if z.imag().contains_zero()), key=lambda z: z.mid()))


ROWS = [Function(CUBIC_ROOT.name(), 3, _largest_real_root, lambda z, *_: z.parent().zero(), is_elementary=True)]


def twin_rows(rows: Iterable[Function]) -> list[Function]:
    r"""
    Return a row for the twin of each of these ``rows`` that has one.

    EXAMPLES::

        sage: from sage_radint.families.inert import twin_rows
        sage: from sage_radint.families.gamma.rows import ROWS
        sage: sorted(row.name for row in twin_rows(ROWS))
        ['radint_gamma', 'radint_gamma_inc_lower']
    """
    names = {(function.name(), function.number_of_arguments()): twin.name() for function, twin in INERT.items()}
    return [replace(row, name=names[row.name, row.arity]) for row in rows if (row.name, row.arity) in names]


def with_inert_functions(e: Expression) -> Expression:
    r"""
    Return ``e`` with its twin for each function that has one.

    EXAMPLES::

        sage: from sage_radint.families.inert import with_inert_functions
        sage: with_inert_functions(2*elliptic_kc(x))
        2*radint_elliptic_kc(x)
    """
    return _exchanged(e, INERT)


def with_sage_functions(e: Expression) -> Expression:
    r"""
    Return ``e`` with Sage's own function for each twin.

    EXAMPLES::

        sage: from sage_radint.families.inert import INERT, with_sage_functions
        sage: with_sage_functions(INERT[elliptic_f](x, 1/2) + 1)
        elliptic_f(x, 1/2) + 1
    """
    return _exchanged(e, {twin: function for function, twin in INERT.items()})


def _exchanged(e: Expression, images: Mapping[Any, Any]) -> Expression:
    function, old = e.operator(), e.operands()
    if function is None or function is tuple:
        return e
    new = [_exchanged(operand, images) for operand in old]
    if function in images:
        return images[function](*new, hold=True)
    return with_operands(e, old, new)
