r"""
One arctangent or arctanh, in the form that is real and free of jumps.

Taking the reciprocal of the argument, doubling the angle and passing to a logarithm change the function by a locally
constant summand, on every branch. Passing to arcsin or arcsinh needs a principal square root and a positive constant.
"""

import operator
from collections.abc import Iterator
from itertools import product as cartesian

from sage.all import QQ, SR, ZZ, arccosh, arcsin, arcsinh, arctan, arctanh, log
from sage.symbolic.operators import add_vararg, mul_vararg

from sage_radint.fields.element import Element
from sage_radint.symbolic.signs import sign
from sage_radint.symbolic.spelling import Expression

from .content import scalings, without_content
from .elements import bulk, write, write_sum
from .functions import Inverse, Written
from .measure import factors, length, shortest, without_constants
from .pen import Pen, is_modest
from .products import product
from .samples import Samples
from .surds import root

#: What a jump, and complex values at some real points, count for in tokens.
JUMP, PARTLY_COMPLEX = 6, 4
HALF = QQ((1, 2))
_POLES = {"tan", "cot", "sec", "csc", "coth", "csch"}


def write_inverse(pen: Pen, samples: Samples, f: Inverse) -> Written | None:
    r"""
    Return the best form of ``f``, or ``None`` if it is locally constant.

    EXAMPLES::

        sage: from sage_radint.symbolic.writing.inverses import Inverse, Pen, Samples, write_inverse
        sage: pen = Pen.plain(); T = pen.tower; t = T.generator(0); y = T.adjoin_radical(4 - t^2, 2)
        sage: write_inverse(pen, Samples(x, 1/sqrt(4 - x^2)), Inverse(T(1), y, t, -1))
        Written(coefficient=-1, function=arcsin(1/2*x), penalty=0)
    """
    if not (f.coefficient and f.above and f.below):
        return None
    variants = [f]
    if len(f.above.terms) == len(f.below.terms) == 1 and _is_short(f):
        above, below = without_content(pen, [f.above, f.below])[1]
        f = variants[0] = Inverse(f.coefficient, above, below, f.epsilon)
        if _may_double(pen, f):
            doubled = f.plus(f, 1)
            if doubled.below:
                variants.append(Inverse(f.coefficient * HALF, doubled.above, doubled.below, f.epsilon))
    found = [form for variant in variants for form in _sines(pen, variant)]
    for variant in variants if not found else ():
        found += _arctanhs(pen, samples, variant) if f.epsilon > 0 else _arctangents(pen, samples.x, variant)
    return min(found, key=lambda form: length(form.function) + form.penalty)


def _is_short(f: Inverse) -> bool:
    return all(is_modest(r) for part in (f.above, f.below) for r in part.terms.values())


def _may_double(pen: Pen, f: Inverse) -> bool:
    """Return whether ``f`` may be half of a shorter function, because one side divides the square of the other."""
    for one, other in ((f.above, f.below), (f.below, f.above)):
        ((monomial, r),), (key,) = one.terms.items(), other.terms
        if pen.moving(key) and not pen.moving(monomial) and bulk(one) <= 3 and not pen.tower.is_constant(one):
            primes = pen.tower.exponents(key) if all(_is_simple(pen, i) for i, _ in key) else {}
            if any(r.valuation(p) > 0 for p in primes if not pen.space.is_constant(p)):
                return True
    return False


def _is_simple(pen: Pen, i: int) -> bool:
    return pen.tower.radicals[i].radicand.rational() is not None


def _ratio(pen: Pen, above: Element, below: Element) -> tuple[int, Expression]:
    """Return a sign and an expression whose product is ``above/below``, with no fraction in its denominator."""
    if not all(is_modest(r) for part in (above, below) for r in part.terms.values()):
        above, below = without_content(pen, [above, below])[1]
        return _unsigned(write_sum(pen, above) / write_sum(pen, below))
    found = []
    for (upper, b), (lower, a) in cartesian(_scalings(pen, above), _scalings(pen, below)):
        if len(upper.terms) == len(lower.terms) == 1 and _is_monomial_invertible(pen, lower):
            found.append(_times(pen, upper / lower, b / a))
    if len(above.terms) == 2 and len(below.terms) == 1 and _is_monomial_invertible(pen, below):
        found += _divided_through(pen, above, below)
    return _unsigned(shortest(found or [write(pen, above) / write(pen, below)]))


