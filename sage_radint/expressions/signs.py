r"""
Signs of constants under the assumptions in force, without Maxima.

A linear assumption is solved for one symbol: `a > b` becomes `a = b + s` with a new positive symbol `s`. After that
the possible signs are read off the expression's structure, if need be from its expanded numerator and denominator.
"""

import operator
from collections.abc import Collection, Sequence
from itertools import product

from sage.all import SR, ZZ, Expression, lcm
from sage.symbolic.operators import add_vararg, mul_vararg

from sage_radint.expressions.balls import real_sign, snap
from sage_radint.expressions.formula import Formula
from sage_radint.expressions.functions import row_of
from sage_radint.expressions.polynomial_signs import quantities, weak_sign
from sage_radint.expressions.region import REAL_DOMAINS, Fact, Region, facts_in_force, facts_where_real
from sage_radint.expressions.terms import as_power, factors, operation, rational, summands

Signs = frozenset[int] | None
"""The signs that a real expression may have, or ``None`` if it may not be real."""

POSITIVE, NONNEGATIVE, REAL = frozenset({1}), frozenset({0, 1}), frozenset({-1, 0, 1})
LARGEST_EXPANDED = 150


def sign(e: Expression) -> int | None:
    r"""
    Return the sign of ``e`` if the assumptions in force prove it, and otherwise ``None``.

    A symbol about which nothing is assumed is complex, as everywhere in Sage.

    EXAMPLES::

        sage: from sage_radint.expressions.signs import sign
        sage: a, b = var("a b")
        sage: sign(pi - sqrt(10)), sign(a^2 + 1)
        (-1, None)
        sage: with assuming(a > b, b > 0):
        ....:     sign(b^2 - a^2), sign(a - 2*b)
        (-1, None)
    """
    e = SR(e)
    return _single(Prover().signs(e) if e.variables() else _numeric_signs(e))


