r"""
What ties each kind of proof to the remainder that it is about, and the proof for a sum of independent terms.
"""

from dataclasses import dataclass
from typing import Any

from sage_radint.fields.element import Element
from sage_radint.parallel.no_rational_solution import NoRationalSolution
from sage_radint.parallel.towers.galois import galois_class
from sage_radint.parallel.towers.summands import Splitting
from sage_radint.reduction.hyperexponential import is_refuted
from sage_radint.reduction.integral import Witness
from sage_radint.reduction.splitting import split


@dataclass(frozen=True, eq=False)
class IndependentSummand:
    r"""
    The fact that the summand of ``splitting`` with this ``key`` is not elementary, as ``witness`` shows.

    EXAMPLES::

        sage: from sage_radint import decide
        sage: proof = decide(exp(x^2) + sqrt(log(x))).certificate.witness.proof
        sage: len(proof.splitting.summands), proof.check()
        (2, True)
    """

    splitting: Splitting
    key: Any
    witness: Witness

    @property
    def f(self) -> Element:
        """The sum."""
        return self.splitting.f

    @property
    def reason(self) -> str:
        """The argument in one sentence."""
        return self.witness.proof.reason.replace("What remains", "An independent summand of what remains", 1)

    def __str__(self) -> str:
        return f"Take the function {self.f}.\n{self.splitting}\n{self.witness.proof}"

    def check(self) -> bool:
        """Return whether the summands are independent, and the witness is sound and about one of them."""
        summand = self.splitting.summands.get(self.key)
        return summand is not None and self.splitting.check() and is_witnessed(summand, self.witness)


def is_witnessed(remainder: Element, witness: Witness) -> bool:
    r"""
    Return whether ``witness`` proves that ``remainder`` is not elementary.

    EXAMPLES::

        sage: from sage_radint.fields.tower import Tower
        sage: from sage_radint.reduction.strategy import integrate_element
        sage: from sage_radint.reduction.witnesses import is_witnessed
        sage: T = Tower.rational(QQ); y = T.adjoin_radical(T.generator(0)^3 + 1, 2)
        sage: witness = integrate_element(1/y).witness
        sage: is_witnessed(1/y, witness), is_witnessed(y, witness)
        (True, False)
    """
    tower, proof = remainder.tower, witness.proof
    if witness.term.tower is not tower or not witness.term:
        return False
    if isinstance(proof, IndependentSummand):
        is_same = witness.term is proof.witness.term and witness.y is proof.witness.y
        return is_same and proof.f.tower is tower and remainder == proof.f and proof.check()
    if isinstance(proof, NoRationalSolution):
        return is_refuted(witness.term, proof) and is_refuted(remainder, proof)
    if hasattr(proof, "curve"):
        return _is_witnessed_on_curve(remainder, witness)
    return witness.y is None and proof.f.tower is tower and remainder == witness.term == proof.f and proof.check()


def _is_witnessed_on_curve(remainder: Element, witness: Witness) -> bool:
    tower, proof, y = remainder.tower, witness.proof, witness.y
    curve = proof.curve
    if y is None or not proof.r or curve.space != tower.space:
        return False
    i = tower.space.generators.index(curve.x)
    if y.tower is not tower or y**curve.m != tower(curve.q) or not tower.derivatives[i]:
        return False
    if tower.derivative(witness.term / (y * proof.r * tower.derivatives[i])):
        return False
    others = split(remainder - witness.term, i)
    if others is None or galois_class(tower, *y.terms) in [galois_class(tower, *term.unit.terms) for term in others]:
        return False
    return proof.check()