def _divided_through(pen: Pen, above: Element, below: Element) -> Iterator[Expression]:
    """Yield `c (u/y + v)`, if ``above`` has the radicals `y` of ``below`` in one of its terms."""
    radicals = pen.moving(*below.terms)
    if radicals and any(pen.moving(monomial) == radicals for monomial in above.terms):
        y = pen.tower.monomial(radicals)
        for factor, (rest,) in scalings(pen, [above], most=0):
            if len(factor.terms) == 1:
                yield _times(pen, factor * y / below, write_sum(pen, (rest / y).cancelled(), 0))


def _times(pen: Pen, element: Element, other: Expression) -> Expression:
    if len(element.terms) > 1:
        return write(pen, element, other)
    ((monomial, r),) = element.terms.items()
    return product(pen, r.cancelled(), monomial, other)


def _scalings(pen: Pen, element: Element) -> list[tuple[Element, Expression]]:
    if len(element.terms) == 1:
        return [(element, SR.one())]
    return [(factor, write_sum(pen, rest)) for factor, (rest,) in scalings(pen, [element], most=2)]


def _is_monomial_invertible(pen: Pen, term: Element) -> bool:
    return all(len(pen.tower.radicals[i].radicand.terms) == 1 or pen.is_constant(i) for i, _ in next(iter(term.terms)))


def _arctangents(pen: Pen, x: Expression, f: Inverse) -> Iterator[Written]:
    """Yield ``f`` as an arctan of its argument, and of the reciprocal if the argument has a pole."""
    sides = [(1, f.above, f.below), (-1, f.below, f.above)]
    for side, above, below in sorted(sides, key=lambda side: (len(side[2].terms), not _has_radical(pen, side[2]))):
        if pen.tower.is_constant(above) and not pen.tower.is_constant(below):
            continue
        s, w = _ratio(pen, above, below)
        c = f.coefficient * (s * side)
        if turn := {"tan": 1, "cot": -1}.get(str(w.operator())):
            yield Written(c * turn, without_constants(w.operands()[0], x))
            return
        jumps = _has_pole(w, x)
        yield Written(c, arctan(w), JUMP * jumps)
        if not jumps:
            return


def _arctanhs(pen: Pen, samples: Samples, f: Inverse) -> Iterator[Written]:
    """Yield ``f`` as an arctanh whose argument is not always beyond 1, and as a logarithm."""
    s, w = _ratio(pen, f.above, f.below)
    if str(w.operator()) in ("tanh", "coth"):
        yield Written(f.coefficient * s, without_constants(w.operands()[0], samples.x))
        return
    signs = samples.signs(1 - w * w)
    penalty = PARTLY_COMPLEX if len(signs) == 2 else 0
    if signs != {-1}:
        yield Written(f.coefficient * s, arctanh(w), penalty * (1 + pen.tower.is_constant(f.above)))
    if signs != {1}:
        s, w = _ratio(pen, f.below, f.above)
        yield Written(f.coefficient * s, arctanh(w), penalty * (1 + pen.tower.is_constant(f.below)))
    if bulk(f.above) + bulk(f.below) <= 12 and _has_radical(pen, f.above, f.below):
        yield from _logarithm(pen, samples, f)


def _has_radical(pen: Pen, *elements: Element) -> bool:
    return any(pen.moving(monomial) for element in elements for monomial in element.terms)


def _logarithm(pen: Pen, samples: Samples, f: Inverse) -> Iterator[Written]:
    r"""Yield `\log(A + B)`, if `A^2 - B^2` is constant."""
    norm = f.norm()
    if not norm or not pen.tower.is_constant(norm):
        return
    sums = [(s, write_sum(pen, next(scalings(pen, [f.below + f.above * s]))[1][0])) for s in (1, -1)]
    options = [(s, u * t) for s, u in sums for t in (ZZ(1), ZZ(-1))]
    s, u = min(options, key=lambda option: length(option[1]) + repr(option[1]).count("-") / 4)
    signs = samples.signs(u)
    yield Written(f.coefficient * s, log(-u if signs == {-1} else u), PARTLY_COMPLEX if len(signs) == 2 else -0.5)


def _unsigned(w: Expression) -> tuple[int, Expression]:
    """Return the shorter of ``w`` and its negative, after its sign."""
    return (-1, -w) if length(-w) < length(w) else (1, w)


