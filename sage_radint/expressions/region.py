r"""
The region of parameter space that the assumptions in force allow, and sample points in it.

The assumptions are read from ``assumptions()`` and from the domains of symbols. Maxima is never asked.
"""

import operator
from collections.abc import Collection, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from functools import lru_cache
from itertools import count, pairwise
from random import Random
from typing import Any

from sage.all import QQ, SR, Expression, assumptions, forget

from sage_radint.expressions.balls import real_sign
from sage_radint.expressions.formula import Formula
from sage_radint.expressions.functions import row_of
from sage_radint.expressions.terms import Key, operation, subexpressions

INTEGRAL_DOMAINS = {"integer", "even", "odd"}
REAL_DOMAINS = INTEGRAL_DOMAINS | {"real", "rational", "irrational"}
SIGNS = {operator.gt: {1}, operator.ge: {0, 1}, operator.lt: {-1}, operator.le: {-1, 0}, operator.eq: {0}}
SIGNS[operator.ne] = {-1, 1}
#: The factor by which the samples of an integer are larger. The smallest integers are too often special, or equal.
INTEGER_SCALE = 5


@dataclass(frozen=True, eq=False)
class Fact:
    r"""
    The statement that ``expression`` is real and has one of the ``signs``.

    EXAMPLES::

        sage: from sage_radint.expressions.region import Fact
        sage: Fact(var("a") - 1, frozenset({0, 1})).holds_at({"a": 3/2})
        True
    """

    expression: Expression
    signs: frozenset[int]

    def holds_at(self, point: dict[str, Any]) -> bool:
        """Return whether the statement is seen to hold at ``point``, which has a value for each of its parameters."""
        value = _compiled(Key(self.expression)).value(point, 128)
        return real_sign(value) in self.signs or (self.signs == {0} and value.contains_zero())


def fact(relation: Expression) -> Fact:
    r"""
    Return the :class:`Fact` that a symbolic ``relation`` states.

    EXAMPLES::

        sage: from sage_radint.expressions.region import fact
        sage: fact(x < 2)
        Fact(expression=x - 2, signs=frozenset({-1}))
    """
    return Fact(relation.lhs() - relation.rhs(), frozenset(SIGNS[relation.operator()]))


def facts_in_force() -> tuple[list[Fact], dict[str, set[str]]]:
    r"""
    Return the relations that are assumed, and the declared domains of each symbol by name.

    EXAMPLES::

        sage: from sage_radint.expressions.region import facts_in_force
        sage: with assuming(x > 1, x, "integer"):
        ....:     facts_in_force()
        ([Fact(expression=x - 1, signs=frozenset({1}))], {'x': {'integer'}})
    """
    facts: list[Fact] = []
    domains: dict[str, set[str]] = {}
    for assumption in assumptions():
        if isinstance(assumption, Expression):
            facts.append(fact(assumption))
        else:
            name, _, domain = str(assumption).rpartition(" is ")
            domains.setdefault(name, set()).add(domain)
    return facts, domains


@contextmanager
def assuming_only(wanted: Sequence[Any]) -> Iterator[None]:
    r"""
    Put the ``wanted`` assumptions in the place of those in force, for a while.

    EXAMPLES::

        sage: from sage_radint.expressions.region import assuming_only
        sage: with assuming(x > 1):
        ....:     with assuming_only([x < 0]):
        ....:         print(assumptions())
        ....:     print(assumptions())
        [x < 0]
        [x > 1]
    """
    before = list(assumptions())
    if list(map(str, before)) == list(map(str, wanted)):
        yield
        return
    try:
        _replace_assumptions(wanted)
        yield
    finally:
        _replace_assumptions(before)


def _replace_assumptions(wanted: Sequence[Any]) -> None:
    forget()
    for assumption in wanted:
        assumption.assume()


