r"""
The proof that an integral over a tower is not elementary, because a residue is not constant.

At a normal prime `p`, the *residue* is the coefficient of `Dp/p` that Hermite's reduction leaves. That of `Dv` is zero
and that of `Du/u` is rational. So by Liouville's theorem an elementary integral has constant residues. The search
differentiates the residue along `p = 0`. The check eliminates a generator from `p` and the residue's equation.
"""

from collections import Counter
from dataclasses import dataclass
from itertools import combinations
from math import lcm
from typing import Any

from sage.all import QQ, infinity

from sage_radint.fields.element import Element
from sage_radint.fields.factored import Factored
from sage_radint.fields.polynomials import Polynomial, factor
from sage_radint.fields.support import generators_of
from sage_radint.fields.valuations import valuation
from sage_radint.parallel.towers.galois import derivation, derivation_radicals, galois_class
from sage_radint.parallel.towers.hermite import hermite_reduction, normal_poles


@dataclass(frozen=True, eq=False)
class VaryingResidue:
    r"""
    The fact that ``f - D(v)`` has a simple pole at ``prime``, whose ``residue`` is not constant there.

    EXAMPLES:

    With `t = \log x`, this is the logarithmic integral::

        sage: from sage_radint.fields.tower import Space, Tower
        sage: from sage_radint.parallel.residues import varying_residue
        sage: T = Tower(Space.over(QQ, ["x", "t"], [])); x, t = map(T.generator, (0, 1)); T.derivatives[:] = T(1), 1/x
        sage: proof = varying_residue(1/t); proof
        VaryingResidue(f=1/t, prime=t, v=0, residue=x)
    """

    f: Element
    prime: Polynomial
    v: Element
    residue: Element

    reason = "The integrand has a residue that is not constant, which no derivative of an elementary function has."

    def __str__(self) -> str:
        reduced = f"After the derivative of {self.v} is taken out, it" if self.v else "It"
        return (
            f"Take the function {self.f}.\n{reduced} has a simple pole where {self.prime} = 0, a normal prime, "
            f"with the residue {self.residue}.\nThat is not constant there, while by Liouville's theorem "
            "every residue of a function with an elementary integral is."
        )

    def check(self) -> bool:
        r"""
        Return whether the prime is as the theorem needs it, and the residue is right and not constant.

        EXAMPLES::

            sage: from dataclasses import replace
            sage: from sage_radint.fields.tower import Space, Tower
            sage: from sage_radint.parallel.residues import varying_residue
            sage: T = Tower(Space.over(QQ, ["x", "t"], [])); x, t = map(T.generator, (0, 1)); T.derivatives[:] = T(1), t
            sage: proof = varying_residue(t/x^2)
            sage: proof.check(), replace(proof, residue=2*t).check()
            (True, False)
        """
        tower, p = self.f.tower, self.prime
        if not self.f or not self.residue or tower.space.is_constant(p) or factor(p)[1] != {p: 1}:
            return False
        everything = [self.f, self.v, self.residue, tower(p)]
        generators = generators_of(self.f)
        if any(i not in generators for element in everything for i in generators_of(element)):
            return False
        if any(derivation_radicals(element) is None for element in everything):
            return False
        rate = tower.derivative(tower(p)) / p
        simple = _order(rate, p)
        if simple >= 0 or _order(1 / rate, p) != -simple or _order(self.residue, p) < 0:
            return False
        if any(_order(tower.derivatives[i], p) <= simple for i in generators):
            return False
        if _order(self.f - tower.derivative(self.v) - self.residue * rate, p) <= simple:
            return False
        units = [term for term in self.residue.split() if _order(term, p) == 0]
        classes = [galois_class(tower, *term.terms) for term in units]
        counts = Counter(classes)
        return any(counts[own] == 1 and _has_varying_values(term, p) for term, own in zip(units, classes, strict=True))


def varying_residue(f: Element) -> VaryingResidue | None:
    r"""
    Return a residue of the nonzero ``f`` that is not constant, or ``None``. The generators must be independent.

    EXAMPLES::

        sage: from sage_radint.fields.tower import Space, Tower
        sage: from sage_radint.parallel.residues import varying_residue
        sage: T = Tower(Space.over(QQ, ["x", "t"], [])); x, t = map(T.generator, (0, 1)); T.derivatives[:] = T(1), t
        sage: varying_residue(t/x).residue, varying_residue(t/x - t/x^2)
        (t, None)
    """
    if derivation_radicals(f) is None:
        return None
    for p, delta in normal_poles(f).items():
        v, rest = hermite_reduction(f, p, delta)
        if rest and valuation(rest, p) == -delta:
            residue = (rest / f.tower.logarithmic_derivative(f.tower(p))).cancelled()
            if _varies(residue, generators_of(f), p):
                return VaryingResidue(f, p, v, residue)
    return None


def _varies(residue: Element, generators: list[int], p: Polynomial) -> bool:
    """Return whether some derivation that is tangent to `p = 0` leaves ``residue`` nonzero there, on every region."""
    tower = residue.tower
    variables = tower.space.generators
    units = Element.sum([term for term in residue.split() if valuation(term, p) == 0])
    classes = Counter(galois_class(tower, monomial) for monomial in units.terms)
    alone = Element(tower, {m: r for m, r in units.terms.items() if classes[galois_class(tower, m)] == 1})
    for i, j in combinations(generators, 2):
        tangent = {i: tower(p.derivative(variables[j])), j: tower(-p.derivative(variables[i]))}
        slope = derivation(tower, tangent)(alone)
        if slope and valuation(slope, p) == 0:
            return True
    return False


def _order(element: Element, p: Polynomial) -> Any:
    """Return the valuation at ``p``, by trial division in Sage's fraction field."""

    def multiplicity(f: Polynomial) -> int:
        count = 0
        while p.divides(f):
            f, count = f // p, count + 1
        return count

    orders = [infinity]
    for monomial, r in element.terms.items():
        fraction, own = r.fraction(), element.tower.exponents(monomial).get(p, QQ(0))
        orders.append(multiplicity(fraction.numerator()) - multiplicity(fraction.denominator()) + own)
    return min(orders)


def _has_varying_values(term: Element, p: Polynomial) -> bool:
    """Return whether the values `z` of a power of ``term`` on `p = 0` have an equation that involves a generator."""
    space = term.tower.space
    t = min((t for t in space.generators if p.degree(t) > 0), key=p.degree)
    ((monomial, r),) = term.terms.items()
    exponents = term.tower.exponents(monomial)
    m = lcm(*(int(e.denominator()) for e in exponents.values()))
    # Up to a constant factor, this is the least power of the term that is a rational function.
    value = (r**m * Factored(space.ring.one(), {q: int(e * m) for q, e in exponents.items()})).fraction()
    equation = p.resultant(value.numerator() - space.z * value.denominator(), t)
    return any(q.degree(space.z) > 0 and not space.is_constant(q) for q in factor(equation)[1])
