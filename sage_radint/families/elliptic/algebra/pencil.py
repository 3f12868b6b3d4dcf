r"""
The substitutions `u = \sin^2\phi` that take `dt/\sqrt{q}` to a multiple of `du/\sqrt{u (1 - u) (1 - m u)}`.

Each comes from four *members* of a pencil of forms, whose product is `q` times a square. Then `u`, `1 - u` and
`1 - m u` are multiples of three of the members, over the fourth. There are two kinds of pencil.

- That of the linear forms, where the members are the factors of `q`, with 1 for a branch point at infinity.
- That of two quadratic factors of `q`. Its other two members are the squares in it, whose roots are those of the
  Wronskian of the factors. It is real even when `q` has complex roots.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations, permutations
from math import prod
from typing import Any

from sage_radint.families.elliptic.algebra.differential import combination, linear_factors, wronskian
from sage_radint.fields.curve import Curve
from sage_radint.fields.element import Element
from sage_radint.fields.polynomials import Polynomial
from sage_radint.fields.roots import constant_root, cube_shift
from sage_radint.fields.tower import Tower
from sage_radint.fields.univariate import coefficients


@dataclass(frozen=True, eq=False)
class Member:
    r"""
    The product of the forms ``factors``, which is squared if ``is_square``.

    EXAMPLES::

        sage: from sage_radint.fields.tower import Tower
        sage: from sage_radint.families.elliptic.algebra.pencil import Member
        sage: Member((Tower.rational(QQ).generator(0) + 1,), is_square=True).form
        x^2 + 2*x + 1
    """

    factors: tuple[Element, ...]
    is_square: bool = False

    @cached_property
    def form(self) -> Element:
        """The member as one form."""
        product = prod(self.factors[1:], start=self.factors[0])
        return product * product if self.is_square else product


@dataclass(frozen=True, eq=False)
class Pencil:
    r"""
    Four ``members`` of a pencil of forms of this ``degree`` in ``variable``.

    EXAMPLES::

        sage: from sage_radint.fields.tower import Tower
        sage: from sage_radint.families.elliptic.algebra.pencil import linear_pencil
        sage: T = Tower.rational(QQ); t = T.generator(0)
        sage: pencil = linear_pencil([t, t - 1, t - 3], T.space.generators[0])
        sage: sorted({str(ordering.m) for ordering in pencil.orderings()})
        ['-1/2', '-2', '1/3', '2/3', '3', '3/2']
    """

    variable: Polynomial
    degree: int
    members: tuple[Member, ...]

    @cached_property
    def determinants(self) -> dict[tuple[int, int], Element]:
        """The determinant of each two members, in some basis of the pencil."""
        rows = [coefficients(member.form, self.variable, self.degree) for member in self.members]
        first, second = rows[:2]
        places = combinations(range(self.degree + 1), 2)
        a, b = next((a, b) for a, b in places if first[a] * second[b] != first[b] * second[a])
        found = {}
        for i, j in combinations(range(4), 2):
            found[i, j] = rows[i][a] * rows[j][b] - rows[i][b] * rows[j][a]
            found[j, i] = -found[i, j]
        return found

    def orderings(self) -> list["Ordering"]:
        """Return the 24 ways to send the members to Legendre's branch points."""
        return [Ordering(self, *indices) for indices in permutations(range(4))]

    def at_sample(self, value: Callable[[Element], Any]) -> Iterator[tuple["Ordering", Any, Any]]:
        """Yield each ordering with the scale of its `u` and its `m`, from the ``value`` of each constant."""
        d = {pair: value(self.determinants[pair]) for pair in combinations(range(4), 2)}
        d |= {(j, i): -number for (i, j), number in d.items()}
        for each in self.orderings():
            scale = d[each.pole, each.one] / d[each.zero, each.one]
            yield each, scale, d[each.pole, each.fourth] / d[each.zero, each.fourth] / scale


@dataclass(frozen=True, eq=False)
class Ordering:
    r"""
    The function `u` that is 0, 1, `1/m` and infinite on the members ``zero``, ``one``, ``fourth`` and ``pole``.

    EXAMPLES::

        sage: from sage_radint.fields.tower import Tower
        sage: from sage_radint.families.elliptic.algebra.pencil import Ordering, linear_pencil
        sage: T = Tower.rational(QQ); t = T.generator(0)
        sage: ordering = Ordering(linear_pencil([t - 1, t + 1, t], T.space.generators[0]), 0, 1, 2, 3)
        sage: ordering.numerator / ordering.denominator, ordering.m
        (-1/2*x + 1/2, 2)
    """

    pencil: Pencil
    zero: int
    one: int
    fourth: int
    pole: int

    def scale(self, k: int) -> Element:
        """Return the constant that makes `u`, `1 - u` or `1 - m u` of the ``k``-th member over that of the pole."""
        d = self.pencil.determinants
        if k == self.zero:
            return (d[self.pole, self.one] / d[self.zero, self.one]).cancelled()
        return (d[self.zero, self.pole] / d[self.zero, k]).cancelled()

    @cached_property
    def numerator(self) -> Element:
        """The numerator of `u`."""
        return self.scale(self.zero) * self.pencil.members[self.zero].form

    @property
    def denominator(self) -> Element:
        """The denominator of `u`."""
        return self.pencil.members[self.pole].form

    @cached_property
    def m(self) -> Element:
        """The parameter."""
        d = self.pencil.determinants
        above = d[self.pole, self.fourth] * d[self.zero, self.one]
        return (above / (d[self.zero, self.fourth] * d[self.pole, self.one])).cancelled()


