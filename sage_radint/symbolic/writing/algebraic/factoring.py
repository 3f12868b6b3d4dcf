r"""
Factoring for looks alone, which is skipped when it would be slow.
"""

from sage_radint.fields.factored import Factored
from sage_radint.fields.polynomials import is_large

#: No cosmetic work expands a product, or factors a polynomial, of higher degree or with more terms.
LARGEST_DEGREE, MOST_TERMS = 48, 120
#: A numerator with more terms is not split into partial fractions or powers.
MOST_DIVIDED = 1000


def is_modest(r: Factored) -> bool:
    r"""
    Return whether the numerator and the denominator of ``r`` are cheap to expand and to factor.

    EXAMPLES::

        sage: from sage_radint.symbolic.writing.algebraic.factoring import Factored, is_modest
        sage: R.<x, z> = QQ[]
        sage: is_modest(Factored(x)^100), is_modest(Factored(x + 1)^100)
        (True, False)
    """
    degree, terms = 0, r.cofactor.number_of_terms()
    if terms > MOST_TERMS or is_large(r.cofactor):
        return False
    for p, e in r.powers.items():
        if (count := p.number_of_terms()) > 1:
            degree += abs(e) * p.total_degree() * (p.nvariables() if count > 2 else 1)
    return degree <= LARGEST_DEGREE


def factored(r: Factored) -> Factored:
    r"""
    Return ``r`` in primes, or only without its monomial factor if it is too large for that.

    EXAMPLES::

        sage: from sage_radint.symbolic.writing.algebraic.factoring import Factored, factored
        sage: R.<x, z> = QQ[]
        sage: factored(Factored(x^2 - x)).powers == {x: 1, x - 1: 1}
        True
    """
    r = r.extracted(r.cofactor.parent().gens())
    return r if r.cofactor.number_of_terms() > MOST_TERMS or is_large(r.cofactor) else r.factored()
