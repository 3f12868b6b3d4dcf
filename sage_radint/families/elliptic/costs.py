r"""
The kinds of amplitude that an ordering of the branch points allows, and an estimate of the length of each answer.

The estimate stands in for the writer because it is about ten times as fast: writing every ordering that is real would
double the time of a typical elliptic integral.
"""

from enum import Enum
from functools import cached_property

from sage_radint.families.elliptic.algebra.differential import Differential
from sage_radint.families.elliptic.algebra.pencil import Ordering, Pencil
from sage_radint.families.elliptic.radicals import (
    Circle,
    branching_at,
    is_positive_number,
    odd_primes,
    principal_products,
    square_roots,
)
from sage_radint.fields.constants import as_rational, nonconstant_factor
from sage_radint.fields.element import Element
from sage_radint.fields.polynomials import Polynomial
from sage_radint.reduction.ranking import monomial_count
from sage_radint.symbolic.spelling import Spelling

#: Tokens for a root. One of the integrand's cancels in the factor in front, and a new one stands there again. A
#: principal root that does not cancel stands there once, as a quotient.
OLD_ROOT, NEW_ROOT, UNCANCELLED = 4, 12, 7
#: Tokens for the algebraic term that `E` needs.
ALGEBRAIC = 6
#: An answer that jumps where the integrand does not is worth avoiding for about two radicals. An amplitude that is
#: not 0 where an angle is shows a constant such as `\pi/4`.
JUMP, SHIFT = 20, 4
#: An amplitude that is linear in an angle of the integrand never jumps, so it wins whatever its length.
NO_JUMPS = 1000


class Amplitude(Enum):
    r"""
    How `\phi` is written.

    EXAMPLES::

        sage: from sage_radint.families.elliptic.costs import Amplitude
        sage: Amplitude.DOUBLE_ARCTAN.value
        '2 arctan'
    """

    ANGLE = "angle"
    ARCSIN = "arcsin"
    ARCTAN = "arctan"
    ARCCOS = "arccos"
    DOUBLE_ARCTAN = "2 arctan"
    SHIFTED_ARCTAN = "arctan minus a constant"


