r"""
An antiderivative as an expression: its parts are made real, merged where that is shorter, and added up.
"""

from collections.abc import Iterable
from dataclasses import replace

from sage.all import SR, log

from sage_radint.control.clock import checkpoint
from sage_radint.control.errors import ZeroDivisor
from sage_radint.expressions.region import unused_symbol
from sage_radint.expressions.root_sum import root_sum
from sage_radint.expressions.terms import Key, size, total
from sage_radint.fields.curve import Curve
from sage_radint.fields.element import Element
from sage_radint.parallel.primitive import Arctanh, CurveLogarithms, Logarithm, Primitive
from sage_radint.symbolic.spelling import Expression, Spelling
from sage_radint.symbolic.writing.algebraic.elements import write, write_up_to_constant
from sage_radint.symbolic.writing.algebraic.notation import Notation
from sage_radint.symbolic.writing.algebraic.surds import NoRadicals, root
from sage_radint.symbolic.writing.logarithmic.arctangents import write_arctangent
from sage_radint.symbolic.writing.logarithmic.conjugates import as_root_sum, real_terms
from sage_radint.symbolic.writing.logarithmic.domain import Domain
from sage_radint.symbolic.writing.logarithmic.functions import Arctangent, Written, continuous
from sage_radint.symbolic.writing.logarithmic.logarithms import atoms, conjugate_pairs, write_logarithms
from sage_radint.units.outcome import LogSum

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
        if isinstance(part, Logarithm) and part.roots is not None:
            z = self._name_root()
            body = write(notation, c, log(write(notation, notation.own(part.argument))))
            self.written.append(Written(notation.tower(1), root_sum(notation.polynomial(part.roots), body, z)))
        elif isinstance(part, Logarithm):
            self.logarithms.append(Logarithm(c, notation.own(part.argument)))
        elif isinstance(part, Arctanh):
            epsilon, r = root(notation, notation.tower(part.d), 2)
            above = notation.own(part.argument) * r
            self.arctangents.append(Arctangent(c * r / part.d * epsilon, above, notation.tower(1), epsilon))
        else:
            for logs in part.sums:
                self._add_conjugates(c, logs, part.curve, notation.own(part.y))

    def _add_conjugates(self, c: Element, sums: LogSum, curve: Curve, y: Element) -> None:
        try:
            terms = real_terms(self.notation, sums, curve, y)
        except (NoRadicals, ZeroDivisor):  # Radicals that depend on one another can make a divisor vanish.
            self._name_root()
            self.written.append(Written(c, as_root_sum(self.notation, sums, curve, y)))
            return
        terms = [replace(f, coefficient=f.coefficient * c) for f in terms]
        self.logarithms += [f for f in terms if isinstance(f, Logarithm)]
        self.arctangents += [f for f in terms if isinstance(f, Arctangent)]

    def _name_root(self) -> Expression:
        notation, n = self.notation, self.notation.space.n
        letters = [v for k, v in enumerate(notation.values) if v is not None and k != n]
        notation.rename(n, unused_symbol(self.domain.x, self.domain.integrand, *letters))
        return notation.values[n]

    def total(self) -> Expression:
        """Return the sum of all parts."""
        for f in list(self.arctangents):
            if f.epsilon > 0 and self.logarithms and f.monomial_count <= MERGED:
                self._absorb(f)
        arctangents = [term for f in self.arctangents for term in self._continuous(f)]
        return self._sum([*self.written, *self._written_logarithms(), *arctangents])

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
        return total(write(self.notation, c) * function for c, function, _ in groups.values() if c)

    def _cost(self, terms: list[Written]) -> float:
        return size(self._sum(terms)) + sum(term.penalty for term in terms)

    def _arctangent(self, f: Arctangent) -> list[Written]:
        checkpoint()
        written = write_arctangent(self.notation, self.domain, f)
        return [written] if written else []

    def _written_logarithms(self) -> list[Written]:
        """Return the logarithms, with an arctanh for each conjugate pair that is shorter so."""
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

    def _continuous(self, f: Arctangent) -> list[Written]:
        """Return ``f`` written, in Rioboo's form if that removes a jump and is not much longer."""
        written = self._arctangent(f)
        if written and written[0].penalty > 1 and (pieces := continuous(self.notation, f)):
            smooth = [term for piece in pieces for term in self._arctangent(piece)]
            if not any(term.penalty for term in smooth) and self._cost(smooth) <= 2 * self._cost(written):
                return smooth
        return written
