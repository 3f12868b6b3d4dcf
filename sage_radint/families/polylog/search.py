r"""
The search for ``dilog`` and ``polylog``: the forms of the integrand that are tried, and where their arguments lie.
"""

from collections.abc import Iterator
from functools import partial
from itertools import chain, islice

from sage_radint.families.polylog.algebra.integral import integrate_polylogarithmic
from sage_radint.families.polylog.algebra.kernels import ScaledRatio
from sage_radint.families.polylog.algebra.line import deflated
from sage_radint.fields.element import Element
from sage_radint.fields.support import generators_of
from sage_radint.parallel.towers.summands import ANGLES
from sage_radint.reduction.by_parts import without_primitive
from sage_radint.reduction.integral import Integral, Remainder
from sage_radint.reduction.strategy import FORMS, parametrised
from sage_radint.symbolic.reduced import ReducedIntegral, in_typed_logarithms
from sage_radint.symbolic.writing.logarithmic.domain import Domain


def candidates(reduced: ReducedIntegral) -> Iterator[Integral]:
    r"""
    Yield the integral with polylogarithms for each remainder that is a polynomial in logarithms or angles.

    EXAMPLES::

        sage: from sage_radint import radint
        sage: radint(log(x)/(x + 1))
        log(x + 1)*log(x) + dilog(-x)
    """
    whole = reduced.element
    generators = generators_of(whole)
    if len(generators) < 2:
        return
    has_angles = any(whole.tower.kind(i) in ANGLES for i in generators)
    if reduced.is_fresh and not has_angles:
        found = _integral(whole, reduced)
        if found:
            yield found
    if has_angles or not reduced.is_fresh or len(reduced.integral.remainders) != 1:
        yield from reduced.replacing(partial(_of_remainder, reduced))
    if reduced.is_fresh and reduced.integral.failure:
        yield from _by_parts(whole, reduced)


def _by_parts(f: Element, reduced: ReducedIntegral) -> Iterator[Integral]:
    r"""Yield the integral once a logarithm that lies over no curve is gone, such as `\log(\sin(x)/x)`."""

    def integrate(coefficient: Element) -> Element | None:
        parts = reduced.integrate(coefficient).parts
        return parts[0].primitive.element if len(parts) == 1 and parts[0].integrand.tower is f.tower else None

    pair = without_primitive(f, integrate)
    rest = pair and _of_remainder(reduced, Remainder(pair[1]))
    if pair and rest:
        yield Integral.reduced(f - pair[1], pair[0], f.tower(0)) + rest


def _of_remainder(reduced: ReducedIntegral, remainder: Remainder) -> Integral | None:
    """Return the integral of a ``remainder`` that is not algebraic, which is read again with exponentials."""
    if remainder.curve is not None:
        return None
    term = reduced.writer.element(remainder.term)
    reading = reduced.read(term, exponential=("circular", "hyperbolic"))
    return _integral(in_typed_logarithms(term, reading, reduced.writer), reduced)


def _integral(f: Element, reduced: ReducedIntegral) -> Integral | None:
    penalty = partial(_penalty, reduced, Domain(reduced.x, reduced.f))
    forms = chain([f], deflated(f), islice(parametrised(f), FORMS))
    integrals = (integrate_polylogarithmic(form, reduced.integrate, penalty) for form in forms)
    return next(filter(None, integrals), None)


def _penalty(reduced: ReducedIntegral, domain: Domain, z: ScaledRatio) -> int:
    """Return 0, 1 or 2 as ``z`` is never, sometimes or always on the cut, or complex and outside the unit disc."""
    spelling = reduced.writer.spelling(z.scale.tower)
    argument = spelling(z.scale) * (spelling(z.above) / spelling(z.below))
    signs = domain.signs(argument - 1) or domain.signs(abs(argument) - 1)
    return 0 if 1 not in signs else 3 - len(signs)
