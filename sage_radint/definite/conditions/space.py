r"""
Sets of real parameters, each given by a list of conditions that all hold on it.

A condition is a :class:`~sage_radint.expressions.region.Fact` that an expression is positive, not negative or nonzero.
A set counts as empty if it has no interior.
"""

from collections.abc import Collection, Iterator, Sequence
from contextlib import suppress
from itertools import product

from sage.all import QQ, SR, Expression, sgn

from sage_radint.analysis.constants.oracle import Oracle
from sage_radint.analysis.constants.surds import content
from sage_radint.control.errors import Undecided
from sage_radint.definite.conditions.decomposition import Decomposition, Point
from sage_radint.definite.conditions.relations import NONZERO, is_implied, relation
from sage_radint.expressions.region import Fact, Region
from sage_radint.expressions.signs import NONNEGATIVE, POSITIVE, REAL
from sage_radint.expressions.terms import rational, size

Conditions = Sequence[Fact]

#: The halvings of a segment by which a point near the boundary of a set is found.
BISECTIONS = 6


class ParameterSpace:
    r"""
    The real values of the parameters ``names`` that obey the ``facts``, and the assumptions that are not about ``x``.

    EXAMPLES::

        sage: from sage_radint.definite.conditions.space import ParameterSpace, relation
        sage: from sage_radint.expressions.region import fact
        sage: a, b = var("a b")
        sage: space = ParameterSpace({"a", "b"}, x)
        sage: first, second = [fact(a >= 0), fact(b > a)], [fact(-a >= 0), fact(b > 0), fact(b > a)]
        sage: [relation(condition) for condition in space.union(first, second)]
        [b > 0, b > a]
        sage: space.union(first, [fact(-a >= 0)]) is None
        True
    """

    def __init__(self, names: Collection[str], x: Expression, facts: Sequence[Fact] = ()) -> None:
        self.x, self.facts = x, list(facts)
        self.region = Region(names, x, facts)
        self.assumed = [statement for statement, _ in self.region.constraints]
        self.integers = self.region.integers()
        self._oracle = Oracle(x, real=self.region.names, facts=facts)

    def contains(self, conditions: Conditions, point: Point) -> bool:
        """Return whether ``point`` obeys the assumptions and the ``conditions``."""
        return self.region.contains(point) and all(condition.holds_at(point) for condition in conditions)

    def is_empty(self, conditions: Conditions) -> bool:
        """Return whether the set is proved to have no interior."""
        with suppress(Undecided):
            decomposition = Decomposition(positive_parts([*self.assumed, *conditions]))
            if decomposition.is_empty():
                return True
            if decomposition.is_polynomial():
                return False
        inequalities = [condition for condition in conditions if condition.signs != NONZERO]
        for condition in inequalities:
            others = self._oracle.copy(facts=[other for other in inequalities if other is not condition])
            if is_implied(Fact(-condition.expression, NONNEGATIVE), others):
                return True
        return False

    def samples(self, conditions: Conditions, seed: int = 0) -> Iterator[Point]:
        """Yield generic points of the set: one in each cylinder if it is cut out by polynomials, then a random one."""
        region = Region(self.region.names, self.x, [*self.facts, *conditions])
        with suppress(Undecided):
            decomposition = Decomposition(positive_parts([*self.assumed, *conditions]), self.integers)
            if decomposition.is_polynomial():
                for point in decomposition.points(seed, region.in_domain):
                    whole = region.generic_point(seed) | point
                    if region.contains(whole):
                        yield whole
        drawn = region.sample(seed) or region.sample(seed + 1, mixed=True, spread=3)
        if drawn is not None:
            yield drawn

    def sample_beyond(self, conditions: Conditions, crossed: Fact, inside: Point) -> Point | None:
        """Return a point a little past the ``crossed`` one of the ``conditions``, which all hold at ``inside``."""
        beyond = [*(condition for condition in conditions if condition is not crossed), negation(crossed)]
        far = None if self.is_empty(beyond) else next(self.samples(beyond, seed=1), None)
        if far is None or self.integers:
            return far

        def along(share: object) -> Point:
            return {name: inside[name] + share * (far[name] - inside[name]) for name in far}

        low, high = QQ.zero(), QQ.one()
        for _ in range(BISECTIONS):
            middle = (low + high) / 2
            low, high = (middle, high) if crossed.holds_at(along(middle)) else (low, middle)
        near = along(high + (1 - high) / 5)
        return near if self.contains(beyond, near) else far

    def implies(self, conditions: Conditions, condition: Fact) -> bool:
        """Return whether ``condition`` is proved to hold on the whole set."""
        e = condition.expression
        stated = _stated_signs(e, [*self.assumed, *conditions])
        if stated <= condition.signs:
            return True
        if condition.signs == NONZERO:
            return any(self.implies(conditions, Fact(side * e, POSITIVE)) for side in (1, -1))
        if not self.is_empty([*conditions, negation(condition)]):
            return False
        if condition.signs == NONNEGATIVE or 0 not in stated:
            return True
        # A function that is not negative on an open set vanishes there only where its gradient does.
        strict = [known for known in conditions if known.signs == POSITIVE]
        is_open = not any(0 in statement.signs for statement in self.assumed)
        is_open = is_open and self.is_empty([*strict, negation(condition)])
        slopes = [e.diff(v) for v in e.variables()] if is_open else []
        if any(rational(slope) for slope in slopes):
            return True
        oracle = self._oracle.copy(facts=conditions)
        return is_implied(condition, oracle) or any(map(oracle.prover().sign, slopes))

    def pruned(self, conditions: Conditions) -> list[Fact]:
        """Return the ``conditions`` without those that the others and the assumptions imply, the shortest first."""
        different = {str(relation(condition)): condition for condition in conditions}
        texts = sorted(different, key=lambda text: (size(different[text].expression), text))
        kept = [different[text] for text in texts]
        for condition in kept[::-1]:
            others = [other for other in kept if other is not condition]
            if self.implies(others, condition):
                kept = others
        return kept

    def difference(self, conditions: Conditions, removed: Conditions) -> list[list[Fact]]:
        """Return disjoint sets that make up the first set less the second, but for parts with no interior."""
        if self.is_empty([*conditions, *removed]):
            return [list(conditions)]
        parts, inside = [], list(conditions)
        for condition in removed:
            if condition.signs != NONZERO and not self.is_empty([*inside, negation(condition)]):
                parts.append([*inside, negation(condition)])
                inside.append(condition)
        return parts

    def union(self, first: Conditions, second: Conditions) -> list[Fact] | None:
        """
        Return conditions for the union of two sets, or ``None`` if it is not cut out by those of theirs.

        A boundary that lies between them belongs to it only if it belongs to one of them.
        """
        outer, inner = [], []
        for own, other in ((first, second), (second, first)):
            is_outer = [c.signs == NONZERO or self.is_empty([*other, negation(c)]) for c in own]
            outer += [c for c, is_kept in zip(own, is_outer, strict=True) if is_kept]
            inner.append([c for c, is_kept in zip(own, is_outer, strict=True) if not is_kept])
        if not all(self.is_empty([*outer, negation(c), negation(d)]) for c, d in product(*inner)):
            return None
        for own, other in (inner, inner[::-1]):
            for condition in own:
                if condition.signs == POSITIVE and not any(are_complements(condition, d) for d in other):
                    outer.append(Fact(condition.expression, NONZERO))
        return self.pruned(self._with_strict_bounds(outer))

    def _with_strict_bounds(self, conditions: list[Fact]) -> list[Fact]:
        """Return the ``conditions``, with a sign for each nonzero expression that does not change it."""
        found = []
        for condition in conditions:
            strict = [Fact(side * condition.expression, POSITIVE) for side in (1, -1) if condition.signs == NONZERO]
            found.append(next((c for c in strict if self.is_empty([*conditions, negation(c)])), condition))
        return found


