r"""
The choice of the ordering of the branch points: first one that is real where the integrand is, then a short one.

Machine floats at samples of the real domain guide it. They only choose among answers that are equally right.
"""

from bisect import bisect
from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache
from itertools import chain, combinations, islice, pairwise
from math import inf, prod, sqrt
from typing import Any

from sage.all import QQ, assumptions

from sage_radint.expressions.formula import Formula
from sage_radint.expressions.region import is_assumed
from sage_radint.expressions.terms import ONE, operation
from sage_radint.families.elliptic.algebra.differential import Differential
from sage_radint.families.elliptic.algebra.pencil import (
    Ordering,
    Pencil,
    discriminants,
    linear_pencil,
    quadratic_pencil,
    small_factors,
)
from sage_radint.families.elliptic.costs import Amplitude, Costs
from sage_radint.families.elliptic.roots import GeneralCurve
from sage_radint.fields.element import Element
from sage_radint.fields.polynomials import Polynomial
from sage_radint.fields.support import radicals_of
from sage_radint.fields.univariate import coefficients
from sage_radint.parallel.primitive import Primitive
from sage_radint.symbolic.spelling import Expression, Spelling
from sage_radint.symbolic.writing.logarithmic.domain import Domain

#: Values of the generator, the most natural first.
POINTS = (0.53, 0.91, 0.093, 1.27, 3.57, 91.3, 0.9991, -0.41, -0.87, -0.09, -1.37, -2.63, -73.1)
#: The faults of an amplitude at a point: none, that something is not real, and that Sage evaluates it on a cut.
REAL, COMPLEX, ON_CUT = 0, 1, 2
#: What is added to the estimated length. A negative `m` only breaks a tie. One above 1 costs as much as a new radical,
#: for the tables avoid it. An amplitude that is not always real costs half of that, for its value is still right.
NEGATIVE, ABOVE_ONE, PARTLY_REAL = 1, 12, 6
#: Orderings whose shares of samples that are not real differ by less than this are equally real.
TOLERANCE = 0.2
#: How many values of the parameters are drawn with assumptions, and without.
FEW, MANY = 6, 40


