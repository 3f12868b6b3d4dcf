r"""
Sparse linear systems over the constants `K`.

A vector is a dictionary from any keys to nonzero entries, which are as :meth:`Space.coefficients` gives them:
elements of `k` without parameters, and polynomials in the parameters with them.
"""

from contextlib import suppress
from functools import cache
from heapq import heapify, heappop, heappush
from typing import Any, TypeAlias

from sage.all import QQ

from sage_radint.control import limits
from sage_radint.control.clock import checkpoint
from sage_radint.fields.factored import Factored
from sage_radint.fields.polynomials import (
    Polynomial,
    Scalar,
    Space,
    as_polynomial,
    content,
    exact_quotient,
    gcd,
    rational_gcd,
    scaled,
    times,
)
from sage_radint.fields.specialisation import specialisations

Vector: TypeAlias = dict[Any, Scalar]
Row: TypeAlias = dict[int, Scalar]
_TARGET = -1


def solve(space: Space, columns: list[Vector], target: Vector) -> dict[int, Factored] | None:
    r"""
    Return the nonzero `c_j` of a solution of ``sum(c_j * columns[j]) = target``, or ``None`` if there is none.

    The work is exact. Equations with one unknown are substituted first, and no fraction of parameters is formed
    before the back substitution.

    EXAMPLES::

        sage: from sage_radint.fields.linear import Space, solve
        sage: S = Space.over(QQ, ["x"], ["a"]); a, = S.parameters; one = S.ring(1)
        sage: solve(S, [{0: a, 1: one}, {0: one, 1: -one}], {0: one})
        {0: 1/(a + 1), 1: 1/(a + 1)}
        sage: solve(S, [{0: a, 1: one}], {0: one}) is None
        True
    """
    limits.UNKNOWNS.check(len(columns))
    by_key: dict[Any, Row] = {key: {_TARGET: c} for key, c in target.items()}
    for j, column in enumerate(columns):
        for key, c in column.items():
            by_key.setdefault(key, {})[j] = c
    pivots = _eliminate(list(by_key.values()), bool(space.parameters))
    if pivots is None:
        return None
    return _substitute_fractions(pivots) if space.parameters else _substitute(space, pivots)


def _eliminate(rows: list[Row], parametric: bool) -> list[tuple[int, Row]] | None:
    users: dict[int, set[int]] = {}
    for i, row in enumerate(rows):
        for j in row:
            users.setdefault(j, set()).add(i)

    def cost(i: int) -> tuple[int, int, int]:
        row = rows[i]
        terms = min([c.number_of_terms() for j, c in row.items() if j >= 0], default=0) if parametric else 0
        return terms, len(row) - (_TARGET in row), i

    costs = {i: cost(i) for i in range(len(rows))}
    queue = list(costs.values())
    heapify(queue)
    pivots, eliminated = [], _cross_multiply if parametric else _subtract
    while queue:
        entry = heappop(queue)
        i = entry[-1]
        if costs.get(i) != entry:
            continue
        del costs[i]
        row = rows[i]
        unknowns = [j for j in row if j != _TARGET]
        if not unknowns:
            if row:
                return None
            continue
        for j in row:
            users[j].discard(i)
        pivot = unknowns[0]
        if len(unknowns) > 1:
            pivot = min(unknowns, key=lambda j: (row[j].number_of_terms() if parametric else 0, len(users[j])))
        pivots.append((pivot, row))
        for other in sorted(users[pivot]):
            checkpoint()
            rows[other] = new = eliminated(rows[other], row, pivot)
            for j in row:
                if j in new:
                    users[j].add(other)
                else:
                    users[j].discard(other)
            costs[other] = cost(other)
            heappush(queue, costs[other])
    return pivots


def _subtract(row: Row, pivot_row: Row, pivot: int) -> Row:
    ratio = row[pivot] / pivot_row[pivot]
    for j, c in pivot_row.items():
        if j not in row:
            row[j] = -ratio * c
        elif value := row[j] - ratio * c:
            row[j] = value
        else:
            del row[j]
    return row


def _cross_multiply(row: Row, pivot_row: Row, pivot: int) -> Row:
    a, b = pivot_row[pivot], row[pivot]
    if not a.is_constant() and not b.is_constant() and not (common := gcd(a, b)).is_constant():
        a, b = a.quo_rem(common)[0], b.quo_rem(common)[0]
    if a.is_constant():
        new, b = dict(row), scaled(b, ~a.lc())
    else:
        new = {j: times(a, c) for j, c in row.items()}
    for j, c in pivot_row.items():
        new[j] = new[j] - times(b, c) if j in new else -times(b, c)
    new = {j: c for j, c in new.items() if c}
    return dict(zip(new, without_common_factor(list(new.values())), strict=True))


def without_common_factor(polynomials: list[Polynomial]) -> list[Polynomial]:
    r"""
    Return the polynomials divided by their gcd.

    EXAMPLES::

        sage: from sage_radint.fields.linear import without_common_factor
        sage: R.<a, b> = QQ[]
        sage: without_common_factor([2*a^2 + 2*a*b, R(0), 4*a^2 - 4*b^2])
        [a, 0, 2*a - 2*b]
    """
    ordered = sorted((f for f in polynomials if f), key=lambda f: f.number_of_terms())
    if not ordered:
        return polynomials
    common = ordered[0]
    for f in ordered[1:]:
        if common.is_constant():
            break
        if exact_quotient(f, common) is None:
            common = gcd(common, f)
    if not common.is_constant():
        polynomials = [f.quo_rem(common)[0] for f in polynomials]
    contents = [content(f) for f in polynomials if f]
    scale = ~rational_gcd(contents)
    return polynomials if scale == 1 else [scaled(f, scale) for f in polynomials]