class Costs:
    r"""
    Estimates for the orderings of one ``pencil`` of ``differential``.

    EXAMPLES::

        sage: from sage_radint.families.elliptic.algebra.pencil import linear_pencil, small_factors
        sage: from sage_radint.families.elliptic.examples import differential_of
        sage: from sage_radint.families.elliptic.costs import Costs
        sage: differential, spelling = differential_of(sqrt(cos(x)), x)
        sage: pencil = linear_pencil(small_factors(differential.curve, differential.tower), differential.curve.x)
        sage: costs = Costs(differential, pencil, spelling)
        sage: min((costs.estimate(each, 0.5, False) for each in pencil.orderings()), key=lambda pair: pair[0])[1]
        <Amplitude.ANGLE: 'angle'>
    """

    def __init__(self, differential: Differential, pencil: Pencil, spelling: Spelling) -> None:
        self.differential, self.pencil = differential, pencil
        self.roots = square_roots(differential, spelling)
        self.circle = Circle.of(differential)
        self.members = [differential.at_t(member.form) for member in pencil.members]
        self._weights = [
            _weight(differential.at_t(member.factors[0]) if member.is_square else at_t) if _varies(at_t) else 0
            for member, at_t in zip(pencil.members, self.members, strict=True)
        ]
        self._powers = [_prime_powers(member) for member in self.members]
        self._determinants = {key: _weight(d) for key, d in pencil.determinants.items()}
        self._formal: dict[frozenset[int], int] = {}

    def estimate(self, ordering: Ordering, m: float, is_real: bool) -> tuple[int, Amplitude]:
        """
        Return the estimate for the whole answer with the best kind of amplitude, and that kind.

        ``m`` is a value of the parameter. Sage's arccos has no value on its cut, so it needs an amplitude that
        ``is_real`` wherever the integrand is.
        """
        zero, one, fourth, pole = ordering.zero, ordering.one, ordering.fourth, ordering.pole
        pairs = ((pole, fourth), (zero, one), (zero, fourth), (pole, one))
        cost, kind = self._amplitude(ordering, m, is_real)
        cost += sum(self._determinants[pair] for pair in pairs)
        if self._at_origin.isdisjoint(self._powers[zero] or ()):
            cost += SHIFT
        letter = self.pencil.variable
        if self.differential.polynomial_part.involves(letter) and self.pencil.members[pole].form.involves(letter):
            cost += ALGEBRAIC + 2 * self._weights[pole]
        return cost, kind

    def _amplitude(self, ordering: Ordering, m: float, is_real: bool) -> tuple[int, Amplitude]:
        """Return the estimate for the shortest amplitude with its locally constant factor, and its kind."""
        zero, one, pole, members = ordering.zero, ordering.one, ordering.pole, self.pencil.members
        delta = self._principal(ordering, ordering.fourth)
        if self._circular is not None and self._ratio(ordering.fourth, pole) == self._circular:
            return delta - NO_JUMPS, Amplitude.ANGLE
        if len(members[zero].factors) == 2 and members[one].is_square and members[pole].is_square:
            return self._weights[zero] + delta, Amplitude.DOUBLE_ARCTAN
        is_unsplit = all(len(member.factors) == 1 for member in members)
        if is_unsplit and members[zero].is_square and members[one].is_square and self._weights[zero]:
            return self._weights[pole] + delta, Amplitude.SHIFTED_ARCTAN
        scale = self._determinants[pole, one] + self._determinants[zero, pole]
        options = {
            Amplitude.ARCSIN: self._inverse_sine(ordering, zero, one, m < 0),
            Amplitude.ARCTAN: self._root(zero, one) + 2 * scale + delta + 1,
        }
        if is_real:
            options[Amplitude.ARCCOS] = self._inverse_sine(ordering, one, zero, m > 0) + 3
        kind = min(options, key=options.__getitem__)
        return options[kind] + (JUMP if self._is_passed(ordering.fourth if m > 1 else one) else 0), kind

    def _is_passed(self, k: int) -> bool:
        """Return whether the variable goes on past the zero of a member, where `u` turns back."""
        if self.pencil.members[k].is_square:
            return bool(self._weights[k])
        named = {p for root in self.roots if not root.is_principal for p in root.primes}
        return any(e > 0 and (e % 2 == 0 or p in named) for p, e in (self._powers[k] or {}).items())

    @cached_property
    def _at_origin(self) -> set[Polynomial]:
        """The primes that vanish where the angle does."""
        if self.circle is None:
            return set()
        powers = _prime_powers(1 - self.circle.cosine) or _prime_powers(self.circle.sine**2) or {}
        return {p for p, e in powers.items() if e > 0}

    def _inverse_sine(self, ordering: Ordering, inner: int, outer: int, are_opposed: bool) -> int:
        roots = self._principal(ordering, outer) + self._principal(ordering, ordering.fourth)
        if are_opposed and self._is_root_of_both(ordering, outer):
            roots = 0
        return self._root(inner, ordering.pole) + 2 * self._scale(ordering, inner) + roots

    def _is_root_of_both(self, ordering: Ordering, outer: int) -> bool:
        """Return whether the two principal roots of an arcsine are likely to make up those of the integrand."""
        parameters = self.differential.tower.space.parameters
        if self._weights[ordering.pole] or any(map(ordering.m.involves, parameters)):
            return False
        return _prime_powers(self.members[outer] * self.members[ordering.fourth]) in self._radicands

    @cached_property
    def _radicands(self) -> list[dict[Polynomial, int] | None]:
        """The radicands of the principal roots that can cancel, up to constants."""
        tower = self.differential.tower
        return [_prime_powers(tower(root.square)) for root in principal_products(self.roots, is_positive_number)]

    @cached_property
    def _circular(self) -> dict[Polynomial, int] | None:
        return None if self.circle is None else _prime_powers(self.circle.delta_square(self.differential))

    def _scale(self, ordering: Ordering, k: int) -> int:
        return sum(self._determinants[pair] for pair in ordering.scale_indices(k))

    def _ratio(self, i: int, j: int) -> dict[Polynomial, int] | None:
        above, below = self._powers[i], self._powers[j]
        if above is None or below is None:
            return None
        exponents = {p: above.get(p, 0) - below.get(p, 0) for p in above | below}
        return {p: e for p, e in exponents.items() if e}

    def _root(self, i: int, j: int) -> int:
        """Return the estimate for any root of the ratio of two members."""
        key = frozenset((i, j))
        if key not in self._formal:
            weight = self._weights[i] + self._weights[j]
            plain = [k for k in key if not self.pencil.members[k].is_square]
            chosen = None
            if all(self._powers[k] is not None for k in plain):
                primes: frozenset[Polynomial] = frozenset()
                for k in plain:
                    primes ^= odd_primes(self.members[k])
                chosen = branching_at(primes, self.roots)
            if chosen is None:
                self._formal[key] = NEW_ROOT + 3 * weight
            elif any(root.is_principal for root in chosen):
                self._formal[key] = OLD_ROOT + 2 * weight
            else:
                self._formal[key] = weight
        return self._formal[key]

    def _principal(self, ordering: Ordering, k: int) -> int:
        """Return the estimate for the principal root of `u`, `1 - u` or `1 - m u`, which the ``k``-th member gives."""
        ratio, scale = self._ratio(k, ordering.pole), self._scale(ordering, k)
        if not scale and ratio in self._radicands:
            return 0
        return UNCANCELLED + self._weights[k] + 2 * self._weights[ordering.pole] + scale


def _varies(element: Element) -> bool:
    return not element.tower.is_constant(element)


def _prime_powers(function: Element) -> dict[Polynomial, int] | None:
    """Return the exponents of the primes that are not constant, or ``None`` if ``function`` has a radical."""
    r = function.rational()
    return None if r is None else nonconstant_factor(function.tower.space, r).powers


def _weight(element: Element) -> int:
    """Return what ``element`` adds to an estimate: its monomials and the signs between them, or 0 for a rational."""
    return 2 * monomial_count(element) - 1 if as_rational(element.rational()) is None else 0
