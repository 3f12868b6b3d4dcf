r"""
The check that a formula keeps its value when a user substitutes numbers into it.
"""

from collections.abc import Mapping
from typing import Any

from sage.all import QQ, SR, ComplexField, Expression, I, elliptic_kc, exp, pari, pi

from sage_radint.analysis.constants.oracle import Oracle
from sage_radint.control.errors import Undecided
from sage_radint.expressions.balls import is_finite
from sage_radint.expressions.formula import Formula
from sage_radint.expressions.terms import operation, subexpressions

#: The largest size and denominator of a number that is substituted exactly. It may become an exponent.
LARGEST_SUBSTITUTED = 200
_SAGE_FAILURES = (ArithmeticError, AssertionError, TypeError, ValueError)


def check_substitution(value: Expression, sample: Mapping[str, Any]) -> None:
    r"""
    Raise ``Undecided`` if Sage's ``subs`` and ``n`` miss the principal ``value`` at short rationals near ``sample``.

    EXAMPLES::

        sage: from sage_radint.analysis.constants.substitution import check_substitution
        sage: check_substitution(arctanh(x), {"x": 1/3})
        sage: check_substitution(arctanh(x), {"x": 3})
        Traceback (most recent call last):
        ...
        sage_radint.control.errors.Undecided: Sage evaluates the value on another branch.
    """
    formula = Formula(None, value)
    if not formula.parameters or not formula.parameters <= sample.keys() & set(map(str, value.variables())):
        return
    point = {name: QQ(pari(sample[name]).bestappr(LARGEST_SUBSTITUTED)) for name in formula.parameters}
    if not all(0 < abs(number) < LARGEST_SUBSTITUTED for number in point.values()):
        return
    for precision in (128, 1024):
        ball = formula.value(point, precision)
        if not is_finite(ball) or ball.contains_zero():
            return
        field = ComplexField(precision)
        try:
            found = field(value.subs({SR.symbol(name): number for name, number in point.items()}).n(precision))
        except _SAGE_FAILURES:
            if not _has_working_mpmath():
                return
            raise Undecided("A value was found, but Sage cannot evaluate it.") from None
        if not found.is_NaN() and abs(found - field(ball.mid())) <= (abs(ball.mid()) >> 32) + 1000 * ball.rad():
            return
    raise Undecided("Sage evaluates the value on another branch.")


def fragile_powers(value: Expression, given: Expression) -> list[Expression]:
    r"""
    Return the powers in ``value`` whose phase Sage's ``subs`` can drop at a negative base, but for those in ``given``.

    EXAMPLES::

        sage: from sage_radint.analysis.constants.substitution import fragile_powers
        sage: fragile_powers(x^(2/3) + sqrt(x) + 2^x + (x + 1)^x, (x + 1)^x), (x^(2/3))(x=-8)
        ([x^(2/3)], 4)
    """
    found = []
    for part in subexpressions(value):
        if operation(part) == "^" and part.operands()[0].variables() and not given.has(part):
            exponent = part.operands()[1]
            if not exponent.is_integer() and not (2 * exponent).is_integer():
                found.append(part)
    return found


def with_positive_bases(value: Expression, given: Expression, oracle: Oracle) -> Expression:
    r"""
    Return ``value`` with the phase written out for each of its :func:`fragile_powers` whose base is negative nearby.

    EXAMPLES::

        sage: from sage_radint.analysis.constants.substitution import Oracle, with_positive_bases
        sage: a, p = var("a p")
        sage: with_positive_bases(a^p, x, Oracle(x, {"a": -2, "p": 1/3}))
        (-a)^p*e^(I*pi*p)
    """
    images = {}
    for part in fragile_powers(value, given):
        base, exponent = part.operands()
        if oracle.is_real(base) and oracle.sampled_sign(base) < 0:
            images[part] = (-base) ** exponent * exp(I * pi * exponent)
    return value.subs(images) if images else value


def _has_working_mpmath() -> bool:
    """Return whether Sage evaluates special functions at all. Sage 10.5 does not beside mpmath 1.4."""
    try:
        elliptic_kc(SR(1) / 3).n()
    except _SAGE_FAILURES:
        return False
    return True
