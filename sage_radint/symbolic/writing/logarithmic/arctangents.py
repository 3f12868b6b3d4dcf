r"""
One arctangent or arctanh, in a form that Sage can evaluate, and that is real and free of jumps where it can be.

Taking the reciprocal of the argument, doubling or halving the angle and passing to a logarithm change the function by a
locally constant summand, on every branch. Below, the argument is `B/A`.

An arcsin, arcsinh or arccosh takes its place where that holds on every branch.
Let `y` be a principal square root, and let `(1 - \epsilon w^2) y^2 = r^2` with a constant `r > 0`. Then `u = w y/r` has
`\sqrt{1 + \epsilon u^2} = y/r` on the principal branch, so that `w = u/\sqrt{1 + \epsilon u^2}`.
"""

import re
from collections.abc import Iterator
from dataclasses import replace

from sage.all import QQ, I, arccosh, arcsin, arcsinh, arctan, arctanh, log

from sage_radint.control.errors import ZeroDivisor
from sage_radint.expressions.cuts import reliable_form, side_of_unit_interval
from sage_radint.expressions.functions import ANGULAR
from sage_radint.expressions.signs import Prover, likely_sign, sign
from sage_radint.expressions.terms import (
    HALF,
    ONE,
    ZERO,
    as_power,
    coefficient,
    factors,
    factors_with_exponents,
    operation,
    power,
    shortest,
    size,
    summands,
    unsigned,
    without_constants,
)
from sage_radint.fields.element import Element
from sage_radint.fields.factored import Factored
from sage_radint.reduction.ranking import monomial_count
from sage_radint.symbolic.spelling import Expression
from sage_radint.symbolic.writing.algebraic.angles import RECIPROCALS
from sage_radint.symbolic.writing.algebraic.content import inverse, scalings, without_content
from sage_radint.symbolic.writing.algebraic.elements import as_product, write, write_ratio, write_sum
from sage_radint.symbolic.writing.algebraic.factoring import factored, is_modest
from sage_radint.symbolic.writing.algebraic.notation import Notation
from sage_radint.symbolic.writing.algebraic.surds import root
from sage_radint.symbolic.writing.logarithmic.domain import Domain
from sage_radint.symbolic.writing.logarithmic.functions import Arctangent, Written

#: What a jump, an argument such as `1/u`, and one with a pole at an end of the domain count for, in tokens.
JUMP, RECIPROCAL, END = 8, 6, 5
#: The most monomials in `A` and `B` for which the norm is looked at.
SMALL = 16
_IMAGINARY = re.compile(r"\bI\b|\(-1\)\^")