def _has_pole(w: Expression, x: Expression) -> bool:
    """Return whether ``w`` may pass through infinity at a real point."""
    if w.operator() is add_vararg:
        return any(_has_pole(term, x) for term in w.operands())
    for base, exponent in factors(w):
        if exponent is not None and exponent.is_numeric() and exponent.pyobject() < 0:
            if exponent.pyobject() in ZZ and not _is_positive(base, x):
                return True
        elif str(base.operator()) in _POLES or (base.operator() is add_vararg and _has_pole(base, x)):
            return True
    return False


def _is_positive(e: Expression, x: Expression) -> bool:
    """Return whether ``e`` is plainly never negative where it is real, with positive parameters."""
    op = e.operator()
    if op is None:
        return not e.is_trivially_equal(x) and not (e.is_numeric() and e.is_negative())
    if op is add_vararg or op is mul_vararg:
        return all(_is_positive(part, x) for part in e.operands())
    if op is operator.pow:
        base, exponent = e.operands()
        is_odd = exponent.is_numeric() and exponent.pyobject() in ZZ and exponent.pyobject() % 2 == 1
        return not is_odd or _is_positive(base, x)
    return str(op) in ("exp", "cosh", "sech", "abs")


def _sines(pen: Pen, f: Inverse) -> Iterator[Written]:
    r"""
    Yield ``f`` as an arcsin or arcsinh.

    Let `y` be a principal square root, and let `(1 - \epsilon w^2) y^2 = r^2` with a constant `r > 0`. Then
    `u = w y/r` has `\sqrt{1 + \epsilon u^2} = y/r` on the principal branch, so `w = u/\sqrt{1 + \epsilon u^2}`.
    """
    if len(f.above.terms) > 1 or len(f.below.terms) > 1 or not _is_short(f):
        return
    roots = [y for part in (f.above, f.below) for pair in next(iter(part.terms)) if (y := _square_root(pen, *pair))]
    if not roots or not (norm := f.norm()):
        return
    for above, below, s in ((f.above, f.below, 1), (f.below, f.above, f.epsilon)):
        square = below * below
        if len(square.terms) > 1 or len(norm.terms) > 1 or not _is_monomial_invertible(pen, below):
            continue
        for y in roots:
            constant = (norm * y * y / square * (1 if above is f.above else -f.epsilon)).cancelled()
            if pen.tower.is_constant(constant) and (r := _positive_root(pen, constant)) is not None:
                yield from _sine_forms(pen, f.coefficient * s, above * y / below / r, f.epsilon)


def _sine_forms(pen: Pen, c: Element, argument: Element, epsilon: int) -> Iterator[Written]:
    r"""
    Yield ``c`` times the arcsin or arcsinh of the ``argument`` `u`.

    If `u` is a principal square root, twice that is also `\arcsin(2u^2 - 1)` or `\operatorname{arccosh}(2u^2 + 1)`, up to
    a constant, because `\sqrt v \sqrt{1 - v} = \sqrt{v (1 - v)}` for every complex `v`.
    """
    s, u = _unsigned(_times(pen, argument, SR.one()))
    yield Written(c * s, (arcsin if epsilon < 0 else arcsinh)(u))
    roots = [base.sqrt() for base, e in factors(u) if e is not None and e.is_trivially_equal(HALF) and base.variables()]
    if any(sign(u / y) == 1 for y in roots if not any(base.variables() for base, _ in factors(u / y))):
        v = _times(pen, argument * argument * 2 + epsilon, SR.one())
        t, v = _unsigned(v) if epsilon < 0 else (1, v)
        yield Written(c * (s * t * HALF), (arcsin if epsilon < 0 else arccosh)(v), 1)


def _square_root(pen: Pen, i: int, k: int) -> Element | None:
    """Return `y_i^k` or its inverse, if that is written as a positive number times a principal square root."""
    if 2 * k != pen.tower.radicals[i].m or pen.is_constant(i) or not _is_simple(pen, i):
        return None
    (base, exponent), *others = factors(pen.radical(i) ** ZZ(k))
    if exponent is None or not exponent.is_numeric() or abs(exponent.pyobject()) != HALF:
        return None
    if not all(e is None and c.is_numeric() and c.is_positive() for c, e in others):
        return None
    return pen.tower.monomial(((i, k),)) ** int(2 * exponent.pyobject())


def _positive_root(pen: Pen, constant: Element) -> Element | None:
    """Return the square root of ``constant`` that the assumptions prove positive."""
    s, r = root(pen, constant, 2)
    proved = sign(write(pen, r)) if s == 1 else None
    return r * proved if proved else None
