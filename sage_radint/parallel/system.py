r"""
The linear system of Algorithm 2, for any tower.

The unknowns come in *blocks*. A block is an element `g` times an unknown polynomial `b` in the generators, and it
adds either `D(b g)` or `b g` itself to the ansatz. Since `D(t^e g) = t^e (Dg + \sum e_i g Dt_i/t_i)`, all the columns
of a block are shifts of a few polynomials.
"""

from dataclasses import dataclass
from functools import lru_cache

from sage_radint.control import limits
from sage_radint.control.clock import checkpoint
from sage_radint.fields.element import Element, Monomial
from sage_radint.fields.factored import Factored
from sage_radint.fields.linear import Vector, solve, solve_preferring_first
from sage_radint.fields.polynomials import Exponents, Polynomial, Space, power_product
from sage_radint.fields.tower import Tower

_BITS = 24  # An equation's key packs its exponents into one integer, so that a shift is an addition.


@dataclass(frozen=True, eq=False)
class Block:
    r"""
    The unknown ``b * factor``, or its derivative, where `b` has the monomials with these ``exponents``.

    EXAMPLES::

        sage: from sage_radint.fields.tower import Tower
        sage: from sage_radint.parallel.system import Block
        sage: Block(Tower.rational(QQ)(1), [(1,), (2,)], differentiated=True).exponents
        [(1,), (2,)]
    """

    factor: Element
    exponents: list[Exponents]
    differentiated: bool = False


class RankOneModule(Tower):
    r"""
    The multiples `v y` of a function `y` of the generator `t` with `Dy = \text{rate} \cdot y`, each held as its `v`.

    The derivation is `d/dt`.

    EXAMPLES::

        sage: from sage_radint.parallel.system import Factored, RankOneModule, Tower
        sage: S = Tower.rational(QQ).space; x, = S.generators
        sage: M = RankOneModule(S, x, Factored(2*x)); M.derivative(M(x))
        2*x^2 + 1
    """

    def __init__(self, space: Space, t: Polynomial, rate: Factored) -> None:
        super().__init__(space)
        self.t, self.logarithmic_rate = t, rate
        self.derivatives[space.generators.index(t)] = self(Factored(space.ring.one()))

    def derivative(self, element: Element) -> Element:
        """Return the derivative of a multiple."""
        v = element.rational()
        assert v is not None
        return self(v.derivative(self.t) + v * self.logarithmic_rate)


def powers_of(space: Space, i: int, top: int) -> list[Exponents]:
    r"""
    Return the exponents of a polynomial of degree ``top`` in the generator with index ``i`` alone.

    EXAMPLES::

        sage: from sage_radint.parallel.system import Space, powers_of
        sage: powers_of(Space.over(QQ, ["x", "t"], []), 1, 2)
        [(0, 0), (0, 1), (0, 2)]
    """
    before, after = (0,) * i, (0,) * (space.n - i - 1)
    return [(*before, k, *after) for k in range(top + 1)]


def solve_blocks(f: Element, blocks: list[Block], in_order: bool = False) -> list[Factored] | None:
    r"""
    Return for each block a polynomial `b` over the constants such that the blocks sum to ``f``, or ``None``.

    With ``in_order``, a column is used only if the earlier ones cannot do without it; ``None`` is then no proof.

    EXAMPLES::

        sage: from sage_radint.fields.tower import Tower
        sage: from sage_radint.parallel.system import Block, solve_blocks
        sage: T = Tower.rational(QQ); x = T.generator(0); y = T.adjoin_radical(x^3 + 1, 2)
        sage: solve_blocks(y, [Block(y, [(0,), (1,)], differentiated=True), Block(1/y, [(0,)])])
        [2/5*x, 3/5]
    """
    space = f.tower.space
    limits.UNKNOWNS.check(sum(len(block.exponents) for block in blocks))
    pieces = [_pieces(block) for block in blocks]
    coefficients = iter(vectors(space, [f, *(element for piece in pieces for _, element in piece)]))
    target = next(coefficients)
    columns = []
    for block, piece in zip(blocks, pieces, strict=True):
        parts = [(i, next(coefficients)) for i, _ in piece]
        columns += [_column(parts, exponents) for exponents in block.exponents]
    solution = (solve_preferring_first if in_order else solve)(space, columns, target)
    if solution is None:
        return None
    unknowns = [(k, exponents) for k, block in enumerate(blocks) for exponents in block.exponents]
    terms = [[Factored(space.ring.zero())] for _ in blocks]
    for j, c in solution.items():
        k, exponents = unknowns[j]
        terms[k].append(c * power_product(space.ring, exponents))
    return [Factored.sum(summands) for summands in terms]


