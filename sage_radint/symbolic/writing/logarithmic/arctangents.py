r"""
One arctangent or arctanh, in the form that is real and free of jumps.

Taking the reciprocal of the argument, doubling the angle and passing to a logarithm change the function by a locally
constant summand, on every branch.
"""

import re
from collections.abc import Iterator

from sage.all import QQ, ZZ, I, arctan, arctanh, log

from sage_radint.expressions.size import size
from sage_radint.expressions.terms import without_constants
from sage_radint.fields.element import Element
from sage_radint.symbolic.writing.algebraic.content import scalings, without_content
from sage_radint.symbolic.writing.algebraic.elements import bulk, write_sum
from sage_radint.symbolic.writing.algebraic.factoring import is_modest
from sage_radint.symbolic.writing.algebraic.notation import Notation
from sage_radint.symbolic.writing.algebraic.ratios import write_ratio
from sage_radint.symbolic.writing.logarithmic.arcsines import sines
from sage_radint.symbolic.writing.logarithmic.functions import Arctangent, Written
from sage_radint.symbolic.writing.logarithmic.samples import Samples
from sage_radint.symbolic.writing.logarithmic.shapes import is_reciprocal, poles

#: What a jump, complex values at some real points, and an argument such as `1/u` count for, in tokens.
JUMP, PARTLY_COMPLEX, RECIPROCAL = 8, 8, 6
_IMAGINARY = re.compile(r"\bI\b|\(-1\)\^")


def write_arctangent(notation: Notation, samples: Samples, f: Arctangent) -> Written | None:
    r"""
    Return the best form of ``f``, or ``None`` if it is locally constant.

    EXAMPLES::

        sage: from sage_radint.symbolic.writing.logarithmic.arctangents import Arctangent, Notation, Samples
        sage: from sage_radint.symbolic.writing.logarithmic.arctangents import write_arctangent
        sage: notation = Notation.plain(); T = notation.tower; t = T.generator(0); y = T.adjoin_radical(4 - t^2, 2)
        sage: write_arctangent(notation, Samples(x, 1/sqrt(4 - x^2)), Arctangent(T(1), y, t, -1))
        Written(coefficient=-1, function=arcsin(1/2*x), penalty=0)
    """
    if not (f.coefficient and f.above and f.below):
        return None
    variants, found = [f], []
    if all(len(part.terms) == 1 and is_modest(*part.terms.values()) for part in (f.above, f.below)):
        above, below = without_content(notation, [f.above, f.below])[1]
        f = variants[0] = Arctangent(f.coefficient, above, below, f.epsilon)
        if _may_double(notation, f):
            doubled = f.plus(f, 1)
            if len(doubled.below.terms) == len(doubled.above.terms) == 1:
                variants.append(Arctangent(f.coefficient * QQ((1, 2)), doubled.above, doubled.below, f.epsilon))
        found = [form for variant in variants for form in sines(notation, variant)]
    for variant in variants if not found else ():
        found += _arctanhs(notation, samples, variant) if f.epsilon > 0 else _arctangents(notation, samples, variant)
    return min(found, key=lambda form: size(form.function) + form.penalty)


def _may_double(notation: Notation, f: Arctangent) -> bool:
    """Return whether ``f`` may be half of a shorter function, because one side divides the square of the other."""
    for one, other in ((f.above, f.below), (f.below, f.above)):
        ((monomial, r),), (key,) = one.terms.items(), other.terms
        if (
            notation.nonconstant(key)
            and not notation.nonconstant(monomial)
            and bulk(one) <= 3
            and not notation.tower.is_constant(one)
        ):
            primes = (
                notation.tower.exponents(key)
                if all(notation.tower.radicals[i].radicand.rational() for i, _ in key)
                else {}
            )
            if any(r.valuation(p) > 0 for p in primes if not notation.space.is_constant(p)):
                return True
    return False


def _arctangents(notation: Notation, samples: Samples, f: Arctangent) -> Iterator[Written]:
    """Yield ``f`` as an arctan of its argument, and of the reciprocal if the argument has a pole."""
    x = samples.x
    sides = [(1, f.above, f.below), (-1, f.below, f.above)]
    for side, above, below in sorted(sides, key=lambda side: (len(side[2].terms), not _has_radical(notation, side[2]))):
        if notation.tower.is_constant(above) and not notation.tower.is_constant(below):
            continue
        s, w = write_ratio(notation, above, below)
        c = f.coefficient * (s * side)
        if turn := {"tan": 1, "cot": -1}.get(str(w.operator())):
            yield Written(c * turn, without_constants(w.operands()[0], x))
            return
        penalty = JUMP * poles(w, x) + RECIPROCAL * is_reciprocal(w, x)
        # An imaginary argument would run along the cut, where rounding picks the side.
        is_imaginary = (
            notation.space.base is not QQ and _IMAGINARY.search(repr(w)) and -1 in samples.signs(w * w, until=-1)
        )
        yield Written(c, -I * arctanh(I * w) if is_imaginary else arctan(w), penalty)
        if not penalty:
            return


def _arctanhs(notation: Notation, samples: Samples, f: Arctangent) -> Iterator[Written]:
    """Yield ``f`` as an arctanh whose argument is not always beyond 1, and as a logarithm."""
    s, w = write_ratio(notation, f.above, f.below)
    if str(w.operator()) in ("tanh", "coth"):
        yield Written(f.coefficient * s, without_constants(w.operands()[0], samples.x))
        return
    signs = samples.signs(1 - w * w)
    if len(signs) == 1:
        s, w = (s, w) if 1 in signs else write_ratio(notation, f.below, f.above)
        yield Written(f.coefficient * s, arctanh(w))
    else:
        for t, v in ((s, w), write_ratio(notation, f.below, f.above)):
            penalty = PARTLY_COMPLEX * bool(signs) + RECIPROCAL * is_reciprocal(v, samples.x)
            yield Written(f.coefficient * t, arctanh(v), penalty)
    if bulk(f.above) + bulk(f.below) <= 12 and _has_radical(notation, f.above, f.below):
        yield from _logarithm(notation, samples, f)


def _has_radical(notation: Notation, *elements: Element) -> bool:
    return any(notation.nonconstant(monomial) for element in elements for monomial in element.terms)


def _logarithm(notation: Notation, samples: Samples, f: Arctangent) -> Iterator[Written]:
    r"""Yield `\log(A + B)`, if `A^2 - B^2` is constant."""
    norm = f.norm()
    if not norm or not notation.tower.is_constant(norm):
        return
    sums = [(s, write_sum(notation, next(scalings(notation, [f.below + f.above * s]))[1][0])) for s in (1, -1)]
    options = [(s, u * t) for s, u in sums for t in (ZZ(1), ZZ(-1))]
    s, u = min(options, key=lambda option: size(option[1]) + repr(option[1]).count("-") / 4)
    signs = samples.signs(u)
    yield Written(f.coefficient * s, log(-u if signs == {-1} else u), PARTLY_COMPLEX if len(signs) == 2 else -0.5)