def _stated_signs(e: Expression, facts: Sequence[Fact]) -> frozenset[int]:
    """Return the signs that the ``facts`` about multiples of ``e`` allow it."""
    signs, unit = REAL, content(e)
    for statement in facts:
        scaled = statement.expression * (unit / content(statement.expression))
        for side in (1, -1):
            if (side * scaled).is_trivially_equal(e):
                signs &= {side * s for s in statement.signs}
    return signs


def positive_parts(facts: Sequence[Fact]) -> list[Expression]:
    r"""
    Return expressions that are positive on the interior of the set where the ``facts`` hold.

    EXAMPLES::

        sage: from sage_radint.definite.conditions.space import positive_parts
        sage: from sage_radint.expressions.region import fact
        sage: positive_parts([fact(x <= 2), fact(x != 1)])
        [-x + 2]
    """
    return [sum(statement.signs) * statement.expression for statement in facts if sum(statement.signs)]


def normalised(facts: Sequence[Fact]) -> list[Fact]:
    r"""
    Return the ``facts`` as conditions, none of which says that an expression is negative.

    EXAMPLES::

        sage: from sage_radint.definite.conditions.space import normalised
        sage: from sage_radint.expressions.region import fact
        sage: normalised([fact(x < 2)])
        [Fact(expression=-x + 2, signs=frozenset({1}))]
    """
    return [Fact(-f.expression, frozenset(-s for s in f.signs)) if sum(f.signs) < 0 else f for f in facts]


def orthant(point: Point) -> list[Fact]:
    r"""
    Return the conditions that the symbols have the signs which they have at ``point``.

    EXAMPLES::

        sage: from sage_radint.definite.conditions.space import orthant, relation
        sage: [relation(condition) for condition in orthant({"a": -2, "b": 3})]
        [a < 0, b > 0]
    """
    return [Fact(sgn(c) * SR.symbol(name), POSITIVE) for name, c in point.items() if c and name.isidentifier()]


def negation(condition: Fact) -> Fact:
    r"""
    Return the inequality that holds where the inequality ``condition`` does not.

    EXAMPLES::

        sage: from sage_radint.definite.conditions.space import negation, relation
        sage: from sage_radint.expressions.region import fact
        sage: relation(negation(fact(x > 2)))
        x <= 2
    """
    return Fact(-condition.expression, NONNEGATIVE if condition.signs == POSITIVE else POSITIVE)


def are_complements(first: Fact, second: Fact) -> bool:
    r"""
    Return whether one inequality is written as the negation of the other.

    EXAMPLES::

        sage: from sage_radint.definite.conditions.space import are_complements
        sage: from sage_radint.expressions.region import fact
        sage: are_complements(fact(x > 2), fact(2 >= x)), are_complements(fact(x > 2), fact(2 > x))
        (True, False)
    """
    is_opposite = (first.expression + second.expression).expand().is_trivial_zero()
    return is_opposite and {first.signs, second.signs} == {POSITIVE, NONNEGATIVE}
