r"""
An antiderivative as an expression: its parts are made real, merged where that is shorter, and added up.
"""

from collections.abc import Iterable
from itertools import combinations
from math import gcd, prod

from sage.all import SR

from sage_radint.control.clock import checkpoint
from sage_radint.control.errors import ZeroDivisor
from sage_radint.expressions.region import unused_symbol
from sage_radint.expressions.terms import Key, coefficient, factors, plainest, size, total
from sage_radint.fields.curve import Curve
from sage_radint.fields.element import Element
from sage_radint.parallel.primitive import Arctanh, CurveLogarithms, Logarithm, Primitive
from sage_radint.symbolic.spelling import Expression, Spelling
from sage_radint.symbolic.writing.algebraic.elements import write, write_up_to_constant
from sage_radint.symbolic.writing.algebraic.notation import Notation
from sage_radint.symbolic.writing.algebraic.surds import INDEX, NoRadicals, root
from sage_radint.symbolic.writing.conjugates.presentation import Conjugates, presented
from sage_radint.symbolic.writing.conjugates.sums import as_root_sum, over_binomial, real_terms
from sage_radint.symbolic.writing.logarithmic.arctangents import write_arctangent
from sage_radint.symbolic.writing.logarithmic.domain import Domain
from sage_radint.symbolic.writing.logarithmic.functions import Arctangent, Written, continuous
from sage_radint.symbolic.writing.logarithmic.logarithms import atoms, conjugate_pairs, write_logarithms

#: A coefficient of more than this size is not repeated.
LONG = 14
#: An arctangent of more than this many monomials is not merged with anything.
MERGED = 30


def write_element(element: Element, spelling: Spelling) -> Expression:
    r"""
    Return a short expression that equals ``element`` on every branch.

    EXAMPLES::

        sage: from sage_radint.symbolic.spelling import Spelling, Tower
        sage: from sage_radint.symbolic.writing import write_element
        sage: T = Tower.rational(QQ); t, = T.space.generators; y = T.adjoin_radical(T(1 - t^2), 2)
        sage: write_element(t/y, Spelling(T, {t: x})), write_element(t/y, Spelling(T, {t: sin(x)}, {0: cos(x)}))
        (x/sqrt(-x^2 + 1), tan(x))
    """
    notation = Notation(spelling)
    return write(notation, notation.own(element))


def write_primitive(primitive: Primitive, spelling: Spelling, x: Expression, integrand: Expression) -> Expression:
    r"""
    Return a short expression that differs from ``primitive`` by a locally constant function of ``x``.

    Among equally right forms, it is one that is real where ``integrand`` is.

    EXAMPLES::

        sage: from sage_radint.parallel.primitive import Arctanh, Primitive
        sage: from sage_radint.symbolic.spelling import Spelling, Tower
        sage: from sage_radint.symbolic.writing import write_primitive
        sage: T = Tower.rational(QQ); t = T.generator(0); y = T.adjoin_radical(1 - t^2, 2)
        sage: F = Primitive(t*y + 1, (Arctanh(T(1), t/y, T(-1).rational()),))
        sage: write_primitive(F, Spelling(T, {T.space.generators[0]: x}), x, 2*sqrt(1 - x^2))
        sqrt(-x^2 + 1)*x + arcsin(x)
    """
    notation = Notation(spelling)
    writer = _LogarithmicPart(notation, Domain(x, integrand))
    for part in primitive.logarithms:
        writer.add(part)
    rational = write_up_to_constant(notation, notation.own(primitive.element), x) if primitive.element else SR.zero()
    return rational + writer.total() if primitive.logarithms else rational


def _gathered(terms: list[tuple[Expression, Expression]]) -> Expression:
    """Return the sum of the products, with a long coefficient written once for all that share it."""
    if len(terms) == 1:
        return terms[0][0] * terms[0][1]
    groups: dict[Key, list[tuple[Expression, Expression]]] = {}
    for c, function in terms:
        groups.setdefault(Key(coefficient(c)[1]), []).append((c, function))
    parts = []
    for group in groups.values():
        common = group[0][0]
        if len(group) > 1 and size(common) > LONG:
            parts.append(total(c / common * function for c, function in group) * common)
        else:
            parts += [c * function for c, function in group]
    return total(parts)


