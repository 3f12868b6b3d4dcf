r"""
Reading an expression into a tower that is built for it.
"""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from math import prod
from typing import Any

from sage.all import QQ, SR, exp, log, real_nth_root, sgn
from sage.rings.number_field.number_field_element_base import NumberFieldElement_base

from sage_radint.control import limits
from sage_radint.control.clock import checkpoint
from sage_radint.control.errors import Undecided
from sage_radint.expressions.functions import ANGULAR, INVERSIONS, Function
from sage_radint.expressions.functions.row import System
from sage_radint.expressions.signs import Prover
from sage_radint.expressions.terms import names, operation, subexpressions
from sage_radint.expressions.tree import Node, Tree, descendants
from sage_radint.fields.element import Element
from sage_radint.fields.factored import Factored
from sage_radint.fields.polynomials import Space, rational_gcd, scaled
from sage_radint.symbolic.reading.constants import Constants
from sage_radint.symbolic.reading.field import Field, Plan, Restart
from sage_radint.symbolic.reading.generators import Generators
from sage_radint.symbolic.reading.independence import TRANSCENDENTAL
from sage_radint.symbolic.spelling import Expression, Spelling

RESTARTS = 200

#: An exponent with fewer nodes than this is expanded, to find a rational summand such as that of `(4n + 1)/n`.
EXPANDED = 12


@dataclass(frozen=True, eq=False)
class Reading:
    r"""
    An expression as an ``element`` of the tower of a ``spelling``.

    ``sums`` are the sums with radicals that stood in denominators, and ``independent`` tells whether the generators
    are known to be algebraically independent.

    EXAMPLES::

        sage: from sage_radint.symbolic.reading.reader import Tree, read
        sage: tree = Tree(x); reading = read(tree, tree.node(1/(1 + sqrt(x))))
        sage: reading.element, reading.sums
        ((-1)/(x - 1) + 1/(x - 1)*y, (1 + y,))
    """

    element: Element
    spelling: Spelling
    constants: Constants
    sums: tuple[Element, ...]
    independent: bool
    generators: Generators
    beside: tuple[Element, ...]


def read(
    tree: Tree,
    node: Node,
    constants: Sequence[Expression] = (),
    all_relations: bool = False,
    exponential: Collection[str] = (),
    beside: Sequence[Node] = (),
) -> Reading:
    r"""
    Return ``node`` in a tower whose constants include the given ones. See :class:`Constants` for ``all_relations``.

    The kinds of angle in ``exponential``, of ``"circular"`` and ``"hyperbolic"``, are read through exponentials.
    The nodes ``beside`` are read into the same tower.

    EXAMPLES::

        sage: from sage_radint.symbolic.reading.reader import Tree, read
        sage: tree = Tree(x); read(tree, tree.node(x^(1/2) + x^(1/3))).element
        y^2 + y^3
        sage: read(tree, tree.node(zeta(x)))
        Traceback (most recent call last):
        ...
        sage_radint.control.errors.Undecided: The function zeta is not supported.
    """
    roots = [node, *beside]
    for root in roots:
        check_readable(root)
    varying = list(dict.fromkeys(part for root in roots for part in descendants(root) if part.varies))
    needed = [arg for part in varying for arg in part.args if not arg.varies and arg.kind not in ("number", "tuple")]
    needed += [tree.node(c) for c in constants] + [root for root in roots if not root.varies]
    arguments = {(part.kind in INVERSIONS, part.args) for part in varying if part.kind in TRANSCENDENTAL}
    plan = Plan(list(dict.fromkeys(needed)), 1 + min(len(arguments), 3), all_relations, exponential=set(exponential))
    for _ in range(RESTARTS):
        reader = _Reader(Field(tree, plan))
        try:
            for first in list(plan.first):
                reader.read(first)
            element = reader.read(node).cancelled()
            others = tuple(reader.read(other) for other in beside)
        except Restart:
            continue
        except ZeroDivisionError:
            raise ValueError("the integrand has a denominator that is identically zero") from None
        field, generators = reader.field, reader.generators
        independent = generators.are_independent
        return Reading(element, field.spelling, field.constants, tuple(reader.sums), independent, generators, others)
    raise Undecided("No field was found that holds all the constants and functions of the integrand.")


