r"""
The field of constants `k(a_1, \dots, a_r)` of an integrand.

Algebraic numbers go into `k`. Any other constant is a rational function of parameters, with the relations that can be
made rational: `\log 6 = \log 2 + \log 3`, `e = (e^{1/2})^2`, `a = (\sqrt a)^2`. A parameter that may satisfy some other
relation is *possibly related*. An answer that holds for all its values still holds, but a proof for generic values
does not.
"""

import re
from functools import reduce
from operator import mul
from typing import Any

from sage.all import QQ, SR, ZZ, cos, cosh, exp, gcd, log, sin, sinh, tan, tanh

from sage_radint.control import limits
from sage_radint.expressions.functions import ANGULAR
from sage_radint.expressions.terms import names
from sage_radint.expressions.tree import Node, Tree, descendants
from sage_radint.fields.factored import Factored
from sage_radint.fields.polynomials import Polynomial, Space, as_polynomial
from sage_radint.fields.tower import Tower
from sage_radint.reduction.parametrisation import parametrisations
from sage_radint.symbolic.reading.independence import (
    is_abstract,
    is_nonzero,
    is_rational_function,
    is_transcendental,
    restricted_symbols,
    unknowns,
)
from sage_radint.symbolic.reading.numbers import degree_bound, is_algebraic, numbers_of
from sage_radint.symbolic.spelling import Expression, Spelling

#: Past this degree, algebraic numbers are first tried as parameters.
EASY_DEGREE = 24
#: So many parameters keep the user's names in the ring. Sage never frees a ring, and each list of names makes one.
NAMED = 3


class Missing(Exception):
    """A constant is needed that the field does not hold."""


