r"""
A small twist for a pole, from a simple function in place of the large one that its residue gives.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

from sage_radint.fields.factored import Factored
from sage_radint.fields.polynomials import length
from sage_radint.fields.residue_field import Ratio, combined
from sage_radint.units.residues import Pole


@dataclass(frozen=True, eq=False)
class SimplyTwistedPole(Pole):
    r"""
    A pole whose twist comes from a simple ratio ``guess`` for `Y`, rather than from the residue.

    Any `z` will do that generates the same subfield of `K[x]/(p)` as the `m`-th power of the residue, and leaves
    `\kappa` in it. The one that the residue gives is large with parameters, or in high degree.

    EXAMPLES::

        sage: from sage_radint.units.examples import differential
        sage: from sage_radint.units.pade.simple_twists import SimplyTwistedPole
        sage: from sage_radint.units.residues import poles
        sage: pole, = poles(*differential("(a*x + b)/((x^2 - 2)*(x + c))", "x + c", 2, ["a", "b", "c"]))
        sage: SimplyTwistedPole.of(pole).h
        z^2 - 2*z*c + c^2 - 2
    """

    guess: Any = None

    @staticmethod
    def of(pole: Pole) -> "SimplyTwistedPole | None":
        r"""
        Return the simple twist of a pole that has the shortest `h`, or ``None`` if no guess serves.

        Without parameters a guess is made only if all the residues are different.

        EXAMPLES::

            sage: from sage_radint.units.examples import differential
            sage: from sage_radint.units.pade.simple_twists import SimplyTwistedPole
            sage: from sage_radint.units.residues import poles
            sage: pole, = poles(*differential("1/((x^2 - 2)*(x^2 + 1))", "x^2 + 1", 2))
            sage: SimplyTwistedPole.of(pole) is None
            True
        """
        curve, field = pole.curve, pole.field
        radicand = [(curve.constant, 1), *curve.multiplicities.items()]
        count = field.least_degree([(pole.rho[0], curve.m), (pole.rho[1], -curve.m), *radicand])
        if count == 1 or (count < field.degree and not curve.space.parameters):
            return None
        x, one = curve.x, curve.x**0
        guesses = [(curve.Q, one), (one, one), (x, one), *([(curve.Q, x), (one, x)] if count < field.degree else [])]
        guesses = [g for g in guesses if field.least_degree([(g[0], -curve.m), (g[1], curve.m), *radicand]) == count]
        candidates = [SimplyTwistedPole(curve, field, pole.rho, False, guess) for guess in guesses]
        candidates.sort(key=lambda twisted: length(twisted.h))
        return next((twisted for twisted in candidates if twisted.degree == 1 or twisted._kappa is not None), None)

    @cached_property
    def _reciprocal(self) -> Ratio:
        curve = self.curve
        above, below = (Factored(f).extracted(curve.multiplicities) for f in self.guess)
        value = (above / below) ** curve.m / Factored(curve.constant, curve.multiplicities)
        return self.field.ratio(value.numerator(), value.denominator())

    @cached_property
    def ordinate(self) -> Ratio:
        """The value of `Y`."""
        return self.field.ratio(self.guess[0] * self.scale.numerator(), self.guess[1] * self.scale.denominator())

    @property
    def kappa(self) -> Factored:
        r"""The product of the residue and `\gamma`, as a polynomial in `z`."""
        assert self._kappa is not None
        return self._kappa

    @cached_property
    def _kappa(self) -> Factored | None:
        field, (top, bottom), count = self.field, self.rho, self.field.degree // self.degree
        product = field.ratio(top * self.guess[0], bottom * self.guess[1])
        coordinates = field.coordinates(product, field.powers(self.z, count))
        if coordinates is None:
            return None
        return (combined(coordinates, [field.space.z**k for k in range(count)]) * self.scale).cancelled()
