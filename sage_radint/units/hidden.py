r"""
HiddenUnits: the logarithms that account for the residues of a differential, or a proof that there are none.

The stages run from the cheapest to the dearest. Each takes logarithms out of the remainder, or proves that it is not
elementary, or leaves it to the next.
"""

from collections.abc import Callable, Iterable, Iterator
from functools import cache, partial
from itertools import islice, tee
from typing import Any

from sage_radint.control.clock import step
from sage_radint.fields.curve import Curve
from sage_radint.fields.factored import Factored
from sage_radint.units.cartier import cartier_tests
from sage_radint.units.derivative import derivative
from sage_radint.units.exact import exact_logarithms
from sage_radint.units.lattice import Lattice, lattices
from sage_radint.units.matching import Logand, matching_logarithms
from sage_radint.units.norm import norm_logands
from sage_radint.units.outcome import LogarithmicPart, LogSum
from sage_radint.units.pade.contact import logarithms_of_shape
from sage_radint.units.pade.related import approximant_logands, special_logands
from sage_radint.units.pade.search import Cap, LogandSearch, proportional_poles
from sage_radint.units.pade.simple_twists import SimplyTwistedPole
from sage_radint.units.rational import rational_logarithms
from sage_radint.units.residues import Pole, has_simple_poles, is_holomorphic, poles
from sage_radint.units.torsion_bound import class_number_test

__all__ = ["TIERS", "derivative", "hidden_units"]

TIERS = ("auto", "approximants", "norm", "exact")

Stage = Callable[[], None]

#: The caps of tier 1, in the order in which they are tried.
QUICK, MEDIUM, LONG = Cap(order=8, zeros=32), Cap(order=24, zeros=64), Cap(order=72, zeros=160)

#: The numbers of good primes for the Cartier test: at first, and again before the slow stages.
FIRST_PRIMES, MORE_PRIMES = 3, 10


def hidden_units(curve: Curve, r: Factored, units: str = "auto", brief: bool = False) -> LogarithmicPart:
    r"""
    Return the logarithmic part of the differential `r y\,dx`, which must have only simple poles.

    Logands come from the tier named ``units``, or from the cheapest that finds them. For `m = 1` there is no choice.
    A ``brief`` search leaves out the slow stages, for a caller who can do without the logarithms.

    EXAMPLES::

        sage: from sage_radint.units.examples import differential
        sage: from sage_radint.units.hidden import hidden_units
        sage: part = hidden_units(*differential("1/(x^2 + a)", "x^2 + a", 2, ["a"]))
        sage: part.sums, part.remainder
        ((LogSum(h=z - 1, kappa=1/2, u=(x, 1)),), 0)

    Here the divisor is torsion, but a holomorphic differential is left::

        sage: part = hidden_units(*differential("1/((x - 2)*(x^3 + 1))", "x^3 + 1", 2))
        sage: part.remainder, part.residue_free
        ((-1/3)/(x^3 + 1), True)

    Here it is not torsion::

        sage: hidden_units(*differential("1/(x*(x^3 + 2*x + 1))", "x^3 + 2*x + 1", 2)).obstruction.check()
        True
    """
    if units not in TIERS:
        raise ValueError(f"units must be one of {', '.join(TIERS)}")
    if not has_simple_poles(curve, r):
        raise ValueError("the differential has a multiple pole")
    step("finding residues")
    progress = _Progress(curve, r.cancelled())
    for stage in progress.stages(units, brief):
        if not progress.poles or progress.obstruction:
            break
        stage()
    sums, remainder = tuple(progress.sums), progress.remainder
    if is_holomorphic(curve, remainder):
        return LogarithmicPart(sums, remainder, residue_free=bool(remainder))
    if progress.obstruction:
        return LogarithmicPart(sums, remainder, obstruction=progress.obstruction)
    return LogarithmicPart(sums, remainder, failure="The search was brief." if brief else _failure(curve, units))


def _failure(curve: Curve, units: str) -> str:
    if units in ("norm", "exact") and curve.space.parameters:
        return f'The tier units="{units}" finds no logands of its own when there are parameters.'
    if units == "norm":
        return "The bounded norm ansatz found no logands, which does not prove that there are none."
    return f"No logands of order up to {LONG.order} were found, and no prime that was tried rules them out."


