r"""
Polynomials in one generator, whose coefficients may hold radicals of constants.

Such a *form* is an element of a tower, in which the ``variable`` is only a letter: it is never differentiated by `D`.
"""

from collections.abc import Sequence

from sage_radint.fields.element import Element
from sage_radint.fields.polynomials import Polynomial
from sage_radint.fields.roots import quadratic_roots
from sage_radint.fields.univariate import coefficients, slope


def wronskian(first: Element, second: Element, variable: Polynomial) -> Element:
    r"""
    Return the numerator of the derivative of ``first/second``.

    EXAMPLES::

        sage: from sage_radint.fields.tower import Tower
        sage: from sage_radint.families.elliptic.algebra.forms import wronskian
        sage: T = Tower.rational(QQ); t = T.generator(0)
        sage: wronskian(t, t^2 + 1, T.space.generators[0])
        -x^2 + 1
    """
    return slope(first, variable) * second - first * slope(second, variable)


def are_proportional(first: Element, second: Element, variable: Polynomial) -> bool:
    r"""
    Return whether two forms are multiples of each other by nonzero constants.

    EXAMPLES::

        sage: from sage_radint.fields.tower import Tower
        sage: from sage_radint.families.elliptic.algebra.forms import are_proportional
        sage: T = Tower.rational(QQ); t = T.generator(0); y = T.adjoin_radical(T(2), 2)
        sage: are_proportional(t + y, y*t + 2, T.space.generators[0])
        True
    """
    a, b = (coefficients(form, variable)[-1] for form in (first, second))
    return bool(a and b) and first * b == second * a


def ratio_of_forms(above: Element, below: Element, variable: Polynomial) -> Element:
    r"""
    Return the ratio of two forms. A denominator with radicals is rationalised only if it leaves a remainder.

    EXAMPLES::

        sage: from sage_radint.fields.tower import Tower
        sage: from sage_radint.families.elliptic.algebra.forms import ratio_of_forms
        sage: T = Tower.rational(QQ); t = T.generator(0); y = T.adjoin_radical(T(2), 2)
        sage: ratio_of_forms(t^2 - 2, t + y, T.space.generators[0])
        x - y
    """
    if below.rational():
        return above / below
    divisor = coefficients(below, variable)
    result, inverse = above.tower(0), divisor[-1] ** -1
    while above:
        found = coefficients(above, variable)
        excess = len(found) - len(divisor)
        if excess < 0:
            break
        term = (found[-1] * inverse).cancelled() * variable**excess
        result, above = result + term, above - term * below
    return result + above / below if above else result


def combination(target: Element, forms: Sequence[Element], variable: Polynomial) -> list[Element]:
    r"""
    Return constants by which ``forms`` add up to ``target``, which they must span.

    A form that depends on earlier ones gets 0.

    EXAMPLES::

        sage: from sage_radint.fields.tower import Tower
        sage: from sage_radint.families.elliptic.algebra.forms import combination
        sage: T = Tower.rational(QQ); t = T.generator(0); y = T.adjoin_radical(T(2), 2)
        sage: combination(T(4), [t + y, t - y], T.space.generators[0])
        [y, -y]
    """
    columns = [coefficients(form, variable) for form in (*forms, target)]
    zero = target.tower(0)
    rows = [[c[k] if k < len(c) else zero for c in columns] for k in range(max(map(len, columns)))]
    pivots = []
    for j in range(len(forms)):
        usable = [k for k, row in enumerate(rows) if row[j]]
        if usable:
            pivot = rows.pop(min(usable, key=lambda k: len(rows[k][j].terms)))
            inverse = pivot[j] ** -1
            pivot = [zero] * (j + 1) + [(c * inverse).cancelled() for c in pivot[j + 1 :]]
            rows = [[c - row[j] * p if p and row[j] else c for c, p in zip(row, pivot, strict=True)] for row in rows]
            pivots.append((j, pivot))
    if any(row[-1] for row in rows):
        raise ValueError("the forms do not span the target")
    solution = [zero] * len(forms)
    for j, row in reversed(pivots):
        solution[j] = Element.sum([row[-1], *(-c * s for c, s in zip(row, solution, strict=False) if c and s)])
    return [c.cancelled() for c in solution]


def linear_factors(form: Element, variable: Polynomial) -> tuple[Element, ...]:
    r"""
    Return two forms whose product is a constant multiple of ``form``, of degree 1 or 2. A root at infinity gives 1.

    EXAMPLES::

        sage: from sage_radint.fields.tower import Tower
        sage: from sage_radint.families.elliptic.algebra.forms import linear_factors
        sage: T = Tower.rational(QQ); t = T.generator(0)
        sage: linear_factors(t^2 - 2*t - 1, T.space.generators[0]), T.radicals[0].radicand
        ((x - 1 + y, x - 1 - y), 2)
    """
    c, b, a = coefficients(form, variable, 2)
    if not a:
        return form, form.tower(1)
    return tuple(form.tower(variable) - root for root in reversed(quadratic_roots(c, b, a)))
