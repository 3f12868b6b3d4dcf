r"""
An element of a tower as a sum of eigenfunctions of a derivation `\delta`.

With `\delta = d/d\theta` these are the exponentials of `\theta`, and with `\delta = \theta\,d/d\theta` its powers. The
first linear relation among `g, \delta g, \delta^2 g, \dots` gives the eigenvalues, and Lagrange's interpolation gives
the summands. No root is taken and no variable is changed, so locally constant factors simply stay where they are.
"""

from typing import Any

from sage_radint.control.clock import checkpoint
from sage_radint.fields.element import Element
from sage_radint.fields.factored import Factored
from sage_radint.fields.polynomials import coefficient_list
from sage_radint.fields.roots import imaginary_unit, roots_in_radicals
from sage_radint.fields.tower import Tower
from sage_radint.fields.univariate import discriminant
from sage_radint.parallel.system import constant_multiples
from sage_radint.parallel.towers.galois import Derivation

#: The most eigenvalues that are looked for, and how often the poles of the derivatives may deepen on the way.
EIGENVALUES, DEEPENINGS = 64, 3


def eigenfunctions(g: Element, delta: Derivation) -> list[tuple[Element, Element]] | None:
    r"""
    Return pairs `(\lambda, h)` with `\delta h = \lambda h` whose `h` sum to the nonzero ``g``, or ``None``.

    Each `\lambda` is a constant, perhaps with the imaginary unit in it.

    EXAMPLES:

    With `\theta = \operatorname{arcsinh} x` we have `2x = e^\theta - e^{-\theta}`::

        sage: from sage_radint.families.gamma.algebra.eigenfunctions import Tower, eigenfunctions
        sage: from sage_radint.parallel.towers.galois import derivation
        sage: T = Tower.rational(QQ); x = T.generator(0); y = T.adjoin_radical(x^2 + 1, 2)
        sage: sorted(eigenfunctions(2*x, derivation(T, {0: y})), key=str)
        [(-1, x - y), (1, x + y)]
        sage: eigenfunctions(1/x, derivation(T, {0: y})) is None
        True
    """
    found = _minimal_polynomial(g, delta)
    if found is None:
        return None
    derivatives, coefficients = found
    eigenvalues = _roots(g.tower, coefficients)
    if eigenvalues is None:
        return None
    pairs = []
    for eigenvalue in eigenvalues:
        checkpoint()
        quotient = [g.tower(1)]  # The minimal polynomial over z - eigenvalue, from the top.
        for c in reversed(coefficients[1:]):
            quotient.append(quotient[-1] * eigenvalue + c)
        h = Element.sum([derivative * c for derivative, c in zip(reversed(derivatives), quotient, strict=True)])
        for other in eigenvalues:
            h = h if other is eigenvalue else h / (eigenvalue - other)
        pairs += [(eigenvalue, h.cancelled())] if h else []
    return pairs


def _minimal_polynomial(g: Element, delta: Derivation) -> tuple[list[Element], list[Factored]] | None:
    """Return the independent derivatives of ``g``, and the coefficients but the top one of their monic relation."""
    derivatives, orders, deepenings = [g], _orders(g), 0
    while len(derivatives) <= EIGENVALUES and deepenings <= DEEPENINGS:
        following = delta(derivatives[-1])
        if not following:
            return derivatives, [Factored(g.tower.space.ring.zero())] * len(derivatives)
        deeper = {place: k for place, k in _orders(following).items() if k > orders.get(place, 0)}
        if deeper:
            orders, deepenings = orders | deeper, deepenings + 1
        else:
            relation = constant_multiples(following, derivatives, in_order=True)
            if relation is not None:
                return derivatives, [-c for c in relation]
        derivatives.append(following)
    return None


def _orders(element: Element) -> dict[Any, int]:
    """Return the order of each pole: under its prime, or at infinity under the index of the generator."""
    space = element.tower.space
    orders: dict[Any, int] = {}
    for r in element.terms.values():
        finite = [(p, -e) for p, e in r.powers.items() if not space.is_constant(p)]
        for place, k in (*finite, *((i, r.degree(t)) for i, t in enumerate(space.generators))):
            orders[place] = max(orders.get(place, 0), k)
    return orders


def _roots(tower: Tower, coefficients: list[Factored]) -> list[Element] | None:
    """Return the roots of a monic polynomial, if they are simple and need no radical but the imaginary unit."""
    if len(coefficients) == 1:
        return [tower(-coefficients[0])]
    z = tower.space.z
    polynomial = Factored.sum([c * z**k for k, c in enumerate([*coefficients, Factored(z.parent().one())])])
    roots = []
    for p, multiplicity in polynomial.factored().powers.items():
        if p.degree(z) == 0:
            continue
        if multiplicity > 1 or p.degree(z) > 2:
            return None
        if p.degree(z) == 2:
            if (-discriminant(p, z)).square_root() is None:
                return None
            imaginary_unit(tower)  # The roots are then made of it.
        roots += roots_in_radicals([tower(c) for c in coefficient_list(p, z)]) or []
    return roots
