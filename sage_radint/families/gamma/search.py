r"""
Closed forms in the error function, the exponential integrals and the incomplete gamma function.

The algebra is in :mod:`sage_radint.families.gamma.algebra`. This module tells it what the generators stand for.
"""

from collections.abc import Iterator
from dataclasses import replace
from functools import cache, partial, reduce

from sage.all import SR, I, cos, cosh, sin, sinh

from sage_radint.expressions.functions import INVERSIONS, RECIPROCAL
from sage_radint.expressions.tree import Node, descendants
from sage_radint.families.gamma.algebra.integration import Integrator
from sage_radint.families.gamma.algebra.kernels import Exponential, IncompleteGamma
from sage_radint.fields.element import Element
from sage_radint.parallel.no_rational_solution import NoRationalSolution
from sage_radint.reduction.change import changes_to, image_in
from sage_radint.reduction.integral import Integral, Remainder
from sage_radint.symbolic.reading.field import Restart
from sage_radint.symbolic.reading.generators import Generator, Generators
from sage_radint.symbolic.reading.reader import Reading
from sage_radint.symbolic.reduced import ReducedIntegral, in_typed_logarithms
from sage_radint.symbolic.spelling import Expression
from sage_radint.symbolic.writing import write_element


def candidates(reduced: ReducedIntegral) -> Iterator[Integral]:
    r"""
    Yield integrals with these functions: first of the integrand as it stands, then of its non-elementary remainders.

    EXAMPLES::

        sage: from sage_radint.families.closed_form import written
        sage: from sage_radint.families.gamma.search import candidates
        sage: from sage_radint.symbolic.integration import integrate_expression
        sage: reduced = integrate_expression(sin(x)/x^2, x).reduced
        sage: written(next(candidates(reduced)), reduced)
        -sin(x)/x + cos_integral(x)
    """
    reading = reduced.reading
    if not reading.generators.known or all(map(_is_product_of_powers, reduced.integral.remainders)):
        return
    found = _afresh(reading, reduced) if reduced.is_fresh else None
    tidier = _afresh(reduced.read(constants=[SR(I)]), reduced) if found and _has_complex_gaussian(found) else None
    yield from filter(None, (tidier, found))
    yield from reduced.replacing(partial(_of_remainder, _integrator(reading, reduced), reduced))


def _of_remainder(integrator: Integrator, reduced: ReducedIntegral, remainder: Remainder) -> Integral | None:
    """Return the integral of a ``remainder`` in the reader's tower or in a change of it, unless it was tried afresh."""
    first, tower = reduced.reading.element.tower, remainder.term.tower
    if _is_product_of_powers(remainder) or (reduced.is_fresh and remainder.term is reduced.element):
        return None
    changes = changes_to(tower, first)
    source = changes[0].source if changes else tower
    if source is not first:
        return None
    return reduce(Integrator.after, changes, integrator).integrate(remainder.term)


def _is_product_of_powers(remainder: Remainder) -> bool:
    """Return whether a remainder is known to have no exponential factor."""
    proof = remainder.proof
    return remainder.curve is not None or (isinstance(proof, NoRationalSolution) and proof.y.is_product_of_powers)


def _afresh(reading: Reading, reduced: ReducedIntegral) -> Integral | None:
    """Return the integral of the whole integrand, in a logarithm that the user wrote."""
    f, integrator = in_typed_logarithms(reduced.f, reading, reduced.writer), _integrator(reading, reduced)
    generators = reading.generators
    for change in changes_to(f.tower, reading.element.tower):
        t = f.tower.space.generators[change.index]
        node = generators.field.tree.node(reduced.writer.spelling(change).variables[t])
        powers = [_index(h) for h in generators.known if h.additive.involves(t) and node not in descendants(h.node)]
        exponentials = {i: known for i, known in integrator.exponentials.items() if i not in powers}
        argument = image_in(generators.read(node.args[0]), change.source)
        exponentials[change.index] = Exponential(change.meaning, argument, change.source(0))
        integrator = replace(integrator, exponentials=exponentials).after(change)
    return integrator.integrate(f)


