r"""
HiddenUnits for an element `f` of a radical extension with one generator `x`.

The differential of `f` is `f\,dx/Dx`. The Galois group splits it into terms `r w\,dx`, one for each power of `y`, where
`w` is the normalised radical of a curve. The terms are independent: the sum is elementary just when each one is.
"""

from dataclasses import dataclass, replace
from typing import Any

from sage.all import QQ, PowerSeriesRing, binomial, latex

from sage_radint.extension.integrals import Antiderivative, check_units, limited
from sage_radint.extension.logarithms import logarithms_in
from sage_radint.fields.curve import Curve
from sage_radint.fields.factored import Factored
from sage_radint.fields.modular import divide
from sage_radint.fields.polynomials import coefficient_list, leading_coefficient
from sage_radint.parallel.algebraic import reduce_poles
from sage_radint.parallel.primitive import CurveLogarithms
from sage_radint.reduction.splitting import Term, split
from sage_radint.units.hidden import hidden_units
from sage_radint.units.residues import has_simple_poles


@dataclass(frozen=True, eq=False, repr=False)
class HiddenUnits(Antiderivative):
    r"""
    Logarithms for the residues of `f`, whose derivative is `f` less the ``remainder``.

    If the remainder still has residues, an ``obstruction`` proves that no logarithms have them, or else ``failure``
    says what gave up. ``sums`` holds the logarithms as :class:`~sage_radint.units.outcome.LogSum` objects.

    EXAMPLES::

        sage: from sage_radint.extension import RadicalExtension
        sage: L = RadicalExtension(x^3 + 1, 2); f = 1/((x - 2)*L.y)
        sage: part = L.hidden_units(f); part.remainder, part.residue_free, part.derivative() + part.remainder == f
        ((-1/3)/(x^3 + 1)*y, True, True)
    """

    remainder: Any = None
    sums: tuple[Any, ...] = ()
    obstruction: Any = None
    failure: str = ""

    @property
    def residue_free(self) -> bool:
        """Whether there is a remainder, and it has no residues."""
        return bool(self.remainder) and self.obstruction is None and not self.failure

    def __repr__(self) -> str:
        if not self.remainder:
            return super().__repr__()
        part = f"{super().__repr__()} + " if self.logarithms else ""
        reason = self.obstruction.reason if self.obstruction else self.failure or "What remains has no residues."
        return f"{part}integrate({self.remainder})\n{reason}"

    def _latex_(self) -> str:
        if not self.remainder:
            return super()._latex_()
        terms = [super()._latex_()] * bool(self.logarithms)
        terms.append(rf"\int \left({latex(self.remainder)}\right)")
        status = "not elementary" if self.obstruction else "unknown" if self.failure else "no residues"
        return " + ".join(terms) + rf" \quad \text{{({status})}}"


def simple_terms(f: Any) -> list[Term]:
    r"""
    Return the terms of a differential with simple poles that has the residues of ``f``: its own, if they are simple.

    EXAMPLES::

        sage: from sage_radint.extension import RadicalExtension
        sage: from sage_radint.extension.differentials import simple_terms
        sage: L = RadicalExtension(x^2 + 1, 2)
        sage: [term.r for term in simple_terms(L.y + 1/x^2)]
        [1/2/(x^2 + 1)]
    """
    terms = [replace(term, r=_simple_part(term.curve, term.r)) for term in split(f.value, 0) or ()]
    return [term for term in terms if term.r]


def radical_terms(f: Any) -> list[Term]:
    r"""
    Return the :func:`simple_terms` that involve `y`. Logarithms always have the residues of the other one.

    EXAMPLES::

        sage: from sage_radint.extension import RadicalExtension
        sage: from sage_radint.extension.differentials import radical_terms
        sage: L = RadicalExtension(x^2 + 1, 2)
        sage: [term.r for term in radical_terms(1/L.y + 1/x)]
        [1/(x^2 + 1)]
    """
    return [term for term in simple_terms(f) if term.curve.m > 1]


def _simple_part(curve: Curve, r: Factored) -> Factored:
    if has_simple_poles(curve, r):
        return r
    r = reduce_poles(curve, r)[1]
    if has_simple_poles(curve, r):
        return r
    x, simple = curve.x, curve.simple_poles(r)
    affine = (Factored(curve.Q) * simple) ** -1
    polar = divide((r / simple).cancelled(), affine.numerator(), x)[1] * simple
    return (polar + _polar_part_at_infinity(curve, r)).cancelled()


def _polar_part_at_infinity(curve: Curve, r: Factored) -> Factored:
    r"""Return the `c x^k/Q` that has simple poles at infinity, with the residues of `r y\,dx` there."""
    x, ring = curve.x, curve.space.ring
    if curve.degree % curve.m:
        return Factored(ring.zero())
    order = curve.excess_at_infinity(r) // curve.m
    series = PowerSeriesRing(ring.fraction_field(), "reciprocal")
    top, bottom, q = (
        series(coefficient_list(f, x)[::-1], order + 1) for f in (r.numerator(), r.denominator(), curve.q)
    )
    root = sum(binomial(QQ((1, curve.m)), k) * (q / q[0] - 1) ** k for k in range(order + 1))
    c = (top / bottom * root)[order] * leading_coefficient(curve.Q, x)
    power = x ** (curve.Q.degree(x) - curve.degree // curve.m - 1)
    return Factored(c.numerator() * power) / Factored(c.denominator() * curve.Q)


def hidden_units_of(f: Any, units: str, timeout: Any) -> HiddenUnits:
    r"""
    Return logarithms for the residues of ``f``, from the tier named ``units``.

    EXAMPLES::

        sage: from sage_radint.extension import RadicalExtension
        sage: from sage_radint.extension.differentials import hidden_units_of
        sage: hidden_units_of(1/RadicalExtension(x^2 + 1, 2).y, "exact", None)
        log(x + y)
    """
    check_units(units)
    found = limited(lambda: _hidden_units(f, units), timeout)
    return HiddenUnits(0 * f, remainder=f, failure=found) if isinstance(found, str) else found


def _hidden_units(f: Any, units: str) -> HiddenUnits:
    field, tower = f.parent(), f.value.tower
    parts = [(term, hidden_units(term.curve, term.r, units)) for term in simple_terms(f)]
    found = [CurveLogarithms(tower(1), term.curve, term.unit, part.sums) for term, part in parts if part.sums]
    remainder = f - sum(field(term.unit * (term.r - part.remainder) * tower.derivatives[0]) for term, part in parts)
    sums = tuple(log_sum for _, part in parts for log_sum in part.sums)
    obstruction = next((part.obstruction for _, part in parts if part.obstruction), None)
    failure = "" if obstruction else next((str(part.failure) for _, part in parts if part.failure), "")
    return HiddenUnits(field.zero(), logarithms_in(field, found), remainder, sums, obstruction, failure)
