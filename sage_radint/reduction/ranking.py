r"""
The ranking of routes and of integrals by their algebra, which foretells how long an answer is once written.
"""

from dataclasses import dataclass, replace
from functools import cached_property

from sage_radint.fields.element import Element
from sage_radint.fields.univariate import pole_orders
from sage_radint.parallel.primitive import CurveLogarithms
from sage_radint.reduction.change import Change
from sage_radint.reduction.integral import Integral
from sage_radint.reduction.splitting import Term

#: What is added to the weight of a route: for a generator that is longer to write, and for a repeated pole.
#: A unit of weight is one pole, and so about one logarithm: a half angle makes every term longer.
GENERATORS, REPEATED_POLE = {"exp": 1, "half": 3}, 1.5
#: Past this weight, only the best route is followed.
HEAVY = 40
#: An integral of at most this many monomials needs no rival.
SHORT = 4


@dataclass(frozen=True, eq=False)
class Route:
    r"""
    An image ``f`` of an integrand, which is a sum of ``terms`` with one radical each.

    EXAMPLES::

        sage: from sage_radint.fields.tower import Tower
        sage: from sage_radint.reduction.ranking import Route
        sage: from sage_radint.reduction.splitting import split
        sage: T = Tower.rational(QQ); x = T.generator(0); f = 1/(x + T.adjoin_radical(x^2 + x + 1, 2))
        sage: route = Route(f, split(f, 0)); route.genus, route.repeats_poles, route.weight
        (0, True, 4)
    """

    f: Element
    terms: list[Term]

    @property
    def name(self) -> str:
        """The name of the change of an angle that gave the image, if one did."""
        return self.f.tower.name if isinstance(self.f.tower, Change) else ""

    @property
    def has_long_generator(self) -> bool:
        """Whether the generator stands for a sum or a quotient, as that of a parametrised conic does."""
        tower = self.f.tower
        return isinstance(tower, Change) and not tower.name and monomial_count(tower.meaning) > 1

    @property
    def genus(self) -> int:
        """The greatest genus of a term's curve."""
        return max(term.curve.genus for term in self.terms)

    @property
    def is_rational(self) -> bool:
        """Whether no radical is left, but locally constant ones."""
        return all(term.curve.m == 1 for term in self.terms)

    @cached_property
    def repeats_poles(self) -> bool:
        """Whether two terms share a pole. Their logarithms then have singularities that cancel only in the sum."""
        branched = {p for term in self.terms for p in term.curve.multiplicities}
        primes = [p for term in self.terms for p in pole_orders(term.r, term.curve.x) if p not in branched]
        return len(set(primes)) < len(primes)

    @cached_property
    def weight(self) -> int:
        """A measure of the work ahead: the number of poles and branch points, with their multiplicities."""
        return sum(
            term.curve.degree
            + max(term.r.degree(term.curve.x), 0)
            + sum(-e * p.degree(term.curve.x) for p, e in term.r.powers.items() if e < 0)
            for term in self.terms
        )

    @property
    def cost(self) -> float:
        """The weight, and what is added to it."""
        return self.weight + GENERATORS.get(self.name, 0) + REPEATED_POLE * self.repeats_poles


def ranked(routes: list[Route]) -> list[Route]:
    r"""
    Return those of the ``routes`` that are worth following, the most promising first.

    EXAMPLES::

        sage: from sage_radint.fields.tower import Tower
        sage: from sage_radint.reduction.ranking import Route, ranked
        sage: from sage_radint.reduction.splitting import split
        sage: T = Tower.rational(QQ); x = T.generator(0); y = T.adjoin_radical(x^3 + 1, 2)
        sage: [route.f for route in ranked([Route(f, split(f, 0)) for f in (y, x^3, x, x^20)])]
        [x, x^3]
    """
    genus = min(route.genus for route in routes)
    routes = [route for route in routes if route.genus == genus]
    weight = min(route.weight for route in routes)
    routes = sorted((route for route in routes if route.weight <= 2 * weight + 6), key=lambda route: route.cost)
    return routes[:1] if weight > HEAVY else routes


def monomial_count(element: Element) -> int:
    r"""
    Return a rough count of the monomials that ``element`` would show.

    EXAMPLES::

        sage: from sage_radint.fields.tower import Tower
        sage: from sage_radint.reduction.ranking import monomial_count
        sage: x = Tower.rational(QQ).generator(0)
        sage: monomial_count((x^2 + x + 1)/(x - 1)^5)
        4
    """
    return sum(
        r.cofactor.number_of_terms() + sum(p.number_of_terms() - 1 for p in r.powers) for r in element.terms.values()
    )


def total_monomials(integral: Integral) -> int:
    r"""
    Return the same count for the algebraic part, the logands and the remainder of ``integral``.

    EXAMPLES::

        sage: from sage_radint.fields.tower import Tower
        sage: from sage_radint.reduction.ranking import total_monomials
        sage: from sage_radint.reduction.strategy import integrate_element
        sage: x = Tower.rational(QQ).generator(0)
        sage: total_monomials(integrate_element(x + 1/(x + 1)))
        3
    """
    count = 0
    for part in integral.parts:
        count += monomial_count(part.primitive.element) + monomial_count(part.remainder)
        for logarithm in part.primitive.logarithms:
            if not isinstance(logarithm, CurveLogarithms):
                count += monomial_count(logarithm.argument)
                continue
            for logs in logarithm.sums:
                count += logs.h.degree(logarithm.curve.space.z) * sum(u.number_of_terms() for u in logs.u)
    return count


def with_rival(first: Integral, second: Integral) -> Integral:
    r"""
    Return the better of two integrals of one integrand, with the other as its alternative if they are close.

    EXAMPLES::

        sage: from sage_radint.fields.tower import Tower
        sage: from sage_radint.reduction.ranking import Integral, with_rival
        sage: with_rival(Integral.failed(Tower.rational(QQ)(1), "Not tried."), Integral(())).parts
        ()
    """
    if not (first.is_decided and second.is_decided):
        return second if second.is_decided else first
    best, other = sorted((first, second), key=total_monomials)
    if total_monomials(other) > 2 * total_monomials(best) + 2:
        return best
    return replace(best, alternative=replace(other, alternative=None))
