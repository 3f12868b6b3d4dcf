r"""
A sum of special functions, with the factors that their coefficients share taken out.
"""

from math import prod

from sage_radint.expressions.size import plainest
from sage_radint.expressions.terms import Key, factors, total
from sage_radint.symbolic.spelling import Expression


def sum_of_products(products: list[tuple[Expression, Expression]]) -> Expression:
    r"""
    Return the sum of coefficients times functions, with the factors of all coefficients in front if that is shorter.

    EXAMPLES::

        sage: from sage_radint.symbolic.writing.collecting import sum_of_products
        sage: sum_of_products([(sqrt(x + 1), Ei(x)), (x*sqrt(x + 1), erf(x))])
        (x*erf(x) + Ei(x))*sqrt(x + 1)
    """
    expanded = total(c * function for c, function in products)
    if len(products) < 2:
        return expanded
    lists = [[Key(factor) for factor in factors(c)] for c, _ in products]
    common = [key for key in lists[0] if all(key in keys for keys in lists)]
    inside = (
        prod((key.expression for key in keys if key not in common), start=function)
        for keys, (_, function) in zip(lists, products, strict=True)
    )
    return plainest([expanded, prod((key.expression for key in common), start=total(inside))])
