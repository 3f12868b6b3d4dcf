r"""
An element of a tower as a sum of terms `r(g)\,y\,Dg`, each hyperexponential in one generator `g`.

The generator may be `x` or any other. In `g = x^n` or `g = \log x`, the variable `x` is itself hyperexponential. The
test is the same for all: `Dy/(y\,Dg)` must be a rational function of `g`. A variable such as `\cos x` or `x^j/x^n`
becomes a generator by one of the changes of :mod:`~sage_radint.reduction.variables`.
"""

from dataclasses import dataclass, replace
from typing import Any

from sage_radint.control.clock import checkpoint, step
from sage_radint.control.errors import Undecided
from sage_radint.fields.element import Element, Monomial
from sage_radint.fields.factored import Factored
from sage_radint.fields.grouping import classes
from sage_radint.fields.polynomials import Polynomial
from sage_radint.fields.support import is_in_one_generator
from sage_radint.fields.tower import Tower
from sage_radint.parallel.hyperexponential import Hyperexponential
from sage_radint.parallel.no_rational_solution import NoRationalSolution
from sage_radint.parallel.primitive import Primitive
from sage_radint.reduction.integral import Context, Integral, Part, Remainder, Witness
from sage_radint.reduction.one_generator import integrate_algebraic, is_algebraic_in
from sage_radint.reduction.splitting import REGIONS
from sage_radint.reduction.variables import variables

RELATED = "The integral is not elementary if its constants and functions are generic, but some of them may be related."


@dataclass(frozen=True, eq=False)
class HyperexponentialTerm:
    r"""
    The term `r \cdot \text{unit} \cdot Dg`, where the element ``unit`` is a locally constant multiple of ``y``.

    A rational function `v` of `g` goes back into the tower as ``unit * v``, and its `(v y)'/y` by :meth:`element`.

    EXAMPLES::

        sage: from sage_radint.fields.tower import Space, Tower
        sage: from sage_radint.reduction.hyperexponential import hyperexponential_terms
        sage: T = Tower(Space.over(QQ, ["x", "t"], [])); x, t = map(T.generator, (0, 1)); T.derivatives[:] = T(1), t
        sage: (term,), _ = hyperexponential_terms(t/x^2, 0); reduction = term.y.reduce(term.r)
        sage: term.unit*reduction.v, term.element(reduction.remainder)
        ((-t)/x, t/x)
    """

    r: Factored
    unit: Element
    y: Hyperexponential

    def element(self, s: Factored | None = None) -> Element:
        r"""
        Return this term as an element of the tower, or the one with ``s`` in place of `r`.

        EXAMPLES::

            sage: from sage_radint.reduction.hyperexponential import Tower, hyperexponential_terms
            sage: T = Tower.rational(QQ); x = T.generator(0)
            sage: hyperexponential_terms(x*T.adjoin_radical(x, 3), 0)[0][0].element()
            x*y
        """
        slope = self.unit.tower.derivatives[self.y.space.generators.index(self.y.g)]
        return (self.unit * (self.r if s is None else s) * slope).cancelled()

    def shifted(self, w: Factored) -> "HyperexponentialTerm":
        r"""
        Return the same term with the nonzero rational function ``w`` moved from `r` into `y`.

        EXAMPLES::

            sage: from sage_radint.reduction.hyperexponential import Tower, hyperexponential_terms
            sage: T = Tower.rational(QQ); x = T.generator(0)
            sage: (term,), _ = hyperexponential_terms(x*T.adjoin_radical(x, 3), 0)
            sage: term.y.rate, term.shifted(term.r).y.rate
            (1/3/x, 4/3/x)
        """
        return HyperexponentialTerm((self.r / w).cancelled(), (self.unit * w).cancelled(), self.y.times(w))


