r"""
The proof that a reduced remainder `s y\,dx` on a curve is not elementary, because its linear system has no solution.

By Liouville's theorem an elementary differential is `D(b y) + B y/(P Q)`, where the second term has only simple poles,
and is zero if the first member has no residue. The remainder's affine poles are simple, so `b` is a polynomial.
"""

from dataclasses import dataclass

from sage_radint.fields.curve import Curve
from sage_radint.fields.factored import Factored
from sage_radint.fields.polynomials import Polynomial
from sage_radint.parallel.bounds import liouville_bounds


@dataclass(frozen=True, eq=False)
class Inconsistency:
    r"""
    A linear functional that vanishes on the ansatz for `r y\,dx`, and not on `r y` itself.

    Both sides of the equation are multiplied by `P Q/y`, and ``functional`` gives a weight to each power of `x`.
    The ``bounds`` are those of `\deg b` and `\deg B`. If the differential is ``residue_free``, then `B = 0`.

    EXAMPLES::

        sage: from sage_radint.fields.tower import Tower
        sage: from sage_radint.parallel.inconsistency import Curve, Factored, Inconsistency
        sage: S = Tower.rational(QQ).space; x, = S.generators
        sage: proof = Inconsistency.of(Curve.of(S, x^3 + 1, 2), Factored(x^3 + 1)^-1)
        sage: proof.residue_free, proof.bounds, proof.functional, proof.check()
        (True, (-2, -1), {0: 1}, True)
    """

    curve: Curve
    r: Factored
    residue_free: bool
    bounds: tuple[int, int]
    functional: dict[int, int]

    @staticmethod
    def of(curve: Curve, r: Factored) -> "Inconsistency":
        r"""
        Return the proof for a reduced remainder that is holomorphic, or has a multiple pole at infinity.

        EXAMPLES::

            sage: from sage_radint.fields.tower import Tower
            sage: from sage_radint.parallel.inconsistency import Curve, Factored, Inconsistency
            sage: S = Tower.rational(QQ).space; x, = S.generators
            sage: Inconsistency.of(Curve.of(S, x^3 + 1, 2), Factored(x)/Factored(x^3 + 1)).functional
            {1: 1}
        """
        r = r.cancelled()
        size = -curve.simple_poles(r).degree(curve.x)
        residue_free = curve.excess_at_infinity(r) < 0
        return Inconsistency(
            curve, r, residue_free, liouville_bounds(curve, r, residue_free), {r.degree(curve.x) + size: 1}
        )

    @property
    def reason(self) -> str:
        """The argument in one sentence."""
        kind = (
            "an elliptic integral" if self.curve.genus == 1 else f"an integral on a curve of genus {self.curve.genus}"
        )
        if self.residue_free:
            return f"What remains is {kind} of the first kind: it has no poles, so no elementary function has it."
        return f"What remains is {kind} with a multiple pole that no algebraic function or logarithm can remove."

    def __str__(self) -> str:
        curve = self.curve
        weights = " + ".join(f"{c}*[{curve.x}^{k}]" for k, c in self.functional.items())
        b = (
            f"b is a polynomial of degree at most {self.bounds[0]}"
            if self.bounds[0] >= 0
            else "the degree bound leaves b = 0"
        )
        if self.residue_free:
            shape = "It has no residues, so if it were elementary it would be D(b*y)"
        else:
            shape = f"If it were elementary, it would be D(b*y) + B*y/(P*Q) with deg B <= {self.bounds[1]}"
        return (
            f"On the curve y^{curve.m} = {curve.q}, take the differential ({self.r})*y.\n{shape}, where {b}.\n"
            f"With denominators cleared, the functional {weights} vanishes on all of those, "
            "but not on the differential."
        )

    def check(self) -> bool:
        r"""
        Return whether the poles, the bounds and the functional are as the proof needs them.

        EXAMPLES::

            sage: from sage_radint.fields.tower import Tower
            sage: from sage_radint.parallel.inconsistency import Curve, Factored, Inconsistency
            sage: S = Tower.rational(QQ).space; x, = S.generators
            sage: Inconsistency.of(Curve.of(S, x^2 + 1, 2), Factored(x^2 + 1)^-1).check()
            False
        """
        curve, x = self.curve, self.curve.x
        if not self.r or curve.m < 2:
            return False
        r = self.r.cancelled()
        simple = curve.simple_poles(r)
        cleared = (r / simple).cancelled()
        affine = (simple**-1 / Factored(curve.Q)).cancelled().numerator()
        holomorphic = affine.degree(x) == 0 and curve.excess_at_infinity(r) < 0
        if cleared.denominator().degree(x) > 0 or self.residue_free != holomorphic:
            return False
        if self.bounds != liouville_bounds(curve, r, holomorphic):
            return False
        rate = curve.basis_rate(1)
        columns = [affine * ((x**k).derivative(x) * curve.Q + x**k * rate) for k in range(self.bounds[0] + 1)]
        columns += [x**k for k in range(self.bounds[1] + 1)]
        return not any(map(self._apply, columns)) and bool(self._apply(cleared.numerator()))

    def _apply(self, f: Polynomial) -> Polynomial:
        return sum(c * f.coefficient({self.curve.x: k}) for k, c in self.functional.items())