def _substitute(space: Space, pivots: list[tuple[int, Row]]) -> dict[int, Factored]:
    values: dict[int, Scalar] = {}
    for pivot, row in reversed(pivots):
        checkpoint()
        if total := row.get(_TARGET, 0) - sum([c * values[j] for j, c in row.items() if j in values]):
            values[pivot] = total / row[pivot]
    return {j: Factored(as_polynomial(space.ring, values[j])) for j in sorted(values)}


def _substitute_fractions(pivots: list[tuple[int, Row]]) -> dict[int, Factored]:
    values: dict[int, Factored] = {}
    primes: dict[Polynomial, int] = {}
    for pivot, row in reversed(pivots):
        parts = [values[j] * Factored(-c) for j, c in row.items() if j in values]
        if _TARGET in row:
            parts.append(Factored(row[_TARGET]))
        if parts and (total := Factored.sum(parts)):
            divisor = Factored(row[pivot]).extracted(primes).factored()
            primes |= divisor.powers
            values[pivot] = (total / divisor).cancelled()
    return {j: values[j] for j in sorted(values)}


def solve_preferring_first(space: Space, columns: list[Vector], target: Vector) -> dict[int, Factored] | None:
    r"""
    Return the solution that uses a column only if it is independent of the earlier ones.

    The columns that it uses are learned modulo a large prime, so ``None`` does not prove that there is no solution.
    A solution that is returned is exact.

    EXAMPLES::

        sage: from sage_radint.fields.linear import Space, solve_preferring_first
        sage: solve_preferring_first(Space.over(QQ, ["x"], []), [{0: 2/1}, {0: 1/1}], {0: 1/1})
        {0: 1/2}
    """
    limits.UNKNOWNS.check(len(columns))
    prime, (*images, image) = _images(space, [*columns, target])
    echelon = _Echelon(prime)
    for column in images:
        echelon.add(column)
    return _solve_on(space, columns, target, echelon.support(image))


def first_relation(space: Space, columns: list[Vector]) -> dict[int, Factored] | None:
    r"""
    Return the nonzero coefficients of the relation that ends at the earliest column, whose own coefficient is 1.

    That column is learned modulo a large prime, so ``None`` is no proof. A relation that is returned is exact.

    EXAMPLES::

        sage: from sage_radint.fields.linear import Space, first_relation
        sage: first_relation(Space.over(QQ, ["x"], []), [{0: 2/1}, {1: 1/1}, {0: 1/1}, {1: 5/1}])
        {0: -1/2, 2: 1}
    """
    prime, images = _images(space, columns)
    echelon = _Echelon(prime)
    for j, image in enumerate(images):
        if not echelon.add(dict(image)):
            solution = _solve_on(space, columns, columns[j], echelon.support(image))
            return None if solution is None else {i: -c for i, c in solution.items()} | {j: Factored(space.ring.one())}
    return None


def _solve_on(
    space: Space, columns: list[Vector], target: Vector, support: list[int] | None
) -> dict[int, Factored] | None:
    if support is None:
        return None
    solution = solve(space, [columns[j] for j in support], target)
    return None if solution is None else {support[j]: c for j, c in solution.items()}


def _images(space: Space, vectors: list[Vector]) -> tuple[int, list[dict[int, int]]]:
    """Return a large prime that divides no denominator, and the vectors modulo it, with their keys numbered."""
    places = {key: i for i, key in enumerate(sorted({key for vector in vectors for key in vector}))}
    candidates = specialisations(space)
    while True:
        specialisation = next(candidates)
        scalar = cache(specialisation.scalar) if space.parameters or space.base is not QQ else specialisation.scalar
        with suppress(ZeroDivisionError):
            images = [{places[key]: a for key, c in vector.items() if (a := scalar(c))} for vector in vectors]
            return specialisation.prime, images


class _Echelon:
    """Columns modulo a prime, each reduced by the earlier ones. Its methods use up the vectors that they are given."""

    def __init__(self, prime: int) -> None:
        self.prime, self.count = prime, 0
        # By its last key: the number of a column, its reduction, the inverse of that entry, and the steps taken.
        self.basis: dict[int, tuple[int, dict[int, int], int, list[tuple[int, int]]]] = {}

    def add(self, vector: dict[int, int]) -> bool:
        """Add the next column, and return whether it is independent of the earlier ones."""
        checkpoint()
        steps = self._reduce(vector)
        if vector:
            last = max(vector)
            self.basis[last] = self.count, vector, pow(vector[last], -1, self.prime), steps
        self.count += 1
        return bool(vector)

    def support(self, vector: dict[int, int]) -> list[int] | None:
        """Return the numbers of the columns of which the vector is a combination, or ``None``."""
        weights = dict(self._reduce(vector))
        if vector:
            return None
        for j, _, _, steps in reversed(self.basis.values()):
            if weight := weights.get(j):
                for i, ratio in steps:
                    weights[i] = (weights.get(i, 0) - weight * ratio) % self.prime
        return sorted(j for j, weight in weights.items() if weight)

    def _reduce(self, vector: dict[int, int]) -> list[tuple[int, int]]:
        prime, steps = self.prime, []
        while vector and (last := max(vector)) in self.basis:
            j, other, inverse, _ = self.basis[last]
            ratio = vector[last] * inverse % prime
            steps.append((j, ratio))
            for i, c in other.items():
                if value := (vector.get(i, 0) - ratio * c) % prime:
                    vector[i] = value
                else:
                    del vector[i]
        return steps
