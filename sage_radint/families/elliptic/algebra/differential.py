r"""
An elliptic differential, and its standard form, which does not depend on the choice of Legendre's amplitude.

A *form* is a polynomial in one generator, whose coefficients may hold radicals of constants. It is an element of a
tower, in which the ``variable`` is only a letter: it is never differentiated by `D`.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from sage_radint.fields.curve import Curve
from sage_radint.fields.element import Element
from sage_radint.fields.factored import Factored
from sage_radint.fields.polynomials import Polynomial
from sage_radint.fields.roots import quadratic_roots
from sage_radint.fields.tower import Tower
from sage_radint.fields.univariate import coefficients, simple_residues, slope
from sage_radint.parallel.algebraic import reduce_poles
from sage_radint.reduction.change import Substitution


def wronskian(first: Element, second: Element, variable: Polynomial) -> Element:
    r"""
    Return the numerator of the derivative of ``first/second``.

    EXAMPLES::

        sage: from sage_radint.fields.tower import Tower
        sage: from sage_radint.families.elliptic.algebra.differential import wronskian
        sage: T = Tower.rational(QQ); t = T.generator(0)
        sage: wronskian(t, t^2 + 1, T.space.generators[0])
        -x^2 + 1
    """
    return slope(first, variable) * second - first * slope(second, variable)


def ratio_of_forms(above: Element, below: Element, variable: Polynomial) -> Element:
    r"""
    Return the ratio of two forms. A denominator with radicals is rationalised only if it leaves a remainder.

    EXAMPLES::

        sage: from sage_radint.fields.tower import Tower
        sage: from sage_radint.families.elliptic.algebra.differential import ratio_of_forms
        sage: T = Tower.rational(QQ); t = T.generator(0); y = T.adjoin_radical(T(2), 2)
        sage: ratio_of_forms(t^2 - 2, t + y, T.space.generators[0])
        x - y
    """
    if below.rational():
        return above / below
    divisor = coefficients(below, variable)
    result, inverse = above.tower(0), divisor[-1] ** -1
    while above:
        found = coefficients(above, variable)
        excess = len(found) - len(divisor)
        if excess < 0:
            break
        term = (found[-1] * inverse).cancelled() * variable**excess
        result, above = result + term, above - term * below
    return result + above / below if above else result


def combination(target: Element, forms: Sequence[Element], variable: Polynomial) -> list[Element]:
    r"""
    Return constants by which ``forms`` add up to ``target``, which they must span.

    A form that depends on earlier ones gets 0.

    EXAMPLES::

        sage: from sage_radint.fields.tower import Tower
        sage: from sage_radint.families.elliptic.algebra.differential import combination
        sage: T = Tower.rational(QQ); t = T.generator(0); y = T.adjoin_radical(T(2), 2)
        sage: combination(T(4), [t + y, t - y], T.space.generators[0])
        [y, -y]
    """
    columns = [coefficients(form, variable) for form in (*forms, target)]
    zero = target.tower(0)
    rows = [[c[k] if k < len(c) else zero for c in columns] for k in range(max(map(len, columns)))]
    pivots = []
    for j in range(len(forms)):
        usable = [k for k, row in enumerate(rows) if row[j]]
        if usable:
            pivot = rows.pop(min(usable, key=lambda k: len(rows[k][j].terms)))
            inverse = pivot[j] ** -1
            pivot = [zero] * (j + 1) + [(c * inverse).cancelled() for c in pivot[j + 1 :]]
            rows = [[c - row[j] * p if p and row[j] else c for c, p in zip(row, pivot, strict=True)] for row in rows]
            pivots.append((j, pivot))
    if any(row[-1] for row in rows):
        raise ValueError("the forms do not span the target")
    solution = [zero] * len(forms)
    for j, row in reversed(pivots):
        solution[j] = Element.sum([row[-1], *(-c * s for c, s in zip(row, solution, strict=False) if c and s)])
    return [c.cancelled() for c in solution]


def linear_factors(form: Element, variable: Polynomial) -> tuple[Element, ...]:
    r"""
    Return two forms whose product is a constant multiple of ``form``, of degree 1 or 2. A root at infinity gives 1.

    EXAMPLES::

        sage: from sage_radint.fields.tower import Tower
        sage: from sage_radint.families.elliptic.algebra.differential import linear_factors
        sage: T = Tower.rational(QQ); t = T.generator(0)
        sage: linear_factors(t^2 - 2*t - 1, T.space.generators[0]), T.radicals[0].radicand
        ((x - 1 + y, x - 1 - y), 2)
    """
    c, b, a = coefficients(form, variable, 2)
    if not a:
        return form, form.tower(1)
    return tuple(form.tower(variable) - root for root in reversed(quadratic_roots(c, b, a)))


@dataclass(frozen=True, eq=False)
class Differential:
    r"""
    The element `r(t)\,y\,Dt/q(t)`, where `y` is ``unit`` and `q` is the squarefree cubic or quartic ``curve.Q``.

    The elements ``t`` and ``unit`` lie in one tower, and `y^2/q(t)` is locally constant. In ``r`` and in ``curve`` the
    letter ``curve.x`` stands for ``t``, which may be any rational function of it.

    EXAMPLES:

    The integral of `\sqrt{x^3 + 1}` is `\frac25 x y` plus that of `\frac35/y`::

        sage: from sage_radint.families.elliptic.algebra.differential import Differential
        sage: from sage_radint.fields.tower import Tower
        sage: T = Tower.rational(QQ); t = T.generator(0)
        sage: differential = Differential.of(t^3 + 1, t^3 + 1); differential.element
        y
        sage: algebraic, standard = differential.reduced(); algebraic, standard.r
        (2/5*x*y, 3/5)
    """

    curve: Curve
    r: Factored
    t: Element
    unit: Element

    @staticmethod
    def of(r: Element, q: Element) -> "Differential":
        r"""Return `r\,Dt/\sqrt{q}`, for a rational function and a polynomial in the first generator `t` of a tower."""
        tower = q.tower
        ((numerator,), (radicand,)) = r.terms.values(), q.terms.values()
        curve = Curve.of(tower.space, radicand.numerator(), 2)
        scaled = numerator / radicand * Factored(curve.Q)
        return Differential(curve, scaled.cancelled(), tower.generator(0), tower.adjoin_radical(q, 2))

    @property
    def tower(self) -> Tower:
        """The tower in which the differential lies."""
        return self.unit.tower

    def at_t(self, function: Element) -> Element:
        """Return a rational function of the letter, which may hold radicals of constants, as a function of ``t``."""
        if self.is_letter:
            return function
        return Substitution(self.tower.space.generators.index(self.curve.x), self.t, {})(function)

    @cached_property
    def is_letter(self) -> bool:
        """Whether ``t`` is the letter itself."""
        return self.t == self.tower(self.curve.x)

    @property
    def _radicand(self) -> Factored:
        return Factored(self.curve.space.ring.one(), dict.fromkeys(self.curve.multiplicities, 1))

    @cached_property
    def q(self) -> Element:
        """The radicand `q(t)`."""
        return self.at_t(self.tower(self._radicand))

    @cached_property
    def rate(self) -> Element:
        """The derivative `Dt`."""
        return self.tower.derivative(self.t)

    @cached_property
    def first_kind(self) -> Element:
        r"""The element `y\,Dt/q(t)`, which has no pole."""
        return (self.unit / self.q * self.rate).cancelled()

    @property
    def element(self) -> Element:
        """The differential as an element of its tower."""
        return (self.first_kind * self.at_t(self.tower(self.r))).cancelled()

    def reduced(self) -> tuple[Element, "Differential"]:
        r"""
        Return an element and a *standard* differential, which differs from this one by the element's derivative.

        There `r` has simple poles, none of them at a branch point, and a degree of at most `\deg q - 2`.
        """
        q = self._radicand
        v, rest = reduce_poles(self.curve, self.r / q)
        return self.unit * self.at_t(self.tower(v)), replace(self, r=(rest * q).cancelled())

    @cached_property
    def residues(self) -> dict[Polynomial, Factored]:
        """For each prime in the denominator of a standard `r`, a polynomial that gives the residues at its roots."""
        return simple_residues(self.r, self.curve.x)
