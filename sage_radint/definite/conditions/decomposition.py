r"""
The open set on which some polynomials are positive, as a union of cylinders (Collins).

The variables are eliminated one by one. Where all inequalities are linear in one, with numbers for slopes, this is
Fourier and Motzkin's step. Otherwise the leading coefficients, discriminants and resultants bound the cylinders below.
Only open cylinders are kept, so each has a rational point. Each is connected, and together they are dense in the set.

Any other function of the parameters is one more variable, which can only enlarge the set. An irrational constant is
rounded to about a hundred digits, and its inequality is then drawn in by a margin, so that the rounding neither opens
a gap nor joins two parts that only touch.
"""

from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from itertools import combinations, pairwise, product
from typing import Any, NamedTuple

from sage.all import QQ, SR, ZZ, Expression, PolynomialRing, pari, prod

from sage_radint.control.clock import checkpoint
from sage_radint.control.errors import Undecided
from sage_radint.expressions.balls import is_finite
from sage_radint.expressions.formula import Formula
from sage_radint.expressions.region import INTEGER_SCALE, generic_value
from sage_radint.expressions.terms import as_power, operation, rational
from sage_radint.fields.polynomials import Polynomial

Point = dict[str, Any]

#: No decomposition is made with more variables, more polynomials at one level, or a higher degree.
VARIABLES, POLYNOMIALS, DEGREE = 12, 150, 32
#: The bits of a rounded constant, and those of the margin.
ROUNDED, MARGIN = 320, 160
_TOO_LARGE = "The conditions on the parameters are too many, or of too high a degree."
_RING, _LINE = PolynomialRing(QQ, VARIABLES, "t", order="lex"), QQ["z"]


class _Level(NamedTuple):
    """A variable's ``position``, the ``inequalities`` that end with it, and the ``boundaries`` on its line."""

    position: int
    inequalities: list[Polynomial]
    boundaries: list[Polynomial]


