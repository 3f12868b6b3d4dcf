r"""
Polynomials in one generator, whose coefficients may hold radicals of constants.

Such a *form* is an element of a tower, in which the ``variable`` is only a letter: it is never differentiated by `D`.
"""

from collections.abc import Sequence
from math import gcd, prod

from sage.all import QQ, ZZ

from sage_radint.fields.element import Element
from sage_radint.fields.factored import Factored
from sage_radint.fields.polynomials import Polynomial, Scalar
from sage_radint.fields.univariate import coefficients, horner, slope


def value_at(form: Element, variable: Polynomial, point: Element) -> Element:
    r"""
    Return ``form`` with the element ``point`` for its ``variable``.

    EXAMPLES::

        sage: from sage_radint.fields.tower import Tower
        sage: from sage_radint.families.elliptic.algebra.forms import value_at
        sage: T = Tower.rational(QQ); t = T.generator(0)
        sage: value_at(t^2 + t, T.space.generators[0], T.adjoin_radical(T(2), 2))
        2 + y
    """
    return horner(coefficients(form, variable), point)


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
    while above and (excess := len(found := coefficients(above, variable)) - len(divisor)) >= 0:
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
        if usable := [k for k, row in enumerate(rows) if row[j]]:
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


def linear_factors(form: Element, variable: Polynomial) -> tuple[Element, Element]:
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
    half = (b / a * QQ((1, 2))).cancelled()
    offset = constant_root(half * half - c / a, 2)
    return half + variable + offset, half + variable - offset


def constant_root(constant: Element, n: int) -> Element:
    r"""
    Return an ``n``-th root of ``constant``, for `n` = 2 or 3. A radical is adjoined only for what has none yet.

    EXAMPLES::

        sage: from sage_radint.fields.tower import Tower
        sage: from sage_radint.families.elliptic.algebra.forms import constant_root
        sage: T = Tower.rational(QQ)
        sage: constant_root(T(12), 2), constant_root(T(1/3), 2), constant_root(T(-8), 3)
        (2*y, 1/3*y, -2)
    """
    tower, constant = constant.tower, constant.cancelled()
    if not constant:
        return constant
    outside = _evident_root(constant, n) if len(constant.terms) == 1 else tower(1)
    radicand = (constant / outside**n).cancelled()
    if (r := radicand.rational()) is None:
        return outside * _radical(radicand, n)
    # Letters get roots of their own, which cancel against later ones. A lone sign stays with them: it is real so.
    r = r.factored()
    rest = Factored(r.cofactor, {p: e for p, e in r.powers.items() if not p.is_monomial()})
    if not rest.powers and not (rest.cofactor.lc() in QQ and QQ(rest.cofactor.lc()) > 0):
        return outside * _radical(radicand, n)
    roots = [_radical(tower(Factored(p)), n) ** e for p, e in r.powers.items() if p.is_monomial()]
    return prod(roots, start=outside * _radical(tower(rest), n))


def _radical(radicand: Element, n: int) -> Element:
    tower = radicand.tower
    if radicand == 1:
        return radicand
    for i, radical in enumerate(tower.radicals):
        if radical.m == n and tower.is_constant(radical.radicand):
            ratio = (radicand / radical.radicand).cancelled()
            if len(ratio.terms) == 1 and (factor := _evident_root(ratio, n)) ** n == ratio:
                return factor * tower.monomial(((i, 1),))
    return tower.adjoin_radical(radicand, n)


def _evident_root(term: Element, n: int) -> Element:
    """Return the root of the largest ``n``-th power that is seen to divide a single term."""
    tower = term.tower
    (monomial,) = term.terms
    root = tower(1)
    for i, k in monomial:
        m = tower.radicals[i].m
        root *= tower.monomial(((i, 1),)) ** (k * pow(n, -1, m) % m if gcd(n, m) == 1 else k // n)
    rest = (term / root**n).cancelled()
    if len(rest.terms) > 1:
        return tower(1)
    r = next(iter(rest.terms.values())).factored()
    powers = {p: int(e / n) for p, e in r.powers.items() if abs(e) >= n}
    return root * Factored(tower.space.ring(_scalar_root(r.cofactor.lc(), n)), powers)


def _scalar_root(c: Scalar, n: int) -> Scalar:
    if c.parent() is not QQ and c.is_nth_power(n):
        return c.nth_root(n)
    if c not in QQ:
        return 1
    c = QQ(c)
    root = QQ(c.sign() if n % 2 else 1) / c.denominator()
    for p, e in ZZ(c * c.denominator() ** n).factor(limit=10_000):
        base, k = p.perfect_power()
        root *= base ** (e * k // n)
    return root
