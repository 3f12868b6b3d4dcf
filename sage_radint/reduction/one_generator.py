r"""
The integral of an algebraic function of one generator: the routes that lead to `n = 1`, and the choice among them.

Every route is an isomorphism onto a subfield, so each gives the same verdict. They differ in cost and in looks.
"""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import chain, islice

from sage_radint.control.clock import checkpoint
from sage_radint.control.errors import Undecided, ZeroDivisor
from sage_radint.fields.element import Element, Monomial
from sage_radint.fields.support import generators_of, is_nested, radicals_of, split_monomial
from sage_radint.fields.valuations import poles
from sage_radint.reduction.change import Change, angle_changes
from sage_radint.reduction.integral import Context, Integral
from sage_radint.reduction.parametrisation import deflation, parametrisations, wanted_roots
from sage_radint.reduction.ranking import GENERATORS, SHORT, Route, ranked, total_monomials, with_rival
from sage_radint.reduction.splitting import integrate_terms, normalise, split

#: The most changes of variable in a row, and the most routes that are followed from one form of the integrand.
DEPTH, ROUTES = 22, 4

#: How much more than the best a route may cost to be followed too, among the forms of an angle and among others.
CLOSE_ANGLE, CLOSE = 0, 2


class NoRoute(Undecided):
    """No change of variable leads to a single radical."""


def is_algebraic_in(f: Element, i: int) -> bool:
    r"""
    Return whether `f/Dt_i` is an algebraic function of the generator `t_i`.

    EXAMPLES::

        sage: from sage_radint.fields.tower import Space, Tower
        sage: from sage_radint.reduction.one_generator import is_algebraic_in
        sage: T = Tower(Space.over(QQ, ["x", "t"], [])); x, t = map(T.generator, (0, 1)); T.derivatives[:] = T(1), 1/x
        sage: is_algebraic_in(t/x, 1), is_algebraic_in(t, 1)
        (True, False)
    """
    tower = f.tower
    others = [t for j, t in enumerate(tower.space.generators) if j != i]
    if not others or not tower.derivatives[i]:
        return bool(tower.derivatives[i])
    for monomial, r in (f / tower.derivatives[i]).terms.items():
        plain, nested = split_monomial(tower, monomial)
        if any(map(tower.monomial(nested).involves, others)) or normalise(Element(tower, {plain: r}), i) is None:
            return False
    return True


def integrate_in_one_generator(f: Element, context: Context) -> Integral | None:
    r"""
    Return the integral of the nonzero ``f`` if :func:`is_algebraic_in` holds for some generator, and else ``None``.

    EXAMPLES::

        sage: from sage_radint.fields.tower import Space, Tower
        sage: from sage_radint.reduction.one_generator import Context, integrate_in_one_generator
        sage: T = Tower(Space.over(QQ, ["x", "t"], [])); x, t = map(T.generator, (0, 1)); T.derivatives[:] = T(1), t
        sage: integrate_in_one_generator(t^2, Context()).is_elementary, integrate_in_one_generator(x*t, Context())
        (True, None)
    """
    i = next((i for i in generators_of(f) or [0] if is_algebraic_in(f, i)), None)
    return None if i is None else integrate_algebraic(f, i, context)


def integrate_algebraic(f: Element, i: int, context: Context) -> Integral:
    r"""
    Return the integral of the nonzero ``f``, for which :func:`is_algebraic_in` holds.

    Terms with different nested radicals go separate ways. Unless that gives a proof, they also go together.

    EXAMPLES::

        sage: from sage_radint.fields.tower import Tower
        sage: from sage_radint.reduction.one_generator import Context, integrate_algebraic
        sage: T = Tower.rational(QQ); y = T.adjoin_radical(T.generator(0), 2)
        sage: integrate_algebraic(T.adjoin_radical(1 + y, 2), 0, Context()).is_elementary
        True
    """
    if len(f.terms) == 1:
        return _best(f, i, context)
    groups: dict[Monomial, Element] = {}
    rate = f.tower.derivatives[i]
    for term in (f / rate).split():
        nested = split_monomial(f.tower, *term.terms)[1]
        groups[nested] = groups.get(nested, f.tower(0)) + term * rate
    if len(groups) == 1:
        return _best(f, i, context)
    integral = sum((_best(group, i, context) for group in groups.values()), Integral(()))
    if integral.is_decided and not integral.is_elementary:
        return integral
    return with_rival(integral, _best(f, i, context))


