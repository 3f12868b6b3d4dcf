r"""
Pade approximants on a curve `Y^m = q` over any field: the function whose zeros are `N` times a given divisor.

For `m = 2` and a place at infinity these are the convergents of the continued fraction of `\sqrt q`. In general,
"`u = \sum u_i w_i` vanishes on `N E`" is a set of linear conditions. The degree of `u` is bounded so that it has no
room for other zeros, so any nonzero solution is the function sought.

Zeros at branch places do not change a sum over the conjugates `\gamma`, and allowing some often lowers `N`.
"""

from collections.abc import Sequence
from math import gcd
from typing import Any, TypeAlias

from sage.arith.misc import power_mod

from sage_radint.control.clock import checkpoint
from sage_radint.fields.modular import divided
from sage_radint.fields.polynomials import Polynomial
from sage_radint.units.geometry.model import Branches, Model

#: The coefficient of `x^j w_i`, times the branch factor of `w_i`, under the key `(i, j)`.
Coefficients: TypeAlias = dict[tuple[int, int], Any]


class Graph:
    r"""
    The places `Y = T(x)` over the roots of a squarefree polynomial `G`, on a curve or on its reverse.

    EXAMPLES::

        sage: from sage_radint.units.pade.approximants import Graph, Model
        sage: R.<x> = QQ[]
        sage: Graph(Model(2, R(1), ((x + 1, 1),)), x, R(1), False).expansions(3, 1)
        [[1], [-1/8*x^2 + 1/2*x + 1]]
    """

    def __init__(self, model: Model, abscissa: Polynomial, ordinate: Polynomial, at_infinity: bool) -> None:
        self.model = model.reversed if at_infinity else model
        self.abscissa, self.at_infinity, self.degree = abscissa, at_infinity, int(abscissa.degree())
        self._lift, self._precision = ordinate, 1

    def expansions(self, order: int, top: int) -> list[list[Polynomial]]:
        r"""
        Return the coordinates of `Y^0, \dots, Y^{top}` to this order at the places, as polynomials modulo `G^{order}`.

        EXAMPLES::

            sage: from sage_radint.units.pade.approximants import Graph, Model
            sage: R.<x> = QQ[]
            sage: Graph(Model(3, R(1), ((x + 1, 1),)), x, R(1), False).expansions(2, 2)
            [[1], [1/3*x + 1], [2/3*x + 1]]
        """
        m = self.model.m
        while self._precision < order:
            self._precision *= 2
            modulus, t = self.abscissa**self._precision, self._lift
            lower = power_mod(t, m - 1, modulus)
            self._lift = t - divided(t * lower - self.model.q, lower * m, modulus)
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
    zeros ``branches`` at branch places, and may have ``spare`` more anywhere. Its last coefficient is 1.

    EXAMPLES:

    On `Y^2 = x^3 + 1` the point `(0, 1)` has order 3, as the function `Y - 1` shows::

        sage: from sage_radint.units.pade.approximants import Graph, Model, approximant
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
        factor *= place.model.basis_multiplier(i, top, modulus)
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