def hyperexponential_terms(f: Element, i: int) -> tuple[list[HyperexponentialTerm], Element]:
    r"""
    Return the terms of ``f`` that are hyperexponential in the generator with index ``i``, and the sum of the others.

    No `y` has an integer exponent: that power is in `r`. Rational terms, with `y = 1`, and radicals are included.

    EXAMPLES:

    With `t = \log x`, the term `x/t` is hyperexponential in `t`, and not in `x`::

        sage: from sage_radint.fields.tower import Space, Tower
        sage: from sage_radint.reduction.hyperexponential import hyperexponential_terms
        sage: T = Tower(Space.over(QQ, ["x", "t"], [])); x, t = map(T.generator, (0, 1)); T.derivatives[:] = T(1), 1/x
        sage: (term,), rest = hyperexponential_terms(x/t, 1); term.r, term.unit, term.y.rate, rest
        (1/t, x^2, 2, 0)
        sage: hyperexponential_terms(x/t, 0)
        ([], x/t)
    """
    tower = f.tower
    slope = tower.derivatives[i]
    if not slope:
        return [], f
    terms, others = [], [tower(0)]
    for monomial, coefficient in (f / slope).cancelled().terms.items():
        for r, unit in separated(tower, monomial, coefficient, i):
            checkpoint()
            rate = as_function_of(tower.logarithmic_derivative(unit) / slope, i)
            if rate is None:
                others.append(unit * r * slope)
                continue
            term = HyperexponentialTerm(r, unit, Hyperexponential(tower.space, tower.space.generators[i], rate))
            terms.append(term.shifted(term.y.whole_part**-1))
    return terms, Element.sum(others).cancelled() if terms else f


def as_function_of(element: Element, i: int) -> Factored | None:
    r"""
    Return ``element`` as a rational function of the generator with index ``i`` alone, or ``None``.

    EXAMPLES::

        sage: from sage_radint.fields.tower import Space, Tower
        sage: from sage_radint.reduction.hyperexponential import as_function_of
        sage: T = Tower(Space.over(QQ, ["x", "t"], [])); x, t = map(T.generator, (0, 1))
        sage: as_function_of((x*t + x)/x, 1), as_function_of(x*t, 1)
        (t + 1, None)
    """
    r = element.cancelled().rational()
    if r is None or not all(is_in_one_generator(element.tower, p, i) for p in (r.cofactor, *r.powers)):
        return None
    return r


def integrate_hyperexponential(f: Element, context: Context) -> Integral | None:
    r"""
    Return the integral of ``f``, if in some variable it is a sum of hyperexponential terms.

    They may all be radicals only if the variable is a new one, as `x^n/x^3` is for `\sqrt{x^3 + x^n}/x^{5/2}`.

    EXAMPLES::

        sage: from sage_radint.fields.tower import Space, Tower
        sage: from sage_radint.reduction.hyperexponential import Context, integrate_hyperexponential
        sage: T = Tower(Space.over(QQ, ["x", "t"], [])); x, t = map(T.generator, (0, 1)); T.derivatives[:] = T(1), t
        sage: integral = integrate_hyperexponential(t/x^2, Context(independent=True))
        sage: integral.parts[0].primitive.element, integral.witness.term, integral.witness.proof.check()
        ((-t)/x, t/x, True)
    """
    step("reducing hyperexponential terms")
    for form, i in variables(f):
        terms, rest = hyperexponential_terms(form, i)
        transcendental = [term for term in terms if not term.y.is_algebraic]
        if rest or not (transcendental or form is not f):
            continue
        algebraic = Element.sum([rest, *(term.element() for term in terms if term.y.is_algebraic)])
        if algebraic and not is_algebraic_in(algebraic, i):
            continue
        if not transcendental:
            return integrate_algebraic(algebraic, i, context)
        integral = _reduced(form - algebraic, transcendental, context.independent)
        total = integral + integrate_algebraic(algebraic, i, context) if algebraic else integral
        return replace(total, witness=integral.witness, failure=None) if integral.witness else total
    return None