def _best(f: Element, i: int, context: Context) -> Integral:
    """Return the integral by the best route that decides it, with that by the next as a rival if they are close."""
    routes, nested = _routes(f, i)
    if not routes:
        failure = NoRoute("No change of variable was found that removes the nested radicals.")
        wanted = tuple(c for form in nested for c in wanted_roots(form))
        return replace(Integral.failed(f, failure), wanted_roots=wanted)
    best, *others = ranked(routes)
    integral = integrate_terms(best.f, i, best.terms, context.units)
    for route in others:
        is_close = route.cost <= best.cost + (CLOSE_ANGLE if f.tower.companion(i) else CLOSE)
        may_win = is_close and route.repeats_poles <= best.repeats_poles and total_monomials(integral) > SHORT
        if integral.is_decided and not may_win and not (route.f is f and best.has_long_generator):
            continue
        integral = with_rival(integral, integrate_terms(route.f, i, route.terms, context.units))
    return integral


def _routes(f: Element, i: int) -> tuple[list[Route], list[Element]]:
    """Return the routes from ``f``, and the images with a nested radical that were met on the way."""
    routes: list[Route] = []
    forms, nested = [], []
    for form in chain([f], images(angle_changes(f.tower, i, _angle_order(f, i)), f)):
        forms.append(form)
        if _nests(form, i):
            continue
        routes += _route(form, i)
        if routes and routes[-1].is_rational and routes[-1].name not in GENERATORS:  # Bioche's rules.
            return routes[-1:], []
    if not all(_nests(form, i) for form in forms):
        rationalised = _rationalised(f, i) if len(forms) == 1 else []
        return routes + [route for form in rationalised for route in _route(form, i)], []
    for form in forms:
        found = 0
        for image in _unnesting(form, i, DEPTH):
            if _nests(image, i):
                nested.append(image)
                continue
            routes += _route(image, i)
            if (found := found + 1) == ROUTES:
                break
    return routes, nested


def _route(form: Element, i: int) -> list[Route]:
    return [Route(form, terms)] if (terms := split(form, i)) else []


def _angle_order(f: Element, i: int) -> tuple[str, ...]:
    """Return the changes of an angle, with the cosine first if ``f`` has a zero or pole of odd order in the sine."""
    s = f.tower.space.generators[i]
    is_odd = f.tower.companion(i) and all(r.valuation(s) % 2 for r in f.terms.values())
    return ("cos", "tan", "exp", "half") if is_odd else ("tan", "cos", "exp", "half")


def images(changes: Iterable[Change], f: Element) -> Iterator[Element]:
    r"""
    Yield the image of ``f`` under each change, but for those that make a denominator vanish.

    EXAMPLES::

        sage: from sage_radint.fields.tower import Tower
        sage: from sage_radint.reduction.one_generator import images, parametrisations
        sage: T = Tower.rational(QQ); y = T.adjoin_radical(T.generator(0), 3)
        sage: list(images(parametrisations(T, 0, 0), 1/(1 + y)))
        [1/(x + 1)]
    """
    try:
        for change in changes:
            checkpoint()
            if image := change.image(f):
                yield image
    except (ZeroDivisionError, ZeroDivisor):  # Only dependent radicals have zero divisors.
        return


def _nests(f: Element, i: int) -> list[int]:
    """Return the nested radicals of `f/Dt_i`."""
    if not any(is_nested(f.tower, j) for j in range(len(f.tower.radicals))):
        return []
    return [j for j in radicals_of([f / f.tower.derivatives[i]]) if is_nested(f.tower, j)]


def _unnesting(f: Element, i: int, depth: int) -> Iterator[Element]:
    """Yield ``f`` and its images as the innermost radicals are parametrised, until none is nested."""
    tower = f.tower
    nests = _nests(f, i)
    yield f
    if not nests or depth == 0:
        return
    inner = radicals_of([tower.radicals[j].radicand for j in nests])
    changes = (change for j in inner for change in parametrisations(tower, j, i))
    forms = sorted(images(changes, f), key=lambda form: _nest_size(form, i))
    if forms:
        for form in forms[: ROUTES if len(nests) < 3 else 1]:
            yield from _unnesting(form, i, depth - 1)
    elif change := deflation(tower, [*inner, *nests], i):
        for form in images([change], f):
            yield from _unnesting(form, i, depth // 2)


def _nest_size(f: Element, i: int) -> tuple[int, int]:
    radicands = [f.tower.radicals[j].radicand for j in radicals_of([f])]
    return len(_nests(f, i)), sum(len(poles(radicand)) for radicand in radicands)


def _rationalised(f: Element, i: int) -> list[Element]:
    """Return ``f`` in terms of its radical, if it is a sum whose terms would each bring the same logarithms."""
    tower = f.tower
    radicals = radicals_of([f])
    if len(f.terms) < 2 or len(radicals) != 1:
        return []
    radicand = tower.radicals[radicals[0]].radicand.rational()
    if radicand is None or all(p in radicand.powers for p in poles(f)):
        return []
    return list(islice(images(parametrisations(tower, radicals[0], i), f), 2))