def facts_where_real(f: Expression) -> list[Fact]:
    r"""
    Return inequalities that hold where ``f`` and its symbols are real: each root or function is off its cut.

    Two roots, or two functions, of which neither holds the other give none, since their imaginary parts may cancel.
    A root and a function are each taken to be real, which leaves out `x > 1` for `\arccos x/\sqrt{1 - x^2}`.

    EXAMPLES::

        sage: from sage_radint.expressions.region import facts_where_real
        sage: [fact.expression for fact in facts_where_real(sqrt(x - 1)*arcsin(x/2))]
        [x - 1, 1/2*x + 1, -1/2*x + 1]
        sage: facts_where_real(sqrt(x - 1)*sqrt(x + 1))
        []
    """
    roots: dict[Key, list[Fact]] = {}
    functions: dict[Key, list[Fact]] = {}
    for part in subexpressions(f):
        if part.operator() is operator.pow:
            base, exponent = part.operands()
            if not exponent.is_integer() and base.variables():
                roots[Key(base)] = [Fact(base, frozenset({0, 1}))]
        elif (row := row_of(part)) and row.cut and row.is_elementary and part.variables():
            u = 1 / part.operands()[0] if row.of_reciprocal else part.operands()[0]
            low, high = row.cut.low, row.cut.high
            relations = [u > 0] if row.name == "log" else [u - low >= 0] + ([high - u >= 0] if high else [])
            functions[Key(part)] = [fact(relation) for relation in relations]
    found = []
    for kind in (roots, functions):
        if all(_holds_branch(later.expression, earlier.expression) for earlier, later in pairwise(kind)):
            found += [each for facts in kind.values() for each in facts]
    return found


def _holds_branch(outer: Expression, inner: Expression) -> bool:
    """Return whether ``outer`` holds a root of ``inner``, or holds ``inner`` itself if that has a cut."""
    if (row := row_of(inner)) and row.cut:
        return bool(outer.has(inner))
    powers = (part.operands() for part in subexpressions(outer) if operation(part) == "^")
    return any(base.is_trivially_equal(inner) and not exponent.is_integer() for base, exponent in powers)


def assumed_names() -> set[str]:
    r"""
    Return the names of the symbols about which something is assumed, and which so cannot serve as bound variables.

    EXAMPLES::

        sage: from sage_radint.expressions.region import assumed_names
        sage: with assuming(x > 1):
        ....:     assumed_names()
        {'x'}
    """
    facts, domains = facts_in_force()
    return {str(v) for statement in facts for v in statement.expression.variables()} | set(domains)


def is_assumed(*expressions: Expression) -> bool:
    r"""
    Return whether something is assumed about a symbol of the ``expressions``. No other assumption may change a form.

    EXAMPLES::

        sage: from sage_radint.expressions.region import is_assumed
        sage: with assuming(x > 1):
        ....:     is_assumed(sin(x)), is_assumed(var("a"))
        (True, False)
    """
    names = assumed_names()
    return bool(names) and any(str(v) in names for e in expressions for v in e.variables())


def unused_symbol(*expressions: Expression, stem: str = "z") -> Expression:
    r"""
    Return the first of the symbols `z, z_1, z_2, \dots` that is in none of the ``expressions`` and in no assumption.

    Another ``stem`` takes the place of `z`.

    EXAMPLES::

        sage: from sage_radint.expressions.region import unused_symbol
        sage: unused_symbol(x), unused_symbol(x, SR.var("z") + 1)
        (z, z1)
    """
    taken = {str(v) for expression in expressions for v in expression.variables()} | assumed_names()
    return SR.symbol(next(name for k in count() if (name := f"{stem}{k or ''}") not in taken))


