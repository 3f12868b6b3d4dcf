r"""
Relations over `\QQ` among the elements of a tower.
"""

from typing import Any

from sage.all import QQ

from sage_radint.fields.element import Element
from sage_radint.fields.factored import Factored
from sage_radint.fields.linear import solve
from sage_radint.fields.polynomials import Space
from sage_radint.parallel.system import vectors


def rational_relation(target: Element, basis: list[Element]) -> dict[int, Any] | None:
    r"""
    Return the nonzero rationals `r_j` with ``target = sum(r_j * basis[j])``, or ``None`` if there are none.

    EXAMPLES::

        sage: from sage_radint.fields.tower import Tower
        sage: from sage_radint.symbolic.reading.relations import rational_relation
        sage: x = Tower.rational(QQ).generator(0)
        sage: rational_relation(1/(x^2 - 1), [1/x, 1/(x - 1), 1/(x + 1)])
        {1: 1/2, 2: -1/2}
    """
    if not basis:
        return None
    ring = target.tower.space.ring
    over_numbers = vectors(Space(ring, ring.ngens() - 1), [target, *basis])  # Here the parameters count as generators.
    first, *columns = ({(key, k): a for key, c in v.items() for k, a in enumerate(c.list()) if a} for v in over_numbers)
    solution = solve(Space.over(QQ, ["x"], []), columns, first)
    return None if solution is None else {j: r.cofactor.lc() for j, r in solution.items()}


def positive_ratio(f: Element, g: Element) -> Any:
    r"""
    Return `f/g` if it is a positive rational number, and ``None`` otherwise.

    EXAMPLES::

        sage: from sage_radint.fields.tower import Tower
        sage: from sage_radint.symbolic.reading.relations import positive_ratio
        sage: x = Tower.rational(QQ).generator(0)
        sage: positive_ratio(2*x + 2, x + 1), positive_ratio(-x, x)
        (2, None)
    """
    if f.terms.keys() != g.terms.keys():
        return None
    monomial = next(iter(f.terms))
    _, (top, bottom) = Factored.common_factor([f.terms[monomial], g.terms[monomial]])
    ratio = top.lc() / bottom.lc()
    if not ratio.is_rational() or QQ(ratio) < 0 or top != bottom * ratio:
        return None
    return QQ(ratio) if len(f.terms) == 1 or f == g * ratio else None
