r"""
The order in which the methods are tried on an element of any tower.

An algebraic function of one generator gets the complete method. Anything else gets the ansatz, again with the logands
of its residues, and then the reductions with proved bounds: as it stands, and then with radicals of genus 0
parametrised. The ansatz is last tried with raised bounds, and with units from the norm ansatz. Nested
radicals over a number field then go to their curve.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import islice

from sage_radint.control.clock import outside_pynac, step
from sage_radint.control.errors import Undecided, ZeroDivisor
from sage_radint.fields.element import Element
from sage_radint.fields.support import generators_of, radicals_of
from sage_radint.parallel.ansatz import solve_ansatz
from sage_radint.parallel.bounds import Shape
from sage_radint.parallel.logands import prime_logarithms
from sage_radint.parallel.norms import norm_logarithms
from sage_radint.parallel.primitive import Arctanh, Logarithm
from sage_radint.parallel.residue_logands import residue_logarithms
from sage_radint.parallel.residues import varying_residue
from sage_radint.reduction.change import angle_changes
from sage_radint.reduction.hyperexponential import RELATED
from sage_radint.reduction.integral import Context, Integral, Part
from sage_radint.reduction.nests import integrals_on_curve
from sage_radint.reduction.one_generator import NoRoute, images, integrate_algebraic, integrate_in_one_generator
from sage_radint.reduction.parametrisation import parametrisations, wanted_roots
from sage_radint.reduction.towers import integrate_summands

#: The most parametrised forms that are tried, and the most unknowns in a system that is only a further guess.
FORMS, UNKNOWNS = 6, 2500

#: The number of unknowns past which a smaller system is worth a try first.
WIDE = 200


@outside_pynac()
def integrate_element(f: Element, context: Context | None = None) -> Integral:
    r"""
    Return the integral of an element of a tower, or as much of it as is found.

    The first generator of the tower is the variable of integration, or at least generates it.

    EXAMPLES:

    With `t = e^x`, the integral of `x t` is `(x - 1) t`::

        sage: from sage_radint.fields.tower import Space, Tower
        sage: from sage_radint.reduction.strategy import integrate_element
        sage: T = Tower(Space.over(QQ, ["x", "t"], [])); x, t = map(T.generator, (0, 1)); T.derivatives[:] = T(1), t
        sage: integrate_element(x*t).parts[0].primitive.element
        x*t - t
    """
    context = context or Context()
    if not f:
        return Integral(())
    integral = integrate_in_one_generator(f, context)
    if integral is not None and not isinstance(integral.failure, NoRoute):
        return integral
    wanted = integral.wanted_roots if integral else ()
    for attempt in _attempts(f, context):
        if attempt.is_decided:
            return attempt
        integral, wanted = integral or attempt, wanted + attempt.wanted_roots
    wanted += tuple(c for form in (f, *islice(parametrised(f), FORMS)) for c in wanted_roots(form))
    integral = integral or Integral.failed(f, _guesses(f))
    left, *others = integral.remainders
    for found in integrals_on_curve(f if others else left.term):
        integral = found if others else integral.without(left) + found
    return replace(integral, wanted_roots=wanted)


def _guesses(f: Element) -> str:
    guesses = "; ".join(Shape(f).guesses)
    return f"The ansatz guessed {guesses}."


def _attempts(f: Element, context: Context) -> Iterator[Integral]:
    if (tangent := _in_tangents(f)) is not f:
        yield from _ansatz(Shape(tangent), context, optional=True)
        yield from _with_logands(Shape(tangent), context)
    shape = Shape(f)
    is_wide = _unknowns(shape) > WIDE and 4 * _unknowns(shape, total=True) < _unknowns(shape)
    if is_wide:  # With many generators the partial bounds multiply up, and the total degree is the cheaper guess.
        yield from _ansatz(shape, context, optional=True, total=True)
    yield from _ansatz(shape, context)
    if tangent is f:
        yield from _with_logands(shape, context)
    yield from _with_proved_bounds(f, context)
    forms = [f]
    for form in islice(parametrised(f), FORMS):
        forms.append(form)
        if integral := integrate_in_one_generator(form, context):
            yield integral
        yield from _ansatz(Shape(form), context, optional=True)
        yield from _with_proved_bounds(form, context)
    for raised in (1, 2):
        for form in forms[:1] + forms[1:][-1:]:
            yield from _ansatz(Shape(form, raised), context, optional=True)
    if not is_wide:
        yield from _ansatz(shape, context, optional=True, total=True)
    step("looking for units by their norms")
    if units := norm_logarithms(shape):
        yield from _ansatz(shape, context, optional=True, units=units)


def _in_tangents(f: Element) -> Element:
    """Return ``f`` in the tangent of each angle whose cosine then disappears, if other radicals remain."""
    for i in generators_of(f):
        if f.tower.companion(i) and (count := len(radicals_of([f]))) > 1:
            forms = images(angle_changes(f.tower, i, ["tan"]), f)
            f = next((form for form in forms if len(Shape(form).radicals) < count), f)
    return f


def _with_logands(shape: Shape, context: Context) -> Iterator[Integral]:
    """Yield the integral, if the ansatz has a solution with the logands that the residues give."""
    step("looking for logands by their residues")
    if shape.radicals and (logarithms := residue_logarithms(shape)):
        yield from _ansatz(shape, context, optional=True, total=True, units=logarithms)
        for raised in (0, 1):
            yield from _ansatz(replace(shape, raised=raised), context, optional=True, units=logarithms)


def _with_proved_bounds(f: Element, context: Context) -> Iterator[Integral]:
    """Yield the integral or its reduction, with a proof only if the generators are as that needs."""

    def guess(summand: Element) -> Integral:
        found = next(_ansatz(Shape(summand), context, optional=True), None)
        return found or Integral.failed(summand, _guesses(summand))

    step("reducing over the tower")
    try:
        integral = integrate_summands(f, context, guess)
    except ZeroDivisor:  # Dependent radicals have stopped a reduction, which need not stop the guesses that follow.
        return
    if integral and integral.witness and not (context.independent and context.elementary):
        parts = (replace(p, classes=tuple(each for each in p.classes if each.curve)) for p in integral.parts)
        integral = Integral(tuple(parts), failure=Undecided(RELATED if context.elementary else _guesses(f)))
    if integral:
        yield integral
    if context.independent and (proof := varying_residue(f)):
        yield Integral.reduced(f, f.tower(0), f, proof)


def _ansatz(
    shape: Shape,
    context: Context,
    optional: bool = False,
    total: bool = False,
    units: Sequence[Logarithm | Arctanh] = (),
) -> Iterator[Integral]:
    """Yield the integral, if the ansatz of this shape has a solution. Its free remainders are integrated too."""
    tower = shape.f.tower
    if optional and _unknowns(shape, total) > UNKNOWNS:
        return
    step("solving the ansatz over the tower" + (f", with bounds raised by {shape.raised}" if shape.raised else ""))
    mixed = [u for u in context.logands if u.tower is tower and sum(map(u.involves, tower.space.generators)) > 1]
    offered = [*(Logarithm(tower(1), u) for u in mixed), *units, *prime_logarithms(shape)]
    if solution := solve_ansatz(shape, offered, free=True, total=total):
        solved = Element.sum([shape.f, *(-r for r in solution.remainders.values())])
        integrals = [integrate_algebraic(remainder, i, context) for i, remainder in solution.remainders.items()]
        yield sum(integrals, Integral((Part(solved, solution.primitive, tower(0)),)))


def _unknowns(shape: Shape, total: bool = False) -> int:
    return sum(shape.count(factor, total) for factor in shape.factors)


def parametrised(f: Element) -> Iterator[Element]:
    r"""
    Yield images of ``f`` with fewer radicals, each followed by its own.

    EXAMPLES::

        sage: from sage_radint.fields.tower import Tower
        sage: from sage_radint.reduction.strategy import parametrised
        sage: T = Tower.rational(QQ)
        sage: list(parametrised(T.adjoin_radical(T.generator(0), 2) + 1))
        [x + 1]
    """
    tower, shape = f.tower, Shape(f)
    pairs = [(j, i) for j in shape.radicals for i in reversed(shape.generators)]
    halves = [change for i in shape.generators for change in angle_changes(tower, i, ("exp", "half"))]
    forms = list(images(halves[:1], f))
    for j, i in pairs:
        if len(forms) < 2:
            forms += islice(images(parametrisations(tower, j, i), f), 1)
    for form in forms:
        yield form
        yield from parametrised(form)
