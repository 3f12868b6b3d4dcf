r"""
Pade approximants on a curve `Y^m = q` over any field: the function whose zeros are `N` times a given divisor.

For `m = 2` and a place at infinity these are the convergents of the continued fraction of `\sqrt q`. In general,
"`u = \sum u_i w_i` vanishes on `N E`" is a set of linear conditions. The degree of `u` is bounded so that it has no
room for other zeros, so any nonzero solution is the function sought.

Zeros at branch places do not change a sum over the conjugates `\gamma`, and allowing some often lowers `N`.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations
from math import gcd
from typing import Any, TypeAlias

from sage.all import prod

from sage_radint.control.clock import checkpoint
from sage_radint.fields.polynomials import Polynomial
from sage_radint.units.quotient import divided

#: The coefficient of `x^j w_i`, times the branch factor of `w_i`, under the key `(i, j)`.
Coefficients: TypeAlias = dict[tuple[int, int], Any]

#: Orders of vanishing at branch places: the index of a prime of the radicand, with `m` times the order in it.
Branches: TypeAlias = tuple[tuple[int, int], ...]

_MOST_BRANCH_CHOICES = 16


@dataclass(frozen=True, eq=False)
class Model:
    r"""
    The curve ``Y^m = constant * prod(p^j for p, j in primes)``, whose polynomials are univariate over a field.

    EXAMPLES::

        sage: from sage_radint.units.approximants import Model
        sage: R.<x> = GF(7)[]
        sage: Model(2, R(3), ((x, 1), (x + 2, 1))).reversed.q
        6*x + 3
    """

    m: int
    constant: Polynomial
    primes: tuple[tuple[Polynomial, int], ...]

    @cached_property
    def q(self) -> Polynomial:
        """The radicand."""
        return prod((p**j for p, j in self.primes), self.constant)

    @cached_property
    def reversed(self) -> "Model":
        """The curve in `1/x`, when infinity is not a branch point."""
        return Model(self.m, self.constant, tuple((p.reverse(), j) for p, j in self.primes))

    @cached_property
    def weights(self) -> list[int]:
        """The degrees of the `w_i`, times `m`."""
        degrees = [(int(p.degree()), j) for p, j in self.primes]
        return [sum(i * j % self.m * degree for degree, j in degrees) for i in range(self.m)]

    @cached_property
    def shortest(self) -> int:
        """The index of the `w_i` of least degree that generates the function field."""
        return min((i for i in range(self.m) if gcd(i, self.m) == 1), key=self.weights.__getitem__)

    @cached_property
    def branch_choices(self) -> list[Branches]:
        """The zeros at branch places that are worth a try: those of a short `w_i` at one or two primes, or none."""
        m, count = self.m, len(self.primes)
        indices = sorted({1, m - 1, self.shortest})
        subsets = [subset for size in range(3 if count < 8 else 2) for subset in combinations(range(count), size)]
        choices = {tuple((k, i * self.primes[k][1] % m) for k in subset) for i in indices for subset in subsets}
        weighed = sorted((sum(self.primes[k][0].degree() * n for k, n in choice), choice) for choice in choices)
        # For m = 2, a choice and its complement give the same logarithms.
        return [choice for weight, choice in weighed if m > 2 or 2 * weight <= self.weights[1]][:_MOST_BRANCH_CHOICES]

    def branch_factor(self, i: int, branches: Branches) -> Polynomial:
        r"""
        Return the least multiplier of `w_i` that gives it at least these orders at branch places.

        EXAMPLES::

            sage: from sage_radint.units.approximants import Model
            sage: R.<x> = QQ[]
            sage: [Model(3, R(1), ((x, 2),)).branch_factor(i, ((0, 2),)) for i in range(3)]
            [x, 1, x]
        """
        lacking = (self.primes[k][0] for k, order in branches if i * self.primes[k][1] % self.m < order)
        return prod(lacking, self.constant.parent().one())

    def basis_multiplier(self, i: int, top: int, modulus: Polynomial) -> Polynomial:
        r"""
        Return `E_{top}/E_i` modulo a polynomial. Times `Y^i` it is `w_i`, up to a factor that is free of `i`.

        EXAMPLES::

            sage: from sage_radint.units.approximants import Model
            sage: R.<x> = QQ[]
            sage: Model(3, R(1), ((x, 2),)).basis_multiplier(1, 2, x - 5)
            5
        """
        result = modulus.parent().one()
        for p, j in self.primes:
            if e := top * j // self.m - i * j // self.m:
                result = result * _power(p, e, modulus) % modulus
        return result


def _power(f: Polynomial, n: int, modulus: Polynomial) -> Polynomial:
    if n <= 3:
        return f**n % modulus
    half = _power(f, n // 2, modulus)
    return half * half * f % modulus if n % 2 else half * half % modulus


class Graph:
    r"""
    The places `Y = T(x)` over the roots of a squarefree polynomial `G`, on a curve or on its reverse.

    EXAMPLES::

        sage: from sage_radint.units.approximants import Graph, Model
        sage: R.<x> = QQ[]
        sage: Graph(Model(2, R(1), ((x + 1, 1),)), x, R(1), False).expansions(3, 1)
        [[1], [-1/8*x^2 + 1/2*x + 1]]
    """

    def __init__(self, model: Model, abscissa: Polynomial, ordinate: Polynomial, at_infinity: bool) -> None:
        self.chart = model.reversed if at_infinity else model
        self.abscissa, self.at_infinity, self.degree = abscissa, at_infinity, int(abscissa.degree())
        self._lift, self._precision = ordinate, 1

    def expansions(self, order: int, top: int) -> list[list[Polynomial]]:
        r"""
        Return the coordinates of `Y^0, \dots, Y^{top}` to this order at the places, as polynomials modulo `G^{order}`.

        EXAMPLES::

            sage: from sage_radint.units.approximants import Graph, Model
            sage: R.<x> = QQ[]
            sage: Graph(Model(3, R(1), ((x + 1, 1),)), x, R(1), False).expansions(2, 2)
            [[1], [1/3*x + 1], [2/3*x + 1]]
        """
        m = self.chart.m
        while self._precision < order:
            self._precision *= 2
            modulus, t = self.abscissa**self._precision, self._lift
            lower = _power(t, m - 1, modulus)
            self._lift = t - divided(t * lower - self.chart.q, lower * m, modulus)
        modulus = self.abscissa**order
        powers = [modulus.parent().one()]
        for _ in range(top):
            powers.append(powers[-1] * self._lift % modulus)
        return [[f] for f in powers]


def approximant(
    model: Model, divisor: Sequence[tuple[Any, int]], branches: Branches = (), spare: int = 0
) -> Coefficients | None:
    r"""
    Return the function with this divisor of zeros, up to whole fibres, or ``None`` if there is none.

    The divisor lists places, such as a :class:`Graph`, with positive multiplicities. The function also has the
    zeros ``branches`` at branch places, and may have ``spare`` more anywhere.

    EXAMPLES:

    On `Y^2 = x^3 + 1` the point `(0, 1)` has order 3, as the function `Y - 1` shows::

        sage: from sage_radint.units.approximants import Graph, Model, approximant
        sage: R.<x> = QQ[]
        sage: model = Model(2, R(1), ((x^3 + 1, 1),)); point = Graph(model, x, R(1), False)
        sage: [approximant(model, [(point, n)]) for n in (1, 2, 3)]
        [None, None, {(0, 0): -1, (1, 0): 1}]
    """
    m = model.m
    zeros = spare + sum(place.degree * n for place, n in divisor)
    zeros += sum(int(model.primes[k][0].degree()) * order for k, order in branches)
    if zeros % gcd(m, int(model.q.degree())):
        return None
    factors = {i: model.branch_factor(i, branches) for i in range(m) if model.weights[i] <= zeros}
    bounds = {i: (zeros - model.weights[i]) // m - int(f.degree()) for i, f in factors.items()}
    bounds = {i: bound for i, bound in bounds.items() if bound >= 0}
    if len(bounds) < min(m, 2):
        return None
    monomials = [(i, j) for i, bound in bounds.items() for j in range(bound + 1)]
    x = model.q.parent().gen()
    vectors, offset = [x**k for k in range(len(monomials))], len(monomials)
    for place, order in divisor:
        for condition in _conditions(place, order, factors, bounds):
            vectors = [v + f.shift(offset) for v, f in zip(vectors, condition, strict=True)]
            offset += order * int(place.abscissa.degree())
    relation = _first_relation(vectors)
    return None if relation is None else {key: c for key, c in zip(monomials, relation.list(), strict=False) if c}


def _conditions(place: Any, order: int, factors: dict[int, Polynomial], bounds: dict[int, int]) -> list[list[Any]]:
    """Return, for each coordinate at the place, its value on every monomial."""
    modulus, top = place.abscissa**order, max(bounds)
    expansions = place.expansions(order, top)
    conditions: list[list[Any]] = [[] for _ in expansions[0]]
    for i, bound in bounds.items():
        checkpoint()
        factor = factors[i].reverse() if place.at_infinity else factors[i]
        factor *= place.chart.basis_multiplier(i, top, modulus)
        for condition, coordinate in zip(conditions, expansions[i], strict=True):
            values = [coordinate * factor % modulus]
            for _ in range(bound):
                values.append(values[-1].shift(1) % modulus)
            condition += reversed(values) if place.at_infinity else values
    return conditions


def _first_relation(vectors: list[Polynomial]) -> Polynomial | None:
    """Eliminate. A vector is a polynomial whose lowest coefficients record the combination that it is."""
    count = len(vectors)
    pivots: dict[int, Polynomial] = {}
    for vector in vectors:
        checkpoint()
        while (degree := vector.degree()) in pivots:
            vector -= pivots[degree]._lmul_(vector[degree])
        if degree < count:
            return vector
        pivots[degree] = vector.monic()
    return None