def small_factors(curve: Curve, tower: Tower) -> list[Element] | None:
    r"""
    Return the radicand of ``curve`` as forms of degree 1 and 2, or ``None`` if that takes more than a cube root.

    EXAMPLES::

        sage: from sage_radint.fields.curve import Curve
        sage: from sage_radint.fields.tower import Tower
        sage: from sage_radint.families.elliptic.algebra.pencil import small_factors
        sage: T = Tower.rational(QQ); (t,) = T.space.generators
        sage: small_factors(Curve.of(T.space, t^3 + 2, 2), T)
        [x + y, x^2 - x*y + y^2]
        sage: small_factors(Curve.of(T.space, t^3 + t + 1, 2), T) is None
        True
    """
    factors = []
    for prime in curve.multiplicities:
        degree = prime.degree(curve.x)
        if degree <= 2:
            factors.append(tower(prime))
        elif degree == 3 and (cubes := cube_shift(coefficients(tower(prime), curve.x))):
            t, root = cubes[0] + curve.x, cubes[1]
            factors += [t + root, t * t - t * root + root * root]
        else:
            return None
    return factors


def discriminants(factors: list[Element], variable: Polynomial) -> list[Element]:
    r"""
    Return those of the quadratic ``factors``. The linear pencil is real if all are positive.

    EXAMPLES::

        sage: from sage_radint.families.elliptic.algebra.pencil import Tower, discriminants
        sage: T = Tower.rational(QQ); t = T.generator(0); discriminants([t, t^2 + 1], T.space.generators[0])
        [-4]
    """
    forms = [coefficients(form, variable, 2) for form in factors]
    return [b * b - 4 * a * c for c, b, a in forms if a]


def linear_pencil(factors: list[Element], variable: Polynomial) -> Pencil:
    r"""
    Return the pencil of the linear factors of a cubic or quartic, from its ``factors`` of degree 1 and 2.

    EXAMPLES::

        sage: from sage_radint.fields.tower import Tower
        sage: from sage_radint.families.elliptic.algebra.pencil import linear_pencil
        sage: T = Tower.rational(QQ); t = T.generator(0)
        sage: [member.form for member in linear_pencil([t, t^2 - 2], T.space.generators[0]).members]
        [x, x + y, x - y, 1]
    """
    linear, quadratic = _by_degree(factors, variable)
    finite = [form for form in linear if form.involves(variable)]
    split = [form for factor in quadratic for form in linear_factors(factor, variable)]
    return Pencil(variable, 1, tuple(Member((form,)) for form in [*finite, *split, *linear[len(finite) :]]))


def quadratic_pencil(factors: list[Element], variable: Polynomial) -> Pencil:
    r"""
    Return the pencil of two quadratic factors of a cubic or quartic. Its linear ``factors`` pair up in their order.

    EXAMPLES::

        sage: from sage_radint.fields.tower import Tower
        sage: from sage_radint.families.elliptic.algebra.pencil import quadratic_pencil
        sage: T = Tower.rational(QQ); t = T.generator(0)
        sage: [member.form for member in quadratic_pencil([t, t^2 + 1], T.space.generators[0]).members]
        [x, x^2 + 1, x^2 + 2*x + 1, x^2 - 2*x + 1]
    """
    linear, quadratic = _by_degree(factors, variable)
    members = [Member(tuple(linear[k : k + 2])) for k in range(0, len(linear), 2)]
    members += [Member((form,)) for form in quadratic]
    if linear:
        f, g = linear[:2]
        first, _, last = combination(members[1].form, [f * f, f * g, g * g], variable)
        ratio = constant_root(last / first, 2)
        fixed: tuple[Element, ...] = f + ratio * g, f - ratio * g
    else:
        fixed = linear_factors(wronskian(members[0].form, members[1].form, variable), variable)
    return Pencil(variable, 2, (*members, *(Member((form,), is_square=True) for form in fixed)))


def _by_degree(factors: list[Element], variable: Polynomial) -> tuple[list[Element], list[Element]]:
    """Return the linear factors, with 1 for a branch point at infinity, and the quadratic ones."""
    linear = [form for form in factors if len(coefficients(form, variable)) == 2]
    quadratic = [form for form in factors if len(coefficients(form, variable)) == 3]
    return linear + [factors[0].tower(1)] * (len(linear) % 2), quadratic
