r"""
Signs of constants under the assumptions in force, without Maxima.

The possible signs are read off the expression's structure. A linear form is then decided by Fourier and Motzkin's
elimination. For other sums each assumption is solved for one symbol, so that `a > b` becomes `a = b + s` with a new
positive `s`, and the terms of the expansion are looked at. Last, sums are factored and squares are completed.
"""

import operator
from collections.abc import Collection, Iterator, Sequence
from itertools import product

from sage.all import SR, ZZ, Expression, cos, lcm, pi, sin

from sage_radint.expressions.balls import real_sign, snap
from sage_radint.expressions.formula import Formula
from sage_radint.expressions.functions import row_of
from sage_radint.expressions.letters import Letters, TooLarge, quantities
from sage_radint.expressions.polynomial_signs import weak_sign
from sage_radint.expressions.region import REAL_DOMAINS, Fact, Region, facts_in_force, facts_where_real
from sage_radint.expressions.terms import (
    Key,
    as_power,
    coefficient,
    factors,
    names,
    operation,
    rational,
    size,
    subexpressions,
    summands,
)

Signs = frozenset[int] | None
"""The signs that a real expression may have, or ``None`` if it may not be real."""

POSITIVE, NONNEGATIVE, REAL = frozenset({1}), frozenset({0, 1}), frozenset({-1, 0, 1})
#: Bounds for the weight of a sum that is expanded, the size of one that is factored, and the steps of an elimination.
LARGEST_EXPANDED, LONGEST_FACTORED, MOST_INEQUALITIES = 150, 80, 200
_SINE, _BOUND = SR.symbol("radint_sine"), SR.symbol("radint_bound")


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
        sage: a = var("a"); prover = Prover([fact(a > 0), fact(a < 2)], real={"x"})
        sage: prover.sign(cos(a/2)), prover.sign(1 - cos(a)), prover.sign(x^2 - a*x + 1)
        (1, 1, 1)
        sage: prover = Prover([fact(x >= 0), fact(x < a), fact(a < pi)])
        sage: [sorted(prover.signs(e)) for e in (x, a, x + a - 7, x - 1)]
        [[0, 1], [1], [-1], [-1, 0, 1]]
    """

    def __init__(self, extra: Sequence[Fact] = (), x: Expression | None = None, real: Collection[str] = ()) -> None:
        facts, domains = facts_in_force()
        facts = [*(f for f in facts if x is None or not f.expression.has(x)), *extra]
        self._constrained = {name for f in facts for name in names(f.expression)}
        self.variable = "" if x is None else str(x)
        self.facts = sorted(facts, key=lambda f: len(f.expression.variables()))
        self.known: dict[str, frozenset[int]] = {name: REAL for name in domains if domains[name] & REAL_DOMAINS}
        self.known |= dict.fromkeys(real, REAL)
        self._substitutions: list[dict[Expression, Expression]] | None = None
        self._proved: dict[Key, Signs] = {}

    @staticmethod
    def where_real(f: Expression) -> "Prover":
        r"""
        Return a prover for the real values of all symbols at which the assumptions hold and ``f`` is real.

        EXAMPLES::

            sage: from sage_radint.expressions.signs import Prover
            sage: Prover.where_real(sqrt(1 - x^2)).weak_sign(x - 1), Prover.where_real(x).weak_sign(x - 1)
            (-1, None)
        """
        prover = Prover(real=names(f))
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
        found = weak_sign(e, inequalities, self.is_real, self._is_nonnegative)
        if found:
            return found
        has_irrational = any(not quantity.variables() for quantity in quantities(e))
        if not has_irrational and self._constrained.isdisjoint(names(e)):
            return None
        signs = self.signs(e) or REAL
        if signs >= {-1, 1}:
            return None
        return -1 if -1 in signs else 1

    def _is_nonnegative(self, quantity: Expression) -> bool:
        # An inequality in one symbol is among the facts, which serve better.
        return not quantity.is_symbol() and (self.signs(quantity) or REAL) <= NONNEGATIVE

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
        key = Key(e)
        if key not in self._proved:
            if not e.variables():
                return _numeric_signs(e)
            self._proved[key] = signs = self._by_structure(e)
            for found in self._arguments(e, signs) if _single(signs) is None else ():
                self._proved[key] = signs = _meet(signs, found) or signs
                if _single(signs) is not None:
                    break
        return self._proved[key]

    def facts_about(self, e: Expression) -> list[Fact]:
        """Return the facts that hold a symbol of ``e``, or a symbol of another such fact."""
        symbols, count, related = names(e), 0, []
        while count < len(symbols):
            count = len(symbols)
            related = [f for f in self.facts if symbols & names(f.expression)]
            symbols = symbols.union(*(names(f.expression) for f in related))
        return related

    def _by_structure(self, e: Expression) -> Signs:
        name, parts = operation(e), e.operands()
        if e.is_symbol():
            is_positive = e.is_positive() and str(e) != self.variable
            return POSITIVE if is_positive else self.known.get(str(e), REAL if e.is_real() else None)
        if name in ("+", "*"):
            return (_sum if name == "+" else _product)([self.signs(part) for part in parts])
        return self._power(*parts) if e.operator() is operator.pow else self._function(e)

    def _arguments(self, e: Expression, known: Signs) -> Iterator[Signs]:
        """Yield the signs that each further argument leaves ``e``, the cheapest first."""
        name, facts = operation(e), self.facts_about(e)
        stated = _stated(e, facts)
        yield stated
        is_real = _meet(known, stated) is not None
        if name in ("sin", "cos") and is_real:
            yield self._of_sine(e.operands()[0] + (pi / 2 if name == "cos" else 0))
        if name in ("tan", "cot") and is_real:
            yield self.signs(sin(e.operands()[0]) * cos(e.operands()[0]))
        if name not in ("", "+"):
            return
        if _is_rational_form(e):
            linear = [f for f in facts if _is_rational_form(f.expression)]
            eliminated = _linear_signs(e, linear)
            yield eliminated
            if len(linear) == len(facts) and (is_real or eliminated):
                return
        expanded = self._expanded(e)
        yield expanded
        if name == "+" and (is_real or expanded):
            if len(e.operands()) == 2:
                yield self._by_powers(*e.operands())
            if size(e) <= LONGEST_FACTORED:
                yield self._by_factors(e)
                yield self._of_quadratic(e.expand())
                yield self._by_extremes(e)

    def _by_powers(self, u: Expression, v: Expression) -> Signs:
        """Return the signs of ``u + v``, for terms of opposite signs, by comparing powers that are free of roots."""
        index = lcm([_root_index(u), _root_index(v)])
        side = self.sign(u) if 1 < index <= 6 else None
        if not side or self.sign(v) != -side:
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
        row = row_of(e)
        if row is None:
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

    def _of_sine(self, angle: Expression) -> Signs:
        """Return the signs of the sine of an ``angle`` that lies between two small multiples of `\\pi`."""
        for k in (0, -1, 1, -2):
            above = self.signs(angle - k * pi) or REAL
            if above <= NONNEGATIVE:
                below = self.signs((k + 1) * pi - angle) or REAL
                if below <= NONNEGATIVE:
                    return frozenset(-s if k % 2 else s for s in above | below)
        return None

    def _by_factors(self, e: Expression) -> Signs:
        if not all(quantity.is_symbol() for quantity in quantities(e)):
            return None
        letters = Letters(e)
        try:
            function = letters.bounded(letters.function(e)).factored()
        except (TooLarge, ZeroDivisionError):
            return None
        if sum(map(abs, function.powers.values())) < 2:
            return None
        powers = [self._power(letters.expression(p), SR(k)) for p, k in function.powers.items()]
        return _product([frozenset({int(function.cofactor.lc().sign())}), *powers])

    def _of_quadratic(self, e: Expression) -> Signs:
        """Return the signs of ``e`` as a quadratic without real roots in a power of one symbol."""
        for v in e.variables():
            terms = {int(k): c for c, k in e.coefficients(v)} if e.is_polynomial(v) and self.signs(v) else {0: e}
            half = max(terms) // 2
            if not half or not {half} <= terms.keys() <= {0, half, 2 * half}:
                continue
            c, b, a = (terms.get(k * half, SR(0)) for k in range(3))
            side = self.sign(a)
            if side and self.signs(b):
                gap = self.signs((4 * a * c - b * b).expand()) or REAL
                if gap <= NONNEGATIVE:
                    return frozenset(side * s for s in gap | POSITIVE)
        return None

    def _by_extremes(self, e: Expression) -> Signs:
        """Return the signs of ``e`` by its extremes, if it is linear in a sine or cosine or in the square of one."""
        sines = [part for part in subexpressions(e) if operation(part) in ("sin", "cos") and part.variables()]
        if not sines or self.signs(sines[0]) is None:
            return None
        line = e.subs({sines[0]: _SINE}).expand()
        exponents = {int(k) for _, k in line.coefficients(_SINE)} - {0} if line.is_polynomial(_SINE) else None
        if exponents not in ({1}, {2}):
            return None
        is_square = exponents == {2}
        low, high = (self.signs(line.subs({_SINE: value})) or REAL for value in (0 if is_square else -1, 1))
        if {-1, 1} <= low | high:
            return None
        if 0 in low & high or 0 not in low | high:
            return low | high
        other = (cos if operation(sines[0]) == "sin" else sin)(sines[0].operands()[0])
        is_inside = self.sign(sines[0] if is_square and 0 in low else other)
        return (low | high) - {0} if is_inside else low | high

    def _rewritten(self, e: Expression) -> Expression:
        """Return ``e`` in the new symbols. The facts are solved for them on first use, each by the earlier ones."""
        if self._substitutions is None:
            self._substitutions, facts, self.facts = [], self.facts, []
            proved, self._proved = self._proved, {}  # What fewer facts prove is not kept.
            for statement in facts:
                self._solve(statement, self._substitutions)
                self.facts.append(statement)
                self._proved = {}
            self._proved = proved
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
        if (self.signs(e) or REAL) <= wanted:
            return
        s = SR.symbol(f"radint_slack_{len(substitutions)}")
        options = []
        for v in e.variables():
            slope = self.sign(e.coefficient(v, 1)) if e.is_polynomial(v) and e.degree(v) == 1 else None
            if not slope:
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


def _stated(e: Expression, facts: list[Fact]) -> Signs:
    """Return the signs of ``e`` that follow from its being a multiple of one fact, plus a number."""
    signs = None
    for statement, unit in product(facts, (1, -1)):
        rest = e - unit * statement.expression
        if rest.is_numeric() and statement.signs != {-1, 1}:
            signs = _meet(signs, _sum([frozenset(unit * s for s in statement.signs), _numeric_signs(rest)]))
    return signs


def _is_rational_form(e: Expression) -> bool:
    """Return whether ``e`` is a constant plus rational multiples of symbols."""
    return all(coefficient(term)[1].is_symbol() for term in summands(e) if term.variables())


def _linear_signs(e: Expression, facts: list[Fact]) -> Signs:
    """Return the signs that the linear ``facts`` leave ``e``, if they exclude one. Then ``e`` is real, by Farkas."""
    known = [(side * f.expression, 0 not in f.signs) for f in facts for side in (1, -1) if -side not in f.signs]
    signs = REAL
    for side in (-1, 1) if known else ():
        signs -= {side * s for s in _impossible_signs(side * e, known)}
    return None if signs == REAL else signs


def _impossible_signs(e: Expression, known: list[tuple[Expression, bool]]) -> frozenset[int]:
    """Return which of 0 and 1 the sign of ``e`` is not, where the ``known`` are at least 0, or positive if strict."""
    system = [*known, (e - _BOUND, False)]
    for v in sorted({v for g, _ in system for v in g.variables() if not v.is_trivially_equal(_BOUND)}, key=str):
        slopes = [(g, is_strict, rational(g.coefficient(v))) for g, is_strict in system]
        lower, upper = ([(g / abs(k), is_strict) for g, is_strict, k in slopes if side * k > 0] for side in (1, -1))
        if len(lower) * len(upper) > MOST_INEQUALITIES:
            return frozenset()
        system = [(g, is_strict) for g, is_strict, k in slopes if not k]
        system += [(g + h, first or second) for (g, first), (h, second) in product(lower, upper)]
    impossible: frozenset[int] = frozenset()
    for g, is_strict in system:
        side = _single(_numeric_signs(g.coefficient(_BOUND, 0))) if g.has(_BOUND) else None
        if side in (-1, 0):
            impossible |= NONNEGATIVE if side or is_strict else POSITIVE
    return impossible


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
        found = real_sign(value)
        if found is not None:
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