def arcsines(notation: Notation, domain: Domain, f: Arctangent) -> Iterator[Written]:
    r"""
    Yield the forms of ``f``, whose two sides are single terms, as an arcsin, arcsinh or arccosh.

    EXAMPLES::

        sage: from sage_radint.symbolic.writing.logarithmic.arctangents import Arctangent, Domain, Notation, arcsines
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


def write_arctangent(notation: Notation, domain: Domain, f: Arctangent) -> Written | None:
    r"""
    Return the best form of ``f``, or ``None`` if it is locally constant.

    EXAMPLES::

        sage: from sage_radint.symbolic.writing.logarithmic.arctangents import *
        sage: notation = Notation.plain(); T = notation.tower; t = T.generator(0); y = T.adjoin_radical(4 - t^2, 2)
        sage: write_arctangent(notation, Domain(x, 1/sqrt(4 - x^2)), Arctangent(T(1), y, t, -1))
        Written(coefficient=-1, function=arcsin(1/2*x), penalty=0)
    """
    if not (f.coefficient and f.above and f.below):
        return None
    variants, found = [f], []
    if all(len(part.terms) == 1 and is_modest(*part.terms.values()) for part in (f.above, f.below)):
        f = variants[0] = _in_lowest_terms(notation, f)
        if _may_double(notation, f):
            doubled = f.doubled()
            if len(doubled.below.terms) == len(doubled.above.terms) == 1:
                variants.append(_in_lowest_terms(notation, doubled))
        found = [form for variant in variants for form in arcsines(notation, domain, variant)]
    try:
        for variant in variants if not found else ():
            found += (_hyperbolic if f.epsilon > 0 else _circular)(notation, domain, variant)
    except ZeroDivisor:  # One side is zero on the user's branches.
        return None
    return found[0] if len(found) == 1 else min(found, key=lambda form: size(form.function) + form.penalty)


def _in_lowest_terms(notation: Notation, f: Arctangent) -> Arctangent:
    above, below = without_content(notation, [f.above, f.below])[1]
    return replace(f, above=above, below=below)


def _may_double(notation: Notation, f: Arctangent) -> bool:
    """Return whether ``f`` may be half of a shorter function, because one side divides the square of the other."""
    tower = notation.tower
    for one, other in ((f.above, f.below), (f.below, f.above)):
        ((monomial, r),), (key,) = one.terms.items(), other.terms
        if notation.nonconstant(monomial) or monomial_count(one) > 3:
            continue
        primes = tower.exponents(key) if all(tower.radicals[i].radicand.rational() for i, _ in key) else {}
        if any(r.valuation(p) > 0 for p in primes if not notation.space.is_constant(p)):
            return True
    return False


def _has_radical(notation: Notation, *elements: Element) -> bool:
    return any(notation.nonconstant(monomial) for element in elements for monomial in element.terms)


def _circular(notation: Notation, domain: Domain, f: Arctangent) -> Iterator[Written]:
    """Yield ``f`` as an arctan of its argument, and in other forms if the argument has a pole."""
    x = domain.x
    sides = [(1, f.above, f.below), (-1, f.below, f.above)]
    sides.sort(key=lambda side: (len(side[2].terms), not _has_radical(notation, side[2])))
    for side, above, below in sides:
        if notation.tower.is_constant(above) and not notation.tower.is_constant(below):
            continue
        s, w = write_ratio(notation, above, below)
        c = f.coefficient * (s * side)
        if turn := {"tan": 1, "cot": -1}.get(operation(w)):
            yield Written(c * turn, without_constants(w.operands()[0], x))
            return
        roots_below = (u for u, e in map(as_power, factors(w)) if e < 0 and e.denominator() > 1)
        has_pole_at_end = any(map(domain.may_vanish, roots_below))
        if has_pole_at_end and (half := _half_angle(w, x)) is not None:
            yield Written(2 * c, arctan(half))
            return
        is_reciprocal = all(_is_below(factor) for factor in factors(w) if factor.has(x))
        penalty = JUMP * _jumps(domain, w) + RECIPROCAL * is_reciprocal + END * has_pole_at_end
        # An imaginary argument would run along the cut, where rounding picks the side.
        if notation.space.base is not QQ and _IMAGINARY.search(repr(w)) and -1 in domain.signs(w * w, until=-1):
            yield Written(c * HALF, -I * _logarithm_of_quotient(domain, I * w), penalty)
        else:
            yield Written(c, arctan(w), penalty)
        if not penalty:
            return


def _half_angle(w: Expression, x: Expression) -> Expression | None:
    r"""Return `B/(A + R)` if `A^2 + B^2` is a constant `R^2`. It has a value where `A` vanishes."""
    b, a = _fraction(w)
    if size(w) > 3 * SMALL or not all(abs(as_power(factor)[1]) in (HALF, 1, 2) for factor in factors(w)):
        return None
    norm = (a * a + b * b).expand()
    return None if norm.has(x) or not likely_sign(norm) else b / (a + norm**HALF)


def _fraction(w: Expression) -> tuple[Expression, Expression]:
    """Return a numerator and a denominator of the product ``w``, with its number where it is shorter."""
    number, above, below = ONE, ONE, ONE
    for factor in factors(w):
        base, exponent = as_power(factor)
        if not factor.variables():
            number *= factor
        elif operation(base) in RECIPROCALS and exponent.denominator() == 1:
            below *= RECIPROCALS[operation(base)](*base.operands()) ** exponent
        elif _is_below(factor):
            below *= power(factor, -1)
        else:
            above *= factor
    denominator = coefficient(number)[0].denominator()
    options = [(above * (number * denominator), below * denominator), (above, below / number)]
    return options[0] if number.is_numeric() else min(options, key=lambda pair: size(pair[0] + pair[1]))


def _jumps(domain: Domain, w: Expression) -> float:
    """Return the number of denominators of ``w`` that may change sign. Poles away from 0, as of tan, count less."""
    if operation(w) == "+":
        return max(_jumps(domain, term) for term in summands(w))
    count: float = 0
    for base, exponent in map(as_power, factors(w)):
        if exponent < 0:
            count += exponent.denominator() == 1 and domain.may_vanish(base)
        elif operation(base) == "+":
            count += _jumps(domain, base)
        elif angular := ANGULAR.get(operation(base)):
            count += 1 if angular.sine < 0 else 0.25 if angular.cosine < 0 and not angular.is_hyperbolic else 0
    return count


def _is_below(factor: Expression) -> bool:
    """Return whether a factor is the reciprocal of a plainer one."""
    base, exponent = as_power(factor)
    if operation(base) == "exp":
        return repr(base.operands()[0]).startswith("-")
    return operation(base) in RECIPROCALS or exponent < 0


def _hyperbolic(notation: Notation, domain: Domain, f: Arctangent) -> Iterator[Written]:
    """Yield ``f`` as an arctanh if its argument is proved to be off the cut, and as logarithms."""
    divisor = _root_of_norm(notation, f)
    has_angle = any(i in notation.angles for side in (f.above, f.below) for key in side.terms for i, _ in key)
    if divisor is not None and not divisor.powers and not has_angle:
        yield _logarithm_of_sum(notation, domain, f, divisor)
        return
    s, w = write_ratio(notation, f.above, f.below)
    if operation(w) in ("tanh", "coth"):
        yield Written(f.coefficient * s, without_constants(w.operands()[0], domain.x))
    elif side := side_of_unit_interval(w, domain.prover):
        s, w = (s, w) if side > 0 else write_ratio(notation, f.below, f.above)
        yield Written(f.coefficient * s, arctanh(w))
    else:
        lead = next(iter(f.coefficient.terms.values())).cofactor.lc()
        side = -1 if lead in QQ and QQ(lead) < 0 else 1  # The logarithm gets a positive coefficient.
        yield Written(f.coefficient * (side * HALF), _logarithm_of_quotient(domain, w * (s * side)))
        if divisor is not None:
            yield _logarithm_of_sum(notation, domain, f, divisor)


def _root_of_norm(notation: Notation, f: Arctangent) -> Factored | None:
    """Return the rational function `S` with no constant factor whose square is a constant times `A^2 - B^2`, if any."""
    if f.monomial_count > SMALL or not _has_radical(notation, f.above, f.below) or not (norm := f.norm):
        return None
    common, (rest,) = without_content(notation, [norm])
    common = factored(common)
    powers = {p: e for p, e in common.powers.items() if not notation.space.is_constant(p)}
    if not notation.tower.is_constant(rest * common.cofactor) or any(e % 2 for e in powers.values()):
        return None
    return Factored(notation.one, {p: e // 2 for p, e in powers.items()})


def _logarithm_of_sum(notation: Notation, domain: Domain, f: Arctangent, divisor: Factored) -> Written:
    r"""Return `\pm\log((A \pm B)/S)` for the ``divisor`` `S`, with the sign that has fewer minus signs."""
    options = []
    for s in (1, -1):
        common, (rest,) = next(scalings(notation, [(f.below + f.above * s) / divisor]))
        outer = (factor for factor in factors(write(notation, common)) if factor.has(domain.x))
        options.append((s, unsigned(write_sum(notation, rest))[1].mul(*outer)))
    s, u = min(options, key=lambda option: size(option[1]) + repr(option[1]).count("-") / 4)
    return Written(f.coefficient * s, log(domain.positive(u)))


def _logarithm_of_quotient(domain: Domain, w: Expression) -> Expression:
    """Return the logarithm of `(w + 1)/(w - 1)` or of its negative, with the denominator of ``w`` cleared."""
    b, a = _fraction(w)
    if (a + b).is_trivial_zero():
        return ZERO
    is_flipped = domain.is_mostly_small(w)
    if all(any(as_power(f)[1].denominator() > 1 and f.variables() for f in factors(side)) for side in (a, b)):
        # Both sides may be imaginary, and rounding would then put their quotient on either side of the cut.
        sign, b = unsigned(b)
        return sign * (log(b + a) - log(a - b if is_flipped else b - a))
    quotient = (b + a) * power(b - a, -1)
    return log(shortest([(a + b) / (a - b), -quotient]) if is_flipped else quotient)