class Decomposition:
    r"""
    The set on which the real expressions ``positive`` are all positive. The ``integers`` get their values first.

    ``quantities`` are the variables. It raises ``Undecided`` if the work would be too much.

    EXAMPLES::

        sage: from sage_radint.definite.conditions.decomposition import Decomposition
        sage: a, b = var("a b")
        sage: Decomposition([1 - a^2 - b^2, a + b - 3/2]).is_empty()
        True
        sage: [len(Decomposition([e]).components()) for e in (a*b - 1, a*b + 1)]
        [2, 1]
    """

    def __init__(self, positive: Sequence[Expression], integers: Collection[str] = ()) -> None:
        self.quantities: dict[str, Expression] = {}
        self._integers = integers
        self._inequalities = [self._inequality(e) for e in positive]
        self._levels: list[_Level] = []
        self._eliminate()

    def is_polynomial(self) -> bool:
        """Return whether the variables are symbols, so that the points of the decomposition lie in the set."""
        return all(quantity.is_symbol() for quantity in self.quantities.values())

    def is_empty(self) -> bool:
        """Return whether the set is proved to be empty."""
        return next(self.points(), None) is None

    def points(self, seed: int = 0, in_domain: Callable[[str, Any], Any] | None = None) -> Iterator[Point]:
        """Yield a generic point of each cylinder, positive values first. ``in_domain`` may move a value nearby."""
        names = list(self.quantities)

        def lifted(values: dict[int, Any], levels: list[_Level]) -> Iterator[Point]:
            """Yield the points above ``values``, to which the ``levels`` are still to be added, from the last."""
            if not levels:
                yield {name: values[k] for k, name in enumerate(names)}
                return
            checkpoint()
            *higher, level = levels
            name, line = names[level.position], values | {level.position: _LINE.gen()}
            roots = sorted({root for p in level.boundaries for root in _real_roots(_restricted(p, line))})
            inequalities = [_restricted(p, line) for p in level.inequalities]
            for low, high in sorted(pairwise([None, *roots, None]), key=_distance_from_positive):
                value = _between(low, high, generic_value(name, seed), INTEGER_SCALE if name in self._integers else 1)
                if in_domain is not None:
                    value = in_domain(name, value)
                if all(f(value) > 0 for f in inequalities):
                    yield from lifted(values | {level.position: value}, higher)

        if not self._is_contradictory:
            yield from lifted({}, self._levels)

    def components(self) -> list[list[Point]]:
        """Return the points in groups, each of which is joined up by segments that lie in the set."""
        groups: list[list[Point]] = []
        for point in self.points():
            checkpoint()
            joined = [group for group in groups if any(self.has_segment(point, other) for other in group)]
            apart = [group for group in groups if group not in joined]
            groups = [*apart, sum(joined, [point])]
        return groups

    def has_segment(self, start: Mapping[str, Any], stop: Mapping[str, Any]) -> bool:
        """Return whether the set holds the segment between two of its points."""
        lines = {k: _LINE([start[name], stop[name] - start[name]]) for k, name in enumerate(self.quantities)}
        along = [_restricted(p, lines) for p in self._inequalities]
        return not any(pari(f.radical()).polsturm([0, 1]) for f in along if f.degree() > 1)

    def boundaries(self) -> list[Expression]:
        """Return the polynomials that bound the cylinders, and their derivatives, which tell their roots apart."""
        found = list(dict.fromkeys(p for level in self._levels for p in level.boundaries))
        for p in found:
            checkpoint()
            slopes = (prime for v in p.variables() for prime in _primes(p.derivative(v)))
            found += [prime for prime in dict.fromkeys(slopes) if prime not in found]
        quantities = dict(enumerate(self.quantities.values()))
        unrounded = [p for p in found if all(c.height().nbits() < MARGIN for c in p.coefficients())]
        return [_restricted(p, quantities, SR) for p in unrounded]

    def _inequality(self, e: Expression) -> Polynomial:
        self._is_rounded = False
        p = self._polynomial(e)
        if self._is_rounded and p:
            return p - (min(map(abs, p.coefficients())) >> MARGIN)
        return p

    def _polynomial(self, e: Expression) -> Polynomial:
        name, number = operation(e), rational(e)
        if number is not None:
            return _RING(number)
        if name == "+":
            return sum(map(self._polynomial, e.operands()), _RING.zero())
        if name == "*":
            return prod(map(self._polynomial, e.operands()))
        if not e.variables():
            self._is_rounded = True
            return _RING(_rounded(e))
        base, exponent = as_power(e)
        if exponent in ZZ and 1 < exponent <= DEGREE:
            return self._polynomial(base) ** int(exponent)
        self.quantities.setdefault(str(e), e)
        if len(self.quantities) > VARIABLES:
            raise Undecided(_TOO_LARGE)
        return _RING.gen(list(self.quantities).index(str(e)))

    def _eliminate(self) -> None:
        """Fill the levels, from the variable that is eliminated first."""
        inequalities = _strongest(self._inequalities)
        boundaries: list[Polynomial] = []
        names = list(self.quantities)
        waiting = list(range(len(names)))
        while waiting and not _has_contradiction(inequalities):
            checkpoint()
            allowed = [k for k in waiting if names[k] not in self._integers] or waiting
            index = min(allowed, key=lambda k: _cost(_RING.gen(k), inequalities, boundaries))
            waiting.remove(index)
            v = _RING.gen(index)
            own, inequalities = _with_and_without(v, inequalities)
            cuts, boundaries = _with_and_without(v, boundaries)
            if not cuts and all(_has_fixed_slope(p, v) for p in own):
                cuts = own
                inequalities = _strongest([*inequalities, *_gaps(own, v)])
            else:
                cuts, others = _with_and_without(v, [*cuts, *(prime for p in own for prime in _primes(p))])
                boundaries = list(dict.fromkeys([*boundaries, *others, *_projection(cuts, v)]))
            if len(inequalities) + len(boundaries) > POLYNOMIALS:
                raise Undecided(_TOO_LARGE)
            self._levels.append(_Level(index, own, cuts))
        self._is_contradictory = _has_contradiction(inequalities)


def _rounded(constant: Expression) -> Any:
    formula = Formula(None, constant)
    if not formula.parameters:
        ball = formula.value({}, ROUNDED)
        if is_finite(ball) and ball.imag().contains_zero() and abs(ball.real().mid().log2().real()) < 10 * ROUNDED:
            return ball.real().mid().exact_rational()
    raise Undecided("A constant in a condition is not a real number of moderate size.")


def _with_and_without(v: Polynomial, polynomials: list[Polynomial]) -> tuple[list[Polynomial], list[Polynomial]]:
    different = dict.fromkeys(polynomials)
    return [p for p in different if p.degree(v) > 0], [p for p in different if p.degree(v) <= 0]


