r"""
Roots of constants, and of small polynomials over the constants, as formal radicals of a tower.

Any root will do, since only its equation is used. Radicals that the tower has are used again, so that few depend on
one another.
"""

from collections.abc import Callable, Sequence
from itertools import chain, combinations
from math import gcd, prod

from sage.all import QQ, ZZ

from sage_radint.fields.element import Element
from sage_radint.fields.factored import Factored
from sage_radint.fields.polynomials import Scalar
from sage_radint.fields.tower import Tower


def imaginary_unit(tower: Tower) -> Element:
    r"""
    Return a square root of -1. If the constants have none, it is a radical, which is adjoined the first time.

    EXAMPLES::

        sage: from sage_radint.fields.roots import Tower, imaginary_unit
        sage: T = Tower.rational(QQ)
        sage: imaginary_unit(T) * imaginary_unit(T), T.radicals
        (-1, [Radical(radicand=-1, m=2)])
    """
    minus_one = tower.space.base(-1)
    if minus_one.is_square():
        return tower(minus_one.sqrt())
    for j, y in enumerate(tower.radicals):
        if y.m == 2 and tower.is_constant(y.radicand) and y.radicand == -1:
            return tower.monomial(((j, 1),))
    return tower.adjoin_radical(tower(-1), 2)


def quadratic_roots(
    c: Element, b: Element, a: Element, square_root: Callable[[Element], Element] = lambda d: constant_root(d, 2)
) -> list[Element]:
    r"""
    Return the roots of `a t^2 + b t + c`, first the one with the given ``square_root`` added.

    EXAMPLES::

        sage: from sage_radint.fields.roots import Tower, quadratic_roots
        sage: T = Tower.rational(QQ); quadratic_roots(T(-1), T(-2), T(1)), T.radicals[0].radicand
        ([1 + y, 1 - y], 2)
    """
    centre = (b / a * QQ((-1, 2))).cancelled()
    offset = square_root((centre * centre - c / a).cancelled())
    return [centre + offset, centre - offset]


def cube_shift(cubic: Sequence[Element]) -> tuple[Element, Element] | None:
    r"""
    Return `s` and `r` if the ``cubic``, given from its constant coefficient up, is a multiple of `(t + s)^3 + r^3`.

    EXAMPLES::

        sage: from sage_radint.fields.roots import Tower, cube_shift
        sage: T = Tower.rational(QQ); cube_shift([T(9), T(3), T(3), T(1)]), cube_shift([T(1), T(1), T(0), T(1)])
        ((1, 2), None)
    """
    d, c, b, a = cubic
    if b * b != 3 * a * c:
        return None
    shift = (b / a * QQ((1, 3))).cancelled()
    return shift, constant_root(d / a - shift**3, 3)


def roots_in_radicals(polynomial: Sequence[Element]) -> list[Element] | None:
    r"""
    Return all the roots of a squarefree ``polynomial``, given from its constant coefficient up, or ``None``.

    They are found up to the degree 2, for a sum of two cubes, and for those in `t^2`.

    EXAMPLES::

        sage: from sage_radint.fields.roots import Tower, roots_in_radicals
        sage: T = Tower.rational(QQ); [r^4 - 2*r^2 for r in roots_in_radicals([T(-1), T(0), T(-2), T(0), T(1)])]
        [1, 1, 1, 1]
    """
    degree = len(polynomial) - 1
    if degree == 1:
        return [(-polynomial[0] / polynomial[1]).cancelled()]
    if degree == 2:
        return quadratic_roots(polynomial[0], polynomial[1], polynomial[2])
    if degree == 3:
        found = cube_shift(polynomial)
        if found is None:
            return None
        shift, root = found
        one = root.tower(1)
        return [-root * unit - shift for unit in (one, *quadratic_roots(one, one, one))]
    if degree not in (4, 6) or any(polynomial[1::2]):
        return None
    squares = roots_in_radicals(polynomial[::2])
    if squares is None:
        return None
    return [sign * root for root in (constant_root(square, 2) for square in squares) for sign in (1, -1)]


def constant_root(constant: Element, n: int) -> Element:
    r"""
    Return an ``n``-th root of ``constant``, for `n` = 2 or 3. A radical is adjoined only for what has none yet.

    EXAMPLES::

        sage: from sage_radint.fields.tower import Tower
        sage: from sage_radint.fields.roots import constant_root
        sage: T = Tower.rational(QQ)
        sage: constant_root(T(12), 2), constant_root(T(1/3), 2), constant_root(T(-8), 3)
        (2*y, 1/3*y, -2)
    """
    tower, constant = constant.tower, constant.cancelled()
    if not constant:
        return constant
    outside = _evident_root(constant, n) if len(constant.terms) == 1 else tower(1)
    radicand = (constant / outside**n).cancelled()
    r = radicand.rational()
    if r is None:
        return outside * formal_radical(radicand, n)
    # Letters get roots of their own, which cancel against later ones. A lone sign stays with them: it is real so.
    r = r.factored()
    rest = Factored(r.cofactor, {p: e for p, e in r.powers.items() if not p.is_monomial()})
    if not rest.powers and not (rest.cofactor.lc() in QQ and QQ(rest.cofactor.lc()) > 0):
        return outside * formal_radical(radicand, n)
    roots = [formal_radical(tower(Factored(p)), n) ** e for p, e in r.powers.items() if p.is_monomial()]
    return prod(roots, start=outside * formal_radical(tower(rest), n))


def formal_radical(radicand: Element, n: int) -> Element:
    r"""
    Return an ``n``-th root of the constant ``radicand``: from the tower's radicals, or else one of just this radicand.

    EXAMPLES::

        sage: from sage_radint.fields.roots import Tower, formal_radical
        sage: T = Tower.rational(QQ); [formal_radical(T(c), 2) for c in (8, 3, 6)]
        [y0, y1, 1/2*y0*y1]
    """
    tower = radicand.tower
    if radicand == 1:
        return radicand
    known = [i for i, y in enumerate(tower.radicals) if y.m == n and tower.is_constant(y.radicand)]
    products = [((i, 1),) for i in known]
    rational = [i for i in known if tower.radicals[i].radicand.rational()]
    for monomial in chain(products, combinations([(i, 1) for i in rational], 2)):
        y = tower.monomial(monomial)
        ratio = (radicand / y**n).cancelled()
        if len(ratio.terms) == 1:
            factor = _evident_root(ratio, n)
            if factor**n == ratio:
                return factor * y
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
    # No sum stays in a denominator. A letter may, for it gets a root of its own.
    powers = {p: int(e / n) if p.is_monomial() else e // n for p, e in r.powers.items()}
    powers = {p: e for p, e in powers.items() if e}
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