class Constants:
    r"""
    The field of the constant ``nodes``, in a :class:`Space` with ``n`` generators.

    If ``all_relations``, relations are kept even where that makes answers longer or slower. ``possibly_related`` lists
    those parameters, and ``discrete`` the ones that are assumed rational, which is generic anywhere but in an exponent.
    ``formal_roots`` are the bases whose roots the tower must then hold as radicals, as no change makes them rational.

    EXAMPLES::

        sage: from sage_radint.symbolic.reading.constants import Constants, Tree
        sage: k = var("k"); tree = Tree(x); nodes = [tree.node(c) for c in (k, sqrt(k), log(6), log(2))]
        sage: constants = Constants(tree, nodes, 1)
        sage: [constants.value(node) for node in nodes]
        [c0^2, c0, c2 + c3, c2]
        sage: constants.spellings[constants.space.parameters[0]]
        sqrt(k)
    """

    def __init__(self, tree: Tree, nodes: list[Node], n: int, all_relations: bool = False) -> None:
        self.tree, self.all_relations = tree, all_relations
        self._algebraic: dict[Node, None] = {}
        self._families: dict[Any, list[Any]] = {}  # the exponents that occur, or the functions of an angle
        for node in nodes:
            self._collect(node)
        bound = degree_bound(list(self._algebraic))
        self.has_unused_relations = EASY_DEGREE < bound <= 16 * limits.CONSTANT_DEGREE.most
        if bound > EASY_DEGREE and not (all_relations and self.has_unused_relations):
            self._families |= {("atom", atom): [] for atom in self._algebraic}
            self._algebraic = {}
        self.numbers = numbers_of([atom.expression for atom in self._algebraic])
        limits.CONSTANT_DEGREE.check(self.numbers.field.degree())
        parameters = [(key, e) for key in self._families for e in self._parameters(key)]
        letters = [(len(parameters) <= NAMED and own_name(e)) or f"c{k}" for k, (_, e) in enumerate(parameters)]
        self.space = Space.over(self.numbers.field, ["x", *(f"t{i}" for i in range(1, n))], letters)
        self.spellings = {a: e for a, (_, e) in zip(self.space.parameters, parameters, strict=True)}
        self._values: dict[Any, list[Factored]] = {}
        for a, (key, _) in zip(self.space.parameters, parameters, strict=True):
            self._values.setdefault(key, []).append(Factored(self.space.ring.one(), {a: 1}))
        self._numbers = dict(zip(self._algebraic, self.numbers.values, strict=True))
        self.formal_roots: set[Node] = set()
        self.possibly_related = self._possibly_related(parameters)

    def _collect(self, node: Node) -> None:
        if _is_arithmetic(node) or node.kind == "^":
            for arg in node.args:
                self._collect(arg)
        if _is_arithmetic(node):
            return
        if is_algebraic(node):
            self._algebraic[node] = None
        else:
            for key, share in self._shares(node):
                if key[0] == "node":
                    self._collect(key[1])
                else:
                    self._families.setdefault(key, []).append(share)

    def _shares(self, node: Node) -> list[tuple[Any, Any]]:
        """Return the families that an atom is made of, each with its exponent, multiple or function."""
        kind, args = node.kind, node.args
        if kind == "^":
            return [(("root", args[0]), node.data)]
        if kind == "log" and args[0].kind == "number" and args[0].data > 0 and args[0].data.height() < 10**30:
            return [(("atom", self.tree.node(log(SR(p)))), e) for p, e in args[0].data.factor()]
        if kind in ("exp", "power"):
            shares: list[tuple[Any, Any]] = []
            for term in args[-1].args if args[-1].kind == "+" else args[-1:]:
                ratio, rest = self._split(term)
                if kind == "power" and rest.kind == "number":
                    limits.DEGREE.check(abs(ratio))
                    shares.append((("node", self.tree.node(args[0].expression ** ratio)), 1))
                else:
                    shares.append(((kind, *args[:-1], rest), ratio))
            return shares
        if angular := ANGULAR.get(kind):
            return [(("angle", args[0], angular.is_hyperbolic), (angular.sine, angular.cosine))]
        return [(("atom", node), 1)]

    def _split(self, term: Node) -> tuple[Any, Node]:
        numbers = [arg.data for arg in (term.args if term.kind == "*" else [term]) if arg.kind == "number"]
        return (numbers[0], self.tree.node(term.expression / numbers[0])) if numbers else (QQ(1), term)

    def _unit(self, key: Any) -> Any:
        return gcd([*self._families[key], *([QQ(1)] if key[0] == "root" else [])])

    def _parameters(self, key: Any) -> list[Expression]:
        first = key[1].expression
        if key[0] == "root":
            return [first ** self._unit(key)]
        if key[0] == "exp":
            return [exp(first * self._unit(key))]
        if key[0] == "power":
            return [first ** (key[2].expression * self._unit(key))]
        if key[0] == "atom":
            return [first]
        sine, cosine, tangent = (sinh, cosh, tanh) if key[2] else (sin, cos, tan)
        if base := self._only_function(key):
            return [{(1, 0): sine, (0, 1): cosine, (1, -1): tangent}[base](first)]
        self.has_unused_relations = True
        return [tangent(first / 2)] if self.all_relations else [sine(first), cosine(first)]

    def _only_function(self, key: Any) -> tuple[int, int] | None:
        """Return the exponents of the sine, cosine or tangent, if it and its reciprocal are all that an angle has."""
        bases = {max((i, j), (-i, -j)) for i, j in self._families[key]}
        return bases.pop() if len(bases) == 1 else None

    def _possibly_related(self, parameters: list[tuple[Any, Expression]]) -> list[Polynomial]:
        """Make the roots rational where that can be done, and return the parameters that may still be related."""
        tied, rational = restricted_symbols() if parameters else (set(), set())
        possibly_related, functions = [], []
        for a, (key, expression) in zip(self.space.parameters, parameters, strict=True):
            symbols = _unknowns(key)
            if symbols & tied:
                possibly_related.append(a)
            elif key[0] == "root" and not self._rationalise(key, a):
                possibly_related.append(a)
                self.has_unused_relations = True
                if self.all_relations and symbols and not expression.has(self.tree.x):
                    self.formal_roots.add(key[1])
            elif key[0] != "root" and not expression.is_symbol():
                free = self._free_symbol(key, expression)
                functions.append((a, key, {free} if free else symbols or {""}, bool(free)))
        for a, key, symbols, is_free in functions:
            is_shared = any(b != a and symbols & others for b, _, others, _ in functions)
            if is_shared or symbols & rational or not (is_free or self._is_transcendental(key)):
                possibly_related.append(a)
        # A root that was made rational may stand for a possibly related parameter now.
        if possibly_related and any(key[0] == "root" for key, _ in parameters):
            possibly_related = list(self.space.parameters)
        self.discrete = [a for a, expression in self.spellings.items() if names(expression) & rational]
        return possibly_related

    def _free_symbol(self, key: Any, local: Expression) -> str:
        r"""
        Return a symbol `c` of which a locally constant function is a logarithm or a symbolic power, up to what is
        free of `c`. That makes it as generic as `c`, and so is `\log(c x^n) - n \log x`.
        """
        if key[0] != "atom" or key[1].kind != "opaque" or not local.has(self.tree.x):
            return ""
        nodes = descendants(self.tree.node(local))
        for symbol in (node for node in nodes if node.kind == "symbol"):
            holders = [node for node in nodes if symbol in node.args]
            users = [node for node in nodes if len(holders) == 1 and holders[0] in node.args]
            if len(users) != 1 or holders[0].kind != "*" or not holders[0].varies:
                continue
            (holder,), (user,) = holders, users
            is_power = user.kind == "power" and user.args[0] is holder and user.args[1].expression.variables()
            if is_power or user.kind == "log":
                rate = self.tree.node(local.diff(symbol.expression) * symbol.expression / (local if is_power else 1))
                if is_rational_function(rate) and is_nonzero(rate):
                    return symbol.data
        return ""

    def _is_transcendental(self, key: Any) -> bool:
        """Return whether a parameter is known to be transcendental over the symbols."""
        node = key[1]
        if key[0] != "atom":
            return is_transcendental("sin" if key[0] == "angle" else key[0], [n for n in key if isinstance(n, Node)])
        if node.kind == "opaque":
            return node.data == "pi" or (is_abstract(node) and not node.expression.has(self.tree.x))
        return is_transcendental(node.kind, list(node.args))

    def _rationalise(self, key: Any, root: Polynomial) -> bool:
        """Change one parameter so that a root becomes rational, if its base is linear fractional or a conic in it."""
        ring, base, m = self.space.ring, self.value(key[1]).cancelled(), int(1 / self._unit(key))
        if not base or m > limits.ROOT_INDEX.most:
            return False
        tower = Tower(Space(ring, ring.ngens()))  # Here the parameters count as generators.
        y = tower.adjoin_radical(tower(base), m)
        changes = [change for i in range(self.space.n + 1, ring.ngens()) for change in parametrisations(tower, 0, i)]
        if not self.all_relations:
            self.has_unused_relations |= bool(changes) and all(change.meaning != y for change in changes)
            changes = [change for change in changes if change.meaning == y]
        if not changes:
            return False
        change = min(changes, key=lambda change: len(repr(change.image.value)))
        self._values = {k: [change.image(tower(v)).terms[()] for v in values] for k, values in self._values.items()}
        self._values[key] = [change.image(y).terms[()]]
        spelling = Spelling(tower, self.spellings, {0: self.spellings[root]}, self.numbers)
        self.spellings[ring.gen(change.index)] = spelling(change.meaning)
        return True

    def value(self, node: Node) -> Factored:
        r"""
        Return a constant as a rational function of the parameters, or raise :class:`Missing`.

        EXAMPLES::

            sage: from sage_radint.symbolic.reading.constants import Constants, Tree
            sage: a = var("a"); tree = Tree(x)
            sage: Constants(tree, [tree.node(a)], 1).value(tree.node(1 + 1/a))
            (a + 1)/a
        """
        ring = self.space.ring
        if node.kind == "number":
            return Factored(as_polynomial(ring, node.data))
        if node.kind == "+":
            return Factored.sum([self.value(arg) for arg in node.args])
        if node.kind == "*":
            return reduce(mul, map(self.value, node.args))
        if _is_arithmetic(node):
            return self.value(node.args[0]) ** int(node.data)
        if ("atom", node) in self._values:
            return self._values["atom", node][0]
        if node in self._numbers:
            return Factored(as_polynomial(ring, self._numbers[node]))
        if is_algebraic(node):
            raise Missing
        parts = [self._share(key, share, node.kind == "log") for key, share in self._shares(node)]
        return Factored.sum([Factored(ring.zero()), *parts]) if node.kind == "log" else reduce(mul, parts)

    def _share(self, key: Any, share: Any, additive: bool) -> Factored:
        if key[0] == "node":
            return self.value(key[1])
        if key not in self._values:
            raise Missing
        first, *others = self._values[key]
        if key[0] == "atom":
            return first * share if additive else first
        if key[0] != "angle":
            if share / self._unit(key) not in ZZ:
                raise Missing
            return first ** int(share / self._unit(key))
        if share not in self._families[key]:
            raise Missing
        if base := self._only_function(key):
            return first if share == base else first**-1
        one, square = Factored(self.space.ring.one()), first * first * (-1 if key[2] else 1)
        s, c = (first, others[0]) if others else (first * 2 / (one + square), (one - square) / (one + square))
        return s ** share[0] * c ** share[1]


def _unknowns(key: Any) -> set[str]:
    """Return the unknowns of a family. Its parameter may not show them: for an even ``n``, Sage makes `(-1)^n` a 1."""
    return {name for node in key if isinstance(node, Node) for name in unknowns(node.expression)}


def _is_arithmetic(node: Node) -> bool:
    return node.kind in ("number", "+", "*") or (node.kind == "^" and node.data.denominator() == 1)


def own_name(parameter: Expression) -> str:
    r"""
    Return the user's name for a parameter if no proof has another use for it, and otherwise nothing.

    EXAMPLES::

        sage: from sage_radint.symbolic.reading.constants import own_name
        sage: [own_name(e) for e in (*var("a b2 y"), pi)]
        ['a', 'b2', '', '']
    """
    name = repr(parameter) if parameter.is_symbol() else ""
    return name if re.fullmatch(r"[a-su-wA-Z]|[abd-su-wA-Z]\d{1,2}", name) else ""
