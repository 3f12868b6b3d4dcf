r"""
A small twist for a pole whose residues are all different.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

from sage_radint.fields.factored import Factored
from sage_radint.fields.residue_field import Ratio, combined
from sage_radint.units.residues import Pole


@dataclass(frozen=True, eq=False)
class SimplyTwistedPole(Pole):
    r"""
    A pole whose twist comes from a simple function ``guess`` for `Y`, rather than from the residue.

    This serves when the roots of the prime all have different residues, so that any generator of `K[x]/(p)` will do
    for `z`. The one that the residue gives is large with parameters, or in high degree.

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
        Return the plain form of a pole that has the shortest `h`, or ``None`` if some of its residues are equal.

        EXAMPLES::

            sage: from sage_radint.units.examples import differential
            sage: from sage_radint.units.pade.simple_twists import SimplyTwistedPole
            sage: from sage_radint.units.residues import poles
            sage: pole, = poles(*differential("1/((x^2 - 2)*(x^2 + c))", "x^2 + c", 2, ["c"]))
            sage: SimplyTwistedPole.of(pole) is None
            True
        """
        chart = pole.chart
        if pole.field.degree == 1 or pole.field.minimal_polynomial(pole._reciprocal, proper=True):
            return None
        guesses = (chart.Q, chart.x**0, chart.x)
        candidates = (SimplyTwistedPole(chart, pole.field, pole.rho, False, guess) for guess in guesses)
        return min((plain for plain in candidates if plain.degree == 1), key=lambda p: len(str(p.h)), default=None)

    @cached_property
    def _reciprocal(self) -> Ratio:
        top, bottom = self.field.ratio_power((self.guess, self.guess**0), self.chart.m)
        return self._over_radicand(top, bottom)

    @cached_property
    def ordinate(self) -> Ratio:
        """The value of `Y`."""
        return self.field.ratio(self.guess * self.scale.numerator(), self.scale.denominator())

    @cached_property
    def kappa(self) -> Factored:
        r"""The product of the residue and `\gamma`, as a polynomial in `z`."""
        field, (top, bottom) = self.field, self.rho
        coordinates = field.coordinates(field.ratio(top * self.guess, bottom), field.powers(self.z, field.degree))
        assert coordinates is not None
        return (combined(coordinates, [field.space.z**k for k in range(field.degree)]) * self.scale).cancelled()