def likely_sign(e: Expression) -> int | None:
    r"""
    Return the sign of ``e`` at generic values that obey the assumptions and are otherwise positive.

    Return ``None`` if it is not real there.

    EXAMPLES::

        sage: from sage_radint.expressions.signs import likely_sign
        sage: a, b = var("a b")
        sage: likely_sign(-a*b), likely_sign(sqrt(-a))
        (-1, None)
        sage: with assuming(a < 0):
        ....:     likely_sign(-a*b)
        1
    """
    formula = Formula(None, SR(e))
    point = Region(formula.parameters).sample(0)
    if point is None:
        return None
    for precision in (128, 1024):
        value = snap(formula.value(point, precision), precision // 2)
        if not value.contains_zero():
            return real_sign(value)
    return 0 if value.above_abs() << 40 < 1 else None


class Prover:
    r"""
    Proofs of signs from the assumptions in force and the ``extra`` facts.

    Assumptions on the variable ``x`` are ignored, and the symbols named in ``real`` are real.

    EXAMPLES::

        sage: from sage_radint.expressions.region import fact
        sage: from sage_radint.expressions.signs import Prover
        sage: Prover([fact(x > 0), fact(x < 1)]).sign(x - x^3)
        1
    """

    def __init__(self, extra: Sequence[Fact] = (), x: Expression | None = None, real: Collection[str] = ()) -> None:
        facts, domains = facts_in_force()
        facts = [*(f for f in facts if x is None or not f.expression.has(x)), *extra]
        self._has_stated_facts = bool(facts)
        self.variable = "" if x is None else str(x)
        self.facts = sorted(facts, key=lambda f: len(f.expression.variables()))
        self.known: dict[str, frozenset[int]] = {name: REAL for name in domains if domains[name] & REAL_DOMAINS}
        self.known |= dict.fromkeys(real, REAL)
        self._substitutions: list[dict[Expression, Expression]] | None = None

    @staticmethod
    def where_real(f: Expression) -> "Prover":
        r"""
        Return a prover for the real values of all symbols at which the assumptions hold and ``f`` is real.

        EXAMPLES::

            sage: from sage_radint.expressions.signs import Prover
            sage: Prover.where_real(sqrt(1 - x^2)).weak_sign(x - 1), Prover.where_real(x).weak_sign(x - 1)
            (-1, None)
        """
        prover = Prover(real=[str(v) for v in f.variables()])
        prover.facts += facts_where_real(f)
        return prover

    def is_real(self, e: Expression) -> bool:
        """Return whether ``e`` is proved to be real where it is defined."""
        if e.is_symbol() and str(e) in self.known:
            return True
        row, (base, exponent) = row_of(e), as_power(e)
        if operation(e) in ("+", "*") or (row and row.keeps_real):
            is_plainly_real = all(map(self.is_real, e.operands()))
        else:
            is_plainly_real = base is not e and exponent.denominator() == 1 and self.is_real(base)
        return is_plainly_real or self.signs(e) is not None

    def weak_sign(self, e: Expression) -> int | None:
        r"""
        Return 1 if `e \geq 0` is proved, -1 if `e \leq 0` is, and otherwise ``None``.

        A point that the facts allow only in isolation is not considered.
        """
        inequalities = [f.expression * sum(f.signs) for f in self.facts if sum(f.signs)]
        if found := weak_sign(e, inequalities, self.is_real, self._is_nonnegative):
            return found
        has_irrational = any(not quantity.variables() for quantity in quantities(e))
        signs = self.signs(e) if self._has_stated_facts or has_irrational else None
        return None if signs is None or signs >= {-1, 1} else -1 if -1 in signs else 1

    def _is_nonnegative(self, quantity: Expression) -> bool:
        if quantity.is_symbol():  # An inequality in one symbol is among the facts, which serve better.
            return False
        signs = self.signs(quantity)
        return signs is not None and signs <= NONNEGATIVE

    def sign(self, e: Expression) -> int | None:
        """Return the proved sign of ``e``, or ``None``."""
        return _single(self.signs(SR(e)))

    def signs(self, e: Expression) -> Signs:
        r"""
        Return the signs that ``e`` may have where it is defined, or ``None`` if it may not be real.

        EXAMPLES::

            sage: from sage_radint.expressions.region import fact
            sage: from sage_radint.expressions.signs import Prover
            sage: sorted(Prover([fact(x < 5)]).signs(x^2))
            [0, 1]
        """
        if not e.variables():
            return _numeric_signs(e)
        op, parts = e.operator(), e.operands()
        if e.is_symbol():
            is_positive = e.is_positive() and str(e) != self.variable
            signs = POSITIVE if is_positive else self.known.get(str(e), REAL if e.is_real() else None)
        elif op is add_vararg:
            signs = _sum([self.signs(part) for part in parts])
        elif op is mul_vararg:
            signs = _product([self.signs(part) for part in parts])
        elif op is operator.pow:
            signs = self._power(*parts)
        else:
            signs = self._function(e)
        if _single(signs) is None:
            signs = _meet(signs, self._stated(e))
        if _single(signs) is None and (op is add_vararg or e.is_symbol()):
            signs = _meet(signs, self._expanded(e))
        if signs == REAL and op is add_vararg and len(parts) == 2:
            signs = _meet(signs, self._by_powers(*parts))
        return signs

    def _by_powers(self, u: Expression, v: Expression) -> Signs:
        """Return the signs of ``u + v``, for terms of opposite signs, by comparing powers that are free of roots."""
        index = lcm([_root_index(u), _root_index(v)])
        if not 1 < index <= 6 or not (side := self.sign(u)) or self.sign(v) != -side:
            return None
        powers = [(side * u) ** index, (-side * v) ** index]
        if any(_root_index(power) > 1 for power in powers):
            return None
        return _product([frozenset({side}), self.signs(powers[0] - powers[1])])

    def _power(self, base: Expression, exponent: Expression) -> Signs:
        signs = self.signs(base)
        if signs is None:
            return None
        if exponent.is_numeric() and exponent.pyobject() in ZZ:
            n = ZZ(exponent.pyobject())
            return frozenset(s ** (2 - n % 2) for s in signs if s or n > 0)
        if str(exponent.operator()) == "floor" and not signs <= NONNEGATIVE:
            return None if self.signs(exponent) is None else signs | {-1, 1}
        return signs if signs <= NONNEGATIVE and self.signs(exponent) is not None else None

    def _function(self, e: Expression) -> Signs:
        if (row := row_of(e)) is None:
            return None
        argument, *others = e.operands()
        if argument.operator() is tuple:
            return None
        signs = self.signs(argument)
        if row.name == "abs":
            return POSITIVE if signs is not None and 0 not in signs else NONNEGATIVE
        if signs is None or not all(map(self.is_real, others)):
            return None
        if row.sign:
            return POSITIVE if row.sign == "positive" else signs
        if row.name == "log" and signs == POSITIVE:
            return self.signs(argument - 1)
        return REAL if row.keeps_real else None

    def _stated(self, e: Expression) -> Signs:
        """Return the signs of ``e`` that follow from its being a multiple of one fact, plus a number."""
        signs = None
        for statement in self.facts:
            for unit in (1, -1):
                rest = e - unit * statement.expression
                if rest.is_numeric() and statement.signs != {-1, 1}:
                    signs = _meet(signs, _sum([frozenset(unit * s for s in statement.signs), _numeric_signs(rest)]))
        return signs

    def _rewritten(self, e: Expression) -> Expression:
        """Return ``e`` in the new symbols. The facts are solved for them on first use, each by the earlier ones."""
        if self._substitutions is None:
            self._substitutions, facts, self.facts = [], self.facts, []
            for statement in facts:
                self._solve(statement, self._substitutions)
                self.facts.append(statement)
        for substitution in self._substitutions:
            e = e.subs(substitution)
        return e

    def _expanded(self, e: Expression) -> Signs:
        """Return the signs of ``e`` by those of the terms of its numerator and denominator in the new symbols."""
        if not _is_small(e):
            return None
        try:
            halves = [half.expand() for half in self._rewritten(e).numerator_denominator()]
        except (ValueError, ZeroDivisionError):
            return None
        if halves[0].is_trivially_equal(e) and halves[1].is_trivially_equal(1):
            return None
        top, bottom = (_sum([self.signs(term) for term in summands(half)]) for half in halves)
        return _product([top, bottom and bottom - {0}])

    def _solve(self, statement: Fact, substitutions: list[dict[Expression, Expression]]) -> None:
        """Write one symbol in terms of a new one, so that the statement holds identically."""
        if statement.signs == {-1, 1} or not _is_small(statement.expression):
            return
        e = self._rewritten(statement.expression) * (-1 if -1 in statement.signs else 1)
        wanted = frozenset(abs(s) for s in statement.signs)
        top, bottom = e.numerator_denominator()
        if self.sign(bottom) not in (1, -1):
            return
        e = (top * self.sign(bottom)).expand()
        if (signs := self.signs(e)) is not None and signs <= wanted:
            return
        s = SR.symbol(f"radint_slack_{len(substitutions)}")
        options = []
        for v in e.variables():
            if not e.is_polynomial(v) or e.degree(v) != 1 or (slope := self.sign(e.coefficient(v, 1))) not in (1, -1):
                continue
            bound = -e.coefficient(v, 0) / e.coefficient(v, 1)
            own = POSITIVE if v.is_positive() and str(v) != self.variable else self.known.get(str(v), REAL)
            if wanted == {0}:
                options.append((0, v, bound, REAL))
            elif own == REAL or (slope == 1 and self.sign(bound) == 1):
                options.append((0, v, bound + slope * s, wanted))
            elif slope == -1 and own == POSITIVE:
                options.append((1, v, bound / (1 + s), wanted))
            elif slope == -1 and wanted == POSITIVE:
                options.append((1, v, bound * s / (1 + s), own))
        if options:
            _, v, value, self.known[str(s)] = min(options, key=lambda option: option[0])
            substitutions.append({v: value})


def _root_index(term: Expression) -> int:
    """Return the least common index of the factors of ``term`` that are roots of expressions with symbols."""
    return lcm([as_power(factor)[1].denominator() for factor in factors(term) if factor.variables()])


def _is_small(e: Expression) -> bool:
    """Return whether expanding ``e`` is cheap, by an estimate of its degree."""
    formula = Formula(None, e)
    sizes: list[int] = []
    for step in formula.steps:
        parts = [sizes[k] for k in step.operands]
        if step.kind == "+":
            sizes.append(max(parts) + 1)
        else:
            sizes.append(sum(parts, not parts) * (int(abs(step.data)) + 1 if step.kind == "^" else 1))
    return not formula.has_floats and sizes[-1] * len(formula.parameters) <= LARGEST_EXPANDED


def _numeric_signs(e: Expression) -> Signs:
    *others, last = factors(e)
    number = rational(last)
    roots = (rational(as_power(factor)[0]) for factor in (others if number is not None else [*others, last]))
    if all(base is not None and base > 0 for base in roots):
        return POSITIVE if number is None else frozenset({int(number.sign())})
    formula = Formula(None, e)
    if formula.parameters:
        return None
    for precision in (64, 1024):
        value = snap(formula.value({}, precision), 500)
        if (found := real_sign(value)) is not None:
            return frozenset({found})
    if not formula.has_floats and value.contains_zero() and e.expand().is_trivial_zero():
        return frozenset({0})
    return REAL if value.imag().is_zero() and value.real().is_finite() else None


def _single(signs: Signs) -> int | None:
    return next(iter(signs)) if signs is not None and len(signs) == 1 else None


def _meet(first: Signs, second: Signs) -> Signs:
    return second if first is None else first if second is None else first & second


def _sum(terms: list[Signs]) -> Signs:
    total = frozenset({0})
    for signs in terms:
        if signs is None:
            return None
        total = frozenset().union(*(REAL if s * t < 0 else {s or t} for s, t in product(total, signs)))
    return total


def _product(factors: list[Signs]) -> Signs:
    total = POSITIVE
    for signs in factors:
        if signs is None:
            return None
        total = frozenset(s * t for s, t in product(total, signs))
    return total