def _reduced(f: Element, terms: list[HyperexponentialTerm], independent: bool) -> Integral:
    """Return the integral of ``f``, which is the sum of these transcendental terms."""
    zero = f.tower(0)
    elements, remainders, witness = [zero], [], None
    # Different classes are linearly independent over the rational functions, so each must be elementary. The units of
    # one class differ by factors that are only locally constant, and may cancel on some regions.
    for members in classes(terms, lambda first, other: first.y.ratio(other.y) is not None):
        members[1:] = [term.shifted(w) for term in members[1:] if (w := members[0].y.ratio(term.y))]
        reductions = [(term, term.y.reduce(term.r)) for term in members]
        elements += [term.unit * reduction.v for term, reduction in reductions]
        left = [replace(term, r=reduction.remainder) for term, reduction in reductions if reduction.remainder]
        for term in left:
            proof = NoRationalSolution.of(term.y, term.r) if independent and len(left) == 1 else None
            remainders.append(Remainder(term.element(), proof=proof))
            if proof and not witness:
                witness = Witness(remainders[-1].term, proof, term.unit)
    remainder = Element.sum([zero, *(each.term for each in remainders)])
    part = Part(f, Primitive(Element.sum(elements).cancelled()), remainder, tuple(remainders))
    failure = Undecided(REGIONS if independent else RELATED) if remainder and not witness else None
    return Integral((part,), witness, failure)


def is_refuted(remainder: Element, proof: NoRationalSolution) -> bool:
    r"""
    Return whether ``proof`` is sound, and is about a summand of ``remainder`` that no other can cancel.

    EXAMPLES::

        sage: from sage_radint.fields.tower import Space, Tower
        sage: from sage_radint.reduction.hyperexponential import Context, integrate_hyperexponential, is_refuted
        sage: T = Tower(Space.over(QQ, ["x", "t"], [])); x, t = map(T.generator, (0, 1)); T.derivatives[:] = T(1), t
        sage: proof = integrate_hyperexponential(t/x, Context(independent=True)).witness.proof
        sage: is_refuted(t/x + t^2, proof), is_refuted(t/x - t/x^2, proof)
        (True, False)
    """
    space = remainder.tower.space
    if proof.y.space != space or proof.y.g not in space.generators or not proof.check():
        return False
    terms, rest = hyperexponential_terms(remainder, space.generators.index(proof.y.g))
    pairs = [(term.r, term.y.ratio(proof.y)) for term in terms]
    ratios = [(r * w / proof.r).cancelled() for r, w in pairs if w is not None]
    return not rest and len(ratios) == 1 and not ratios[0].involves(proof.y.g)


def separated(tower: Tower, monomial: Monomial, r: Factored, i: int) -> list[tuple[Factored, Element]]:
    r"""
    Write ``r * monomial`` as a sum of functions of the generator with index ``i``, each times a product of others.

    EXAMPLES::

        sage: from sage_radint.fields.tower import Space, Tower
        sage: from sage_radint.reduction.hyperexponential import Factored, separated
        sage: T = Tower(Space.over(QQ, ["x", "t"], [])); x, t = T.space.generators
        sage: separated(T, (), Factored(x*t + t + x^2), 0)
        [(x^2, 1), (x + 1, t)]
    """
    ring, n = tower.space.ring, tower.space.n
    own = {p: e for p, e in r.powers.items() if is_in_one_generator(tower, p, i)}
    mixed = {p: e for p, e in r.powers.items() if p not in own}
    common = {p: e for p, e in mixed.items() if e < 0 or p.is_monomial()}
    numerator = Factored(r.cofactor, {p: e for p, e in mixed.items() if p not in common}).numerator()
    groups: dict[tuple[int, ...], dict[tuple[int, ...], Any]] = {}
    for exponents, c in numerator.iterator_exp_coeff(False):
        outer = tuple(e if j != i else 0 for j, e in enumerate(exponents[:n]))
        inner = tuple(e if j == i or j >= n else 0 for j, e in enumerate(exponents))
        groups.setdefault(outer, {})[inner] = c
    pairs = []
    for outer, coefficients in sorted(groups.items()):
        powers: dict[Polynomial, int] = {t: e for t, e in zip(tower.space.generators, outer, strict=True) if e}
        unit = Element(tower, {monomial: Factored(ring.one(), powers) * Factored(ring.one(), common)})
        pairs.append((Factored(ring(coefficients), own).cancelled(), unit))
    return pairs