class _Progress:
    """The logarithms found so far, the remainder, and the poles that it still has."""

    def __init__(self, curve: Curve, r: Factored) -> None:
        self.curve, self.remainder = curve, r
        self.poles = poles(curve, r)
        self.sums: list[LogSum] = []
        self.obstruction: Any = None
        self._search = cache(partial(LogandSearch, curve))
        self._tests: Iterator[Any] | None = None
        self._made: Iterator[Lattice] | None = None
        self._special_tried = False

    def stages(self, units: str, brief: bool) -> list[Stage]:
        if self.curve.m == 1:
            return [self._rational]
        first, more = partial(self._cartier, FIRST_PRIMES), partial(self._cartier, MORE_PRIMES)
        quick, medium, long = (partial(self._approximants, cap) for cap in (QUICK, MEDIUM, LONG))
        related, long_related = (partial(self._related, cap) for cap in (MEDIUM, LONG))
        curve, is_tier_1 = self.curve, units in ("auto", "approximants")
        # With parameters in the numerator alone, the logarithms leave a remainder that shows the exceptional values.
        fixed = (curve.q, *(pole.field.prime for pole in self.poles))
        is_mixture = curve.space.parameters and not any(f.degree(a) > 0 for f in fixed for a in curve.space.parameters)
        searches: list[Stage] = [medium, first] if is_mixture else [first, medium]
        early: list[Stage] = [self._simple_twists, quick, *searches, more]
        if brief:
            return [*early, related] if is_tier_1 else []
        tier_1: list[Stage] = [*early, self._special, related, self._class_numbers, long, long_related]
        if curve.space.parameters:
            return tier_1 if is_tier_1 or is_mixture else [first, more]
        named: dict[str, list[Stage]] = {
            "auto": [*tier_1, self._exact],
            "approximants": tier_1,
            "norm": [first, self._norm, more],
            "exact": [first, more, self._class_numbers, self._exact],
        }
        return named[units]

    def _take(self, found: Iterable[tuple[LogSum, Iterable[Pole]]]) -> None:
        """Take sums of logarithms, each with the poles that it may have, out of the remainder."""
        curve, terms = self.curve, [self.remainder]
        for log_sum, near in found:
            self.sums.append(log_sum)
            terms.append(-derivative(curve, log_sum, [pole.field.prime for pole in near]))
        if len(terms) == 1:
            return
        self.remainder = rest = Factored.sum(terms).cancelled()
        at_infinity = bool(rest) and curve.excess_at_infinity(rest) == 0
        # A sum of logarithms clears a pole or leaves it alone, so the residues that remain are as they were.
        below = {p for p, e in rest.powers.items() if e < 0}
        self.poles = [pole for pole in self.poles if (at_infinity if pole.at_infinity else pole.field.prime in below)]
        self._tests = self._made = None
        self._special_tried = False

    def _rational(self) -> None:
        self._take((rational_logarithms(self.curve, pole), [pole]) for pole in self.poles)

    def _simple_twists(self) -> None:
        large = [pole for pole in self.poles if pole.field.degree > (1 if self.curve.space.parameters else 4)]
        if large:
            step("looking for logands of single poles")
        twisted = filter(None, map(SimplyTwistedPole.of, large))
        shapes = [shape for pole in twisted for shape in LogandSearch(self.curve, (pole,)).shapes(QUICK)]
        found = ((logarithms_of_shape(self.curve, shape), shape.orders) for shape in shapes)
        self._take([(log_sum, near) for log_sum, near in found if log_sum])

    def _approximants(self, cap: Cap) -> None:
        step("looking for logands by approximants")
        shapes = [shape for group in proportional_poles(self.poles) for shape in self._search(group).shapes(cap)]
        if any(shape.may_be_product for shape in shapes):
            self._special()
            if not self.poles:
                return
        self._take((found, shape.orders) for shape in shapes if (found := logarithms_of_shape(self.curve, shape)))

    def _cartier(self, count: int) -> None:
        step("applying the Cartier operator")
        self._tests = self._tests or cartier_tests(self.curve, self.remainder, self.poles)
        self.obstruction = next(filter(None, islice(self._tests, count)), None)

    def _class_numbers(self) -> None:
        # The Cartier operator can move a differential only by a holomorphic one. Where there is none, it is blind.
        if self.curve.genus > 0 and not self.curve.holomorphic_count and not self.curve.space.parameters:
            step("bounding the torsion by class numbers")
            self.obstruction = class_number_test(self.remainder, self._lattices())

    def _lattices(self) -> Iterator[Lattice]:
        """Return the lattices, each of which is made when it is first needed."""
        source = self._made or lattices(self.curve, self.poles)
        self._made, copy = tee(source)
        return copy

    def _match(self, logands: Iterable[Logand]) -> None:
        self._take((log_sum, self.poles) for log_sum in matching_logarithms(self.curve, self.remainder, logands) or ())

    def _special(self) -> None:
        if self.curve.genus > 0 and not self._special_tried:
            self._special_tried = True
            step("looking for special logands")
            self._match(special_logands(self._lattices()))

    def _related(self, cap: Cap) -> None:
        step("looking for logands of related residues")
        self._match(approximant_logands(self._lattices(), cap))

    def _norm(self) -> None:
        step("solving the norm ansatz")
        self._match(norm_logands(self._lattices()))

    def _exact(self) -> None:
        step("finding the divisors of the residues")
        outcome = exact_logarithms(self.curve, self.remainder, self._lattices())
        if isinstance(outcome, list):
            self._take((log_sum, self.poles) for log_sum in outcome)
        else:
            self.obstruction = outcome