def _has_complex_gaussian(integral: Integral) -> bool:
    """Return whether an error function has an argument that only the field with `i` in its constants can factor."""
    kernels = [kernel for part in integral.parts for kernel in part.primitive.kernels]
    sums = [k.u for k in kernels if isinstance(k, IncompleteGamma) and k.a and len(k.u.terms) > 1]
    return any(u.tower.radicals[i].radicand == -1 for u in sums for monomial in u.terms for i, _ in monomial)


def _integrator(reading: Reading, reduced: ReducedIntegral) -> Integrator:
    exponentials = {}
    for g in list(reading.generators.known):
        if g.kind == "exp":
            exponentials[_index(g)] = Exponential(g.additive, g.t, g.t.tower(0))
        elif g.node.kind == "log":
            exponentials[_index(g)] = Exponential(g.t, reading.generators.read(g.node.args[0]), g.t.tower(0))
        elif g.kind == "lambert":
            exponentials[_index(g)] = Exponential(g.t, reading.generators.read(g.node.args[-1]) / g.t, g.t.tower(0))
        else:
            pair = _cosine_and_sine(g, reading.generators)
            if pair is None:
                continue
            known = Exponential(g.additive, *pair, is_circular=g.is_angle)
            exponentials[_index(g)] = replace(known, halves=cache(partial(_halves, known, reading.generators)))
    return Integrator(exponentials, reduced.integrate)


def _index(g: Generator) -> int:
    return next(j for j, t in enumerate(g.t.tower.space.generators) if g.t.involves(t))


def _cosine_and_sine(g: Generator, generators: Generators) -> tuple[Element, Element] | None:
    """Return those of an angle or an inverse function, circular or hyperbolic, if the tower can hold them."""
    if g.companion is None and g.node.kind not in INVERSIONS:
        return None
    try:
        if g.companion is not None or g.is_angle:
            return generators.pair(g)
        return _hyperbolic_pair(g.node, generators)
    except Restart:
        return None


def _hyperbolic_pair(node: Node, generators: Generators) -> tuple[Element, Element]:
    def read(expression: Expression) -> Element:
        return generators.read(generators.field.tree.node(expression))

    u, inversion = node.args[0].expression, INVERSIONS[node.kind]
    if inversion.scale == 1:
        value = read(inversion.exponential(u))
        return ((value + 1 / value) / 2).cancelled(), ((value - 1 / value) / 2).cancelled()
    tangent = 1 / u if node.kind in RECIPROCAL else u
    cosine = read((1 - tangent * tangent) ** (-SR(1) / 2))
    return cosine, cosine * read(tangent)


def _halves(whole: Exponential, generators: Generators) -> list[Exponential]:
    r"""
    Return the exponential of half the argument, once for each radical `1/(\alpha \cos + \beta \sin)` of that half.

    One of them cancels the radical in `\sqrt{1 \pm \cos x}` or `\sqrt{1 \pm \sin x}`, up to a locally constant factor.
    """
    field, tower, c, s = generators.field, whole.argument.tower, whole.even, whole.odd
    half = write_element(whole.argument, field.spelling) / 2
    cosine, sine = (cos(half), sin(half)) if whole.is_circular else (cosh(half), sinh(half))
    cosine_squared, mixed, sine_squared = (1 + c) / 2, s / 2, (1 - c if whole.is_circular else c - 1) / 2
    weights = [(tower(1), tower(0)), (tower(0), tower(1))]
    if whole.is_circular or tower.space.base(-1).is_square():
        unit = tower(1) if whole.is_circular else tower(tower.space.base(-1).sqrt())
        weights += [(tower(1), unit), (tower(1), -unit)]
    halves = []
    for alpha, beta in weights:
        even, odd = alpha * cosine_squared + beta * mixed, alpha * mixed + beta * sine_squared
        spelled = 1 / (field.spelling(alpha) * cosine + field.spelling(beta) * sine)
        y = field.adjoin((1 / (alpha * even + beta * odd)).cancelled(), 2, spelled)
        halves.append(Exponential(whole.argument / 2, even * y, odd * y, whole.is_circular))
    return halves
