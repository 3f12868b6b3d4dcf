r"""
The integral in polylogarithms of a polynomial in logarithms over a curve of genus 0.

Integration by parts leaves coefficients with simple poles. A term with two different logarithms must lose one of them
to one more integration by parts, or be a sum of three squares. Each logarithm then has its own terms, and its own line.

That leaves `\sum P_b(\theta)\,d\log(u - b)`, where `d\theta = \sum n_a\,d\log(u - a)`.
If the differential comes from the line of `W = e^{\lambda\theta}`, each `P_b` goes with `z = W/W(b)`, at any degree.
That is so whenever `d\theta` has just two poles. Otherwise each `P_b` must be linear. The poles `b` are then paired
off, and a pair brings one dilogarithm for each other pole `a`.
"""

from collections.abc import Callable
from dataclasses import replace
from math import prod
from operator import eq
from typing import TypeAlias

from sage_radint.families.polylog.algebra.kernels import Dilogarithms, Polylogarithms, ScaledRatio
from sage_radint.families.polylog.algebra.line import Line, Point, line
from sage_radint.fields.constants import as_rational
from sage_radint.fields.element import Element
from sage_radint.fields.grouping import classes
from sage_radint.fields.polynomials import Exponents, rational_gcd
from sage_radint.fields.univariate import coefficients, slope
from sage_radint.parallel.primitive import Primitive
from sage_radint.parallel.system import constant_multiples
from sage_radint.parallel.towers.primitives import PolynomialInPrimitives
from sage_radint.reduction.by_parts import by_parts
from sage_radint.reduction.change import image_in, linear_change
from sage_radint.reduction.integral import Integral, Part

Penalty: TypeAlias = Callable[[ScaledRatio], int]
"""How much of the integrand's real domain an argument spends on the cut, or outside the unit disc and complex."""

Rated: TypeAlias = tuple[tuple[int, int], Primitive]
"""Kernels with their cost: the penalty of their arguments, and then the number of those."""


def best_kernels(line: Line, j: int, residues: dict[Point, Element], penalty: Penalty) -> Primitive | None:
    r"""
    Return the integral of the differential with these ``residues`` `P_b`, where `\theta` has the index ``j``.

    It is a sum of kernels and of a polynomial in `\theta`.

    EXAMPLES::

        sage: from sage_radint.fields.tower import Space, Tower
        sage: from sage_radint.families.polylog.algebra.integral import Line, best_kernels
        sage: T = Tower(Space.over(QQ, ["x", "t"], [])); x, t = map(T.generator, (0, 1)); T.derivatives[:] = T(1), 1/x
        sage: line = Line(T, [1/(x + 2)], 0)
        sage: kernel, = best_kernels(line, 1, line.residues(t/(x + 2)), lambda z: 0).kernels
        sage: kernel.coefficient, kernel.z.value()
        (t, -1/2*x)
    """
    poles = line.residues(line.tower.derivatives[j])
    found = [method(line, j, poles, residues, penalty) for method in (_pulled_back, _paired)]
    return min(filter(None, found), key=lambda rated: rated[0])[1] if any(found) else None


def _pulled_back(
    line: Line, j: int, poles: dict[Point, Element], residues: dict[Point, Element], penalty: Penalty
) -> Rated | None:
    tower = line.tower
    first = next(iter(poles.values()))
    ratios = {a: as_rational((n / first).rational()) for a, n in poles.items()}
    if None in ratios.values():
        return None
    unit = rational_gcd(list(ratios.values()))
    orders = {a: int(ratio / unit) for a, ratio in ratios.items()}
    above, below = (prod((line.factor(a) ** max(s * k, 0) for a, k in orders.items()), start=tower(1)) for s in (1, -1))
    values = [(_scale(line, above, below, b), residues[b]) for b in residues if b not in poles]
    fibres = classes(values, eq)
    if any(len(points) != sum(k for k in orders.values() if k > 0) for points in fibres):
        return None
    total = Element.sum([tower(0), *(coefficient for (_, coefficient), *_ in fibres)])
    # What is left is a multiple of the differential of log W, and each pole of that must give the same multiple.
    rest, *others = (residues.get(a, tower(0)) / k - (total if k < 0 else 0) for a, k in orders.items())
    if any(other != rest for other in others):
        return None
    kernels, penalties = [], 0
    for (scale, coefficient), *_ in fibres:
        z = ScaledRatio(scale, above, below)
        inverse = z.inverse()
        kept, turned = penalty(z), penalty(inverse)
        if turned < kept:
            rest, z = rest + coefficient, inverse
        kernels.append(Polylogarithms(coefficient, z))
        penalties += min(kept, turned)
    polynomial = _antiderivative((rest / (first * unit)).cancelled(), j)
    return (penalties, len(kernels)), Primitive(polynomial, kernels=tuple(kernels))


