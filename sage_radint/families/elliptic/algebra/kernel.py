r"""
A sum of Legendre's integrals with one amplitude `\phi` and one parameter `m`, as a kernel.

With `u = \sin^2\phi` and `\omega = D\phi/\sqrt{1 - m u}`, the derivatives of `F`, `E` and `\Pi` are `\omega`,
`(1 - m u)\,\omega` and `\omega/(1 - n u)`. The kernel is their sum times the locally constant ratio of `y\,Dt/q` to
`\omega`. So its derivative does not depend on which of the amplitudes with this `u` is written, or on any branch.
"""

from dataclasses import dataclass
from math import prod

from sage.all import QQ

from sage_radint.families.elliptic.algebra.differential import Differential, are_proportional, ratio_of_forms, wronskian
from sage_radint.families.elliptic.algebra.pencil import Ordering
from sage_radint.fields.element import Element
from sage_radint.fields.modular import reduce
from sage_radint.fields.polynomials import Polynomial, leading_coefficient
from sage_radint.fields.univariate import coefficients, slope


@dataclass(frozen=True, eq=False)
class ThirdKind:
    r"""
    The term ``coefficient`` times `\Pi(n; \phi \mid m)`, summed over the zeros `z` of ``roots`` if that is given.

    EXAMPLES::

        sage: from sage_radint.families.elliptic.algebra.kernel import ThirdKind
        sage: from sage_radint.fields.tower import Tower
        sage: T = Tower.rational(QQ); ThirdKind(T(1), T(2)).n
        2
    """

    coefficient: Element
    n: Element
    roots: Polynomial | None = None


@dataclass(frozen=True, eq=False)
class Legendre:
    r"""
    The sum of ``first`` times `F`, ``second`` times `E` and the terms ``third``, for the `u` and `m` of ``ordering``.

    It is scaled so that `F` has the derivative ``differential.first_kind``. To it is added ``algebraic`` times
    `y P'(t)/P(t)`, where `P` is the denominator of `u`.

    EXAMPLES:

    This is a multiple of `E(\arcsin\sqrt x \mid 1/2)`::

        sage: from sage_radint.fields.tower import Tower
        sage: from sage_radint.families.elliptic.algebra.kernel import Differential, Legendre
        sage: from sage_radint.families.elliptic.algebra.pencil import Ordering, linear_pencil
        sage: T = Tower.rational(QQ); t = T.generator(0)
        sage: ordering = Ordering(linear_pencil([t, t - 1, t - 2], T.space.generators[0]), 0, 1, 2, 3)
        sage: Legendre(Differential.of(T(1), t*(t - 1)*(t - 2)), ordering, T(0), T(1), (), T(0)).derivative()
        (-1/2)/(x^2 - x)*y
    """

    differential: Differential
    ordering: Ordering
    first: Element
    second: Element
    third: tuple[ThirdKind, ...]
    algebraic: Element

    def derivative(self) -> Element:
        r"""Return the derivative. Raise a ``ValueError`` if `y\,Dt/q` is no locally constant multiple of `\omega`."""
        if not self._is_locally_constant():
            raise ValueError("the amplitude and the parameter do not belong to this curve")
        tower, letter = self.differential.tower, self.ordering.pencil.variable
        above, below, m = self.ordering.numerator, self.ordering.denominator, self.ordering.m
        terms = [self.first]
        if self.second or self.algebraic:
            q = tower(self.differential.curve.Q)
            second = self.second * (below - m * above) * below
            exact = self.algebraic * exact_numerator(below, q, letter)
            terms.append(ratio_of_forms(second + exact, below * below, letter))
        terms += [trace(term.coefficient * below / (below - term.n * above), term.roots) for term in self.third]
        return self.differential.first_kind * self.differential.at_t(Element.sum(terms).cancelled())

    def _is_locally_constant(self) -> bool:
        differential, letter = self.differential, self.ordering.pencil.variable
        tower, y, q = differential.tower, differential.unit, differential.q
        if 2 * tower.derivative(y) * q != y * tower.derivative(q):
            return False
        ordering, members = self.ordering, self.ordering.pencil.members
        above, below = ordering.numerator, ordering.denominator
        branching = prod((member.form for member in members if not member.is_square), start=tower(1))
        ramified = prod((member.factors[0] for member in members if member.is_square), start=tower(1))
        pairs = [
            (below - above, members[ordering.one].form),
            (below - ordering.m * above, members[ordering.fourth].form),
            (branching, tower(differential.curve.Q)),
            (ramified, wronskian(members[ordering.zero].form, below, letter)),
        ]
        return all(are_proportional(first, second, letter) for first, second in pairs)


@dataclass(frozen=True, eq=False)
class ArctanhSum:
    r"""
    The sum of ``coefficient * arctanh(sqrt(d) * argument) / sqrt(d)`` over the zeros `z` of the polynomial ``roots``.

    EXAMPLES::

        sage: from sage_radint.fields.tower import Tower
        sage: from sage_radint.families.elliptic.algebra.kernel import ArctanhSum
        sage: T = Tower.rational(QQ); z = T.space.z
        sage: ArctanhSum(T(1), T.generator(0), T(z), z^3 + 1).derivative()
        3/(x^6 + 1)
    """

    coefficient: Element
    argument: Element
    d: Element
    roots: Polynomial

    def derivative(self) -> Element:
        """Return the derivative."""
        w = self.argument
        return w.tower.derivative(w) * trace(self.coefficient / (1 - self.d * w * w), self.roots)


def exact_numerator(form: Element, q: Element, letter: Polynomial) -> Element:
    r"""
    Return the polynomial `N` with `(y P'/P)' = N/(P^2 y)`, where `P` is ``form`` and `y^2 = q`.

    EXAMPLES::

        sage: from sage_radint.fields.tower import Tower
        sage: from sage_radint.families.elliptic.algebra.kernel import exact_numerator
        sage: T = Tower.rational(QQ); t = T.generator(0)
        sage: exact_numerator(t, t^3 + t, T.space.generators[0])
        1/2*x^3 - 1/2*x
    """
    rate = slope(form, letter)
    return slope(q, letter) * rate * form * QQ((1, 2)) + q * wronskian(rate, form, letter)


def trace(element: Element, roots: Polynomial | None) -> Element:
    r"""
    Return the sum of ``element`` over the zeros `z` of the polynomial ``roots``, or itself if there is none.

    EXAMPLES::

        sage: from sage_radint.fields.tower import Tower
        sage: from sage_radint.families.elliptic.algebra.kernel import trace
        sage: T = Tower.rational(QQ); z = T.space.z
        sage: trace(1/(T.generator(0) - z), z^3 - 2)
        3*x^2/(x^3 - 2)
    """
    if roots is None:
        return element
    z = element.tower.space.z
    # The sum of r(z) is the sum of the residues of r h'/h, which is read off at infinity.
    remainders = {monomial: reduce(r * roots.derivative(z), roots, z) for monomial, r in element.terms.items()}
    *_, top = coefficients(Element(element.tower, remainders), z, roots.degree(z) - 1)
    return (top / leading_coefficient(roots, z)).cancelled()