def check_readable(node: Node) -> None:
    r"""
    Raise an error that names the cause if ``node`` holds a number or a function that no tower can hold.

    EXAMPLES::

        sage: from sage_radint.symbolic.reading.reader import Tree, check_readable
        sage: check_readable(Tree(x).node(SR(oo)))
        Traceback (most recent call last):
        ...
        ValueError: the integrand holds +Infinity, which is not a number
    """
    for part in descendants(node):
        e = part.expression
        if part.kind == "foreign" and not e.is_numeric():
            raise ValueError(f"the integrand holds {e}, which is not a number")
        if part.kind == "foreign" and isinstance(e.pyobject(), NumberFieldElement_base):
            raise Undecided(f"The number {e} lies in a field with no embedding, so it has no complex value.")
        if part.kind in ("foreign", "float"):
            raise Undecided(f"The constant {e} is of a kind that is not supported.")
        if part.kind == "unknown":
            raise Undecided(f"The function {getattr(e.operator(), 'name', e.operator().__str__)()} is not supported.")


class _Reader:
    def __init__(self, field: Field) -> None:
        self.field, self.tower = field, field.tower
        self.generators = Generators(field, self.read)
        self.sums: list[Element] = []
        self._values: dict[Node, Element] = {}

    def read(self, node: Node) -> Element:
        if node not in self._values:
            checkpoint()
            self._values[node] = self._evaluate(node) if self._is_built(node) else self.field.constant(node)
        return self._values[node]

    def _is_built(self, node: Node) -> bool:
        """Return whether ``node`` is put together here from its parts, and not taken from the field of constants."""
        formal = self.field.constants.formal_roots
        if node.varies or not formal:
            return node.varies
        is_formal = node.kind == "^" and node.data.denominator() > 1 and node.args[0] in formal
        is_arithmetic = node.kind in ("+", "*") or (node.kind == "^" and node.data.denominator() == 1)
        return is_formal or (is_arithmetic and any(map(self._is_built, node.args)))

    def _evaluate(self, node: Node) -> Element:
        kind, args = node.kind, node.args
        if kind == "x":
            return self.tower.generator(0)
        if kind == "polynomial":
            return self.tower(_in_variable(node.data, self.tower.space))
        if kind == "+":
            return Element.sum([self.read(arg) for arg in args])
        if kind == "*":
            return prod(map(self.read, args[1:]), start=self.read(args[0]))
        if kind == "^":
            return self._rational_power(args[0], node.data)
        if kind == "exp":
            return self.generators.exponential(node, self.read(args[0]), lambda k: exp(args[0].expression / k))
        if kind == "power":
            return self._power(node)
        if angular := ANGULAR.get(kind):
            c, s = self.generators.angle(node, "hyperbolic" if angular.is_hyperbolic else "circular")
            return s**angular.sine * c**angular.cosine
        rewrite = node.data.rewritten if isinstance(node.data, Function) else None
        if rewrite and (other := rewrite(*(arg.expression for arg in args))) is not None:
            return self.read(self.field.tree.node(SR(other)))
        if kind == "lambert_w" and not any(arg.varies for arg in args[:-1]):
            return self.generators.lambert(node)
        if isinstance(node.data, Function) and node.data.slope and not any(arg.varies for arg in args[:-1]):
            return self.generators.primitive(node)
        if isinstance(node.data, Function) and node.data.system:
            return self._solution(node, node.data.system(*(arg.expression for arg in args)))
        if kind in ("abs", "sgn", "real_nth_root"):
            return self._real_root(node)
        raise Undecided(f"The function {kind} is not supported.")

    def _solution(self, node: Node, system: System) -> Element:
        """Make each function of ``system`` a generator, before their derivatives are read, and return ``node``."""
        tree = self.field.tree
        argument, functions = tree.node(system.argument), [tree.node(g) for g, _ in system.equations]
        own = tree.node(node.expression * system.weight)
        if own not in functions or any(arg.varies for arg in node.args if arg is not argument):
            raise Undecided(f"The function {node.kind} is not supported with these arguments.")
        rate = self.tower.derivative(self.read(argument))
        self.generators.may_be_related = True
        indices = {g: self.field.new_generator(g.expression) for g in functions if g not in self._values}
        self._values |= {g: self.tower.generator(i) for g, i in indices.items()}
        for g, (_, slope) in zip(functions, system.equations, strict=True):
            if g in indices:
                self.tower.derivatives[indices[g]] = (self.read(tree.node(slope)) * rate).cancelled()
        return self._values[own] / self.read(tree.node(SR(system.weight)))

    def _rational_power(self, base: Node, exponent: QQ) -> Element:
        limits.DEGREE.check(abs(exponent))
        u = self.read(base).cancelled()
        if exponent < 0 and len(u.terms) > 1:
            self.sums.append(u)
        if exponent.denominator() == 1 or not u:
            return u ** int(exponent.numerator())
        if self.tower.is_constant(u) and base not in self.field.constants.formal_roots:
            return self.field.constant_of(self.field.spelling(u) ** exponent)
        if exponent.denominator() > limits.ROOT_INDEX.most:
            return self.generators.formal_power(u, exponent, base.expression**exponent)
        if (content := _unstable_content(base, exponent)) != 1:
            rest = self._rational_power(self.field.tree.node(base.expression / content), exponent)
            return rest * self.field.constant_of(SR(content) ** exponent)
        return self.field.root("principal", base, u, exponent, lambda m: base.expression ** (1 / m))

    def _power(self, node: Node) -> Element:
        r"""Return `b^e` as `b^r \exp((e - r) \log b)`, where `r` is the rational summand of `e` if `b` varies."""
        base, exponent = node.args
        if not self.read(base):
            raise Undecided("A power of zero with a symbolic exponent is not supported.")
        if base.varies and exponent.kind == "*" and not exponent.varies and len(descendants(exponent)) < EXPANDED:
            expanded = self.field.tree.node(exponent.expression.expand())
            exponent = expanded if _rational_summand(expanded) else exponent
        r = _rational_summand(exponent) if base.varies else QQ(0)
        logarithm = self.read(self.field.tree.node(log(base.expression, hold=base.varies)))
        u = (self.read(exponent) - r) * logarithm
        value = self.generators.exponential(node, u, lambda k: base.expression ** ((exponent.expression - r) / k))
        return value * self._rational_power(base, r) if r else value

    def _real_root(self, node: Node) -> Element:
        argument = node.args[0]
        u, spelled = self.read(argument).cancelled(), argument.expression
        if not Prover(x=self.field.tree.x, real=names(spelled)).is_real(spelled):
            raise Undecided(f"The function {node.kind} is supported only for an argument that is real for all real x.")
        if not u:
            return u
        if self.tower.is_constant(u):
            function, (_, *others) = node.expression.operator(), node.expression.operands()
            return self.field.constant_of(function(self.field.spelling(u), *others))
        if node.kind != "real_nth_root":
            # An assumption on the variable makes Sage drop the abs, and it leaves a sign alone.
            is_kept = any(operation(part) == "abs" for part in subexpressions(abs(spelled)))
            typed = abs(spelled) if is_kept else spelled * sgn(spelled)
            modulus = self.field.root("abs", argument, u * u, QQ((1, 2)), lambda m: typed)
            return modulus if node.kind == "abs" else modulus / u
        index = node.args[1]
        if index.kind != "number" or index.data.denominator() > 1 or index.data < 1:
            raise Undecided("The function real_nth_root is supported only with a positive integer for its index.")
        if index.data.numerator() % 2 == 0 or index.data == 1:
            return self._rational_power(argument, 1 / index.data)
        return self.field.root("real", argument, u, 1 / index.data, lambda m: real_nth_root(spelled, m))


