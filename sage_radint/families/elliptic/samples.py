r"""
The values of the elements of a tower at samples of the real domain, as machine floats.

They only choose among answers that are equally right.
"""

from bisect import bisect
from collections.abc import Iterator
from functools import lru_cache
from itertools import chain
from math import prod, sqrt
from typing import Any

from sage.all import QQ

from sage_radint.expressions.formula import Formula
from sage_radint.expressions.region import is_assumed
from sage_radint.expressions.terms import ONE, operation
from sage_radint.families.elliptic.algebra.differential import Differential
from sage_radint.fields.element import Element
from sage_radint.fields.factored import Factored
from sage_radint.fields.polynomials import Polynomial
from sage_radint.fields.support import radicals_of
from sage_radint.symbolic.spelling import Expression, Spelling
from sage_radint.symbolic.writing.logarithmic.domain import Domain

#: Values of the generator, the most natural first.
POINTS = (0.53, 0.91, 0.093, 1.27, 3.57, 91.3, 0.9991, -0.41, -0.87, -0.09, -1.37, -2.63, -73.1)


def is_real(z: complex) -> bool:
    r"""
    Return whether ``z`` is real but for rounding.

    EXAMPLES::

        sage: from sage_radint.families.elliptic.samples import is_real
        sage: is_real(complex(1, 1e-15)), is_real(complex(0, 1e-15))
        (True, False)
    """
    return abs(z.imag) <= 1e-9 * abs(z.real)


@lru_cache(maxsize=256)
def _terms(ring: Any, f: Polynomial) -> list[tuple[tuple[int, ...], list[tuple[int, int]], list[float]]]:
    """Return for each term its exponents, those that are not zero with their places, and its number's coordinates."""
    return [
        (exponents, [(i, e) for i, e in enumerate(exponents) if e], [float(a) for a in c.list()])
        for exponents, c in f.iterator_exp_coeff(False)
    ]


def _number(e: Expression, point: dict[str, Any]) -> complex:
    return complex(point[str(e)] if e.is_symbol() else Formula(None, e).value(point, 53).mid())


class Sample:
    r"""
    Values of the symbols, at which the elements of the tower of ``spelling`` take theirs with principal roots.

    EXAMPLES::

        sage: from sage_radint.families.elliptic.examples import differential_of
        sage: from sage_radint.families.elliptic.samples import Sample
        sage: differential, spelling = differential_of(1/sqrt(x^3 - x), x)
        sage: sample = next(Sample.draw(differential, spelling, x))
        sage: sample.points([-1r, 0r, 1r]), sample.value(differential.q, 2r)
        ([1.27, -0.41], (6+0j))
    """

    def __init__(self, differential: Differential, spelling: Spelling, domain: Domain, symbols: Any) -> None:
        self.differential, self.spelling, self.domain, self.symbols = differential, spelling, domain, symbols
        space = spelling.tower.space
        self._letter = space.generators.index(differential.curve.x)
        constants = [spelling.variables.get(a, ONE) for a in space.parameters]
        self._values = [1.0] * (space.n + 1) + [_number(c, symbols) for c in constants]
        self._alpha = 1 if space.base is QQ else _number(spelling.scalar(space.base.gen()), symbols)
        self._polynomials: dict[Polynomial, list[complex]] = {}

    @staticmethod
    def draw(differential: Differential, spelling: Spelling, x: Expression) -> Iterator["Sample"]:
        """Yield samples that obey the assumptions and are positive where those allow it, or one if none is found."""
        space = spelling.tower.space
        constants = [spelling.variables[a] for a in space.parameters if a in spelling.variables]
        names = set(Formula(None, *constants).parameters)
        domain = Domain(x, ONE, names)
        points = domain.samples()
        first = next(points, dict.fromkeys([*names, str(x)], 1))
        return (Sample(differential, spelling, domain, point) for point in chain([first], points))

    def value(self, element: Element, g: float = 1.0) -> complex:
        """Return ``element`` where the differential's generator is ``g``."""
        radicals, total = element.tower.radicals, 0j
        for monomial, r in element.terms.items():
            term = self._rational(r, g)
            for i, k in monomial:
                radicand = self.value(radicals[i].radicand, g)
                term *= complex(radicand.real if is_real(radicand) else radicand) ** (k / radicals[i].m)
            total += term
        return total

    def _rational(self, r: Factored, g: float) -> complex:
        value = self._polynomial(r.cofactor, g)
        for p, e in r.powers.items():
            value *= self._polynomial(p, g) ** e
        return value

    def _polynomial(self, f: Polynomial, g: float) -> complex:
        if (known := self._polynomials.get(f)) is None:
            known = self._polynomials[f] = [0j] * (max(f.degrees()[self._letter], 0) + 1)
            for exponents, powers, coordinates in _terms(f.parent(), f):
                number = sum(a * self._alpha**k for k, a in enumerate(coordinates))
                known[-1 - exponents[self._letter]] += number * prod(self._values[i] ** e for i, e in powers)
        value = 0j
        for c in known:
            value = value * g + c
        return value

    def points(self, branch_points: list[complex]) -> list[float]:
        """
        Return a value of `t` in each interval between ``branch_points`` on which the integrand is real.

        All its radicals are real there if that is possible, or else their product, or else just the variable.
        """
        differential, radicals = self.differential, self.differential.tower.radicals
        needed, own = ([radicals[j] for j in radicals_of([e])] for e in (differential.rate, differential.unit))
        ends = sorted(z.real for z in branch_points if is_real(z))
        intervals: dict[tuple[int, bool], tuple[float, float]] = {}
        for g in self._generators(ends):
            if is_real(t := g if differential.is_letter else self.value(differential.t, g)):
                intervals.setdefault((bisect(ends, t.real), g > 0 or differential.is_letter), (g, t.real))
        found = [(g, t) for g, t in intervals.values() if self._are_real(needed, g)]
        found = (
            [(g, t) for g, t in found if self._are_real(own, g)]
            or [(g, t) for g, t in found if is_real(self.value(differential.unit, g))]
            or found
        )
        return list({bisect(ends, t): t for _, t in found}.values())

    def _are_real(self, radicals: list, g: float) -> bool:
        return all((z := self.value(y.radicand, g)).real > 0 and is_real(z) for y in radicals)

    def _generators(self, ends: list[float]) -> list[float]:
        """Return real values of the generator that the assumptions on the variable allow."""
        between = [0.47 * a + 0.53 * b for a, b in zip(ends, ends[1:], strict=False)]
        between += [
            end + side * (abs(end) * 0.37 + 1e-3) for end, side in zip(ends[:1] + ends[-1:], (-1, 1), strict=False)
        ]
        if not self.differential.is_letter:
            between = [sqrt(t) for t in between if t > 0]
        generator = self.spelling.variables[self.differential.curve.x]
        if is_assumed(self.domain.x):
            points = self.domain.allowed([float(self.symbols[str(self.domain.x)]), *POINTS, *between], self.symbols)
            values = (_number(generator, point) for point in points)
            return [g.real for g in values if is_real(g)]
        is_positive = operation(generator) in ("exp", "^")
        return [g for g in (*POINTS, *between) if g > 0 or not is_positive]