def _paired(
    line: Line, j: int, poles: dict[Point, Element], residues: dict[Point, Element], penalty: Penalty
) -> Rated | None:
    tower, t = line.tower, line.tower.space.generators[j]
    if any(slope(coefficient, t).cancelled().involves(t) for coefficient in residues.values()):
        return None
    kernels, penalties = [], 0
    # The residues sum to 0, so the differential is the sum of the P_b d log((u - b)/(u - c)) for any one pole c.
    pole = max(reversed(residues), key=lambda b: (b.value is None, b in poles), default=line.infinity)
    for zero, coefficient in residues.items():
        if zero is pole:
            continue
        lead, choices = slope(coefficient, t).cancelled(), []
        for sign, ends in ((1, (zero, pole)), (-1, (pole, zero))):
            above, below = map(line.factor, ends)
            terms = [
                (lead * n * sign, ScaledRatio(_scale(line, above, below, a), above, below))
                for a, n in poles.items()
                if lead and a not in ends
            ]
            kernel = Dilogarithms(coefficient * sign, ScaledRatio(tower(1), above, below), tuple(terms))
            choices.append((sum(penalty(z) for _, z in terms), kernel))
        cost, kernel = min(choices, key=lambda choice: choice[0])
        kernels.append(kernel)
        penalties += cost
    return (penalties, sum(len(kernel.terms) for kernel in kernels)), Primitive(tower(0), kernels=tuple(kernels))


def _scale(line: Line, above: Element, below: Element, a: Point) -> Element:
    return (line.value(below, a) / line.value(above, a)).cancelled()


def _antiderivative(polynomial: Element, j: int) -> Element:
    """Return an integral in the generator with the index ``j``."""
    tower = polynomial.tower
    terms = enumerate(coefficients(polynomial, tower.space.generators[j]), 1)
    return Element.sum([c * tower.generator(j) ** k / k for k, c in terms]).cancelled()


def integrate_polylogarithmic(
    f: Element, integrate: Callable[[Element], Integral], penalty: Penalty = lambda z: 0
) -> Integral | None:
    r"""
    Return the integral of ``f`` with polylogarithms in it, or ``None``. The algebraic terms go to ``integrate``.

    EXAMPLES::

        sage: from sage_radint.fields.tower import Space, Tower
        sage: from sage_radint.families.polylog.algebra.integral import integrate_polylogarithmic
        sage: from sage_radint.reduction.strategy import integrate_element
        sage: T = Tower(Space.over(QQ, ["x", "t"], [])); x, t = map(T.generator, (0, 1)); T.derivatives[:] = T(1), 1/x
        sage: part, = integrate_polylogarithmic(x*t/(x + 1), integrate_element).parts
        sage: part.primitive.element, len(part.primitive.kernels), part.check()
        (x*t - x, 1, True)
    """
    polynomial = PolynomialInPrimitives.of(f)
    reduction = by_parts(polynomial) if polynomial else None
    if reduction is None:
        return None
    v, left = reduction
    separation = _separated(left)
    if separation is None:
        found = _by_squares(left, integrate, penalty)
        return found and Integral.reduced(f - left.element(), v, f.tower(0)) + found
    w, left = separation
    if left.degree < 1:
        return None
    integral = Integral.reduced(f - left.element(), v + w, f.tower(0))
    for place, j in enumerate(left.rates):
        differentials = {alpha[place]: c * left.slope for alpha, c in left.coefficients.items() if alpha[place]}
        if not differentials:
            continue
        found = _in_one_primitive(differentials, left.base, j, penalty)
        if found is None:
            return None
        integral += found
    return integral + integrate(left.element(0))


