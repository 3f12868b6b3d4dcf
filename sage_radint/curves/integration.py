r"""
The complete method on a curve: Hermite's reduction, and then the logarithms.
"""

from dataclasses import dataclass
from typing import Any

from sage_radint.control import limits
from sage_radint.curves.basis import IntegralBasis
from sage_radint.curves.hermite import FirstKind, hermite_reduction
from sage_radint.curves.logarithms import SumOverRoots, logarithmic_part
from sage_radint.curves.points import Function


@dataclass(frozen=True, eq=False)
class FunctionIntegral:
    r"""
    The identity `f = D(v + \text{sums}) + \text{remainder}`, with the ``proof`` that a remainder is not elementary.
    """

    v: Function
    sums: tuple[SumOverRoots, ...]
    remainder: Function
    proof: Any


def integrate_function(f: Function) -> FunctionIntegral:
    r"""
    Return the integral of `f\,dx`.

    EXAMPLES::

        sage: from sage_radint.curves.integration import integrate_function
        sage: K.<x> = FunctionField(QQ); R.<Y> = K[]; F.<y> = K.extension(Y^3 + x*Y + x^4 + 2)
        sage: integrate_function((x*y).derivative()).v, integrate_function(y).proof.reason
        (x*y, 'What remains is an integral on a curve of genus 3 with a multiple pole that no algebraic function ...')
    """
    limits.CURVE_DEGREE.check(f.parent().degree())
    basis = IntegralBasis(f.parent())
    v, rest, proof = hermite_reduction(basis, f)
    if proof or not rest:
        return FunctionIntegral(v, (), rest, proof)
    sums, rest, obstruction = logarithmic_part(basis, rest)
    if rest and not obstruction:
        obstruction = FirstKind(rest, basis.genus)
    return FunctionIntegral(v, tuple(sums), rest, obstruction)