def _in_variable(terms: tuple[tuple[int, Any], ...], space: Space) -> Factored:
    """Return the polynomial with these exponents and coefficients in the first generator."""
    x, low = space.generators[0], terms[0][0]
    total = sum((scaled(x ** (k - low), c) for k, c in terms), space.ring.zero())
    return Factored(total, {x: low} if low else None)


def _rational_summand(node: Node) -> QQ:
    if node.kind == "polynomial":
        return dict(node.data).get(0, QQ(0))
    return sum((arg.data for arg in node.args if arg.kind == "number"), QQ(0)) if node.kind == "+" else QQ(0)


def _unstable_content(base: Node, exponent: QQ) -> QQ:
    """Return the content of a sum if it must leave the root: Sage turns `(8 - 8x)^{2/3}` into `4 (x - 1)^{2/3}`."""
    index = exponent.denominator()
    if base.kind not in ("+", "polynomial") or not (odd := index.odd_part().prime_divisors() if index > 2 else ()):
        return QQ(1)
    if base.kind == "polynomial":
        content = rational_gcd([c for _, c in base.data])
    else:
        terms = (term.args if term.kind == "*" else (term,) for term in base.args)
        content = rational_gcd([prod((arg.data for arg in t if arg.kind == "number"), start=QQ(1)) for t in terms])
    return content if any(content.is_nth_power(p) for p in odd) else QQ(1)
