r"""
Exponentials, angles and primitives as independent generators.

Each generator has an *additive* form: the argument of an exponential or of a sine, or a primitive itself. By Risch's
structure theorem, a new function depends on the old ones only if the derivative of its additive form is a rational
combination of theirs, where those of circular functions count with a factor `i`. It is then written in terms of them.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, TypeAlias

from sage.all import QQ, SR, ZZ, I, cos, cosh, exp, log, sin, sinh

from sage_radint.control import limits
from sage_radint.expressions.functions import INVERSIONS
from sage_radint.expressions.tree import Node
from sage_radint.fields.element import Element
from sage_radint.fields.support import radicals_of
from sage_radint.symbolic.reading.field import Field, Restart, positive_ratio, rational_relation
from sage_radint.symbolic.spelling import Expression

Pair: TypeAlias = tuple[Element, Element]

#: Angles whose ratio has a greater height are first tried as independent, which keeps degrees low and answers short.
MULTIPLE = 6


@dataclass(frozen=True, eq=False)
class Generator:
    """The generator ``t`` that ``node`` brought, with its ``additive`` form and the derivative ``rate`` of that."""

    kind: str  # "exp", "circular", "hyperbolic", "primitive", "lambert", or "special" for any other primitive
    node: Node
    additive: Element
    rate: Element
    t: Element
    companion: Element | None = None

    @property
    def is_angle(self) -> bool:
        r"""
        Whether the additive form is an angle.

        EXAMPLES::

            sage: from sage_radint.symbolic.reading.reader import Tree, read
            sage: tree = Tree(x); [g.is_angle for g in read(tree, tree.node(log(arcsin(x)))).generators.known]
            [True, False]
        """
        return self.kind == "circular" or (self.kind == "primitive" and INVERSIONS[self.node.kind].pair is not None)


class Generators:
    r"""
    The transcendental generators of ``field``. The function ``read`` gives any node as an element.

    EXAMPLES::

        sage: from sage_radint.symbolic.reading.reader import Tree, read
        sage: tree = Tree(x); reading = read(tree, tree.node(4^x + 2^x))
        sage: reading.element, reading.spelling.variables[reading.element.tower.space.generators[1]]
        (t1^2 + t1, 2^x)
    """

    def __init__(self, field: Field, read: Callable[[Node], Element]) -> None:
        self.field, self.read, self.tower = field, read, field.tower
        self.known: list[Generator] = []
        self._has_i = self.tower.space.base(-1).is_square()
        self.may_be_related = False
        self.largest_index = 1  # of the roots that had to become generators

    @property
    def are_independent(self) -> bool:
        """Whether every relation that the structure theorem allows was looked for, and none was left standing."""
        constants = self.field.constants
        doubtful = [*constants.possibly_related, *constants.discrete]
        if constants.formal_roots or any(rate.involves(a) for rate in self.tower.derivatives for a in doubtful):
            return False
        angles = {generator.is_angle for generator in self.known}
        return not self.may_be_related and not (self._has_i and len(angles) == 2)

    def _relation(self, rate: Element, circular: bool) -> list[tuple[Generator, Any]] | None:
        """Return the old generators whose additive forms give ``rate``, with their rational multiples."""
        known = [g for g in self.known if g.kind != "special" and (g.is_angle == circular or self._has_i)]
        turned = any(g.is_angle != circular for g in known)
        unit = self.field.constant_of(-I if circular else I) if turned else None
        relation = rational_relation(rate, [g.rate if g.is_angle == circular else g.rate * unit for g in known])
        return None if relation is None else [(known[j], r) for j, r in relation.items()]

    def _make_integral(self, node: Node, relation: list[tuple[Generator, Any]]) -> None:
        """Start again with finer generators, unless the multiples of exponentials and angles are integers."""
        plan = self.field.plan
        coarse = [(g, r) for g, r in relation if g.kind != "primitive" and r not in ZZ]
        if len(relation) == len(coarse) == 1 and node not in plan.first:
            plan.first.insert(0, node)
            plan.divisors[node] = abs(int(coarse[0][1].numerator()))
        else:
            plan.divisors |= {g.node: plan.divisors.get(g.node, 1) * int(r.denominator()) for g, r in coarse}
        if coarse:
            limits.DEGREE.check(max(plan.divisors.values()))
            raise Restart

    def _use_exponentials(self, kinds: set[str]) -> None:
        if kinds - self.field.plan.exponential:
            self.field.plan.exponential |= kinds
            raise Restart

    def exponential(self, node: Node, u: Element, spell: Callable[[Expression], Expression]) -> Element:
        r"""
        Return `\exp u`, where ``spell(k)`` is the expression of `\exp(u/k)`.

        EXAMPLES::

            sage: from sage_radint.symbolic.reading.reader import Tree, read
            sage: tree = Tree(x); read(tree, tree.node(exp(arctanh(x)))).element^2
            (-x - 1)/(x - 1)
        """
        field = self.field
        rate = self.tower.derivative(u)
        relation = self._relation(rate, False) if rate else []
        if relation is None or any(g.kind == "lambert" and r not in ZZ for g, r in relation):
            k = field.plan.divisors.get(node, 1)
            i = field.new_generator(spell(SR(k)))
            t = self.tower.generator(i)
            self.tower.derivatives[i] = rate * t / k
            self.known.append(Generator("exp", node, u / k, rate / k, t))
            return t**k
        self._use_exponentials({g.kind for g, _ in relation} & {"circular", "hyperbolic"})
        self._make_integral(node, relation)
        value, rest = self.tower(1), u
        for g, r in relation:
            value *= g.t ** int(r) if g.kind == "exp" else self._exponential_of_primitive(g, r)
            rest -= g.additive * r * (field.constant_of(I) if g.is_angle else 1)
        shift = field.spelling(rest)
        if shift.has(field.tree.x):
            return value * field.constant_of(spell(SR(1)) / field.spelling(value))
        if shift.has(log(SR.wild())):  # Sage would work the power out at once.
            numbers = [c for r in rest.terms.values() for c in r.numerator().coefficients()]
            limits.DEGREE.check(max((abs(a) for c in numbers for a in c.list()), default=0))
        return value * field.constant_of(exp(shift))

    def _exponential_of_primitive(self, g: Generator, r: Any) -> Element:
        if g.kind == "lambert":
            return (self.read(g.node.args[-1]) / g.t) ** int(r)
        inverse, tree = INVERSIONS[g.node.kind], self.field.tree
        base, exponent = tree.node(inverse.exponential(g.node.args[0].expression)), r / inverse.scale
        if exponent in ZZ:
            return self.read(base) ** int(exponent)
        if g.node.kind == "log":
            return self.field.root("principal", base, self.read(base), exponent, lambda m: base.expression ** (1 / m))
        if inverse.of in ("tanh", "coth"):  # Sage turns some powers of this exponential into roots with other cuts.
            self.field.constants.has_unused_relations = True
            if self.field.plan.all_relations:
                u = g.node.args[0].expression ** (1 if inverse.of == "tanh" else -1)
                ends = [self.read(tree.node((1 + sign * u) ** (sign * exponent))) for sign in (1, -1)]
                return ends[0] * ends[1]
        logarithm = g.node.expression * inverse.scale * (I if g.is_angle else 1)
        return self.field.root(g.node, base, self.read(base), exponent, lambda m: exp(logarithm / m))

    def formal_power(self, u: Element, exponent: Any, expression: Expression) -> Element:
        r"""
        Return a power of `u` as a generator of its own, for a root whose index is past the limit.

        EXAMPLES::

            sage: from sage_radint.symbolic.reading.reader import Tree, read
            sage: tree = Tree(x); t = read(tree, tree.node(x^(1/10007))).element; t.tower.derivative(t)
            1/10007*t1/x
        """
        i = self.field.new_generator(expression)
        self.tower.derivatives[i] = self.tower.logarithmic_derivative(u) * self.tower.generator(i) * exponent
        self.may_be_related, self.largest_index = True, max(self.largest_index, int(exponent.denominator()))
        return self.tower.generator(i)

    def angle(self, node: Node, kind: str) -> Pair:
        r"""
        Return the cosine and the sine, of this ``kind``, of the argument of ``node``.

        EXAMPLES::

            sage: from sage_radint.symbolic.reading.reader import Tree, read
            sage: tree = Tree(x); read(tree, tree.node(cos(2*x)/sin(x))).element
            (-2*t1^2 + 1)/t1
        """
        field, circular = self.field, kind == "circular"
        u, argument = self.read(node.args[0]), node.args[0].expression
        rate = self.tower.derivative(u)
        unit = self._imaginary_unit(rate) if circular else None
        if unit is None and kind in field.plan.exponential:
            unit = field.constant_of(I if circular else 1)
        if unit is not None:
            t = self.exponential(node, u * unit, lambda k: exp(field.spelling(unit) * argument / k))
            return (t + 1 / t) / 2, (t - 1 / t) / (2 * unit)
        relation = self._relation(rate, circular) if rate else []
        if relation and any(g.kind != kind and not (circular and g.is_angle) for g, _ in relation):
            self._use_exponentials({kind})
        if relation and any(g.kind == "primitive" and r not in ZZ for g, r in relation):
            relation, self.may_be_related = None, True
        if relation and not field.plan.all_relations and (height := max(r.height() for _, r in relation)) > MULTIPLE:
            if self.may_be_related and height <= MULTIPLE**2:  # Each independent angle doubles the ansatz.
                field.plan.all_relations = True
                raise Restart
            relation, self.may_be_related, field.constants.has_unused_relations = None, True, True
        if relation is None:
            return self._new_angle(node, kind, u, rate)
        self._make_integral(node, relation)
        shift = field.spelling(Element.sum([u, *(-g.additive * r for g, r in relation)]))
        pair = tuple(field.constant_of(f(shift)) for f in ((cos, sin) if circular else (cosh, sinh)))
        for g, r in relation:
            pair = _add(pair, _multiple(self.pair(g), int(r), circular), circular)
        return pair[0], pair[1]

    def _imaginary_unit(self, rate: Element) -> Element | None:
        r"""Return a square root of `-1` that is a multiple of a formal root in ``rate``, as `n \sqrt{-1/n^2}` is."""
        for j in radicals_of([rate]) if self.field.constants.formal_roots else ():
            y = self.tower.monomial(((j, 1),))
            square = (-y * y).rational()
            if square is not None and self.tower.is_constant(y) and (root := square.square_root()) is not None:
                return y / root
        return None

    def _new_angle(self, node: Node, kind: str, u: Element, rate: Element) -> Pair:
        field, circular = self.field, kind == "circular"
        k = field.plan.divisors.get(node, 1)
        theta = node.args[0].expression / k
        i = field.new_generator((sin if circular else sinh)(theta, hold=True))
        s = self.tower.generator(i)
        c = field.adjoin(1 - s * s if circular else 1 + s * s, 2, (cos if circular else cosh)(theta, hold=True))
        self.tower.derivatives[i] = rate * c / k
        self.known.append(Generator(kind, node, u / k, rate / k, s, c))
        return _multiple((c, s), k, circular)

    def pair(self, g: Generator) -> Pair:
        """Return the cosine and the sine of the additive form of a generator that is an angle."""
        if g.companion is not None:
            return g.companion, g.t
        pair: Any = INVERSIONS[g.node.kind].pair
        c, s = (self.read(self.field.tree.node(e)) for e in pair(g.node.args[0].expression))
        return c, s

    def primitive(self, node: Node) -> Element:
        r"""
        Return a logarithm, an inverse function, or a special function whose derivative lies in a tower.

        EXAMPLES::

            sage: from sage_radint.symbolic.reading.reader import Tree, read
            sage: tree = Tree(x); reading = read(tree, tree.node(log(x) + log(x^2)))
            sage: [e for e in reading.spelling.variables.values() if e.operator() is (x + 1).operator()]
            [...log(x^2)...log(x)...]
        """
        field, argument = self.field, node.args[-1]
        u = self.read(argument)
        if not u or not (rate := self.tower.derivative(u)):
            return field.constant_of(node.expression)
        arguments = [arg.expression for arg in node.args]
        slope = 1 / u if node.kind == "log" else self.read(field.tree.node(SR(node.data.slope(*arguments))))
        kind = "primitive" if node.data.is_elementary else "special"
        self.may_be_related |= kind == "special"
        rate = (rate * slope).cancelled()
        relation = rational_relation(rate, [g.rate for g in self.known]) or self._local_relation(rate)
        if relation is None:
            i = field.new_generator(node.expression)
            self.tower.derivatives[i] = rate
            self.known.append(Generator(kind, node, self.tower.generator(i), rate, self.tower.generator(i)))
            return self.tower.generator(i)
        value = Element.sum([self.known[j].additive * r for j, r in relation.items()])
        old = self.known[min(relation)].node
        is_shift = list(relation.values()) == [QQ(1)] and node.kind == old.kind == "log"
        if is_shift and (ratio := positive_ratio(u, self.read(old.args[0]))):
            return value + field.constant_of(log(ratio))
        return value + field.constant(field.tree.opaque(node.expression - field.spelling(value)))

    def lambert(self, node: Node) -> Element:
        r"""
        Return Lambert's `W(u)`, on any branch, as a generator with the derivative `W Du/(u (1 + W))`.

        EXAMPLES::

            sage: from sage_radint.symbolic.reading.reader import Tree, read
            sage: tree = Tree(x); W = read(tree, tree.node(lambert_w(x))).element; W.tower.derivative(W)
            t1/(x*t1 + x)
        """
        u = self.read(node.args[-1])
        if not u or not self.tower.derivative(u):
            return self.field.constant_of(node.expression)
        i = self.field.new_generator(node.expression)
        t, self.may_be_related = self.tower.generator(i), True
        self.tower.derivatives[i] = (self.tower.logarithmic_derivative(u) * t / (1 + t)).cancelled()
        self.known.append(Generator("lambert", node, t, self.tower.derivatives[i], t))
        return t

    def _local_relation(self, rate: Element) -> dict[int, Any] | None:
        r"""
        Return a generator of which a new primitive is a locally constant multiple, as `\arcsin \sin x` is of `x`.

        Answers are shorter without such relations, so only a reading with all relations uses them.
        """
        for j, g in enumerate(self.known):
            if len(g.rate.terms) == len(rate.terms) == 1 and not self.tower.derivative(ratio := rate / g.rate):
                self.field.constants.has_unused_relations = self.may_be_related = True
                return {j: ratio.cancelled()} if self.field.plan.all_relations else None
        return None


def _add(first: Any, second: Pair, circular: bool) -> Pair:
    (c, s), (d, t) = first, second
    return (c * d - s * t if circular else c * d + s * t), s * d + c * t


def _multiple(pair: Pair, n: int, circular: bool) -> Pair:
    limits.DEGREE.check(abs(n))
    if n < 0:
        return _multiple((pair[0], -pair[1]), -n, circular)
    if n == 1:
        return pair
    half = _multiple(pair, n // 2, circular)
    double = _add(half, half, circular)
    return _add(double, pair, circular) if n % 2 else double
