r"""
Truncated generalised series: sums of constants times :mod:`monomials <.monomials>`, with an error term.
"""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cmp_to_key, partial

from sage.all import Expression

from sage_radint.analysis.constants.oracle import Oracle
from sage_radint.analysis.constants.surds import neater
from sage_radint.analysis.limits.monomials import UNIT, Monomial, compare
from sage_radint.control.clock import checkpoint
from sage_radint.control.errors import Undecided
from sage_radint.expressions.terms import ONE, ZERO, total

SeriesTerm = tuple[Monomial, Expression]


class TooFewTerms(Undecided):
    """The terms that were kept have cancelled."""


@dataclass(frozen=True)
class Series:
    r"""
    The sum of the nonzero ``terms``, largest first, up to a multiple of the monomial ``error``.

    EXAMPLES::

        sage: from sage_radint.analysis.limits.monomials import UNIT, W
        sage: from sage_radint.analysis.limits.series import Series
        sage: Series(((W, SR(2)),), UNIT).bound() == W
        True
    """

    terms: tuple[SeriesTerm, ...]
    error: Monomial | None = None

    def bound(self) -> Monomial | None:
        """Return a monomial that bounds the series, or ``None`` if it is zero."""
        return Monomial(self.terms[0][0].growth) if self.terms else self.error


class SeriesRing:
    r"""
    Arithmetic that keeps ``length`` terms of each series.

    EXAMPLES::

        sage: from sage_radint.analysis.constants.oracle import Oracle
        sage: from sage_radint.analysis.limits.monomials import UNIT, W
        sage: from sage_radint.analysis.limits.series import SeriesRing
        sage: ring = SeriesRing(Oracle(x), 2)
        sage: u = ring.series([(W, SR(1)), (UNIT, SR(3))])
        sage: square = ring.multiply(u, u)
        sage: [c for _, c in square.terms], square.error == UNIT
        ([1, 6], True)
    """

    def __init__(self, oracle: Oracle, length: int) -> None:
        self.oracle, self.length = oracle, length
        self._order = cmp_to_key(partial(compare, oracle=oracle, may_tie=True))

    def is_small(self, monomial: Monomial) -> bool:
        """Return whether ``monomial`` tends to zero."""
        return compare(monomial, UNIT, self.oracle) < 0

    def is_large(self, u: Series) -> bool:
        """Return whether the first term of ``u`` tends to infinity."""
        return bool(u.terms) and compare(u.terms[0][0], UNIT, self.oracle) > 0

    def constant(self, c: Expression) -> Series:
        """Return the series of the constant ``c``."""
        return Series(() if self.oracle.is_zero(c) else ((UNIT, c),))

    def series(self, terms: Iterable[SeriesTerm], errors: Iterable[Monomial | None] = ()) -> Series:
        """Return the sum of nonzero ``terms``, up to the largest of the ``errors``."""
        checkpoint()
        error = max((Monomial(e.growth) for e in errors if e is not None), key=self._order, default=None)
        gathered: dict[Monomial, list[Expression]] = {}
        for monomial, c in terms:
            gathered.setdefault(monomial, []).append(c)
        kept: list[SeriesTerm] = []
        for monomial in sorted(gathered, key=self._order, reverse=True):
            if error is not None and compare(monomial, error, self.oracle, may_tie=True) <= 0:
                break
            if len(kept) >= self.length and kept[-1][0].growth != monomial.growth:
                return Series(tuple(kept), Monomial(monomial.growth))
            c = total(gathered[monomial])
            if len(gathered[monomial]) == 1 or not self.oracle.is_zero(c):
                kept.append((monomial, neater(c) if kept else c))
        return Series(tuple(kept), error)

    def add(self, *summands: Series) -> Series:
        """Return the sum of the ``summands``."""
        return self.series((term for u in summands for term in u.terms), (u.error for u in summands))

    def multiply(self, u: Series, v: Series) -> Series:
        """Return the product of ``u`` and ``v``."""
        pairs = ((u.error, v.bound()), (v.error, u.bound()))
        errors = [error * bound for error, bound in pairs if error is not None and bound is not None]
        return self.series(((m * n, c * d) for m, c in u.terms for n, d in v.terms), errors)

    def scaled(self, u: Series, c: Expression, monomial: Monomial = UNIT) -> Series:
        """Return ``u`` times the nonzero ``c`` and the ``monomial``."""
        error = None if u.error is None else u.error * Monomial(monomial.growth)
        return Series(tuple((m * monomial, d * c) for m, d in u.terms), error)

    def leading(self, u: Series) -> tuple[Monomial, Expression, Series]:
        """Return a monomial `m`, a constant `c` and a small series `h` with `u = c m (1 + h)`."""
        if not u.terms:
            raise TooFewTerms if u.error is not None else Undecided("A function vanishes identically.")
        (monomial, c), *rest = u.terms
        following = rest[0][0] if rest else u.error
        if following is not None and not compare(monomial, following, self.oracle) and rest:
            raise Undecided("A function oscillates.")
        return monomial, c, self.scaled(Series(tuple(rest), u.error), 1 / c, monomial**-1)

    def split(self, u: Series) -> tuple[list[SeriesTerm], Expression, Series]:
        """Return the terms of ``u`` that have no limit, the constant term, and the small rest."""
        if u.error is not None and not self.is_small(u.error):
            raise TooFewTerms
        large = [term for term in u.terms if term[0] != UNIT and not self.is_small(term[0])]
        small = tuple(term for term in u.terms if self.is_small(term[0]))
        return large, dict(u.terms).get(UNIT, ZERO), Series(small, u.error)

    def limit(self, u: Series) -> Expression | None:
        """Return the finite limit of ``u``, or ``None``."""
        if u.terms and u.terms[0][0] != UNIT and not self.is_small(u.terms[0][0]):
            return None
        large, c, _ = self.split(u)
        return None if large else c

    def compose(self, coefficient: Callable[[int], Expression], h: Series) -> Series:
        """Return the sum of ``coefficient(k) * h^k`` over all `k \\geq 0`, for a small series ``h``."""
        total, power = self.constant(coefficient(0)), Series(((UNIT, ONE),))
        if (bound := h.bound()) is None:
            return total
        for k in range(1, 2 * self.length + 1):
            is_negligible = total.error is not None and compare(bound**k, total.error, self.oracle) <= 0
            is_full = len(total.terms) >= self.length and compare(bound**k, total.terms[-1][0], self.oracle, True) < 0
            if is_negligible or is_full or not h.terms:
                break
            power = self.multiply(power, h)
            if not self.oracle.is_zero(c := coefficient(k)):
                total = self.add(total, self.scaled(power, c))
        else:
            k += 1
        return self.series(total.terms, [total.error, bound**k])
