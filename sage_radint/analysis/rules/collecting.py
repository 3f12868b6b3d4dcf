r"""
The last rule: the shortest way to write a value as a rational function of its roots, powers and functions.
"""

from sage.all import Expression

from sage_radint.analysis.constants.oracle import Oracle
from sage_radint.analysis.constants.surds import normal
from sage_radint.analysis.parts import collected
from sage_radint.analysis.rules.factoring import factored
from sage_radint.analysis.rules.products import with_hyperbolic_binomials, with_merged_factors, with_split_factors
from sage_radint.analysis.rules.rule import LONGEST, contents
from sage_radint.expressions.functions import row_of
from sage_radint.expressions.letters import quantities
from sage_radint.expressions.size import plainest, shortest, size
from sage_radint.expressions.terms import as_power, operation, total


def compact(value: Expression, oracle: Oracle) -> Expression:
    r"""
    Return ``value`` multiplied out, or collected by its functions, or factored, and with its products merged.

    EXAMPLES::

        sage: from sage_radint.analysis.rules.collecting import Oracle, compact
        sage: a = var("a"); oracle = Oracle(x, {"a": 2})
        sage: compact(a^2*erf(a) + (2*a + 1)*erf(a) + 1, oracle)
        (a + 1)^2*erf(a) + 1
        sage: compact(exp(a)/(exp(2*a) + 1), oracle)
        1/2/cosh(a)
    """
    expanded = normal(with_split_factors(value, oracle))
    forms = [expanded]
    if size(expanded) <= LONGEST and "+" in contents(expanded):
        forms += _gathered_forms(expanded, oracle)
    best = shortest(with_merged_factors(form, oracle) for form in forms)
    if value.is_trivially_equal(expanded):
        return best
    return plainest([best, with_merged_factors(value, oracle)])


def _gathered_forms(expanded: Expression, oracle: Oracle) -> list[Expression]:
    """Return the sum collected in several ways. A number is not factored, as `\\pi^2/4 - \\pi/2` is not in print."""
    by_function = collected(expanded, lambda factor: operation(as_power(factor)[0]) not in ("", "+"))
    if not oracle.is_symbolic(expanded):
        forms = [total(atom * c for atom, c in by_function)]
        is_hyperbolic = "exp" in contents(expanded)
        return [*forms, with_hyperbolic_binomials(factored(expanded))] if is_hyperbolic else forms
    whole = factored(expanded)
    forms = [whole, with_hyperbolic_binomials(whole)]
    for groups in (by_function, collected(expanded, _is_special)):
        if any(not atom.is_trivially_equal(1) for atom, _ in groups):
            forms.append(total(atom * shortest([c, factored(c)]) for atom, c in groups))
    return forms


def _is_special(factor: Expression) -> bool:
    return any(row and not row.is_elementary for row in map(row_of, quantities(factor)))