def is_real(z: complex) -> bool:
    r"""
    Return whether ``z`` is real but for rounding.

    EXAMPLES::

        sage: from sage_radint.families.elliptic.choice import is_real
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
        sage: from sage_radint.families.elliptic.choice import Sample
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
            powers = (self._polynomial(p, g) ** e for p, e in r.powers.items())
            term = prod(powers, start=self._polynomial(r.cofactor, g))
            for i, k in monomial:
                radicand = self.value(radicals[i].radicand, g)
                term *= complex(radicand.real if is_real(radicand) else radicand) ** (k / radicals[i].m)
            total += term
        return total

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
        between = [0.47 * a + 0.53 * b for a, b in pairwise(ends)]
        if ends:
            between += [end + side * (abs(end) * 0.37 + 1e-3) for end, side in ((ends[0], -1), (ends[-1], 1))]
        if not self.differential.is_letter:
            between = [sqrt(t) for t in between if t > 0]
        generator = self.spelling.variables[self.differential.curve.x]
        if is_assumed(self.domain.x):
            points = self.domain.allowed([float(self.symbols[str(self.domain.x)]), *POINTS, *between], self.symbols)
            values = (_number(generator, point) for point in points)
            return [g.real for g in values if is_real(g)]
        is_positive = operation(generator) in ("exp", "^")
        return [g for g in (*POINTS, *between) if g > 0 or not is_positive]


@dataclass(frozen=True, eq=False)
class ChosenKernels:
    r"""
    A ``primitive`` in Legendre's kernels, and the kind of ``amplitude`` in which they are to be written.

    If it lies on a ``general`` curve, it has its elementary terms too, since the new letters occur in them.

    EXAMPLES::

        sage: from sage_radint.families.elliptic.search import candidates
        sage: from sage_radint.symbolic.integration import integrate_expression
        sage: (part,) = next(candidates(integrate_expression(1/sqrt(1 - x^4), x).reduced)).parts
        sage: (chosen,) = part.primitive.kernels; chosen.amplitude.value, chosen.derivative()
        ('arcsin', (-1)/(x^4 - 1)*y)
    """

    primitive: Primitive
    amplitude: Amplitude
    general: GeneralCurve | None = None

    def derivative(self) -> Element:
        """Return the derivative."""
        return self.primitive.derivative()


@dataclass
class _Rating:
    """
    How an ``ordering`` does at the samples: its least ``m``, whether it ever ``meets_cut`` on the most natural
    interval, how often it is real on ``no_interval``, and its mean ``fault`` on all.
    """

    ordering: Ordering
    m: float = inf
    meets_cut: bool = False
    no_interval: float = 0
    fault: float = 0


def choices(differential: Differential, spelling: Spelling, x: Expression) -> list[tuple[Ordering, Amplitude]]:
    r"""
    Return the orderings that are most nearly real with their amplitudes, the shortest first by estimate.

    There are none if a root of the radicand is needed that is not at hand.

    EXAMPLES::

        sage: from sage_radint.families.elliptic.examples import differential_of
        sage: from sage_radint.families.elliptic.choice import choices
        sage: ordering, amplitude = choices(*differential_of(1/sqrt(x^4 + 1), x), x)[0]; ordering.m, amplitude.value
        (1/2, '2 arctan')
    """
    factors = small_factors(differential.curve, differential.tower)
    if factors is None:
        return []
    try:
        ratings = _ratings(differential, factors, _samples(differential, factors, spelling, x))
    except (OverflowError, ZeroDivisionError):  # Floats cannot tell these branch points apart, so length decides.
        ratings = [_Rating(o, fault=1) for o in linear_pencil(factors, differential.curve.x).orderings()]
    least = min(rating.no_interval for rating in ratings)
    ratings = [rating for rating in ratings if rating.no_interval <= least + TOLERANCE]
    costs = {pencil: Costs(differential, pencil, spelling) for pencil in {each.ordering.pencil for each in ratings}}
    found = []
    for rating in ratings:
        ordering, m = rating.ordering, rating.m
        cost, amplitude = costs[ordering.pencil].estimate(ordering, m)
        unusual = NEGATIVE * (m < 0) + ABOVE_ONE * (m > 1 and amplitude is not Amplitude.ANGLE)
        found.append((cost + unusual + PARTLY_REAL * rating.fault, ordering, amplitude))
    return [(ordering, amplitude) for _, ordering, amplitude in sorted(found, key=lambda entry: entry[0])]


def _samples(
    differential: Differential, factors: list[Element], spelling: Spelling, x: Expression
) -> dict[Sample, float]:
    """Return one sample for each way in which the branch points were seen to lie, with its share of the draws."""
    letter, space = differential.curve.x, differential.tower.space
    forms = [coefficients(form, letter, 2) for form in factors]
    invariants = [c for form in forms for c in form if c] + discriminants(factors, letter)
    invariants += [_resultant(first, second) for first, second in combinations(forms, 2)]
    varying = [c for c in invariants if any(map(c.involves, space.parameters))]
    count = (FEW if assumptions() else MANY) if varying else 1
    found: dict[tuple[bool, ...], list[Sample]] = {}
    for sample in islice(Sample.draw(differential, spelling, x), count):
        found.setdefault(tuple(sample.value(c).real > 0 for c in varying), []).append(sample)
    drawn = sum(map(len, found.values()))
    return {group[0]: len(group) / drawn for group in found.values()}


def _resultant(first: list[Element], second: list[Element]) -> Element:
    """Return the resultant of two forms of degree 1 or 2, which vanishes where they share a root."""
    (c, b, a), (f, e, d) = first, second
    if not a and not d:
        return b * f - c * e
    return (a * f - c * d) ** 2 - (a * e - b * d) * (b * f - c * e)


def _ratings(differential: Differential, factors: list[Element], samples: dict[Sample, float]) -> list[_Rating]:
    """
    Rate the linear pencil if its members may be real, and the quadratic one if they may not be.

    Where the parameters leave the order of the roots open, every linear ordering may meet a cut. Twice an arctangent,
    which the quadratic pencil offers, never does.
    """
    letter = differential.curve.x
    squares = discriminants(factors, letter)
    are_real = [all(sample.value(d).real > 0 for d in squares) for sample in samples]
    ratings = _rated(linear_pencil(factors, letter), samples) if any(are_real) else []
    if not all(are_real) or all(rating.meets_cut for rating in ratings):
        ratings += _rated(quadratic_pencil(factors, letter), samples)
    return [rating for rating in ratings if not rating.meets_cut] or ratings


def _rated(pencil: Pencil, samples: dict[Sample, float]) -> list[_Rating]:
    ratings = [_Rating(ordering) for ordering in pencil.orderings()]
    factors = [form for member in pencil.members if not member.is_square for form in member.factors]
    quadratics = [coefficients(form, pencil.variable, 2) for form in factors]
    for sample, share in samples.items():
        branch_points = [z for form in quadratics for z in _roots(*map(sample.value, form))]
        values = [[sample.value(member.form, t) for member in pencil.members] for t in sample.points(branch_points)]
        for rating, (ordering, scale, m) in zip(ratings, pencil.at_sample(sample.value), strict=True):
            rating.m = min(rating.m, m.real)
            faults = [_fault(scale * at[ordering.zero] / at[ordering.pole], m) for at in values] or [COMPLEX]
            rating.meets_cut |= faults[0] == ON_CUT
            rating.no_interval += share * all(faults)
            rating.fault += share * (sum(faults) / len(faults) + faults[0]) / 2
    return ratings


def _roots(c: complex, b: complex, a: complex) -> list[complex]:
    if not a:
        return [-c / b] if b else []
    root = (b * b - 4 * a * c) ** 0.5
    return [(-b + root) / (2 * a), (-b - root) / (2 * a)]


def _fault(u: complex, m: complex) -> int:
    if not is_real(u) or not is_real(m):
        return COMPLEX
    if u.real > 1:
        return ON_CUT if m.real * u.real > 1 else COMPLEX
    return REAL if u.real >= 0 and m.real * u.real <= 1 else COMPLEX