def constant_multiples(target: Element, elements: list[Element], in_order: bool = False) -> list[Factored] | None:
    r"""
    Return constants by which the ``elements`` add up to ``target``, or ``None``.

    With ``in_order``, an element is used only if the earlier ones cannot do without it; ``None`` is then no proof.

    EXAMPLES::

        sage: from sage_radint.fields.tower import Tower
        sage: from sage_radint.parallel.system import constant_multiples
        sage: x = Tower.rational(QQ).generator(0)
        sage: constant_multiples(x, [x + 1, x - 1]), constant_multiples(x, [x + 1]), constant_multiples(x, [])
        ([1/2, 1/2], None, None)
    """
    constant = powers_of(target.tower.space, 0, 0)
    return solve_blocks(target, [Block(element, constant) for element in elements], in_order)


def _pieces(block: Block) -> list[tuple[int | None, Element]]:
    """Return the elements whose shifts make the columns, each with the index of the exponent that weighs it."""
    g, tower = block.factor, block.factor.tower
    if not block.exponents:
        return []
    if not block.differentiated:
        return [(None, g)]
    pieces: list[tuple[int | None, Element]] = [(None, tower.derivative(g))]
    for i, (t, degrees) in enumerate(zip(tower.space.generators, zip(*block.exponents, strict=True), strict=True)):
        if any(degrees):
            pieces.append((i, g * Factored(t.parent().one(), {t: -1}) * tower.derivatives[i]))
    return pieces


def vectors(space: Space, elements: list[Element]) -> list[Vector]:
    r"""
    Return vectors over the constants that have the same linear relations as ``elements``.

    They are the coefficients, once each product of radicals is rid of its common factor.

    EXAMPLES::

        sage: from sage_radint.fields.tower import Tower
        sage: from sage_radint.parallel.system import vectors
        sage: T = Tower.rational(QQ); x = T.generator(0)
        sage: vectors(T.space, [2/x, T(3)])
        [{0: 2}, {1: 3}]
    """
    found: list[Vector] = [{} for _ in elements]
    users: dict[Monomial, list[int]] = {}
    for j, element in enumerate(elements):
        for monomial in element.terms:
            users.setdefault(monomial, []).append(j)
    for place, (monomial, indices) in enumerate(users.items()):
        offset = place << _BITS * (space.n + 1)
        _, numerators = Factored.common_factor([elements[j].terms[monomial] for j in indices])
        for j, numerator in zip(indices, numerators, strict=True):
            found[j].update({offset + _key(e): c for e, c in space.coefficients(numerator).items()})
    return found


@lru_cache(maxsize=256)
def _key(exponents: Exponents) -> int:
    return sum(e << _BITS * i for i, e in enumerate(exponents))


def _column(parts: list[tuple[int | None, Vector]], exponents: Exponents) -> Vector:
    checkpoint()
    shift = _key(exponents)
    column: Vector = {key + shift: c for key, c in parts[0][1].items()}
    for i, vector in parts[1:]:
        if weight := exponents[i or 0]:
            for key, c in vector.items():
                key += shift
                if key not in column:
                    column[key] = c * weight
                elif total := column[key] + c * weight:
                    column[key] = total
                else:
                    del column[key]
    return column
