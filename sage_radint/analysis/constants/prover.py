r"""
Proofs of signs that the ends of intervals call for: of circular functions, of products, and of quadratics.
"""

from collections.abc import Collection, Sequence

from sage.all import SR, Expression, cos, pi, prod, sin

from sage_radint.analysis.constants.linear import linear_signs
from sage_radint.analysis.constants.surds import polynomial_factors
from sage_radint.analysis.parts import is_linear
from sage_radint.expressions.region import Fact
from sage_radint.expressions.signs import NONNEGATIVE, POSITIVE, REAL, Prover, Signs
from sage_radint.expressions.size import size
from sage_radint.expressions.terms import Key, operation, subexpressions

#: The size of the longest sum that is factored or taken for a quadratic.
LONGEST = 80


class RangeProver(Prover):
    r"""
    A prover that also places an angle among the multiples of `\pi`, eliminates, factors, and completes squares.

    EXAMPLES::

        sage: from sage_radint.analysis.constants.prover import RangeProver
        sage: from sage_radint.expressions.region import fact
        sage: a = var("a")
        sage: prover = RangeProver([fact(a > 0), fact(a < 2)], real={"x"})
        sage: prover.sign(cos(a/2)), prover.sign(1 - cos(a)), prover.sign(x^2 - a*x + 1)
        (1, 1, 1)
    """

    def __init__(self, extra: Sequence[Fact] = (), x: Expression | None = None, real: Collection[str] = ()) -> None:
        self._proved: dict[Key, Signs] | None = None  # Nothing is remembered while facts are still being added.
        super().__init__(extra, x, real)
        self._rewritten(SR(0))
        self._proved = {}

    def signs(self, e: Expression) -> Signs:
        """Return the signs that ``e`` may have where it is defined, or ``None`` if it may not be real."""
        if self._proved is None:
            return super().signs(e)
        if (key := Key(e)) not in self._proved:
            self._proved[key] = signs = super().signs(e)
            if signs is not None and len(signs) > 1 and e.variables():
                self._proved[key] = signs & self._further(e) or signs
        return self._proved[key]

    def _further(self, e: Expression) -> frozenset[int]:
        name = operation(e)
        if name in ("sin", "cos"):
            return self._of_sine(e.operands()[0] + (pi / 2 if name == "cos" else 0))
        if name in ("tan", "cot"):
            return self.signs(sin(e.operands()[0]) * cos(e.operands()[0])) or REAL
        if name not in ("", "+") or size(e) > LONGEST:
            return REAL
        if is_linear(e):
            return linear_signs(e, self.facts)
        powers = polynomial_factors(e.expand())
        if sum(k for _, k in powers[1:]) > 1:
            return self.signs(prod(p**k for p, k in powers)) or REAL
        return self._of_quadratic(e.expand()) & self._of_wave(e)

    def _of_sine(self, angle: Expression) -> frozenset[int]:
        for k in (0, -1, 1, -2):
            above = self.signs(angle - k * pi) or REAL
            if above <= NONNEGATIVE and (below := self.signs((k + 1) * pi - angle) or REAL) <= NONNEGATIVE:
                return frozenset(-s if k % 2 else s for s in above | below)
        return REAL

    def _of_quadratic(self, e: Expression) -> frozenset[int]:
        """Return the signs of ``e`` as a quadratic without real roots in a power of one symbol."""
        for v in e.variables():
            if not e.is_polynomial(v) or (degree := int(e.degree(v))) % 2 or self.signs(v) is None:
                continue
            terms = {int(k): c for c, k in e.coefficients(v)}
            if not degree or not {degree // 2} <= terms.keys() <= {0, degree // 2, degree}:
                continue
            c, b, a = (terms.get(k * degree // 2, SR(0)) for k in range(3))
            side = self.sign(a)
            if side and self.signs(b) and (gap := self.signs((4 * a * c - b * b).expand()) or REAL) <= NONNEGATIVE:
                return frozenset(side * s for s in gap | POSITIVE)
        return REAL

    def _of_wave(self, e: Expression) -> frozenset[int]:
        """Return the signs of ``e`` by its extremes, if it is linear in a sine or cosine or in the square of one."""
        waves = (part for part in subexpressions(e) if operation(part) in ("sin", "cos") and part.variables())
        if (wave := next(waves, None)) is None or self.signs(wave) is None:
            return REAL
        w = SR.symbol("radint_wave")
        line = e.subs({wave: w}).expand()
        if not line.is_polynomial(w) or (degree := int(line.degree(w))) not in (1, 2):
            return REAL
        if degree == 2 and not line.coefficient(w, 1).is_trivial_zero():
            return REAL
        low, high = (self.signs(line.subs({w: value})) or REAL for value in (degree - 2, 1))
        if {-1, 1} <= low | high:
            return REAL
        other = (cos if operation(wave) == "sin" else sin)(wave.operands()[0])
        if 0 in low & high or 0 not in low | high:
            return low | high
        is_inside = self.sign(wave if degree == 2 and 0 in low else other)
        return (low | high) - {0} if is_inside else low | high
