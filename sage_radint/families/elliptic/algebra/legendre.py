r"""
The integral of a standard differential in Legendre's kernels, for a given ordering of the branch points.

Write `u = P_0/P`, where `P` has the degree `d` of its pencil. The differential is `r\,dt/y`, and `r` is a sum of
three kinds of terms.

- A constant, which gives `F`.
- A multiple of `Z = q_4 t^2 + q_3 t/2`, which has no residue. Since `y (y P'/P)' - d Z` is linear in `u`, it gives `E`.
- A simple pole, which for a quartic may be at infinity. If `N` is the form of the pencil that vanishes there, the pole
  is a combination of 1, `P/N` and the Wronskian over `N`. These give `F`, `\Pi` and, for `d = 2`, an arctanh.

A kernel has one amplitude and one parameter.
With `u = \sin^2\phi` and `\omega = D\phi/\sqrt{1 - m u}`, the derivatives of `F`, `E` and `\Pi` are `\omega`,
`(1 - m u)\,\omega` and `\omega/(1 - n u)`. The kernel is their sum times the locally constant ratio of `y\,Dt/q` to
`\omega`. So its derivative does not depend on which of the amplitudes with this `u` is written, or on any branch.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from math import prod

from sage.all import QQ

from sage_radint.families.elliptic.algebra.differential import Differential, combination, ratio_of_forms, wronskian
from sage_radint.families.elliptic.algebra.pencil import Ordering
from sage_radint.fields.element import Element
from sage_radint.fields.grouping import classes
from sage_radint.fields.polynomials import Polynomial, polynomial_at
from sage_radint.fields.roots import constant_root, roots_in_radicals
from sage_radint.fields.univariate import coefficients, polynomial_part, slope, value_at
from sage_radint.parallel.primitive import Arctanh, Primitive, trace


@dataclass(frozen=True, eq=False)
class ThirdKind:
    r"""
    The term ``coefficient`` times `\Pi(n; \phi \mid m)`, summed over the zeros `z` of ``roots`` if that is given.

    The same three data describe the other differential of the third kind that a pole gives, which is elementary.

    EXAMPLES::

        sage: from sage_radint.families.elliptic.algebra.legendre import ThirdKind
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
        sage: from sage_radint.families.elliptic.algebra.legendre import Differential, Legendre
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
        # Two nonzero forms are proportional just if their Wronskian vanishes.
        return all(first and second and not wronskian(first, second, letter) for first, second in pairs)


@dataclass(frozen=True, eq=False)
class ArctanhSum:
    r"""
    The sum of ``coefficient * arctanh(sqrt(d) * argument) / sqrt(d)`` over the zeros `z` of the polynomial ``roots``.

    EXAMPLES::

        sage: from sage_radint.fields.tower import Tower
        sage: from sage_radint.families.elliptic.algebra.legendre import ArctanhSum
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
        sage: from sage_radint.families.elliptic.algebra.legendre import exact_numerator
        sage: T = Tower.rational(QQ); t = T.generator(0)
        sage: exact_numerator(t, t^3 + t, T.space.generators[0])
        1/2*x^3 - 1/2*x
    """
    rate = slope(form, letter)
    return slope(q, letter) * rate * form * QQ((1, 2)) + q * wronskian(rate, form, letter)


def legendre_primitive(differential: Differential, ordering: Ordering) -> Primitive:
    r"""
    Return the integral of a standard ``differential``, with the amplitude and the parameter of ``ordering``.

    EXAMPLES::

        sage: from sage_radint.fields.tower import Tower
        sage: from sage_radint.families.elliptic.algebra.legendre import Differential, legendre_primitive
        sage: from sage_radint.families.elliptic.algebra.pencil import Ordering, linear_pencil
        sage: T = Tower.rational(QQ); t = T.generator(0)
        sage: differential = Differential.of(t + 1/(t + 1), t*(t - 1)*(t - 2))
        sage: pencil = linear_pencil([t, t - 1, t - 2], T.space.generators[0])
        sage: (kernel,) = legendre_primitive(differential, Ordering(pencil, 0, 1, 2, 3)).kernels
        sage: kernel.first, kernel.second, kernel.third
        (2, -2, (ThirdKind(coefficient=1, n=-1, roots=None),))
        sage: all(legendre_primitive(differential, o).derivative() == differential.element for o in pencil.orderings())
        True
    """
    tower, letter = differential.tower, ordering.pencil.variable
    *_, q3, q4 = coefficients(tower(differential.curve.Q), letter, 4)
    first, linear, quadratic = coefficients(tower(polynomial_part(differential.r, letter)), letter, 2)
    multiple = (quadratic / q4 if q4 else 2 * linear / q3).cancelled()
    below, share, second = ordering.denominator, QQ((1, ordering.pencil.degree)), tower(0)
    if multiple:
        no_residue, square = (q4 * letter + q3 * QQ((1, 2))) * letter, below * below
        target = no_residue * square - exact_numerator(below, tower(differential.curve.Q), letter) * share
        constant, of_u = combination(target, [square, ordering.numerator * below], letter)
        second = (-multiple * of_u / ordering.m).cancelled()
        first += multiple * constant - second
    third, elementary = [], []
    for pole in _poles(differential, linear - multiple * q3 * QQ((1, 2))):
        constant, pi, arctanh = _pole_terms(ordering, *pole)
        first += constant
        third += [pi] if pi else []
        elementary += [arctanh] if arctanh else []
    algebraic, element = multiple * share, tower(0)
    if algebraic and below.rational():
        element = algebraic * differential.unit * differential.at_t(slope(below, letter) / below)
        algebraic = tower(0)
    kernel = Legendre(differential, ordering, first, second, tuple(_merged(third)), algebraic)
    primitive = Primitive(element.cancelled(), (), (kernel,))
    return sum((_arctanh(differential, ordering, term) for term in _merged(elementary)), primitive)


