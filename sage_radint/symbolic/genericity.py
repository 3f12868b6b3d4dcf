r"""
Whether a result for generic constants holds for the user's own, some of which may be related.

An answer holds if nothing that it divides by vanishes. A proof holds if the related constants occur only in nonzero
factors of the generators' derivatives, which rescale the variable and nothing else.
"""

from sage.all import SR

from sage_radint.expressions.numerics import check_antiderivative, check_equal
from sage_radint.expressions.terms import as_power, subexpressions
from sage_radint.fields.polynomials import Polynomial
from sage_radint.fields.support import generators_of
from sage_radint.reduction.integral import Integral
from sage_radint.symbolic.conditions import critical_primes
from sage_radint.symbolic.reading.independence import is_nonzero
from sage_radint.symbolic.reading.reader import Reading
from sage_radint.symbolic.spelling import Expression
from sage_radint.symbolic.writing import write_element


def uncertain_divisors(integral: Integral, reading: Reading) -> list[Expression]:
    r"""
    Return the constants that ``integral`` needs to be nonzero, and that hold a possibly related parameter.

    EXAMPLES::

        sage: from sage_radint.symbolic.genericity import uncertain_divisors
        sage: from sage_radint.symbolic.integration import integrate_expression
        sage: a = var("a"); reduced = integrate_expression(exp(abs(a)*x), x).reduced
        sage: uncertain_divisors(reduced.integral, reduced.reading)
        [abs(a)]
    """
    forms = [integral, integral.alternative] if integral.alternative else [integral]
    primes = dict.fromkeys(p for form in forms for part in form.parts for p in critical_primes(part))
    return [_written(p, reading) for p in primes if _is_related(p, reading)]


def vanishes(c: Expression, x: Expression) -> bool:
    r"""
    Return whether the constant ``c`` is seen to be zero at every sample of the parameters.

    EXAMPLES::

        sage: from sage_radint.symbolic.genericity import vanishes
        sage: a = var("a"); vanishes(sin(a)^2 + cos(a)^2 - 1, x), vanishes(sin(a), x)
        (True, False)
    """
    return check_equal(c + 1, SR(1), x) is True and check_equal(c, SR(0), x) is not False


def is_degenerate(f: Expression, x: Expression) -> bool:
    r"""
    Return whether a constant under a root in ``f`` is seen to vanish, so that the generic curve is not that of ``f``.

    EXAMPLES::

        sage: from sage_radint.symbolic.genericity import is_degenerate
        sage: a = var("a"); [is_degenerate(sqrt(c*x^3 + x + 1), x) for c in (sin(a)^2 + cos(a)^2 - 1, sin(a))]
        [True, False]
    """
    roots = [e for e in subexpressions(f) if e.has(x) and as_power(e)[1].denominator() > 1]
    return any(vanishes(c, x) for root in roots for c in subexpressions(root) if c.variables() and not c.has(x))


def varies_with_a_parameter(local: Expression, x: Expression) -> bool:
    r"""
    Return whether a locally constant function varies with some parameter, and so is zero only at special values.

    EXAMPLES::

        sage: from sage_radint.symbolic.genericity import varies_with_a_parameter
        sage: a = var("a"); [varies_with_a_parameter(log(c*x) - log(x), x) for c in (a, -1)]
        [True, False]
    """
    symbols = [a for a in local.variables() if repr(a) != repr(x)]
    return any(check_antiderivative(SR(0), local, a) is False for a in symbols)


def is_sure(integral: Integral, reading: Reading) -> bool:
    r"""
    Return whether the proof that ``integral`` is not elementary holds whatever relations its constants have.

    EXAMPLES::

        sage: from sage_radint import decide
        sage: a = var("a"); [decide(sqrt(cos(c*x)), x).status for c in (pi + e, abs(a) - a)]
        ['nonelementary', 'unknown']
    """
    related, tower = reading.constants.possibly_related, reading.element.tower
    if any(part.remainder.involves(a) for part in integral.parts for a in related):
        return False
    for i in generators_of(reading.element) if related else ():
        derivative = tower.derivatives[i]
        if not any(map(derivative.involves, related)):
            continue
        (monomial, r), *others = derivative.terms.items()
        if others or any(map(tower.monomial(monomial).involves, related)):
            return False
        for p in r.factored().powers:
            if not _is_related(p, reading):
                continue
            if not tower.space.is_constant(p) or not is_nonzero(reading.constants.tree.node(_written(p, reading))):
                return False
    return True


def _is_related(p: Polynomial, reading: Reading) -> bool:
    return any(p.degree(a) > 0 for a in reading.constants.possibly_related)


def _written(p: Polynomial, reading: Reading) -> Expression:
    return write_element(reading.spelling.tower(p), reading.spelling)