def _separated(left: PolynomialInPrimitives) -> tuple[Element, PolynomialInPrimitives] | None:
    r"""Return `v` and what is left once each `\theta^k \lambda\,d\theta` is gone, if no other product was there."""
    tower, rates = left.slope.tower, list(left.rates.values())
    v, coefficients = tower(0), {alpha: c for alpha, c in left.coefficients.items() if sum(map(bool, alpha)) < 2}
    for alpha, c in left.coefficients.items():
        if sum(map(bool, alpha)) < 2:
            continue
        constants = left.local_constants(sum(alpha))
        choices = [(j, unit) for j, k in enumerate(alpha) if sum(alpha) - k == 1 for unit in constants]
        solution = constant_multiples(c, [unit * rates[j] for j, unit in choices])
        if solution is None:
            return None
        for (j, unit), share in zip(choices, solution, strict=True):
            raised: Exponents = tuple(k + (n == j) for n, k in enumerate(alpha))
            alone = tuple(k * (n == j) for n, k in enumerate(raised))
            (other,) = (n for n, k in enumerate(alpha) if k and n != j)
            factor = unit * share / raised[j]
            v += factor * left.power(raised)
            coefficients[alone] = (coefficients.get(alone, tower(0)) - factor * rates[other]).cancelled()
    return v, replace(left, coefficients={alpha: c for alpha, c in coefficients.items() if c})


def _by_squares(
    left: PolynomialInPrimitives, integrate: Callable[[Element], Integral], penalty: Penalty
) -> Integral | None:
    r"""Return the integral with `u^2 + v^2 - (u - v)^2` for a product `2uv` of logarithms that share a residue."""
    tower = left.slope.tower
    alpha = next(alpha for alpha in left.coefficients if sum(map(bool, alpha)) > 1)
    indices = [j for j, k in zip(left.rates, alpha, strict=True) if k]
    rates = [tower.derivatives[j] for j in indices]
    is_on_line = line(rates, left.base) is tower
    if sum(alpha) > 2 or not is_on_line:
        return None
    first, second = map(Line(tower, rates, left.base).residues, rates)
    for scale in ((first[point] / second[point]).cancelled() for point in first if point in second):
        difference = tower.generator(indices[0]) - scale * tower.generator(indices[1])
        square = (-left.coefficients[alpha] * left.slope * difference**2 / (2 * scale)).cancelled()
        if difference.rational() is not None:
            found = integrate_polylogarithmic(linear_change(difference, indices[0]).image(square), integrate, penalty)
            rest = found and integrate_polylogarithmic((left.element() - square).cancelled(), integrate, penalty)
            if found and rest:
                return found + rest
    return None


def _in_one_primitive(coefficients: dict[int, Element], i: int, j: int, penalty: Penalty) -> Integral | None:
    r"""Return the integral of the sum of `\theta^k` times the differentials with simple poles under the keys `k`."""
    source = next(iter(coefficients.values())).tower
    tower = line([source.derivatives[j], *coefficients.values()], i)
    if tower is None:
        return None
    images = {k: image_in(c, tower) for k, c in coefficients.items()}
    points, theta = Line(source, [tower.derivatives[j], *images.values()], i), tower.generator(j)
    residues: dict[Point, Element] = {}
    for k, image in images.items():
        for point, residue in points.residues(image).items():
            residues[point] = residues.get(point, tower(0)) + residue * theta**k
    primitive = best_kernels(points, j, residues, penalty)
    if primitive is None:
        return None
    return Integral((Part(Element.sum([image * theta**k for k, image in images.items()]), primitive, tower(0)),))
