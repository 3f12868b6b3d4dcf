r"""
The integral of one power of exponentials and one multiple of each angle, over a curve.
"""

from sage_radint.fields.element import Element
from sage_radint.fields.factored import Factored
from sage_radint.fields.support import generators_of
from sage_radint.fields.tower import Kind
from sage_radint.fields.univariate import pole_orders
from sage_radint.fields.valuations import degree, integral_element, integral_terms, poles, valuation
from sage_radint.parallel.bounds import pole_bounds
from sage_radint.parallel.system import Block, powers_of, solve_blocks
from sage_radint.parallel.towers.curves import is_on_curve
from sage_radint.parallel.towers.exponentials import (
    NoExponentialSolution,
    curve_monomials,
    has_harmless_residues,
    modes,
)
from sage_radint.parallel.towers.galois import DEPENDENT, are_of_distinct_classes, galois_class, other_generators
from sage_radint.parallel.towers.summands import ANGLES, homogeneous_parts
from sage_radint.reduction.by_parts import exact_part
from sage_radint.reduction.integral import Integral


def integrate_exponentials(f: Element) -> Integral | None:
    r"""
    Return the integral of ``f``, or its reduction and a proof, or ``None`` if ``f`` is not of this kind.

    The radicals of the derivation must be independent. Exponentials of rational functions alone are left to
    :mod:`~sage_radint.reduction.hyperexponential`.

    EXAMPLES:

    With `s = \sin x` and `y = \cos x`::

        sage: from sage_radint.fields.tower import Space, Tower
        sage: from sage_radint.reduction.towers.exponentials import integrate_exponentials
        sage: T = Tower(Space.over(QQ, ["x", "s"], [])); x, s = map(T.generator, (0, 1))
        sage: T.derivatives[:] = T(1), T.adjoin_radical(1 - s^2, 2)
        sage: part, = integrate_exponentials(s/x^2).parts; part.primitive.element, part.remainder
        ((-s)/x, 1/x*y)
    """
    tower = f.tower
    for i in generators_of(f):
        arguments = _arguments(f, i) if tower.derivatives[i] else None
        if not arguments or _is_hyperexponential(arguments):
            continue
        coefficient = (f / tower.derivatives[i]).cancelled()
        monomials, factors = curve_monomials(coefficient, arguments), modes(coefficient, list(arguments))
        bounds = pole_bounds([coefficient], i, monomials)
        blocks = [
            Block(each.factor * mode, powers_of(tower.space, i, each.degree), differentiated=True)
            for each in bounds
            for mode in factors
        ]
        solution = solve_blocks(f, blocks)
        if solution is not None:
            return Integral.reduced(f, _total(blocks, solution), tower(0))
        free = [Block(r * mode, powers_of(tower.space, i, 0)) for r in _reduced(f, i, arguments) for mode in factors]
        solution = solve_blocks(f, blocks + free, in_order=True)
        v = tower(0) if solution is None else _total(blocks, solution[: len(blocks)])
        rest = (f - tower.derivative(v)).cancelled()
        if not are_of_distinct_classes(tower, monomials):
            return Integral.reduced(f, v, rest, failure=DEPENDENT)
        left = (rest / tower.derivatives[i]).cancelled()
        proof = NoExponentialSolution(rest, i, arguments, pole_bounds([left], i, curve_monomials(left, arguments)))
        return Integral.reduced(f, v, rest, proof)
    return None


def _is_hyperexponential(arguments: dict[int, Element]) -> bool:
    return all(u.rational() is not None and u.tower.kind(j) is Kind.EXPONENTIAL for j, u in arguments.items())


def _total(blocks: list[Block], solution: list[Factored]) -> Element:
    return Element.sum([block.factor * b for block, b in zip(blocks, solution, strict=True)]).cancelled()


def _arguments(f: Element, i: int) -> dict[int, Element] | None:
    """Return the algebraic parts of the other generators' arguments, if ``f`` is a mode over this curve."""
    tower = f.tower
    slope = tower.derivatives[i]
    coefficient = (f / slope).cancelled()
    others = other_generators(coefficient, i)
    if any(tower.kind(j) not in (Kind.EXPONENTIAL, *ANGLES) for j in others):
        return None
    arguments, residual = {}, {}
    for j in others:
        rate = (tower.rate(j) / slope).cancelled()
        parts = homogeneous_parts(coefficient, j) if is_on_curve(rate, i) else None
        if not parts or len(parts) > 1 or 0 in parts:
            return None
        arguments[j], residual[j] = exact_part(rate, i)
    return arguments if has_harmless_residues(tower, residual, i) else None


def _reduced(f: Element, i: int, arguments: dict[int, Element]) -> list[Element]:
    """Return the differentials on the curve that a remainder is made of: no pole deeper than it must be."""
    tower = f.tower
    g, slope = tower.space.generators[i], tower.derivatives[i]
    coefficient = (f / slope).cancelled()
    monomials = curve_monomials(coefficient, arguments)
    primes = [p for _, r in integral_terms(coefficient) for p in pole_orders(r, g)]
    primes += [p for monomial in monomials for p, _ in galois_class(tower, monomial)]
    orders = {p: -1 for p in primes if p.degree(g) > 0}
    rates = [(tower.rate(j) / slope).cancelled() for j in arguments]
    for rate in rates:
        for p in poles(rate):
            orders[p] = min(orders.get(p, 0), int(valuation(rate, p).floor()))
    top = max(degree(element, g) for element in (coefficient, *rates))
    denominator = Factored(tower.space.ring.one(), {p: e for p, e in orders.items() if e < 0 and p.degree(g) > 0})
    found = []
    for monomial in monomials:
        lowest = integral_element(tower, monomial)[0] * denominator
        found += [lowest * tower.generator(i) ** k for k in range(int((top - degree(lowest, g)).floor()) + 1)]
    return [r * slope for r in sorted(found, key=lambda r: degree(r, g))]
