r"""
The tower of an integrand while it is being read: its constants, its radicals and its free generators.

What the tower must hold is found on the way. When a constant, a finer root or a finer generator turns out to be
needed, it is noted in the :class:`Plan`, and reading starts again.
"""

from collections.abc import Callable
from dataclasses import dataclass, field
from math import lcm
from typing import Any

from sage.all import QQ, SR

from sage_radint.control import limits
from sage_radint.expressions.tree import Node, Tree
from sage_radint.fields.element import Element
from sage_radint.fields.factored import Factored
from sage_radint.fields.linear import solve
from sage_radint.fields.polynomials import Space
from sage_radint.fields.tower import Tower
from sage_radint.parallel.system import vectors
from sage_radint.symbolic.reading.constants import Constants, Missing
from sage_radint.symbolic.spelling import Expression, Spelling


class Restart(Exception):
    """The plan has changed, and reading must start again."""


@dataclass
class Plan:
    r"""
    What earlier readings of an integrand have learned.

    - ``constants``: the nodes that the field of constants must hold.
    - ``generators``: the number of generators to make room for.
    - ``divisors``: for a radical, a multiple of its index; for an exponential or an angle, what to divide it by.
    - ``first``: the functions to read before all else, so that they become the generators.
    - ``exponential``: the kinds of angle, of ``"circular"`` and ``"hyperbolic"``, to write with exponentials.

    EXAMPLES::

        sage: from sage_radint.symbolic.reading.field import Plan
        sage: Plan([], 1).first
        []
    """

    constants: list[Node]
    generators: int
    all_relations: bool = False
    divisors: dict[Any, int] = field(default_factory=dict)
    first: list[Node] = field(default_factory=list)
    exponential: set[str] = field(default_factory=set)


class Field:
    r"""
    A growing ``tower`` with its ``spelling``.

    EXAMPLES::

        sage: from sage_radint.symbolic.reading.field import Field, Plan, Tree
        sage: field = Field(Tree(x), Plan([], 2))
        sage: field.new_generator(exp(x)), list(field.spelling.variables.values())
        (1, [x, e^x])
    """

    def __init__(self, tree: Tree, plan: Plan) -> None:
        self.tree, self.plan = tree, plan
        self.constants = Constants(tree, plan.constants, plan.generators, plan.all_relations)
        self.tower = Tower(self.constants.space)
        self.tower.derivatives[0] = self.tower(1)
        variables = {self.tower.space.generators[0]: tree.x} | self.constants.spellings
        self.spelling = Spelling(self.tower, variables, {}, self.constants.numbers)
        self._roots: dict[int, tuple[Any, Node]] = {}  # the family and the base, by the index of the radical
        self._used = 1

    def constant(self, node: Node) -> Element:
        r"""
        Return a node that does not vary as an element.

        EXAMPLES::

            sage: from sage_radint.symbolic.reading.field import Field, Plan, Tree
            sage: tree = Tree(x)
            sage: Field(tree, Plan([], 1)).constant(tree.node(SR(2/3)))
            2/3
        """
        try:
            return self.tower(self.constants.value(node))
        except Missing:
            self.plan.constants.append(node)
            raise Restart from None

    def constant_of(self, expression: Expression) -> Element:
        r"""
        Return an expression with derivative zero as an element. If the variable occurs in it, it becomes a parameter.

        EXAMPLES::

            sage: from sage_radint.symbolic.reading.field import Field, Plan, Tree
            sage: Field(Tree(x), Plan([], 1)).constant_of(sqrt(4))
            2
        """
        expression = SR(expression)
        return self.constant((self.tree.opaque if expression.has(self.tree.x) else self.tree.node)(expression))

    def new_generator(self, expression: Expression) -> int:
        r"""
        Return the index of an unused generator, which stands for ``expression`` from now on.

        EXAMPLES::

            sage: from sage_radint.symbolic.reading.field import Field, Plan, Tree
            sage: Field(Tree(x), Plan([], 2)).new_generator(log(x))
            1
        """
        if self._used == self.plan.generators:
            self.plan.generators += 1 + self._used // 3
            raise Restart
        self.spelling.variables[self.tower.space.generators[self._used]] = expression
        self._used += 1
        return self._used - 1

    def adjoin(self, radicand: Element, m: int, expression: Expression) -> Element:
        r"""
        Return a new ``m``-th root of ``radicand``, which stands for ``expression``.

        EXAMPLES::

            sage: from sage_radint.symbolic.reading.field import Field, Plan, Tree
            sage: field = Field(Tree(x), Plan([], 1))
            sage: field.spelling(field.adjoin(field.tower.generator(0), 2, sqrt(x)))
            sqrt(x)
        """
        self.spelling.radicals[len(self.tower.radicals)] = expression
        return self.tower.adjoin_radical(radicand, m)

    def root(self, family: Any, base: Node, radicand: Element, exponent: Any, spell: Callable) -> Element:
        r"""
        Return a fractional power of ``radicand``, where ``spell(m)`` is the expression of its `m`-th root.

        The roots of one ``family`` are powers of one another, and respect positive factors of their radicands. The
        principal roots are such a family, and the real roots are another.

        EXAMPLES::

            sage: from sage_radint.symbolic.reading.field import Field, Plan, Tree
            sage: tree = Tree(x); field = Field(tree, Plan([], 1)); t = field.tower.generator(0)
            sage: [field.root("principal", tree.node(c*x + c), c*t + c, 1/2, lambda m: (x + 1)^(1/m)) for c in (1, 4)]
            [y, 2*y]
        """
        index = int(exponent.denominator())
        limits.ROOT_INDEX.check(index)
        if len(radicand.terms) == 1:
            radicand = Element(self.tower, {monomial: r.factored() for monomial, r in radicand.terms.items()})
        for j, key in self._roots.items():
            root = self.tower.radicals[j]
            if key[0] != family or lcm(root.m, index) > limits.ROOT_INDEX.most:
                continue
            if ratio := 1 if key[1] is base else positive_ratio(radicand, root.radicand):
                if root.m % index:
                    self.plan.divisors[key] = lcm(root.m, index)
                    raise Restart
                power = self.tower.monomial(((j, 1),)) ** int(exponent * root.m)
                return power if ratio == 1 else power * self.constant_of(SR(ratio) ** exponent)
        key = (family, base)
        m = lcm(index, self.plan.divisors.get(key, 1), self.tree.indices.get(base, 1) if family == "principal" else 1)
        m = m if m <= limits.ROOT_INDEX.most else lcm(index, self.plan.divisors.get(key, 1))
        m = m if m <= limits.ROOT_INDEX.most else index
        self._roots[len(self.tower.radicals)] = key
        return self.adjoin(radicand, m, spell(SR(m))) ** int(exponent * m)


def rational_relation(target: Element, basis: list[Element]) -> dict[int, Any] | None:
    r"""
    Return the nonzero rationals `r_j` with ``target = sum(r_j * basis[j])``, or ``None`` if there are none.

    EXAMPLES::

        sage: from sage_radint.fields.tower import Tower
        sage: from sage_radint.symbolic.reading.field import rational_relation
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
        sage: from sage_radint.symbolic.reading.field import positive_ratio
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
