r"""
The choice of the ordering of the branch points: first one that is real where the integrand is, then a short one.
"""

from dataclasses import dataclass
from itertools import combinations, islice
from math import inf

from sage.all import QQ, assumptions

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
from sage_radint.families.elliptic.samples import Sample, is_real
from sage_radint.fields.element import Element
from sage_radint.fields.univariate import coefficients
from sage_radint.symbolic.spelling import Expression, Spelling

#: The faults of an amplitude at a point: none, that something is not real, and that Sage evaluates it on a cut.
REAL, COMPLEX, ON_CUT = 0, 1, 2
#: What is added to the estimated length. A negative `m` only breaks a tie. One above 1 costs as much as a new radical,
#: for the tables avoid it. An amplitude that is not always real costs half of that, for its value is still right.
NEGATIVE, ABOVE_ONE, PARTLY_REAL = 1, 12, 6
#: Orderings whose shares of samples that are not real differ by less than this are equally real.
TOLERANCE = 0.2
#: How many values of the parameters are drawn, and how many if the order of the branch points may depend on them.
FEW, MANY = 3, 40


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
    is_numerical = not any(differential.curve.Q.degree(a) > 0 for a in differential.tower.space.parameters)
    costs: dict[Pencil, Costs] = {}
    found = []
    for rating in ratings:
        if rating.no_interval <= least + TOLERANCE:
            ordering, m = rating.ordering, rating.m
            if ordering.pencil not in costs:
                costs[ordering.pencil] = Costs(differential, ordering.pencil, spelling)
            cost, amplitude = costs[ordering.pencil].estimate(ordering, m, is_numerical and not rating.fault)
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
    count = FEW if varying else 1
    if not all(_has_one_sign(c, spelling) for c in varying):
        count = 2 * FEW if assumptions() else MANY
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


def _has_one_sign(constant: Element, spelling: Spelling) -> bool:
    """Return whether the form of ``constant`` shows that it keeps its sign while the symbols are positive."""
    space = constant.tower.space
    if len(constant.terms) > 1 or space.base is not QQ:
        return False
    primes = next(iter(constant.terms.values())).factored().powers
    letters = [a for a in space.parameters if any(p.degree(a) > 0 for p in primes)]
    return all(min(p.coefficients()) > 0 for p in primes) and all(spelling.variables[a].is_symbol() for a in letters)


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
