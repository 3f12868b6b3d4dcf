r"""
The integral in polylogarithms of a polynomial in logarithms over a curve of genus 0.

Integration by parts leaves coefficients with simple poles. A term with two different logarithms must lose one of them
to one more integration by parts, or be a sum of three squares. Each logarithm then has its own terms, and its own line.
"""

from collections.abc import Callable
from dataclasses import replace

from sage_radint.families.polylog.algebra.decomposition import Penalty, best_kernels
from sage_radint.families.polylog.algebra.kernels import Dilogarithms
from sage_radint.families.polylog.algebra.line import Line, Point, line
from sage_radint.fields.element import Element
from sage_radint.fields.polynomials import Exponents
from sage_radint.fields.support import is_in_one_generator
from sage_radint.fields.valuations import poles
from sage_radint.parallel.primitive import Kernel, Primitive
from sage_radint.parallel.system import constant_multiples
from sage_radint.parallel.towers.primitives import PolynomialInPrimitives
from sage_radint.reduction.by_parts import by_parts
from sage_radint.reduction.change import image_in, linear_change, preimages
from sage_radint.reduction.integral import Integral, Part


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
    if polynomial is None:
        return None
    for j in polynomial.rates:
        f = _in_its_factor(f, j)
    polynomial = PolynomialInPrimitives.of(f, polynomial.base)
    reduction = by_parts(polynomial) if polynomial else None
    if reduction is None:
        return None
    separation = _separated(reduction[1])
    if separation is None or separation[1].degree < 1:
        return None
    v, left = reduction[0] + separation[0], separation[1]
    tower, zero = f.tower, (0,) * len(left.rates)
    integral = Integral.reduced(f - left.element(), v, tower(0))
    algebraic = left.coefficients.get(zero, tower(0))
    for place, j in enumerate(left.rates):
        coefficients = {alpha[place]: c for alpha, c in left.coefficients.items() if alpha[place]}
        if not coefficients:
            continue
        absorbed = _alike(algebraic, list(coefficients.values()))
        if absorbed:
            coefficients[0], algebraic = absorbed, algebraic - absorbed
        differentials = {k: c * left.slope for k, c in coefficients.items()}
        found = _in_one_primitive(differentials, left.base, j, integrate, penalty)
        if found is None:
            return None
        integral += found
    return integral + integrate((algebraic * left.slope).cancelled())


def _in_its_factor(f: Element, j: int) -> Element:
    r"""Return ``f`` with a factor `a + b\theta` of it for the primitive, so that this stays in one piece."""
    tower = f.tower
    t = tower.space.generators[j]
    first, *others = (r.factored().powers for r in f.terms.values())
    for p, e in first.items():
        is_linear = p != t and p.degree(t) == 1 and is_in_one_generator(tower, p, j)
        if is_linear and e > 0 and all(powers.get(p, 0) > 0 for powers in others):
            return linear_change(tower(p), j).image(f)
    return f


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


def _alike(algebraic: Element, coefficients: list[Element]) -> Element:
    """Return the terms of ``algebraic`` that bring no new radical and no new pole beside ``coefficients``."""
    terms = []
    for term in algebraic.split():
        similar = [other for c in coefficients for other in c.split() if other.terms.keys() == term.terms.keys()]
        if similar and set(poles(term)) <= {p for other in similar for p in poles(other)}:
            terms.append(term)
    return Element.sum([algebraic.tower(0), *terms])


def _in_one_primitive(
    coefficients: dict[int, Element], i: int, j: int, integrate: Callable[[Element], Integral], penalty: Penalty
) -> Integral | None:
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
    found = best_kernels(points, j, residues, penalty)
    if found is None:
        return None
    primitive = Primitive(found.polynomial, kernels=tuple(_with_logarithm(each, integrate) for each in found.kernels))
    return Integral((Part(Element.sum([image * theta**k for k, image in images.items()]), primitive, tower(0)),))


def _with_logarithm(kernel: Kernel, integrate: Callable[[Element], Integral]) -> Kernel:
    r"""Give a sum of dilogarithms the integral of its `d\log w` in the first tower that holds that."""
    if not isinstance(kernel, Dilogarithms):
        return kernel
    *_, rate = preimages(kernel.w.rate)
    integral = integrate(rate)
    return replace(kernel, logarithm=integral) if integral.is_elementary else kernel
