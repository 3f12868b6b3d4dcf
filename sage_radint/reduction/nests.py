r"""
The integral of nested radicals that no change of variable undoes, on their curves.
"""

from itertools import islice
from math import prod

from sage_radint.control.errors import LimitExceeded, Undecided
from sage_radint.curves.integration import integrate_function
from sage_radint.curves.logarithms import SumOverRoots
from sage_radint.curves.nests import Nest, OnEveryRegion
from sage_radint.fields.constants import nonconstant_factor
from sage_radint.fields.element import Element
from sage_radint.fields.factored import Factored
from sage_radint.fields.support import generators_of, is_nested, radicals_of
from sage_radint.fields.univariate import horner
from sage_radint.parallel.primitive import Logarithm, LogarithmsOverRoots, Primitive
from sage_radint.reduction.integral import Integral, Part, Remainder, Witness
from sage_radint.reduction.strategy import FORMS, parametrised

REGIONS = "The radicals depend on one another, and the integral is elementary for some of their branches only."


def integrate_nest(f: Element) -> Integral | None:
    r"""
    Return the integral of ``f``, or ``None`` unless it has nested radicals and is algebraic in one generator.

    Parameters may occur only as a factor of the whole.

    EXAMPLES::

        sage: from sage_radint.fields.tower import Tower
        sage: from sage_radint.reduction.nests import integrate_nest
        sage: T = Tower.rational(QQ); x = T.generator(0); y = T.adjoin_radical(x + T.adjoin_radical(x^3 + 1, 2), 2)
        sage: integrate_nest(T.derivative(y)/(y + 1)).parts[0].primitive.logarithms
        (Logarithm(coefficient=1, argument=1 + y1),)
        sage: integrate_nest(y).witness.proof.check(), integrate_nest(x)
        (True, None)
    """
    if not any(is_nested(f.tower, j) for j in radicals_of([f])):
        return None
    try:
        forms = [(form, i) for form in (f, *islice(parametrised(f), FORMS)) for i in generators_of(form)]
        candidates = [(form, i, *found) for form, i in forms if (found := _algebraic_function(form, i))]
        if not candidates:
            return None
        form, index, scale, function = min(candidates, key=lambda candidate: _degree(candidate[-1]))
        return _on_curves(form, scale, Nest(function, index))
    except (Undecided, LimitExceeded) as failure:
        return Integral.failed(f, str(failure))


def _degree(f: Element) -> int:
    return prod(f.tower.radicals[j].m for j in radicals_of([f]))


def _algebraic_function(f: Element, i: int) -> tuple[Element, Element] | None:
    """Return a constant `c` and a function `g` with radicals, of `t_i` alone, such that `f = c g Dt_i`."""
    tower, space = f.tower, f.tower.space
    if not tower.derivatives[i]:
        return None
    function = (f / tower.derivatives[i]).cancelled()
    scale = tower(1)
    if space.parameters:
        first = next(iter(function.terms.values()))
        scale = tower((first / nonconstant_factor(space, first)).cancelled())
        function = (function / scale).cancelled()
    others = [t for t in (*space.generators, *space.parameters) if t != space.generators[i]]
    return None if any(map(function.involves, others)) or not radicals_of([function]) else (scale, function)


def _on_curves(f: Element, scale: Element, nest: Nest) -> Integral:
    integrals = [integrate_function(function) for function in nest.functions]
    proofs = tuple(integral.proof for integral in integrals if integral.proof)
    if 0 < len(proofs) < len(integrals):
        raise Undecided(REGIONS)
    v = scale * Element.sum([nest.extended(integral.v, 0) for integral in integrals])
    logarithms = tuple(_logarithms(total, scale, nest) for integral in integrals for total in integral.sums)
    if not proofs:
        return Integral((Part(f, Primitive(v, logarithms), f.tower(0)),))
    rest = Element.sum([nest.extended(integral.remainder, 0) for integral in integrals])
    rest = (scale * rest * f.tower.derivatives[nest.index]).cancelled()
    proof = OnEveryRegion(rest, scale, nest.index, nest.y, proofs)
    return Integral((Part(f, Primitive(v, logarithms), rest, (Remainder(rest, proof=proof),)),), Witness(rest, proof))


def _logarithms(total: SumOverRoots, scale: Element, nest: Nest) -> Logarithm | LogarithmsOverRoots:
    """Return a sum on one of the curves in the tower. On the others, its logands are 1."""
    tower, z = scale.tower, scale.tower.space.z
    parts = [nest.extended(c, int(k == 0)) for k, c in enumerate(total.argument)]
    if total.polynomial.degree() == 1:
        return Logarithm(scale * total.coefficient[0], parts[0])
    h, weight = (z.parent()(g(z)) for g in (total.polynomial, total.coefficient))
    return LogarithmsOverRoots(scale, h, Factored(weight), horner(parts, tower(z)))
