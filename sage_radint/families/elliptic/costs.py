r"""
The kinds of amplitude that an ordering of the branch points allows, and an estimate of the length of each answer.

The estimate stands in for the writer because it is about ten times as fast: writing every ordering that is real would
double the time of a typical elliptic integral.
"""

from enum import Enum

from sage_radint.families.elliptic.algebra.differential import Differential
from sage_radint.families.elliptic.algebra.pencil import Ordering, Pencil
from sage_radint.families.elliptic.radicals import Circle, square_roots
from sage_radint.fields.constants import as_rational, nonconstant_factor
from sage_radint.fields.element import Element
from sage_radint.fields.factored import Factored
from sage_radint.reduction.ranking import monomial_count
from sage_radint.symbolic.spelling import Spelling

#: An answer that jumps where the integrand does not is worth avoiding for about two radicals.
JUMP = 20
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
        sage: min((costs.estimate(each, 0.5) for each in pencil.orderings()), key=lambda pair: pair[0])[1]
        <Amplitude.ANGLE: 'angle'>
    """

    def __init__(self, differential: Differential, pencil: Pencil, spelling: Spelling) -> None:
        self.pencil, self.roots = pencil, square_roots(differential, spelling)
        members, circle = [differential.at_t(member.form) for member in pencil.members], Circle.of(differential)
        self._weights = [
            0 if u.tower.is_constant(u) else _weight(differential.at_t(member.factors[0]) if member.is_square else u)
            for member, u in zip(pencil.members, members, strict=True)
        ]
        self._primes = [_prime_powers(member) for member in members]
        self._circular = None if circle is None else _prime_powers(circle.delta_square(differential))

    def estimate(self, ordering: Ordering, m: float) -> tuple[int, Amplitude]:
        """Return the estimate with the best kind of amplitude, and that kind. ``m`` is a value of the parameter."""
        zero, one, fourth, pole = ordering.zero, ordering.one, ordering.fourth, ordering.pole
        members, weights = self.pencil.members, self._weights
        pairs = ((pole, fourth), (zero, one), (zero, fourth), (pole, one))
        cost = sum(_weight(self.pencil.determinants[pair]) for pair in pairs) + weights[fourth] + 4 * weights[pole]
        above, below = self._primes[fourth], self._primes[pole]
        if self._circular and above and below and (above / below).powers == self._circular.powers:
            return cost - NO_JUMPS, Amplitude.ANGLE
        if len(members[zero].factors) == 2 and members[one].is_square and members[pole].is_square:
            return cost + weights[zero], Amplitude.DOUBLE_ARCTAN
        is_unsplit = all(len(member.factors) == 1 for member in members)
        if is_unsplit and members[zero].is_square and members[one].is_square and weights[zero]:
            return cost + weights[pole], Amplitude.SHIFTED_ARCTAN
        cost += JUMP * self._is_passed(fourth if m > 1 else one)
        by_sine, by_tangent = self._root(zero, pole) + weights[one] + 2 * weights[pole], self._root(zero, one) + 1
        return cost + min(by_sine, by_tangent), Amplitude.ARCSIN if by_sine < by_tangent else Amplitude.ARCTAN

    def _root(self, *indices: int) -> int:
        """Return the estimate for a root of the ratio of two members."""
        return sum(self._weights[k] * (1 if self.pencil.members[k].is_square else 3) for k in indices)

    def _is_passed(self, k: int) -> bool:
        """Return whether the variable goes on past the zero of a member, where `u` turns back."""
        if self.pencil.members[k].is_square:
            return bool(self._weights[k])
        named = {p for root in self.roots if not root.is_principal for p in root.primes}
        primes = self._primes[k]
        return primes is not None and any(e > 0 and (e % 2 == 0 or p in named) for p, e in primes.powers.items())


def _prime_powers(function: Element) -> Factored | None:
    """Return the powers of the primes that are not constant, or ``None`` if ``function`` has a radical."""
    r = function.rational()
    return None if r is None else nonconstant_factor(function.tower.space, r)


def _weight(element: Element) -> int:
    """Return what ``element`` adds to an estimate: its monomials and the signs between them, or 0 for a rational."""
    return 2 * monomial_count(element) - 1 if as_rational(element.rational()) is None else 0
