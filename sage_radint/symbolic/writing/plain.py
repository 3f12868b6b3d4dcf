r"""
Elements and primitives, written term by term.
"""

import re

from sage.all import SR, ZZ, arctanh, log

from sage_radint.fields.element import Element
from sage_radint.fields.factored import Factored
from sage_radint.fields.polynomials import Polynomial
from sage_radint.parallel.primitive import Arctanh, CurveLogarithms, Logarithm, Primitive
from sage_radint.symbolic.root_sum import root_sum
from sage_radint.symbolic.spelling import Expression, Spelling


def size(expression: Expression) -> int:
    """Return the count of names, numbers and operators in the printed form."""
    return len(re.findall(r"[A-Za-z_]\w*|[\d.]+|[-+*/^]", str(expression)))


def _polynomial(f: Polynomial, spelling: Spelling, z: Expression = None) -> Expression:
    values = [spelling.variables.get(v, z) for v in f.parent().gens()]
    total = SR.zero()
    for exponents, c in f.iterator_exp_coeff(False):
        term = SR(spelling.scalar(c))
        for value, e in zip(values, exponents, strict=True):
            if e:
                term *= value ** ZZ(e)
        total += term
    return total


def _rational(r: Factored, spelling: Spelling, z: Expression = None) -> Expression:
    result = _polynomial(r.cofactor, spelling, z)
    for p, e in r.powers.items():
        result *= _polynomial(p, spelling, z) ** ZZ(e)
    return result


def write_element(element: Element, spelling: Spelling) -> Expression:
    """Return an expression with the value of ``element``."""
    total = SR.zero()
    for monomial, r in element.terms.items():
        term = _rational(r.cancelled(), spelling)
        for i, k in monomial:
            radical = element.tower.radicals[i]
            y = spelling.radicals.get(i)
            if y is None:
                y = write_element(radical.radicand, spelling) ** ~ZZ(radical.m)
            term *= y ** ZZ(k)
        total += term
    return total


def _curve_logarithms(part: CurveLogarithms, spelling: Spelling, taken: set[str]) -> Expression:
    m, y = ZZ(part.curve.m), write_element(part.y, spelling)
    g = SR.symbol(next(name for k in range(len(taken) + 1) if (name := f"z{k or ''}") not in taken))
    total = SR.zero()
    for s in part.sums:
        u = sum(
            _rational(Factored(c) / part.curve.basis_denominator(i), spelling, g**m) * (g * y) ** ZZ(i)
            for i, c in enumerate(s.u)
        )
        total += root_sum(_polynomial(s.h, spelling, g**m), _rational(s.kappa, spelling, g**m) / g * log(u), g)
    return total


def write_primitive(primitive: Primitive, spelling: Spelling, x: Expression, integrand: Expression) -> Expression:
    """Return an expression with the derivative of ``primitive``."""
    total = write_element(primitive.element, spelling)
    for part in primitive.logarithms:
        if isinstance(part, Logarithm):
            value = log(write_element(part.argument, spelling))
        elif isinstance(part, Arctanh):
            root = _rational(part.d, spelling).sqrt()
            value = arctanh(root * write_element(part.argument, spelling)) / root
        else:
            assert isinstance(part, CurveLogarithms)
            value = _curve_logarithms(part, spelling, {str(v) for v in (x, *SR(integrand).variables())})
        total += write_element(part.coefficient, spelling) * value
    return total
