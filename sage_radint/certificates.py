r"""
The evidence for a verdict. Each certificate prints as a short argument, and ``check()`` verifies it afresh.

A certificate checks the algebra exactly, and ties the user's expressions to it by reading them back. What cannot be
told counts as a failure.
"""

import re
from dataclasses import dataclass
from textwrap import fill

from sage.all import SR, Expression, latex

from sage_radint.control.clock import require_main_thread
from sage_radint.fields.support import radicals_of
from sage_radint.reduction.integral import Witness
from sage_radint.reduction.witnesses import is_witnessed
from sage_radint.symbolic.answer import Piece
from sage_radint.symbolic.conditions import conditions
from sage_radint.symbolic.integration import integrate_expression
from sage_radint.symbolic.read_back import reads_back
from sage_radint.symbolic.reading.constants import own_name
from sage_radint.symbolic.reading.independence import restricted_symbols, unknowns
from sage_radint.symbolic.spelling import Spelling
from sage_radint.symbolic.writing import write_element


@dataclass(frozen=True, eq=False, repr=False)
class Elementary:
    r"""
    The evidence that ``antiderivative`` is an integral of ``integrand``. The ``pieces`` hold it as exact algebra.

    EXAMPLES::

        sage: from sage_radint import decide
        sage: decide(sqrt(x)).certificate
        The derivative of 2/3*x^(3/2) is sqrt(x).
        That holds exactly in the differential field of the integrand,
        and in ball arithmetic at real and complex points.
    """

    integrand: Expression
    variable: Expression
    antiderivative: Expression
    pieces: tuple[Piece, ...]

    def __repr__(self) -> str:
        return (
            f"The derivative of {self.antiderivative} is {self.integrand}.\n"
            "That holds exactly in the differential field of the integrand,\n"
            "and in ball arithmetic at real and complex points."
        )

    def _latex_(self) -> str:
        f, F, x = map(latex, (self.integrand, self.antiderivative, self.variable))
        return displayed([rf"\frac{{d}}{{d{x}}}\left({F}\right) = {f}"], repr(self).splitlines()[1:])

    def check(self) -> bool:
        r"""
        Return whether the exact derivative in the field, and that of the expression, are right.

        EXAMPLES::

            sage: from dataclasses import replace
            sage: from sage_radint import decide
            sage: certificate = decide(sqrt(x^2)).certificate
            sage: certificate.check(), replace(certificate, antiderivative=x^2/2).check()
            (True, False)
        """
        require_main_thread()
        if any(piece.part.remainder for piece in self.pieces) or not _holds(self.integrand, self.variable, self.pieces):
            return False
        f, F, x = self.integrand, self.antiderivative, self.variable
        return reads_back(f, F, x, may_be_undefined=any(c.has(x) for c in conditions([F], self.pieces, x)))


