r"""
The changes of variable that make a curve of genus 0 a line, on which given differentials are rational.

A radical need not become rational itself. It may stay as a locally constant factor, as `\sqrt{c + c x^2}` does beside
`\sqrt{1 + x^2}`, so no square root of a constant is ever needed.
"""

from collections.abc import Iterator, Sequence
from math import gcd

from sage.all import ZZ

from sage_radint.fields.element import Element
from sage_radint.fields.factored import Factored
from sage_radint.fields.support import generators_of, radicals_of
from sage_radint.fields.tower import Kind, Tower
from sage_radint.reduction.chains import image_in
from sage_radint.reduction.change import Change
from sage_radint.reduction.one_generator import images
from sage_radint.reduction.parametrisation import parametrisations
from sage_radint.reduction.splitting import Term, split

#: The most radicals that are made rational one after another.
DEPTH = 4


def line(functions: Sequence[Element], i: int, depth: int = DEPTH) -> Tower | None:
    r"""
    Return a tower in which each of the ``functions`` is `R(u)\,Du`, up to locally constant factors, or ``None``.

    They are differentials on a curve in the generator with the index ``i``, which becomes `u`. The radicals of the
    first are made rational first.

    EXAMPLES::

        sage: from sage_radint.families.polylog.algebra.line import Tower, line
        sage: T = Tower.rational(QQ); x = T.generator(0)
        sage: line([1/T.adjoin_radical(x^2 + 1, 2), 1/x], 0).meaning
        x + y
    """
    tower = functions[0].tower
    terms = [split(f, i) for f in functions]
    if None in terms:
        return None
    ramified = [[term for term in each or () if term.curve.m > 1] for each in terms]
    if not any(ramified):
        return tower
    if not depth or any(term.curve.genus for each in ramified for term in each):
        return None
    term = max(next(filter(None, ramified)), key=lambda term: term.curve.m)
    for source, j in _radicals(tower, term, i):
        for change in parametrisations(source, j, i):
            return line([image_in(f, change) for f in functions], i, depth - 1)
    return None


def _radicals(tower: Tower, term: Term, i: int) -> Iterator[tuple[Tower, int]]:
    """Yield radicals of the curve of ``term``, each with its tower: the user's own if it will do, or else new ones."""
    curve, (monomial,) = term.curve, term.unit.terms
    q = Factored(tower.space.ring.one(), curve.multiplicities)
    if tower.kind(i) is not Kind.EXPONENTIAL or list(curve.multiplicities) != [curve.x]:
        if len(monomial) == 1 and tower.radicals[monomial[0][0]].m == curve.m:
            yield tower, monomial[0][0]
        elif term.exact:
            same = Change(tower, i, tower.generator(i))
            same.adjoin_meaning(same(Factored(curve.constant, curve.multiplicities)), curve.m, term.unit)
            yield same.define(same.generator(i), {}), 0
    polynomial = q.numerator()
    for k in (0, curve.degree):
        scale = polynomial.coefficient({curve.x: k})
        if scale:
            tower.adjoin_radical(tower(q / Factored(scale)), curve.m)
            yield tower, len(tower.radicals) - 1


def deflated(f: Element) -> Iterator[Element]:
    r"""
    Yield ``f`` in each variable `x^k`, for `k > 1`, of which its radicals and its other generators are functions.

    EXAMPLES::

        sage: from sage_radint.families.polylog.algebra.line import Tower, deflated
        sage: T = Tower.rational(QQ); x = T.generator(0)
        sage: [form.tower.meaning for form in deflated(T.adjoin_radical(1 - x^4, 2))]
        [x^2, x^4]
    """
    tower, x = f.tower, f.tower.generator(0)
    rates = [tower.derivatives[j] * x / tower.derivatives[0] for j in generators_of(f) if j]
    radicands = [tower.radicals[j].radicand for j in radicals_of([f, *rates])]
    functions = [r.cancelled() for element in (*rates, *radicands) for r in element.terms.values()]
    k = gcd(*(int(e[0]) for r in functions for g in (r.numerator(), r.denominator()) for e in g.exponents()))
    for power in ZZ(k).divisors()[1:] if k else ():
        change = Change(tower, 0, x**power)
        yield from images([change.define(change.adjoin_meaning(change.generator(0), power, x), {})], f)
