r"""
What the shape of an expression suggests about its sign and its poles on the real line. Nothing here is a proof.
"""

import operator

from sage.all import ZZ
from sage.symbolic.operators import add_vararg, mul_vararg

from sage_radint.expressions.terms import factors_with_exponents
from sage_radint.symbolic.spelling import Expression

_RECIPROCALS = {"cot", "sec", "csc", "coth", "sech", "csch"}
_POLES = {"tan": 0.25, "sec": 0.25, "cot": 1, "csc": 1, "coth": 1, "csch": 1}


def poles(w: Expression, x: Expression) -> float:
    r"""
    Return the number of denominators of ``w`` that may change sign. Poles away from 0, as of tan, count less.

    EXAMPLES::

        sage: from sage_radint.symbolic.writing.logarithmic.shapes import poles
        sage: poles(x/(x^2 + 1), x), poles(x/(x^2 - 1), x), poles(tan(x), x)
        (0, 1, 0.25)
    """
    if w.operator() is add_vararg:
        return max(poles(term, x) for term in w.operands())
    count: float = 0
    for base, exponent in factors_with_exponents(w):
        if exponent.is_numeric() and exponent.pyobject() < 0:
            count += exponent.pyobject() in ZZ and base.has(x) and not looks_positive(base, x)
        else:
            count += poles(base, x) if base.operator() is add_vararg else _POLES.get(str(base.operator()), 0)
    return count


def is_reciprocal(w: Expression, x: Expression) -> bool:
    r"""
    Return whether ``x`` occurs in the denominator of ``w`` alone.

    EXAMPLES::

        sage: from sage_radint.symbolic.writing.logarithmic.shapes import is_reciprocal
        sage: is_reciprocal(2/sqrt(x), x), is_reciprocal(x/sqrt(x + 1), x)
        (True, False)
    """
    return all(_is_below(base, e) for base, e in factors_with_exponents(w) if base.has(x))


def _is_below(base: Expression, exponent: Expression) -> bool:
    if str(base.operator()) == "exp":
        return repr(base.operands()[0]).startswith("-")
    return str(base.operator()) in _RECIPROCALS or exponent.is_negative()


def looks_positive(e: Expression, x: Expression) -> bool:
    r"""
    Return whether ``e`` is plainly never negative where it is real, with positive parameters.

    EXAMPLES::

        sage: from sage_radint.symbolic.writing.logarithmic.shapes import looks_positive
        sage: looks_positive(x^2 + sqrt(x), x), looks_positive(x + 1, x)
        (True, False)
    """
    op = e.operator()
    if op is None:
        return not e.is_trivially_equal(x) and not (e.is_numeric() and e.is_negative())
    if op is add_vararg or op is mul_vararg:
        return all(looks_positive(part, x) for part in e.operands())
    if op is operator.pow:
        base, exponent = e.operands()
        is_odd = exponent.is_numeric() and exponent.pyobject() in ZZ and exponent.pyobject() % 2 == 1
        return not is_odd or looks_positive(base, x)
    return str(op) in ("exp", "cosh", "sech", "abs")
