r"""
Antiderivatives that divide by a locally constant function, and so have no value where that vanishes.
"""

from sage.all import Expression

from sage_radint.analysis.parts import separated
from sage_radint.expressions.balls import is_finite
from sage_radint.expressions.formula import Formula
from sage_radint.expressions.region import Region
from sage_radint.expressions.terms import summands

#: The number of real points at which a divisor is looked at.
SAMPLES = 16


def where_zero(f: Expression, divisor: Expression, x: Expression) -> Expression | None:
    r"""
    Return a form that ``f`` takes where ``divisor`` vanishes, with one function less, or ``None``.

    EXAMPLES::

        sage: from sage_radint.definite.continuity.divisors import where_zero
        sage: where_zero(1/(x*log(e^x)), x - log(e^x), x)
        x^(-2)
    """
    for term in sorted(summands(divisor), key=lambda term: -len(str(term))):
        scale, function = separated(term, x)
        if function.operator() and f.has(function):
            other = f.subs({function: (function - divisor / scale).expand()})
            if not other.has(function):
                return other
    return None


def vanishes_where_real(divisor: Expression, f: Expression) -> bool:
    r"""
    Return whether ``divisor`` is zero at those of some real points at which ``f`` is real, and there are such.

    It proves nothing, and only chooses between two formulas that each come with their condition.

    EXAMPLES::

        sage: from sage_radint.definite.continuity.divisors import vanishes_where_real
        sage: [vanishes_where_real(g - x, 1/(x*g)) for g in (log(e^x), arctan(tan(x)))]
        [True, False]
    """
    integrand, formula = Formula(None, f), Formula(None, divisor)
    region = Region(integrand.parameters | formula.parameters)
    are_zero = []
    for seed in range(SAMPLES):
        point = region.sample(seed, mixed=True, spread=3)
        if point is None:
            continue
        value = integrand.value(point, 128)
        if is_finite(value) and value.imag().contains_zero():
            are_zero.append(formula.value(point, 128).contains_zero())
    return bool(are_zero) and all(are_zero)
