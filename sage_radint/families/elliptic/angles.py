r"""
Amplitudes that are a multiple of an angle `\theta` of the integrand, plus a constant. They have no jumps.
"""

from dataclasses import dataclass

from sage.all import QQ

from sage_radint.families.elliptic.algebra.differential import Differential
from sage_radint.fields.element import Element
from sage_radint.fields.polynomials import Polynomial
from sage_radint.fields.tower import Kind, Tower
from sage_radint.reduction.chains import changes_to, image_in


@dataclass(frozen=True, eq=False)
class Circle:
    r"""
    The ``cosine``, the ``sine`` and the derivative ``rate`` of an angle, whose sine is the ``letter`` of ``source``.

    EXAMPLES::

        sage: from sage_radint.families.elliptic.examples import differential_of
        sage: from sage_radint.families.elliptic.angles import Circle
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
