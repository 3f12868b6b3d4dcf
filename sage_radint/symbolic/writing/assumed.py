r"""
Shorter forms of an antiderivative that hold only where the assumptions do, those on the variable included.

A positive factor may leave a principal root, so a locally constant factor such as `\sqrt{x^3 + x^2}/(x \sqrt{x + 1})`
cancels if `x > 0`.
"""

from sage.all import QQ, SR, arccosh

from sage_radint.expressions.formula import Formula
from sage_radint.expressions.functions import INVERSIONS
from sage_radint.expressions.region import Region, is_assumed
from sage_radint.expressions.signs import Prover
from sage_radint.expressions.terms import (
    HALF,
    ONE,
    as_power,
    factors,
    operation,
    rational,
    size,
    subexpressions,
    summands,
    total,
)
from sage_radint.symbolic.spelling import Expression

#: A radicand or a logand of greater size is left as it is.
LARGEST = 40


def under_assumptions(F: Expression, x: Expression) -> Expression:
    r"""
    Return a form of ``F`` that has the same derivative wherever the assumptions hold.

    EXAMPLES::

        sage: from sage_radint.symbolic.writing.assumed import under_assumptions
        sage: with assuming(x > 1):
        ....:     under_assumptions(log(x + sqrt(x^2 - 1)) + sqrt(x^2 - 1)/sqrt(x - 1), x)
        sqrt(x + 1) + arccosh(x)
    """
    if not is_assumed(F):
        return F
    prover, terms = Prover(), []
    for term in summands(F):
        term = _without_signs(term, prover)
        varying = [factor for factor in factors(term) if factor.has(x)]
        if len(varying) == 1 and operation(varying[0]) == "log":
            term = term / varying[0] * _as_arccosh(varying[0], x, prover)
        terms.append(term)
    return total(terms)


def _without_signs(term: Expression, prover: Prover) -> Expression:
    """Return the product ``term`` with its roots split into positive primes, if that makes it shorter."""
    parts = [_inside(factor, prover) for factor in factors(term)]
    if not all(new.is_trivially_equal(old) for new, old in zip(parts, factors(term), strict=True)):
        term = ONE.mul(*parts)
    if all(as_power(part)[1].denominator() == 1 for part in parts):
        return term
    split = ONE.mul(*(_split(*as_power(part), prover) for part in parts))
    return split if size(split) < size(term) and _agree(split, term) else term


def _inside(factor: Expression, prover: Prover) -> Expression:
    """Return one factor, without ``abs`` or ``sgn`` of what has a sign, and with shorter terms in a sum or a logand."""
    base, exponent = as_power(factor)
    name = operation(base)
    if name in ("abs", "sgn") and (sign := prover.sign(base.operands()[0])):
        return (sign * base.operands()[0] if name == "abs" else SR(sign)) ** exponent
    if exponent != 1 or not (name == "+" or name in INVERSIONS):
        return factor
    argument = base if name == "+" else base.operands()[0]
    shorter = total(_without_signs(term, prover) for term in summands(argument))
    return factor if shorter.is_trivially_equal(argument) else shorter if name == "+" else base.operator()(shorter)


def _split(base: Expression, exponent: QQ, prover: Prover) -> Expression:
    """Return the power, with a factor of its own for each prime of the rational function ``base`` that has a sign."""
    if not base.variables() or not all(map(_is_arithmetic, subexpressions(base))) or size(base) > LARGEST:
        return base**exponent
    outside, inside = ONE, ONE
    for half, side in zip(base.numerator_denominator(), (1, -1), strict=True):
        primes = half.polynomial(QQ).factor() if half.variables() else None
        inside *= (half if primes is None else SR(primes.unit())) ** side
        for p, k in primes or ():
            if sign := prover.sign(SR(p)):
                outside *= (sign * SR(p)) ** (k * side * exponent)
            inside *= SR(sign or p) ** (k * side)
    return outside * inside**exponent


def _is_arithmetic(e: Expression) -> bool:
    base, exponent = as_power(e)
    is_small_power = base is not e and exponent.denominator() == 1 and abs(exponent) <= 12
    return is_small_power or operation(e) in ("+", "*") or e.is_symbol() or rational(e) is not None


def _agree(first: Expression, second: Expression) -> bool:
    """Return whether Sage has kept the branch, as it does not always when it builds a power."""
    formula = Formula(None, first / second - 1)
    region = Region(formula.parameters)
    points = [region.sample(seed, mixed=True) for seed in range(4)]
    return all(point is not None and formula.value(point, 128).above_abs() << 60 < 1 for point in points)


def _as_arccosh(logarithm: Expression, x: Expression, prover: Prover) -> Expression:
    r"""Return `\log(u + \sqrt{u^2 - r^2})` as `\operatorname{arccosh}(u/r)`, up to a constant, if `u \geq r > 0`."""
    (logand,) = logarithm.operands()
    roots = [t for t in summands(logand) if any(as_power(f)[1] == HALF and f.has(x) for f in factors(t))]
    if len(roots) != 1 or size(logand) > LARGEST:
        return logarithm
    v, u = roots[0], logand - roots[0]
    square = (u * u - v * v).expand()
    if square.has(x) or prover.sign(square) != 1:
        return logarithm
    is_principal = all(as_power(f)[1] == HALF or prover.sign(f) == 1 for f in factors(v))
    is_single = sum(prover.sign(f) != 1 for f in factors(v)) <= 1
    if is_principal and is_single and prover.weak_sign(u - square**HALF) == 1:
        return arccosh(u / square**HALF)
    return logarithm
