r"""
The integral of an algebraic function of one generator: the routes that lead to `n = 1`, and the choice among them.

Every route is an isomorphism onto a subfield, so each gives the same verdict. They differ in cost and in looks.
"""

from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass, replace
from itertools import islice

from sage_radint.control.clock import checkpoint
from sage_radint.control.errors import Undecided, ZeroDivisor
from sage_radint.fields.element import Element, Monomial
from sage_radint.fields.support import is_nested, radicals_of, split_monomial
from sage_radint.fields.valuations import poles
from sage_radint.reduction.angles import angle_changes
from sage_radint.reduction.change import Change
from sage_radint.reduction.integral import Context, Integral
from sage_radint.reduction.parametrisation import deflation, parametrisations, wanted_roots
from sage_radint.reduction.splitting import Term, integrate_terms, normalise, split

#: The most changes of variable in a row, and the most routes that are followed from one form of the integrand.
DEPTH, ROUTES = 22, 4


class NoRoute(Undecided):
    """No change of variable leads to a single radical."""


@dataclass(frozen=True, eq=False)
class _Route:
    f: Element
    terms: list[Term]

    @property
    def genus(self) -> int:
        return max(term.curve.genus for term in self.terms)

    @property
    def repeats_poles(self) -> bool:
        """Whether two terms share a pole. Their logarithms then have singularities that cancel only in the sum."""
        primes = [
            p
            for term in self.terms
            for p, e in term.r.powers.items()
            if e < 0 and p.degree(term.curve.x) > 0 and not any(p in other.curve.multiplicities for other in self.terms)
        ]
        return len(set(primes)) < len(primes)

    @property
    def weight(self) -> int:
        """A measure of the work ahead: the number of poles and branch points, with their multiplicities."""
        return sum(
            term.curve.degree
            + max(term.r.degree(term.curve.x), 0)
            + sum(-e * p.degree(term.curve.x) for p, e in term.r.powers.items() if e < 0)
            for term in self.terms
        )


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


def integrate_algebraic(f: Element, i: int, context: Context) -> Integral:
    r"""
    Return the integral of the nonzero ``f``, for which :func:`is_algebraic_in` holds.

    Terms with different nested radicals go separate ways. If that leaves the verdict open, they go together.

    EXAMPLES::

        sage: from sage_radint.fields.tower import Tower
        sage: from sage_radint.reduction.one_generator import Context, integrate_algebraic
        sage: T = Tower.rational(QQ); y = T.adjoin_radical(T.generator(0), 2)
        sage: integrate_algebraic(T.adjoin_radical(1 + y, 2), 0, Context()).is_elementary
        True
    """
    groups: dict[Monomial, Element] = {}
    rate = f.tower.derivatives[i]
    for term in (f / rate).split():
        nested = split_monomial(f.tower, *term.terms)[1]
        groups[nested] = groups.get(nested, f.tower(0)) + term * rate
    if len(groups) == 1:
        return _best(f, i, context)
    integral = Integral(())
    for group in groups.values():
        integral += _best(group, i, context)
    if integral.is_decided and not (integral.is_elementary and context.size):
        return integral
    together = _best(f, i, context)
    return shortest([integral, together], context)


def shortest(integrals: list[Integral], context: Context, handicapped: Collection[Integral] = ()) -> Integral:
    r"""
    Return the shortest of the integrals that are decided, or the first if none is.

    One of the ``handicapped`` wins only if it is shorter by a third.

    EXAMPLES::

        sage: from sage_radint.fields.tower import Tower
        sage: from sage_radint.reduction.one_generator import Context, Integral, shortest
        sage: shortest([Integral.failed(Tower.rational(QQ)(1), "Not tried."), Integral(())], Context()).parts
        ()
    """
    decided = [integral for integral in integrals if integral.is_decided] or integrals[:1]
    if (size := context.size) is None or len(decided) == 1:
        return decided[0]
    return min(decided, key=lambda integral: size(integral) * (3 if integral in handicapped else 2))


def _best(f: Element, i: int, context: Context) -> Integral:
    unnested, nested = _forms(f, i)
    routes = [_Route(form, terms) for form in unnested if (terms := split(form, i))]
    if not routes:
        failure = NoRoute("No change of variable was found that removes the nested radicals.")
        wanted = tuple(c for form in nested for c in wanted_roots(form))
        return replace(Integral.failed(f, failure), wanted_roots=wanted)
    if len(routes) > 1:
        genus = min(route.genus for route in routes)
        weight = min(route.weight for route in routes if route.genus == genus)
        routes = [route for route in routes if route.genus == genus and route.weight <= 2 * weight + 6]
        if weight > 40:
            routes = [min(routes, key=lambda route: route.weight)]
    integrals = []
    for route in routes:
        integrals.append(integrate_terms(route.f, i, route.terms, context.units))
        if integrals[-1].is_decided and not context.size:
            break
    handicapped = [integral for integral, route in zip(integrals, routes, strict=False) if route.repeats_poles]
    return shortest(integrals, context, handicapped)


def _forms(f: Element, i: int) -> tuple[list[Element], list[Element]]:
    """Return images of ``f`` with no nested radical, and those with one that were met on the way."""
    forms = [f, *images(angle_changes(f.tower, i), f)]
    unnested = [form for form in forms if not _nests(form, i)]
    nested: list[Element] = []
    if unnested:
        return unnested + (_rationalised(f, i) if len(forms) == 1 else []), []
    for form in forms:
        enough = len(unnested) + ROUTES
        for image in _unnesting(form, i, DEPTH):
            (nested if _nests(image, i) else unnested).append(image)
            if len(unnested) == enough:
                break
    return unnested, nested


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
