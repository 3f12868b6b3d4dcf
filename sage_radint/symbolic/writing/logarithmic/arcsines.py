r"""
An arctan or arctanh as an arcsin, arcsinh or arccosh, where that holds on every branch.

Let `y` be a principal square root, and let `(1 - \epsilon w^2) y^2 = r^2` with a constant `r > 0`. Then `u = w y/r` has
`\sqrt{1 + \epsilon u^2} = y/r` on the principal branch, so that `w = u/\sqrt{1 + \epsilon u^2}`.
"""

from collections.abc import Iterator

from sage.all import QQ, arccosh, arcsin, arcsinh

from sage_radint.expressions.cuts import reliable_form
from sage_radint.expressions.signs import Prover, sign
from sage_radint.expressions.size import size, unsigned
from sage_radint.expressions.terms import HALF, ONE, factors, factors_with_exponents, power
from sage_radint.fields.element import Element
from sage_radint.symbolic.spelling import Expression
from sage_radint.symbolic.writing.algebraic.content import inverse
from sage_radint.symbolic.writing.algebraic.elements import as_product, write
from sage_radint.symbolic.writing.algebraic.notation import Notation
from sage_radint.symbolic.writing.algebraic.surds import root
from sage_radint.symbolic.writing.logarithmic.domain import Domain
from sage_radint.symbolic.writing.logarithmic.functions import Arctangent, Written


def arcsines(notation: Notation, domain: Domain, f: Arctangent) -> Iterator[Written]:
    r"""
    Yield the forms of ``f``, whose two sides are single terms, as an arcsin, arcsinh or arccosh.

    EXAMPLES::

        sage: from sage_radint.symbolic.writing.logarithmic.arcsines import Arctangent, Domain, Notation, arcsines
        sage: notation = Notation.plain(); T = notation.tower; t = T.generator(0)
        sage: f = Arctangent(T(2), T.adjoin_radical(t, 2), T.adjoin_radical(1 - t, 2), -1)
        sage: [(form.coefficient, form.function) for form in arcsines(notation, Domain(x, x), f)][:2]
        [(2, arcsin(sqrt(x))), (1, arcsin(2*x - 1))]
    """
    pairs = [pair for part in (f.above, f.below) for pair in notation.nonconstant(*part.terms)]
    radicands = [notation.tower.radicals[i].radicand.rational() for i, _ in pairs]
    if not pairs or not all(radicands) or len(f.norm.terms) != 1:
        return
    (norm,) = f.norm.terms.values()
    primes = [p for q in radicands if q for p in q.powers]
    if not notation.space.is_constant(norm.extracted(primes).cofactor):
        return
    sides = {1: (f.above, f.below), -1: (f.below, f.above)}
    for i, k in sorted(pairs, key=lambda pair: -size(notation.radical(pair[0]))):
        if not (y := _square_root(notation, i, k)):
            continue
        # The root is most often the side that has it, and otherwise the inverse of the other side.
        own = 1 if (i, k) in next(iter(f.below.terms)) else -1
        for side in (own, -own):
            above, below = sides[side]
            ratio = (y / below).cancelled()
            constant = (f.norm * ratio * ratio * (1 if side > 0 else -f.epsilon)).cancelled()
            if notation.tower.is_constant(constant) and (found := _inverse_root(notation, constant, f.epsilon)):
                c = f.coefficient * (1 if side > 0 else f.epsilon)
                yield from _forms(notation, domain, c, (above * ratio * found[0]).cancelled(), found[1], f.epsilon)
                return


def _forms(
    notation: Notation, domain: Domain, c: Element, argument: Element, unit: Expression, epsilon: int
) -> Iterator[Written]:
    r"""
    Yield ``c`` times the arcsin or arcsinh of `u`, which is the ``argument`` times the sign ``unit``.

    If `u` is a principal square root, twice that is also `\arcsin(2u^2 - 1)` or `\operatorname{arccosh}(2u^2 + 1)`,
    up to a constant, because `\sqrt v \sqrt{1 - v} = \sqrt{v (1 - v)}` for every complex `v`.
    """
    s, u = unsigned(as_product(notation, argument) * unit)
    varying = [(base, e) for base, e in factors_with_exponents(u) if base.variables() or e.variables()]
    # A root may put u on the cut of arcsinh, where rounding picks the side, and with it the sign of the slope.
    if epsilon < 0 or all(e.is_integer() for _, e in varying) or domain.prover.weak_sign(1 + u * u) == 1:
        yield Written(c * s, (arcsin if epsilon < 0 else arcsinh)(u))
    if len(varying) != 1:
        return
    ((base, e),) = varying
    if e.is_trivially_equal(HALF) and sign(u / base**e) == 1:
        v = as_product(notation, argument * argument * 2 + epsilon)
        t, v = unsigned(v) if epsilon < 0 else (1, v)
        if epsilon < 0 or (logarithm := reliable_form("arccosh", v, domain.prover)) is None:
            yield Written(c * (s * t * HALF), (arcsin if epsilon < 0 else arccosh)(v), 1)
        elif size(v) < size(base):
            yield Written(c * (s * HALF), logarithm)


def _square_root(notation: Notation, i: int, k: int) -> Element | None:
    """Return `y_i^k` or its inverse, if that is written as a positive number times a principal square root."""
    y = notation.tower.radicals[i]
    if 2 * k != y.m:
        return None
    (_, exponent), *others = factors_with_exponents(power(notation.radical(i), k))
    if not exponent.is_numeric() or abs(exponent.pyobject()) != HALF:
        return None
    if not all(e.is_trivially_equal(1) and c.is_numeric() and c.is_positive() for c, e in others):
        return None
    return notation.tower.monomial(((i, k),)) ** int(2 * exponent.pyobject())


def _inverse_root(notation: Notation, constant: Element, epsilon: int) -> tuple[Element, Expression] | None:
    r"""
    Return `1/r` for a square root `r` of ``constant``, and the sign of `r`, if that is proved to be real.

    A sign that the assumptions leave open is `r/\sqrt{r^2}`. Only an arcsin is worth that.
    """
    s, r = root(notation, constant, 2)
    if s != 1 or not (reciprocal := inverse(r)):
        return None
    q = constant.rational()
    if q is not None and not q.powers and q.cofactor in QQ and notation.space.base is QQ:
        return reciprocal, ONE
    value = write(notation, r)
    if proved := sign(value):
        return reciprocal * proved, ONE
    value = ONE.mul(*(factor for factor in factors(value) if sign(factor) != 1))
    if epsilon < 0 and Prover(real=[str(v) for v in value.variables()]).weak_sign(value * value) == 1:
        return reciprocal, value / (value * value) ** HALF
    return None