class _LogarithmicPart:
    """The logarithmic part of an answer, as it is gathered."""

    def __init__(self, notation: Notation, domain: Domain) -> None:
        self.notation, self.domain = notation, domain
        self.logarithms: list[Logarithm] = []
        self.arctangents: list[Arctangent] = []
        self.written: list[Written] = []

    def add(self, part: Logarithm | Arctanh | CurveLogarithms) -> None:
        """Take in one part, in real form."""
        notation, c = self.notation, self.notation.own(part.coefficient)
        if isinstance(part, Logarithm):
            self.logarithms.append(Logarithm(c, notation.own(part.argument)))
        elif isinstance(part, Arctanh):
            epsilon, r = root(notation, notation.tower(part.d), 2)
            above = notation.own(part.argument) * r
            self.arctangents.append(Arctangent(c * r / part.d * epsilon, above, notation.tower(1), epsilon))
        else:
            for logs in part.sums:
                self._add_conjugates(c, presented(logs, part.curve), part.curve, notation.own(part.y))

    def _add_conjugates(self, c: Element, sums: Conjugates, curve: Curve, y: Element) -> None:
        try:
            terms = real_terms(self.notation, sums, curve, y)
        except (NoRadicals, ZeroDivisor):  # Radicals that depend on one another can make a divisor vanish.
            letters = [v for k, v in enumerate(self.notation.values) if v is not None and k != curve.space.n]
            self.notation.rename(curve.space.n, unused_symbol(self.domain.x, self.domain.integrand, *letters))
            real = over_binomial(self.notation, sums, curve, y)
            self.written.append(Written(c, as_root_sum(self.notation, sums, curve, y) if real is None else real))
            return
        for f in terms:
            if isinstance(f, Logarithm):
                self.logarithms.append(Logarithm(f.coefficient * c, f.argument))
            else:
                self.arctangents.append(Arctangent(f.coefficient * c, f.above, f.below, f.epsilon))

    def total(self) -> Expression:
        """Return the sum of all parts."""
        for f in list(self.arctangents):
            if f.epsilon > 0 and self.logarithms and f.monomial_count <= MERGED:
                self._absorb(f)
        return self._sum([*self.written, *self._written_logarithms(), *self._written_arctangents()])

    def _absorb(self, f: Arctangent) -> None:
        """Write `2 \\operatorname{arctanh}(B/A) + \\log(A^2 - B^2)` as `2 \\log(A + B)`, with fewer singularities."""
        notation, norm = self.notation, f.norm.rational()
        if not norm or notation.tower.is_constant(notation.tower(norm)):
            return
        before = atoms(notation, self.logarithms)
        for sign in (1, -1):
            c = f.coefficient * sign
            rest = atoms(notation, [*self.logarithms, Logarithm(-c / 2, notation.tower(norm))])
            if len(rest) < len(before):
                self.logarithms = [*rest, Logarithm(c, f.below + f.above * sign)]
                self.arctangents = [g for g in self.arctangents if g is not f]
                return

    def _sum(self, terms: Iterable[Written]) -> Expression:
        """Return the sum, with like terms combined."""
        groups: dict[Key, Written] = {}
        for term in terms:
            other = groups.get(key := Key(term.function))
            groups[key] = term if other is None else Written(other.coefficient + term.coefficient, term.function)
        return _gathered([(write(self.notation, c), function) for c, function, _ in groups.values() if c])

    def _cost(self, terms: list[Written]) -> float:
        return size(self._sum(terms)) + sum(term.penalty for term in terms)

    def _arctangent(self, f: Arctangent) -> list[Written]:
        checkpoint()
        written = write_arctangent(self.notation, self.domain, f)
        return [written] if written else []

    def _written_logarithms(self) -> list[Written]:
        """Return the logarithms, with an arctanh for each conjugate pair that is shorter so."""
        if not self.logarithms:
            return []
        notation, domain = self.notation, self.domain
        logarithms = atoms(notation, self.logarithms)
        paired: set[int] = set()
        norms, written = [], []
        for j, k, norm, inverse in conjugate_pairs(logarithms):
            if j not in paired and k not in paired:
                arctanh = self._arctangent(inverse)
                merged = arctanh + write_logarithms(notation, domain, atoms(notation, [norm]))
                if self._cost(merged) < self._cost(write_logarithms(notation, domain, [logarithms[j], logarithms[k]])):
                    paired |= {j, k}
                    norms.append(norm)
                    written += arctanh
        if paired:
            logarithms = atoms(notation, [f for k, f in enumerate(logarithms) if k not in paired] + norms)
        return written + write_logarithms(notation, domain, logarithms)

    def _written_arctangents(self) -> list[Written]:
        """Return the arctangents, merged by the addition formula where that is shorter and adds no jump."""
        entries = [(f, self._continuous(f)) for f in self.arctangents]
        merged: set[int] = set()
        written: list[Written] = []
        for (j, (f, first)), (k, (g, second)) in combinations(enumerate(entries), 2):
            if j in merged or k in merged or f.epsilon != g.epsilon or not self._may_merge(f, g):
                continue
            for sign in (1, -1):
                if f.coefficient == g.coefficient * sign:
                    both = self._arctangent(f.plus(g, sign))
                    if self._cost(both) < self._cost(first + second):
                        merged |= {j, k}
                        written += both
        return written + [term for k, (_, terms) in enumerate(entries) if k not in merged for term in terms]

    def _may_merge(self, f: Arctangent, g: Arctangent) -> bool:
        is_constant = self.notation.tower.is_constant
        polynomials = all(is_constant(h.above) or is_constant(h.below) for h in (f, g))
        if f.epsilon < 0 and (polynomials or self._has_sixth_root(f)):
            return False
        return max(f.monomial_count, g.monomial_count) <= MERGED

    def _has_sixth_root(self, f: Arctangent) -> bool:
        """Return whether ``f`` has one of a parameter. Where that is negative, a merged argument runs along the cut."""
        pairs = {pair for part in (f.above, f.below) for monomial in part.terms for pair in monomial}
        parametric = set(self.notation.surds.values()) - self.notation.integers.keys()
        return any(INDEX // gcd(INDEX, k) % 6 == 0 for i, k in pairs if i in parametric)

    def _continuous(self, f: Arctangent) -> list[Written]:
        """Return ``f`` written, in Rioboo's form if that removes a jump and is not much longer."""
        written = self._arctangent(f)
        if written and written[0].penalty > 1 and (pieces := continuous(self.notation, f)):
            smooth = [term for piece in pieces for term in self._arctangent(piece)]
            if not any(term.penalty for term in smooth) and self._cost(smooth) <= 2 * self._cost(written):
                return smooth
        return written


def sum_of_products(products: list[tuple[Expression, Expression]]) -> Expression:
    r"""
    Return the sum of coefficients times functions, with the factors of all coefficients in front if that is shorter.

    EXAMPLES::

        sage: from sage_radint.symbolic.writing.primitives import sum_of_products
        sage: sum_of_products([(sqrt(x + 1), Ei(x)), (x*sqrt(x + 1), erf(x))])
        (x*erf(x) + Ei(x))*sqrt(x + 1)
    """
    expanded = total(c * function for c, function in products)
    if len(products) < 2:
        return expanded
    lists = [[Key(factor) for factor in factors(c)] for c, _ in products]
    common = [key for key in lists[0] if all(key in keys for keys in lists)]
    inside = (
        prod((key.expression for key in keys if key not in common), start=function)
        for keys, (_, function) in zip(lists, products, strict=True)
    )
    return plainest([expanded, prod((key.expression for key in common), start=total(inside))])
