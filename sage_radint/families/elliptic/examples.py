r"""
A short way to an elliptic differential, for a researcher at the prompt and for the examples.
"""

from sage_radint.families.elliptic.algebra.differential import Differential
from sage_radint.families.elliptic.algebra.terms import elliptic_terms
from sage_radint.symbolic.integration import integrate_expression
from sage_radint.symbolic.spelling import Expression, Spelling


def differential_of(f: Expression, x: Expression) -> tuple[Differential, Spelling]:
    r"""
    Return the one standard differential that is left of the integral of ``f``, with the spelling of its tower.

    EXAMPLES::

        sage: from sage_radint.families.elliptic.examples import differential_of
        sage: differential_of(sqrt(x^3 + 1), x)[0].r
        3/5
    """
    reduced = integrate_expression(f, x).reduced
    terms = elliptic_terms(reduced.integral.remainders[0]) if reduced else None
    if reduced is None or terms is None:
        raise ValueError("the integral is not elliptic")
    (differential,) = terms.differentials
    return differential, reduced.writer.spelling(differential.tower)
