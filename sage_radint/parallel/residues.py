r"""
The proof that an integral over a tower is not elementary, because a residue is not constant.

At a normal, unramified prime `p` where the derivation has no pole, `Dv` has no simple pole that Hermite's reduction
leaves, and `Du/u` has an integer residue. So by Liouville's theorem an elementary integral has constant residues.
This needs the tower to be a field with no new constants: independent generators, and independent radicals.
"""

from dataclasses import dataclass
from itertools import combinations, product
from math import prod

from sage_radint.control.clock import checkpoint
from sage_radint.fields.element import Element
from sage_radint.fields.polynomials import Polynomial
from sage_radint.fields.support import is_nested
from sage_radint.fields.tower import Radical, Tower
from sage_radint.fields.valuations import branch_primes, poles, unnested_exponents, valuation
from sage_radint.parallel.bounds import Shape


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
            f"Take the function {self.f}.\n{reduced} has a simple pole where {self.prime} = 0, a normal and unramified "
            f"prime, with the residue {self.residue}.\nThat is not constant there, while by Liouville's theorem "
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
        if not self.f or not self.residue or p not in poles(self.f):
            return False
        shape = Shape(self.f)
        if not _is_field(shape) or not _is_regular(shape, p) or valuation(self.residue, p) < 0:
            return False
        rest = self.f - tower.derivative(self.v) - self.residue * tower.logarithmic_derivative(tower(p))
        return (not rest or valuation(rest, p) >= 0) and _varies(self.residue, shape, p)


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
    tower, shape = f.tower, Shape(f)
    if not _is_field(shape):
        return None
    for p in poles(f):
        if not _is_regular(shape, p):
            continue
        v, rest, ratio = tower(0), f, tower.logarithmic_derivative(tower(p)) ** -1
        while rest and (order := -valuation(rest, p)) > 1:
            checkpoint()
            term = (rest * ratio / (1 - order)).cancelled()
            v, rest = v + term, rest - tower.derivative(term)
        if rest and order == 1 and _varies(residue := (rest * ratio).cancelled(), shape, p):
            return VaryingResidue(f, p, v, residue)
    return None


def _is_field(shape: Shape) -> bool:
    """Return whether no product of the radicals is a rational function times a constant."""
    tower = shape.f.tower
    indices = [tower.radicals[j].m for j in shape.radicals]
    if any(is_nested(tower, j) for j in shape.radicals) or prod(indices) > 2000:
        return False
    monomials = (
        tuple((j, k) for j, k in zip(shape.radicals, ks, strict=True) if k) for ks in product(*map(range, indices))
    )
    return all(any(e != e.floor() for e in unnested_exponents(tower, m).values()) for m in monomials if m)


def _is_regular(shape: Shape, p: Polynomial) -> bool:
    """Return whether the radicals and `Dp` are units at every place over `p`, and the derivation has no pole there."""
    tower = shape.f.tower
    radicands = [r for j in shape.radicals for r in tower.radicals[j].radicand.terms.values()]
    if any(p in branch_primes(tower, j) for j in shape.radicals) or any(p in r.powers for r in radicands):
        return False
    derivative = tower.derivative(tower(p))
    if not derivative or any(valuation(rate, p) < 0 for rate in shape.derivatives):
        return False
    return valuation(derivative**-1, p) >= 0


def _varies(residue: Element, shape: Shape, p: Polynomial) -> bool:
    """Return whether some derivation that is tangent to `p = 0` does not kill ``residue`` there."""
    space = residue.tower.space
    for i, j in combinations(shape.generators, 2):
        tangent = Tower(space)
        tangent.radicals = [Radical(Element(tangent, y.radicand.terms), y.m) for y in residue.tower.radicals]
        tangent.derivatives[i] = tangent(p.derivative(space.generators[j]))
        tangent.derivatives[j] = tangent(-p.derivative(space.generators[i]))
        slope = tangent.derivative(Element(tangent, residue.terms))
        if slope and valuation(slope, p) <= 0:
            return True
    return False
