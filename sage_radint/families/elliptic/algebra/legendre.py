r"""
The integral of a standard differential in Legendre's kernels, for a given ordering of the branch points.

Write `u = P_0/P`, where `P` has the degree `d` of its pencil. The differential is `r\,dt/y`, and `r` is a sum of
three kinds of terms.

- A constant, which gives `F`.
- A multiple of `Z = q_4 t^2 + q_3 t/2`, which has no residue. Since `y (y P'/P)' - d Z` is linear in `u`, it gives `E`.
- A simple pole, which for a quartic may be at infinity. If `N` is the form of the pencil that vanishes there, the pole
  is a combination of 1, `P/N` and the Wronskian over `N`. These give `F`, `\Pi` and, for `d = 2`, an arctanh.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

from sage.all import QQ

from sage_radint.families.elliptic.algebra.differential import Differential, combination, linear_factors, wronskian
from sage_radint.families.elliptic.algebra.kernel import ArctanhSum, Legendre, ThirdKind, exact_numerator, trace
from sage_radint.families.elliptic.algebra.pencil import Ordering
from sage_radint.fields.element import Element
from sage_radint.fields.grouping import classes
from sage_radint.fields.polynomials import Polynomial, polynomial_at
from sage_radint.fields.roots import constant_root
from sage_radint.fields.univariate import coefficients, slope, value_at
from sage_radint.parallel.primitive import Arctanh, Primitive


@dataclass(frozen=True, eq=False)
class _Pole:
    """The term `c/(t - p)`, or `c t` if the ``point`` `p` is ``None``. With ``roots``, its sum over their zeros `z`."""

    c: Element
    point: Element | None
    roots: Polynomial | None = None

    def value(self, form: Element, letter: Polynomial, degree: int) -> Element:
        if self.point is None:
            return coefficients(form, letter, degree)[degree]
        return value_at(form, letter, self.point)

    def times(self, form: Element, letter: Polynomial) -> Element:
        """Return the polynomial that is this term over `c`, times a ``form`` that vanishes at the point."""
        if self.point is None:
            return form * letter
        _, b, a = coefficients(form, letter, 2)
        return a * (self.point + letter) + b


@dataclass(frozen=True, eq=False)
class _Elementary:
    """The term `c (Q_1' Q_2 - Q_1 Q_2')/(2 (Q_2 - n Q_1))` for the first two members, summed over ``roots`` if any."""

    coefficient: Element
    n: Element
    roots: Polynomial | None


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
    zero = tower(0)
    *_, q3, q4 = coefficients(tower(differential.curve.Q), letter, 4)
    constant, linear, quadratic = coefficients(tower(differential.polynomial_part), letter, 2)
    multiple = (quadratic / q4 if q4 else 2 * linear / q3).cancelled()
    kernel = Legendre(differential, ordering, constant, zero, (), zero)
    if multiple:
        kernel = _with_second_kind(kernel, multiple, (q4 * letter + q3 * QQ((1, 2))) * letter)
    poles = list(_affine_poles(differential))
    at_infinity = linear - multiple * q3 * QQ((1, 2))
    if at_infinity:
        poles.append(_Pole(at_infinity, None))
    third: list[ThirdKind] = []
    elementary: list[_Elementary] = []
    for pole in poles:
        first, pi, arctanh = _pole_terms(ordering, pole)
        kernel = replace(kernel, first=kernel.first + first)
        third += [pi] if pi else []
        elementary += [arctanh] if arctanh else []
    kernel, algebraic = replace(kernel, third=tuple(_merged(third))), zero
    below = ordering.denominator
    if kernel.algebraic and below.rational():
        algebraic = kernel.algebraic * differential.unit * differential.at_t(slope(below, letter) / below)
        kernel = replace(kernel, algebraic=zero)
    primitive = Primitive(algebraic.cancelled(), (), (kernel,))
    return sum((_arctanh(differential, ordering, term) for term in _merged(elementary)), primitive)


def _with_second_kind(kernel: Legendre, multiple: Element, no_residue: Element) -> Legendre:
    ordering, letter = kernel.ordering, kernel.ordering.pencil.variable
    above, below, degree = ordering.numerator, ordering.denominator, ordering.pencil.degree
    q = multiple.tower(kernel.differential.curve.Q)
    square = below * below
    target = no_residue * square - exact_numerator(below, q, letter) * QQ((1, degree))
    constant, linear = combination(target, [square, above * below], letter)
    second = (-multiple * linear / ordering.m).cancelled()
    first = kernel.first + multiple * constant - second
    return replace(kernel, first=first, second=second, algebraic=multiple * QQ((1, degree)))


def _affine_poles(differential: Differential) -> Iterator[_Pole]:
    tower, letter = differential.tower, differential.curve.x
    for prime, residue in differential.residues.items():
        if prime.degree(letter) > 2:
            z = tower(tower.space.z)
            yield _Pole(value_at(tower(residue), letter, z), z, polynomial_at(prime, letter, tower.space.z))
            continue
        for form in linear_factors(tower(prime), letter)[: prime.degree(letter)]:
            b, a = coefficients(form, letter)
            point = (-b / a).cancelled()
            yield _Pole(value_at(tower(residue), letter, point), point)


def _pole_terms(ordering: Ordering, pole: _Pole) -> tuple[Element, ThirdKind | None, _Elementary | None]:
    r"""Return what ``pole`` adds to the coefficient of `F`, its `\Pi`, and its elementary term."""
    pencil = ordering.pencil
    above, below, letter = ordering.numerator, ordering.denominator, pencil.variable
    first, second = (member.form for member in pencil.members[:2])
    top, bottom = (pole.value(form, letter, pencil.degree) for form in (above, below))
    vanishing = top * below - bottom * above
    forms = [vanishing, below] if pencil.degree == 1 else [vanishing, wronskian(first, second, letter), below]
    constant, *odd, even = (c * pole.c for c in combination(pole.times(vanishing, letter), forms, letter))
    pi = ThirdKind((even / top).cancelled(), (bottom / top).cancelled(), pole.roots) if even else None
    if not any(odd):
        return trace(constant, pole.roots), pi, None
    n = (pole.value(second, letter, 2) / pole.value(first, letter, 2)).cancelled()
    (ratio,) = combination(second - n * first, [vanishing], letter)
    return trace(constant, pole.roots), pi, _Elementary((2 * odd[0] * ratio).cancelled(), n, pole.roots)


def _merged(terms: list[Any]) -> list[Any]:
    """Return ``terms`` with those added up that have the same `n` and the same roots."""
    groups = classes(terms, lambda first, other: first.roots == other.roots and first.n == other.n)
    sums = (replace(group[-1], coefficient=Element.sum([term.coefficient for term in group])) for group in groups)
    return [term for term in sums if term.coefficient]


def _arctanh(differential: Differential, ordering: Ordering, term: _Elementary) -> Primitive:
    """Return the integral of ``term`` times the differential of the first kind."""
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
