r"""
A value factored as a rational function of its roots, powers and functions.
"""

from typing import Any

from sage.all import SR, Expression, prod

from sage_radint.analysis.constants.oracle import Oracle
from sage_radint.analysis.parts import is_atomic
from sage_radint.analysis.rules.rule import contents
from sage_radint.control.clock import checkpoint
from sage_radint.expressions.letters import Letters, TooLarge
from sage_radint.expressions.terms import ONE, ZERO, operation, shortest, size, with_operands

#: The size of the longest expression that is factored.
LONGEST_FACTORED = 400


def with_factored_arguments(value: Expression, oracle: Oracle) -> Expression:
    r"""
    Return ``value`` with the arguments of its roots and functions factored, where that is shorter.

    EXAMPLES::

        sage: from sage_radint.analysis.rules.factoring import Oracle, with_factored_arguments
        sage: a = var("a")
        sage: with_factored_arguments(erf(a/(a + 1) - 1/(a + 1)), Oracle(x, {"a": 2}))
        erf((a - 1)/(a + 1))
    """
    name = operation(value)
    if is_atomic(value) or name in ("complex_root_of", "real_part", "imag_part") or not value.variables():
        return value
    old = value.operands()
    new = [with_factored_arguments(operand, oracle) for operand in old]
    if name not in ("+", "*") and (name != "^" or not old[1].is_integer()):
        new = [u if is_atomic(u) or not u.variables() else shortest([u, factored(u)]) for u in new]
    form = with_operands(value, old, new)
    # Sage makes the root of a square a modulus, which would hide it from the rules that know the sign.
    return value if name == "^" and "abs" in contents(form) - contents(value) else form


def factored(e: Expression) -> Expression:
    r"""
    Return ``e`` as a quotient of products. Primes with the same exponent are multiplied out where that is shorter.

    EXAMPLES::

        sage: from sage_radint.analysis.rules.factoring import factored
        sage: factored(1/(x - 1) + 1/(x + 1))
        2*x/(x^2 - 1)
    """
    if "+" not in contents(e) or size(e) > LONGEST_FACTORED:
        return e
    checkpoint()
    letters = Letters(e)
    try:
        function = letters.bounded(letters.function(e)).factored()
    except (TooLarge, ZeroDivisionError):
        return e
    if not function:
        return ZERO
    form = SR(function.cofactor.lc())
    sums: dict[int, list[Any]] = {}
    for p, k in function.powers.items():
        if p.number_of_terms() == 1:
            form *= letters.expression(p) ** k
        else:
            sums.setdefault(k, []).append(p)
    for k, primes in sums.items():
        forms = [prod(map(letters.expression, primes), ONE)]
        if len(primes) > 1:
            forms.append(letters.expression(prod(primes)))
        form *= shortest(forms) ** k
    return form