def _poles(differential: Differential, linear: Element) -> Iterator[tuple[Element, Element | None, Polynomial | None]]:
    """Yield `c`, `p` and any polynomial that binds `z` in them, for each term `c/(t - p)`; then the ``linear`` term."""
    tower, letter = differential.tower, differential.curve.x
    for prime, residue in differential.residues.items():
        if prime.degree(letter) > 2:
            z = tower(tower.space.z)
            yield value_at(tower(residue), letter, z), z, polynomial_at(prime, letter, tower.space.z)
            continue
        for point in reversed(roots_in_radicals(coefficients(tower(prime), letter)) or []):
            yield value_at(tower(residue), letter, point), point, None
    if linear:
        yield linear, None, None


def _pole_terms(
    ordering: Ordering, c: Element, point: Element | None, roots: Polynomial | None
) -> tuple[Element, ThirdKind | None, ThirdKind | None]:
    r"""Return the coefficient of `F`, the `\Pi` and the arctanh for `c/(t - p)`, or for `c t` with no ``point`` `p`."""
    pencil = ordering.pencil
    above, below, letter = ordering.numerator, ordering.denominator, pencil.variable
    first, second = (member.form for member in pencil.members[:2])

    def value(form: Element) -> Element:
        return coefficients(form, letter, pencil.degree)[-1] if point is None else value_at(form, letter, point)

    top, bottom = value(above), value(below)
    vanishing = top * below - bottom * above
    _, b, a = coefficients(vanishing, letter, 2)
    without_pole = vanishing * letter if point is None else a * (point + letter) + b
    forms = [vanishing, below] if pencil.degree == 1 else [vanishing, wronskian(first, second, letter), below]
    constant, *odd, even = (weight * c for weight in combination(without_pole, forms, letter))
    pi = ThirdKind((even / top).cancelled(), (bottom / top).cancelled(), roots) if even else None
    if not any(odd):
        return trace(constant, roots), pi, None
    n = (value(second) / value(first)).cancelled()
    (ratio,) = combination(second - n * first, [vanishing], letter)
    return trace(constant, roots), pi, ThirdKind((2 * odd[0] * ratio).cancelled(), n, roots)


def _merged(terms: list[ThirdKind]) -> list[ThirdKind]:
    """Return ``terms`` with those added up that have the same `n` and the same roots."""
    groups = classes(terms, lambda first, other: first.roots == other.roots and first.n == other.n)
    sums = (replace(group[-1], coefficient=Element.sum([term.coefficient for term in group])) for group in groups)
    return [term for term in sums if term.coefficient]


def _arctanh(differential: Differential, ordering: Ordering, term: ThirdKind) -> Primitive:
    r"""Return the integral of `c (Q_1' Q_2 - Q_1 Q_2')/(2 (Q_2 - n Q_1))\,dt/y`, for the first two members `Q`."""
    tower, unit = differential.tower, differential.unit
    first, second = (differential.at_t(member.form) for member in ordering.pencil.members[:2])
    y = unit if (unit * unit).rational() else tower.adjoin_radical(differential.q, 2)
    d = (term.n * y * y / (first * second)).cancelled()
    coefficient, argument = (term.coefficient * unit * y / differential.q).cancelled(), (first / y).cancelled()
    if term.roots is not None:
        return Primitive(tower(0), (), (ArctanhSum(coefficient, argument, d, term.roots),))
    root = tower(1) if d.rational() else constant_root(d, 2)
    (rational,) = (d / root**2).cancelled().terms.values()
    return Primitive(tower(0), (Arctanh(coefficient / root, argument * root, rational),))