class Region:
    r"""
    The values of the parameters ``names`` that obey the assumptions in force and the ``extra`` facts.

    Assumptions on the variable ``x`` are ignored.

    EXAMPLES::

        sage: from sage_radint.expressions.region import Region
        sage: a, b = var("a b")
        sage: with assuming(a < -5, b < a):
        ....:     point = Region({"a", "b"}).sample(0)
        sage: point["b"] < point["a"] < -5
        True
    """

    def __init__(self, names: Collection[str], x: Expression | None = None, extra: Sequence[Fact] = ()) -> None:
        facts, self.domains = facts_in_force() if names else ([], {})
        facts = [f for f in [*facts, *extra] if x is None or not f.expression.has(x)]
        waiting = [(f, _compiled(Key(f.expression))) for f in facts]
        known = set(names)
        self.constraints: list[tuple[Fact, Formula]] = []
        while related := [pair for pair in waiting if pair[1].parameters & known]:
            waiting = [pair for pair in waiting if not pair[1].parameters & known]
            self.constraints += related
            known = known.union(*(formula.parameters for _, formula in related))
        self.names = sorted(known)

    def sample(self, seed: int, mixed: bool = False, spread: int = 0) -> dict[str, Any] | None:
        r"""
        Return generic rational values in the region, or ``None`` if none were found.

        They are positive where they may be, unless ``mixed``. Then the seeds `2k` and `2k + 1` give opposite signs.
        Each is scaled by a power of 2 with an exponent of at most ``spread`` in size.

        EXAMPLES::

            sage: from sage_radint.expressions.region import Region
            sage: [sign(Region({"a", "b"}).sample(seed, mixed=True)["a"]) for seed in (0, 1)]
            [-1, 1]
        """
        point = self.generic_point(seed, mixed, spread)
        if not self.constraints:
            return point
        rng = Random(int(seed))
        for attempt in range(200):
            broken = next((statement for statement, _ in self.constraints if not statement.holds_at(point)), None)
            if broken is None:
                return point
            self._repair(broken, point, rng, attempt, mixed)
        return None

    def generic_point(self, seed: int, mixed: bool = False, spread: int = 0) -> dict[str, Any]:
        """Return the values from which :meth:`sample` starts. They lie in the domains, but may break the facts."""
        point, integers = {}, self.integers()
        for k, name in enumerate(self.names):
            flip = (k if seed < 2 else generic_value(name, seed // 2).numerator() >> 1) + seed
            value = generic_value(name, seed) * (-1 if mixed and flip % 2 == 0 else 1)
            if spread:
                value *= QQ(2) ** Random(f"{seed} {name}").randint(-spread, spread)
            point[name] = self.in_domain(name, value * INTEGER_SCALE if name in integers else value)
        return point

    def integers(self) -> set[str]:
        """Return the names of the parameters that are integers."""
        return {name for name in self.names if self.domains.get(name, set()) & INTEGRAL_DOMAINS}

    def contains(self, point: dict[str, Any]) -> bool:
        """Return whether the values ``point`` obey the inequalities."""
        return all(statement.holds_at(point) for statement, _ in self.constraints)

    def in_domain(self, name: str, value: Any) -> Any:
        """Return ``value``, rounded away from 0 into the domain of the parameter ``name``."""
        domains = self.domains.get(name, set())
        if not domains & INTEGRAL_DOMAINS:
            return value
        n = value.ceil() if value > 0 else value.floor()
        wrong_parity = "even" in domains and n % 2 == 1 or "odd" in domains and n % 2 == 0
        return QQ(n + value.sign() if wrong_parity else n)

    def _repair(self, broken: Fact, point: dict[str, Any], rng: Random, attempt: int, mixed: bool) -> None:
        """Move one parameter so that ``broken`` may hold: past the root of the secant, or else at random."""
        formula = _compiled(Key(broken.expression))
        names = sorted(formula.parameters)
        name = rng.choice(names)
        start = point[name]
        low, high = (formula.value(point | {name: start + k}, 128).real() for k in (0, 1))
        is_moderate = abs(low) < 2**64 and abs(high) < 2**64 and abs(high - low) * 2**64 > 1
        if attempt % 4 < 3 and is_moderate:
            slope = (high - low).mid().n(60).simplest_rational()
            is_tiny = abs(low.squash()) << 1000 < 1  # The fraction for exp(-10^12) would not fit in memory.
            root = start if is_tiny else start - low.mid().n(100).simplest_rational() / slope
            step = max(broken.signs, key=abs) * slope.sign() * _draw(rng) / 2 ** rng.randint(0, attempt // 4)
            if name in self.integers() and attempt < 12:
                step *= INTEGER_SCALE
            value = root + step
        else:
            value = _draw(rng) * QQ(2) ** rng.randint(-4, 4) * rng.choice((-1, 1))
        if value > 0 or mixed or len(names) == 1 or start < 0 or attempt > 12:
            point[name] = self.in_domain(name, value)


@lru_cache(maxsize=1024)
def generic_value(name: str, seed: int) -> Any:
    r"""
    Return a value between 0 and 3 that depends on the arguments alone, so that signs at a sample are consistent.

    EXAMPLES::

        sage: from sage_radint.expressions.region import generic_value
        sage: 0 < generic_value("a", 0) < 3
        True
    """
    return _draw(Random(f"{name} {seed}"))


@lru_cache(maxsize=512)
def _compiled(key: Key) -> Formula:
    return Formula(None, key.expression)


def _draw(rng: Random) -> Any:
    return QQ((rng.randrange(3 << 37, 23 << 37) | 1, 1 << 40))
