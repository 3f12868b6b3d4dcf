r"""
The choice of the ordering of the branch points: first one that is real where the integrand is, then a short one.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import combinations
from math import inf

from sage_radint.fields.element import Element
from sage_radint.special.elliptic.differential import Differential
from sage_radint.special.elliptic.forms import coefficients
from sage_radint.special.elliptic.pencil import Ordering, Pencil, linear_pencil, quadratic_pencil, small_factors
from sage_radint.symbolic.families.elliptic.samples import Sample, is_real
from sage_radint.symbolic.spelling import Expression, Spelling
from sage_radint.symbolic.writing.special.elliptic.costs import Amplitude, Costs

#: The faults of an amplitude at a point: none, that something is not real, and that Sage evaluates it on a cut.
REAL, COMPLEX, ON_CUT = 0, 1, 3
#: What it adds to the estimated length if `m` is negative or always above 1, or the amplitude not always real.
NEGATIVE, ABOVE_ONE, PARTLY_REAL = 1, 12, 6
#: Orderings whose mean faults over the samples differ by less than this are equally real.
TOLERANCE = 0.2


@dataclass
class _Rating:
    """How an ``ordering`` does at the samples: its least ``m``, and its mean fault on its best interval and on all."""

    ordering: Ordering
    m: float = inf
    fault: float = 0
    everywhere: float = 0


def choices(differential: Differential, spelling: Spelling, x: Expression) -> list[tuple[Ordering, Amplitude]]:
    r"""
    Return the orderings that are most nearly real with their amplitudes, the shortest first by estimate.

    There are none if a root of the radicand is needed that is not at hand.

    EXAMPLES::

        sage: from sage_radint.symbolic.families.elliptic import example
        sage: from sage_radint.symbolic.families.elliptic.choice import choices
        sage: ordering, amplitude = choices(*example(1/sqrt(x^4 + 1), x), x)[0]; ordering.m, amplitude.value
        (1/2, '2 arctan')
    """
    factors = small_factors(differential.curve, differential.tower)
    if factors is None:
        return []
    try:
        samples = Sample.draw(differential, spelling, x)
        ratings = [rating for pencil in _pencils(differential, factors, samples) for rating in _rated(pencil, samples)]
    except (OverflowError, ZeroDivisionError):  # Floats cannot tell these branch points apart, so length decides.
        ratings = [_Rating(o, everywhere=1) for o in linear_pencil(factors, differential.curve.x).orderings()]
    least = min(rating.fault for rating in ratings)
    is_numerical = not any(differential.curve.Q.degree(a) > 0 for a in differential.tower.space.parameters)
    costs: dict[Pencil, Costs] = {}
    found = []
    for rating in ratings:
        if rating.fault <= least + TOLERANCE:
            ordering, m = rating.ordering, rating.m
            if ordering.pencil not in costs:
                costs[ordering.pencil] = Costs(differential, ordering.pencil, spelling)
            cost, amplitude = costs[ordering.pencil].estimate(ordering, m, is_numerical and not rating.everywhere)
            unusual = NEGATIVE if m < 0 else ABOVE_ONE if m > 1 and amplitude is not Amplitude.ANGLE else 0
            found.append((cost + unusual + PARTLY_REAL * rating.everywhere, ordering, amplitude))
    return [(ordering, amplitude) for _, ordering, amplitude in sorted(found, key=lambda entry: entry[0])]


def _pencils(differential: Differential, factors: list[Element], samples: list[Sample]) -> Iterator[Pencil]:
    """Yield the linear pencil if its members may be real, and the quadratic one if they may not be."""
    letter = differential.curve.x
    quadratics = [found for form in factors if len(found := coefficients(form, letter)) == 3]
    are_real = [
        all((sample.value(b) ** 2 - 4 * sample.value(a) * sample.value(c)).real > 0 for c, b, a in quadratics)
        for sample in samples
    ]
    if any(are_real):
        yield linear_pencil(factors, letter)
    if not all(are_real):
        yield quadratic_pencil(factors, letter)


def _rated(pencil: Pencil, samples: list[Sample]) -> list[_Rating]:
    ratings = [_Rating(ordering) for ordering in pencil.orderings()]
    factors = [form for member in pencil.members if not member.is_square for form in member.factors]
    quadratics = [coefficients(form, pencil.variable, 2) for form in factors]
    for sample in samples:
        determinants = {pair: sample.value(pencil.determinants[pair]) for pair in combinations(range(4), 2)}
        determinants |= {(j, i): -d for (i, j), d in determinants.items()}
        branch_points = [z for form in quadratics for z in _roots(*map(sample.value, form))]
        values = [[sample.value(member.form, t) for member in pencil.members] for t in sample.points(branch_points)]
        for rating in ratings:
            ordering = rating.ordering
            zero, one, fourth, pole = ordering.zero, ordering.one, ordering.fourth, ordering.pole
            scale = determinants[pole, one] / determinants[zero, one]
            m = determinants[pole, fourth] / determinants[zero, fourth] / scale
            rating.m = min(rating.m, m.real)
            faults = [_fault(scale * at[zero] / at[pole], m) for at in values] or [COMPLEX]
            rating.fault += min(faults) / len(samples)
            rating.everywhere += (sum(map(bool, faults)) / len(faults) + bool(faults[0])) / (2 * len(samples))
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