def _has_fixed_slope(p: Polynomial, v: Polynomial) -> bool:
    return p.derivative(v).is_constant()


def _cost(v: Polynomial, inequalities: list[Polynomial], boundaries: list[Polynomial]) -> tuple[int, int]:
    """Return the degree in ``v``, or 0 if Fourier and Motzkin's step removes it, and the number of its polynomials."""
    own, cuts = _with_and_without(v, inequalities)[0], _with_and_without(v, boundaries)[0]
    if not cuts and all(_has_fixed_slope(p, v) for p in own):
        return 0, len(own)
    return max(p.degree(v) for p in own + cuts), len(own + cuts)


def _has_contradiction(inequalities: list[Polynomial]) -> bool:
    return any(p.is_constant() and p.constant_coefficient() <= 0 for p in inequalities)


def _strongest(inequalities: list[Polynomial]) -> list[Polynomial]:
    """Return, of the inequalities that differ in their constant term alone, the one that implies the others."""
    constants: dict[Polynomial, Any] = {}
    for p in inequalities:
        scaled = p * ~abs(p.lc()) if p else p
        constant = scaled.constant_coefficient()
        constants[scaled - constant] = min(constant, constants.get(scaled - constant, constant))
    return [varying + constant for varying, constant in constants.items()]


def _gaps(inequalities: list[Polynomial], v: Polynomial) -> list[Polynomial]:
    """Return the differences of the upper and the lower bounds for ``v``."""
    slopes = [(p, p.derivative(v).constant_coefficient()) for p in inequalities]
    above = [p * ~slope for p, slope in slopes if slope > 0]
    below = [p * ~-slope for p, slope in slopes if slope < 0]
    return [p + q for p, q in product(above, below)]


def _projection(primes: list[Polynomial], v: Polynomial) -> list[Polynomial]:
    """Return primes, off whose zeros the roots ``v`` of the given ones keep their number and their order."""
    if sum(p.total_degree() for p in primes) > POLYNOMIALS or any(p.total_degree() > DEGREE for p in primes):
        raise Undecided(_TOO_LARGE)
    if all(p.nvariables() == 1 for p in primes):
        return []
    checkpoint(heavy=any(p.number_of_terms() * p.degree(v) > 60 for p in primes))
    found = [p.coefficient({v: p.degree(v)}) for p in primes]
    found += [p.resultant(p.derivative(v), v) for p in primes if p.degree(v) > 1]
    found += [p.resultant(q, v) for p, q in combinations(primes, 2)]
    return [prime for p in found for prime in _primes(p)]


def _primes(p: Polynomial) -> list[Polynomial]:
    if p.is_constant():
        return []
    factors = [p] if p.total_degree() == 1 else [prime for prime, _ in p.factor()]
    return [prime * ~prime.lc() for prime in factors]


def _restricted(p: Polynomial, values: Mapping[int, Any], ring: Any = _LINE) -> Any:
    """Return ``p`` with the ``values`` for its variables, as a polynomial in one variable or in another ``ring``."""
    terms = (prod((values[k] ** n for k, n in exponents.sparse_iter()), c) for exponents, c in p.iterator_exp_coeff())
    return sum(terms, ring.zero())


def _real_roots(f: Any) -> list[Any]:
    """Return the real roots of ``f`` as rationals, which are rounded unless ``f`` is linear."""
    if f.degree() <= 1:
        return [-f[0] / f[1]] if f.degree() == 1 else []
    roots = pari(f.radical()).polrootsreal(precision=2 * ROUNDED)
    return [root.sage().exact_rational() if root.type() == "t_REAL" else QQ(root) for root in roots]


def _distance_from_positive(interval: tuple[Any, Any]) -> tuple[bool, Any]:
    low, high = interval
    if high is not None and high <= 0:
        return True, -high
    return False, max(low or 0, 0)


def _between(low: Any, high: Any, generic: Any, scale: int) -> Any:
    """Return a point between bounds that may be missing, from a ``generic`` number between 0 and 3."""
    if (low is None or low < 0) and (high is None or high > 0):
        low = QQ.zero()
    if low is None:
        step = generic * max(scale, -high / 4)
        value = high - step
    else:
        step = generic * max(scale, low / 4)
        if high is not None:
            step = min(step, (high - low) * generic * 4 / 13)
        value = low + step
    unit = QQ(2) ** (step.numerator().nbits() - step.denominator().nbits() - 42)
    return (value / unit).round("even") * unit
