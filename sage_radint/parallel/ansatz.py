r"""
Algorithm 2 over a tower: one linear system for `f = Dv + \sum c_j Du_j/u_j + \sum r_i Dt_i`.

The *free remainder* `r_i` is an unknown algebraic function of the generator `t_i` alone, reduced as for `n = 1`.
It stands for all the logarithms in that generator, units included, which the complete method then finds.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from sage_radint.fields.element import Element
from sage_radint.fields.factored import Factored
from sage_radint.fields.support import is_in_one_generator, split_monomial
from sage_radint.fields.valuations import integral_element
from sage_radint.parallel.bounds import Shape, remainder_bound
from sage_radint.parallel.logands import differentiated
from sage_radint.parallel.primitive import Arctanh, Logarithm, Primitive
from sage_radint.parallel.system import Block, powers_of, solve_blocks


@dataclass(frozen=True, eq=False)
class Solution:
    r"""
    The identity ``f = D(primitive) + sum(remainders.values())``, with `r_i Dt_i` under the key `i`.

    EXAMPLES::

        sage: from sage_radint.fields.tower import Tower
        sage: from sage_radint.parallel.ansatz import Shape, solve_ansatz
        sage: x = Tower.rational(QQ).generator(0)
        sage: solve_ansatz(Shape(x + 1/x), [], free=True)
        Solution(primitive=Primitive(element=1/2*x^2, logarithms=()), remainders={0: 1/x})
    """

    primitive: Primitive
    remainders: dict[int, Element]


def solve_ansatz(
    shape: Shape, logarithms: Sequence[Logarithm | Arctanh], free: bool = False, total: bool = False
) -> Solution | None:
    r"""
    Return the integral of ``shape.f`` with these ``logarithms``, or ``None`` if it does not have this shape.

    Free remainders are allowed if ``free``. The total degree is bounded in place of the partial ones if ``total``.

    EXAMPLES::

        sage: from sage_radint.fields.tower import Tower
        sage: from sage_radint.parallel.ansatz import Logarithm, Shape, solve_ansatz
        sage: T = Tower.rational(QQ); x = T.generator(0); y = T.adjoin_radical(x^2 + 1, 2)
        sage: solve_ansatz(Shape(y), []) is None
        True
        sage: solve_ansatz(Shape(y), [Logarithm(T(1), x + y)]).primitive
        Primitive(element=1/2*x*y, logarithms=(Logarithm(coefficient=1/2, argument=x + y),))
    """
    tower = shape.f.tower
    constant = [(0,) * tower.space.n]
    algebraic = [Block(factor, shape.exponents(factor, total), differentiated=True) for factor in shape.factors]
    constants = _constants(shape) if logarithms else []
    offered = [(c, *pair) for pair in differentiated(logarithms) for c in constants]
    logarithmic = [Block(c * derivative, constant) for c, _, derivative in offered]
    remainders = [(i, block) for i in shape.generators if free for block in _free_remainder(shape, i)]
    solution = solve_blocks(shape.f, [*algebraic, *logarithmic, *(block for _, block in remainders)], in_order=True)
    if solution is None:
        return None
    values = iter(solution)
    v = Element.sum([tower(0), *(block.factor * next(values) for block in algebraic)]).cancelled()
    found = [replace(logarithm, coefficient=logarithm.coefficient * c * next(values)) for c, logarithm, _ in offered]
    left: dict[int, Element] = {}
    for i, block in remainders:
        left[i] = left.get(i, tower(0)) + block.factor * next(values)
    primitive = Primitive(v, tuple(logarithm for logarithm in found if logarithm.coefficient))
    return Solution(primitive, {i: r.cancelled() for i, r in left.items() if r})


def _constants(shape: Shape) -> list[Element]:
    """Return 1, and the locally constant elements that dependent radicals give."""
    tower = shape.f.tower
    plain = [integral_element(tower, m) for m in shape.monomials if m and not split_monomial(tower, m)[1]]
    return [tower(1), *(element for element, zeros in plain if not zeros)]


def _free_remainder(shape: Shape, i: int) -> list[Block]:
    tower = shape.f.tower
    t, rate = tower.space.generators[i], tower.derivatives[i]
    others = [other for other in tower.space.generators if other != t]
    primes = [p for p in shape.primes if is_in_one_generator(tower, p, i)]
    if not rate:
        return []
    simple = Factored(tower.space.ring.one(), dict.fromkeys(primes, -1))
    monomials = {m for monomial in shape.monomials for m in (tower.monomial(monomial) / rate).terms}
    blocks = []
    for monomial in sorted(monomials):
        element, zeros = integral_element(tower, monomial)
        nested = tower.monomial(split_monomial(tower, monomial)[1])
        if any(p not in primes for p in zeros) or any(map(nested.involves, others)):
            continue
        top = remainder_bound(simple, nested, t)
        blocks.append(Block(element * simple * rate, powers_of(tower.space, i, top)))
    return blocks
