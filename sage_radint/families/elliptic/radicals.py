r"""
The square roots and the angle that an integrand already has, from which an amplitude is built.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations

from sage.all import QQ

from sage_radint.expressions.terms import as_power
from sage_radint.families.elliptic.algebra.differential import Differential
from sage_radint.fields.constants import nonconstant_factor
from sage_radint.fields.element import Element
from sage_radint.fields.factored import Factored
from sage_radint.fields.polynomials import Polynomial
from sage_radint.fields.support import radicals_of
from sage_radint.fields.tower import Kind, Tower
from sage_radint.reduction.change import changes_to, image_in
from sage_radint.symbolic.spelling import Spelling


@dataclass(frozen=True, eq=False)
class SquareRoot:
    r"""
    An ``element`` with a rational ``square``. It is spelled as a principal root, or else by a name such as `\sin x`.

    EXAMPLES::

        sage: from sage_radint.fields.tower import Tower
        sage: from sage_radint.families.elliptic.radicals import SquareRoot
        sage: T = Tower.rational(QQ); y = T.adjoin_radical(T.generator(0)^3, 2)
        sage: SquareRoot(y, (y*y).rational(), True).primes
        frozenset({x})
    """

    element: Element
    square: Factored
    is_principal: bool

    @cached_property
    def primes(self) -> frozenset[Polynomial]:
        """The primes at which the root branches."""
        return odd_primes(self.element.tower(self.square))


def square_roots(differential: Differential, spelling: Spelling) -> list[SquareRoot]:
    r"""
    Return the square roots that occur in ``differential`` and depend on its variable.

    EXAMPLES::

        sage: from sage_radint.families.elliptic.examples import differential_of
        sage: from sage_radint.families.elliptic.radicals import square_roots
        sage: differential, spelling = differential_of(sqrt(cos(x)), x)
        sage: [y.is_principal for y in square_roots(differential, spelling)]
        [False, True]
    """
    tower, found = differential.tower, []
    for j in radicals_of([differential.unit, differential.rate]):
        radical = tower.radicals[j]
        square, spelled = radical.radicand.rational(), spelling.radicals.get(j)
        if radical.m % 2 == 0 and square is not None and square.involves(differential.curve.x):
            is_principal = spelled is None or as_power(spelled)[1] == QQ((1, radical.m))
            found.append(SquareRoot(tower.monomial(((j, radical.m // 2),)), square.factored(), is_principal))
    return found


def principal_products(roots: list[SquareRoot], is_positive: Callable[[Element], bool]) -> list[SquareRoot]:
    r"""
    Return the principal ones among ``roots``, and those of their products and ratios that are principal roots too.

    Let `B - \alpha A` be a positive constant. If `\alpha < 0`, the arguments of `A` and `B` have opposite signs, so
    `\sqrt{AB} = \sqrt A \sqrt B`. If `\alpha > 0`, they have one sign and that of `A` is the larger in size, so
    `\sqrt{A/B} = \sqrt A/\sqrt B`.

    EXAMPLES::

        sage: from sage_radint.families.elliptic.examples import differential_of
        sage: from sage_radint.families.elliptic.radicals import *
        sage: roots = square_roots(*differential_of(sqrt(x^2 + 2)/sqrt(x^2 + 1), x))
        sage: principal_products(roots, lambda constant: constant == 1)[-1].square
        (x^2 + 1)/(x^2 + 2)
    """
    single = [root for root in roots if root.is_principal]
    found = list(single)
    for a, b in combinations(single, 2):
        tower = a.element.tower
        letter = next(t for t in tower.space.generators if a.square.involves(t))
        if a.square.degree(letter) != b.square.degree(letter):
            continue
        alpha = tower((b.square.derivative(letter) / a.square.derivative(letter)).cancelled())
        if not tower.is_constant(alpha):
            continue
        shift = tower(b.square) - alpha * a.square
        if is_positive(-alpha) and is_positive(shift):
            found.append(SquareRoot(a.element * b.element, a.square * b.square, True))
        elif is_positive(alpha) and is_positive(shift):
            found.append(SquareRoot(a.element / b.element, a.square / b.square, True))
        elif is_positive(alpha) and is_positive(-shift):
            found.append(SquareRoot(b.element / a.element, b.square / a.square, True))
    return found


def odd_primes(function: Element) -> frozenset[Polynomial]:
    r"""
    Return the primes that are not constant and divide a rational ``function`` an odd number of times.

    EXAMPLES::

        sage: from sage_radint.fields.tower import Tower
        sage: from sage_radint.families.elliptic.radicals import odd_primes
        sage: t = Tower.rational(QQ).generator(0); odd_primes(t^3 + t^2)
        frozenset({x + 1})
    """
    powers = nonconstant_factor(function.tower.space, function.terms[()]).powers
    return frozenset(p for p, e in powers.items() if e % 2)


def branching_at(primes: frozenset[Polynomial], roots: list[SquareRoot]) -> tuple[SquareRoot, ...] | None:
    r"""
    Return the fewest of ``roots`` whose product branches at just these ``primes``, or ``None``.

    EXAMPLES::

        sage: from sage_radint.families.elliptic.radicals import branching_at
        sage: branching_at(frozenset(), [])
        ()
    """
    for count in range(min(len(roots), 3) + 1):
        for chosen in combinations(sorted(roots, key=lambda root: root.is_principal), count):
            left = primes
            for root in chosen:
                left ^= root.primes
            if not left:
                return chosen
    return None


@dataclass(frozen=True, eq=False)
class Circle:
    r"""
    The ``cosine``, the ``sine`` and the derivative ``rate`` of an angle, whose sine is the ``letter`` of ``source``.

    EXAMPLES::

        sage: from sage_radint.families.elliptic.examples import differential_of
        sage: from sage_radint.families.elliptic.radicals import Circle
        sage: differential, _ = differential_of(sqrt(cos(3*x)), x); circle = Circle.of(differential); circle.rate
        3
        sage: circle.harmonic(1 - 2*circle.sine^2)
        (2, 1, 0)
    """

    cosine: Element
    sine: Element
    rate: Element
    source: Tower
    letter: Polynomial

    @staticmethod
    def of(differential: Differential) -> "Circle | None":
        """Return the circular angle in whose functions ``differential`` is written, if there is one."""
        letter, changes = differential.curve.x, changes_to(differential.tower)
        tower = changes[0].source if changes else differential.tower
        i = tower.space.generators.index(letter)
        companion = tower.companion(i)
        if companion is None or tower.kind(i) is not Kind.SINE:
            return None
        elements = [tower.monomial(((companion[0], 1),)), tower.generator(i), tower.rate(i)]
        cosine, sine, rate = (image_in(element, differential.tower) for element in elements)
        return Circle(cosine, sine, rate, tower, letter)

    def delta_square(self, differential: Differential) -> Element:
        r"""Return a constant multiple of `1 - m \sin^2\phi`, for any amplitude that is linear in the angle."""
        return (differential.q * (self.rate / differential.rate) ** 2).cancelled()

    def harmonic(self, function: Element) -> tuple[int, Element, Element] | None:
        r"""Return `k`, `a` and `b` if ``function`` is `a \cos k\theta + b \sin k\theta`, for `k` = 1 or 2."""
        tower, c, s = function.tower, self.cosine, self.sine
        slope = tower.derivative(function) / self.rate
        for k, cosine, sine in ((1, c, s), (2, c * c - s * s, 2 * s * c)):
            a = (function * cosine - slope * sine * QQ((1, k))).cancelled()
            if tower.is_constant(a):
                return k, a, (function * sine + slope * cosine * QQ((1, k))).cancelled()
        return None