@dataclass(frozen=True, eq=False, repr=False)
class NonElementary:
    r"""
    The evidence that ``integrand = diff(elementary_part) + remainder``, and that the remainder is not elementary.

    The ``pieces`` hold that identity as exact algebra, with the logarithms that were taken out. ``witness.proof`` is
    the heart of the argument: an inconsistent linear system, a divisor that is not torsion, or a residue that varies.

    EXAMPLES::

        sage: from sage_radint import decide
        sage: decide(sqrt(x^3 + 1)).certificate
        The integrand is the derivative of 2/5*sqrt(x^3 + 1)*x, plus 3/5/sqrt(x^3 + 1).
        On the curve y^2 = x^3 + 1, take the differential (3/5/(x^3 + 1))*y.
        It has no residues, so if it were elementary it would be D(b*y), where the degree bound leaves b = 0.
        With denominators cleared, the functional 1*[x^0] vanishes on all of those, but not on the differential.
    """

    integrand: Expression
    variable: Expression
    elementary_part: Expression
    remainder: Expression
    pieces: tuple[Piece, ...]
    witness: Witness

    def __repr__(self) -> str:
        split = f"The integrand is the derivative of {self.elementary_part}, plus {self.remainder}."
        return _wrapped(self._argument() if self.elementary_part.is_trivial_zero() else [split, *self._argument()])

    def _latex_(self) -> str:
        f, part, left, x = map(latex, (self.integrand, self.elementary_part, self.remainder, self.variable))
        split = rf"{f} = \frac{{d}}{{d{x}}}\left({part}\right) + \left({left}\right)"
        formulas = [] if self.elementary_part.is_trivial_zero() else [split]
        return displayed(formulas, _wrapped(self._argument()).splitlines())

    def _argument(self) -> list[str]:
        lines, proof = [], str(self.witness.proof)
        for piece in self.pieces:
            if piece.spelling.tower is self.witness.term.tower:
                lines += self._legend(piece, proof)
                proof = _in_own_names(proof, piece.spelling)
        return lines + proof.splitlines()

    def _legend(self, piece: Piece, proof: str) -> list[str]:
        term, spelling = self.witness.term, piece.spelling
        lines = []
        if piece.part.remainder != term:
            written = piece.scale * write_element(term, spelling)
            lines.append(f"No other term can cancel {written}, so it is enough that this one is not elementary.")
        # A proof that the summands are independent also speaks of the other summands.
        words = set(re.findall(r"\w+", proof))
        remainder, parameters = piece.part.remainder, term.tower.space.parameters
        letters = {v: e for v, e in spelling.variables.items() if not (v in parameters and own_name(e))}
        used = [v for v in letters if term.involves(v) or (str(v) in words and remainder.involves(v))]
        names = {str(v): letters[v] for v in used}
        if self.witness.y is not None:
            names["y"] = write_element(self.witness.y, spelling)
        else:
            names |= {str(term.tower.monomial(((j, 1),))): spelling.radicals.get(j) for j in radicals_of([term])}
        names |= {f"y{j}": spelling.radicals.get(j) for j in radicals_of([remainder]) if f"y{j}" in words}
        meanings = {name: f"{name} stands for {e}" for name, e in names.items() if name != str(e)}
        is_plain_curve = self.witness.y is not None and set(meanings) == {"y"}  # The proof gives its equation.
        if meanings and not is_plain_curve:
            lines.append(f"Below, {', '.join(meanings.values())}.")
        return lines

    def check(self) -> bool:
        r"""
        Return whether the identity holds, the proof is about the remainder, and the proof is sound.

        The proof is for generic constants. If the assumptions now in force restrict them, it must hold under those.

        EXAMPLES::

            sage: from dataclasses import replace
            sage: from sage_radint import decide
            sage: certificate = decide(sqrt(sin(x))).certificate
            sage: certificate.check(), replace(certificate, integrand=sin(x)).check()
            (True, False)
            sage: a = var("a"); certificate = decide(exp(a*x^2), x).certificate
            sage: with assuming(a == 0):
            ....:     certificate.check()
            False
        """
        require_main_thread()
        f, x = self.integrand, self.variable
        left = [piece for piece in self.pieces if piece.part.remainder]
        if len(left) != 1 or not _holds(f, x, self.pieces) or not _is_generic_enough(f, x):
            return False
        (piece,) = left
        written = piece.scale * write_element(piece.part.remainder, piece.spelling)
        return (
            reads_back(self.remainder, written, x, differentiate=False)
            and reads_back(f - self.remainder + 1, self.elementary_part + x, x)
            and is_witnessed(piece.part.remainder, self.witness)
        )


def _is_generic_enough(f: Expression, x: Expression) -> bool:
    """Return whether the assumptions leave the constants of ``f`` free, or else ``f`` still has a proof."""
    tied, rational = restricted_symbols()
    return unknowns(f).isdisjoint(tied | rational) or integrate_expression(f, x).witness is not None


def _in_own_names(text: str, spelling: Spelling) -> str:
    """Return a text about a tower with the user's names for those parameters that the ring only numbers."""
    names = {str(a): own_name(spelling.variables[a]) for a in spelling.tower.space.parameters}
    return re.sub(r"\bc\d+\b", lambda letter: names.get(letter[0]) or letter[0], text)


def _wrapped(lines: list[str]) -> str:
    return "\n".join(fill(line, 100, break_long_words=False, break_on_hyphens=False) for line in lines)


def displayed(formulas: list[str], lines: list[str]) -> str:
    r"""
    Return formulas and lines of plain text as one display, for LaTeX and MathJax alike.

    EXAMPLES::

        sage: from sage_radint.certificates import displayed
        sage: print(displayed(["a = b", "b = c"], []))
        \begin{array}{l}\displaystyle a = b \\ \displaystyle b = c\end{array}
    """
    rows = [rf"\displaystyle {formula}" for formula in formulas] + [str(latex(line)) for line in lines]
    return r"\begin{array}{l}" + r" \\ ".join(rows) + r"\end{array}"


def _holds(f: Expression, x: Expression, pieces: tuple[Piece, ...]) -> bool:
    """Return whether the pieces are exact identities whose integrands add up to ``f``."""
    written = (p.scale * write_element(p.part.integrand, p.spelling) for p in pieces if p.part.integrand)
    return all(piece.part.check() for piece in pieces) and reads_back(f, sum(written, SR(0)), x, False)
